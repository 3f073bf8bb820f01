package java

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

func (l *lowerer) statements(list syntax.Node) {
	for n := range list.NamedChildren() {
		l.statement(n)
	}
}

// scoped lowers a statement whose declarations end with it.
func (l *lowerer) scoped(n syntax.Node) {
	start := l.enter()
	l.statement(n)
	l.leave(start)
}

func (l *lowerer) statement(n syntax.Node) {
	switch kind := n.Kind(); kind {
	case "expression_statement":
		start := l.enter()
		for e := range n.NamedChildren() {
			l.statement(e)
		}
		l.leave(start)
	case "local_variable_declaration", "field_declaration":
		l.localVariables(n)
	case "block", "constructor_body":
		start := l.enter()
		l.statements(n)
		l.leave(start)
	case "if_statement":
		l.ifStatement(n)
	case "return_statement":
		l.returnStatement(n)
	case "throw_statement":
		thrown := l.expr(n.NamedChild(0), nil)
		l.at(n).Throw(thrown.v)
	case "while_statement", "for_statement", "do_statement", "enhanced_for_statement":
		l.loop(n, nil)
	case "try_statement", "try_with_resources_statement":
		l.tryStatement(n)
	case "switch_expression":
		l.switchBlock(n, nil, nil)
	case "break_statement", "continue_statement":
		l.breakOrContinue(n)
	case "yield_statement":
		l.yield(n.NamedChild(0))
	case "labeled_statement":
		l.labeled(n)
	case "synchronized_statement", "finally_clause", "ERROR":
		l.statements(n)
	case "assert_statement":
		l.assert(n)
	case "explicit_constructor_invocation":
		keyword := n.Field("constructor")
		l.constructorCall(n, keyword, keyword.Kind() == "super")
	case "formal_parameters", "formal_parameter", "method_declaration", "constructor_declaration", "catch_clause":
		l.misplaced(n)
	case "", ";", "modifiers", "import_declaration", "package_declaration":
	default:
		if isClassDeclaration(kind) {
			l.localClass(n, nil, nil)
		} else {
			l.expr(n, nil)
		}
	}
}

// misplaced lowers a part of a declaration that a syntax error left among statements.
func (l *lowerer) misplaced(n syntax.Node) {
	if name, t := l.scope.parameter(n); name.Valid() {
		l.at(n)
		l.define(name.Text(), l.unknown(t))
		return
	}
	for part := range n.NamedChildren() {
		if kind := part.Kind(); kind != "identifier" && kind != "type_identifier" {
			l.statement(part)
		}
	}
}

func (l *lowerer) localVariables(n syntax.Node) {
	base := l.scope.resolve(n.Field("type"))
	for d := range n.NamedChildren() {
		if d.FieldName() == "declarator" {
			l.localVariable(d, base)
		} else if d.IsError() {
			l.statements(d)
		}
	}
}

// localVariable lowers a declarator or a resource. The type is nil for "var".
func (l *lowerer) localVariable(d syntax.Node, base *typ) *variable {
	v := l.declare(d.Field("name").Text(), withDimensions(base, d.Field("dimensions")))
	if value := d.Field("value"); value.Valid() {
		start := l.enter()
		x := l.expr(value, v.t)
		l.leave(start)
		if l.at(d); v.t == nil {
			v.t = x.t
		}
		l.write(v, x)
	}
	return v
}

func (l *lowerer) ifStatement(n syntax.Node) {
	then, otherwise := l.b.NewLabel(), l.b.NewLabel()
	bound := l.test(n.Field("condition"), then, otherwise)
	l.b.Start(then)
	l.branch(n.Field("consequence"), bound, false)
	alternative := n.Field("alternative")
	if !alternative.Valid() {
		l.b.Start(otherwise)
		l.revealBound(bound, true)
		return
	}
	end := l.b.NewLabel()
	l.b.Jump(end)
	l.b.Start(otherwise)
	l.branch(alternative, bound, true)
	l.revealBound(bound, !l.b.Ended())
	l.b.Start(end)
}

// test lowers a condition and returns the variables that its patterns bind, which it
// leaves out of scope.
func (l *lowerer) test(condition syntax.Node, then, otherwise ir.Label) []*variable {
	start := l.enter()
	l.condition(condition, then, otherwise)
	return l.hide(start)
}

func (l *lowerer) revealBound(bound []*variable, negated bool) {
	for _, v := range bound {
		if v.negated == negated {
			l.reveal(v)
		}
	}
}

func (l *lowerer) branch(n syntax.Node, bound []*variable, negated bool) {
	start := l.enter()
	l.revealBound(bound, negated)
	l.statement(n)
	l.leave(start)
}

