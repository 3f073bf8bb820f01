// Package analysis runs the analyses on a linked program, in order and within budgets,
// and gives their results in terms of source text.
package analysis

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// Options steer an analysis.
type Options struct {
	Rules        []*queries.Rule // the rules to report; the mini-language adds one for each label
	ThreatModels []string
	Star         bool
	Context      string
	Encoding     string
	Jobs         int
	// MaxMemory, in bytes, and Deadline are soft limits: near them the analysis gives up
	// precision and says so. Zero is no limit.
	MaxMemory int64
	Deadline  time.Time

	// Sources, Sinks, Exhaustive, Extra and Prepare are those of taint.Options. A probe's
	// IDs must be taken after Fold.
	Sources, Sinks []taint.Probe
	Exhaustive     bool
	Extra          []engine.Source
	Prepare        func(*Result, *engine.Database, *engine.Symbols) error
}

// Validate checks the options that can be wrong whatever the program.
func (o Options) Validate() error {
	return pointsto.Options{Context: o.Context, Encoding: o.Encoding}.Validate()
}

// Result is what the analyses found. What they gave up is in the program's diagnostics.
type Result struct {
	Findings []Finding // sorted by file, position and rule
	Rules    []*queries.Rule
	Stages   []Stage

	Program *ir.Program
	Matcher *queries.Matcher
	Points  *pointsto.Result
	Taint   *taint.Analysis
}

// Stage is the time that one part of the analysis took.
type Stage struct {
	Name string
	Time time.Duration
}

// RuleStats returns the work of each Datalog rule.
func (r *Result) RuleStats() []engine.RuleStats {
	var stats []engine.RuleStats
	for _, db := range []*engine.Database{r.Points.Database(), r.Taint.Database} {
		if db != nil {
			stats = append(stats, db.Stats()...)
		}
	}
	return stats
}

// Fold carries constants between functions, which renumbers the program. Run starts with
// it, and doing it again changes nothing.
func Fold(ctx context.Context, program *ir.Program, config *queries.Config, jobs int) error {
	// A function that the user calls a source returns outside data, whatever its body says.
	var names []string
	for _, e := range config.Entries {
		for _, match := range e.Matches {
			if e.Kind == queries.Source {
				name, _, _ := strings.Cut(match[strings.LastIndexAny(match, ".:")+1:], "(")
				names = append(names, name)
			}
		}
	}
	return program.Fold(ctx, jobs, func(f *ir.Func) bool {
		return !slices.ContainsFunc(names, func(name string) bool {
			matched, _ := path.Match(name, f.Name)
			return matched || name == "" || f.Name == ""
		})
	})
}

// Run analyses a linked program.
func Run(ctx context.Context, program *ir.Program, config *queries.Config, o Options) (r *Result, err error) {
	r = &Result{Program: program}
	start := time.Now()
	lap := func(name string) {
		r.Stages = append(r.Stages, Stage{name, time.Since(start)})
		start = time.Now()
	}
	if err := Fold(ctx, program, config, o.Jobs); err != nil {
		return nil, err
	}
	lap("fold")
	if r.Matcher, err = config.Bind(program); err != nil {
		return nil, err
	}
	if err := r.Matcher.Prepare(ctx, o.Jobs); err != nil {
		return nil, err
	}
	lap("models")
	options := pointsto.Options{Context: o.Context, Encoding: o.Encoding, Jobs: o.Jobs, Whole: o.Exhaustive, MaxMemory: o.MaxMemory, Deadline: o.Deadline}
	if r.Points, err = pointsto.Analyze(ctx, program, r.Matcher, options); err != nil {
		return nil, err
	}
	lap("points-to")
	if err := r.solve(ctx, config, o); err != nil {
		return nil, err
	}
	lap("taint")
	alarms, err := r.Taint.Alarms(ctx)
	if err != nil {
		return nil, err
	}
	r.addFindings(alarms)
	lap("traces")
	return r, nil
}

// precision is one rung of the ladder that the taint analysis steps down.
type precision struct {
	pathLimit int
	crowd     int
	shared    bool
	loss      string
}

