package shape

import (
	"fmt"
	"regexp/syntax"
	"strings"
)

// Pattern is a regular expression of Java or JavaScript, as a call uses it.
type Pattern struct {
	Source string
	Flags  string // as in JavaScript; "i", "m" and "s" count
	Whole  bool   // the call matches the whole text, whatever the anchors
}

// Matching returns the texts in which the call finds the pattern.
func (p Pattern) Matching() Shape { return p.texts() }

// NotMatching returns the texts in which it does not.
func (p Pattern) NotMatching() Shape { return p.texts().not() }

// Check says why the pattern cannot be read.
func (p Pattern) Check() error {
	_, err := p.parse()
	return err
}

var spellings = strings.NewReplacer(
	`\\`, `\\`, `\p{Alnum}`, "0-9A-Za-z", `\p{Alpha}`, "A-Za-z", `\p{Digit}`, "0-9", `\p{Lower}`, "a-z", `\p{Upper}`, "A-Z", `\p{XDigit}`, "0-9A-Fa-f",
	`\Z`, `\z`, `\/`, "/")

func (p Pattern) parse() (*syntax.Regexp, error) {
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
	return syntax.Parse(spellings.Replace(p.Source), mode)
}

func (p Pattern) texts() Shape {
	return language(fmt.Sprintf("%q/%s/%t", p.Source, p.Flags, p.Whole), func() *automaton {
		re, err := p.parse()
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
