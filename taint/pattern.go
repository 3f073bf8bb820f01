package taint

import (
	"regexp/syntax"
	"slices"
	"strings"
)

// dangerous returns the characters that an attack on a weakness needs at least one of.
func dangerous(cwe int) string {
	switch cwe {
	case 22:
		return `/\`
	case 78:
		return ";|&$`\n"
	case 79:
		return `<>"`
	case 89:
		return `'"\;`
	case 90:
		return `*()\`
	case 113, 117:
		return "\r\n"
	case 470, 502:
		return "."
	case 74, 601, 918:
		return `.:/\@`
	case cwePollution:
		return "_"
	case 1333:
		return "*+{("
	}
	return "'\"`\\;|&$<>(){}[]#%"
}

// pattern is a regular expression that a guard tests with. Its tree is nil if it uses
// syntax that Go's parser lacks, and it then cleans nothing.
type pattern struct {
	tree  *syntax.Regexp
	whole bool // the call matches the whole text whatever the anchors
}

var javaClasses = strings.NewReplacer(
	`\p{Alnum}`, "0-9A-Za-z", `\p{Alpha}`, "A-Za-z", `\p{Digit}`, "0-9", `\p{Lower}`, "a-z", `\p{Upper}`, "A-Z", `\p{XDigit}`, "0-9A-Fa-f",
	`\Z`, `\z`, `\/`, "/")

func parsePattern(source, flags string, whole bool) pattern {
	mode := syntax.Perl
	if strings.Contains(flags, "m") {
		mode &^= syntax.OneLine
	}
	tree, _ := syntax.Parse(javaClasses.Replace(source), mode)
	return pattern{tree, whole}
}

// harmless reports whether no text that matches can attack a weakness.
func (p pattern) harmless(cwe int) bool {
	if p.tree == nil || !p.whole && (!anchored(p.tree, syntax.OpBeginText) || !anchored(p.tree, syntax.OpEndText)) {
		return false
	}
	if cwe == 22 && !admits(p.tree, ".", false) && !admits(first(p.tree), `/\`, false) {
		return true
	}
	return !admits(p.tree, dangerous(cwe), false)
}

// harmlessWithout reports whether no text in which the pattern is not found can attack a weakness.
func (p pattern) harmlessWithout(cwe int) bool {
	if p.tree == nil {
		return false
	}
	if cwe == cwePollution && strings.Contains(p.tree.String(), protoKey) {
		return true
	}
	if p.whole {
		return false
	}
	if cwe == 22 && finds(p.tree, "..") {
		return true
	}
	return !strings.ContainsFunc(dangerous(cwe), func(r rune) bool { return !finds(p.tree, string(r)) })
}

// anchored reports whether every match has the anchor at its start or end.
func anchored(re *syntax.Regexp, anchor syntax.Op) bool {
	switch re.Op {
	case syntax.OpConcat:
		if anchor == syntax.OpBeginText {
			return anchored(re.Sub[0], anchor)
		}
		return anchored(re.Sub[len(re.Sub)-1], anchor)
	case syntax.OpCapture, syntax.OpAlternate:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !anchored(sub, anchor) })
	default:
		return re.Op == anchor
	}
}

// first returns the part of a pattern that matches its first characters.
func first(re *syntax.Regexp) *syntax.Regexp {
	for re.Op == syntax.OpConcat {
		i := slices.IndexFunc(re.Sub, func(sub *syntax.Regexp) bool { return sub.Op != syntax.OpBeginText })
		re = re.Sub[max(i, 0)]
	}
	return re
}

// admits reports whether the text may choose to have one of the characters. A literal that
// is not repeated is the pattern's own choice.
func admits(re *syntax.Regexp, chars string, repeated bool) bool {
	switch re.Op {
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return true
	case syntax.OpLiteral:
		return repeated && strings.ContainsAny(string(re.Rune), chars)
	case syntax.OpCharClass:
		return strings.ContainsFunc(chars, func(r rune) bool { return inClass(re, r) })
	case syntax.OpStar, syntax.OpPlus, syntax.OpRepeat:
		repeated = true
	default:
	}
	return slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return admits(sub, chars, repeated) })
}

// finds reports whether a search surely succeeds in every text that contains s.
func finds(re *syntax.Regexp, s string) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return strings.Contains(s, string(re.Rune))
	case syntax.OpCharClass:
		return strings.ContainsFunc(s, func(r rune) bool { return inClass(re, r) })
	case syntax.OpCapture, syntax.OpAlternate, syntax.OpPlus:
		return slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return finds(sub, s) })
	default:
		return false
	}
}

func inClass(re *syntax.Regexp, r rune) bool {
	for i := 0; i < len(re.Rune); i += 2 {
		if re.Rune[i] <= r && r <= re.Rune[i+1] {
			return true
		}
	}
	return false
}
