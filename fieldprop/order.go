package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// point is the moment just before an instruction, or the end of a block.
type point struct {
	block int32
	index ir.Value
}

func pointOf(f *ir.Func, v ir.Value) point { return point{f.Instrs[v].Block, v} }

func endOf(f *ir.Func, block int32) point { return point{block, f.Blocks[block].End} }

// anyExit stands for the end of any block that leaves the function.
var anyExit = point{block: -1}

// holds reports whether control can go from where a place got its data to a point without
// the variable being defined anew or the place being overwritten.
func (g *Graph) holds(f *ir.Func, p Place, at point) bool {
	if p.Since == later || p.detached() {
		return false
	}
	if g.lasts(p) {
		return true
	}
	home := ir.Value(g.Home(p.Var) - f.Base)
	fr := g.frame(f)
	stops := fr.overwriting(home, g.Paths.lists[p.Path])
	if p.Since == 0 || p.Since == sometime {
		return len(stops) == 0 || fr.reaches(home, at, stops) || p.Since == sometime && fr.closureReaches(at, stops)
	}
	if at == anyExit && len(stops) == 0 {
		return true
	}
	if fr.loops {
		stops = append(stops, home)
	}
	return fr.reaches(ir.Value(p.Since-f.Base), at, stops)
}

// closureReaches reports whether control can go from a run of one of the function's own closures,
// which may have made a change through a global cell, to a point without running any of the stops.
func (fr *frame) closureReaches(to point, stops []ir.Value) bool {
	own := func(target *ir.Func) bool { return target.Parent == fr.f }
	return slices.ContainsFunc(fr.g.sitesIn(fr.f), func(s Site) bool {
		return slices.ContainsFunc(s.Targets, own) && fr.reaches(ir.Value(s.At-fr.f.Base), to, stops)
	})
}

// linked reports whether the two sides of a step can still be one object at a time.
func (g *Graph) linked(s *Step, since ir.ID) bool {
	if since == sometime || since == anytime || since == s.At {
		return true
	}
	f, v := g.Program.At(s.At)
	fr := g.frame(f)
	var stops []ir.Value
	switch {
	case s.ToPath != Empty && g.extra(s.To) == nil:
		stops = fr.overwriting(ir.Value(ir.ID(s.To)-f.Base), g.Paths.lists[s.ToPath])
	case s.FromPath != Empty && g.extra(s.From) == nil:
		stops = fr.overwriting(ir.Value(ir.ID(s.From)-f.Base), g.Paths.lists[s.FromPath])
	}
	if since == later {
		return len(stops) == 0 || fr.reaches(v, anyExit, stops)
	}
	return fr.reaches(v, pointOf(f, ir.Value(since-f.Base)), stops)
}

// precedes reports whether an instruction can run before a change.
func (g *Graph) precedes(at, since ir.ID) bool {
	if since >= anytime {
		return true
	}
	f, v := g.Program.At(at)
	return g.frame(f).reaches(v, pointOf(f, ir.Value(since-f.Base)), nil)
}

// reaches reports whether control can go from just after an instruction to a point
// without running any of the stops.
func (fr *frame) reaches(from ir.Value, to point, stops []ir.Value) bool {
	f := fr.f
	start := f.Instrs[from].Block
	if to != anyExit {
		ahead := to.block > start || to.block == start && to.index > from
		if !ahead && !fr.loops {
			return false
		}
		// In reverse postorder, a path without a back edge stays between its ends.
		between := func(s ir.Value) bool { return from < s && s < to.index }
		if ahead && f.Dominates(start, to.block) && !slices.ContainsFunc(stops, between) {
			return true
		}
	}
	fr.search++
	fr.work = append(fr.work[:0], point{start, from + 1})
	for len(fr.work) > 0 {
		at := fr.work[len(fr.work)-1]
		fr.work = fr.work[:len(fr.work)-1]
		block := &f.Blocks[at.block]
		end := block.End
		for _, s := range stops {
			if at.index <= s && s < end {
				end = s
			}
		}
		if at.block == to.block && at.index <= to.index && to.index <= end {
			return true
		}
		if end == block.End && to == anyExit && len(block.Succs) == 0 {
			return true
		}
		for _, s := range block.Succs {
			// A call that throws may not have got as far as its overwrite.
			through := end == block.End || s == block.Handler && end == block.End-1
			if through && fr.visited[s] != fr.search && (fr.loops || to == anyExit || s <= to.block) {
				fr.visited[s] = fr.search
				fr.work = append(fr.work, point{s, f.Blocks[s].First})
			}
		}
	}
	return false
}
