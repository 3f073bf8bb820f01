// Package ejs translates EJS templates to JavaScript.
package ejs

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	*emit.Writer
	declared []string
}

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	s.Script = true
	t := &translator{Writer: emit.NewWriter(s, ir.JavaScript, "ejs")}
	t.Prologue = emit.At(emit.Span{}, "var locals = "+emit.Model+";\n")
	for offset := 0; offset < len(s.Text); {
		start := s.Index(offset, "<%")
		if start < 0 {
			t.Static(emit.Span{Start: offset, End: len(s.Text)})
			break
		}
		t.Static(emit.Span{Start: offset, End: start})
		if offset = start + len("<%%"); !s.Has(start, "<%%") {
			whole, inner := s.Enclosed(start, "<%", "%>")
			t.tag(whole, inner)
			offset = whole.End
		}
	}
	return t.Finish()
}

var (
	// includeCall matches include(…) and what the layout packages add, and includeName the older form.
	includeCall = regexp.MustCompile(`^(?:await\s+)?(?:include|partial|layout)\s*\(`)
	includeName = regexp.MustCompile(`^include\s+['"]?([^\s('"]+)['"]?$`)
)

func (t *translator) tag(whole, code emit.Span) {
	kind := byte(' ')
	if !code.Empty() && strings.IndexByte("=-#_", t.Text[code.Start]) >= 0 {
		kind = t.Text[code.Start]
		code.Start++
	}
	if text := t.Of(code); strings.HasSuffix(text, "-") || strings.HasSuffix(text, "_") {
		code.End--
	}
	if kind == '#' {
		t.Comment(whole)
		return
	}
	code = t.Trim(code)
	if t.include(whole, code) {
		t.Hide(whole)
		return
	}
	t.declared = append(t.declared, emit.Declared(t.Of(code))...)
	if strings.Contains(t.Of(code), "include(") && len(t.Prologue) == 1 {
		call := t.Call(whole, "include", emit.At(whole, "name"), emit.At(whole, emit.Model), emit.At(whole, "data"))
		t.Prologue = emit.At(whole, t.Prologue, "function include(name, data) { ", call, "; }\n")
	}
	if kind != '=' && kind != '-' {
		t.Hide(whole)
		if !code.Empty() && strings.IndexByte("([`", t.Text[code.Start]) >= 0 {
			t.Add(whole, ";")
		}
		t.Add(whole, t.Copy(code))
		return
	}
	code.End = code.Start + len(strings.TrimRight(t.Of(code), "; \t\n"))
	switch {
	case kind == '=':
		t.Output(whole, t.Expression(code), "escape")
	case t.IsLayout() && t.Of(code) == "body":
		t.Hole(whole)
	default:
		t.Output(whole, t.Expression(code), "")
	}
}

// include translates a tag that holds nothing but an include, and reports whether this is one.
func (t *translator) include(whole, code emit.Span) bool {
	if match := includeName.FindStringSubmatch(t.Of(code)); match != nil {
		t.Include(whole, emit.String(code, match[1]), t.Visible(whole, emit.Shorthand(whole, t.declared)...))
		return true
	}
	list := emit.Span{Start: code.Start + len(includeCall.FindString(t.Of(code))), End: code.End}
	end := t.Seek(list, ")")
	if list.Start == code.Start || end < 0 || strings.Trim(t.Text[end+1:code.End], "; ") != "" {
		return false
	}
	args := t.Split(emit.Span{Start: list.Start, End: end}, ",")
	if len(args) == 0 {
		return false
	}
	model := emit.At(whole, emit.Model)
	if len(args) > 1 {
		// The properties of a literal are written out, so that they replace those of the model.
		data := emit.At(whole, "...", t.Expression(args[1]))
		if inner := (emit.Span{Start: args[1].Start + 1, End: args[1].End}); t.Has(args[1].Start, "{") && t.Seek(inner, "}") == inner.End-1 {
			data = t.Copy(emit.Span{Start: inner.Start, End: inner.End - 1})
		}
		model = emit.At(whole, "{...", model, ", ", data, "\n}")
	}
	t.Include(whole, t.Expression(args[0]), model)
	return true
}
