package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// The fields that stand for well-known symbols.
const (
	iteratorKey    = "@@iterator"
	toPrimitiveKey = "@@toPrimitive"
)

func span(n node) ir.Span { return ir.Span{Start: uint32(n.Start()), End: uint32(n.End())} }

// operand returns the first child of n that is a rule of the grammar and no error.
func operand(n node) node {
	for c := range n.NamedChildren() {
		if !c.IsError() {
			return c
		}
	}
	return node{}
}

func lastChild(n node) node { return n.Child(n.ChildCount() - 1) }

// bare strips the syntax that has no effect on a value.
func bare(n node) node {
	for {
		switch n.Kind() {
		case "parenthesized_expression", "non_null_expression", "satisfies_expression", "instantiation_expression":
			n = operand(n)
		case "sequence_expression":
			// Compilers write (0, o.f)() to call a function without a receiver.
			if n.ChildCount() != 3 || n.Child(0).Kind() != "number" {
				return n
			}
			n = n.Child(2)
		default:
			return n
		}
	}
}

// uncast is bare, and strips type assertions too.
func uncast(n node) node {
	for {
		switch n = bare(n); n.Kind() {
		case "as_expression":
			n = n.Child(0)
		case "type_assertion":
			n = lastChild(n)
		default:
			return n
		}
	}
}

func isFunction(n node) bool {
	switch n.Kind() {
	case "function_expression", "arrow_function", "generator_function", "method_definition":
		return true
	}
	return false
}

func isGlobalName(name string) bool {
	return name == "window" || name == "globalThis" || name == "global" || name == "self"
}

func isExports(n node) bool { return n.Text() == "exports" || n.Text() == "module.exports" }

// memberOf splits o.name and o["name"].
func memberOf(n node) (object node, name string, ok bool) {
	switch n.Kind() {
	case "member_expression", "nested_identifier":
		return n.Child(0), lastChild(n).Text(), true
	case "subscript_expression":
		name, ok = constantKey(n.Field("index"))
		return n.Child(0), name, ok
	}
	return node{}, "", false
}

// keyNode returns the part of o.name or o[key] that names the property.
func keyNode(n node) node {
	switch n.Kind() {
	case "member_expression":
		return lastChild(n)
	case "subscript_expression":
		return n.Field("index")
	}
	return n
}

// memberName returns the key of a member of an object or class.
func memberName(n node) node {
	switch n.Kind() {
	case "pair", "pair_pattern":
		return n.Field("key")
	case "field_definition":
		return n.Field("property")
	}
	return n.Field("name")
}

// propertyName returns the property that the key of a member names, if that is constant.
func propertyName(key node) (string, bool) {
	switch key.Kind() {
	case "":
		return "", false
	case "computed_property_name":
		return constantKey(operand(key))
	case "string", "number":
		return constantKey(key)
	}
	return key.Text(), true
}

// constantKey returns the field that an expression selects as a key, if that is constant.
func constantKey(key node) (string, bool) {
	if value, ok := literalOf(key); ok {
		return ir.KeyField(ir.JavaScript, value.text), true
	}
	if name, ok := strings.CutPrefix(key.Text(), "Symbol."); ok && key.Kind() == "member_expression" {
		if name == "asyncIterator" {
			return iteratorKey, true
		}
		return "@@" + name, true
	}
	return "", false
}

// propertyOf returns the value that an object literal gives a property.
func propertyOf(object node, name string) node {
	for member := range object.NamedChildren() {
		if member.Kind() == "shorthand_property_identifier" && member.Text() == name {
			return member
		}
		if key, ok := propertyName(memberName(member)); ok && key == name {
			if member.Kind() == "pair" {
				return member.Field("value")
			}
			return member
		}
	}
	return node{}
}

// accessorKind returns "get" or "set" for a method that is an accessor.
func accessorKind(method node) string {
	for c := range method.Children() {
		if kind := c.Kind(); !c.IsNamed() && (kind == "get" || kind == "static get") {
			return "get"
		} else if !c.IsNamed() && kind == "set" {
			return "set"
		}
	}
	return ""
}

func isStatic(member node) bool {
	return member.ChildOfKind("static").Valid() || member.ChildOfKind("static get").Valid()
}

// declaredNames visits the names that a declaration or a pattern binds.
func declaredNames(n node, visit func(name node)) {
	switch n.Kind() {
	case "identifier", "type_identifier", "shorthand_property_identifier_pattern", "undefined":
		visit(n)
	case "lexical_declaration", "variable_declaration", "object_pattern", "array_pattern", "rest_pattern", "formal_parameters":
		for c := range n.NamedChildren() {
			declaredNames(c, visit)
		}
	case "variable_declarator", "assignment_pattern", "object_assignment_pattern", "nested_identifier":
		declaredNames(n.Child(0), visit)
	case "pair_pattern":
		declaredNames(n.Field("value"), visit)
	case "required_parameter", "optional_parameter":
		declaredNames(n.Field("pattern"), visit)
	case "member_expression":
		if n.Parent().Kind() == "nested_identifier" {
			declaredNames(n.Child(0), visit)
		}
	case "import_alias":
		visit(n.NamedChild(0))
	case "function_declaration", "generator_function_declaration", "class_declaration", "abstract_class_declaration",
		"enum_declaration", "internal_module", "module", "interface_declaration", "type_alias_declaration":
		declaredNames(n.Field("name"), visit)
	}
}
