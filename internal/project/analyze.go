package project

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/analysis"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/queries"
)

const maxDatalogSize = 16 << 20

// AnalysisOptions returns the options with which Analyze runs, for a caller that adds its own.
func (p *Project) AnalysisOptions(ctx context.Context) analysis.Options {
	deadline, _ := ctx.Deadline()
	return analysis.Options{
		Rules:        slices.DeleteFunc(slices.Clone(p.Config.Rules), func(rule *queries.Rule) bool { return !p.Runs(rule.ID) }),
		ThreatModels: p.ThreatModels,
		Star:         !p.NoStar,
		Context:      p.Context,
		Encoding:     p.ContextEncoding,
		Jobs:         p.Jobs,
		MaxMemory:    p.MaxMemory,
		Deadline:     deadline,
		Extra:        p.datalog,
	}
}

// Analyze runs the analysis on the loaded program.
func (p *Project) Analyze(ctx context.Context) (*analysis.Result, error) {
	p.Progress("analyse", 0, 0)
	return analysis.Run(ctx, p.Program, p.Config, p.AnalysisOptions(ctx))
}

// prepareAnalysis finds what is wrong with the analysis options before any source is read.
func (p *Project) prepareAnalysis() error {
	for _, file := range p.Datalog {
		source, err := text.ReadFile(file, maxDatalogSize)
		if err != nil {
			return err
		}
		p.datalog = append(p.datalog, engine.Source{Name: file, Text: string(source)})
	}
	return p.AnalysisOptions(context.Background()).Validate()
}
