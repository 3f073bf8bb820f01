package taint

import (
	"container/heap"
	"context"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Alarm is the data that reaches the sinks of one rule at one instruction.
type Alarm struct {
	Sinks []*Sink
	// Flows has one for each source, nearest first.
	Flows []Flow
	// Partial says that the search for sources was cut short, so there may be more.
	Partial bool
}

// Flow is one source's way to a sink.
type Flow struct {
	Source *Source
	Sink   *Sink
	Hops   []Hop // nil beyond the first few flows of an alarm
}

// HopKind says how data moves in one hop.
type HopKind uint8

// The kinds of hop.
const (
	// Moved is an assignment, a computation or a model.
	Moved HopKind = iota
	// Called passes data to Callee.
	Called
	// Returned gets it back from Callee.
	Returned
	// Through is a call and its return, whose inside is left out.
	Through
)

// Hop is one move of a trace. Each Called that is returned from has its Returned at the same site.
type Hop struct {
	Kind    HopKind
	At      ir.ID
	To      fieldprop.Place
	Callee  *ir.Func
	Model   *queries.Model
	Assumed bool
	// Alias says that the hop follows an earlier assignment to another name of a changed object.
	Alias bool
}

// The bounds of tracing. The alarms share searchBudget, which counts the moves looked at.
const (
	tracesPerAlarm = 3
	searchBudget   = 600_000
	leastSearch    = 500
	maxExpansions  = 24
	maxNesting     = 12
	maxHops        = 400
)

// state is a node in a frame in a given context.
type state struct {
	entry, node engine.Value
}

// move is how a search got to a state from the one after it.
type move struct {
	state
	next   int32 // the index of the later state; negative at the sink, whose index is its complement
	kind   HopKind
	via    engine.Value // a step or a site
	inside summary      // for Through
}

// summary is a way through a callee.
type summary struct {
	exit   state
	formal engine.Value
}

type tracer struct {
	*Analysis
	channel                                         kept
	paths, pathsOf, edges, publishes, returns, rise *engine.Index
	descents, sources                               *engine.Index
	budget                                          int  // the moves that one search may look at in order of distance; 0 is no limit
	looked                                          int  // the moves that all searches have looked at
	hurried                                         bool // the last search ran past that
	expansions                                      int  // of the current trace
	expanding                                       []summary
}

// Alarms returns the alarms, each with its sources and its shortest traces.
func (a *Analysis) Alarms(ctx context.Context) ([]Alarm, error) {
	type key struct {
		at   ir.ID
		rule *queries.Rule
	}
	var order []key
	hits := map[key][]move{}
	relation := a.Database.Relation("Alarm")
	for i := range relation.Len() {
		row := relation.At(i)
		k := key{a.Sinks[row[0]].At, a.Sinks[row[0]].Rule}
		if hits[k] == nil {
			order = append(order, k)
		}
		hits[k] = append(hits[k], move{state: state{row[1], row[2]}, next: ^int32(row[0])})
	}
	if len(order) == 0 {
		return nil, nil
	}
	t := a.newTracer()
	t.budget = max(leastSearch, searchBudget/len(order))
	alarms := make([]Alarm, 0, len(order))
	for _, k := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if alarm := t.alarm(hits[k]); len(alarm.Flows) > 0 {
			alarms = append(alarms, alarm)
		}
	}
	return alarms, nil
}

func (a *Analysis) newTracer() *tracer {
	index := func(name string, columns ...int) *engine.Index { return a.Database.Relation(name).Index(columns...) }
	return &tracer{
		Analysis: a, paths: index("Path", 0, 1), pathsOf: index("Path", 1),
		edges: index("Edge", 1), publishes: index("Publish", 1), returns: index("Return", 0, 1), rise: index("Ascend", 0, 1),
		descents: index("Descend", 3, 4), sources: index("Source", 2),
	}
}

// alarm searches breadth first from the sinks back to the sources.
func (t *tracer) alarm(hits []move) Alarm {
	var alarm Alarm
	found := map[ir.ID]bool{}
	for len(hits) > 0 {
		t.channel = t.Sinks[^hits[0].next].channel
		var starts, others []move
		for _, hit := range hits {
			sink := &t.Sinks[^hit.next]
			if sink.channel != t.channel {
				others = append(others, hit)
				continue
			}
			starts = append(starts, hit)
			if !slices.Contains(alarm.Sinks, sink) {
				alarm.Sinks = append(alarm.Sinks, sink)
			}
		}
		hits = others
		t.search(starts, false, func(moves []move, i int) bool {
			hurried := t.hurried
			for row := range t.sources.Lookup(moves[i].node) {
				if source := &t.Sources[row[0]]; row[1] == moves[i].entry && t.has(row[3]) && !found[source.At] {
					found[source.At] = true
					alarm.Flows = append(alarm.Flows, t.flow(source, moves, i, len(alarm.Flows) < tracesPerAlarm))
				}
			}
			alarm.Partial = alarm.Partial || hurried && len(alarm.Flows) > 0
			return !alarm.Partial
		})
	}
	return alarm
}

func (t *tracer) flow(source *Source, moves []move, i int, traced bool) Flow {
	flow := Flow{Source: source}
	if traced {
		t.expansions = 0
		flow.Hops = t.hops([]Hop{}, moves, i)
	}
	for moves[i].next >= 0 {
		i = int(moves[i].next)
	}
	flow.Sink = &t.Sinks[^moves[i].next]
	return flow
}

func (t *tracer) has(set engine.Value) bool {
	return t.masks.meet(kept(set), t.channel) != keepsNothing
}

