package taint

import (
	"iter"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Link is one move of a slice. A slice may hold it more than once.
type Link struct {
	From, To fieldprop.Node
	Kind     HopKind
	At       ir.ID
}

// Node returns the place where a source puts its data.
func (s *Source) Node() fieldprop.Node { return s.node }

func (a *Analysis) link(from, to state, kind HopKind, via engine.Value) Link {
	l := Link{From: fieldprop.Node(from.node), To: fieldprop.Node(to.node), Kind: kind}
	switch {
	case kind != Moved:
		l.At = a.Graph.Sites[via].At
	case a.Graph.Steps[via].Widens():
		l.At = a.Graph.Home(a.Graph.Place(l.To).Var)
	default:
		l.At = a.Graph.Steps[via].At
	}
	return l
}

// A Slice is all that the data of some sources gets to.
type Slice struct {
	Links []Link // nearest first

	a    *Analysis
	held []holding
}

type holding struct {
	state
	kept kept
}

// Forward follows the data of sources. As in a trace, what enters a function leaves it
// at the same call.
func (a *Analysis) Forward(sources ...*Source) *Slice {
	index := func(name string, columns ...int) *engine.Index { return a.Database.Relation(name).Index(columns...) }
	edges, publishes := index("Edge", 0), index("Publish", 0)
	descents, returns, ascents := index("Descend", 0, 1), index("Return", 0, 2), index("Ascend", 3, 4)

	slice, seen := &Slice{a: a}, map[holding]bool{}
	hold := func(h holding) {
		if !seen[h] {
			seen[h], slice.held = true, append(slice.held, h)
		}
	}
	for _, s := range sources {
		hold(holding{state{engine.Value(s.entry), engine.Value(s.node)}, s.kept})
	}
	for i := 0; i < len(slice.held); i++ {
		from := slice.held[i]
		follow := func(row []engine.Value, to state, kind HopKind, via engine.Value) {
			if k := a.masks.carry(from.kept, kept(row[len(row)-1]).unmarked()); k != keepsNothing {
				slice.Links = append(slice.Links, a.link(from.state, to, kind, via))
				hold(holding{to, k})
			}
		}
		for row := range edges.Lookup(from.node) {
			follow(row, state{from.entry, row[1]}, Moved, row[2])
		}
		for row := range publishes.Lookup(from.node) {
			follow(row, state{engine.Value(fieldprop.Inside), row[1]}, Moved, row[2])
		}
		for row := range descents.Lookup(from.entry, from.node) {
			follow(row, state{a.runs(row[3]), row[4]}, Called, row[2])
		}
		for row := range returns.Lookup(from.entry, from.node) {
			follow(row, state{from.entry, row[1]}, Through, row[3])
		}
		for row := range ascents.Lookup(from.entry, from.node) {
			follow(row, state{a.runs(row[0]), row[1]}, Returned, row[2])
		}
	}
	return slice
}

// Nodes yields the places in the slice, each with the rules that its data can still break.
func (s *Slice) Nodes() iter.Seq2[fieldprop.Node, []*queries.Rule] {
	return func(yield func(fieldprop.Node, []*queries.Rule) bool) {
		for _, h := range s.held {
			p := s.a.Graph.Place(fieldprop.Node(h.node))
			k := s.a.masks.meet(h.kept, s.a.sanitizerKeeps(p))
			if k != keepsNothing && !yield(fieldprop.Node(h.node), s.a.masks.rulesOf(k)) {
				return
			}
		}
	}
}

// sanitizerKeeps returns what is left in a place by the sanitizers that define it.
func (a *Analysis) sanitizerKeeps(p fieldprop.Place) kept {
	k := keepsAll
	for s := a.sanitized[p.Var]; s != nil && p.Since == 0; s = s.next {
		if s.path == fieldprop.Empty || s.path == p.Path {
			k = a.masks.meet(k, a.masks.entry(s.model.Entry))
		}
	}
	return k
}

// Readers yields the instructions that get the slice's data, not yet cleaned, as an operand
// or in a field of one. users lists the instructions that have a value as an operand.
func (s *Slice) Readers(users func(ir.ID) []ir.ID) iter.Seq[ir.ID] {
	a := s.a
	return func(yield func(ir.ID) bool) {
		for _, h := range s.held {
			n := fieldprop.Node(h.node)
			p := a.Graph.Place(n)
			if int(p.Var) >= a.program.Size() {
				continue
			}
			for _, at := range users(ir.ID(p.Var)) {
				gets := a.program.Instr(at).Op == ir.OpCall && a.Graph.Holds(n, at, fieldprop.Empty)
				if gets && a.masks.meet(h.kept, a.keepsAt(p, at, noOperand)) != keepsNothing && !yield(at) {
					return
				}
			}
		}
		for _, l := range s.Links {
			if l.At != 0 && a.program.Instr(l.At).Op != ir.OpPhi && !yield(l.At) {
				return
			}
		}
	}
}

// fromProbes starts a search at the sinks of a rule that are probes.
func (a *Analysis) fromProbes(rule *queries.Rule) (*tracer, []move) {
	t := a.newTracer()
	t.channel = a.channel(rule)
	var starts []move
	alarms := a.Database.Relation("Alarm")
	for i := range alarms.Len() {
		row := alarms.At(i)
		probed := func(p Probe) bool { return p.Value == a.Sinks[row[0]].Operand }
		if s := &a.Sinks[row[0]]; s.Rule == rule && s.Model == nil && slices.ContainsFunc(a.options.Sinks, probed) {
			if end := (state{row[1], row[2]}); !a.Graph.Paths.Starred(s.path) || !t.readFromStar(end) {
				starts = append(starts, t.start(end, row[0]))
			}
		}
	}
	return t, starts
}

// readFromStar reports whether a place has data only because its variable was read out
// of a star. Such data counts as being in the variable. The star below that exists so
// that later statements can read on, and is no evidence of a field.
func (t *tracer) readFromStar(s state) bool {
	backward := t.Database.Relation("StarBackward")
	only, some := backward != nil, false
	for next, last := t.before(t.vertex(s)); next < last; next++ {
		if a := &t.arcs[next]; t.open(a, t.channel) != keepsNothing {
			some, only = true, only && a.kind == Moved && backward.Contains(t.vertices[a.from].node, s.node, a.via)
		}
	}
	return only && some
}

// Shortest returns the shortest flow to the probes among a rule's sinks, or nil.
func (a *Analysis) Shortest(rule *queries.Rule) *Flow {
	t, starts := a.fromProbes(rule)
	moves, sources := t.nearest(starts, 1, false, anySource)
	if len(sources) == 0 {
		return nil
	}
	return new(t.flow(sources[0], moves))
}

// Backward returns the moves by which data gets to the probes among a rule's sinks,
// nearest first, and the places at which it arrives.
func (a *Analysis) Backward(rule *queries.Rule) (links []Link, ends []fieldprop.Node) {
	t, starts := a.fromProbes(rule)
	for _, m := range starts {
		ends = append(ends, t.node(m))
	}
	t.search(starts, false, func(m move, _ int) bool {
		for next, last := t.before(m.vertex); next < last; next++ {
			if arc := &t.arcs[next]; t.open(arc, m.wanted) != keepsNothing {
				links = append(links, a.link(t.vertices[arc.from].state, t.vertices[m.vertex].state, arc.kind, arc.via))
			}
		}
		return true
	})
	return links, ends
}

// Sanitizers yields each variable that a sanitizer defines, with its model.
func (a *Analysis) Sanitizers() iter.Seq2[fieldprop.Var, *queries.Model] {
	return func(yield func(fieldprop.Var, *queries.Model) bool) {
		for v, s := range a.sanitized {
			for ; s != nil; s = s.next {
				if !yield(v, s.model) {
					return
				}
			}
		}
	}
}

// Path returns the fields below its variable at which a sink looks.
func (s *Sink) Path() fieldprop.Path { return s.path }
