package taint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
	"github.com/spoor-sast/spoor/taint/internal/views"
)

// A render is a call, a parameter or a return that gives a model to a template.
type render struct {
	at    values.Value
	model *queries.Model
}

// addRenders makes each render a call of the templates that it names.
func (a *Analysis) addRenders() {
	index := views.New(a.framework.values)
	if index.Empty() {
		return
	}
	for _, r := range a.framework.renders {
		e := expander{Analysis: a, f: r.at.F}
		if r.at.Instr().Op != ir.OpParam {
			e.render(index, r, r.at)
			continue
		}
		// A parameter is rendered as the function leaves it.
		for _, exit := range exits(r.at.F) {
			e.render(index, r, exit)
		}
	}
	a.framework.renders = nil
}

// exits lists the instructions that return a value.
func exits(f *ir.Func) (list []values.Value) {
	for v := range f.Instrs {
		if in := &f.Instrs[v]; in.Op == ir.OpReturn && len(in.Args) > 0 {
			list = append(list, values.Value{F: f, V: ir.Value(v)})
		}
	}
	return list
}

func (e *expander) render(index *views.Index, r render, at values.Value) {
	m := r.model
	for _, model := range e.modelsOf(r, at) {
		given := at.With(model.operand)
		// A helper that only hands on a name and a model renders each caller's model with that caller's view.
		if callers := e.framework.values.Callers(e.f); len(callers) > 0 && index.OnlyHandsOn(at, given, m) {
			for _, call := range callers {
				if passed, ok := call.Passed(given); ok {
					e.addRender(call, ref{e.Graph.Value(call.F, passed.V), model.path}, "", index.Of(call.Enter(at), m), m)
				}
			}
			continue
		}
		entry := m.EntryName
		if m.EntryByType {
			if entry = entryByType(r, given); entry == "" {
				continue
			}
		}
		e.addRender(at, model.ref, entry, index.Of(at, m), m)
	}
}

// modelsOf returns the places that a render's model stands for at a call or a return.
func (e *expander) modelsOf(r render, at values.Value) []located {
	place, operand := r.model.At, r.at.V
	switch {
	case place.Root == queries.RootShared && len(place.Steps) == 2 && e.f.Traits().Properties:
		state, name := place.Steps[0].Field, place.Steps[1].Field
		return []located{{ref: ref{v: e.Graph.Cell(sharedProperty{state, name}, state+"."+name)}}}
	case place.Root == queries.RootShared, r.at.Instr().Op == ir.OpCall:
		return e.places(at.V, place, r.model)
	case place.Root == queries.RootResult && len(at.Instr().Args) == 0:
		return nil
	case place.Root == queries.RootResult:
		operand = at.Instr().Args[0]
	}
	return []located{{ref{e.value(operand), e.path(at.V, place.Steps)}, operand}}
}

// entryByType returns the name under which a framework puts an object in the model: the one that an
// annotation gives, or else that of its class with a small first letter.
func entryByType(r render, given values.Value) string {
	f := given.F
	typ, annotations := f.TypeOf(given.V), []ir.Annotation(nil)
	switch in := r.at.Instr(); in.Op {
	case ir.OpParam:
		annotations = f.Params[in.Index].Annotations
	case ir.OpReturn:
		typ, annotations = f.Result, f.Annotations
	default:
	}
	if typ = dotted.Last(typ); typ != "" {
		typ = strings.ToLower(typ[:1]) + typ[1:]
	}
	if i := slices.IndexFunc(annotations, func(a ir.Annotation) bool { return a.Name == r.model.NamingAnnotation }); i >= 0 {
		return cmp.Or(annotations[i].Args["value"], annotations[i].Args["name"], typ)
	}
	return typ
}

// addRender passes a copy of a model, since no handler sees what a template does to it.
func (a *Analysis) addRender(at values.Value, model ref, entry string, targets []*ir.Func, m *queries.Model) {
	if len(targets) == 0 || model.v == 0 {
		return
	}
	g := a.Graph
	step := fieldprop.Step{
		To: g.Temp(at.ID()), From: model.v, FromPath: model.path, At: at.ID(), Transfer: fieldprop.Copied, Tag: a.tag(tag{kept: keepsAll, model: m}),
	}
	if entry != "" {
		step.ToPath = g.Field(at.F, ir.KeyField(at.F.File.Language, entry))
	}
	if m.At.Root == queries.RootShared {
		step = g.Except(step, at.F, a.ownEntries(at, m.At.Steps[len(m.At.Steps)-1].Field))
	}
	g.Add(step)
	g.AddSite(fieldprop.Site{At: at.ID(), Targets: targets, Args: []fieldprop.Var{step.To}, Callback: true})
}

// ownEntries returns those that a call's arguments have, or that its function has stored in a property
// of a name. They hide what other handlers leave in the same shared object.
func (a *Analysis) ownEntries(call values.Value, property string) (names []string) {
	if call.Instr().Op != ir.OpCall {
		return nil
	}
	for _, arg := range call.Instr().Args[ir.FirstArg:] {
		entries, _ := a.framework.values.Entries(call.With(arg))
		for _, e := range entries {
			names = append(names, e.Name)
		}
	}
	for v := range call.F.Instrs {
		store := call.With(ir.Value(v))
		if in := store.Instr(); in.Op == ir.OpStore && store.Arg(0).Instr().Name == property && store.Precedes(call.V) {
			names = append(names, in.Name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == ir.Element })
}
