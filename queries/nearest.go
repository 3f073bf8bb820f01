package queries

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
)

const maxMisses = 3

// Miss is a model that nearly applies.
type Miss struct {
	Model  *Model
	Reason string // why it does not
}

// Nearest returns the few models of a kind that come closest to applying at a call that
// none of them applies to, the closest first.
func (m *Matcher) Nearest(f *ir.Func, v ir.Value, kind Kind) []Miss {
	call := f.Instrs[v].Call()
	if call == nil || call.Name == "" {
		return nil
	}
	type ranked struct {
		Miss
		rank, distance int
	}
	var found []ranked
	var last *pattern
	spelled := m.Spell(f, v)
	for _, model := range m.models {
		if model.Kind != kind || model.Language != f.File.Language || model.pattern == last ||
			model.At.inside() || model.At.Root == RootValue {
			continue
		}
		last = model.pattern
		if rank, reason := m.miss(model, scene{ref{f, v}, call.Target}, spelled); reason != "" {
			found = append(found, ranked{Miss{model, reason}, rank, suggest.Distance(model.Match, spelled)})
		}
	}
	slices.SortStableFunc(found, func(a, b ranked) int { return cmp.Or(a.rank-b.rank, a.distance-b.distance) })
	var misses []Miss
	for _, r := range found[:min(len(found), maxMisses)] {
		misses = append(misses, r.Miss)
	}
	return misses
}

// miss says why a model does not apply at a call, and ranks the reason. The reason is
// empty if the model applies or has nothing to do with the call.
func (m *Matcher) miss(model *Model, s scene, spelled string) (rank int, reason string) {
	p, call := model.pattern, s.instr().Call()
	sameName, sameOwner := glob(p.name, call.Name), true
	switch p.form {
	case javaMember:
		sameOwner = m.types.isAny(calleeOf(s.f, call).owner, []string{p.owner})
	case modulePath, filePath:
		state := m.paths.state(m.Path(spelled))
		if sameOwner = slices.Contains(state.call, model); sameOwner {
			sameName = true
		} else if !sameName {
			sameOwner = libraryOf(spelled) == p.owner
		}
	}
	switch {
	case !sameName && sameOwner && suggest.Distance(strings.ToLower(p.name), strings.ToLower(call.Name)) <= 1+len(p.name)/5:
		return 1, fmt.Sprintf("it is for %s, and the call is of %s", p.name, call.Name)
	case !sameName, p.name == "*" && model.Origin.Builtin:
		return 0, ""
	case !sameOwner && spelled == call.Name:
		return 2, "it is not known where the receiver comes from, so only a bare name can match"
	case !sameOwner && call.Name == "new" && suggest.Distance(model.Match, spelled) > 3:
		return 0, ""
	case !sameOwner:
		return 2, "the call is of " + spelled
	case p.form == javaMember && m.overridden(model, s.callee):
		return 0, "the program overrides the method, so its body is analysed instead"
	case !m.fits(model, s):
		return 0, fmt.Sprintf("it is for another overload; the call takes (%s)", strings.Join(call.Params, ", "))
	}
	for _, c := range model.conditions {
		switch answer, libraries := m.testAll([]*condition{c}, s); {
		case answer == manifest.Unknown && model.protects():
			return 0, "the version of " + libraries[0] + " is unknown"
		case answer == manifest.No && c.negated:
			return 0, `its "unless" condition holds here`
		case answer == manifest.No:
			return 0, `its "if" condition does not hold here`
		}
	}
	if model.At.Root == RootArg && len(model.At.Operands(s.f, s.v)) == 0 {
		return 0, "the call has no " + model.At.String()
	}
	return 0, ""
}

// Spell returns a match that selects a call, for a user to paste into an entry. It is the
// bare name where the instructions around the call show no more than that.
func (m *Matcher) Spell(f *ir.Func, v ir.Value) string {
	call := f.Instrs[v].Call()
	if call == nil {
		return ""
	}
	if callee := calleeOf(f, call); callee.owner != "" && isClassName(callee.owner) {
		return callee.owner + "." + callee.name
	}
	if f.File.Language == ir.JavaScript {
		return cmp.Or(m.pathOf(ref{f, v}.arg(ir.CalleeArg), limits.Definitions), call.Name)
	}
	return call.Name
}

// pathOf returns the way in which a JavaScript value is reached from a module, or "".
func (m *Matcher) pathOf(r ref, budget int) string {
	if t := r.instr().Type; strings.Contains(t, ":") {
		return t
	}
	r = m.history.definition(r)
	in := r.instr()
	switch {
	case in.Op == ir.OpExternal:
		return strings.TrimPrefix(in.Name, "node:") + ":"
	case strings.Contains(in.Type, ":"):
		return in.Type
	case budget == 0, in.Op != ir.OpLoad && in.Op != ir.OpCall:
		return ""
	}
	base := m.pathOf(r.arg(0), budget-1)
	switch start := strings.HasSuffix(base, ":"); {
	case base == "", start && in.Op == ir.OpLoad && in.Name == "default":
		return base
	case in.Op == ir.OpCall:
		return base + callStep
	case start, in.Name == ir.Element:
		return base + in.Name
	}
	return base + "." + in.Name
}
