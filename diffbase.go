package spoor

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/identity"
	"github.com/spoor-sast/spoor/internal/app/present"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

// A diffBase finds what a project had at a commit. It analyses only the languages that have
// changed since. The others had the findings that they have now.
type diffBase struct {
	project *project.Project
	commit  string
	now     *project.Version

	before  *project.Version
	changed []ir.Language
	report  *report.Report // on the changed languages
	stores  bool           // those used a database
}

func (d *diffBase) scan(ctx context.Context, whole bool) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("diff base: %w", err)
		}
	}()
	dir, err := os.MkdirTemp("", "spoor-base-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	d.project.Progress("diff base", 0, 0)
	then, err := d.project.At(ctx, d.commit, dir, d.now, whole)
	if err != nil {
		return err
	}
	if d.before, d.report = then.Version(), new(report.Report); d.before.Same(d.now) {
		return nil
	}
	result, err := then.Analyze(ctx)
	if err != nil {
		return err
	}
	b, err := describe(ctx, then, result)
	if err != nil {
		return err
	}
	d.changed, d.report = then.Languages(), b.Report()
	d.stores = result.Stores(d.changed)
	return ctx.Err()
}

// baseline returns the findings at the commit. r is the report on the version now, and is
// told of what the analysis of the earlier one gave up.
func (d *diffBase) baseline(ctx context.Context, now *analysis.Result, r *report.Report) (*report.Baseline, error) {
	unchanged := slices.DeleteFunc(frontends.Languages(), func(l ir.Language) bool { return slices.Contains(d.changed, l) })
	if len(d.changed) > 0 && now.Stores(unchanged) && (d.stores || now.Stores(d.changed)) {
		// The languages may share a table, so neither can be analysed alone.
		if err := d.scan(ctx, true); err != nil {
			return nil, err
		}
	}
	r.Notices = append(r.Notices, present.BaseNotices(d.report)...)
	// What has not changed is paired by its place, so its scopes are not needed.
	earlier := report.Report{Findings: d.report.Findings, Scopes: d.report.Scopes}
	for _, f := range r.Findings {
		if !slices.Contains(d.changed, ir.Language(f.Language)) {
			earlier.Findings = append(earlier.Findings, f)
		}
	}
	baseline := earlier.Baseline()
	baseline.Follow(identity.NewDiff(d.before.Texts, d.now.Texts).Later)
	return baseline, nil
}
