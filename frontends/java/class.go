package java

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// lowerClass lowers the members of a class, other than its member classes.
func (l *lowerer) lowerClass(c *class) {
	c.publish()
	l.guard(c.node, func() { l.staticInitialiser(c) })
	for _, m := range c.methodList {
		l.guard(m.node, func() { l.method(m) })
	}
	if c.node.HasError() || !isClassDeclaration(c.node.Kind()) {
		l.guard(c.node, func() { l.strays(c) })
	}
}

// dropSyntax lets the file's tree be freed while other files still use the class.
func (c *class) dropSyntax() {
	c.node, c.items = syntax.Node{}, nil
	for _, m := range c.methodList {
		m.node, m.formals = syntax.Node{}, nil
	}
	for _, f := range c.fieldList {
		f.node, f.value = syntax.Node{}, syntax.Node{}
	}
}

func (l *lowerer) method(m *method) {
	c := m.class
	l.frame, l.scope = &frame{b: ir.Build(m.fn), class: c, static: m.has(static), result: m.result}, m.scope
	if m.fn.Static = l.static; m.generate == nil {
		m.fn.Annotations = append(c.annotations(m.node), l.world.mapped(m)...)
	}
	start := l.enter()
	var room [8]operand
	args := room[:0]
	for i, p := range m.formals {
		if p.node.Valid() {
			l.at(p.node)
		}
		arg := l.typed(l.b.Param(p.name, "", c.variableAnnotations(p.node)...), m.params[i])
		m.fn.Params[i].Type, m.fn.Params[i].Holds = m.erased[i], m.params[i].holds()
		// An annotated parameter is filled by a framework, so no alias of it is lost this way.
		if len(m.fn.Params[i].Annotations) > 0 && arg.t.holdsOnlyScalars() {
			l.b.Instr(arg.v).Scalar = true
		}
		l.define(p.name, arg)
		args = append(args, arg)
	}
	l.b.Span = ir.Span{Start: m.fn.Span.Start, End: m.fn.Span.Start}
	if m.name == "new" {
		l.receiveHidden(c)
		l.initialise = func() { l.instanceInitialisers(start) }
	}
	body := m.node.Field("body")
	switch {
	case m.generate != nil:
		l.at(m.node)
		m.generate(l, slices.Clone(args))
	case m.name == "new":
		l.constructorBody(m, body)
	default:
		l.statements(body)
	}
}

// receiveHidden takes the enclosing instance and the captured variables, which follow a
// constructor's own parameters.
func (l *lowerer) receiveHidden(c *class) {
	if f := c.outerField; f != nil {
		l.b.StoreField(ir.This, f, l.b.Param(f.Name, f.Type))
	}
	for _, held := range c.captures {
		l.b.StoreField(ir.This, held.field, l.b.Param(held.variable.name, held.field.Type))
	}
}

func (l *lowerer) constructorBody(m *method, body syntax.Node) {
	explicit := false
	for n := range body.NamedChildren() {
		explicit = explicit || n.Kind() == "explicit_constructor_invocation" || isLateConstructorCall(n.Child(0))
	}
	if !explicit {
		l.implicitSuper()
	}
	l.statements(body)
	if m.node.Kind() == "compact_constructor_declaration" {
		for _, f := range m.class.components {
			if v := l.variables[f.name]; v != nil {
				l.at(f.node).StoreField(ir.This, f.ir, l.read(v).v)
			}
		}
	}
}

// implicitSuper starts a constructor that calls no other.
func (l *lowerer) implicitSuper() {
	if super := l.class.superclass(); super.class.unit != nil && !super.isObject() && super.name != enumName {
		s := site{span: l.b.Span, nameSpan: l.b.Span}
		l.delegate(&s, super)
	}
	l.initialise()
}

// constructorCall lowers this(...) or super(...).
func (l *lowerer) constructorCall(n, keyword syntax.Node, super bool) {
	s := site{span: batch.Span(n), nameSpan: batch.Span(keyword)}
	if outer := n.Field("object"); outer.Valid() {
		s.outer = l.expr(outer, nil).v
	}
	defer l.popArguments(l.pushArguments(&s, n.Field("arguments")))
	if !super {
		l.delegate(&s, l.class.self)
		return
	}
	l.delegate(&s, l.class.superclass())
	if l.initialise != nil {
		l.initialise()
	}
}

// delegate runs another constructor on the object that is being built.
func (l *lowerer) delegate(s *site, to *typ) {
	s.name, s.owner, s.candidates = "new", to, to.class.overloads("new")
	s.receiver, s.exact = l.this(), true
	l.call(s)
}

// instanceInitialisers lowers them into a constructor, out of sight of its variables.
func (l *lowerer) instanceInitialisers(constructor mark) {
	l.initialise = nil
	c, inner := l.class, l.scope
	hidden := l.hide(constructor)
	l.scope = &c.scope
	l.initialisers(c, 0)
	l.scope = inner
	for _, v := range hidden {
		l.reveal(v)
	}
}

func (l *lowerer) staticInitialiser(c *class) {
	needed := slices.ContainsFunc(c.fieldList, func(f *field) bool { return f.has(static) && f.initialised() }) ||
		slices.ContainsFunc(c.items, func(n syntax.Node) bool { return n.Kind() == "static_initializer" })
	if !needed {
		return
	}
	fn := ir.NewFunc(l.unit.file, nil, "static", batch.Span(c.node))
	fn.Class, fn.Init, fn.Static, c.ir.Init = c.ir, true, true, fn
	l.frame, l.scope = &frame{b: ir.Build(fn), class: c, static: true}, &c.scope
	l.initialisers(c, static)
}

