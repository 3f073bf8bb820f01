package report

import "slices"

// State says how a finding compares with a baseline. It is empty without one.
type State string

// The states have SARIF's names.
const (
	New       State = "new"       // the sink is new
	Updated   State = "updated"   // a new source reaches a known sink
	Unchanged State = "unchanged" // the baseline has the sink and all its sources
)

// Baseline is the set of findings that a team already knows.
type Baseline struct {
	known  []identity
	scopes Scopes
	follow func(Location) Location
}

// Scopes gives, by file and then by Endpoint.Scope, the Endpoint.Function of all scanned code.
// It tells a function that was renamed or moved from one that was mended while another broke.
type Scopes map[string]map[string]string

// Baseline returns the findings of the report that are not suppressed.
func (r *Report) Baseline() *Baseline {
	return &Baseline{known: identities(unsuppressed(r.all())), scopes: r.Scopes}
}

// Follow gives a baseline the difference between its code and the code that it is applied to.
// later returns the file and line that a line has become, with line 0 if it was changed.
func (b *Baseline) Follow(later func(Location) Location) { b.follow = later }

func unsuppressed(findings []Finding) []Finding {
	return slices.DeleteFunc(findings, func(f Finding) bool { return f.Suppression != nil })
}

// Apply sets the state of each finding in r, and hides those that are unchanged.
// A known finding excuses only one of r's, so a copy of a known flaw is new.
func (b *Baseline) Apply(r *Report) {
	r.Findings, r.Hidden = r.all(), nil
	current, known := b.comparable(r)
	partners := pairFindings(current, known)
	r.Summary.Fixed = b.fixed(r, partners)
	for i, j := range partners {
		f := &r.Findings[i]
		if j < 0 {
			f.Baseline = New
			continue
		}
		f.Baseline = Unchanged
		for s, k := range pairSources(current[i].Sources, known[j].Sources) {
			if f.Sources[s].New = k < 0; k < 0 {
				f.Baseline = Updated
			}
		}
		if f.outgrew(known[j]) {
			f.Baseline = New
		}
	}
	r.Normalize()
}

// outgrew reports whether what made a known finding low is gone. Whether data is merged can
// depend on code far from the flow, so that does not count.
func (f *Finding) outgrew(known identity) bool {
	return known.Lowered != "" && known.Lowered != "merged" && f.Severity > Low
}

// comparable returns the identities of a report's findings and the known ones, in the same terms.
func (b *Baseline) comparable(r *Report) (current, known []identity) {
	if !slices.ContainsFunc(b.known, func(id identity) bool { return id.Sink.Shape != "" }) {
		return b.byFunction(r)
	}
	later := b.follow
	if later == nil {
		later = func(l Location) Location { return Location{File: l.File} }
	}
	before := Scopes{}
	for file, scopes := range b.scopes {
		before[later(Location{File: file}).File] = scopes
	}
	current = edited(identities(r.Findings), func(m *mark) { _, m.stays = before[m.File][m.Scope] })
	known = edited(b.known, func(m *mark) {
		now := later(Location{File: m.File, Line: m.line})
		m.File, m.line = now.File, now.Line
		_, m.stays = r.Scopes[m.File][m.Scope]
	})
	return current, known
}

// byFunction is comparable for a baseline that knows code only by its text, function and file.
func (b *Baseline) byFunction(r *Report) (current, known []identity) {
	reduce := func(m *mark) {
		*m = mark{File: m.File, Function: m.Function, Digest: m.Digest, Scope: m.Function, lineHash: m.lineHash}
	}
	named := map[[2]string]bool{}
	for file, scopes := range r.Scopes {
		for _, function := range scopes {
			named[[2]string{file, function}] = function != ""
		}
	}
	return edited(identities(r.Findings), reduce), edited(b.known, func(m *mark) {
		reduce(m)
		m.stays = named[[2]string{m.File, m.Function}]
	})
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
