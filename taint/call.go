package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

func (e *expander) call(v ir.Value) {
	f, in, at := e.f, &e.f.Instrs[v], e.f.IDOf(v)
	targets, models := e.points.Targets(at), e.models(f, v)
	e.callbacks = e.callbacks[:0]
	e.framework.note(f, v, models)
	described, propagates := false, false
	for _, m := range models {
		described, propagates = described || m.Describes(), propagates || m.Kind == queries.Propagator
	}
	if len(targets) > 0 {
		e.site(v, targets)
	}
	if in.Call().Implicit {
		return
	}
	for _, m := range models {
		e.apply(v, m, len(targets) == 0 && !propagates)
	}
	if !described && e.points.Open(at) {
		e.assume(v)
	}
	e.addCallbacks(v)
}

func (e *expander) site(v ir.Value, targets []*ir.Func) {
	f, in := e.f, &e.f.Instrs[v]
	call := in.Call()
	s := fieldprop.Site{
		At: f.IDOf(v), Targets: targets, Spread: call.Spread, Guessed: e.points.Guessed(f.IDOf(v)),
		Callee: e.value(in.Args[ir.CalleeArg]), This: e.value(in.Args[ir.ThisArg]),
		Result: e.value(v), Thrown: e.value(f.Catcher(v)), Args: make([]fieldprop.Var, len(in.Args)-ir.FirstArg),
	}
	for i, arg := range in.Args[ir.FirstArg:] {
		s.Args[i] = e.value(arg)
	}
	if call.Kind == ir.Virtual {
		s.Callee = s.This
	}
	if call.Construct {
		s.This = s.Result
		e.Graph.Add(fieldprop.Step{To: s.Result, From: s.Callee, FromPath: e.Graph.Field(f, "prototype"), At: s.At, Transfer: fieldprop.Copied})
	}
	e.addSite(s)
}

func (e *expander) addSite(s fieldprop.Site) {
	for _, target := range s.Targets {
		e.called[target.ID] = e.called[target.ID] || target != e.f
	}
	e.Graph.AddSite(s)
}

// apply adds the facts of one model at a call. opaque says that nothing else tells how
// data passes through the call.
func (e *expander) apply(v ir.Value, m *queries.Model, opaque bool) {
	if m.Kind == queries.Guard || m.Kind == queries.Sanitizer && m.At.Root != queries.RootReturn {
		e.guards[e.f.IDOf(v)] = append(e.guards[e.f.IDOf(v)], m)
	}
	switch m.Kind {
	case queries.Source:
		for _, p := range e.places(v, m.At, m) {
			e.source(v, p.ref, m)
		}
	case queries.Sink:
		for _, p := range e.places(v, m.At, m) {
			if !m.Leading || e.options.Leading == nil || len(m.At.Steps) > 0 || e.f.Instrs[v].Call().Spread {
				e.sink(v, p.operand, p.ref, m)
				continue
			}
			for _, folder := range e.options.Leading(e.f, p.operand) {
				if e.value(folder) != 0 {
					e.sink(v, p.operand, ref{e.value(folder), p.path}, m)
				}
			}
		}
	case queries.Sanitizer:
		for _, p := range e.places(v, m.At, m) {
			// An argument that is cleaned in place is clean only after the call, as with a guard.
			if e.Graph.Home(p.v) != e.f.IDOf(v) {
				continue
			}
			e.sanitize(p.ref, m)
			if opaque {
				e.passInputs(v, p.ref, e.tag(tag{kept: keepsAll, model: m}))
			}
		}
	case queries.Propagator:
		if m.KeyedBy == queries.ByType {
			e.publish(v, m)
		} else {
			e.propagate(v, m)
		}
	default:
	}
}

var transfers = [...]fieldprop.Transfer{queries.Derived: fieldprop.Computed, queries.Same: fieldprop.Same, queries.Copied: fieldprop.Copied}

func (e *expander) propagate(v ir.Value, m *queries.Model) {
	g, at := e.Graph, e.f.IDOf(v)
	froms, t := e.places(v, m.From, m), e.tag(tag{kept: keepsAll, model: m})
	for _, to := range e.places(v, m.To, m) {
		if m.Overwrite && to.v == e.value(to.operand) {
			g.Overwrite(e.f, v, to.operand, to.path)
		}
		for _, from := range froms {
			step := fieldprop.Step{To: to.v, ToPath: to.path, From: from.v, FromPath: from.path, At: at, Transfer: transfers[m.Transfer], Tag: t}
			g.Add(e.intoLibraryPart(v, step))
			if len(m.Restores) > 0 {
				e.restore(step, from.operand, m)
			}
		}
	}
	if m.Position != queries.Anywhere {
		e.shift(v, m)
	}
}

