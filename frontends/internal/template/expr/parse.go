// Package expr reads the expression languages of templates, which differ little: JSP's, Spring's,
// Thymeleaf's, FreeMarker's and that of Nunjucks.
package expr

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
)

// Kind says what a node is, and what its Name and Args are.
type Kind uint8

// The kinds of node.
const (
	Name     Kind = iota // Name
	Text                 // Name is the text
	Constant             // Name is true, false, null or a number
	Member               // Args[0].Name
	Index                // Args[0][Args[1]]
	Call                 // Args[0](Args[1:])
	Filter               // Args[0] | Name(Args[1:])
	Unary                // Name Args[0]
	Binary               // Args[0] Name Args[1]
	Choice               // Args[0] ? Args[1] : Args[2]
	Any                  // one of Args
	Join                 // Args joined as text
	List                 // [Args]
	Map                  // {Args}, each with its Key
	Special              // what only one engine has
)

// Node is an expression.
type Node struct {
	Kind Kind
	At   emit.Span
	Name string
	Args []*Node
	// Key is the name that an argument or an entry is given.
	Key string
}

// Is reports whether the node is of a kind and has one of some names.
func (n *Node) Is(kind Kind, names ...string) bool {
	return n.Kind == kind && slices.Contains(names, n.Name)
}

// Dialect is what one language adds to the others. Each function returns nil if nothing of its own comes next.
type Dialect struct {
	Primary func(p *Parser) *Node
	Postfix func(p *Parser, operand *Node) *Node
	// Ternary says that it has a ? b : c and a ?: b. Without it, it has b if a else c.
	Ternary bool
	// Doubled says that a string holds its quote by doubling it, and not after a backslash.
	Doubled bool
}

// Parser reads one span of a template.
type Parser struct {
	*emit.Source
	Dialect     *Dialect
	Offset, End int
	Failed      bool
}

// New returns a parser at the start of a span.
func New(s *emit.Source, d *Dialect, in emit.Span) *Parser {
	return &Parser{Source: s, Dialect: d, Offset: in.Start, End: in.End}
}

// Parse reads a span as one expression. One that it cannot read stands for any of the values that it names.
func Parse(s *emit.Source, d *Dialect, in emit.Span) *Node {
	p := New(s, d, in)
	if n := p.Expression(); !p.Failed && p.Done() {
		return n
	}
	salvaged := &Node{Kind: Any, At: in}
	for p = New(s, d, in); !p.Done(); {
		start := p.Offset
		if c := p.Text[start]; !strings.ContainsRune("([{", rune(c)) {
			salvaged.Args = append(salvaged.Args, p.Operand())
		}
		p.Offset, p.Failed = max(p.Offset, start+1), false
	}
	return salvaged
}

// Done reports whether only white space is left.
func (p *Parser) Done() bool {
	for p.Offset < p.End && p.Text[p.Offset] <= ' ' {
		p.Offset++
	}
	return p.Offset >= p.End
}

// Sees reports whether a token comes next.
func (p *Parser) Sees(token string) bool {
	if p.Done() || !strings.HasPrefix(p.Text[p.Offset:p.End], token) {
		return false
	}
	end := p.Offset + len(token)
	return !emit.IsWord(token[len(token)-1]) || end == p.End || !emit.IsWord(p.Text[end]) || p.Text[end] == '$'
}

// Accept passes over the first of some tokens that comes next, and returns it or "".
func (p *Parser) Accept(tokens ...string) string {
	for _, token := range tokens {
		if p.Sees(token) {
			p.Offset += len(token)
			return token
		}
	}
	return ""
}

// Expect passes over a token that must come next.
func (p *Parser) Expect(token string) { p.Failed = p.Accept(token) == "" || p.Failed }

// Identifier passes over a name, and returns it or "".
func (p *Parser) Identifier() string {
	p.Done()
	start := p.Offset
	for p.Offset < p.End && emit.IsWord(p.Text[p.Offset]) && !p.Has(p.Offset, "${") {
		p.Offset++
	}
	return p.Text[start:p.Offset]
}

// Node returns a node that runs from an offset to the parser's.
func (p *Parser) Node(kind Kind, start int, name string, args ...*Node) *Node {
	return &Node{Kind: kind, At: p.Trim(emit.Span{Start: start, End: max(start, p.Offset)}), Name: name, Args: args}
}

// Expression reads an expression.
func (p *Parser) Expression() *Node {
	defer p.Descend(p.Offset)()
	n := p.binary(0)
	start := n.At.Start
	otherwise := func(token string) *Node {
		if p.Accept(token) == "" {
			return p.Node(Constant, p.Offset, "null")
		}
		return p.Expression()
	}
	switch {
	case p.Failed:
	case p.Accept("->") != "":
		return p.Node(Any, start, "", p.Expression())
	case p.Dialect.Ternary && p.Accept("?:") != "":
		return p.Node(Any, start, "", n, p.Expression())
	case p.Dialect.Ternary && p.Accept("?") != "":
		return p.Node(Choice, start, "", n, p.Expression(), otherwise(":"))
	case !p.Dialect.Ternary && p.Accept("if") != "":
		return p.Node(Choice, start, "", p.binary(0), n, otherwise("else"))
	}
	return n
}

// operators are by precedence. The first spelling of each row of a level is its name.
var operators = [][][]string{
	{{"||", "or", "OR"}},
	{{"&&", "and", "AND", "&amp;&amp;"}},
	{{"!==", "!=", "ne", "neq"}, {"===", "==", "eq"}},
	{{"in", "not in"}, {"<", "<=", ">=", ">", "lt", "gt", "le", "ge", "lte", "gte", "&lt;=", "&gt;=", "&lt;", "&gt;", "instanceof", "matches", "is not", "is"}},
	{{"~", "+="}, {"+"}, {"-", "..<", "..!", "..*", ".."}},
	{{"*", "**", "//", "/", "%", "^", "div", "mod"}},
}

