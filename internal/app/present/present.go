// Package present turns what the analysis knows of a program into a report,
// which knows neither the IR nor the engine.
package present

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/identity"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/version"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
)

// causePrecision marks an analysis that stepped down. It reports more, and misses nothing.
const causePrecision = "precision"

// noModels is the kind of the notice on a scan without sources or sinks.
const noModels = "no-models"

// lossCauses are those of an ir.Loss.
var lossCauses = []string{"budget", "limit"}

// A Builder makes the report on a loaded project.
type Builder struct {
	project *project.Project
	report  *report.Report
	prefix  string
	files   map[string]*ir.File

	names     *identity.Index
	endpoints map[instructionSpan]report.Endpoint
}

// New starts a report with the project's counts.
func New(p *project.Project) *Builder {
	b := &Builder{project: p, prefix: p.Prefix(), files: make(map[string]*ir.File, len(p.Program.Files))}
	b.names, b.endpoints = identity.New(p.Program), map[instructionSpan]report.Endpoint{}
	b.report = &report.Report{
		Version: version.String(),
		Root:    p.Repository,
		Project: p.Name(),
		FailOn:  severity(p.Config.Scan.FailOn),
		Code:    map[string]map[int]string{},
	}
	for _, f := range p.Program.Files {
		b.files[f.Path] = f
	}
	b.summarize()
	b.noteUnreadConfig()
	return b
}

// Report adds the program's diagnostics and losses, and returns the finished report.
func (b *Builder) Report() *report.Report {
	for _, d := range b.project.Program.Diagnostics {
		b.addDiagnostic(d)
	}
	for _, l := range b.project.Program.Losses {
		line, column := l.Func.File.Position(l.Func.Span.Start)
		b.addDiagnostic(ir.Diagnostic{Cause: l.Cause, Path: l.Func.File.Path, Line: line, Column: column, Message: "in " + l.Func.String() + ": " + l.What})
	}
	b.report.Normalize()
	return b.report
}

// Path converts a path from the scan root to one from the report's root.
func (b *Builder) Path(file string) string {
	if b.prefix == "" || b.prefix == "." {
		return file
	}
	return path.Join(b.prefix, file)
}

// severity reads a name that the configuration has checked. The default is medium.
func severity(name string) report.Severity {
	s := report.Medium
	_ = s.UnmarshalText([]byte(name))
	return s
}

func newRule(rule *queries.Rule) report.Rule {
	return report.Rule{
		ID:          rule.ID,
		CWE:         rule.CWE,
		Severity:    severity(rule.Severity),
		Title:       cmp.Or(rule.Title, rule.Message, rule.ID),
		Description: cmp.Or(rule.Description, rule.Message, rule.ID),
		Help:        rule.Help,
	}
}

func (b *Builder) addDiagnostic(d ir.Diagnostic) {
	n := report.Notice{Kind: d.Cause, Message: d.Message, Incomplete: d.Cause != causePrecision && frontends.Incomplete(d.Cause)}
	if d.Path != "" {
		n.Location = report.Location{File: b.Path(d.Path), Line: d.Line, Column: d.Column}
	}
	if f := b.files[d.Path]; f != nil && d.Line > 0 {
		b.keepLines(f, d.Line, d.Line)
	}
	b.report.Notices = append(b.report.Notices, n)
}

// BaseNotices returns what the analysis of a diff base gave up, since that can change
// which findings count as new. A place there is not one here, so it goes into the message.
// A file that could not be read there is left out, or no change could mend it under --strict.
func BaseNotices(base *report.Report) []report.Notice {
	var notices []report.Notice
	for _, n := range base.Notices {
		where := "in the diff base, "
		switch {
		case n.File == "" && (n.Incomplete || n.Kind == causePrecision):
		case slices.Contains(lossCauses, n.Kind):
			where += "at " + n.String() + ", "
		default:
			continue
		}
		notices = append(notices, report.Notice{Kind: n.Kind, Message: where + n.Message, Incomplete: n.Incomplete})
	}
	return notices
}

// noteUnreadConfig tells of a repository's spoor.toml when the scan root lies below it.
func (b *Builder) noteUnreadConfig() {
	const name = "spoor.toml"
	p := b.project
	if p.Root == p.Repository || p.NoRepoConfig || len(p.Config.Files) > 0 {
		return
	}
	if _, err := os.Lstat(filepath.Join(p.Repository, name)); err == nil {
		b.report.Notices = append(b.report.Notices, report.Notice{
			Kind:     "unread-config",
			Location: report.Location{File: name},
			Message:  "not read, because the scan root is " + b.prefix + "; to use it, give its folder as --root",
		})
	}
}

// noteNoModels tells of a scan that passes only because it has nothing to look for.
func (b *Builder) noteNoModels() {
	p := b.project
	hasOwnSinks := func(f *ir.File) bool { return f.Language == ir.Mini }
	if p.NoBuiltin && len(p.Config.Entries) == 0 && p.Extension == nil && !slices.ContainsFunc(p.Program.Files, hasOwnSinks) {
		b.report.Notices = append(b.report.Notices, report.Notice{
			Kind:    noModels,
			Message: "the built-in packs are off, and no configuration gives a source or a sink; name one with --config",
		})
	}
}
