package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// File is one source text.
type File struct{ Name, Text string }

// Pos is a byte offset in a file.
type Pos struct {
	File   *File
	Offset int
}

// Error is a mistake at a known place.
type Error struct {
	File   string
	Line   int    // from 1
	Column int    // from 1, in characters
	Source string // the text of the line
	Cause  string
}

// excerptRadius is how many characters an error shows on each side of its column.
const excerptRadius = 100

// Error gives the place and the cause, then the line with a caret under the place.
func (e *Error) Error() string {
	line := []rune(e.Source)
	at := min(max(e.Column-1, 0), len(line))
	var text, caret strings.Builder
	for i := max(at-excerptRadius, 0); i < min(at+excerptRadius, len(line)); i++ {
		r, pad := line[i], ' '
		if r == '\t' {
			pad = r
		} else if !unicode.IsPrint(r) {
			r = utf8.RuneError
		}
		text.WriteRune(r)
		if i < at {
			caret.WriteRune(pad)
		}
	}
	return fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s^", e.File, e.Line, e.Column, e.Cause, &text, &caret)
}

// Line is the number of the line that holds p. LF, CRLF and CR each end a line.
func (p Pos) Line() int {
	before := p.File.Text[:p.Offset]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

// Errorf makes an error at p.
func (p Pos) Errorf(format string, args ...any) *Error {
	text := p.File.Text
	start, end := strings.LastIndexAny(text[:p.Offset], "\r\n")+1, len(text)
	if n := strings.IndexAny(text[p.Offset:], "\r\n"); n >= 0 {
		end = p.Offset + n
	}
	return &Error{
		File:   p.File.Name,
		Line:   p.Line(),
		Column: 1 + utf8.RuneCountInString(text[start:p.Offset]),
		Source: text[start:end],
		Cause:  fmt.Sprintf(format, args...),
	}
}

// Fail abandons the work in hand with an error at p. A deferred Catch receives it.
func (p Pos) Fail(format string, args ...any) {
	panic(p.Errorf(format, args...))
}

// Catch stores the error of a Fail in *err, and must be deferred. Other panics pass through.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}
