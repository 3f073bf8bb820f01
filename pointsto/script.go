package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// script is the state that only JavaScript and the mini-language need.
type script struct {
	onlySet     map[*ir.Var]place // of a function's captured variable; zero if there are several
	allocations map[node]object
	callers     map[node][]*site // by callee
	watched     map[node]place   // in copies
	hidden      map[[2]uint32]bool
	labels      map[object][]queries.State
	instanceOf  map[object]object // the stand-in that inherits from a prototype
}

func newScript() script {
	return script{
		onlySet: map[*ir.Var]place{}, allocations: map[node]object{}, callers: map[node][]*site{}, hidden: map[[2]uint32]bool{},
		watched: map[node]place{}, labels: map[object][]queries.State{}, instanceOf: map[object]object{},
	}
}

// methodOf returns the field that a call's function is read from, if it is read from the receiver.
func (a *analysis) methodOf(p place) (field, bool) {
	in := p.instr()
	// A bound method is read in one function and called in another.
	receiver := a.definition(origin(p.f, in.Args[ir.ThisArg]))
	p = a.definition(place{p.f, in.Args[ir.CalleeArg]})
	callee := p.instr()
	if callee.Op != ir.OpLoad || a.definition(origin(p.f, callee.Args[0])) != receiver {
		return 0, false
	}
	if _, known := a.text(place{p.f, callee.Key()}); known && callee.Name == ir.Element {
		return 0, false
	}
	if callee.Key() != ir.None && p.f.Fields(p.v)[0] != callee.Name {
		return 0, false
	}
	f := a.fieldOf(p.f, callee)
	if f == fieldElement {
		f = fieldAny
	}
	return f, !a.fields[f].index && f != fieldConstructor
}

func (a *analysis) dynamicCall(p place) {
	f, call, i := p.f, p.instr().Call(), p.node()
	s, callee := a.newSite(p), p.operand(ir.CalleeArg)
	name, isMethod := a.methodOf(p)
	switch {
	case call.Construct:
		this, prototype := a.temp(), a.temp()
		a.construct.Append(i, callee, this, a.allocation(p), f.id)
		a.load.Append(prototype, callee, fieldPrototype)
		a.store.Append(this, fieldLink, prototype)
		a.move.Append(i, this)
	case isMethod:
		a.method.Append(i, p.operand(ir.ThisArg), name)
	default:
		a.dynamic.Append(i, callee)
		a.bindReceiver(p)
	}
	if call.Implicit {
		return
	}
	a.applyOnce(s, a.matcher.At(f.Func, p.v), 0)
	if tracked(f.Func, p.v) {
		a.openCalls = append(a.openCalls, s)
	}
	if !f.Traits().Properties {
		return
	}
	a.watch(place{f, p.instr().Args[ir.CalleeArg]})
	a.callers[callee] = append(a.callers[callee], s)
	if !call.Method {
		return
	}
	switch models := a.matcher.AtName(f.Func, p.v); {
	case len(models) == 0:
		a.methodCalls = append(a.methodCalls, s)
		a.methodsByName[name] = append(a.methodsByName[name], s)
	case a.isStored(call.Name) || slices.ContainsFunc(models, isType):
		a.namedCalls = append(a.namedCalls, s)
	default:
		a.applyOnce(s, models, 0)
	}
}

func (a *analysis) isStored(property string) bool {
	return a.fields[a.fieldIDs[fieldKey{property, nil, true}]].stored
}

func isType(m *queries.Model) bool { return m.Kind == queries.Type }

// thisPosition is the position among the arguments of a receiver that does not select the function.
const thisPosition = 1 << 16

func (a *analysis) bindReceiver(p place) {
	if this := p.instr().Args[ir.ThisArg]; tracked(p.f.Func, this) {
		a.actual.Append(p.node(), thisPosition, p.f.node(this))
	}
}

// typed gives a JavaScript value the library object that its annotation names.
func (a *analysis) typed(p place) {
	if in := p.instr(); in.Type != "" && in.Op != ir.OpPhi && p.f.Traits().Properties {
		if s := a.matcher.Path(in.Type); s != 0 {
			a.seed.Append(p.node(), a.library(s), p.f.id)
			a.watch(p)
		}
	}
}

