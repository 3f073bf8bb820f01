package taint

import (
	"time"

	"github.com/spoor-sast/spoor/fieldprop"
)

// Rung is a precision, and when the analysis steps down to it. What was derived before stays.
type Rung struct {
	fieldprop.Precision
	Tuples int       // once the rules have derived so many
	Time   time.Time // or at this time, unless it is zero
}

// lookEvery is how many tuples are derived between looks at the clock.
const lookEvery = 1024

func (a *Analysis) stepDown(tuples int) {
	if tuples < a.nextLook || a.Rung+1 == len(a.options.Ladder) {
		return
	}
	a.nextLook = tuples + lookEvery
	if next := a.options.Ladder[a.Rung+1]; tuples >= next.Tuples || !next.Time.IsZero() && time.Now().After(next.Time) {
		a.Rung, a.Hurried = a.Rung+1, a.Hurried || tuples < next.Tuples
		a.Graph.Lower(next.Precision)
	}
}
