package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

func (a *Analysis) probed(p Probe) (fieldprop.Var, []fieldprop.Field) {
	f, _ := a.program.At(p.Value)
	var fields []fieldprop.Field
	for _, name := range p.Fields {
		fields = append(fields, a.Graph.Paths.Field(a.options.Dialect(f), name))
	}
	return fieldprop.Var(p.Value), fields
}

func (a *Analysis) channel(rule *queries.Rule) kept {
	return a.masks.sinks(func(r *queries.Rule) bool { return r == rule }, false)
}

func (a *Analysis) addProbes() {
	ps := a.Graph.Paths
	for _, p := range a.options.Sources {
		v, fields := a.probed(p)
		if !a.options.Star && !ps.Representable(fields) {
			continue
		}
		node := a.Graph.Node(fieldprop.Place{Var: v, Path: ps.Truncate(fields)})
		a.Sources = append(a.Sources, Source{At: p.Value, Label: p.Rule.ID, node: node, kept: a.channel(p.Rule)})
	}
	for _, p := range a.options.Sinks {
		v, fields := a.probed(p)
		s := Sink{At: p.At, Operand: p.Value, Rule: p.Rule, ref: ref{v, ps.Of(fields...)}, channel: a.channel(p.Rule)}
		if p.At == 0 {
			s.At, s.anytime = p.Value, true
		}
		a.addSink(s)
	}
}

// demandEverything asks for the derived assignments of every variable with every path of
// the program text and the star below it, and for the summary of every formal with each.
func (a *Analysis) demandEverything() {
	g := a.Graph
	visit, entrance := a.Database.Relation("Visit"), a.Database.Relation("Entrance")
	written := []fieldprop.Path{fieldprop.Empty}
	for _, p := range g.Paths.Written() {
		written = append(written, p)
		if fields := g.Paths.Fields(p); a.options.Star {
			written = append(written, g.Paths.Of(append(slices.Clone(fields), g.Paths.StarAfter(fields[0]))...))
		}
	}
	for _, f := range a.program.Funcs {
		paths := written
		if !f.Traits().Written {
			paths = written[:1]
		}
		for v := ir.Env; int(v) < len(f.Instrs); v++ {
			op := f.Instrs[v].Op
			if !op.Defines() || op == ir.OpConst {
				continue
			}
			for _, p := range paths {
				n := g.Node(fieldprop.Place{Var: g.Value(f, v), Path: p})
				visit.Insert(engine.Value(fieldprop.Passed), engine.Value(n))
				if op == ir.OpParam || op == ir.OpRest || v == ir.This {
					entrance.Insert(engine.Value(fieldprop.Passed), engine.Value(n))
				}
			}
		}
	}
}

// extraFunctors returns the functors of extend.dl. Users' rules may give them any number.
func (a *Analysis) extraFunctors(symbols *engine.Symbols) map[string]engine.Functor {
	type values = []engine.Value
	const none = ^engine.Value(0)
	g := a.Graph
	valid := func(v engine.Value) bool { return v != 0 && int(v) < a.program.Size() }
	// A functor must give the same result for the same arguments, so what each adds is added once.
	once := func(add func(values) engine.Value) engine.Functor {
		ids := map[[3]engine.Value]engine.Value{}
		return func(x values) engine.Value {
			var key [3]engine.Value
			copy(key[:], x)
			if _, ok := ids[key]; !ok {
				ids[key] = add(x)
			}
			return ids[key]
		}
	}
	return map[string]engine.Functor{
		"extraStep": once(func(x values) engine.Value {
			if !valid(x[0]) || !valid(x[1]) {
				return none
			}
			g.Connect(fieldprop.Var(x[0]), fieldprop.Var(x[1]))
			g.Steps = append(g.Steps, fieldprop.Step{To: fieldprop.Var(x[1]), At: ir.ID(x[1]), Transfer: fieldprop.Copied})
			return engine.Value(len(g.Steps) - 1)
		}),
		"moved": func(x values) engine.Value {
			return engine.Value(g.Node(fieldprop.Place{Var: fieldprop.Var(x[1]), Path: g.Place(fieldprop.Node(x[0])).Path}))
		},
		"extraSource": once(func(x values) engine.Value {
			id := len(a.Sources)
			if valid(x[0]) {
				a.addSource(Source{At: ir.ID(x[0]), Label: symbols.Name(x[1]), node: g.Node(fieldprop.Place{Var: fieldprop.Var(x[0])})})
			}
			if id == len(a.Sources) {
				return none
			}
			return engine.Value(id)
		}),
		"sourceNode":  func(x values) engine.Value { return engine.Value(a.Sources[x[0]].node) },
		"sourceKeeps": func(x values) engine.Value { return engine.Value(a.Sources[x[0]].kept) },
		"extraSink": once(func(x values) engine.Value {
			rule := a.rule(symbols.Name(x[2]))
			if rule == nil || !valid(x[0]) || !valid(x[1]) {
				a.Unknown = append(a.Unknown, symbols.Name(x[2]))
				return none
			}
			f, _ := a.program.At(ir.ID(x[0]))
			holder, _ := a.program.At(ir.ID(x[1]))
			a.Sinks = append(a.Sinks, Sink{
				At: ir.ID(x[0]), Operand: ir.ID(x[1]), Rule: rule, ref: ref{v: fieldprop.Var(x[1])}, channel: a.channel(rule), anytime: f != holder,
			})
			return engine.Value(len(a.Sinks) - 1)
		}),
	}
}
