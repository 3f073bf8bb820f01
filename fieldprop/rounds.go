package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Rounds decides where precision must fall. The rules follow a place, or run a context, at once
// only if the program's text bounds how many there can be. The others wait until the rules have
// nothing more to derive. What waits then is a set that no order of evaluation could change, and
// its members that are alike get the same verdict, from counts local to their variable or function.
type Rounds struct {
	g      *Graph
	limits limits.Set

	visit, demand, derived, covered, proposed, admitted, merged *engine.Relation
	visits, proposals                                           int // the rows that have been judged

	judged []bool          // by Node
	places []int32         // by Var: how many of its places have waited
	times  map[Place]int32 // how many of the changes among them differ from a place only in their time
	spent  map[*ir.Func]int
	// What was let go on after the last round.
	resumed  []Node
	contexts []Context

	unfollowed  []Node
	coveredWork int
	diffuse     Diffuse
}

// Rounds makes the rules of a database wait for verdicts. Call [Rounds.Next] from
// engine.Options.Round. Without it, every place is followed and every context is run.
func (g *Graph) Rounds(db *engine.Database, l limits.Set) *Rounds {
	g.waits = !l.Plain
	return &Rounds{
		g: g, limits: l, times: map[Place]int32{}, spent: map[*ir.Func]int{},
		visit: db.Relation("Visit"), demand: db.Relation("Demand"), derived: db.Relation("Derived"), covered: db.Relation("Covered"),
		proposed: db.Relation("Proposed"), admitted: db.Relation("Admitted"), merged: db.Relation("Merged"),
	}
}

// fanOut describes the widest call that a variable goes into or comes out of. Each of its places costs
// as much as that call has targets.
type fanOut struct {
	targets int
	guessed bool
}

func (g *Graph) noteFanOut(v Var, s *Site) {
	if len(s.Targets) > limits.WideCall {
		g.fanOuts[v] = fanOut{max(g.fanOuts[v].targets, len(s.Targets)), g.fanOuts[v].guessed || s.Guessed}
	}
}

// certain reports whether a node is followed without waiting.
func (g *Graph) certain(n Node) bool {
	p := g.places[n]
	fields := g.Paths.lists[p.Path]
	if p.Path == g.merged || g.Paths.closed(p.Path) {
		return false
	}
	short := p.Since == 0 && (len(fields) == 0 || len(fields) == 1 && g.fanOuts[p.Var].targets == 0)
	return !g.waits || short || len(fields) > 0 && g.Paths.fields[fields[0]].dialect.Written
}

// Next gives the verdicts of a round, and reports whether there were any.
func (r *Rounds) Next() bool {
	r.judgeNodes(r.waitingNodes())
	r.contexts = r.waitingContexts()
	r.judgeContexts(r.contexts)
	return len(r.resumed)+len(r.contexts) > 0
}

func (r *Rounds) waitingNodes() (nodes []Node) {
	r.judged = append(r.judged, make([]bool, len(r.g.places)-len(r.judged))...)
	for ; r.visits < r.visit.Len(); r.visits++ {
		row := r.visit.At(r.visits)
		n := Node(row[1])
		if !r.judged[n] && !r.g.certain(n) && !r.g.Merged(n) {
			r.judged[n], nodes = true, append(nodes, n)
		}
		if f := r.g.contexts.all[row[0]].of; f != nil && r.judged[n] {
			r.spent[f]++
		}
	}
	return nodes
}

func (r *Rounds) waitingContexts() (contexts []Context) {
	for ; r.proposals < r.proposed.Len(); r.proposals++ {
		if c := Context(r.proposed.At(r.proposals)[0]); !r.g.certainContext(c) {
			contexts = append(contexts, c)
		}
	}
	return contexts
}

// timeless returns the place that covers all the changes to a place.
func (g *Graph) timeless(p Place) Place {
	if p.Since != 0 && p.Since != later && g.Home(p.Var) != 0 {
		p.Since, p.through, p.until = anytime, 0, 0
	}
	return p
}

