package present

import (
	"github.com/spoor-sast/spoor/internal/app/confine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

var leakRule = report.Rule{
	ID:          "api-leak",
	CWE:         668,
	Severity:    report.High,
	Title:       "An API leaks a critical object",
	Description: "Untrusted code that is handed the API can get a direct reference to an object that the API should only mediate.",
	Help: "Give out copies and primitive values, index with `+key` so that callers cannot name a method, " +
		"and freeze the objects and prototypes that callers can reach.",
}

// AddLeaks adds the outcome of a confinement check of a file. Each reason for doubt is a notice.
func (b *Builder) AddLeaks(file *ir.File, result *confine.Result) {
	b.report.Rules = append(b.report.Rules, leakRule)
	module := &ir.Func{File: file, Init: true}
	hashes := b.lineHashes(file)
	for _, leak := range result.Leaks {
		f := report.Finding{
			Rule: leakRule.ID, CWE: leakRule.CWE, Severity: leakRule.Severity, Message: "Untrusted code can get " + leak.Critical,
			Sink: b.endpoint(module, leak.Exit), Sources: []report.Endpoint{b.endpoint(module, leak.Made)}, Traces: make([]report.Trace, 1),
		}
		f.LineHash = hashOfLine(hashes, f.Sink.Line)
		for _, step := range leak.Steps {
			f.Traces[0].Steps = append(f.Traces[0].Steps, report.Step{Location: b.locate(file, step.Span), Message: step.Text})
		}
		b.report.Findings = append(b.report.Findings, f)
	}
	for _, reason := range result.Reasons {
		b.report.Notices = append(b.report.Notices,
			report.Notice{Kind: "unproven", Location: b.locate(file, reason.Span), Message: reason.Text, Incomplete: true})
	}
}
