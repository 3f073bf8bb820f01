package syntax

import "strings"

// maxDepth bounds the height of the tree, so that no input overflows the stack.
const maxDepth = 500

type parser struct {
	program *Program
	file    *File
	tokens  []token
	next    int
	depth   int
}

// Parse reads the files as one program. It stops at the first mistake, which is an *Error.
func Parse(files ...File) (_ *Program, err error) {
	defer Catch(&err)
	program := &Program{}
	for _, f := range files {
		f.Text = strings.TrimPrefix(f.Text, "\ufeff")
		p := parser{program: program, file: &f, tokens: tokenize(&f)}
		for p.peek(0).kind != tokenEnd {
			if p.accept(".") {
				p.directive()
			} else {
				p.clause()
			}
		}
	}
	return program, nil
}

func (p *parser) peek(ahead int) token { return p.tokens[min(p.next+ahead, len(p.tokens)-1)] }

func (p *parser) pos() Pos { return Pos{p.file, p.peek(0).offset} }

// word is the spelling of a coming token, and empty for a string, whose text must never pass for a sign.
func (p *parser) word(ahead int) string {
	if t := p.peek(ahead); t.kind != tokenString {
		return t.text
	}
	return ""
}

func (p *parser) accept(word string) bool {
	if p.word(0) != word {
		return false
	}
	p.next++
	return true
}

func (p *parser) expected(what string) {
	p.pos().Fail("expected %s, found %s", what, p.peek(0))
}

func (p *parser) expect(word string) {
	if !p.accept(word) {
		p.expected(`"` + word + `"`)
	}
}

func (p *parser) name(what string) Name {
	if p.peek(0).kind != tokenName {
		p.expected(what)
	}
	n := Name{p.word(0), p.pos()}
	p.next++
	return n
}

func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		p.pos().Fail("nested more than %d deep", maxDepth)
	}
}

// separated reads one or more items with sep between them.
func separated[T any](p *parser, sep string, item func() T) []T {
	items := append(make([]T, 0, 4), item())
	for p.accept(sep) {
		items = append(items, item())
	}
	return items
}

// bracketed reads any number of items, separated by commas, between two brackets.
func bracketed[T any](p *parser, open, shut string, item func() T) []T {
	p.expect(open)
	if p.accept(shut) {
		return nil
	}
	items := separated(p, ",", item)
	if !p.accept(shut) {
		p.expected(`"," or "` + shut + `"`)
	}
	return items
}

func (p *parser) typeName() Name { return p.name("a type") }

func (p *parser) relationName() Name { return p.name("the name of a relation") }

func (p *parser) field() Field {
	name := p.name("a name")
	p.expect(":")
	return Field{name, p.typeName()}
}

func (p *parser) directive() {
	switch d := p.name("a directive such as .decl"); d.Text {
	case "decl":
		p.relationDecl()
	case "type":
		p.typeDecl()
	case "functor":
		p.functorDecl()
	case "input":
		p.program.Inputs = append(p.program.Inputs, p.ioNames()...)
	case "output":
		p.program.Outputs = append(p.program.Outputs, p.ioNames()...)
	case "plan":
		p.skipPlan()
	default:
		d.Pos.Fail("unknown directive .%s; there are .decl, .type, .functor, .input and .output", d.Text)
	}
}

// skipPlan reads Soufflé's hint for a join order, which changes no result.
func (p *parser) skipPlan() {
	separated(p, ",", func() []int32 {
		p.number()
		p.expect(":")
		return bracketed(p, "(", ")", p.number)
	})
}

func (p *parser) ioNames() []Name {
	names := separated(p, ",", p.relationName)
	if p.accept("(") && !p.accept(")") {
		p.pos().Fail(".input and .output take no parameters")
	}
	return names
}

func (p *parser) relationDecl() {
	names := separated(p, ",", p.relationName)
	columns := bracketed(p, "(", ")", p.field)
	inline := false
	for p.peek(0).kind == tokenName && p.word(1) != "(" {
		switch q := p.name("a qualifier"); q.Text {
		case "inline":
			inline = true
		case "btree", "btree_delete", "brie", "no_inline", "magic", "no_magic": // Soufflé's hints change no result.
		default:
			q.Pos.Fail("unknown qualifier %s; there are inline, no_inline, magic, no_magic, btree, btree_delete and brie", q.Text)
		}
	}
	for _, name := range names {
		p.program.Relations = append(p.program.Relations, RelationDecl{name, columns, inline})
	}
}

