package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// addStored gives each column that is both written and read a global cell. A column holds text, so
// what goes in is computed: an object that is tainted whole does not come out as one.
func (a *Analysis) addStored() {
	kept := a.masks.where(func(r *queries.Rule) bool { return !r.NotStored })
	for _, call := range a.framework.tables.Calls() {
		e, v := expander{Analysis: a, f: call.At.F}, call.At.V
		t := a.tag(tag{kept: kept, model: call.Model})
		for _, use := range call.Uses {
			cell := a.Graph.Cell(use.Column.Key(), use.Column.String())
			if use.Change != ir.None {
				a.Graph.Add(fieldprop.Step{To: cell, From: e.value(use.Given), At: e.f.IDOf(use.Change), Transfer: fieldprop.Computed, Tag: t})
				continue
			}
			for _, p := range e.places(v, use.Place, call.Model) {
				step := fieldprop.Step{To: p.v, ToPath: p.path, From: cell, At: call.At.ID(), Tag: t}
				if use.Written {
					step = fieldprop.Step{To: cell, From: p.v, FromPath: p.path, At: step.At, Transfer: fieldprop.Computed, Tag: t}
				}
				a.Graph.Add(step)
			}
		}
		e.addCallbacks(v)
	}
}

// savesWhole reports whether a step writes a column that no statement names from a row that is tainted
// whole. Nothing then shows that the client can set that field.
func (a *Analysis) savesWhole(n fieldprop.Node, s *fieldprop.Step) bool {
	m, ps := a.tags[s.Tag].model, a.Graph.Paths
	return m != nil && m.Kind == queries.Store && m.Parameter == nil && len(ps.Fields(a.Graph.Place(n).Path)) < len(ps.Fields(s.FromPath))
}
