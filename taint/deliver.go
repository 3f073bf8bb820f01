package taint

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// This file follows what a framework takes in one place and delivers in another: an event to its
// listeners, an attribute to a parameter, an error to its handler.

// topic names the cell of the objects of one static type that are given to some shared state.
type topic struct {
	state, class string
	exact        bool // they are of no subclass
}

func (e *expander) topic(t topic) fieldprop.Var { return e.Graph.Cell(t, t.state+" of type "+t.class) }

// carry adds one step of a propagator.
func (e *expander) carry(at ir.Value, from, to ref, m *queries.Model) {
	e.Graph.Add(fieldprop.Step{
		To: to.v, ToPath: to.path, From: from.v, FromPath: from.path, At: e.f.IDOf(at),
		Transfer: transfers[m.Transfer], Tag: e.tag(tag{kept: keepsAll, model: m}),
	})
}

// publish applies a propagator to shared state that is keyed by type.
func (e *expander) publish(v ir.Value, m *queries.Model) {
	for _, operand := range m.From.Operands(e.f, v) {
		made := e.f.Unconverted(operand)
		in := &e.f.Instrs[made]
		t := topic{m.To.Steps[0].Field, e.f.TypeOf(operand), in.Op == ir.OpNew || in.Op == ir.OpCall && in.Call().Construct}
		if t.exact {
			t.class = e.f.TypeOf(made)
		}
		e.carry(v, ref{v: e.value(operand)}, ref{v: e.topic(t)}, m)
	}
}

// deliver gives shared state to a parameter.
func (e *expander) deliver(v ir.Value, m *queries.Model) {
	from, to := m.From, ref{v: e.value(v)}
	switch m.KeyedBy {
	case queries.ByType:
		for _, t := range e.topicsOf(from.Steps[0].Field, e.f.TypeOf(v)) {
			e.carry(v, ref{v: e.topic(t)}, to, m)
		}
		return
	case queries.ByName:
		from.Steps = append(slices.Clip(from.Steps), queries.Step{Field: ir.KeyField(e.f.File.Language, boundName(e.f, v))})
	default:
	}
	e.carry(v, e.places(v, from, m)[0].ref, to, m)
}

// boundName returns the name under which a framework looks a parameter up.
func boundName(f *ir.Func, v ir.Value) string {
	p := f.Params[slices.IndexFunc(f.Params, func(p ir.Param) bool { return p.Value == v })]
	for _, a := range p.Annotations {
		if name := cmp.Or(a.Args["value"], a.Args["name"]); name != "" {
			return name
		}
	}
	return p.Name
}

// topicsOf returns the topics that may hold an object of a class.
func (e *expander) topicsOf(state, class string) []topic {
	topics := []topic{{state, class, true}, {state, "java.lang.Object", false}}
	for _, above := range e.supertypes(class) {
		topics = append(topics, topic{state, above, false})
	}
	for _, c := range e.program.Classes {
		if len(c.Supers) > 0 && slices.Contains(e.supertypes(c.Name)[1:], class) {
			topics = append(topics, topic{state, c.Name, true}, topic{state, c.Name, false})
		}
	}
	return topics
}

// supertypes returns a class, and then those that the source shows it to extend.
func (e *expander) supertypes(class string) []string {
	names := []string{class}
	for i := 0; i < len(names); i++ {
		for _, c := range e.program.ClassesNamed(names[i]) {
			for _, name := range c.Supers {
				if !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
		}
	}
	return names
}
