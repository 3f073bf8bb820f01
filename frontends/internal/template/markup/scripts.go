package markup

import (
	"html"
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

// InBrowser starts a translation that runs in a browser. It reads the document, by which the JavaScript
// frontend tells such code, and is a module, so that one page's variables are not another's.
const InBrowser = "export {}; document;\n"

// Scripts returns the code that a browser runs in a page, or nil, and notes the page's comments. valid
// reports whether code parses, and wanted whether a script is worth reading.
func Scripts(s *emit.Source, valid, wanted func(code string) bool) *emit.Unit {
	page := s.Page()
	u := &emit.Unit{Language: ir.JavaScript}
	var handlers emit.Code
	add := func(at emit.Span) {
		if at = withoutWrapper(page, at); !at.Empty() && wanted(page.Of(at)) {
			u.Code = append(u.Code, emit.At(at, page.Copy(at), "\n;\n")...)
			u.Partial = u.Partial || page.Of(at) != s.Of(at) || placeholder.MatchString(page.Of(at)) && !valid(page.Of(at))
		}
	}
	for _, at := range s.Scripts {
		add(at)
	}
	Parse(page).Walk(func(n *Node) {
		if n.Kind == Comment {
			s.Comments = append(s.Comments, n.At)
		}
		typ, _ := n.Attribute("type")
		if _, elsewhere := n.Attribute("src"); n.Is("script") && !elsewhere && emit.IsScriptType(page.Of(typ.Value)) {
			add(n.Inner)
		}
		for _, a := range n.Attributes {
			// A browser reads a handler only when it runs it, so one that does not parse harms no page.
			if code := page.Of(a.Value); isHandler(a.Name) && takesValues.MatchString(code) && valid("function f() {"+html.UnescapeString(code)+"\n}") {
				handlers = append(handlers, emit.At(a.At, "(function (event) {", Decoded(page, a.Value), "\n});\n")...)
			}
		}
	})
	if len(u.Code)+len(handlers) == 0 {
		return nil
	}
	u.Code = emit.At(emit.Span{}, InBrowser, u.Code, handlers)
	return u
}

var (
	// placeholder matches the marks of the engines and build tools that may fill in a page.
	placeholder = regexp.MustCompile(`\{\{|\{%|<%|<\?|[$#%]\{|\[\[|<[#@]|@\w+@|%\w+[%.]|#(if|set|foreach)\b|\$!|\$\w+\.|<!--\s*(IF|BEGIN|#)|\{[\w.]+\}`)
	// takesValues matches code that does more than call functions with constants.
	takesValues = regexp.MustCompile(`[(,=+]\s*[A-Za-z]\w*[.(]`)
	entity      = regexp.MustCompile(`&(#[0-9]+|#[xX][0-9a-fA-F]+|lt|gt|amp|quot|apos);`)
)

func isHandler(name string) bool {
	return len(name) > len("on") && strings.EqualFold(name[:len("on")], "on")
}

// withoutWrapper takes off the marks that hide a script from old browsers and from XML parsers.
func withoutWrapper(s *emit.Source, at emit.Span) emit.Span {
	at = s.Trim(at)
	for _, marks := range [...][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}} {
		if !strings.HasPrefix(s.Of(at), marks[0]) {
			continue
		}
		at.Start += len(marks[0])
		if line := strings.IndexByte(s.Of(at), '\n'); line >= 0 && marks[0] == "<!--" {
			at.Start += line
		}
		if strings.HasSuffix(s.Of(at), marks[1]) {
			at.End -= len(marks[1])
		}
	}
	return s.Trim(at)
}

// Decoded returns the code in an attribute's value, with characters for its entities.
func Decoded(s *emit.Source, at emit.Span) (code emit.Code) {
	start := at.Start
	for _, found := range entity.FindAllStringIndex(s.Of(at), -1) {
		e := emit.Span{Start: at.Start + found[0], End: at.Start + found[1]}
		code = append(code, emit.At(e, s.Copy(emit.Span{Start: start, End: e.Start}), html.UnescapeString(s.Of(e)))...)
		start = e.End
	}
	return append(code, s.Copy(emit.Span{Start: start, End: at.End})...)
}
