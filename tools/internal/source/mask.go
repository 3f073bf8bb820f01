package source

import (
	"bytes"
	"strings"
)

// A masker blanks comments and the insides of literals, whose brackets do not
// count. It keeps every offset and every line break.
type masker struct {
	text string
	code []byte
	java bool
}

func mask(text string, java bool) string {
	m := masker{text, []byte(text), java}
	m.scan(0, false)
	return string(m.code)
}

// scan masks from i on. Within a template's ${…} it stops at the closing brace.
func (m *masker) scan(i int, inTemplate bool) int {
	for depth := 0; i < len(m.text); i++ {
		switch rest := m.text[i:]; {
		case strings.HasPrefix(rest, "//"):
			i = m.blank(i, m.after(i, "\n")) - 1
		case strings.HasPrefix(rest, "/*"):
			i = m.blank(i, m.after(i+2, "*/")) - 1
		case m.java && strings.HasPrefix(rest, `"""`):
			i = m.blank(i+1, m.after(i+3, `"""`)-1)
		case rest[0] == '"', rest[0] == '\'', rest[0] == '/' && !m.java && m.expectsOperand(i):
			i = m.literal(i)
		case rest[0] == '`':
			i = m.template(i + 1)
		case rest[0] == '{':
			depth++
		case rest[0] == '}':
			if depth--; depth < 0 && inTemplate {
				return i
			}
		}
	}
	return len(m.text)
}

func (m *masker) after(i int, end string) int {
	if n := strings.Index(m.text[i:], end); n >= 0 {
		return i + n + len(end)
	}
	return len(m.text)
}

func (m *masker) blank(from, to int) int {
	for i := from; i < min(to, len(m.code)); i++ {
		if m.code[i] != '\n' {
			m.code[i] = ' '
		}
	}
	return to
}

// expectsOperand tells a regular expression from a division and from JSX's />.
func (m *masker) expectsOperand(i int) bool {
	before := bytes.TrimRight(m.code[:i], space)
	return len(before) == 0 || strings.IndexByte("(,=:[!&|?;{", before[len(before)-1]) >= 0 ||
		bytes.HasSuffix(before, []byte("return")) || bytes.HasSuffix(before, []byte("=>"))
}

// literal masks a string or a regular expression. One that its line does not
// close is none, but an apostrophe in the text of JSX.
func (m *masker) literal(start int) int {
	quote, inClass := m.text[start], false
	for i := start + 1; i < len(m.text) && m.text[i] != '\n'; i++ {
		switch c := m.text[i]; {
		case c == '\\':
			i++
		case quote == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		case c == quote && !inClass:
			return m.blank(start+1, i)
		}
	}
	return start
}

func (m *masker) template(i int) int {
	for i < len(m.text) && m.text[i] != '`' {
		switch {
		case m.text[i] == '\\':
			i = m.blank(i, i+2)
		case strings.HasPrefix(m.text[i:], "${"):
			i = m.scan(i+2, true) + 1
		default:
			i = m.blank(i, i+1)
		}
	}
	return i
}
