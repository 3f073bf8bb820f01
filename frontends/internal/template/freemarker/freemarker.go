// Package freemarker translates FreeMarker templates to Java.
package freemarker

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	expr.Lowerer
	square  bool              // tags are in square brackets
	escaper string            // the function that the output format has
	escapes []escape          // the <#escape> and <#noescape> around this place
	imports map[string]string // the file of each namespace
	markups map[string]bool   // the names that hold markup
	lists   []emit.Code       // those that an <#items> may loop over
}

// An escape is an expression that stands for each interpolation, or nil for none.
type escape struct {
	variable string
	value    *expr.Node
}

// The escapers of a template that has an output format, and of one that takes it from the configuration.
const (
	formatted  = "escape"
	configured = "autoescape"
)

var (
	angleMarks  = regexp.MustCompile(`\$\{|</?[#@]`)
	squareMarks = regexp.MustCompile(`\$\{|\[=|\[/?[#@]`)
	unparsedEnd = regexp.MustCompile(`(?i)[<\[]/#noparse\s*[>\]]|$`)
	firstTag    = regexp.MustCompile(`[<\[](#[a-z-]|@[a-zA-Z][\w.]*[\s/])`)
)

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	t := &translator{escaper: configured, imports: map[string]string{}, markups: map[string]bool{}}
	t.Lowerer = expr.Lowerer{Writer: emit.NewWriter(s, ir.Java, "FreeMarker"), Dialect: dialect, Own: t.own, Markup: t.markup}
	if ext := strings.ToLower(path.Ext(s.Path)); ext == ".ftlh" || ext == ".ftlx" {
		t.escaper = formatted
	}
	marks := angleMarks
	if t.square = strings.HasPrefix(firstTag.FindString(s.Text), "["); t.square {
		marks = squareMarks
	}
	for offset := 0; offset < len(s.Text); {
		found := marks.FindStringIndex(s.Text[offset:])
		if found == nil {
			t.Static(emit.Span{Start: offset, End: len(s.Text)})
			break
		}
		t.Static(emit.Span{Start: offset, End: offset + found[0]})
		offset = t.construct(offset+found[0], s.Text[offset+found[0]:offset+found[1]])
	}
	return t.Finish()
}

// construct translates the one that starts with a mark, and returns where it ends.
func (t *translator) construct(start int, mark string) int {
	closing := map[byte]string{'$': "}", '[': "]", '<': ">"}[mark[0]]
	inner := emit.Span{Start: start + len(mark), End: len(t.Text)}
	if mark[1] == '#' && t.Has(inner.Start, "--") {
		whole, _ := t.Enclosed(start, mark+"--", "--"+closing)
		t.Comment(whole)
		return whole.End
	}
	interpolation := mark == "${" || mark == "[="
	if !interpolation && (inner.Empty() || !emit.IsWord(t.Text[inner.Start]) && !t.Has(inner.Start, closing)) {
		return inner.Start
	}
	if inner.End = t.Seek(inner, closing, "->"); inner.End >= 0 && t.Has(inner.End, "->") {
		inner.End = t.Seek(emit.Span{Start: inner.End + len("->"), End: len(t.Text)}, closing)
	}
	if inner.End < 0 {
		t.Fail(start, "%s has no %s", mark, closing)
		return len(t.Text)
	}
	whole := emit.Span{Start: start, End: inner.End + 1}
	if interpolation {
		t.interpolate(whole, t.Parse(inner))
		return whole.End
	}
	t.Hide(whole)
	empty := strings.HasSuffix(t.Of(inner), "/")
	if empty {
		inner.End--
	}
	name, rest := t.Word(inner)
	switch name = strings.ToLower(name); {
	case mark[1:] == "@":
		t.call(whole, inner, empty)
	case mark[1:] == "/@":
		t.Close(whole, "<@>")
	case mark[1] == '/' && !slices.Contains(unscoped, name):
		t.Close(whole, "<#"+name+">")
	case name == "noparse":
		end := unparsedEnd.FindStringIndex(t.Text[whole.End:])
		t.Static(emit.Span{Start: whole.End, End: whole.End + end[0]})
		t.Hide(emit.Span{Start: whole.End + end[0], End: whole.End + end[1]})
		return whole.End + end[1]
	case mark[1] == '#':
		t.directive(whole, name, expr.New(t.Source, dialect, rest), empty)
	}
	return whole.End
}

// unscoped are the directives with an end tag that change nothing here.
var unscoped = []string{"sep", "compress", "switch", "attempt", "recover", "noparse"}

func (t *translator) interpolate(whole emit.Span, n *expr.Node) {
	if len(t.escapes) == 0 || t.escapes[len(t.escapes)-1].value == nil {
		t.Output(whole, t.Escaped(n, t.escaper), "")
		return
	}
	e := t.escapes[len(t.escapes)-1]
	value := t.Value(n)
	t.Open(whole, "escape", nil)
	t.Bind(whole, e.variable, value)
	t.Output(whole, t.Value(e.value), "")
	t.Close(whole, "escape")
}

