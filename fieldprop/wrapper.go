package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// All the closures that one wrapper makes are a single object to the points-to analysis:
//
//	api.read = logged(read); api.write = logged(write); api.read(x)
//
// Which function a closure wraps is found from the text instead, by going back from its use
// through variables and properties to the calls of the wrapper.

// maxWrapperSteps is how many values are looked at on the way back.
const maxWrapperSteps = 48

// wrapped returns the functions that the captured parameter x of the closure v may hold,
// or nil if they are not known.
func (g *Graph) wrapped(v ir.ID, x *ir.Var) []*ir.Func {
	given := g.onlyValue(x)
	if given == 0 || g.Program.Instr(ir.ID(given)).Op != ir.OpParam {
		return nil
	}
	position := ir.FirstArg + int(g.Program.Instr(ir.ID(given)).Index)
	var found []*ir.Func
	work := []ir.ID{v}
	follow := func(w ir.ID) bool {
		holders, _ := g.options.Resolve(w, nil, 0)
		holds := slices.ContainsFunc(holders, func(f *ir.Func) bool { return f.Capturing(x) })
		if holds && !slices.Contains(work, w) {
			work = append(work, w)
		}
		return holds
	}
	for i := 0; i < len(work); i++ {
		f, value := g.Program.At(work[i])
		switch in := &f.Instrs[value]; {
		case i == maxWrapperSteps:
			return nil
		case in.Op == ir.OpPhi, in.Op == ir.OpCopy:
			for _, operand := range in.Args {
				follow(f.IDOf(operand))
			}
		case in.Op == ir.OpGet:
			for _, set := range g.written(in.Var()) {
				follow(g.operand(set, 0))
			}
		case in.Op == ir.OpLoad && !slices.Contains(f.Fields(value), ir.Element):
			for _, name := range f.Fields(value) {
				stored := false
				for _, store := range g.written(name) {
					stored = g.options.MayAlias(g.operand(store, 0), f.IDOf(in.Args[0])) && follow(g.operand(store, 1)) || stored
				}
				if !stored {
					return nil
				}
			}
		case in.Op == ir.OpCall && !in.Call().Spread && position < len(in.Args):
			callees, _ := g.options.Resolve(f.IDOf(in.Args[ir.CalleeArg]), nil, 0)
			if len(callees) != 1 || callees[0] != x.Owner || x.Owner.Makes() == nil {
				return nil
			}
			functions, _ := g.options.Resolve(f.IDOf(in.Args[position]), nil, 0)
			found = append(found, functions...)
		default:
			return nil
		}
	}
	return found
}

func (g *Graph) operand(at ir.ID, i int) ir.ID {
	f, v := g.Program.At(at)
	return f.IDOf(f.Instrs[v].Args[i])
}

// written returns the instructions that write a variable, or the properties of a name.
func (g *Graph) written(holder any) []ir.ID {
	if g.contexts.writes != nil {
		return g.contexts.writes[holder]
	}
	writes := map[any][]ir.ID{}
	for _, f := range g.Program.Funcs {
		if !g.options.Dialect(f).Properties {
			continue
		}
		for v := range f.Instrs {
			if in := &f.Instrs[v]; in.Op == ir.OpSet {
				writes[in.Var()] = append(writes[in.Var()], f.IDOf(ir.Value(v)))
			} else if in.Op == ir.OpStore {
				writes[in.Name] = append(writes[in.Name], f.IDOf(ir.Value(v)))
			}
		}
	}
	g.contexts.writes = writes
	return writes[holder]
}
