package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/spoor-sast/spoor/taint"
)

// Guess is a kind of step that the program does not show. The values are those of the JSON report.
type Guess string

// The guesses, the least doubtful first.
const (
	// AssumedCall has no body and no model, and is taken to pass its input on.
	AssumedCall Guess = "assumed-call"
	// GuessedCall has targets that were found by name, or through a widened set of objects.
	GuessedCall Guess = "guessed-call"
	// WidenedStep leads to a place or a context that stands for others too.
	WidenedStep Guess = "widened"
	// MergedStep leads to a place without a path, which is taken to reach all that its variable does.
	MergedStep Guess = "merged"
)

var marks = []struct {
	mark  taint.Marks
	guess Guess
	text  string
}{
	{taint.Assumed, AssumedCall, ""},
	{taint.Guessed, GuessedCall, " (a guess at what the call runs)"},
	{taint.Widened, WidenedStep, " (widened to cover other fields or callers)"},
	{taint.Merged, MergedStep, " (merged with other nested data, whose way to the sink is not known)"},
}

// compareFlows puts first the flows that were traced, and of those the ones without doubts, and then the ones that guess least.
func compareFlows(a, b taint.Flow) int {
	doubt := func(flow taint.Flow) int {
		if flow.Hops == nil {
			return math.MaxInt
		}
		return int(min(flow.Doubts, 1))<<8 | int(flow.Marks)
	}
	return cmp.Compare(doubt(a), doubt(b))
}

// guessesOf lists those that a flow rests on.
func guessesOf(flow taint.Flow) (guesses []Guess) {
	for _, m := range marks {
		if flow.Marks&m.mark != 0 {
			guesses = append(guesses, m.guess)
		}
	}
	return guesses
}

// mark records on a step the most doubtful of some marks.
func (s *Step) mark(with taint.Marks) {
	with &^= taint.Assumed | taint.LookedUp // a step says that in its own words
	for _, m := range slices.Backward(marks) {
		if s.marks|with != s.marks && (s.marks|with)&m.mark != 0 {
			s.marks, s.Guess, s.Note = s.marks|with, m.guess, m.text
		}
	}
}
