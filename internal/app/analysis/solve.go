package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

const pathLimit = 4

// ladder is the precisions that the taint analysis steps down, each from a percentage of its budgets on.
var ladder = []struct {
	percent int
	fieldprop.Precision
	loss string
}{
	{0, fieldprop.Precision{Crowd: 16, Allowance: 50_000}, ""},
	{30, fieldprop.Precision{Crowd: 4, Shared: true, Caught: true, Allowance: 5_000},
		"it followed fewer long access paths and no uncaught exceptions, and resolved calls through parameters for all callers together"},
	{45, fieldprop.Precision{Crowd: 1, Shared: true, Caught: true},
		"it followed few access paths and no uncaught exceptions, and treated calls with many targets as library calls"},
}

// The tuple budget grows with the program, up to what a large one can spend in a few minutes.
// bytesPerTuple, measured with indexes and interned places, ties it to memory.
const (
	leastTuples    = 6_000_000
	tuplesPerValue = 10
	mostTuples     = 45_000_000
	bytesPerTuple  = 100
	// The ladder is paced by at most this much, since a large program needs more for its last rung.
	mostPaced = 30_000_000
)

func (o Options) tupleBudget(program *ir.Program) int {
	budget := min(leastTuples+tuplesPerValue*program.Size(), mostTuples)
	if o.MaxMemory > 0 {
		budget = min(budget, int(o.MaxMemory/2/bytesPerTuple))
	}
	return budget
}

func (r *Result) solve(ctx context.Context, config *queries.Config, o Options) (err error) {
	mini := newMiniModels(r.Program, config)
	r.Rules = mini.withRules(o.Rules)
	options := taint.Options{
		Rules: r.Rules, Threats: o.ThreatModels, Star: o.Star, PathLimit: pathLimit, Jobs: o.Jobs, MaxTuples: o.tupleBudget(r.Program),
		Dialect: dialect, Builtins: mini.at, Sources: o.Sources, Sinks: o.Sinks, Exhaustive: o.Exhaustive, Extra: o.Extra,
	}
	if o.Prepare != nil {
		options.Prepare = func(db *engine.Database, symbols *engine.Symbols) error { return o.Prepare(r, db, symbols) }
	}
	// A quarter of the time that is left is kept for the traces and the report.
	limited, start, allowed := ctx, time.Now(), time.Until(o.Deadline)/4*3
	if !o.Deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, allowed)
		defer cancel()
	}
	for _, step := range ladder {
		rung := taint.Rung{Precision: step.Precision, Tuples: min(options.MaxTuples, mostPaced) / 100 * step.percent}
		if !o.Deadline.IsZero() {
			rung.Time = start.Add(allowed / 100 * time.Duration(step.percent))
		}
		options.Ladder = append(options.Ladder, rung)
	}
	if r.Taint, err = taint.New(ctx, r.Program, r.Points, options); err != nil {
		return err
	}
	switch err := r.Taint.Solve(limited); {
	case errors.Is(err, engine.ErrBudget):
		r.reportSpent("memory")
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		r.reportSpent("time")
	case err != nil:
		return err
	}
	if loss := ladder[r.Taint.Rung].loss; loss != "" {
		cause, limit := "precision", "budget"
		if r.Taint.Hurried {
			cause, limit = "budget", "time limit"
		}
		r.Program.Report(ir.Diagnostic{Cause: cause, Message: fmt.Sprintf(
			"to stay within its %s the taint analysis gave up precision far from the sources: %s; most of its work was in %s", limit, loss, r.Taint.Busiest())})
	}
	r.reportCrowds()
	r.reportClosed()
	return r.checkExtraSinks()
}

func (r *Result) reportSpent(budget string) {
	r.Program.Report(ir.Diagnostic{Cause: "budget", Message: fmt.Sprintf(
		"the taint analysis ran out of %s; flows may be missing, most likely through %s", budget, r.Taint.Busiest())})
}

func (r *Result) reportCrowds() {
	if crowded := r.Taint.Graph.Crowded(); len(crowded) > 0 {
		r.Program.Report(ir.Diagnostic{Cause: "precision", Message: "data reached some variables under so many access paths that the longest were not followed, in the functions at " + placesOf(crowded)})
	}
}

func (r *Result) reportClosed() {
	var first []*ir.Func
	for _, group := range r.Taint.Graph.Closed() {
		if !slices.Contains(first, group.Targets[0]) {
			first = append(first, group.Targets[0])
		}
	}
	if len(first) > 0 {
		r.Program.Report(ir.Diagnostic{Cause: "precision", Message: "so much data passed some calls with many targets that the rest took them for library calls; their targets include the functions at " + placesOf(first)})
	}
}

// placesOf names the first few functions, and counts the rest.
func placesOf(funcs []*ir.Func) string {
	const named = 3
	var places []string
	for _, f := range funcs[:min(len(funcs), named)] {
		line, _ := f.File.Position(f.Span.Start)
		places = append(places, fmt.Sprintf("%s:%d", f.File.Path, line))
	}
	if len(funcs) > named {
		places = append(places, fmt.Sprintf("and %d more", len(funcs)-named))
	}
	return strings.Join(places, ", ")
}

func (r *Result) checkExtraSinks() error {
	if unknown := r.Taint.Unknown; len(unknown) > 0 {
		return fmt.Errorf("a tuple of ExtraSink for rule %q names an instruction that does not exist, or a rule that is not declared and selected", unknown[0])
	}
	return nil
}
