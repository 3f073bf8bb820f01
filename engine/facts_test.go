package engine

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const factDecls = `.type List = [head: symbol, tail: List] .decl R(n: number, s: symbol, l: List) .decl Flag() .decl Word(w: symbol)`

func TestFactsRoundTrip(t *testing.T) {
	for name, text := range map[string]string{
		"R":    "-1\t a, \"b\" \tnil\n7\t\t[x y, [\"a,]\\t\", [, nil]]]\n",
		"Flag": "()\n",
		"Word": "é\n\n",
	} {
		saved := "\ufeff" + strings.ReplaceAll(text+text, "\n", "\r\n")
		for _, input := range []string{text, saved} {
			r := open(t, factDecls, Options{}).Relation(name)
			require.NoError(t, r.ReadFacts("in", strings.NewReader(input)))
			var out strings.Builder
			require.NoError(t, r.WriteFacts(&out))
			assert.Equal(t, text, out.String())
		}
	}
}

func TestBadFacts(t *testing.T) {
	for line, want := range map[string]string{
		"1 a nil":                                "in:3:1: R has 3 columns, but this line has 1",
		"x\ta\tnil":                              `in:3:1: column n of R: "x" is not a 32-bit number`,
		"4294967296\ta\tnil":                     "not a 32-bit number",
		"1\té\t[a]":                              `in:3:7: column l of R: expected ","`,
		"1\ta\t[a, nil, nil]":                    `expected "]"`,
		"1\ta\tnil x":                            "text after the record",
		"1\x00\t\x00":                            "may be UTF-16",
		"1\ta\t" + strings.Repeat("[a,", 20_000): "nested more than",
	} {
		r := open(t, factDecls, Options{}).Relation("R")
		assert.ErrorContains(t, r.ReadFacts("in", strings.NewReader("1\ta\tnil\n\n"+line)), want)
		assert.Equal(t, 1, r.Len())
	}
}

func TestSymbolWithTabIsNotWritten(t *testing.T) {
	db := open(t, factDecls+` Word("a\tb").`, Options{})
	assert.ErrorContains(t, db.Relation("Word").WriteFacts(io.Discard), `column w of Word: the symbol "a\tb" holds a tab`)
}
