// Package hierarchy answers questions about Java's classes: subtyping, method lookup, and
// the targets of a call when only the receiver's declared type is known.
package hierarchy

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

const root = "java.lang.Object"

// Hierarchy holds the types that a program mentions. It is not safe for concurrent use.
type Hierarchy struct {
	prog    *ir.Program
	byName  map[string]*Type
	byClass map[*ir.Class]*Type
	types   []*Type
}

// Type is a class, interface or array type, with or without source.
type Type struct {
	ID    uint32
	Name  string
	Class *ir.Class // nil without source

	supers, subs []*Type
	ancestors    map[string]bool
	partial      bool // some ancestor is unknown, so there may be more
	descendants  []*Type
	bodies       map[string]*ir.Func
	abstract     *string
	fields       map[string]bool
}

// New links the classes of a program.
func New(prog *ir.Program) *Hierarchy {
	h := &Hierarchy{prog: prog, byName: map[string]*Type{}, byClass: make(map[*ir.Class]*Type, len(prog.Classes))}
	for _, c := range prog.Classes {
		h.byClass[c] = h.add(c.Name, c)
	}
	for _, c := range prog.Classes {
		h.link(h.byClass[c], c.Supers, c.File)
	}
	return h
}

func (h *Hierarchy) add(name string, c *ir.Class) *Type {
	t := &Type{ID: uint32(len(h.types)), Name: name, Class: c}
	h.types = append(h.types, t)
	return t
}

func (h *Hierarchy) link(t *Type, supers []string, from *ir.File) {
	for _, name := range supers {
		super := h.Named(name, from)
		t.supers, super.subs = append(t.supers, super), append(super.subs, t)
	}
}

// Of returns the type of a class that has source.
func (h *Hierarchy) Of(c *ir.Class) *Type { return h.byClass[c] }

// ByID returns the type with an ID.
func (h *Hierarchy) ByID(id uint32) *Type { return h.types[id] }

// Named returns the type that a name means in a file. Among classes that repeat a name,
// that is the one nearest in the tree of folders.
func (h *Hierarchy) Named(name string, from *ir.File) *Type {
	if t := h.byName[name]; t != nil {
		return t
	}
	classes := h.prog.ClassesNamed(name)
	if len(classes) == 0 {
		t := h.add(name, nil)
		h.byName[name] = t
		h.link(t, javalib.Supertypes(name), from)
		return t
	}
	if len(classes) == 1 {
		h.byName[name] = h.byClass[classes[0]]
	}
	return h.byClass[slices.MaxFunc(classes, func(a, b *ir.Class) int {
		return commonPrefix(a.File.Path, from.Path) - commonPrefix(b.File.Path, from.Path)
	})]
}

// commonPrefix counts the folders that two paths share.
func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return strings.Count(a[:n], "/")
}

// Varies reports whether values of t may differ in the code that they lead to: it has
// subtypes in the source, or it is a library's type that may be a function or hold objects.
func (t *Type) Varies() bool {
	if t.Class != nil {
		return t.Class.Abstract || len(t.subs) > 0
	}
	return len(t.subs) > 0 || t.Name == root || t.IsArray() || t.Name == "java.lang.Runnable" || strings.HasPrefix(t.Name, "java.util.")
}

// IsArray reports whether t is an array type.
func (t *Type) IsArray() bool { return strings.HasSuffix(t.Name, "[]") }

// lineage returns t and its supertypes: the superclasses first, then the interfaces from
// near to far. Broken source may have cycles.
func (t *Type) lineage() []*Type {
	line := []*Type{t}
	seen := map[*Type]bool{t: true}
	for c := t; len(c.supers) > 0 && !seen[c.supers[0]]; c = c.supers[0] {
		line, seen[c.supers[0]] = append(line, c.supers[0]), true
	}
	for i := 0; i < len(line); i++ {
		for _, super := range line[i].supers {
			if !seen[super] {
				line, seen[super] = append(line, super), true
			}
		}
	}
	return line
}

// MayBe reports whether an object of exactly type t may be an instance of super.
func (t *Type) MayBe(super *Type) bool {
	switch {
	case t == super || super.Name == root || super.Name == "":
		return true
	case t.IsArray() || super.IsArray():
		return t.IsArray() && (super.IsArray() || super.Name == "java.io.Serializable" || super.Name == "java.lang.Cloneable")
	}
	if t.ancestors == nil {
		t.ancestors = map[string]bool{}
		for _, a := range t.lineage() {
			t.ancestors[a.Name] = true
			t.partial = t.partial || a.Class == nil && a.Name != root && !javalib.Has(a.Name)
		}
	}
	return t.ancestors[super.Name] || super.Class == nil && (t.partial || !javalib.Has(super.Name) && t.extendsLibrary())
}

