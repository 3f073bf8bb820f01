package java

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// expr lowers an expression. expected is the type that its context wants, if that is
// known; it only guides inference.
func (l *lowerer) expr(n syntax.Node, expected *typ) operand {
	switch n.Kind() {
	case "identifier", "field_access":
		if x := l.name(n, false); x.v != ir.None {
			return x
		}
		return operand{l.at(n).Unknown(), nil}
	case "method_invocation":
		return l.methodCall(n, expected)
	case "object_creation_expression":
		return l.creation(n, expected)
	case "binary_expression":
		return l.binary(n)
	case "assignment_expression":
		return l.assignment(n)
	case "parenthesized_expression":
		if n.HasError() {
			return l.salvage(n)
		}
		return l.expr(n.Child(1), expected)
	case "this":
		l.at(n)
		return operand{l.this(), l.class.self}
	case "cast_expression":
		return l.cast(n)
	case "array_access":
		return l.load(l.place(n))
	case "unary_expression":
		return l.unary(n)
	case "update_expression":
		return l.update(n)
	case "ternary_expression":
		return l.ternary(n, expected)
	case "instanceof_expression":
		return l.truth(n)
	case "lambda_expression", "method_reference":
		closure, _ := l.function(n, expected)
		return operand{closure, expected}
	case "array_creation_expression":
		return l.newArray(n)
	case "array_initializer":
		return l.arrayLiteral(n, expected)
	case "switch_expression":
		value := l.newMerge()
		l.switchBlock(n, &value, expected)
		l.at(n)
		return l.merged(&value)
	case "class_literal":
		t := l.scope.resolve(n.NamedChild(0))
		l.at(n)
		return l.constant(constant{ir.Symbol, t.erased() + ".class"}, l.world.classObject(t))
	case "template_expression":
		return l.template(n)
	}
	if k, t := l.world.literal(n); t != nil {
		l.at(n)
		return l.constant(k, t)
	}
	return l.salvage(n)
}

// salvage lowers what can be made out in a node that is no expression, and gives any of
// the values in it.
func (l *lowerer) salvage(n syntax.Node) operand {
	var parts []ir.Value
	var last operand
	for c := range n.NamedChildren() {
		if kind := c.Kind(); kind == "block" || strings.HasSuffix(kind, "_statement") || strings.HasSuffix(kind, "_declaration") {
			l.statement(c)
		} else if kind != "modifiers" {
			last = l.expr(c, nil)
			parts = append(parts, last.v)
		}
	}
	if n.Valid() {
		l.at(n)
	}
	switch len(parts) {
	case 0:
		return l.unknown(nil)
	case 1:
		return last
	}
	return operand{l.b.Copy("", append(parts, l.b.Unknown())...), nil}
}

// template lowers a string template, a preview feature of Java 21, as the text it joins.
func (l *lowerer) template(n syntax.Node) operand {
	var parts []ir.Value
	for piece := range n.Field("template_argument").NamedChildren() {
		if piece.Kind() == "string_interpolation" {
			parts = append(parts, l.asText(l.expr(piece.NamedChild(0), nil)))
		} else {
			parts = append(parts, l.at(piece).Const(ir.String, unescape(piece.Text())))
		}
	}
	l.at(n)
	return l.concat(parts)
}

func (l *lowerer) cast(n syntax.Node) operand {
	t := l.scope.resolve(n.Field("type"))
	value := n.Field("value")
	if n.Child(2).Kind() == "&" {
		var all []*typ
		for each := range n.Fields("type") {
			all = append(all, l.scope.resolve(each))
		}
		t = l.world.intersection(all)
	}
	var expected *typ
	if isFunction(unparenthesised(value)) {
		expected = t
	}
	x := l.expr(value, expected)
	if expected != nil || x.t == null {
		return operand{x.v, t}
	}
	if x.t.reflective() && x.t.name == t.erased() {
		t = x.t
	}
	return l.typed(l.at(n).Copy("", x.v), t)
}

func unparenthesised(n syntax.Node) syntax.Node {
	for n.Kind() == "parenthesized_expression" && !n.HasError() {
		n = n.Child(1)
	}
	return n
}

// condition lowers a boolean expression to branches, so that each check has its own edge.
func (l *lowerer) condition(n syntax.Node, then, otherwise ir.Label) {
	n = unparenthesised(n)
	switch kind, op := n.Kind(), n.Field("operator").Kind(); {
	case op == "&&" || op == "||":
		second := l.b.NewLabel()
		if op == "&&" {
			l.condition(n.Field("left"), second, otherwise)
		} else {
			l.condition(n.Field("left"), then, second)
		}
		l.b.Start(second)
		l.condition(n.Field("right"), then, otherwise)
	case op == "!":
		first := len(l.declared)
		l.condition(n.Field("operand"), otherwise, then)
		for _, v := range l.declared[first:] {
			v.negated = !v.negated
		}
	case kind == "instanceof_expression":
		x := l.expr(n.Field("left"), nil)
		t := l.scope.resolve(n.Field("right"))
		if l.at(n); n.Field("pattern").Valid() {
			l.pattern(n.Field("pattern"), x, otherwise)
		} else if name := n.Field("name"); name.Valid() {
			l.typePattern(t, name.Text(), x, otherwise)
		} else {
			l.instanceOf(x, t, otherwise)
		}
		l.b.Jump(then)
	case kind == "true":
		l.b.Jump(then)
	default:
		x := l.expr(n, booleanType)
		l.b.Branch(l.coerce(x, booleanType), then, otherwise)
	}
}