// noteOwn records a method that is put on its object as that is made, and so hides the
// one that the object inherits.
func (a *analysis) noteOwn(p place, f field) {
	in := p.instr()
	base := origin(p.f, in.Args[0])
	var g object
	switch b := base.instr(); {
	case f <= fieldConstructor:
	case b.Op != ir.OpNew && (a.picked(p.f) || a.withinPicked(p.f.Func)):
		// The rules may have read the object before this body is there.
	case isGlobal(b):
		if g = a.module(b.Name); a.member(g, f) != unknown {
			g = 0
		}
	case closureAt(origin(p.f, in.Args[1])) == nil:
	case b.Op == ir.OpNew && b.Block == in.Block:
		g = a.allocation(base)
	case b.Block != in.Block && !p.f.Always(in.Block):
	case closureAt(base) != nil:
		g = a.closure(a.function(p.f, closureAt(base)))
	case b.Op == ir.OpLoad && b.Name == "prototype":
		if class := closureAt(origin(p.f, b.Args[0])); class != nil {
			g = a.prototypeOf(a.closure(a.function(p.f, class)))
		}
	}
	if g != 0 {
		a.objects[g].hides, a.hidden[[2]uint32{g, f}] = true, true
	}
}

func (a *analysis) own(g object, f field) bool {
	return a.objects[g].hides && a.hidden[[2]uint32{g, f}]
}

// origin looks through plain copies.
func origin(f *body, v ir.Value) place {
	for in := &f.Instrs[v]; in.Op == ir.OpCopy && len(in.Args) == 1; in = &f.Instrs[v] {
		v = in.Args[0]
	}
	return place{f, v}
}

func closureAt(p place) *ir.Func {
	if in := p.instr(); in.Op == ir.OpGet {
		return in.Var().Closure()
	}
	return p.instr().Func()
}

// noteKept marks the calls whose results an instruction puts in a variable or a field, or
// stores into. Only those are worth an object of their own.
func (a *analysis) noteKept(f *body, in *ir.Instr) {
	if f.Traits().Properties {
		for _, v := range in.Args {
			a.roles[origin(f, v).node()] |= isKept
		}
	}
}

// libraryResult gives a call outside Java what a library function in a state returns.
func (a *analysis) libraryResult(p place, result queries.State) {
	switch y, q := p.node(), p.f.id; {
	case !tracked(p.f.Func, p.v):
	case !p.f.Traits().Libraries:
		a.fresh(p, y, kindAllocated)
	case p.instr().Call().Construct || a.roles[y]&isKept != 0:
		described := p.instr().Call().Construct && a.sites[y] != nil && a.sites[y].described
		a.alloc.Append(y, a.newObject(objectInfo{kind: kindOpaque, site: p.id(), depth: p.f.depth, state: result, described: described}), q)
	default:
		a.seed.Append(y, a.library(result), q)
	}
}

// watch asks for the models of the library values that reach a value.
func (a *analysis) watch(p place) {
	if a.roles[p.node()] |= isWatched; p.f.isCopy() {
		a.watched[p.node()] = p
	}
}

// answerArrivals applies the models of the library values that have reached a callee or a load.
func (a *analysis) answerArrivals() (added bool) {
	var calls []*site
	states := map[*site][]queries.State{}
	for _, e := range a.arrivals {
		state := a.objects[e.h].state
		if state != 0 {
			p, inCopy := a.watched[e.at]
			if !inCopy {
				p = a.placeOf(ir.ID(e.at))
			}
			if p.instr().Op != ir.OpCall {
				added = a.applyAtValue(p, a.matcher.AtState(p.f.Func, p.v, state)) || added
			}
		}
		for _, s := range a.callers[e.at] {
			if !slices.Contains(s.states, state) {
				if states[s] == nil {
					calls = append(calls, s)
				}
				s.states, states[s] = append(s.states, state), append(states[s], state)
			}
		}
	}
	a.arrivals = nil
	for _, s := range calls {
		a.callLibrary(s, states[s])
	}
	return added || len(calls) > 0
}

