package fieldprop_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// reachability is the least client of the rules: data keeps everything, wherever it goes.
const reachability = `
Edge(n, m, a, 1) :- Derived(n, m, a).
Visit(c, m) :- Visit(c, n), Edge(n, m, _, _).
Visit(c, m) :- Return(c, m, _, _, _, _, _, _).
Visit(d, w) :- Entrance(p, w), Runs(p, d, _).
`

// reached returns the named places of a mini-language program that get the data of the variable t,
// after pruning all that cannot reach the variables wanted, if there are any.
func reached(t *testing.T, src string, wanted ...string) []string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "a.tnt")
	require.NoError(t, os.WriteFile(file, []byte(src), 0o600))
	program, _, err := frontends.Load(t.Context(), frontends.Options{Paths: []string{file}})
	require.NoError(t, err)
	g := fieldprop.New(program, fieldprop.Options{})
	vars, names := map[string]fieldprop.Var{}, map[fieldprop.Var]string{}
	for _, f := range program.Funcs {
		g.Function(f, func(v ir.Value) { addSite(g, f, v) })
		for _, n := range f.Names {
			vars[n.Name], names[g.Value(f, n.Value)] = g.Value(f, n.Value), n.Name
		}
	}
	var sinks []fieldprop.Var
	for _, name := range wanted {
		sinks = append(sinks, vars[name])
	}
	if sinks != nil {
		g.Prune(sinks)
	}
	visits := solve(t, g, vars["t"])
	var places []string
	for i := range visits.Len() {
		if p := g.Place(fieldprop.Node(visits.At(i)[1])); names[p.Var] != "" {
			places = append(places, names[p.Var]+g.Paths.String(p.Path))
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func addSite(g *fieldprop.Graph, f *ir.Func, v ir.Value) {
	if in := &f.Instrs[v]; in.Op == ir.OpCall && in.Call().Target != nil {
		s := fieldprop.Site{At: f.IDOf(v), Targets: []*ir.Func{in.Call().Target}, Result: g.Value(f, v)}
		for _, arg := range in.Args[ir.FirstArg:] {
			s.Args = append(s.Args, g.Value(f, arg))
		}
		g.AddSite(s)
	}
}

func solve(t *testing.T, g *fieldprop.Graph, start fieldprop.Var) *engine.Relation {
	t.Helper()
	rules, err := engine.Compile(append(fieldprop.Rules(), engine.Source{Name: "test", Text: reachability})...)
	require.NoError(t, err)
	functors := g.Functors()
	for _, name := range []string{"meet", "everything", "keepsInto"} {
		functors[name] = func([]engine.Value) engine.Value { return 1 }
	}
	var rounds *fieldprop.Rounds
	db, err := rules.New(engine.Options{Functors: functors, Round: func(int) bool { return rounds.Next() }})
	require.NoError(t, err)
	rounds = g.Rounds(db, limits.Default)
	g.Load(db)
	db.Relation("Visit").Insert(engine.Value(fieldprop.Inside), engine.Value(g.Node(fieldprop.Place{Var: start})))
	require.NoError(t, db.Run(t.Context()))
	return db.Relation("Visit")
}

func TestTheRulesFollowPaths(t *testing.T) {
	for name, c := range map[string]struct {
		body string
		want []string
	}{
		"a copy keeps the suffix":          {"a.f = t; b = a; c = b.f; d = b.g;", []string{"a.f", "b.f", "c", "t"}},
		"a read before the write is clean": {"c = a.f; a.f = t;", []string{"a.f", "t"}},
		"an overwrite cleans":              {"a.f = t; a.f = new(); c = a.f;", []string{"a.f", "t"}},
		"a change shows under an old name": {"b = a; b.f = t; c = a.f;", []string{"a.f", "b.f", "c", "t"}},
		"a call returns to its own site":   {"a = Same(t); b = Same(new());", []string{"a", "p", "t"}},
		"a callee's change comes back":     {"Fill(a, t); c = a.f;", []string{"a.f", "c", "o.f", "t", "v"}},
	} {
		src := "def Same(p) { return p; } def Fill(o, v) { o.f = v; } def Main() { t = new(); a = new(); " + c.body + " }"
		assert.Equal(t, c.want, reached(t, src), name)
	}
}

func TestPruningKeepsOnlyWhatLeadsToASink(t *testing.T) {
	const src = "def Main() { t = new(); a = new(); idle = t; b = a; b.f = t; c = a.f; after = c; }"
	assert.Equal(t, []string{"a.f", "after", "b.f", "c", "idle", "t"}, reached(t, src))
	assert.Equal(t, []string{"a.f", "b.f", "c", "t"}, reached(t, src, "c"))
}
