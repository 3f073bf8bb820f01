package taint

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Alarm is the data that reaches the sinks of one rule at one instruction.
type Alarm struct {
	Sinks []*Sink
	// Flows has one for each source: the nearest of those with the least doubtful marks, then the others.
	// If some way is free of doubts, so is one of the flows that have Hops.
	Flows []Flow
	// Deprecated: Partial is always false, since every source is found.
	Partial bool

	hits    [][]engine.Value
	doubter *doubter
}

// Flow is one source's way to a sink.
type Flow struct {
	Source *Source
	Sink   *Sink
	// Only the first few flows of an alarm have Hops, Marks and Doubts. An alarm that is low whatever its ways has no Doubts.
	Hops   []Hop
	Marks  Marks
	Doubts Doubts
	Usual  *queries.Model // the one by which it is Unusual, or nil
	// Weak is a check between the last hop and the sink that is not enough, or nil.
	Weak *WeakCheck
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
	// Computed says that the hop makes a new value of the data.
	Computed bool
	// Alias says that the hop follows an earlier assignment to another name of a changed object.
	Alias bool
	// Marks are those that the hop is the first to give its flow, or gives it anew.
	Marks Marks
	// Weak is a check just before the hop that is not enough, or nil.
	Weak *WeakCheck
}

// sinkKey is what the sinks of one alarm share.
type sinkKey struct {
	at   ir.ID
	rule *queries.Rule
}

func (s *Sink) key() sinkKey { return sinkKey{s.At, s.Rule} }

// Alarms returns the alarms, each with its sources and its shortest traces.
func (a *Analysis) Alarms(ctx context.Context) ([]Alarm, error) {
	var order []sinkKey
	hits := map[sinkKey][][]engine.Value{}
	relation := a.Database.Relation("Alarm")
	for i := range relation.Len() {
		row := relation.At(i)
		k := a.Sinks[row[0]].key()
		if hits[k] == nil {
			order = append(order, k)
		}
		hits[k] = append(hits[k], row)
	}
	if len(order) == 0 {
		return nil, nil
	}
	t := a.newTracer()
	var starts []move
	for i := range relation.Len() {
		starts = append(starts, t.startOf(relation.At(i)))
	}
	d := t.newDoubter(t.ancestry(starts))
	alarms := make([]Alarm, 0, len(order))
	for _, k := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if alarm := d.alarm(hits[k]); len(alarm.Flows) > 0 {
			alarms = append(alarms, alarm)
		}
	}
	return alarms, nil
}

// From returns the alarm as it would be with only some of its sources. It has no flows if none of
// those gets to its sinks. Calls must not overlap.
func (a *Alarm) From(only func(*Source) bool) Alarm {
	d := *a.doubter
	d.only, d.vain = only, map[question]map[leg]reach{}
	part := d.alarm(a.hits)
	part.doubter = a.doubter
	return part
}

// alarm searches from some rows of Alarm back to the nearest sources, by the ways with the least
// doubtful marks and then, for further traces, by all. The other sources are only listed.
func (d *doubter) alarm(hits [][]engine.Value) Alarm {
	t, only := d.tracer, d.only
	alarm := Alarm{hits: hits, doubter: d}
	var channels []kept
	best := allMarks
	for _, row := range hits {
		sink := &t.Sinks[row[0]]
		if !slices.Contains(alarm.Sinks, sink) {
			alarm.Sinks = append(alarm.Sinks, sink)
		}
		if !slices.Contains(channels, sink.channel) {
			channels = append(channels, sink.channel)
		}
		best = min(best, t.bestMarks(row))
	}
	var listed []Flow
	waiting := map[ir.ID]bool{}
	for _, row := range hits {
		for _, source := range d.ancestry.of(t.startOf(row)) {
			if !waiting[source.At] && (only == nil || only(source)) && t.together(source.At, t.Sinks[row[0]].At) {
				waiting[source.At], listed = true, append(listed, Flow{Source: source, Sink: &t.Sinks[row[0]]})
			}
		}
	}
	most := min(limits.Traces, len(listed))
	if alarm.Sinks[0].Rule.Severity == "low" {
		most = min(most, 1)
	}
	var q *question
	if sink := alarm.Sinks[0]; slices.ContainsFunc(alarm.Sinks, (*Sink).matters) {
		q = &question{d.relevant(sink), sink.Rule, fmt.Sprint(d.valueAt(sink.At).F.File.Programs)}
	}
	// The rules know the best marks of all sources. Those of a few are found by trying each.
	for t.allowed = best; t.allowed <= allMarks; t.allowed++ {
		if t.allowed != best && (only == nil || len(alarm.Flows) > 0) {
			t.allowed = allMarks
		}
		for _, t.channel = range channels {
			if len(alarm.Flows) == most {
				break
			}
			moves, sources := t.nearest(t.starts(hits), most, len(alarm.Flows) > 0, func(s *Source) bool { return waiting[s.At] })
			for _, s := range sources {
				if waiting[s.source.At] && len(alarm.Flows) < most {
					waiting[s.source.At], alarm.Flows = false, append(alarm.Flows, d.graded(s, moves, q))
				}
			}
		}
	}
	if len(alarm.Flows) == 0 {
		return alarm
	}
	if best < LookedUp && !slices.ContainsFunc(alarm.Flows, func(f Flow) bool { return f.Doubts == 0 }) {
		if s, moves, ok := d.believed(hits, q); ok {
			others := slices.DeleteFunc(alarm.Flows, func(f Flow) bool { return f.Source.At == s.source.At })
			if len(others) == most {
				waiting[others[most-1].Source.At], others = true, others[:most-1]
			}
			waiting[s.source.At], alarm.Flows = false, slices.Insert(others, 0, t.flow(s, moves))
		}
	}
	alarm.Flows = append(alarm.Flows, slices.DeleteFunc(listed, func(f Flow) bool { return !waiting[f.Source.At] })...)
	return alarm
}

