package jsp

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
)

// A tag is an element that the server runs.
type tag struct {
	prefix, name string
	at           emit.Span
	attributes   []attribute
	empty        bool
	// parameters are those that the tags inside it have given.
	parameters []emit.Entry
}

type attribute struct {
	name, text string
	at         emit.Span
	value      emit.Code
	dynamic    bool
}

func (g *tag) get(name string) attribute {
	for _, a := range g.attributes {
		if a.name == name {
			return a
		}
	}
	return attribute{}
}

var (
	tagName       = regexp.MustCompile(`^</?([\w.-]+):([\w.-]+)`)
	attributeName = regexp.MustCompile(`^\s*([\w:.-]+)\s*=\s*["']`)
	tagEnd        = regexp.MustCompile(`^\s*(/\s*)?>`)
	inValue       = regexp.MustCompile(`<%=|\$\{|\\.|["']`)
)

// tag translates the start tag or end tag at an offset, and returns where it ends.
func (t *translator) tag(start int) int {
	match := tagName.FindStringSubmatch(t.Text[start:])
	g, offset := &tag{prefix: match[1], name: match[2]}, start+len(match[0])
	if _, declared := t.prefixes[g.prefix]; !declared && t.family(g.prefix) == "" {
		t.static(emit.Span{Start: start, End: offset})
		return offset
	}
	for {
		found := attributeName.FindStringSubmatch(t.Text[offset:])
		if found == nil {
			break
		}
		a := t.attributeValue(offset + len(found[0]))
		a.name, offset = found[1], min(a.at.End+1, len(t.Text))
		g.attributes = append(g.attributes, a)
	}
	end := tagEnd.FindString(t.Text[offset:])
	if end == "" {
		t.Fail(start, "the tag %s> does not end here", match[0])
		return offset
	}
	g.at, g.empty, t.pending = emit.Span{Start: start, End: offset + len(end)}, strings.Contains(end, "/"), false
	block := "<" + g.prefix + ":" + g.name + ">"
	if t.Hide(g.at); match[0][1] == '/' {
		t.Close(g.at, block)
		return g.at.End
	}
	if g.prefix == "jsp" && !g.empty && (g.name == "scriptlet" || g.name == "expression" || g.name == "declaration") {
		whole, inner := t.Enclosed(start, t.Of(g.at), "</jsp:"+g.name+">")
		code := markup.Decoded(t.Source, inner)
		if inner = t.Trim(inner); strings.HasPrefix(t.Of(inner), "<![CDATA[") && strings.HasSuffix(t.Of(inner), "]]>") {
			code = t.Copy(emit.Span{Start: inner.Start + len("<![CDATA["), End: inner.End - len("]]>")})
		}
		t.code(whole, g.name, code)
		return whole.End
	}
	var finish func()
	t.Open(g.at, block, func(emit.Span) {
		if t.open = t.open[:len(t.open)-1]; finish != nil {
			finish()
		}
	})
	finish, t.open = t.action(g), append(t.open, g)
	if g.empty {
		t.Close(g.at, block)
	}
	return g.at.End
}

// attributeValue reads the one that starts after a quote.
func (t *translator) attributeValue(start int) (a attribute) {
	var parts []emit.Code
	text := emit.Span{Start: start, End: start}
	flush := func() {
		if !text.Empty() {
			parts = append(parts, emit.String(text, t.Of(text)))
		}
	}
	for text.End < len(t.Text) {
		found := inValue.FindStringIndex(t.Text[text.End:])
		if found == nil {
			text.End = len(t.Text)
			break
		}
		mark := t.Text[text.End+found[0] : text.End+found[1]]
		if text.End += found[0]; mark == t.Text[start-1:start] {
			break
		}
		if mark != "<%=" && (mark != "${" || t.noEL) {
			text.End += len(mark)
			continue
		}
		flush()
		var whole, inner emit.Span
		if mark == "${" {
			whole, inner = t.braces(text.End, len(t.Text))
			parts = append(parts, t.Read(inner))
		} else {
			whole, inner = t.Enclosed(text.End, mark, "%>")
			parts = append(parts, emit.At(whole, "(", t.unquoted(inner), "\n)"))
		}
		text, a.dynamic = emit.Span{Start: whole.End, End: whole.End}, true
	}
	flush()
	a.at = emit.Span{Start: start, End: text.End}
	if a.text, a.value = t.Of(a.at), t.Join(a.at, parts...); len(parts) == 1 {
		a.value = parts[0]
	}
	return a
}

