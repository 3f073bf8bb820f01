package checks

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// protoKey is the property through which an object's prototype is reached.
const protoKey = "__proto__"

// inherited is what gets past a lookup in a table of constants, since every table has it.
var inherited = shape.OneOf(protoKey)

// read records what an instruction's outcomes say of the subject.
func (w *walk) read(at ir.Value) {
	if w.caller == nil && w.frame == w.function.frame {
		// A sanitizer of a parameter says nothing of the caller's argument, so helpers leave it out.
		for _, c := range w.Cleaned(w.IDOf(at)) {
			if w.isTarget(at, c.Names, at) {
				w.record(at, returned, w.of(Test{At: w.IDOf(at), Model: c.Model, Shape: shape.Constant, Stated: true}))
			}
		}
	}
	switch in := &w.Instrs[at]; in.Op {
	case ir.OpBranch, ir.OpUnary:
		// A falsy value is empty, and holds nothing.
		if v := in.Args[0]; (w.Traits().Properties || in.Name == "nullish") && w.isEmptiness(w.viewOf(v)) {
			w.record(v, falsy, None)
		}
	case ir.OpLoad:
		if in.Key() != ir.None && w.constantTable(w.term(in.Args[0])) {
			w.record(at, truthy, w.lift(claim{at: at, v: in.Key(), shape: inherited, chosen: true}))
		}
	case ir.OpBinary:
		w.comparison(at, in.Args[0], in.Args[1], false)
		w.comparison(at, in.Args[1], in.Args[0], true)
	case ir.OpCall:
		for _, m := range w.Guards[w.IDOf(at)] {
			w.guard(at, m)
		}
		s := w.called(at)
		for o, k := range s.sets {
			w.record(at, outcome(o), k)
		}
	default:
	}
}

func (w *walk) isEmptiness(v view) bool {
	return v.decides == nil && (v.kind == itself || v.kind == length)
}

// isTarget reports whether the subject is what v.names holds once an instruction has run.
func (w *walk) isTarget(v ir.Value, names []string, at ir.Value) bool {
	return slices.ContainsFunc(w.targets, func(t target) bool { return t.kind == itself && w.is(t, v, names, after(w.Func, at)) })
}

// comparison reads a test that one of the languages' own operators makes of v.
func (w *walk) comparison(at, v, other ir.Value, flipped bool) {
	op := w.Instrs[at].Name
	equal, isEquality := ir.Equality(op)
	text, kind := w.Constant(other)
	if tested := &w.Instrs[v]; tested.Op == ir.OpUnary && tested.Name == "typeof" && isEquality {
		if s, ok := types[text]; ok && w.viewOf(tested.Args[0]) == (view{kind: itself}) {
			// What a source gives is text, a number or an object.
			w.record(at, truth(equal != (text == "object")), w.of(Test{At: w.IDOf(at), Shape: s}))
		}
		return
	}
	n, err := strconv.Atoi(text)
	isNumber := err == nil && (kind == ir.Int || kind == ir.Float)
	if !isNumber && utf8.RuneCountInString(text) == 1 {
		n = int([]rune(text)[0])
	}
	switch as := w.viewOf(v); {
	case as.kind == unrelated:
	case op == "in":
		if !flipped && w.constantTable(w.term(other)) {
			w.record(at, truthy, w.lift(claim{at: at, v: v, shape: inherited, chosen: true}))
		}
	case as.kind == length && isNumber:
		if empty := satisfies(op, 0, n, flipped); !slices.ContainsFunc([]int{1, max(n, 1), max(n, 0) + 1}, func(i int) bool { return satisfies(op, i, n, flipped) == empty }) {
			w.record(at, truth(empty), None)
		}
	case as.kind == number && isNumber && !isEquality:
		// Whatever is no number converts to NaN, for which no comparison holds.
		w.record(at, truthy, w.of(Test{At: w.IDOf(at), Shape: shape.Number}))
	case w.probes() && as.kind == itself && (isNumber || utf8.RuneCountInString(text) == 1):
		w.telling = true
		for _, holds := range []bool{true, false} {
			w.record(at, truth(holds), w.sets.(*probes).where(func(probe string) bool {
				return len(probe) > 1 && probe[0] == '.' || satisfies(op, int([]rune(probe)[0]), n, flipped) == holds
			}))
		}
	case isEquality:
		same, different := w.equality(claim{at: at, v: v}, w.term(other))
		w.record(at, truth(equal), same)
		w.record(at, truth(!equal), different)
	}
}

