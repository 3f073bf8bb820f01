package mini

import (
	"maps"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// A scope is what lowering must know of a function's names beforehand.
type scope struct {
	parameters []syntax.Node
	body       []syntax.Node
	locals     map[string]*local
	order      []*local // by first mention
}

type local struct {
	variable
	first     syntax.Node
	parameter bool
	bound     bool // a parameter, assigned, or with its address taken
	early     bool // may be read before it is assigned
}

// A surveyor fills in a scope. assigned holds the names that every path to the
// current statement has assigned.
type surveyor struct {
	*unit
	*scope
	assigned map[string]bool
}

func (u *unit) survey(parameters, body []syntax.Node) *scope {
	s := &surveyor{u, &scope{parameters: parameters, body: body, locals: map[string]*local{}}, map[string]bool{}}
	for _, name := range parameters {
		if s.locals[name.Text()] != nil {
			u.mistake(name, "parameter %s is listed twice", name.Text())
		}
		v := s.declare(name)
		v.parameter, v.bound = true, true
	}
	for _, n := range body {
		s.visit(n)
	}
	return s.scope
}

func (s *surveyor) declare(name syntax.Node) *local {
	v := s.locals[name.Text()]
	if v == nil {
		v = &local{first: name}
		s.locals[name.Text()] = v
		s.order = append(s.order, v)
	}
	return v
}

// global returns the global that a name stands for, unless a parameter hides it.
func (s *surveyor) global(name syntax.Node) *global {
	if s.locals[name.Text()] != nil {
		return nil
	}
	return s.globals[name.Text()]
}

func (s *surveyor) read(name syntax.Node) {
	if g := s.global(name); g != nil {
		g.read = true
	} else if v := s.declare(name); !s.assigned[name.Text()] {
		v.early = true
	}
}

func (s *surveyor) visit(n syntax.Node) {
	switch n.Kind() {
	case "assignment":
		s.visit(n.Field("value"))
		if name := bareName(n.Field("target")); !name.Valid() {
			s.visit(n.Field("target"))
		} else if s.global(name) == nil {
			s.declare(name).bound = true
			s.assigned[name.Text()] = true
		}
	case "path":
		s.read(n.Field("name"))
	case "address":
		if g := s.global(n.Field("name")); g != nil {
			g.boxed = true
		} else {
			v := s.declare(n.Field("name"))
			v.boxed, v.bound = true, true
		}
	case "call":
		s.visitCall(n)
	case "if", "while":
		s.visit(n.Field("condition"))
		before := s.assigned
		s.assigned = maps.Clone(before)
		s.visit(n.Field("then"))
		s.visit(n.Field("body"))
		then := s.assigned
		s.assigned = before
		s.visit(n.Field("else"))
		maps.DeleteFunc(s.assigned, func(name string, _ bool) bool { return !then[name] })
	default:
		for _, c := range salvage(nil, n) {
			s.visit(c)
		}
	}
}

func (s *surveyor) visitCall(n syntax.Node) {
	arguments := salvage(nil, n.Field("arguments"))
	name := bareName(n.Field("callee"))
	if b, ok := builtins[name.Text()]; ok {
		arguments = arguments[:min(b.values, len(arguments))]
	} else if g := s.global(name); g != nil || !name.Valid() {
		s.visit(n.Field("callee"))
	}
	for _, a := range arguments {
		s.visit(a)
	}
}

// bareName returns the name of a path that has no steps, and otherwise no node.
func bareName(n syntax.Node) syntax.Node {
	if n.Kind() != "path" || n.Field("step").Valid() {
		return syntax.Node{}
	}
	return n.Field("name")
}
