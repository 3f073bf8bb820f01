package facts

import (
	"iter"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint"
)

func derivedRelations() []Relation {
	return []Relation{
		{"Member", []string{"l", "name"}, "this `match` of a TOML entry selects the call l", Scanned, each(member)},
		{"Calls", []string{"l", "f"}, "the call l may run f", Scanned, each(calls)},
		{"PointsTo", []string{"x", "o"}, "x, which the source names, may be the object o", Exhaustive, pointsTo},
		{"ValuePointsTo", []string{"x", "o"}, "the same for every value, named or not", Exhaustive, each(valuePointsTo)},
		{"AccessPath", []string{"p"}, "the analysis works with the access path p", Exhaustive, accessPaths},
		{"Derived", []string{"l", "x", "p", "y", "q", "how"}, "l implies the assignment x.p = y.q", Exhaustive, derived},
		{"Summary", []string{"f", "x", "p", "y", "q"}, "a call of f moves data from its input y.q to its output x.p", Exhaustive, summaries},
		{"Source", []string{"l", "x", "p", "label"}, "l puts data with this label in x.p", Scanned, sources},
		{"Sanitizer", []string{"l", "rule"}, "the result of l is clean for the rule", Scanned, sanitizers},
		{"Sink", []string{"l", "x", "p", "rule"}, "data in x.p breaks the rule at l", Scanned, sinks},
		{"Edge", []string{"l1", "l2"}, "l2 uses what l1 defines, stores, passes or returns", Exhaustive, edges},
		{"Tainted", []string{"x", "p", "rule"}, "x.p holds data from a source that can break the rule", Scanned, tainted},
		{"Path", []string{"l1", "l2"}, "data from the source l1 gets to l2 without having been cleaned for every rule", Scanned, paths},
		{"Alarm", []string{"l1", "l2", "rule"}, "data from the source l1 breaks the rule at the sink l2", Scanned, alarms},
		{"Loss", []string{"f", "cause"}, "an analysis gave up on part of f, so flows through it may be missing", Scanned, losses},
	}
}

// tuples yields one of the taint analysis's own relations. Those of star exist
// only while it is on.
func (v *View) tuples(name string) iter.Seq[[]engine.Value] {
	return func(yield func([]engine.Value) bool) {
		r := v.Taint.Database.Relation(name)
		for i := 0; r != nil && i < r.Len() && yield(r.At(i)); i++ {
		}
	}
}

func (v *View) place(node engine.Value) fieldprop.Place {
	return v.Taint.Graph.Place(fieldprop.Node(node))
}

func member(v *View, at instruction, add func(...string)) {
	if c := at.Call(); c != nil && !c.Implicit {
		add(v.Location(at.id), v.Matcher.Spell(at.f, at.value))
		for _, m := range v.Points.Models(at.id) {
			add(v.Location(at.id), m.Match)
		}
	}
}

func calls(v *View, at instruction, add func(...string)) {
	if at.Op == ir.OpCall {
		for _, f := range v.Points.Targets(at.id) {
			add(v.Location(at.id), v.Function(f))
		}
	}
}

func accessPaths(v *View, add func(...string)) {
	for row := range v.tuples("Demand") {
		add(v.Taint.Graph.Paths.String(fieldprop.Path(row[2])))
	}
}

// assignment spells the move of one node's data to another, and reports whether
// they differ in more than time.
func (v *View) assignment(to, from engine.Value) ([]string, bool) {
	x, p := v.Place(v.Taint.Graph, v.place(to))
	y, q := v.Place(v.Taint.Graph, v.place(from))
	return []string{x, p, y, q}, x != y || p != q
}

func derived(v *View, add func(...string)) {
	g := v.Taint.Graph
	starred := map[[3]engine.Value]string{}
	for _, rule := range [][2]string{{"StarForward", "star-forward"}, {"StarBackward", "star-backward"}, {"StarSummary", "star-summary"}} {
		for row := range v.tuples(rule[0]) {
			starred[[3]engine.Value(row)] = rule[1]
		}
	}
	for row := range v.tuples("Derived") {
		step, to, how := &g.Steps[row[2]], v.place(row[1]), starred[[3]engine.Value(row)]
		at := step.At
		switch {
		case how != "":
		case step.Widens():
			at, how = g.Home(to.Var), "widening"
		case to.Since != 0 && to.Since != step.At && g.Home(to.Var) != 0:
			how = "alias"
		case step.Transfer >= fieldprop.Computed:
			how = "computation"
		default:
			how = "propagation"
		}
		if sides, ok := v.assignment(row[1], row[0]); ok {
			add(slices.Concat([]string{v.Location(at)}, sides, []string{how})...)
		}
	}
	for row := range v.tuples("Return") {
		if sides, ok := v.assignment(row[1], row[2]); ok {
			add(slices.Concat([]string{v.Location(g.Sites[row[3]].At)}, sides, []string{"summary"})...)
		}
	}
}

func summaries(v *View, add func(...string)) {
	for row := range v.tuples("Summary") {
		if v.Taint.Graph.Overwritten(fieldprop.Node(row[4]), fieldprop.Slot(row[3])) {
			continue
		}
		input := fieldprop.Node(row[1])
		// The rest are about aliases for a caller's later changes, or start at no input.
		if p := v.Taint.Graph.Place(input); p.Var == 0 || p.Since != 0 {
			continue
		}
		if sides, ok := v.assignment(row[4], row[1]); ok {
			add(append([]string{v.Function(v.Program.Funcs[row[2]])}, sides...)...)
		}
	}
}

