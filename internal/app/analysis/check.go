package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// conditionDepth is how many operators deep a condition is searched for a test of a value.
const conditionDepth = 4

// testsBefore returns, in order, the calls that test a place's value and whose outcome decides
// whether an instruction runs.
func (r *Result) testsBefore(p fieldprop.Place, use ir.ID) (tests []ir.ID) {
	if r.home(p) == nil || p.Path != fieldprop.Empty {
		return nil
	}
	f, value := r.Program.At(ir.ID(p.Var))
	user, at := r.Program.At(use)
	if user != f {
		return nil
	}
	// Nothing tests a value before it is made, unless it is one of many reads of a variable.
	first := f.Instrs[value].Block
	if f.Instrs[value].Var() != nil {
		first = 0
	}
	for b := f.Instrs[at].Block; f.Blocks[b].Idom >= first; b = f.Blocks[b].Idom {
		if len(f.Blocks[b].Preds) != 1 {
			continue
		}
		condition, _ := f.Taken(f.Blocks[b].Idom, b)
		if test := testOf(f, condition, value, conditionDepth); test != ir.None {
			tests = append(tests, f.IDOf(test))
		}
	}
	slices.Reverse(tests)
	return tests
}

// testOf returns the outermost call in a condition that is given a value, or something computed from it.
func testOf(f *ir.Func, condition, value ir.Value, depth int) ir.Value {
	if condition == ir.None || depth == 0 || f.Same(condition, value) {
		return ir.None
	}
	switch in := &f.Instrs[condition]; in.Op {
	case ir.OpCall:
		if !in.Call().Implicit && slices.ContainsFunc(in.Args[ir.ThisArg:], func(arg ir.Value) bool {
			return arg != ir.None && f.Same(arg, value) || testOf(f, arg, value, depth-1) != ir.None
		}) {
			return condition
		}
	case ir.OpUnary, ir.OpBinary, ir.OpPhi, ir.OpCopy:
		if in.Op == ir.OpBinary && slices.ContainsFunc(in.Args, func(arg ir.Value) bool { return f.Instrs[arg].Kind == ir.Null }) {
			// Whether a lookup found something is no check of the text.
			return ir.None
		}
		for _, arg := range in.Args {
			if test := testOf(f, arg, value, depth-1); test != ir.None {
				return test
			}
		}
	default:
	}
	return ir.None
}

// sanitizes reports whether an instruction is a sanitizer, for whichever rules.
func (r *Result) sanitizes(at ir.ID) bool {
	return slices.ContainsFunc(r.Points.Models(at), func(m *queries.Model) bool { return m.Kind == queries.Sanitizer })
}
