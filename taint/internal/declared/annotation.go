package declared

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A meaning is an annotation with one of its entries.
type meaning struct {
	ir.Annotation
	*queries.Entry
}

// meanings returns those of some annotations, of the classes that they are given as arguments, and
// of the annotations on those that have source.
func (d *Declarations) meanings(list []ir.Annotation) (found []meaning) {
	list = slices.Clip(list)
	for i := 0; i < len(list) && i < limits.Definitions; i++ {
		a := list[i]
		names := []string{a.Name}
		for _, key := range slices.Sorted(maps.Keys(a.Args)) {
			names = append(names, strings.Split(a.Args[key], ",")...)
		}
		for _, name := range names {
			for _, e := range d.annotations[name] {
				if applies(e, a, list) {
					found = append(found, meaning{a, e})
				}
			}
		}
		for _, c := range d.values.ClassesNamed(a.Name) {
			list = append(list, c.Annotations...)
		}
	}
	return found
}

func applies(e *queries.Entry, a ir.Annotation, others []ir.Annotation) bool {
	has := func(name string) bool { return a.Args[name] != "" && a.Args[name] != "false" }
	return (e.Given == "" || has(e.Given)) && !slices.ContainsFunc(e.NotGiven, has) &&
		(e.Beside == nil || e.Placeholder != nil || slices.ContainsFunc(others, func(a ir.Annotation) bool { return slices.Contains(e.Beside, a.Name) }))
}

func enabling(list []meaning, what queries.Enables) bool {
	return slices.ContainsFunc(list, func(m meaning) bool { return m.Enables == what })
}

// constraint returns the shape that some annotations ask for together.
func constraint(list []meaning) shape.Shape {
	found := shape.Any
	if enabling(list, queries.EnablesNothing) {
		return found
	}
	for _, m := range list {
		found = found.And(m.Shape)
		if source, ok := m.Args[m.RegexArgument]; !ok || unresolved.MatchString(source) {
			continue
		} else if m.Anchored {
			found = found.And(shape.Pattern{Source: source, Flags: "s", Whole: true, Nested: true}.Matching())
		} else if strings.HasPrefix(source, "/") && strings.Count(source, "/") > 1 {
			found = found.And(literalPattern(source).Matching())
		} else {
			found = found.And(shape.Pattern{Source: source}.Matching())
		}
	}
	return found
}

// unresolved finds the name that stands in an argument for a constant whose value is not known.
var unresolved = regexp.MustCompile(`^[\w$.]*$|\w\.[A-Z][A-Z_\d]+`)

// around returns the meanings of the annotations of a function, its class, and what they inherit.
func (d *Declarations) around(f *ir.Func) []meaning {
	function, class, _ := d.values.Points.Matcher().Annotations(f)
	return d.meanings(slices.Concat(function, class))
}

// intercepted reports whether a framework validates the parameters of a function.
func (d *Declarations) intercepted(f *ir.Func) bool {
	return enabling(d.around(f), queries.EnablesParameters)
}

// annotated returns what annotations declare of a path from a parameter.
func (d *Declarations) annotated(f *ir.Func, index int, path []step, confirmed bool) shape.Shape {
	_, _, params := d.values.Points.Matcher().Annotations(f)
	if index >= len(params) || params[index] == nil {
		return shape.Any
	}
	own, around := d.meanings(params[index]), d.around(f)
	enabled := func(what queries.Enables) bool {
		return enabling(own, what) || enabling(around, what) && !f.Traits().Classes || slices.Contains(d.everywhere, what)
	}
	intercepted, found := enabling(around, queries.EnablesParameters), shape.Any
	if !slices.ContainsFunc(path, func(s step) bool { return !s.element() }) {
		found = constraint(slices.DeleteFunc(slices.Clone(own), func(m meaning) bool { return !m.Enforced && !intercepted }))
		found = found.And(routePattern(around, params[index], f.Params[index].Name))
		if class := f.Params[index].Class; enabled(queries.EnablesTypes) && (class == "number" || class == "boolean") {
			return shape.Number
		}
	}
	deferred := index+1 < len(f.Params) && slices.ContainsFunc(own, func(m meaning) bool { return slices.Contains(m.DeferredBy, f.Params[index+1].Type) })
	if enabled(queries.EnablesFields) && (confirmed || !deferred) {
		found = found.And(d.annotatedPath(path, f.Params[index].Class, intercepted))
	}
	return found
}

