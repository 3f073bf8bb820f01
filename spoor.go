// Package spoor finds where untrusted data reaches a dangerous call in Java,
// JavaScript and TypeScript source. It needs no build, runs none of the code
// that it reads, and never uses the network.
//
// This package and package report are Spoor's stable API.
package spoor

import (
	"context"
	"fmt"
	"time"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/present"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/report"
)

// Scan analyses the files that opts selects.
//
// A file or function that cannot be analysed becomes a notice in the report,
// and the scan goes on. An error means that there is no result: the options or
// the configuration are bad, there is no file to scan, or ctx has ended. As the
// deadline of ctx nears, the analysis stops and says what it lost.
func Scan(ctx context.Context, opts Options) (*report.Report, error) {
	watch := newStopwatch()
	p, err := project.Open(project.Options(opts))
	if err != nil {
		return nil, err
	}
	// A bad baseline or ref should fail now, not after the analysis.
	var baseline *report.Baseline
	var baseCommit string
	if p.Baseline != "" {
		if baseline, err = project.ReadReport(p.Baseline, report.ParseBaseline); err != nil {
			return nil, fmt.Errorf("baseline: %w", err)
		}
	} else if p.DiffBase != "" {
		if baseCommit, err = p.BaseCommit(ctx); err != nil {
			return nil, err
		}
	}
	watch.lap("configure")

	if err := p.Load(ctx); err != nil {
		return nil, err
	}
	if err := p.RequireFiles(); err != nil {
		return nil, project.NoFiles(err)
	}
	watch.lap("load")

	// The base goes first, so that the two analyses are not in memory together: that of
	// the version on disk is still needed when they are compared.
	var base *diffBase
	if baseCommit != "" {
		base = &diffBase{project: p, commit: baseCommit, now: p.Version()}
		if err := base.scan(ctx, false); err != nil {
			return nil, err
		}
		watch.lap("diff base")
	}

	result, err := p.Analyze(ctx)
	if err != nil {
		return nil, err
	}
	watch.lap("analyse")
	present.AddCosts(&watch.stats, result)

	b, err := describe(ctx, p, result)
	if err != nil {
		return nil, err
	}
	r := b.Report()
	if base != nil {
		if baseline, err = base.baseline(ctx, result, r); err != nil {
			return nil, err
		}
	}
	if baseline != nil {
		if err := b.Compare(ctx, baseline, result); err != nil {
			return nil, err
		}
	}
	watch.lap("report")
	r.Stats = watch.stats
	return r, ctx.Err()
}

// describe starts the report on an analysed project.
func describe(ctx context.Context, p *project.Project, result *analysis.Result) (*present.Builder, error) {
	b := present.New(p)
	if err := b.AddFindings(ctx, result); err != nil {
		return nil, err
	}
	return b, b.Suppress(ctx, time.Now())
}
