// Package jsp translates JSP pages and tag files to Java.
package jsp

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	expr.Lowerer
	site     *Site
	prefixes map[string]library
	noEL     bool
	// setsAttributes says that a scriptlet may change what a name stands for.
	setsAttributes bool
	// pending says that a scriptlet has come last, and may be waiting for the statement that it governs.
	pending bool
	open    []*tag
}

var (
	inertType   = regexp.MustCompile(`(?i)(<%@[^>]*contentType\s*=\s*|\.setContentType\(\s*)["'](text/(plain|csv|css|javascript|json)|application/([\w.-]*\+)?(json|javascript|x-javascript|pdf|octet-stream))`)
	scopeObject = regexp.MustCompile(`\.setAttribute\b|\b(request|session|pageContext|jspContext)\s*[,)]`)
	className   = regexp.MustCompile(`^\s*(static\s+)?[A-Za-z_][\w$]*(\.[A-Za-z_][\w$]*)*(\.\*)?\s*$`)
	opening     = regexp.MustCompile(`<%|\\?\$\{|</?[A-Za-z_][\w.-]*:[A-Za-z_]`)
)

// Translate returns the code of one of the site's pages.
func (site *Site) Translate(s *emit.Source) *emit.Unit {
	t := &translator{site: site, prefixes: maps.Clone(site.prefixes)}
	t.Lowerer = expr.Lowerer{Writer: emit.NewWriter(s, ir.Java, "Jsp"), Dialect: dialect, Own: t.own, Typed: t.typed}
	t.Inert = t.Inert || inertType.MatchString(s.Text) && !strings.Contains(s.Text, "text/html")
	t.setsAttributes = hasWord(s.Text, "jsp:scriptlet") || scopeObject.MatchString(site.pages[s.Path].code)
	joined := site.joined(s.Path)
	t.header(joined)
	// A fragment may close a block that another has opened.
	closed, open := 0, 0
	if len(joined) > 1 {
		closed, open = unmatched(site.pages[s.Path].code)
	}
	t.Add(emit.Span{}, strings.Repeat("try {", closed))
	t.content(s.Whole())
	end := emit.Span{Start: len(s.Text), End: len(s.Text)}
	for _, v := range site.outputs(s.Path) {
		t.Members = append(t.Members, emit.At(end, fmt.Sprintf("static %s %s;\n", v.typ, field(v)))...)
		t.Add(end, fmt.Sprintf(";%s = %s;", field(v), v.name))
	}
	t.Add(end, strings.Repeat("}", open))
	u := t.Finish()
	u.Partial = closed+open > 0
	return u
}

// field names the static field through which a variable passes between a page and one that includes it.
func field(v variable) string { return emit.Mark + "0$" + v.name }

func (t *translator) header(joined []string) {
	api, top := t.site.api+".servlet", emit.Span{}
	imports := []string{api + ".*", api + ".http.*", api + ".jsp.*"}
	for _, file := range slices.Backward(joined) {
		maps.Copy(t.prefixes, t.site.pages[file].prefixes)
		imports = append(imports, t.site.pages[file].imports...)
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(imports))) {
		if className.MatchString(name) {
			t.Imports = append(t.Imports, emit.At(top, "import "+name+";\n")...)
		}
	}
	t.Prologue = emit.At(top, api+".http.HttpServletRequest request = ", t.Call(top, "request", emit.At(top, emit.Model)), ";\n")
	out := api + ".jsp.JspWriter"
	if t.Inert {
		out = "java.io.PrintWriter"
	}
	for _, v := range [...]variable{
		{api + ".http.HttpServletResponse", "response"}, {api + ".jsp.PageContext", "pageContext"}, {api + ".jsp.JspContext", "jspContext"}, {out, "out"},
		{api + ".http.HttpSession", "session"}, {api + ".ServletContext", "application"}, {api + ".ServletConfig", "config"}, {"Throwable", "exception"},
	} {
		value := t.Call(top, "implicitObject")
		if v.name == "pageContext" && strings.Contains(t.Text, ".findAttribute") {
			value = t.Call(top, "request", emit.At(top, emit.Model))
		}
		if hasWord(t.Text, v.name) || v.name == "pageContext" {
			t.Prologue = emit.At(top, t.Prologue, v.typ+" "+v.name+" = ", value, ";\n")
		}
	}
	for _, v := range t.site.inputs(t.Path) {
		t.Prologue = emit.At(top, t.Prologue, fmt.Sprintf("%s %s = (%[1]s) ", v.typ, v.name), t.Entry(top, "%"+v.name), ";\n")
	}
}

