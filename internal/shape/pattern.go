package shape

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

// Pattern is a regular expression of Java or JavaScript, as a call uses it.
type Pattern struct {
	Source string
	Flags  string // as in JavaScript; "i", "m" and "s" count
	Whole  bool   // the call matches the whole text, whatever the anchors
	Nested bool   // a class may hold classes, as in Java
}

// Literal returns the pattern that finds any of some texts.
func Literal(texts ...string) Pattern { return Pattern{Source: alternatives(texts), Flags: "s"} }

// Matching returns the texts in which the call finds the pattern, and perhaps more unless it is [Pattern.Exact].
func (p Pattern) Matching() Shape {
	lookaheads, rest := p.split()
	s := rest.texts()
	for _, l := range lookaheads {
		if l.negated {
			s = s.And(l.NotMatching())
		} else {
			s = s.And(l.Matching())
		}
	}
	return s
}

// NotMatching returns the texts in which it does not, or all of them unless it is [Pattern.Exact].
func (p Pattern) NotMatching() Shape {
	if !p.Exact() {
		return Any
	}
	lookaheads, rest := p.split()
	s := rest.texts().not()
	for _, l := range lookaheads {
		if l.negated {
			s = s.Or(l.Matching())
		} else {
			s = s.Or(l.NotMatching())
		}
	}
	return s
}

// Exact reports whether all of the pattern is read. Back references, large counts and
// lookarounds that do not start it are taken to admit more than they do.
func (p Pattern) Exact() bool {
	lookaheads, rest := p.split()
	_, exact, err := rest.parse()
	return exact && err == nil && !slices.ContainsFunc(lookaheads, func(l lookahead) bool { return !l.Exact() })
}

// Parts returns what a match, or one of its groups, can be.
func (p Pattern) Parts() Shape {
	return language("parts of "+p.String(), func() *automaton {
		re, _, err := p.parse()
		if err != nil {
			return nil
		}
		parts := &syntax.Regexp{Op: syntax.OpAlternate, Sub: []*syntax.Regexp{re}}
		visit(re, func(sub *syntax.Regexp) {
			if sub.Op == syntax.OpCapture {
				parts.Sub = append(parts.Sub, sub)
			} else if syntax.OpBeginLine <= sub.Op && sub.Op <= syntax.OpNoWordBoundary {
				sub.Op = syntax.OpEmptyMatch
			}
		})
		return determinize(parts, false)
	})
}

// Check says why the pattern cannot be read.
func (p Pattern) Check() error {
	_, _, err := p.parse()
	return err
}

func (p Pattern) String() string {
	return fmt.Sprintf("%q/%s/%t/%t", p.Source, p.Flags, p.Whole, p.Nested)
}

func visit(re *syntax.Regexp, do func(*syntax.Regexp)) {
	do(re)
	for _, sub := range re.Sub {
		visit(sub, do)
	}
}

type lookahead struct {
	Pattern
	negated bool
}

var literalStart = regexp.MustCompile(`^(?:[\w/:-]|\\\W)*`)

// split takes the lookaheads off the start of an anchored pattern, or from after a literal there.
// Each is then a test of the whole text.
func (p Pattern) split() (lookaheads []lookahead, rest Pattern) {
	source, anchored := strings.CutPrefix(p.Source, "^")
	if !anchored && !p.Whole || strings.Contains(p.Flags, "m") || groupEnd(source, "|") < len(source) {
		return nil, p
	}
	start := literalStart.FindString(source)
	source = source[len(start):]
	for strings.HasPrefix(source, "(?!") || strings.HasPrefix(source, "(?=") {
		end := 1 + groupEnd(source[1:], ")")
		if end == len(source) {
			return nil, p
		}
		lookaheads = append(lookaheads, lookahead{Pattern{"^" + start + "(?:" + source[3:end] + ")", p.Flags, false, p.Nested}, source[2] == '!'})
		source = source[end+1:]
	}
	if lookaheads != nil {
		p.Source = "^" + start + source
	}
	return lookaheads, p
}

// groupEnd returns the index of the first of some characters outside groups and classes, or the length.
func groupEnd(source, ends string) int {
	depth, class := 0, false
	for i := 0; i < len(source); i++ {
		switch c := source[i]; {
		case c == '\\':
			i++
		case class || c == '[':
			class = c != ']'
		case depth == 0 && strings.IndexByte(ends, c) >= 0:
			return i
		case c == '(':
			depth++
		case c == ')':
			depth--
		}
	}
	return len(source)
}

