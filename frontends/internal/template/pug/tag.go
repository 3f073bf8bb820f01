package pug

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
)

var (
	tagName       = regexp.MustCompile(`^(#\{[^}]*\}|\w([\w:-]*\w)?)?`)
	shorthand     = regexp.MustCompile(`^[.#][\w-]+`)
	attributeName = regexp.MustCompile(`^('[^']*'|"[^"]*"|[^\s,!=]+)\s*(!?=\s*)?`)
	interpolation = regexp.MustCompile(`\\?([#!]\{|#\[)`)
)

// noLines is an indent that no line exceeds.
const noLines = 1 << 30

func (t *translator) tag(line emit.Span, indent int) {
	name := tagName.FindString(t.Of(line))
	if strings.HasPrefix(name, "#{") {
		t.interpolate(emit.Span{Start: line.Start, End: line.Start + len(name)})
	}
	rest, script := from(line, len(name)), name == "script"
	if name == "" && !shorthand.MatchString(t.Of(line)) {
		t.Fail(line.Start, "this line starts no tag, text or code")
		t.text(indent)
		return
	}
	rest = t.attributes(rest, func(a attribute) {
		if a.name == "type" && !emit.IsScriptType(strings.Trim(t.Of(a.code), `'"`)) {
			script = false
		}
		t.Attribute(a.at, name, a.name, a.value, a.escaper)
	})
	if script {
		t.Literal("<script>")
	}
	if t.content(rest, indent, script); script {
		t.Literal("</script>")
	}
}

type attribute struct {
	name, escaper string
	at, code      emit.Span
	value         emit.Code
}

// attributes visits those that follow the name of a tag or a mixin, and returns the rest of the line.
func (t *translator) attributes(rest emit.Span, visit func(attribute)) emit.Span {
	const spread = "&attributes"
	for {
		var list emit.Span
		switch text := t.Of(rest); {
		case shorthand.MatchString(text):
			rest = from(rest, len(shorthand.FindString(text)))
		case strings.HasPrefix(text, "("):
			list, rest = t.list(rest)
			t.attributeList(list, visit)
		case strings.HasPrefix(text, spread+"("):
			// These are not escaped.
			list, rest = t.list(from(rest, len(spread)))
			visit(attribute{name: "title", at: list, value: t.Each(list, t.Expression(list))})
		default:
			return rest
		}
	}
}

func (t *translator) attributeList(list emit.Span, visit func(attribute)) {
	for {
		list.Start = list.End - len(strings.TrimLeft(t.Of(list), ", \t\n"))
		match := attributeName.FindStringSubmatch(t.Of(list))
		if match == nil {
			return
		}
		a := attribute{name: strings.Trim(match[1], `'"`), at: list, escaper: "escape"}
		if list = from(list, len(match[0])); match[2] == "" {
			continue
		} else if match[2][0] == '!' {
			a.escaper = ""
		}
		a.code = emit.Span{Start: list.Start, End: t.valueEnd(list)}
		a.at.End, list.Start, a.value = a.code.End, a.code.End, t.Expression(a.code)
		visit(a)
	}
}

// valueEnd finds where an attribute's value ends: at a comma, or at a space that no operator is beside.
func (t *translator) valueEnd(in emit.Span) int {
	for start := in.Start; ; {
		end := t.Seek(emit.Span{Start: start, End: in.End}, ",", " ", "\t", "\n")
		if end < 0 {
			return in.End
		}
		after := t.Trim(emit.Span{Start: end, End: in.End})
		if after.Empty() || t.Text[end] == ',' || end == in.Start {
			return end
		}
		before, next := t.Text[in.Start:end], t.Of(after)
		word, _ := t.Word(after)
		continues := strings.IndexByte("+-*/%&|?:=<>!.", before[len(before)-1]) >= 0 || strings.IndexByte("+-*/%&|?=<>!.", next[0]) >= 0 ||
			next[0] == ':' && strings.Count(before, "?") > 0 && !attributeStart.MatchString(next[1:]) ||
			word == "in" || word == "instanceof" || operatorWord.MatchString(before)
		if start = after.Start; !continues {
			return end
		}
	}
}

var operatorWord = regexp.MustCompile(`(^|[^\w$.])(in|instanceof|new|typeof|void|await)$`)

// content translates what follows a tag, on its line and below it.
func (t *translator) content(rest emit.Span, indent int, script bool) {
	switch text := strings.TrimRight(t.Of(rest), " \t"); {
	case text == ".":
		lines := t.text(indent)
		if t.interpolate(lines); script {
			t.Scripts = append(t.Scripts, lines)
		}
		return
	case strings.HasPrefix(text, ":"):
		t.statement(t.Trim(from(rest, 1)), indent)
		return
	case strings.HasPrefix(text, "="):
		t.Output(rest, t.buffered(from(rest, 1)), "escape")
	case strings.HasPrefix(text, "!="):
		t.Output(rest, t.buffered(from(rest, 2)), "")
	default:
		t.interpolate(rest)
	}
	t.block(indent)
}

func (t *translator) buffered(code emit.Span) emit.Code {
	code.End = code.Start + len(strings.TrimRight(t.Of(code), "; \t"))
	return t.Expression(code)
}

// interpolate translates text with its values and tags.
func (t *translator) interpolate(text emit.Span) {
	for {
		found := interpolation.FindStringIndex(t.Of(text))
		if found == nil {
			t.Static(text)
			t.Literal("\n")
			return
		}
		start, inner := text.Start+found[0], emit.Span{Start: text.Start + found[1], End: text.End}
		t.Static(emit.Span{Start: text.Start, End: start})
		if text.Start = inner.Start; t.Text[start] == '\\' {
			continue
		}
		if t.Text[start+1] == '[' {
			inner.End = t.tagEnd(inner)
		} else {
			inner.End = t.Seek(inner, "}")
		}
		if inner.End < 0 {
			t.Fail(start, "%s is not closed", t.Text[start:inner.Start])
			return
		}
		text.Start = inner.End + 1
		switch whole := (emit.Span{Start: start, End: text.Start}); t.Text[start:inner.Start] {
		case "#[":
			t.statement(t.Trim(inner), noLines)
		case "#{":
			t.Output(whole, t.Expression(inner), "escape")
		default:
			t.Output(whole, t.Expression(inner), "")
		}
	}
}

// tagEnd finds the bracket that ends a tag in text, where a quote starts no string.
func (t *translator) tagEnd(in emit.Span) int {
	for i, depth := in.Start, 0; i < in.End; i++ {
		switch t.Text[i] {
		case '[':
			depth++
		case ']':
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}
