package report

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fatih/color"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/plural"
)

const (
	untracedShown  = 10 // sources without a trace that are listed for a finding
	sinkLinesShown = 4  // lines of a sink after its first
)

// writeText ends with whatever makes the scan incomplete, so that a report read apart from
// the log does not pass for a whole one.
func writeText(w *bufio.Writer, r *Report, o Options) error {
	p := newPrinter(w, r, o)
	for _, f := range r.shown(o) {
		p.finding(&f)
	}
	for _, n := range r.Notices {
		if n.Incomplete {
			p.notice(n)
		}
	}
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
	}
	// GitHub's runner obeys a line of the log that starts with "::".
	if strings.HasPrefix(strings.TrimSpace(l.File), ":") {
		l.File = "./" + l.File
	}
	return inert(l.String())
}

func (p *printer) finding(f *Finding) {
	tag := f.Rule
	if f.CWE != 0 {
		tag += fmt.Sprintf(", CWE-%d", f.CWE)
	}
	p.printf("%s: %s %s [%s]\n", p.bold(p.place(f.Sink.Location)), p.severity(f.Severity)(f.Severity, ":"),
		p.bold(inert(f.Message)), inert(tag))
	if status := f.status(); status != "" {
		p.printf("  (%s)\n", inert(status))
	}
	if len(f.Traces) == 0 {
		p.trace([]Step{{Location: f.Sink.Location, Message: "sink"}}, f.Severity)
	}
	for i, t := range f.Traces {
		if len(f.Traces) > 1 {
			p.printf("\n  %s", p.bold(fmt.Sprintf("Trace %d of %d", i+1, len(f.Traces))))
		}
		p.trace(t.Steps, f.Severity)
	}
	p.otherSources(f)
	p.printf("\n")
}

// otherSources lists the sources that start no trace, and those that are new.
func (p *printer) otherSources(f *Finding) {
	others := slices.DeleteFunc(slices.Clone(f.Sources), func(s Endpoint) bool {
		return !s.New && slices.ContainsFunc(f.Traces, func(t Trace) bool { return t.startsAt(s) })
	})
	for _, s := range others[:min(len(others), untracedShown)] {
		what := "also from"
		if s.New {
			what = "new source"
		}
		p.printf("  %s %s: %s\n", what, p.place(s.Location), inert(s.Text))
	}
	if rest := len(others) - untracedShown; rest > 0 {
		p.printf("  and from %s\n", plural.Count(rest, "other source"))
	}
	if f.MoreSources {
		p.printf("  and perhaps from more sources, too many to list\n")
	}
}

// trace prints each step under its line of code. A file's name and a line are
// printed once for a run of steps that share them.
func (p *printer) trace(steps []Step, severity Severity) {
	p.printf("\n")
	file, shown := "", ""
	for i, s := range steps {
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
	if len(steps) > 0 {
		p.restOf(steps[len(steps)-1].Location)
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
