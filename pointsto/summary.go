package pointsto

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A scan summarises two things that small generic functions do, and applies them at each
// call: returning a parameter, and copying the properties of one parameter to another.
// Followed inside the function, either would mix the objects of all its callers.

// parts is a value split by where it comes from.
type parts struct {
	owner     *body // whose parameters they are
	positions []uint32
	others    []ir.Value
}

// alternatives returns the values that v is a choice of.
func alternatives(f *ir.Func, v ir.Value) (leaves []ir.Value) {
	all := []ir.Value{v}
	for i := 0; i < len(all); i++ {
		switch in := &f.Instrs[all[i]]; {
		case !tracked(f, all[i]):
		case (in.Op == ir.OpPhi || in.Op == ir.OpCopy && in.Type == "") && len(all) < limits.Alternatives:
			for _, operand := range in.Args {
				if !slices.Contains(all, operand) {
					all = append(all, operand)
				}
			}
		default:
			leaves = append(leaves, all[i])
		}
	}
	return leaves
}

// definition looks through a captured variable that is written once.
func (a *analysis) definition(p place) place {
	if in := p.instr(); in.Op == ir.OpGet {
		if set := a.onlySet[in.Var()]; set.f != nil && set.f.Func == in.Var().Owner {
			return origin(cmp.Or(p.f.around(set.f.Func), set.f), set.instr().Args[0])
		}
	}
	return p
}

// split finds the parameters among the values that v may be, in f or a function around it.
func (a *analysis) split(f *body, v ir.Value) (p parts) {
	for _, leaf := range alternatives(f.Func, v) {
		from := a.definition(place{f, leaf})
		first, count := int(from.instr().Index), 1
		if in := from.instr(); in.Op == ir.OpLoad {
			index, err := strconv.ParseUint(in.Name, 10, 8)
			from = a.definition(origin(from.f, in.Args[0]))
			if first = int(from.instr().Index) + int(index); in.Name == ir.Element {
				count = limits.Positions
			}
			if from.instr().Op != ir.OpRest || err != nil && count == 1 {
				count = 0
			}
		} else if in.Op != ir.OpParam || in.Type != "" && f.Traits().Properties {
			count = 0
		}
		if count == 0 || p.owner != nil && p.owner != from.f {
			p.others = append(p.others, leaf)
			continue
		}
		for p.owner = from.f; count > 0; count-- {
			p.positions = append(p.positions, uint32(first+count-1))
		}
	}
	return p
}

// returnValue adds the statements of "return v".
func (a *analysis) returnValue(f *body, v ir.Value) {
	values := []ir.Value{v}
	if op := f.Instrs[v].Op; !a.options.Whole && (op == ir.OpParam || op == ir.OpPhi || op == ir.OpCopy || op == ir.OpGet) {
		if p := a.split(f, v); p.owner == f {
			for _, n := range p.positions {
				a.db.Relation("ReturnsArgument").Insert(f.id, n)
			}
			values = p.others
		}
	}
	for _, v := range values {
		a.merge.Append(f.node(ir.Result), f.node(v))
	}
}

// copyProperties adds the statements of a spread in the program's own text.
func (a *analysis) copyProperties(f *body, to, from ir.Value) {
	if target, source := a.split(f, to), a.split(f, from); !a.options.Whole && target.owner != nil && target.owner == source.owner {
		for _, n := range target.positions {
			for _, m := range source.positions {
				a.db.Relation("Mixes").Insert(target.owner.id, n, m)
			}
		}
		for _, v := range target.others {
			a.spread.Append(a.temp(), f.node(v), f.node(from))
		}
		for _, v := range source.others {
			a.spread.Append(a.temp(), f.node(to), f.node(v))
		}
		a.inheritLibrary(f.node(to), f.node(from))
		return
	}
	a.spreadAt(f, f.node(to), f.node(from))
}

func (a *analysis) spreadAt(f *body, to, from node) {
	a.spread.Append(a.temp(), to, from)
	if f.Traits().Properties {
		a.inheritLibrary(to, from)
	}
}

// inheritLibrary lets a copy of a library object or a summary inherit its members, which cannot be listed.
func (a *analysis) inheritLibrary(to, from node) {
	library := a.temp()
	a.cast.Append(library, from, typeUnlisted)
	a.store.Append(to, fieldLink, library)
}

// copiesProperty turns "to[k] = from[k]" into a spread, which keeps the properties apart.
// The parts of the value that come from elsewhere are stored as usual.
func (a *analysis) copiesProperty(p place) bool {
	in := p.instr()
	if in.Key() == ir.None {
		return false
	}
	copied := func(v ir.Value) bool {
		part := &p.f.Instrs[v]
		return part.Op == ir.OpLoad && part.Key() != ir.None && sameValue(p.f, part.Key(), in.Key(), 3)
	}
	values := alternatives(p.f.Func, in.Args[1])
	if !slices.ContainsFunc(values, copied) {
		return false
	}
	for _, v := range values {
		if copied(v) {
			a.copyProperties(p.f, in.Args[0], p.f.Instrs[v].Args[0])
		} else {
			a.store.Append(p.operand(0), fieldElement, p.f.node(v))
		}
	}
	return true
}

// sameValue reports whether two values of a function are written alike, as keys[i] and keys[i] are.
func sameValue(f *body, v, w ir.Value, depth int) bool {
	v, w = origin(f, v).v, origin(f, w).v
	x, y := &f.Instrs[v], &f.Instrs[w]
	switch {
	case v == w:
		return true
	case x.Op != y.Op || x.Name != y.Name || depth == 0:
		return false
	case x.Op == ir.OpGet:
		return x.Var() == y.Var()
	}
	return (x.Op == ir.OpLoad || x.Op == ir.OpConst) &&
		slices.EqualFunc(x.Args, y.Args, func(v, w ir.Value) bool { return sameValue(f, v, w, depth-1) })
}
