package inspect

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/coverage"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/present"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
	"github.com/spoor-sast/spoor/taint"
)

// An explainer says why the code at one position is reported, or why not.
type explainer struct {
	page
	project *project.Project
	prog    *ir.Program
	// scan is what `spoor scan` finds. lenient has every rule and threat model,
	// and lets data past whatever cleans it.
	scan, lenient *analysis.Result
	report        *report.Report
	path          func(string) string // from the scan root to that of the report
	callers       callers
}

// Explain prints, for each call or other sink at a position, why it is reported
// or why it is not.
func Explain(ctx context.Context, w io.Writer, p *project.Project, pos Position) error {
	file, span, err := pos.resolve(p)
	if err != nil {
		return err
	}
	e := &explainer{project: p, prog: p.Program}
	if err := e.analyze(ctx); err != nil {
		return err
	}
	subjects := e.subjects(file, span, pos.Column > 0)
	for _, id := range subjects {
		e.explain(id)
	}
	if dead := e.explainDead(file, span); !dead && len(subjects) == 0 {
		return e.nothingAt(file, pos)
	}
	return e.flush(w)
}

func (e *explainer) analyze(ctx context.Context) (err error) {
	p := e.project
	if e.scan, err = FollowAll(ctx, p); err != nil {
		return err
	}
	b := present.New(p)
	if err := b.AddFindings(ctx, e.scan); err != nil {
		return err
	}
	if err := b.Suppress(ctx, time.Now()); err != nil {
		return err
	}
	e.report, e.path = b.Report(), b.Path

	o := p.AnalysisOptions(ctx)
	o.Rules, o.ThreatModels, o.Extra = p.Config.Rules, project.ThreatModels, append(o.Extra, taint.Lenient())
	known := len(p.Program.Diagnostics)
	e.lenient, err = p.Extension.Analyze(ctx, p.Program, p.Config, o)
	p.Program.Diagnostics = p.Program.Diagnostics[:known]
	if err == nil {
		e.callers = e.findCallers()
	}
	return err
}

// subjects returns the instructions to explain. At a column that is the innermost
// one. On a line it is the sinks, failing those the calls that get untrusted
// data, and failing those every call.
func (e *explainer) subjects(file *ir.File, span ir.Span, exact bool) []ir.ID {
	sinks := map[ir.ID]bool{}
	for _, s := range e.lenient.Taint.Sinks {
		sinks[s.At] = true
	}
	for _, f := range e.scan.Findings {
		sinks[f.At] = true
	}
	var found []ir.ID
	for _, f := range file.Funcs {
		for v := range f.Instrs {
			in, id := &f.Instrs[v], f.IDOf(ir.Value(v))
			start := facts.Start(in)
			if here := span.Start <= start && start < span.End || exact && start <= span.Start && span.Start < in.Span.End; !here {
				continue
			}
			if sinks[id] = sinks[id] || len(e.sinkModels(id)) > 0; sinks[id] || in.Op == ir.OpCall && !in.Call().Implicit {
				found = append(found, id)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b ir.ID) int { return int(facts.Start(e.prog.Instr(a))) - int(facts.Start(e.prog.Instr(b))) })
	found = slices.CompactFunc(found, func(a, b ir.ID) bool {
		return e.prog.Instr(a).Span == e.prog.Instr(b).Span && sinks[a] == sinks[b]
	})
	if exact && len(found) > 0 {
		return found[len(found)-1:]
	}
	for _, dull := range []func(ir.ID) bool{
		func(id ir.ID) bool { return !sinks[id] },
		func(id ir.ID) bool { return len(coverage.TaintedInputs(e.scan, id)) == 0 },
	} {
		if rest := slices.DeleteFunc(slices.Clone(found), dull); len(rest) > 0 {
			return rest
		}
	}
	return found
}

// sinkModels returns the sinks that match a call or a store, whether or not it
// has an operand that could hold data.
func (e *explainer) sinkModels(id ir.ID) []*queries.Model {
	if op := e.prog.Instr(id).Op; op != ir.OpCall && op != ir.OpStore {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.lenient.Points.Models(id)), func(m *queries.Model) bool { return m.Kind != queries.Sink })
}

