// Package pointsto finds the call graph and the objects that each value may be.
//
// The analysis is the rules in rules/. They run in rounds. Between rounds, sets are widened
// (widen.go), wrappers and factories are copied for their contexts (selective.go), the models
// of the library values that have been met become statements, and what is still empty gets a
// stand-in, because an application has no main. If a flavour of context is asked for, the
// same rules then run once more on the final statements.
// docs/pointsto.md says where the result is unsound.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package pointsto

import (
	"context"
	"fmt"
	"time"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
	"github.com/spoor-sast/spoor/queries"
)

// Options says how to analyse. The zero value is what a scan uses by default.
type Options struct {
	Context  string // a flavour such as "2-object+H"; if empty, only the functions that need contexts get them
	Encoding string // "transformer", the default, or "explicit"
	Jobs     int
	// MaxTuples is the budget of each run of the rules. If it is 0, the budget follows
	// the program's size.
	MaxTuples int
	// MaxMemory, in bytes, and Deadline make a flavour step down sooner. Zero is no limit.
	// The first run also takes its budget for spent well before Deadline.
	MaxMemory int64
	Deadline  time.Time
	// Whole follows exceptions between functions, and widens no set while the budget lasts.
	Whole bool
	// KeepSubsumed keeps the facts that others imply, as the thesis does. Only transformer strings have any.
	KeepSubsumed bool
}

// Validate checks Context and Encoding.
func (o Options) Validate() error {
	_, err := o.flavour()
	return err
}

// selects reports whether the functions that would mix up their callers get contexts of their own.
func (o Options) selects() bool { return !o.Whole && o.Context != "insensitive" }

func (o Options) flavour() (contexts.Flavour, error) {
	if o.Encoding != "" && o.Encoding != "transformer" && o.Encoding != "explicit" {
		return contexts.Flavour{}, fmt.Errorf("unknown context encoding %q; write transformer or explicit", o.Encoding)
	}
	if o.Context == "" {
		return contexts.Flavour{}, nil
	}
	return contexts.Parse(o.Context)
}

// Analyze analyses a linked program. It reports to prog where it settled for less than was asked.
func Analyze(ctx context.Context, prog *ir.Program, m *queries.Matcher, o Options) (*Result, error) {
	flavour, err := o.flavour()
	if err != nil {
		return nil, err
	}
	start := time.Now()
	a, err := newAnalysis(prog, m, o, limits.From(ctx))
	if err != nil {
		return nil, err
	}
	if err := a.solve(ctx); err != nil {
		return nil, err
	}
	r := newResult(a)
	a.report()
	r.elapsed = time.Since(start)
	err = r.refine(ctx, flavour)
	r.mergeCopies()
	r.findNamed()
	return r, err
}
