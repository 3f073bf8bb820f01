// Package flags reads the branches that a function's parameters decide, so that a way through it
// can be held against the constants that one call passes:
//
//	function render(text, raw) { return raw ? text : escape(text); }
//	render(input, false);   // the way on which raw is truthy is not this call's
package flags

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Outcomes has two bits for each test of one function: that it holds, and that it fails.
type Outcomes uint32

const (
	holds Outcomes = 1 << iota
	fails

	mostTests = 16
	allHold   = 0x55555555
)

// Possible reports whether no test has both outcomes.
func (o Outcomes) Possible() bool { return o&(o>>1)&allHold == 0 }

type constant struct {
	text string
	kind ir.ConstKind
}

func constantOf(f *ir.Func, v ir.Value) constant {
	text, kind := f.Constant(v)
	if kind == ir.Undefined {
		text = "" // as for an argument that is left out
	}
	return constant{text, kind}
}

func (c constant) missing() bool { return c.kind == ir.Null || c.kind == ir.Undefined }

// A test asks whether a parameter equals a constant or, without one, is truthy.
type test struct {
	param    int
	fallback constant // the parameter's default
	equals   constant
}

// of returns the outcome for an argument, or zero if it is not known.
func (t test) of(given constant) Outcomes {
	if given.kind == ir.Undefined && t.fallback.kind != ir.NotConst {
		given = t.fallback
	}
	switch {
	case given.kind == ir.NotConst:
	case t.equals.kind == given.kind, t.equals.kind != ir.NotConst && t.equals.missing() != given.missing():
		return outcome(t.equals == given)
	case t.equals.kind != ir.NotConst:
	case given.kind == ir.Bool, given.missing():
		return outcome(given.text == "true")
	case given.kind == ir.String:
		return outcome(given.text != "")
	}
	return 0
}

func outcome(held bool) Outcomes {
	if held {
		return holds
	}
	return fails
}

// Reader answers for one program. It is not safe for concurrent use.
type Reader struct {
	values *values.Program
	tests  map[reach][]test
	blocks map[*ir.Func][]Outcomes
}

// reach is a function, with the callees so many calls away.
type reach struct {
	f     *ir.Func
	depth int
}

// New returns a reader.
func New(v *values.Program) *Reader {
	return &Reader{v, map[reach][]test{}, map[*ir.Func][]Outcomes{}}
}

// parameter returns the truth test of a value that is a parameter, or a parameter with its default.
func parameter(f *ir.Func, v ir.Value) (t test, ok bool) {
	in := &f.Instrs[f.Unconverted(v)]
	if in.Op == ir.OpPhi && len(in.Args) == 2 {
		block := &f.Blocks[in.Block]
		condition, held := f.Taken(block.Preds[0], in.Block)
		if condition == ir.None || held {
			return t, false
		}
		if c := &f.Instrs[condition]; c.Op != ir.OpBinary || c.Name != "==" || c.Args[0] != in.Args[0] || f.Instrs[c.Args[1]].Kind != ir.Undefined {
			return t, false
		}
		if t.fallback, in = constantOf(f, in.Args[1]), &f.Instrs[in.Args[0]]; t.fallback.kind == ir.NotConst {
			return t, false
		}
	}
	t.param = int(in.Index)
	return t, in.Op == ir.OpParam
}

// taken returns the test that picks an edge, and its outcome there, which is zero if none does.
func taken(f *ir.Func, from, to int32) (test, Outcomes) {
	condition, held := f.Taken(from, to)
	if condition == ir.None || f.Blocks[from].Succs[0] == f.Blocks[from].Succs[1] {
		return test{}, 0
	}
	var other constant
	if in := &f.Instrs[condition]; in.Op == ir.OpBinary {
		equal, ok := ir.Equality(in.Name)
		if condition, other = in.Args[0], constantOf(f, in.Args[1]); other.kind == ir.NotConst {
			condition, other = in.Args[1], constantOf(f, in.Args[0])
		}
		if held = held == equal; !ok || other.kind == ir.NotConst {
			return test{}, 0
		}
	}
	t, ok := parameter(f, condition)
	if t.equals = other; !ok {
		return t, 0
	}
	return t, outcome(held)
}

