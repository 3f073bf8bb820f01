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
	ways := t.Ways(f)
	switch {
	case len(t.Callers(f)) > 0:
		return true
	case len(ways) > 0:
		return slices.ContainsFunc(ways, func(w Way) bool {
			call := w.Route.Call.Instr().Call()
			return call == nil || !otherRoute.MatchString(call.Name)
		})
	case otherHandler.MatchString(f.Name), slices.ContainsFunc(f.Annotations, func(a ir.Annotation) bool { return otherAnnotation.MatchString(a.Name) }):
		return false
	}
	return f.Parent == nil || t.Navigable(f.Parent)
}
