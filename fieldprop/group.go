package fieldprop

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// Group is the wide sites that have the same targets, such as all calls of a visitor's accept.
// Their cost is the product of sites, targets and places, so a few groups can outweigh the rest
// of a program. Each has an allowance, and is closed when that is spent: no more data enters its
// targets, and the steps that stand by for it carry the data instead.
type Group struct {
	Targets []*ir.Func
	spent   int // how often data has crossed one of its sites
	refused bool
}

// widest is the most targets of a site that is never closed.
const widest = 4

// groupKey tells lists of targets apart well enough: a clash only shares an allowance.
type groupKey struct {
	first, last *ir.Func
	count       int
}

// Group returns the group of the sites with these targets, or nil if they are not wide.
func (g *Graph) Group(targets []*ir.Func) *Group {
	if len(targets) <= widest {
		return nil
	}
	key := groupKey{targets[0], targets[len(targets)-1], len(targets)}
	if g.groups[key] == nil {
		g.groups[key] = &Group{Targets: targets}
	}
	return g.groups[key]
}

func (g *Graph) closed(group *Group) bool {
	if group == nil || group.spent < g.options.Allowance {
		return false
	}
	group.refused = true
	return true
}

func (s *Site) spend() {
	if s.group != nil {
		s.group.spent++
	}
}

// Closed returns the groups that data was kept out of, the costliest first.
func (g *Graph) Closed() []*Group {
	var closed []*Group
	for _, group := range g.groups {
		if group.refused {
			closed = append(closed, group)
		}
	}
	slices.SortFunc(closed, func(a, b *Group) int {
		return cmp.Or(b.spent-a.spent, cmp.Compare(a.Targets[0].ID, b.Targets[0].ID), len(a.Targets)-len(b.Targets))
	})
	return closed
}
