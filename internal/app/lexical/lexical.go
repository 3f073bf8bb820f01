// Package lexical tells comments from code in fragments of Java, JavaScript and
// the mini-language, which share C's comments and quotes. It needs no parse, so
// it works on one line or one expression, and on code with syntax errors.
package lexical

import (
	"strings"
	"unicode"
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

var commentMarks = [...]struct{ open, close string }{{"//", "\n"}, {"/*", "*/"}, {"<!--", "-->"}}

func split(text string) (code string, comments []string) {
	var b strings.Builder
next:
	for text != "" {
		for _, mark := range commentMarks {
			if rest, ok := strings.CutPrefix(text, mark.open); ok {
				var comment string
				comment, text, _ = strings.Cut(rest, mark.close)
				comments = append(comments, strings.TrimSpace(strings.TrimLeft(comment, "*/")))
				continue next
			}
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
