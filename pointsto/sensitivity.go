package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// sensitivity says what tells the contexts of a function apart. Zero is that it has none.
type sensitivity uint8

const (
	byCall     sensitivity = iota + 1
	byMaking               // by call, whatever it passes
	byKey                  // by call, with the constant texts that it passes
	byReceiver             // by call, where there is no receiver
)

// source says what a value is made from, as a set of flags.
type source uint8

const (
	fromParam  source = 1 << iota // it is a parameter
	inParam                       // it is read from one
	inReceiver                    // it is the receiver, or read from that
	holdsParam                    // it is a new object or closure that holds a parameter
	isNew                         // it is a new object
	fromCall                      // it is what a call makes of a parameter
)

// sensitivityOf picks, from their text alone, the small functions that would mix up their callers:
//
//	(f) => (x) => f(x)           a wrapper           (t, k) => t[k]          a helper with a key
//	(run) => ({ run })           a factory           (list, f) => list.push(f)
//	add(f) { this.all.push(f) }  a container's method
func (a *analysis) sensitivityOf(f *ir.Func) sensitivity {
	if f.Init || !hasBody(f) || len(f.Instrs) > limits.WrapperSize {
		return 0
	}
	size := a.familySize(f)
	if size > limits.WrapperSize {
		return 0
	}
	u := usage{a: a, f: f, sources: make([]source, len(f.Instrs))}
	u.trace()
	switch small := size <= limits.HelperSize; {
	case u.keyed:
		return byKey
	case small && u.makes:
		return byMaking
	case u.wraps || small && u.passes:
		return byCall
	case small && u.contains:
		return byReceiver
	}
	return 0
}

// familySize counts the instructions of a function and of those written in it. One that
// holds a class with methods counts as too large, since classes are not copied.
func (a *analysis) familySize(f *ir.Func) int {
	size := len(f.Instrs)
	for _, g := range a.nested[f] {
		if a.original(g).closure == 0 {
			return limits.WrapperSize + 1
		}
		size += a.familySize(g)
	}
	return size
}

// usage is what a function does with its parameters and its receiver.
type usage struct {
	a        *analysis
	f        *ir.Func
	sources  []source  // by value
	captured []*ir.Var // those that hold a parameter

	keyed    bool // a parameter is the key of a function that it calls or returns
	wraps    bool // it returns a closure that calls a parameter, or hands it on
	makes    bool // it returns an empty container, or closures around one
	stateful bool // its closures capture a new object
	passes   bool // a parameter goes into its result, or into another parameter
	contains bool // it fills its receiver, or returns a part of it
}

func (u *usage) trace() {
	f := u.f
	u.sources[ir.This] = inReceiver
	for i := range f.Instrs {
		switch in := &f.Instrs[i]; in.Op {
		case ir.OpParam, ir.OpRest:
			u.sources[i] = fromParam
		case ir.OpNew:
			u.sources[i] = isNew
		case ir.OpPhi, ir.OpCopy:
			for _, v := range in.Args {
				u.sources[i] |= u.sources[v]
			}
		case ir.OpLoad:
			u.sources[i] = partOf(u.sources[in.Args[0]])
		case ir.OpSet:
			if u.given(in.Args[0])&fromParam != 0 {
				u.captured = append(u.captured, in.Var())
			}
			u.stateful = u.stateful || in.Var().Owner == f && u.sources[in.Args[0]]&isNew != 0
		case ir.OpGet:
			if slices.Contains(u.captured, in.Var()) {
				u.sources[i] = fromParam
			}
		case ir.OpStore, ir.OpSpread:
			u.put(in.Args[0], in.Args[1])
		case ir.OpCall:
			u.call(ir.Value(i))
		default:
		}
	}
	for i := range f.Instrs {
		if in := &f.Instrs[i]; in.Op == ir.OpReturn && len(in.Args) > 0 {
			u.result(in.Args[0])
		}
	}
}

func partOf(s source) source {
	if s&(fromParam|inParam) != 0 {
		return s&inReceiver | inParam
	}
	return s & inReceiver
}

// given returns the sources of a value, if its static type leaves open which code it leads to.
func (u *usage) given(v ir.Value) source {
	if !tracked(u.f, v) {
		return 0
	}
	if typ := u.f.TypeOf(v); u.f.Traits().Classes && typ != "" && u.sources[v]&holdsParam == 0 && !u.a.types.Named(typ, u.f.File).Varies() {
		return 0
	}
	return u.sources[v]
}

