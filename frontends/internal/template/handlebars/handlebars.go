// Package handlebars translates Handlebars and Mustache templates to JavaScript.
package handlebars

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

type translator struct {
	*emit.Writer
	contexts []context
	outer    []int // how many contexts are around each open block
}

// A context is what "this" stands for in a block.
type context struct {
	variable string
	key      emit.Code // @key
	// inherits says that a name which it lacks is sought in the context around it.
	inherits bool
}

// Translate returns the code of a template.
func Translate(s *emit.Source) *emit.Unit {
	t := &translator{Writer: emit.NewWriter(s, ir.JavaScript, "handlebars"), contexts: []context{{variable: emit.Model}}}
	for offset := 0; offset < len(s.Text); {
		start := s.Index(offset, "{{")
		if start < 0 {
			t.Static(emit.Span{Start: offset, End: len(s.Text)})
			break
		}
		t.Static(emit.Span{Start: offset, End: start})
		if offset = start + len("{{"); start == 0 || s.Text[start-1] != '\\' {
			offset = t.mustache(start)
		}
	}
	return t.Finish()
}

var commentEnd = regexp.MustCompile(`--~?\}\}`)

// mustache translates the one at an offset, and returns where it ends.
func (t *translator) mustache(start int) int {
	opening := "{{"
	if t.Has(start, "{{~") {
		opening = "{{~"
	}
	if t.Has(start, "{{{{") {
		whole, _ := t.Enclosed(start, "{{{{", "{{{{/")
		return whole.End
	}
	if t.Has(start, opening+"!--") {
		if end := commentEnd.FindStringIndex(t.Text[start+len(opening):]); end != nil {
			whole := emit.Span{Start: start, End: start + len(opening) + end[1]}
			t.Comment(whole)
			return whole.End
		}
	}
	whole, inner := t.Enclosed(start, opening, "}}")
	if inner.Empty() {
		return whole.End
	}
	kind, rest := t.Text[inner.Start], emit.Span{Start: inner.Start + 1, End: inner.End}
	if end := t.Seek(emit.Span{Start: rest.Start, End: len(t.Text)}, "}}", "}~}}"); kind == '{' && t.Has(whole.End, "}") && end == inner.End {
		whole.End++
	}
	rest.End = rest.Start + len(strings.TrimRight(t.Of(rest), "}~ \t\n"))
	t.Hide(whole)
	switch inner.End = rest.End; kind {
	case '!':
		if t.Comment(whole); t.Has(rest.Start, "<") {
			t.Include(whole, emit.String(rest, strings.TrimSpace(t.Of(rest)[1:])), t.this(whole))
		}
	case '{', '&':
		if !t.IsLayout() || strings.TrimSpace(t.Of(rest)) != "body" {
			t.Output(whole, t.value(rest), "")
		}
	case '>':
		t.partial(whole, rest)
	case '#', '^', '<', '$':
		t.open(whole, kind, rest)
	case '/':
		t.Close(whole, "{{#"+strings.Trim(t.Of(rest), `"' `)+"}}")
	case '*':
	case '=':
		t.Fail(start, "other delimiters than {{ and }} are not read")
	default:
		if word, after := t.Word(inner); word == "else" {
			t.otherwise(whole, after)
		} else {
			t.Output(whole, t.value(inner), "escape")
		}
	}
	return whole.End
}

func (t *translator) this(at emit.Span) emit.Code {
	return emit.At(at, t.contexts[len(t.contexts)-1].variable)
}

// A call is what a mustache holds: a path or a helper, then arguments, then the names of block parameters.
type call struct {
	words      []emit.Span
	hash       []emit.Entry
	parameters []string
}

var blockParameters = regexp.MustCompile(`\sas\s*\|([^|]*)\|\s*$`)

func (t *translator) call(at emit.Span) (c call) {
	if match := blockParameters.FindStringSubmatch(t.Of(at)); match != nil {
		c.parameters, at.End = strings.Fields(match[1]), at.End-len(match[0])
	}
	next := func() emit.Span {
		end := t.Seek(at, " ", "\t", "\n", "=")
		if end < 0 {
			end = at.End
		}
		word := emit.Span{Start: at.Start, End: max(end, min(at.Start+1, at.End))}
		at = t.Trim(emit.Span{Start: word.End, End: at.End})
		return word
	}
	for at = t.Trim(at); !at.Empty(); {
		if word := next(); !at.Empty() && t.Text[at.Start] == '=' {
			at = t.Trim(emit.Span{Start: at.Start + 1, End: at.End})
			c.hash = append(c.hash, emit.Entry{Name: t.Of(word), Value: t.operand(next())})
		} else {
			c.words = append(c.words, word)
		}
	}
	return c
}

func (t *translator) value(at emit.Span) emit.Code { return t.result(at, t.call(at)) }

func (t *translator) result(at emit.Span, c call) emit.Code {
	switch {
	case len(c.words) == 0:
		return t.Unknown(at)
	case len(c.words) == 1 && c.hash == nil:
		return t.operand(c.words[0])
	case len(c.words) == 3 && t.Of(c.words[0]) == "lookup":
		return t.Element(at, t.operand(c.words[1]), t.operand(c.words[2]))
	}
	var args []emit.Code
	for _, word := range c.words[1:] {
		args = append(args, t.operand(word))
	}
	if c.hash != nil {
		args = append(args, t.With(at, nil, emit.Entry{Name: "hash", Value: t.With(at, nil, c.hash...)}))
	}
	return t.Helper(at, t.Of(c.words[0]), args...)
}

