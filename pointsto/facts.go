package pointsto

import (
	"bytes"
	"strconv"

	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// survey gathers what the statements of one function need to know of all the others.
func (a *analysis) survey() {
	for _, f := range a.bodies {
		for i := range f.Instrs {
			switch in := &f.Instrs[i]; in.Op {
			case ir.OpSpread, ir.OpInherit:
				a.noteKept(f, in)
			case ir.OpStore:
				a.noteKept(f, in)
				if f.Rewraps(in) {
					a.roles[f.node(in.Args[1])] |= isRewrap
				}
				if declared := in.Field(); declared == nil || f.Instrs[in.Args[1]].Kind != ir.Null {
					stored := a.fieldOf(f, in)
					a.fields[stored].stored = true
				}
			case ir.OpSet:
				a.noteKept(f, in)
				if _, again := a.onlySet[in.Var()]; again {
					a.onlySet[in.Var()] = place{}
				} else if owner := in.Var().Owner; owner != nil && !owner.Init {
					a.onlySet[in.Var()] = place{f, ir.Value(i)}
				}
				a.written[in.Var().ID] = a.written[in.Var().ID] || f.Instrs[in.Args[0]].Kind != ir.Null
			case ir.OpCall:
				a.noteCalled(f, in)
				a.noteNamed(f, in)
			case ir.OpClosure:
				a.surveyClosure(place{f, ir.Value(i)})
			}
		}
		a.noteHandedOn(f)
	}
}

// noteCalled marks the values that a call takes its function or receiver from.
func (a *analysis) noteCalled(f *body, in *ir.Instr) {
	if in.Call().Implicit {
		return
	}
	for operand, r := range [...]role{ir.CalleeArg: isCalled, ir.ThisArg: isReceiver} {
		for _, v := range alternatives(f.Func, in.Args[operand]) {
			a.roles[f.node(v)] |= r
		}
	}
}

// noteHandedOn takes a read under a computed key for data if it is handed on as well as called.
// As a callee it would have every method of its object, and take them wherever the data goes:
//
//	const v = o[k]; return typeof v === "function" ? v() : v;
func (a *analysis) noteHandedOn(f *body) {
	selects := func(v ir.Value) bool {
		return a.roles[f.node(v)]&isCalled != 0 && f.Instrs[v].Op == ir.OpLoad && f.Instrs[v].Name == ir.Element
	}
	some := false
	for v := ir.Value(0); int(v) < len(f.Instrs) && !some; v++ {
		some = selects(v)
	}
	for i := 0; some && i < len(f.Instrs); i++ {
		var handed []ir.Value
		switch in := &f.Instrs[i]; in.Op {
		case ir.OpReturn, ir.OpSet:
			handed = in.Args
		case ir.OpStore:
			handed = in.Args[1:2]
		case ir.OpCall:
			handed = in.Args[ir.FirstArg:]
		default:
		}
		for _, operand := range handed {
			for _, v := range alternatives(f.Func, operand) {
				if selects(v) {
					a.roles[f.node(v)] &^= isCalled
				}
			}
		}
	}
}

func (a *analysis) surveyClosure(p place) {
	in := p.instr()
	if f := a.original(in.Func()); f.closure == 0 {
		a.objects[a.closure(f)].site = p.id()
		if p.f.Traits().Classes && in.Type != "" {
			t := a.types.Named(in.Type, p.f.File)
			a.lambdas[t] = append(a.lambdas[t], f.Func)
		}
	}
}

// tracked reports whether a value can be an object that matters.
func tracked(f *ir.Func, v ir.Value) bool {
	in := &f.Instrs[v]
	switch {
	case in.Op == ir.OpGet && in.Kind == ir.Symbol: // an enum constant with a body or fields
		return true
	case v == ir.None || in.Kind != ir.NotConst || in.Scalar:
		return false
	case f.Traits().Classes:
		return in.Op != ir.OpConcat && in.Op != ir.OpBinary && reference(in.Type)
	}
	return true
}

// reference reports whether objects of a Java type can hold others or select a method.
func reference(typ string) bool {
	switch typ {
	case "java.lang.String", "void", "boolean", "int", "long", "char", "byte", "short", "double", "float":
		return false
	}
	return true
}

// emit adds the statements of a body.
func (a *analysis) emit(f *body) {
	if f.emitted = true; !hasBody(f.Func) {
		return
	}
	defer a.introduceInner(f)
	q := f.id
	a.entry.Append(q)
	if a.anyFunc == noFunc {
		a.anyFunc = q
		a.db.Relation("Anywhere").Insert(q)
	}
	usesThis, returns := false, false
	for i := range f.Instrs {
		in := &f.Instrs[i]
		for _, operand := range in.Args {
			usesThis = usesThis || operand == ir.This
		}
		if in.Op == ir.OpReturn && len(in.Args) > 0 && tracked(f.Func, in.Args[0]) {
			returns = true
			a.returnValue(f, in.Args[0])
		}
		a.instruction(place{f, ir.Value(i)})
	}
	if returns {
		a.roles[f.node(ir.Result)] |= isShared
		a.result.Append(q, returned, f.node(ir.Result))
	}
	if a.options.Whole {
		a.result.Append(q, thrown, f.node(ir.Thrown))
	}
	switch traits := f.Traits(); {
	case traits.Classes:
		if !f.Static && !f.Init && a.original(f.Func).closure == 0 {
			a.this.Append(q, f.node(ir.This))
		}
	case traits.Properties:
		if usesThis {
			a.this.Append(q, f.node(ir.This))
			a.formal.Append(q, thisPosition, f.node(ir.This))
			a.receivers = append(a.receivers, f)
		}
		a.applyInside(f, a.matcher.Inside(f.Func))
		for _, s := range a.labels[a.original(f.Func).closure] {
			a.applyInside(f, a.matcher.InsideState(f.Func, s))
		}
		if f.Exports != nil {
			if s := a.matcher.File(f.File.Path); s != 0 {
				a.namedModules = append(a.namedModules, namedModule{f, s})
			}
		}
	}
	if !f.Init {
		a.uncalled = append(a.uncalled, f)
	}
}

func (a *analysis) instruction(p place) {
	f, in, y, q := p.f, p.instr(), p.node(), p.f.id
	switch in.Op {
	case ir.OpCall:
		a.call(p)
	case ir.OpStore:
		a.storeAt(p)
	case ir.OpSet:
		if tracked(f.Func, in.Args[0]) {
			a.storeStatic.Append(a.cell(f, in.Var()), p.operand(0))
		}
	case ir.OpSpread:
		a.copyProperties(f, in.Args[0], in.Args[1])
	case ir.OpInherit:
		a.store.Append(p.operand(0), fieldLink, p.operand(1))
	case ir.OpThrow:
		if tracked(f.Func, in.Args[0]) {
			a.assignAt(p, f.node(f.Catcher(p.v)), 0, p.operand(0), 0)
		}
	case ir.OpNop, ir.OpFormal, ir.OpReturn, ir.OpBranch:
	default:
		if tracked(f.Func, p.v) {
			a.value(p, y, q)
		}
	}
}

// value adds the statements of an instruction that does nothing but yield a value.
func (a *analysis) value(p place, y node, q uint32) {
	f, in := p.f, p.instr()
	switch in.Op {
	case ir.OpParam:
		a.addFormal(f, int(in.Index), y)
		a.typed(p)
	case ir.OpRest:
		a.rest(p)
	case ir.OpNew:
		if standsForClass(p) {
			a.seed.Append(y, a.allocation(p), q)
		} else {
			a.alloc.Append(y, a.allocation(p), q)
		}
	case ir.OpClosure:
		if !f.Traits().Libraries { // a function is one object, however often it is named
			a.seed.Append(y, a.closure(a.function(f, in.Func())), q)
		} else {
			a.alloc.Append(y, a.closure(a.function(f, in.Func())), q)
		}
	case ir.OpPhi, ir.OpCopy:
		for n, operand := range in.Args {
			switch {
			case !tracked(f.Func, operand):
			case in.Op == ir.OpCopy && in.Type != "" && f.Traits().Classes:
				a.cast.Append(y, p.operand(n), a.types.Named(in.Type, f.File).ID)
			case in.Op == ir.OpPhi && noFunction(f, operand, f.Blocks[in.Block].Preds[n], in.Block):
				a.cast.Append(y, p.operand(n), typeData)
			default:
				a.assignAt(p, y, 0, p.operand(n), 0)
			}
		}
		a.typed(p)
	case ir.OpLoad:
		a.loadAt(p)
	case ir.OpGet:
		a.loadStatic.Append(y, a.cell(f, in.Var()), q)
		if f.Traits().Classes && !a.written[in.Var().ID] {
			a.seedType(f, y, in.Type)
		}
	case ir.OpExternal:
		if f.Traits().Properties {
			a.seed.Append(y, a.module(in.Name), q)
			a.watch(p)
		} else {
			a.seed.Append(y, unknown, q)
		}
	case ir.OpCatch:
		if !a.options.Whole {
			a.seed.Append(y, unknown, q)
		}
	default:
		if f.Traits().Libraries {
			a.seed.Append(y, unknown, q)
		}
	}
}

// allocation returns the object of an OpNew or of a Construct call.
func (a *analysis) allocation(p place) object {
	if standsForClass(p) {
		p.f = a.original(p.f.Func)
	}
	h := a.allocations[p.node()]
	if h == 0 {
		o := objectInfo{kind: kindAllocated, site: p.id(), relevant: startsRelevant(p)}
		if !standsForClass(p) {
			o.depth = p.f.depth
		}
		if in := p.instr(); p.f.Traits().Classes && in.Type != "" {
			o.typ = a.types.Named(in.Type, p.f.File)
		}
		h = a.newObject(o)
		if p.f.Traits().Properties {
			a.allocations[p.node()] = h
		}
	}
	return h
}

// standsForClass reports whether an allocation is the instance that a declared type stands
// for. That is one object in every context.
func standsForClass(p place) bool {
	return p.instr().Op == ir.OpNew && p.instr().Name == ir.Declared
}

// startsRelevant reports whether an allocation is more than data: an instance of a JavaScript
// class, or an empty object in a module's body, to which others usually add functions.
func startsRelevant(p place) bool {
	in := p.instr()
	if !p.f.Traits().Properties || in.Op == ir.OpCall {
		return !p.f.Traits().Classes
	}
	text := p.f.File.Text[min(int(in.Span.Start), len(p.f.File.Text)):]
	return p.f.Init && in.Type == "Object" && (!bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("{}")))
}

