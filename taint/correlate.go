package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// outcome is a condition and whether it held.
type outcome struct {
	condition ir.Value
	held      bool
}

// constantAt reports whether a phi can only be a literal in a block, because its other
// operands were assigned under a condition whose opposite the block lies under:
//
//	x = "a"; if (c) x = input; if (!c) use(x)
func (c *checks) constantAt(v ir.Value, block int32) bool {
	in := &c.f.Instrs[v]
	if in.Op != ir.OpPhi || in.Block == block {
		return false
	}
	here := c.conditions(block, in.Block)
	for i, operand := range in.Args {
		if c.f.Instrs[operand].Op == ir.OpConst {
			continue
		}
		from, opposed := c.f.Blocks[in.Block].Preds[i], false
		if len(here) == 0 || from >= in.Block {
			return false
		}
		for _, there := range c.conditions(from, c.f.Blocks[in.Block].Idom) {
			for _, o := range here {
				// A condition computed after the phi's branch may have been computed anew.
				once := c.f.Dominates(c.f.Instrs[o.condition].Block, in.Block)
				opposed = opposed || once && o.condition == there.condition && o.held != there.held
			}
		}
		if !opposed {
			return false
		}
	}
	return true
}

// falsyAt reports whether a value is known to be falsy in a block, or on the way into it
// that gives a phi one operand. A falsy value is empty, and holds nothing.
func (c *checks) falsyAt(v ir.Value, block int32, operand int) bool {
	falsy, top := outcome{v, false}, c.f.Instrs[v].Block
	if operand != noOperand {
		from := c.f.Blocks[block].Preds[operand]
		if c.taken(from, block) == falsy {
			return true
		}
		block = from
	}
	return slices.Contains(c.conditions(block, top), falsy)
}

// conditions returns the outcomes that lead from the block top down to one that it dominates.
func (c *checks) conditions(block, top int32) []outcome {
	var found []outcome
	for i := 0; i < limits.GuardEnclosing && block > top; i, block = i+1, c.f.Blocks[block].Idom {
		if preds := c.f.Blocks[block].Preds; len(preds) == 1 && c.condition(preds[0]) != ir.None {
			found = append(found, c.taken(preds[0], block))
		}
	}
	return found
}

func (c *checks) taken(from, to int32) outcome {
	condition, held := c.f.Taken(from, to)
	return outcome{condition, held}
}
