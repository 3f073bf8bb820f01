package fieldprop

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// formalPath is a formal's value followed by a path.
type formalPath struct {
	slot Slot
	path Path
}

// origin reports whether v.path is always a formal's value followed by a path.
func (g *Graph) origin(v Var, path Path) (Slot, Path, bool) {
	if found := g.origins(v, path); len(found) == 1 {
		return found[0].slot, found[0].path, true
	}
	return 0, Empty, false
}

// origins returns the formals of which v.path is always one, or nil. There are several
// where an optional argument shifts the others, as in "if (!callback) callback = options".
func (g *Graph) origins(v Var, path Path) []formalPath {
	var found []formalPath
	ps := g.Paths
	work := append(make([]ref, 0, 8), ref{v, path})
	follow := func(v Var, path Path) {
		if r := (ref{v, path}); !slices.Contains(work, r) {
			work = append(work, r)
		}
	}
	either := func(f *ir.Func, v ir.Value, path Path) {
		if f.Instrs[v].Op != ir.OpConst {
			follow(g.Value(f, v), path)
		}
	}
	for i := 0; i < len(work); i++ {
		v, path := work[i].v, work[i].path
		if i == limits.OriginSteps || v == 0 || len(ps.lists[path]) > limits.OriginFields {
			return nil
		}
		if e := g.extra(v); e != nil {
			follow(e.base, ps.Of(ps.Join(e.field, path)...))
			continue
		}
		f, value := g.Program.At(ir.ID(v))
		in, cell := &f.Instrs[value], ps.fields[ps.head(path)].cell
		switch slot, formal := formalSlot(f, value); {
		case value == ir.Env && cell != nil && cell.Owner == f:
			if !cell.OwnerWrites() {
				return nil
			}
			for j := range f.Instrs {
				if set := &f.Instrs[j]; set.Op == ir.OpSet && set.Var() == cell {
					either(f, set.Args[0], ps.tails[path])
				}
			}
		case formal:
			found = append(found, formalPath{slot, path})
		case in.Op == ir.OpCopy, in.Op == ir.OpPhi:
			for _, operand := range in.Args {
				either(f, operand, path)
			}
		case in.Op == ir.OpLoad:
			follow(g.Value(f, in.Args[0]), ps.Of(ps.Join(g.Field(f, in.Name), path)...))
		case in.Op == ir.OpGet && !in.Var().Shared && in.Var().Closure() == nil:
			follow(g.Value(f, ir.Env), ps.Of(ps.Join(ps.Of(ps.cell(in.Var())), path)...))
		case in.Op == ir.OpClosure && cell != nil:
			follow(g.Value(f, ir.Env), path)
		case in.Op == ir.OpCall:
			follow(g.handedBack(f, value, path))
		default:
			return nil
		}
	}
	return found
}

// handedBack returns the operand, and the path from it, that call.path always is, because
// the one callee does nothing but return a part of what it is given.
func (g *Graph) handedBack(f *ir.Func, call ir.Value, path Path) (Var, Path) {
	sites := g.sitesIn(f)
	i, found := slices.BinarySearchFunc(sites, f.IDOf(call), func(s Site, at ir.ID) int { return cmp.Compare(s.At, at) })
	if !found || sites[i].Callback || len(sites[i].Targets) > 1 || f.Instrs[call].Call().Construct {
		return 0, Empty
	}
	callee := sites[i].Targets[0]
	last := &callee.Instrs[len(callee.Instrs)-1]
	if len(callee.Blocks) > 1 || len(g.sitesIn(callee)) > 0 || last.Op != ir.OpReturn || len(last.Args) == 0 {
		return 0, Empty
	}
	slot, from, ok := g.origin(g.Value(callee, last.Args[0]), path)
	if !ok {
		return 0, Empty
	}
	return sites[i].input(slot), from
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

// resolve returns the functions that a site could run if it dispatched on v.path. The list
// is nil if that rules none of its targets out, and empty if it rules out all.
func (g *Graph) resolve(v Var, path Path, site uint32) []*ir.Func {
	ps, s := g.Paths, &g.Sites[site]
	for v != 0 && g.extra(v) != nil {
		e := g.extra(v)
		if e.base == 0 {
			// A model fills this temporary, and points-to has no set for it.
			return nil
		}
		v, path = e.base, ps.Of(ps.Join(e.field, path)...)
	}
	if cell := ps.fields[ps.head(path)].cell; v != 0 && cell != nil {
		if f, _ := g.Program.At(ir.ID(v)); cell.Owner == f && g.Program.Instr(ir.ID(v)).Op == ir.OpClosure {
			if v, path = g.onlyValue(cell), ps.tails[path]; v == 0 {
				return nil
			}
		}
	}
	// Where functions are values, one that is passed as it is can be a target only if it is in the value's set.
	f, _ := g.Program.At(s.At)
	passed := path == Empty && g.options.Dialect(f).Properties
	if v == 0 && passed {
		return []*ir.Func{}
	}
	cell := ps.fields[ps.head(path)].cell
	inWrapper := cell != nil && ps.tails[path] == Empty
	if v == 0 || !ps.Data(path) && !inWrapper {
		return nil
	}
	key := resolution{v, path, site}
	targets, ok := g.contexts.resolved[key]
	if ok {
		return targets
	}
	if inWrapper {
		targets = g.wrapped(ir.ID(v), cell, s)
	} else {
		call := s.At
		if s.Callback || passed {
			call = 0
		}
		if found, known := g.options.Resolve(ir.ID(v), ps.names(ps.lists[path]), call); known && len(found) > 0 && len(found) < len(s.Targets) {
			targets = found
		} else if passed && len(found) == 0 {
			targets = []*ir.Func{}
		}
	}
	g.contexts.resolved[key] = targets
	return targets
}

// possible reports whether v.path can exist. A path that goes into a captured variable can
// only if a closure that has the variable may lie there. Without this test, a value that
// an imprecise call graph takes for a callback would carry that callback's variables about.
// Likewise one write under an unknown key would taint every member of the global object.
func (g *Graph) possible(v Var, path Path) bool {
	ps := g.Paths
	fields := ps.lists[path]
	if e := g.extra(v); e != nil && e.namespace && (path == Empty || ps.kind(fields[0]) != named) {
		return false
	}
	if !g.typed(v, path) {
		return false
	}
	i := slices.IndexFunc(fields, ps.isCell)
	if i < 0 || g.extra(v) != nil {
		return true
	}
	if _, value := g.Program.At(ir.ID(v)); value == ir.Env || value == ir.Result || value == ir.Thrown {
		return true
	}
	key := ref{v, path}
	if i+1 < len(fields) {
		key.path = ps.Of(fields[:i+1]...)
	}
	ok, known := g.closures[key]
	if !known {
		holders, _ := g.options.Resolve(ir.ID(v), ps.names(fields[:i]), 0)
		ok = slices.ContainsFunc(holders, func(f *ir.Func) bool { return f.Capturing(ps.fields[fields[i]].cell) })
		g.closures[key] = ok
	}
	return ok
}

type ref struct {
	v    Var
	path Path
}

func (ps *Paths) names(fields []Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = ps.Name(f)
	}
	return names
}
