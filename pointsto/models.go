package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// expansion turns the models at one instruction into statements.
type expansion struct {
	*analysis
	place
	resultState queries.State // of the objects that it makes for the call's result
	keyed       bool          // a model gives the result keys
	gives       bool          // it has given the call's result its objects
	steps       []step        // those taken so far, so that models share them
}

// step leads from one node to another, by a field or into a callback.
type step struct {
	from node
	kind queries.StepKind
	n    uint32 // the field, or the parameter's position
	made bool   // it leads to an object that the expansion made
	to   node
}

// The kinds of step that no place spells.
const (
	stepCall       = queries.StepReturn + 1 + iota // from a callback to the library's call of it
	stepContainers                                 // from a receiver to the containers that it may be
)

// moves reports whether a model affects what a value may be.
func moves(m *queries.Model) bool {
	return m.Kind == queries.Type || m.Kind == queries.Binding || m.Kind == queries.Propagator && m.Transfer != queries.Derived
}

// applyOnce is applyAtCall for the models that have not yet been applied to a call.
func (a *analysis) applyOnce(s *site, models []*queries.Model, result queries.State) (gives bool) {
	var fresh []*queries.Model
	for _, m := range models {
		s.described = s.described || m.Describes()
		if (moves(m) || m.Kind == queries.Propagator) && !slices.Contains(s.expanded, m) {
			s.expanded, fresh = append(s.expanded, m), append(fresh, m)
		}
	}
	gives = a.applyAtCall(place{s.f, s.v}, fresh, result)
	s.gives = s.gives || gives
	return gives
}

// applyAtCall adds the statements of a call's models, and reports whether they say what its result is.
func (a *analysis) applyAtCall(p place, models []*queries.Model, result queries.State) bool {
	if !slices.ContainsFunc(models, moves) {
		return false
	}
	e := expansion{analysis: a, place: p, resultState: result}
	e.keyed = !p.instr().Call().Construct && slices.ContainsFunc(models, func(m *queries.Model) bool {
		return m.To.Root == queries.RootReturn && len(m.To.Steps) == 1 && m.To.Steps[0].Kind == queries.StepKey
	})
	for _, m := range models {
		switch {
		case !moves(m):
		case m.Kind == queries.Type:
			e.applyType(m, e.roots(m.At))
		case m.Kind == queries.Binding:
			e.applyBinding(m)
		case len(e.roots(m.To)) > 0:
			for _, from := range e.readAll(e.roots(m.From), m.From.Steps) {
				if m.Transfer == queries.Copied {
					from = e.duplicate(from, m.To)
				}
				e.write(m.To, e.roots(m.To), from)
			}
		}
	}
	if e.gives && result != 0 && !slices.ContainsFunc(e.steps, func(s step) bool { return s.made && s.to == p.node() }) {
		a.seed.Append(p.node(), a.library(result), p.f.id)
	}
	return e.gives
}

// applyAtValue adds the statements of the type models of a value, and reports whether there were any.
func (a *analysis) applyAtValue(p place, models []*queries.Model) (added bool) {
	for _, m := range models {
		if m.Kind == queries.Type {
			e := expansion{analysis: a, place: p}
			e.applyType(m, []node{p.node()})
			added = true
		}
	}
	return added
}

// applyAtStore adds the statements of the ".name" models of a property that is written.
func (a *analysis) applyAtStore(p place) {
	for _, m := range a.matcher.AtName(p.f.Func, p.v) {
		switch e := (expansion{analysis: a, place: p}); m.Kind {
		case queries.Type:
			e.applyType(m, e.roots(m.At))
		case queries.Binding:
			e.applyBinding(m)
		default:
		}
	}
}

func (e *expansion) applyType(m *queries.Model, roots []node) {
	if !m.Names {
		e.write(m.At, roots, e.named(m))
		return
	}
	for _, y := range e.readAll(roots, m.At.Steps) {
		e.namedValues, e.labelledAt = append(e.namedValues, namedValue{y, e.matcher.Path(m.Is)}), -1
	}
}

// applyInside adds the statements of the type models of a function's parameters and results.
func (a *analysis) applyInside(f *body, sites []queries.Site) {
	for _, s := range sites {
		v := s.Value
		if in := &f.Instrs[v]; in.Op == ir.OpReturn && len(in.Args) > 0 {
			v = in.Args[0]
		}
		a.applyAtValue(place{f, v}, []*queries.Model{s.Model})
	}
}

// operands returns the values that the root of a place stands for, at a call or a store.
func (e *expansion) operands(p queries.Place) []ir.Value {
	switch in := e.instr(); {
	case in.Op == ir.OpCall:
		return p.Operands(e.f.Func, e.v)
	case p.Root == queries.RootThis:
		return in.Args[:1]
	case p.Root == queries.RootValue:
		return in.Args[1:2]
	}
	return nil
}

