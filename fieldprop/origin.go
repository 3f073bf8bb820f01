package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// maxOriginFields is how far below a formal a function value is still traced to the caller.
const maxOriginFields = 3

// origin reports whether v.path is always a formal's value followed by a path.
func (g *Graph) origin(v Var, path Path) (Slot, Path, bool) {
	ps := g.Paths
	// A captured variable may be assigned a read of itself, so the walk has a bound.
	const longest = 32
	for i := 0; i < longest && v != 0 && len(ps.lists[path]) <= maxOriginFields; i++ {
		if e := g.extra(v); e != nil {
			v, path = e.base, ps.Of(ps.Join(e.field, path)...)
			continue
		}
		f, value := g.Program.At(ir.ID(v))
		in, cell := &f.Instrs[value], ps.fields[ps.head(path)].cell
		switch slot, formal := formalSlot(f, value); {
		case value == ir.Env && cell != nil && cell.Owner == f:
			v, path = g.onlyValue(cell), ps.tails[path]
		case formal:
			return slot, path, true
		case in.Op == ir.OpCopy && len(in.Args) == 1:
			v = g.Value(f, in.Args[0])
		case in.Op == ir.OpLoad:
			v, path = g.Value(f, in.Args[0]), ps.Of(ps.Join(g.Field(f, in.Name), path)...)
		case in.Op == ir.OpGet && !in.Var().Shared && in.Var().Closure() == nil:
			v, path = g.Value(f, ir.Env), ps.Of(ps.Join(ps.Of(ps.cell(in.Var())), path)...)
		case in.Op == ir.OpClosure && cell != nil:
			v = g.Value(f, ir.Env)
		default:
			v = 0
		}
	}
	return 0, Empty, false
}

// onlyValue returns the value that a captured variable always holds, or zero.
func (g *Graph) onlyValue(x *ir.Var) Var {
	if f := x.Owner; x.Final() {
		if i := slices.IndexFunc(f.Instrs, func(in ir.Instr) bool { return in.Op == ir.OpSet && in.Var() == x }); i >= 0 {
			return g.Value(f, f.Instrs[i].Args[0])
		}
	}
	return 0
}

// resolve returns the functions that a site could run if it dispatched on v.path, or nil if
// that rules none of its targets out.
func (g *Graph) resolve(v Var, path Path, site uint32) []*ir.Func {
	ps, s := g.Paths, &g.Sites[site]
	for v != 0 && g.extra(v) != nil {
		e := g.extra(v)
		v, path = e.base, ps.Of(ps.Join(e.field, path)...)
	}
	if cell := ps.fields[ps.head(path)].cell; v != 0 && cell != nil {
		if f, _ := g.Program.At(ir.ID(v)); cell.Owner == f && g.Program.Instr(ir.ID(v)).Op == ir.OpClosure {
			v, path = g.onlyValue(cell), ps.tails[path]
		}
	}
	if v == 0 || !ps.Data(path) {
		return nil
	}
	key := resolution{v, path, site}
	targets, ok := g.contexts.resolved[key]
	if !ok {
		var names []string
		for _, f := range ps.lists[path] {
			names = append(names, ps.Name(f))
		}
		call := s.At
		if s.Callback {
			call = 0
		}
		if found, known := g.options.Resolve(ir.ID(v), names, call); known && len(found) > 0 && len(found) < len(s.Targets) {
			targets = found
		}
		g.contexts.resolved[key] = targets
	}
	return targets
}