// fresh makes y a new object that belongs to an instruction.
func (a *analysis) fresh(p place, y node, k kind) {
	a.alloc.Append(y, a.newObject(objectInfo{kind: k, site: p.id(), depth: p.f.depth}), p.f.id)
}

func (a *analysis) position(l ir.Language, n int) field {
	return a.field(l, ir.KeyField(l, strconv.Itoa(n)), nil)
}

// rest makes an array whose elements are parameters.
func (a *analysis) rest(p place) {
	a.fresh(p, p.node(), kindAllocated)
	from := int(p.instr().Index)
	for i := range limits.Positions {
		element := a.temp()
		a.store.Append(p.node(), a.position(p.f.File.Language, i), element)
		a.addFormal(p.f, from+i, element)
	}
	others := a.temp()
	a.store.Append(p.node(), fieldElement, others)
	a.rests.Append(p.f.id, uint32(from+limits.Positions), others)
}

// assignAt adds the base fact x.f = y.g of an instruction. A field is 0 for the value itself.
func (a *analysis) assignAt(p place, x node, f field, y node, g field) {
	a.assignment.Append(p.node(), x, f, y, g)
}

// read adds y = w.f, where f may also have been written under a computed key.
func (a *analysis) read(y, w node, f field) {
	if f == fieldElement {
		f = fieldAny
	}
	a.load.Append(y, w, f)
	if a.fields[f].index {
		a.load.Append(y, w, fieldElement)
	}
}