func (p *parser) typeDecl() {
	d := TypeDecl{Name: p.typeName()}
	switch {
	case p.accept("<:"):
		d.Bases = []Name{p.typeName()}
	case !p.accept("="):
		p.expected(`"<:" or "="`)
	case p.word(0) == "[":
		d.Fields = bracketed(p, "[", "]", p.field)
	default:
		d.Bases = separated(p, "|", p.typeName)
		if p.word(0) == "{" {
			p.pos().Fail("algebraic data types are not supported; use a record")
		}
	}
	p.program.Types = append(p.program.Types, d)
}

func (p *parser) functorDecl() {
	d := FunctorDecl{Name: p.name("the name of a functor")}
	d.Params = bracketed(p, "(", ")", func() Name {
		if p.word(1) == ":" {
			return p.field().Type
		}
		return p.typeName()
	})
	p.expect(":")
	d.Result = p.typeName()
	p.accept("stateful")
	p.program.Functors = append(p.program.Functors, d)
}

func (p *parser) clause() {
	c := Clause{Heads: separated(p, ",", p.atom)}
	want := `":-" or "."`
	if len(c.Heads) == 1 && p.accept("<=") {
		if c.Over = p.atom(); p.word(0) != ":-" {
			p.expected(`":-"`)
		}
	}
	if p.accept(":-") {
		c.Body, want = p.disjunction(), `"," or "."`
	}
	if !p.accept(".") {
		p.expected(want)
	}
	p.program.Clauses = append(p.program.Clauses, c)
}

func (p *parser) atom() *Node {
	name := p.relationName()
	return &Node{Kind: Atom, Text: name.Text, Pos: name.Pos, Args: p.arguments()}
}

func (p *parser) disjunction() *Node { return p.connective(Or, ";", p.conjunction) }

func (p *parser) conjunction() *Node { return p.connective(And, ",", p.literal) }

func (p *parser) connective(kind Kind, sep string, part func() *Node) *Node {
	parts := separated(p, sep, part)
	if len(parts) == 1 {
		return parts[0]
	}
	return &Node{Kind: kind, Args: parts, Pos: parts[0].Pos}
}

func (p *parser) literal() *Node {
	p.descend()
	defer func() { p.depth-- }()
	pos, word := p.pos(), p.word(0)
	switch {
	case p.accept("!"):
		return &Node{Kind: Not, Args: []*Node{p.literal()}, Pos: pos}
	case p.accept("true"):
		return &Node{Kind: And, Pos: pos}
	case p.accept("false"):
		return &Node{Kind: Or, Pos: pos}
	case word == "(" && !isInfix(p.afterParens(0)):
		p.next++
		group := p.disjunction()
		p.expect(")")
		return group
	case p.peek(0).kind == tokenName && p.word(1) == "(" && !isInfix(p.afterParens(1)) && p.afterParens(1) != ":":
		n := p.atom()
		if word == "match" || word == "contains" {
			if n.Kind = Compare; len(n.Args) != 2 {
				pos.Fail("%s takes 2 arguments, not %d", word, len(n.Args))
			}
		}
		return n
	}
	left := p.expression()
	pos, word = p.pos(), p.word(0)
	if !isComparison(word) {
		p.expected("a comparison such as = or <")
	}
	p.next++
	return &Node{Kind: Compare, Text: word, Args: []*Node{left, p.expression()}, Pos: pos}
}

// afterParens is the word that follows the partner of a coming "(". It tells a formula from an expression.
func (p *parser) afterParens(ahead int) string {
	if closer := int(p.peek(ahead).closer); closer > 0 {
		return p.word(closer + 1 - p.next)
	}
	return ""
}

func isComparison(word string) bool {
	switch word {
	case "=", "!=", "<", "<=", ">", ">=":
		return true
	}
	return false
}

func isInfix(word string) bool { return isComparison(word) || precedence(word) > 0 }
