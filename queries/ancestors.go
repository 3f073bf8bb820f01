package queries

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// maxCallers leaves room among a value's ancestors for those of its callers' arguments.
const maxCallers = 12

// ancestors returns a value and what it may have been obtained from. It goes from a
// parameter to the arguments of every caller, or else only to those of a sole caller.
func (h *history) ancestors(r ref, everyCaller bool) []ancestor {
	return h.lineage.get(lineageKey{r, everyCaller}, func() []ancestor { return h.findAncestors(r, everyCaller) })
}

func (h *history) findAncestors(r ref, everyCaller bool) []ancestor {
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
			parents = h.parents(r, everyCaller)
		}
		for _, p := range parents {
			add(ancestor{ref: p})
		}
	}
	return found
}

func (h *history) parents(r ref, everyCaller bool) (parents []ref) {
	var operands []ir.Value
	switch in := r.instr(); {
	case in.Op == ir.OpCopy, in.Op == ir.OpPhi:
		operands = in.Args
	case in.Op == ir.OpLoad:
		operands = in.Args[:1]
	case in.Op == ir.OpParam:
		return h.arguments(r.f, ir.FirstArg+int(in.Index), everyCaller)
	case in.Op != ir.OpCall:
	case in.Call().Construct:
		operands = in.Args[ir.FirstArg:]
	case in.Call().Target != nil && !in.Call().Target.Abstract:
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
func (h *history) arguments(f *ir.Func, operand int, everyCaller bool) (values []ref) {
	for _, target := range h.types.declaration(f).methods {
		for _, call := range h.callers()[target] {
			if operand < len(call.instr().Args) {
				values = append(values, call.arg(operand))
			}
			if len(values) > 1 && !everyCaller {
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
	return slices.ContainsFunc(h.ancestors(r, true), func(a ancestor) bool {
		if a.cell != nil || a.instr().Op != ir.OpCall {
			return false
		}
		call := a.instr().Call()
		return (globAny(names, call.Name) || globAny(names, call.Owner+"."+call.Name)) && h.argumentsMatch(a.ref, with)
	})
}

// wasSet reports whether one of the methods is called on an object that shares an ancestor
// with r, other than on a branch that excludes the instruction use.
func (h *history) wasSet(r, use ref, names []string, with []*regexp.Regexp) bool {
	ancestors := h.ancestors(r, false)
	var files []*ir.File
	for _, a := range ancestors {
		if a.cell == nil && !slices.Contains(files, a.f.File) {
			files = append(files, a.f.File)
		}
	}
	for _, file := range files {
		for _, name := range names {
			settings := h.settings(file, name)
			for _, a := range ancestors {
				if slices.ContainsFunc(settings[a], func(s ref) bool { return h.argumentsMatch(s, with) && together(s, use) }) {
					return true
				}
			}
		}
	}
	return false
}

// settings returns the calls and stores of that name in a file, by their receivers' ancestors.
func (h *history) settings(file *ir.File, name string) map[ancestor][]ref {
	return h.set.get(settingKey{file, name}, func() map[ancestor][]ref {
		named := h.index(file).named
		uses := named[name]
		if strings.Contains(name, "*") {
			for other, list := range named {
				if glob(name, other) {
					uses = append(slices.Clip(uses), list...)
				}
			}
		}
		settings := map[ancestor][]ref{}
		for _, s := range uses {
			receiver := s.arg(0)
			if s.instr().Op == ir.OpCall {
				receiver = s.arg(ir.ThisArg)
			}
			for _, a := range h.ancestors(receiver, false) {
				settings[a] = append(settings[a], s)
			}
		}
		return settings
	})
}

// argumentsMatch tests the arguments of a call, or the value of a store.
func (h *history) argumentsMatch(r ref, with []*regexp.Regexp) bool {
	args := r.instr().Args[1:2]
	if r.instr().Op == ir.OpCall {
		args = r.instr().Args[ir.FirstArg:]
	}
	if len(args) < len(with) {
		return false
	}
	for i, re := range with {
		if re != nil && !h.valueMatches(ref{r.f, args[i]}, re) {
			return false
		}
	}
	return true
}

// valueMatches tests a constant, or each "name=value" of an object literal.
func (h *history) valueMatches(r ref, re *regexp.Regexp) bool {
	if text, ok := h.knownText(r); ok {
		return re.MatchString(text)
	}
	r = h.definition(r)
	return slices.ContainsFunc(h.index(r.f.File).stores[r], func(store ref) bool {
		text, ok := h.knownText(store.arg(1))
		return ok && re.MatchString(store.instr().Name+"="+text)
	})
}

// knownText returns a constant, or the beginning of "text/plain; charset=" + encoding with
// one character standing for the rest.
func (h *history) knownText(r ref) (string, bool) {
	if text, ok := h.constant(r); ok {
		return text, true
	}
	text := h.beginning(r)
	return text + "\uFFFD", text != ""
}

// together reports whether one run of a function can execute both instructions.
func together(a, b ref) bool {
	if a.f != b.f {
		return true
	}
	from, to := a.instr().Block, b.instr().Block
	from, to = min(from, to), max(from, to)
	if a.f.Dominates(from, to) {
		return true
	}
	// Blocks are in reverse postorder, so one pass follows every forward edge.
	reached := make([]bool, to-from+1)
	reached[0] = true
	for i := from; i < to; i++ {
		for _, next := range a.f.Blocks[i].Succs {
			if reached[i-from] && next > i && next <= to {
				reached[next-from] = true
			}
		}
	}
	return reached[to-from]
}
