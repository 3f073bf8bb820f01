package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// Exported returns the functions that the users of a library can call, sorted by ID. In
// Java they are the public methods of public classes. In JavaScript they are what can be
// reached from the exports of the entry files: through fields, prototypes and results, and
// as the arguments of the users' callbacks.
func (r *Result) Exported() []*ir.Func {
	w := exportWalk{Result: r, seen: map[object]bool{}, nested: map[*ir.Func][]*ir.Func{}}
	for _, f := range r.a.prog.Funcs {
		if f.Parent != nil {
			w.nested[f.Parent] = append(w.nested[f.Parent], f)
		}
	}
	var funcs []*ir.Func
	for _, f := range r.a.prog.Funcs {
		if f.Exports != nil && f.File.Entry {
			w.reach(r.a.exportsOf(r.sets, f))
		}
		if f.File.Entry {
			w.reachGlobals(f)
		}
		if f.Class != nil && f.Public && hasBody(f) && !f.Init && r.visible(f.Class) {
			funcs = append(funcs, f)
		}
	}
	for i := 0; i < len(w.queue); i++ {
		h := w.queue[i]
		for _, f := range r.sets.held(h) {
			w.reach(r.sets.in(h, f))
		}
		if f := r.a.objects[h].function(); hasBody(f) {
			funcs = append(funcs, f)
			w.reachFrom(h, f)
		}
	}
	return sortFuncs(funcs)
}

// visible reports whether a class is public, or lends its methods to a subclass that is.
func (r *Result) visible(c *ir.Class) bool {
	if c.Public {
		return true
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if t := r.a.types.Of(c); t != nil {
		for _, d := range t.Descendants() {
			if d.Class.Public {
				return true
			}
		}
	}
	return false
}

type exportWalk struct {
	*Result
	seen   map[object]bool
	queue  []object
	nested map[*ir.Func][]*ir.Func
}

func (w *exportWalk) reach(list []object) {
	for _, h := range w.expand(list) {
		// What the program hangs on a library's own objects is no part of its interface.
		if k := w.a.objects[h].kind; !w.seen[h] && k != kindLibrary && k != kindUnknown {
			w.seen[h] = true
			w.queue = append(w.queue, h)
		}
	}
}

// reachGlobals reaches what a script publishes as a global.
func (w *exportWalk) reachGlobals(f *ir.Func) {
	for i := range f.Instrs {
		if in := &f.Instrs[i]; in.Op == ir.OpStore {
			if isGlobal(origin(w.a.original(f), in.Args[0]).instr()) {
				w.reach(w.sets.at(node(f.IDOf(in.Args[1]))))
			}
		}
	}
}

// reachFrom reaches what the caller of an exported function gets hold of.
func (w *exportWalk) reachFrom(closure object, f *ir.Func) {
	w.reach(w.a.prototypes(closure))
	w.reach(w.sets.at(node(f.IDOf(ir.Result))))
	w.reach(w.sets.at(node(f.IDOf(ir.This))))
	for family := []*ir.Func{f}; len(family) > 0; family = family[1:] {
		g := family[0]
		family = append(family, w.nested[g]...)
		for i := range g.Instrs {
			in := &g.Instrs[i]
			switch {
			case in.Op == ir.OpCall && fromParameter(f, origin(w.a.original(g), in.Args[ir.CalleeArg])):
				for _, v := range in.Args[ir.ThisArg:] {
					w.reach(w.sets.at(node(g.IDOf(v))))
				}
			case in.Op == ir.OpStore && fromParameter(f, origin(w.a.original(g), in.Args[0])):
				w.reach(w.sets.at(node(g.IDOf(in.Args[1]))))
			}
		}
	}
}

// fromParameter reports whether a value in f, or in a function inside it, is a parameter
// of f or a field of one.
func fromParameter(f *ir.Func, p place) bool {
	for depth := 0; p.instr().Op == ir.OpLoad && depth < 2; depth++ {
		p = origin(p.f, p.instr().Args[0])
	}
	switch in := p.instr(); in.Op {
	case ir.OpGet:
		return in.Var().Owner == f && slices.ContainsFunc(f.Params, func(q ir.Param) bool { return q.Name == in.Var().Name })
	case ir.OpPhi, ir.OpCopy:
		return p.f.Func == f && slices.ContainsFunc(in.Args, func(v ir.Value) bool { return f.Instrs[v].Op == ir.OpParam })
	default:
		return in.Op == ir.OpParam && p.f.Func == f
	}
}
