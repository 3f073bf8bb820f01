package report

import (
	"cmp"
	"math"
	"slices"
)

const assumedCall = "assumed-call"

// guesses are the kinds of step that the program does not show, the least doubtful first.
var guesses = []struct{ kind, words string }{
	{assumedCall, "a call without a model"},
	{"guessed-call", "a guess at what a call runs"},
	{"widened", "a widened step"},
	{"merged", "merged data"},
}

// doubt is a set of guesses, with a bit for each. Of two sets, the smaller number is the surer.
type doubt uint

// doubted ranks a trace after those that only guess.
const doubted doubt = 1 << 16

// doubtOf takes a kind that it does not know for the most doubtful.
func doubtOf(kinds ...string) (d doubt) {
	for _, kind := range kinds {
		i := 0
		for i < len(guesses) && guesses[i].kind != kind {
			i++
		}
		if kind != "" {
			d |= 1 << i
		}
	}
	return d
}

func (s Step) doubt() doubt {
	if s.Assumed {
		return doubtOf(assumedCall, s.Guess)
	}
	return doubtOf(s.Guess)
}

func (t Trace) doubt() (d doubt) {
	for _, s := range t.Steps {
		d |= s.doubt()
	}
	return d
}

func compareTraces(a, b Trace) int {
	return cmp.Or(cmp.Compare(a.doubt(), b.doubt()), len(a.Steps)-len(b.Steps))
}

// sort leads with what a baseline lacks, and then with the best trace and its source.
func (f *Finding) sort() {
	type rank struct {
		known int
		doubt doubt
		steps int
	}
	ranks := make(map[Location]rank, len(f.Sources))
	for _, source := range f.Sources {
		r := rank{known: 1, doubt: math.MaxUint}
		if source.New {
			r.known = 0
		}
		if i := f.traceFrom(source); i >= 0 {
			if r.doubt, r.steps = f.Traces[i].doubt(), len(f.Traces[i].Steps); r.steps > 0 && f.Traces[i].Steps[0].Doubted {
				r.doubt |= doubted
			}
		}
		ranks[source.Location] = r
	}
	compare := func(a, b Location) int {
		x, y := ranks[a], ranks[b]
		return cmp.Or(x.known-y.known, cmp.Compare(x.doubt, y.doubt), x.steps-y.steps, a.compare(b))
	}
	slices.SortStableFunc(f.Sources, func(a, b Endpoint) int { return compare(a.Location, b.Location) })
	slices.SortStableFunc(f.Traces, func(a, b Trace) int { return compare(a.start(), b.start()) })
}

// traceFrom returns the index of a source's trace, or -1.
func (f *Finding) traceFrom(source Endpoint) int {
	return slices.IndexFunc(f.Traces, func(t Trace) bool { return t.startsAt(source) })
}

// compareGrades puts the more severe finding first, and then the one that guesses less.
func compareGrades(a, b *Finding) int {
	return cmp.Or(cmp.Compare(b.Severity, a.Severity), cmp.Compare(doubtOf(a.Guesses...), doubtOf(b.Guesses...)))
}

// bestFirst returns a copy of the findings by grade, and then by the length of their best trace.
func bestFirst(findings []Finding) []Finding {
	length := func(f *Finding) int {
		if len(f.Traces) == 0 {
			return math.MaxInt
		}
		return len(f.Traces[0].Steps)
	}
	sorted := slices.Clone(findings)
	slices.SortStableFunc(sorted, func(a, b Finding) int {
		return cmp.Or(compareGrades(&a, &b), cmp.Compare(length(&a), length(&b)))
	})
	return sorted
}

// whyLow says why a finding is low although its rule is not, and is empty for any other.
func (f *Finding) whyLow() string {
	if f.Lowered == nil {
		return ""
	}
	scope := ""
	if f.Lowered.NewSources {
		scope = " for its new sources"
	}
	return "Lowered from " + f.Lowered.From.String() + scope + ": " + shorten(cmp.Or(f.Lowered.Reason, f.Lowered.Kind), reasonLimit) + "."
}

// reasonLimit is the most bytes shown of the reason for a lowered level.
const reasonLimit = 240

// weakestStep names the most doubtful guess of a finding, and is empty if it has none.
func (f *Finding) weakestStep() string {
	words := ""
	for _, g := range guesses {
		if slices.Contains(f.Guesses, g.kind) {
			words = g.words
		}
	}
	return words
}
