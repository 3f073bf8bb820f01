package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// readOf returns the function's first read of a captured variable, or ir.None.
func (f *function) readOf(x *ir.Var) ir.Value {
	if i := slices.IndexFunc(f.reads, func(v ir.Value) bool { return f.Instrs[v].Var() == x }); i >= 0 {
		return f.reads[i]
	}
	return ir.None
}

// valueOf returns what a captured variable holds just before an instruction, or ir.None.
func (f *function) valueOf(x *ir.Var, at ir.Value) ir.Value {
	writes := f.writes[x]
	if !x.OwnerWrites() {
		return ir.None
	} else if len(writes) == 0 {
		return f.readOf(x)
	}
	last := lastWrite(f.Func, writes, before(f.Func, at))
	if last == ir.None {
		last = f.entryVersions(writes)[f.Instrs[at].Block]
	}
	if last > 0 {
		return f.Instrs[last].Args[0]
	}
	for _, n := range f.Names {
		if in := &f.Instrs[n.Value]; last < 0 && n.Name == x.Name && in.Op == ir.OpPhi && in.Block == int32(-last) {
			return n.Value
		}
	}
	return ir.None
}

// captured returns what is left of a captured variable, or a member of one, by the checks that
// lie before the closure is made.
func (r *Reader) captured(f *function, v ir.Value, names []string, depth int) Set {
	if len(f.reads) == 0 {
		return All
	}
	route := routeOf(f.Func, v)
	x, ok := route.root.(*ir.Var)
	if !ok || x.Owner == nil || x.Owner.Init || !x.OwnerWrites() {
		return All
	}
	names = append(route.names, names...)
	if slices.ContainsFunc(names, func(name string) bool { return len(r.writesIn(f.Func, name)) > 0 }) {
		return All
	}
	for g := f.Func; g != x.Owner && g.Parent != nil; g = g.Parent {
		outer := r.function(g.Parent)
		if outer.unchecked() {
			continue
		}
		made := outer.making(g)
		if made == ir.None || outer.assignsAfter(x, made) {
			return All
		}
		if held := outer.valueOf(x, made); held != ir.None {
			return r.keeps(outer, held, names, moment{before(outer.Func, made), noEdge}, depth)
		}
	}
	return All
}

// making returns the one instruction that makes a closure, or ir.None.
func (f *function) making(g *ir.Func) ir.Value {
	if f.closures == nil {
		f.closures = map[*ir.Func]ir.Value{}
		for v := range f.Instrs {
			made := f.Instrs[v].Func()
			if _, twice := f.closures[made]; twice {
				f.closures[made] = ir.None
			} else if made != nil {
				f.closures[made] = ir.Value(v)
			}
		}
	}
	return f.closures[g]
}

// assignsAfter reports whether a variable that has several assignments may get one after an instruction.
func (f *function) assignsAfter(x *ir.Var, at ir.Value) bool {
	if x.Final() {
		return false
	}
	earliest := at
	for b := range int32(len(f.Blocks)) {
		if preds := f.Blocks[b].Preds; len(preds) > 0 && b <= f.Instrs[at].Block && preds[len(preds)-1] >= f.Instrs[at].Block {
			earliest = min(earliest, f.Blocks[b].First)
		}
	}
	return slices.ContainsFunc(f.writes[x], func(w ir.Value) bool { return w >= earliest })
}
