// Package analysis runs the analyses on a linked program, in order and within budgets,
// and gives their results in terms of source text.
package analysis

import (
	"context"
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
	AllMerged    bool // report every sink that merged data may reach
	Context      string
	Encoding     string
	Jobs         int
	// MaxMemory, in bytes, and Deadline are budgets: an analysis that spends one stops, and
	// records what it lost. Zero is no limit.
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

	pointsStats []engine.RuleStats
	cutShort    bool // the taint rules ran out of a budget, so a finding may lack sources
}

// Stage is the time that one part of the analysis took.
type Stage struct {
	Name string
	Time time.Duration
}

// RuleStats returns the work of each Datalog rule.
func (r *Result) RuleStats() []engine.RuleStats {
	if r.Taint.Database == nil {
		return r.pointsStats
	}
	return slices.Concat(r.pointsStats, r.Taint.Database.Stats())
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
	r.pointsStats = r.Points.Release()
	lap("points-to")
	if err := r.solve(ctx, config, o); err != nil {
		return nil, err
	}
	lap("taint")
	alarms, err := r.Taint.Alarms(ctx)
	if err != nil {
		return nil, err
	}
	r.Findings = r.findingsOf(alarms)
	r.reportDiffuse(alarms)
	lap("traces")
	return r, nil
}
