// Package pug translates Pug templates, and those of Jade, to JavaScript.
package pug

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	*emit.Writer
	offset   int      // the start of the next line
	declared []string // the variables that an included file or a mixin may read
	parents  []emit.Span
}

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	s.Script = true
	t := &translator{Writer: emit.NewWriter(s, ir.JavaScript, "pug")}
	t.Prologue = emit.At(emit.Span{}, "var locals = "+emit.Model+";\n")
	t.block(-1)
	for _, parent := range t.parents {
		t.include(parent)
	}
	return t.Finish()
}

func (t *translator) lineEnd(offset int) int {
	if end := t.Index(offset, "\n"); end >= 0 {
		return end
	}
	return len(t.Text)
}

// next takes the next line that is not blank, if it is indented further than its parent.
func (t *translator) next(parent int) (line emit.Span, indent int, ok bool) {
	for start := t.offset; start < len(t.Text); start = t.lineEnd(start) + 1 {
		if line = t.Trim(emit.Span{Start: start, End: t.lineEnd(start)}); line.Empty() {
			continue
		}
		if indent = line.Start - start; indent > parent {
			t.offset = t.lineEnd(start) + 1
		}
		return line, indent, indent > parent
	}
	return line, 0, false
}

func (t *translator) block(parent int) {
	for line, indent, ok := t.next(parent); ok; line, indent, ok = t.next(parent) {
		t.statement(line, indent)
	}
}

// text takes the lines below one, as they are.
func (t *translator) text(parent int) emit.Span {
	start := min(t.offset, len(t.Text))
	all := emit.Span{Start: start, End: start}
	for line, _, ok := t.next(parent); ok; line, _, ok = t.next(parent) {
		all.End = line.End
	}
	return all
}

func from(at emit.Span, length int) emit.Span {
	return emit.Span{Start: min(at.Start+length, at.End), End: at.End}
}

func (t *translator) statement(line emit.Span, indent int) {
	defer t.Descend(line.Start)()
	switch text := t.Of(line); {
	case text == "":
		t.block(indent)
	case strings.HasPrefix(text, "//"):
		if rest := t.text(indent); !rest.Empty() {
			line.End = rest.End
		}
		t.Comment(line)
	case text[0] == '-':
		t.code(t.Trim(from(line, 1)), indent)
	case text[0] == '|':
		t.interpolate(from(line, 1))
		t.block(indent)
	case text[0] == ':':
		t.text(indent)
	case text[0] == '+':
		t.call(from(line, 1), indent)
	case text[0] == '=', text[0] == '<', text == ".", strings.HasPrefix(text, "!="), strings.HasPrefix(text, "!{"):
		t.content(line, indent, false)
	case !t.keyword(line, indent):
		t.tag(line, indent)
	}
}

func (t *translator) code(code emit.Span, indent int) {
	if code.Empty() {
		code = t.text(indent)
	}
	t.declared = append(t.declared, emit.Declared(t.Of(code))...)
	if strings.HasPrefix(t.Of(code), "(") || strings.HasPrefix(t.Of(code), "[") {
		t.Add(code, ";")
	}
	t.Add(code, t.Copy(code))
	if line, inner, ok := t.next(indent); ok {
		t.Add(code, "{")
		t.statement(line, inner)
		t.block(indent)
		t.Add(code, "}")
	}
}

var loop = regexp.MustCompile(`^([\w$]+|\[[^\]]*\])(?:\s*,\s*([\w$]+))?\s+(?:in|of)\s+`)