// choices returns the fields of a load or store whose key is one of a few constants, or nil.
func (a *analysis) choices(p place) (fields []field) {
	if in := p.instr(); in.Key() != ir.None && in.Name == ir.Element {
		if key, ok := a.text(place{p.f, in.Key()}); ok {
			return []field{a.field(p.f.File.Language, ir.KeyField(p.f.File.Language, key), nil)}
		}
		for _, name := range p.f.Fields(p.v) {
			if name != ir.Element {
				fields = append(fields, a.field(p.f.File.Language, name, nil))
			}
		}
	}
	return fields
}

func (a *analysis) loadAt(p place) {
	in := p.instr()
	if !tracked(p.f.Func, in.Args[0]) {
		return
	}
	f := a.fieldOf(p.f, in)
	if choices := a.choices(p); choices != nil {
		for _, f := range choices {
			a.read(p.node(), p.operand(0), f)
		}
	} else if f == fieldElement || a.fields[f].index {
		a.read(p.node(), p.operand(0), f)
	} else {
		a.assignAt(p, p.node(), 0, p.operand(0), f)
	}
	switch declared := in.Field(); {
	case p.f.Traits().Properties:
		a.watch(p)
		if f > fieldConstructor && !a.fields[f].index {
			a.namedLoads = grow.Append(a.namedLoads, accessAt(p, f))
		}
		a.applyAtValue(p, a.matcher.AtName(p.f.Func, p.v))
	case !p.f.Traits().Libraries:
		a.fieldLoads = append(a.fieldLoads, accessAt(p, f))
	case declared == nil:
	case !a.fields[f].stored || injected(declared):
		a.injectedNames[declared.Name] = true
		a.seedType(p.f, p.node(), declared.Type)
	default:
		a.fieldLoads = append(a.fieldLoads, accessAt(p, f))
	}
}

