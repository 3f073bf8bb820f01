package present

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/coverage"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

// addCoverage also tells of a scan that passes only because no data comes in.
func (b *Builder) addCoverage(result *analysis.Result) {
	p := b.project
	b.report.Coverage = coverage.Of(p, result)
	hasFrameworks := func(f *ir.File) bool { return f.Language != ir.Mini }
	explained := slices.ContainsFunc(b.report.Notices, func(n report.Notice) bool { return n.Kind == noModels })
	if len(b.report.Coverage.EntryPoints)+len(result.Taint.Sources)+len(result.Findings) > 0 || explained || !slices.ContainsFunc(p.Program.Files, hasFrameworks) {
		return
	}
	tries := []string{"run spoor coverage to see the libraries that have no pack", "name your framework's input with a [[source]] in spoor.toml"}
	if !slices.Contains(p.ThreatModels, "local") || !slices.Contains(p.ThreatModels, "library") {
		tries = append(tries, "for a tool or a library add --threat-model local or library")
	}
	b.report.Notices = append(b.report.Notices, report.Notice{
		Kind:    report.NoEntryPoint,
		Message: "no entry point was found, so no untrusted data was followed; " + strings.Join(tries, ", or "),
	})
}
