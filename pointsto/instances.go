package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// seedConstructors gives an instance to each JavaScript constructor that nothing calls.
func (a *analysis) seedConstructors() bool {
	var links map[object][]object
	var bases []*body
	added := sift(&a.receivers, func(f *body) (done, added bool) {
		h := f.closure
		if len(a.sets.at(f.node(ir.This))) > 0 || h == 0 {
			return true, false
		}
		prototypes := a.prototypes(h)
		if len(prototypes) == 0 {
			return false, false
		}
		if links == nil {
			links = a.sets.heirs()
		}
		if slices.ContainsFunc(prototypes, func(g object) bool { return len(links[g]) > 0 }) {
			bases = append(bases, f)
			return false, false
		}
		a.seedInstance(f, prototypes)
		return true, true
	})
	// A base class waits for its subclasses, whose constructors may call it.
	if !added {
		for _, f := range bases {
			a.seedInstance(f, a.prototypes(f.closure))
		}
	}
	return added || len(bases) > 0
}

// prototypes returns what the "prototype" of a closure may be, if the program ever mentions it.
func (a *analysis) prototypes(closure object) []object {
	list := slices.Clip(a.sets.in(closure, fieldPrototype))
	if twin := a.objects[closure].twin; twin != 0 {
		list = append(list, twin)
	}
	return list
}

func (a *analysis) seedInstance(f *body, prototypes []object) {
	for _, g := range prototypes {
		if a.instanceOf[g] == 0 {
			a.instanceOf[g] = a.newObject(objectInfo{kind: kindStandIn})
			instance, link := a.temp(), a.temp()
			a.seed.Append(instance, a.instanceOf[g], f.id)
			a.seed.Append(link, g, f.id)
			a.store.Append(instance, fieldLink, link)
		}
		a.seed.Append(f.node(ir.This), a.instanceOf[g], f.id)
	}
}

// seedReceivers gives a JavaScript method without a receiver the objects that it is a method of.
func (a *analysis) seedReceivers() bool {
	holders := map[object][]object{} // of the closures that lack a receiver
	for _, f := range a.receivers {
		if closure := a.closure(f); len(a.sets.at(f.node(ir.This))) == 0 {
			holders[closure] = nil
		}
	}
	if len(holders) == 0 {
		a.receivers = nil
		return false
	}
	heirs, isPrototype := a.sets.heirs(), make([]bool, len(a.objects))
	for g := range a.objects {
		isPrototype[g] = isPrototype[g] || a.objects[g].kind == kindPrototype
		for _, f := range a.sets.held(object(g)) {
			for _, h := range a.sets.in(object(g), f) {
				if f == fieldPrototype {
					isPrototype[h] = true
				} else if f > fieldAny && f != fieldConstructor && a.objects[h].kind == kindClosure && (f != fieldElement || a.keyedObject(object(g))) {
					if known, wanted := holders[h]; wanted {
						holders[h] = append(known, object(g))
					}
				}
			}
		}
	}
	return sift(&a.receivers, func(f *body) (done, added bool) {
		this, closure := f.node(ir.This), a.closure(f)
		if len(a.sets.at(this)) > 0 {
			return true, false
		}
		for _, g := range holders[closure] {
			if !isPrototype[g] {
				a.seed.Append(this, g, f.id)
				continue
			}
			family, seen, found := []object{g}, map[object]bool{g: true}, false
			for i := 0; i < len(family); i++ {
				if found = found || !isPrototype[family[i]]; !isPrototype[family[i]] {
					a.seed.Append(this, family[i], f.id)
				}
				for _, heir := range heirs[family[i]] {
					if !seen[heir] {
						family, seen[heir] = append(family, heir), true
					}
				}
			}
			if !found {
				a.seedInstance(f, []object{g})
			}
		}
		// It may be a constructor whose methods are all its own.
		if len(holders[closure]) == 0 || f.Name != "" && 'A' <= f.Name[0] && f.Name[0] <= 'Z' {
			a.seedInstance(f, []object{a.prototypeOf(closure)})
		}
		return true, true
	})
}
