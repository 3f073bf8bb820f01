package pointsto

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
)

// recovery finds by name the functions that widening kept from their readers. To follow them
// through the generic code that widened would connect the whole heap.
type recovery struct {
	functionStores []place            // the stores to a property, which may be of functions
	methodsByName  map[field][]*site  // the calls of a method that no ".name" model defines
	recovered      map[[2]uint32]bool // by call or load, and function
	unrecovered    map[node]bool      // the reads that did not get the functions of their name
}

func newRecovery() recovery {
	return recovery{methodsByName: map[field][]*site{}, recovered: map[[2]uint32]bool{}, unrecovered: map[node]bool{}}
}

// incomplete reports whether a set may lack objects, or its objects may lack what was stored in them.
func (a *analysis) incomplete(list []object) bool {
	return slices.ContainsFunc(list, func(g object) bool { return g == anyData || a.objects[g].covered || a.objects[g].unfilled })
}

// recoverFunctions gives the calls and reads on incomplete sets the functions of their name
// that such sets lost.
func (a *analysis) recoverFunctions() (added bool) {
	if a.widenings == 0 {
		return false
	}
	a.coverCopies()
	stored, held, dropped := map[field][]object{}, map[field][]object{}, map[field][]object{}
	for _, p := range a.functionStores {
		if a.throughWidened(place{p.f, p.instr().Args[0]}) {
			f := a.fieldOf(p.f, p.instr())
			for _, h := range a.sets.at(p.operand(1)) {
				if a.objects[h].runnable() {
					stored[f], dropped[f] = append(stored[f], h), append(dropped[f], h)
				}
			}
		}
	}
	for g := range a.objects {
		if o := &a.objects[g]; o.covered && o.relevant {
			a.eachFunction(object(g), func(f field, h object) { held[f] = append(held[f], h) })
		}
	}
	a.eachDropped(func(g object) {
		a.eachFunction(g, func(f field, h object) { dropped[f], held[f] = append(dropped[f], h), append(held[f], h) })
	})
	added = a.recoverCalls(stored, func(s *site) bool {
		return a.throughWidened(place{s.f, s.instr().Args[ir.ThisArg]}) || a.incomplete(a.sets.at(s.receiver()))
	})
	added = a.recoverCalls(held, func(s *site) bool { return !s.resolved && a.incomplete(a.sets.at(s.receiver())) }) || added
	return a.recoverReads(dropped) || added
}

// throughWidened reports whether a value is a widened set, or is read from one.
func (a *analysis) throughWidened(p place) bool {
	if widened(a.sets.at(p.node())) {
		return true
	}
	for p = origin(p.f, p.v); p.instr().Op == ir.OpLoad; p = origin(p.f, p.instr().Args[0]) {
		if widened(a.sets.at(p.operand(0))) {
			return true
		}
	}
	return false
}

// eachDropped calls visit with the objects that a spread did not copy, and those in the summaries that a set did not take.
func (a *analysis) eachDropped(visit func(object)) {
	var work []object
	seen := make([]bool, len(a.objects))
	for g := range a.objects {
		if o := &a.objects[g]; o.uncopied && o.relevant || o.covered && a.summarises(object(g)) {
			work = append(work, object(g))
		}
	}
	for len(work) > 0 {
		g := work[len(work)-1]
		if work = work[:len(work)-1]; !seen[g] {
			seen[g] = true
			visit(g)
			work = append(work, a.sets.at(a.objects[g].members)...)
		}
	}
}

func (a *analysis) recoverCalls(funcs map[field][]object, due func(*site) bool) (added bool) {
	for _, f := range slices.Sorted(maps.Keys(funcs)) {
		for _, s := range a.methodsByName[f] {
			if !due(s) {
				continue
			}
			for _, h := range funcs[f] {
				if key := [2]uint32{s.id, h}; !a.recovered[key] {
					a.recovered[key], added = true, true
					a.guess(s, a.objects[h].fn)
				}
			}
		}
	}
	return added
}

// recoverReads gives targets to the calls of reads that have found no function. One under a computed
// key gets what was stored under such keys. A read that is passed on is only reported.
func (a *analysis) recoverReads(funcs map[field][]object) (added bool) {
	funcs[fieldAny] = funcs[fieldElement]
	delete(funcs, fieldElement)
	wanted := make([]bool, len(a.fields))
	for f, list := range funcs {
		slices.Sort(list)
		funcs[f], wanted[f] = slices.Compact(list), len(list) > 0
	}
	for i := range a.load.Len() {
		t := a.load.At(i)
		y, f := t[0], t[2]
		if !wanted[f] || f == fieldAny && a.roles[y]&isCalled == 0 || !a.incomplete(a.sets.at(t[1])) || a.hasFunction(y) {
			continue
		}
		// A method call takes its targets from its receiver, and recoverCalls has seen to that.
		if calls := a.callers[y]; f != fieldAny && len(calls) > 0 && calls[0].instr().Call().Method {
			continue
		}
		if len(a.callers[y]) == 0 || len(funcs[f]) > limits.FunctionsByName {
			a.unrecovered[y] = true
			continue
		}
		for _, h := range funcs[f] {
			if key := [2]uint32{y, h}; !a.recovered[key] {
				a.recovered[key], added = true, true
				for _, s := range a.callers[y] {
					a.guess(s, a.objects[h].fn)
				}
			}
		}
	}
	return added
}

// coverCopies marks the objects that a spread of a widened set was to fill.
func (a *analysis) coverCopies() {
	for i := range a.spread.Len() {
		if t := a.spread.At(i); widened(a.sets.at(t[2])) {
			for _, g := range a.sets.at(t[1]) {
				if g > anyData {
					a.objects[g].unfilled = true
				}
			}
		}
	}
}

func (a *analysis) hasFunction(y node) bool {
	runnable := func(h object) bool { return a.objects[h].runnable() }
	return slices.ContainsFunc(a.sets.at(y), func(h object) bool {
		return runnable(h) || slices.ContainsFunc(a.sets.at(a.objects[h].members), runnable)
	})
}

// reportUnrecovered tells of the reads that may lack a function. One that a call without a
// target runs is a loss. The others are nearly all of data, under names such as "value".
func (a *analysis) reportUnrecovered() {
	var lost, readers []*ir.Func
	for y := range a.unrecovered {
		switch f := a.ownerOf(slot{y, 0}); {
		case a.hasFunction(y):
		case slices.ContainsFunc(a.callers[y], func(s *site) bool { return len(s.targets) == 0 && !s.described }):
			lost = append(lost, f)
		default:
			readers = append(readers, f)
		}
	}
	for _, f := range sortFuncs(lost) {
		a.prog.Lose(ir.Loss{Func: f, Cause: "limit", What: "a function is read from a value that may be too many objects, so its call is not followed"})
	}
	if readers = sortFuncs(readers); len(readers) > 0 {
		a.prog.Report(ir.Diagnostic{Cause: "widened", Message: fmt.Sprintf(
			"in %s, such as %s in %s, a property is read from too many objects to tell whether it is a function; calls of it elsewhere are not followed",
			plural.Count(len(readers), "function"), readers[0], readers[0].File.Path)})
	}
}
