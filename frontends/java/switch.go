package java

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// A switchCase is a rule or a group of statements.
type switchCase struct {
	node  syntax.Node
	entry ir.Label
	bound []*variable
}

// switchBlock lowers a switch statement or, given somewhere to put its value, expression.
func (l *lowerer) switchBlock(n syntax.Node, value *merge, expected *typ) {
	subject := l.expr(n.Field("condition"), nil)
	t := &target{breakable: value == nil, value: value, expected: expected}
	if value != nil {
		t.end = value.end
	} else {
		t.end = l.b.NewLabel()
	}
	start := l.enter()
	var cases []switchCase
	fallback, exhaustive := t.end, value != nil
	for _, node := range itemsOf(nil, n.Field("body")) {
		c := switchCase{node: node, entry: l.b.NewLabel()}
		for label := range node.NamedChildren() {
			if label.Kind() != "switch_label" {
				continue
			}
			if l.switchLabel(label, subject, c.entry) {
				fallback = c.entry
			}
			exhaustive = exhaustive || label.ChildOfKind("pattern").Valid()
		}
		c.bound = l.hide(start)
		cases = append(cases, c)
	}
	if fallback == t.end && exhaustive {
		l.b.Throw(l.at(n.Child(0)).Unknown())
	}
	l.b.Jump(fallback)
	l.within(t, func() {
		for _, c := range cases {
			l.b.Start(c.entry)
			l.switchCase(c, t)
		}
	})
	l.leave(start)
	if value == nil {
		l.b.Start(t.end)
	}
}

func (l *lowerer) switchCase(c switchCase, t *target) {
	start, rule := l.enter(), c.node.Kind() == "switch_rule"
	l.revealBound(c.bound, false)
	if !rule && c.node.Kind() != "switch_block_statement_group" {
		l.statement(c.node)
		return
	}
	for n := range c.node.NamedChildren() {
		switch kind := n.Kind(); {
		case kind == "switch_label":
		case rule && t.value != nil && kind == "expression_statement":
			l.yield(n.NamedChild(0))
		default:
			l.statement(n)
		}
	}
	if rule {
		l.b.Jump(t.end)
	}
	if rule || len(c.bound) > 0 {
		l.leave(start)
	}
}

// switchLabel goes to entry if the label matches, and reports whether it is the default.
func (l *lowerer) switchLabel(label syntax.Node, subject operand, entry ir.Label) (isDefault bool) {
	for n := range label.Children() {
		if n.Text() == "default" {
			isDefault = true
		} else if n.IsNamed() && n.Kind() != "guard" {
			next := l.b.NewLabel()
			l.matchCase(n, subject, entry, next)
			l.b.Start(next)
		}
	}
	return isDefault
}

func (l *lowerer) matchCase(n syntax.Node, subject operand, entry, next ir.Label) {
	if n.Kind() == "pattern" {
		l.pattern(n.NamedChild(0), subject, next)
		if guard := n.Parent().ChildOfKind("guard"); guard.Valid() {
			l.condition(guard.NamedChild(0), entry, next)
		}
		l.b.Jump(entry)
		return
	}
	var value ir.Value
	if t := subject.t; n.Kind() == "identifier" && t.classOf() != nil && !t.isString() && !t.isObject() && t.unboxed() == nil {
		l.at(n)
		value = l.constant(constant{ir.Symbol, qualify(t.name, n.Text())}, t).v
	} else {
		value = l.expr(n, nil).v
	}
	l.b.Branch(l.at(n).Binary("==", subject.v, value), entry, next)
}

// instanceOf goes on if the value is of the type, and to otherwise if it is not.
func (l *lowerer) instanceOf(x operand, t *typ, otherwise ir.Label) {
	test := l.b.Unary("instanceof", x.v)
	l.b.Instr(test).Type = t.erased()
	l.require(test, otherwise)
}

// pattern goes on with its variables bound if it matches, and to otherwise if not.
func (l *lowerer) pattern(n syntax.Node, x operand, otherwise ir.Label) {
	var parts []syntax.Node
	for part := range n.NamedChildren() {
		if part.Kind() != "modifiers" {
			parts = append(parts, part)
		}
	}
	if len(parts) < 2 {
		return // the unnamed pattern
	}
	if l.at(n); n.Kind() != "record_pattern" {
		l.typePattern(l.scope.resolve(parts[0]), parts[1].Text(), x, otherwise)
		return
	}
	t := l.recordType(parts[0])
	l.instanceOf(x, t, otherwise)
	whole := l.narrow(x, t)
	var components []*field
	if c := t.classOf(); c != nil && c.unit != nil {
		components = c.components
	}
	for inner := range parts[1].NamedChildren() {
		var component operand
		if l.at(inner); len(components) > 0 {
			component, components = l.invoke(whole, components[0].name, false), components[1:]
		} else {
			component.v = l.b.Load(whole.v, ir.Element)
		}
		l.pattern(inner, component, otherwise)
	}
}

// recordType resolves the name in a record pattern, in which repair has joined a
// qualified name into one identifier.
func (l *lowerer) recordType(n syntax.Node) *typ {
	name := n
	if n.Kind() == "generic_type" {
		name = n.Child(0)
	}
	if text := name.Text(); strings.Contains(text, dotMark) && l.scope.lookup(text) == nil {
		return l.scope.named(strings.ReplaceAll(text, dotMark, "."))
	}
	return l.scope.resolve(n)
}

func (l *lowerer) typePattern(t *typ, name string, x operand, otherwise ir.Label) {
	if t != nil && !t.is(primitiveType) {
		l.instanceOf(x, t, otherwise)
	}
	if t != nil {
		x = l.narrow(x, t)
	}
	l.define(name, x)
}

// narrow casts a value to the type that a pattern has found it to have. A generic class
// that is named without arguments takes them from the value.
func (l *lowerer) narrow(x operand, t *typ) operand {
	if t.is(classType) && len(t.args) == 0 && len(t.class.params) > 0 && x.t.is(classType) {
		in := inference{world: l.world}
		in.open(t.class.params, nil)
		in.unify(t.class.ancestor(x.t.class), x.t, false, false)
		t = in.apply(t.class.self)
	}
	return l.typed(l.b.Copy("", x.v), t)
}
