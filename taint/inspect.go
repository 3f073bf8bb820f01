package taint

import (
	"iter"
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// RulesOf returns the rules in a column of type Kept.
func (a *Analysis) RulesOf(set engine.Value) []*queries.Rule { return a.masks.rulesOf(kept(set)) }

// Holding is a place that has data from a source, and the rules that the data can break.
type Holding struct {
	Node  fieldprop.Node
	Rules []*queries.Rule
}

// Holdings returns the places of a variable that have data from a source. It counts only
// the rules that have a sink somewhere, unless the analysis is exhaustive.
func (a *Analysis) Holdings(v fieldprop.Var) []Holding {
	paths := a.Database.Relation("Path").Index(1)
	var found []Holding
	for demand := range a.Database.Relation("Demand").Index(1).Lookup(engine.Value(v)) {
		set := keepsNothing
		for path := range paths.Lookup(demand[0]) {
			set = a.masks.join(set, kept(path[2]))
		}
		if set != keepsNothing {
			found = append(found, Holding{fieldprop.Node(demand[0]), a.masks.rulesOf(set)})
		}
	}
	return found
}

// Cleaner is a sanitizer or a guard that stands between a place and a use of it.
type Cleaner struct {
	At    ir.ID          // the sanitizer's call, or the guard's check
	Model *queries.Model // nil for a check that the language itself defines, such as ==
	Guard bool
	// Declared says that a schema, an annotation or a route gives the value At a harmless shape.
	Declared bool
}

// Cleaners returns what makes a node harmless for a rule when an instruction uses it.
func (a *Analysis) Cleaners(n fieldprop.Node, use ir.ID, rule *queries.Rule) []Cleaner {
	return a.cleaners(a.Graph.Place(n), use, a.channel(rule))
}

func (a *Analysis) cleaners(p fieldprop.Place, use ir.ID, channel kept) []Cleaner {
	var found []Cleaner
	for s := a.sanitized[p.Var]; s != nil; s = s.next {
		if a.masks.meet(channel, a.masks.entry(s.model.Entry)) == keepsNothing {
			found = append(found, Cleaner{At: a.Graph.Home(p.Var), Model: s.model})
		}
	}
	if a.masks.meet(channel, a.keepsDeclared(p, use, noOperand)) == keepsNothing {
		found = append(found, Cleaner{At: ir.ID(p.Var), Declared: true})
	}
	if a.masks.meet(channel, kept(a.checked(a.checks, p, use, noOperand))) == keepsNothing {
		found = append(found, a.guardsOf(p, use, channel)...)
	}
	return found
}

// Looks reports whether a sink looks at a node's place, and whether the place then still holds its data.
func (a *Analysis) Looks(s *Sink, n fieldprop.Node) (looks, holds bool) {
	p := a.Graph.Place(n)
	looks = p.Var == s.v && a.matches(s, p.Path)
	return looks, looks && a.Graph.Holds(n, s.At, s.path)
}

// Var returns the variable that a sink looks at.
func (s *Sink) Var() fieldprop.Var { return s.v }

// Unmodelled yields, once each, the calls without a body or a model that tainted data went into.
func (a *Analysis) Unmodelled() iter.Seq[ir.ID] {
	calls, edges := map[ir.ID]bool{}, a.Database.Relation("Edge")
	for i := range edges.Len() {
		if step := &a.Graph.Steps[edges.At(i)[2]]; a.tags[step.Tag].assumed() {
			calls[step.At] = true
		}
	}
	return slices.Values(slices.Sorted(maps.Keys(calls)))
}

// Unfinished returns the functions in which flows were being followed when Solve stopped early.
func (a *Analysis) Unfinished() []*ir.Func { return a.unfinished }

// Diffuse returns the functions whose merged data may reach too many sinks to report, and how many
// of those have no alarm.
func (a *Analysis) Diffuse(alarms []Alarm) (funcs []*ir.Func, sinks int) {
	diffuse := a.rounds.Diffuse()
	if len(diffuse.Sinks) == 0 {
		return nil, 0
	}
	reached, counted := map[fieldprop.Var]bool{}, map[sinkKey]bool{}
	for _, v := range diffuse.Sinks {
		reached[v] = !a.scalar(v)
	}
	for _, alarm := range alarms {
		counted[alarm.Sinks[0].key()] = true
	}
	for i := range a.Sinks {
		if s := &a.Sinks[i]; reached[s.v] && !counted[s.key()] {
			counted[s.key()] = true
			sinks++
		}
	}
	return diffuse.Funcs, sinks
}
