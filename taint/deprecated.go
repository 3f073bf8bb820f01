package taint

import (
	"time"

	"github.com/spoor-sast/spoor/fieldprop"
)

// Rung was a precision, and when the analysis stepped down to it.
//
// Deprecated: precision no longer depends on the budgets, so rungs are ignored.
type Rung struct {
	fieldprop.Precision
	Tuples int
	Time   time.Time
}

// Busiest names a function in which flows were being followed when Solve stopped early.
//
// Deprecated: use [Analysis.Unfinished].
func (a *Analysis) Busiest() string {
	f := append(a.Unfinished(), a.program.Funcs...)[0]
	return f.String() + " in " + f.File.Path
}
