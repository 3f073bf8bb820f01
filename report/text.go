package report

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fatih/color"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/plural"
)

const (
	untracedShown  = 3 // sources without a trace that are listed for a finding, unless traces are full
	sinkLinesShown = 4 // lines of a sink after its first
)

// writeText ends with whatever makes the scan incomplete, so that a report read apart from
// the log does not pass for a whole one.
func writeText(w *bufio.Writer, r *Report, o Options) error {
	p := newPrinter(w, r, o)
	all := groups(r.shown(o))
	for ; len(all) > 0 && (o.FullTraces || p.traced < limits.TraceLines); all = all[1:] {
		p.group(all[0])
	}
	p.untraced(all)
	if folds := r.folds(o); len(folds) > 0 {
		p.printf("%s:\n", p.bold(foldHeading(folds)))
		for _, f := range folds {
			p.printf("  %s\n", inert(f.String()))
		}
		p.printf("\n")
	}
	p.notices(slices.DeleteFunc(slices.Clone(r.Notices), func(n Notice) bool { return !n.Incomplete }), noticesShown)
	return nil
}

// inert returns text that neither a terminal nor a CI runner will obey. Runners
// look for "##[" and "##vso[" anywhere in a line of the log.
func inert(s string) string {
	s = strings.ReplaceAll(plain.Line(s), "##[", "##⟦")
	return strings.ReplaceAll(s, "##vso[", "##vso⟦")
}

type paint func(a ...any) string

type printer struct {
	w           *bufio.Writer
	report      *Report
	options     Options
	bold, faint paint
	// lines counts those printed, and traced those of them that went to findings with a trace.
	lines, traced int
}

func newPrinter(w *bufio.Writer, r *Report, o Options) *printer {
	p := &printer{w: w, report: r, options: o}
	p.bold, p.faint = p.paint(color.Bold), p.paint(color.Faint)
	return p
}

func (p *printer) paint(attributes ...color.Attribute) paint {
	if !p.options.Color {
		return fmt.Sprint
	}
	c := color.New(attributes...)
	c.EnableColor()
	return c.Sprint
}

func (p *printer) severity(s Severity) paint {
	switch s {
	case Low:
		return p.paint(color.Bold, color.FgBlue)
	case Medium:
		return p.paint(color.Bold, color.FgYellow)
	case High:
		return p.paint(color.Bold, color.FgRed)
	}
	return p.paint(color.Bold, color.FgMagenta)
}

func (p *printer) printf(format string, a ...any) {
	p.lines += strings.Count(format, "\n")
	fmt.Fprintf(p.w, format, a...)
}

func (p *printer) gutter(number any) string {
	return p.faint(fmt.Sprintf("%6v |", number))
}

// place returns a location as an editor started in the reader's folder would open it.
func (p *printer) place(l Location) string {
	if root, dir := p.report.Root, p.options.Dir; root != "" && dir != "" && !filepath.IsAbs(l.File) {
		l.File = filepath.Join(root, filepath.FromSlash(l.File))
		if rel, err := filepath.Rel(dir, l.File); err == nil && len(rel) <= len(l.File) {
			l.File = rel
		}
		l.File = filepath.ToSlash(l.File)
	}
	// GitHub's runner obeys a line of the log that starts with "::".
	if strings.HasPrefix(strings.TrimSpace(l.File), ":") {
		l.File = "./" + l.File
	}
	return inert(l.String())
}

// group prints the best finding of a cause with its trace, and then a line for each other one.
func (p *printer) group(group []Finding) {
	p.cause(group)
	for i := range group {
		if i == 0 || p.options.FullTraces {
			p.finding(&group[i])
		} else {
			p.brief(&group[i])
		}
	}
	if len(group) > 1 && !p.options.FullTraces {
		p.printf("\n")
	}
}

func (p *printer) cause(group []Finding) {
	if len(group) == 1 {
		return
	}
	c := group[0].Cause
	p.printf("%s %s%s\n", p.bold(fmt.Sprintf("The next %d findings have one place to fix:", len(group))), p.place(c.Location), untracedNote(group))
	if e, ok := p.report.excerpt(c.Location); ok {
		p.printf("%s %s\n", p.gutter(c.Line), e.text)
	}
}

// untraced prints the groups that come after the room for traces is used up.
func (p *printer) untraced(groups [][]Finding) {
	if len(groups) == 0 {
		return
	}
	p.printf("%s\n\n", p.bold(fmt.Sprintf("%s, without traces (use --full-traces, or spoor explain FILE:LINE):",
		plural.Count(len(slices.Concat(groups...)), "more finding"))))
	for i, group := range groups {
		p.cause(group)
		for j := range group {
			p.brief(&group[j])
		}
		if len(group) > 1 || i == len(groups)-1 || len(groups[i+1]) > 1 {
			p.printf("\n")
		}
	}
}

func (p *printer) headline(f *Finding, text string) {
	tag := f.Rule
	if f.CWE != 0 {
		tag += fmt.Sprintf(", CWE-%d", f.CWE)
	}
	p.printf("%s: %s %s [%s]\n", p.bold(p.place(f.Sink.Location)), p.severity(f.Severity)(f.Severity, ":"), text, inert(tag))
}

