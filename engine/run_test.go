package engine

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const closure = `.decl Edge, Path(a: number, b: number)
Path(x, y) :- Edge(x, y).
Path(x, z) :- Path(x, y), Edge(y, z).
`

func addRandomEdges(db *Database, nodes, edges int) *Database {
	random := rand.New(rand.NewPCG(1, 2))
	for range edges {
		db.Relation("Edge").Append(Value(random.IntN(nodes)), Value(random.IntN(nodes)))
	}
	return db
}

func TestOrderDoesNotDependOnJobs(t *testing.T) {
	for _, limit := range []int{0, 100_000} {
		var want []Value
		for _, jobs := range []int{1, 2, 7} {
			db := addRandomEdges(open(t, closure, Options{Jobs: jobs, MaxTuples: limit}), 500, 2000)
			err := db.Run(t.Context())
			if limit > 0 {
				require.ErrorIs(t, err, ErrBudget)
				require.ErrorIs(t, db.Run(t.Context()), ErrBudget)
				require.Equal(t, limit+1, db.Relation("Path").Len())
			} else {
				require.NoError(t, err)
			}
			if jobs == 1 {
				want = contents(db.Relation("Path"))
			}
			assert.Equal(t, jobs > 1, len(db.workers) > 1)
			assert.True(t, slices.Equal(want, contents(db.Relation("Path"))), "%d jobs", jobs)
		}
	}
}

// recorder is a functor that returns its first argument and remembers it.
func recorder(calls *[]Value) Functor {
	return func(args []Value) Value {
		*calls = append(*calls, args[0])
		return args[0]
	}
}

func TestFunctorsWaitForTheGuardsOnTheirLeft(t *testing.T) {
	var placed, heads []Value
	db := eager(open(t, `.functor strip(number): number .functor place(number): number .functor head(number): number
		.decl A, Banned, Out(x: number) .decl Next(x: number, y: number)
		A(1). A(2). A(3). A(4). Banned(2). Next(3, 30).
		Out(@head(n) + y) :- A(x), q = @strip(x), q != -1, !Banned(x), n = @place(q), Next(n, y).`,
		Options{Jobs: 4, Functors: map[string]Functor{
			"place": recorder(&placed),
			"head":  recorder(&heads),
			"strip": func(v []Value) Value { return v[0] | -truth(v[0] == 1) },
		}}))
	require.NoError(t, db.Run(t.Context()))
	assert.Equal(t, []Value{3, 4}, placed)
	assert.Equal(t, []Value{3}, heads)
	assert.Equal(t, []Value{33}, contents(db.Relation("Out")))
	assert.Len(t, db.workers, 1)
}

func TestLaterRunsJoinOnlyWhatIsNew(t *testing.T) {
	var calls []Value
	db := open(t, `.functor see(number): number .decl A, B(x: number) B(@see(x)) :- A(x).`,
		Options{Functors: map[string]Functor{"see": recorder(&calls)}})
	a := db.Relation("A")
	a.Append(1, 1, 2)
	require.NoError(t, db.Run(t.Context()))
	calls = nil
	a.Append(2, 3)
	assert.Equal(t, 3, a.Len())
	require.NoError(t, db.Run(t.Context()))
	require.NoError(t, db.Run(t.Context()))
	assert.Equal(t, []Value{3}, calls)
	assert.Equal(t, []Value{1, 2, 3}, contents(db.Relation("B")))
}

func TestGrowthOfANegatedRelation(t *testing.T) {
	db := open(t, `.decl A, No, Out, Pair(x: number)
		Out(x) :- A(x), !No(x).
		Pair(1) :- 2 = count : No(_).`, Options{})
	for _, v := range []Value{1, 2} {
		db.Relation("A").Insert(v)
		db.Relation("No").Insert(v)
		require.NoError(t, db.Run(t.Context()), "nothing has been derived from No")
	}
	assert.Equal(t, 1, db.Relation("Pair").Len())
	db.Relation("A").Insert(3)
	require.NoError(t, db.Run(t.Context()))
	db.Relation("No").Insert(3)
	assert.ErrorContains(t, db.Run(t.Context()), "test.dl:2:20: No has grown since an earlier run derived Out")
}