func (r *Rounds) judgeNodes(nodes []Node) {
	g := r.g
	// What comes in one round is judged by what came before it. The many fields of one wide object
	// come together, whereas a variable that everything passes through keeps getting more.
	r.resumed = r.resumed[:0]
	r.places = append(r.places, make([]int32, g.Program.Size()+len(g.extras)-len(r.places))...)
	for _, n := range nodes {
		if r.merges(g.places[n]) {
			r.unfollowed = append(r.unfollowed, n)
		} else {
			r.resumed = append(r.resumed, n)
		}
	}
	for _, n := range r.resumed {
		r.places[g.places[n].Var]++
		if wide := g.timeless(g.places[n]); wide.Since == anytime {
			r.times[wide]++
		}
	}
	for _, n := range r.resumed {
		p := g.places[n]
		if wide := g.timeless(p); wide != p && int(r.places[p.Var]) > r.limits.Places && int(r.times[wide]) > r.limits.Times && !g.direct(p) {
			r.derived.Append(engine.Value(n), engine.Value(g.Node(wide)), wideningStep)
		} else {
			r.demand.Append(engine.Value(n), engine.Value(p.Var), engine.Value(p.Path))
		}
	}
}

// merges reports whether a place is to lose its path. The text bounds those of one field, so only a
// wide call makes them too many. A captured variable or a member of a global only says where it is kept.
func (r *Rounds) merges(p Place) bool {
	ps := r.g.Paths
	fields := ps.lists[p.Path]
	switch {
	case len(fields) == 0:
		return false
	case ps.closed(p.Path):
		return true
	case ps.isCell(fields[0]) || r.g.Home(p.Var) == 0:
		fields = fields[1:]
	}
	wide, had := r.g.fanOuts[p.Var], int(r.places[p.Var])
	if len(fields) > 1 {
		return wide.guessed || had*max(wide.targets/limits.WideCall, 1) > r.limits.Places
	}
	return had*wide.targets > r.limits.Crossings
}

// direct reports whether a place is a field that an instruction of its own function writes by
// name. The text bounds how many of those a variable has.
func (g *Graph) direct(p Place) bool {
	if p.Since == 0 || p.Since >= anytime || p.through != 0 || len(g.Paths.lists[p.Path]) > 1 {
		return false
	}
	f, v := g.Program.At(p.Since)
	return slices.Contains(f.Instrs[v].Args, ir.Value(ir.ID(p.Var)-f.Base))
}

func (r *Rounds) judgeContexts(contexts []Context) {
	all := r.g.contexts.all
	for _, c := range contexts {
		r.spent[all[c].of] += r.g.cost(all[c])
	}
	for _, c := range contexts {
		if all[c].merged = r.spent[all[c].of] > r.limits.Contexts; all[c].merged {
			r.merged.Insert(engine.Value(c), engine.Value(r.g.Runs(c)))
		} else {
			r.admitted.Insert(engine.Value(c))
		}
	}
}

// Release frees the counts after the last round. Only Diffuse and Reached may be called afterwards.
func (r *Rounds) Release() { *r = Rounds{g: r.g, demand: r.demand, diffuse: r.diffuse} }

// Reached returns all the functions that data has been followed in, in order.
func (r *Rounds) Reached() (funcs []*ir.Func) {
	for i := range r.demand.Len() {
		funcs = r.g.appendOwner(funcs, Var(r.demand.At(i)[1]))
	}
	return inOrder(funcs)
}

// Unfinished returns the functions that data reached in the round in hand, in order. If the
// rules stop early, any flow that they missed goes on from one of these.
func (r *Rounds) Unfinished() (funcs []*ir.Func) {
	for _, n := range r.resumed {
		funcs = r.g.appendOwner(funcs, r.g.places[n].Var)
	}
	for i := r.visits; i < r.visit.Len(); i++ {
		funcs = r.g.appendOwner(funcs, r.g.places[r.visit.At(i)[1]].Var)
	}
	for _, c := range r.contexts {
		funcs = append(funcs, r.g.contexts.all[c].of)
	}
	if r.coveredWork == 0 {
		for _, n := range r.unfollowed {
			funcs = r.g.appendOwner(funcs, r.g.places[n].Var)
		}
	}
	return inOrder(funcs)
}
