package emit

import (
	"fmt"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Source is a template, and what its translator has found out about it.
type Source struct {
	Path, Text string
	Errors     []Error
	Comments   []Span
	// Inline says that the template is a string in a script, so that its function returns the text.
	// Unescaped says that the program has told the engine to escape nothing.
	Inline, Unescaped bool
	// Scripts are the browser's scripts in a template that is not written as markup.
	Scripts []Span
	// Script says that its code is JavaScript, in which comments and patterns may hold brackets and quotes.
	Script bool

	page  []byte
	depth int
}

// Error is a place at which a template is broken.
type Error struct {
	Offset  int
	Message string
}

// TooDeep is what a translator panics with at the offset where a template passes limits.TemplateDepth.
type TooDeep int

// Unit is a translation.
type Unit struct {
	Language ir.Language
	// Typed says that JavaScript is TypeScript, and JSX that it may have elements.
	Typed, JSX bool
	Code       Code
	// Views names the macro or fragment that each function ViewPrefix+i renders. That of the whole page is "".
	Views []string
	// Partial says that the code is whole only with what a server or another file adds to it, so a syntax
	// error is no fault of the template.
	Partial bool
}

// The names in a translation that are not the template's own start with Mark.
const (
	Mark       = "$$"
	Model      = Mark + "model"
	ViewPrefix = Mark + "view"
	// Engine is the made-up module Library, and Helpers what the program has given to the engine.
	Engine  = Mark + "engine"
	Library = "spoor/template"
	Helpers = Mark + "helpers"
)

// Whole returns the span of all the text.
func (s *Source) Whole() Span { return Span{0, len(s.Text)} }

// Of returns the text of a span.
func (s *Source) Of(at Span) string { return s.Text[at.Start:max(at.Start, at.End)] }

// Copy returns the template's own text as code.
func (s *Source) Copy(at Span) Code { return Code{{text: s.Of(at), from: at, copied: true}} }

// Trim returns a span without the white space at its ends.
func (s *Source) Trim(at Span) Span {
	for at.Start < at.End && s.Text[at.Start] <= ' ' {
		at.Start++
	}
	for at.Start < at.End && s.Text[at.End-1] <= ' ' {
		at.End--
	}
	return at
}

// Word splits a span after the name that it starts with.
func (s *Source) Word(at Span) (word string, rest Span) {
	at = s.Trim(at)
	end := at.Start
	for end < at.End && IsWord(s.Text[end]) {
		end++
	}
	return s.Text[at.Start:end], s.Trim(Span{end, at.End})
}

// IsWord reports whether a byte can be part of a name.
func IsWord(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// Has reports whether the text at an offset starts with a prefix.
func (s *Source) Has(offset int, prefix string) bool {
	return offset <= len(s.Text) && strings.HasPrefix(s.Text[offset:], prefix)
}

// Index returns the offset of the first text from an offset on, or -1.
func (s *Source) Index(from int, text string) int {
	if i := strings.Index(s.Text[min(from, len(s.Text)):], text); i >= 0 {
		return from + i
	}
	return -1
}

// Enclosed returns the construct that opens at an offset and ends with the first closing, and what is
// between its marks. One that does not end is an error, and takes the rest of the text.
func (s *Source) Enclosed(start int, opening, closing string) (whole, inner Span) {
	end := s.Index(start+len(opening), closing)
	if end < 0 {
		s.Fail(start, "%s has no %s", opening, closing)
		return Span{start, len(s.Text)}, Span{len(s.Text), len(s.Text)}
	}
	return Span{start, end + len(closing)}, Span{start + len(opening), end}
}

// Seek returns the offset of the first of some texts that lies in a span and outside its brackets and
// strings, or -1.
func (s *Source) Seek(in Span, texts ...string) int {
	depth := 0
	for i := in.Start; i < in.End; i++ {
		for _, text := range texts {
			if depth == 0 && strings.HasPrefix(s.Text[i:in.End], text) {
				return i
			}
		}
		switch s.Text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth = max(depth-1, 0)
		case '"', '\'', '`':
			i = s.StringEnd(i, in.End) - 1
		case '/':
			i = s.slashEnd(in, i) - 1
		}
	}
	return -1
}

// StringEnd returns the offset after the string that starts at an offset, or after its quote if it does not end.
func (s *Source) StringEnd(start, limit int) int {
	for i := start + 1; i < limit; i++ {
		switch s.Text[i] {
		case '\\':
			i++
		case s.Text[start]:
			return i + 1
		case '$':
			if s.Script && s.Text[start] == '`' && s.Has(i, "${") {
				ascend := s.Descend(i)
				end := s.Seek(Span{i + len("${"), limit}, "}")
				if ascend(); end < 0 {
					return limit
				}
				i = end
			}
		}
	}
	return start + 1
}

// Split cuts a span at each separator outside brackets and strings, and leaves out the empty parts.
func (s *Source) Split(in Span, separator string) (parts []Span) {
	for !in.Empty() {
		end := s.Seek(in, separator)
		if end < 0 {
			end = in.End
		}
		if part := s.Trim(Span{in.Start, end}); !part.Empty() {
			parts = append(parts, part)
		}
		in.Start = end + len(separator)
	}
	return parts
}

// Fail records an error.
func (s *Source) Fail(offset int, format string, args ...any) {
	s.Errors = append(s.Errors, Error{offset, fmt.Sprintf(format, args...)})
}

// Descend counts one more level of nesting, until the function that it returns is called.
func (s *Source) Descend(offset int) (ascend func()) {
	s.CheckDepth(offset, 1)
	s.depth++
	return func() { s.depth-- }
}

// CheckDepth refuses a template in which some more levels would pass the limit.
func (s *Source) CheckDepth(offset, levels int) {
	if s.depth+levels > limits.TemplateDepth {
		panic(TooDeep(offset))
	}
}

// Comment records a comment that the engine leaves out of the page.
func (s *Source) Comment(at Span) {
	s.Comments = append(s.Comments, at)
	s.Hide(at)
}

// Hide says that a browser gets nothing in place of a span.
func (s *Source) Hide(at Span) { s.fill(at, ' ') }

// Hole says that a browser gets some value in place of a span.
func (s *Source) Hole(at Span) { s.fill(at, '_') }

func (s *Source) fill(at Span, with byte) {
	if s.page == nil {
		s.page = []byte(s.Text)
	}
	for i := at.Start; i < at.End; i++ {
		s.page[i] = with
	}
}

// Page returns the template with a name for each hole and spaces for what is hidden.
func (s *Source) Page() *Source {
	if s.page == nil {
		return &Source{Path: s.Path, Text: s.Text}
	}
	return &Source{Path: s.Path, Text: string(s.page)}
}
