package routing

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Endpoint is the last handler of a route.
type Endpoint struct {
	Route *Route
	// Funcs are those that the handler may be, and then those that were wrapped to make it.
	Funcs []*ir.Func
	// Paths are the route's path under each place where its router is mounted.
	Paths []string
	// Before has the middleware of each way to it.
	Before [][]values.Value
}

// Endpoints returns one for each route whose last handler has source.
func (t *Table) Endpoints() (all []Endpoint) {
	if t.slots == nil {
		t.read()
	}
	for _, r := range t.routes {
		last := len(r.handlers) - 1
		if last < 0 {
			continue
		}
		if funcs := t.functions(r.handlers[last], limits.DeclarationDepth); len(funcs) > 0 {
			paths := t.paths(r, limits.DeclarationDepth)
			slices.Sort(paths)
			all = append(all, Endpoint{r, funcs, slices.Compact(paths), t.before(slot{r, last}, r.Path, limits.DeclarationDepth)})
		}
	}
	return all
}

func (t *Table) paths(r *Route, depth int) (paths []string) {
	own := r.Path
	if own == "" && !r.anyPath {
		own = "/…"
	}
	mounts := t.mounted[r.router]
	if len(mounts) == 0 || len(mounts) > limits.DeclarationDepth || depth == 0 {
		return []string{own}
	}
	for _, mount := range mounts {
		for _, outer := range t.paths(mount.route, (depth-1)/len(mounts)) {
			if own != "" && own[0] != '/' {
				own = "/" + own
			}
			paths = append(paths, strings.TrimSuffix(outer, "/")+own)
		}
	}
	return paths
}
