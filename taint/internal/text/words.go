package text

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// word returns the position of an operand that is a word, or a list of words, of a call that starts
// a program. ok is false unless every word of it that is not constant has that position.
func (r *Reader) word(call values.Value, operand ir.Value) (p shape.Position, ok bool) {
	var before []string
	var found []shape.Position
	for _, arg := range arguments(call) {
		words := r.elements(arg)
		if words == nil {
			// A list whose words are not known may hold any of them.
			if arg.V == operand && !strings.HasSuffix(arg.F.TypeOf(arg.V), "String") {
				return 0, false
			}
			words = []values.Value{arg}
		}
		for _, word := range words {
			text, constant := r.literal(word)
			if !constant {
				text = shape.Unknown
			}
			if !constant && arg.V == operand {
				found = append(found, wordAfter(before))
			}
			before = append(before, text)
		}
		if arg.V == operand {
			break
		}
	}
	if found = slices.Compact(found); len(found) != 1 {
		return 0, false
	}
	return found[0], found[0] != shape.ShellLine
}

func wordAfter(before []string) shape.Position {
	switch {
	case len(before) == 0:
		return shape.ShellProgram
	case shape.Inert(before):
		return shape.ShellData
	case shape.StartsScript(before):
		return shape.ShellProgram
	}
	return shape.ShellLine
}
