package pointsto_test

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
)

// A comment "calls a b" lists what the calls on its line resolve to: functions, with "@line"
// where the name is not enough, "open" for code without source, and "sink" for such a model.
// A further "; whole c" gives the answer under Options.Whole, if that differs.
var callsComment = regexp.MustCompile(`// calls ([^;]*)(?:; whole (.*))?$`)

func names(funcs []*ir.Func) (list []string) {
	for _, f := range funcs {
		if f.Name == "" {
			list = append(list, "lambda")
		} else {
			list = append(list, f.String())
		}
	}
	slices.Sort(list)
	return list
}

func (p *program) resolved(r *pointsto.Result, call ir.ID, want string) (words []string) {
	for _, f := range r.Targets(call) {
		word := names([]*ir.Func{f})[0]
		if line, _ := f.File.Position(f.Span.Start); strings.Contains(want, word+"@") {
			word = fmt.Sprint(word, "@", line)
		}
		words = append(words, word)
	}
	if r.Open(call) {
		words = append(words, "open")
	}
	if slices.ContainsFunc(r.Models(call), func(m *queries.Model) bool { return m.Kind == queries.Sink }) {
		words = append(words, "sink")
	}
	return words
}

// checkCalls holds a result to the comments of its program.
func (p *program) checkCalls(o pointsto.Options) {
	p.t.Helper()
	r, got := p.analyze(o), map[string][]string{}
	for id := ir.ID(1); int(id) < p.Size(); id++ {
		if _, text := p.line(id); p.Instr(id).Op == ir.OpCall && callsComment.MatchString(text) {
			got[text] = append(got[text], p.resolved(r, id, text)...)
		}
	}
	comments := 0
	for _, f := range p.Files {
		comments += strings.Count(string(f.Text), "// calls ")
	}
	require.Len(p.t, got, comments)
	for text, words := range got {
		want := callsComment.FindStringSubmatch(text)
		if o.Whole && want[2] != "" {
			want[1] = want[2]
		}
		assert.ElementsMatch(p.t, strings.Fields(want[1]), words, "%+v: %s", o, text)
	}
	assert.Empty(p.t, p.Diagnostics)
	assert.Empty(p.t, p.Losses)
}

func TestCalls(t *testing.T) {
	for _, dir := range []string{"testdata/java", "testdata/script"} {
		p := loadPath(t, dir)
		for _, o := range []pointsto.Options{
			{}, {Context: "insensitive"}, {Whole: true},
			{Context: "1-call+H"}, {Context: "2-object+H"}, {Context: "2-type+H", Encoding: "explicit"}, {Context: "clone"},
		} {
			p.checkCalls(o)
		}
	}
}

func TestAScanKeepsTheCallersOfHelpersApart(t *testing.T) {
	p := loadPath(t, "testdata/contexts")
	p.checkCalls(pointsto.Options{})
	p.checkCalls(pointsto.Options{Context: "1-call"})
	assert.Equal(t, []string{"blue", "red"}, names(p.analyze(pointsto.Options{Context: "insensitive"}).Functions(p.values("redBox")[0])))
}

func TestEachClosureOfAWrapperHoldsItsOwnFunction(t *testing.T) {
	p := loadText(t, "a.js", `function read() {} function write() {}
function logged(f) { return (x) => f(x); }
const api = { read: logged(read), write: logged(write) }, reader = api.read;`)
	f := p.Vars[slices.IndexFunc(p.Vars, func(x *ir.Var) bool { return x.Name == "f" })]
	assert.Equal(t, []string{"read"}, names(p.analyze(pointsto.Options{}).Captured(p.values("reader")[0], f, 0)))
}

// Each program hides the function target among enough other objects to pass a limit.
func TestAFunctionSurvivesEachLimit(t *testing.T) {
	data, holders := strings.Repeat("{ size: 1 }, ", 50), strings.Repeat("{ run: other, meta: { run: other } }, ", 50)
	generic := "function either(x) { " + strings.Repeat("if (Math.random()) x = { size: 1 }; ", 50) + "return [x].pop(); } "
	for name, text := range map[string]string{
		"among data":     "const all = [" + data + "{ run: target }]; for (const x of all) x.run();",
		"among holders":  "const all = [" + holders + "{ run: target }]; for (const x of all) x.run();",
		"read out":       "const all = [" + holders + "{ meta: { run: target } }]; for (const x of all) { const { run } = x.meta; run(); }",
		"copied":         "const all = [" + holders + "{ run: target }]; for (const x of all) ({ ...x }).run();",
		"stored later":   "const all = [" + holders + "]; for (const x of all) x.run = target; all[0].run();",
		"passed on":      "const all = [" + data + "{ run: target }]; let kept; function f() { kept = all.pop(); } function g() { kept.run(); }",
		"spread":         "function copy(x) { return { ...x }; } for (const x of [" + data + "]) copy(x); " + generic + "copy(either({ run: target })).run();",
		"computed store": generic + "const table = {}; function put(k) { either(table)[k] = target; } function get(k) { either(table)[k](); }",
		"twice widened":  "const all = [" + holders + "{ start: target }], again = [" + data + "all.pop()]; let kept = again.pop(); function f() { const { start } = kept; start(); }",
		"stored deeper":  generic + "const outer = { inner: { run: other } }; either({ inner: {} }).inner.run = target; either(outer).inner.run();",
		"selected":       "class A { go() {} } const a = new A(); a.job = { run: target }; function f(k) { const job = a[k]; [job.run].forEach((run) => run()); }",
	} {
		p := loadText(t, "a.js", "function target() {} function other() {}\n"+text)
		r, found := p.analyze(pointsto.Options{}), false
		for id := ir.ID(1); int(id) < p.Size(); id++ {
			found = found || p.Instr(id).Op == ir.OpCall && slices.Contains(names(r.Targets(id)), "target")
		}
		assert.True(t, found, name)
	}
}

