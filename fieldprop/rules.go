package fieldprop

import (
	_ "embed"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
)

var (
	//go:embed assign.dl
	assignRules string
	//go:embed summary.dl
	summaryRules string
	//go:embed whole.dl
	wholeRules string
)

// Rules returns the package's Datalog. Another program must derive Visit and Edge,
// and give the functors meet, everything and keepsInto.
func Rules() []engine.Source {
	return append(StagedRules(), engine.Source{Name: "fieldprop/whole.dl", Text: wholeRules})
}

// StagedRules is Rules for a program that also declares and derives Held and Useful, and derives Proposed.
func StagedRules() []engine.Source {
	return []engine.Source{
		{Name: "ir/facts.dl", Text: ir.Declarations},
		{Name: "fieldprop/assign.dl", Text: assignRules},
		{Name: "fieldprop/summary.dl", Text: summaryRules},
	}
}

// Functors returns the functors that the rules call. They intern what they make, so none
// is safe to call concurrently.
func (g *Graph) Functors() map[string]engine.Functor {
	type values = []engine.Value
	ps := g.Paths
	return map[string]engine.Functor{
		"field":      func(a values) engine.Value { return engine.Value(g.basePath(ir.ID(a[0]), a[1])) },
		"step":       func(a values) engine.Value { return g.baseStep(ir.ID(a[0]), Var(a[1]), Path(a[2]), Path(a[3])) },
		"variable":   func(a values) engine.Value { return engine.Value(g.places[a[0]].Var) },
		"path":       func(a values) engine.Value { return engine.Value(g.places[a[0]].Path) },
		"changed":    func(a values) engine.Value { return engine.Bool(g.places[a[0]].levels != 0) },
		"firstNamed": func(a values) engine.Value { return engine.Value(ps.firstNamed(Path(a[0]))) },
		"suffix":     func(a values) engine.Value { return engine.Value(ps.Suffix(Path(a[0]), Path(a[1]))) },
		"concat":     func(a values) engine.Value { return engine.Value(ps.Concat(Path(a[0]), Path(a[1]))) },
		"reads":      func(a values) engine.Value { return engine.Bool(g.Reads(&g.Steps[a[0]], Node(a[1]), Path(a[2]))) },
		"assigned":   func(a values) engine.Value { return engine.Value(g.Assigned(&g.Steps[a[0]], Path(a[2]))) },
		"alias": func(a values) engine.Value {
			return engine.Value(g.Alias(&g.Steps[a[0]], Node(a[1]), a[2] != 0, Path(a[3]), Path(a[4])))
		},
		"offers":    func(a values) engine.Value { return engine.Bool(g.offers(Node(a[0]), &g.Sites[a[1]], Slot(a[2]))) },
		"passed":    func(a values) engine.Value { return engine.Value(g.passed(Node(a[0]), Slot(a[1]), Var(a[2]))) },
		"follows":   func(a values) engine.Value { return engine.Bool(g.follows(Node(a[0]), &g.Sites[a[1]], Slot(a[2]))) },
		"revisited": func(a values) engine.Value { return engine.Value(g.revisited(Node(a[0]), Slot(a[1]), Var(a[2]))) },
		"leaves":    func(a values) engine.Value { return engine.Bool(g.leaves(Node(a[0]), Slot(a[1]))) },
		"returned": func(a values) engine.Value {
			return engine.Value(g.returned(Node(a[0]), Node(a[1]), &g.Sites[a[2]], Slot(a[3]), Var(a[4])))
		},
		"certain":        func(a values) engine.Value { return engine.Bool(g.certain(Node(a[0]))) },
		"certainContext": func(a values) engine.Value { return engine.Bool(g.certainContext(Context(a[0]))) },
		"widened":        func(a values) engine.Value { return a[0] },
		"within":         func(a values) engine.Value { return engine.Bool(a[0] == a[1]) },
		"fromCaller":     func(a values) engine.Value { return engine.Bool(g.contexts.all[a[0]].passed) },
		"descend": func(a values) engine.Value {
			return engine.Value(g.descend(Context(a[0]), a[1], g.Program.Funcs[a[2]]))
		},
		"ascend": func(a values) engine.Value {
			return engine.Value(g.ascend(Context(a[0]), a[1], g.Program.Funcs[a[2]], Slot(a[3])))
		},
	}
}