// types holds what each result of typeof says, or for "object" what any other does.
var types = map[string]shape.Shape{
	"string": shape.Text, "object": shape.Text, "number": shape.Number, "boolean": shape.Number, "bigint": shape.Number, "undefined": shape.Constant,
}

// guard reads a call that a model describes.
func (w *walk) guard(at ir.Value, m *queries.Model) {
	holds, fails := [...]outcome{queries.WhenTrue: truthy, queries.WhenFalse: falsy, queries.WhenReturns: returned}[m.When], outcomeCount
	switch {
	case m.Kind == queries.Sanitizer:
		holds = returned
	case holds == returned:
	case m.Index && (m.Check == queries.Prefix || m.Check == queries.Starts):
		holds, fails = first, notFirst
	case m.Index:
		holds, fails = found+holds, missing-holds
	default:
		fails = falsy - holds
	}
	var other term
	if others := m.Other.Operands(w.Func, at); len(others) > 0 {
		other = w.term(others[0])
	} else if m.Check != queries.Always {
		return
	}
	if m.Check == queries.MatchesPattern && (m.At.Root == queries.RootReturn || w.Traits().Properties) {
		// What a search returns is the part that matched, whatever the anchors.
		w.record(at, returned, w.match(claim{at: at, v: at, model: m}, other))
	}
	for _, v := range m.At.Operands(w.Func, at) {
		yes, no := w.relation(claim{at: at, v: v, model: m}, other)
		if w.record(at, holds, yes); fails != outcomeCount {
			w.record(at, fails, no)
		}
	}
}

// relation returns what the subject may be if a guard's check holds of an operand, and if it does not.
func (w *walk) relation(c claim, other term) (yes, no Set) {
	switch m := c.model; {
	case m.Check == queries.Always:
		return w.stated(c), All
	case m.Check == queries.Any, m.Check == queries.All:
		return w.quantified(c)
	case m.Check == queries.Member:
		return w.membership(c, other)
	case m.Check == queries.MatchesPattern && c.v != c.at:
		return w.pattern(c, other)
	case w.viewOf(c.v).kind == unrelated:
	case m.Check == queries.Equals:
		return w.equality(c, other)
	case w.viewOf(other.v).kind != unrelated:
	case m.Check == queries.NoDotDot:
		if texts, known := w.constants(other); known && !slices.ContainsFunc(texts, func(text string) bool { return text != ".." && text != "." }) {
			c.shape = shape.Constant
			return w.lift(c), All
		}
	case m.Check == queries.Prefix:
		return w.containment(c, other, true), All
	case m.Check == queries.Contains, m.Check == queries.Starts, m.Check == queries.Ends:
		return w.search(c, other)
	}
	return All, All
}

// stated returns what passes a guard that needs nothing else.
func (w *walk) stated(c claim) Set {
	if c.model.When == queries.WhenReturns && !c.model.Shape.IsAny() && w.converts(c.at) {
		return All
	}
	var names []string
	for _, s := range c.model.At.Steps {
		if s.Kind != queries.StepStar {
			names = append(names, s.Field)
		}
	}
	if len(names) == 0 {
		if c.shape = c.model.Shape; c.shape.IsAny() {
			c.shape = shape.Constant
		}
		return w.lift(c)
	}
	if w.isTarget(c.v, names, c.at) {
		return w.of(Test{At: w.IDOf(c.at), Model: c.model, Shape: shape.Constant, Stated: true})
	}
	return All
}

// converts reports whether a call gives a number that is passed on, and so is no mere check.
func (f *function) converts(at ir.Value) bool {
	return f.Instrs[at].Scalar && slices.ContainsFunc(f.Instrs[at:], func(in ir.Instr) bool {
		return (isJoin(&in) || in.Op == ir.OpCall) && slices.Contains(in.Args, at)
	})
}

// equality returns what the subject may be if a value equals another, and if it does not.
func (w *walk) equality(c claim, other term) (same, different Set) {
	as, mirror := w.viewOf(c.v), w.viewOf(other.v)
	_, kind := other.bound().constant()
	switch {
	case isMissing(kind) && as.kind == itself && c.model == nil:
		return None, All
	case isMissing(kind), kind == ir.Bool, w.Instrs[c.v].Scalar && !w.probes():
		return All, All
	case mirror.kind != unrelated:
		return w.unchanged(c, other), All
	}
	if texts, known := w.constants(other); known {
		if slices.ContainsFunc(texts, func(text string) bool { return strings.HasPrefix(text, "[object ") }) {
			return All, All // This tests an object's class, whatever the object holds.
		}
		if different = All; len(texts) == 1 {
			different = w.noneOf(c, texts)
		}
		return w.oneOf(c, texts), different
	}
	c.shape = shape.Constant
	switch {
	case as.kind == host, as.kind == origin, other.isElement() && w.chosen(other):
		return w.lift(c), All
	case w.normal(w.term(c.v), limits.GuardOrigin):
		return w.containment(c, other, true), All
	}
	return w.unchanged(c, other), All
}

