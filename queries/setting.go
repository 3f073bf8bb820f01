package queries

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A setting is a call or store that configures an object.
type setting struct {
	ref
	receiver ref
	// local says that it reached the object through a variable or field, outside any
	// initialiser. Other functions may then find another object there, or run first.
	local bool
}

func topLevel(f *ir.Func) *ir.Func {
	for f.Parent != nil && !f.Parent.Init {
		f = f.Parent
	}
	return f
}

// wasSet reports whether a method that a condition names is called, in time for the
// instruction use, on an object that shares an ancestor with r.
func (h *history) wasSet(r, use ref, c *condition) bool {
	settings := h.settingsOf(c)
	if len(settings) == 0 {
		return false
	}
	ancestors := h.ancestors(r, soleCaller)
	var found []setting
	for _, a := range ancestors {
		for _, s := range settings[a] {
			if (!s.local || topLevel(s.f) == topLevel(use.f)) && inTime(s.ref, h.deadline(s, ancestors, c, use)) {
				if !c.always {
					return true
				}
				found = append(found, s)
			}
		}
	}
	return slices.ContainsFunc(found, func(s setting) bool { return !h.canBePassed(s, found, use) })
}

func (h *history) settingsOf(c *condition) map[ancestor][]setting {
	return h.settings.get(c, func() map[ancestor][]setting { return h.findSettings(c) })
}

// deadline returns the instruction that a setting must precede: the call that "before" names,
// if by that the configured object made one of the operand's ancestors, and otherwise the use.
func (h *history) deadline(s setting, ancestors []ancestor, c *condition, use ref) ref {
	if c.before == nil {
		return use
	}
	for _, a := range ancestors {
		if a.cell == nil && a.f == s.f && a.instr().Op == ir.OpCall && globAny(c.before, a.instr().Call().Name) &&
			h.definition(a.arg(ir.ThisArg)) == h.definition(s.receiver) {
			return a.ref
		}
	}
	return use
}

// canBePassed reports whether control can get from where a setting's object appears to the use, or
// out of the function, with no exception and past all of some settings.
func (h *history) canBePassed(s setting, all []setting, use ref) bool {
	f, start := s.f, int32(0)
	if made := h.definition(s.receiver); made.f == f {
		start = made.instr().Block
	}
	seen := make([]bool, len(f.Blocks))
	for _, other := range all {
		if other.f == f {
			seen[other.instr().Block] = true
		}
	}
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		at, b := queue[0], &f.Blocks[queue[0]]
		if seen[at] {
			continue
		}
		seen[at] = true
		next := slices.DeleteFunc(slices.Clone(b.Succs), func(to int32) bool { return to == b.Handler })
		if f == use.f && at == use.instr().Block ||
			f != use.f && len(next) == 0 && (b.End == b.First || f.Instrs[b.End-1].Op != ir.OpThrow) {
			return true
		}
		queue = append(queue, next...)
	}
	return false
}

// findSettings returns the calls and stores that a condition asks for, by their receivers' ancestors.
func (h *history) findSettings(c *condition) map[ancestor][]setting {
	settings := map[ancestor][]setting{}
	seen := map[[2]ref]bool{}
	var note func(at, receiver ref)
	note = func(at, receiver ref) {
		if seen[[2]ref{at, receiver}] {
			return
		}
		seen[[2]ref{at, receiver}] = true
		for _, a := range h.ancestors(receiver, noCalls) {
			outside := a.cell != nil || a.f != at.f
			settings[a] = append(settings[a], setting{h.position(at), receiver, outside && !at.f.Init && at.f.Name != "new"})
			if outside || a.instr().Op != ir.OpParam {
				continue
			}
			operand := ir.FirstArg + int(a.instr().Index)
			for _, call := range h.calls().byTarget[a.f] {
				if operand < len(call.instr().Args) {
					note(call, call.arg(operand))
				}
			}
		}
	}
	for name, uses := range h.calls().byName {
		if !globAny(c.called, name) {
			continue
		}
		for _, s := range uses {
			if !h.isAsked(c, s) {
				continue
			}
			switch in := s.instr(); {
			case in.Op != ir.OpCall:
				note(s, s.arg(0))
			case in.Args[ir.ThisArg] != ir.None:
				note(s, s.arg(ir.ThisArg))
			case in.Call().Target == nil: // a library's static method
				note(s, s.arg(ir.FirstArg))
			}
		}
	}
	return settings
}

// position returns where a setting counts as made. For one in a loop over a list that is written
// out, that is the loop's test, since such a loop is never skipped.
func (h *history) position(at ref) ref {
	if at.instr().Op != ir.OpCall {
		return at
	}
	for i := ir.FirstArg; i < len(at.instr().Args); i++ {
		if item := h.definition(at.arg(i)); item.f == at.f && h.items(item) != nil {
			if test := at.f.Blocks[item.instr().Block].Idom; test >= 0 && at.f.Blocks[test].End > at.f.Blocks[test].First {
				return ref{at.f, at.f.Blocks[test].End - 1}
			}
		}
	}
	return at
}

// items returns what a read of any element of a list that is written out may give, or nil.
func (h *history) items(r ref) []ref {
	if in := r.instr(); in.Op == ir.OpLoad && in.Name == ir.Element {
		return h.stored(r.arg(0), ir.Element)
	}
	return nil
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

// valueMatches tests a constant, each that it may be of a list, or each "name=value" of an object literal.
func (h *history) valueMatches(r ref, re *regexp.Regexp) bool {
	if text, ok := h.knownText(r); ok {
		return re.MatchString(text)
	}
	r = h.definition(r)
	return slices.ContainsFunc(h.items(r), func(item ref) bool {
		text, ok := h.knownText(item)
		return ok && re.MatchString(text)
	}) || slices.ContainsFunc(h.index(r.f.File).stores[r], func(store ref) bool {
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

// inTime reports whether a setting can run before a use. A store describes an object that
// is acted on later, so then either order will do, but not branches that exclude each other.
func inTime(setting, use ref) bool {
	if setting.f != use.f {
		return true
	}
	if setting.v > use.v {
		if setting.instr().Op != ir.OpStore && use.instr().Op != ir.OpStore {
			return false
		}
		setting, use = use, setting
	}
	f, from, to := use.f, setting.instr().Block, use.instr().Block
	if f.Dominates(from, to) {
		return true
	}
	// Blocks are in reverse postorder, so one pass follows every forward edge.
	reached := make([]bool, to-from+1)
	reached[0] = true
	for i := from; i < to; i++ {
		for _, next := range f.Blocks[i].Succs {
			if reached[i-from] && next > i && next <= to {
				reached[next-from] = true
			}
		}
	}
	return reached[to-from]
}