// initialised reports whether there is code to run for the field.
func (f *field) initialised() bool {
	return f.has(enum) || f.value.Valid() && (!f.constant.known() || !f.has(static))
}

// initialisers lowers the static or the instance initialisers in the order they are written.
func (l *lowerer) initialisers(c *class, which modifiers) {
	fields := c.fieldList[len(c.components):]
	for _, n := range c.items {
		for ; len(fields) > 0 && fields[0].node == n; fields = fields[1:] {
			if f := fields[0]; f.modifiers&static == which && f.initialised() {
				l.initialiseField(f)
			}
		}
		if kind := n.Kind(); which == 0 && kind == "block" && !c.node.HasError() {
			l.statement(n)
		} else if which == static && kind == "static_initializer" {
			l.statement(n.ChildOfKind("block"))
		}
	}
}

func (l *lowerer) initialiseField(f *field) {
	start := l.enter()
	if f.has(enum) {
		value := l.enumConstant(f)
		l.b.Instr(value.v).Scalar = false
		l.at(f.node).Set(f.global, value.v)
	} else {
		value := l.expr(f.value, f.typ)
		l.at(f.value.Parent())
		l.writeField(ir.This, f, value)
	}
	l.leave(start)
}

// strays lowers the statements that a syntax error left outside any method. The parameter
// lists among them declare their variables.
func (l *lowerer) strays(c *class) {
	var fn *ir.Func
	for _, n := range c.items {
		switch kind := n.Kind(); kind {
		case "field_declaration", "constant_declaration", "enum_constant", "method_declaration", "static_initializer",
			"annotation_type_element_declaration", "constructor_declaration", "compact_constructor_declaration":
		default:
			if isClassDeclaration(kind) || kind == "block" && !c.node.HasError() {
				continue
			}
			if fn == nil {
				fn = ir.NewFunc(l.unit.file, nil, "", batch.Span(c.node))
				fn.Class = c.ir
				l.frame, l.scope = &frame{b: ir.Build(fn), class: c}, &c.scope
			}
			// What follows a return belongs to another method, so it must stay reachable.
			next := l.b.NewLabel()
			l.require(l.b.Unknown(), next)
			l.statement(n)
			l.b.Start(next)
		}
	}
}

// localClass declares and lowers a class that is written in a body. prepare may give it a
// supertype and a constructor.
func (l *lowerer) localClass(n syntax.Node, super *typ, prepare func(*class)) *class {
	c := l.classes[n]
	if c != nil {
		for i, held := range c.captures {
			if v := l.variables[held.variable.name]; v != nil {
				c.captures[i].variable = v
			}
		}
		l.scope = &scope{parent: l.scope, unit: l.unit, local: c}
		return c
	}
	simple := n.Field("name").Text()
	l.class.locals++
	own := &scope{parent: l.scope, unit: l.unit}
	c = l.unit.declare(n, l.class.name+"."+strconv.Itoa(l.class.locals)+simple, l.class, own)
	if c.modifiers |= local; simple != "" {
		c.simple, own.local, l.scope = simple, c, own
	}
	if l.classes == nil {
		l.classes = map[syntax.Node]*class{}
	}
	l.classes[n] = c
	if super.is(classType) {
		c.supers = []*typ{super}
	}
	if !c.has(static) {
		if !l.static {
			c.holdOuter()
		}
		l.captureFrom(c, super.classOf())
		l.findCaptures(c, n)
	}
	family := c.family(nil)
	for _, phase := range [...]func(*class){
		func(c *class) { c.direct() }, (*class).declareMembers, (*class).completeMembers, (*class).resolveConstants,
	} {
		for _, member := range family {
			phase(member)
		}
	}
	if prepare != nil {
		prepare(c)
	}
	for _, member := range family {
		l.lowerClass(member)
	}
	return c
}

// findCaptures gives a class every variable in scope whose name occurs in it. That has to
// be settled before its body is lowered, which may make instances of it.
func (l *lowerer) findCaptures(c *class, n syntax.Node) {
	switch kind := n.Kind(); kind {
	case "identifier", "type_identifier":
		if role := n.FieldName(); role == "name" || role == "field" {
			return
		}
		if v := l.variables[n.Text()]; v != nil && kind == "identifier" {
			c.capture(v)
		} else if len(l.classes) > 1 {
			l.captureFrom(c, l.scope.localNamed(n.Text()))
		}
	default:
		for child := range n.NamedChildren() {
			l.findCaptures(c, child)
		}
	}
}

func (s *scope) localNamed(name string) *class {
	for ; s != nil; s = s.parent {
		if s.local != nil && s.local.simple == name {
			return s.local
		}
	}
	return nil
}

// captureFrom gives c what it needs to make an instance of another local class.
func (l *lowerer) captureFrom(c, other *class) {
	if other != nil && other != c && other.has(local) {
		for _, held := range other.captures {
			c.capture(held.variable)
		}
	}
}

func (c *class) capture(v *variable) {
	if !slices.ContainsFunc(c.captures, func(held capture) bool { return held.variable == v }) {
		c.captures = append(c.captures, capture{v, c.syntheticField("val$"+v.name, v.t)})
	}
}