// callLibrary applies the models of the states that a call's function has newly been found in.
// Two states may share a model, so they are applied together.
func (a *analysis) callLibrary(s *site, states []queries.State) {
	var models []*queries.Model
	var results []queries.State
	for _, state := range states {
		if state != 0 {
			models, results = append(models, a.matcher.AtState(s.f.Func, s.v, state)...), append(results, a.matcher.Result(state))
		}
	}
	var only queries.State
	if len(results) == 1 {
		only = results[0]
	}
	gives := a.applyOnce(s, models, only)
	for _, result := range results {
		if !gives || result != only {
			a.libraryResult(place{s.f, s.v}, result)
		}
	}
	if len(results) < len(states) && !s.gives {
		a.libraryResult(place{s.f, s.v}, 0)
	}
}

// lookup calls visit with each set whose objects a read of g.f may give.
func (a *analysis) lookup(s *sets, g object, f field, visit func([]object)) {
	if f == fieldElement {
		f = fieldAny
	}
	a.chain(s, g, f, func(holder object) {
		switch {
		case f == fieldAny:
			for _, held := range s.held(holder) {
				if a.fields[held].listed {
					visit(s.in(holder, held))
				}
			}
		case a.fields[f].index:
			visit(s.in(holder, fieldElement))
			fallthrough
		default:
			visit(s.in(holder, f))
		}
	})
}

// chain calls visit with g and the prototypes in which a read of g.f goes on.
func (a *analysis) chain(s *sets, g object, f field, visit func(holder object)) {
	var room [8]object
	holders := append(room[:0], g)
	for i := 0; i < len(holders); i++ {
		visit(holders[i])
		if links := s.in(holders[i], fieldLink); len(links) > 0 && f > fieldPrototype && !a.own(holders[i], f) {
			for _, next := range links {
				if !slices.Contains(holders, next) {
					holders = append(holders, next)
				}
			}
		}
	}
}

// surelyScanned reports whether a Dynamic call has a callee, and all its callees have source.
func (a *analysis) surelyScanned(s *sets, p place) bool {
	callees := s.at(p.operand(ir.CalleeArg))
	if slices.ContainsFunc(callees, func(h object) bool { return a.objects[h].state != 0 }) {
		return false
	}
	isClosure := func(h object) bool { return a.objects[h].kind == kindClosure }
	callee := &p.f.Instrs[p.instr().Args[ir.CalleeArg]]
	f, named := a.fieldIDs[fieldKey{callee.Name, nil, true}]
	if callee.Op != ir.OpLoad || !named || f <= fieldConstructor || a.fields[f].index || !p.f.Traits().Properties {
		return slices.ContainsFunc(callees, isClosure) && !slices.ContainsFunc(callees, func(h object) bool { return a.objects[h].kind.foreign() })
	}
	if !slices.ContainsFunc(callees, isClosure) {
		return false
	}
	// A receiver without the method can only be a real one if built-in objects have it.
	if len(a.matcher.AtName(p.f.Func, p.v)) == 0 {
		return true
	}
	return !slices.ContainsFunc(s.at(p.f.node(callee.Args[0])), func(g object) bool {
		found := false
		a.lookup(s, g, f, func(hs []object) { found = found || slices.ContainsFunc(hs, isClosure) })
		return !found
	})
}

// noFunction reports whether an edge is taken only if a value is no function, as where an
// optional argument has turned out not to be the callback:
//
//	if (typeof options === "function") { callback = options; options = {} }
func noFunction(f *body, v ir.Value, from, to int32) bool {
	condition, held := f.Taken(from, to)
	if preds := f.Blocks[from].Preds; condition == ir.None && len(preds) == 1 {
		condition, held = f.Taken(preds[0], from)
	}
	test := &f.Instrs[condition]
	if equal, ok := ir.Equality(test.Name); test.Op != ir.OpBinary || !ok || equal == held {
		return false
	}
	kind, name := &f.Instrs[test.Args[0]], test.Args[1]
	if kind.Op == ir.OpConst {
		kind, name = &f.Instrs[name], test.Args[0]
	}
	text, _ := f.Constant(name)
	return kind.Op == ir.OpUnary && kind.Name == "typeof" && text == "function" && f.Same(kind.Args[0], v)
}