func (e *expansion) roots(p queries.Place) []node {
	if p.Root == queries.RootShared {
		return []node{e.sharedState()}
	}
	var nodes []node
	in := e.instr()
	for _, v := range e.operands(p) {
		if !tracked(e.f.Func, v) {
			continue
		}
		y := e.f.node(v)
		if p.Root == queries.RootArg && in.Call().Spread && v == in.Args[len(in.Args)-1] {
			y = e.next(y, elementStep)[0]
		}
		if p.Root == queries.RootThis && len(p.Steps) > 0 && e.f.Traits().Properties && selectsEntry(p.Steps[0]) {
			y = e.containers(y)
		}
		nodes = append(nodes, y)
	}
	return nodes
}

// sharedState returns a node for the one object that models call "shared".
func (a *analysis) sharedState() node {
	if a.state == 0 {
		a.state = a.temp()
		a.seed.Append(a.state, a.newObject(objectInfo{kind: kindStandIn}), a.anyFunc)
	}
	return a.state
}

func selectsEntry(s queries.Step) bool {
	return s.Kind == queries.StepElement || s.Kind == queries.StepKeyed
}

// containers returns a node for the receivers that may have a library's methods of arrays and maps.
// Taken for a map, an object literal would give all its properties to "get".
func (e *expansion) containers(receivers node) node {
	y, first := e.once(step{from: receivers, kind: stepContainers})
	if first {
		e.cast.Append(y, receivers, typeContainer)
	}
	return y
}

// named returns a node that holds what a type model names: a library object, or scanned code.
func (e *expansion) named(m *queries.Model) node {
	y := e.temp()
	if !m.IsOwn() {
		e.seed.Append(y, e.library(e.matcher.Path(m.Is)), e.f.id)
		return y
	}
	for _, file := range e.prog.Files {
		if steps, ok := m.Own(file.Path); ok && len(file.Funcs) > 0 && file.Funcs[0].Exports != nil {
			e.move.Append(y, e.exported(file.Funcs[0], steps))
		}
	}
	return y
}

// exported returns a node that holds what some steps lead to from a module's exports. The default
// export counts as the exports themselves.
func (e *expansion) exported(module *ir.Func, steps []string) node {
	member := func(y node, name string) node { return e.next(y, queries.Step{Field: name})[0] }
	record, y := e.temp(), e.temp()
	e.loadStatic.Append(record, e.cell(nil, module.Exports), e.f.id)
	e.move.Append(y, member(record, "exports"))
	e.move.Append(y, member(member(record, "exports"), "default"))
	for _, step := range steps {
		if step == "()" {
			y = e.instanceFrom(y)
		} else {
			y = member(y, step)
		}
	}
	return y
}

// instanceFrom returns a node that holds instances of some classes, as an injector makes them.
func (e *expansion) instanceFrom(classes node) node {
	made, instance := e.temp(), e.temp()
	e.make(made)
	e.store.Append(made, fieldLink, e.next(classes, queries.Step{Field: "prototype"})[0])
	e.move.Append(instance, made)
	e.move.Append(instance, e.next(classes, queries.Step{Field: ir.Instance})[0])
	return instance
}

func (e *expansion) duplicate(from node, to queries.Place) node {
	y := e.node()
	if to.Root != queries.RootReturn || len(to.Steps) > 0 {
		y = e.temp()
		e.make(y)
	} else {
		e.makeResult()
	}
	if e.f.Traits().Classes {
		// What an unknown collection holds is unknown too, and no spread can list it.
		e.store.Append(y, fieldElement, e.next(from, elementStep)[0])
	}
	e.spreadAt(e.f, y, from)
	return y
}

var elementStep = queries.Step{Kind: queries.StepElement, Field: ir.Element}

// once returns where a step leads, and whether it is taken for the first time.
func (e *expansion) once(s step) (node, bool) {
	for _, old := range e.steps {
		if s.to = old.to; s == old {
			return old.to, false
		}
	}
	s.to = e.temp()
	e.steps = append(e.steps, s)
	return s.to, true
}

func (e *expansion) stepField(s queries.Step) field {
	l := e.f.File.Language
	if args := e.instr().Args; s.Kind == queries.StepKeyed && ir.FirstArg+s.Index < len(args) {
		// Only the keys of maps are stable. Positions in a list shift.
		if key, ok := e.text(place{e.f, args[ir.FirstArg+s.Index]}); ok {
			f := e.field(l, ir.KeyField(l, key), nil)
			e.fields[f].keyed = true
			return f
		}
	}
	return e.field(l, s.Field, nil)
}

// callback returns the call that the library makes to a function that it is given.
func (e *expansion) callback(function node) node {
	i, first := e.once(step{from: function, kind: stepCall})
	if first {
		e.sites[i] = &site{f: e.f, id: i, at: e.id()}
		e.callbacks[e.id()] = append(e.callbacks[e.id()], e.sites[i])
		if e.f.Traits().Classes {
			e.virtual.Append(i, function)
		} else {
			e.dynamic.Append(i, function)
		}
	}
	return i
}

