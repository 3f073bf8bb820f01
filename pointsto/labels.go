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
	var label func(list []object, s queries.State)
	label = func(list []object, s queries.State) {
		for _, h := range list {
			if s == 0 {
				return
			}
			o := a.objects[h]
			if o.kind.foreign() {
				continue
			}
			l := a.labellingOf(h, s)
			if l.at == a.labelledAt {
				continue
			}
			if l.at = a.labelledAt; !slices.Contains(a.labels[h], s) {
				a.labels[h] = append(a.labels[h], s)
				if o.runnable() {
					added = a.labelFunction(o.fn.Func, s) || added
				}
			}
			for _, m := range a.namedMembers(l, h, s) {
				label(a.sets.in(h, m.field), m.state)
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

// labelling is what labelExports knows of one object in one state.
type labelling struct {
	at      int // the size of the sets when it was last visited
	held    int // how many of the object's fields have been looked up
	members []namedMember
}

type namedMember struct {
	field field
	state queries.State
}

func (a *analysis) labellingOf(h object, s queries.State) *labelling {
	key := [2]uint32{h, uint32(s)}
	l := a.labellings[key]
	if l == nil {
		l = new(labelling)
		a.labellings[key] = l
	}
	return l
}

// namedMembers returns the fields of an object that lead from a state to another. Few do.
func (a *analysis) namedMembers(l *labelling, h object, s queries.State) []namedMember {
	for held := a.sets.held(h); l.held < len(held); l.held++ {
		if f := held[l.held]; f > fieldAny {
			if next := a.matcher.Member(s, a.fields[f].name); next != 0 {
				l.members = append(l.members, namedMember{f, next})
			}
		}
	}
	return l.members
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
