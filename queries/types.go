package queries

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

const object = "java.lang.Object"

// javaType is what the user's entries say of a Java class that has no source.
type javaType struct {
	extends []string
	returns map[string]string // by the method's name
}

// HasClass reports whether one of the user's entries names a Java class.
func (c *Config) HasClass(class string) bool { return c.javaTypes[class] != nil }

// Supertypes returns what the user's entries say that a Java class extends.
func (c *Config) Supertypes(class string) []string {
	if t := c.javaTypes[class]; t != nil {
		return t.extends
	}
	return nil
}

// ReturnType returns what the user's entries say that a Java method returns, or "".
func (c *Config) ReturnType(class, method string) string {
	if t := c.javaTypes[class]; t != nil {
		return t.returns[method]
	}
	return ""
}

func javaTypesOf(entries []*Entry) map[string]*javaType {
	types := map[string]*javaType{}
	mention := func(names ...string) {
		for _, name := range names {
			if types[name] == nil && isClassName(name) && strings.Contains(name, ".") {
				types[name] = &javaType{returns: map[string]string{}}
			}
		}
	}
	for _, e := range entries {
		if e.Language != ir.Java {
			continue
		}
		mention(e.returns)
		mention(e.extends...)
		if e.Kind == Annotation {
			mention(slices.Concat(e.Matches, e.Beside, e.DeferredBy)...)
		}
		for _, c := range e.everyCondition {
			mention(c.classNames()...)
		}
		for _, m := range e.models {
			mention(m.pattern.owner)
			if t := types[m.pattern.owner]; t != nil {
				t.extends = append(t.extends, e.extends...)
				if e.returns != "" {
					t.returns[m.pattern.name] = e.returns
				}
			}
		}
	}
	return types
}

// classNames returns the types and annotations that a condition names.
func (c *condition) classNames() []string {
	return slices.Concat(c.types, c.paramType, c.paramHolds, c.takes, c.returns,
		c.fieldAnnotation, c.functionAnnotation, c.classAnnotation, c.paramAnnotation)
}

// hierarchy joins what the program, the library table and the user say of Java's types.
type hierarchy struct {
	prog         *ir.Program
	config       *Config
	supers       memo[string, []string]
	declarations memo[*ir.Func, *declaration]
}

// supertypes returns a type, then all that it extends, nearest first and Object last.
func (h *hierarchy) supertypes(name string) []string {
	return h.supers.get(name, func() []string {
		all, seen := []string{name}, map[string]bool{name: true, object: true}
		for i := 0; i < len(all); i++ {
			// The list of the last type goes on as this one would, which spares a long chain a search for each link.
			if rest, known := h.supers.known(all[i]); known && i == len(all)-1 {
				all = slices.Grow(all, len(rest))
				for _, s := range rest {
					if !seen[s] {
						all = append(all, s)
					}
				}
				break
			}
			direct := slices.Concat(javalib.Supertypes(all[i]), h.config.Supertypes(all[i]))
			for _, c := range h.prog.ClassesNamed(all[i]) {
				direct = append(direct, c.Supers...)
			}
			for _, s := range direct {
				if !seen[s] {
					all, seen[s] = append(all, s), true
				}
			}
		}
		if name != object && strings.ContainsAny(name, ".[") || h.prog.ClassesNamed(name) != nil {
			all = append(all, object)
		}
		return all
	})
}

// parent returns the type whose supertypes are all the others of a type, if those are known already.
// What is worked out for it then serves the type too.
func (h *hierarchy) parent(name string) (string, bool) {
	all := h.supertypes(name)
	if len(all) < 2 {
		return "", false
	}
	rest, _ := h.supers.known(all[1])
	return all[1], slices.Equal(all[1:], rest)
}

// isAny reports whether a type is one of the patterns, or a subtype of one.
func (h *hierarchy) isAny(name string, patterns []string) bool {
	return name != "" && slices.ContainsFunc(h.supertypes(name), func(s string) bool {
		return slices.ContainsFunc(patterns, func(p string) bool { return namesType(p, s) })
	})
}

// namesType reports whether a simple or qualified pattern names a qualified type.
func namesType(pattern, name string) bool {
	head, ok := strings.CutSuffix(name, pattern)
	return ok && strings.HasSuffix(head, ".") || glob(pattern, name)
}

// A declaration holds a function, the methods that it overrides, and the annotations of them all.
type declaration struct {
	methods         []*ir.Func
	function, class []ir.Annotation
	params          [][]ir.Annotation
}

func (d *declaration) empty() bool {
	return d.function == nil && d.class == nil && !slices.ContainsFunc(d.params, func(a []ir.Annotation) bool { return a != nil })
}

func (h *hierarchy) declaration(f *ir.Func) *declaration {
	return h.declarations.get(f, func() *declaration {
		d := &declaration{params: make([][]ir.Annotation, len(f.Params))}
		d.add(f)
		if f.File.Language == ir.JavaScript {
			d.class = f.Annotations
		}
		if f.Class == nil {
			return d
		}
		names := h.supertypes(f.Class.Name)
		above := h.plainOverridden(f)
		if above != nil {
			names = names[:1]
		}
		for _, name := range names {
			for _, c := range h.prog.ClassesNamed(name) {
				if c != f.Class && name == f.Class.Name {
					continue
				}
				d.class = h.withMeta(append(d.class, c.Annotations...))
				for _, other := range c.Methods {
					if c != f.Class && overrides(f, other) {
						d.add(other)
					}
				}
			}
		}
		if above != nil {
			d.methods = slices.Concat(d.methods, above.methods)
		}
		d.function = h.withMeta(d.function)
		return d
	})
}

// plainOverridden returns the declaration of the method that f overrides in its class's parent, if
// that has all that f inherits and no annotation.
func (h *hierarchy) plainOverridden(f *ir.Func) *declaration {
	parent, ok := h.parent(f.Class.Name)
	classes := h.prog.ClassesNamed(parent)
	if !ok || len(classes) != 1 {
		return nil
	}
	var only *ir.Func
	for _, other := range classes[0].Methods {
		if overrides(f, other) {
			if only != nil || !overrides(other, f) || other.Class != classes[0] {
				return nil
			}
			only = other
		}
	}
	if only == nil || !h.declaration(only).empty() {
		return nil
	}
	return h.declaration(only)
}

func (d *declaration) add(f *ir.Func) {
	d.methods = append(d.methods, f)
	d.function = append(d.function, f.Annotations...)
	for i, p := range f.Params {
		d.params[i] = append(d.params[i], p.Annotations...)
	}
}

// withMeta adds the annotations of annotations that have source, as frameworks read them.
func (h *hierarchy) withMeta(list []ir.Annotation) []ir.Annotation {
	for i := 0; i < len(list); i++ {
		for _, c := range h.prog.ClassesNamed(list[i].Name) {
			for _, meta := range c.Annotations {
				if !slices.ContainsFunc(list, func(a ir.Annotation) bool { return a.Name == meta.Name }) {
					list = append(list, meta)
				}
			}
		}
	}
	return list
}

// overrides compares erased signatures, taking Object for a type variable.
func overrides(f, other *ir.Func) bool {
	return f.Name == other.Name && f.Name != "new" && !f.Static &&
		slices.EqualFunc(f.Params, other.Params, func(a, b ir.Param) bool { return a.Type == b.Type || b.Type == object })
}
