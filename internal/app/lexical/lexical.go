// Package lexical tells comments from code in fragments of Java, JavaScript and
// the mini-language, which share C's comments and quotes. It needs no parse, so
// it works on one line or one expression, and on code with syntax errors.
package lexical

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Comments returns the trimmed text of each comment on a line. A line that
// starts with "*" is taken to continue a block comment, and XML's comments count too.
func Comments(line string) []string {
	if strings.HasPrefix(strings.TrimSpace(line), "*") {
		line = "/*" + strings.TrimSpace(line)
	}
	_, comments := split(line)
	return comments
}

// Essence returns what is left of code without all that a formatter may change:
// comments, white space, parentheses, separators, the kind of quotes, and where
// a long string is broken.
func Essence(code string) string {
	code, _ = split(code)
	code = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r) || strings.ContainsRune(`(),;\`, r):
			return -1
		case r == '\'' || r == '`':
			return '"'
		}
		return r
	}, code)
	return strings.ReplaceAll(strings.ReplaceAll(code, `"+"`, ""), `"`, "")
}

// LastUse returns the offset of the last use of a name or expression in code, or -1. What is in a comment
// or between plain quotes is no use, nor is a part of a longer name or a field of something else.
func LastUse(code, use string) int {
	inName := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$' }
	last, inTemplate := -1, false
	for i := 0; i < len(code); {
		if after, ok := strings.CutPrefix(code[i:], use); ok {
			previous, _ := utf8.DecodeLastRuneInString(code[:i])
			next, _ := utf8.DecodeRuneInString(after)
			if !inName(previous) && !inName(next) && (previous != '.' || strings.HasSuffix(code[:i], "...")) {
				last = i
			}
		}
		switch _, length := comment(code[i:]); {
		case code[i] == '`' || inTemplate:
			inTemplate = inTemplate != (code[i] == '`')
			i++
		case length > 0:
			i += length
		default:
			i += tokenLength(code[i:])
		}
	}
	return last
}

var commentMarks = [...]struct{ open, close string }{{"//", "\n"}, {"/*", "*/"}, {"<!--", "-->"}}

// comment returns the inside and the whole length of the comment that starts a text, if one does.
func comment(text string) (inside string, length int) {
	for _, mark := range commentMarks {
		if rest, ok := strings.CutPrefix(text, mark.open); ok {
			inside, rest, _ = strings.Cut(rest, mark.close)
			return inside, len(text) - len(rest)
		}
	}
	return "", 0
}

func split(text string) (code string, comments []string) {
	var b strings.Builder
	for text != "" {
		if inside, length := comment(text); length > 0 {
			comments, text = append(comments, strings.TrimSpace(strings.TrimLeft(inside, "*/"))), text[length:]
			continue
		}
		n := tokenLength(text)
		b.WriteString(text[:n])
		text = text[n:]
	}
	return b.String(), comments
}

// tokenLength returns the length of the string or escape that starts the text,
// or 1. A quote that does not close, as in JSX text or a pattern, starts no string.
func tokenLength(text string) int {
	switch quote := text[0]; quote {
	case '\\':
		return min(2, len(text))
	case '"', '\'', '`':
		for i := 1; i < len(text) && (text[i] != '\n' || quote == '`'); i++ {
			switch text[i] {
			case '\\':
				i++
			case quote:
				return i + 1
			}
		}
	}
	return 1
}
