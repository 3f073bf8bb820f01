package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/app/coverage"
	"github.com/spoor-sast/spoor/internal/app/facts"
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
	holders, others, whole := e.origins(operands)
	origins := slices.Concat(holders, others)
	if len(origins) == 0 && !whole {
		e.line("    The value comes from far away; spoor flow --to gives the whole way.")
		return
	}
	if len(origins) == 0 {
		e.line("    The value is made of constants.")
		e.noteDeadBefore(at, models)
		return
	}
	e.line("    The value comes from:")
	var rows [][]string
	for i, id := range origins[:min(len(origins), most)] {
		describe := e.describeOrigin
		if i < len(holders) {
			describe = e.describeHolder
		}
		rows = append(rows, []string{e.originPosition(id), cmp.Or(e.receiverName(id), code(e.prog, id)), describe(id)})
	}
	e.table("      ", rows)
	if len(origins) > most {
		e.line("      and %d more; spoor flow --to gives them all", len(origins)-most)
	}
	for _, id := range others {
		if e.explainUncalled(id) {
			break
		}
	}
}

// originPosition places a receiver, which has no text, at its function.
func (e *explainer) originPosition(id ir.ID) string {
	if f, v := e.prog.At(id); v == ir.This {
		line, column := f.File.Position(f.Span.Start)
		return fmt.Sprintf("%s:%d:%d", f.File.Path, line, column)
	}
	return facts.Position(e.prog, id)
}

func (e *explainer) receiverName(id ir.ID) string {
	if _, v := e.prog.At(id); v == ir.This {
		return "this"
	}
	return ""
}

// picksKey reports whether an instruction reads, under an untrusted key, an object that has no untrusted data.
func (e *explainer) picksKey(id ir.ID) bool {
	f, v := e.prog.At(id)
	in := &f.Instrs[v]
	return in.Op == ir.OpLoad && in.Key() != ir.None && len(e.held(f.IDOf(in.Key()))) > 0 && len(e.held(f.IDOf(in.Args[0]))) == 0
}

// noteOtherInputs names the untrusted operands of a call that no sink looks at.
func (e *explainer) noteOtherInputs(at ir.ID, sinks []*queries.Model) {
	in := e.prog.Instr(at)
	if in.Op != ir.OpCall {
		return
	}
	for _, input := range coverage.TaintedInputs(e.scan, at) {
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
func (e *explainer) noteDeadBefore(at ir.ID, sinks []*queries.Model) {
	f, v := e.prog.At(at)
	if call := f.Instrs[v].Call(); call != nil && len(sinks) > 0 && sinks[0].At.Root == queries.RootArg {
		lo, hi := sinks[0].At.Bounds(min(len(call.ArgSpans), len(f.Instrs[v].Args)-ir.FirstArg))
		// A literal owes nothing to a branch.
		literal := true
		for i := lo; i < hi; i++ {
			span := call.ArgSpans[i]
			literal = literal && f.Instrs[f.Instrs[v].Args[ir.FirstArg+i]].Span == span && strings.IndexAny(f.File.Source(span), "\"'") == 0
		}
		if literal {
			return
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

// A reading is a variable that the walk has come to, and the call whose result led into its function.
type reading struct {
	fieldprop.Var
	call *entered
}

// entered is a call that the walk went into, and the one that it was in before.
type entered struct {
	site  *fieldprop.Site
	outer *entered
}

// origins walks assignments and calls backwards, ignoring fields. It leaves a function by
// the call that it came in by. It returns, nearest first, the objects that hold untrusted
// data somewhere, and then the library calls without a model and the values that come from nothing.
func (e *explainer) origins(vars []fieldprop.Var) (holders, others []ir.ID, whole bool) {
	const budget = 500
	sources, seen := e.sources(), map[reading]bool{}
	var queue []reading
	for _, v := range vars {
		queue = append(queue, reading{Var: v})
	}
	for ; len(queue) > 0 && len(seen) < budget; queue = queue[1:] {
		at, id := queue[0], ir.ID(queue[0].Var)
		if seen[at] || at.Var == 0 {
			continue
		}
		seen[at] = true
		before := sources.before(at)
		if int(id) < e.prog.Size() {
			f, v := e.prog.At(id)
			switch in := &f.Instrs[v]; {
			case e.picksKey(id):
				others = append(others, id)
				continue
			// What a callee's variable holds may be another caller's.
			case at.call == nil && len(e.held(id)) > 0:
				holders = append(holders, id)
				continue
			case slices.Contains(others, id):
			case in.Op == ir.OpCall && len(e.scan.Points.Targets(id)) == 0 && (len(before) == 0 || len(e.scan.Points.Models(id)) == 0),
				in.Op == ir.OpNew, in.Op == ir.OpExternal,
				(in.Op == ir.OpParam || in.Op == ir.OpRest || v == ir.This) && at.call == nil && (len(before) == 0 || !e.callers.called[f]):
				others = append(others, id)
			}
		}
		queue = append(queue, before...)
	}
	return holders, others, len(queue) == 0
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

// A source is a variable that is assigned, passed or returned to another.
type source struct {
	from     fieldprop.Var
	site     *fieldprop.Site // nil for an assignment
	returned bool
}

type sources map[fieldprop.Var][]source

func (e *explainer) sources() sources {
	g, all := e.scan.Taint.Graph, sources{}
	add := func(to fieldprop.Var, s source) {
		if s.from != 0 {
			all[to] = append(all[to], s)
		}
	}
	for i := range g.Steps {
		add(g.Steps[i].To, source{from: g.Steps[i].From})
	}
	for i := range g.Sites {
		s := &g.Sites[i]
		for _, f := range s.Targets {
			add(s.Result, source{g.Value(f, ir.Result), s, true})
			add(g.Value(f, ir.This), source{s.This, s, false})
			add(g.Value(f, ir.Env), source{s.Callee, s, false})
			for j, p := range f.Params[:min(len(f.Params), len(s.Args))] {
				add(g.Value(f, p.Value), source{s.Args[j], s, false})
			}
		}
	}
	return all
}

// before returns the readings that are one move earlier.
func (all sources) before(at reading) (earlier []reading) {
	for _, s := range all[at.Var] {
		switch {
		case s.returned:
			earlier = append(earlier, reading{s.from, &entered{s.site, at.call}})
		case s.site == nil || at.call == nil:
			earlier = append(earlier, reading{s.from, at.call})
		case s.site == at.call.site:
			earlier = append(earlier, reading{s.from, at.call.outer})
		}
	}
	return earlier
}

func (e *explainer) describeHolder(id ir.ID) string {
	held := e.held(id)
	return fmt.Sprintf("untrusted data is in %s, but the sink gets another place, or gets it before the write or after an overwrite",
		strings.Join(held[:min(len(held), shown)], ", "))
}

func (e *explainer) describeOrigin(id ir.ID) string {
	r := e.scan
	f, v := e.prog.At(id)
	models := r.Points.Models(id)
	switch op := f.Instrs[v].Op; {
	case op == ir.OpParam, op == ir.OpRest, v == ir.This:
		return e.describeInput(id)
	case op == ir.OpLoad:
		return "untrusted data only picks the key; what is read is the table's own"
	case op == ir.OpExternal:
		return "a value of a library or of the runtime, which no source matches"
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
