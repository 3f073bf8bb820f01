package thymeleaf

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
)

// standard is the language of attributes, and spring that between ${ and }, which is close enough to OGNL.
var standard, spring = &expr.Dialect{Ternary: true}, &expr.Dialect{Ternary: true, Doubled: true}

func init() {
	standard.Primary, spring.Primary, spring.Postfix = standardPrimary, springPrimary, springPostfix
}

// braced reads the braces that come next, after their sign.
func braced(p *expr.Parser) emit.Span {
	inner := emit.Span{Start: p.Offset + len("${"), End: p.End}
	end := p.Seek(inner, "}")
	if end < 0 {
		end = inner.Start + strings.LastIndexByte(p.Of(inner), '}')
	}
	if end < inner.Start {
		p.Fail(p.Offset, "%s has no }", p.Text[p.Offset:inner.Start])
		end = p.End
	}
	inner.End, p.Offset = end, min(end+1, p.End)
	return inner
}

func standardPrimary(p *expr.Parser) *expr.Node {
	start := p.Offset
	defer p.Descend(start)()
	switch sign := p.Text[start : start+1]; {
	case p.Sees("${"), p.Sees("*{"):
		return p.Node(expr.Special, start, sign, expr.Parse(p.Source, spring, braced(p)))
	case p.Sees("#{"):
		// A message is written with its arguments.
		var args []*expr.Node
		inner := braced(p)
		if open := p.Seek(inner, "("); open >= 0 {
			args = expr.New(p.Source, standard, emit.Span{Start: open + 1, End: inner.End}).Items(")")
		}
		return p.Node(expr.Join, start, "", append([]*expr.Node{{Kind: expr.Text, At: inner, Name: " "}}, args...)...)
	case p.Sees("@{"):
		// A link has its parameters encoded, and is refused if it starts with "javascript:".
		braced(p)
		return p.Node(expr.Text, start, "/")
	case p.Sees("~{"):
		braced(p)
		return p.Node(expr.Special, start, sign)
	case sign == "|":
		return substitution(p)
	case emit.IsWord(sign[0]) && sign[0] > '9' && !p.Sees("true") && !p.Sees("false") && !p.Sees("null"):
		for p.Identifier(); p.Offset+1 < p.End && strings.IndexByte(".-", p.Text[p.Offset]) >= 0 && emit.IsWord(p.Text[p.Offset+1]); p.Identifier() {
			p.Offset++
		}
		return p.Node(expr.Text, start, p.Text[start:p.Offset])
	}
	return nil
}

// substitution reads |text with ${values}|.
func substitution(p *expr.Parser) *expr.Node {
	start := p.Offset
	var parts []*expr.Node
	for p.Offset++; p.Offset < p.End && p.Text[p.Offset] != '|'; {
		from := p.Offset
		if p.Offset+1 < p.End && p.Text[p.Offset+1] == '{' && strings.IndexByte("$*#@", p.Text[p.Offset]) >= 0 {
			parts = append(parts, standardPrimary(p))
			continue
		}
		for p.Offset++; p.Offset < p.End && strings.IndexByte("|$*#@", p.Text[p.Offset]) < 0; {
			p.Offset++
		}
		parts = append(parts, p.Node(expr.Text, from, p.Text[from:p.Offset]))
	}
	p.Expect("|")
	return p.Node(expr.Join, start, "", parts...)
}

func springPrimary(p *expr.Parser) *expr.Node {
	start := p.Offset
	switch {
	case p.Has(start, "__${") && start+len("__${") <= p.End:
		p.Offset += len("__")
		braced(p)
		p.Accept("__")
		return p.Node(expr.Constant, start, "0")
	case p.Accept("#", "@") != "":
		p.Identifier()
		return p.Node(expr.Special, start, p.Text[start:p.Offset])
	case p.Accept("T(", "new") != "":
		from := p.Offset
		for p.Identifier(); p.Accept(".") != ""; {
			p.Identifier()
		}
		class := p.Node(expr.Text, from, strings.TrimSpace(p.Text[from:p.Offset]))
		if p.Accept("(") != "" {
			return p.Node(expr.Special, start, "new", append([]*expr.Node{class}, p.Items(")")...)...)
		}
		p.Expect(")")
		return p.Node(expr.Special, start, "T", class)
	}
	return nil
}