func TestCancelledRunStopsAndContinues(t *testing.T) {
	for _, jobs := range []int{1, 3} {
		ctx, cancel := context.WithCancel(t.Context())
		trip := func(v []Value) Value {
			if v[0] == 7 {
				cancel()
			}
			return v[0]
		}
		db := open(t, `.functor trip(number): number .decl N(x: number) .decl Pair(x: number, y: number)
			N(0). N(x + 1) :- N(x), x < 499.
			Pair(@trip(x), y) :- N(x), N(y), x <= y.`,
			Options{Jobs: jobs, Functors: map[string]Functor{"trip": trip}, Pure: map[string]bool{"trip": true}})
		require.ErrorIs(t, db.Run(ctx), context.Canceled)
		assert.Less(t, db.Relation("Pair").Len(), 50_000)
		require.NoError(t, db.Run(t.Context()))
		assert.Equal(t, 500*501/2, db.Relation("Pair").Len())
	}
}

func TestFunctorPanicReachesTheCaller(t *testing.T) {
	db := eager(open(t, closure+`.functor boom(number): number Path(@boom(x), y) :- Edge(x, y).`, Options{
		Jobs:     3,
		Functors: map[string]Functor{"boom": func([]Value) Value { panic("boom") }},
		Pure:     map[string]bool{"boom": true},
	}))
	addRandomEdges(db, 20, 50)
	assert.PanicsWithValue(t, "boom", func() { _ = db.Run(t.Context()) })
}

// work is the number of values that a database on one goroutine has read, which stands in for time.
func work(db *Database) int { return db.workers[0].work }

func TestJoinOrderAvoidsNeedlessWork(t *testing.T) {
	const n = 3000
	for name, rule := range map[string]string{
		"cross product written first": `Out(a, c) :- Chain(a, _), Chain(c, _), Chain(a, c).`,
		"wide atom written first":     `Out(a, c) :- Star(a, b), Star(c, b), Chain(a, c).`,
		"join on a computed value":    `Out(a, c) :- Chain(a, b), v = b + 1, Chain(v, c).`,
		"long recursion":              `Out(0, 0). Out(c, 0) :- Star(c, b), Chain(a, c), Out(a, b).`,
		"sizes that change":           `Out(0, 0). Out(c, b) :- Out(a, b), Out(d, b), Chain(d, c), Chain(a, c).`,
	} {
		db := open(t, `.decl Chain, Star, Out(a: number, b: number) `+rule, Options{Jobs: 1})
		for i := range Value(n) {
			db.Relation("Chain").Append(i, i+1)
			db.Relation("Star").Append(i, 0)
		}
		require.NoError(t, db.Run(t.Context()))
		assert.InDelta(t, n, db.Relation("Out").Len(), 2, name)
		assert.Less(t, work(db), 100*n, name)
	}
}

func TestAllocationsDoNotGrowWithTuples(t *testing.T) {
	tuples := 0
	allocations := testing.AllocsPerRun(1, func() {
		db := addRandomEdges(open(t, closure, Options{Jobs: 1}), 500, 2000)
		require.NoError(t, db.Run(t.Context()))
		tuples = db.Relation("Path").Len()
	})
	assert.Less(t, allocations, float64(tuples)/100)
}

func TestStatsAndRelations(t *testing.T) {
	program, err := Compile(Source{"a.dl", closure}, Source{"b.dl", `.type Name <: symbol .decl Named(n: Name) .input Edge .output Named
		Edge(1, 2). Edge(2, 3). Named(to_string(x)) :- Edge(x, _); Edge(_, x).`})
	require.NoError(t, err)
	pair := []Column{{"a", "number", Number}, {"b", "number", Number}}
	assert.Equal(t, []RelationInfo{
		{Name: "Edge", Columns: pair, Input: true},
		{Name: "Path", Columns: pair},
		{Name: "Named", Columns: []Column{{"n", "Name", Symbol}}, Output: true},
	}, program.Relations())

	db, err := program.New(Options{})
	require.NoError(t, err)
	require.NoError(t, db.Run(t.Context()))
	stats := db.Stats()
	for i := range stats {
		stats[i].Time = 0
	}
	assert.Equal(t, []RuleStats{{"Path", "a.dl", 2, 0, 2}, {"Path", "a.dl", 3, 0, 1}, {"Named", "b.dl", 2, 0, 3}}, stats)
	assert.Nil(t, db.Relation("Missing"))
}

func TestRelationAndIndex(t *testing.T) {
	r := open(t, `.decl R(a: number, b: number, c: number)`, Options{}).Relation("R")
	index := r.Index(2, 0)
	assert.Empty(t, slices.Collect(index.Lookup(3, 1)))
	assert.True(t, r.Insert(1, 2, 3))
	r.Append(1, 2, 3, 1, 9, 3, 3, 2, 1)
	assert.False(t, r.Insert(1, 9, 3))
	assert.Equal(t, [][]Value{{1, 2, 3}, {1, 9, 3}}, slices.Collect(index.Lookup(3, 1)))
	assert.Len(t, slices.Collect(r.Index().Lookup()), 3)
	assert.True(t, r.Contains(3, 2, 1))
	assert.False(t, r.Contains(3, 2, 2))
	assert.PanicsWithValue(t, "engine: R has 3 columns, not 2", func() { r.Append(1, 2) })
	assert.PanicsWithValue(t, "engine: R has no column 3", func() { r.Index(3) })
}

