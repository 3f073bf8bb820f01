package fieldprop

import (
	"encoding/binary"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/scc"
	"github.com/spoor-sast/spoor/ir"
)

// Context says how data came to be in a frame.
type Context uint32

const (
	// Inside is the context of data that arose in the frame or its callees. It returns to
	// every caller.
	Inside Context = iota
	// Outside is the context of data that code without source passed in. It does not return
	// to the scanned callers, who passed something else.
	Outside
	// Passed is the context of data that a caller passed in. It returns by summaries.
	Passed

	noContext = ^Context(0)
)

type context struct {
	of     *ir.Func // nil for the three that every function has
	merged bool     // the function has too many, so this one is not run
	passed bool
	limits []limit // for passed data, what the caller's arguments leave of the function's decisions
	// For data that came back from the callee target, the decision that must have picked it.
	needs  decision
	target *ir.Func
}

// decision says that the target of a site, in a function or below it, is picked by what
// that function gets in slot.path.
type decision struct {
	site uint32
	slot Slot
	path Path
}

type limit struct {
	decision
	targets []*ir.Func
}

type contexts struct {
	all       []context
	ids       map[string]Context
	cycles    []int32 // by function: its component in the graph of calls with one target
	decisions map[*ir.Func][]decision
	resolved  map[resolution][]*ir.Func
	entered   map[entrance]Context
	left      map[entrance]Context
}

type resolution struct {
	v    Var
	path Path
	site uint32
}

type entrance struct {
	from   Context
	site   uint32
	callee *ir.Func
}

func newContexts() contexts {
	return contexts{
		all: []context{Passed: {passed: true}}, ids: map[string]Context{},
		decisions: map[*ir.Func][]decision{}, resolved: map[resolution][]*ir.Func{}, entered: map[entrance]Context{}, left: map[entrance]Context{},
	}
}

// certainContext reports whether a context is run without waiting.
func (g *Graph) certainContext(c Context) bool { return !g.waits || c <= Passed }

// Runs returns the context that is run for a proposed one: itself, unless it was merged with others.
func (g *Graph) Runs(c Context) Context {
	switch x := &g.contexts.all[c]; {
	case !x.merged:
		return c
	case x.passed:
		return Passed
	}
	return Inside
}

// intern returns the number of a context.
func (g *Graph) intern(x context) Context {
	c := &g.contexts
	key := binary.AppendUvarint(nil, uint64(x.of.ID))
	write := func(d decision, targets ...*ir.Func) {
		for _, n := range [...]uint32{d.site, uint32(d.slot), uint32(d.path), uint32(len(targets))} {
			key = binary.AppendUvarint(key, uint64(n))
		}
		for _, target := range targets {
			key = binary.AppendUvarint(key, uint64(target.ID))
		}
	}
	for _, l := range x.limits {
		write(l.decision, l.targets...)
	}
	if x.target != nil {
		write(x.needs, x.target)
		key = append(key, 0)
	}
	id, ok := c.ids[string(key)]
	if !ok {
		id = Context(len(c.all))
		c.all, c.ids[string(key)] = append(c.all, x), id
	}
	return id
}

// cost returns how many targets a context leaves to the calls of a function that have several,
// since data in that context enters each of them anew.
func (g *Graph) cost(x context) int {
	f, total := x.of, 0
	for site := g.sitesOf[f.ID][0]; site < g.sitesOf[f.ID][1]; site++ {
		targets := g.Sites[site].Targets
		if i := slices.IndexFunc(x.limits, func(l limit) bool { return l.site == uint32(site) }); i >= 0 {
			targets = x.limits[i].targets
		}
		total += max(len(targets)-1, 0)
	}
	return total + 1
}

// limited returns what a frame's context leaves of a site's targets, if the site dispatched
// on v.path. The list is nil if it leaves them all, and empty if it leaves none.
func (g *Graph) limited(c Context, v Var, path Path, site uint32) []*ir.Func {
	known := g.contexts.all[c].limits
	if len(known) == 0 {
		return nil
	}
	var targets []*ir.Func
	for _, o := range g.origins(v, path) {
		i := slices.IndexFunc(known, func(l limit) bool { return l.decision == decision{site, o.slot, o.path} })
		switch {
		case i < 0:
			return nil
		case len(targets) == 0:
			targets = known[i].targets
		case len(known[i].targets) > 0:
			targets = slices.Concat(targets, known[i].targets)
		}
	}
	return targets
}

