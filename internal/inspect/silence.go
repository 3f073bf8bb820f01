package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/facts"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// shown is how many items of one kind an explanation lists.
const shown = 3

// explainSilence says why the sinks of one rule at one instruction give no finding.
func (e *explainer) explainSilence(rule *queries.Rule, sinks []*taint.Sink) {
	var approaches []taint.Approach
	for _, s := range sinks {
		approaches = append(approaches, e.lenient.Taint.Approaches(s)...)
	}
	// The sources that the scan had come first. Any public parameter is one of the
	// library model, so those say the least.
	rank := func(a taint.Approach) int {
		switch {
		case a.Source.Label == "library" && !e.distrusts(a.Source.Label):
			return 3
		case a.Foreign:
			return 2
		case !e.distrusts(a.Source.Label):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(approaches, func(a, b taint.Approach) int { return rank(a) - rank(b) })

	prefix := "  Not reported as " + rule.ID + ": "
	switch {
	case !e.project.Runs(rule.ID):
		e.line("%sthe rule is not selected; see only_rules and skip_rules.", prefix)
	case len(approaches) == 0 || rank(approaches[0]) == 3:
		e.line("%sno source reaches it.", prefix)
		e.explainUnreached(sinks)
		if len(approaches) > 0 && approaches[0].Obstacle.Kind == taint.NoObstacle && !approaches[0].Foreign {
			e.line("    With --threat-model library, this would be a source: %s", e.cite(approaches[0].Source.At))
		}
	default:
		var said []string
		for _, a := range approaches {
			if reason := e.reason(a); rank(a) == rank(approaches[0]) && len(said) < shown && !slices.Contains(said, reason) {
				e.line("%s%s.", prefix, reason)
				e.explainApproach(a)
				said, prefix = append(said, reason), "  And on another way, "
			}
		}
	}
}

func (e *explainer) distrusts(label string) bool {
	return ownLabel(label) || slices.Contains(e.project.ThreatModels, label)
}

func (e *explainer) reason(a taint.Approach) string {
	rule := a.Sink.Rule
	switch kind := a.Obstacle.Kind; {
	case a.Foreign:
		return fmt.Sprintf("the data that reaches it has the label %s, and the rule reports %s",
			a.Source.Label, cmp.Or(strings.Join(rule.Labels, ", "), "others"))
	case kind == taint.Cleaned:
		return e.describeCleaners(a.Obstacle.Cleaners) + " stopped it"
	case kind == taint.Scalar:
		return "the data became a number, a boolean, an enum, a UUID or a date, which cannot carry the flaw"
	case kind == taint.FixedHost:
		return "the data comes after a constant that fixes the URL's host"
	case kind == taint.Altered:
		return "the sink needs the source's very value, and this one was computed from it"
	case !e.distrusts(a.Source.Label):
		return fmt.Sprintf("its source is %s, which is not in the threat model; add --threat-model %s",
			a.Source.Label, strings.Join(append(slices.Clone(e.project.ThreatModels), a.Source.Label), ","))
	case e.prog.Instr(a.Sink.At).Op == ir.OpStore && a.Sink.Model == nil:
		return "untrusted data must choose both the object and the key, and it chooses one"
	}
	return "data from a source comes near, but is made harmless inside a call on the way"
}

func (e *explainer) describeCleaners(cleaners []taint.Cleaner) string {
	if len(cleaners) == 0 {
		return "a check"
	}
	c, kind := cleaners[0], "sanitizer"
	if c.Guard {
		kind = "guard"
	}
	if c.Model == nil {
		return fmt.Sprintf("the %s %s", kind, code(e.prog, c.At))
	}
	return fmt.Sprintf("the %s %q", kind, c.Model.Match)
}

func (e *explainer) explainApproach(a taint.Approach) {
	rows := [][]string{{"source", e.cite(a.Source.At)}}
	if o := a.Obstacle; !a.Foreign && o.Kind != taint.NoObstacle {
		if len(o.Cleaners) == 0 {
			rows = append(rows, []string{"stopped", e.cite(o.At)})
		}
		for _, c := range o.Cleaners[:min(len(o.Cleaners), shown)] {
			row := []string{"stopped", e.cite(c.At)}
			if c.Model != nil && c.Model.Origin.Line > 0 {
				row[1] += "  (" + c.Model.Origin.String() + ")"
			}
			rows = append(rows, row)
		}
	}
	if a.Sink.Model != nil {
		rows = append(rows, []string{"sink", describeModel(a.Sink.Model)})
	}
	e.table("    ", rows)
}

// explainUnreached says what the sinks get instead of untrusted data.
func (e *explainer) explainUnreached(sinks []*taint.Sink) {
	a, at := e.lenient.Taint, sinks[0].At
	var notes []string
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	if m := sinks[0].Model; m != nil {
		note("The sink is %s.", describeModel(m))
	}
	var vars []fieldprop.Var
	for _, s := range sinks {
		if s.Var() == 0 {
			continue
		}
		vars = append(vars, s.Var())
		held := a.Holdings(s.Var())
		for _, h := range held[:min(len(held), shown)] {
			p := a.Graph.Place(h.Node)
			name := cmp.Or(e.lenient.PlaceName(p), "the operand's "+a.Graph.Paths.String(p.Path))
			if looks, holds := a.Looks(s, h.Node); looks && !holds {
				note("Untrusted data is in %s at another time: it is written later, or overwritten first.", name)
			} else if !looks && a.Graph.Paths.Data(p.Path) {
				note("Untrusted data is in %s, which is not where the sink looks.", name)
			}
		}
	}
	if len(vars) == 0 {
		note("Its operand is a constant.")
	}
	if e.prog.Instr(at).Op == ir.OpCall && len(notes) <= 2 {
		for _, input := range taintedInputs(e.scan, at) {
			if !slices.ContainsFunc(sinks, func(s *taint.Sink) bool {
				return s.Model != nil && s.Model.At.Root == input.Root && (s.Model.At.Rest || s.Model.At.Range == input.Range)
			}) {
				note("Untrusted data reaches %s, which is not a sink.", input)
			}
		}
	}
	for _, text := range notes {
		e.line("    %s", text)
	}
	e.explainOrigins(vars)
}

// explainOrigins lists where some variables come from, so that the user can see
// which source or model is missing.
func (e *explainer) explainOrigins(vars []fieldprop.Var) {
	const most = 6
	origins, funcs := e.origins(vars)
	if len(origins) > 0 {
		e.line("    The value comes from:")
	}
	var rows [][]string
	for _, id := range origins[:min(len(origins), most)] {
		rows = append(rows, []string{facts.Position(e.prog, id), code(e.prog, id), e.describeOrigin(id)})
	}
	e.table("      ", rows)
	if len(origins) > most {
		e.line("      and %d more; spoor flow --to %s gives them all", len(origins)-most, facts.NewNames(e.prog).Variable(e.lenient.Taint.Graph.Home(vars[0])))
	}
	for _, f := range funcs {
		if len(f.Dead) > 0 {
			line, _ := f.File.Position(f.Dead[0].Start)
			e.line("    A dead branch on its way is left out: %s:%d  %s", f.File.Path, line, excerpt(f.File, f.Dead[0]))
			return
		}
	}
}

// origins walks assignments and calls backwards, ignoring fields, and returns
// where it ends and the library calls that it crosses, nearest first. It also
// returns the functions that it passed through.
func (e *explainer) origins(vars []fieldprop.Var) (origins []ir.ID, funcs []*ir.Func) {
	const budget = 500
	inputs := e.inputs()
	seen := map[fieldprop.Var]bool{}
	var crossed []ir.ID
	for i := 0; i < len(vars) && len(seen) < budget; i++ {
		v := vars[i]
		if seen[v] || v == 0 {
			continue
		}
		seen[v], vars = true, append(vars, inputs[v]...)
		if int(v) >= e.prog.Size() {
			continue
		}
		id := ir.ID(v)
		f, value := e.prog.At(id)
		if !slices.Contains(funcs, f) {
			funcs = append(funcs, f)
		}
		switch in := &f.Instrs[value]; {
		case in.Op == ir.OpCall && len(e.lenient.Points.Targets(id)) == 0 && len(inputs[v]) > 0:
			if len(e.lenient.Points.Models(id)) == 0 {
				crossed = append(crossed, id)
			}
		case len(inputs[v]) == 0 && in.Span.End > in.Span.Start && in.Op != ir.OpExternal && in.Op != ir.OpClosure:
			origins = append(origins, id)
		}
	}
	return append(crossed, origins...), funcs
}

// inputs returns what is assigned or passed to each variable.
func (e *explainer) inputs() map[fieldprop.Var][]fieldprop.Var {
	g := e.lenient.Taint.Graph
	inputs := map[fieldprop.Var][]fieldprop.Var{}
	for i := range g.Steps {
		if s := &g.Steps[i]; s.From != 0 {
			inputs[s.To] = append(inputs[s.To], s.From)
		}
	}
	for i := range g.Sites {
		s := &g.Sites[i]
		for _, f := range s.Targets {
			inputs[s.Result] = append(inputs[s.Result], g.Value(f, ir.Result))
			inputs[g.Value(f, ir.This)] = append(inputs[g.Value(f, ir.This)], s.This)
			inputs[g.Value(f, ir.Env)] = append(inputs[g.Value(f, ir.Env)], s.Callee)
			for j, p := range f.Params[:min(len(f.Params), len(s.Args))] {
				inputs[g.Value(f, p.Value)] = append(inputs[g.Value(f, p.Value)], s.Args[j])
			}
		}
	}
	return inputs
}

func (e *explainer) describeOrigin(id ir.ID) string {
	r := e.lenient
	f, v := e.prog.At(id)
	switch in := &f.Instrs[v]; in.Op {
	case ir.OpParam:
		return fmt.Sprintf("a parameter of %s, which no scanned code passes and no source matches", f)
	case ir.OpNew:
		return "a new object"
	case ir.OpCall:
		if models := r.Points.Models(id); len(models) > 0 {
			return fmt.Sprintf("a call whose model passes nothing here: %s %q (%s)", describeEntry(models[0].Entry), models[0].Match, models[0].Origin)
		}
		text := "a call of " + cmp.Or(r.Matcher.Spell(f, v), "an unknown function") + ", which no source matches"
		for _, miss := range r.Matcher.Nearest(f, v, queries.Source) {
			return fmt.Sprintf("%s; the nearest is %q, but %s", text, miss.Model.Match, miss.Reason)
		}
		return text
	default:
		return "constants"
	}
}