// With subsumption by subset, what is kept must be part of the plain result and cover all of it.
func TestSubsumptionKeepsEveryBestTuple(t *testing.T) {
	const rules = `.decl Edge(a: number, b: number) .decl Path(a: number, b: number, set: number)
		Path(x, x, 255) :- Edge(x, _).
		Path(x, z, s band (y * 37 bor z * 11)) :- Path(x, y, s), Edge(y, z).`
	run := func(text string, jobs int) *Relation {
		db := eager(open(t, text, Options{Jobs: jobs}))
		for _, nodes := range []int{20, 30} {
			db.Relation("Path").Append(1, 2, 3, 1, 2, 3)
			require.NoError(t, addRandomEdges(db, nodes, 40).Run(t.Context()))
		}
		return db.Relation("Path")
	}
	const subsuming = rules + `Path(x, y, s) <= Path(x, y, r) :- s band r = s.`
	plain, kept := run(rules, 1), run(subsuming, 1)
	require.Less(t, kept.Len(), plain.Len()/2)
	require.True(t, slices.Equal(contents(kept), contents(run(subsuming, 3))))
	for i := range kept.Len() {
		require.True(t, plain.Contains(kept.At(i)...))
	}
	for i := range plain.Len() {
		p := plain.At(i)
		rivals := slices.Collect(kept.Index(0, 1).Lookup(p[:2]...))
		require.True(t, slices.ContainsFunc(rivals, func(k []Value) bool { return p[2]&k[2] == p[2] }), "%v", p)
	}
}

func TestARoundSeesAFixedPointAndMayAddToIt(t *testing.T) {
	var db *Database
	var sizes []int
	db = open(t, closure, Options{Round: func(tuples int) bool {
		sizes = append(sizes, tuples)
		last := Value(len(sizes))
		return last < 4 && db.Relation("Edge").Insert(last, last+1)
	}})
	db.Relation("Edge").Append(0, 1)
	require.NoError(t, db.Run(t.Context()))
	assert.Equal(t, []int{1, 3, 6, 10}, sizes)
}

func TestBagsThatMustBeSetsAreIgnored(t *testing.T) {
	db := open(t, `
		.decl Edge, Path(x: number, y: number)
		.decl From, Counted(x: number)
		.decl Count(n: number)
		Edge(1, 2). Edge(2, 1). Edge(1, 3).
		Path(x, y) :- Edge(x, y).
		Path(x, z) :- Path(x, y), Edge(y, z).
		From(x), Counted(x) :- Edge(x, _).
		Count(n) :- n = count : { Counted(_) }.`, Options{Bags: []string{"Path", "From", "Counted"}, MaxTuples: 100})
	require.NoError(t, db.Run(t.Context()))
	require.Equal(t, 6, db.Relation("Path").Len())
	require.Equal(t, []Value{1, 2}, contents(db.Relation("From")))
	require.Equal(t, []Value{2}, contents(db.Relation("Count")))
}

func TestFinishRunsWhatWasLeftAndFreesTheRest(t *testing.T) {
	const text = `
		.decl Count, Double, Sum, Unread(x: number)
		Count(0).
		Count(x + 1) :- Count(x), x < 9.
		Double(2 * x) :- Count(x).
		Sum(n) :- n = sum x : { Double(x) }.`
	for budget, sum := range map[int]Value{0: 90, 12: 90, 5: 0} {
		db := open(t, text, Options{First: []string{"Count"}, MaxTuples: budget})
		err := db.Run(t.Context())
		require.Zero(t, db.Relation("Double").Len())
		last := db.Finish(t.Context(), "Sum")
		require.Nil(t, db.Relation("Count"))
		require.Nil(t, db.Relation("Double"))
		require.Nil(t, db.Relation("Unread"))
		require.Positive(t, db.Stats()[1].Tuples)
		if sum == 0 {
			require.ErrorIs(t, err, ErrBudget)
			require.ErrorIs(t, last, ErrBudget)
			continue
		}
		require.NoError(t, err)
		require.NoError(t, last)
		require.Equal(t, []Value{sum}, contents(db.Relation("Sum")))
	}
}
