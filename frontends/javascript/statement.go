package javascript

import "github.com/spoor-sast/spoor/ir"

func (l *lowerer) statements(parent node) {
	assigned := false
	for n := range parent.NamedChildren() {
		if assigned {
			// Reading a property may throw too, so the handler must see each assignment.
			l.b.SetHandler(l.b.SetHandler(ir.NoHandler))
		}
		l.statement(n)
		assigned = n.Child(0).Kind() == "assignment_expression"
	}
}

func (l *lowerer) block(n node) {
	outer := l.enter()
	l.declareLexical(n)
	l.hoistFunctions(n)
	l.statements(n)
	l.leave(outer)
}

func (l *lowerer) statement(n node) {
	l.b.Span = span(n)
	switch n.Kind() {
	case "expression_statement", "else_clause":
		l.statement(operand(n))
	case "lexical_declaration", "variable_declaration":
		for d := range n.NamedChildren() {
			l.declarator(d, n.Kind() == "lexical_declaration")
		}
	case "return_statement":
		l.returnStatement(operand(n))
	case "if_statement":
		l.ifStatement(n)
	case "statement_block":
		l.block(n)
	case "function_declaration", "generator_function_declaration":
		l.functionDeclaration(n)
	case "class_declaration", "abstract_class_declaration":
		l.class(n, n.Field("name").Text())
	case "for_statement", "for_in_statement", "while_statement", "do_statement", "switch_statement", "labeled_statement":
		l.breakable(n, nil)
	case "break_statement":
		l.leaveTo(l.findTarget(n.Field("label").Text(), false), ir.None)
	case "continue_statement":
		l.leaveTo(l.findTarget(n.Field("label").Text(), true), ir.None)
	case "throw_statement":
		l.b.Throw(l.expr(operand(n)))
	case "try_statement":
		l.tryStatement(n)
	case "with_statement":
		l.withs = append(l.withs, withScope{l.temporary(l.expr(n.Field("object"))), len(l.declared)})
		l.statement(n.Field("body"))
		l.withs = l.withs[:len(l.withs)-1]
	case "import_statement":
		l.importStatement(n)
	case "export_statement":
		l.exportStatement(n)
	case "enum_declaration":
		l.enum(n)
	case "internal_module", "module":
		l.namespace(n)
	case "import_alias":
		l.assign(n.NamedChild(0), l.expr(n.NamedChild(1)), n.NamedChild(1))
	case "ERROR":
		l.salvage(n)
	case "", "empty_statement", "debugger_statement", "hash_bang_line", "ambient_declaration", "function_signature",
		"interface_declaration", "type_alias_declaration":
	default:
		l.expr(n)
	}
	l.salvageWithin(n)
}

func (l *lowerer) declarator(d node, lexical bool) {
	name, init := d.Field("name"), d.Field("value")
	l.b.Span = span(d)
	switch {
	case init.Valid():
		l.assign(name, l.annotated(l.valueFor(name, init), d.Field("type")), init)
	case lexical:
		l.assign(name, l.annotated(l.undefined(), d.Field("type")), node{})
	}
}

func (l *lowerer) ifStatement(n node) {
	then, done := l.b.NewLabel(), l.b.NewLabel()
	alternative, otherwise := n.Field("alternative"), done
	if alternative.Valid() {
		otherwise = l.b.NewLabel()
	}
	l.condition(n.Field("condition"), then, otherwise)
	l.b.Start(then)
	l.statement(n.Field("consequence"))
	if alternative.Valid() {
		l.b.Jump(done)
		l.b.Start(otherwise)
		l.statement(alternative)
	}
	l.b.Start(done)
}

// breakable lowers a statement that break can leave. labels are those written before it.
func (l *lowerer) breakable(n node, labels []string) {
	kind := n.Kind()
	if kind == "labeled_statement" {
		l.breakable(n.Field("body"), append(labels, n.Field("label").Text()))
		return
	}
	t := target{labels: labels, done: l.b.NewLabel(), kind: loopTarget}
	switch kind {
	case "for_statement", "for_in_statement", "while_statement", "do_statement":
		t.next = l.b.NewLabel()
	case "switch_statement":
		t.kind = switchTarget
	default:
		t.kind = labelTarget
	}
	outer := l.enter()
	l.fn.targets = append(l.fn.targets, t)
	switch kind {
	case "for_statement", "while_statement":
		l.loop(n, t)
	case "do_statement":
		body := l.b.NewLabel()
		l.b.Start(body)
		l.statement(n.Field("body"))
		l.b.Start(t.next)
		l.condition(n.Field("condition"), body, t.done)
	case "for_in_statement":
		l.forEach(n, t)
	case "switch_statement":
		l.switchStatement(n, t)
	default:
		l.statement(n)
	}
	l.fn.targets = l.fn.targets[:len(l.fn.targets)-1]
	l.leave(outer)
	l.b.Start(t.done)
}

func (l *lowerer) loop(n node, t target) {
	init := n.Field("initializer")
	if init.Kind() == "lexical_declaration" {
		l.declareAll(init)
	}
	l.statement(init)
	head, body := l.b.NewLabel(), l.b.NewLabel()
	l.b.Start(head)
	if test := operand(n.Field("condition")); test.Valid() {
		l.condition(test, body, t.done)
	}
	l.b.Start(body)
	l.statement(n.Field("body"))
	l.b.Start(t.next)
	l.statement(n.Field("increment"))
	l.b.Jump(head)
}

func (l *lowerer) forEach(n node, t target) {
	left, right := n.Field("left"), n.Field("right")
	collection := l.expr(right)
	if kind := n.Field("kind").Kind(); kind == "let" || kind == "const" {
		l.declareAll(left)
	}
	body := l.b.NewLabel()
	l.b.Start(t.next)
	l.b.Span = span(right)
	l.b.Branch(l.b.Unknown(), body, t.done)
	l.b.Start(body)
	if n.Field("operator").Kind() == "in" {
		l.assign(left, l.b.Keys(collection), node{})
	} else {
		l.assign(left, l.element(collection, right), node{})
	}
	l.statement(n.Field("body"))
	l.b.Jump(t.next)
}

func (l *lowerer) switchStatement(n node, t target) {
	subject, body := l.expr(n.Field("value")), n.Field("body")
	l.declareLexical(body)
	l.hoistFunctions(body)
	var starts []ir.Label
	fallback := t.done
	for clause := range body.NamedChildren() {
		start := l.b.NewLabel()
		starts = append(starts, start)
		if clause.Kind() == "switch_default" {
			fallback = start
			continue
		}
		next := l.b.NewLabel()
		l.b.Span = span(clause.Field("value"))
		l.b.Branch(l.b.Binary("==", subject, l.expr(clause.Field("value"))), start, next)
		l.b.Start(next)
	}
	l.b.Jump(fallback)
	for clause := range body.NamedChildren() {
		l.b.Start(starts[0])
		starts = starts[1:]
		for s := range clause.NamedChildren() {
			if s.FieldName() != "value" {
				l.statement(s)
			}
		}
	}
}
