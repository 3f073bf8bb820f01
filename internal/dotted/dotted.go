// Package dotted reads names whose parts are joined by dots.
package dotted

import "strings"

// Last returns the last part of a name, as "Entry" of "java.util.Map.Entry".
func Last(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }
