package pointsto

import (
	"embed"
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
)

//go:embed rules/*.dl
var ruleFiles embed.FS

var compiled = sync.OnceValues(func() (*engine.Program, error) {
	sources := []engine.Source{{Name: "ir/facts.dl", Text: ir.Declarations}}
	for _, name := range []string{"facts.dl", "flow.dl", "calls.dl", "compose.dl", "widen.dl", "summary.dl"} {
		text, err := ruleFiles.ReadFile("rules/" + name)
		if err != nil {
			return nil, err
		}
		sources = append(sources, engine.Source{Name: "pointsto/rules/" + name, Text: string(text)})
	}
	return engine.Compile(sources...)
})

// The numbers that the rules work with.
type (
	node   = engine.Value // an ir.ID, a variable's cell or a temporary; 0 is none
	object = engine.Value // an index into heap.objects; 0 is none
	field  = engine.Value
)

// The positions of Return and Receive.
const (
	returned = iota
	thrown
)

const noFunc = ^engine.Value(0)

// statements holds the relations of facts.dl.
type statements struct {
	pts, hpts, followed, assignment                                              *engine.Relation
	alloc, seed, move, merge, cast, load, store, spread, loadStatic, storeStatic *engine.Relation
	static, special, virtual, method, dynamic, construct                         *engine.Relation
	actual, formal, rests, this, result, receive, entry                          *engine.Relation
}

// statementNames lists them, without Entry.
var statementNames = []string{
	"Alloc", "Seed", "Move", "Merge", "Cast", "Load", "Store", "Spread", "LoadStatic", "StoreStatic", "Static", "Special", "Virtual",
	"Method", "Dynamic", "Construct", "Argument", "Parameter", "Rest", "This", "Return", "Receive", "Followed", "Runs",
}

func statementsOf(db *engine.Database) statements {
	r := db.Relation
	return statements{
		r("Pts"), r("Hpts"), r("Followed"), r("Assign"),
		r("Alloc"), r("Seed"), r("Move"), r("Merge"), r("Cast"), r("Load"), r("Store"), r("Spread"), r("LoadStatic"), r("StoreStatic"),
		r("Static"), r("Special"), r("Virtual"), r("Method"), r("Dynamic"), r("Construct"),
		r("Argument"), r("Parameter"), r("Rest"), r("This"), r("Return"), r("Receive"), r("Entry"),
	}
}

// effectful are the functors that make nodes or objects, or fill in the class hierarchy.
var effectful = []string{"fits", "implements", "member", "copier", "carrier", "open", "selection", "cover", "coverField"}

// newDatabase instantiates the rules.
func (a *analysis) newDatabase(c contexts.Algebra, maxTuples int, round func(int) bool) (*engine.Database, error) {
	program, err := compiled()
	if err != nil {
		return nil, err
	}
	type args = []engine.Value
	functors := map[string]engine.Functor{
		"entry":       func(args) engine.Value { return c.Entry() },
		"record":      func(x args) engine.Value { return c.Record(x[0]) },
		"comp":        func(x args) engine.Value { return c.Comp(x[0], x[1]) },
		"compHeap":    func(x args) engine.Value { return c.CompHeap(x[0], x[1]) },
		"inv":         func(x args) engine.Value { return c.Inv(x[0]) },
		"forget":      func(x args) engine.Value { return c.Forget(x[0]) },
		"any":         func(x args) engine.Value { return c.Any(x[0], x[1]) },
		"shared":      func(x args) engine.Value { return c.Shared(x[0]) },
		"target":      func(x args) engine.Value { return c.Target(x[0]) },
		"merge":       func(x args) engine.Value { return c.Merge(x[0], x[1], x[2], x[3]) },
		"mergeStatic": func(x args) engine.Value { return c.MergeStatic(x[0], x[1], x[2]) },
		"keep":        func(x args) engine.Value { return c.Keep(x[0], 0, x[1], x[2]) },
		"keepField":   func(x args) engine.Value { return c.Keep(x[0], x[1], x[2], x[3]) },
		"key":         func(x args) engine.Value { return c.Key(x[0], x[1]) },
		"width":       func(x args) engine.Value { return c.Width(x[0]) },
		"cut":         func(x args) engine.Value { return c.Cut(x[0], x[1]) },

		"fits":    func(x args) engine.Value { return engine.Bool(a.fits(x[0], x[1])) },
		"listed":  func(x args) engine.Value { return engine.Bool(a.fields[x[0]].listed) },
		"own":     func(x args) engine.Value { return engine.Bool(a.own(x[0], x[1])) },
		"code":    func(x args) engine.Value { return a.objects[x[0]].code() },
		"member":  func(x args) engine.Value { return a.member(x[0], x[1]) },
		"copier":  func(x args) engine.Value { return a.carrier(x[0], x[1]) },
		"carrier": func(x args) engine.Value { return a.carrier(x[0], x[1]) },

		"cover":      func(x args) engine.Value { return a.cover(slot{x[0], 0}, x[1]) },
		"coverField": func(x args) engine.Value { return a.cover(slot{x[0], x[1]}, x[2]) },
		"way":        func(x args) engine.Value { return computedRead + engine.Bool(a.roles[x[0]]&isCalled != 0) },
		"open":       func(x args) engine.Value { return a.open(x[0], x[1]) },
		"selected":   func(x args) engine.Value { return engine.Bool(a.objects[x[0]].selection) },
		"selection":  func(x args) engine.Value { return a.selection(x[0]) },
		"membersOf":  func(x args) engine.Value { return a.objects[x[0]].members },
		"picked":     func(x args) engine.Value { return engine.Bool(a.picked(a.bodies[x[0]])) },
		"implements": func(x args) engine.Value { return a.implements(x[0], x[1]) },
	}
	// An algebra with contexts interns its transformations.
	pure := map[string]bool{}
	for name := range functors {
		pure[name] = c == contexts.None() && !slices.Contains(effectful, name)
	}
	db, err := program.New(engine.Options{Functors: functors, Pure: pure, Jobs: a.options.Jobs, MaxTuples: maxTuples, Round: round})
	if err != nil {
		return nil, err
	}
	for j := range c.Keys() {
		db.Relation("Depth").Insert(engine.Value(j))
	}
	return db, nil
}
