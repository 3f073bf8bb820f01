package taint

import (
	_ "embed"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

//go:embed lenient.dl
var lenientRules string

// Lenient returns the rules that Approaches needs among Options.Extra. The alarms of such
// an analysis mean nothing.
func Lenient() engine.Source { return engine.Source{Name: "taint/lenient.dl", Text: lenientRules} }

// An Approach is a flow that would reach a sink if nothing ever cleaned data.
type Approach struct {
	Flow
	// Foreign says that the source's label is not one that the sink's rule reports.
	Foreign  bool
	Obstacle Obstacle
}

// An Obstacle is the first thing on a flow that makes its data harmless.
type Obstacle struct {
	Kind     ObstacleKind
	At       ir.ID
	Cleaners []Cleaner // of Cleaned
}

// ObstacleKind says why data is harmless.
type ObstacleKind uint8

// The kinds of obstacle.
const (
	NoObstacle ObstacleKind = iota
	// Cleaned is a sanitizer or a guard.
	Cleaned
	// Scalar is a number, a boolean or the like, where the rule needs text.
	Scalar
	// FixedHost is a URL whose constant start settles the host.
	FixedHost
	// Altered is a computation, where the sink needs the very value of the source.
	Altered
	// Changed is a replacement, an encoding or a join, after which the text cannot meet the sink's need.
	Changed
	// Together is the last of several checks and changes, none of which is enough alone.
	Together
	// Apart is a source in another program than the sink.
	Apart
)

// Approaches returns the shortest flow from each of the nearest sources of a sink.
func (a *Analysis) Approaches(s *Sink) []Approach {
	if found := a.approaches(s, s.channel); len(found) > 0 {
		return found
	}
	return a.approaches(s, keepsAll)
}

func (a *Analysis) approaches(s *Sink, channel kept) []Approach {
	t := a.newTracer()
	t.channel = channel
	var starts []move
	for _, h := range a.Holdings(s.v) {
		if _, holds := a.Looks(s, h.Node); !holds {
			continue
		}
		for row := range t.pathsOf.Lookup(engine.Value(h.Node)) {
			if t.has(kept(row[2])) {
				starts = append(starts, t.start(state{row[0], row[1]}, 0))
			}
		}
	}
	var found []Approach
	moves, sources := t.nearest(starts, limits.Approaches, false, anySource)
	for _, source := range sources {
		flow := t.flow(source, moves)
		flow.Sink = s
		obstacle := Obstacle{Kind: Apart, At: s.At}
		if t.together(flow.Source.At, s.At) {
			obstacle = a.obstacle(flow)
		}
		found = append(found, Approach{flow, channel != s.channel, obstacle})
	}
	return found
}

// A use is what a flow's data keeps when an instruction uses its place, in a step if that is not nil.
type use struct {
	place fieldprop.Place
	at    ir.ID
	step  *fieldprop.Step
	keeps kept
}

// uses lists those of a flow, with the sink last.
func (a *Analysis) uses(flow Flow) (uses []use) {
	g, derived := a.Graph, a.Database.Relation("Derived").Index(0, 1)
	from := g.Place(flow.Source.node)
	for _, hop := range flow.Hops {
		if hop.Kind == Called {
			uses = append(uses, use{from, hop.At, nil, a.keepsAt(from, hop.At, noOperand)})
		}
		for row := range derived.Lookup(engine.Value(g.Node(from)), engine.Value(g.Node(hop.To))) {
			if step := &g.Steps[row[2]]; hop.Kind == Moved && step.At == hop.At {
				uses = append(uses, use{from, hop.At, step, a.keeps(fieldprop.Node(row[0]), step).unmarked()})
			}
		}
		from = hop.To
	}
	return append(uses, use{from, flow.Sink.At, nil, a.hits(flow.Sink, g.Node(from)).unmarked()})
}

// obstacle returns the first use on a flow that is enough to stop it or, failing that, the one
// after which several together have.
func (a *Analysis) obstacle(flow Flow) Obstacle {
	uses := a.uses(flow)
	// Later joins count, since the text around the data decides what it needs.
	stops := func(has kept, later []use) bool {
		for _, u := range later {
			if op := a.program.Instr(u.at).Op; u.step != nil && (op == ir.OpConcat || op == ir.OpBinary) {
				has = a.masks.carry(has, a.changed(u.step, u.place.Path))
			}
		}
		return a.masks.meet(has, flow.Sink.channel) == keepsNothing
	}
	for i, u := range uses {
		if stops(a.masks.carry(keepsAll, u.keeps), uses[i+1:]) && !stops(keepsAll, uses[i+1:]) {
			return a.classify(flow.Sink, u.place, u.at, u.step)
		}
	}
	has, last := keepsAll, ir.ID(0)
	for i, u := range uses {
		if !stops(has, uses[i:]) {
			last = u.at
		}
		has = a.masks.carry(has, u.keeps)
	}
	if stops(has, nil) {
		return Obstacle{Kind: Together, At: last}
	}
	return Obstacle{}
}

// classify says why the data of a place is harmless to a sink once an instruction has
// used it, in the given step if it is not nil.
func (a *Analysis) classify(s *Sink, p fieldprop.Place, at ir.ID, step *fieldprop.Step) Obstacle {
	stops := func(k kept) bool { return a.masks.meet(k, s.channel) == keepsNothing }
	cleaners := a.cleaners(p, at, s.channel)
	if step != nil && p.Path == fieldprop.Empty && stops(a.keepsDeclared(fieldprop.Place{Var: p.Var, Path: step.FromPath}, at, noOperand)) && len(cleaners) == 0 {
		cleaners = []Cleaner{{At: at, Declared: true}}
	}
	switch {
	case len(cleaners) > 0:
		return Obstacle{Cleaned, at, cleaners}
	case stops(a.masks.scalar) && a.scalar(p.Var):
		return Obstacle{Kind: Scalar, At: ir.ID(p.Var)}
	case step == nil:
	case stops(a.masks.scalar) && a.scalar(step.To):
		return Obstacle{Kind: Scalar, At: at}
	case stops(a.masks.derived) && step.Transfer >= fieldprop.Computed:
		return Obstacle{Kind: Altered, At: at}
	case s.Rule.URL && stops(a.changed(step, p.Path)):
		return Obstacle{Kind: FixedHost, At: at}
	}
	// A check may be of the field that the step reads, and may take away what only a later join needs.
	read := p
	if ps := a.Graph.Paths; step != nil && len(ps.Fields(step.FromPath)) > len(ps.Fields(p.Path)) {
		read.Path = step.FromPath
	}
	guards := a.guardsOf(read, at, s.channel)
	if len(guards) == 0 {
		guards = a.guardsOf(read, at, keepsAll)
	}
	if len(guards) == 0 && step != nil && a.changed(step, p.Path) != keepsAll {
		return Obstacle{Kind: Changed, At: at}
	}
	return Obstacle{Cleaned, at, guards}
}