// matters reports whether a sink's finding may be more than low.
func (s *Sink) matters() bool {
	return (s.Model == nil || s.Model.Low == "") && cmp.Or(s.Severity, s.Rule.Severity) != "low"
}

// graded returns the flow of a way, with its doubts if there is a question.
func (d *doubter) graded(s found, moves []move, q *question) Flow {
	flow := d.flow(s, moves)
	if q != nil {
		flow.Doubts, flow.Usual = d.doubtsOf(s, moves, q)
	}
	return flow
}

// together reports whether two instructions may be in one program. The rules take a module or a
// global that two programs use for one, so they derive flows between them too.
func (t *tracer) together(a, b ir.ID) bool {
	f, _ := t.program.At(a)
	g, _ := t.program.At(b)
	return f.File.RunsWith(g.File)
}

// startOf returns the first move of a search from a row of Alarm.
func (t *tracer) startOf(row []engine.Value) move {
	m := t.start(state{row[1], row[2]}, row[0])
	m.wanted = t.Sinks[row[0]].channel
	return m
}

// bestMarks returns the least doubtful marks with which data gets to the sink of a row of Reached or Alarm.
func (t *tracer) bestMarks(row []engine.Value) Marks {
	best := allMarks
	for path := range t.paths.Lookup(row[1], row[2]) {
		if k := t.masks.meet(kept(path[2]), t.Sinks[row[0]].channel); k != keepsNothing {
			best = min(best, k.marks()|t.marksOf(fieldprop.Node(row[2])))
		}
	}
	return best
}

// neededMarks returns those of the other flow that a sink needs, if it needs one.
func (t *tracer) neededMarks(sink engine.Value) Marks {
	best := allMarks
	for need := range t.needs.Lookup(sink) {
		if need[1] == sink {
			return 0
		}
		for row := range t.reached.Lookup(need[1]) {
			best = min(best, t.bestMarks(row))
		}
	}
	return best
}

func (t *tracer) starts(hits [][]engine.Value) (starts []move) {
	for _, row := range hits {
		if m := t.startOf(row); m.wanted == t.channel && m.marks&^t.allowed == 0 {
			starts = append(starts, m)
		}
	}
	return starts
}

func (t *tracer) flow(s found, moves []move) Flow {
	i := s.at
	flow := Flow{Source: s.source, Marks: moves[i].marks}
	t.expansions = 0
	flow.Hops = t.hops([]Hop{}, moves, i, s.source.kept)
	for moves[i].next >= 0 {
		i = int(moves[i].next)
	}
	flow.Sink = &t.Sinks[^moves[i].next]
	if !flow.Sink.anytime {
		flow.Weak = t.weakCheck(t.Graph.Place(t.node(moves[i])), flow.Sink.At, noOperand, t.masks.meet(moves[i].wanted, t.vertices[moves[i].vertex].kept))
	}
	flow.Marks |= t.neededMarks(engine.Value(^moves[i].next))
	return flow
}

func (t *tracer) node(m move) fieldprop.Node { return fieldprop.Node(t.vertices[m.vertex].node) }

