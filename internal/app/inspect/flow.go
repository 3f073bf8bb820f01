package inspect

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// A Query asks whether data flows between two places. With one of them empty it
// asks for a slice.
type Query struct {
	From, To string
	// Rule, if set, applies the sanitizers and guards of that rule too.
	Rule string
}

// A Flow is the answer to a Query.
type Flow struct {
	Query
	view   *facts.View
	starts []fieldprop.Node // the places of From that matter
	ends   []fieldprop.Node // the places at which data arrives in To
	links  []taint.Link
	hops   []taint.Hop // the shortest way, if the query has both ends
}

// Ask answers a query.
func Ask(ctx context.Context, p *project.Project, q Query) (*Flow, error) {
	rule, err := q.rule(p)
	if err != nil {
		return nil, err
	}
	o := p.AnalysisOptions(ctx)
	o.Rules = []*queries.Rule{rule}
	if err := analysis.Fold(ctx, p.Program, p.Config, o.Jobs); err != nil {
		return nil, err
	}
	if o.Sources, o.Sinks, err = q.probes(p, rule); err != nil {
		return nil, err
	}
	f := &Flow{Query: q}
	if f.view, err = p.Extension.Run(ctx, p.Program, p.Config, o, facts.Scanned); err != nil {
		return nil, err
	}
	a := f.view.Taint
	switch {
	case q.To == "":
		var sources []*taint.Source
		for i := range a.Sources {
			if s := &a.Sources[i]; s.Model == nil && s.Label == rule.ID {
				sources, f.starts = append(sources, s), append(f.starts, s.Node())
			}
		}
		f.links = a.Forward(sources...).Links
	case q.From == "":
		f.links, f.ends = a.Backward(rule)
	default:
		f.links, f.ends = a.Backward(rule)
		if shortest := a.Shortest(rule); shortest != nil {
			f.starts, f.hops = []fieldprop.Node{shortest.Source.Node()}, shortest.Hops
		}
	}
	return f, nil
}

// rule returns a rule that reports the query's own sources and no others.
func (q Query) rule(p *project.Project) (*queries.Rule, error) {
	rule := queries.Rule{ID: "<flow>", Severity: "medium", Scalars: true}
	if q.Rule != "" {
		known := p.Config.Rule(q.Rule)
		if known == nil {
			return nil, fmt.Errorf("unknown rule %q%s", q.Rule, suggest.Hint(q.Rule, p.RuleIDs()))
		}
		rule = *known
	}
	rule.Labels = []string{"<flow>"}
	return &rule, nil
}

func (q Query) probes(p *project.Project, rule *queries.Rule) (sources, sinks []taint.Probe, err error) {
	names := facts.NewNames(p.Program)
	if q.From == "" {
		sources = everyPlace(p.Program)
	} else if sources, err = findPlaces(p, names, q.From, false); err != nil {
		return nil, nil, fmt.Errorf("--from: %w", err)
	}
	if q.To != "" {
		if sinks, err = findPlaces(p, names, q.To, true); err != nil {
			return nil, nil, fmt.Errorf("--to: %w", err)
		}
	}
	for _, probes := range [][]taint.Probe{sources, sinks} {
		for i := range probes {
			probes[i].Rule = rule
		}
	}
	return sources, sinks, nil
}

// everyPlace returns the places at which a backward slice may start. Outside the
// mini-language a value stands for its fields too.
func everyPlace(prog *ir.Program) []taint.Probe {
	paths := map[*ir.File][][]string{}
	for _, f := range prog.Funcs {
		for _, path := range f.Paths {
			for from := range path {
				for to := from + 1; to <= len(path) && path[to-1] != ir.Star; to++ {
					paths[f.File] = append(paths[f.File], path[from:to], append(slices.Clone(path[from:to]), ir.Star))
				}
			}
		}
	}
	for file, list := range paths {
		slices.SortFunc(list, slices.Compare)
		paths[file] = slices.CompactFunc(list, slices.Equal)
	}
	var probes []taint.Probe
	for id, in := range instructions(prog) {
		f, v := prog.At(id)
		if !in.Op.Defines() || in.Op == ir.OpConst || in.Op == ir.OpPhi || in.Op == ir.OpFormal && v != ir.This {
			continue
		}
		probes = append(probes, taint.Probe{Value: id})
		if in.Op == ir.OpParam {
			for _, path := range paths[f.File] {
				probes = append(probes, taint.Probe{Value: id, Fields: path})
			}
		}
	}
	return probes
}

