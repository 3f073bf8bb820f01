// Package spoor finds where untrusted data reaches a dangerous call in Java,
// JavaScript and TypeScript source. It needs no build, runs none of the code
// that it reads, and never uses the network.
//
// This package and package report are Spoor's stable API.
package spoor

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/spoor-sast/spoor/internal/app/identity"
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

	r, err := analyze(ctx, p, watch)
	if err != nil {
		return nil, err
	}
	now := p.Version()
	p.Program = nil

	if baseCommit != "" {
		if baseline, err = baselineAt(ctx, p, baseCommit, now, r); err != nil {
			return nil, fmt.Errorf("diff base: %w", err)
		}
		watch.lap("diff base")
	}
	if baseline != nil {
		baseline.Apply(r)
	}
	r.Stats = watch.stats
	return r, nil
}

// analyze reports on a loaded project.
func analyze(ctx context.Context, p *project.Project, watch *stopwatch) (*report.Report, error) {
	result, err := p.Analyze(ctx)
	if err != nil {
		return nil, err
	}
	watch.lap("analyse")
	present.AddCosts(&watch.stats, result)

	b := present.New(p)
	if err := b.AddFindings(ctx, result); err != nil {
		return nil, err
	}
	if err := b.Suppress(ctx, time.Now()); err != nil {
		return nil, err
	}
	defer watch.lap("report")
	return b.Report(), ctx.Err()
}

// baselineAt returns the findings of the project as it was at a commit. r is the report on
// the version now, and is told of what the analysis of the earlier one gave up.
func baselineAt(ctx context.Context, p *project.Project, commit string, now *project.Version, r *report.Report) (*report.Baseline, error) {
	dir, err := os.MkdirTemp("", "spoor-base-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	p.Progress("diff base", 0, 0)
	then, err := p.At(ctx, commit, dir, now)
	if err != nil {
		return nil, err
	}
	before, earlier := then.Version(), r
	if !before.Same(now) {
		if earlier, err = analyze(ctx, then, newStopwatch()); err != nil {
			return nil, err
		}
		r.Notices = append(r.Notices, present.BaseNotices(earlier)...)
	}
	baseline := earlier.Baseline()
	baseline.Follow(identity.NewDiff(before.Texts, now.Texts).Later)
	return baseline, nil
}
