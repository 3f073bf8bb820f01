package identity

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/lexical"
	"github.com/spoor-sast/spoor/ir"
)

// shapeValues is how many values a shape is made of. Those further back count as alike.
const shapeValues = 200

// Shape returns a hash of how a value is computed from parameters, constants and calls. It has no
// variable's name in it, and is the same for a?.b and a.b, and for a template and a sum.
func (x *Index) Shape(f *ir.Func, v ir.Value) string {
	s := shaper{file: x.file(f.File), known: map[value]string{}}
	return digest(s.of(f, v))
}

// Context returns a hash of what comes before a span: its own line, and the nearest other that has code.
func Context(f *ir.File, span ir.Span) string {
	const reach = 200
	lines := strings.Split(f.Source(ir.Span{Start: span.Start - min(span.Start, reach), End: span.Start}), "\n")
	before := ""
	for i := len(lines) - 2; i >= 0 && before == ""; i-- {
		before = lexical.Essence(lines[i])
	}
	return digest(before, lexical.Essence(lines[len(lines)-1]))[:8]
}

func digest(parts ...string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(parts, "\x00"))))
}

type shaper struct {
	*file
	known map[value]string
}

func (s *shaper) of(f *ir.Func, v ir.Value) string {
	shape, seen := s.known[value{f, v}]
	if !seen && len(s.known) < shapeValues {
		s.known[value{f, v}] = "" // what a loop brings back
		shape = s.compute(f, v)
		s.known[value{f, v}] = shape
	}
	return shape
}

func (s *shaper) each(f *ir.Func, values []ir.Value) []string {
	shapes := make([]string, len(values))
	for i, v := range values {
		shapes[i] = s.of(f, v)
	}
	return shapes
}

func (s *shaper) compute(f *ir.Func, v ir.Value) string {
	in := &f.Instrs[v]
	if joins(in) {
		return digest(s.terms(f, v, []string{"join"})...)
	}
	switch in.Op {
	case ir.OpParam, ir.OpRest:
		return "parameter " + strconv.Itoa(int(in.Index))
	case ir.OpClosure:
		return "function"
	case ir.OpGet:
		if only := s.values[in.Var()]; only.f != nil {
			return s.of(only.f, only.v)
		}
		return "variable " + simple(in.Var().Name)
	case ir.OpPhi, ir.OpCopy:
		choices := slices.DeleteFunc(slices.Clone(in.Args), func(a ir.Value) bool {
			return f.Instrs[a].Kind == ir.Null || f.Instrs[a].Kind == ir.Undefined
		})
		shapes := slices.Compact(slices.Sorted(slices.Values(s.each(f, choices))))
		if len(shapes) == 1 {
			return shapes[0]
		}
		return digest(append(shapes, "choice")...)
	case ir.OpCall:
		// A function that is read from its receiver adds only its name.
		return digest(append(s.each(f, in.Args[ir.ThisArg:]), "call", in.Call().Name)...)
	case ir.OpNew:
		parts := []string{"new", in.Type}
		for _, store := range s.stores[value{f, v}] {
			parts = append(parts, f.Instrs[store].Name, s.of(f, f.Instrs[store].Args[1]))
		}
		return digest(parts...)
	case ir.OpFormal:
		return "formal " + strconv.Itoa(int(v))
	default:
		return digest(append(s.each(f, in.Args), in.Name)...)
	}
}

func joins(in *ir.Instr) bool { return in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+" }

// terms appends the shapes of what a value is joined from, however the joins are grouped.
func (s *shaper) terms(f *ir.Func, v ir.Value, shapes []string) []string {
	in := &f.Instrs[v]
	if !joins(in) || len(shapes) >= shapeValues {
		return append(shapes, s.of(f, v))
	}
	for _, a := range in.Args {
		if len(shapes) < shapeValues {
			shapes = s.terms(f, a, shapes)
		}
	}
	return shapes
}