// unchanged returns what passes a test such as basename(x) == x: whatever the other side can be.
func (w *walk) unchanged(c claim, other term) Set {
	as, mirror := w.viewOf(c.v), w.viewOf(other.v)
	v := w.Unconverted(other.v)
	for range limits.GuardOrigin {
		if steps := w.stepsTo(v); len(steps) == 1 && steps[0].as == queries.AsSame {
			v = w.Unconverted(steps[0].from)
		}
	}
	t := Test{At: w.IDOf(c.at), Model: c.model}
	switch {
	case as.kind != itself && as.kind != contained:
	case mirror.kind == resolved && w.normal(other, limits.GuardOrigin):
		t.Shape = shape.Without("..")
	case as.kind != itself:
	case mirror.kind == normalized:
		t.Shape = shape.Normalized
	case w.Instrs[v].Scalar, w.Instrs[v].Op == ir.OpCall && slices.ContainsFunc(w.Models(w.Func, v), func(m *queries.Model) bool { return m.Kind == queries.Neutral }):
		t.Shape = shape.Number
	case w.Instrs[v].Op == ir.OpCall:
		k := All
		for _, m := range w.Models(w.Func, v) {
			if m.Kind == queries.Sanitizer && m.At.Root == queries.RootReturn && len(m.At.Steps) == 0 {
				k = w.sets.Meet(k, w.of(Test{At: t.At, Model: m, Shape: shape.Constant, Stated: true}))
			}
		}
		return k
	}
	return w.of(t)
}

func (w *walk) oneOf(c claim, texts []string) Set {
	if c.shape, c.chosen = shape.Constant, true; w.probes() || w.viewOf(c.v).kind != itself {
		c.shape, c.texts = w.literal(c.v, "^", texts, "$").Matching().And(shape.Constant), texts
	}
	return w.lift(c)
}

// noneOf returns what differs from some texts, which says something of only a few.
func (w *walk) noneOf(c claim, texts []string) Set {
	if !w.probes() && w.viewOf(c.v).kind == itself && !slices.Contains(texts, protoKey) && !slices.Contains(texts, "..") {
		return All
	}
	c.shape, c.denied, c.exact, c.texts = w.literal(c.v, "^", texts, "$").NotMatching(), true, true, texts
	return w.lift(c)
}

// literal returns the pattern that finds some texts in a value, between anchors.
func (w *walk) literal(v ir.Value, start string, texts []string, end string) shape.Pattern {
	p := shape.Literal(texts...)
	if w.viewOf(v).slashed {
		p.Source = strings.ReplaceAll(p.Source, "/", `[/\\]`)
	}
	if p.Source = start + p.Source + end; w.viewOf(v).folded {
		p.Flags += "i"
	}
	return p
}

// membership returns what the subject may be if a collection has a value, and if it does not.
func (w *walk) membership(c claim, collection term) (yes, no Set) {
	if as := w.viewOf(collection.v); as.kind == segments || as.kind == ascent {
		if texts, known := w.constants(w.term(c.v)); known && slices.Equal(texts, []string{".."}) {
			return All, w.withoutParent(c.at, as)
		}
	}
	if w.viewOf(c.v).kind == unrelated || w.viewOf(collection.v).kind != unrelated {
		return All, All
	}
	if texts, known := w.listed(c); known {
		return w.oneOf(c, texts), w.noneOf(c, texts)
	}
	if texts, known := w.constants(collection); known {
		if !w.probes() || len(texts) > 1 {
			return All, All
		}
		// One character is sought in a text.
		texts = strings.Split(texts[0], "")
		return w.oneOf(c, append(texts, "..")), w.noneOf(c, texts)
	}
	yes, no = All, All
	texts, known := w.constants(collection.anyElement())
	if len(texts) > 0 && len(w.alternatives(collection, limits.GuardOrigin)) == 1 {
		no = w.noneOf(c, texts)
	}
	switch {
	case slices.Contains(texts, protoKey):
	case known:
		yes = w.oneOf(c, texts)
	case w.chosen(collection):
		c.shape = shape.Constant
		yes = w.lift(c)
	}
	return yes, no
}

