package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// expander adds the facts of one function: its call sites, and its models as assignments,
// sources and sinks.
type expander struct {
	*Analysis
	f          *ir.Func
	callbacks  []*callback           // of the current call
	stores     map[string][]ir.Value // by property, once one is shared
	lists      *lists
	ownerships []ownership // of the function; nil until they are needed
}

func (e *expander) value(v ir.Value) fieldprop.Var { return e.Graph.Value(e.f, v) }

func (e *expander) instr(v ir.Value) {
	switch in := &e.f.Instrs[v]; in.Op {
	case ir.OpFormal:
		if v == ir.Env {
			e.inside()
			e.advised()
		}
	case ir.OpCall:
		e.call(v)
	case ir.OpLoad, ir.OpStore:
		e.computedKey(v)
		e.injected(v)
		e.access(v)
	case ir.OpSpread:
		e.copiedKeys(v)
	case ir.OpExternal, ir.OpGet, ir.OpSet, ir.OpCopy, ir.OpParam:
		e.access(v)
	default:
	}
}

// inside applies the models of the function's own parameters and results.
func (e *expander) inside() {
	for _, site := range e.points.Inside(e.f) {
		m, at, operand := site.Model, site.Value, site.Value
		if m.Kind == queries.Render {
			e.framework.note(e.f, at, []*queries.Model{m})
			continue
		}
		if in := &e.f.Instrs[at]; in.Op == ir.OpReturn {
			if len(in.Args) == 0 {
				continue
			}
			operand = in.Args[0]
		}
		r, ok := e.follow(at, operand, m.At.Steps)
		if !ok {
			continue
		}
		switch m.Kind {
		case queries.Source:
			// A framework fills a parameter only when it is the caller. A user's source holds for every caller.
			entry := fieldprop.Outside
			if !m.Origin.Builtin {
				entry = fieldprop.Inside
			}
			if at != operand {
				entry, r.v = fieldprop.Inside, e.value(ir.Result)
			}
			e.addSource(Source{At: e.f.IDOf(at), Label: m.Label, Model: m, entry: entry, node: e.Graph.Node(fieldprop.Place{Var: r.v, Path: r.path})})
		case queries.Sink:
			e.sink(at, operand, r, m)
		case queries.Sanitizer:
			e.sanitize(r, m)
		case queries.Propagator:
			if at == operand {
				e.deliver(at, m)
			} else {
				e.carry(at, r, e.places(at, m.To, m)[0].ref, m)
			}
		default:
		}
	}
}

// follow returns the access path that steps without callbacks lead to from a value.
func (e *expander) follow(at, v ir.Value, steps []queries.Step) (ref, bool) {
	if slices.ContainsFunc(steps, func(s queries.Step) bool { return s.Kind >= queries.StepParam }) {
		return ref{}, false
	}
	return ref{e.value(v), e.path(at, steps)}, e.value(v) != 0
}

// access applies the models of a field or property.
func (e *expander) access(v ir.Value) {
	in, models := &e.f.Instrs[v], e.models(e.f, v)
	e.share(v, models)
	e.framework.note(e.f, v, models)
	for _, m := range models {
		operand := v
		switch in.Op {
		case ir.OpStore:
			operand = in.Args[1]
		case ir.OpSet:
			operand = in.Args[0]
		default:
		}
		if m.Kind == queries.Propagator && m.To.Root == queries.RootThis && in.Op == ir.OpStore {
			e.Graph.Add(fieldprop.Step{To: e.value(in.Args[0]), From: e.value(operand), At: e.f.IDOf(v), Transfer: fieldprop.Computed, Tag: e.tag(tag{kept: keepsAll, model: m})})
		}
		r, ok := e.follow(v, operand, m.At.Steps)
		switch written := operand != v; {
		case !ok && m.Kind == queries.Source && written:
			e.callbacks = e.callbacks[:0]
			for _, p := range e.walk(nil, v, operand, m.At.Steps) {
				e.source(v, p.ref, m)
			}
			e.addCallbacks(v)
		case !ok:
		case m.Kind == queries.Sink && written:
			e.sink(v, operand, r, m)
		case m.Kind == queries.Source && !written:
			e.source(v, r, m)
		case m.Kind == queries.Sanitizer && !written:
			e.sanitize(r, m)
		}
	}
}

func (e *expander) source(v ir.Value, r ref, m *queries.Model) {
	at := e.f.IDOf(v)
	if e.masks.label(m.Label, e.options.Threats) != keepsNothing {
		e.addSource(Source{At: at, Label: m.Label, Model: m, node: e.Graph.Written(at, r.v, r.path, r.path)})
	}
}

func (a *Analysis) addSource(s Source) {
	if s.kept = a.masks.label(s.Label, a.options.Threats); s.Model != nil && s.Model.Except != nil {
		s.kept = a.masks.meet(s.kept, a.masks.where(func(r *queries.Rule) bool { return !slices.Contains(s.Model.Except, r.ID) }))
	}
	if s.Model != nil && !s.Model.Shape.IsAny() {
		s.kept = a.masks.meet(s.kept, a.masks.of(s.Model.Shape))
	}
	if s.kept != keepsNothing {
		a.Sources = append(a.Sources, s)
	}
}

func (e *expander) sink(v, operand ir.Value, r ref, m *queries.Model) {
	if channel := e.channelAt(v, operand, m); channel != keepsNothing {
		s := Sink{At: e.f.IDOf(v), Operand: e.f.IDOf(operand), Rule: e.rule(m.Rule), Model: m, Severity: m.Severity, ref: r, channel: channel}
		if m.Response.Root != queries.NoRoot || m.OnlyText {
			e.framework.writes = append(e.framework.writes, s)
		} else {
			e.addSink(s)
		}
	}
}

func (a *Analysis) addSink(s Sink) {
	id := engine.Value(len(a.Sinks))
	a.Sinks, a.needs = append(a.Sinks, s), append(a.needs, id, id)
}

func (a *Analysis) rule(id string) *queries.Rule {
	for _, r := range a.options.Rules {
		if r.ID == id {
			return r
		}
	}
	return nil
}

func (e *expander) sanitize(r ref, m *queries.Model) {
	e.sanitized[r.v] = &sanitizer{r.path, m, e.sanitized[r.v]}
}
