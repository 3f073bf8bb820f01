package report

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"
)

// An identity is what a baseline remembers of a finding. It holds no position.
type identity struct {
	Rule    string `json:"rule"`
	Sink    mark   `json:"sink"`
	Sources []mark `json:"sources"`
	// Lowered is the kind of the finding's Lowering.
	Lowered string `json:"lowered,omitempty"`
}

// A mark is what a baseline remembers of a sink or source. The fields are those of Endpoint.
// Baselines that have only the first three are still read.
type mark struct {
	File     string `json:"file"`
	Function string `json:"function,omitempty"`
	Digest   string `json:"digest"`
	Scope    string `json:"scope,omitempty"`
	Route    string `json:"route,omitempty"`
	Shape    string `json:"shape,omitempty"`
	Context  string `json:"context,omitempty"`

	// lineHash is that of a sink, and line is where the code is in the later version, or 0 if that is not known.
	lineHash string
	line     int
	// stays says that the other version has this scope too, so that it was neither renamed nor moved.
	stays bool
}

// storable mends a name that is not UTF-8, which JSON, and so a baseline, cannot hold.
func storable(name string) string { return strings.ToValidUTF8(name, "\ufffd") }

func (e Endpoint) mark() mark {
	return mark{
		File: storable(e.File), Function: e.Function, Digest: e.Digest,
		Scope: e.Scope, Route: e.Route, Shape: e.Shape, Context: e.Context, line: e.Line,
	}
}

func (f *Finding) identity() identity {
	id := identity{Rule: f.Rule, Sink: f.Sink.mark(), Sources: make([]mark, len(f.Sources))}
	id.Sink.lineHash = f.LineHash
	for i, source := range f.Sources {
		id.Sources[i] = source.mark()
	}
	if f.Lowered != nil && !f.Lowered.NewSources {
		id.Lowered = f.Lowered.Kind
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

// edited returns copies of identities, with a change made to every mark.
func edited(ids []identity, edit func(*mark)) []identity {
	ids = slices.Clone(ids)
	for i := range ids {
		id := &ids[i]
		edit(&id.Sink)
		id.Sources = slices.Clone(id.Sources)
		for s := range id.Sources {
			edit(&id.Sources[s])
		}
	}
	return ids
}

// A trait is something that two items may have in common. An item without it gives "".
type trait[T any] func(T) string

func join(parts ...string) string { return "\x00" + strings.Join(parts, "\x00") }

func when(condition bool, parts ...string) string {
	if !condition {
		return ""
	}
	return join(parts...)
}

// The traits of marks, each list with the most telling first.
var (
	// places: the code is where it was, its function has moved, it was renamed, or both under one route.
	places = []trait[*mark]{
		func(m *mark) string { return join(m.File, m.Scope) },
		func(m *mark) string { return when(!m.stays, m.Function, m.Route) },
		func(m *mark) string { return when(!m.stays, m.File, m.Route) },
		func(m *mark) string { return when(!m.stays && m.Route != "", m.Route) },
	}
	// codes: it reads the same, or computes the same under other names.
	codes = []trait[*mark]{
		func(m *mark) string { return join(m.Digest, m.Shape) },
		func(m *mark) string { return join(m.Digest) },
		func(m *mark) string { return when(m.Shape != "", m.Shape) },
	}
	// surroundings only choose among marks that are otherwise alike.
	surroundings = []trait[*mark]{
		func(m *mark) string { return when(m.line > 0, m.File, strconv.Itoa(m.line)) },
		func(m *mark) string { return when(m.Context != "", m.Context) },
		func(m *mark) string { hash, _, _ := strings.Cut(m.lineHash, ":"); return when(hash != "", hash) },
		func(*mark) string { return join() },
	}
)

// pairSources returns, for each current source, the index of the known one that it is, or -1.
func pairSources(current, known []mark) []int {
	p := newPairing(current, known)
	p.pairBy(places, codes, surroundings)
	return p.partners
}

// pairFindings does the same for findings.
func pairFindings(current, known []identity) []int {
	ofSink := func(traits []trait[*mark]) (lifted []trait[*identity]) {
		for _, t := range traits {
			lifted = append(lifted, func(id *identity) string { return t(&id.Sink) })
		}
		return lifted
	}
	keys := map[*identity]string{}
	sameSources := func(id *identity) string {
		if keys[id] == "" {
			keys[id] = id.sourcesKey()
		}
		return keys[id]
	}
	rule := []trait[*identity]{func(id *identity) string { return join(id.Rule) }}
	sources := []trait[*identity]{sameSources, func(*identity) string { return join() }}
	// A sink may leave its handler for a new helper, or come back from one that is gone.
	extracted := []trait[*identity]{func(id *identity) string {
		inHandler := slices.ContainsFunc(id.Sources, func(s mark) bool { return s.File == id.Sink.File && s.Scope == id.Sink.Scope })
		return when(id.Sink.Shape != "" && (inHandler || !id.Sink.stays), sameSources(id))
	}}

	p := newPairing(current, known)
	p.pairBy(rule, ofSink(places), ofSink(codes), sources, ofSink(surroundings))
	p.pairBy(rule, extracted, ofSink(codes))
	return p.partners
}

func (id *identity) sourcesKey() string {
	keys := make([]string, len(id.Sources))
	for i, source := range id.Sources {
		keys[i] = join(source.File, source.Scope, source.Digest)
	}
	slices.Sort(keys)
	sum := sha256.Sum256([]byte(join(keys...)))
	return string(sum[:])
}

// A pairing gives current items their partners among known ones.
type pairing[T any] struct {
	current, known []T
	partners       []int // by current item; -1 for none
	taken          []bool
	left           int // the most pairs that can still be made
}

func newPairing[T any](current, known []T) *pairing[T] {
	return &pairing[T]{current, known, slices.Repeat([]int{-1}, len(current)), make([]bool, len(known)), min(len(current), len(known))}
}

// pairBy tries every choice of one trait from each list, the earlier lists weighing more.
func (p *pairing[T]) pairBy(lists ...[]trait[*T]) {
	var choose func(chosen []trait[*T])
	choose = func(chosen []trait[*T]) {
		if len(chosen) == len(lists) {
			p.pairOff(chosen)
			return
		}
		for _, t := range lists[len(chosen)] {
			if p.left > 0 {
				choose(append(chosen, t))
			}
		}
	}
	choose(nil)
}

// pairOff pairs, in order, the single items that share all the traits.
func (p *pairing[T]) pairOff(traits []trait[*T]) {
	key := func(item *T) (key string) {
		for _, t := range traits {
			part := t(item)
			if part == "" {
				return ""
			}
			key += part
		}
		return key
	}
	single := map[string][]int{}
	for j := range p.known {
		if p.taken[j] {
			continue
		}
		if k := key(&p.known[j]); k != "" {
			single[k] = append(single[k], j)
		}
	}
	for i := range p.current {
		if p.partners[i] >= 0 || len(single) == 0 {
			continue
		}
		if k := key(&p.current[i]); len(single[k]) > 0 {
			p.partners[i], single[k] = single[k][0], single[k][1:]
			p.taken[p.partners[i]] = true
			p.left--
		}
	}
}
