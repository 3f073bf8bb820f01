package taint

import "github.com/spoor-sast/spoor/ir"

// outcome is a condition and whether it held.
type outcome struct {
	condition ir.Value
	held      bool
}

// maxConditions is how many enclosing conditions are compared.
const maxConditions = 8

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

// conditions returns the outcomes that lead from the block top down to one that it dominates.
func (c *checks) conditions(block, top int32) []outcome {
	var found []outcome
	for i := 0; i < maxConditions && block > top; i, block = i+1, c.f.Blocks[block].Idom {
		preds := c.f.Blocks[block].Preds
		if len(preds) != 1 || c.condition(preds[0]) == ir.None {
			continue
		}
		o := outcome{c.condition(preds[0]), c.f.Blocks[preds[0]].Succs[0] == block}
		for in := &c.f.Instrs[o.condition]; in.Op == ir.OpUnary && in.Name == "!"; in = &c.f.Instrs[o.condition] {
			o = outcome{in.Args[0], !o.held}
		}
		found = append(found, o)
	}
	return found
}