// namedClasses are the escapes that Go lacks or reads otherwise, as the inside of a class.
var namedClasses = map[string]string{
	`\p{Alnum}`: "[:alnum:]", `\p{Alpha}`: "[:alpha:]", `\p{Digit}`: "[:digit:]", `\p{Lower}`: "[:lower:]", `\p{Upper}`: "[:upper:]",
	`\p{XDigit}`: "[:xdigit:]", `\p{Punct}`: "[:punct:]", `\p{Cntrl}`: "[:cntrl:]", `\p{Space}`: "[:space:]", `\p{Blank}`: "[:blank:]",
	`\p{Print}`: "[:print:]", `\p{Graph}`: "[:graph:]", `\p{ASCII}`: "[:ascii:]", `\p{IsAlphabetic}`: `\pL`, `\p{IsLetter}`: `\pL`,
	`\p{IsDigit}`: `\d`, `\s`: "[:space:]", `\S`: "[:^space:]", `\h`: "[:blank:]", `\R`: `\n\v\f\r`,
}

var token = regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\\[pP]\{[^}]*\}|\\u\{[[:xdigit:]]+\}|\\u[[:xdigit:]]{4}|\\k<\w+>|\\.|\(\?<?[=!]|\(\?>|\{\d+(?:,\d*)?\}|\[\^\]|&&|.`)

// translate returns the source in Go's syntax, and whether that means no more than it.
func (p Pattern) translate() (source string, exact bool) {
	var out strings.Builder
	exact = true
	classes, repeated := 0, false
	for rest := p.Source; rest != ""; {
		t := token.FindString(rest)
		rest = rest[len(t):]
		possessive := repeated && t == "+"
		repeated = classes == 0 && (t == "*" || t == "+" || t == "?" || len(t) > 1 && t[0] == '{')
		switch class, named := namedClasses[t]; {
		case named && classes > 0:
			t = class
		case named:
			t = "[" + class + "]"
		case strings.HasPrefix(t, `\u`):
			t = `\x{` + strings.Trim(t[2:], "{}") + "}"
		case t == `\Z`:
			t = `\n?\z`
		case classes > 0 && p.Nested && (t == "&&" || t == "[" && strings.HasPrefix(rest, "^")):
			return "[", false
		case t == "[" && classes > 0 && !p.Nested:
			t = `\[`
		case t == "[":
			if classes++; classes > 1 {
				t = ""
			}
		case t == "]" && classes > 0:
			if classes--; classes > 0 {
				t = ""
			}
		case classes > 0:
		case t == "[^]":
			t = `[\s\S]`
		case possessive:
			t, exact = "", false
		case t == "(?>":
			t, exact = "(?:", false
		case strings.HasPrefix(t, "(?"):
			t, rest, exact = "(?:)", rest[min(groupEnd(rest, ")")+1, len(rest)):], false
		case strings.HasPrefix(t, `\k`), len(t) == 2 && t[0] == '\\' && '1' <= t[1] && t[1] <= '9':
			t, exact = `(?s:.*)`, false
		case repeated && t[0] == '{':
			var least, most int
			if n, _ := fmt.Sscanf(t, "{%d,%d}", &least, &most); n > 0 && max(least, most) > limits.ShapeCount {
				t, exact = fmt.Sprintf("{%d,}", min(least, limits.ShapeCount)), false
			}
		}
		out.WriteString(t)
	}
	return out.String(), exact
}

func (p Pattern) parse() (re *syntax.Regexp, exact bool, err error) {
	mode := syntax.Perl
	if strings.Contains(p.Flags, "m") {
		mode &^= syntax.OneLine
	}
	if strings.Contains(p.Flags, "i") {
		mode |= syntax.FoldCase
	}
	if strings.Contains(p.Flags, "s") {
		mode |= syntax.DotNL
	}
	source, exact := p.translate()
	if re, err = syntax.Parse(source, mode); err != nil {
		return nil, false, err
	}
	visit(re, func(sub *syntax.Regexp) {
		// In both languages a dot matches neither line break.
		if sub.Op == syntax.OpAnyCharNotNL {
			sub.Op, sub.Rune = syntax.OpCharClass, []rune{0, '\n' - 1, '\n' + 1, '\r' - 1, '\r' + 1, '\U0010FFFF'}
		}
	})
	return re, exact, nil
}

func (p Pattern) texts() Shape {
	return language(p.String(), func() *automaton {
		re, _, err := p.parse()
		if err != nil {
			return nil
		}
		if !p.Whole {
			skipped := &syntax.Regexp{Op: syntax.OpStar, Sub: []*syntax.Regexp{{Op: syntax.OpAnyChar}}}
			re = &syntax.Regexp{Op: syntax.OpConcat, Sub: []*syntax.Regexp{skipped, re}}
		}
		return determinize(re, !p.Whole)
	})
}
