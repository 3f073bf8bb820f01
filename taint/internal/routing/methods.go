package routing

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A link or a form sends GET or POST. These are the other methods, as routes, annotations and handlers are named for them.
var (
	otherRoute      = regexp.MustCompile(`^(put|patch|del|delete)$`)
	otherAnnotation = regexp.MustCompile(`[.:]((Put|Patch|Delete)(Mapping)?|PUT|PATCH|DELETE)$`)
	otherHandler    = regexp.MustCompile(`^(PUT|PATCH|DELETE|do(Put|Patch|Delete))$`)
)

// Navigable reports whether a link or a form may make a browser send a request that a function answers.
func (t *Table) Navigable(f *ir.Func) bool {
	seen := map[*ir.Func]bool{f: true}
	for work := []*ir.Func{f}; len(work) > 0; work = work[1:] {
		f := work[0]
		ways, callers := t.Ways(f), t.Callers(f)
		if slices.ContainsFunc(ways, func(w Way) bool { return w.Route.navigable() }) {
			return true
		}
		var above []*ir.Func
		for _, call := range callers {
			above = append(above, call.F)
		}
		if len(ways)+len(callers) == 0 && !declaresOtherMethod(f) {
			if f.Parent == nil {
				return true
			}
			above = append(above, f.Parent)
		}
		for _, g := range above {
			if !seen[g] {
				seen[g], work = true, append(work, g)
			}
		}
	}
	// A cycle of calls that nothing enters answers no known request.
	for g := range seen {
		if len(t.Ways(g)) > 0 || declaresOtherMethod(g) {
			return false
		}
	}
	return true
}

func (r *Route) navigable() bool {
	call := r.Call.Instr().Call()
	return call == nil || !otherRoute.MatchString(call.Name)
}

func declaresOtherMethod(f *ir.Func) bool {
	return otherHandler.MatchString(f.Name) || slices.ContainsFunc(f.Annotations, func(a ir.Annotation) bool { return otherAnnotation.MatchString(a.Name) })
}
