// Package vetted finds the tests that make a value unlikely to do harm, although they give it no shape.
package vetted

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A test is a value that a function has vetted, wherever some point dominates.
type test struct {
	subject ir.Value
	block   int32
	after   ir.Value // the call in the block that throws otherwise, or ir.None
	by      ir.Value // the call that may be a check, or ir.None if the value is a known one
}

// Reader reads the tests of a program.
type Reader struct {
	*values.Program
	sent    func(values.Value) bool
	tests   map[*ir.Func][]test
	topical map[reading]bool
}

// New returns a reader. sent reports whether a value is plainly read from a request.
func New(p *values.Program, sent func(values.Value) bool) *Reader {
	return &Reader{p, sent, map[*ir.Func][]test{}, map[reading]bool{}}
}

// Known reports whether a value has been found among the program's own by the time of an instruction.
func (r *Reader) Known(v, at values.Value) bool {
	return slices.ContainsFunc(r.of(at.F), func(t test) bool { return t.by == ir.None && t.holds(v, at) })
}

// Checked reports whether a value has passed, by the time of an instruction, what looks like a check against a weakness.
func (r *Reader) Checked(v, at values.Value, cwe int) bool {
	return slices.ContainsFunc(r.of(at.F), func(t test) bool { return t.by != ir.None && t.holds(v, at) && r.checks(at.With(t.by), cwe) })
}

func (t test) holds(v, at values.Value) bool {
	return v.F == at.F && at.V > t.after && at.F.Dominates(t.block, at.Instr().Block) && same(at.F, t.subject, v.V)
}

// same reports whether two values are one, or are read by the same fields and getters.
func same(f *ir.Func, v, w ir.Value) bool {
	if v == ir.None || w == ir.None {
		return v == w
	}
	v, w = f.Unconverted(v), f.Unconverted(w)
	a, b := &f.Instrs[v], &f.Instrs[w]
	switch {
	case f.Same(v, w):
		return true
	case a.Op != b.Op || a.Name != b.Name || len(a.Args) != len(b.Args):
		return false
	case a.Op == ir.OpLoad:
		return a.Name != ir.Element && same(f, a.Args[0], b.Args[0])
	case a.Op == ir.OpCall:
		return a.Call().Name == b.Call().Name && a.Args[ir.ThisArg] != ir.None && !advances.MatchString(a.Call().Name) &&
			slices.EqualFunc(a.Args[ir.ThisArg:], b.Args[ir.ThisArg:], func(x, y ir.Value) bool { return same(f, x, y) })
	}
	return a.Op == ir.OpConst
}

func (r *Reader) of(f *ir.Func) []test {
	tests, read := r.tests[f]
	if read {
		return tests
	}
	add := func(subjects []ir.Value, block int32, after, by ir.Value) {
		for _, v := range subjects {
			if in := &f.Instrs[v]; in.Kind == ir.NotConst && (in.Type == "" || in.Type == "java.lang.String") {
				tests = append(tests, test{v, block, after, by})
			}
		}
	}
	for b, block := range f.Blocks {
		if len(block.Preds) != 1 {
			continue
		}
		if condition, held := f.Taken(block.Preds[0], int32(b)); condition != ir.None {
			c := values.Value{F: f, V: condition}
			add(r.knownIf(c, held), int32(b), ir.None, ir.None)
			if c.Instr().Op == ir.OpCall && passes(c.Instr().Call().Name, held) {
				add(arguments(c), int32(b), ir.None, condition)
			}
		}
	}
	for v := range f.Instrs {
		if call := (values.Value{F: f, V: ir.Value(v)}); call.Instr().Op == ir.OpCall {
			add(r.demanded(call), call.Instr().Block, call.V, ir.None)
			if demands.MatchString(call.Instr().Call().Name) && !call.Instr().Scalar {
				add(arguments(call), call.Instr().Block, call.V, call.V)
			}
		}
	}
	r.tests[f] = tests
	return tests
}

func arguments(call values.Value) []ir.Value { return call.Instr().Args[ir.FirstArg:] }