// listed returns the constants that a call is given one by one, in place of a collection.
func (w *walk) listed(c claim) (texts []string, known bool) {
	for _, v := range c.model.Other.Operands(w.Func, c.at) {
		more, all := w.constants(w.term(v))
		if texts = append(texts, more...); !all || !c.model.Other.Rest {
			return nil, false
		}
	}
	return texts, true
}

// Stand-ins for the parts of a prefix and a suffix that the program chose, but not as constants.
// The first is the start of a URL whose host has not ended, and also a relative path.
const (
	chosenStart = "https://a.example"
	chosenEnd   = "a.example"
)

// search returns what the subject may be if a value holds, starts or ends with another, and if it does not.
func (w *walk) search(c claim, other term) (yes, no Set) {
	start, end, standIn := "", "", ""
	switch c.model.Check {
	case queries.Starts:
		start, standIn = "^", chosenStart
	case queries.Ends:
		end, standIn = "$", chosenEnd
	default:
		c.anywhere = true
	}
	if texts, known := w.listed(c); known && len(texts) > 1 {
		// It holds if any of several is found.
		c.shape, c.denied = w.literal(c.v, start, texts, end).NotMatching(), true
		return All, w.lift(c)
	}
	texts, known := w.constants(other)
	no = None
	for _, text := range texts {
		p, denial := w.literal(c.v, start, []string{text}, end), c
		denial.shape, denial.denied, denial.exact = p.NotMatching(), true, len(texts) == 1
		no = w.sets.Join(no, w.lift(denial))
	}
	if !known {
		no = All
	}
	if c.anywhere = false; start != "" && w.namesFile(c.v) {
		return w.containment(c, other, false), no
	}
	if !known {
		if standIn == "" || w.fromSource(other) {
			return All, no
		}
		texts = w.texts(other, limits.GuardOrigin)
		for i := range texts {
			texts[i] = strings.ReplaceAll(texts[i], unknown, standIn)
		}
	}
	c.shape, c.exact = w.literal(c.v, start, texts, end).Matching(), known && len(texts) == 1
	return w.lift(c), no
}

// pattern returns what the subject may be if a value matches a pattern, and if it does not.
func (w *walk) pattern(c claim, other term) (yes, no Set) {
	if c.v == other.v {
		// A matcher stands for both the pattern and the text.
		c.v = w.matched(c.v)
	}
	if w.viewOf(c.v).kind == unrelated {
		return All, All
	}
	yes, no = None, None
	options, outlives := w.alternatives(other, limits.GuardOrigin), holder(other.instr()) != nil && !w.Init
	for _, option := range options {
		p, ok := w.patternOf(option, limits.GuardOrigin)
		if !ok {
			return All, All
		}
		if p.Whole = c.model.Anchored; w.viewOf(c.v).folded {
			p.Flags += "i"
		}
		found, denial := c, c
		found.shape, found.exact = p.Matching(), p.Exact() && len(options) == 1
		denial.shape, denial.denied, denial.exact, denial.anywhere = p.NotMatching(), true, found.exact, !p.Whole && !strings.ContainsAny(p.Source, "^$")
		if strings.Contains(p.Flags, "g") && outlives && c.model.Other.Root == queries.RootThis {
			// A global pattern that outlives the call goes on from where its last search ended.
			denial.shape, denial.exact = shape.Any, false
		}
		yes, no = w.sets.Join(yes, w.lift(found)), w.sets.Join(no, w.lift(denial))
	}
	return yes, no
}

// match returns what the subject may be if it is what a search for a pattern found.
func (w *walk) match(c claim, other term) Set {
	if w.viewOf(c.v).kind != itself {
		return All
	}
	k := None
	for _, option := range w.alternatives(other, limits.GuardOrigin) {
		p, ok := w.patternOf(option, limits.GuardOrigin)
		if !ok {
			return All
		}
		c.shape = p.Parts()
		k = w.sets.Join(k, w.lift(c))
	}
	return k
}

// matched returns the text that a matcher was made for, or ir.None.
func (w *walk) matched(matcher ir.Value) ir.Value {
	for _, s := range w.stepsTo(w.Unconverted(matcher)) {
		if s.as == queries.AsMatcher {
			return s.from
		}
	}
	return ir.None
}
