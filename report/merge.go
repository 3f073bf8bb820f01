package report

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Shard places a report within a divided scan.
type Shard struct {
	// Index is from 1 to Count.
	Index int `json:"index"`
	Count int `json:"count"`
	// Plan is a hash of all that the shards of one scan must agree on.
	Plan string `json:"plan"`
	// Own is this shard's share of the summary. Shards overlap where they
	// depend on the same module, and their shares do not.
	Own Summary `json:"own"`
	// Calls and Overrides have, for each method of a class that other shards hold too, where this
	// one calls it and which of its classes give it a body.
	Calls     map[string][]Location `json:"calls,omitempty"`
	Overrides map[string][]string   `json:"overrides,omitempty"`
}

// Merge joins the reports of every shard of a scan into that of the whole.
// It refuses a set with a shard missing, repeated, or from another scan.
func Merge(shards []*Report) (*Report, error) {
	if err := checkShards(shards); err != nil {
		return nil, err
	}
	shards = slices.Clone(shards)
	slices.SortFunc(shards, func(a, b *Report) int { return a.Shard.Index - b.Shard.Index })

	first := shards[0]
	whole := &Report{Version: first.Version, Project: first.Project, FailOn: first.FailOn, Code: map[string]map[int]string{}}
	var findings []Finding
	for _, r := range shards {
		findings = append(findings, r.all()...)
		whole.Notices = append(whole.Notices, r.Notices...)
		whole.Summary.add(r.Shard.Own)
		if whole.Scopes == nil {
			whole.Scopes = maps.Clone(r.Scopes)
		}
		maps.Copy(whole.Scopes, r.Scopes)
		whole.Coverage = whole.Coverage.add(r.Coverage)
		for _, rule := range r.Rules {
			if !slices.Contains(whole.Rules, rule) {
				whole.Rules = append(whole.Rules, rule)
			}
		}
		for file, lines := range r.Code {
			if whole.Code[file] == nil {
				whole.Code[file] = map[int]string{}
			}
			maps.Copy(whole.Code[file], lines)
		}
	}
	whole.Findings = joinFindings(findings)
	whole.Notices = append(whole.Notices, crossings(shards)...)

	// A suppression that one shard had no use for may have served another.
	used := map[Location]bool{}
	for _, f := range whole.Findings {
		if f.Suppression != nil {
			used[f.Suppression.Location] = true
		}
	}
	whole.Notices = slices.DeleteFunc(whole.Notices, func(n Notice) bool { return n.Kind == UnusedSuppression && used[n.Location] })
	if whole.Coverage != nil && len(whole.Coverage.EntryPoints) > 0 {
		whole.Notices = slices.DeleteFunc(whole.Notices, func(n Notice) bool { return n.Kind == NoEntryPoint })
	}
	whole.Normalize()
	return whole, nil
}

func checkShards(shards []*Report) error {
	if len(shards) == 0 || slices.ContainsFunc(shards, func(r *Report) bool { return r.Shard == nil }) {
		return errors.New("only the reports of shards can be merged")
	}
	first := shards[0].Shard
	have := map[int]bool{}
	for _, r := range shards {
		s := r.Shard
		switch {
		case s.Index < 1 || s.Index > s.Count:
			return fmt.Errorf("there is no shard %d/%d", s.Index, s.Count)
		case s.Count != first.Count || s.Plan != first.Plan || r.Version != shards[0].Version:
			return fmt.Errorf("shards %d/%d and %d/%d are not from the same scan: their count, files, configuration or version of Spoor differ",
				first.Index, first.Count, s.Index, s.Count)
		case have[s.Index]:
			return fmt.Errorf("shard %d/%d is given twice", s.Index, s.Count)
		}
		have[s.Index] = true
	}
	const named = 20
	var missing []string
	for i := 1; i <= first.Count && len(missing) < named; i++ {
		if !have[i] {
			missing = append(missing, strconv.Itoa(i))
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the set is incomplete: it has %d of %d shards, and lacks %s", len(have), first.Count, strings.Join(missing, ", "))
	}
	return nil
}

// joinFindings makes one finding of those that shards report for the same sink.
func joinFindings(findings []Finding) []Finding {
	slices.SortStableFunc(findings, compareFindings)
	var joined []Finding
	for _, f := range findings {
		if last := len(joined) - 1; last >= 0 && compareFindings(joined[last], f) == 0 {
			joined[last].absorb(&f)
		} else {
			joined = append(joined, f)
		}
	}
	return joined
}

func (f *Finding) absorb(g *Finding) {
	f.Sources, f.Traces = slices.Clone(f.Sources), slices.Clone(f.Traces)
	have := map[Location]bool{}
	for _, source := range f.Sources {
		have[source.Location] = true
	}
	for _, source := range g.Sources {
		if !have[source.Location] {
			f.Sources = append(f.Sources, source)
		}
	}
	for _, t := range g.Traces {
		switch i := f.traceFrom(Endpoint{Location: t.start()}); {
		case i < 0 && !have[t.start()]:
			f.Traces = append(f.Traces, t)
		case i < 0 && !slices.ContainsFunc(f.Traces, func(u Trace) bool { return compareTraces(u, t) <= 0 }):
			f.Traces = append(f.Traces, t)
		case i >= 0 && compareTraces(t, f.Traces[i]) < 0:
			f.Traces[i] = t
		}
	}
	for _, at := range g.Placeholders {
		if !slices.Contains(f.Placeholders, at) {
			f.Placeholders = append(slices.Clip(f.Placeholders), at)
		}
	}
	if g.Sink.compare(f.Sink.Location) > 0 {
		f.Sink = g.Sink
	}
	f.MoreSources = f.MoreSources || g.MoreSources
	if compareGrades(g, f) < 0 {
		f.Severity, f.Lowered, f.Guesses = g.Severity, g.Lowered, g.Guesses
	}
	if f.Baseline != g.Baseline {
		f.Baseline = Updated
	}
}

func (s *Summary) add(t Summary) {
	sum := func(into *map[string]int, counts map[string]int) {
		for cause, n := range counts {
			if *into == nil {
				*into = map[string]int{}
			}
			(*into)[cause] += n
		}
	}
	s.Scanned += t.Scanned
	s.Lines += t.Lines
	s.SkippedPaths = append(s.SkippedPaths, t.SkippedPaths...)
	sum(&s.Partial, t.Partial)
	sum(&s.Skipped, t.Skipped)
	sum(&s.SkippedFolders, t.SkippedFolders)
}
