package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A variable that gathers many places, as one in a recursive merge or a plugin hook does,
// gets coarser ones from then on. This bounds the nodes of each variable, and leaves the
// rest of the program as precise as it was.
//
// Past Options.Crowd places, a path keeps its first field and a change loses its time.
// Past mobFactor times as many, the path is the star alone.
const mobFactor = 4

// widen returns the place that stands for p, given how many its variable has already.
func (g *Graph) widen(p Place) Place {
	ps, fields := g.Paths, g.Paths.lists[p.Path]
	if int(p.Var) >= len(g.crowds) {
		g.crowds = append(g.crowds, make([]uint16, g.Program.Size()+len(g.extras)-len(g.crowds))...)
	}
	crowd := int(g.crowds[p.Var])
	if g.options.Crowd == 0 || crowd < g.options.Crowd || ps.lastKind(p.Path) == markField {
		return p
	}
	if home := g.Home(p.Var); home != 0 && g.options.Dialect(g.frameOf(Var(home))).Written || len(fields) > 0 && !ps.Whole(fields[0]) {
		return p
	}
	keep := 1
	switch {
	case len(fields) == 0:
	case ps.isCell(fields[0]):
		keep = 2
		if crowd >= mobFactor*g.options.Crowd {
			keep = 1
		}
	case crowd >= mobFactor*g.options.Crowd && g.Home(p.Var) != 0:
		keep = 0
	}
	if len(fields) > 1 && !ps.Data(ps.tails[p.Path]) {
		// A star here would turn a closure's variable into data. The closure still sees the
		// variable, since it is also entered from where it is made.
		return Place{Var: p.Var, Path: ps.Mark("closure")}
	}
	if len(fields) > keep {
		fields = append(slices.Clone(fields[:keep]), ps.StarAfter(fields[keep]))
		p.Path = ps.Of(fields...)
	}
	if p.levels != 0 {
		p.levels = freshLevels(min(p.levels.depth(), keep))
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
