package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// selective gives contexts to the functions that sensitivityOf picks, by copying them. Such a
// function has no statements until a call asks for it, and the first context takes the original.
type selective struct {
	bodies     []*body
	nested     map[*ir.Func][]*ir.Func
	senses     []sensitivity // by Func.ID
	contexts   map[callContext]*body
	versions   map[*ir.Func][]*body // of a function in a picked one: a body for each of that one's
	anyCallers map[*ir.Func][]*site // the calls that reach all of those
	asked      map[node]int         // by call: for how many targets and receivers
	requests   int                  // the tuples of Asks that have been answered
	waiting    []request
	awaited    map[slot][]node // the calls of those that have no use for a context until a node or, with fieldAny, an object changes
	unasked    []*body
}

// callContext says which calls share one body of a function.
type callContext struct {
	of       *body
	call     node   // or, past limits.ContextDepth, the instruction
	receiver object // or, past it, the instruction that makes the object
	deep     bool
}

func newSelective(prog *ir.Program) selective {
	return selective{
		bodies: originals(prog), nested: map[*ir.Func][]*ir.Func{}, senses: make([]sensitivity, len(prog.Funcs)),
		contexts: map[callContext]*body{}, asked: map[node]int{}, awaited: map[slot][]node{}, versions: map[*ir.Func][]*body{}, anyCallers: map[*ir.Func][]*site{},
	}
}

// pick finds the functions that get contexts.
func (a *analysis) pick() {
	if !a.options.selects() {
		return
	}
	for _, f := range a.prog.Funcs {
		if f.Parent != nil {
			a.nested[f.Parent] = append(a.nested[f.Parent], f)
		}
	}
	for _, f := range a.prog.Funcs {
		a.senses[f.ID] = a.sensitivityOf(f)
	}
}

func (a *analysis) picked(b *body) bool { return a.senses[b.ID] != 0 }

func (a *analysis) withinPicked(f *ir.Func) bool {
	return f.Parent != nil && (a.senses[f.Parent.ID] != 0 || a.withinPicked(f.Parent))
}

// introduceInner is introduce for the functions in a body that is picked or lies in one that is.
func (a *analysis) introduceInner(b *body) {
	if a.senses[b.ID] == 0 && !a.withinPicked(b.Func) {
		return
	}
	for _, f := range a.nested[b.Func] {
		inner := a.function(b, f)
		inner.depth, a.versions[f] = b.depth, append(a.versions[f], inner)
		for _, s := range a.anyCallers[f] {
			a.static.Append(s.id, inner.id, s.f.id)
		}
		a.introduce(inner)
	}
}

// introduce adds the statements of a body, unless they wait for a context.
func (a *analysis) introduce(b *body) {
	if !a.picked(b) {
		a.emit(b)
	} else {
		a.unasked = append(a.unasked, b)
	}
}

// request is a call of a picked function, on a receiver or on 0.
type request struct {
	*site
	target   *body
	receiver object
	call     node // the site's, which every pass over the list needs
}

// answerRequests gives a context to each call of a picked function that has use for one.
func (a *analysis) answerRequests() bool {
	fresh(a.db.Relation("Asks"), &a.requests, func(t []engine.Value) {
		a.asked[t[0]]++
		a.roles[t[0]] &^= isIdle
		a.waiting = append(a.waiting, request{a.sites[t[0]], a.bodies[t[1]], t[2], t[0]})
	})
	var idle []*site
	added := sift(&a.waiting, func(r request) (done, added bool) {
		switch {
		case a.roles[r.call]&isIdle != 0:
			return false, false
		case a.asked[r.id] > a.limits.ContextsPerCall || a.pastLargeBudget() || r.fellBack && r.receiver == 0:
			a.run(r, callContext{of: r.target}, 0, nil)
		case a.pays(r):
			a.runApart(r)
		default:
			idle = append(idle, r.site)
			return false, false
		}
		return true, true
	})
	for _, s := range idle {
		a.await(s)
	}
	return added
}

// await sets the requests of a call aside until an argument gains an object, or an object of
// one becomes relevant.
func (a *analysis) await(s *site) {
	if a.roles[s.id]&isIdle != 0 {
		return
	}
	a.roles[s.id] |= isIdle
	for _, v := range s.instr().Args[ir.FirstArg:] {
		y := s.f.node(v)
		if list := a.sets.at(y); tracked(s.f.Func, v) && !widened(list) {
			a.roles[y] |= isAwaited
			a.awaited[slot{y, 0}] = append(a.awaited[slot{y, 0}], s.id)
			for _, h := range list {
				if h > anyData {
					a.awaited[slot{h, fieldAny}] = append(a.awaited[slot{h, fieldAny}], s.id)
				}
			}
		}
	}
}

// wake has the requests that wait for a change judged again.
func (a *analysis) wake(changed slot) {
	for _, call := range a.awaited[changed] {
		a.roles[call] &^= isIdle
	}
	delete(a.awaited, changed)
}

// shareBodies lets the calls that have found no use for a context run one body together.
func (a *analysis) shareBodies() bool {
	clear(a.awaited)
	return sift(&a.waiting, func(r request) (done, added bool) {
		a.run(r, callContext{of: r.target}, 0, nil)
		return true, true
	})
}

