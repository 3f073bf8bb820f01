package queries

import (
	"slices"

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
		if arguments := h.arguments(r); len(arguments) == 1 {
			return arguments
		}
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

// arguments returns what a parameter is given by the calls that name its function or a method
// that this overrides.
func (h *history) arguments(param ref) []ref {
	return h.given.get(param, func() (values []ref) {
		operand := ir.FirstArg + int(param.instr().Index)
		for _, target := range h.types.declaration(param.f).methods {
			for _, call := range h.calls().byTarget[target] {
				if operand < len(call.instr().Args) {
					values = append(values, call.arg(operand))
				}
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

// cameFrom reports whether r was obtained from a call that a condition names. Through a parameter,
// one caller is enough to turn a model on, and it takes all of them to turn one off.
func (h *history) cameFrom(r ref, c *condition) bool {
	named := func(a ancestor) bool {
		if a.cell != nil || a.instr().Op != ir.OpCall {
			return false
		}
		call := a.instr().Call()
		return (globAny(c.from, call.Name) || globAny(c.from, call.Owner+"."+call.Name)) && h.isAsked(c, a.ref)
	}
	// open holds, for each value that has no such call of its own, the parameters that it comes from.
	open, seen, some := map[ref][]ref{}, map[ref]bool{r: true}, false
	for queue, i := []ref{r}, 0; i < len(queue) && (c.disables || !some); i++ {
		ancestors := h.ancestors(queue[i], soleCaller)
		if slices.ContainsFunc(ancestors, named) {
			some = true
			continue
		}
		open[queue[i]] = nil
		for _, a := range ancestors {
			if a.cell != nil || a.instr().Op != ir.OpParam || len(h.arguments(a.ref)) < 2 {
				continue
			}
			open[queue[i]] = append(open[queue[i]], a.ref)
			for _, argument := range h.arguments(a.ref) {
				if !seen[argument] && argument.v != ir.This {
					queue, seen[argument] = append(queue, argument), true
				}
			}
		}
	}
	return some && (!c.disables || h.fromEveryCaller(r, open))
}

// fromEveryCaller finds the greatest set of open values that each have a parameter whose
// arguments are all null, in the set or not open, and reports whether r is not left out.
func (h *history) fromEveryCaller(r ref, open map[ref][]ref) bool {
	failed := map[ref]bool{}
	fails := func(argument ref) bool {
		return argument.v == ir.This || failed[argument] && argument.instr().Kind != ir.Null
	}
	holds := func(param ref) bool { return !slices.ContainsFunc(h.arguments(param), fails) }
	for before := -1; before < len(failed) && !failed[r]; {
		before = len(failed)
		for value, params := range open {
			if !failed[value] && !slices.ContainsFunc(params, holds) {
				failed[value] = true
			}
		}
	}
	return !failed[r]
}