// next returns the nodes that a step from y leads to.
func (e *expansion) next(y node, s queries.Step) []node {
	switch s.Kind {
	case queries.StepReturn:
		i := e.callback(y)
		result, first := e.once(step{from: i, kind: s.Kind})
		if first {
			e.receive.Append(i, returned, result)
		}
		return []node{result}
	case queries.StepThis:
		return []node{e.argument(y, thisPosition)}
	case queries.StepParam:
		return e.arguments(y, s)
	}
	f := e.stepField(s)
	if s.Kind == queries.StepStar {
		f = fieldElement
	}
	to, first := e.once(step{from: y, n: f})
	if first {
		e.read(to, y, f)
		if s.Kind == queries.StepKeyed && f != fieldElement && !e.fields[f].index {
			e.load.Append(to, y, fieldElement)
		}
	}
	return []node{to}
}

// arguments returns what a callback is given in the parameters that a step selects.
func (e *expansion) arguments(function node, s queries.Step) (nodes []node) {
	for n := s.Index; n == s.Index || s.Rest && n < limits.CallbackParameters; n++ {
		if s.Arity == 0 {
			nodes = append(nodes, e.argument(function, n))
			continue
		}
		for arity := range queries.MaxArity + 1 {
			if s.Fits(arity) {
				nodes = append(nodes, e.argument(function, countedPosition(n, arity)))
			}
		}
	}
	return nodes
}

// countedPosition is a second position for a parameter, which only the functions that declare
// so many parameters have.
func countedPosition(n, arity int) int { return (arity+2)*thisPosition + n }

// addFormal declares the parameter in a position.
func (a *analysis) addFormal(f *body, n int, y node) {
	a.formal.Append(f.id, uint32(n), y)
	if n < queries.MaxArity && len(f.Params) <= queries.MaxArity && f.Traits().Properties {
		a.formal.Append(f.id, uint32(countedPosition(n, len(f.Params))), y)
	}
}

func (e *expansion) argument(function node, n int) node {
	i := e.callback(function)
	y, first := e.once(step{from: i, kind: queries.StepParam, n: uint32(n)})
	if first {
		e.actual.Append(i, uint32(n), y)
	}
	return y
}

func (e *expansion) readAll(nodes []node, steps []queries.Step) []node {
	for _, s := range steps {
		var reached []node
		for _, y := range nodes {
			reached = append(reached, e.next(y, s)...)
		}
		nodes = reached
	}
	return nodes
}

// write puts the objects of x at a place.
func (e *expansion) write(to queries.Place, roots []node, x node) {
	// The steps up to the last callback only find the value that is written to.
	found := len(to.Steps)
	for found > 0 && to.Steps[found-1].Kind < queries.StepParam {
		found--
	}
	path := to.Steps[found:]
	for _, y := range e.readAll(roots, to.Steps[:found]) {
		ofCall := y == e.node() && e.instr().Op == ir.OpCall
		if len(path) == 0 {
			e.assign(y, x, ofCall, found > 0)
			continue
		}
		if ofCall {
			e.makeResult()
		} else if found > 0 || e.instr().Op == ir.OpParam {
			e.make(y)
		}
		for _, s := range path[:len(path)-1] {
			f := e.stepField(s)
			inner, first := e.once(step{from: y, n: f, made: true})
			if first {
				e.make(inner)
				e.store.Append(y, f, inner)
			}
			y = inner
		}
		e.store.Append(y, e.stepField(path[len(path)-1]), x)
	}
}

func (e *expansion) assign(y, x node, ofCall, inCallback bool) {
	switch in := e.instr(); {
	case x == y:
	case e.f.Traits().Properties || inCallback:
		e.move.Append(y, x)
	case ofCall && in.Type != "" && !in.Call().Construct:
		e.cast.Append(y, x, e.types.Named(in.Type, e.f.File).ID)
	case ofCall && !in.Call().Construct:
		e.move.Append(y, x)
	}
	e.gives = e.gives || ofCall
}

func (e *expansion) makeResult() {
	if e.gives = true; !e.instr().Call().Construct || !e.f.Traits().Classes {
		e.make(e.node())
	}
}

// make gives y the one object that the library makes there.
func (e *expansion) make(y node) {
	marker := step{from: y, kind: stepCall, made: true, to: y}
	if slices.Contains(e.steps, marker) {
		return
	}
	e.steps = append(e.steps, marker)
	o := objectInfo{kind: kindAllocated, site: e.id(), depth: e.f.depth}
	if y == e.node() {
		o.state, o.keyed = e.resultState, e.keyed
	}
	e.alloc.Append(y, e.newObject(o), e.f.id)
}
