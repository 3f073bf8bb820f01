package coverage

import (
	"cmp"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Unmodelled is the calls of one library function that tainted data went into.
type Unmodelled struct {
	Language ir.Language
	Match    string
	Calls    []ir.ID
	// Findings indexes those above low whose best trace passes one of the calls.
	Findings []int

	inputs map[string]bool // the tainted places, as TOML spells them
}

// Missing returns the library functions without a model that tainted data went into: first those that
// most findings rest on, then the most frequent.
func Missing(r *analysis.Result) []*Unmodelled { return group(r, r.Taint.Unmodelled(), restingOn(r)) }

// RestedOn is Missing for only the calls that findings rest on, which takes no pass over the flows.
func RestedOn(r *analysis.Result) []*Unmodelled {
	resting := restingOn(r)
	return group(r, slices.Values(slices.Sorted(maps.Keys(resting))), resting)
}

// TOML returns an entry that passes the tainted inputs to the result.
func (u *Unmodelled) TOML() string {
	var from any = slices.Sorted(maps.Keys(u.inputs))
	if len(u.inputs) == 1 {
		from = slices.Collect(maps.Keys(u.inputs))[0]
	}
	entry := fmt.Sprintf("[[propagator]]\nlanguage = %s\nmatch = %s\nfrom = %s\nto = \"return\"", Quote(u.Language), Quote(u.Match), Quote(from))
	if !IsBroad(u.Language, u.Match) {
		return entry + "\n"
	}
	return "# Left as a comment: the receiver is unknown, and this match selects any function of\n" +
		"# that name, your own too. A [[type]] entry for the receiver gives a narrow one.\n" +
		"# " + strings.ReplaceAll(entry, "\n", "\n# ") + "\n"
}

// IsBroad reports whether a match is a bare name, in a language that can say more.
func IsBroad(language ir.Language, match string) bool {
	return language != ir.Mini && !strings.ContainsAny(match, ".:")
}

// Quote spells strings and lists of them, which TOML writes as JSON does.
func Quote(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}

// restingOn returns, for each assumed call, the findings above low whose best trace passes it.
func restingOn(r *analysis.Result) map[ir.ID][]int {
	resting := map[ir.ID][]int{}
	for i, f := range r.Findings {
		for _, step := range f.Sources[0].Trace {
			if !step.Assumed || f.Severity == "low" || f.Lowered != nil {
				continue
			}
			// A step starts at the callee's name, and ends with the call.
			for v := range step.Func.Instrs {
				if in := &step.Func.Instrs[v]; in.Op == ir.OpCall && in.Span.End == step.Span.End && in.Span.Start <= step.Span.Start {
					id := step.Func.IDOf(ir.Value(v))
					resting[id] = append(resting[id], i)
				}
			}
		}
	}
	return resting
}

func group(r *analysis.Result, calls iter.Seq[ir.ID], resting map[ir.ID][]int) []*Unmodelled {
	byMatch := map[[2]string]*Unmodelled{}
	sinks := map[ir.ID]bool{}
	for _, s := range r.Taint.Sinks {
		sinks[s.At] = true
	}
	for id := range calls {
		f, v := r.Program.At(id)
		match, inputs := r.Matcher.Spell(f, v), TaintedInputs(r, id)
		if match == "" || len(inputs) == 0 || sinks[id] {
			continue
		}
		key := [2]string{string(f.File.Language), match}
		if byMatch[key] == nil {
			byMatch[key] = &Unmodelled{Language: f.File.Language, Match: match, inputs: map[string]bool{}}
		}
		u := byMatch[key]
		u.Calls, u.Findings = append(u.Calls, id), append(u.Findings, resting[id]...)
		for _, input := range inputs {
			u.inputs[input.String()] = true
		}
	}
	for _, u := range byMatch {
		slices.Sort(u.Findings)
		u.Findings = slices.Compact(u.Findings)
	}
	return slices.SortedFunc(maps.Values(byMatch), func(a, b *Unmodelled) int {
		return cmp.Or(len(b.Findings)-len(a.Findings), len(b.Calls)-len(a.Calls), cmp.Compare(a.Match, b.Match), cmp.Compare(a.Language, b.Language))
	})
}

// TaintedInputs returns the operands of a call that hold data from a source,
// with a star where it lies in their fields.
func TaintedInputs(r *analysis.Result, call ir.ID) []queries.Place {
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