func (t *Type) extendsLibrary() bool {
	return t.Class == nil || slices.ContainsFunc(t.lineage(), func(a *Type) bool { return a.Class == nil && a.Name != root })
}

// Lookup returns the body that an object of exactly type t runs for a selector, or nil.
func (t *Type) Lookup(selector string) *ir.Func {
	if t.Class == nil {
		return nil
	}
	if body := t.Class.Dispatch[selector]; body != nil {
		return body
	}
	body, ok := t.bodies[selector]
	if !ok {
		var owner *Type
		for _, a := range t.lineage() {
			if a.Class == nil || a.Class.Dispatch[selector] == nil {
				continue
			}
			// A default method gives way to one in a subinterface, wherever that is listed.
			if owner == nil || a.MayBe(owner) {
				owner, body = a, a.Class.Dispatch[selector]
			}
		}
		if t.bodies == nil {
			t.bodies = map[string]*ir.Func{}
		}
		t.bodies[selector] = body
	}
	return body
}

// Functional returns the body that runs when an object of type t is used as a callback.
func (t *Type) Functional() *ir.Func {
	if t.Class != nil && t.Class.Functional != nil {
		return t.Class.Functional
	}
	for _, a := range t.lineage() {
		if a.Class != nil && a.Class.Functional != nil {
			return a.Class.Functional
		}
	}
	return nil
}

// ShowsLibrary reports whether a library that is handed a t may know it as a callback with a method of that name.
func (t *Type) ShowsLibrary(method string) bool {
	return slices.ContainsFunc(t.lineage(), func(a *Type) bool { return a.Class == nil && a.LambdaAnswers(method) })
}

// Extends reports whether t is known to be one of some types, or a subtype of one.
func (t *Type) Extends(names ...string) bool {
	return slices.ContainsFunc(t.lineage(), func(a *Type) bool { return slices.Contains(names, a.Name) })
}

// Descendants returns t and its subtypes, as far as they have source.
func (t *Type) Descendants() []*Type {
	if t.descendants == nil {
		all, seen := []*Type{t}, map[*Type]bool{t: true}
		for i := 0; i < len(all); i++ {
			for _, sub := range all[i].subs {
				if !seen[sub] {
					all, seen[sub] = append(all, sub), true
				}
			}
		}
		t.descendants = slices.DeleteFunc(all, func(d *Type) bool { return d.Class == nil })
	}
	return t.descendants
}

// MayHaveField reports whether t, or a subtype or supertype of one, declares a field.
func (t *Type) MayHaveField(name string) bool {
	if t.fields == nil {
		t.fields = map[string]bool{}
		for _, d := range t.Descendants() {
			for _, a := range d.lineage() {
				if a.Class != nil {
					for _, f := range a.Class.Fields {
						t.fields[f.Name] = true
					}
				}
			}
		}
	}
	return t.fields[name]
}

const anyMethod = "*"

// LambdaAnswers reports whether a lambda of type t would run for a method of that name.
func (t *Type) LambdaAnswers(name string) bool {
	if t.abstract == nil {
		only := t.onlyAbstract()
		t.abstract = &only
	}
	return *t.abstract == name || *t.abstract == anyMethod && !objectMethod(name)
}

func objectMethod(name string) bool {
	return name == "equals" || name == "hashCode" || name == "toString" || name == "getClass"
}

// onlyAbstract returns the name of the one abstract method of an interface, anyMethod if
// the type is unknown, and otherwise "".
func (t *Type) onlyAbstract() string {
	only, several := "", false
	settled := map[string]bool{}
	note := func(name string, abstract bool) {
		if abstract && !settled[name] && !objectMethod(name) {
			only, several = name, several || only != "" && only != name
		}
	}
	for _, a := range t.lineage() {
		var bodies []string
		switch library := javalib.Lookup(a.Name); {
		case a.Name == root:
		case a.Class != nil:
			if !a.Class.Abstract {
				return ""
			}
			for _, m := range a.Class.Methods {
				if note(m.Name, m.Abstract); !m.Abstract {
					bodies = append(bodies, m.Name)
				}
			}
		case library != nil && library.Flags&javalib.Interface == 0 || a.IsArray():
			return ""
		case library == nil || library.Flags&javalib.Partial != 0:
			if only == "" {
				return anyMethod
			}
		default:
			for _, m := range library.Methods() {
				if note(m.Name, m.Flags&javalib.Abstract != 0); m.Flags&javalib.Abstract == 0 {
					bodies = append(bodies, m.Name)
				}
			}
		}
		for _, name := range bodies {
			settled[name] = true
		}
	}
	if several {
		return ""
	}
	return only
}
