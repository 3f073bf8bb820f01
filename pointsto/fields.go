package pointsto

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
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
// implementation of one of its interfaces, a singleton, or an object that a container manages.
// Nothing that builds objects from outside data fills such a field.
func (r *Result) Collaborator(field *ir.Field) bool {
	if injected(field) {
		return true
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	t := r.a.types.Named(field.Type, field.Class.File)
	c := t.Class
	if c == nil || slices.ContainsFunc(c.Annotations, binding) {
		return false
	}
	if c.Abstract && !slices.ContainsFunc(c.Methods, func(m *ir.Func) bool { return m.Name == "new" }) {
		return true
	}
	return Service(c)
}

// Service reports whether a class is a singleton, or one that a container manages.
func Service(c *ir.Class) bool {
	return Managed(c) || slices.ContainsFunc(c.Methods, func(m *ir.Func) bool { return m.Static && m.Name == "getInstance" && m.Result == c.Name })
}

// binding reports whether an annotation tells a serialiser how to make objects of a type.
func binding(note ir.Annotation) bool {
	name := note.Name[strings.LastIndexByte(note.Name, '.')+1:]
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
