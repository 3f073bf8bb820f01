package fieldprop

import "github.com/spoor-sast/spoor/ir"

// An object may be changed after it has been taken out of the field that it was read from:
//
//	y.f = w; x = y.f; y.f = z; x.g = t
//
// y.f.g never holds the data, but it is the only way to w.g, which does. So the change goes on as a
// detached place. Nothing reads such a place; its aliases below the broken link are ordinary again.

// detachment says where and until when a place led to a changed object. The zero value is a place that still does.
type detachment struct {
	// until is an instruction at which the path was whole, or zero if that is the place's Since.
	until ir.ID
	// below is one more than the number of objects on the path that lie below the broken link.
	below uint8
}

func (p Place) detached() bool { return p.below != 0 }

// detachedAt returns the detachment of a change whose path was broken after its first few fields.
func detachedAt(l levels, fields int, until ir.ID) detachment {
	return detachment{until, uint8(max(l.depth()-fields+2, 1))}
}

// across returns the detachment of a change that follows a step to another name, where it has the
// levels l, and reports whether the step makes such a name at all.
func (g *Graph) across(s *Step, p Place, l levels, backward bool) (detachment, bool) {
	d, fields := p.detachment, len(g.Paths.lists[s.FromPath])
	switch {
	case d.until != 0 && (s.ToPath != Empty || s.FromPath != Empty):
		// A later read of the field, before it is overwritten, gets the same object.
		reread := s.ToPath == Empty && g.precedes(s.At, p.Since) && g.linked(&Step{From: s.From, FromPath: s.FromPath, At: d.until}, s.At)
		if !reread && !g.linked(s, d.until) {
			return d, false
		}
	case g.linked(s, p.Since):
	case backward && fields > 0 && s.ToPath == Empty && g.precedes(s.At, p.Since):
		return detachedAt(l, fields, s.At), true
	default:
		return d, false
	}
	if l.depth() < int(d.below)-1 {
		d = detachment{}
	}
	return d, true
}

// left returns the detachment of a change to a formal when its function returns.
func (g *Graph) left(p Place) detachment {
	f := g.frameOf(p.Var)
	if p.detached() || p.Since == later || g.holds(f, p, anyExit) {
		return detachment{below: p.below}
	}
	fields := g.Paths.lists[p.Path]
	n := 1
	for ; n < len(fields); n++ {
		if p.Path = g.Paths.Of(fields[:n]...); !g.holds(f, p, anyExit) {
			break
		}
	}
	return detachedAt(p.levels, n, 0)
}

// Overwritten reports whether a node that leaves a function in a slot no longer holds its data by then.
func (g *Graph) Overwritten(exit Node, slot Slot) bool {
	return slot < ResultSlot && g.left(g.places[exit]).below != 0
}
