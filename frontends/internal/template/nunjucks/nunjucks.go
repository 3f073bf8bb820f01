// Package nunjucks translates Nunjucks templates, and those of Swig, to JavaScript.
package nunjucks

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	expr.Lowerer
	macros  map[string]string // the view of each name
	imports map[string]string // the file of each namespace
	safe    map[string]bool   // the names that hold markup
	raw     bool              // in a block that switches escaping off
	parents []func()          // include the templates that this one extends
}

var dialect = &expr.Dialect{Postfix: func(p *expr.Parser, operand *expr.Node) *expr.Node {
	if p.Sees("||") || p.Accept("|") == "" {
		return nil
	}
	name, args := p.Identifier(), []*expr.Node{operand}
	if p.Accept("(") != "" {
		args = append(args, p.Items(")")...)
	}
	return p.Node(expr.Filter, operand.At.Start, name, args...)
}}

var (
	opening   = regexp.MustCompile(`\{[{%#]`)
	macroName = regexp.MustCompile(`\{%-?\s*macro\s+(\w+)`)
	rawEnd    = regexp.MustCompile(`\{%-?\s*end(raw|verbatim)\s*-?%\}`)
)

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	t := &translator{macros: map[string]string{}, imports: map[string]string{}, safe: map[string]bool{}}
	t.Lowerer = expr.Lowerer{Writer: emit.NewWriter(s, ir.JavaScript, "nunjucks"), Dialect: dialect, Own: t.own, Markup: t.markup}
	for _, match := range macroName.FindAllStringSubmatch(s.Text, -1) {
		t.macros[match[1]] = "#" + match[1]
	}
	for offset := 0; offset < len(s.Text); {
		found := opening.FindStringIndex(s.Text[offset:])
		if found == nil {
			t.Static(emit.Span{Start: offset, End: len(s.Text)})
			break
		}
		t.Static(emit.Span{Start: offset, End: offset + found[0]})
		offset = t.construct(offset + found[0])
	}
	for _, include := range t.parents {
		include()
	}
	return t.Finish()
}

// construct translates the one at an offset, and returns where it ends.
func (t *translator) construct(start int) int {
	mark := t.Text[start : start+2]
	closing := strings.Replace(mark[1:], "{", "}", 1) + "}"
	whole, inner := t.Enclosed(start, mark, closing)
	if mark == "{#" {
		t.Comment(whole)
		return whole.End
	}
	if end := t.Seek(emit.Span{Start: inner.Start, End: len(t.Text)}, closing); end > inner.End && !strings.Contains(t.Text[inner.End:end], mark) {
		whole.End, inner.End = end+len(closing), end
	}
	if t.Has(inner.Start, "-") && !inner.Empty() {
		inner.Start++
	}
	inner.End = inner.Start + len(strings.TrimSuffix(t.Of(inner), "-"))
	if mark == "{{" {
		escaper := "autoescape"
		if t.raw {
			escaper = ""
		}
		t.Output(whole, t.Escaped(t.Parse(inner), escaper), "")
		return whole.End
	}
	t.Hide(whole)
	name, rest := t.Word(inner)
	if name != "raw" && name != "verbatim" {
		t.tag(whole, name, rest)
		return whole.End
	}
	end := rawEnd.FindStringIndex(t.Text[whole.End:])
	if end == nil {
		t.Fail(start, "{%% %s %%} is not closed", name)
		return len(t.Text)
	}
	t.Static(emit.Span{Start: whole.End, End: whole.End + end[0]})
	t.Hide(emit.Span{Start: whole.End + end[0], End: whole.End + end[1]})
	return whole.End + end[1]
}

func block(name string) string { return "{% " + name + " %}" }

var closers = map[string]string{
	"endif": "if", "endfor": "for", "endeach": "asyncEach", "endall": "asyncAll", "endset": "set", "endmacro": "macro",
	"endblock": "block", "endcall": "call", "endfilter": "filter", "endautoescape": "autoescape",
}

func (t *translator) tag(whole emit.Span, name string, rest emit.Span) {
	p := expr.New(t.Source, dialect, rest)
	switch name {
	case "if":
		t.If(whole, block(name), t.Read(rest))
	case "elif", "elseif", "else":
		var condition emit.Code
		if !rest.Empty() {
			condition = t.Read(rest)
		}
		if slices.Contains([]string{block("if"), block("for"), block("asyncEach"), block("asyncAll")}, t.Innermost()) {
			t.Else(whole, condition)
		}
	case "for", "asyncEach", "asyncAll":
		t.loop(whole, name, p)
	case "set":
		t.set(whole, p)
	case "macro":
		t.OpenView(whole, block(name), p.Identifier())
		if p.Accept("(") != "" {
			t.Parameters(p.Items(")"))
		}
	case "call":
		if p.Accept("(") != "" {
			p.Items(")")
		}
		t.Evaluate(whole, t.Value(p.Expression()))
		t.Open(whole, block(name), nil)
	case "block":
		t.Open(whole, block(name), nil)
	case "filter":
		end := t.Capture(whole)
		t.Open(whole, block(name), func(emit.Span) { t.Output(whole, t.filter(whole, p.Identifier(), end(), nil), "") })
	case "autoescape":
		outer := t.raw
		t.raw = p.Accept("false") != ""
		t.Open(whole, block(name), func(emit.Span) { t.raw = outer })
	case "include":
		file, models := t.Value(p.Expression()), []emit.Code{t.Visible(whole)}
		if p.Accept("with") != "" {
			models = append(models, t.Value(p.Expression()))
		}
		t.Include(whole, file, models...)
	case "extends":
		t.parents = append(t.parents, func() { t.Include(whole, t.Read(rest), t.Visible(whole)) })
	case "import", "from":
		t.load(p)
	default:
		if opener, ok := closers[name]; ok {
			t.Close(whole, block(opener))
		}
	}
}

