// Package globs checks the file globs that a scanned repository may supply.
package globs

import (
	"fmt"

	"github.com/bmatcuk/doublestar/v4"
)

// Matching tries every choice of every pair of braces, for each file.
const maxAlternatives = 1000

// Check says why a glob cannot be used: it is malformed, or matching it could take without end.
func Check(glob string) error {
	switch {
	case glob == "" || !doublestar.ValidatePattern(glob):
		return fmt.Errorf("%q is not a glob: it is empty, or has an unclosed [ or {", glob)
	case tooManyAlternatives(glob):
		return fmt.Errorf("%q has braces that give more than %d alternatives", glob, maxAlternatives)
	}
	return nil
}

func tooManyAlternatives(glob string) bool {
	// A group counts the texts of its finished choices, and of the one being read.
	type group struct{ finished, current int }
	var outer []group
	g := group{current: 1}
	for i := 0; i < len(glob); i++ {
		switch c := glob[i]; {
		case c == '\\':
			i++
		case c == '{':
			outer, g = append(outer, g), group{current: 1}
		case c == ',' && len(outer) > 0:
			g = group{g.finished + g.current, 1}
		case c == '}' && len(outer) > 0:
			choices := g.finished + g.current
			outer, g = outer[:len(outer)-1], outer[len(outer)-1]
			g.current *= choices
		}
		if g.finished+g.current > maxAlternatives {
			return true
		}
	}
	return false
}