func (t *translator) directive(whole emit.Span, name string, p *expr.Parser, empty bool) {
	rest, block := emit.Span{Start: p.Offset, End: p.End}, "<#"+name+">"
	switch name {
	case "if":
		t.If(whole, block, t.Read(rest))
	case "elseif", "else":
		var condition emit.Code
		if name == "elseif" {
			condition = t.Read(rest)
		}
		if open := t.Innermost(); open != "<#if>" && open != "<#list>" {
			t.Fail(whole.Start, "%s is in no <#if>", block)
			return
		}
		t.Else(whole, condition)
	case "list", "items", "foreach":
		t.list(whole, block, p)
	case "assign", "local", "global":
		t.assign(whole, block, p, empty)
	case "macro", "function":
		t.OpenView(whole, block, declaredName(p))
		t.Parameters(parameters(p))
	case "include":
		t.Include(whole, t.Value(p.Expression()), t.Visible(whole))
	case "import":
		if file := p.Operand(); p.Accept("as") != "" {
			t.imports[p.Identifier()] = file.Name
		}
	case "escape", "noescape":
		e := escape{variable: p.Identifier()}
		if p.Accept("as") != "" {
			e.value = p.Expression()
		}
		t.escapes = append(t.escapes, e)
		t.Open(whole, block, func(emit.Span) { t.escapes = t.escapes[:len(t.escapes)-1] })
	case "autoesc", "noautoesc", "outputformat":
		outer := t.escaper
		if t.escaper = ""; name == "autoesc" || markupFormat.MatchString(t.Of(rest)) {
			t.escaper = formatted
		}
		t.Open(whole, block, func(emit.Span) { t.escaper = outer })
	case "ftl":
		if noEscaping.MatchString(t.Of(rest)) {
			t.escaper = ""
		} else if markupFormat.MatchString(t.Of(rest)) {
			t.escaper = formatted
		}
	}
}

var (
	markupFormat = regexp.MustCompile(`["'](X?HTML|XML)["']`)
	noEscaping   = regexp.MustCompile(`(?i)auto_?esc\s*=\s*["']?(false|no)`)
)

// declaredName reads a name, which may be in quotes.
func declaredName(p *expr.Parser) string {
	if p.Sees(`"`) || p.Sees("'") {
		return p.String().Name
	}
	return p.Identifier()
}

// parameters reads those after the name of a macro, with or without brackets and commas.
func parameters(p *expr.Parser) (list []*expr.Node) {
	for p.Accept("("); ; p.Accept(",", "...") {
		start := p.Offset
		name := p.Identifier()
		if name == "" {
			return list
		}
		n := p.Node(expr.Name, start, name)
		if p.Accept("=") != "" {
			n = p.Expression()
			n.Key = name
		}
		list = append(list, n)
	}
}

func (t *translator) list(whole emit.Span, block string, p *expr.Parser) {
	var variables []string
	if block == "<#foreach>" {
		variables = append(variables, p.Identifier())
		p.Accept("in")
	}
	list := t.Unknown(whole)
	if as := t.Seek(emit.Span{Start: p.Offset, End: p.End}, " as ", "\nas ", "\tas "); block != "<#items>" {
		if as < 0 {
			as = p.End
		}
		list, p.Offset = emit.At(whole, t.Temporary(whole, t.Read(emit.Span{Start: p.Offset, End: as}))), as
	} else if len(t.lists) > 0 {
		list = t.lists[len(t.lists)-1]
	}
	for more := p.Accept("as") != ""; more; more = p.Accept(",") != "" {
		variables = append(variables, p.Identifier())
	}
	t.Loop(whole, block)
	switch len(variables) {
	case 0:
		t.lists = append(t.lists, list)
	case 1:
		t.Bind(whole, variables[0], t.Each(whole, list))
	default:
		t.Bind(whole, variables[0], t.Keys(whole, list))
		t.Bind(whole, variables[1], t.Each(whole, list))
	}
}

func (t *translator) assign(whole emit.Span, block string, p *expr.Parser, empty bool) {
	for first := true; !p.Done() && !p.Failed; first = false {
		name := declaredName(p)
		switch op := p.Accept("=", "+=", "-=", "*=", "/=", "%=", "++", "--"); {
		case op == "" && first && !empty && (p.Done() || p.Sees("in")):
			end := t.Capture(whole)
			t.Open(whole, block, func(emit.Span) { t.Assign(whole, name, end()) })
			t.markups[name] = true
			return
		case op == "":
			return
		case op == "=" || op == "+=":
			start := p.Offset
			n := p.Expression()
			if p.Failed {
				n = t.Parse(emit.Span{Start: start, End: p.End})
			}
			value := t.Value(n)
			if op == "+=" {
				value = t.Any(whole, t.Join(whole, t.Name(whole, name), value), t.Name(whole, name), value)
			}
			t.Assign(whole, name, value)
			t.markups[name] = t.markup(n.Ungrouped())
		default:
			if t.Assign(whole, name, t.Unknown(whole)); len(op) > 1 && op[1] == '=' {
				p.Expression()
			}
		}
		p.Accept(",")
	}
}

// call translates <@macro arguments; variables>.
func (t *translator) call(whole, inner emit.Span, empty bool) {
	p := expr.New(t.Source, dialect, inner)
	view := "#" + p.Identifier()
	for p.Offset < p.End && p.Text[p.Offset] == '.' {
		p.Offset++
		view = t.imports[view[strings.LastIndexByte(view, '#')+1:]] + "#" + p.Identifier()
	}
	var args []*expr.Node
	for !p.Done() && !p.Failed && !p.Sees(";") {
		args = append(args, p.Keyed())
		p.Accept(",")
	}
	if t.Include(whole, emit.String(whole, view), t.Visible(whole, t.Arguments(args)...)); empty {
		return
	}
	t.Open(whole, "<@>", nil)
	for more := p.Accept(";") != ""; more; more = p.Accept(",") != "" {
		t.Bind(whole, p.Identifier(), t.Any(whole, t.Each(whole, t.Any(whole, t.Values(args)...)), t.Any(whole, t.Values(args)...)))
	}
}
