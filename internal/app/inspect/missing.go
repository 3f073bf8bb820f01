package inspect

import (
	"context"
	"io"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/coverage"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
)

// FollowAll analyses a project as a scan does, but also follows the data of
// rules that have no sink in it.
func FollowAll(ctx context.Context, p *project.Project) (*analysis.Result, error) {
	view, err := p.Extension.Run(ctx, p.Program, p.Config, p.AnalysisOptions(ctx), facts.Scanned)
	if err != nil {
		return nil, err
	}
	return view.Result, nil
}

// WriteMissing prints a TOML file with an entry for each library function that
// has no model and that tainted data went into: first those that most findings rest on, then the
// most frequent. As it stands, each entry passes the tainted inputs to the result. limit 0 prints all.
func WriteMissing(w io.Writer, r *analysis.Result, limit int) error {
	list := coverage.Missing(r)
	var out page
	out.line("# Tainted data goes into %s with no source and no model.", plural.Count(len(list), "function"))
	if len(list) > 0 {
		out.line("# Each entry says what Spoor assumes. Correct it, or make it a [[sink]],")
		out.line("# a [[sanitizer]], a [[guard]] or a [[neutral]].")
	}
	if limit > 0 && len(list) > limit {
		list = list[:limit]
		out.line("# These are the first %d.", limit)
	}
	out.line("version = 1")
	for _, u := range list {
		out.line("")
		out.line("# %s, such as %s  %s", plural.Count(len(u.Calls), "call"), facts.Position(r.Program, u.Calls[0]), code(r.Program, u.Calls[0]))
		if len(u.Findings) > 0 {
			out.line("# The assumption is behind %s.", plural.Count(len(u.Findings), "finding"))
		}
		for line := range strings.Lines(u.TOML()) {
			out.line("%s", strings.TrimSuffix(line, "\n"))
		}
	}
	return out.flush(w)
}

func breadthComment(language ir.Language, match string) string {
	if coverage.IsBroad(language, match) {
		return "  # broad: any function of this name"
	}
	return ""
}
