package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// decision is a condition and whether it held.
type decision struct {
	condition ir.Value
	held      bool
}

// constantAt reports whether a phi can only be a literal in a block, because its other
// operands were assigned under a condition whose opposite the block lies under:
//
//	x = "a"; if (c) x = input; if (!c) use(x)
func constantAt(f *ir.Func, v ir.Value, block int32) bool {
	in := &f.Instrs[v]
	if in.Op != ir.OpPhi || in.Block == block {
		return false
	}
	here := conditions(f, block, in.Block)
	for i, operand := range in.Args {
		if f.Instrs[operand].Op == ir.OpConst {
			continue
		}
		from, opposed := f.Blocks[in.Block].Preds[i], false
		if len(here) == 0 || from >= in.Block {
			return false
		}
		for _, there := range conditions(f, from, f.Blocks[in.Block].Idom) {
			for _, o := range here {
				// A condition computed after the phi's branch may have been computed anew.
				once := f.Dominates(f.Instrs[o.condition].Block, in.Block)
				opposed = opposed || once && o.condition == there.condition && o.held != there.held
			}
		}
		if !opposed {
			return false
		}
	}
	return true
}

// falsyAt reports whether a value is known to be falsy. It is then empty, and holds nothing.
func falsyAt(f *ir.Func, v ir.Value, at moment) bool {
	if at.to != noEdge {
		if condition, held := f.Taken(at.block, at.to); condition == v && !held {
			return true
		}
	}
	return slices.Contains(conditions(f, at.block, f.Instrs[v].Block), decision{v, false})
}

// conditions returns the outcomes that lead from the block top down to one that it dominates.
func conditions(f *ir.Func, block, top int32) []decision {
	var found []decision
	for i := 0; i < limits.GuardEnclosing && block > top; i, block = i+1, f.Blocks[block].Idom {
		if preds := f.Blocks[block].Preds; len(preds) == 1 && conditionOf(f, preds[0]) != ir.None {
			condition, held := f.Taken(preds[0], block)
			found = append(found, decision{condition, held})
		}
	}
	return found
}
