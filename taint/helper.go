package taint

import (
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// exported is a check that a function makes for its callers, on a member of one operand.
type exported struct {
	operand int // an index into a call's Args
	members []string
	when    queries.When
	kept    kept
}

// helper records the checks that a call's one callee makes on its operands.
func (c *checks) helper(at ir.Value, depth int) {
	in, targets := &c.f.Instrs[at], c.points.Targets(c.f.IDOf(at))
	if len(targets) != 1 || len(targets[0].Instrs) > limits.GuardHelperSize || in.Call().Implicit || in.Call().Spread {
		return
	}
	for _, e := range c.of(targets[0], depth).exports() {
		if e.operand >= len(in.Args) || in.Args[e.operand] == ir.None {
			continue
		}
		c.addMember(at, in.Args[e.operand], e.members, check{when: e.when, kept: e.kept})
	}
}

// exports returns what is known of a function's operands when it returns, and when it
// returns something truthy or falsy.
func (c *checks) exports() []exported {
	if c.summary != nil {
		return *c.summary
	}
	c.summary = new([]exported)
	for _, s := range slices.Sorted(maps.Keys(c.entries)) {
		root, members := c.members(s)
		e := exported{operand: operandOf(c.f, root), members: members}
		if e.operand == noOperand {
			continue
		}
		for _, e.when = range [...]queries.When{queries.WhenReturns, queries.WhenTrue, queries.WhenFalse} {
			if e.kept = c.onReturn(root, members, e.when); e.kept != keepsAll {
				*c.summary = append(*c.summary, e)
			}
		}
	}
	return *c.summary
}

func (c *checks) onReturn(root ir.Value, members []string, when queries.When) kept {
	k, returns := keepsNothing, false
	for b := range c.f.Blocks {
		if !c.f.Returns(int32(b)) {
			continue
		}
		block, s := &c.f.Blocks[b], c.member(root, members, endOf(c.f, int32(b)))
		here := c.before(s, int32(b), block.End)
		if last := &c.f.Instrs[block.End-1]; when != queries.WhenReturns && block.First < block.End && last.Op == ir.OpReturn && len(last.Args) > 0 {
			here = c.masks.meet(here, c.given(s, last.Args[0], when == queries.WhenTrue, limits.GuardCondition))
		} else if when == queries.WhenTrue {
			continue
		}
		k, returns = c.masks.join(k, here), true
	}
	if !returns {
		return keepsAll
	}
	return k
}
