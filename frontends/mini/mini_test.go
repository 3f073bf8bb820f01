package mini

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// everything uses each construct, with a space between any two tokens.
const everything = `var g ;
def f ( p , q ) { p . a [ i , j . k ] = q . * ; g = & p ; * * g = * q . r ; return f ( p , new ( ) ) ; }
def h ( ) { if = while ; while ( if ) ; else . x = if ; return ; }
x = source ( L ) ;
if ( * ) { y = sanitize ( x , L ) ; } else if ( ok ( x ) ) { y . run ( x ) ; } else { }
else = h ;
while ( * ) { x = x . next [ ] ; }
sink ( y )`

func lower(t *testing.T, src string) *ir.Program {
	t.Helper()
	f := &ir.File{Path: "a.tnt", Language: ir.Mini, Text: []byte(src)}
	prog := &ir.Program{Files: []*ir.File{f}}
	require.NoError(t, Lower(t.Context(), prog, prog.Files, batch.Options{}))
	for _, d := range prog.Diagnostics {
		require.NotEqual(t, batch.CausePanic, d.Cause, "%s\n%s", d.Message, src)
	}
	require.NoError(t, prog.Link(t.Context(), 1))
	for _, fn := range prog.Funcs {
		require.NoError(t, ir.Verify(fn), src)
	}
	return prog
}

func count(prog *ir.Program, match func(*ir.Instr) bool) int {
	n := 0
	for _, f := range prog.Funcs {
		for i := range f.Instrs {
			if match(&f.Instrs[i]) {
				n++
			}
		}
	}
	return n
}

func TestEveryConstruct(t *testing.T) {
	prog := lower(t, everything)
	assert.Empty(t, prog.Diagnostics)
	assert.Contains(t, prog.Funcs[0].Paths, []string{Pointee, "a", ir.Element})
	assert.Contains(t, prog.Funcs[0].Paths, []string{ir.Star})
}

func TestFreshObjects(t *testing.T) {
	for src, want := range map[string]int{
		"x = source(); sink(x, L);":         0,
		"sink(x);":                          1,
		"x = new(); y = x;":                 1,
		"if (*) { x = source(); } sink(x);": 1,
		"if (*) { x = source(); } else { x = source(); } sink(x);":  0,
		"if (*) { } else { x = source(); } sink(x);":                1,
		"while (*) { x = source(); } sink(x);":                      1,
		"var g; def f() { g.a = source(); }":                        1,
		"var g; def f(g) { g.a = source(); }":                       0,
		"def f() {} x = f; library(x);":                             0,
		"def new() { return source(); } x = new(); sink(x, Input);": 0,
	} {
		assert.Equal(t, want, count(lower(t, src), func(in *ir.Instr) bool { return in.Op == ir.OpNew }), src)
	}
}

func TestCallKinds(t *testing.T) {
	for src, want := range map[string]string{
		"def f() {} f();":              "direct",
		"f();":                         "library",
		"def f() {} def g(f) { f(); }": "indirect",
		"var f; f();":                  "indirect",
		"o.f();":                       "indirect",
	} {
		var got string
		count(lower(t, src), func(in *ir.Instr) bool {
			switch c := in.Call(); {
			case c == nil:
			case c.Kind == ir.Dynamic:
				got = "indirect"
			case c.Target != nil:
				got = "direct"
			default:
				got = "library"
			}
			return false
		})
		assert.Equal(t, want, got, src)
	}
}

func TestMistakes(t *testing.T) {
	for src, want := range map[string]string{
		"def f() {\n  x = source(A)\n  sink(x, A);\n}": `2:16 syntax error: expected ";", found "sink"`,
		"def f() {\n  x = ;\n}":                        `2:7 syntax error: expected a name, found ";"`,
		"def f() {\n  x = y;\n":                        `2:9 syntax error: expected "}", found the end of the file`,
		"def f() {\n  x = y;\ndef g() {}":              `3:1 syntax error: expected a statement or "}" (def and var belong at the top level), found "def"`,
		"F(y) {\n}":                                    `1:1 syntax error: expected "def" before a function, found "F"`,
		"x = 12;":                                      `1:5 syntax error: expected a name, found "12"`,
		"x = a.;":                                      `1:7 syntax error: expected a field or "*", found ";"`,
		"f(a b);":                                      `1:5 syntax error: expected "," or ")", found "b"`,
		"if (*) x = y;":                                `1:8 syntax error: expected "{", found "x"`,
		"x = y; é = x;":                                `1:8 syntax error: expected a statement, found "é"`,
		"sink();":                                      "1:1 sink is written sink(value) or sink(value, Label), where Label is a plain name",
		"x = source(a.b);":                             "1:5 source is written source() or source(Label), where Label is a plain name",
		"def f() {}\ndef f() {}":                       "2:5 function f is already defined on line 1",
		"def f(a, a) {}":                               "1:10 parameter a is listed twice",
	} {
		var got []string
		for _, d := range lower(t, src).Diagnostics {
			got = append(got, fmt.Sprintf("%d:%d %s", d.Line, d.Column, d.Message))
		}
		assert.Equal(t, []string{want}, got, src)
	}
}

func TestCodeAroundAMistakeIsKept(t *testing.T) {
	prog := lower(t, "def f() { x = = y; }\ndef g() { sink(source()); }")
	assert.Len(t, prog.Diagnostics, 1)
	assert.Equal(t, 2, count(prog, func(in *ir.Instr) bool { return in.Op == ir.OpCall }))
}

// The checker and the grammar describe one language, and nothing near it
// breaks lowering.
func TestMutatedPrograms(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	words := strings.Fields(everything)
	for range 3000 {
		mutant := slices.Clone(words)
		for range 1 + random.IntN(2) {
			at := random.IntN(len(mutant) - 2)
			mutant = slices.Replace(mutant, at, at+random.IntN(3), words[random.IntN(len(words)):][:random.IntN(2)]...)
		}
		src := strings.Join(mutant, " ")
		tree, err := syntax.Parse(t.Context(), Grammar, []byte(src))
		require.NoError(t, err)
		require.Equal(t, tree.Root().HasError(), firstMistake(src) != nil, "%s\n%v", src, firstMistake(src))
		lower(t, src)
	}
}

func FuzzLower(f *testing.F) {
	f.Add(everything)
	f.Add("x = &a; y = &x; while (*) { *y = &b; } *x = *y")
	f.Fuzz(func(t *testing.T, src string) { lower(t, src) })
}
