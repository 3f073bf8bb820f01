package manifest

import (
	"regexp"
	"slices"
	"strings"
)

// A token is a piece of a Gradle script, in Groovy or Kotlin.
type token struct {
	kind byte   // word, literal, or the punctuation itself
	text string // of a word, with its dots; of a literal, without its quotes
}

const (
	word    = 'w'
	literal = '"'
)

// A statement is the tokens up to the end of a line or a brace, and the blocks around them.
type statement struct {
	tokens []token
	block  *statement // the statement that opens the innermost one
}

func isWordByte(c byte) bool {
	return c == '_' || c == '.' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

// splitScript cuts a script into statements. It knows only strings, comments and brackets.
func splitScript(src string) ([]*statement, error) {
	var all []*statement
	var depths []int // of the round and square brackets around each open block
	current, depth := &statement{}, 0
	next := func(block *statement) {
		if current.tokens != nil {
			all = append(all, current)
		}
		current = &statement{block: block}
	}
	fault := func(at int, message string) error {
		return &syntaxError{1 + strings.Count(src[:at], "\n"), message}
	}
	for i := 0; i < len(src); i++ {
		rest := src[i:]
		switch c := src[i]; {
		case c == ' ' || c == '\t' || c == '\r':
		case c == '\\':
			i++
		case strings.HasPrefix(rest, "//"):
			i += strings.IndexByte(rest+"\n", '\n') - 1
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				return nil, fault(i, "the comment does not end")
			}
			i += end + 3
		case c == '"' || c == '\'' || c == '/' && current.endsIn("~(,="):
			text, length := readLiteral(rest)
			current.tokens = append(current.tokens, token{literal, text})
			i += length - 1
		case isWordByte(c):
			end := i
			for end < len(src) && isWordByte(src[end]) {
				end++
			}
			current.tokens, i = append(current.tokens, token{word, src[i:end]}), end-1
		case c == '\n' || c == ';':
			if depth <= 0 && !current.endsIn(",+=") {
				next(current.block)
			}
		case c == '{':
			depths, depth = append(depths, depth), 0
			next(current)
		case c == '}':
			if len(depths) == 0 {
				return nil, fault(i, "this } closes nothing")
			}
			depths, depth = depths[:len(depths)-1], depths[len(depths)-1]
			next(current.block.block)
		default:
			depth += strings.Count("([", rest[:1]) - strings.Count(")]", rest[:1])
			current.tokens = append(current.tokens, token{kind: c})
		}
	}
	if len(depths) > 0 {
		return nil, fault(len(strings.TrimRight(src, "\n")), "a block does not end")
	}
	next(nil)
	return all, nil
}

func (s *statement) endsIn(kinds string) bool {
	return s.tokens != nil && strings.IndexByte(kinds, s.tokens[len(s.tokens)-1].kind) >= 0
}

// readLiteral reads the string that src starts with. One that is not closed ends with its line.
func readLiteral(src string) (text string, length int) {
	quote := src[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(src, triple) {
		quote = triple
	}
	holes := 0
	for i := len(quote); i < len(src); i++ {
		switch rest := src[i:]; {
		case src[i] == '\\' && len(quote) == 1:
			i++
		case src[i] == '\n' && len(quote) == 1 && holes == 0:
			return src[1:i], i
		case quote[0] == '"' && strings.HasPrefix(rest, "${"):
			holes, i = holes+1, i+1
		case holes > 0:
			holes += strings.Count("{", rest[:1]) - strings.Count("}", rest[:1])
		case strings.HasPrefix(rest, quote):
			return src[len(quote):i], i + len(quote)
		}
	}
	return src[len(quote):], len(src)
}

// head returns the name that a statement starts with, without what it is called on.
func (s *statement) head() string {
	if s == nil || s.tokens == nil {
		return ""
	}
	return s.tokens[0].text[strings.LastIndexByte(s.tokens[0].text, '.')+1:]
}

// within returns the innermost block around a statement that has one of some names, or nil.
func (s *statement) within(names ...string) *statement {
	for s = s.block; s != nil && !slices.Contains(names, s.head()); {
		s = s.block
	}
	return s
}

// An argument is one of a call, or an item of a list or a map.
type argument struct {
	name  string // "" if it has none
	value []token
}

// arguments splits tokens at their outermost commas, after taking off a pair of brackets.
func arguments(tokens []token) (list []argument) {
	depth, start := 0, 0
	if len(tokens) > 0 && (tokens[0].kind == '(' || tokens[0].kind == '[') {
		tokens = tokens[1:]
	}
	for i := 0; i <= len(tokens) && depth >= 0; i++ {
		kind := byte(')')
		if i < len(tokens) {
			kind = tokens[i].kind
		}
		switch kind {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		if depth < 0 || depth == 0 && kind == ',' {
			a := argument{value: tokens[start:i]}
			if v := a.value; len(v) > 2 && (v[1].kind == ':' || v[1].kind == '=' || v[1] == token{word, "to"}) {
				a = argument{v[0].text, v[2:]}
			}
			if start = i + 1; len(a.value) > 0 {
				list = append(list, a)
			}
		}
	}
	return list
}

// holders are the ways to say where a variable is kept, and accessors the ways to get its text.
var (
	holders   = regexp.MustCompile(`^((rootProject|project|parent|ext|extra|properties|providers|gradleProperty|findProperty|property|getProperty)\.)+`)
	accessors = regexp.MustCompile(`(\.(get|toString|as\.String))+$`)
	nonName   = regexp.MustCompile(`[^\w-]+`)
)

// variableName gives one name to v, project.ext.v, extra["v"] and property("v") as String.
func variableName(expression string) string {
	name := strings.Trim(nonName.ReplaceAllString(expression, "."), ".")
	return accessors.ReplaceAllString(holders.ReplaceAllString(name, ""), "")
}

func nameOf(tokens []token) string {
	texts := make([]string, len(tokens))
	for i, t := range tokens {
		texts[i] = t.text
	}
	return variableName(strings.Join(texts, " "))
}

// template writes an expression as text in which ${name} stands for each variable.
func template(tokens []token) string {
	var b strings.Builder
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t token) bool { return t.kind == '+' })
		if end < 0 {
			end = len(tokens)
		}
		if end == 1 && tokens[0].kind == literal {
			b.WriteString(tokens[0].text)
		} else {
			b.WriteString("${" + nameOf(tokens[:end]) + "}")
		}
		tokens = tokens[min(end+1, len(tokens)):]
	}
	return b.String()
}