// springPostfix reads a selection, which gives some of the elements, or a projection.
func springPostfix(p *expr.Parser, operand *expr.Node) *expr.Node {
	mark := p.Accept(".?[", ".^[", ".$[", ".![")
	if mark == "" {
		return nil
	}
	inner := p.Expression()
	p.Expect("]")
	return p.Node(expr.Special, operand.At.Start, mark, operand, inner)
}

// selected is the name of the object of th:object.
const selected = "*"

func (t *translator) own(n *expr.Node) emit.Code {
	switch {
	case n.Kind == expr.Special:
		return t.special(n)
	case n.Kind == expr.Name && t.root != nil:
		return t.root(n)
	case n.Kind == expr.Member, n.Kind == expr.Index && n.Args[1].Kind == expr.Text:
		return t.scoped(n)
	case n.Kind == expr.Call && n.Args[0].Kind == expr.Member:
		if object := n.Args[0].Args[0]; object.Kind == expr.Special && object.Name[0] == '#' && t.Typed(object) == nil {
			return t.utility(n, object.Name[1:], n.Args[0].Name)
		}
	}
	return nil
}

// scoped translates an entry of the request's parameters, of the session or of the context.
func (t *translator) scoped(n *expr.Node) emit.Code {
	object, key := n.Args[0], n.Name
	if n.Kind == expr.Index {
		key = n.Args[1].Name
	}
	if _, bound := t.Variable(object.Name); object.Is(expr.Name, "param") && !bound && t.root == nil {
		return t.Call(n.At, "parameter", emit.String(n.At, key))
	} else if object.Is(expr.Name, "session", "application") && !bound && t.root == nil {
		return t.Any(n.At, t.Call(n.At, object.Name, emit.String(n.At, key)), t.Property(n.At, t.Entry(object.At, object.Name), key))
	} else if object.Is(expr.Special, "#ctx", "#vars", "#root") {
		return t.Name(n.At, key)
	}
	return nil
}

func (t *translator) utility(n *expr.Node, object, method string) emit.Code {
	args := t.Values(n.Args[1:])
	switch {
	case object == "strings" && method == "replace" && len(args) == 3:
		return t.Method(n.At, args[0], method, args[1:]...)
	case method == "defaultString", method == "nullSafe", method == "sort", method == "toList":
		return t.Any(n.At, args...)
	}
	return t.Call(n.At, emit.Identifier(object+"_"+method), args...)
}

// within translates an expression whose names are properties of an object.
func (t *translator) within(root func(*expr.Node) emit.Code, n *expr.Node) emit.Code {
	outer := t.root
	t.root = root
	defer func() { t.root = outer }()
	return t.Value(n)
}

func (t *translator) special(n *expr.Node) emit.Code {
	switch n.Name {
	case "$":
		return t.within(nil, n.Args[0])
	case "*":
		return t.within(func(name *expr.Node) emit.Code {
			property := t.Property(name.At, t.Name(name.At, selected), name.Name)
			if _, bound := t.Variable(selected); bound {
				return property
			}
			return t.Any(name.At, property, t.Name(name.At, name.Name))
		}, n.Args[0])
	case "#object":
		return t.Name(n.At, selected)
	case ".?[":
		return t.Value(n.Args[0])
	case ".^[", ".$[":
		return t.Each(n.At, t.Value(n.Args[0]))
	case ".![":
		item := emit.At(n.At, t.Temporary(n.At, t.Each(n.At, t.Value(n.Args[0]))))
		return t.List(n.At, t.within(func(name *expr.Node) emit.Code { return t.Property(name.At, item, name.Name) }, n.Args[1]))
	}
	if code := t.Typed(n); code != nil && n.Name != "T" {
		return code
	}
	return t.Any(n.At, t.Unknown(n.At), emit.At(n.At, "null"))
}

func (t *translator) typed(n *expr.Node) emit.Code {
	switch {
	case n.Is(expr.Special, "#request", "#httpServletRequest"):
		return emit.At(n.At, "((javax.servlet.http.HttpServletRequest) ", t.Call(n.At, "request", emit.At(n.At, emit.Model)), ")")
	case n.Is(expr.Special, "#session", "#httpSession"):
		return emit.At(n.At, "((javax.servlet.http.HttpSession) ", t.Call(n.At, "request", emit.At(n.At, emit.Model)), ")")
	case n.Is(expr.Special, "T"):
		return emit.At(n.At, expr.JavaName(n.Args[0].Name))
	case n.Is(expr.Special, "new"):
		return emit.At(n.At, "new "+expr.JavaName(n.Args[0].Name)+"(", t.Values(n.Args[1:]), ")")
	}
	return nil
}
