package freemarker

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
)

var dialect = &expr.Dialect{}

func init() { dialect.Primary, dialect.Postfix = primary, postfix }

func primary(p *expr.Parser) *expr.Node {
	start := p.Offset
	switch {
	case p.Sees(`r"`), p.Sees("r'"):
		p.Offset++
		return p.String()
	case p.Accept(".") != "":
		return p.Node(expr.Special, start, p.Identifier())
	case !p.Sees(`"`) && !p.Sees("'"):
		return nil
	}
	// A string may have interpolations of its own.
	whole := p.String()
	var parts []*expr.Node
	for rest := (emit.Span{Start: start + 1, End: p.Offset - 1}); ; {
		open := strings.Index(p.Of(rest), "${")
		inner := emit.Span{Start: rest.Start + open + len("${"), End: rest.End}
		if inner.End = p.Seek(inner, "}"); open < 0 || inner.End < 0 {
			if parts == nil {
				return whole
			}
			return p.Node(expr.Join, start, "", append(parts, &expr.Node{Kind: expr.Text, At: rest, Name: p.Of(rest)})...)
		}
		parts = append(parts, &expr.Node{Kind: expr.Text, At: rest, Name: p.Of(rest)[:open]}, expr.Parse(p.Source, dialect, inner))
		rest.Start = inner.End + 1
	}
}

var (
	capital = regexp.MustCompile(`[A-Z]`)
	// startsDefault matches what follows a "!" that has a default value, and not the next argument or a keyword.
	startsDefault = regexp.MustCompile(`^(\s*["'(\[{\d-]|[A-Za-z_])`)
)

func postfix(p *expr.Parser, operand *expr.Node) *expr.Node {
	start := operand.At.Start
	switch {
	case p.Accept("??") != "":
		return p.Node(expr.Unary, start, "exists", operand)
	case p.Accept("?") != "":
		name, args := strings.ToLower(capital.ReplaceAllString(p.Identifier(), "_$0")), []*expr.Node{operand}
		if p.Accept("(") != "" {
			args = append(args, p.Items(")")...)
		}
		return p.Node(expr.Filter, start, name, args...)
	case !p.Sees("!=") && p.Accept("!") != "":
		if !startsDefault.MatchString(p.Text[p.Offset:p.End]) {
			return p.Node(expr.Any, start, "", operand)
		}
		defer p.Descend(start)()
		return p.Node(expr.Any, start, "", operand, p.Operand())
	}
	return nil
}

// markup reports whether a value is written as it is, in a template that escapes the others.
func (t *translator) markup(n *expr.Node) bool {
	return n.Is(expr.Filter, "no_esc") || n.Kind == expr.Name && t.markups[n.Name]
}

var (
	scalars = strings.Fields(`abs boolean ceiling contains counter date datetime double ends_with exists float floor has_content has_next index
		index_of int item_parity item_parity_cap last_index_of length long matches number round seq_contains seq_index_of size starts_with time`)
	same = strings.Fields(`no_esc if_exists reverse sort sort_by filter drop_while take_while sequence values markup_string`)
)

func (t *translator) own(n *expr.Node) emit.Code {
	switch {
	case n.Kind == expr.Filter:
		return t.builtIn(n)
	case n.Is(expr.Special, "data_model", "dataModel", "vars", "globals", "main"):
		return t.Visible(n.At)
	case n.Kind == expr.Member:
		return t.scoped(n.At, n.Args[0], n.Name)
	case n.Kind == expr.Index && n.Args[1].Kind == expr.Text:
		return t.scoped(n.At, n.Args[0], n.Args[1].Name)
	}
	return nil
}

// scoped translates an entry of the maps that FreeMarker's servlet support adds to a model.
func (t *translator) scoped(at emit.Span, object *expr.Node, key string) emit.Code {
	switch {
	case object.Is(expr.Name, "RequestParameters"):
		return t.Call(at, "parameter", emit.String(at, key))
	case object.Is(expr.Name, "Session", "Application"):
		return t.Call(at, strings.ToLower(object.Name), emit.String(at, key))
	case object.Is(expr.Name, "Request"):
		return t.Entry(at, key)
	}
	return nil
}

func (t *translator) builtIn(n *expr.Node) emit.Code {
	args := t.Values(n.Args)
	switch name := n.Name; {
	case slices.Contains(scalars, name), strings.HasPrefix(name, "is_"):
		return t.Scalar(n.At, args...)
	case slices.Contains(same, name):
		return args[0]
	case name == "default":
		return t.Any(n.At, args...)
	case name == "then", name == "switch", name == "item_cycle", name == "string" && len(args) > 1:
		return t.Any(n.At, args[1:]...)
	case name == "first", name == "last":
		return t.Each(n.At, args[0])
	case name == "keys":
		return t.List(n.At, t.Keys(n.At, args[0]))
	case name == "chunk":
		return t.List(n.At, args[0])
	case name == "replace" && len(args) == 3:
		return t.Method(n.At, args[0], name, args[1:]...)
	default:
		return t.Call(n.At, "builtin_"+emit.Identifier(name), args...)
	}
}
