package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
)

// The places that Rounds does not follow are merged into one for each variable. That place has no
// path, so the outline says where its data goes: to every sink that the variable leads to.

// Merged reports whether a node stands for all that the merged places of some variable lead to.
func (g *Graph) Merged(n Node) bool { return g.places[n].Path == g.merged }

func (g *Graph) mergedAt(v Var) engine.Value {
	return engine.Value(g.Node(Place{Var: v, Path: g.merged}))
}

// Diffuse is the merged places from which so many sinks can be reached that they say nothing of any one.
type Diffuse struct {
	Funcs []*ir.Func // those that have such places, the one with the most first
	Sinks []Var      // all that they lead to
}

// Cover leads the merged places to the sinks that look at these variables, and reports whether that
// gave the rules anything new. Call it when Next has no verdicts.
func (r *Rounds) Cover(sinks []Var) (grew bool) {
	g := r.g
	work := len(r.unfollowed) + len(sinks) + len(g.connected)
	if len(r.unfollowed) == 0 || work == r.coveredWork {
		return false
	}
	r.coveredWork, r.diffuse = work, Diffuse{}
	s := newSpread(g, sinks, r.limits.MergedSinks)
	cover := func(from, to engine.Value) { grew = r.covered.Insert(from, to) || grew }
	var diffuse []Var
	followed, reached := map[Var]bool{}, map[arc]bool{}
	for _, n := range r.unfollowed {
		p := g.places[n]
		start := arc{p.Var, p.Var}
		if p.levels != 0 {
			start.to = s.classOf(p.Var)
		}
		if !reached[start] {
			reached[start] = true
			found, few := s.from(start.to)
			if !few {
				diffuse, r.diffuse.Funcs = append(diffuse, start.to), g.appendOwner(r.diffuse.Funcs, p.Var)
			}
			followed[p.Var] = followed[p.Var] || few || r.limits.Diffuse
			for _, v := range found {
				cover(g.mergedAt(p.Var), g.mergedAt(v))
			}
			if !few && r.limits.Diffuse {
				cover(g.mergedAt(p.Var), g.mergedAt(0))
			}
		}
	}
	for _, n := range r.unfollowed {
		if v := g.places[n].Var; followed[v] {
			cover(engine.Value(n), g.mergedAt(v))
		}
	}
	if r.diffuse.Sinks = s.all(diffuse); r.limits.Diffuse {
		for _, v := range r.diffuse.Sinks {
			cover(g.mergedAt(0), g.mergedAt(v))
		}
		r.diffuse = Diffuse{}
	}
	return grew
}

// Diffuse returns the merged places that Cover led nowhere.
func (r *Rounds) Diffuse() Diffuse {
	places := map[*ir.Func]int{}
	for _, f := range r.diffuse.Funcs {
		places[f]++
	}
	funcs := inOrder(slices.Clone(r.diffuse.Funcs))
	slices.SortStableFunc(funcs, func(a, b *ir.Func) int { return places[b] - places[a] })
	return Diffuse{funcs, r.diffuse.Sinks}
}

// appendOwner appends the function of a variable, unless it is a global cell.
func (g *Graph) appendOwner(funcs []*ir.Func, v Var) []*ir.Func {
	if home := g.Home(v); home != 0 {
		return append(funcs, g.frameOf(Var(home)))
	}
	return funcs
}

func inOrder(funcs []*ir.Func) []*ir.Func {
	slices.SortFunc(funcs, func(a, b *ir.Func) int { return int(a.ID) - int(b.ID) })
	return slices.Compact(funcs)
}

// spread searches an outline forwards.
type spread struct {
	*outline
	after    adjacency
	most     int
	many     []bool // by vertex: it is known to lead to more than most sinks
	few      map[Var][]Var
	visited  []uint32
	searches uint32
}

func newSpread(g *Graph, sinks []Var, most int) *spread {
	o := g.pruned
	if o == nil {
		o = g.outline(sinks)
	}
	return &spread{
		outline: o, after: newAdjacency(len(o.leads), o.arcs, func(a arc) (Var, Var) { return a.from, a.to }),
		most: most, many: make([]bool, len(o.leads)), few: map[Var][]Var{}, visited: make([]uint32, len(o.leads)),
	}
}

// from returns the variables of the sinks that a vertex leads to, unless there are too many.
func (s *spread) from(start Var) (found []Var, few bool) {
	if found, few = s.few[start]; few || s.many[start] {
		return found, few
	}
	count := 0
	s.search([]Var{start}, func(v Var) bool {
		if v < s.vars && s.sinks[v] > 0 {
			found, count = append(found, v), count+int(s.sinks[v])
		}
		s.many[start] = s.many[v] || count > s.most
		return !s.many[start]
	})
	if s.many[start] {
		// Whatever else of its class is asked about next is likely to come this way.
		if start < s.vars {
			s.from(s.classOf(start))
		}
		return nil, false
	}
	s.few[start] = found
	return found, true
}

// all returns the variables of the sinks that some vertices lead to.
func (s *spread) all(starts []Var) (found []Var) {
	s.search(starts, func(v Var) bool {
		if v < s.vars && s.sinks[v] > 0 {
			found = append(found, v)
		}
		return true
	})
	return found
}

func (s *spread) search(starts []Var, visit func(Var) bool) {
	s.searches++
	var queue []Var
	add := func(vertices []Var) bool {
		for _, v := range vertices {
			if s.visited[v] != s.searches {
				if s.visited[v], queue = s.searches, append(queue, v); !visit(v) {
					return false
				}
			}
		}
		return true
	}
	for i, more := 0, add(starts); more && i < len(queue); i++ {
		more = add(s.after.of(queue[i]))
	}
}
