// Package vetted finds the tests that make a value unlikely to do harm, although they give it no shape.
package vetted

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A test is a value that a function has vetted, wherever some point dominates.
type test struct {
	subject ir.Value
	block   int32
	from    int32    // the block before it, if it holds only on the edge from there; otherwise anyWay
	after   ir.Value // the call in the block that throws otherwise, or ir.None
	by      ir.Value // the call that may be a check, or ir.None if the value is a known one
	closure ir.Value // the only place where it holds, or ir.None
}

const anyWay = -1

// texts are the types of the values that a test covers whole.
var texts = []string{"", "java.lang.String", "java.net.URI"}

// Use is an instruction that uses a value.
type Use struct {
	values.Value
	// Operand is the one of a phi, which is used at the end of the block that it comes from.
	Operand int
}

// Reader reads the tests of a program.
type Reader struct {
	*values.Program
	sent    func(values.Value) bool
	tests   map[scope][]test
	topical map[reading]bool
}

// New returns a reader. sent reports whether a value is plainly read from a request.
func New(p *values.Program, sent func(values.Value) bool) *Reader {
	return &Reader{p, sent, map[scope][]test{}, map[reading]bool{}}
}

// Known reports whether a value has been found among the program's own by the time of a use.
func (r *Reader) Known(v values.Value, at Use) bool {
	return r.passed(v, at, func(t test, _ *ir.Func) bool { return t.by == ir.None })
}

// Checked reports whether a value has passed, by the time of a use, what looks like a check against a weakness.
func (r *Reader) Checked(v values.Value, at Use, cwe int) bool {
	return r.passed(v, at, func(t test, f *ir.Func) bool { return t.by != ir.None && r.checks(values.Value{F: f, V: t.by}, cwe) })
}

// passed reports whether a test that counts holds at a use, or held where the closure of a captured value was made.
func (r *Reader) passed(v values.Value, at Use, counts func(test, *ir.Func) bool) bool {
	if v.F == at.F && slices.ContainsFunc(r.of(at.F), func(t test) bool { return t.holds(at) && same(at.F, t.subject, v.V) && counts(t, at.F) }) {
		return true
	}
	if v.Instr().Op != ir.OpGet || at.F.Parent == nil {
		return false
	}
	made, ok := r.Closure(at.F)
	return ok && slices.ContainsFunc(r.of(made.F), func(t test) bool {
		return (t.closure == made.V || t.holds(Use{Value: made})) && r.Local(made.With(t.subject)) == r.Local(v) && counts(t, made.F)
	})
}

func (t test) holds(at Use) bool {
	block := at.Instr().Block
	if t.closure != ir.None {
		return false
	}
	if at.Instr().Op == ir.OpPhi {
		from := at.F.Blocks[block].Preds[at.Operand]
		return t.from == from && t.block == block || t.from == anyWay && at.F.Dominates(t.block, from)
	}
	return t.from == anyWay && at.V > t.after && at.F.Dominates(t.block, block)
}

// same reports whether two values are one, or are read by the same fields and getters.
func same(f *ir.Func, v, w ir.Value) bool {
	if v == ir.None || w == ir.None {
		return v == w
	}
	v, w = f.Unconverted(v), f.Unconverted(w)
	a, b := &f.Instrs[v], &f.Instrs[w]
	switch {
	case f.Same(v, w):
		return true
	case a.Op != b.Op || a.Name != b.Name || len(a.Args) != len(b.Args):
		return false
	case a.Op == ir.OpLoad:
		return a.Name != ir.Element && same(f, a.Args[0], b.Args[0])
	case a.Op == ir.OpCall:
		return a.Call().Name == b.Call().Name && a.Args[ir.ThisArg] != ir.None && !advances.MatchString(a.Call().Name) &&
			slices.EqualFunc(a.Args[ir.ThisArg:], b.Args[ir.ThisArg:], func(x, y ir.Value) bool { return same(f, x, y) })
	}
	return a.Op == ir.OpConst
}

func (r *Reader) of(f *ir.Func) []test { return r.within(scope{f, limits.VettingCalls}) }

// A scope is a function, and how many calls deep its helpers are read.
type scope struct {
	*ir.Func
	depth int
}

// demandedBelow returns the arguments of a call that its function has always found among the program's own when it returns.
func (r *Reader) demandedBelow(call values.Value, depth int) (found []ir.Value) {
	targets := r.Points.Targets(call.ID())
	if len(targets) != 1 || len(arguments(call)) == 0 || len(targets[0].Instrs) > limits.GuardHelperSize {
		return nil
	}
	f := targets[0]
	for _, t := range r.within(scope{f, depth - 1}) {
		if formal := (values.Value{F: f, V: t.subject}); formal.Instr().Op == ir.OpParam && t.by == ir.None && t.lasts(f) {
			if arg, ok := call.Passed(formal); ok {
				found = append(found, arg.V)
			}
		}
	}
	return found
}

