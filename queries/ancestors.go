package queries

import (
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// reach says how far beyond its function the search for a value's ancestors goes.
type reach uint8

const (
	noCalls    reach = iota
	soleCaller       // into callees, and from a parameter to its argument if there is one call
)

// ancestors returns a value and what it may have been obtained from.
func (h *history) ancestors(r ref, far reach) []ancestor {
	return h.lineage.get(lineageKey{r, far}, func() []ancestor { return h.findAncestors(r, far) })
}

func (h *history) findAncestors(r ref, far reach) []ancestor {
	found, seen := []ancestor{{ref: r}}, map[ancestor]bool{{ref: r}: true}
	add := func(a ancestor) {
		// Every object of a class comes from its "this", so that would tie them all together.
		if (a.cell != nil || a.v != ir.None && a.v != ir.This) && !seen[a] {
			found, seen[a] = append(found, a), true
		}
	}
	for i := 0; i < len(found); i++ {
		if i == limits.Ancestors {
			h.types.prog.Lose(ir.Loss{Func: r.f, Cause: "limit", What: "an object comes from too many places to tell which models apply to it"})
			return found[:i]
		}
		if found[i].cell != nil {
			continue
		}
		r := found[i].ref
		cell, parents := h.cell(r)
		if cell != nil {
			add(ancestor{cell: cell})
		} else {
			parents = h.parents(r, far)
		}
		for _, p := range parents {
			add(ancestor{ref: p})
		}
	}
	return found
}

func (h *history) parents(r ref, far reach) (parents []ref) {
	var operands []ir.Value
	switch in := r.instr(); {
	case in.Op == ir.OpCopy, in.Op == ir.OpPhi:
		operands = in.Args
	case in.Op == ir.OpLoad:
		operands = in.Args[:1]
	case in.Op == ir.OpParam && far != noCalls:
		return h.soleArgument(r)
	case in.Op != ir.OpCall:
	case in.Call().Construct:
		operands = in.Args[ir.FirstArg:]
	case in.Call().Target != nil && !in.Call().Target.Abstract:
		if far == noCalls {
			break
		}
		target := in.Call().Target
		for _, v := range returns(target) {
			parents = append(parents, ref{target, v}.arg(0))
		}
	default:
		operands = in.Args[ir.ThisArg:ir.FirstArg]
	}
	for _, v := range operands {
		if r.f.Instrs[v].Kind == ir.NotConst {
			parents = append(parents, ref{r.f, v})
		}
	}
	return parents
}

// position is an operand of the calls that name a method.
type position struct {
	target  *ir.Func
	operand int
}

// positions returns those from which a parameter has arguments, and how many these are in all. They are
// of its function and of the methods that this overrides, so many parameters may share one.
func (h *history) positions(param ref) (list []position, count int) {
	for _, target := range h.types.declaration(param.f).methods {
		at := position{target, ir.FirstArg + int(param.instr().Index)}
		if n := len(h.arguments(at)); n > 0 {
			list, count = append(list, at), count+n
		}
	}
	return list, count
}

// soleArgument returns the argument of a parameter if it has just one, or else nil.
func (h *history) soleArgument(param ref) []ref {
	if positions, count := h.positions(param); count == 1 {
		return h.arguments(positions[0])
	}
	return nil
}

func (h *history) arguments(at position) []ref {
	return h.given.get(at, func() (values []ref) {
		for _, call := range h.calls().byTarget[at.target] {
			if at.operand < len(call.instr().Args) {
				values = append(values, call.arg(at.operand))
			}
		}
		return values
	})
}

// returns lists the instructions of f that return a value.
func returns(f *ir.Func) (list []ir.Value) {
	for _, b := range f.Blocks {
		if last := b.End - 1; last >= b.First && f.Instrs[last].Op == ir.OpReturn && len(f.Instrs[last].Args) > 0 {
			list = append(list, last)
		}
	}
	return list
}