// assert lowers the check as one that may be turned off, as it usually is.
func (l *lowerer) assert(n syntax.Node) {
	failed, end := l.b.NewLabel(), l.b.NewLabel()
	l.require(l.at(n).Unknown(), end)
	l.test(n.NamedChild(0), end, failed)
	l.b.Start(failed)
	s := site{span: l.b.Span, nameSpan: l.b.Span}
	if detail := n.NamedChild(1); detail.Valid() {
		s.args = []argument{newArgument(detail)}
	}
	l.b.Throw(l.construct(&s, l.world.typeNamed("java.lang.AssertionError")).v)
	l.b.Start(end)
}

func (l *lowerer) returnStatement(n syntax.Node) {
	value := ir.None
	if e := n.NamedChild(0); e.Valid() {
		value = l.returnValue(e)
	}
	l.at(n)
	l.leaveFunction(value)
}

func (l *lowerer) returnValue(e syntax.Node) ir.Value {
	start := l.enter()
	x := l.expr(e, l.result)
	l.leave(start)
	if l.parent != nil {
		l.returned = l.world.common(l.returned, x.t)
	}
	return l.coerce(x, l.result)
}

func (l *lowerer) labeled(n syntax.Node) {
	var labels []string
	for ; n.Kind() == "labeled_statement"; n = n.Child(n.ChildCount() - 1) {
		labels = append(labels, n.Child(0).Text())
	}
	switch n.Kind() {
	case "while_statement", "for_statement", "do_statement", "enhanced_for_statement":
		l.loop(n, labels)
	default:
		t := &target{labels: labels, end: l.b.NewLabel()}
		l.within(t, func() { l.statement(n) })
		l.b.Start(t.end)
	}
}

func (l *lowerer) loop(n syntax.Node, labels []string) {
	start := l.enter()
	t := &target{labels: labels, breakable: true, loop: true, end: l.b.NewLabel(), next: l.b.NewLabel()}
	head, body, condition := l.b.NewLabel(), l.b.NewLabel(), n.Field("condition")
	for init := range n.Fields("init") {
		l.statement(init)
	}
	var bound []*variable
	switch kind := n.Kind(); {
	case kind == "enhanced_for_statement":
		l.forEach(n, head, t.end)
	case kind != "do_statement" && condition.Valid():
		l.b.Start(head)
		bound = l.test(condition, body, t.end)
	default:
		l.b.Start(head)
	}
	l.b.Start(body)
	l.revealBound(bound, false)
	l.within(t, func() { l.scoped(n.Field("body")) })
	l.b.Start(t.next)
	for update := range n.Fields("update") {
		l.statement(update)
	}
	if n.Kind() == "do_statement" {
		bound = l.test(condition, head, t.end)
	}
	l.b.Jump(head)
	l.b.Start(t.end)
	l.leave(start)
	l.revealBound(bound, true)
}

// forEach lowers the head of an enhanced for statement, and declares its variable.
func (l *lowerer) forEach(n syntax.Node, head, end ir.Label) {
	values := l.expr(n.Field("value"), nil)
	l.at(n.Field("value"))
	var written, iterator operand // as the program's own iterator yields them
	own, library := l.iteration(values.t)
	if own {
		iterator = l.invoke(values, "iterator", library)
	}
	l.b.Start(head)
	if own && !library {
		l.require(l.invoke(iterator, "hasNext", false).v, end)
	} else {
		l.require(l.b.Unknown(), end)
	}
	if own {
		written = l.invoke(iterator, "next", false)
	}
	element := written
	if library {
		t := values.t.element()
		if t == nil {
			t = values.t.as(l.world.named("java.lang.Iterable")).arg(0)
		}
		if element = l.typed(l.b.Load(values.v, ir.Element), t); own {
			element.v = l.b.Copy("", element.v, written.v)
		}
	}
	declared := withDimensions(l.scope.resolve(n.Field("type")), n.Field("dimensions"))
	if declared == nil {
		declared = element.t
	}
	l.at(n.Field("name"))
	l.write(l.declare(n.Field("name").Text(), declared), element)
}

// iteration reports whether a value of the type may have an iterator with source, and
// whether it may be an array or a library's collection.
func (l *lowerer) iteration(t *typ) (own, library bool) {
	c := t.classOf()
	if c == nil {
		return false, true
	}
	if slices.ContainsFunc(c.overloads("iterator"), func(m candidate) bool { return m.fn != nil && len(m.params) == 0 }) {
		return true, false
	}
	return c.unit != nil || c.name == "java.lang.Iterable", true
}