func (e *explainer) heading(file *ir.File, position string, span ir.Span) {
	if e.Len() > 0 {
		e.line("")
	}
	e.line("%s  %s", position, excerpt(file, span))
}

func (e *explainer) cite(id ir.ID) string {
	return facts.Position(e.prog, id) + "  " + code(e.prog, id)
}

func (e *explainer) explain(id ir.ID) {
	f, v := e.prog.At(id)
	span := f.Instrs[v].Span
	if line, _ := f.File.Position(span.Start); f.Instrs[v].Op != ir.OpCall {
		span = f.File.Line(line)
	}
	e.heading(f.File, facts.Position(e.prog, id), span)
	var done []string
	for _, finding := range e.scan.Findings {
		if finding.At == id && e.project.Runs(finding.Rule.ID) {
			done = append(done, finding.Rule.ID)
			e.explainFinding(finding)
		}
	}
	byRule := map[string][]*taint.Sink{}
	var rules []*queries.Rule
	for i := range e.lenient.Taint.Sinks {
		if s := &e.lenient.Taint.Sinks[i]; s.At == id && !slices.Contains(done, s.Rule.ID) {
			if byRule[s.Rule.ID] == nil {
				rules = append(rules, s.Rule)
			}
			byRule[s.Rule.ID] = append(byRule[s.Rule.ID], s)
		}
	}
	for _, rule := range rules {
		e.explainSilence(rule, byRule[rule.ID])
	}
	if len(done)+len(rules) > 0 {
		return
	}
	if models := e.sinkModels(id); len(models) > 0 {
		if models[0].Leading && slices.ContainsFunc(coverage.TaintedInputs(e.scan, id), func(input queries.Place) bool { return input.String() == models[0].At.String() }) {
			e.explainAfterFolder(models[0])
			return
		}
		e.line("  Not reported as %s: no source reaches it, because the operand is a constant or absent.", models[0].Rule)
		e.line("    The sink is %s.", describeModel(models[0]))
		e.noteOtherInputs(id, models)
		e.noteDeadBefore(id, models)
		return
	}
	e.explainNoSink(id)
}

func (e *explainer) explainFinding(finding analysis.Finding) {
	file := finding.Sink.Func.File
	line, column := file.Position(finding.Sink.Span.Start)
	all := slices.Concat(e.report.Findings, e.report.Hidden)
	reported := all[slices.IndexFunc(all, func(f report.Finding) bool {
		return f.Rule == finding.Rule.ID && f.Sink.Line == line && f.Sink.Column == column && f.Sink.File == e.path(file.Path)
	})]
	if s := reported.Suppression; s != nil {
		e.line("  Not reported as %s: it is found, but suppressed at %s (%s).", finding.Rule.ID, s.Location, s.Reason)
	} else {
		e.line("  Reported as %s (%s), from %s.", finding.Rule.ID, reported.Severity, plural.Count(len(finding.Sources), "source"))
	}
	if l := reported.Lowered; l != nil {
		e.line("    It is lowered from %s: %s.", l.From, l.Reason)
	}
	if c := reported.Cause; c != nil {
		e.line("    It shares a place to fix with %s: %s", plural.Count(c.Findings-1, "other finding"), c.Location)
	}
	for i := range e.scan.Taint.Sinks {
		if s := &e.scan.Taint.Sinks[i]; s.At == finding.At && s.Rule == finding.Rule && s.Model != nil {
			e.line("    The sink is %s.", describeModel(s.Model))
			break
		}
	}
	var rows [][]string
	for _, step := range finding.Sources[0].Trace {
		line, column := step.Func.File.Position(step.Span.Start)
		rows = append(rows, []string{fmt.Sprintf("%s:%d:%d", step.Func.File.Path, line, column), step.Text + step.Note})
	}
	for _, at := range finding.Placeholders {
		line, column := at.File.Position(at.Span.Start)
		rows = append(rows, []string{fmt.Sprintf("%s:%d:%d", at.File.Path, line, column), "is put into the text at " + excerpt(at.File, at.Span)})
	}
	e.table("    ", rows)
}

