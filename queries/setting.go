package queries

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A setting is a call or store that configures an object.
type setting struct {
	ref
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
	settings := h.settings.get(c, func() map[ancestor][]setting { return h.findSettings(c) })
	return len(settings) > 0 && slices.ContainsFunc(h.ancestors(r, soleCaller), func(a ancestor) bool {
		return slices.ContainsFunc(settings[a], func(s setting) bool {
			return (!s.local || topLevel(s.f) == topLevel(use.f)) && inTime(s.ref, use)
		})
	})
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
			settings[a] = append(settings[a], setting{at, outside && !at.f.Init && at.f.Name != "new"})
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
			if !h.argumentsMatch(s, c.with) {
				continue
			}
			if s.instr().Op == ir.OpCall {
				note(s, s.arg(ir.ThisArg))
			} else {
				note(s, s.arg(0))
			}
		}
	}
	return settings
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