// descend returns the callee's context for data that goes through a site, or noContext if
// the caller's own context rules that callee out.
func (g *Graph) descend(c Context, site uint32, callee *ir.Func) Context {
	s := &g.Sites[site]
	if len(s.Targets) > 1 {
		if targets := g.limited(c, s.dispatchOn(), Empty, site); targets != nil && !slices.Contains(targets, callee) {
			return noContext
		}
		// What came back from one target, as in a loop, goes on only to that one.
		if x := &g.contexts.all[c]; x.target != nil && x.needs.site == site && x.target != callee && g.Paths.single(x.needs.path) {
			return noContext
		}
	}
	decisions := g.decisions(callee)
	if len(decisions) == 0 {
		return Passed
	}
	key := entrance{c, site, callee}
	id, ok := g.contexts.entered[key]
	if ok {
		return id
	}
	var known []limit
	for _, d := range decisions {
		targets := g.limited(c, s.input(d.slot), d.path, d.site)
		if targets == nil {
			targets = g.resolve(s.input(d.slot), d.path, d.site)
		}
		if targets != nil {
			known = append(known, limit{d, targets})
		}
	}
	if id = Passed; known != nil {
		id = g.intern(context{of: callee, passed: true, limits: known})
	}
	g.contexts.entered[key] = id
	return id
}

// ascend returns the context, in the caller, for data that arose in a callee and leaves it
// through a slot at a site; or noContext if it does not return there.
func (g *Graph) ascend(c Context, site uint32, callee *ir.Func, slot Slot) Context {
	x, s := g.contexts.all[c], &g.Sites[site]
	if x.passed || c == Outside && slot != EnvSlot {
		return noContext
	}
	// An exception climbs through so many frames that a context for each way up costs too much.
	if slot == ThrownSlot {
		return Inside
	}
	if x.target == nil && len(s.Targets) == 1 {
		return Inside
	}
	key := entrance{c, site, callee}
	id, ok := g.contexts.left[key]
	if !ok {
		id = g.picked(x, site, callee)
		g.contexts.left[key] = id
	}
	return id
}

// picked returns the context that says which decision must have led to a callee.
func (g *Graph) picked(x context, site uint32, callee *ir.Func) Context {
	s := &g.Sites[site]
	caller, _ := g.Program.At(s.At)
	if d := x.needs; x.target != nil {
		v := s.input(d.slot)
		if targets := g.resolve(v, d.path, d.site); targets != nil && !slices.Contains(targets, x.target) {
			return noContext
		}
		if from, path, ok := g.origin(v, d.path); ok {
			return g.intern(context{of: caller, needs: decision{d.site, from, path}, target: x.target})
		}
	}
	if len(s.Targets) > 1 && (s.Callee != s.This || len(s.Targets) <= limits.Overrides) {
		if from, path, ok := g.origin(s.dispatchOn(), Empty); ok {
			return g.intern(context{of: caller, needs: decision{site, from, path}, target: callee})
		}
	}
	return Inside
}

// single reports whether a path leads to one value, and not to any of a collection.
func (ps *Paths) single(p Path) bool {
	return !slices.ContainsFunc(ps.lists[p], func(f Field) bool { return ps.kind(f) != named && ps.kind(f) != cellField })
}

// dispatchOn returns the variable whose value picks the target.
func (s *Site) dispatchOn() Var {
	if s.Callee != 0 {
		return s.Callee
	}
	return s.This
}

// decisions returns those of a function's own sites, then those that it inherits from its callees.
// A callee that calls it back passes on only its own, so that no answer depends on who asked first.
func (g *Graph) decisions(f *ir.Func) []decision {
	found, ok := g.contexts.decisions[f]
	if ok {
		return found
	}
	found = g.ownDecisions(f)
	sites := g.sitesIn(f)
	for i := range sites {
		s := &sites[i]
		if len(s.Targets) > 1 {
			continue
		}
		inherit := g.decisions
		if g.recursive(f, s.Targets[0]) {
			inherit = g.ownDecisions
		}
		for _, d := range inherit(s.Targets[0]) {
			found = g.decide(found, s.input(d.slot), d.path, d.site)
		}
	}
	g.contexts.decisions[f] = found
	return found
}

func (g *Graph) ownDecisions(f *ir.Func) (found []decision) {
	for site := g.sitesOf[f.ID][0]; site < g.sitesOf[f.ID][1]; site++ {
		if s := &g.Sites[site]; len(s.Targets) > 1 {
			found = g.decide(found, s.dispatchOn(), Empty, uint32(site))
		}
	}
	return found
}

// decide adds the decisions that follow from a site's dispatching on v.path.
func (g *Graph) decide(found []decision, v Var, path Path, site uint32) []decision {
	for _, o := range g.origins(v, path) {
		if d := (decision{site, o.slot, o.path}); len(found) < limits.Decisions && !slices.Contains(found, d) {
			found = append(found, d)
		}
	}
	return found
}

// recursive reports whether two functions call each other through sites with one target.
func (g *Graph) recursive(a, b *ir.Func) bool {
	if g.contexts.cycles == nil {
		callees := make([][]int32, len(g.Program.Funcs))
		for _, f := range g.Program.Funcs {
			for _, s := range g.sitesIn(f) {
				if len(s.Targets) == 1 {
					callees[f.ID] = append(callees[f.ID], s.Targets[0].ID)
				}
			}
		}
		g.contexts.cycles, _ = scc.Components(callees)
	}
	return g.contexts.cycles[a.ID] == g.contexts.cycles[b.ID]
}
