package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A variable that gathers many places, as one in a recursive merge or a plugin hook does,
// takes only shorter paths from then on. This bounds the nodes of each variable, and leaves
// the rest of the program as precise as it was.
//
// Past Options.Crowd places a path may have two fields, past twice as many one, and past
// mobFactor times as many none. A longer path of elements ends in a star. Any other is
// dropped: a star for a named field would taint its siblings, and through them, on real
// applications, most of the program.
const mobFactor = 8

// dropped is the mark that stands for the paths that are dropped. It goes nowhere.
const dropped = "<dropped>"

// crowded reports whether a variable has at least so many places, if there is any limit.
func (g *Graph) crowded(v Var, places int) bool {
	if int(v) >= len(g.crowds) {
		g.crowds = append(g.crowds, make([]uint16, g.Program.Size()+len(g.extras)-len(g.crowds))...)
	}
	if g.options.Crowd == 0 || int(g.crowds[v]) < places {
		return false
	}
	home := g.Home(v)
	return home == 0 || !g.options.Dialect(g.frameOf(Var(home))).Written
}

// widen returns the place that stands for p, given how many its variable has already.
func (g *Graph) widen(p Place) Place {
	ps, fields := g.Paths, g.Paths.lists[p.Path]
	if !g.crowded(p.Var, g.options.Crowd) || ps.lastKind(p.Path) == markField || len(fields) > 0 && !ps.Whole(fields[0]) {
		return p
	}
	keep := 2
	switch {
	case g.crowded(p.Var, mobFactor*g.options.Crowd):
		keep = 0
	case g.crowded(p.Var, 2*g.options.Crowd):
		keep = 1
	}
	if g.Home(p.Var) == 0 || ps.isCell(ps.head(p.Path)) {
		keep++
	}
	if len(fields) > keep && !ps.opaque(fields[keep]) {
		if keep == 0 || slices.ContainsFunc(fields[keep:], func(f Field) bool { return ps.distinct(f) || ps.fields[f].last != 0 }) {
			return Place{Var: p.Var, Path: ps.Of(ps.intern(fieldInfo{name: dropped, kind: markField}))}
		}
		p.Path = ps.Of(append(slices.Clone(fields[:keep]), ps.StarAfter(fields[keep]))...)
	}
	if p.levels != 0 {
		p.levels >>= max(p.levels.depth()-ps.concrete(p.Path), 0)
		if p.Since != later {
			p.Since, p.through = sometime, 0
		}
	}
	return p
}

// Crowded returns the functions in which some variable got coarser places, in order.
func (g *Graph) Crowded() []*ir.Func {
	var funcs []*ir.Func
	for v, crowd := range g.crowds[:min(len(g.crowds), g.Program.Size())] {
		if g.options.Crowd > 0 && int(crowd) > g.options.Crowd {
			if f := g.frameOf(Var(v)); !g.options.Dialect(f).Written {
				funcs = append(funcs, f)
			}
		}
	}
	return slices.Compact(funcs)
}
