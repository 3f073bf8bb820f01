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
		found = append(found, Approach{flow, channel != s.channel, a.obstacle(flow)})
	}
	return found
}

func (a *Analysis) obstacle(flow Flow) Obstacle {
	g, channel := a.Graph, flow.Sink.channel
	stops := func(k kept) bool { return a.masks.meet(k, channel) == keepsNothing }
	derived := a.Database.Relation("Derived").Index(0, 1)
	from := g.Place(flow.Source.node)
	for _, hop := range flow.Hops {
		if hop.Kind == Called && stops(a.keepsAt(from, hop.At, noOperand)) {
			return a.classify(flow.Sink, from, hop.At, nil)
		}
		for row := range derived.Lookup(engine.Value(g.Node(from)), engine.Value(g.Node(hop.To))) {
			if step := &g.Steps[row[2]]; hop.Kind == Moved && step.At == hop.At && stops(a.keeps(fieldprop.Node(row[0]), step)) {
				return a.classify(flow.Sink, from, hop.At, step)
			}
		}
		from = hop.To
	}
	if stops(a.hits(flow.Sink, g.Node(from))) {
		return a.classify(flow.Sink, from, flow.Sink.At, nil)
	}
	return Obstacle{}
}

// classify says why the data of a place is harmless to a sink once an instruction has
// used it, in the given step if it is not nil.
func (a *Analysis) classify(s *Sink, p fieldprop.Place, at ir.ID, step *fieldprop.Step) Obstacle {
	stops := func(k kept) bool { return a.masks.meet(k, s.channel) == keepsNothing }
	cleaners := a.Cleaners(a.Graph.Node(p), at, s.Rule)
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
	return Obstacle{Cleaned, at, a.guardsOf(p, at, s.channel)}
}
