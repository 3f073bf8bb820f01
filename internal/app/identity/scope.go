// Package identity describes code in terms that survive edits elsewhere, so that a finding
// can be known again in another version of the program.
package identity

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// ownerDepth is how many objects around a function are named, as in a.b.handler.
const ownerDepth = 4

// An Index names the functions of a linked program. It reads each file when first asked.
type Index struct {
	program *ir.Program
	files   map[*ir.File]*file
	scopes  map[*ir.Func]string
	routes  map[*ir.Func][]string // of the functions that are registered by reference
}

// A file holds what the functions of one file say about each other.
type file struct {
	labels map[*ir.Func]label
	owners map[*ir.Func]string
	// values has the one value that is assigned to a variable, or the zero value if there are more.
	values map[*ir.Var]value
	stores map[value][]ir.Value // by the new object that they fill
}

type value struct {
	f *ir.Func
	v ir.Value
}

// New returns an empty index.
func New(program *ir.Program) *Index {
	return &Index{program: program, files: map[*ir.File]*file{}, scopes: map[*ir.Func]string{}, routes: map[*ir.Func][]string{}}
}

// Function returns the simple name of the nearest function that has one.
func Function(f *ir.Func) string {
	if named := f.Outermost(); !named.Init {
		return named.Name
	}
	return ""
}

// Scope names a function by those around it. One without a name or a label shares its parent's scope.
func (x *Index) Scope(f *ir.Func) string {
	if f == nil {
		return ""
	}
	scope, known := x.scopes[f]
	if !known {
		in := x.file(f.File)
		parts := []string{x.Scope(f.Parent), in.labels[f].String(), in.name(f)}
		scope = strings.ToValidUTF8(strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " > "), "\ufffd")
		x.scopes[f] = scope
	}
	return scope
}

// Scopes returns the Function of each Scope in a file.
func (x *Index) Scopes(f *ir.File) map[string]string {
	scopes := map[string]string{}
	for _, fn := range f.Funcs {
		scopes[x.Scope(fn)] = Function(fn)
	}
	return scopes
}

func (in *file) name(f *ir.Func) string {
	switch {
	case f.Name == "" || f.Init:
		return ""
	case f.Class == nil:
		return strings.TrimPrefix(in.owners[f]+"."+f.Name, ".")
	}
	// The types tell overloads apart.
	types := make([]string, len(f.Params))
	for i, p := range f.Params {
		types[i] = simple(p.Type)
	}
	return simple(f.Class.Name) + "." + f.Name + "(" + strings.Join(types, ", ") + ")"
}

func simple(name string) string { return name[strings.LastIndexAny(name, ".:")+1:] }

func (x *Index) file(f *ir.File) *file {
	in := x.files[f]
	if in == nil {
		in = &file{labels: map[*ir.Func]label{}, owners: map[*ir.Func]string{}, values: map[*ir.Var]value{}, stores: map[value][]ir.Value{}}
		for _, fn := range f.Funcs {
			in.read(fn)
			in.label(fn)
		}
		x.files[f] = in
	}
	return in
}

func (in *file) read(f *ir.Func) {
	homes := map[ir.Value]*ir.Instr{} // the first store of each value
	var methods []*ir.Instr
	for v := range f.Instrs {
		switch instr := &f.Instrs[v]; instr.Op {
		case ir.OpSet:
			if _, again := in.values[instr.Var()]; again {
				in.values[instr.Var()] = value{}
			} else {
				in.values[instr.Var()] = value{f, instr.Args[0]}
			}
		case ir.OpStore, ir.OpSpread:
			if object := (value{f, instr.Args[0]}); f.Instrs[object.v].Op == ir.OpNew {
				in.stores[object] = append(in.stores[object], ir.Value(v))
			}
			homes[instr.Args[1]] = cmp.Or(homes[instr.Args[1]], instr)
			if f.Instrs[instr.Args[1]].Op == ir.OpClosure {
				methods = append(methods, instr)
			}
		default:
		}
	}
	names := map[ir.Value]string{}
	for _, n := range f.Names {
		names[n.Value] = cmp.Or(names[n.Value], n.Name)
	}
	var path func(v ir.Value, depth int) string
	path = func(v ir.Value, depth int) string {
		switch instr := &f.Instrs[v]; {
		case names[v] != "" || depth == 0:
			return names[v]
		case instr.Op == ir.OpClosure:
			return instr.Func().Name
		case instr.Op == ir.OpGet && instr.Var().Owner != nil:
			return instr.Var().Name
		case instr.Op == ir.OpLoad:
			return strings.TrimPrefix(path(instr.Args[0], depth-1)+"."+instr.Name, ".")
		case homes[v] != nil:
			return strings.TrimPrefix(path(homes[v].Args[0], depth-1)+"."+homes[v].Name, ".")
		}
		return ""
	}
	for _, store := range methods {
		// A function that is declared elsewhere stays the same one wherever it is put.
		if method := f.Instrs[store.Args[1]].Func(); names[store.Args[1]] == "" && in.owners[method] == "" {
			in.owners[method] = strings.TrimSuffix(path(store.Args[0], ownerDepth), ".prototype")
		}
	}
}
