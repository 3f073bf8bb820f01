package inspect

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"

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
	findings int             // those above low whose best trace passes one of the calls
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
// has no model and that tainted data went into: first those that most findings rest on, then the
// most frequent. As it stands, each entry passes the tainted inputs to the result. limit 0 prints all.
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
		out.line("# These are the first %d.", limit)
	}
	out.line("version = 1")
	for _, u := range list {
		out.line("")
		out.line("# %s, such as %s  %s", plural.Count(len(u.calls), "call"), facts.Position(r.Program, u.calls[0]), code(r.Program, u.calls[0]))
		if u.findings > 0 {
			out.line("# The assumption is behind %s.", plural.Count(u.findings, "finding"))
		}
		prefix := ""
		if isBroad(u.language, u.match) {
			prefix = "# "
			out.line("# Left as a comment: the receiver is unknown, and this match selects any function of")
			out.line("# that name, your own too. A [[type]] entry for the receiver gives a narrow one.")
		}
		var from any = slices.Sorted(maps.Keys(u.inputs))
		if len(u.inputs) == 1 {
			from = slices.Collect(maps.Keys(u.inputs))[0]
		}
		out.line("%s[[propagator]]", prefix)
		out.line("%slanguage = %s", prefix, toml(u.language))
		out.line("%smatch = %s", prefix, toml(u.match))
		out.line("%sfrom = %s", prefix, toml(from))
		out.line(`%sto = "return"`, prefix)
	}
	return out.flush(w)
}

// isBroad reports whether a match is a bare name, in a language that can say more.
func isBroad(language ir.Language, match string) bool {
	return language != ir.Mini && !strings.ContainsAny(match, ".:")
}

func breadthComment(language ir.Language, match string) string {
	if isBroad(language, match) {
		return "  # broad: any function of this name"
	}
	return ""
}

// A callEnd identifies a call both as an instruction and as a step.
type callEnd struct {
	f   *ir.Func
	end uint32
}

// restingOn returns, for each assumed call, the findings above low whose best trace passes it.
func restingOn(r *analysis.Result) map[callEnd][]int {
	resting := map[callEnd][]int{}
	for i, f := range r.Findings {
		for _, step := range f.Sources[0].Trace {
			if at := (callEnd{step.Func, step.Span.End}); step.Assumed && f.Severity != "low" && f.Lowered == nil {
				resting[at] = append(resting[at], i)
			}
		}
	}
	return resting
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
	resting := restingOn(r)
	for _, u := range byMatch {
		var findings []int
		for _, id := range u.calls {
			f, v := r.Program.At(id)
			findings = append(findings, resting[callEnd{f, f.Instrs[v].Span.End}]...)
		}
		slices.Sort(findings)
		u.findings = len(slices.Compact(findings))
	}
	return slices.SortedFunc(maps.Values(byMatch), func(a, b *unmodelled) int {
		return cmp.Or(b.findings-a.findings, len(b.calls)-len(a.calls), cmp.Compare(a.match, b.match), cmp.Compare(a.language, b.language))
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
