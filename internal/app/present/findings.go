package present

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

// AddFindings adds the rules that ran and what they found.
func (b *Builder) AddFindings(ctx context.Context, result *analysis.Result) error {
	surveys := []func(){func() { b.names.FindRoutes(result.Points.Functions) }}
	if !b.project.Earlier() {
		b.noteNoModels()
		surveys = append(surveys, func() { b.addCoverage(result) })
	}
	if err := parallel.Ranges(ctx, b.project.Jobs, len(surveys), 1, func(i, _ int) { surveys[i]() }); err != nil {
		return err
	}
	for _, rule := range result.Rules {
		if b.project.Runs(rule.ID) {
			b.report.Rules = append(b.report.Rules, newRule(rule))
		}
	}
	hashes, err := b.hashSinkFiles(ctx, result.Findings)
	if err != nil {
		return err
	}
	for _, found := range result.Findings {
		if b.project.Runs(found.Rule.ID) {
			f := b.newFinding(found)
			f.LineHash = hashOfLine(*hashes[found.Sink.Func.File], f.Sink.Line)
			b.report.Findings = append(b.report.Findings, f)
		}
	}
	if p := b.project; p.Compared() {
		b.report.Scopes = report.Scopes{}
		for _, f := range p.Program.Files {
			// A page has a file for each of its languages.
			name, scopes := strings.ToValidUTF8(b.Path(f.Path), "\ufffd"), b.names.Scopes(f)
			maps.Copy(scopes, b.report.Scopes[name])
			b.report.Scopes[name] = scopes
		}
	}
	return nil
}

// hashSinkFiles returns the line hashes of each file that has a finding.
func (b *Builder) hashSinkFiles(ctx context.Context, findings []analysis.Finding) (map[*ir.File]*[]lineHash, error) {
	var files []*ir.File
	hashes := map[*ir.File]*[]lineHash{}
	for _, found := range findings {
		if file := found.Sink.Func.File; hashes[file] == nil {
			files, hashes[file] = append(files, file), new([]lineHash)
		}
	}
	return hashes, parallel.Ranges(ctx, b.project.Jobs, len(files), 1, func(i, _ int) {
		*hashes[files[i]] = b.lineHashes(files[i])
	})
}

func (b *Builder) newFinding(found analysis.Finding) report.Finding {
	rule := found.Rule
	f := report.Finding{
		Rule:     rule.ID,
		CWE:      rule.CWE,
		Severity: severity(cmp.Or(b.project.Severities[rule.ID], found.Severity)),
		Message:  cmp.Or(rule.Message, rule.Title, rule.ID),
		Sink:     b.instruction(found.At, found.Sink.Span),
		Language: string(found.Sink.Func.File.Language),
		Sources:  make([]report.Endpoint, len(found.Sources)),
		Traces:   []report.Trace{},
	}
	if f.UnknownVersions = found.UnknownVersions; len(f.UnknownVersions) > 0 {
		f.Message = fmt.Sprintf("%s (the version of %s is unknown, and is taken to be an unsafe one)",
			strings.TrimSuffix(f.Message, "."), strings.Join(f.UnknownVersions, " and of "))
	}
	for _, guess := range found.Guesses {
		f.Guesses = append(f.Guesses, string(guess))
	}
	if found.Lowered != nil && f.Severity > report.Low {
		f.Lowered, f.Severity = &report.Lowering{From: f.Severity, Kind: found.Lowered.Kind, Reason: found.Lowered.Reason}, report.Low
	}
	for _, at := range found.Placeholders {
		f.Placeholders = append(f.Placeholders, b.excerpt(at.File, at.Span))
	}
	for i, source := range found.Sources {
		f.Sources[i] = b.instruction(source.At, source.Span)
		if len(source.Trace) == 0 || b.project.Earlier() {
			continue
		}
		steps := make([]report.Step, len(source.Trace))
		for j, step := range source.Trace {
			steps[j] = report.Step{
				Location: b.locate(step.Func.File, step.Span), Message: step.Text + step.Note,
				Assumed: step.Assumed, Guess: string(step.Guess), Kind: report.StepKind(step.Kind), InHelper: step.InHelper,
				Doubted: j == 0 && source.Doubted && found.Lowered == nil,
			}
			steps[j].Value = b.locateValue(step.Func.File, step.Span, step.Value)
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
