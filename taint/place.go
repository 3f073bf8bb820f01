package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// located is a model's place at one call, with the operand that it starts from.
type located struct {
	ref
	operand ir.Value
}

// sharedState names state that a library keeps between calls, such as a session.
type sharedState struct {
	name string
	file *ir.File // if each has its own
}

// places returns the access paths that a model's place stands for at a call.
func (e *expander) places(v ir.Value, place queries.Place, m *queries.Model) []located {
	if place.Root == queries.RootShared {
		name := place.Steps[0].Field
		state := sharedState{name: name}
		if m.KeyedBy == queries.ByFile {
			state.file = e.f.File
		}
		return []located{{ref{e.Graph.Cell(state, name), e.path(v, place.Steps[1:])}, ir.None}}
	}
	in := &e.f.Instrs[v]
	operands, steps := place.Operands(e.f, v), place.Steps
	spread := ir.None
	switch {
	case place.Root == queries.RootReturn:
		operands[0] = e.result(v)
	case place.Root == queries.RootArg && in.Call().Spread:
		spread = in.Args[len(in.Args)-1]
		if len(operands) == 0 {
			operands = []ir.Value{spread}
		}
	}
	if m.Position != queries.Anywhere {
		steps = e.positioned(v, place, m)
	}
	var found []located
	for _, operand := range operands {
		own := steps
		if operand == spread {
			own = append([]queries.Step{spreadStep(e.f, in, place)}, steps...)
		}
		if e.value(operand) != 0 {
			found = e.walk(found, v, operand, own)
		}
	}
	return found
}

// walk appends the places that steps lead to from an operand of the call v.
func (e *expander) walk(found []located, v, operand ir.Value, steps []queries.Step) []located {
	g, split := e.Graph, queries.Place{Steps: steps}.Callback()
	if split < 0 {
		return append(found, located{ref{e.value(operand), e.path(v, steps)}, operand})
	}
	step, after := steps[split], steps[split+1:]
	if (queries.Place{Steps: after}).Callback() >= 0 {
		return found
	}
	function := ref{e.value(operand), e.path(v, steps[:split])}
	var names []string
	for _, field := range g.Paths.Fields(function.path) {
		names = append(names, g.Paths.Name(field))
	}
	c, path := e.callback(v, function, e.points.Functions(e.f.IDOf(operand), names...)), e.path(v, after)
	switch step.Kind {
	case queries.StepThis:
		found = append(found, located{ref{c.this(g), path}, operand})
	case queries.StepReturn:
		found = append(found, located{ref{c.result(g), path}, operand})
	default:
		if len(c.site.Targets) > 0 && !slices.ContainsFunc(c.site.Targets, func(f *ir.Func) bool { return step.Fits(len(f.Params)) }) {
			break
		}
		for lo, hi := step.Bounds(c.arity); lo < hi; lo++ {
			found = append(found, located{ref{c.arg(g, lo), path}, operand})
		}
	}
	return found
}

// path interns steps that do not go into a callback.
func (e *expander) path(v ir.Value, steps []queries.Step) fieldprop.Path {
	if len(steps) == 0 {
		return fieldprop.Empty
	}
	fields := make([]fieldprop.Field, 0, len(steps))
	for _, s := range steps {
		name := s.Field
		if args := e.f.Instrs[v].Args; s.Kind == queries.StepKeyed && ir.FirstArg+s.Index < len(args) {
			if key, kind := e.f.Constant(args[ir.FirstArg+s.Index]); kind != ir.NotConst {
				name = ir.KeyField(e.f.File.Language, key)
			}
		}
		fields = append(fields, e.Graph.Paths.Field(e.options.Dialect(e.f), name))
	}
	return e.Graph.Paths.Of(fields...)
}

// callback is a call that a library makes, during one of the program's own, to a function
// that it was given. Its operands are temporaries, made when a model first names them.
type callback struct {
	function ref
	arity    int
	site     fieldprop.Site
}

// extraArity is how many arguments a callback is offered beyond its declared parameters,
// if it gathers the rest or has no body.
const extraArity = 2

func (e *expander) callback(v ir.Value, function ref, targets []*ir.Func) *callback {
	for _, c := range e.callbacks {
		if c.function == function {
			return c
		}
	}
	c := &callback{function: function, site: fieldprop.Site{At: e.f.IDOf(v), Targets: targets, Callback: true}}
	for _, target := range targets {
		c.arity = max(c.arity, len(target.Params)+extraArity*min(len(target.Rests), 1))
	}
	if len(targets) == 0 {
		c.arity = extraArity
	}
	e.callbacks = append(e.callbacks, c)
	return c
}

func (c *callback) temp(g *fieldprop.Graph, v *fieldprop.Var) fieldprop.Var {
	if *v == 0 {
		*v = g.Temp(c.site.At)
	}
	return *v
}

func (c *callback) arg(g *fieldprop.Graph, i int) fieldprop.Var {
	if c.site.Args == nil {
		c.site.Args = make([]fieldprop.Var, c.arity)
	}
	return c.temp(g, &c.site.Args[i])
}

func (c *callback) this(g *fieldprop.Graph) fieldprop.Var { return c.temp(g, &c.site.This) }

func (c *callback) result(g *fieldprop.Graph) fieldprop.Var { return c.temp(g, &c.site.Result) }

// addCallbacks adds the sites of the callbacks that the models of a call have named.
func (e *expander) addCallbacks(v ir.Value) {
	g := e.Graph
	for _, c := range e.callbacks {
		s := c.site
		if len(s.Targets) == 0 {
			// A library's function, as in names.map(escape), is a call without a model.
			for _, arg := range s.Args {
				g.Add(fieldprop.Step{To: s.Result, From: arg, At: s.At, Transfer: fieldprop.Computed, Tag: e.tag(tag{kept: e.passes(c.function), marks: Assumed})})
			}
			continue
		}
		s.Callee, s.Thrown = g.Read(s.At, c.function.v, c.function.path), e.value(e.f.Catcher(v))
		if s.This == 0 && !e.options.Dialect(e.f).Properties {
			s.This = s.Callee
		}
		e.addSite(s)
	}
}

// passes returns what survives a callback that has no body.
func (e *expander) passes(function ref) kept {
	switch e.program.Instr(ir.ID(function.v)).Name {
	case "Number", "Boolean", "BigInt", "parseInt", "parseFloat":
		return e.masks.scalar
	}
	return keepsAll
}