// lastHas reports whether the last column of some row under a key has the channel.
func (t *tracer) lastHas(index *engine.Index, key ...engine.Value) bool {
	for row := range index.Lookup(key...) {
		if t.has(row[len(row)-1]) {
			return true
		}
	}
	return false
}

// search visits the states that lead to the starts, nearest first, until visit returns false.
// If local, it stays in the frame of the starts.
//
// Past its budget it hurries, and visits first the nodes that the rules derived first.
// Those are the nearest to a source.
func (t *tracer) search(moves []move, local bool, visit func([]move, int) bool) {
	seen := map[state]bool{}
	for _, m := range moves {
		seen[m.state] = true
	}
	var waiting earliest
	looked, queued := 0, 0
	for queued < len(moves) || len(waiting) > 0 {
		i := queued
		if t.hurried = t.budget > 0 && looked > t.budget; t.hurried {
			for ; queued < len(moves); queued++ {
				heap.Push(&waiting, [2]int{int(moves[queued].node), queued})
			}
			i = waiting[0][1]
			heap.Pop(&waiting)
		} else {
			queued++
		}
		if !visit(moves, i) {
			return
		}
		t.before(moves[i].state, local, func(m move) {
			looked++
			t.looked++
			if !seen[m.state] && t.lastHas(t.paths, m.entry, m.node) {
				seen[m.state], m.next = true, int32(i)
				moves = append(moves, m)
			}
		})
	}
}

// earliest is a heap of nodes, each with its index among the moves of a search.
type earliest [][2]int

func (e earliest) Len() int           { return len(e) }
func (e earliest) Less(i, j int) bool { return slices.Compare(e[i][:], e[j][:]) < 0 }
func (e earliest) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }

func (e *earliest) Push(x any) {
	pair, _ := x.([2]int)
	*e = append(*e, pair)
}

func (e *earliest) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}

// before offers each state from which the rules could have derived s.
func (t *tracer) before(s state, local bool, offer func(move)) {
	for row := range t.edges.Lookup(s.node) {
		if t.has(row[3]) {
			offer(move{state: state{s.entry, row[0]}, kind: Moved, via: row[2]})
		}
	}
	for row := range t.returns.Lookup(s.entry, s.node) {
		if inside := (summary{state{row[4], row[6]}, row[5]}); t.has(row[7]) && !slices.Contains(t.expanding, inside) {
			offer(move{state: state{s.entry, row[2]}, kind: Through, via: row[3], inside: inside})
		}
	}
	if local {
		return
	}
	for row := range t.rise.Lookup(s.entry, s.node) {
		offer(move{state: state{row[3], row[4]}, kind: Returned, via: row[2]})
	}
	for row := range t.publishes.Lookup(s.node) {
		for path := range t.pathsOf.Lookup(row[0]) {
			if t.has(row[3]) {
				offer(move{state: state{path[0], row[0]}, kind: Moved, via: row[2]})
			}
		}
	}
	for row := range t.descents.Lookup(s.entry, s.node) {
		if t.has(row[5]) {
			offer(move{state: state{row[0], row[1]}, kind: Called, via: row[2]})
		}
	}
}

// hops appends the moves from state i to the start of the search.
func (t *tracer) hops(hops []Hop, moves []move, i int) []Hop {
	g := t.Graph
	for m := moves[i]; m.next >= 0; m = moves[m.next] {
		from, to := g.Place(fieldprop.Node(m.node)), g.Place(fieldprop.Node(moves[m.next].node))
		hop := Hop{Kind: m.kind, To: to}
		switch m.kind {
		case Moved:
			step := &g.Steps[m.via]
			hop.At, hop.Model, hop.Assumed = step.At, t.tags[step.Tag].model, t.tags[step.Tag].assumed
			hop.Alias = to.Since != 0 && to.Since != step.At
		case Called:
			hop.At, hop.Callee = g.Sites[m.via].At, t.frameOf(to)
		case Returned:
			hop.At, hop.Callee = g.Sites[m.via].At, t.frameOf(from)
		case Through:
			hop.At, hop.Callee = g.Sites[m.via].At, t.frameOf(g.Place(fieldprop.Node(m.inside.formal)))
			hop.Alias = to.Since != 0 && to.Since != hop.At
			if !hop.Alias {
				hops, hop.Kind = t.expand(hops, hop, m.inside)
			}
		}
		hops = append(hops, hop)
	}
	return hops
}

// expand appends the call and the inside of a summary, unless the trace is long already.
// It returns the kind of the hop that ends it.
func (t *tracer) expand(hops []Hop, call Hop, inside summary) ([]Hop, HopKind) {
	if len(t.expanding) >= maxNesting || len(hops) >= maxHops || t.expansions >= maxExpansions || t.looked > 2*searchBudget {
		return hops, Through
	}
	kind, formal := Through, fieldprop.Node(inside.formal)
	t.expanding = append(t.expanding, inside)
	t.expansions++
	t.search([]move{{state: inside.exit, next: -1}}, true, func(moves []move, i int) bool {
		if fieldprop.Node(moves[i].node) == formal {
			call.Kind, call.To = Called, t.Graph.Place(formal)
			hops, kind = t.hops(append(hops, call), moves, i), Returned
		}
		return kind == Through && t.looked <= 2*searchBudget
	})
	t.expanding = t.expanding[:len(t.expanding)-1]
	return hops, kind
}

func (t *tracer) frameOf(p fieldprop.Place) *ir.Func {
	f, _ := t.program.At(t.Graph.Home(p.Var))
	return f
}
