package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// function is the state of the function being lowered.
type function struct {
	scope   int // where its bindings start
	targets []target

	// An arrow function has these of the function around it.
	ownThis   bool    // the receiver is ir.This
	this      *ir.Var // the receiver, for nested functions
	arguments *ir.Var
	home      home

	class     *class // the class whose fields are still to be initialised
	async     bool   // a yield is an await
	generator *generator
	machine   *machine
}

// home says what super means in a method.
type home struct {
	parent   *ir.Var // the superclass, or the prototype of an object literal
	instance bool    // members are looked up in parent.prototype
	builtin  bool    // the superclass is one of the language's own
}

// signature is what the surroundings of a function say about it.
type signature struct {
	name        string
	home        home
	annotations []ir.Annotation
	class       *class    // set for a constructor
	settles     []*ir.Var // for the executor of a promise, what its parameters write
	async       bool      // it is a generator that is run as an async function
}

func (l *lowerer) this() ir.Value {
	if l.fn.ownThis {
		return ir.This
	}
	return l.b.Get(l.fn.this)
}

func (l *lowerer) super() ir.Value {
	h := l.fn.home
	switch {
	case h.parent == nil:
		return l.b.Load(l.this(), "__proto__")
	case h.instance:
		return l.b.Load(l.b.Get(h.parent), "prototype")
	}
	return l.b.Get(h.parent)
}

func (l *lowerer) functionDeclaration(n node) {
	f, hoisted := l.hoisted[n]
	if !hoisted {
		name := n.Field("name").Text()
		f = ir.NewFunc(l.module.file, l.b.Func, name, span(n))
		l.write(name, l.b.Closure(f), n)
	}
	delete(l.hoisted, n)
	l.body(f, n, signature{})
}

func (l *lowerer) functionExpression(n node, s signature) ir.Value {
	outer := l.enter()
	var self *binding
	if name := n.Field("name"); name.Kind() == "identifier" {
		s.name, self = name.Text(), l.declare(name.Text())
		self.function = n
	}
	f := ir.NewFunc(l.module.file, l.b.Func, s.name, span(n))
	l.body(f, n, s)
	l.leave(outer)
	closure := l.b.Closure(f)
	if self != nil && self.used {
		l.b.Set(self.variable, closure)
	}
	return closure
}

// body lowers the parameters and the body of n as those of f.
func (l *lowerer) body(f *ir.Func, n node, s signature) {
	f.Annotations = s.annotations
	outerBuilder, outerFn, outerScope := l.b, l.fn, l.enter()
	l.b = ir.Build(f)
	l.fn = &function{scope: l.scope, home: s.home, class: s.class, async: s.async}
	if n.Kind() == "arrow_function" {
		l.fn.this, l.fn.arguments, l.fn.home = outerFn.this, outerFn.arguments, outerFn.home
	} else {
		l.fn.ownThis, l.fn.this = true, l.temporary(ir.This)
		if l.module.usesArguments[n.ID()] {
			l.fn.arguments = l.temporary(l.b.Rest(0))
		}
	}
	body := n.Field("body")
	if result := n.Field("return_type").NamedChild(0).Text(); result == "string" || result == "Promise<string>" {
		f.Result = "string"
	}
	switch {
	case s.class != nil && n.Kind() != "method_definition":
		l.defaultConstructor()
	case body.Kind() == "statement_block":
		f.Directives = directives(body)
		l.parameters(n, s.settles)
		l.blockBody(n, body)
	default:
		l.parameters(n, s.settles)
		l.b.Span = span(body)
		value := l.expr(body)
		l.salvageWithin(body)
		l.b.Return(value)
	}
	l.leave(outerScope)
	l.b, l.fn = outerBuilder, outerFn
}

// directives returns the strings that stand alone at the start of a body.
func directives(body node) (found []string) {
	for n := range body.NamedChildren() {
		if n.Kind() == "expression_statement" && operand(n).Kind() == "string" {
			text, _ := stringOf(operand(n))
			found = append(found, text)
		} else if n.Kind() != "hash_bang_line" {
			break
		}
	}
	return found
}

func (l *lowerer) blockBody(n, body node) {
	if n.ChildOfKind("*").Valid() && !l.fn.async {
		l.startGenerator()
	}
	l.hoistVariables(body, true)
	l.declareLexical(body)
	l.hoistFunctions(body)
	if c := l.fn.class; c != nil && (c.parent == nil || !strings.Contains(body.Text(), "super")) {
		l.initialiseFields()
	}
	l.statements(body)
	if l.fn.generator != nil && !l.b.Ended() {
		l.b.Span = span(lastChild(body))
		l.finishGenerator(ir.None)
	}
}

// parameterCount counts the parameters of a function literal. A rest parameter counts
// as two, since it stands for any number.
func parameterCount(function node) int {
	if function.Field("parameter").Valid() {
		return 1
	}
	parameters := function.Field("parameters")
	if strings.Contains(parameters.Text(), "...") {
		return parameters.NamedChildCount() + 1
	}
	return parameters.NamedChildCount()
}

func (l *lowerer) parameters(function node, settles []*ir.Var) {
	list := function.Field("parameters")
	if single := function.Field("parameter"); single.Valid() {
		l.declareAll(single)
		l.parameter(single)
	}
	l.declareAll(list)
	for n := range list.NamedChildren() {
		if !n.IsError() {
			l.parameter(n)
		}
	}
	for i, p := range l.b.Func.Params[:min(len(settles), len(l.b.Func.Params))] {
		if b := l.local(p.Name); b != nil {
			b.settles = settles[i]
		}
	}
}

func (l *lowerer) parameter(n node) {
	pattern, fallback := n, node{}
	switch n.Kind() {
	case "required_parameter", "optional_parameter":
		pattern, fallback = n.Field("pattern"), n.Field("value")
	case "assignment_pattern":
		pattern, fallback = n.Child(0), n.Field("right")
	}
	l.b.Span = span(pattern)
	switch pattern.Kind() {
	case "this":
		return
	case "rest_pattern":
		l.assign(operand(pattern), l.b.Rest(len(l.b.Func.Params)), node{})
		return
	}
	name := ""
	if pattern.Kind() == "identifier" {
		name = pattern.Text()
	}
	annotations, supplied := l.injectors(n)
	value := l.b.Param(name, "", annotations...)
	if params := l.b.Func.Params; len(annotations) > 0 {
		params[len(params)-1].Class = l.declaredClass(n.Field("type"))
	}
	if c := l.fn.class; c != nil {
		value = l.injected(value, typeNames(nil, n.Field("type")), c.managed)
	} else {
		value = l.annotated(value, n.Field("type"))
	}
	value = l.orDefault(l.anyOf(append([]ir.Value{value}, supplied...)...), fallback)
	l.assign(pattern, value, node{})
	if n.ChildOfKind("accessibility_modifier").Valid() || n.ChildOfKind("readonly").Valid() {
		l.b.Store(ir.This, name, value)
	}
}
