package present

import (
	"cmp"
	"fmt"

	"github.com/spoor-sast/spoor/internal/analysis"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

// AddFindings adds the rules that ran and what they found.
func (b *Builder) AddFindings(result *analysis.Result) {
	b.noteNoModels()
	for _, rule := range result.Rules {
		if b.project.Runs(rule.ID) {
			b.report.Rules = append(b.report.Rules, newRule(rule))
		}
	}
	// Findings come sorted by file, so each file is hashed once.
	var hashed *ir.File
	var hashes []lineHash
	for _, found := range result.Findings {
		if !b.project.Runs(found.Rule.ID) {
			continue
		}
		if file := found.Sink.Func.File; file != hashed {
			hashed, hashes = file, lineHashes(file.Text)
		}
		f := b.newFinding(found)
		f.LineHash = hashes[f.Sink.Line-1].String()
		b.report.Findings = append(b.report.Findings, f)
	}
}

func (b *Builder) newFinding(found analysis.Finding) report.Finding {
	rule := found.Rule
	f := report.Finding{
		Rule:        rule.ID,
		CWE:         rule.CWE,
		Severity:    severity(cmp.Or(b.project.Severities[rule.ID], found.Severity)),
		Message:     cmp.Or(rule.Message, rule.Title, rule.ID),
		Sink:        b.endpoint(found.Sink.Func, found.Sink.Span),
		Sources:     make([]report.Endpoint, len(found.Sources)),
		MoreSources: found.MoreSources,
		Traces:      []report.Trace{},
	}
	for i, source := range found.Sources {
		f.Sources[i] = b.endpoint(source.Func, source.Span)
		if len(source.Trace) == 0 {
			continue
		}
		steps := make([]report.Step, len(source.Trace))
		for j, step := range source.Trace {
			steps[j] = report.Step{Location: b.locate(step.Func.File, step.Span), Message: step.Text, Assumed: step.Assumed}
		}
		f.Traces = append(f.Traces, report.Trace{Steps: steps})
	}
	return f
}

// AddCosts adds to the stats the parts of the analysis and its Datalog rules.
func AddCosts(stats *report.Stats, result *analysis.Result) {
	for _, stage := range result.Stages {
		stats.Parts = append(stats.Parts, report.Cost{Name: stage.Name, Time: stage.Time})
	}
	for _, rule := range result.RuleStats() {
		name := fmt.Sprintf("%s (%s:%d)", rule.Head, rule.File, rule.Line)
		stats.Rules = append(stats.Rules, report.Cost{Name: name, Time: rule.Time, Tuples: rule.Tuples})
	}
}
