package ses

import (
	"strings"
)

// link is the property that leads to an object's prototype.
var link = Key{Name: "__proto__"}

func (e *encoder) unsupported(n node) Var {
	if !n.IsError() {
		e.gap(n, "%s is outside the subset", strings.ReplaceAll(n.Kind(), "_", " "))
	}
	return 0
}

// identifier returns a name. One with an escape could be another in disguise.
func (e *encoder) identifier(n node) string {
	if strings.Contains(n.Text(), `\`) {
		e.gap(n, "an escape in a name is outside the subset")
	}
	return n.Text()
}

func (e *encoder) primitive(n node) Var { return e.define(n, Statement{Op: Primitive}) }

func (e *encoder) converted(n node) Var {
	v := e.expr(n)
	e.emit(n, Statement{Op: Convert, Y: v})
	return v
}

// peek is a load that the source does not spell out.
func (e *encoder) peek(n node, object Var, key Key) Var {
	return e.define(n, Statement{Op: Load, Y: object, Key: key, Implicit: true})
}

func (e *encoder) either(n node, values ...Var) Var {
	x := e.temp()
	for _, v := range values {
		e.emit(n, Statement{Op: Assign, X: x, Y: v, Implicit: true})
	}
	return x
}

func (e *encoder) arrayOf(n node, element Var) Var {
	array := e.define(n, Statement{Op: Array})
	return e.emit(n, Statement{Op: Store, X: array, Key: Key{Name: Index}, Y: element})
}

func (e *encoder) expr(n node) Var { return e.named(n, "") }

// named encodes an expression. An anonymous function takes the name.
func (e *encoder) named(n node, name string) Var {
	switch n.Kind() {
	case "", "null":
		return 0
	case "number":
		return e.define(n, Statement{Op: Number})
	case "string", "true", "false":
		return e.primitive(n)
	case "regex":
		return e.define(n, Statement{Op: Construct, Y: e.define(n, Statement{Op: Global, Name: "RegExp"})})
	case "template_string":
		for part := range n.NamedChildren() {
			if part.Kind() == "template_substitution" {
				e.converted(part.NamedChild(0))
			}
		}
		return e.primitive(n)
	case "identifier", "shorthand_property_identifier", "undefined":
		return e.read(n)
	case "this":
		return e.This
	case "parenthesized_expression", "sequence_expression":
		var last Var
		for c := range n.NamedChildren() {
			last = e.named(c, name)
		}
		return last
	case "ternary_expression":
		e.expr(n.Field("condition"))
		return e.either(n, e.expr(n.Field("consequence")), e.expr(n.Field("alternative")))
	case "unary_expression":
		return e.unary(n)
	case "binary_expression":
		return e.binary(n, n.Field("operator").Text(), e.expr(n.Field("left")), e.expr(n.Field("right")))
	case "update_expression":
		e.converted(n.Field("argument"))
		result := e.define(n, Statement{Op: Number})
		e.assign(n.Field("argument"), result, n)
		return result
	case "assignment_expression":
		value := e.named(n.Field("right"), n.Field("left").Text())
		e.assign(n.Field("left"), value, n)
		return e.either(n, value)
	case "augmented_assignment_expression":
		value := e.binary(n, strings.TrimSuffix(n.Field("operator").Text(), "="), e.expr(n.Field("left")), e.expr(n.Field("right")))
		e.assign(n.Field("left"), value, n)
		return value
	case "member_expression", "subscript_expression":
		object, key := e.place(n)
		return e.define(n, Statement{Op: Load, Y: object, Key: key})
	case "call_expression", "new_expression":
		return e.call(n)
	case "function_expression", "arrow_function", "generator_function":
		return e.function(n, name, 0, 0)
	case "class":
		return e.class(n, name)
	case "object":
		return e.object(n)
	case "array":
		return e.arrayOf(n, e.elements(n, 0))
	}
	return e.unsupported(n)
}

func (e *encoder) read(n node) Var {
	name := e.identifier(n)
	switch v := e.lookup(name); {
	case v != 0:
		return v
	case name == "arguments" && e.arguments != nil:
		return e.arguments()
	case name == "undefined":
		return 0
	case name == "eval":
		e.gap(n, "eval can reach every variable in scope")
	}
	return e.define(n, Statement{Op: Global, Name: name})
}

// elements returns a variable that holds any of the items of a list, from a position on.
func (e *encoder) elements(list node, from int) Var {
	x, i := e.temp(), 0
	for item := range list.NamedChildren() {
		switch i++; {
		case i <= from:
		case item.Kind() == "spread_element":
			e.emit(item, Statement{Op: Iterate, X: x, Y: e.expr(item.NamedChild(0))})
		default:
			e.emit(item, Statement{Op: Assign, X: x, Y: e.expr(item), Implicit: true})
		}
	}
	return x
}

func (e *encoder) unary(n node) Var {
	switch n.Field("operator").Text() {
	case "+", "-", "~":
		e.converted(n.Field("argument"))
		return e.define(n, Statement{Op: Number})
	}
	e.expr(n.Field("argument"))
	return e.primitive(n)
}

func (e *encoder) binary(n node, operator string, x, y Var) Var {
	switch operator {
	case "&&", "||", "??":
		return e.either(n, x, y)
	case "===", "!==":
		return e.primitive(n)
	case "in":
		e.emit(n, Statement{Op: Convert, Y: x})
		return e.primitive(n)
	case "instanceof":
		e.define(n, Statement{Op: Call, Y: e.peek(n, y, Key{Name: "[Symbol.hasInstance]"}), This: y, Args: []Var{x}, Name: "instanceof", Implicit: true})
		return e.primitive(n)
	case "==", "!=":
		if n.Field("left").Kind() == "null" || n.Field("right").Kind() == "null" {
			return e.primitive(n)
		}
	}
	e.emit(n, Statement{Op: Convert, Y: x})
	e.emit(n, Statement{Op: Convert, Y: y})
	switch operator {
	case "+":
		return e.define(n, Statement{Op: Add, Y: x, Args: []Var{y}})
	case "==", "!=", "<", ">", "<=", ">=":
		return e.primitive(n)
	}
	return e.define(n, Statement{Op: Number})
}

// key encodes the name of a property in a literal, a class or a pattern.
func (e *encoder) key(n node) Key {
	switch n.Kind() {
	case "computed_property_name":
		return e.computed(n.NamedChild(0))
	case "string", "number":
		return e.computed(n)
	}
	return Key{Name: e.identifier(n)}
}

func (e *encoder) computed(n node) Key {
	// Names that could pass for one of the encoding's own, or for a number, are left to the variable.
	if text := n.Text(); n.Kind() == "string" && len(text) > 2 && !strings.ContainsAny(text, `\[#`) {
		return Key{Name: text[1 : len(text)-1]}
	}
	return Key{Var: e.converted(n)}
}

// place encodes the object and the key of a member expression.
func (e *encoder) place(n node) (object Var, key Key) {
	if n.Field("object").Kind() == "super" {
		object = e.either(n, e.parent, e.This)
	} else {
		object = e.expr(n.Field("object"))
	}
	if n.Kind() == "subscript_expression" {
		return object, e.computed(n.Field("index"))
	}
	return object, e.key(n.Field("property"))
}

func unwrap(n node) node {
	for n.Kind() == "parenthesized_expression" && n.NamedChildCount() == 1 {
		n = n.NamedChild(0)
	}
	return n
}

func (e *encoder) call(n node) Var {
	callee, list := unwrap(n.Field("function")), n.Field("arguments")
	s := Statement{Op: Call}
	switch callee.Kind() {
	case "":
		s.Op, s.Y = Construct, e.expr(n.Field("constructor"))
	case "member_expression", "subscript_expression":
		s.This, s.Key = e.place(callee)
		s.Y = e.define(callee, Statement{Op: Load, Y: s.This, Key: s.Key})
		if callee.Field("object").Kind() == "super" {
			s.This, s.Key = e.This, Key{}
		}
	case "super":
	default:
		s.Y = e.expr(callee)
	}
	if list.Kind() == "template_string" {
		e.gap(n, "a tagged template is outside the subset")
		return 0
	}
	for arg := range list.NamedChildren() {
		if arg.Kind() == "spread_element" {
			s.Rest = e.elements(list, len(s.Args))
			break
		}
		s.Args = append(s.Args, e.expr(arg))
	}
	if callee.Kind() == "super" {
		return e.superCall(n, s)
	}
	if kind := list.NamedChild(0).Kind(); e.isFreeze(n) && (kind == "object" || kind == "array") {
		e.emit(n, Statement{Op: Freeze, Y: s.Args[0]})
	}
	return e.define(n, s)
}

func (e *encoder) isFreeze(call node) bool {
	return call.Kind() == "call_expression" && call.Field("function").Text() == "Object.freeze" && e.lookup("Object") == 0
}

// freezeAtTop notes Object.freeze(x) and Object.freeze(x.prototype) among the file's own statements.
func (e *encoder) freezeAtTop(call node) {
	if !e.isFreeze(call) {
		return
	}
	target, property := call.Field("arguments").NamedChild(0), ""
	if target.Kind() == "member_expression" {
		target, property = target.Field("object"), target.Field("property").Text()
	}
	if v := e.lookup(target.Text()); e.made[v] != 0 && (property == "" || property == "prototype") {
		e.emit(call, Statement{Op: Freeze, X: v, Y: e.made[v], Name: property})
	}
}

func (e *encoder) object(n node) Var {
	object := e.define(n, Statement{Op: Object})
	for member := range n.NamedChildren() {
		s := Statement{Op: Store, X: object}
		switch member.Kind() {
		case "pair":
			s.Key = e.key(member.Field("key"))
			s.Y = e.named(member.Field("value"), s.Key.Name)
		case "shorthand_property_identifier":
			s.Key, s.Y = e.key(member), e.expr(member)
		case "method_definition":
			s.Key = e.key(member.Field("name"))
			s.Y = e.function(member, s.Key.Name, e.peek(member, object, link), 0)
		case "spread_element":
			s.Op, s.Y = Spread, e.expr(member.NamedChild(0))
		default:
			e.unsupported(member)
		}
		e.emit(member, s)
	}
	return object
}

// assign gives a value to a variable, a property or a pattern. at is the assignment, if the source has one.
func (e *encoder) assign(target node, value Var, at node) {
	switch target = unwrap(target); target.Kind() {
	case "identifier", "shorthand_property_identifier_pattern", "undefined":
		name := e.identifier(target)
		if v := e.lookup(name); v != 0 {
			e.emit(at, Statement{Op: Assign, X: v, Y: value, Name: "assigned to " + name, Implicit: !at.Valid()})
		} else {
			e.emit(target, Statement{Op: Escape, Y: value, Name: name})
		}
	case "member_expression", "subscript_expression":
		object, key := e.place(target)
		e.emit(target, Statement{Op: Store, X: object, Key: key, Y: value})
	case "assignment_pattern", "object_assignment_pattern":
		e.assign(target.Field("left"), e.either(target, value, e.expr(target.Field("right"))), target)
	case "array_pattern":
		element := e.define(target, Statement{Op: Iterate, Y: value})
		for item := range target.NamedChildren() {
			if item.Kind() == "rest_pattern" {
				e.assign(item.NamedChild(0), e.arrayOf(item, element), item)
			} else {
				e.assign(item, element, item)
			}
		}
	case "object_pattern":
		for item := range target.NamedChildren() {
			e.destructure(item, value)
		}
	default:
		e.unsupported(target)
	}
}

func (e *encoder) destructure(item node, object Var) {
	name, target := item, item
	switch item.Kind() {
	case "rest_pattern":
		rest := e.emit(item, Statement{Op: Spread, X: e.define(item, Statement{Op: Object}), Y: object})
		e.assign(item.NamedChild(0), rest, item)
		return
	case "pair_pattern":
		name, target = item.Field("key"), item.Field("value")
	case "object_assignment_pattern":
		name = item.Field("left")
	}
	e.assign(target, e.define(item, Statement{Op: Load, Y: object, Key: e.key(name)}), item)
}