func (p *Parser) operator(level int) string {
	name, longest := "", ""
	for _, row := range operators[level] {
		for _, token := range row {
			if len(token) > len(longest) && p.Sees(token) && !p.Sees("->") && !p.Sees("*{") {
				if name, longest = row[0], token; token == "not in" {
					name = token
				}
			}
		}
	}
	p.Offset += len(longest)
	return name
}

func (p *Parser) binary(level int) *Node {
	if level == len(operators) {
		return p.unary()
	}
	n := p.binary(level + 1)
	for length := 1; !p.Failed; length++ {
		op := p.operator(level)
		if op == "" {
			break
		}
		p.CheckDepth(p.Offset, length)
		n = p.Node(Binary, n.At.Start, op, n, p.binary(level+1))
	}
	return n
}

func (p *Parser) unary() *Node {
	p.Done()
	start := p.Offset
	op := p.Accept("!", "not", "-", "+", "empty")
	if op == "" || op == "empty" && (p.Done() || p.Sees(".") || p.Sees(")")) {
		p.Offset = start
		return p.Operand()
	}
	defer p.Descend(start)()
	return p.Node(Unary, start, op, p.unary())
}

// Operand reads a value with the members, indexes, calls and filters that follow it.
func (p *Parser) Operand() *Node {
	n := p.primary()
	for length, start := 1, n.At.Start; !p.Failed; length++ {
		p.CheckDepth(p.Offset, length)
		if p.Dialect.Postfix != nil {
			if next := p.Dialect.Postfix(p, n); next != nil {
				n = next
				continue
			}
		}
		switch {
		case !p.Sees("..") && p.Accept(".", "?.") != "":
			name := p.Identifier()
			n, p.Failed = p.Node(Member, start, name, n), name == ""
		case p.Accept("[") != "":
			key := p.Expression()
			p.Expect("]")
			n = p.Node(Index, start, "", n, key)
		case (n.Kind == Name || n.Kind == Member) && p.Accept("(") != "":
			n = p.Node(Call, start, "", append([]*Node{n}, p.Items(")")...)...)
		default:
			return n
		}
	}
	return n
}

// Items reads values up to a closing bracket. Each may come after a key and "=", or in braces ":".
func (p *Parser) Items(closing string) (items []*Node) {
	for !p.Failed && p.Accept(closing) == "" {
		item := p.Keyed()
		if closing == "}" && p.Accept(":") != "" {
			key := item.Name
			item = p.Expression()
			item.Key = key
		}
		if items = append(items, item); p.Accept(",") == "" && !p.Sees(closing) {
			p.Failed = true
		}
	}
	return items
}

// Keyed reads a value, which may come after its key and "=".
func (p *Parser) Keyed() *Node {
	start := p.Offset
	key := p.Identifier()
	if key == "" || p.Sees("==") || p.Accept("=") == "" {
		p.Offset, key = start, ""
	}
	n := p.Expression()
	n.Key = key
	return n
}

func (p *Parser) primary() *Node {
	if p.Done() {
		p.Failed = true
		return p.Node(Any, p.Offset, "")
	}
	start := p.Offset
	if p.Dialect.Primary != nil {
		if n := p.Dialect.Primary(p); n != nil {
			return n
		}
		p.Offset = start
	}
	switch c := p.Text[start]; {
	case c == '"' || c == '\'' || p.Sees("&quot;"):
		return p.String()
	case p.Accept("(") != "":
		items := p.Items(")")
		if len(items) == 1 {
			return p.Node(Any, start, "", items...)
		}
		return p.Node(List, start, "", items...)
	case p.Accept("[") != "":
		return p.Node(List, start, "", p.Items("]")...)
	case p.Accept("{") != "":
		items := p.Items("}")
		if len(items) > 0 && items[0].Key == "" {
			return p.Node(List, start, "", items...)
		}
		return p.Node(Map, start, "", items...)
	case '0' <= c && c <= '9':
		if p.Identifier(); p.Offset+1 < p.End && p.Text[p.Offset] == '.' && '0' <= p.Text[p.Offset+1] && p.Text[p.Offset+1] <= '9' {
			p.Offset++
			p.Identifier()
		}
		return p.Node(Constant, start, p.Text[start:p.Offset])
	}
	switch name := p.Identifier(); name {
	case "true", "false", "null":
		return p.Node(Constant, start, name)
	case "":
		p.Failed = true
		return p.Node(Any, start, "")
	default:
		return p.Node(Name, start, name)
	}
}

// String reads the string that comes next.
func (p *Parser) String() *Node {
	start, quote := p.Offset, p.Accept(`"`, "'", "&quot;")
	var text strings.Builder
	for ; p.Offset < p.End; p.Offset++ {
		switch rest := p.Text[p.Offset:p.End]; {
		case p.Dialect.Doubled && strings.HasPrefix(rest, quote+quote):
			p.Offset += len(quote)
		case strings.HasPrefix(rest, quote):
			p.Offset += len(quote)
			return p.Node(Text, start, text.String())
		case rest[0] == '\\' && len(rest) > 1 && !p.Dialect.Doubled:
			if p.Offset++; !strings.ContainsRune(`\'"`, rune(rest[1])) {
				text.WriteByte('\\')
			}
		}
		text.WriteByte(p.Text[p.Offset])
	}
	p.Failed = true
	return p.Node(Text, start, text.String())
}

// Ungrouped returns an expression without the brackets around it.
func (n *Node) Ungrouped() *Node {
	for n.Kind == Any && len(n.Args) == 1 {
		n = n.Args[0]
	}
	return n
}
