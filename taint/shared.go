package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// sharedProperty is a property of the objects that a library hands to one callback after another.
type sharedProperty struct{ state, name string }

// share ties a load or a store to the cell of its property, if a model says that its object is
// shared. What is a source wherever it is read needs no cell.
func (e *expander) share(v ir.Value, models []*queries.Model) {
	in := &e.f.Instrs[v]
	for _, m := range models {
		if m.To.Root != queries.RootShared || in.Name == ir.Element ||
			slices.ContainsFunc(models, func(m *queries.Model) bool { return m.Kind == queries.Source }) {
			continue
		}
		state := m.To.Steps[0].Field
		cell := e.Graph.Cell(sharedProperty{state, in.Name}, state+"."+in.Name)
		step := fieldprop.Step{To: e.value(v), From: cell, At: e.f.IDOf(v), Tag: e.tag(tag{kept: keepsAll, model: m})}
		if in.Op == ir.OpStore {
			step.To, step.From = cell, e.value(in.Args[1])
		} else if e.storedBefore(v) {
			continue
		}
		e.Graph.Add(step)
	}
}

// storedBefore reports whether the function has always written the property that it loads.
func (e *expander) storedBefore(load ir.Value) bool {
	f, read := e.f, &e.f.Instrs[load]
	if e.stores == nil {
		e.stores = map[string][]ir.Value{}
		for v := range f.Instrs {
			if in := &f.Instrs[v]; in.Op == ir.OpStore {
				e.stores[in.Name] = append(e.stores[in.Name], ir.Value(v))
			}
		}
	}
	return slices.ContainsFunc(e.stores[read.Name], func(v ir.Value) bool {
		in := &f.Instrs[v]
		return v < load && f.Dominates(in.Block, read.Block) && f.Same(in.Args[0], read.Args[0])
	})
}
