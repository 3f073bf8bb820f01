package ir

import "slices"

// Rewraps reports whether a store replaces a method with a function made from it, as in
// o[k] = wrap(o[k]). The analyses take the method to stay what it was.
func (f *Func) Rewraps(store *Instr) bool {
	made := &f.Instrs[store.Args[1]]
	if store.Name != Element || store.Key() == None || made.Op != OpCall {
		return false
	}
	if wrap := f.Instrs[made.Args[CalleeArg]].Closure(); wrap == nil || wrap.Makes() == nil {
		return false
	}
	return slices.ContainsFunc(made.Args[FirstArg:], func(v Value) bool {
		old := &f.Instrs[v]
		return old.Op == OpLoad && old.Key() != None && f.Same(old.Key(), store.Key()) && f.Same(old.Args[0], store.Args[0])
	})
}

// Makes returns the functions inside f of which it returns a closure, or nil if it may
// return anything else.
func (f *Func) Makes() []*Func {
	var made []*Func
	for i := range f.Instrs {
		if in := &f.Instrs[i]; in.Op == OpReturn && len(in.Args) > 0 {
			g := f.Instrs[in.Args[0]].Closure()
			if g == nil || g.Parent != f {
				return nil
			}
			made = append(made, g)
		}
	}
	return made
}

// Same reports whether two values are one, or are reads of a variable that is written once.
func (f *Func) Same(v, w Value) bool {
	x := &f.Instrs[v]
	return v == w || x.Op == OpGet && x.Var().Final() && x.Var() == f.Instrs[w].Var()
}
