package taint

import (
	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/taint/internal/checks"
)

// state is a node in a frame in a given context.
type state struct {
	entry, node engine.Value
}

// summary is a way through a callee.
type summary struct {
	exit   state
	formal engine.Value
}

// vertex is a state that a search has come to. Its arcs are read from the relations when a search
// first leaves it, and kept for the others.
type vertex struct {
	state
	kept        kept  // what any data there keeps
	first, last int32 // its arcs; first is negative until they are read
	sources     []int32
	search      uint32 // the last that came here
	searched    kept   // the channels for which that one did
}

// arc is one way in which the rules derived a state from the one before.
type arc struct {
	from int32 // a vertex
	kept kept
	via  engine.Value // a step or a site
	kind HopKind
	// local says that it stays in a frame and its context.
	local bool
	// inside is the row of Return, for Through.
	inside []engine.Value
}

// move is how a search got to a vertex from the one after it.
type move struct {
	vertex int32
	arc    int32
	next   int32 // the index of the later move; negative at the sink, whose index is its complement
	marks  Marks // of the way from here to the sink
	wanted kept  // the channels that get from here to the sink that way
}

// tracer searches the solved relations backwards.
type tracer struct {
	*Analysis
	paths, pathsOf, edges, publishes, returns, ascents, descents, sources, needs, reached *engine.Index

	ids      map[state]int32
	vertices []vertex
	arcs     []arc
	searches uint32
	// opened has the latest answers of open. Most arcs keep one of a few sets.
	opened [1024]struct {
		question [3]kept
		answer   kept
	}

	// A search follows the data that ends in some channels, by ways that have no other marks than these.
	channel kept
	allowed Marks

	trails      *checks.Trails
	trailReader *checks.Reader

	insides    map[way][]move
	expansions int // of the current trace
	expanding  []summary
}

func (a *Analysis) newTracer() *tracer {
	index := func(name string, columns ...int) *engine.Index { return a.Database.Relation(name).Index(columns...) }
	return &tracer{
		Analysis: a, paths: index("Path", 0, 1), pathsOf: index("Path", 1),
		edges: index("Edge", 1), publishes: index("Publish", 1), returns: index("Return", 0, 1), ascents: index("Ascend", 1),
		descents: index("Descend", 4), sources: index("Source", 2), needs: index("Needs", 0), reached: index("Reached", 0),
		ids: map[state]int32{}, allowed: allMarks, insides: map[way][]move{},
	}
}

func (t *tracer) has(k kept) bool {
	return k.marks()&^t.allowed == 0 && t.masks.meet(k, t.channel) != keepsNothing
}

// vertex returns the index of a state, or -1 if no data gets there.
func (t *tracer) vertex(s state) int32 {
	if id, ok := t.ids[s]; ok {
		return id
	}
	v := vertex{state: s, first: -1}
	for row := range t.paths.Lookup(s.entry, s.node) {
		v.kept = t.masks.join(v.kept, kept(row[2]))
	}
	if v.kept == keepsNothing {
		return -1
	}
	for row := range t.sources.Lookup(s.node) {
		if row[1] == s.entry {
			v.sources = append(v.sources, int32(row[0]))
		}
	}
	t.ids[s], t.vertices = int32(len(t.vertices)), grow.Append(t.vertices, v)
	return int32(len(t.vertices) - 1)
}

// start returns the first move of a search, at a sink or, with no such index, anywhere else.
func (t *tracer) start(s state, sink engine.Value) move {
	return move{vertex: t.vertex(s), next: ^int32(sink), marks: t.marksOf(fieldprop.Node(s.node)), wanted: t.channel}
}

