package engine

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func requirePlace(t *testing.T, err error) {
	t.Helper()
	var e *Error
	require.ErrorAs(t, err, &e)
	require.Positive(t, e.Line)
	require.Positive(t, e.Column)
	require.Contains(t, e.Error(), e.Cause)
}

// FuzzProgram holds that any text either runs or gets an error with a place.
func FuzzProgram(f *testing.F) {
	for _, text := range fixtures(f, "language") {
		f.Add(text)
	}
	for marked := range mistakes {
		f.Add(errorPrelude + strings.Replace(marked, "¦", "", 1))
	}
	f.Add(newRandomProgram(1, false).text())
	f.Fuzz(func(t *testing.T, text string) {
		program, err := Compile(Source{"fuzz.dl", text})
		if err != nil {
			requirePlace(t, err)
			return
		}
		functors := map[string]Functor{}
		for _, declared := range program.checked.Functors {
			functors[declared.Name] = func([]Value) Value { return 1 }
		}
		db, err := program.New(Options{Functors: functors, MaxTuples: 300, Jobs: 2})
		require.NoError(t, err)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := eager(db).Run(ctx); err != nil && !errors.Is(err, ErrBudget) && ctx.Err() == nil {
			requirePlace(t, err)
		}
	})
}

// FuzzFacts holds that any fact file either gets an error with a place, or can be written and read back.
func FuzzFacts(f *testing.F) {
	f.Add("-1\t a, \"b\" \tnil\r\n7\t\t[x y, [\"a,]\\t\", [, nil]]]\n")
	f.Fuzz(func(t *testing.T, text string) {
		r := open(t, factDecls, Options{}).Relation("R")
		if err := r.ReadFacts("fuzz", strings.NewReader(text)); err != nil {
			requirePlace(t, err)
			return
		}
		var out strings.Builder
		if err := r.WriteFacts(&out); err != nil {
			require.ErrorContains(t, err, "a line break")
			return
		}
		before := r.Len()
		require.NoError(t, r.ReadFacts("again", strings.NewReader(out.String())))
		require.Equal(t, before, r.Len())
	})
}
