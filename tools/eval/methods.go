package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// locateMethods returns the lines of the named methods: of several with one
// name, the nearest to the labelled line. One that only the fix adds has none.
func locateMethods(root string, methods []fixedMethod) []location {
	var found []location
	for _, m := range methods {
		source, err := os.ReadFile(filepath.Join(root, m.file))
		if err != nil || m.name == "" {
			continue
		}
		distance := func(l location) int { return max(l.Line-m.line, m.line-l.Line) }
		if named := declarations(string(source), m); len(named) > 0 {
			found = append(found, slices.MinFunc(named, func(a, b location) int { return distance(a) - distance(b) }))
		}
	}
	return found
}

// notCode matches Java's comments and literals, whose braces do not count.
var notCode = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`)

// declarations finds methods without Spoor's own parser, so that the score
// does not depend on what it measures.
func declarations(source string, m fixedMethod) []location {
	code := notCode.ReplaceAllStringFunc(source, func(s string) string { return strings.Repeat("\n", strings.Count(s, "\n")) })
	lineAt := func(offset int) int { return 1 + strings.Count(code[:offset], "\n") }
	heading := regexp.MustCompile(`(new\s+)?\b` + regexp.QuoteMeta(m.name) + `\s*\((?:[^()]|\([^()]*\))*\)\s*(?:throws[\w\s.,]+)?\{`)
	var found []location
	for _, match := range heading.FindAllStringSubmatchIndex(code, -1) {
		if anonymousClass := match[2] >= 0; anonymousClass {
			continue
		}
		end := match[1]
		for depth := 1; depth > 0 && end < len(code); end++ {
			switch code[end] {
			case '{':
				depth++
			case '}':
				depth--
			}
		}
		found = append(found, location{m.file, lineAt(match[0]), lineAt(end)})
	}
	return found
}
