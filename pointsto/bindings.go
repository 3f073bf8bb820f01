package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A token is what a dependency injector files a dependency under: a text, or an object such as a
// class or a symbol. All injectors of a program are taken for one.
type token struct {
	text   string
	object object
}

// A tie waits for the objects of a token, and joins a node to what each stands for.
type tie struct {
	at, token place
	value     node
	lookup    bool // value gets what the token stands for, and does not give it
	linked    []token
}

func (e *expansion) applyBinding(m *queries.Model) {
	value := e.temp()
	add := func(p queries.Place, lookup bool) {
		for _, v := range e.tokensAt(p) {
			e.bindings = append(e.bindings, &tie{at: e.place, token: place{e.f, v}, value: value, lookup: lookup})
		}
	}
	if add(m.Token, m.At.Root != queries.NoRoot); m.At.Root != queries.NoRoot {
		e.write(m.At, e.roots(m.At), value)
		return
	}
	add(m.Alias, true)
	for _, p := range m.Gives {
		for _, y := range e.readAll(e.roots(p), p.Steps) {
			e.move.Append(value, y)
		}
	}
	for _, p := range m.Classes {
		for _, v := range e.written(p) {
			e.move.Append(value, e.instanceFrom(e.f.node(v)))
		}
	}
}

func (e *expansion) tokensAt(p queries.Place) []ir.Value {
	values := e.written(p)
	if p.Root != queries.RootThis || len(p.Steps) > 0 || len(values) == 0 {
		return values
	}
	if made := origin(e.f, values[0]).instr(); made.Op == ir.OpCall && len(made.Args) > ir.FirstArg {
		return made.Args[ir.FirstArg : ir.FirstArg+1]
	}
	return nil
}

// written returns the values at a place whose steps lead through the literals of the function.
func (e *expansion) written(p queries.Place) []ir.Value {
	values := e.operands(p)
	for _, s := range p.Steps {
		var next []ir.Value
		for i := range e.f.Instrs {
			if in := &e.f.Instrs[i]; in.Op == ir.OpStore && in.Name == s.Field && slices.Contains(values, in.Args[0]) {
				next = append(next, in.Args[1])
			}
		}
		values = next
	}
	return values
}

// linkBindings ties each binding to the tokens that have reached it.
func (a *analysis) linkBindings() (added bool) {
	for _, b := range a.bindings {
		for _, t := range a.tokensOf(b.token) {
			if !slices.Contains(b.linked, t) {
				b.linked, added = append(b.linked, t), true
				a.link(b, t)
			}
		}
	}
	return added
}

func (a *analysis) link(b *tie, t token) {
	if a.tokens == nil {
		a.tokens = map[token]node{}
	}
	if a.tokens[t] == 0 {
		a.tokens[t] = a.temp()
	}
	if !b.lookup {
		a.move.Append(a.tokens[t], b.value)
		// A parameter that is declared with a class asks for that token.
		if a.objects[t.object].kind == kindClosure {
			a.store.Append(b.token.node(), a.field(b.at.f.File.Language, ir.Instance, nil), b.value)
		}
		return
	}
	a.move.Append(b.value, a.tokens[t])
	// A class needs no binding to stand for its own instance.
	if o := a.objects[t.object]; o.kind == kindLibrary {
		a.seed.Append(b.value, a.library(a.matcher.Result(o.state)), b.at.f.id)
	} else if o.kind == kindClosure {
		e, class := expansion{analysis: a, place: b.at}, a.temp()
		a.seed.Append(class, t.object, b.at.f.id)
		a.move.Append(b.value, e.instanceFrom(class))
	}
}

func (a *analysis) tokensOf(p place) (tokens []token) {
	if text, ok := a.text(p); ok {
		return []token{{text: text}}
	}
	if text, ok := registeredSymbol(origin(p.f, p.v)); ok {
		return []token{{text: text}}
	}
	for _, h := range a.sets.at(p.node()) {
		t := token{object: h}
		if o := &a.objects[h]; o.site != 0 {
			if text, ok := registeredSymbol(a.placeOf(o.site)); ok {
				t = token{text: text}
			}
		} else if o.state == 0 {
			continue
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// registeredSymbol returns the key of Symbol.for, which gives one symbol wherever it is called.
func registeredSymbol(p place) (string, bool) {
	in := p.instr()
	if in.Op != ir.OpCall || in.Call().Name != "for" || len(in.Args) != ir.FirstArg+1 {
		return "", false
	}
	text, kind := p.f.Constant(in.Args[ir.FirstArg])
	return "Symbol.for " + text, kind == ir.String
}
