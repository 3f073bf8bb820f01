package ir

import "strings"

// Deployment is what a descriptor, such as web.xml, says of an application's URLs.
type Deployment struct {
	// Folder holds the application's code and pages. It is empty or ends in a slash.
	Folder string
	// Ordered says that the first rule that matches counts, and not the most exact one.
	Ordered bool
	Rules   []URLRule
	// Servlets has the patterns of the URLs that each class serves.
	Servlets map[string][]string
}

// URLRule says what a request must pass if its path matches a pattern, in which "**" is any segments.
type URLRule struct {
	Pattern string
	Methods []string // all, if there are none
	// Roles admit their holders, and "*" everyone who has signed in. Without a role or a filter, anyone gets in.
	Roles  []string
	Filter string // a class
}

// ServletPattern turns a servlet's pattern, such as "/admin/*" or "*.do", into that of a rule.
func ServletPattern(pattern string) string {
	switch {
	case strings.HasPrefix(pattern, "*."):
		return "/**/" + pattern
	case strings.HasSuffix(pattern, "/*"):
		return pattern + "*"
	}
	return pattern
}
