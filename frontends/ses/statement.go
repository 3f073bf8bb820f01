package ses

import (
	"maps"
	"slices"
	"strings"
)

// body encodes the statements of a file or a function, in a scope of their own.
func (e *encoder) body(n node) {
	parameters := e.scope
	defer e.enter()()
	e.hoist(n)
	// A var that repeats a parameter starts with its value.
	if parameters != nil {
		for _, name := range slices.Sorted(maps.Keys(e.scope.names)) {
			e.emit(n, Statement{Op: Assign, X: e.scope.names[name], Y: parameters.names[name], Implicit: true})
		}
	}
	e.statements(n)
}

// hoist declares the var variables in n, outside nested functions.
func (e *encoder) hoist(n node) {
	for c := range n.NamedChildren() {
		switch kind := c.Kind(); {
		case kind == "variable_declaration":
			e.declareIn(c)
		case kind == "for_in_statement" && c.Field("kind").Kind() == "var":
			e.declarePattern(c.Field("left"))
			e.hoist(c)
		case strings.HasSuffix(kind, "_statement") || strings.HasSuffix(kind, "_clause") || strings.HasPrefix(kind, "switch_") || kind == "statement_block":
			e.hoist(c)
		}
	}
}

// declareIn declares the names of one declaration.
func (e *encoder) declareIn(n node) {
	switch n.Kind() {
	case "variable_declaration", "lexical_declaration":
		for declarator := range n.NamedChildren() {
			e.declarePattern(declarator.Field("name"))
		}
	case "function_declaration", "generator_function_declaration", "class_declaration":
		e.declare(n.Field("name"))
	}
}

// declareLexical declares the names that the statements in n scope to it.
func (e *encoder) declareLexical(n node) {
	for c := range n.NamedChildren() {
		if c.Kind() == "export_statement" {
			c = c.Field("declaration")
		}
		if c.Kind() != "variable_declaration" {
			e.declareIn(c)
		}
	}
}

func (e *encoder) declarePattern(n node) {
	switch n.Kind() {
	case "identifier", "shorthand_property_identifier_pattern", "undefined":
		e.declare(n)
	case "pair_pattern":
		e.declarePattern(n.Field("value"))
	case "assignment_pattern", "object_assignment_pattern":
		e.declarePattern(n.Field("left"))
	case "object_pattern", "array_pattern", "rest_pattern", "formal_parameters":
		for c := range n.NamedChildren() {
			e.declarePattern(c)
		}
	}
}

func (e *encoder) statements(n node) {
	e.declareLexical(n)
	for c := range n.NamedChildren() {
		if e.statement(c); e.scope.outer == nil && c.Kind() == "expression_statement" {
			e.freezeAtTop(c.NamedChild(0))
		}
	}
}

func (e *encoder) statement(n node) {
	switch n.Kind() {
	case "", "empty_statement", "break_statement", "continue_statement", "debugger_statement", "hash_bang_line", "statement_identifier":
	case "statement_block", "for_statement":
		defer e.enter()()
		e.statements(n)
	case "expression_statement", "if_statement", "else_clause", "while_statement", "do_statement", "labeled_statement",
		"finally_clause", "switch_statement", "switch_case", "switch_default":
		for c := range n.NamedChildren() {
			e.statement(c)
		}
	case "switch_body":
		defer e.enter()()
		for c := range n.NamedChildren() {
			e.declareLexical(c)
		}
		e.statements(n)
	case "variable_declaration", "lexical_declaration":
		for declarator := range n.NamedChildren() {
			if value := declarator.Field("value"); value.Valid() {
				e.initialise(n, declarator.Field("name"), e.named(value, declarator.Field("name").Text()), declarator)
			}
		}
	case "function_declaration", "generator_function_declaration":
		e.initialise(n, n.Field("name"), e.function(n, n.Field("name").Text(), 0, 0), n.Field("name"))
	case "class_declaration":
		e.initialise(n, n.Field("name"), e.class(n, n.Field("name").Text()), n.Field("name"))
	case "return_statement":
		e.emit(n, Statement{Op: Assign, X: e.Result, Y: e.expr(n.NamedChild(0)), Name: "returned"})
	case "throw_statement":
		e.emit(n, Statement{Op: Assign, X: e.catcher, Y: e.expr(n.NamedChild(0)), Name: "thrown"})
	case "try_statement":
		e.try(n)
	case "for_in_statement":
		e.forEach(n)
	case "export_statement":
		// Whoever imports the file is its host, which hands the API on.
		e.statement(n.Field("declaration"))
		e.expr(n.Field("value"))
	default:
		e.expr(n)
	}
}

func (e *encoder) initialise(declaration, target node, value Var, at node) {
	if e.scope.outer == nil && declaration.Kind() != "variable_declaration" && target.Kind() == "identifier" {
		e.made[e.lookup(target.Text())] = value
	}
	e.assign(target, value, at)
}

func (e *encoder) try(n node) {
	handler, outer := n.Field("handler"), e.catcher
	if handler.Valid() {
		e.catcher = e.temp()
	}
	caught := e.catcher
	e.statement(n.Field("body"))
	e.catcher = outer
	if handler.Valid() {
		leave := e.enter()
		if parameter := handler.Field("parameter"); parameter.Valid() {
			e.declarePattern(parameter)
			e.emit(parameter, Statement{Op: Primitive, X: caught})
			// Untrusted code may run, and throw, at any access to an object that it has had.
			e.emit(parameter, Statement{Op: Global, X: caught, Name: Untrusted})
			e.assign(parameter, caught, parameter)
		}
		e.statement(handler.Field("body"))
		leave()
	}
	e.statement(n.Field("finalizer"))
}

func (e *encoder) forEach(n node) {
	defer e.enter()()
	left, right := n.Field("left"), n.Field("right")
	if kind := n.Field("kind").Kind(); kind == "let" || kind == "const" {
		e.declarePattern(left)
	}
	if n.ChildOfKind("await").Valid() {
		e.gap(n, "for await is outside the subset")
	}
	item := Statement{Op: Primitive, Y: e.expr(right)}
	if n.Field("operator").Kind() == "of" {
		item.Op = Iterate
	}
	e.assign(left, e.define(right, item), left)
	e.statement(n.Field("body"))
}
