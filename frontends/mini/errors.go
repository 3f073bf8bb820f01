package mini

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// explainErrors lists a tree's syntax errors. Tree-sitter says which text it
// gave up on, not which token was wrong, so the first mistake is found again by
// reading the tokens from left to right.
func explainErrors(tree *syntax.Tree, src []byte) []syntax.Error {
	errs := tree.Errors()
	if len(errs) == 0 {
		return nil
	}
	if first := firstMistake(string(src)); first != nil {
		// Whatever follows may only be the parser finding its feet again.
		return []syntax.Error{*first}
	}
	return errs
}

// A checker recognises the language of grammar.js. After a mistake it sees only
// the end of the file, so that every loop ends.
type checker struct {
	src        string
	start, end int // of the current token
	previous   int // the end of the token before
	mistake    *syntax.Error
}

func firstMistake(src string) *syntax.Error {
	c := &checker{src: src}
	for c.next(); c.token() != ""; {
		switch {
		case c.accept("var"):
			c.name("the name of a global")
			c.expect(";")
		case c.accept("def"):
			c.name("the name of a function")
			c.expect("(")
			c.list(")", func() { c.name("the name of a parameter") })
			c.block()
		default:
			c.statement(true)
		}
	}
	return c.mistake
}

func (c *checker) token() string {
	if c.mistake != nil {
		return ""
	}
	return c.src[c.start:c.end]
}

func (c *checker) next() {
	c.previous = c.end
	rest := strings.TrimLeft(c.src[c.end:], " \t\n\r\f\v")
	for strings.HasPrefix(rest, "//") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, " \t\n\r\f\v")
	}
	size := len(rest) - len(strings.TrimLeftFunc(rest, func(r rune) bool { return isLetter(r) || '0' <= r && r <= '9' }))
	if size == 0 {
		_, size = utf8.DecodeRuneInString(rest)
	}
	c.start = len(c.src) - len(rest)
	c.end = c.start + size
}

func isLetter(r rune) bool { return r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func (c *checker) accept(token string) bool {
	if c.token() != token {
		return false
	}
	c.next()
	return true
}

func (c *checker) fail(expected string) {
	if c.mistake != nil {
		return
	}
	start, end, found := c.start, c.end, strconv.Quote(c.token())
	if c.token() == "" {
		found = "the end of the file"
	}
	if c.token() == "" || expected == `";"` && strings.Contains(c.src[c.previous:c.start], "\n") {
		start, end = c.previous, c.previous
	}
	c.mistake = &syntax.Error{Start: start, End: end, Message: fmt.Sprintf("expected %s, found %s", expected, found)}
}

func (c *checker) expect(token string) {
	if !c.accept(token) {
		c.fail(strconv.Quote(token))
	}
}

func (c *checker) name(what string) {
	if t := c.token(); t == "" || !isLetter(rune(t[0])) {
		c.fail(what)
	}
	c.next()
}

func (c *checker) list(closer string, item func()) {
	if c.accept(closer) {
		return
	}
	for item(); c.accept(","); {
		item()
	}
	if !c.accept(closer) {
		c.fail(`"," or ` + strconv.Quote(closer))
	}
}

func (c *checker) block() {
	c.expect("{")
	for c.token() != "" && c.token() != "}" {
		c.statement(false)
	}
	c.expect("}")
}

func (c *checker) statement(topLevel bool) {
	if c.control() {
		return
	}
	switch first := *c; {
	case c.accept("return"):
		if c.token() != ";" && c.token() != "" {
			c.expression()
		}
	case c.token() == "*":
		c.dereference()
		c.expect("=")
		c.expression()
	default:
		c.path("a statement")
		switch {
		case c.accept("="):
			c.expression()
		case c.accept("("):
			c.list(")", c.expression)
			if topLevel && c.token() == "{" {
				*c = first
				c.fail(`"def" before a function`)
			}
		case c.mistake == nil && (first.token() == "def" || first.token() == "var"):
			*c = first
			c.fail(`a statement or "}" (def and var belong at the top level)`)
		default:
			c.fail(`"=" or "("`)
		}
	}
	if !topLevel || c.token() != "" {
		c.expect(";")
	}
}

// control reads an if or while statement. It reads nothing if the word is used
// as a name, as in "while = x;" and "if(x);".
func (c *checker) control() bool {
	word, ahead := c.token(), *c
	if ahead.next(); word != "if" && word != "while" || ahead.token() != "(" {
		return false
	}
	ahead.next()
	if ahead.list(")", ahead.expression); ahead.mistake == nil && (ahead.token() == ";" || ahead.token() == "") {
		return false
	}
	c.next()
	c.next()
	if ahead = *c; ahead.accept("*") && ahead.token() == ")" {
		c.next()
	} else {
		c.expression()
	}
	c.expect(")")
	c.block()
	if ahead = *c; word != "if" || !ahead.accept("else") {
		return true
	}
	switch ahead.token() {
	case "=", "(", ".", "[":
	case "if":
		if c.next(); !c.control() {
			c.fail(`a condition and a block`)
		}
	default:
		c.next()
		c.block()
	}
	return true
}

func (c *checker) expression() {
	switch {
	case c.accept("&"):
		c.name("the name of a variable")
	case c.token() == "*":
		c.dereference()
	default:
		if c.path("a name"); c.accept("(") {
			c.list(")", c.expression)
		}
	}
}

func (c *checker) dereference() {
	for c.token() == "*" {
		c.next()
	}
	c.path("a name")
}

func (c *checker) path(what string) {
	c.name(what)
	for {
		switch {
		case c.accept("."):
			if !c.accept("*") {
				c.name(`a field or "*"`)
			}
		case c.accept("["):
			c.list("]", func() { c.path("a name") })
		default:
			return
		}
	}
}