// annotatedPath returns what the annotations of the fields on a path declare, if each but the last
// asks for its object to be validated. class names that of the first, where steps have no
// annotations of their own. elements says that the elements of a list are validated too.
func (d *Declarations) annotatedPath(path []step, class string, elements bool) shape.Shape {
	if len(path) > 0 && path[0].element() && !elements {
		return shape.Any
	}
	var last []meaning
	first := true
	for _, s := range path {
		if s.element() && (s.name != ir.Element || class == "" || !first) {
			continue
		}
		if !first && (!enabling(last, queries.EnablesFields) || enabling(last, queries.EnablesNothing)) {
			return shape.Any
		}
		if class != "" {
			property := d.property(class, s.name)
			s.annotations, class = property.Annotations, property.Class
		}
		last, first = d.meanings(s.annotations), false
	}
	return constraint(last)
}

// property returns the declaration of a field of a class that is a function, or of one that it extends.
func (d *Declarations) property(class, name string) ir.Param {
	if d.classes == nil {
		d.classes = map[string]*ir.Func{}
		for _, f := range d.values.Funcs {
			if f.Properties != nil || f.Extends != "" {
				d.classes[f.File.Path+":"+f.Name] = f
			}
		}
	}
	for f, depth := d.classes[class], 0; f != nil && depth < limits.DeclarationDepth; f, depth = d.classes[f.Extends], depth+1 {
		if i := slices.IndexFunc(f.Properties, func(p ir.Param) bool { return p.Name == name }); i >= 0 {
			return f.Properties[i]
		}
	}
	return ir.Param{}
}

// routePattern returns what the paths of a handler declare of the parameter that is bound to one of
// their placeholders.
func routePattern(around []meaning, annotations []ir.Annotation, name string) shape.Shape {
	for _, m := range around {
		for _, a := range annotations {
			if m.Placeholder != nil && slices.Contains(m.Beside, a.Name) {
				var paths []string
				for _, other := range around {
					if other.Entry == m.Entry {
						paths = append(paths, other.Args["value"], other.Args["path"])
					}
				}
				return placeholders(m.Placeholder, strings.Join(paths, "/"), cmp.Or(a.Args["value"], a.Args["name"], name))
			}
		}
	}
	return shape.Any
}

// placeholders returns what those of one name admit in some paths.
func placeholders(opening *regexp.Regexp, paths, name string) shape.Shape {
	matches := slices.DeleteFunc(opening.FindAllStringSubmatchIndex(paths, -1), func(m []int) bool { return m[2] < 0 || paths[m[2]:m[3]] != name })
	return either(matches, func(_ int, m []int) shape.Shape {
		open, end := byte('{'), byte('}')
		if paths[m[1]-1] == '(' {
			open, end = '(', ')'
		} else if paths[m[1]-1] != ':' {
			return shape.Any
		}
		for i, depth := m[1], 1; i < len(paths); i++ {
			switch paths[i] {
			case '\\':
				i++
			case open:
				depth++
			case end:
				if depth--; depth == 0 {
					return routeShape(strings.TrimSpace(paths[m[1]:i]), open == '(')
				}
			}
		}
		return shape.Any
	})
}

func routeShape(source string, wildcards bool) shape.Shape {
	s := shape.Pattern{Source: source, Flags: "is", Whole: true, Nested: !wildcards}.Matching()
	// Routers match a path before they decode it, and some read a star as any text.
	if s.MayHold("%") || wildcards && strings.Contains(source, "*") {
		return shape.Any
	}
	return s
}
