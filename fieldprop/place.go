package fieldprop

import (
	"math/bits"

	"github.com/spoor-sast/spoor/ir"
)

// Node is an interned Place.
type Node uint32

// NoNode is the result of an operation that does not apply. Rules write it as -1.
const NoNode = ^Node(0)

// Place is an access path at a time: what Var.Path holds from Since on.
type Place struct {
	Var  Var
	Path Path
	// Since is the instruction that changed an object so that the place holds its data.
	// It is zero if the variable held the data from its definition.
	Since  ir.ID
	levels levels
	// through is one more than the slot in which the call at Since made the change, or zero.
	through Slot
	detachment
	// shallow says that the change gave the object itself new data, and left the objects that it held.
	shallow bool
}

// The times that are not instructions of the variable's function.
const (
	// sometime is a change made in another frame, in no known order.
	sometime = ^ir.ID(0)
	// later is a change that a caller makes after this call has returned. The function
	// never sees it, but the aliases that the function makes carry it.
	later = sometime - 1
	// anytime stands for all the changes to a place that has too many.
	anytime = later - 1
)

// levels records, for a place that was changed, how far along its path the changed object
// lies, and which objects on the way may still be traced back to their origin.
//
// Bit 0 is the changed object, and each higher bit the object that holds the one before,
// up to the variable; a leading 1 ends them. An object's bit is cleared when the change
// follows an assignment of that object forwards. Going backwards after that would reach
// the other things assigned to the same name, which are not its aliases.
type levels uint32

// freshLevels describes a change to the object that many fields below the variable.
func freshLevels(depth int) levels { return 1<<(depth+2) - 1 }

func (l levels) depth() int { return bits.Len32(uint32(l)) - 2 }

// cross moves a change over an assignment of the object that lies `from` fields below the
// variable on this side and `to` fields below it on the other. It returns 0 if the
// assignment does not concern that object or one that holds it.
func (l levels) cross(from, to int, backward bool) levels {
	level := l.depth() - from
	if level < 0 || backward && l&(1<<level) == 0 {
		return 0
	}
	kept := l & (1<<level - 1)
	if backward {
		kept |= 1 << level
	}
	return kept | (1<<(to+1)-1)<<(level+1)
}

// reach interns a place that data comes to, or returns NoNode if it can go on to no sink.
func (g *Graph) reach(p Place) Node {
	if !g.relevant(p) {
		return NoNode
	}
	return g.Node(p)
}

// Place returns the place that a node stands for.
func (g *Graph) Place(n Node) Place { return g.places[n] }

// Nodes returns how many nodes there are.
func (g *Graph) Nodes() int { return len(g.places) }

// Written returns the node of v.path just after an instruction writes it. That is a
// change to an object unless the instruction also defines v.
func (g *Graph) Written(at ir.ID, v Var, target, path Path) Node {
	if home := g.Home(v); home == 0 || home == at {
		return g.reach(Place{Var: v, Path: path})
	}
	return g.changed(Place{Var: v, Path: path, Since: at, levels: freshLevels(max(len(g.Paths.lists[target])-1, 0))})
}

func (g *Graph) changed(p Place) Node {
	// A star has swallowed the objects below it, so the deepest one left stands for them.
	if over := p.levels.depth() - g.Paths.concrete(p.Path); over > 0 {
		p.levels >>= over
		if p.below > 1 {
			p.below = uint8(max(int(p.below)-over, 2))
		}
	}
	if g.Home(p.Var) == 0 {
		p.Since, p.through, p.until = sometime, 0, 0
	}
	return g.reach(p)
}

// concrete returns the length of a path without its star.
func (ps *Paths) concrete(p Path) int {
	if ps.Starred(p) {
		return len(ps.lists[p]) - 1
	}
	return len(ps.lists[p])
}

// Assigned returns the node of a step's target with a path, just after the step, or NoNode if
// it is pruned.
func (g *Graph) Assigned(s *Step, path Path) Node {
	if g.exits(s.At) {
		return g.reach(Place{Var: s.To, Path: path})
	}
	if path == Empty && g.changes(s) && g.replacesOnly(s) {
		return g.changed(Place{Var: s.To, Since: s.At, levels: freshLevels(0), shallow: true})
	}
	return g.Written(s.At, s.To, s.ToPath, path)
}