func (a *analysis) storeAt(p place) {
	in := p.instr()
	if p.f.Traits().Properties {
		a.applyAtStore(p)
	}
	if !tracked(p.f.Func, in.Args[0]) || !tracked(p.f.Func, in.Args[1]) {
		return
	}
	if choices := a.choices(p); choices != nil {
		for _, f := range choices {
			a.assignAt(p, p.operand(0), f, p.operand(1), 0)
		}
		return
	}
	f := a.fieldOf(p.f, in)
	if p.f.Traits().Properties {
		if f == fieldElement && (a.copiesProperty(p) || p.f.Rewraps(in)) {
			return
		}
		a.noteOwn(p, f)
		a.stores = append(a.stores, p)
		if (f > fieldConstructor || f == fieldElement) && p.f.Instrs[in.Args[0]].Op != ir.OpNew {
			a.functionStores = append(a.functionStores, p)
		}
	}
	a.assignAt(p, p.operand(0), f, p.operand(1), 0)
}

func (a *analysis) call(p place) {
	switch call := p.instr().Call(); {
	case p.f.Traits().Classes:
		a.javaCall(p)
	case call.Kind == ir.Dynamic:
		a.dynamicCall(p)
	case hasBody(call.Target):
		a.static.Append(p.node(), a.function(p.f, call.Target).id, p.f.id)
		a.newSite(p)
		a.bindReceiver(p)
	default:
		if !a.applyAtCall(p, a.matcher.At(p.f.Func, p.v), 0) {
			a.libraryResult(p, 0)
		}
	}
}

func hasBody(f *ir.Func) bool { return f != nil && !f.Abstract && len(f.Instrs) > 0 }

// newSite adds the arguments and results of a call that may reach source.
func (a *analysis) newSite(p place) *site {
	in, i := p.instr(), p.node()
	s := &site{f: p.f, v: p.v, id: i, at: p.id()}
	a.sites[i] = s
	args := in.Args[ir.FirstArg:]
	if a.roles[i]&isRewrap != 0 {
		args = nil
	}
	for n, v := range args {
		switch {
		case !tracked(p.f.Func, v):
		case in.Call().Spread && n == len(args)-1:
			for j := range limits.Positions {
				element := a.temp()
				a.read(element, p.f.node(v), a.position(p.f.File.Language, j))
				a.actual.Append(i, uint32(n+j), element)
			}
		default:
			a.actual.Append(i, uint32(n), p.f.node(v))
		}
	}
	if tracked(p.f.Func, p.v) {
		a.receive.Append(i, returned, i)
	}
	if a.options.Whole {
		a.receive.Append(i, thrown, p.f.node(p.f.Catcher(p.v)))
	}
	return s
}