// restore lets a decoder's result have what the encoder that made its input was given.
func (e *expander) restore(step fieldprop.Step, encoded ir.Value, m *queries.Model) {
	in := &e.f.Instrs[encoded]
	if in.Op != ir.OpCall || e.sanitized[e.value(encoded)] == nil {
		return
	}
	step.Tag = e.tag(tag{kept: e.masks.where(func(r *queries.Rule) bool { return slices.Contains(m.Restores, r.ID) }), model: m})
	for _, input := range in.Args[ir.FirstArg:] {
		step.From = e.value(input)
		e.Graph.Add(step)
	}
}

// passInputs computes a place from a call's receiver and from all that its arguments hold.
func (e *expander) passInputs(v ir.Value, to ref, t uint32, except ...ir.Value) {
	for i, input := range e.f.Instrs[v].Args[ir.ThisArg:] {
		if slices.Contains(except, input) {
			continue
		}
		step := fieldprop.Step{To: to.v, ToPath: to.path, From: e.value(input), At: e.f.IDOf(v), Transfer: fieldprop.Digested, Tag: t}
		switch own := to == (ref{v: e.value(v)}) && e.scanned(v); {
		case i == 0:
			step.Transfer = fieldprop.Computed
		case own && e.scanned(input):
			// One of the program's objects made from another has the fields of the same name.
			step.Transfer = fieldprop.Copied
		case own && len(e.program.ClassesNamed(e.f.Instrs[v].Call().Owner)) > 0:
			// The program's own interface, such as a repository, looks an object up by a key.
			step.ToPath = e.Graph.Field(e.f, hidden)
		}
		if step.From != to.v {
			e.Graph.Add(e.intoLibraryPart(v, step))
		}
	}
}

// scanned reports whether the static type of a value is a class with source.
func (e *expander) scanned(v ir.Value) bool { return len(e.program.ClassesNamed(e.f.TypeOf(v))) > 0 }

// hidden is the element that stands for what an object holds outside the fields that the
// program declares for it. Sinks and computed values see it.
const hidden = "[hidden]"

// intoLibraryPart keeps what a library's constructor or method does to "this" out of the
// fields that the subclass declares.
func (e *expander) intoLibraryPart(v ir.Value, s fieldprop.Step) fieldprop.Step {
	receiver := e.f.Instrs[v].Args[ir.ThisArg]
	if s.ToPath == fieldprop.Empty && s.Transfer >= fieldprop.Computed && receiver != ir.None && s.To == e.value(receiver) && e.scanned(receiver) {
		s.ToPath = e.Graph.Field(e.f, hidden)
	}
	return s
}

// assume adds the flows of a call that has no body and no model: from its inputs to its
// result, and through the functions that it is given.
func (e *expander) assume(v ir.Value) {
	in, at, marks := &e.f.Instrs[v], e.f.IDOf(v), Assumed
	if len(e.points.Targets(at)) > 0 {
		marks |= Guessed // that it runs anything but those
	}
	t := e.tag(tag{kept: keepsAll, marks: marks})
	result, receiver := e.result(v), in.Args[ir.ThisArg]
	if in.Call().Name == "sign" {
		// A builder of tokens holds the claims itself.
		e.passInputs(v, ref{v: e.value(result)}, e.tag(tag{kept: keepsAll, marks: marks | LookedUp}))
	} else if e.looksUp(v) {
		e.passInputs(v, ref{v: e.value(result)}, t, in.Args[ir.FirstArg:]...)
		e.passInputs(v, ref{v: e.value(result)}, e.tag(tag{kept: keepsAll, marks: marks | LookedUp}), receiver)
	} else {
		e.passInputs(v, ref{v: e.value(result)}, t)
	}
	for position, arg := range in.Args[ir.FirstArg:] {
		if op := e.f.Instrs[arg].Op; op == ir.OpConst || op == ir.OpConcat || op == ir.OpBinary {
			continue
		}
		targets := e.points.Runnable(at, position)
		if len(targets) == 0 {
			continue
		}
		c := e.callback(v, ref{v: e.value(arg)}, targets)
		for i := range c.arity {
			e.passInputs(v, ref{v: c.arg(e.Graph, i)}, t, arg)
		}
		e.Graph.Add(fieldprop.Step{To: e.value(result), From: c.result(e.Graph), At: at, Transfer: fieldprop.Computed, Tag: t})
	}
}

// result returns what "return" stands for at a call: for super(…), the object being made.
func (e *expander) result(v ir.Value) ir.Value {
	in := &e.f.Instrs[v]
	if c := in.Call(); c.Name == "new" && c.Kind == ir.Static && in.Args[ir.ThisArg] != ir.None {
		return in.Args[ir.ThisArg]
	}
	return v
}
