// Package coverage says what a scan saw and what it did not: its entry points, the libraries
// that have no pack, and the calls that it had no model of.
package coverage

import (
	"path"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
)

// Of returns the coverage of an analysed project.
func Of(p *project.Project, r *analysis.Result) *report.Coverage {
	s := survey{project: p, result: r, prefix: p.Prefix(), known: knownLibraries(p.Config)}
	return &report.Coverage{EntryPoints: s.entryPoints(), Libraries: s.libraries(), Calls: s.calls()}
}

type survey struct {
	project *project.Project
	result  *analysis.Result
	prefix  string
	known   map[ir.Language][]string
}

// knownLibraries lists the packages, classes and modules that the packs or the user's entries name.
func knownLibraries(config *queries.Config) map[ir.Language][]string {
	known := config.PackLibraries()
	for _, e := range config.Entries {
		known[e.Language] = append(known[e.Language], e.Matches...)
	}
	return known
}

// locate gives the line on which a span starts.
func (s *survey) locate(f *ir.File, span ir.Span) report.Location {
	line, column := f.Position(span.Start)
	return report.Location{File: path.Join(s.prefix, f.Path), Line: line, Column: column}
}

func (s *survey) calls() (calls []report.UnmodelledCall) {
	for _, u := range RestedOn(s.result) {
		f, v := s.result.Program.At(u.Calls[0])
		call := report.UnmodelledCall{Location: s.locate(f.File, f.Instrs[v].Span), Language: string(u.Language), Match: u.Match, TOML: u.TOML()}
		for _, i := range u.Findings {
			sink := s.result.Findings[i].Sink
			call.Sinks = append(call.Sinks, s.locate(sink.Func.File, sink.Span))
		}
		calls = append(calls, call)
	}
	return calls
}
