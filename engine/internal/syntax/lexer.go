package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenString
	tokenSign
)

type token struct {
	text   string
	offset int
	closer int32 // for "(", the index of its ")", or 0
	kind   tokenKind
}

func (t token) String() string {
	switch t.kind {
	case tokenEnd:
		return "the end of the file"
	case tokenString:
		return "a string"
	default:
		return strconv.Quote(t.text)
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNamePart(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c == '?' || isDigit(c)
}

// tokenize splits a file into tokens, the last of which is a tokenEnd.
func tokenize(f *File) []token {
	tokens := make([]token, 0, len(f.Text)/4+1)
	var open []int
	for i := skipBlank(f, 0); i < len(f.Text); {
		t, end := scanToken(f, i)
		if t.kind == tokenSign && t.text == "(" {
			open = append(open, len(tokens))
		} else if last := len(open) - 1; t.kind == tokenSign && t.text == ")" && last >= 0 {
			tokens[open[last]].closer = int32(len(tokens))
			open = open[:last]
		}
		tokens = append(tokens, t)
		i = skipBlank(f, end)
	}
	return append(tokens, token{offset: len(strings.TrimRight(f.Text, " \t\r\n"))})
}

// skipBlank returns the first offset from i that is neither white space nor comment.
func skipBlank(f *File, i int) int {
	for i < len(f.Text) {
		switch rest := f.Text[i:]; {
		case rest[0] == ' ' || '\t' <= rest[0] && rest[0] <= '\r':
			i++
		case strings.HasPrefix(rest, "//"):
			n := strings.IndexAny(rest, "\r\n")
			if n < 0 {
				return len(f.Text)
			}
			i += n
		case strings.HasPrefix(rest, "/*"):
			n := strings.Index(rest[2:], "*/")
			if n < 0 {
				Pos{f, i}.Fail("this comment is never closed")
			}
			i += n + 4
		default:
			return i
		}
	}
	return i
}

func scanToken(f *File, start int) (t token, end int) {
	rest := f.Text[start:]
	kind, n := tokenSign, 1
	switch c := rest[0]; {
	case c == '"':
		return scanString(f, start)
	case isNamePart(c):
		for n < len(rest) && isNamePart(rest[n]) {
			n++
		}
		kind = tokenName
		if isDigit(c) {
			kind = tokenNumber
			if n+1 < len(rest) && rest[n] == '.' && isDigit(rest[n+1]) {
				Pos{f, start}.Fail("floating-point numbers are not supported")
			}
		}
	case c == '#':
		Pos{f, start}.Fail("there is no preprocessor; a comment starts with //")
	case strings.IndexByte("()[]{},;.:!=<>+-*/%^@|", c) >= 0:
		switch rest[:min(2, len(rest))] {
		case ":-", "<:", "<=", ">=", "!=":
			n = 2
		}
	case c == 0 || strings.HasPrefix(rest, "\xff\xfe") || strings.HasPrefix(rest, "\xfe\xff"):
		Pos{f, start}.Fail("this is not UTF-8 text; it may be UTF-16 or binary")
	default:
		r, _ := utf8.DecodeRuneInString(rest)
		Pos{f, start}.Fail("unexpected character %q", r)
	}
	return token{kind: kind, text: rest[:n], offset: start}, start + n
}

func scanString(f *File, start int) (t token, end int) {
	var text []byte
	for i := start + 1; i < len(f.Text) && f.Text[i] != '\n' && f.Text[i] != '\r'; i++ {
		c := f.Text[i]
		if c == '"' {
			return token{kind: tokenString, text: string(text), offset: start}, i + 1
		}
		if c == '\\' && i+1 < len(f.Text) {
			k := strings.IndexByte(`"'\abfnrtv`, f.Text[i+1])
			if k < 0 {
				Pos{f, i}.Fail(`unknown escape; write \\ for a backslash`)
			}
			c = "\"'\\\a\b\f\n\r\t\v"[k]
			i++
		}
		text = append(text, c)
	}
	panic(Pos{f, start}.Errorf("this string is not closed on its line"))
}
