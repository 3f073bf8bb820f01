package declared

import (
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A view is one of the values that a schema says something of.
type view uint8

const (
	input     view = iota // what was given to it, once that has passed
	output                // what it made of that
	unchecked             // what it made, whether or not that has passed
	views
)

// A schema is what a declaration admits. A nil schema admits everything.
type schema struct {
	shapes [views]shape.Shape
	// strips is the start of the names that are removed at any depth. With it, the shapes hold of all that is left.
	strips string
	// converted says that later constraints test something other than the input.
	converted bool
	negated   bool // the next constraint is turned round

	fields   map[string]*schema // nil unless it is an object
	others   queries.Others
	elements *schema
	either   []*schema // one of them holds
	also     []*schema // each of them holds

	// Of middleware: the members of the request that it is about.
	under    [][]string
	enforced bool // it lets no other request go on
	fills    bool // it replaces them
}

// A reading says how a schema was applied.
type reading struct {
	view
	open bool // objects may have any other fields
}

// at returns the shape of what a path leads to from a value. That of an object or an array is the
// shape of anything in it.
func (s *schema) at(path []step, r reading) shape.Shape {
	if s == nil || s.converted && r.view == input {
		return shape.Any
	}
	if s.strips != "" && slices.ContainsFunc(path, func(next step) bool { return strings.HasPrefix(next.name, s.strips) }) {
		return shape.Constant
	}
	found := s.inside(path, r)
	if s.strips != "" || !slices.ContainsFunc(path, func(s step) bool { return !s.element() }) {
		found = found.And(s.shapes[r.view])
	}
	if s.either != nil {
		some := shape.Constant
		for _, option := range s.either {
			some = some.Or(option.at(path, r))
		}
		found = found.And(some)
	}
	for _, other := range s.also {
		found = found.And(other.at(path, r))
	}
	return found
}

func (s *schema) inside(path []step, r reading) shape.Shape {
	switch {
	case s.elements != nil && len(path) == 0:
		return s.elements.at(nil, r)
	case s.elements != nil && path[0].element():
		return s.elements.at(path[1:], r)
	case s.fields == nil:
		return shape.Any
	}
	named := len(path) > 0 && path[0].name != ir.Element && path[0].name != ir.Key
	if named {
		if field, ok := s.fields[path[0].name]; ok {
			return field.at(path[1:], r)
		}
	}
	if r.open || r.view == unchecked || s.others == queries.OthersKept || s.others == queries.OthersDropped && r.view == input {
		return shape.Any
	}
	found := shape.Constant
	if !named {
		for _, name := range slices.Sorted(maps.Keys(s.fields)) {
			found = found.Or(s.fields[name].at(nil, r))
		}
	}
	return found
}

// below returns what is left of a path of the request once it has led to what middleware is about.
func (s *schema) below(path []step) ([]step, bool) {
	for _, names := range s.under {
		if len(path) >= len(names) && slices.EqualFunc(names, path[:len(names)], func(name string, s step) bool {
			return name == s.name || name == ir.Star
		}) {
			return path[len(names):], true
		}
	}
	return nil, false
}

// restrict adds a constraint on the value itself.
func (s *schema) restrict(to shape.Shape) {
	s.shapes[input], s.shapes[output] = s.shapes[input].And(to), s.shapes[output].And(to)
}

// A step leads from a value to one of its members.
type step struct {
	name string
	// annotations are those of the field and its getter, where the language declares them.
	annotations []ir.Annotation
}

func (s step) element() bool {
	return s.name == ir.Element || strings.Trim(s.name, "0123456789[]'") == ""
}

func stepsOf(list []queries.Step) (path []step) {
	for _, s := range list {
		path = append(path, step{name: s.Field})
	}
	return path
}

// after returns what is left of a path that begins with another.
func after(path, prefix []step) ([]step, bool) {
	if len(prefix) > len(path) || !slices.EqualFunc(prefix, path[:len(prefix)], func(a, b step) bool { return a.name == b.name && a.name != ir.Element }) {
		return nil, false
	}
	return path[len(prefix):], true
}