func describeModel(m *queries.Model) string {
	return fmt.Sprintf("%s of %q (%s)", m.At, m.Match, origin(m.Origin))
}

func (e *explainer) explainNoSink(id ir.ID) {
	r := e.lenient
	f, v := e.prog.At(id)
	targets, models, match := r.Points.Targets(id), r.Points.Models(id), r.Matcher.Spell(f, v)
	call := f.Instrs[v].Call()
	unresolved := len(targets) == 0 && len(models) == 0 && match == call.Name && (f.File.Language != ir.Mini || call.Kind == ir.Dynamic)
	missed := e.missedTargets(id)
	switch {
	case len(missed) > 0:
		e.line("  Not reported: the call did not resolve to %s, which has its name and no caller.", declaredAt(missed[0]))
		e.line("    %s", whyUnresolved(f.File.Language))
		e.line("    If it is a library's function instead, no sink matches %s.", match)
	case unresolved:
		e.line("  Not reported: the call did not resolve, and no sink matches its bare name.")
		e.line("    %s", whyUnresolved(f.File.Language))
	default:
		e.line("  Not reported: no sink matches %s.", match)
	}
	for _, target := range targets[:min(len(targets), shown)] {
		e.line("    It calls %s; a flaw in there is reported in there.", declaredAt(target))
	}
	if len(models) > 0 {
		e.line("    It matches the %s entry %q (%s).", models[0].Kind, models[0].Match, origin(models[0].Origin))
	}
	for _, miss := range r.Matcher.Nearest(f, v, queries.Sink) {
		e.line("    A near sink, for %s, is %s, but %s.", miss.Model.Rule, describeModel(miss.Model), miss.Reason)
	}
	inputs := coverage.TaintedInputs(e.scan, id)
	if len(inputs) == 0 {
		e.line("    No untrusted data reaches its operands.")
		return
	}
	at := inputs[len(inputs)-1].String()
	if match == "" || len(missed) > 0 {
		e.line("    Untrusted data reaches %s.", at)
		return
	}
	e.line("    Untrusted data reaches %s. To report that, add to spoor.toml:", at)
	e.line("      [[sink]]")
	e.line("      language = %s", coverage.Quote(f.File.Language))
	e.line("      match = %s%s", coverage.Quote(match), breadthComment(f.File.Language, match))
	e.line("      at = %s", coverage.Quote(at))
	e.line(`      rule = "RULE"  # one that "spoor models" lists`)
}

func whyUnresolved(language ir.Language) string {
	switch language {
	case ir.Java:
		return "The receiver's type is unknown. A [[type]] entry with \"returns\" can give it."
	case ir.JavaScript:
		return "Nothing says what the callee or its receiver is. A [[type]] entry can, as with is = \"./file.js:Class()\"."
	}
	return "No function is ever assigned to the callee."
}

// explainDead covers the calls and stores of a line that are not in the IR.
func (e *explainer) explainDead(file *ir.File, line ir.Span) (found bool) {
	var outermost ir.Span
	for _, f := range file.Funcs {
		for _, dead := range f.Dead {
			// A frontend may lower code twice, and only one copy be dead.
			live := slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool { return in.Span == dead })
			if !live && dead.Start < line.End && line.Start < dead.End && length(dead) > length(outermost) {
				outermost = dead
			}
		}
	}
	if outermost == (ir.Span{}) {
		return false
	}
	number, column := file.Position(outermost.Start)
	e.heading(file, fmt.Sprintf("%s:%d:%d", file.Path, number, column), outermost)
	e.line("  Not reported: the branch is dead. A condition is constant, or a return, throw or jump comes first.")
	return true
}

func (e *explainer) nothingAt(file *ir.File, pos Position) error {
	message := fmt.Sprintf("%s:%d has no call and no sink", file.Path, pos.Line)
	for _, d := range e.prog.Diagnostics {
		if d.Path == file.Path && d.Line > 0 {
			return fmt.Errorf("%s that could be read; line %d has this: %s", message, d.Line, d.Message)
		}
	}
	return fmt.Errorf("%s; a call that spans lines is on the line of its name", message)
}