func (f *Flow) name(n fieldprop.Node) string { return f.placeName(f.view.Taint.Graph.Place(n)) }

func (f *Flow) placeName(p fieldprop.Place) string {
	variable, path := f.view.Place(f.view.Taint.Graph, p)
	return variable + path
}

func (f *Flow) row(place string, at ir.ID) []string {
	if at == 0 {
		return []string{place}
	}
	return []string{place, facts.Position(f.view.Program, at), code(f.view.Program, at)}
}

func (f *Flow) home(n fieldprop.Node) ir.ID {
	g := f.view.Taint.Graph
	return g.Home(g.Place(n).Var)
}

// Write prints the shortest way between the two ends, or the places of a slice,
// nearest first.
func (f *Flow) Write(w io.Writer) error {
	var out page
	var rows [][]string
	seen := map[string]bool{}
	add := func(n fieldprop.Node, at ir.ID) {
		// What exists only inside a library call would mean nothing to a reader.
		inner := f.home(n) != 0 && fieldprop.Var(f.home(n)) != f.view.Taint.Graph.Place(n).Var
		if name := f.name(n); !seen[name] && !inner {
			seen[name], rows = true, append(rows, f.row(name, at))
		}
	}
	switch {
	case f.To == "":
		for _, n := range f.starts {
			seen[f.name(n)] = true
		}
		for _, l := range f.links {
			add(l.To, l.At)
		}
		out.line("%s flows to %s", f.From, plural.Count(len(rows), "place"))
	case f.From == "":
		for _, n := range f.ends {
			if _, position := ParsePosition(f.To); position {
				add(n, f.home(n))
			}
			seen[f.name(n)] = true
		}
		for _, l := range f.links {
			add(l.From, f.home(l.From))
		}
		out.line("%s comes from %s", f.To, plural.Count(len(rows), "place"))
	case len(f.starts) == 0:
		out.line("%s does not flow to %s", f.From, f.To)
		if whole, ok := strings.CutSuffix(f.To, ".*"); ok {
			out.line("  The star leaves out %s itself, where data that was read from another star counts.", whole)
		}
	default:
		out.line("%s flows to %s", f.From, f.To)
		add(f.starts[0], f.home(f.starts[0]))
		for _, hop := range f.hops {
			rows = append(rows, f.row(f.placeName(hop.To), hop.At))
		}
	}
	out.table("  ", rows)
	return out.flush(w)
}

// WriteDot prints every move of the answer as a Graphviz graph.
func (f *Flow) WriteDot(w io.Writer) error {
	quote := func(s string) string { return strconv.Quote(plain.Line(s)) }
	var lines []string
	for _, n := range slices.Concat(f.starts, f.ends) {
		lines = append(lines, quote(f.name(n))+" [style=bold];")
	}
	for _, l := range f.links {
		if from, to := f.name(l.From), f.name(l.To); from != to {
			style := [...]string{taint.Moved: "solid", taint.Called: "dashed", taint.Returned: "dashed", taint.Through: "dotted"}[l.Kind]
			lines = append(lines, fmt.Sprintf("%s -> %s [label=%s, style=%s];", quote(from), quote(to), quote(facts.Position(f.view.Program, l.At)), style))
		}
	}
	slices.SortFunc(lines, facts.Compare)
	var out page
	out.line("digraph flow {")
	out.line("  node [shape=box];")
	for _, line := range slices.Compact(lines) {
		out.line("  %s", line)
	}
	out.line("}")
	return out.flush(w)
}
