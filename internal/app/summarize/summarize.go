// Package summarize describes a library as TOML models, so that a scan of its
// users needs neither its source nor the time to analyse it.
package summarize

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// A member is one way for a user of the library to call into it.
type member struct {
	language ir.Language
	match    string
	bodies   []*ir.Func
	// constructs says that the receiver is the result.
	constructs bool
	// arity tells it from its overloads; it is -1 if it has none or is variadic.
	arity int
}

// A Summary is the models of one library.
type Summary struct {
	// Members counts the ways to call the library.
	Members int
	// Lost names the members with a flow that no model can express.
	Lost []string

	rules   []*queries.Rule // that are not built in
	entries []entry
}

// Library analyses a project and summarises its public interface. module is the
// name under which a JavaScript package is imported, or empty for that of its
// package.json.
func Library(ctx context.Context, p *project.Project, module string) (*Summary, error) {
	o := p.AnalysisOptions(ctx)
	// Which labels and rules count is for the user's scan to say.
	o.Rules, o.ThreatModels = p.Config.Rules, []string{"remote", "local"}
	// With any extra source the analysis prunes nothing that only a caller could see.
	o.Extra = []engine.Source{{}}
	var members []member
	o.Prepare = func(r *analysis.Result, _ *engine.Database, _ *engine.Symbols) error {
		script, err := scriptMembers(r, p.Root, module)
		members = append(javaMembers(r.Program), script...)
		for _, m := range members {
			for _, f := range m.bodies {
				for _, input := range inputsOf(f) {
					r.Taint.Seed(f.IDOf(input))
				}
			}
		}
		return err
	}
	r, err := analysis.Run(ctx, p.Program, p.Config, o)
	if err != nil {
		return nil, err
	}
	if len(members) == 0 {
		return nil, errors.New("there is nothing to summarise: no public Java method, and no function that a JavaScript entry file exports")
	}

	d := &describer{Result: r, effects: r.Taint.Effects()}
	if err := d.followSources(ctx); err != nil {
		return nil, err
	}
	s := &Summary{Members: len(members), entries: javaTypes(r.Program)}
	drafts, err := d.describe(ctx, members)
	if err != nil {
		return nil, err
	}
	for _, t := range drafts {
		if s.entries = append(s.entries, t.entries...); t.lost {
			s.Lost = append(s.Lost, t.match)
		}
	}
	s.Lost = slices.Compact(s.Lost)
	s.rules = slices.DeleteFunc(slices.Clone(p.Config.Rules), func(rule *queries.Rule) bool {
		return rule.Origin.Builtin || !slices.ContainsFunc(s.entries, func(e entry) bool { return e.rule == rule.ID || slices.Contains(e.rules, rule.ID) })
	})
	return s, nil
}

func inputsOf(f *ir.Func) []ir.Value {
	var inputs []ir.Value
	if !f.Static {
		inputs = append(inputs, ir.This)
	}
	for _, p := range f.Params {
		inputs = append(inputs, p.Value)
	}
	return append(inputs, f.Rests...)
}

// Write prints the summary as a file for --config.
func (s *Summary) Write(w io.Writer) error { return writeTOML(w, s) }

// A labelled is an effect of a source inside the library.
type labelled struct {
	taint.Effect
	label string
}
