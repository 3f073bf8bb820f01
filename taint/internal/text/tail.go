package text

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// tail returns what is left of a text that a call cuts at its last separator, as for a base name or an extension:
//
//	name.substring(name.lastIndexOf('.') + 1)
func (r *Reader) tail(call values.Value) shape.Shape {
	args, text := arguments(call), call.Arg(ir.ThisArg)
	if len(args) == 0 || text.V == ir.None {
		return shape.Any
	}
	from, kept := r.Local(args[0]), ".?"
	if concatenates(from) && len(from.Instr().Args) == 2 {
		if step, _ := r.literal(from.Arg(1)); step != "1" {
			return shape.Any
		}
		from, kept = from.Arg(0), ""
	}
	separators := r.lastOf(from, text, limits.GuardOrigin)
	if separators == "" {
		return shape.Any
	}
	class := strings.ReplaceAll(regexp.QuoteMeta(separators), "-", `\-`)
	return shape.Pattern{Source: kept + "[^" + class + "]*", Flags: "s", Whole: true}.Matching()
}

// lastOf returns the characters that a text does not have after an index.
func (r *Reader) lastOf(index, text values.Value, depth int) (separators string) {
	index = r.Local(index)
	switch call := index.Instr().Call(); {
	case call == nil, depth == 0, index.F != text.F:
	case call.Name == "max":
		for _, arg := range arguments(index) {
			separators += r.lastOf(arg, text, depth-1)
		}
	case call.Name == "lastIndexOf" && len(arguments(index)) == 1 && index.Arg(ir.ThisArg).V != ir.None && text.F.Same(index.Arg(ir.ThisArg).V, text.V):
		if sought, _ := r.literal(arguments(index)[0]); utf8.RuneCountInString(sought) == 1 {
			return sought
		}
	}
	return separators
}
