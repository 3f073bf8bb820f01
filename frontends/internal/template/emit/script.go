package emit

import (
	"regexp"
	"slices"
	"strings"
)

// This file is for the templates whose code is JavaScript, which is copied and not parsed.

// slashEnd returns the offset after the comment or the pattern that starts at an offset, or after a slash that divides.
func (s *Source) slashEnd(in Span, start int) int {
	rest := s.Text[start:in.End]
	line, _, _ := strings.Cut(rest, "\n")
	before := strings.TrimRight(s.Text[in.Start:start], " \t\n")
	switch {
	case !s.Script:
	case strings.HasPrefix(rest, "//"):
		return start + len(line)
	case strings.HasPrefix(rest, "/*"):
		if end := strings.Index(rest[len("/*"):], "*/"); end >= 0 {
			return start + end + len("/**/")
		}
	case before != "" && strings.IndexByte("(,=:[!&|?", before[len(before)-1]) >= 0:
		return start + max(len(pattern.FindString(line)), 1)
	}
	return start + 1
}

var (
	pattern     = regexp.MustCompile(`^/(\\.|\[(\\.|[^\]\\])*\]|[^/\\\[])+/`)
	declaration = regexp.MustCompile(`\b(?:var|let|const)\s+([\w$]+|[{\[][\w$\s,]*)|\bfunction\s*\w*\s*\(([\w$\s,]*)\)|\(([\w$\s,]*)\)\s*=>|([\w$]+)\s*=>`)
	name        = regexp.MustCompile(`(?:^|[^\w$.]|\.\.\.)([A-Za-z_$][\w$]*)`)
	reserved    = strings.Fields(`arguments as async await break case catch class const continue debugger default delete do else enum
		export extends false finally for from function if import in instanceof let new null of return satisfies static super switch
		this throw true try type typeof undefined var void while with yield`)
)

// Names returns, sorted, the words of some code that may be variables.
func Names(code string) (names []string) {
	for _, match := range name.FindAllStringSubmatch(code, -1) {
		if !slices.Contains(reserved, match[1]) {
			names = append(names, match[1])
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Declared returns the variables and parameters that some code seems to declare.
func Declared(code string) (names []string) {
	for _, match := range declaration.FindAllStringSubmatch(code, -1) {
		names = append(names, Names(strings.Join(match[1:], " "))...)
	}
	return names
}

// Shorthand returns an entry for each of some variables, under its own name.
func Shorthand(at Span, names []string) (entries []Entry) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		entries = append(entries, Entry{name, At(at, name)})
	}
	return entries
}

// Expression returns the template's own code in brackets, which a comment at its end cannot take.
func (s *Source) Expression(at Span) Code {
	if at = s.Trim(at); at.Empty() {
		return At(at, "undefined")
	}
	return At(at, "(", s.Copy(at), "\n)")
}

// IsLayout reports whether the template is one that gets the rendered page under the name "body".
func (s *Source) IsLayout() bool { return strings.Contains(strings.ToLower(s.Path), "layout") }