// put notes that a value goes into an object.
func (u *usage) put(into, v ir.Value) {
	s, base := u.given(v), u.sources[into]
	u.passes = u.passes || s&(fromParam|holdsParam) != 0 && base&(fromParam|inParam) != 0
	if s&(fromParam|inParam|holdsParam) != 0 && base&isNew != 0 {
		u.sources[into] |= holdsParam
	}
	u.contains = u.contains || base&inReceiver != 0 && (s&(fromParam|holdsParam) != 0 || into == ir.This && s&isNew != 0)
}

func (u *usage) call(v ir.Value) {
	in := &u.f.Instrs[v]
	call, callee, receiver := in.Call(), in.Args[ir.CalleeArg], in.Args[ir.ThisArg]
	if call.Implicit {
		return
	}
	u.keyed = u.keyed || u.selects(callee)
	if call.Construct {
		u.sources[v], receiver = isNew, v
	} else {
		u.sources[v] = partOf(u.sources[receiver] | u.sources[callee])
	}
	// A method may be a container's if a model describes it or, without types, if the function does little else.
	stores := call.Construct || call.Method && u.sources[receiver]&inReceiver != 0 && receiver != ir.This && len(u.f.Instrs) <= limits.AccessorSize ||
		receiver == ir.This && call.Name == "new" ||
		slices.ContainsFunc(u.a.matcher.At(u.f, v), moves) || call.Method && slices.ContainsFunc(u.a.matcher.AtName(u.f, v), moves)
	if !stores && u.sources[callee]&fromParam == 0 && len(u.f.Instrs) > limits.ForwarderSize {
		u.sources[v] = 0
	}
	for _, arg := range in.Args[ir.FirstArg:] {
		if stores {
			u.put(receiver, arg)
		} else if len(u.f.Instrs) <= limits.ForwarderSize && u.given(arg)&fromParam != 0 {
			u.sources[v] |= fromCall
		}
	}
}

// selects reports whether a value is read under a key that is a parameter.
func (u *usage) selects(v ir.Value) bool {
	in := &u.f.Instrs[v]
	return u.f.Traits().Properties && in.Op == ir.OpLoad && in.Key() != ir.None && u.sources[in.Key()] == fromParam
}

func (u *usage) result(v ir.Value) {
	s := u.given(v)
	u.keyed = u.keyed || u.selects(v) && len(u.f.Instrs) <= limits.HelperSize
	u.passes = u.passes || s&(inParam|holdsParam|fromCall) != 0
	u.contains = u.contains || s&inReceiver != 0 && v != ir.This
	u.makes = u.makes || s == isNew && len(u.f.Instrs) <= limits.ForwarderSize && u.empty(v) || u.stateful && u.hasClosure(v, limits.WrapperReach)
	if tracked(u.f, v) && len(u.captured) > 0 {
		u.wraps = u.wraps || u.hasClosure(v, limits.WrapperReach) && slices.ContainsFunc(u.a.nested[u.f], u.forwards)
	}
}

// empty reports whether nothing is put in a new object, other than more new objects.
func (u *usage) empty(v ir.Value) bool {
	if in := &u.f.Instrs[v]; in.Op == ir.OpCall && len(in.Args) > ir.FirstArg {
		return false
	}
	return !slices.ContainsFunc(u.f.Instrs, func(in ir.Instr) bool {
		return (in.Op == ir.OpStore || in.Op == ir.OpSpread) && in.Args[0] == v && u.sources[in.Args[1]]&isNew == 0
	})
}

// hasClosure reports whether a value is a closure made here, or is made from one in a few steps.
func (u *usage) hasClosure(v ir.Value, steps int) bool {
	in := &u.f.Instrs[v]
	if g := in.Closure(); g != nil || steps == 0 {
		return g != nil && g.Parent == u.f
	}
	switch in.Op {
	case ir.OpPhi, ir.OpCopy:
		return slices.ContainsFunc(in.Args, func(w ir.Value) bool { return u.hasClosure(w, steps-1) })
	case ir.OpNew:
		return slices.ContainsFunc(u.f.Instrs, func(store ir.Instr) bool {
			return store.Op == ir.OpStore && store.Args[0] == v && u.hasClosure(store.Args[1], steps-1)
		})
	default:
		return false
	}
}

// forwards reports whether a function in u.f calls a parameter of u.f, returns it or hands it on.
func (u *usage) forwards(g *ir.Func) bool {
	isParam := func(v ir.Value) bool {
		in := &g.Instrs[v]
		if in.Op == ir.OpLoad {
			in = &g.Instrs[in.Args[0]]
		}
		return in.Op == ir.OpGet && slices.Contains(u.captured, in.Var())
	}
	for i := range g.Instrs {
		if in := &g.Instrs[i]; (in.Op == ir.OpCall || in.Op == ir.OpReturn) && slices.ContainsFunc(in.Args, isParam) {
			return true
		}
	}
	return slices.ContainsFunc(u.a.nested[g], u.forwards)
}
