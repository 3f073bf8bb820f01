package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// pending holds what may yet need a default. Each default reports whether it added statements.
type pending struct {
	uncalled      []*ir.Func
	receivers     []*ir.Func // JavaScript functions that use this
	receiverCalls []*site    // Java calls that have a receiver
	namedCalls    []*site    // calls of a method that both the program and a ".name" model define
	methodCalls   []*site    // calls of a method that no ".name" model defines
	openCalls     []*site    // Dynamic calls
	namedLoads    []access   // JavaScript
	fieldLoads    []access   // Java and the mini-language
	stores        []place    // JavaScript
	namedModules  []namedModule
	labelledAt    int // the size of the sets when exports were last labelled
}

// namedModule is a scanned module that some model names.
type namedModule struct {
	body  *ir.Func
	state queries.State
}

type access struct {
	place
	field field
}

// maxByName is the most functions that a method call on an unknown object is taken to reach.
const maxByName = 3

// applyNamedModels applies ".name" models where a receiver lacks a method of its own.
func (a *analysis) applyNamedModels() bool {
	return sift(&a.namedCalls, func(s *site) (done, added bool) {
		n := len(a.sets.at(s.operand(ir.ThisArg)))
		if n == s.seen {
			return false, false
		}
		if s.seen = n; a.surelyScanned(a.sets, place{s.f, s.v}) {
			return false, false
		}
		if !s.described && !slices.ContainsFunc(s.expanded, isType) {
			a.applyOnce(s, a.matcher.AtName(s.f, s.v), 0)
		}
		return true, true
	})
}

// passThroughUnmodelled lets a library function without a model return a function that it
// is given, as wrappers such as debounce and promisify in effect do.
func (a *analysis) passThroughUnmodelled() bool {
	return sift(&a.openCalls, func(s *site) (done, added bool) {
		if s.described || !tracked(s.f, s.v) {
			return true, false
		}
		if len(s.states) == 0 {
			return false, false
		}
		if a.surelyScanned(a.sets, place{s.f, s.v}) {
			return true, false
		}
		args := s.instr().Args[ir.FirstArg:]
		for _, v := range args {
			if tracked(s.f, v) {
				a.cast.Append(s.id, nodeOf(s.f, v), typeClosure)
				if added = true; len(args) == 1 {
					a.cast.Append(s.id, nodeOf(s.f, v), typeModelled)
				}
			}
		}
		return true, added
	})
}

// readComputedStores lets a property that nothing defines be one that was stored under a computed key.
func (a *analysis) readComputedStores() bool {
	keyed := map[object]bool{}
	return sift(&a.namedLoads, func(l access) (done, added bool) {
		bases := a.sets.at(l.operand(0))
		if !vague(a.sets.at(l.node())) || crowded(bases) {
			return true, false
		}
		for _, g := range bases {
			has, known := keyed[g]
			if !known {
				a.chain(a.sets, g, fieldAny, func(holder object) {
					has = has || !vague(a.sets.in(holder, fieldElement)) && a.keyedObject(holder)
				})
				keyed[g] = has
			}
			added = added || has
		}
		if added && a.callsBuiltIn(l.place) {
			return true, false
		}
		if added {
			a.load.Append(l.node(), l.operand(0), fieldElement)
			for _, s := range a.callers[l.node()] {
				a.dynamic.Append(s.id, l.node())
				a.bindReceiver(place{s.f, s.v})
			}
		}
		return added, added
	})
}

// callsBuiltIn reports whether a load is the callee of a call that a ".name" model describes.
func (a *analysis) callsBuiltIn(p place) bool {
	return slices.ContainsFunc(a.callers[p.node()], func(s *site) bool { return s.described })
}

// keyedObject reports whether the elements of g may have names, as those of an array have not.
func (a *analysis) keyedObject(g object) bool {
	o := &a.objects[g]
	if o.kind == kindAllocated {
		in := a.prog.Instr(o.site)
		return in.Op == ir.OpNew && in.Type != "Array" || in.Op == ir.OpCall && in.Call().Construct && o.state == 0
	}
	return o.kind != kindOpaque
}

