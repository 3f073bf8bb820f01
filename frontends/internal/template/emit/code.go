// Package emit writes the Java or JavaScript that a template is translated to, and remembers where
// in the template each part of it comes from.
package emit

import (
	"fmt"
	"sort"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// Span is a range of bytes in a template.
type Span struct{ Start, End int }

// Empty reports whether the span has no text.
func (s Span) Empty() bool { return s.End <= s.Start }

// Code is a piece of a translation.
type Code []piece

type piece struct {
	text   string
	from   Span
	copied bool // the text is that of from, byte for byte
}

// At joins parts into code. A string stands for all of the span, Code keeps its own places, and the
// items of a []Code are set off by commas.
func At(s Span, parts ...any) (code Code) {
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			code = append(code, piece{text: part, from: s})
		case Code:
			code = append(code, part...)
		case []Code:
			for i, item := range part {
				if i > 0 {
					code = append(code, piece{text: ", ", from: s})
				}
				code = append(code, item...)
			}
		default:
			panic(fmt.Sprintf("code of type %T", part))
		}
	}
	return code
}

// Quote returns a string literal that Java and JavaScript read alike.
func Quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n':
			b.WriteString(`\n`)
		case r < ' ' || r == '\u2028' || r == '\u2029':
			b.WriteByte(' ')
		default:
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

// Map leads from a translation back to its template.
type Map struct {
	starts []int
	pieces Code
}

// Render returns the text of some code, and its map.
func (c Code) Render() ([]byte, Map) {
	var text []byte
	var m Map
	for _, p := range c {
		if p.text != "" {
			m.starts, m.pieces = append(m.starts, len(text)), append(m.pieces, p)
			text = append(text, p.text...)
		}
	}
	return text, m
}

// at returns the place of one byte of the translation.
func (m Map) at(offset int) (place Span, copied bool) {
	i := sort.SearchInts(m.starts, offset+1) - 1
	if i < 0 {
		return Span{}, false
	}
	p := m.pieces[i]
	if !p.copied {
		return p.from, false
	}
	start := min(p.from.Start+offset-m.starts[i], p.from.End)
	return Span{start, min(start+1, p.from.End)}, true
}

// Original returns the place in the template of a span of the translation.
func (m Map) Original(s ir.Span) ir.Span {
	first, _ := m.at(int(s.Start))
	end := first.Start
	if s.End > s.Start {
		last, _ := m.at(int(s.End) - 1)
		end = max(first.End, last.End)
	}
	return ir.Span{Start: uint32(first.Start), End: uint32(end)}
}

// Copied reports whether a byte of the translation is one of the template's own.
func (m Map) Copied(offset int) bool {
	_, copied := m.at(offset)
	return copied
}
