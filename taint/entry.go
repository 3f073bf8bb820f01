package taint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

// libraryLabel is the label of the parameters of the public API.
const libraryLabel = "library"

// addEntryPoints adds the facts of the functions that code without source calls. Their
// receivers outlive each call, so what one of them writes there, the others read.
func (a *Analysis) addEntryPoints() {
	g := a.Graph
	if slices.Contains(a.options.Threats, libraryLabel) {
		for _, f := range a.points.Exported() {
			a.called[f.ID] = false
			for _, p := range f.Params {
				a.addParameter(f, p.Value)
			}
			for _, rest := range f.Rests {
				a.addParameter(f, rest)
			}
			a.handOut(f)
		}
	}
	shared := map[string]fieldprop.Var{}
	for _, f := range a.program.Funcs {
		if a.called[f.ID] || f.Static || f.Abstract || !usesThis(f) {
			continue
		}
		g.Add(fieldprop.Step{To: g.Value(f, ir.This), From: a.anyState(a.points.Instances(f), f.IDOf(ir.This), shared), At: f.IDOf(ir.This)})
	}
}

// anyState returns a cell that stands for that of any of some objects. Methods with the same
// receivers share one, so that the steps are their sum and not their product.
func (a *Analysis) anyState(objects []pointsto.Object, at ir.ID, shared map[string]fieldprop.Var) fieldprop.Var {
	cells := make([]fieldprop.Var, len(objects))
	for i, o := range objects {
		cells[i] = a.state(o)
	}
	if len(cells) <= 1 {
		return append(cells, 0)[0]
	}
	key := fmt.Sprint(cells)
	if shared[key] == 0 {
		shared[key] = a.Graph.Cell(receivers(key), "a shared object")
		for _, cell := range cells {
			a.Graph.Add(fieldprop.Step{To: shared[key], From: cell, At: at})
		}
	}
	return shared[key]
}

// receivers names the cell of a set of objects.
type receivers string

func (a *Analysis) addParameter(f *ir.Func, v ir.Value) {
	node := a.Graph.Node(fieldprop.Place{Var: a.Graph.Value(f, v)})
	s := Source{At: f.IDOf(v), Label: libraryLabel, entry: fieldprop.Outside, node: node}
	switch {
	case slices.ContainsFunc(a.program.ClassesNamed(f.TypeOf(v)), pointsto.Service):
		// The library made this object itself, and its caller only hands it back.
	case isFile(f.TypeOf(v)):
		s.kept = a.masks.meet(a.masks.chosenFile, a.masks.label(s.Label, a.options.Threats))
		a.Sources = append(a.Sources, s)
	default:
		a.addSource(s)
	}
}

// isFile reports whether a type names files. A library's caller who gives it one, rather
// than a name, has chosen the file and traverses nothing.
func isFile(typ string) bool {
	typ = strings.TrimSuffix(typ, "[]")
	return typ == "java.io.File" || typ == "java.nio.file.Path"
}

func usesThis(f *ir.Func) bool {
	return slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool { return slices.Contains(in.Args, ir.This) })
}

// state returns the global cell of an object that outlives the calls on it.
func (a *Analysis) state(o pointsto.Object) fieldprop.Var {
	if o.Class == nil {
		return a.Graph.Cell(o, "a shared object")
	}
	if o.Site == 0 {
		return a.Graph.Cell(o.Class, "the instance of "+o.Class.Name)
	}
	return a.Graph.Cell(o, "an instance of "+o.Class.Name)
}

// injected ties a field that a framework fills to the one instance of its class, which
// every other holder of it sees too.
func (e *expander) injected(v ir.Value) {
	in := &e.f.Instrs[v]
	if in.Op != ir.OpLoad || in.Args[0] != ir.This || in.Field() == nil || in.Scalar {
		return
	}
	for _, o := range e.points.Objects(e.f.IDOf(v)) {
		if o.Site == 0 && o.Class != nil && pointsto.Managed(o.Class) {
			e.Graph.Add(fieldprop.Step{To: e.value(v), From: e.state(o), At: e.f.IDOf(v)})
		}
	}
}
