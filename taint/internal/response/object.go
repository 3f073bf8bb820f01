package response

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// An object is a response, with all that a library gives for it: its writer, its headers, itself
// again in a chain of calls. It is known by the value that it began as, or by where it is kept.
// A container stands for the responses in it.
type object struct {
	values.Value
	kept any // a *ir.Var, a field, or a getter
}

type (
	field  string
	getter string // a library's static method without arguments
)

func (r *Responses) objectOf(v values.Value) object {
	return r.find(v.Bare(), map[values.Value]bool{})
}

func (r *Responses) find(v values.Value, seen map[values.Value]bool) object {
	if v = r.values.Local(v); seen[v] || len(seen) > limits.Definitions {
		return object{Value: v}
	}
	seen[v] = true
	defer delete(seen, v)
	switch in := v.Instr(); in.Op {
	case ir.OpGet:
		return object{kept: in.Var()}
	case ir.OpLoad:
		base := r.find(v.Arg(0), seen)
		if in.Name != ir.Element && (in.Field() != nil || base.V == ir.This || len(r.storesOf(v)) > 0) {
			return object{kept: field(in.Name)}
		}
		return base
	case ir.OpPhi, ir.OpCopy:
		// Only the first merge is looked through, which keeps the search linear.
		var found []object
		for i := range in.Args {
			if arg := v.Arg(i); !arg.Absent() && !seen[arg] && (arg.Instr().Op != ir.OpPhi || len(seen) < limits.DeclarationDepth) {
				found = append(found, r.find(arg, seen))
			} else if !arg.Absent() && !seen[arg] {
				found = append(found, object{Value: arg})
			}
		}
		if found = slices.Compact(found); len(found) == 1 {
			return found[0]
		}
	case ir.OpCall:
		return r.result(v, seen)
	default:
	}
	return object{Value: v}
}

func (r *Responses) result(call values.Value, seen map[values.Value]bool) object {
	in, targets := call.Instr(), r.values.Points.Targets(call.ID())
	if in.Call().Target == nil && in.Call().Owner != "" {
		// A library's method means the same in the program's own wrappers.
		targets = nil
	}
	switch c := in.Call(); {
	case c.Construct:
		if len(in.Args) > ir.FirstArg && call.Arg(ir.FirstArg).Instr().Kind == ir.NotConst {
			return r.find(call.Arg(ir.FirstArg), seen)
		}
	case len(targets) == 1 && len(values.Returned(targets[0])) == 1:
		o := r.find(values.Returned(targets[0])[0], seen)
		if o.F != targets[0] {
			return o
		}
		if o.Instr().Op == ir.OpParam {
			if arg, ok := call.Passed(o.Value); ok {
				return r.find(arg, seen)
			}
		}
	case len(targets) > 0:
	case in.Args[ir.ThisArg] != ir.None && !r.gives(call):
		return r.find(call.Arg(ir.ThisArg), seen)
	case c.Kind == ir.Static && len(in.Args) == ir.FirstArg:
		return object{kept: getter(c.Owner + "." + c.Name)}
	}
	return object{Value: call}
}

// gives reports whether a call makes a response of its own.
func (r *Responses) gives(call values.Value) bool {
	return slices.ContainsFunc(r.values.Models(call), func(m *queries.Model) bool { return m.Response.Root == queries.RootReturn })
}

// storesOf returns the stores that a load may read.
func (r *Responses) storesOf(load values.Value) []values.Value {
	stores, ok := r.stores[load]
	if !ok {
		for _, s := range r.values.Stores(load.Instr().Name) {
			if s.Instr().Field() == load.Instr().Field() && (s.Instr().Field() != nil || r.values.Points.MayAlias(s.Arg(0).ID(), load.Arg(0).ID())) {
				stores = append(stores, s)
			}
		}
		r.stores[load] = stores
	}
	return stores
}

// A handover is a response at the instruction that puts it away for later.
type handover struct{ at, value values.Value }

// handovers returns what is put where an object is kept, or into it. A field is known by its name
// alone, so only those count that a function reads, or that its file writes.
func (r *Responses) handovers(o object, f *ir.Func) (found []handover) {
	files := []*ir.File{f.File}
	put := func(at, v values.Value) {
		if !slices.Contains(files, at.F.File) {
			files = append(files, at.F.File)
		}
		if !isContainer(r.values.Local(v)) {
			found = append(found, handover{at, v})
		}
	}
	switch kept := o.kept.(type) {
	case *ir.Var:
		for _, set := range r.values.Assigned(kept) {
			put(set, set.Arg(0))
		}
	case field:
		for i := range f.Instrs {
			if in := &f.Instrs[i]; in.Op == ir.OpLoad && in.Name == string(kept) {
				for _, s := range r.storesOf(values.Value{F: f, V: ir.Value(i)}) {
					put(s, s.Arg(1))
				}
			}
		}
		for _, s := range r.values.Stores(string(kept)) {
			if s.F.File == f.File && s.Instr().Field() == nil {
				put(s, s.Arg(1))
			}
		}
	case nil:
		put(o.Value, o.Value)
	}
	for _, file := range files {
		found = append(found, r.additions(file)[o]...)
	}
	return found
}

// isContainer reports whether a value is a new list, set or map.
func isContainer(v values.Value) bool {
	in := v.Instr()
	return in.Op == ir.OpNew || in.Op == ir.OpCall && in.Call().Construct && len(in.Args) == ir.FirstArg
}

// additions returns what the functions of a file put into each container.
func (r *Responses) additions(file *ir.File) map[object][]handover {
	added, ok := r.added[file]
	if ok {
		return added
	}
	added = map[object][]handover{}
	for _, f := range file.Funcs {
		for i := range f.Instrs {
			at := values.Value{F: f, V: ir.Value(i)}
			if container, item := r.addition(at); item.F != nil && item.Instr().Kind == ir.NotConst {
				o := r.objectOf(container)
				added[o] = append(added[o], handover{at, item})
			}
		}
	}
	r.added[file] = added
	return added
}

func (r *Responses) addition(at values.Value) (container, item values.Value) {
	in := at.Instr()
	if in.Op == ir.OpStore && in.Name == ir.Element {
		return at.Arg(0), at.Arg(1)
	}
	if in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None && len(in.Args) > ir.FirstArg &&
		slices.ContainsFunc(r.values.Models(at), func(m *queries.Model) bool {
			return m.Transfer == queries.Same && m.From.Root == queries.RootArg && m.To.Root == queries.RootThis
		}) {
		return at.Arg(ir.ThisArg), at.Arg(len(in.Args) - 1)
	}
	return container, item
}