// pays reports whether a call gives its target something that another call depends on.
func (a *analysis) pays(r request) bool {
	sense := a.senses[r.target.ID]
	if sense == byMaking || sense == byReceiver && r.receiver != 0 || r.v == ir.None || sense == byKey && len(a.keysAt(r.site)) > 0 {
		return true
	}
	return slices.ContainsFunc(r.instr().Args[ir.FirstArg:], func(v ir.Value) bool {
		list := a.sets.at(r.f.node(v))
		return !widened(list) && slices.ContainsFunc(list, func(h object) bool { return h > anyData && a.objects[h].relevant })
	})
}

func (a *analysis) runApart(r request) {
	c, sense := callContext{of: r.target}, a.senses[r.target.ID]
	var depth uint8
	var keys map[uint16]string
	if h := r.receiver; sense == byReceiver && h != 0 {
		if c.receiver, depth = h, a.objects[h].depth; depth >= limits.ContextDepth {
			c.receiver, c.deep = object(a.objects[h].site), true
		}
	} else if c.call, depth = r.id, r.f.depth; depth >= limits.ContextDepth {
		c.call, c.deep = node(r.at), true
	} else if sense == byKey {
		keys = a.keysAt(r.site)
	}
	a.run(r, c, depth, keys)
}

// run answers a request with the body of a context, which lies within depth others.
func (a *analysis) run(r request, c callContext, depth uint8, keys map[uint16]string) {
	q := r.target
	b := a.contexts[c]
	if b == nil {
		if b = q; q.emitted {
			b = a.copyOf(q, q.outer)
			b.closure, q.called = q.closure, true
		}
		a.contexts[c] = b
		b.keys, b.depth = keys, min(depth+1, limits.ContextDepth)
		a.emit(b)
	}
	if r.receiver == 0 && b.Traits().Classes {
		a.seedSelf(b)
	}
	a.db.Relation("Runs").Append(r.id, q.id, r.receiver, b.id)
}

// keysAt returns the constant texts that a call passes.
func (a *analysis) keysAt(s *site) map[uint16]string {
	keys := map[uint16]string{}
	if s.v != ir.None && !s.instr().Call().Spread {
		for n, v := range s.instr().Args[ir.FirstArg:] {
			if text, ok := a.text(place{s.f, v}); ok {
				keys[uint16(n)] = text
			}
		}
	}
	return keys
}

// text returns a value if it is constant text, at least in its context.
func (a *analysis) text(p place) (string, bool) {
	if text, kind := p.f.Constant(p.v); kind == ir.String {
		return text, true
	}
	p = a.definition(origin(p.f, p.v))
	text, ok := p.f.keys[p.instr().Index]
	return text, ok && p.instr().Op == ir.OpParam
}

// emitUnasked adds the statements of the picked functions that no call has reached.
func (a *analysis) emitUnasked() bool { return a.emitWaiting(func(*body) bool { return true }) }

// emitUnaskedFunctions does so where no class is declared. There the instances that they make
// spare a constructor its stand-in.
func (a *analysis) emitUnaskedFunctions() bool {
	return a.emitWaiting(func(b *body) bool { return !b.Traits().Classes })
}

func (a *analysis) emitWaiting(due func(*body) bool) bool {
	return sift(&a.unasked, func(b *body) (done, added bool) {
		if added = !b.emitted && due(b); added {
			a.emit(b)
		}
		return b.emitted, added
	})
}

// mergeCopies adds what is known of each copy to its original, which is what users ask about.
func (r *Result) mergeCopies() {
	a := r.a
	for _, b := range a.bodies[len(a.prog.Funcs):] {
		for v := range ir.Value(len(b.Instrs)) {
			from, to := b.node(v), node(b.IDOf(v))
			for _, h := range r.sets.at(from) {
				r.sets.addAt(to, h)
			}
			if s, first := a.sites[from], a.sites[to]; s != nil {
				first.targets = sortFuncs(slices.Concat(first.targets, s.targets))
				first.open, first.guessed = first.open || s.open, first.guessed || s.guessed
			}
		}
	}
}

// Captured returns the functions that a call, or a library if that is 0, may run on what a variable
// holds for the closures that v may be. They are sorted by ID, and nil if they are not known.
//
//	const logged = (f) => (x) => f(x); a = logged(read); b = logged(write)    for a and f: read
func (r *Result) Captured(v ir.ID, x *ir.Var, call ir.ID) []*ir.Func {
	var held []object
	foreign := false
	for _, h := range r.sets.at(node(v)) {
		foreign = foreign || r.a.classUnknown(h)
		if b := r.a.objects[h].fn; b != nil && b.Capturing(x) {
			if owner := b.around(x.Owner); owner == nil || owner.cells[x] != 0 {
				held = append(held, r.sets.at(r.a.cell(b, x))...)
			}
		}
	}
	// Where a call falls back on declared types, an unknown object may lead to any of its targets.
	if s := r.a.sites[call]; s != nil && s.owner != nil {
		if targets, known := r.dispatch(s, held); known && !foreign {
			return targets
		}
		return nil
	}
	return sortFuncs(r.appendFunctions(nil, held))
}
