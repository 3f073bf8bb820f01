// Package thymeleaf translates Thymeleaf templates to Java.
package thymeleaf

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	expr.Lowerer
	// root gives the value of a name, if that is not a variable.
	root func(name *expr.Node) emit.Code
}

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	t := &translator{}
	t.Lowerer = expr.Lowerer{Writer: emit.NewWriter(s, ir.Java, "Thymeleaf"), Dialect: standard, Own: t.own, Typed: t.typed}
	t.hideComments()
	t.children(markup.Parse(s.Page()), "")
	return t.Finish()
}

// hideComments hides those that the engine drops, and the marks of those that it makes markup.
func (t *translator) hideComments() {
	for start := t.Index(0, "<!--/*"); start >= 0; {
		opening, closing := "<!--/*", "*/-->"
		if t.Has(start, "<!--/*/") && t.Index(start, "/*/-->") > 0 {
			opening, closing = "<!--/*/", "/*/-->"
		}
		whole, inner := t.Enclosed(start, opening, closing)
		if opening == "<!--/*" {
			t.Comment(whole)
		} else {
			t.Hide(emit.Span{Start: whole.Start, End: inner.Start})
			t.Hide(emit.Span{Start: inner.End, End: whole.End})
		}
		start = t.Index(whole.End, "<!--/*")
	}
}

func (t *translator) children(n *markup.Node, inline string) {
	for _, c := range n.Children {
		if c.Kind == markup.Element {
			t.element(c, inline)
		} else {
			t.inlined(c.At, inline)
		}
	}
}

// processor returns the name of an attribute without the engine's prefix, or "" if it has none.
func processor(a markup.Attribute) string {
	name := strings.ToLower(a.Name)
	for _, prefix := range [...]string{"th:", "data-th-"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			return rest
		}
	}
	for _, prefix := range [...]string{"layout:", "data-layout-"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok && rest != "fragment" && rest != "title-pattern" {
			return "layout"
		}
	}
	return ""
}

func find(n *markup.Node, names ...string) (markup.Attribute, bool) {
	i := slices.IndexFunc(n.Attributes, func(a markup.Attribute) bool { return slices.Contains(names, processor(a)) })
	if i < 0 {
		return markup.Attribute{}, false
	}
	return n.Attributes[i], true
}

var preprocessed = regexp.MustCompile(`__([$*]\{.*?\})__`)

func (t *translator) element(n *markup.Node, inline string) {
	if a, ok := find(n, "remove"); ok && strings.TrimSpace(t.Of(a.Value)) == "all" {
		return
	}
	if a, ok := find(n, "fragment"); ok {
		defer t.fragment(a)()
	}
	depth := t.Depth()
	t.Open(n.At, "element", nil)
	t.scope(n)
	t.body(n, inline)
	for t.Depth() > depth {
		t.Close(n.At, "element")
	}
}

// fragment goes on in the function of one, which its own page renders too.
func (t *translator) fragment(a markup.Attribute) (end func()) {
	name, _, _ := strings.Cut(t.Of(a.Value), "(")
	var parameters []*expr.Node
	var given []emit.Entry
	if open := t.Seek(a.Value, "("); open >= 0 {
		parameters = expr.New(t.Source, spring, emit.Span{Start: open + 1, End: a.Value.End}).Items(")")
	}
	for _, p := range parameters {
		given = append(given, emit.Entry{Name: "=" + p.Name, Value: t.Name(p.At, p.Name)})
	}
	t.Include(a.At, emit.String(a.At, "#"+strings.TrimSpace(name)), t.Visible(a.At, given...))
	end = t.StartView(strings.TrimSpace(name), a.At)
	t.Parameters(parameters)
	return end
}