// before returns the range of the arcs into a vertex, the local ones first.
func (t *tracer) before(id int32) (first, last int32) {
	if v := &t.vertices[id]; v.first >= 0 {
		return v.first, v.last
	}
	s := t.vertices[id].state
	first = int32(len(t.arcs))
	add := func(from state, row []engine.Value, a arc) {
		if a.from, a.kept = t.vertex(from), kept(row[len(row)-1]); a.from >= 0 {
			t.arcs = grow.Append(t.arcs, a)
		}
	}
	cross := func(from state, proposed engine.Value, row []engine.Value, kind HopKind) {
		if known := len(t.arcs); t.runs(proposed) == s.entry {
			if add(from, row, arc{kind: kind, via: row[2]}); len(t.arcs) > known && proposed != s.entry {
				t.arcs[known].kept = t.arcs[known].kept.with(Widened)
			}
		}
	}
	for row := range t.edges.Lookup(s.node) {
		add(state{s.entry, row[0]}, row, arc{kind: Moved, via: row[2], local: true})
	}
	for row := range t.returns.Lookup(s.entry, s.node) {
		add(state{s.entry, row[2]}, row, arc{kind: Through, via: row[3], local: true, inside: row})
	}
	for row := range t.ascents.Lookup(s.node) {
		cross(state{row[3], row[4]}, row[0], row, Returned)
	}
	for row := range t.publishes.Lookup(s.node) {
		for path := range t.pathsOf.Lookup(row[0]) {
			add(state{path[0], row[0]}, row, arc{kind: Moved, via: row[2]})
		}
	}
	for row := range t.descents.Lookup(s.node) {
		cross(state{row[0], row[1]}, row[3], row, Called)
	}
	t.vertices[id].first, t.vertices[id].last = first, int32(len(t.arcs))
	return first, int32(len(t.arcs))
}

// runs returns the context that is run for a proposed one.
func (a *Analysis) runs(proposed engine.Value) engine.Value {
	return engine.Value(a.Graph.Runs(fieldprop.Context(proposed)))
}

// open returns the channels in which data takes an arc to end in those wanted.
func (t *tracer) open(a *arc, wanted kept) kept {
	if a.kept.marks()&^t.allowed != 0 {
		return keepsNothing
	}
	question := [3]kept{a.kept, wanted, t.vertices[a.from].kept}
	last := &t.opened[(question[0]*31+question[1]*7+question[2])%kept(len(t.opened))]
	if last.question != question {
		last.question, last.answer = question, t.masks.meet(t.masks.needs(a.kept, wanted), question[2])
	}
	return last.answer
}

func (t *tracer) inside(a *arc) summary {
	return summary{state{t.runs(a.inside[4]), a.inside[6]}, a.inside[5]}
}

// search visits the vertices that lead to the starts, nearest first, until visit returns false,
// and returns its moves. If local, it stays in the frame of the starts. visit must not search.
func (t *tracer) search(moves []move, local bool, visit func(m move, i int) bool) []move {
	t.searches++
	for _, m := range moves {
		t.vertices[m.vertex].search, t.vertices[m.vertex].searched = t.searches, m.wanted
	}
	for i := 0; i < len(moves) && visit(moves[i], i); i++ {
		for next, last := t.before(moves[i].vertex); next < last; next++ {
			a := &t.arcs[next]
			if local && !a.local {
				break
			}
			from := &t.vertices[a.from]
			if from.search != t.searches {
				from.search, from.searched = t.searches, keepsNothing
			}
			if wanted := t.open(a, moves[i].wanted); wanted != from.searched && !t.masks.within(wanted, from.searched) {
				from.searched = t.masks.join(from.searched, wanted)
				moves = append(moves, move{a.from, next, int32(i), moves[i].marks | a.kept.marks(), wanted})
			}
		}
	}
	return moves
}

// found is a source that a search came to, at the move with an index.
type found struct {
	source *Source
	at     int
}

func anySource(*Source) bool { return true }

// nearest searches for so many sources that count. It gives up a little beyond the first, or if the caller is content
// with what it has, a little beyond the starts.
func (t *tracer) nearest(starts []move, most int, content bool, counts func(*Source) bool) (moves []move, sources []found) {
	seen, patience := map[*Source]bool{}, limits.TraceSearch
	moves = t.search(starts, false, func(m move, i int) bool {
		for _, id := range t.vertices[m.vertex].sources {
			if s := &t.Sources[id]; !seen[s] && counts(s) && t.masks.meet(s.kept, m.wanted) != keepsNothing {
				seen[s], sources = true, append(sources, found{s, i})
			}
		}
		if len(sources) > 0 && !content {
			content, patience = true, patience+i
		}
		return len(sources) < most && (!content || i < patience)
	})
	return moves, sources
}
