package fieldprop

import "github.com/spoor-sast/spoor/ir"

// passed returns the node of a formal that gets what n holds at a site, or NoNode.
func (g *Graph) passed(n Node, s *Site, slot Slot, formal Var) Node {
	p := g.places[n]
	switch {
	case slot >= ResultSlot, g.closed(s), ir.ID(p.Var) == s.At && !s.Deferred, !g.fits(p.Path, slot, formal):
		return NoNode
	case slot == EnvSlot && !g.frameOf(formal).Reading(g.Paths.fields[g.Paths.head(p.Path)].cell):
		return NoNode
	case p.echoes(s, slot), s.Deferred && p.Since != later, g.Holds(n, s.At, Empty):
		return g.Node(Place{Var: formal, Path: g.entering(formal, p.Path)})
	}
	return NoNode
}

// echoes reports whether a place was changed by a call through another slot. The callee
// then sees the change under this name too.
func (p Place) echoes(s *Site, slot Slot) bool {
	return p.Since == s.At && p.through != 0 && p.through != slot+1 && !s.Callback && slot < firstRest
}

// fits reports whether a formal can hold a path: Env holds only the captured variables.
func (g *Graph) fits(path Path, slot Slot, formal Var) bool {
	if g.Paths.Name(g.Paths.head(path)) == dropped {
		return false
	}
	if slot != EnvSlot {
		return g.possible(formal, path)
	}
	return g.frameOf(formal).Capturing(g.Paths.fields[g.Paths.head(path)].cell)
}

func (g *Graph) frameOf(v Var) *ir.Func {
	f, _ := g.Program.At(ir.ID(v))
	return f
}

// revisited returns the node of a formal whose object the caller changes after the call,
// or NoNode. Following it through the callee finds the aliases that the call made.
func (g *Graph) revisited(n Node, s *Site, slot Slot, formal Var) Node {
	p := g.places[n]
	// A closure's variables are found from the closure itself, wherever else it has gone.
	if slot != ResultSlot && p.levels.depth() == 0 && g.Paths.isCell(g.Paths.head(p.Path)) {
		return NoNode
	}
	if g.closed(s) || g.crowded(formal, 2*g.options.Crowd) {
		return NoNode
	}
	if s.Deferred || slot == ThrownSlot || !g.fits(p.Path, slot, formal) || !g.precedes(s.At, p.Since) && !p.echoes(s, slot) {
		return NoNode
	}
	return g.Node(Place{Var: formal, Path: p.Path, Since: later, levels: p.levels})
}

// leaves reports whether a formal's node is something that the caller gets back.
func (g *Graph) leaves(n Node, slot Slot) bool {
	p := g.places[n]
	switch {
	case slot >= ResultSlot:
		return g.Paths.Name(g.Paths.head(p.Path)) != dropped
	case p.levels == 0 || !g.fits(p.Path, slot, p.Var):
		return false
	}
	return p.Since == later || g.holds(g.frameOf(p.Var), p, anyExit)
}

// returned returns the caller's node for the node exit of a callee, which the caller knows
// as v. The node from went in and became entrance, unless both are NoNode.
func (g *Graph) returned(from, entrance, exit Node, s *Site, slot Slot, v Var) Node {
	p := g.places[exit]
	if from != NoNode {
		p.Path = g.restore(p.Path, g.places[entrance].Path, g.places[from].Path)
	}
	if slot == ThrownSlot {
		p.Path = g.Paths.shorten(p.Path)
	}
	switch {
	// A change that came through a global cell was made to some call's argument, not to every caller's.
	case from == NoNode && (g.closed(s) || p.Since == later || p.Since == sometime && slot >= FirstArg && slot < ResultSlot), !g.possible(v, p.Path):
		return NoNode
	case p.Since == later:
		p.Var, p.Since, p.through = v, g.places[from].Since, g.places[from].through
		return g.changed(p)
	case slot >= ResultSlot, ir.ID(v) == s.At && !s.Deferred:
		return g.Node(Place{Var: v, Path: p.Path})
	}
	p.Var, p.Since, p.through = v, s.At, slot+1
	return g.changed(p)
}