// unquoted returns the code in an attribute, whose quotes may have a backslash.
func (t *translator) unquoted(code emit.Span) (plain emit.Code) {
	if text := t.Of(code); strings.Count(text, `\"`) != strings.Count(text, `"`) {
		return t.Copy(code)
	}
	for part := range strings.SplitSeq(t.Of(code), `\"`) {
		end := code.Start + len(part)
		plain = append(plain, t.Copy(emit.Span{Start: code.Start, End: end})...)
		if code.Start = end + len(`\"`); code.Start <= code.End {
			plain = append(plain, t.Copy(emit.Span{Start: end + 1, End: code.Start})...)
		}
	}
	return plain
}

// action translates a start tag, and returns what translates its end, or nil.
func (t *translator) action(g *tag) (finish func()) {
	family := t.family(g.prefix)
	if directive, ok := strings.CutPrefix(g.name, "directive."); ok && family == "jsp" {
		t.directive(g.at, directive, settings(t.Of(g.at)))
		return nil
	}
	switch family + ":" + g.name {
	case "core:out":
		return t.out(g)
	case "core:set":
		return t.set(g)
	case "core:if", "core:when", "core:otherwise":
		condition := t.Any(g.at, t.valuesOf(g, "test")...)
		t.define(g, t.Scalar(g.at))
		return t.braced(g, "if (", condition, ") {")
	case "core:forEach", "core:forTokens":
		return t.loop(g)
	case "core:param", "jsp:param", "format:param", "spring:param", "spring:argument", "sql:param":
		return t.parameter(g)
	case "core:url", "spring:url":
		t.write(g, t.Any(g.at, t.valuesOf(g, "value")...), choose(g.get("htmlEscape").text == "true", "escapeXml", ""))
	case "core:redirect":
		t.Run(g.at, "redirect", t.Any(g.at, t.valuesOf(g, "url")...))
	case "core:import", "jsp:include", "jsp:forward":
		return func() {
			page := emit.At(g.at, t.Temporary(g.at, t.Any(g.at, t.valuesOf(g, "url", "page")...)))
			t.Run(g.at, choose(family == "core", "importResource", "dispatch"), page)
			t.include(g.at, page, g.parameters)
		}
	case "format:message", "spring:message":
		return func() { t.message(g) }
	case "spring:escapeBody":
		end := t.Capture(g.at)
		return func() { t.write(g, end(), t.springEscaper(g, "escapeXml")) }
	case "spring:eval":
		t.Run(g.at, "evaluate", t.Any(g.at, t.valuesOf(g, "expression")...))
		if a := g.get("expression"); !a.dynamic {
			t.write(g, t.Read(a.at), t.springEscaper(g, ""))
		}
	case "sql:query", "sql:update":
		end := t.Capture(g.at)
		return func() {
			t.Run(g.at, "query", t.Any(g.at, append(t.valuesOf(g, "sql"), end())...))
			t.define(g, t.Scalar(g.at))
		}
	case "struts:property":
		t.property(g)
	case "bean:write", "jsp:getProperty":
		value := t.attribute(g.at, g.get("name").text)
		for name := range strings.FieldsFuncSeq(g.get("property").text, func(r rune) bool { return r == '.' }) {
			value = t.Property(g.at, value, name)
		}
		t.write(g, value, choose(family == "bean" && g.get("filter").text != "false", "escapeXml", ""))
	case "jsp:useBean":
		t.useBean(g)
	case "jsp:setProperty":
		t.setProperty(g)
	default:
		return t.custom(g, family)
	}
	return nil
}

// out writes a value, or else its default, which may be the tag's body.
func (t *translator) out(g *tag) (finish func()) {
	values, escaper := t.valuesOf(g, "value", "default"), choose(strings.EqualFold(g.get("escapeXml").text, "false"), "", "escapeXml")
	if g.empty {
		t.write(g, t.Any(g.at, values...), escaper)
		return nil
	}
	end := t.Capture(g.at)
	return func() { t.write(g, t.Any(g.at, append(values, end())...), escaper) }
}

