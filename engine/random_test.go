package engine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func open(t testing.TB, text string, options Options) *Database {
	t.Helper()
	program, err := Compile(Source{"test.dl", text})
	require.NoError(t, err)
	db, err := program.New(options)
	require.NoError(t, err)
	return db
}

// eager makes a database share out and replan even the smallest joins.
func eager(db *Database) *Database {
	db.tuning = tuning{smallDelta: 2, chunkWork: 4, maxChunkOutput: 6}
	return db
}

func contents(r *Relation) []Value {
	var all []Value
	for i := range r.Len() {
		all = append(all, r.At(i)...)
	}
	return all
}

// addFacts gives the same random facts to the naive world and to each database.
func (p *randomProgram) addFacts(w world, databases []*Database) {
	for _, r := range p.relations {
		if w[r.name] == nil {
			w[r.name] = map[tuple]bool{}
		}
		for range p.IntN(12 - 4*r.level) {
			var t tuple
			values := make([]Value, r.arity)
			for i := range values {
				t[i] = pick(p.Rand, p.domain)
				values[i] = Value(t[i])
			}
			w[r.name][t] = true
			bulk := p.IntN(3) > 0
			for _, db := range databases {
				if bulk {
					db.Relation(r.name).Append(values...)
				} else {
					db.Relation(r.name).Insert(values...)
				}
			}
		}
	}
}

// compareWithNaive runs one random program, adding facts before each run. It reports whether all runs were compared.
func compareWithNaive(t *testing.T, seed uint64, runs int) bool {
	p := newRandomProgram(seed, runs > 1)
	text := p.text()
	var bags []string
	for i, r := range p.relations {
		if seed>>i&1 == 1 {
			bags = append(bags, r.name)
		}
	}
	options := func(jobs int, bags []string) Options {
		return Options{Functors: randomFunctors, Pure: map[string]bool{"mix": true}, Jobs: jobs, Bags: bags}
	}
	databases := []*Database{open(t, text, options(1, nil)), eager(open(t, text, options(1, bags))), eager(open(t, text, options(3, bags)))}
	w := world{}
	for range runs {
		p.addFacts(w, databases)
		if !p.saturate(w) {
			return false
		}
		for _, db := range databases {
			require.NoError(t, db.Run(t.Context()), "seed %d\n%s", seed, text)
		}
		for _, r := range p.relations {
			for _, db := range databases {
				rel, got := db.Relation(r.name), map[tuple]bool{}
				for i := range rel.Len() {
					var row tuple
					for c, v := range rel.At(i) {
						row[c] = int32(v)
					}
					got[row] = true
				}
				require.Equal(t, w[r.name], got, "%s, seed %d\n%s", r.name, seed, text)
				require.Len(t, got, rel.Len(), "duplicates in %s, seed %d\n%s", r.name, seed, text)
			}
			serial, parallel := contents(databases[1].Relation(r.name)), contents(databases[2].Relation(r.name))
			require.True(t, slices.Equal(serial, parallel), "order of %s, seed %d\n%s", r.name, seed, text)
		}
	}
	return true
}

func TestRandomProgramsAgreeWithNaiveEvaluation(t *testing.T) {
	for name, runs := range map[string]int{"one run": 1, "continued runs": 3} {
		t.Run(name, func(t *testing.T) {
			seeds, compared := 600/runs, 0
			for seed := range seeds {
				if compareWithNaive(t, uint64(seed), runs) {
					compared++
				}
			}
			require.Greater(t, compared, seeds/3)
		})
	}
}
