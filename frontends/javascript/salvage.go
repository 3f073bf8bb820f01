package javascript

import "github.com/spoor-sast/spoor/ir"

// salvage lowers the statements and expressions that the parser left in an error node,
// and returns the value of the last expression.
func (l *lowerer) salvage(n node) ir.Value {
	last := l.b.Unknown()
	if l.salvaged[n] {
		return last
	}
	l.salvaged[n] = true
	for c := range n.NamedChildren() {
		switch c.Kind() {
		case "variable_declarator":
			l.declareAll(c)
			l.declarator(c, true)
		case "pair", "arguments", "jsx_attribute", "class_body", "switch_case", "switch_default", "catch_clause", "finally_clause",
			"template_substitution", "field_definition", "public_field_definition":
			l.salvage(c)
		case "jsx_opening_element":
			l.jsx(c)
		case "return_statement", "throw_statement", "break_statement", "continue_statement":
			// What it lay in is lost, so it must not cut off the code that follows.
			l.salvage(c)
		case "call_expression", "member_expression", "identifier", "binary_expression":
			last = l.expr(c)
		case "if_statement", "statement_block", "try_statement", "switch_statement":
			l.maybe(func() { l.statement(c) })
		default:
			l.statement(c)
		}
	}
	return last
}

// salvageWithin lowers the error nodes below n that lowering n passed over.
func (l *lowerer) salvageWithin(n node) {
	if !n.HasError() || l.searched[n] {
		return
	}
	l.searched[n] = true
	for c := range n.Children() {
		if c.IsError() {
			l.salvage(c)
		}
		l.salvageWithin(c)
	}
}