// scope opens the loops and conditions of an element and binds its variables, in the engine's order.
func (t *translator) scope(n *markup.Node) {
	if a, ok := find(n, "each"); ok {
		t.each(a)
	}
	if a, ok := find(n, "if"); ok {
		t.If(a.At, "element", t.Read(a.Value))
	}
	if a, ok := find(n, "unless"); ok {
		t.If(a.At, "element", emit.At(a.At, "!(", t.Read(a.Value), ")"))
	}
	if a, ok := find(n, "object"); ok {
		t.Bind(a.At, selected, t.Read(a.Value))
	}
	if a, ok := find(n, "with"); ok {
		t.assignments(a.Value, func(at emit.Span, name string, value emit.Code) { t.Bind(at, name, value) })
	}
}

func (t *translator) each(a markup.Attribute) {
	colon := t.Seek(a.Value, ":")
	if colon < 0 {
		return
	}
	variable, status, _ := strings.Cut(t.Text[a.Value.Start:colon], ",")
	variable, status = strings.TrimSpace(variable), strings.TrimSpace(status)
	list := t.Read(emit.Span{Start: colon + 1, End: a.Value.End})
	t.Loop(a.At, "element")
	if t.Bind(a.At, variable, t.Item(a.At, variable, list)); status == "" {
		status = variable + "Stat"
	}
	if strings.Contains(t.Text, status+".") {
		t.Bind(a.At, status, t.With(a.At, nil, emit.Entry{Name: "current", Value: t.Name(a.At, variable)}))
	}
}

// assignments visits those of name=value, name=value.
func (t *translator) assignments(list emit.Span, visit func(at emit.Span, name string, value emit.Code)) {
	for p := expr.New(t.Source, standard, list); !p.Done() && !p.Failed; p.Accept(",") {
		start, equals := p.Offset, t.Seek(emit.Span{Start: p.Offset, End: p.End}, "=")
		if equals < 0 {
			return
		}
		p.Offset = equals + 1
		value := p.Expression()
		if p.Failed {
			value = t.Parse(emit.Span{Start: equals + 1, End: p.End})
		}
		visit(emit.Span{Start: start, End: p.Offset}, strings.Trim(t.Text[start:equals], "' \t\n"), t.Value(value))
	}
}

func (t *translator) body(n *markup.Node, inline string) {
	tag, replaced := strings.ToLower(n.Name), false
	for _, a := range n.Attributes {
		name := processor(a)
		if name == "" {
			continue
		}
		for _, found := range preprocessed.FindAllStringSubmatchIndex(t.Of(a.Value), -1) {
			at := emit.Span{Start: a.Value.Start + found[2], End: a.Value.Start + found[3]}
			t.Run(at, "preprocess", t.Read(at))
		}
		switch name {
		case "each", "if", "unless", "object", "with", "fragment", "remove", "text", "utext", "field", "errors", "errorclass", "ref":
		case "inline":
			inline = t.Of(a.Value)
		case "insert", "replace", "include", "substituteby", "layout":
			t.insert(a)
			// What the element holds is still rendered if a layout, or a fragment that is given parts of it, takes it.
			replaced = name != "layout" && strings.Count(t.Of(a.Value), "::") < 2 && !strings.Contains(t.Of(a.Value), "?")
		case "attr", "attrappend", "attrprepend":
			t.assignments(a.Value, func(at emit.Span, name string, value emit.Code) { t.attribute(at, tag, name, value) })
		default:
			if strings.Contains(t.Of(a.Value), "[[") {
				t.inlinedAttribute(a, tag, name)
			} else if strings.Contains(t.Of(a.Value), "{") {
				t.attribute(a.At, tag, name, t.Read(a.Value))
			}
		}
	}
	t.Static(n.At)
	if a, ok := find(n, "text", "utext"); ok {
		t.Output(a.At, t.Read(a.Value), map[string]string{"text": "escape"}[processor(a)])
	} else if !replaced {
		t.children(n, inline)
	}
	t.Literal("</" + tag + ">")
}

func (t *translator) attribute(at emit.Span, tag, name string, value emit.Code) {
	if strings.HasPrefix(name, "on") {
		value = t.Call(at, "handler", value)
	}
	t.Attribute(at, tag, name, value, "escape")
}

// inlinedAttribute translates a handler that is written as a script.
func (t *translator) inlinedAttribute(a markup.Attribute, tag, name string) {
	end := t.Capture(a.At)
	t.inlined(a.Value, "javascript")
	t.Attribute(a.At, tag, "data-"+name, end(), "escape")
}