// replacesOnly reports whether a step that changes a whole object leaves the objects that it holds. A copy
// does. What is written to an instance of a class may go on to one that it wraps, as with streams.
func (g *Graph) replacesOnly(s *Step) bool {
	f, _ := g.Program.At(s.At)
	return s.Transfer == Copied || s.Transfer != Same && !f.Traits().Classes
}

// Reads reports whether a step, when it runs, reads what a node holds. rest is the part of
// the node's path that is left after the step's.
func (g *Graph) Reads(s *Step, n Node, rest Path) bool {
	ps := g.Paths
	switch {
	case s.Transfer == Computed && !ps.Elements(rest),
		s.Transfer == Digested && !ps.Data(rest),
		s.admit != nil && !s.admit(ps.head(rest)),
		ps.lastKind(rest) == markField && !g.carriesMark(s, rest):
		return false
	}
	p := g.places[n]
	if p.detached() || s.ToPath == Empty && (s.FromPath != Empty && !g.possible(s.To, rest) || s.Transfer <= Copied && !g.typed(s.To, rest)) {
		return false
	}
	if g.Home(p.Var) == 0 {
		return true
	}
	if len(ps.lists[s.FromPath]) > len(ps.lists[p.Path]) {
		p.Path = s.FromPath
	}
	if g.lasts(p) {
		return true
	}
	f, v := g.Program.At(s.At)
	at := pointOf(f, v)
	if f.Instrs[v].Op == ir.OpPhi {
		at = endOf(f, f.Blocks[at.block].Preds[s.operand])
	}
	return g.holds(f, p, at)
}

// Holds reports whether a node holds its data just before an instruction of its function.
// read is the path that the instruction looks at.
func (g *Graph) Holds(n Node, at ir.ID, read Path) bool {
	p := g.places[n]
	if len(g.Paths.lists[read]) > len(g.Paths.lists[p.Path]) {
		p.Path = read
	}
	if g.lasts(p) {
		return true
	}
	f, v := g.Program.At(at)
	return g.holds(f, p, pointOf(f, v))
}

// Alias returns the node for the change n under the name at the other end of a step that
// came before the change, or NoNode. path is the node's path under that name.
func (g *Graph) Alias(s *Step, n Node, backward bool, rest, path Path) Node {
	ps, p := g.Paths, g.places[n]
	from, to, other := s.FromPath, s.ToPath, s.To
	if backward {
		from, to, other = to, from, s.From
	}
	if concrete := ps.concrete(p.Path); len(ps.lists[from]) > concrete && p.levels.depth() == concrete && !p.shallow {
		// The step goes into the star, where the changed object may lie at any depth.
		p.levels = freshLevels(len(ps.lists[from]) + 1)
		if p.below > 1 {
			p.below += uint8(p.levels.depth() - concrete)
		}
	}
	l := p.levels.cross(len(ps.lists[from]), len(ps.lists[to]), backward)
	switch {
	case l == 0, s.Transfer != Same,
		// A reader of a global cell gets the data anyway. It matters as an alias only for what was put below it.
		!backward && g.Home(p.Var) == 0 && l.depth() == 0,
		s.admit != nil && !s.admit(ps.head(rest)) && (!backward || !g.leavesClosure(s, ps.head(rest))),
		ps.lastKind(rest) == markField && !ps.isCell(ps.head(rest)),
		!g.possible(other, path), g.text(other):
		return NoNode
	}
	d, linked := g.across(s, p, l, backward)
	if !linked {
		return NoNode
	}
	p.Var, p.Path, p.levels, p.detachment = other, path, l, d
	return g.changed(p)
}

// leavesClosure reports whether a step makes a closure that has the field as a variable.
// One that only writes the variable does not carry what it holds, but its writes come back.
func (g *Graph) leavesClosure(s *Step, field Field) bool {
	f, v := g.Program.At(s.At)
	closure := f.Instrs[v].Closure()
	return closure != nil && s.FromPath == Empty && closure.Capturing(g.Paths.fields[field].cell)
}
