package fieldprop

import "slices"

// outline is the program's flows without paths, times or contexts, so that a search of it is cheap and
// finds at least what the rules would. Its vertices are the variables and, above them, the classes of
// the variables that assignments and calls may make names of one object or of its parts. A change to
// an object leads to its class, and a class to each of its members.
type outline struct {
	vars  Var
	class []Var // a forest; the root names the class
	arcs  []arc
	sinks []uint8 // by variable: how many sinks look at it, up to 255
	// leads says of each vertex whether a sink can be reached from it.
	leads []bool
}

type arc struct{ from, to Var }

// Prune keeps data out of the places from which none of these variables can be reached. Call it after
// the last function is added, and before Load.
func (g *Graph) Prune(sinks []Var) { g.pruned = g.outline(sinks) }

// Connect says that rules from elsewhere move data between two variables.
func (g *Graph) Connect(from, to Var) { g.connected = append(g.connected, arc{from, to}) }

// relevant reports whether a sink can be reached from a place.
func (g *Graph) relevant(p Place) bool {
	o := g.pruned
	return o == nil || o.leads[p.Var] || p.levels != 0 && o.leads[o.classOf(p.Var)]
}

// needed reports whether a step can move data that is relevant.
func (g *Graph) needed(s *Step) bool {
	o := g.pruned
	return o == nil || o.leads[s.To] || (s.Transfer == Same || g.changes(s)) && o.leads[o.classOf(s.To)]
}

// changes reports whether a step writes to an object that was there before.
func (g *Graph) changes(s *Step) bool {
	home := g.Home(s.To)
	return home != 0 && home != s.At && !g.exits(s.At)
}

func (g *Graph) outline(sinks []Var) *outline {
	vars := g.Program.Size() + len(g.extras)
	o := &outline{vars: Var(vars), class: make([]Var, vars), sinks: make([]uint8, vars), leads: make([]bool, 2*vars)}
	o.arcs = append(make([]arc, 0, vars+len(g.connected)), g.connected...)
	for v := range o.class {
		o.class[v] = Var(v)
	}
	for s := range g.allSteps() {
		o.addStep(g, s)
	}
	for _, p := range g.actuals {
		for _, target := range g.Sites[p.of].Targets {
			o.addPassing(p, g.formalOf(target, p.slot))
		}
	}
	for i, a := range o.arcs {
		if a.to >= o.vars {
			o.arcs[i].to = o.classOf(a.to - o.vars)
		}
	}
	o.searchBack(sinks)
	return o
}

func (o *outline) addStep(g *Graph, s *Step) {
	if s.From == 0 {
		return
	}
	if g.changes(s) {
		o.arcs = append(o.arcs, arc{s.From, o.vars + s.To})
	} else {
		o.arcs = append(o.arcs, arc{s.From, s.To})
	}
	if s.Transfer == Same && !g.text(s.From) && !g.text(s.To) {
		o.class[o.root(s.To)] = o.root(s.From)
	}
}

func (o *outline) addPassing(actual binding, formal Var) {
	switch {
	case formal == 0:
		return
	case actual.slot >= ResultSlot:
		o.arcs = append(o.arcs, arc{formal, actual.v})
	default:
		o.arcs = append(o.arcs, arc{actual.v, formal})
	}
	o.class[o.root(actual.v)] = o.root(formal)
}

func (o *outline) root(v Var) Var {
	for o.class[v] != v {
		o.class[v], v = o.class[o.class[v]], o.class[v]
	}
	return v
}

// classOf returns the vertex of a variable's class.
func (o *outline) classOf(v Var) Var { return o.vars + o.root(v) }

// searchBack finds the vertices that lead to sinks, and keeps only the arcs between those.
func (o *outline) searchBack(sinks []Var) {
	before := newAdjacency(len(o.leads), o.arcs, func(a arc) (Var, Var) { return a.to, a.from })
	var work []Var
	visit := func(v Var) {
		if !o.leads[v] {
			o.leads[v], work = true, append(work, v)
		}
	}
	for _, v := range sinks {
		o.sinks[v] = max(o.sinks[v], o.sinks[v]+1)
		visit(v)
	}
	var members []arc
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if v < o.vars {
			members = append(members, arc{o.classOf(v), v})
			visit(o.classOf(v))
		}
		for _, w := range before.of(v) {
			visit(w)
		}
	}
	o.arcs = slices.Concat(members, slices.DeleteFunc(o.arcs, func(a arc) bool { return !o.leads[a.to] }))
}

// adjacency lists the neighbours of each vertex.
type adjacency struct {
	start []int32
	all   []Var
}

func newAdjacency(vertices int, arcs []arc, ends func(arc) (own, other Var)) adjacency {
	a := adjacency{make([]int32, vertices+1), make([]Var, len(arcs))}
	for _, x := range arcs {
		own, _ := ends(x)
		a.start[own]++
	}
	for v := range vertices {
		a.start[v+1] += a.start[v]
	}
	for _, x := range arcs {
		own, other := ends(x)
		a.start[own]--
		a.all[a.start[own]] = other
	}
	return a
}

func (a adjacency) of(v Var) []Var { return a.all[a.start[v]:a.start[v+1]] }