func (v *View) allSources() []*taint.Source {
	all := make([]*taint.Source, len(v.Taint.Sources))
	for i := range all {
		all[i] = &v.Taint.Sources[i]
	}
	return all
}

func sources(v *View, add func(...string)) {
	for _, s := range v.allSources() {
		x, p := v.Place(v.Taint.Graph, v.Taint.Graph.Place(s.Node()))
		add(v.Location(s.At), x, p, s.Label)
	}
}

func sanitizers(v *View, add func(...string)) {
	for x, model := range v.Taint.Sanitizers() {
		for _, rule := range v.Rules {
			if model.Cleans(rule.ID) && v.reports(rule.ID) {
				add(v.Location(v.Taint.Graph.Home(x)), rule.ID)
			}
		}
	}
}

// reports tells whether a rule can matter to the program. The built-in rules
// have no sinks of their own in the mini-language, and would only be noise.
func (v *View) reports(id string) bool {
	if v.relevant == nil {
		v.relevant = map[string]bool{}
		onlyMini := !slices.ContainsFunc(v.Program.Files, func(f *ir.File) bool { return f.Language != ir.Mini })
		for _, rule := range v.Rules {
			v.relevant[rule.ID] = !onlyMini || !rule.Origin.Builtin
		}
		for _, s := range v.Taint.Sinks {
			v.relevant[s.Rule.ID] = true
		}
	}
	return v.relevant[id]
}

func sinks(v *View, add func(...string)) {
	for _, s := range v.Taint.Sinks {
		if s.Var() != 0 {
			x, p := v.Place(v.Taint.Graph, fieldprop.Place{Var: s.Var(), Path: s.Path()})
			add(v.Location(s.At), x, p, s.Rule.ID)
		}
	}
}

func tainted(v *View, add func(...string)) {
	for node, rules := range v.Taint.Forward(v.allSources()...).Nodes() {
		x, p := v.Place(v.Taint.Graph, v.Taint.Graph.Place(node))
		for _, rule := range rules {
			if v.reports(rule.ID) {
				add(x, p, rule.ID)
			}
		}
	}
}

// users returns, by value, the instructions that have it as an operand.
func (v *View) users() [][]ir.ID {
	users := make([][]ir.ID, v.Program.Size())
	each(func(_ *View, at instruction, _ func(...string)) {
		for operand := range at.f.Uses(at.value) {
			users[at.f.IDOf(operand)] = append(users[at.f.IDOf(operand)], at.id)
		}
	})(v, nil)
	return users
}

func paths(v *View, add func(...string)) {
	users := v.users()
	for _, s := range v.allSources() {
		if v.ctx.Err() != nil {
			return
		}
		for at := range v.Taint.Forward(s).Readers(func(x ir.ID) []ir.ID { return users[x] }) {
			add(v.Location(s.At), v.Location(at))
		}
	}
}

func edges(v *View, add func(...string)) {
	users, reads := v.users(), map[*ir.Var][]ir.ID{}
	edge := func(from, to ir.ID) { add(v.Location(from), v.Location(to)) }
	each(func(_ *View, at instruction, _ func(...string)) {
		if at.Op == ir.OpGet {
			reads[at.Var()] = append(reads[at.Var()], at.id)
		}
	})(v, nil)
	each(func(_ *View, at instruction, _ func(...string)) {
		switch at.Op {
		case ir.OpConst, ir.OpUnknown, ir.OpPhi, ir.OpFormal:
			return
		case ir.OpSet:
			for _, read := range reads[at.Var()] {
				edge(at.id, read)
			}
		case ir.OpCall:
			v.callEdges(at, edge)
		default:
		}
		// A phi is no statement, so an edge runs through it.
		for next, seen := slices.Clone(users[at.id]), map[ir.ID]bool{}; len(next) > 0; next = next[1:] {
			if user := next[0]; v.Program.Instr(user).Op != ir.OpPhi {
				edge(at.id, user)
			} else if !seen[user] {
				seen[user], next = true, append(next, users[user]...)
			}
		}
	})(v, nil)
	for row := range v.tuples("Derived") {
		since, at := v.place(row[0]).Since, v.Taint.Graph.Steps[row[2]].At
		if since != 0 && at != 0 && int(since) < v.Program.Size() && v.place(row[1]).Since != since && v.Program.Instr(at).Op != ir.OpPhi {
			edge(since, at)
		}
	}
}

func (v *View) callEdges(at instruction, edge func(from, to ir.ID)) {
	for _, f := range v.Points.Targets(at.id) {
		for _, p := range f.Params[:min(len(f.Params), len(at.Args)-ir.FirstArg)] {
			edge(at.id, f.IDOf(p.Value))
		}
		for _, b := range f.Blocks {
			if last := b.End - 1; last >= b.First && f.Instrs[last].Op == ir.OpReturn && len(f.Instrs[last].Args) > 0 {
				edge(f.IDOf(last), at.id)
			}
		}
	}
}

func alarms(v *View, add func(...string)) {
	found, err := v.Taint.Alarms(v.ctx)
	v.err = err
	for _, alarm := range found {
		for _, flow := range alarm.Flows {
			add(v.Location(flow.Source.At), v.Location(flow.Sink.At), flow.Sink.Rule.ID)
		}
	}
}

func losses(v *View, add func(...string)) {
	for _, l := range v.Program.Losses {
		add(v.Function(l.Func), l.Cause)
	}
}
