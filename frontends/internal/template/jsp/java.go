package jsp

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
)

// This file looks into scriptlets, which are not whole code and so cannot be parsed alone.

var (
	literalOrComment = regexp.MustCompile(`(?s)"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|//[^\n]*|/\*.*?\*/`)
	localVariable    = regexp.MustCompile(`^\s*(?:final\s+)?((?:[a-z][\w]*\.)*[A-Z][\w.]*(?:<[\w\s,.<>?\[\]]*>)?(?:\[\])*|int|long|boolean|double)\s+([A-Za-z_]\w*)\s*(=|$)`)
)

func bare(code string) string { return literalOrComment.ReplaceAllString(code, " ") }

func outermostVariables(code string) (found []variable) {
	code = bare(code)
	for i, start, depth := 0, 0, 0; i < len(code); i++ {
		if strings.IndexByte(";{}", code[i]) < 0 {
			continue
		}
		if match := localVariable.FindStringSubmatch(code[start:i]); match != nil && depth == 0 {
			found = append(found, variable{match[1], match[2]})
		}
		if start = i + 1; code[i] == '{' {
			depth++
		} else if code[i] == '}' {
			depth = max(depth-1, 0)
		}
	}
	return found
}

// unmatched counts the braces that some code closes and does not open, and those that it leaves open.
func unmatched(code string) (closed, open int) {
	for _, c := range []byte(bare(code)) {
		switch {
		case c == '{':
			open++
		case c == '}' && open > 0:
			open--
		case c == '}':
			closed++
		}
	}
	return closed, open
}

func hasWord(code, word string) bool {
	for start := 0; ; start++ {
		i := strings.Index(code[start:], word)
		if i < 0 {
			return false
		}
		start += i
		if end := start + len(word); (start == 0 || !emit.IsWord(code[start-1]) && code[start-1] != '.') && (end == len(code) || !emit.IsWord(code[end])) {
			return true
		}
	}
}
