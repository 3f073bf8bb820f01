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
	follow := func(values ...ir.ID) {
		for _, w := range values {
			holders, _ := g.options.Resolve(w, nil, 0)
			if slices.ContainsFunc(holders, func(f *ir.Func) bool { return f.Capturing(x) }) && !slices.Contains(work, w) {
				work = append(work, w)
			}
		}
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
			follow(g.written(in.Var())...)
		case in.Op == ir.OpLoad && !slices.Contains(f.Fields(value), ir.Element):
			for _, name := range append(f.Fields(value), ir.Element) {
				follow(g.written(name)...)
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

// written returns the values, of those that can be a wrapper's closure, that the program
// writes to a variable or to properties of a name.
func (g *Graph) written(holder any) []ir.ID {
	if g.contexts.writes == nil {
		g.contexts.writes = map[any][]ir.ID{}
		note := func(holder any, f *ir.Func, v ir.Value) {
			if op := f.Instrs[v].Op; op != ir.OpConst && op != ir.OpNew && op != ir.OpConcat && op != ir.OpBinary {
				if functions, _ := g.options.Resolve(f.IDOf(v), nil, 0); len(functions) > 0 {
					g.contexts.writes[holder] = append(g.contexts.writes[holder], f.IDOf(v))
				}
			}
		}
		for _, f := range g.Program.Funcs {
			if !g.options.Dialect(f).Properties {
				continue
			}
			for i := range f.Instrs {
				// A copy under the same key leaves the property its name.
				if in := &f.Instrs[i]; in.Op == ir.OpSet {
					note(in.Var(), f, in.Args[0])
				} else if in.Op == ir.OpStore && !copiesProperty(f, in) {
					note(in.Name, f, in.Args[1])
				}
			}
		}
	}
	return g.contexts.writes[holder]
}
