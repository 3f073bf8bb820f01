package expr

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

// Lowerer translates expressions.
type Lowerer struct {
	*emit.Writer
	Dialect *Dialect
	// Own translates what only its engine has, and returns nil for the rest.
	Own func(n *Node) emit.Code
	// Typed translates an expression whose Java class is known, and returns nil for the rest. It may be nil.
	Typed func(n *Node) emit.Code
	// Markup reports whether the engine writes a value as it is, though it escapes others. It may be nil.
	Markup func(n *Node) bool
}

// Parse reads a span as one expression.
func (l *Lowerer) Parse(at emit.Span) *Node { return Parse(l.Source, l.Dialect, at) }

// Read translates a span as one expression.
func (l *Lowerer) Read(at emit.Span) emit.Code { return l.Value(l.Parse(at)) }

// Values translates each of some expressions.
func (l *Lowerer) Values(nodes []*Node) (codes []emit.Code) {
	for _, n := range nodes {
		codes = append(codes, l.Value(n))
	}
	return codes
}

// Arguments translates those of a macro. Each is known by its position or, after "=", by its key.
func (l *Lowerer) Arguments(nodes []*Node) (entries []emit.Entry) {
	for i, n := range nodes {
		name := "=" + n.Key
		if n.Key == "" {
			name = strconv.Itoa(i)
		}
		entries = append(entries, emit.Entry{Name: name, Value: l.Value(n)})
	}
	return entries
}

// Parameters binds those of a macro, each of which is a name or a default with its key.
func (l *Lowerer) Parameters(nodes []*Node) {
	for i, n := range nodes {
		name := cmp.Or(n.Key, n.Name)
		values := []emit.Code{l.Entry(n.At, strconv.Itoa(i)), l.Entry(n.At, "="+name)}
		if n.Key != "" {
			values = append(values, l.Value(n))
		}
		l.Bind(n.At, name, l.Any(n.At, values...))
	}
}

// Escaped translates an expression that is written through the engine's function escaper, unless it is markup.
func (l *Lowerer) Escaped(n *Node, escaper string) emit.Code {
	switch {
	case escaper == "" || l.Markup(n):
		return l.Value(n)
	case n.Kind == Choice:
		return emit.At(n.At, "((", l.Value(n.Args[0]), ") ? ", l.Escaped(n.Args[1], escaper), " : ", l.Escaped(n.Args[2], escaper), ")")
	case n.Kind == Any, n.Is(Binary, "||"):
		var choices []emit.Code
		for _, choice := range n.Args {
			choices = append(choices, l.Escaped(choice, escaper))
		}
		return l.Any(n.At, choices...)
	}
	return l.Call(n.At, escaper, l.Value(n))
}

// typed translates the calls and properties that lead on from a value whose class is known.
func (l *Lowerer) typed(n *Node) emit.Code {
	member, args := n, []*Node(nil)
	if n.Kind == Call {
		member, args = n.Args[0], n.Args[1:]
	}
	if l.Typed == nil {
		return nil
	} else if code := l.Typed(n); code != nil || member.Kind != Member {
		return code
	}
	// An attribute may be of any class.
	if object := member.Args[0]; object.Kind == Call && object.Args[0].Name == "getAttribute" {
		return nil
	}
	object, name := l.typed(member.Args[0]), JavaName(member.Name)
	switch {
	case object == nil:
		return nil
	case n.Kind == Call:
		return emit.At(n.At, object, "."+name+"(", l.Values(args), ")")
	case name == strings.ToUpper(name):
		return emit.At(n.At, object, "."+name)
	}
	return emit.At(n.At, object, ".get"+strings.ToUpper(name[:1])+name[1:]+"()")
}

var keywords = strings.Fields(`_ abstract assert boolean break byte case catch char class const continue default do double else enum
	extends false final finally float for goto if implements import instanceof int interface long native new null package private
	protected public return short static strictfp super switch synchronized this throw throws transient true try void volatile while`)

// JavaName returns a name, or the parts of a qualified one, in a form that Java allows.
func JavaName(name string) string {
	parts := strings.Split(name, ".")
	for i, part := range parts {
		if parts[i] = emit.Identifier(part); part == "" || part[0] <= '9' || slices.Contains(keywords, parts[i]) {
			parts[i] = "x_" + parts[i]
		}
	}
	return strings.Join(parts, ".")
}

