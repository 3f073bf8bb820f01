package report

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/plural"
)

// StepKind says what happens to the data in a step.
type StepKind string

// The kinds of step.
const (
	SourceStep   StepKind = "source"
	FunctionStep StepKind = "function" // it goes into another function
	FieldStep    StepKind = "field"    // it goes into a field, or comes out of one
	JoinStep     StepKind = "join"     // it becomes part of a longer text
	CheckStep    StepKind = "check"    // a test or a sanitizer lets it by
	DetailStep   StepKind = "detail"   // any other move, and those inside a call that it comes back from
	SinkStep     StepKind = "sink"
)

// A need says how much a reviewer needs a step, the most first.
type need int

const (
	needEnd need = iota
	needCause
	needFirstGuess
	needCheck
	needGuess
	needMove
	needNone
)

// markMinor marks the steps that a short trace leaves out: the details and, if it is still
// too long, those that are needed least and lie furthest from both ends.
func (f *Finding) markMinor() {
	for _, t := range f.Traces {
		last := len(t.Steps) - 1
		needs, order := make([]need, len(t.Steps)), make([]int, len(t.Steps))
		var guessed doubt
		cause := f.Cause
		for i, s := range t.Steps {
			switch order[i] = i; {
			case i == 0 || i == last:
				needs[i] = needEnd
			case cause != nil && s.spot() == spot{cause.Location, cause.Message}:
				needs[i], cause = needCause, nil
			case s.doubt()&^guessed != 0:
				needs[i] = needFirstGuess
			case s.Kind == CheckStep:
				needs[i] = needCheck
			case s.doubt() != 0:
				needs[i] = needGuess
			case s.Kind != DetailStep:
				needs[i] = needMove
			default:
				needs[i] = needNone
			}
			guessed |= s.doubt()
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(needs[a], needs[b]), min(a, last-a)-min(b, last-b)) })
		for rank, i := range order {
			t.Steps[i].Minor = rank >= limits.StepsShown || needs[i] == needNone
		}
	}
}

// A shownStep is a step, and words for the steps left out before it if they are more than details.
type shownStep struct {
	Step
	gap string
}

// shown returns the steps of a trace that a report lists.
func (t Trace) shown(o Options) []shownStep {
	var shown []shownStep
	skipped, needed, guessed := 0, false, 0
	for _, s := range t.Steps {
		if s.Minor && !o.FullTraces {
			skipped, needed = skipped+1, needed || s.Kind != DetailStep
			if s.doubt() != 0 {
				guessed++
			}
			continue
		}
		gap := ""
		if needed || guessed > 0 {
			gap = plural.Count(skipped, "more step")
		}
		if guessed > 0 {
			gap += ", with " + plural.Count(guessed, "guess")
		}
		shown, skipped, needed, guessed = append(shown, shownStep{s, gap}), 0, false, 0
	}
	return shown
}