// brief prints a finding on one line, with its sink's code in place of the rule's message.
func (p *printer) brief(f *Finding) {
	const sinkLength = 60
	text := inert(shorten(f.Sink.Text, sinkLength))
	if strings.Count(text, "(") > strings.Count(text, ")") {
		// A sink ends with its tainted argument.
		text = strings.TrimSuffix(text, "…") + "…)"
	}
	if len(f.Sources) > 0 && (f.Cause == nil || f.Sources[0].New) {
		text += ", from " + p.place(f.Sources[0].Location)
	}
	if len(f.Placeholders) > 0 && f.Cause == nil {
		text += ", into " + p.place(f.Placeholders[0].Location)
	}
	if why := f.whyLow(); why != "" {
		text += " (" + inert(why) + ")"
	} else if guess := f.weakestStep(); guess != "" {
		text += p.faint(" (rests on " + guess + ")")
	}
	if len(f.UnknownVersions) > 0 {
		text += " (version unknown: " + inert(strings.Join(f.UnknownVersions, ", ")) + ")"
	}
	if status := f.status(); status != "" {
		text += " (" + inert(status) + ")"
	}
	p.headline(f, text)
}

func (p *printer) finding(f *Finding) {
	start := p.lines
	p.headline(f, p.bold(inert(f.Message)))
	if status := f.status(); status != "" {
		p.printf("  (%s)\n", inert(status))
	}
	if why := f.whyLow(); why != "" {
		p.printf("  %s\n", inert(why))
	}
	traces := f.Traces
	if !p.options.FullTraces {
		traces = traces[:min(len(traces), 1)]
	}
	if len(traces) == 0 {
		p.trace(f, Trace{[]Step{{Location: f.Sink.Location, Message: "sink"}}})
	}
	for i, t := range traces {
		if len(traces) > 1 {
			p.printf("\n  %s", p.bold(fmt.Sprintf("Trace %d of %d", i+1, len(traces))))
		}
		p.trace(f, t)
	}
	p.otherSources(f, traces)
	p.printf("\n")
	p.traced += p.lines - start
}

// otherSources lists the sources that start none of the traces shown, and those that are new.
func (p *printer) otherSources(f *Finding, traces []Trace) {
	others := slices.DeleteFunc(slices.Clone(f.Sources), func(s Endpoint) bool {
		return !s.New && slices.ContainsFunc(traces, func(t Trace) bool { return t.startsAt(s) })
	})
	listed := len(others)
	if !p.options.FullTraces {
		listed = min(listed, untracedShown)
	}
	for _, s := range others[:listed] {
		what := "also from"
		if s.New {
			what = "new source"
		}
		p.printf("  %s %s: %s\n", what, p.place(s.Location), inert(s.Text))
	}
	if rest := len(others) - listed; rest > 0 {
		p.printf("  and from %s\n", plural.Count(rest, "other source"))
	}
	if f.MoreSources {
		p.printf("  and perhaps from more sources, too many to list\n")
	}
}

// trace prints the way to a finding's sink, and then its placeholders.
func (p *printer) trace(f *Finding, t Trace) {
	p.printf("\n")
	steps := t.shown(p.options)
	p.steps(steps, f.Severity)
	if len(steps) > 0 {
		p.restOf(steps[len(steps)-1].Location)
	}
	steps = nil
	for _, at := range f.Placeholders {
		steps = append(steps, shownStep{Step: at.asPlaceholder()})
	}
	p.steps(steps, f.Severity)
}

// steps prints each step under its line of code. A file's name and a line are
// printed once for a run of steps that share them.
func (p *printer) steps(steps []shownStep, severity Severity) {
	file, shown := "", ""
	for i, s := range steps {
		if s.gap != "" {
			p.printf("%s\n", p.faint("       : "+s.gap))
		}
		if s.File != file {
			file, shown = s.File, ""
			p.printf("  %s\n", p.paint(color.FgCyan)(p.place(Location{File: s.File, Line: s.Line})))
		}
		mark := p.paint(color.FgGreen)
		if i == len(steps)-1 {
			mark = p.severity(severity)
		}
		gutter := p.gutter(s.Line)
		e, ok := p.report.excerpt(s.Location)
		if !ok {
			p.printf("%s %s\n", gutter, mark(inert(s.label())))
			continue
		}
		if line := gutter + " " + e.text; line != shown {
			shown = line
			p.printf("%s\n", line)
		}
		p.printf("%s %*s%s\n", p.gutter(""), e.indent, "", mark(strings.Repeat("^", e.width), " ", inert(s.label())))
	}
}

// restOf prints the lines of a sink after its first, where the tainted argument often is.
func (p *printer) restOf(sink Location) {
	lines := p.report.Code[sink.File]
	first := lines[sink.Line]
	margin := first[:len(first)-len(strings.TrimLeft(first, " \t"))]
	for n := sink.Line + 1; n <= min(sink.EndLine, sink.Line+sinkLinesShown); n++ {
		if line, ok := lines[n]; ok {
			p.printf("%s %s\n", p.gutter(n), inert(shorten(strings.TrimPrefix(line, margin), excerptLength)))
		}
	}
}