// Value translates an expression.
func (l *Lowerer) Value(n *Node) emit.Code {
	if code := l.Own(n); code != nil {
		return code
	}
	if code := l.typed(n); code != nil {
		return code
	}
	at := n.At
	switch n.Kind {
	case Name:
		return l.Name(at, n.Name)
	case Text:
		return emit.String(at, n.Name)
	case Constant:
		if n.Name[0] <= '9' {
			return l.Scalar(at)
		}
		return emit.At(at, n.Name)
	case Member:
		return l.Property(at, l.Value(n.Args[0]), n.Name)
	case Index:
		if key := n.Args[1]; key.Kind == Text {
			return l.Property(at, l.Value(n.Args[0]), key.Name)
		}
		return l.Element(at, l.Value(n.Args[0]), l.Value(n.Args[1]))
	case Call:
		return l.call(n)
	case Unary:
		return l.unary(n)
	case Binary:
		return l.binary(n)
	case Choice:
		return emit.At(at, "((", l.Value(n.Args[0]), ") ? ", l.Value(n.Args[1]), " : ", l.Value(n.Args[2]), ")")
	case Join:
		return l.Join(at, l.Values(n.Args)...)
	case List:
		return l.List(at, l.Values(n.Args)...)
	case Map:
		var entries []emit.Entry
		for _, e := range n.Args {
			entries = append(entries, emit.Entry{Name: e.Key, Value: l.Value(e)})
		}
		return l.With(at, nil, entries...)
	default:
		return l.Any(at, l.Values(n.Args)...)
	}
}

// scalarMethods are those of Java's collections that give a number or a boolean.
var scalarMethods = []string{"size", "isEmpty", "containsKey", "containsValue", "intValue", "longValue", "ordinal", "hasErrors"}

func (l *Lowerer) call(n *Node) emit.Code {
	callee, args := n.Args[0], l.Values(n.Args[1:])
	if callee.Kind != Member {
		if l.Language == ir.Java {
			return l.Call(n.At, "function_"+emit.Identifier(callee.Name), args...)
		}
		return emit.At(n.At, l.Value(callee), "(", args, ")")
	}
	object := l.Value(callee.Args[0])
	property, getter := strings.CutPrefix(callee.Name, "get")
	switch {
	case l.Language != ir.Java:
	case slices.Contains(scalarMethods, callee.Name):
		return l.Scalar(n.At, append(args, object)...)
	case callee.Name == "get" && len(args) == 1:
		return l.Value(&Node{Kind: Index, At: n.At, Args: []*Node{callee.Args[0], n.Args[1]}})
	case getter && property != "" && len(args) == 0:
		return l.Property(n.At, object, strings.ToLower(property[:1])+property[1:])
	}
	return l.Method(n.At, object, callee.Name, args...)
}

func (l *Lowerer) unary(n *Node) emit.Code {
	operand := l.Value(n.Args[0])
	if n.Name == "!" || n.Name == "not" {
		return emit.At(n.At, "(!(", operand, "))")
	}
	return l.Scalar(n.At, operand)
}

func (l *Lowerer) binary(n *Node) emit.Code {
	x, y := l.Value(n.Args[0]), l.Value(n.Args[1])
	switch op := n.Name; {
	case op == "~":
		return l.Join(n.At, x, y)
	case op == "+", op == "&&", op == "||", l.Language != ir.Java && (op == "===" || op == "!=="):
		return emit.At(n.At, "((", x, ") "+op+" (", y, "))")
	case op == "===", op == "!==":
		return emit.At(n.At, map[string]string{"===": "(", "!==": "(!"}[op]+"java.util.Objects.equals(", x, ", ", y, "))")
	case l.Language != ir.Java && (op == "in" || op == "not in"):
		return emit.At(n.At, map[string]string{"in": "(", "not in": "(!"}[op], l.Method(n.At, y, "includes", x), ")")
	}
	return l.Scalar(n.At, x, y)
}

// Item returns any element of a collection, for a loop's variable. If the template reads a key of that,
// the collection is taken for a map, and the element for one of its entries.
func (l *Lowerer) Item(at emit.Span, variable string, collection emit.Code) emit.Code {
	if !strings.Contains(l.Text, variable+".key") && !strings.Contains(l.Text, variable+".getKey(") {
		return l.Each(at, collection)
	}
	all := emit.At(at, l.Temporary(at, collection))
	value := l.Any(at, l.Each(at, all), l.Property(at, l.Each(at, all), "value"))
	entry := l.With(at, nil, emit.Entry{Name: "key", Value: l.Keys(at, all)}, emit.Entry{Name: "value", Value: value})
	if strings.Count(l.Text, variable+".") > strings.Count(l.Text, variable+".key")+strings.Count(l.Text, variable+".value")+strings.Count(l.Text, variable+".get") {
		return l.Any(at, entry, l.Each(at, all))
	}
	return entry
}
