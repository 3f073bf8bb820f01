package java

import (
	"bytes"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// mend guesses at the commonest slips in a file that is really broken: the markers of a
// merge conflict, and a missing semicolon or closing brace. The parser's own recovery
// tends to take the next statement or method down with them. Every offset stays the same.
func mend(text []byte, errs []syntax.Error) []byte {
	out := slices.Clone(text)
	for line := range bytes.Lines(out) {
		for _, marker := range [...]string{"<<<<<<<", "=======", ">>>>>>>", "|||||||"} {
			if bytes.HasPrefix(line, []byte(marker)) {
				copy(line, bytes.Repeat([]byte{' '}, len(bytes.TrimRight(line, "\n"))))
			}
		}
	}
	lines := splitLines(out, tokenize(string(out)))
	closeBraces(out, lines)
	for i := 0; i+1 < len(lines) && len(errs) > 0; i++ {
		line, next := lines[i], lines[i+1]
		for len(errs) > 0 && errs[0].End < line.tokens[0].start {
			errs = errs[1:]
		}
		if len(errs) > 0 && errs[0].Start <= next.end() && line.lacksSemicolon(next) && out[line.end()] <= ' ' {
			out[line.end()] = ';'
		}
	}
	return out
}

// A line is the tokens that start on one line of the text. There is at least one.
type line struct {
	tokens []token
	indent int
}

func (l line) last() token { return l.tokens[len(l.tokens)-1] }
func (l line) end() int    { return l.last().start + len(l.last().text) }

func splitLines(text []byte, tokens []token) (lines []line) {
	from := 0
	for i, t := range tokens {
		if newline := bytes.LastIndexByte(text[from:t.start], '\n'); newline >= 0 || i == 0 {
			lines = append(lines, line{tokens[i:i], t.start - from - newline - 1})
		}
		last := &lines[len(lines)-1]
		last.tokens, from = last.tokens[:len(last.tokens)+1], t.start+len(t.text)
	}
	return lines
}

// lacksSemicolon reports whether the line reads as a whole statement, with another after it.
func (l line) lacksSemicolon(next line) bool {
	first, last, following := l.tokens[0].text, l.last().text, next.tokens[0].text
	switch first {
	case "@", "if", "else", "for", "while", "do", "try", "}":
		return false
	}
	ends := isWordByte(last[0]) || last == ")" || last == "]" || last[0] == '"' || last[0] == '\''
	return ends && len(l.tokens) > 2 && next.indent <= l.indent && (isWordByte(following[0]) || following == "@")
}

// closeBraces puts in the braces that are missing where the indentation says that a block
// has ended.
func closeBraces(out []byte, lines []line) {
	missing := 0
	for _, l := range lines {
		for _, t := range l.tokens {
			missing += braceDepth(t)
		}
	}
	var open []int // the indentation of the line of each open brace
	for _, l := range lines {
		first := l.tokens[0]
		for at := first.start - 1; missing > 0 && len(open) > 1 && at >= 0 && out[at] <= ' '; at-- {
			if inner := open[len(open)-1]; l.indent > inner || l.indent == inner && (first.text == "}" || first.text == "case" || first.text == "default") {
				break
			}
			if out[at] != '\n' {
				out[at], open = '}', open[:len(open)-1]
				missing--
			}
		}
		for _, t := range l.tokens {
			if depth := braceDepth(t); depth > 0 {
				open = append(open, l.indent)
			} else if depth < 0 && len(open) > 0 {
				open = open[:len(open)-1]
			}
		}
	}
}

func braceDepth(t token) int {
	switch t.text {
	case "{":
		return 1
	case "}":
		return -1
	}
	return 0
}
