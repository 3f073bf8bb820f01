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
