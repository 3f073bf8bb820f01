package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// script is the state that only JavaScript and the mini-language need.
type script struct {
	mostArguments int
	onlySet       map[*ir.Var]place // of a function's captured variable; zero if there are several
	allocations   map[node]object
	callers       map[node][]*site // by callee
	hidden        map[[2]uint32]bool
	labels        map[object][]queries.State
	instanceOf    map[object]object // the stand-in that inherits from a prototype
}

func newScript() script {
	return script{
		onlySet: map[*ir.Var]place{}, allocations: map[node]object{}, callers: map[node][]*site{}, hidden: map[[2]uint32]bool{},
		labels: map[object][]queries.State{}, instanceOf: map[object]object{},
	}
}

// methodOf returns the field that a call's function is read from, if it is read from the receiver.
func (a *analysis) methodOf(p place) (field, bool) {
	in := p.instr()
	callee := &p.f.Instrs[in.Args[ir.CalleeArg]]
	if callee.Op != ir.OpLoad || callee.Args[0] != in.Args[ir.ThisArg] {
		return 0, false
	}
	if callee.Key() != ir.None && p.f.Fields(in.Args[ir.CalleeArg])[0] != callee.Name {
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
		a.construct.Append(i, callee, this, a.allocation(p), funcOf(f))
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
	a.applyOnce(s, a.matcher.At(f, p.v), 0)
	a.openCalls = append(a.openCalls, s)
	if f.File.Language != ir.JavaScript {
		return
	}
	a.roles[callee] |= isWatched
	a.callers[callee] = append(a.callers[callee], s)
	if !call.Method {
		return
	}
	switch models := a.matcher.AtName(f, p.v); {
	case len(models) == 0:
		a.methodCalls = append(a.methodCalls, s)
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
	if this := p.instr().Args[ir.ThisArg]; tracked(p.f, this) {
		a.actual.Append(p.node(), thisPosition, nodeOf(p.f, this))
	}
}

// typed gives a JavaScript value the library object that its annotation names.
func (a *analysis) typed(p place) {
	if in := p.instr(); in.Type != "" && in.Op != ir.OpPhi && p.f.File.Language == ir.JavaScript {
		if s := a.matcher.Path(in.Type); s != 0 {
			a.seed.Append(p.node(), a.library(s), funcOf(p.f))
			a.roles[p.node()] |= isWatched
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
	case b.Op == ir.OpExternal && b.Name == "global":
		if g = a.module(b.Name); a.member(g, f) != unknown {
			g = 0
		}
	case closureAt(origin(p.f, in.Args[1])) == nil:
	case b.Op == ir.OpNew && b.Block == in.Block:
		g = a.allocation(base)
	case b.Block != in.Block && !p.f.Always(in.Block):
	case closureAt(base) != nil:
		g = a.closure(closureAt(base))
	case b.Op == ir.OpLoad && b.Name == "prototype":
		if class := closureAt(origin(p.f, b.Args[0])); class != nil {
			g = a.prototypeOf(a.closure(class))
		}
	}
	if g != 0 {
		a.own.Append(g, f)
		a.hidden[[2]uint32{g, f}] = true
	}
}

// origin looks through plain copies.
func origin(f *ir.Func, v ir.Value) place {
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
func (a *analysis) noteKept(f *ir.Func, in *ir.Instr) {
	if f.File.Language == ir.JavaScript {
		for _, v := range in.Args {
			a.roles[origin(f, v).node()] |= isKept
		}
	}
}

// libraryResult gives a call outside Java what a library function in a state returns.
func (a *analysis) libraryResult(p place, result queries.State) {
	switch y, q := p.node(), funcOf(p.f); {
	case !tracked(p.f, p.v):
	case p.f.File.Language == ir.Mini:
		a.fresh(p, y, kindAllocated)
	case p.instr().Call().Construct || a.roles[y]&isKept != 0:
		described := p.instr().Call().Construct && a.sites[y] != nil && a.sites[y].described
		a.alloc.Append(y, a.newObject(objectInfo{kind: kindOpaque, site: ir.ID(y), state: result, described: described}), q)
	default:
		a.seed.Append(y, a.library(result), q)
	}
}

// answerArrivals applies the models of the library values that have reached a callee or a load.
func (a *analysis) answerArrivals() bool {
	return sift(&a.arrivals, func(e arrival) (done, added bool) {
		state := a.objects[e.h].state
		if state != 0 && int(e.at) < a.prog.Size() {
			if f, v := a.prog.At(ir.ID(e.at)); f.Instrs[v].Op != ir.OpCall {
				added = a.applyAtValue(place{f, v}, a.matcher.AtState(f, v, state))
			}
		}
		for _, s := range a.callers[e.at] {
			if slices.Contains(s.states, state) {
				continue
			}
			s.states, added = append(s.states, state), true
			var models []*queries.Model
			var result queries.State
			if state != 0 {
				models, result = a.matcher.AtState(s.f, s.v, state), a.matcher.Result(state)
			}
			if !a.applyOnce(s, models, result) && (result != 0 || state != 0 || !s.gives) {
				a.libraryResult(place{s.f, s.v}, result)
			}
		}
		return true, added
	})
}

// lookup calls visit with each object that a read of g.f may give.
func (a *analysis) lookup(s *sets, g object, f field, visit func(object)) {
	if f == fieldElement {
		f = fieldAny
	}
	a.chain(s, g, f, func(holder object) {
		if f != fieldAny {
			for _, h := range s.in(holder, f) {
				visit(h)
			}
		}
		if f == fieldAny || a.fields[f].index {
			for _, held := range s.held[holder] {
				if held == fieldElement || f == fieldAny && a.fields[held].listed {
					for _, h := range s.in(holder, held) {
						visit(h)
					}
				}
			}
		}
	})
}

// chain calls visit with g and the prototypes in which a read of g.f goes on.
func (a *analysis) chain(s *sets, g object, f field, visit func(holder object)) {
	var room [8]object
	holders := append(room[:0], g)
	for i := 0; i < len(holders); i++ {
		visit(holders[i])
		if links := s.in(holders[i], fieldLink); len(links) > 0 && f > fieldPrototype && !a.hidden[[2]uint32{holders[i], f}] {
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
	if callee.Op != ir.OpLoad || !named || f <= fieldConstructor || a.fields[f].index || p.f.File.Language != ir.JavaScript {
		return slices.ContainsFunc(callees, isClosure) && !slices.ContainsFunc(callees, func(h object) bool { return a.objects[h].kind.foreign() })
	}
	if !slices.ContainsFunc(callees, isClosure) {
		return false
	}
	// A receiver without the method can only be a real one if built-in objects have it.
	if len(a.matcher.AtName(p.f, p.v)) == 0 {
		return true
	}
	return !slices.ContainsFunc(s.at(nodeOf(p.f, callee.Args[0])), func(g object) bool {
		found := false
		a.lookup(s, g, f, func(h object) { found = found || isClosure(h) })
		return !found
	})
}

// noFunction reports whether an edge is taken only if a value is no function, as where an
// optional argument has turned out not to be the callback:
//
//	if (typeof options === "function") { callback = options; options = {} }
func noFunction(f *ir.Func, v ir.Value, from, to int32) bool {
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
