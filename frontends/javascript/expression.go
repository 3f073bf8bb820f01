package javascript

import (
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// expr lowers an expression. What it emits has the span of n.
func (l *lowerer) expr(n node) ir.Value { return l.namedExpr(n, "") }

// namedExpr is expr where an anonymous function or class takes a name.
func (l *lowerer) namedExpr(n node, name string) ir.Value {
	if !n.Valid() {
		return l.undefined()
	}
	outer := l.b.Span
	l.b.Span = span(n)
	value := l.evaluate(n, name)
	l.b.Span = outer
	return value
}

func (l *lowerer) evaluate(n node, name string) ir.Value {
	switch n.Kind() {
	case "identifier", "shorthand_property_identifier", "undefined":
		return l.read(n.Text())
	case "member_expression", "subscript_expression", "nested_identifier":
		return l.member(n)
	case "call_expression":
		return l.call(n)
	case "string", "number", "true", "false", "null":
		if value, ok := literalOf(n); ok {
			return l.b.Const(value.kind, value.text)
		}
		return l.scalar(l.b.Unknown())
	case "template_string":
		if text, ok := stringOf(n); ok {
			return l.b.Const(ir.String, text)
		}
		return l.template(n, unescape)
	case "regex":
		return l.b.Const(ir.Regex, n.Text())
	case "this":
		return l.this()
	case "super":
		return l.super()
	case "object":
		return l.object(n)
	case "array":
		return l.array(n)
	case "function_expression", "arrow_function", "generator_function", "method_definition":
		return l.functionExpression(n, signature{name: name})
	case "class":
		return l.class(n, name)
	case "new_expression":
		return l.construct(n)
	case "assignment_expression":
		return l.assignment(n)
	case "augmented_assignment_expression":
		return l.compoundAssignment(n)
	case "update_expression":
		return l.update(n)
	case "binary_expression":
		return l.binary(n)
	case "unary_expression":
		return l.unary(n)
	case "ternary_expression":
		return l.ternary(n)
	case "parenthesized_expression", "non_null_expression", "satisfies_expression", "instantiation_expression":
		return l.namedExpr(operand(n), name)
	case "await_expression":
		return l.awaitExpression(operand(n))
	case "jsx_expression", "spread_element":
		return l.expr(operand(n))
	case "as_expression":
		return l.annotated(l.namedExpr(n.Child(0), name), lastChild(n))
	case "type_assertion":
		return l.annotated(l.namedExpr(lastChild(n), name), n.Child(0))
	case "sequence_expression":
		value := ir.None
		for c := range n.NamedChildren() {
			value = l.expr(c)
		}
		return l.orUndefined(value)
	case "yield_expression":
		return l.yield(n)
	case "jsx_element", "jsx_self_closing_element":
		return l.jsx(n)
	case "meta_property":
		if n.Child(0).Kind() == "new" {
			return l.b.Load(l.this(), "constructor")
		}
	case "ERROR":
		return l.salvage(n)
	}
	return l.b.Unknown()
}

func (l *lowerer) scalar(v ir.Value) ir.Value {
	l.b.Instr(v).Scalar = true
	return v
}

func (l *lowerer) anyOf(values ...ir.Value) ir.Value {
	if len(values) == 1 {
		return values[0]
	}
	return l.b.Copy("", values...)
}

// condition branches on an expression, giving each check in it an edge of its own.
func (l *lowerer) condition(n node, then, otherwise ir.Label) {
	n = bare(n)
	switch op := n.Field("operator").Kind(); op {
	case "!":
		l.condition(n.Field("argument"), otherwise, then)
	case "&&", "||":
		second := l.b.NewLabel()
		if op == "&&" {
			l.condition(n.Field("left"), second, otherwise)
		} else {
			l.condition(n.Field("left"), then, second)
		}
		l.b.Start(second)
		l.condition(n.Field("right"), then, otherwise)
	default:
		l.b.Branch(l.expr(n), then, otherwise)
	}
}

// ternary lowers a ? b : c, with those that c chains to it.
func (l *lowerer) ternary(n node) ir.Value {
	result, done := l.b.NewVar(""), l.b.NewLabel()
	for ; n.Kind() == "ternary_expression"; n = n.Field("alternative") {
		then, otherwise := l.b.NewLabel(), l.b.NewLabel()
		l.condition(n.Field("condition"), then, otherwise)
		l.b.Start(then)
		l.b.Set(result, l.expr(n.Field("consequence")))
		l.b.Jump(done)
		l.b.Start(otherwise)
	}
	l.b.Set(result, l.expr(n))
	l.b.Start(done)
	return l.b.Get(result)
}

// operands lowers all but the last operand of a chain of &&, || or ??. Control goes on
// where none of them decides the result, so every check guards the operands after it.
func (l *lowerer) operands(op string, n node, result *ir.Var, done ir.Label) {
	if n = bare(n); n.Field("operator").Kind() == op {
		l.operands(op, n.Field("left"), result, done)
		l.operands(op, n.Field("right"), result, done)
		return
	}
	l.decide(op, l.expr(n), result, done)
}

// decide goes to done with value as the result if op stops at it.
func (l *lowerer) decide(op string, value ir.Value, result *ir.Var, done ir.Label) {
	stop, next := l.b.NewLabel(), l.b.NewLabel()
	switch op {
	case "&&":
		l.b.Branch(value, next, stop)
	case "||":
		l.b.Branch(value, stop, next)
	default:
		l.b.Branch(l.b.Unary("nullish", value), next, stop)
	}
	l.b.Start(stop)
	if op == "&&" && !l.b.Instr(value).Scalar {
		// A falsy value is no object and has no text.
		value = l.scalar(l.b.Copy("", value))
	}
	l.b.Set(result, value)
	l.b.Jump(done)
	l.b.Start(next)
}

func (l *lowerer) binary(n node) ir.Value {
	op, left, right := n.Field("operator").Text(), n.Field("left"), n.Field("right")
	switch op {
	case "&&", "||", "??":
		result, done := l.b.NewVar(""), l.b.NewLabel()
		l.operands(op, left, result, done)
		l.b.Set(result, l.expr(right))
		l.b.Start(done)
		return l.b.Get(result)
	case "===", "!==":
		return l.b.Binary(op[:2], l.expr(left), l.expr(right))
	case "==", "!=":
		return l.looseEquality(op, left, right)
	case "in", "instanceof":
		return l.b.Binary(op, l.expr(left), l.expr(right))
	case "+":
		return l.b.Binary(op, l.converted(left), l.converted(right))
	}
	return l.b.Binary(op, l.numeric(left), l.numeric(right))
}

func (l *lowerer) looseEquality(op string, left, right node) ir.Value {
	x, y := l.expr(left), l.expr(right)
	if l.b.Instr(x).Op == ir.OpConst {
		x, y = y, x
	}
	other, constant := *l.b.Instr(x), *l.b.Instr(y)
	switch {
	case constant.Kind == ir.Null || constant.Kind == ir.Undefined:
		if op == "!=" {
			return l.b.Unary("!", l.b.Unary("nullish", x))
		}
		return l.b.Unary("nullish", x)
	case constant.Kind == ir.String && !looksNumeric(constant.Name), constant.Kind != ir.NotConst && constant.Kind == other.Kind:
		return l.b.Binary(op, x, y)
	}
	return l.b.Binary("loose"+op, x, y)
}

// looksNumeric reports whether a string could loosely equal a number or a boolean.
func looksNumeric(text string) bool {
	text = strings.TrimSpace(text)
	_, err := strconv.ParseFloat(text, 64)
	return text == "" || err == nil || text[0] == '0'
}

func (l *lowerer) unary(n node) ir.Value {
	op, argument := n.Field("operator").Kind(), n.Field("argument")
	switch op {
	case "void":
		l.expr(argument)
		return l.undefined()
	case "delete":
		// Deleting a named property overwrites it. Under an unknown key it changes nothing
		// that the analysis can use, and must not look like a write.
		if p := l.place(argument); p.object != ir.None && p.key.value == ir.None {
			l.b.Store(p.object, p.key.field, l.undefined())
		}
		return l.scalar(l.b.Unknown())
	case "!", "typeof":
		return l.b.Unary(op, l.expr(argument))
	}
	return l.b.Unary(op, l.numeric(argument))
}