// content translates text with the constructs in it.
func (t *translator) content(in emit.Span) {
	for !in.Empty() {
		found := opening.FindStringIndex(t.Of(in))
		if found == nil {
			t.static(in)
			return
		}
		start := in.Start + found[0]
		t.static(emit.Span{Start: in.Start, End: start})
		switch c := t.Text[start]; {
		case t.Has(start, "<%"):
			in.Start = t.scripting(start)
		case c == '$' && !t.noEL:
			whole, inner := t.braces(start, in.End)
			t.Output(whole, t.Read(inner), "")
			in.Start, t.pending = whole.End, false
		case c == '<':
			in.Start = t.tag(start)
		default:
			in.Start += found[1]
		}
	}
}

func (t *translator) static(text emit.Span) {
	if t.Static(text); t.pending && !t.Trim(text).Empty() {
		t.Add(text, ";")
		t.pending = false
	}
}

// braces returns the ${expression} at an offset, and what is inside.
func (t *translator) braces(start, limit int) (whole, inner emit.Span) {
	end := t.Seek(emit.Span{Start: start + len("${"), End: limit}, "}")
	if first := t.Index(start, "}"); first >= 0 && (end < 0 || strings.Contains(t.Text[first:end], "${")) {
		end = first
	}
	if end < 0 || end >= limit {
		t.Fail(start, "${ has no }")
		return emit.Span{Start: start, End: limit}, emit.Span{Start: limit, End: limit}
	}
	return emit.Span{Start: start, End: end + 1}, emit.Span{Start: start + len("${"), End: end}
}

// scripting translates the <% … %> at an offset, and returns where it ends.
func (t *translator) scripting(start int) int {
	if t.Has(start, "<%--") {
		whole, _ := t.Enclosed(start, "<%--", "--%>")
		t.Comment(whole)
		return whole.End
	}
	whole, inner := t.Enclosed(start, "<%", "%>")
	if inner.Empty() {
		t.Hide(whole)
		return whole.End
	}
	switch rest := (emit.Span{Start: inner.Start + 1, End: inner.End}); t.Text[inner.Start] {
	case '@':
		name, given := t.Word(rest)
		t.directive(whole, name, settings(t.Of(given)))
	case '!':
		t.code(whole, "declaration", t.Copy(rest))
	case '=':
		t.code(whole, "expression", t.Copy(rest))
	default:
		t.code(whole, "scriptlet", t.Copy(inner))
	}
	return whole.End
}

func (t *translator) code(whole emit.Span, kind string, code emit.Code) {
	switch t.Hide(whole); kind {
	case "declaration":
		t.Members = append(t.Members, emit.At(whole, code, "\n")...)
	case "expression":
		// A scriptlet before it may be an "if" without braces.
		t.Add(whole, "{")
		t.Output(whole, emit.At(whole, "(", code, "\n)"), "")
		t.Add(whole, "}")
		t.pending = false
	default:
		t.Add(whole, code)
		text, _ := code.Render()
		last := strings.TrimSpace(bare(string(text)))
		t.pending = strings.HasSuffix(last, ")") || strings.HasSuffix(last, "else")
	}
}

func (t *translator) directive(whole emit.Span, name string, given map[string]string) {
	switch t.Hide(whole); name {
	case "page", "tag":
		t.noEL = t.noEL || given["isELIgnored"] == "true"
		if className.MatchString(given["extends"]) {
			t.Extends = given["extends"]
		}
	case "attribute":
		if name := given["name"]; name != "" {
			typ := expr.JavaName(strings.TrimRight(cmp.Or(given["type"], "java.lang.String"), "[]"))
			if t.Assign(whole, name, t.Entry(whole, name)); hasWord(t.site.pages[t.Path].code, name) {
				t.Add(whole, fmt.Sprintf("%s %s = (%[1]s) ", typ, expr.JavaName(name)), t.Entry(whole, name), ";")
			}
		}
	case "include":
		t.paste(whole, t.site.resolve(t.Path, given["file"]))
	}
}

// paste renders a page that is compiled as part of this one, and so shares its variables.
func (t *translator) paste(whole emit.Span, file string) {
	if file == "" {
		return
	}
	entries := t.Locals(whole)
	for _, v := range t.site.inputs(file) {
		entries = append(entries, emit.Entry{Name: "%" + v.name, Value: emit.At(whole, v.name)})
	}
	t.include(whole, emit.String(whole, "/"+file), entries)
	for _, v := range t.site.outputs(file) {
		t.Add(whole, fmt.Sprintf("%s %s = %s.%s;", v.typ, v.name, emit.ClassName(file), field(v)))
	}
}

// include renders another page with the request's attributes and some more.
func (t *translator) include(at emit.Span, name emit.Code, entries []emit.Entry) {
	t.Include(at, name, t.With(at, nil, entries...), emit.At(at, "request"))
}
