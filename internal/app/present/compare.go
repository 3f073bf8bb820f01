package present

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/report"
)

// A sinkPlace is what no two findings share.
type sinkPlace struct {
	rule string
	at   report.Location
}

// Compare applies a baseline to the report. A known finding with new sources then stands for what
// those add: it has their traces first, and the level of their flows.
func (b *Builder) Compare(ctx context.Context, baseline *report.Baseline, result *analysis.Result) error {
	baseline.Apply(b.report)
	found := map[sinkPlace]analysis.Finding{}
	for _, f := range result.Findings {
		found[sinkPlace{f.Rule.ID, b.position(f.Sink.Func.File, f.Sink.Span)}] = f
	}
	for i := range b.report.Findings {
		if err := ctx.Err(); err != nil {
			return err
		}
		f := &b.report.Findings[i]
		whole := found[sinkPlace{f.Rule, f.Sink.Location}]
		if fresh := b.newSources(f, whole); len(fresh) > 0 {
			if part, reaches := result.From(whole, fresh); reaches {
				narrow(f, b.newFinding(part))
			} else {
				forgetNewSources(f)
			}
		}
	}
	b.report.Normalize()
	return nil
}

func (b *Builder) newSources(f *report.Finding, whole analysis.Finding) map[analysis.Location]bool {
	marked := map[report.Location]bool{}
	for _, s := range f.Sources {
		if s.New {
			marked[s.Location] = true
		}
	}
	fresh := map[analysis.Location]bool{}
	for _, s := range whole.Sources {
		if len(marked) > 0 && marked[b.instruction(s.At, s.Span).Location] {
			fresh[s.Location] = true
		}
	}
	return fresh
}

// narrow gives a finding the traces and the level of the part that its new sources make.
func narrow(f *report.Finding, part report.Finding) {
	if part.Severity < f.Severity {
		if f.Baseline == report.New {
			// It was low before, and its new sources are not why it is no longer.
			forgetNewSources(f)
			return
		}
		if f.Severity, f.Lowered = part.Severity, part.Lowered; f.Lowered != nil {
			f.Lowered.NewSources = true
		}
	}
	old := slices.DeleteFunc(f.Traces, func(t report.Trace) bool {
		return slices.ContainsFunc(part.Sources, func(s report.Endpoint) bool { return s.Location == t.Steps[0].Location })
	})
	f.Guesses, f.Traces = part.Guesses, slices.Concat(part.Traces, old)
	f.Traces = f.Traces[:min(len(f.Traces), limits.Traces)]
}

func forgetNewSources(f *report.Finding) {
	for i := range f.Sources {
		f.Sources[i].New = false
	}
	if f.Baseline == report.Updated {
		f.Baseline = report.Unchanged
	}
}