func TestExported(t *testing.T) {
	got := names(loadPath(t, "testdata/library").analyze(pointsto.Options{}).Exported())
	got = slices.DeleteFunc(got, func(name string) bool { return name == "Api.new" })
	assert.Equal(t, []string{"Api.visible", "Client", "Shared.inherited", "connect", "handed", "nested", "open", "returned", "send"}, got)
}

func TestAskingAboutOneCaller(t *testing.T) {
	p := loadText(t, "a.js", `function keep() {} function drop() {}
function apply(ops) { ops.run(); }
function main(outside) {
  const keeper = { run: keep }, dropper = { run: drop }, same = keeper;
  apply(keeper); apply(dropper); apply(outside);
}`)
	r := p.analyze(pointsto.Options{})
	apply := p.Funcs[slices.IndexFunc(p.Funcs, func(f *ir.Func) bool { return f.Name == "apply" })]
	call := apply.IDOf(ir.Value(slices.IndexFunc(apply.Instrs, func(in ir.Instr) bool { return in.Op == ir.OpCall })))
	keeper, dropper := p.values("keeper")[0], p.values("dropper")[0]

	assert.Equal(t, []string{"drop", "keep"}, names(r.Targets(call)))
	assert.Equal(t, []string{"drop"}, names(r.Functions(dropper, "run")))
	targets, known := r.Dispatch(keeper, []string{"run"}, call)
	assert.Equal(t, []string{"keep"}, names(targets))
	assert.True(t, known)
	_, known = r.Dispatch(p.values("outside")[0], []string{"run"}, call)
	assert.False(t, known)
	assert.True(t, r.MayAlias(keeper, p.values("same")[0]))
	assert.False(t, r.MayAlias(keeper, dropper))
}

func TestUncalledMethodsShareAnInstance(t *testing.T) {
	for name, text := range map[string]string{
		"a.js":   `class A { put(x) { this.x = x; } take() { return this.x; } }`,
		"A.java": `class A { Object x; void put(Object y) { x = y; } Object take() { return x; } }`,
	} {
		p := loadText(t, name, text)
		r := p.analyze(pointsto.Options{})
		var instances [][]pointsto.Object
		for _, f := range p.Funcs {
			if f.Name == "put" || f.Name == "take" {
				instances = append(instances, r.Instances(f))
			}
		}
		require.Len(t, instances[0], 1, name)
		assert.Equal(t, instances[0], instances[1], name)
	}
}

func TestNoTargetIsDroppedAndASpentBudgetIsALoss(t *testing.T) {
	text := "interface Task { void run(); }\nclass Main { static void go(Task t) { t.run(); } }\n"
	for i := range 100 {
		text += fmt.Sprintf("class T%d implements Task { public void run() {} static void start() { Main.go(new T%[1]d()); } }\n", i)
	}
	for _, budget := range []int{0, 50} {
		p := loadText(t, "Main.java", text)
		r := p.analyze(pointsto.Options{MaxTuples: budget})
		call := ir.ID(1)
		for c := p.Instr(call).Call(); c == nil || c.Name != "run"; c = p.Instr(call).Call() {
			call++
		}
		assert.Len(t, r.Targets(call), 100)
		assert.Equal(t, budget > 0, r.Guessed(call))
		if budget == 0 {
			assert.Empty(t, p.Losses)
			continue
		}
		require.Len(t, p.Losses, 1)
		assert.Equal(t, "Main.go", p.Losses[0].Func.String())
		assert.Equal(t, "budget", p.Losses[0].Cause)
	}
}

func TestCallbacksSurviveWidening(t *testing.T) {
	text := "function target() {}\nfunction use(options) {\n options.done(); // calls target\n}\n" +
		strings.Repeat("use({ size: 1 });\n", 50) + "function later(f) { const o = {}; use(o); o.done = f; }\nlater(target);\n"
	p := loadText(t, "a.js", text)
	r := p.analyze(pointsto.Options{})
	assert.Equal(t, []string{"target"}, names(r.Functions(p.values("options")[0], "done")))
	assert.Less(t, len(r.Objects(p.values("options")[0])), 10)
}

func TestCancellation(t *testing.T) {
	p := loadText(t, "a.tnt", detour)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := pointsto.Analyze(ctx, p.Program, p.matcher, pointsto.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}