// handedOn returns the test of a caller's parameter that a callee's test comes to.
func handedOn(call values.Value, t test) (test, bool) {
	args := call.Instr().Args[ir.FirstArg:]
	if t.param >= len(args) || call.Instr().Call().Spread {
		return t, false
	}
	own, ok := parameter(call.F, args[t.param])
	if own.equals = t.equals; own.fallback.kind == ir.NotConst {
		own.fallback = t.fallback
	}
	return own, ok
}

func (r *Reader) testsOf(f *ir.Func) []test { return r.within(reach{f, limits.FlagCalls}) }

// within lists a function's own tests, and those of the callees to which it hands its parameters on.
func (r *Reader) within(key reach) []test {
	tests, known := r.tests[key]
	if known || len(key.f.Params) == 0 {
		return tests
	}
	add := func(t test, ok bool) {
		if ok && len(tests) < mostTests && !slices.Contains(tests, t) {
			tests = append(tests, t)
		}
	}
	f := key.f
	for b, block := range f.Blocks {
		if len(block.Succs) > 1 {
			t, o := taken(f, int32(b), block.Succs[0])
			add(t, o != 0)
		}
	}
	for v := 0; v < len(f.Instrs) && key.depth > 0; v++ {
		if call := (values.Value{F: f, V: ir.Value(v)}); call.Instr().Op == ir.OpCall {
			if targets := r.values.Points.Targets(call.ID()); len(targets) <= limits.GuardTargets {
				for _, g := range targets {
					for _, t := range r.within(reach{g, key.depth - 1}) {
						add(handedOn(call, t))
					}
				}
			}
		}
	}
	r.tests[key] = tests
	return tests
}

// Along returns the outcomes with which an edge is taken.
func (r *Reader) Along(f *ir.Func, from, to int32) Outcomes {
	known := r.In(f, from)
	if t, o := taken(f, from, to); o != 0 {
		if i := slices.Index(r.testsOf(f), t); i >= 0 {
			known |= o << (2 * i)
		}
	}
	return known
}

// In returns the outcomes with which a block runs.
func (r *Reader) In(f *ir.Func, block int32) Outcomes {
	if len(r.testsOf(f)) == 0 {
		return 0
	}
	blocks := r.blocks[f]
	if blocks == nil {
		blocks = make([]Outcomes, len(f.Blocks))
		r.blocks[f] = blocks
		for b := int32(1); int(b) < len(blocks); b++ {
			// A parameter never changes, so a back edge adds no way.
			all := ^Outcomes(0)
			for _, from := range f.Blocks[b].Preds {
				if from < b {
					all &= r.Along(f, from, b)
				}
			}
			blocks[b] = all
		}
	}
	return blocks[block]
}

// Enter returns the outcomes of a callee's tests that follow from a call, and from those of the caller's.
func (r *Reader) Enter(call values.Value, callee *ir.Func, outer Outcomes) (inner Outcomes) {
	args := call.Instr().Args[ir.FirstArg:]
	for i, t := range r.testsOf(callee) {
		switch own, ok := handedOn(call, t); {
		case call.Instr().Call().Spread:
		case t.param >= len(args) && call.F.Traits().Properties:
			inner |= t.of(constant{kind: ir.Undefined}) << (2 * i)
		case t.param >= len(args):
		case !ok:
			inner |= t.of(constantOf(call.F, args[t.param])) << (2 * i)
		case slices.Contains(r.testsOf(call.F), own):
			inner |= outer >> (2 * slices.Index(r.testsOf(call.F), own)) & (holds | fails) << (2 * i)
		}
	}
	return inner
}

// Leave returns the outcomes of the caller's tests that a call needs for the callee's to have some.
// ok is false if its constants rule those out.
func (r *Reader) Leave(call values.Value, callee *ir.Func, inner Outcomes) (outer Outcomes, ok bool) {
	if inner == 0 {
		return 0, true
	}
	for i, t := range r.testsOf(callee) {
		if own, handed := handedOn(call, t); handed && slices.Contains(r.testsOf(call.F), own) {
			outer |= inner >> (2 * i) & (holds | fails) << (2 * slices.Index(r.testsOf(call.F), own))
		}
	}
	return outer, (inner | r.Enter(call, callee, 0)).Possible()
}