// seedConstructors gives an instance to each JavaScript constructor that nothing calls.
func (a *analysis) seedConstructors() bool {
	var links map[object][]object
	var bases []*ir.Func
	added := sift(&a.receivers, func(f *ir.Func) (done, added bool) {
		h := a.closures[f.ID]
		if len(a.sets.at(nodeOf(f, ir.This))) > 0 || h == 0 {
			return true, false
		}
		prototypes := a.prototypes(h)
		if len(prototypes) == 0 {
			return false, false
		}
		if links == nil {
			links = a.heirs()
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
			a.seedInstance(f, a.prototypes(a.closures[f.ID]))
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

func (a *analysis) seedInstance(f *ir.Func, prototypes []object) {
	last := prototypes[len(prototypes)-1]
	if a.instanceOf[last] == 0 {
		h := a.newObject(objectInfo{kind: kindStandIn})
		instance, links := a.temp(), a.temp()
		a.seed.Append(instance, h, funcOf(f))
		a.store.Append(instance, fieldLink, links)
		for _, g := range prototypes {
			a.instanceOf[g] = h
			a.seed.Append(links, g, funcOf(f))
		}
	}
	a.seed.Append(nodeOf(f, ir.This), a.instanceOf[last], funcOf(f))
}

// heirs returns, for each object, those whose prototype it is.
func (a *analysis) heirs() map[object][]object {
	heirs := map[object][]object{}
	for g := range a.objects {
		for _, prototype := range a.sets.in(object(g), fieldLink) {
			heirs[prototype] = append(heirs[prototype], object(g))
		}
	}
	return heirs
}

// seedReceivers gives a JavaScript method without a receiver the objects that it is a method of.
func (a *analysis) seedReceivers() bool {
	if len(a.receivers) == 0 {
		return false
	}
	heirs, holders, isPrototype := a.heirs(), map[object][]object{}, map[object]bool{}
	for g, o := range a.objects {
		isPrototype[object(g)] = isPrototype[object(g)] || o.kind == kindPrototype
		for _, f := range a.sets.held[object(g)] {
			for _, h := range a.sets.in(object(g), f) {
				if f == fieldPrototype {
					isPrototype[h] = true
				} else if f > fieldAny && f != fieldConstructor && a.objects[h].kind == kindClosure && (f != fieldElement || a.keyedObject(object(g))) {
					holders[h] = append(holders[h], object(g))
				}
			}
		}
	}
	return sift(&a.receivers, func(f *ir.Func) (done, added bool) {
		this, closure := nodeOf(f, ir.This), a.closures[f.ID]
		if len(a.sets.at(this)) > 0 {
			return true, false
		}
		for _, g := range holders[closure] {
			if !isPrototype[g] {
				a.seed.Append(this, g, funcOf(f))
				continue
			}
			family, found := []object{g}, false
			for i := 0; i < len(family) && i < defaultLimit; i++ {
				if found = found || !isPrototype[family[i]]; !isPrototype[family[i]] {
					a.seed.Append(this, family[i], funcOf(f))
				}
				family = append(family, heirs[family[i]]...)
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

// seedUnnamed is seedUncalled for the Java methods that no call can reach. The calls that
// they make often spare the others a default.
func (a *analysis) seedUnnamed() bool {
	return sift(&a.uncalled, func(f *ir.Func) (done, added bool) {
		if a.called[f.ID] {
			return true, false
		}
		if f.File.Language != ir.Java || a.closures[f.ID] != 0 || a.named[f.Name] && !f.Static && f.Name != "new" {
			return false, false
		}
		a.seedParameters(f)
		return true, true
	})
}

// seedUncalled gives stand-ins to the functions that no call reaches. That covers the
// closures that only a library without a model calls.
func (a *analysis) seedUncalled() bool {
	return sift(&a.uncalled, func(f *ir.Func) (done, added bool) {
		if !a.called[f.ID] {
			a.seedParameters(f)
		}
		return true, !a.called[f.ID]
	})
}

func (a *analysis) seedParameters(f *ir.Func) {
	for _, p := range f.Params {
		switch y := nodeOf(f, p.Value); {
		case !tracked(f, p.Value):
		case f.File.Language == ir.Java:
			a.seedType(f, y, p.Type)
		case f.File.Language == ir.Mini:
			a.fresh(place{f, p.Value}, y, kindAllocated)
		default:
			a.seed.Append(y, unknown, funcOf(f))
		}
	}
	if f.File.Language == ir.Java {
		a.seedSelf(f)
	}
}

// seedFields fills the fields that are read but hold nothing: in Java those of stand-ins,
// whose constructors may not have run on them, and in the mini-language all.
func (a *analysis) seedFields() bool {
	filled := map[[2]uint32]bool{}
	return sift(&a.fieldLoads, func(l access) (done, added bool) {
		for _, g := range a.sets.at(l.operand(0)) {
			key := [2]uint32{g, l.field}
			switch {
			case len(a.sets.in(g, l.field)) > 0 || filled[key]:
			case l.f.File.Language == ir.Java && a.objects[g].kind == kindStandIn:
				a.seedType(l.f, l.node(), l.instr().Field().Type)
				return true, true
			case l.f.File.Language == ir.Mini && g > crowd:
				filled[key], added = true, true
			}
		}
		if added {
			initial := a.temp()
			a.fresh(l.place, initial, kindAllocated)
			a.store.Append(l.operand(0), l.field, initial)
		}
		return added, added
	})
}

// seedStoreBases gives an object to an unknown JavaScript value that is stored into, so
// that what is stored can be read back.
func (a *analysis) seedStoreBases() bool {
	seeded := map[node]bool{}
	return sift(&a.stores, func(p place) (done, added bool) {
		base := origin(p.f, p.instr().Args[0])
		if list := a.sets.at(p.operand(0)); !vague(list) || crowded(list) {
			return true, false
		}
		y := base.node()
		if in := base.instr(); in.Op == ir.OpGet {
			y = a.cell(in.Var())
		}
		if seeded[y] {
			return true, false
		}
		seeded[y] = true
		h := a.newObject(objectInfo{kind: kindOpaque, site: ir.ID(base.node())})
		a.seed.Append(base.node(), h, funcOf(p.f))
		if y != base.node() {
			a.storeStatic.Append(y, base.node())
		}
		return true, true
	})
}

// resolveByName lets a method call on an unknown JavaScript object reach the methods of
// that name in the program's classes, if they are few.
func (a *analysis) resolveByName() bool {
	if len(a.methodCalls) == 0 {
		return false
	}
	methods := map[field][]*ir.Func{}
	for g, o := range a.objects {
		if o.kind == kindPrototype {
			for _, f := range a.sets.held[object(g)] {
				for _, h := range a.sets.in(object(g), f) {
					if fn := a.objects[h].fn; hasBody(fn) && f > fieldConstructor && !slices.Contains(methods[f], fn) {
						methods[f] = append(methods[f], fn)
					}
				}
			}
		}
	}
	return sift(&a.methodCalls, func(s *site) (done, added bool) {
		targets := methods[a.field(ir.JavaScript, s.instr().Call().Name, nil)]
		receivers := a.sets.at(s.operand(ir.ThisArg))
		if len(targets) > maxByName || s.described || !vague(receivers) {
			return true, false
		}
		for _, q := range targets {
			a.static.Append(s.id, funcOf(q), funcOf(s.f))
		}
		s.fellBack = true
		return true, len(targets) > 0
	})
}

// labelExports gives scanned objects the states that models such as "./lib/db.js:run" name them by.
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
			o := a.objects[h]
			if s == 0 || o.kind.foreign() || seen[labelled{h, s}] {
				continue
			}
			seen[labelled{h, s}] = true
			if !slices.Contains(a.labels[h], s) {
				a.labels[h] = append(a.labels[h], s)
				if hasBody(o.fn) {
					sites := a.matcher.InsideState(o.fn, s)
					a.applyInside(o.fn, sites)
					added = added || len(sites) > 0
				}
			}
			for _, f := range a.sets.held[h] {
				if f > fieldAny {
					label(a.sets.in(h, f), a.matcher.Member(s, a.fields[f].name))
				}
			}
			label(a.sets.in(h, fieldLink), s)
			if hasBody(o.fn) {
				label(slices.Concat(a.prototypes(h), a.sets.at(nodeOf(o.fn, ir.Result))), a.matcher.Result(s))
			}
		}
	}
	for _, m := range a.namedModules {
		label(a.exportsOf(a.sets, m.body), m.state)
	}
	return added
}

// exportsOf returns what the module with a body exports.
func (a *analysis) exportsOf(s *sets, body *ir.Func) []object {
	var list []object
	for _, record := range s.at(a.cell(body.Exports)) {
		list = append(list, s.in(record, a.fieldIDs[fieldKey{"exports", nil, true}])...)
	}
	return list
}
