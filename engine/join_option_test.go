package engine_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/engine"
)

func TestJoinedTuplesFormAChain(t *testing.T) {
	program, err := engine.Compile(engine.Source{Name: "bits", Text: `
		.functor within(a: number, b: number): number
		.decl Given(key: number, bits: number)
		Given(7, 1). Given(7, 2). Given(7, 4). Given(8, 8).
		.decl Has(key: number, bits: number)
		Has(k, a) <= Has(k, b) :- @within(a, b) = 1.
		Has(k, b) :- Given(k, b).`})
	require.NoError(t, err)
	db, err := program.New(engine.Options{
		Functors: map[string]engine.Functor{"within": func(x []engine.Value) engine.Value { return engine.Bool(x[0]&^x[1] == 0) }},
		Join:     map[string]func(a, b engine.Value) (engine.Value, bool){"Has": func(a, b engine.Value) (engine.Value, bool) { return a | b, true }},
	})
	require.NoError(t, err)
	require.NoError(t, db.Run(t.Context()))
	assert.True(t, db.Relation("Has").Contains(7, 7))
	assert.True(t, db.Relation("Has").Contains(8, 8))
	assert.Equal(t, 4, db.Relation("Has").Len())
}

func TestJoinsPassOverSupersededTuples(t *testing.T) {
	program, err := engine.Compile(engine.Source{Name: "test", Text: `
		.functor within(a: number, b: number): number
		.decl Given, Has, Copy(x: number, set: number)
		Given(0, 1). Given(0, 2). Given(0, 4).
		Has(x, less) <= Has(x, more) :- @within(less, more) = 1.
		Has(x, s) :- Given(x, s).
		Copy(x, s) :- Has(x, s).`})
	require.NoError(t, err)
	db, err := program.New(engine.Options{
		Functors: map[string]engine.Functor{"within": func(a []engine.Value) engine.Value { return engine.Bool(a[0]&^a[1] == 0) }},
		Join:     map[string]func(a, b engine.Value) (engine.Value, bool){"Has": func(a, b engine.Value) (engine.Value, bool) { return a | b, true }},
	})
	require.NoError(t, err)
	require.NoError(t, db.Run(t.Context()))
	require.Equal(t, 1, db.Relation("Copy").Len())
	require.Equal(t, [][]engine.Value{{0, 7}}, slices.Collect(db.Relation("Has").Index(0).Lookup(0)))
}
