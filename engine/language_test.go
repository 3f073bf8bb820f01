package engine

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func lines(t testing.TB, r *Relation) []string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, r.WriteFacts(&out))
	return slices.Sorted(strings.Lines(out.String()))
}

// fixtures returns the programs in a folder of testdata, by file name.
func fixtures(t testing.TB, folder string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", folder, "*.dl"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		texts[filepath.Base(path)] = string(text)
	}
	return texts
}

// wanted reads the comments `// want Relation: a | b`, each of which is one line of output.
func wanted(text string) map[string][]string {
	want := map[string][]string{}
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, "// want "); ok {
			name, row, _ := strings.Cut(rest, ": ")
			want[name] = append(want[name], strings.ReplaceAll(row, " | ", "\t"))
			slices.Sort(want[name])
		}
	}
	return want
}

func TestLanguage(t *testing.T) {
	for name, text := range fixtures(t, "language") {
		t.Run(name, func(t *testing.T) {
			db := open(t, text, Options{})
			require.NoError(t, db.Run(t.Context()))
			got := map[string][]string{}
			for _, r := range db.relations {
				if r.decl.Output && r.Len() > 0 {
					got[r.decl.Name] = lines(t, r)
				}
			}
			assert.Equal(t, wanted(text), got)
		})
	}
}

// evaluate compiles and runs a program, and returns the first error of any stage.
func evaluate(t *testing.T, text string) error {
	program, err := Compile(Source{"test.dl", text})
	if err != nil {
		return err
	}
	db, err := program.New(Options{MaxTuples: 1000})
	if err != nil {
		return err
	}
	return db.Run(t.Context())
}

const errorPrelude = ".decl A, B(x: number) .decl S(s: symbol) .type P = [a: number, b: number] .decl R(p: P)\n"

// mistakes are lines to follow errorPrelude, with a ¦ at the place that the error must name.
var mistakes = map[string]string{
	`A(1) ¦A(2).`:                                  `expected ":-" or ".", found "A"`,
	`A(x) :- B(x)¦`:                                `expected "," or ".", found the end of the file`,
	`A(x) :- B(x ¦y).`:                             `expected "," or ")"`,
	`A(x) :- B(x), x¦.`:                            `expected a comparison`,
	`A(x) :- B(x), x =¦= 1.`:                       `expected a variable, a constant or an expression`,
	`A(1 ¦& 2).`:                                   `unexpected character '&'`,
	`S(¦"abc).`:                                    `string is not closed`,
	`S("a¦\d").`:                                   `unknown escape`,
	`¦/* A(1).`:                                    `comment is never closed`,
	`¦#include "x.dl"`:                             `no preprocessor`,
	`A(¦1.5).`:                                     `floating-point`,
	`A(¦2147483648).`:                              `not a 32-bit number`,
	`A(¦12ab).`:                                    `not a 32-bit number`,
	"¦\xff\xfeA\x00":                               `may be UTF-16`,
	`.¦comp X {}`:                                  `unknown directive .comp`,
	`.input A(¦IO=stdin)`:                          `take no parameters`,
	`.decl E(a: number) ¦eqrel`:                    `unknown qualifier eqrel`,
	`.type T = X ¦{}`:                              `algebraic data types`,
	`.decl ¦A(y: number)`:                          `A is already declared at test.dl:1`,
	`.decl C(x: number, ¦x: number)`:               `two columns called x`,
	`.decl C(x: ¦nubmer)`:                          `did you mean number?`,
	`.decl C(x: ¦float)`:                           `float is not supported`,
	`.type T <: U .type U <: ¦T`:                   `in terms of itself`,
	`.type T = number | ¦symbol`:                   `mixes number and symbol`,
	`.type ¦P <: number`:                           `type P is already declared`,
	`.output ¦Missing`:                             `Missing is not declared`,
	`.decl Edge(x: number) ¦Egde(1).`:              `did you mean Edge?`,
	`A(x) :- ¦B(x, x).`:                            `in a rule for A: B has 1 columns, not 2`,
	`A(¦x).`:                                       `variable x is unsafe`,
	`A(¦y) :- B(x).`:                               `in a rule for A: variable y is unsafe`,
	`A(1) :- !B(¦x).`:                              `variable x is unsafe`,
	`A(¦x) :- B(x + 1).`:                           `variable x is unsafe`,
	`A(¦x) :- B(x); B(1).`:                         `variable x is unsafe`,
	`A(n) :- n = count : { B(x), x < ¦y }.`:        `variable y is unsafe`,
	`¦A(_) :- B(1).`:                               `a head cannot hold _`,
	`¦A(x) :- S(x).`:                               `x is a symbol, but column x of A is a number`,
	`A(¦"one").`:                                   `found a symbol, but column x of A is a number`,
	`A(¦nil).`:                                     `nil is a record`,
	`A(1) :- S(s), B(x), s ¦= x.`:                  `s is a symbol, but the other side is a number`,
	`A(1) :- S(s), B(s ¦+ 1).`:                     `argument 1 of + is a number`,
	`A(¦[1, 2]).`:                                  `found a record where a number belongs`,
	`R(¦[1]).`:                                     `record P has 2 fields, not 1`,
	`A(1) :- p = ¦[1, 2].`:                         `nothing tells the type of this record`,
	`A(1) :- R(p), R(q), p ¦< q.`:                  `records have no order`,
	`A(¦strlen("a", "b")).`:                        `strlen takes 1 arguments, not 2`,
	`A(¦abs(1)).`:                                  `no built-in function abs`,
	`A(¦@f(1)).`:                                   `functor f is not declared`,
	`.functor f(number): number A(¦f(1)).`:         `called as @f`,
	`.functor ¦f(number): number A(@f(1)).`:        `functor f has no implementation`,
	`A(x) :- B(x), !¦A(x).`:                        `negation of A in a cycle: A needs A`,
	`A(1) :- !¦B(1). B(1) :- S(_). S("") :- A(_).`: `negation of B in a cycle: A needs B needs S needs A`,
	`A(n) :- n = count : ¦A(_).`:                   `aggregation of A in a cycle`,
	`A(n) :- n = ¦count : { B(1); B(2) }.`:         `cannot hold a disjunction`,
	`.decl I(x: number) inline I(x) :- ¦I(x). A(x) :- I(x).`:      `cannot depend on itself`,
	`.decl I(x: number) inline .output ¦I`:                        `no tuples to read or write`,
	`.decl I(x: number) inline A(n) :- n = count : ¦I(_).`:        `count cannot range over it`,
	`A(x) <= ¦B(y) :- x < y.`:                                     `two atoms of one relation`,
	`A(x) <= A(y)¦.`:                                              `expected ":-"`,
	`A(x) <= A(¦x) :- true.`:                                      `differ in the last column`,
	`A(¦1) <= A(y) :- true.`:                                      `must be variables`,
	`.decl C(a: number, b: number) C(a, x) <= C(¦b, y) :- x < y.`: `differ in the last column`,
	`A(x) <= A(y) :- ¦B(x).`:                                      `cannot read a relation`,
	`A(x) <= A(y) :- x < ¦z.`:                                     `variable z is unsafe`,
	`B(0). A(1 ¦/ x) :- B(x).`:                                    `in a rule for A: division by zero`,
	`A(¦to_number("ten")).`:                                       `"ten" is not a 32-bit number`,
	`A(1) :- ¦match("(", "a").`:                                   `bad pattern "("`,
	`S("ab"). S(¦cat(s, s)) :- S(s).`:                             `a symbol of more than`,
}