func choose(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func (t *translator) valuesOf(g *tag, names ...string) (values []emit.Code) {
	for _, name := range names {
		if a := g.get(name); a.name != "" {
			values = append(values, a.value)
		}
	}
	return values
}

func (t *translator) braced(g *tag, parts ...any) (finish func()) {
	t.Add(g.at, parts...)
	return func() { t.Add(g.at, "}") }
}

// write sends a value to the tag's variable if it has one, and else to the page.
func (t *translator) write(g *tag, value emit.Code, escaper string) {
	if g.get("var").text == "" {
		t.Output(g.at, value, escaper)
		return
	}
	if escaper != "" {
		value = t.Call(g.at, escaper, value)
	}
	t.define(g, value)
}

// define gives the tag's variable a value, in its scope.
func (t *translator) define(g *tag, value emit.Code) {
	name := g.get("var").text
	if name == "" {
		return
	}
	t.Assign(g.at, name, value)
	t.publish(g, name, scopes[g.get("scope").text])
}

// publish lets scriptlets and other pages read a variable.
func (t *translator) publish(g *tag, name, scope string) {
	if scope == "" && strings.Contains(t.site.pages[t.Path].code, "Context.") {
		scope = "pageContext"
	}
	if scope != "" {
		t.Add(g.at, scope+".setAttribute("+emit.Quote(name)+", ", t.Name(g.at, name), ");")
	}
}

// valueOrBody calls use with the tag's value, or returns what does so with its body.
func (t *translator) valueOrBody(g *tag, use func(emit.Code)) (finish func()) {
	if a := g.get("value"); a.name != "" {
		use(a.value)
		return nil
	}
	end := t.Capture(g.at)
	return func() { use(end()) }
}

func (t *translator) set(g *tag) (finish func()) {
	return t.valueOrBody(g, func(value emit.Code) {
		if target, property := g.get("target"), g.get("property").text; target.name != "" {
			t.Evaluate(g.at, t.Method(g.at, target.value, setter(property), value))
		}
		t.define(g, value)
	})
}

func setter(property string) string {
	return expr.JavaName("set" + strings.ToUpper(property[:min(len(property), 1)]) + property[min(len(property), 1):])
}

func (t *translator) loop(g *tag) (finish func()) {
	name, item := g.get("var").text, t.Scalar(g.at)
	if items := g.get("items"); items.name != "" && g.name == "forTokens" {
		item = items.value
	} else if items.name != "" {
		item = t.Item(g.at, name, items.value)
	}
	finish = t.braced(g, "while (", t.Unknown(g.at), ") {")
	if name != "" {
		t.Bind(g.at, name, item)
		t.publish(g, name, "")
	}
	if status := g.get("varStatus").text; status != "" {
		t.Bind(g.at, status, t.With(g.at, nil, emit.Entry{Name: "current", Value: t.Name(g.at, name)}))
	}
	return finish
}

func (t *translator) parameter(g *tag) (finish func()) {
	if len(t.open) == 0 {
		return nil
	}
	parent := t.open[len(t.open)-1]
	for i := len(t.open) - 2; i >= 0 && t.family(parent.prefix) == "core" && parent.name != "url" && parent.name != "import" && parent.name != "redirect"; i-- {
		parent = t.open[i]
	}
	return t.valueOrBody(g, func(value emit.Code) {
		parent.parameters = append(parent.parameters, emit.Entry{Name: "?" + g.get("name").text, Value: emit.At(g.at, t.Temporary(g.at, value))})
	})
}

func (t *translator) springEscaper(g *tag, otherwise string) string {
	switch html := g.get("htmlEscape").text; {
	case g.get("javaScriptEscape").text == "true":
		return "escapeJavaScript"
	case html == "true":
		return "escapeXml"
	case html == "false":
		return ""
	}
	return otherwise
}

// message writes one with its arguments, which nothing escapes unless the tag says so.
func (t *translator) message(g *tag) {
	values := t.valuesOf(g, "arguments", "text")
	for _, p := range g.parameters {
		values = append(values, p.Value)
	}
	t.write(g, t.Join(g.at, emit.String(g.at, " "), t.Any(g.at, values...)), t.springEscaper(g, ""))
}

var stackPath = regexp.MustCompile(`^(?:%\{)?\s*(?:#(parameters|request|session|attr)\.)?([\w.]+)(\[0\])?\s*\}?$`)

// property translates that of Struts, if its value is a path.
func (t *translator) property(g *tag) {
	match := stackPath.FindStringSubmatch(g.get("value").text)
	if match == nil {
		t.Hole(g.at)
		return
	}
	path := strings.Split(match[2], ".")
	value := t.attribute(g.at, path[0])
	if match[1] == "parameters" {
		value = t.scoped(g.at, "param", path[0])
	}
	t.CheckDepth(g.at.Start, len(path))
	for _, name := range path[1:] {
		value = t.Property(g.at, value, name)
	}
	if g.get("escapeJavaScript").text == "true" {
		value = t.Call(g.at, "escapeJavaScript", value)
	}
	t.Output(g.at, value, choose(g.get("escapeHtml").text == "false" || g.get("escape").text == "false", "", "escapeHtml"))
}

func (t *translator) useBean(g *tag) {
	id, class := g.get("id").text, g.get("class").text
	typ, _, _ := strings.Cut(choose(g.get("type").text != "", g.get("type").text, class), "<")
	value := t.attribute(g.at, id)
	if class, _, _ = strings.Cut(class, "<"); class != "" {
		value = t.Any(g.at, value, emit.At(g.at, "new "+expr.JavaName(class)+"()"))
	}
	typ = expr.JavaName(strings.TrimRight(typ, "[]"))
	t.Add(g.at, typ+" "+expr.JavaName(id)+" = ("+typ+") ", value, ";")
	t.Assign(g.at, id, emit.At(g.at, expr.JavaName(id)))
	t.publish(g, id, scopes[g.get("scope").text])
}

func (t *translator) setProperty(g *tag) {
	bean, property := emit.At(g.at, expr.JavaName(g.get("name").text)), g.get("property").text
	value := t.scoped(g.at, "param", choose(g.get("param").text != "", g.get("param").text, property))
	if a := g.get("value"); a.name != "" {
		value = a.value
	}
	if property == "*" {
		t.Run(g.at, "populate", bean)
	} else {
		t.Add(g.at, bean, "."+setter(property)+"(", value, ");")
	}
}

// custom translates a tag of a tag file, of a class, or of a library that is not known.
func (t *translator) custom(g *tag, family string) (finish func()) {
	if family == "encoder" {
		t.write(g, emit.At(g.at, "org.owasp.encoder.Encode."+expr.JavaName(g.name)+"(", t.Any(g.at, t.valuesOf(g, "value")...), ")"), "")
		return nil
	}
	var given []emit.Entry
	dynamic := false
	for _, a := range g.attributes {
		given, dynamic = append(given, emit.Entry{Name: a.name, Value: a.value}), dynamic || a.dynamic
	}
	file, class := t.implementation(g)
	switch {
	case file != "":
		t.include(g.at, emit.String(g.at, file), given)
	case class != "" && family == "" && !g.empty && t.site.readers[class[strings.LastIndexByte(class, '.')+1:]]:
		// What such a tag holds goes to its class, which decides what to write.
		end := t.Capture(g.at)
		finish = func() {
			t.handle(g, class, append(given, emit.Entry{Name: "bodyContent", Value: t.Call(g.at, "body", end())}))
		}
	case class != "" && family == "" && dynamic:
		t.handle(g, class, given)
	case dynamic:
		t.Evaluate(g.at, t.With(g.at, nil, given...))
	}
	if t.define(g, t.Scalar(g.at)); g.empty && g.get("var").text == "" {
		t.Hole(g.at)
		t.Literal("x")
	}
	return finish
}

// handle runs a tag's class with some properties.
func (t *translator) handle(g *tag, class string, properties []emit.Entry) {
	const handler = emit.Mark + "tag"
	t.Add(g.at, "{ "+class+" "+handler+" = new "+class+"();")
	for _, p := range properties {
		t.Add(g.at, handler+"."+setter(p.Name)+"(", p.Value, ");")
	}
	for _, method := range [...]string{"doStartTag", "doAfterBody", "doEndTag", "doTag"} {
		t.Add(g.at, handler+"."+method+"();")
	}
	t.Add(g.at, "}")
}

func (t *translator) implementation(g *tag) (file, class string) {
	l := t.prefixes[g.prefix]
	if l.folder != "" {
		return l.folder + "/" + g.name, ""
	}
	descriptor := t.site.descriptor(l)
	for _, f := range descriptor.Files {
		if strings.TrimSpace(f.Name) == g.name {
			return strings.TrimSpace(f.Path), ""
		}
	}
	for _, declared := range descriptor.Tags {
		if strings.TrimSpace(declared.Name) == g.name {
			return "", expr.JavaName(strings.TrimSpace(declared.Class + declared.OldClass))
		}
	}
	return "", ""
}