// insert renders the fragment that "template :: selector(arguments)" names.
func (t *translator) insert(a markup.Attribute) {
	specs := []emit.Span{t.Trim(a.Value)}
	if first := t.Seek(a.Value, "~{", "::"); first >= 0 && t.Has(first, "~{") {
		specs = nil
		for start := first; start >= 0; {
			p := expr.New(t.Source, standard, emit.Span{Start: start, End: a.Value.End})
			specs = append(specs, t.Trim(braced(p)))
			start = t.Seek(emit.Span{Start: p.Offset, End: p.End}, "~{")
		}
	}
	for _, spec := range specs {
		var args []*expr.Node
		if open := t.Seek(spec, "("); open > spec.Start {
			args, spec.End = expr.New(t.Source, standard, emit.Span{Start: open + 1, End: spec.End}).Items(")"), open
		}
		entries, selector := t.Arguments(args), ""
		for _, e := range entries {
			if name, named := strings.CutPrefix(e.Name, "="); named {
				entries = append(entries, emit.Entry{Name: name, Value: e.Value})
			}
		}
		if colons := t.Seek(spec, "::"); colons >= 0 {
			selector, spec.End = strings.TrimSpace(t.Text[colons+len("::"):spec.End]), colons
		}
		t.Include(a.At, t.fragmentName(t.Trim(spec), selector), t.Visible(a.At, entries...))
	}
}

var (
	fragmentSelector = regexp.MustCompile(`^%?[\w-]+$`)
	commonTags       = []string{"html", "body", "div", "main", "section", "form", "table", "script", "title"}
)

// fragmentName gives the whole template for a selector that is not a fragment's name.
func (t *translator) fragmentName(file emit.Span, selector string) emit.Code {
	if selector = "#" + strings.TrimPrefix(selector, "%"); !fragmentSelector.MatchString(selector[1:]) || slices.Contains(commonTags, selector[1:]) {
		selector = ""
	}
	switch name := t.Of(file); {
	case name == "this", name == "":
		return emit.String(file, selector)
	case strings.ContainsAny(name, "{'|"):
		return t.Join(file, t.Read(file), emit.String(file, selector))
	default:
		return emit.String(file, "/"+name+selector)
	}
}

var inlineExpression = regexp.MustCompile(`(?s)(/\*\s*)?(?:\[\[(\s*[^\[\s].*?)\]\]|\[\((.*?)\)\])(\s*\*/)?`)

// inlined translates text with its [[escaped]] and [(unescaped)] expressions.
func (t *translator) inlined(text emit.Span, mode string) {
	for mode != "none" {
		found := inlineExpression.FindStringSubmatchIndex(t.Of(text))
		if found == nil {
			break
		}
		span := func(group int) emit.Span {
			return emit.Span{Start: text.Start + found[2*group], End: text.Start + found[2*group+1]}
		}
		whole, inner, escaped := span(0), span(2), found[4] >= 0
		if !escaped {
			inner = span(3)
		}
		at := emit.Span{Start: inner.Start - len("[["), End: inner.End + len("]]")}
		if !startsExpression.MatchString(t.Of(inner)) {
			t.Static(emit.Span{Start: text.Start, End: at.Start + 1})
			text.Start = at.Start + 1
			continue
		}
		// In a script, a comment around the expression goes with it.
		if mode != "javascript" || found[2] < 0 || found[8] < 0 {
			whole = at
		}
		t.Static(emit.Span{Start: text.Start, End: whole.Start})
		switch text.Start = whole.End; {
		case !escaped:
			t.Output(at, t.Read(inner), "")
		case mode == "javascript":
			t.Literal(`"`)
			t.Output(at, t.Read(inner), "serialize")
			t.Literal(`"`)
		default:
			t.Output(at, t.Read(inner), "escape")
		}
	}
	t.Static(text)
}

var startsExpression = regexp.MustCompile(`^[\s(!]*([$*#@]\{|\||'[^']*'\s*\+)`)
