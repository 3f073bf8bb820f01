package contexts

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// clone is cloning after Whaley and Lam: every acyclic path of calls is a context, and
// objects have none. A fact holds the whole set of its contexts, as a decision diagram
// that branches on the last call of the path. Equal sets are one node, so a program with
// 2^40 paths may need a few dozen.
type clone struct {
	recursive func(i, q uint32) bool

	nodes []diagram
	ids   map[string]uint32
	text  []byte
	meets map[uint64]uint32
	joins map[uint64]uint32

	known map[uint64]*growth // by value and object
	grown []*growth
}

// diagram is a set of contexts, or the step of a call on the contexts in a set.
type diagram struct {
	move     move
	branches []branch // sorted by call; a step has one
}

type move uint8

const (
	stay move = iota
	enter
	exit
)

// branch is the paths that end in a call, after a path in rest.
type branch struct{ call, rest uint32 }

// The two sets that have no branches.
const (
	everyPath = iota
	noPath
)

// growth is the contexts of one points-to pair.
type growth struct {
	y, h, released uint32
	waiting        []uint32
}

// NewClone returns the algebra of cloning. recursive says whether call i of function q
// lies on a cycle, where it stays in the caller's context.
func NewClone(recursive func(i, q uint32) bool) Algebra {
	return &clone{
		recursive: recursive, nodes: make([]diagram, 2), ids: map[string]uint32{},
		meets: map[uint64]uint32{}, joins: map[uint64]uint32{}, known: map[uint64]*growth{},
	}
}

func (c *clone) intern(m move, branches ...branch) uint32 {
	if len(branches) == 0 || branches[0].rest == noPath {
		return noPath
	}
	c.text = append(c.text[:0], byte(m))
	for _, b := range branches {
		c.text = binary.LittleEndian.AppendUint64(c.text, pack(b.call, b.rest))
	}
	id, ok := c.ids[string(c.text)]
	if !ok {
		id = uint32(len(c.nodes))
		c.nodes, c.ids[string(c.text)] = append(c.nodes, diagram{m, slices.Clone(branches)}), id
	}
	return id
}

// before returns the paths that a call extends to paths of s.
func (c *clone) before(s, call uint32) uint32 {
	if s == everyPath {
		return s
	}
	branches := c.nodes[s].branches
	if i, ok := slices.BinarySearchFunc(branches, call, func(b branch, call uint32) int { return cmp.Compare(b.call, call) }); ok {
		return branches[i].rest
	}
	return noPath
}

func (c *clone) meet(s, t uint32) uint32 {
	s, t = min(s, t), max(s, t)
	switch s {
	case everyPath, t:
		return t
	case noPath:
		return s
	}
	both, ok := c.meets[pack(s, t)]
	if !ok {
		few, many := s, t
		if len(c.nodes[s].branches) > len(c.nodes[t].branches) {
			few, many = t, s
		}
		var branches []branch
		for _, b := range c.nodes[few].branches {
			if rest := c.meet(b.rest, c.before(many, b.call)); rest != noPath {
				branches = append(branches, branch{b.call, rest})
			}
		}
		both = c.intern(stay, branches...)
		c.meets[pack(s, t)] = both
	}
	return both
}

// join returns the union of some sets, whose list it reorders.
func (c *clone) join(sets []uint32) uint32 {
	slices.Sort(sets)
	sets = slices.Compact(sets)
	if sets[0] == noPath && len(sets) > 1 {
		sets = sets[1:]
	}
	if len(sets) == 1 || sets[0] == everyPath {
		return sets[0]
	}
	key := pack(sets[0], sets[1])
	if either, ok := c.joins[key]; ok && len(sets) == 2 {
		return either
	}
	var all, branches []branch
	for _, s := range sets {
		all = append(all, c.nodes[s].branches...)
	}
	slices.SortFunc(all, func(a, b branch) int { return cmp.Compare(a.call, b.call) })
	for len(all) > 0 {
		call := all[0].call
		var rests []uint32
		for ; len(all) > 0 && all[0].call == call; all = all[1:] {
			rests = append(rests, all[0].rest)
		}
		// Pair by pair, so that the results can be remembered.
		rest := rests[0]
		for _, next := range rests[1:] {
			rest = c.join([]uint32{rest, next})
		}
		branches = append(branches, branch{call, rest})
	}
	either := c.intern(stay, branches...)
	if len(sets) == 2 {
		c.joins[key] = either
	}
	return either
}

func (c *clone) Comp(b, step uint32) uint32 {
	switch d := c.nodes[step]; d.move {
	case enter:
		return c.intern(stay, branch{d.branches[0].call, c.meet(b, d.branches[0].rest)})
	case exit:
		return c.meet(c.before(b, d.branches[0].call), d.branches[0].rest)
	}
	return c.meet(b, step)
}

func (c *clone) Inv(step uint32) uint32 {
	if d := c.nodes[step]; d.move != stay {
		return c.intern(enter+exit-d.move, d.branches...)
	}
	return step
}

func (c *clone) Merge(_, i, q, b uint32) uint32 { return c.MergeStatic(i, q, b) }

func (c *clone) MergeStatic(i, q, m uint32) uint32 {
	if c.recursive(i, q) {
		return m
	}
	return c.intern(enter, branch{i, m})
}

func (c *clone) Forget(b uint32) uint32 {
	if b == noPath {
		return noPath
	}
	return everyPath
}

func (c *clone) Entry() uint32               { return everyPath }
func (c *clone) Record(uint32) uint32        { return everyPath }
func (c *clone) Target(uint32) uint32        { return everyPath }
func (c *clone) CompHeap(b, s uint32) uint32 { return c.Forget(c.meet(b, s)) }
func (c *clone) Any(b, _ uint32) uint32      { return b }
func (c *clone) Shared(s uint32) uint32      { return s }
func (c *clone) Keys() int                   { return 1 }
func (c *clone) Key(_, _ uint32) uint32      { return 0 }
func (c *clone) Width(uint32) uint32         { return 0 }
func (c *clone) Cut(_, _ uint32) uint32      { return 0 }
func (c *clone) Feasible(s uint32) bool      { return s != noPath }

// Keep holds back all but the first set of a pair, so that Release can give their union
// as one fact. A fact for each would again be a fact for each path.
func (c *clone) Keep(y, f, h, s uint32) uint32 {
	if f != 0 {
		return s
	}
	switch g := c.known[pack(y, h)]; {
	case g == nil && s == noPath:
		return s
	case g == nil:
		c.known[pack(y, h)] = &growth{y: y, h: h, released: s}
		return s
	case s == noPath || s == g.released || g.released == everyPath:
		return g.released
	default:
		if g.waiting == nil {
			c.grown = append(c.grown, g)
		}
		g.waiting = append(g.waiting, s)
		return g.released
	}
}

func (c *clone) Release(add func(y, h, s uint32)) (added bool) {
	for _, g := range c.grown {
		if all := c.join(append(g.waiting, g.released)); all != g.released {
			g.released, added = all, true
			add(g.y, g.h, all)
		}
		g.waiting = nil
	}
	c.grown = c.grown[:0]
	return added
}
