package queries

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// maxCallers leaves room among a value's ancestors for those of its callers' arguments.
const maxCallers = 12

// reach says how far beyond its function the search for a value's ancestors goes.
type reach uint8

const (
	noCalls    reach = iota
	soleCaller       // into callees, and from a parameter to its argument if there is one call
	anyCaller
)

// ancestors returns a value and what it may have been obtained from.
func (h *history) ancestors(r ref, far reach) []ancestor {
	return h.lineage.get(lineageKey{r, far}, func() []ancestor { return h.findAncestors(r, far) })
}

func (h *history) findAncestors(r ref, far reach) []ancestor {
	found := []ancestor{{ref: r}}
	add := func(a ancestor) {
		// Every object of a class comes from its "this", so that would tie them all together.
		if (a.cell != nil || a.v != ir.None && a.v != ir.This) && len(found) < maxAncestors && !slices.Contains(found, a) {
			found = append(found, a)
		}
	}
	for i := 0; i < len(found) && len(found) < maxAncestors; i++ {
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
		return h.arguments(r.f, ir.FirstArg+int(in.Index), far)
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

// arguments returns one operand of the calls that name f or a method that it overrides.
func (h *history) arguments(f *ir.Func, operand int, far reach) (values []ref) {
	for _, target := range h.types.declaration(f).methods {
		for _, call := range h.calls().byTarget[target] {
			if operand < len(call.instr().Args) {
				values = append(values, call.arg(operand))
			}
			if len(values) > 1 && far == soleCaller {
				return nil
			} else if len(values) == maxCallers {
				return values
			}
		}
	}
	return values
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

// cameFrom reports whether r was obtained from a call that has one of the names.
func (h *history) cameFrom(r ref, names []string, with []*regexp.Regexp) bool {
	return slices.ContainsFunc(h.ancestors(r, anyCaller), func(a ancestor) bool {
		if a.cell != nil || a.instr().Op != ir.OpCall {
			return false
		}
		call := a.instr().Call()
		return (globAny(names, call.Name) || globAny(names, call.Owner+"."+call.Name)) && h.argumentsMatch(a.ref, with)
	})
}
