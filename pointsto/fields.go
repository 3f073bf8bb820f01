package pointsto

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
)

// MayHaveField reports whether the static type of a Java value allows an object with a field.
func (r *Result) MayHaveField(v ir.ID, name string) bool {
	f, value := r.a.prog.At(v)
	typ := f.TypeOf(value)
	if len(r.a.prog.ClassesNamed(typ)) != 1 {
		return true
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.a.types.Named(typ, f.File).MayHaveField(name)
}

// Collaborator reports whether a field holds a part of the program rather than data: an
// implementation of one of its interfaces, a singleton, an object that a container manages, or a
// stream's owner. Nothing that builds objects from outside data fills such a field.
func (r *Result) Collaborator(field *ir.Field) bool {
	if injected(field) {
		return true
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	t := r.a.types.Named(field.Type, field.Class.File)
	c := t.Class
	if c != nil && isOutput(r.a.types.Named(field.Class.Name, field.Class.File)) && !isOutput(t) {
		return true
	}
	if c == nil || slices.ContainsFunc(c.Annotations, binding) {
		return false
	}
	if c.Abstract && !slices.ContainsFunc(c.Methods, func(m *ir.Func) bool { return m.Name == "new" }) {
		return true
	}
	return Managed(c) || slices.ContainsFunc(c.Methods, func(m *ir.Func) bool { return providesInstance(m) && !returnsNew(m) })
}

func isOutput(t *hierarchy.Type) bool { return t.Extends("java.io.OutputStream", "java.io.Writer") }

// Enums returns the names of the enums with source.
func (r *Result) Enums() map[string]bool {
	names := map[string]bool{}
	for _, c := range r.a.prog.Classes {
		if slices.Contains(c.Supers, "java.lang.Enum") {
			names[c.Name] = true
		}
	}
	return names
}

// Service reports whether a class makes its own objects, or is one that a container manages.
func Service(c *ir.Class) bool { return Managed(c) || slices.ContainsFunc(c.Methods, providesInstance) }

func providesInstance(m *ir.Func) bool {
	return m.Static && m.Name == "getInstance" && m.Result == m.Class.Name
}

// returnsNew reports whether a function may return an object that it makes and puts nowhere else.
func returnsNew(f *ir.Func) bool {
	kept := func(v ir.Value) bool {
		return slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
			return in.Op == ir.OpSet && in.Args[0] == v || in.Op == ir.OpStore && in.Args[1] == v ||
				in.Op == ir.OpCall && slices.Contains(in.Args[ir.FirstArg:], v)
		})
	}
	return slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
		return in.Op == ir.OpReturn && len(in.Args) > 0 && slices.ContainsFunc(alternatives(f, in.Args[0]), func(v ir.Value) bool {
			call := f.Instrs[v].Call()
			return call != nil && call.Construct && !kept(v)
		})
	})
}

// binding reports whether an annotation tells a serialiser how to make objects of a type.
func binding(note ir.Annotation) bool {
	name := dotted.Last(note.Name)
	return strings.HasPrefix(name, "Json") || strings.HasPrefix(name, "Xml")
}

// managedSuffixes end the names of the annotations that hand a class to a container.
var managedSuffixes = []string{"Service", "Component", "Repository", "Controller", "Singleton", "Scoped", "Named", "Stateless", "Stateful"}

// Managed reports whether a container makes the objects of a class.
func Managed(c *ir.Class) bool {
	return slices.ContainsFunc(c.Annotations, func(a ir.Annotation) bool {
		return slices.ContainsFunc(managedSuffixes, func(suffix string) bool { return strings.HasSuffix(a.Name, suffix) })
	})
}
