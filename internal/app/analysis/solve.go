package analysis

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

func (o Options) tupleBudget(r *Result) int {
	budget := limits.TaintTuples
	if !r.Points.CutShort() {
		budget = min(budget+limits.TaintTuplesPerValue*r.Program.Size(), limits.MostTaintTuples)
	}
	if o.MaxMemory > 0 {
		budget = min(budget, int(o.MaxMemory/2/limits.TaintTupleBytes))
	}
	return budget
}

func (r *Result) solve(ctx context.Context, config *queries.Config, o Options) (err error) {
	mini := newMiniModels(r.Program, config)
	r.Rules = mini.withRules(o.Rules)
	options := taint.Options{
		Rules: r.Rules, Threats: o.ThreatModels, Star: o.Star, PathLimit: limits.PathFields, Jobs: o.Jobs, MaxTuples: o.tupleBudget(r),
		Builtins: mini.at, Leading: r.Matcher.Leading, Sources: o.Sources, Sinks: o.Sinks, Exhaustive: o.Exhaustive, Extra: o.Extra,
		AlarmsOnly: true,
	}
	if o.Prepare != nil {
		options.Prepare = func(db *engine.Database, symbols *engine.Symbols) error { return o.Prepare(r, db, symbols) }
	}
	// A quarter of the time that is left is kept for the traces and the report.
	limited, allowed := ctx, time.Until(o.Deadline)/4*3
	if !o.Deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, allowed)
		defer cancel()
	}
	bounds := limits.From(ctx)
	bounds.Diffuse = bounds.Diffuse || o.AllMerged
	if r.Taint, err = taint.New(limits.With(ctx, bounds), r.Program, r.Points, options); err != nil {
		return err
	}
	err = r.Taint.Solve(limited)
	r.cutShort = err != nil
	switch {
	case errors.Is(err, engine.ErrBudget):
		r.reportSpent("memory")
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		r.reportSpent("time")
	case err != nil:
		return err
	}
	return r.checkExtraSinks()
}

func (r *Result) reportSpent(budget string) {
	what := "the taint analysis ran out of " + budget + " while it followed data here, so flows that go on from here may be missing"
	funcs := r.Taint.Unfinished()
	for _, f := range funcs {
		r.Program.Lose(ir.Loss{Func: f, Cause: "budget", What: what})
	}
	if len(funcs) == 0 {
		r.Program.Report(ir.Diagnostic{Cause: "budget", Message: "the taint analysis ran out of " + budget + " before it followed any data"})
	}
}

// reportDiffuse tells of the merged data that has no findings.
func (r *Result) reportDiffuse(alarms []taint.Alarm) {
	funcs, sinks := r.Taint.Diffuse(alarms)
	if sinks == 0 {
		return
	}
	where := "a global variable"
	if len(funcs) > 0 {
		where = fmt.Sprintf("%s, most of all %s in %s,", plural.Count(len(funcs), "function"), funcs[0], funcs[0].File.Path)
	}
	r.Program.Report(ir.Diagnostic{Cause: "widened", Message: fmt.Sprintf(
		"%s had too many nested fields to tell apart; %s can be reached only through that data, and --all-merged reports each as low",
		where, plural.Count(sinks, "more sink"))})
}

func (r *Result) checkExtraSinks() error {
	if unknown := r.Taint.Unknown; len(unknown) > 0 {
		return fmt.Errorf("a tuple of ExtraSink for rule %q names an instruction that does not exist, or a rule that is not declared and selected", unknown[0])
	}
	return nil
}
