package inspect

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// An unmodelled is the calls of one library function that tainted data went into.
type unmodelled struct {
	language ir.Language
	match    string
	calls    []ir.ID
	inputs   map[string]bool // the tainted places, as TOML spells them
}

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
// has no model and that tainted data went into, most frequent first. As it
// stands, each entry passes the tainted inputs to the result. limit 0 prints all.
func WriteMissing(w io.Writer, r *analysis.Result, limit int) error {
	list := findUnmodelled(r)
	var out page
	out.line("# Tainted data goes into %s with no source and no model.", plural.Count(len(list), "function"))
	if len(list) > 0 {
		out.line("# Each entry says what Spoor assumes. Correct it, or make it a [[sink]],")
		out.line("# a [[sanitizer]], a [[guard]] or a [[neutral]].")
	}
	if limit > 0 && len(list) > limit {
		list = list[:limit]
		out.line("# These are the %d most frequent.", limit)
	}
	out.line("version = 1")
	for _, u := range list {
		out.line("")
		out.line("# %s, such as %s  %s", plural.Count(len(u.calls), "call"), facts.Position(r.Program, u.calls[0]), code(r.Program, u.calls[0]))
		out.line("[[propagator]]")
		out.line("language = %s", toml(u.language))
		out.line("match = %s", toml(u.match))
		if inputs := slices.Sorted(maps.Keys(u.inputs)); len(inputs) == 1 {
			out.line("from = %s", toml(inputs[0]))
		} else {
			out.line("from = %s", toml(inputs))
		}
		out.line(`to = "return"`)
	}
	return out.flush(w)
}

// toml spells strings and lists of them, which TOML writes as JSON does.
func toml(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}

func findUnmodelled(r *analysis.Result) []*unmodelled {
	byMatch := map[[2]string]*unmodelled{}
	sinks := map[ir.ID]bool{}
	for _, s := range r.Taint.Sinks {
		sinks[s.At] = true
	}
	for id := range r.Taint.Unmodelled() {
		f, v := r.Program.At(id)
		match, inputs := r.Matcher.Spell(f, v), taintedInputs(r, id)
		if match == "" || len(inputs) == 0 || sinks[id] {
			continue
		}
		key := [2]string{string(f.File.Language), match}
		if byMatch[key] == nil {
			byMatch[key] = &unmodelled{language: f.File.Language, match: match, inputs: map[string]bool{}}
		}
		u := byMatch[key]
		u.calls = append(u.calls, id)
		for _, input := range inputs {
			u.inputs[input.String()] = true
		}
	}
	return slices.SortedFunc(maps.Values(byMatch), func(a, b *unmodelled) int {
		return cmp.Or(len(b.calls)-len(a.calls), cmp.Compare(a.match, b.match), cmp.Compare(a.language, b.language))
	})
}

// taintedInputs returns the operands of a call that hold data from a source,
// with a star where it lies in their fields.
func taintedInputs(r *analysis.Result, call ir.ID) []queries.Place {
	f, v := r.Program.At(call)
	g := r.Taint.Graph
	var places []queries.Place
	for i, operand := range f.Instrs[v].Args[ir.ThisArg:] {
		place := queries.Place{Root: queries.RootThis}
		if i > 0 {
			place = queries.Place{Root: queries.RootArg, Range: queries.Range{Index: i - 1}}
		}
		whole, part := false, false
		for _, h := range r.Taint.Holdings(g.Value(f, operand)) {
			if path := g.Place(h.Node).Path; operand != ir.None && g.Paths.Data(path) && g.Holds(h.Node, call, fieldprop.Empty) {
				whole, part = whole || path == fieldprop.Empty, true
			}
		}
		if part && !whole {
			place.Steps = []queries.Step{{Kind: queries.StepStar, Field: ir.Star}}
		}
		if part {
			places = append(places, place)
		}
	}
	return places
}
