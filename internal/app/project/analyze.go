package project

import (
	"context"
	"slices"
	"time"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/queries"
)

// AnalysisOptions returns the options with which Analyze runs, for a caller that adds its own.
func (p *Project) AnalysisOptions(ctx context.Context) analysis.Options {
	deadline, limited := ctx.Deadline()
	if limited && p.Earlier() {
		// The version on disk is analysed next, and needs as long.
		deadline = deadline.Add(-time.Until(deadline) / 2)
	}
	return analysis.Options{
		Rules:        slices.DeleteFunc(slices.Clone(p.Config.Rules), func(rule *queries.Rule) bool { return !p.Runs(rule.ID) }),
		ThreatModels: p.ThreatModels,
		Star:         !p.NoStar,
		AllMerged:    p.AllMerged,
		Context:      p.Context,
		Encoding:     p.ContextEncoding,
		Jobs:         p.Jobs,
		MaxMemory:    p.MaxMemory,
		Deadline:     deadline,
	}
}

// Analyze runs the analysis on the loaded program.
func (p *Project) Analyze(ctx context.Context) (*analysis.Result, error) {
	p.Progress("analyse", 0, 0)
	return p.Extension.Analyze(ctx, p.Program, p.Config, p.AnalysisOptions(ctx))
}

// prepareAnalysis finds what is wrong with the analysis options before any source is read.
func (p *Project) prepareAnalysis() error {
	var err error
	if p.Extension, err = facts.ReadRules(p.Datalog); err != nil {
		return err
	}
	return p.AnalysisOptions(context.Background()).Validate()
}