func TestMistakesNameTheirPlaceAndCause(t *testing.T) {
	for marked, cause := range mistakes {
		before, after, _ := strings.Cut(marked, "¦")
		var e *Error
		if assert.ErrorAs(t, evaluate(t, errorPrelude+before+after+"\n"), &e, marked) {
			assert.Contains(t, e.Cause, cause, marked)
			assert.Equal(t, Error{File: "test.dl", Line: 2, Column: len(before) + 1, Source: before + after, Cause: e.Cause}, *e)
		}
	}
}

func TestErrorText(t *testing.T) {
	for _, newline := range []string{"\n", "\r\n", "\r"} {
		_, err := Compile(Source{"a.dl", "\ufeff.decl S(s: symbol)"}, Source{"b.dl", "// é" + newline + "\tS(\"é\x1b\") :- T(1)." + newline})
		assert.EqualError(t, err, "b.dl:2:13: relation T is not declared\n    \tS(\"é\ufffd\") :- T(1).\n    \t           ^")
	}
}

func TestHugeProgramsAreRefused(t *testing.T) {
	doubling := ".decl I(x: number) inline I(x) :- B(x)."
	for name := "I"; len(name) < 40; name += "I" {
		doubling += ".decl " + name + "I(x: number) inline " + name + "I(x) :- " + name + "(x); " + name + "(x)."
	}
	for text, cause := range map[string]string{
		"A(" + strings.Repeat("(", 100_000):                              "nested more than",
		"A(1) :- " + strings.Repeat("!(", 100_000):                       "nested more than",
		"A(" + strings.Repeat("1+", 50_000) + "1).":                      "nested more than",
		"A(1) :- " + strings.Repeat("B(1), ", 50_000) + "B(1).":          "more than 256 literals",
		"A(1) :- " + strings.Repeat("(B(1); B(2)), ", 40) + "B(1).":      "expand to more than",
		doubling + " A(x) :- " + strings.Repeat("I", 40) + "(x).":        "expand to more than",
		".decl W(" + strings.Repeat("c: number, ", 64) + "c: number)":    "at most 64 columns",
		".type W = [" + strings.Repeat("c: number, ", 64) + "c: number]": "from 1 to 64 fields",
	} {
		err := evaluate(t, errorPrelude+text)
		require.ErrorContains(t, err, cause)
		assert.Less(t, len(err.Error()), 1000)
	}
}