func names(p *expr.Parser) (list []string) {
	for more := true; more; more = p.Accept(",") != "" {
		list = append(list, p.Identifier())
	}
	return list
}

func (t *translator) loop(whole emit.Span, name string, p *expr.Parser) {
	variables := names(p)
	if p.Accept("in") == "" {
		t.Fail(whole.Start, "this loop has no \"in\"")
	}
	list := emit.At(whole, t.Temporary(whole, t.Read(emit.Span{Start: p.Offset, End: p.End})))
	t.Loop(whole, block(name))
	t.Bind(whole, "loop", t.Unknown(whole))
	for i, variable := range variables {
		value := t.Each(whole, list)
		if len(variables) > 1 && i == 0 {
			value = t.Any(whole, t.Keys(whole, list), t.Property(whole, value, "0"))
		} else if i > 0 {
			value = t.Any(whole, value, t.Property(whole, value, "1"))
		}
		t.Bind(whole, variable, value)
	}
}

func (t *translator) set(whole emit.Span, p *expr.Parser) {
	variables := names(p)
	assign := func(value emit.Code, safe bool) {
		for _, name := range variables {
			t.Assign(whole, name, value)
			t.safe[name] = safe
		}
	}
	if p.Done() {
		end := t.Capture(whole)
		t.Open(whole, block("set"), func(emit.Span) { assign(end(), false) })
	} else if p.Accept("=") != "" {
		n := t.Parse(emit.Span{Start: p.Offset, End: p.End})
		assign(t.Value(n), t.markup(n.Ungrouped()))
	}
}

// load notes the names of {% import file as name %} and {% from file import macro as name %}.
func (t *translator) load(p *expr.Parser) {
	file := p.Operand().Name
	if p.Accept("as") != "" {
		t.imports[p.Identifier()] = file
	}
	for more := p.Accept("import") != ""; more; more = p.Accept(",") != "" {
		macro := p.Identifier()
		name := macro
		if p.Accept("as") != "" {
			name = p.Identifier()
		}
		t.macros[name] = file + "#" + macro
	}
}

// keepSafety are the filters that give markup for markup.
var keepSafety = []string{"trim", "replace", "truncate", "nl2br", "indent", "center", "capitalize", "title", "string", "striptags", "default", "d"}

func (t *translator) markup(n *expr.Node) bool {
	return n.Is(expr.Filter, "safe", "raw") || n.Is(expr.Filter, keepSafety...) && t.markup(n.Args[0].Ungrouped()) || n.Kind == expr.Name && t.safe[n.Name]
}

func (t *translator) own(n *expr.Node) emit.Code {
	if n.Kind == expr.Filter {
		return t.filter(n.At, n.Name, t.Value(n.Args[0]), t.Values(n.Args[1:]))
	}
	if n.Kind != expr.Call {
		return nil
	}
	view := ""
	if callee := n.Args[0]; callee.Kind == expr.Name {
		view = t.macros[callee.Name]
	} else if file := t.imports[callee.Args[0].Name]; file != "" && callee.Args[0].Kind == expr.Name {
		view = file + "#" + callee.Name
	}
	if view == "" {
		return nil
	}
	return t.Call(n.At, "include", emit.String(n.At, view), t.Visible(n.At, t.Arguments(n.Args[1:])...))
}

var builtIn = strings.Fields(`capitalize center dump e escape forceescape indent json json_encode lower nl2br string striptags
	title trim truncate upper url_encode urlencode urlize addslashes`)

func (t *translator) filter(at emit.Span, name string, value emit.Code, args []emit.Code) emit.Code {
	switch name {
	case "safe", "raw", "sort", "reverse", "list", "select", "reject", "selectattr", "rejectattr":
		return value
	case "default", "d":
		return t.Any(at, append(args, value)...)
	case "first", "last", "random":
		return t.Each(at, value)
	case "batch", "slice", "groupby":
		return t.List(at, value)
	case "dictsort":
		return t.List(at, t.List(at, t.Keys(at, value), t.Each(at, value)))
	case "abs", "float", "int", "length", "round", "sum", "wordcount", "date":
		return t.Scalar(at, value)
	case "join":
		return t.Method(at, value, "join", args[:min(len(args), 1)]...)
	case "replace":
		return t.Method(at, value, "replaceAll", args...)
	}
	if slices.Contains(builtIn, name) {
		return t.Call(at, "filter_"+name, value)
	}
	return t.Helper(at, name, append([]emit.Code{value}, args...)...)
}
