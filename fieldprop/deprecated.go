package fieldprop

import "github.com/spoor-sast/spoor/ir"

// Precision was the options that could be lowered while the rules ran.
//
// Deprecated: precision is decided between rounds, and these are ignored.
type Precision struct {
	Crowd          int
	Shared, Caught bool
	Allowance      int
}

// Lower records a precision.
//
// Deprecated: precision is decided between rounds.
func (g *Graph) Lower(p Precision) { g.options.Precision = p }

// Crowded returns the functions in which some variable got wider places, in order.
//
// Deprecated: use [Graph.Widened].
func (g *Graph) Crowded() []*ir.Func {
	var funcs []*ir.Func
	for n, p := range g.places {
		if g.Widened(Node(n)) {
			funcs = g.appendOwner(funcs, p.Var)
		}
	}
	return inOrder(funcs)
}

// Group was the sites with the same targets, which could be closed to data.
//
// Deprecated: data always enters the targets of a site.
type Group struct{ Targets []*ir.Func }

// Group returns the group of a site that may be closed, and so nil.
//
// Deprecated: no site is ever closed.
func (g *Graph) Group([]*ir.Func) *Group { return nil }

// Closed returns the groups that data was kept out of, and so none.
//
// Deprecated: no site is ever closed.
func (g *Graph) Closed() []*Group { return nil }

// Observe says that something other than the IR looks at a path.
//
// Deprecated: every path keeps its names in a callee, so there is no need.
func (g *Graph) Observe(Path) {}
