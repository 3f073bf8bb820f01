package tomlfile

import (
	"sort"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

type span struct{ start, end int }

// layout says where each table and key of a file is, which the decoder does not for
// arrays of tables.
type layout struct {
	text  string
	lines []int           // the offset of each line break
	spans map[string]span // by path: "scan", "scan.include", "sink.3", "sink.3.at"
}

// survey lays out text, which need not be valid TOML. If a key is too long or a value
// too deep, it returns the offset and the cause.
func survey(text string) (l *layout, offset int, cause string) {
	l = &layout{text: text, spans: map[string]span{}}
	for i := range len(text) {
		if text[i] == '\n' {
			l.lines = append(l.lines, i)
		}
	}
	counts, table := map[string]int{}, ""
	for i := 0; i < len(text); {
		if strings.IndexByte(" \t\n", text[i]) >= 0 {
			i++
			continue
		}
		end, equals, cause := statement(text, i)
		switch {
		case cause != "":
			return l, end, cause
		case text[i] == '[':
			header, _, _ := strings.Cut(text[i:end], "]")
			name := strings.Trim(header, "[ \t\"'")
			l.record(name, span{i, end})
			if table = name; strings.HasPrefix(header, "[[") {
				table += "." + strconv.Itoa(counts[name])
				counts[name]++
				l.record(table, span{i, end})
			}
		case equals > 0:
			l.record(join(table, strings.Trim(text[i:equals], " \t\"'")), span{i, end})
		}
		i = end
	}
	return l, 0, ""
}

func (l *layout) record(path string, s span) {
	if _, seen := l.spans[path]; !seen {
		l.spans[path] = s
	}
}

// statement finds the end of the header, comment or key and value at text[i:], and the
// first equals sign in it.
func statement(text string, i int) (end, equals int, cause string) {
	depth, dots := 0, 0
	for start := i; i < len(text); i++ {
		switch text[i] {
		case '\n':
			if depth <= 0 {
				return i, equals, ""
			}
			dots = 0
		case '#':
			for i+1 < len(text) && text[i+1] != '\n' {
				i++
			}
		case '"', '\'':
			i = closingQuote(text, i)
		case '[', '{':
			if depth++; depth > limits.ConfigDepth {
				return i, 0, "values are nested too deeply"
			}
		case ']', '}':
			depth--
		case ',':
			dots = 0
		case '.':
			if dots++; dots > limits.ConfigDepth {
				return i, 0, "the key has too many parts"
			}
		case '=':
			if equals == 0 {
				if equals = i; i-start > limits.ConfigKeyBytes {
					return i, 0, "the key is too long"
				}
			}
		}
	}
	return len(text), equals, ""
}

// closingQuote returns the offset of the last byte of the string that opens at text[i].
func closingQuote(text string, i int) int {
	quote, mark := text[i], text[i:i+1]
	if triple := strings.Repeat(mark, 3); strings.HasPrefix(text[i:], triple) {
		mark = triple
	}
	for i += len(mark); i < len(text); i++ {
		switch {
		case text[i] == '\\' && quote == '"':
			i++
		case text[i] == '\n' && len(mark) == 1:
			return i - 1
		case text[i] == quote && strings.HasPrefix(text[i:], mark):
			for i += len(mark) - 1; len(mark) == 3 && i+1 < len(text) && text[i+1] == quote; {
				i++
			}
			return i
		}
	}
	return len(text) - 1
}

func (l *layout) lineAt(offset int) int { return sort.SearchInts(l.lines, offset) + 1 }

// line returns the line of a path, or of the nearest thing around it whose place is known.
// Within a value of several lines it prefers the first that holds the needle.
func (l *layout) line(path, needle string) int {
	for {
		if s, ok := l.spans[path]; ok {
			return l.lineAt(s.start + max(0, strings.Index(l.text[s.start:s.end], needle)))
		}
		i := strings.LastIndexByte(path, '.')
		if i < 0 {
			return 1
		}
		if _, err := strconv.Atoi(path[i+1:]); needle == "" && err != nil {
			needle = path[i+1:]
		}
		path = path[:i]
	}
}

func join(table, key string) string {
	if table == "" {
		return key
	}
	return table + "." + key
}
