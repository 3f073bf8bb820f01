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

// explainUnreached says what the sinks at one instruction get instead of
// untrusted data, so that the user can see which source or model is missing.
func (e *explainer) explainUnreached(sinks []*taint.Sink) {
	const most = 6
	var models []*queries.Model
	var operands []fieldprop.Var
	for _, s := range sinks {
		if s.Model != nil {
			models = append(models, s.Model)
		}
		if operand := cmp.Or(s.Operand, ir.ID(s.Var())); int(operand) < e.prog.Size() {
			operands = append(operands, fieldprop.Var(operand))
		}
	}
	at := sinks[0].At
	if len(models) > 0 {
		e.line("    The sink is %s.", describeModel(models[0]))
		e.noteOtherInputs(at, models)
	}
	origins := e.origins(operands)
	if len(origins) == 0 {
		e.line("    The value is made of constants.")
		e.noteDeadBefore(at)
		return
	}
	e.line("    The value comes from:")
	var rows [][]string
	for _, id := range origins[:min(len(origins), most)] {
		rows = append(rows, []string{facts.Position(e.prog, id), code(e.prog, id), e.describeOrigin(id)})
	}
	e.table("      ", rows)
	if len(origins) > most {
		e.line("      and %d more; spoor flow --to gives them all", len(origins)-most)
	}
}

// noteOtherInputs names the untrusted operands of a call that no sink looks at.
func (e *explainer) noteOtherInputs(at ir.ID, sinks []*queries.Model) {
	in := e.prog.Instr(at)
	if in.Op != ir.OpCall {
		return
	}
	for _, input := range taintedInputs(e.scan, at) {
		if !slices.ContainsFunc(sinks, func(m *queries.Model) bool {
			lo, hi := m.At.Bounds(len(in.Args) - ir.FirstArg)
			return m.At.Root == input.Root && (input.Root != queries.RootArg || lo <= input.Index && input.Index < hi)
		}) {
			e.line("    Untrusted data reaches %s, where the sink does not look.", input)
		}
	}
}

// noteDeadBefore points to the last dead code before an instruction, which may
// be why its operand is constant.
func (e *explainer) noteDeadBefore(at ir.ID) {
	f, v := e.prog.At(at)
	if call := f.Instrs[v].Call(); call != nil && len(call.ArgSpans) == 1 && f.Instrs[f.Instrs[v].Args[ir.FirstArg]].Span == call.ArgSpans[0] {
		if text := f.File.Source(call.ArgSpans[0]); strings.IndexAny(text, "\"'") == 0 {
			return // a literal owes nothing to a branch
		}
	}
	var last ir.Span
	for _, dead := range f.Dead {
		if dead.End <= f.Instrs[v].Span.Start && dead.End >= last.End {
			last = dead
		}
	}
	if last.End > 0 {
		line, _ := f.File.Position(last.Start)
		e.line("    A branch before it is dead: %s:%d  %s", f.File.Path, line, excerpt(f.File, last))
	}
}

// origins walks assignments and calls backwards, ignoring fields. It returns,
// nearest first, the objects that hold untrusted data somewhere, the library
// calls without a model, and the values that come from nothing.
func (e *explainer) origins(vars []fieldprop.Var) []ir.ID {
	const budget = 500
	inputs, seen := e.inputs(), map[fieldprop.Var]bool{0: true}
	var holders, others []ir.ID
	for i := 0; i < len(vars) && len(seen) < budget; i++ {
		v, id := vars[i], ir.ID(vars[i])
		if seen[v] {
			continue
		}
		seen[v] = true
		if int(v) >= e.prog.Size() {
			vars = append(vars, inputs[v]...)
			continue
		}
		switch in := e.prog.Instr(id); {
		case len(e.held(id)) > 0:
			holders = append(holders, id)
			continue
		case in.Op == ir.OpCall && len(e.scan.Points.Targets(id)) == 0 && (len(inputs[v]) == 0 || len(e.scan.Points.Models(id)) == 0),
			in.Op == ir.OpNew, in.Op == ir.OpParam && len(inputs[v]) == 0:
			others = append(others, id)
		}
		vars = append(vars, inputs[v]...)
	}
	return append(holders, others...)
}

// held returns the names of the places of a value that ever hold untrusted data.
func (e *explainer) held(id ir.ID) []string {
	var names []string
	g := e.scan.Taint.Graph
	for _, h := range e.scan.Taint.Holdings(fieldprop.Var(id)) {
		if p := g.Place(h.Node); g.Paths.Data(p.Path) {
			names = append(names, cmp.Or(e.scan.PlaceName(p), "it"+g.Paths.String(p.Path)))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// inputs returns what is assigned or passed to each variable.
func (e *explainer) inputs() map[fieldprop.Var][]fieldprop.Var {
	g := e.scan.Taint.Graph
	inputs := map[fieldprop.Var][]fieldprop.Var{}
	add := func(to, from fieldprop.Var) {
		if from != 0 {
			inputs[to] = append(inputs[to], from)
		}
	}
	for i := range g.Steps {
		add(g.Steps[i].To, g.Steps[i].From)
	}
	for i := range g.Sites {
		s := &g.Sites[i]
		for _, f := range s.Targets {
			add(s.Result, g.Value(f, ir.Result))
			add(g.Value(f, ir.This), s.This)
			add(g.Value(f, ir.Env), s.Callee)
			for j, p := range f.Params[:min(len(f.Params), len(s.Args))] {
				add(g.Value(f, p.Value), s.Args[j])
			}
		}
	}
	return inputs
}

func (e *explainer) describeOrigin(id ir.ID) string {
	r := e.scan
	f, v := e.prog.At(id)
	held, models := e.held(id), r.Points.Models(id)
	switch op := f.Instrs[v].Op; {
	case len(held) > 0:
		return fmt.Sprintf("untrusted data is in %s, but the sink gets another place, or gets it before the write or after an overwrite",
			strings.Join(held[:min(len(held), shown)], ", "))
	case op == ir.OpParam:
		return fmt.Sprintf("a parameter of %s, to which no scanned code passes data and which no source matches", f)
	case op == ir.OpNew:
		return "a new object"
	case len(models) > 0:
		return fmt.Sprintf("a call to which the %s entry %q (%s) gives no data", models[0].Kind, models[0].Match, origin(models[0].Origin))
	}
	text := "a call of " + cmp.Or(r.Matcher.Spell(f, v), "an unknown function") + ", which no source matches"
	if misses := r.Matcher.Nearest(f, v, queries.Source); len(misses) > 0 {
		text += fmt.Sprintf("; the nearest is %q, but %s", misses[0].Model.Match, misses[0].Reason)
	}
	return text
}
