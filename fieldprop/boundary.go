package fieldprop

import "github.com/spoor-sast/spoor/ir"

// offers reports whether a site hands its targets what a node holds in a slot.
func (g *Graph) offers(n Node, s *Site, slot Slot) bool {
	p := g.places[n]
	if slot >= ResultSlot || ir.ID(p.Var) == s.At && !s.Deferred {
		return false
	}
	return p.changedBeside(s, slot) || s.Deferred && p.Since != later && !p.detached() || g.Holds(n, s.At, Empty)
}

// passed returns the node of a formal that is offered n, or NoNode.
func (g *Graph) passed(n Node, slot Slot, formal Var) Node {
	path := g.places[n].Path
	if !g.fits(path, slot, formal) || slot == EnvSlot && !g.frameOf(formal).Reading(g.Paths.fields[g.Paths.head(path)].cell) {
		return NoNode
	}
	return g.reach(Place{Var: formal, Path: path})
}

// changedBeside reports whether a place was changed by a call through another slot. The callee
// then sees the change under this name too.
func (p Place) changedBeside(s *Site, slot Slot) bool {
	return p.Since == s.At && p.through != 0 && p.through != slot+1 && !s.Callback && slot < firstRest
}

// fits reports whether a formal can hold a path: Env holds only the captured variables.
func (g *Graph) fits(path Path, slot Slot, formal Var) bool {
	if slot != EnvSlot {
		return g.possible(formal, path)
	}
	return g.frameOf(formal).Capturing(g.Paths.fields[g.Paths.head(path)].cell)
}

func (g *Graph) frameOf(v Var) *ir.Func {
	f, _ := g.Program.At(ir.ID(v))
	return f
}

// follows reports whether a node is a change that comes after a site, to an object in one of its
// slots. Following it through the callee finds the aliases that the call made.
func (g *Graph) follows(n Node, s *Site, slot Slot) bool {
	p := g.places[n]
	// A closure's variables are found from the closure itself, wherever else it has gone.
	if slot != ResultSlot && p.levels.depth() == 0 && g.Paths.isCell(g.Paths.head(p.Path)) {
		return false
	}
	return !s.Deferred && slot != ThrownSlot && (g.precedes(s.At, p.Since) || p.changedBeside(s, slot))
}

// revisited returns the node of a formal whose object gets the change n after the call, or NoNode.
func (g *Graph) revisited(n Node, slot Slot, formal Var) Node {
	p := g.places[n]
	if !g.fits(p.Path, slot, formal) {
		return NoNode
	}
	return g.reach(Place{Var: formal, Path: p.Path, Since: later, levels: p.levels, shallow: p.shallow, detachment: detachment{below: p.below}})
}

// leaves reports whether a formal's node is something that the caller gets back.
func (g *Graph) leaves(n Node, slot Slot) bool {
	p := g.places[n]
	if slot >= ResultSlot {
		return !p.detached() || p.Since == later
	}
	return p.levels != 0 && g.fits(p.Path, slot, p.Var)
}

// returned returns the caller's node for the node exit of a callee, which the caller knows
// as v. The node from went in, unless it is NoNode.
func (g *Graph) returned(from, exit Node, s *Site, slot Slot, v Var) Node {
	p := g.places[exit]
	if slot == ThrownSlot {
		p.Path = g.Paths.shorten(p.Path)
	}
	switch {
	// A change that came through a global cell was made to some call's argument, not to every caller's.
	case from == NoNode && (p.Since == later || p.Since == sometime && slot >= FirstArg && slot < ResultSlot), !g.possible(v, p.Path):
		return NoNode
	case p.Since == later:
		if p.until = 0; p.detached() {
			p.until = g.places[from].until
		}
		p.Var, p.Since, p.through = v, g.places[from].Since, g.places[from].through
		return g.changed(p)
	case slot >= ResultSlot:
		return g.reach(Place{Var: v, Path: p.Path})
	}
	p.detachment = g.left(p)
	switch made := ir.ID(v) == s.At && !s.Deferred; {
	case made && p.detached():
		return NoNode
	case made:
		return g.reach(Place{Var: v, Path: p.Path})
	}
	p.Var, p.Since, p.through = v, s.At, slot+1
	return g.changed(p)
}
