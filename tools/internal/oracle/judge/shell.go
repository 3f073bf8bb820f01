package judge

import (
	"path"
	"slices"
	"strings"
)

// A command is a line as a POSIX shell splits it.
type command struct {
	words []string
	// control is an operator, a redirection or a substituted command.
	control bool
	// loose is a variable, a pattern, a comment or a syntax error.
	loose bool
}

func readCommand(line string) command {
	var c command
	var word []byte
	var quote byte
	inWord := false
	flush := func() {
		if inWord {
			c.words = append(c.words, string(word))
		}
		word, inWord = nil, false
	}
	for i := 0; i < len(line); i++ {
		b := line[i]
		switch {
		case quote != 0 && b == quote:
			quote = 0
		case quote == '\'':
			word = append(word, b)
		case b == '\\' && i+1 < len(line):
			i++
			word, inWord = append(word, line[i]), true
		case b == '`', strings.HasPrefix(line[i:], "$("):
			c.control = true
		case b == '$', b == '\\':
			c.loose = true
		case quote != 0:
			word = append(word, b)
		case b == '\'', b == '"':
			quote, inWord = b, true
		case strings.IndexByte(";&|<>\n", b) >= 0:
			c.control = true
		case b == ' ', b == '\t':
			flush()
		default:
			c.loose = c.loose || strings.IndexByte("*?[(){", b) >= 0 || !inWord && (b == '#' || b == '~')
			word, inWord = append(word, b), true
		}
	}
	flush()
	c.loose = c.loose || quote != 0
	return c
}

// shellWord wants the value to stay inside one word. More words alone are doubtful.
func shellWord(before, value, after string) Verdict {
	c := readCommand(before + value + after)
	switch {
	case c.control:
		return Through
	case c.loose, len(c.words) != len(readCommand(before+after).words):
		return Doubtful
	}
	return Held
}

// shellLine wants one of the program's own words. A word that nobody chose, such as a hash, is doubtful.
func shellLine(_, value, _ string) Verdict {
	c := readCommand(value)
	switch {
	case c.control, len(c.words) > 0 && path.Base(c.words[0]) == outsidersProgram:
		return Through
	case len(c.words) == 0, len(c.words) == 1 && slices.Contains(ownWords, c.words[0]):
		return Held
	}
	return Doubtful
}

const outsidersProgram = "id"

// ownWords are the constants that generated programs allow.
var ownWords = []string{"alpha", "beta"}
