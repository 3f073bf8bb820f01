package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/queries"
)

// masks are the sets that the analysis itself applies.
type masks struct {
	*keptSets
	derived    kept // what a computed value keeps
	scalar     kept // what a number keeps
	text       kept // what a value that is known to be a string keeps
	safeKey    kept // what a key that is not __proto__ keeps
	chosenFile kept // what a file that a library's caller hands it keeps
	pollution  kept // the channel of prototype pollution

	byLabel  map[string]kept
	byEntry  map[*queries.Entry]kept
	byEffect map[string]kept
}

// The weaknesses about which the analysis itself knows something.
const (
	cwePath       = 22
	cweScripting  = 79
	cweCode       = 94
	cweReflection = 470
	cweRedirect   = 601
	cweForgery    = 918
	cwePollution  = 1321
	cwePattern    = 1333
)

func newMasks(rules []*queries.Rule) *masks {
	k := newKeptSets(rules)
	m := &masks{
		keptSets:   k,
		derived:    k.channels(func(r *ruleChannels) shape.Set { return r.table.All() }),
		safeKey:    k.where(func(r *queries.Rule) bool { return r.CWE != cwePollution }),
		chosenFile: k.where(func(r *queries.Rule) bool { return r.CWE != cwePath }),
		pollution:  k.sinks(func(r *queries.Rule) bool { return r.CWE == cwePollution && r.Origin.Builtin }, false),
		byLabel:    map[string]kept{}, byEntry: map[*queries.Entry]kept{}, byEffect: map[string]kept{},
	}
	m.scalar, m.text = m.of(shape.Number), m.of(shape.Text)
	return m
}

// sinks returns the channels that the sinks of some rules look at.
func (k *keptSets) sinks(of func(*queries.Rule) bool, intact bool) kept {
	return k.meet(k.where(of), k.channels(func(r *ruleChannels) shape.Set { return r.sink(intact) }))
}

// feeding returns the channels that some step may lead into a set.
func (k *keptSets) feeding(set kept) kept {
	return k.channels(func(r *ruleChannels) shape.Set {
		has := r.image(k.relations[set], r.all())
		if has&r.table.All() != 0 {
			has |= r.table.All()
		}
		return has
	})
}

// of returns what a shape, a position or a change keeps. Apply several in their order, with meet.
func (m *masks) of(e shape.Effect) kept {
	key := e.String()
	id, ok := m.byEffect[key]
	if ok {
		return id
	}
	var intact shape.Set
	id = m.relation(func(r *ruleChannels, c int) shape.Set {
		if c == len(r.table.Needs) {
			// The very value is harmless once it can meet none of the needs that it would.
			return intact
		}
		if c == 0 {
			intact = 0
		}
		to := e.Leads(r.table, c)
		if to != 0 && r.table.Intact().Has(c) {
			intact = r.intact()
		}
		return to
	})
	m.byEffect[key] = id
	return id
}

// builtinLabels are on only if the threat model names them.
var builtinLabels = []string{"remote", "local", "library"}

// label returns what data with a label starts with.
func (m *masks) label(label string, threats []string) kept {
	set, ok := m.byLabel[label]
	if !ok {
		on := slices.Contains(threats, label) || !slices.Contains(builtinLabels, label)
		set = m.where(func(r *queries.Rule) bool {
			if len(r.Labels) > 0 {
				return slices.Contains(r.Labels, label) && (on || label != "library")
			}
			return on
		})
		m.byLabel[label] = set
	}
	return set
}

// entry returns what survives a sanitizer or guard, or the channels that a sink looks at.
func (m *masks) entry(e *queries.Entry) kept {
	set, ok := m.byEntry[e]
	switch {
	case ok:
		return set
	case e.Kind == queries.Sink:
		set = m.sinks(func(r *queries.Rule) bool { return r.ID == e.Rule }, e.Intact)
	default:
		set = m.meet(m.where(func(r *queries.Rule) bool { return !e.Cleans(r.ID) }), m.of(e.Shape))
	}
	m.byEntry[e] = set
	return set
}