var segment = regexp.MustCompile(`\[[^\]]*\]|\.\.|[^./\[]+`)

func (t *translator) operand(at emit.Span) emit.Code {
	defer t.Descend(at.Start)()
	text := t.Of(at)
	switch {
	case text == "", '0' <= text[0] && text[0] <= '9', text == "true", text == "false", text == "null":
		return t.Unknown(at)
	case text[0] == '"', text[0] == '\'':
		return emit.String(at, strings.Trim(text, text[:1]))
	case text[0] == '(':
		return t.value(emit.Span{Start: at.Start + 1, End: at.Start + len(strings.TrimSuffix(text, ")"))})
	}
	path, level := segment.FindAllString(text, -1), len(t.contexts)-1
	t.CheckDepth(at.Start, len(path))
	for ; len(path) > 0 && path[0] == ".."; path = path[1:] {
		level = max(level-1, 0)
	}
	value := emit.At(at, t.contexts[level].variable)
	if len(path) == 0 {
		return value
	}
	switch variable, bound := t.Variable(path[0]); {
	case path[0] == "this":
	case path[0] == "@root":
		value = emit.At(at, emit.Model)
	case path[0] == "@key" && t.contexts[level].key != nil:
		return t.contexts[level].key
	case path[0][0] == '@':
		return t.Unknown(at)
	case bound && text[0] != '.':
		value = emit.At(at, variable)
	default:
		choices := []emit.Code{t.Property(at, value, strings.Trim(path[0], "[]"))}
		for ; t.contexts[level].inherits; level-- {
			choices = append(choices, t.Property(at, emit.At(at, t.contexts[level-1].variable), path[0]))
		}
		value = t.Any(at, choices...)
	}
	for _, name := range path[1:] {
		value = t.Property(at, value, strings.Trim(name, "[]"))
	}
	return value
}

func (t *translator) partial(whole, at emit.Span) {
	c := t.call(at)
	if len(c.words) == 0 {
		return
	}
	name, model := emit.String(at, strings.Trim(t.Of(c.words[0]), `"'[]`)), t.this(at)
	if t.Has(c.words[0].Start, "(") {
		name = t.operand(c.words[0])
	}
	if len(c.words) > 1 {
		model = t.operand(c.words[1])
	}
	t.Include(whole, name, t.With(at, model, c.hash...))
}

func (t *translator) open(whole emit.Span, kind byte, at emit.Span) {
	if at = t.Trim(at); at.Empty() {
		t.otherwise(whole, at)
		return
	}
	mark := t.Text[at.Start]
	if mark == '>' || mark == '*' {
		at.Start++
	}
	if mark == '>' || kind == '<' {
		t.partial(whole, at)
	}
	c, depth := t.call(at), len(t.contexts)
	if len(c.words) == 0 {
		t.Fail(whole.Start, "this block has no name")
		return
	}
	t.Add(whole, "if (", t.Unknown(whole), ") {")
	t.Open(whole, "{{#"+strings.Trim(t.Of(c.words[0]), `"'`)+"}}", func(end emit.Span) {
		t.Add(end, "}")
		t.contexts = t.contexts[:depth]
	})
	t.outer = append(t.outer[:min(len(t.outer), t.Depth()-1)], depth)
	if kind == '#' && mark != '>' && mark != '*' {
		t.enter(at, c)
	}
}

// enter gives a block the context and the parameters that its helper does.
func (t *translator) enter(at emit.Span, c call) {
	var inner context
	var value emit.Code
	switch name := t.Of(c.words[0]); {
	case len(c.words) == 1 && c.hash == nil:
		section := t.operand(c.words[0])
		value, inner.inherits = t.Any(at, section, t.Each(at, section)), true
	case len(c.words) > 1 && name == "each":
		list := emit.At(at, t.Temporary(at, t.operand(c.words[1])))
		value, inner.key = t.Each(at, list), t.Keys(at, list)
	case len(c.words) > 1 && name == "with":
		value = t.operand(c.words[1])
	case len(c.words) > 1 && (name == "if" || name == "unless"):
		t.Evaluate(at, t.operand(c.words[1]))
		return
	default:
		t.Evaluate(at, t.result(at, c))
		return
	}
	inner.variable = t.Temporary(at, value)
	t.contexts = append(t.contexts, inner)
	for i, name := range c.parameters {
		if i == 0 {
			t.Bind(at, name, t.this(at))
		} else if inner.key != nil {
			t.Bind(at, name, inner.key)
		}
	}
}

func (t *translator) otherwise(whole, at emit.Span) {
	if t.Depth() == 0 {
		t.Fail(whole.Start, "this else is in no block")
		return
	}
	t.contexts = t.contexts[:t.outer[t.Depth()-1]]
	t.Else(whole, t.Unknown(whole))
	if c := t.call(at); len(c.words) > 0 {
		t.enter(at, c)
	}
}
