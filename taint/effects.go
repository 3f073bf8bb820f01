package taint

import (
	"context"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// This file reads out of a solved analysis what becomes of a function's inputs. The
// analysis follows an input as a whole. A read of one of its fields shows in a derived
// assignment as a path longer than the one held, and so tells which part was taken.

// Seed makes the analysis follow a value as if code without source had passed it in.
// Call it from Options.Prepare.
func (a *Analysis) Seed(v ir.ID) {
	n := a.Graph.Node(fieldprop.Place{Var: fieldprop.Var(v)})
	a.Database.Relation("Path").Insert(engine.Value(fieldprop.Outside), engine.Value(n), engine.Value(keepsAll))
}

// Effect is something that becomes of an input, or of a source's data.
type Effect struct {
	// Part is the path below the input from which the data was taken.
	Part fieldprop.Path
	// Transfer is Same, Copied, Computed, or Digested if all below Part went into it.
	Transfer fieldprop.Transfer
	Rules    []*queries.Rule // those that it can still break

	// The data reaches Sink, if that is set. Otherwise it leaves Func in Slot, if that
	// is set. Otherwise it is the operand at index Operand of Call, which is not static.
	Sink    *Sink
	Func    *ir.Func
	Slot    fieldprop.Slot
	Call    ir.ID
	Operand int
	Path    fieldprop.Path // where the data lies in what leaves, or in the operand
	// Global says that it went through a global, so another call may see the effect.
	Global bool
}

// A portion is the part of an input that a node holds, and what is left of it.
type portion struct {
	part     fieldprop.Path
	transfer fieldprop.Transfer
	kept     kept
}

// A run is a frame's nodes as seen from the node at which data entered it.
type run struct {
	start   state
	nodes   []engine.Value
	held    map[engine.Value][]portion
	waiting map[engine.Value][]resumption
}

// A resumption is a caller that goes on when a callee's node gets a portion.
type resumption struct {
	caller *run
	node   engine.Value
	before portion
}

// Effects answers questions about one analysis, and shares the work between them.
type Effects struct {
	a                                                            *Analysis
	edges, publishes, descents, returns, ascents, exits, exposed *engine.Index
	runs                                                         map[state]*run
	queue                                                        []resumption
	operands                                                     map[fieldprop.Var][]Effect
}

// Effects must be called after Solve.
func (a *Analysis) Effects() *Effects {
	index := func(name string, columns ...int) *engine.Index { return a.Database.Relation(name).Index(columns...) }
	e := &Effects{
		a: a, edges: index("Edge", 0), publishes: index("Publish", 0), descents: index("Descend", 0, 1), returns: index("Return", 0, 2),
		ascents: index("Ascend", 3, 4), exits: index("Exit", 0), exposed: index("Exposed", 1),
		runs: map[state]*run{}, operands: map[fieldprop.Var][]Effect{},
	}
	for _, f := range a.program.Funcs {
		for v := range f.Instrs {
			in, at := &f.Instrs[v], f.IDOf(ir.Value(v))
			if in.Op != ir.OpCall || in.Call().Kind == ir.Static || in.Call().Implicit {
				continue
			}
			for i, operand := range in.Args {
				x := a.Graph.Value(f, operand)
				e.operands[x] = append(e.operands[x], Effect{Call: at, Operand: i})
			}
		}
	}
	return e
}

// then returns the portion after a further one, which is relative to the first.
func (e *Effects) then(p, next portion) portion {
	ps := e.a.Graph.Paths
	p.kept = e.a.masks.meet(p.kept, next.kept.unmarked())
	switch {
	case p.transfer >= fieldprop.Computed:
	case len(ps.Fields(p.part))+len(ps.Fields(next.part)) > limits.PartFields, !ps.Data(next.part):
		p.transfer = fieldprop.Digested
	default:
		p.part, p.transfer = ps.Of(ps.Join(p.part, next.part)...), max(p.transfer, next.transfer)
	}
	return p
}

// reading returns the portion of a node's data that a read of a path takes.
func (e *Effects) reading(n engine.Value, read fieldprop.Path, transfer fieldprop.Transfer, k kept) portion {
	ps := e.a.Graph.Paths
	held := e.a.Graph.Place(fieldprop.Node(n)).Path
	p := portion{transfer: transfer, kept: k}
	switch fields, depth := ps.Fields(read), len(ps.Fields(held)); {
	case ps.Starred(held) || ps.Wide(held):
		p.transfer = max(transfer, fieldprop.Computed)
	case len(fields) > depth:
		p.part = ps.Of(fields[depth:]...)
	}
	return p
}

func (e *Effects) step(row []engine.Value) portion {
	s := &e.a.Graph.Steps[row[2]]
	from, to := e.a.Graph.Place(fieldprop.Node(row[0])), e.a.Graph.Place(fieldprop.Node(row[1]))
	if s.Widens() || to.Since != 0 && to.Since != s.At && to.Since == from.Since {
		// A wider place, or another name for a changed object, holds the same data.
		return e.reading(row[0], fieldprop.Empty, fieldprop.Same, kept(row[3]))
	}
	return e.reading(row[0], s.FromPath, s.Transfer, kept(row[3]))
}

func (e *Effects) runFrom(start state) *run {
	r := e.runs[start]
	if r == nil {
		r = &run{start: start, held: map[engine.Value][]portion{}, waiting: map[engine.Value][]resumption{}}
		e.runs[start] = r
		e.queue = append(e.queue, resumption{r, start.node, portion{kept: keepsAll}})
	}
	return r
}

// admit adds a portion to a list, and reports the one that it added, if any.
func admit(list *[]portion, p portion) (portion, bool) {
	if len(*list) >= limits.Portions {
		p.part, p.transfer = fieldprop.Empty, fieldprop.Digested
	}
	for _, known := range *list {
		if known == p {
			return p, false
		}
	}
	*list = append(*list, p)
	return p, true
}

// settle completes every run that has been started.
func (e *Effects) settle(ctx context.Context) error {
	for ; len(e.queue) > 0 && ctx.Err() == nil; e.queue = e.queue[1:] {
		r, n, p := e.queue[0].caller, e.queue[0].node, e.queue[0].before
		list := r.held[n]
		if p.kept == keepsNothing {
			continue
		}
		p, added := admit(&list, p)
		if !added {
			continue
		}
		if r.held[n] = list; len(list) == 1 {
			r.nodes = append(r.nodes, n)
		}
		for row := range e.edges.Lookup(n) {
			e.queue = append(e.queue, resumption{r, row[1], e.then(p, e.step(row))})
		}
		for row := range e.returns.Lookup(r.start.entry, n) {
			callee, exit := e.runFrom(state{e.a.runs(row[4]), row[5]}), row[6]
			w := resumption{r, row[1], e.then(p, portion{kept: kept(row[7])})}
			callee.waiting[exit] = append(callee.waiting[exit], w)
			for _, inside := range callee.held[exit] {
				e.queue = append(e.queue, resumption{r, w.node, e.then(w.before, inside)})
			}
		}
		for _, w := range r.waiting[n] {
			e.queue = append(e.queue, resumption{w.caller, w.node, e.then(w.before, p)})
		}
	}
	return ctx.Err()
}

// OfInput returns the effects of a value that was given to Seed.
func (e *Effects) OfInput(ctx context.Context, v ir.ID) ([]Effect, error) {
	n := e.a.Graph.Node(fieldprop.Place{Var: fieldprop.Var(v)})
	return e.from(ctx, state{engine.Value(fieldprop.Outside), engine.Value(n)}, keepsAll)
}

// OfSource returns the effects of a source's data, in every function that it returns to.
// A parameter has none, since the callers of its function pass their own.
func (e *Effects) OfSource(ctx context.Context, s *Source) ([]Effect, error) {
	if s.entry != fieldprop.Inside {
		return nil, nil
	}
	return e.from(ctx, state{engine.Value(s.entry), engine.Value(s.node)}, s.kept)
}

// A visit is data that enters a frame.
type visit struct {
	state
	called, global bool
}

func (e *Effects) from(ctx context.Context, start state, k kept) ([]Effect, error) {
	var effects []Effect
	var visits []visit
	var portions []portion
	seen := map[visit][]portion{}
	enter := func(v visit, p portion) {
		list := seen[v]
		if p, added := admit(&list, p); added && p.kept != keepsNothing {
			seen[v], visits, portions = list, append(visits, v), append(portions, p)
		}
	}
	enter(visit{state: start}, portion{kept: k})
	for i := 0; i < len(visits); i++ {
		v, r := visits[i], e.runFrom(visits[i].state)
		if err := e.settle(ctx); err != nil {
			return nil, err
		}
		for _, n := range r.nodes {
			for _, local := range r.held[n] {
				p := e.then(portions[i], local)
				effects = e.appendEffects(effects, v, n, p)
				for row := range e.descents.Lookup(v.entry, n) {
					enter(visit{state{e.a.runs(row[3]), row[4]}, true, v.global}, e.then(p, portion{kept: kept(row[5])}))
				}
				for row := range e.ascents.Lookup(v.entry, n) {
					enter(visit{state{e.a.runs(row[0]), row[1]}, false, v.global}, p)
				}
				for row := range e.publishes.Lookup(n) {
					// What an uncalled method leaves in its receiver is an exit, not a global.
					if e.a.program.Instr(e.a.Graph.Steps[row[2]].At).Op != ir.OpFormal {
						enter(visit{state{engine.Value(fieldprop.Inside), row[1]}, false, true}, e.then(p, e.step(row)))
					}
				}
			}
		}
	}
	return effects, nil
}

func (e *Effects) appendEffects(effects []Effect, v visit, n engine.Value, p portion) []Effect {
	a := e.a
	place := a.Graph.Place(fieldprop.Node(n))
	add := func(effect Effect, p portion) {
		if p.kept != keepsNothing {
			effect.Part, effect.Transfer, effect.Rules = p.part, p.transfer, a.masks.rulesOf(p.kept)
			effect.Path, effect.Global = place.Path, v.global
			effects = append(effects, effect)
		}
	}
	for row := range e.exposed.Lookup(n) {
		s := &a.Sinks[row[0]]
		add(Effect{Sink: s}, e.then(p, e.reading(n, s.path, fieldprop.Same, kept(row[2]))))
	}
	for row := range e.exits.Lookup(n) {
		if !v.called && !a.Graph.Overwritten(fieldprop.Node(n), fieldprop.Slot(row[2])) {
			left := e.then(p, portion{kept: a.sanitizerKeeps(place)})
			add(Effect{Func: a.program.Funcs[row[1]], Slot: fieldprop.Slot(row[2])}, left)
		}
	}
	for _, use := range e.operands[place.Var] {
		if a.Graph.Holds(fieldprop.Node(n), use.Call, fieldprop.Empty) {
			add(use, e.then(p, portion{kept: a.keepsAt(place, use.Call, noOperand)}))
		}
	}
	return effects
}
