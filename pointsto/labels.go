package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// labelExports gives scanned objects the states that models such as "./lib/db.js:run" name them by,
// and those that type models give to the program's own values.
func (a *analysis) labelExports() (added bool) {
	if a.labelledAt == a.sets.total {
		return false
	}
	a.labelledAt = a.sets.total
	type labelled struct {
		h object
		s queries.State
	}
	seen := map[labelled]bool{}
	var label func(list []object, s queries.State)
	label = func(list []object, s queries.State) {
		for _, h := range list {
			if s == 0 {
				return
			}
			o := a.objects[h]
			if o.kind.foreign() || seen[labelled{h, s}] {
				continue
			}
			seen[labelled{h, s}] = true
			if !slices.Contains(a.labels[h], s) {
				a.labels[h] = append(a.labels[h], s)
				if o.runnable() {
					added = a.labelFunction(o.fn.Func, s) || added
				}
			}
			for _, f := range a.sets.held[h] {
				if f > fieldAny {
					label(a.sets.in(h, f), a.matcher.Member(s, a.fields[f].name))
				}
			}
			label(a.sets.in(h, fieldLink), s)
			if o.runnable() {
				label(slices.Concat(a.prototypes(h), a.sets.at(o.fn.node(ir.Result))), a.matcher.Result(s))
			}
		}
	}
	for _, m := range a.namedModules {
		label(a.exportsOf(a.sets, m.body.Func), m.state)
	}
	for i := 0; i < len(a.namedValues); i++ {
		label(a.sets.at(a.namedValues[i].at), a.namedValues[i].state)
	}
	return added
}

// labelFunction applies the models of a state inside each body of a function.
func (a *analysis) labelFunction(f *ir.Func, s queries.State) (added bool) {
	if h := a.original(f).closure; !slices.Contains(a.labels[h], s) {
		a.labels[h] = append(a.labels[h], s)
	}
	sites := a.matcher.InsideState(f, s)
	if len(sites) == 0 {
		return false
	}
	for _, b := range a.bodies {
		if b.Func == f && b.emitted {
			a.applyInside(b, sites)
		}
	}
	return true
}

// exportsOf returns what a module exports.
func (a *analysis) exportsOf(s *sets, module *ir.Func) []object {
	var list []object
	for _, record := range s.at(a.cell(nil, module.Exports)) {
		list = append(list, s.in(record, a.fieldIDs[fieldKey{"exports", nil, true}])...)
	}
	return list
}