// truth gives a condition as a value.
func (l *lowerer) truth(n syntax.Node) operand {
	then, otherwise, value := l.b.NewLabel(), l.b.NewLabel(), l.newMerge()
	l.test(n, then, otherwise)
	for i, text := range [...]string{"true", "false"} {
		l.at(n).Start([...]ir.Label{then, otherwise}[i])
		l.offer(&value, l.constant(constant{ir.Bool, text}, booleanType))
		l.b.Jump(value.end)
	}
	return l.merged(&value)
}

func (l *lowerer) ternary(n syntax.Node, expected *typ) operand {
	then, otherwise, value := l.b.NewLabel(), l.b.NewLabel(), l.newMerge()
	bound := l.test(n.Field("condition"), then, otherwise)
	for i, arm := range [...]string{"consequence", "alternative"} {
		l.b.Start([...]ir.Label{then, otherwise}[i])
		start := l.enter()
		l.revealBound(bound, i == 1)
		l.offer(&value, l.expr(n.Field(arm), expected))
		l.leave(start)
		l.b.Jump(value.end)
	}
	l.at(n)
	return l.merged(&value)
}

func (l *lowerer) unary(n syntax.Node) operand {
	op, inner := n.Field("operator").Kind(), n.Field("operand")
	if op == "!" {
		if kind := unparenthesised(inner).Kind(); kind == "binary_expression" || kind == "instanceof_expression" {
			return l.truth(n)
		}
	}
	x := l.expr(inner, nil)
	t := promoted(x.t, nil)
	if op == "!" {
		t = booleanType
	}
	return operand{l.at(n).Unary(op, x.v), t}
}

func (l *lowerer) binary(n syntax.Node) operand {
	switch op := n.Field("operator").Kind(); op {
	case "&&", "||":
		return l.truth(n)
	case "+":
		return l.sum(n)
	default:
		x := l.expr(n.Field("left"), nil)
		y := l.expr(n.Field("right"), nil)
		l.at(n)
		return l.operate(op, x, y)
	}
}

func (l *lowerer) operate(op string, x, y operand) operand {
	t := promoted(x.t, y.t)
	switch op {
	case "+":
		if x.t.isString() || y.t.isString() {
			return l.concat([]ir.Value{l.asText(x), l.asText(y)})
		}
		if x.t.unboxed() == nil || y.t.unboxed() == nil {
			return operand{l.b.Binary(op, x.v, y.v), nil} // either may be text
		}
	case "==", "!=":
		if t = booleanType; !comparesValue(x.t) && !comparesValue(y.t) {
			op = identityOperator(op)
		}
	case "<", "<=", ">", ">=":
		t = booleanType
	case "<<", ">>", ">>>":
		t = promoted(x.t, nil)
	}
	v := l.b.Binary(op, x.v, y.v)
	l.b.Instr(v).Scalar = true
	return operand{v, t}
}

// comparesValue reports whether == with an operand of the type can be decided from constants.
// Two equal strings or boxes need not be one object.
func comparesValue(t *typ) bool {
	return t.is(primitiveType) || t == null || t.classOf() != nil && (t.class.has(enum) || t.name == className)
}

func identityOperator(op string) string {
	if op == "==" {
		return "is"
	}
	return "isnot"
}

// sum lowers a chain of + as one concatenation from the first text on.
func (l *lowerer) sum(n syntax.Node) operand {
	var room [8]syntax.Node
	chain := append(room[:0], n)
	first := n.Field("left")
	for ; first.Kind() == "binary_expression" && first.Field("operator").Kind() == "+"; first = first.Field("left") {
		chain = append(chain, first)
	}
	var valueRoom [12]ir.Value
	total, parts := l.expr(first, nil), valueRoom[:0]
	for _, link := range slices.Backward(chain) {
		next := l.expr(link.Field("right"), nil)
		switch l.at(link); {
		case len(parts) > 0:
			parts = append(parts, l.asText(next))
		case total.t.isString() || next.t.isString():
			parts = append(parts, l.asText(total), l.asText(next))
		default:
			total = l.operate("+", total, next)
		}
	}
	if len(parts) == 0 {
		return total
	}
	l.b.Span = batch.Span(n)
	return l.concat(parts)
}

func (l *lowerer) concat(parts []ir.Value) operand {
	return l.typed(l.b.Concat(parts...), l.world.text)
}

// asText returns what stands for a value in a concatenation: itself, or the result of a
// toString that the program defines.
func (l *lowerer) asText(x operand) ir.Value {
	if x.t.holdsOnlyScalars() {
		return l.asScalars(x)
	}
	c := x.t.classOf()
	if x.t != nil && (c == nil || x.t.isString() || x.t.scalar() || c.unit == nil && c.has(final)) {
		return x.v
	}
	return l.b.Copy("", x.v, l.invoke(x, "toString", true).v)
}

// asScalars returns what stands for a container of numbers or the like where it becomes text.
func (l *lowerer) asScalars(x operand) ir.Value {
	v := l.typed(l.b.Copy("", x.v), x.t).v
	l.b.Instr(v).Scalar = true
	return v
}

// mayPrintItself reports whether a value of the type is likely to have a toString with source.
func (t *typ) mayPrintItself() bool {
	c := t.classOf()
	return c != nil && (c.unit != nil || t.isObject() || c.extends(throwableName))
}

// printsArguments reports whether a library method calls toString on the objects it is given.
func printsArguments(m *method) bool {
	switch m.name {
	case "print", "println", "printf", "format", "formatted", "append", "insert", "valueOf", "toString":
		return strings.HasPrefix(m.class.name, "java") || strings.HasPrefix(m.class.name, "jakarta.")
	}
	return strings.HasSuffix(m.class.name, ".Logger") || strings.HasSuffix(m.class.name, ".Log")
}