// keyword translates a line that starts with one, and reports whether it does.
func (t *translator) keyword(line emit.Span, indent int) bool {
	word, rest := t.Word(line)
	if end := line.Start + len(word); end < line.End && strings.IndexByte(" \t(:", t.Text[end]) < 0 {
		return false
	}
	body := func(parts ...any) {
		t.Add(line, parts...)
		t.block(indent)
		t.Add(line, "}")
	}
	switch match := loop.FindStringSubmatch(t.Of(rest)); {
	case word == "if", word == "while":
		body(";"+word+" ", t.Expression(rest), " {")
	case word == "unless":
		body(";if (!", t.Expression(rest), ") {")
	case word == "else" && rest.Empty():
		body("else {")
	case word == "else":
		_, condition := t.Word(rest)
		body("else if ", t.Expression(condition), " {")
	case (word == "each" || word == "for") && match != nil:
		list := emit.At(line, t.Temporary(line, t.Expression(from(rest, len(match[0])))))
		t.declared = append(t.declared, emit.Names(match[1]+" "+match[2])...)
		variables := emit.At(line, match[1]+" = ", t.Each(line, list))
		if match[2] != "" {
			variables = emit.At(line, variables, ", "+match[2]+" = ", t.Keys(line, list))
		}
		body("if (", t.Unknown(line), ") while (", t.Unknown(line), ") { let ", variables, ";")
	case word == "when", word == "default":
		t.Add(line, ";if (", t.Unknown(line), ") {")
		if colon := t.Seek(rest, ": "); colon >= 0 {
			t.statement(t.Trim(emit.Span{Start: colon + 1, End: line.End}), indent)
		}
		body()
	case word == "mixin":
		t.mixin(rest, indent)
	case word == "include":
		t.include(rest)
		t.block(indent)
	case word == "extends", word == "extend":
		t.parents = append(t.parents, rest)
	case word == "case", word == "block", word == "append", word == "prepend", word == "yield", word == "doctype":
		t.block(indent)
	default:
		return false
	}
	return true
}

func (t *translator) visible(at emit.Span, more ...emit.Entry) emit.Code {
	return t.Visible(at, append(emit.Shorthand(at, t.declared), more...)...)
}

func (t *translator) include(file emit.Span) {
	t.Include(file, emit.String(file, t.Of(file)), t.visible(file))
}

var mixinName = regexp.MustCompile(`^\s*(#\{[^}]*\}|[\w-]+)\s*`)

// list returns what is in the brackets that a span starts with, and the rest of the line on which they end.
func (t *translator) list(at emit.Span) (inner, rest emit.Span) {
	end := t.Seek(emit.Span{Start: at.Start + 1, End: len(t.Text)}, ")")
	if end < 0 {
		t.Fail(at.Start, "( has no )")
		return from(at, len(t.Text)), from(at, len(t.Text))
	}
	if rest = (emit.Span{Start: end + 1, End: at.End}); end >= at.End {
		rest.End = t.lineEnd(end)
		t.offset = max(t.offset, rest.End+1)
	}
	return emit.Span{Start: at.Start + 1, End: end}, rest
}

func (t *translator) mixin(at emit.Span, indent int) {
	name := mixinName.FindString(t.Of(at))
	end, outer := t.StartView(strings.TrimSpace(name), at), t.declared
	if t.declared, at = nil, from(at, len(name)); strings.HasPrefix(t.Of(at), "(") {
		list, _ := t.list(at)
		for i, parameter := range t.Split(list, ",") {
			pattern, value := parameter, t.Entry(parameter, strconv.Itoa(i))
			if t.Has(parameter.Start, "...") {
				pattern, value = from(parameter, len("...")), t.List(parameter, value, t.Entry(parameter, strconv.Itoa(i+1)), t.Entry(parameter, strconv.Itoa(i+2)))
			}
			t.declared = append(t.declared, emit.Names(t.Of(pattern))...)
			t.Add(parameter, "let [", t.Copy(pattern), "] = [", value, "];")
		}
	}
	t.block(indent)
	end()
	t.declared = outer
}

var attributeStart = regexp.MustCompile(`^\s*[\w-]+\s*!?=[^=>]`)

func (t *translator) call(at emit.Span, indent int) {
	name := mixinName.FindString(t.Of(at))
	rest := from(at, len(name))
	var args []emit.Entry
	if strings.HasPrefix(t.Of(rest), "(") && !attributeStart.MatchString(t.Of(from(rest, 1))) {
		var list emit.Span
		list, rest = t.list(rest)
		for i, arg := range t.Split(list, ",") {
			value := t.Expression(arg)
			if t.Has(arg.Start, "...") {
				value = t.Each(arg, t.Expression(from(arg, len("..."))))
			}
			args = append(args, emit.Entry{Name: strconv.Itoa(i), Value: value})
		}
	}
	var attributes []emit.Entry
	rest = t.attributes(rest, func(a attribute) {
		value := a.value
		if a.escaper != "" {
			value = t.Call(a.at, a.escaper, value)
		}
		attributes = append(attributes, emit.Entry{Name: a.name, Value: value})
	})
	args = append(args, emit.Entry{Name: "attributes", Value: t.With(at, nil, attributes...)})
	t.Include(at, emit.String(at, "#"+strings.TrimSpace(name)), t.visible(at, args...))
	t.content(rest, indent, false)
}
