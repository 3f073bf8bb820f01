package report

import (
	"slices"
	"strings"
)

// State says how a finding compares with a baseline. It is empty without one.
type State string

// The states have SARIF's names.
const (
	New       State = "new"       // the sink is new
	Updated   State = "updated"   // a new source reaches a known sink
	Unchanged State = "unchanged" // the baseline has the sink and all its sources
)

// An identity is what a baseline remembers of a finding. It holds no position.
type identity struct {
	Rule    string `json:"rule"`
	Sink    mark   `json:"sink"`
	Sources []mark `json:"sources"`
}

type mark struct {
	File     string `json:"file"`
	Function string `json:"function,omitempty"`
	Digest   string `json:"digest"`
}

func (e Endpoint) mark() mark {
	// JSON cannot hold a name that is not UTF-8, so a baseline never does.
	return mark{strings.ToValidUTF8(e.File, "\ufffd"), e.Function, e.Digest}
}

func (f *Finding) identity() identity {
	id := identity{Rule: f.Rule, Sink: f.Sink.mark(), Sources: []mark{}}
	for _, source := range f.Sources {
		id.Sources = append(id.Sources, source.mark())
	}
	return id
}

func identities(findings []Finding) []identity {
	ids := make([]identity, len(findings))
	for i := range findings {
		ids[i] = findings[i].identity()
	}
	return ids
}

// likenesses say when two marks are the same code, strictest first: it is where
// it was, its function has moved to another file, or its function was renamed.
var likenesses = []func(mark) string{
	func(m mark) string { return m.Digest + "\x00" + m.Function + "\x00" + m.File },
	func(m mark) string { return m.Digest + "\x00" + m.Function },
	func(m mark) string { return m.Digest + "\x00" + m.File },
}

// Baseline is the set of findings that a team already knows.
type Baseline struct {
	known []identity
}

// Baseline returns the findings of the report that are not suppressed.
func (r *Report) Baseline() *Baseline {
	return &Baseline{identities(unsuppressed(r.all()))}
}

func unsuppressed(findings []Finding) []Finding {
	return slices.DeleteFunc(findings, func(f Finding) bool { return f.Suppression != nil })
}

// Apply sets the state of each finding in r, and hides those that are unchanged.
// A known finding excuses only one of r's, so a copy of a known flaw is new.
func (b *Baseline) Apply(r *Report) {
	r.Findings, r.Hidden = r.all(), nil
	current := identities(r.Findings)

	// Among sinks that look alike, those that also have the same sources pair up first.
	var keys []func(identity) string
	for _, likeness := range likenesses {
		sink := func(id identity) string { return id.Rule + "\x00" + likeness(id.Sink) }
		keys = append(keys, func(id identity) string { return sink(id) + "\x00" + sourcesKey(id, likeness) }, sink)
	}
	partners := pair(current, b.known, keys)
	r.Summary.Fixed = b.fixed(r, partners)
	for i, j := range partners {
		f := &r.Findings[i]
		if j < 0 {
			f.Baseline = New
			continue
		}
		f.Baseline = Unchanged
		for s, k := range pair(current[i].Sources, b.known[j].Sources, likenesses) {
			if f.Sources[s].New = k < 0; k < 0 {
				f.Baseline = Updated
			}
		}
	}
	r.Normalize()
}

// fixed counts the known findings without a partner, among those of the rules that ran.
// A shard cannot tell.
func (b *Baseline) fixed(r *Report, partners []int) (n int) {
	found := map[int]bool{}
	for _, j := range partners {
		found[j] = true
	}
	for j, id := range b.known {
		if !found[j] && r.Shard == nil && slices.ContainsFunc(r.Rules, func(rule Rule) bool { return rule.ID == id.Rule }) {
			n++
		}
	}
	return n
}

func sourcesKey(id identity, likeness func(mark) string) string {
	keys := make([]string, len(id.Sources))
	for i, source := range id.Sources {
		keys[i] = likeness(source)
	}
	slices.Sort(keys)
	return strings.Join(keys, "\x00")
}

// pair returns, for each current item, the index of the known item that it is,
// or -1. Each key in turn pairs off, in order, the items that are still single.
func pair[T any](current, known []T, keys []func(T) string) []int {
	partner := slices.Repeat([]int{-1}, len(current))
	taken := make([]bool, len(known))
	for _, key := range keys {
		single := map[string][]int{}
		for j, item := range known {
			if !taken[j] {
				k := key(item)
				single[k] = append(single[k], j)
			}
		}
		for i, item := range current {
			if partner[i] >= 0 {
				continue
			}
			if k := key(item); len(single[k]) > 0 {
				partner[i], single[k] = single[k][0], single[k][1:]
				taken[partner[i]] = true
			}
		}
	}
	return partner
}
