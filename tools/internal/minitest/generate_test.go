package minitest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The generator has a syntax tree of its own, so that the interpreter shares
// nothing with the frontend that it checks.

// A place is *...*name.field...field.
type place struct {
	stars  int
	name   string
	fields []string
}

type kind int

const (
	copies    kind = iota // to = from
	allocates             // to = new()
	addresses             // to = &from
	sources               // to = source(label)
	sanitizes             // to = sanitize(from, label)
	sinks                 // sink(from, label)
	calls                 // to = from(arguments)
	returns               // return from
	branches              // if (*) body else otherwise
	loops                 // while (*) body
)

type statement struct {
	kind            kind
	to, from        place
	label           string
	arguments       []place
	body, otherwise []*statement
	removed         bool // by shrinking
	line            int  // set by printing
}

type function struct {
	name       string
	parameters []string
	body       []*statement
}

type program struct {
	globals   []string
	functions []*function // the last is Main
}

// features says what a random program may use beside locals, branches and loops.
type features struct {
	fields, calls, recursion, functionValues, globals, pointers bool
}

type generator struct {
	*rand.Rand
	features
	program *program
	current int
}

func generate(seed uint64, with features) *program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), features: with, program: &program{}}
	if with.globals {
		g.program.globals = []string{"g"}
	}
	if with.calls {
		for i := range 1 + g.IntN(3) {
			g.program.functions = append(g.program.functions, &function{name: fmt.Sprint("F", i), parameters: []string{"a", "b"}})
		}
	}
	g.program.functions = append(g.program.functions, &function{name: "Main"})
	for i, f := range g.program.functions {
		g.current = i
		if f.name == "Main" {
			f.body = append([]*statement{{kind: sources, to: g.place(), label: "A"}}, g.block(4+g.IntN(8), 0)...)
			f.body = append(f.body, g.sink(), g.sink(), g.sink())
		} else {
			f.body = append(g.block(1+g.IntN(4), 0), &statement{kind: returns, from: g.place()})
		}
	}
	return g.program
}

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g *generator) name() string {
	if g.globals && g.IntN(4) == 0 {
		return "g"
	}
	return g.pick("a", "b", "c")
}

func (g *generator) place() place {
	p := place{name: g.name()}
	for g.fields && len(p.fields) < 3 && g.IntN(5) < 2 {
		p.fields = append(p.fields, g.pick(".f", ".f", ".h", "[]"))
	}
	if g.pointers && g.IntN(4) == 0 {
		p.stars = 1
	}
	return p
}

func (g *generator) sink() *statement {
	s := &statement{kind: sinks, from: g.place(), label: g.pick("A", "A", "A", "B")}
	if g.fields && s.from.stars == 0 && g.IntN(8) == 0 {
		s.from.fields = append(s.from.fields, ".*")
	}
	return s
}

// callee names a function, or returns "" if the current one may call none.
func (g *generator) callee() string {
	n := g.current
	if g.recursion {
		n = len(g.program.functions) - 1
	}
	if n == 0 {
		return ""
	}
	return g.program.functions[g.IntN(n)].name
}

func (g *generator) block(size, depth int) []*statement {
	body := make([]*statement, size)
	for i := range body {
		body[i] = g.statement(depth)
	}
	return body
}

func (g *generator) statement(depth int) *statement {
	s := &statement{to: g.place(), from: g.place(), label: g.pick("A", "A", "B")}
	switch roll, callee := g.IntN(24), g.callee(); {
	case roll < 2:
		s.kind = sources
	case roll < 4:
		return g.sink()
	case roll < 5:
		s.kind = sanitizes
	case roll < 6:
		s.kind = allocates
	case roll < 8 && depth < 2:
		s.kind, s.body, s.otherwise = branches, g.block(1+g.IntN(2), depth+1), g.block(g.IntN(2), depth+1)
	case roll < 9 && depth < 2:
		s.kind, s.body = loops, g.block(1+g.IntN(3), depth+1)
	case roll < 11 && g.pointers:
		s.kind, s.from = addresses, place{name: g.name()}
	case 11 <= roll && roll < 13 && g.functionValues && callee != "":
		s.from = place{name: callee}
	case 13 <= roll && roll < 15 && g.functionValues && (len(s.from.fields) > 0 || g.current < len(g.program.functions)-1):
		s.kind, s.from.stars, s.arguments = calls, 0, []place{g.place(), g.place()}
	case 15 <= roll && roll < 19 && callee != "":
		s.kind, s.from, s.arguments = calls, place{name: callee}, []place{g.place(), g.place()}
	}
	return s
}

func (p place) String() string {
	return strings.Repeat("*", p.stars) + p.name + strings.Join(p.fields, "")
}

type printer struct{ lines []string }

func (w *printer) add(depth int, format string, args ...any) {
	w.lines = append(w.lines, strings.Repeat("  ", depth)+fmt.Sprintf(format, args...))
}

// print returns the text of the program, and gives each statement its line.
func (p *program) print() string {
	var w printer
	for _, name := range p.globals {
		w.add(0, "var %s;", name)
	}
	for _, f := range p.functions {
		w.add(0, "def %s(%s) {", f.name, strings.Join(f.parameters, ", "))
		w.block(f.body, 1)
		w.add(0, "}")
	}
	return strings.Join(w.lines, "\n") + "\n"
}

func (w *printer) block(body []*statement, depth int) {
	for _, s := range body {
		if s.removed {
			continue
		}
		s.line = len(w.lines) + 1
		switch s.kind {
		case copies:
			w.add(depth, "%v = %v;", s.to, s.from)
		case allocates:
			w.add(depth, "%v = new();", s.to)
		case addresses:
			w.add(depth, "%v = &%v;", s.to, s.from)
		case sources:
			w.add(depth, "%v = source(%s);", s.to, s.label)
		case sanitizes:
			w.add(depth, "%v = sanitize(%v, %s);", s.to, s.from, s.label)
		case sinks:
			w.add(depth, "sink(%v, %s);", s.from, s.label)
		case calls:
			w.add(depth, "%v = %v(%v, %v);", s.to, s.from, s.arguments[0], s.arguments[1])
		case returns:
			w.add(depth, "return %v;", s.from)
		case branches:
			w.add(depth, "if (*) {")
			w.block(s.body, depth+1)
			w.add(depth, "} else {")
			w.block(s.otherwise, depth+1)
			w.add(depth, "}")
		case loops:
			w.add(depth, "while (*) {")
			w.block(s.body, depth+1)
			w.add(depth, "}")
		}
	}
}

// shrink removes every statement without which the program still fails.
func (p *program) shrink(fails func() bool) {
	var visit func(body []*statement) bool
	visit = func(body []*statement) (changed bool) {
		for _, s := range body {
			if s.removed {
				continue
			}
			if s.removed = true; fails() {
				changed = true
				continue
			}
			s.removed = false
			inBody, inOtherwise := visit(s.body), visit(s.otherwise)
			changed = changed || inBody || inOtherwise
		}
		return changed
	}
	for changed := true; changed; {
		changed = false
		for _, f := range p.functions {
			changed = visit(f.body) || changed
		}
	}
}