var ladder = []precision{
	{pathLimit: 4, crowd: 16},
	{pathLimit: 2, crowd: 4, loss: "access paths were cut to two fields, and to one where a variable had several"},
	{pathLimit: 1, crowd: 2, shared: true, loss: "access paths were cut to one field, and calls through parameters were resolved for all callers together"},
}

// The tuple budget of one attempt grows with the program, so that a rung is given up early
// when it explodes. bytesPerTuple, measured with indexes and interned places, ties it to memory.
const (
	leastTuples    = 1_500_000
	tuplesPerValue = 16
	bytesPerTuple  = 60
)

func (o Options) tupleBudget(program *ir.Program, last bool) int {
	budget := leastTuples + tuplesPerValue*program.Size()
	if last {
		budget *= 4
	}
	if o.MaxMemory > 0 {
		budget = min(budget, int(o.MaxMemory/2/bytesPerTuple))
	}
	return budget
}

func (r *Result) solve(ctx context.Context, config *queries.Config, o Options) error {
	mini := newMiniModels(r.Program, config)
	r.Rules = mini.withRules(o.Rules)
	options := taint.Options{
		Rules: r.Rules, Threats: o.ThreatModels, Star: o.Star, Jobs: o.Jobs, Dialect: dialect, Builtins: mini.at,
		Sources: o.Sources, Sinks: o.Sinks, Exhaustive: o.Exhaustive, Extra: o.Extra,
	}
	if o.Prepare != nil {
		options.Prepare = func(db *engine.Database, symbols *engine.Symbols) error { return o.Prepare(r, db, symbols) }
	}
	for i, rung := range ladder {
		last := i == len(ladder)-1
		options.PathLimit, options.Crowd, options.Shared = rung.pathLimit, rung.crowd, rung.shared
		options.MaxTuples = o.tupleBudget(r.Program, last)
		spent, err := r.attempt(ctx, options, o.Deadline)
		switch {
		case err != nil:
			return err
		case spent == "":
			if rung.loss != "" {
				r.Program.Report(ir.Diagnostic{Cause: "precision", Message: "to stay within its budget the taint analysis gave up precision: " + rung.loss})
			}
			r.reportCrowds()
			return r.checkExtraSinks()
		case last:
			r.Program.Report(ir.Diagnostic{Cause: "budget", Message: fmt.Sprintf(
				"the taint analysis ran out of %s even though %s; flows may be missing, most likely through %s", spent, rung.loss, r.Taint.Busiest())})
		}
	}
	return nil
}

// attempt solves once, and returns the name of the budget that ran out, if any. It uses at
// most half of the time that is left, to leave some for the next rung and the report.
func (r *Result) attempt(ctx context.Context, options taint.Options, deadline time.Time) (spent string, err error) {
	r.Taint = nil
	if r.Taint, err = taint.New(ctx, r.Program, r.Points, options); err != nil {
		return "", err
	}
	limited := ctx
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	switch err := r.Taint.Solve(limited); {
	case errors.Is(err, engine.ErrBudget):
		return "memory", nil
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		return "time", nil
	default:
		return "", err
	}
}

func (r *Result) reportCrowds() {
	const named = 3
	crowded := r.Taint.Graph.Crowded()
	if len(crowded) == 0 {
		return
	}
	var places []string
	for _, f := range crowded[:min(len(crowded), named)] {
		line, _ := f.File.Position(f.Span.Start)
		places = append(places, fmt.Sprintf("%s:%d", f.File.Path, line))
	}
	if len(crowded) > named {
		places = append(places, fmt.Sprintf("and %d more", len(crowded)-named))
	}
	r.Program.Report(ir.Diagnostic{Cause: "precision", Message: "data reached some variables under so many access paths that the longest were not followed, in the functions at " + strings.Join(places, ", ")})
}

func (r *Result) checkExtraSinks() error {
	if unknown := r.Taint.Unknown; len(unknown) > 0 {
		return fmt.Errorf("a tuple of ExtraSink for rule %q names an instruction that does not exist, or a rule that is not declared and selected", unknown[0])
	}
	return nil
}
