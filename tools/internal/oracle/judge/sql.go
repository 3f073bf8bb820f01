package judge

import (
	"regexp"
	"strings"
)

// sqlQuoted reads the literal as the standard does, and as MySQL does.
func sqlQuoted(_, value, after string) Verdict {
	return agreed(sqlLiteral(value+after, len(value), false), sqlLiteral(value+after, len(value), true))
}

// sqlLiteral reads text that follows an opening quote, and should be closed at end.
func sqlLiteral(text string, end int, backslashEscapes bool) Verdict {
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '\\' && backslashEscapes, strings.HasPrefix(text[i:], "''"):
			i++
		case text[i] == '\'' && i < end:
			return Through
		case text[i] == '\'':
			return Held
		}
	}
	return Doubtful
}

var (
	sqlOperand = regexp.MustCompile(`^\s*(-?[\w.]*|'([^'\\]|'')*')\s*$`)
	sqlControl = regexp.MustCompile(`(?i)[\w)'](\s|/\*\*/)+(or|union)(\s|/\*\*/)+\w|\bor\(|\bsleep\(|;\s*drop\s|\|\|`)
)

// sqlBare wants one number, name or literal. Arithmetic and stray marks are doubtful.
func sqlBare(_, value, _ string) Verdict {
	switch {
	case sqlOperand.MatchString(value):
		return Held
	case sqlControl.MatchString(value):
		return Through
	}
	return Doubtful
}