// hops appends the moves from the one at index i to the start of the search, for data that has a set.
func (t *tracer) hops(hops []Hop, moves []move, i int, has kept) []Hop {
	g := t.Graph
	for m := moves[i]; m.next >= 0; m = moves[m.next] {
		a, from, to := t.arcs[m.arc], g.Place(t.node(m)), g.Place(t.node(moves[m.next]))
		had := t.masks.meet(has, m.wanted)
		has = t.masks.meet(t.masks.carry(had, a.kept.unmarked()), moves[m.next].wanted)
		hop := Hop{Kind: a.kind, To: to, Marks: (a.kept.marks() | t.marksOf(t.node(moves[m.next]))) &^ t.marksOf(t.node(m))}
		switch a.kind {
		case Moved:
			step := &g.Steps[a.via]
			if step.Widens() {
				// It belongs to no instruction, so it is told as part of the hop that came to the place.
				if last := len(hops) - 1; last >= 0 {
					hops[last].Marks |= hop.Marks
				}
				continue
			}
			hop.At, hop.Model, hop.Assumed = step.At, t.tags[step.Tag].model, t.tags[step.Tag].assumed()
			hop.Computed = step.Transfer >= fieldprop.Computed
			hop.Alias = to.Since != 0 && to.Since != step.At
			if operand := noOperand; from.Var == step.From {
				if t.program.Instr(step.At).Op == ir.OpPhi {
					operand = step.Operand()
				}
				hop.Weak = t.weakCheck(from, step.At, operand, had)
			}
		case Called:
			hop.At, hop.Callee = g.Sites[a.via].At, t.frameOf(to)
			hop.Weak = t.weakCheck(from, hop.At, noOperand, had)
		case Returned:
			hop.At, hop.Callee = g.Sites[a.via].At, t.frameOf(from)
		case Through:
			inside := t.inside(&a)
			hop.At, hop.Callee = g.Sites[a.via].At, t.frameOf(g.Place(fieldprop.Node(inside.formal)))
			hop.Weak = t.weakCheck(from, hop.At, noOperand, had)
			if hop.Alias = to.Since != 0 && to.Since != hop.At; !hop.Alias {
				hops, hop = t.expand(hops, hop, way{inside, had, has, a.kept.marks()})
			}
		}
		hops = append(hops, hop)
	}
	return hops
}

// way is a summary as data takes it from some channels to others.
type way struct {
	summary
	from, to kept
	marks    Marks
}

// expand appends the call and the inside of a summary, unless the trace is long already or is
// inside that summary. It returns the hop that ends it.
func (t *tracer) expand(hops []Hop, through Hop, w way) ([]Hop, Hop) {
	if len(t.expanding) >= limits.TraceNesting || len(hops) >= limits.TraceHops || t.expansions >= limits.TraceCalls || slices.Contains(t.expanding, w.summary) {
		return hops, through
	}
	moves := t.within(w)
	if moves == nil {
		return hops, through
	}
	t.expanding = append(t.expanding, w.summary)
	t.expansions++
	call, back := through, through
	call.Kind, call.To, call.Marks = Called, t.Graph.Place(fieldprop.Node(w.formal)), 0
	first := len(hops)
	hops = t.hops(append(hops, call), moves, len(moves)-1, w.from)
	for _, hop := range hops[first:] {
		through.Marks &^= hop.Marks
	}
	hops[first].Marks |= through.Marks
	back.Kind, back.Marks, back.Weak = Returned, 0, nil
	t.expanding = t.expanding[:len(t.expanding)-1]
	return hops, back
}

// within returns the moves of the shortest way from a summary's exit back to its formal, or nil.
func (t *tracer) within(w way) []move {
	path, known := t.insides[w]
	if known {
		return path
	}
	allowed, end, start := t.allowed, -1, t.start(w.exit, 0)
	if start.vertex < 0 {
		return nil
	}
	t.allowed, start.wanted = w.marks, w.to
	moves := t.search([]move{start}, true, func(m move, i int) bool {
		if t.vertices[m.vertex].node == w.formal && t.masks.meet(m.wanted, w.from) != keepsNothing {
			end = i
		}
		return end < 0
	})
	for i := end; i >= 0; i = int(moves[i].next) {
		path = append(path, moves[i])
	}
	slices.Reverse(path)
	for i := range path {
		path[i].next = int32(i - 1)
	}
	t.allowed, t.insides[w] = allowed, path
	return path
}

func (t *tracer) frameOf(p fieldprop.Place) *ir.Func {
	f, _ := t.program.At(t.Graph.Home(p.Var))
	return f
}