// lasts reports whether a test holds whenever its function returns.
func (t test) lasts(f *ir.Func) bool {
	return t.from == anyWay && t.closure == ir.None && f.Always(t.block)
}

// within returns a function's own tests, and those that its helpers make of their arguments.
func (r *Reader) within(s scope) []test {
	tests, read := r.tests[s]
	switch {
	case read:
	case s.depth == 0:
		tests = r.own(s.Func)
	default:
		tests = slices.Clip(r.within(scope{s.Func, 0}))
		for _, call := range r.calls(s.Func) {
			tests = appendTests(tests, s.Func, r.demandedBelow(call, s.depth), afterCall(call))
		}
	}
	r.tests[s] = tests
	return tests
}

// appendTests appends a test for each of some values that it covers.
func appendTests(tests []test, f *ir.Func, subjects []ir.Value, t test) []test {
	for _, t.subject = range subjects {
		if in := &f.Instrs[t.subject]; in.Kind == ir.NotConst && slices.Contains(texts, in.Type) {
			tests = append(tests, t)
		}
	}
	return tests
}

// afterCall returns a test that holds once a call has returned.
func afterCall(call values.Value) test {
	return test{block: call.Instr().Block, from: anyWay, after: call.V, by: ir.None, closure: ir.None}
}

// own returns the tests that a function makes itself.
func (r *Reader) own(f *ir.Func) (tests []test) {
	add := func(subjects []ir.Value, t test) { tests = appendTests(tests, f, subjects, t) }
	for b, block := range f.Blocks {
		for _, from := range block.Preds {
			condition, held := f.Taken(from, int32(b))
			if condition == ir.None {
				continue
			}
			c, t := values.Value{F: f, V: condition}, test{block: int32(b), from: from, after: ir.None, by: ir.None, closure: ir.None}
			if len(block.Preds) == 1 {
				t.from = anyWay
			}
			add(r.knownIf(c, held), t)
			if t.by = condition; c.Instr().Op == ir.OpCall && passes(c.Instr().Call().Name, held) {
				add(arguments(c), t)
			} else if t.by = verdictOf(c, limits.GuardCondition); t.by != ir.None && otherwiseThrows(f, from, int32(b)) {
				add(arguments(c.With(t.by)), t)
			}
		}
	}
	for _, call := range r.calls(f) {
		t := afterCall(call)
		add(r.demanded(call), t)
		if name := call.Instr().Call().Name; r.throwsInstead(call) {
			t.by = call.V
			add(arguments(call), t)
		} else if ifFound.MatchString(name) && len(arguments(call)) > 0 && call.Instr().Args[ir.ThisArg] != ir.None {
			t.closure = arguments(call)[0]
			add(r.keys(call.Arg(ir.ThisArg)), t)
		}
	}
	return tests
}

func arguments(call values.Value) []ir.Value { return call.Instr().Args[ir.FirstArg:] }

// Throughout returns the values that a function makes of a parameter and has always vetted when it returns, and its last instruction.
func (r *Reader) Throughout(formal values.Value) (subjects []values.Value, end Use) {
	f := formal.F
	for _, t := range r.of(f) {
		if t.lasts(f) && trimmed(formal.With(t.subject), formal.V, limits.GuardOrigin) {
			subjects = append(subjects, formal.With(t.subject))
		}
	}
	for b := len(f.Blocks) - 1; b >= 0 && subjects != nil; b-- {
		if block := &f.Blocks[b]; f.Returns(int32(b)) && block.First < block.End {
			return subjects, Use{Value: formal.With(block.End - 1)}
		}
	}
	return nil, Use{}
}

// trimmed reports whether a value is another, perhaps without its white space or with a constant in its place.
func trimmed(v values.Value, of ir.Value, depth int) bool {
	switch in := v.Instr(); {
	case v.V == of:
		return true
	case depth == 0:
	case in.Op == ir.OpPhi:
		return !slices.ContainsFunc(in.Args, func(arg ir.Value) bool {
			return v.F.Instrs[arg].Kind == ir.NotConst && !trimmed(v.With(arg), of, depth/2)
		})
	case in.Op == ir.OpCall && (in.Call().Name == "trim" || in.Call().Name == "strip") && in.Args[ir.ThisArg] != ir.None:
		return trimmed(v.Arg(ir.ThisArg), of, depth-1)
	}
	return false
}

// Members returns the vetted values that a function reads from a field of an object, itself or through its getter.
func (r *Reader) Members(object values.Value, field string) (members []values.Value) {
	for _, t := range r.of(object.F) {
		switch v, in := object.With(t.subject), &object.F.Instrs[t.subject]; {
		case in.Op == ir.OpLoad && in.Name == field && same(v.F, in.Args[0], object.V),
			in.Op == ir.OpCall && len(in.Args) == ir.FirstArg && same(v.F, in.Args[ir.ThisArg], object.V) &&
				strings.EqualFold(strings.TrimPrefix(in.Call().Name, "get"), field):
			members = append(members, v)
		}
	}
	return members
}
