package pointsto

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
	"github.com/spoor-sast/spoor/queries"
)

// analysis is the run without contexts. The rules do all propagation. Between runs of
// them, it adds the statements that models and defaults stand for.
type analysis struct {
	prog    *ir.Program
	matcher *queries.Matcher
	options Options
	types   *hierarchy.Hierarchy
	db      *engine.Database
	sets    *sets
	statements
	catalog
	bound
	pending
	java
	script

	sites     []*site          // by the call's node; nil if it can only reach a library
	roles     []role           // by node
	callbacks map[node][]*site // by the call whose models make them
	arrivals  []arrival
	missed    []*site // virtual calls that met an object without the method
	carriers  map[[2]uint32]node
	called    []bool // by Func.ID
	calls     int    // the tuples of Call that called reflects
}

// role is a set of flags about a node.
type role uint8

const (
	isWatched role = 1 << iota // the library values that arrive there may bring models
	isResult                   // it is what a function returns
	isKept                     // it is a call's result that is stored, or stored into
)

type arrival struct {
	at node
	h  object
}

// site is a call that may reach source, or one that a library makes to a callback.
type site struct {
	f  *ir.Func
	v  ir.Value // None for a callback
	id node

	targets []*ir.Func

	owner    *hierarchy.Type // Java: the declared type of the receiver
	open     bool            // Java: it may run code without source
	unsure   bool            // Java: some receiver is of an unknown class
	fellBack bool

	states    []queries.State  // JavaScript: those of the callees that have been seen
	expanded  []*queries.Model // JavaScript: the models whose statements have been added
	described bool             // one of those says how data passes
	gives     bool             // the result has been given its objects
	seen      int              // the size of the receiver's set when it was last examined
}

func (s *site) instr() *ir.Instr { return &s.f.Instrs[s.v] }

func (s *site) operand(n int) node { return nodeOf(s.f, s.instr().Args[n]) }

const (
	// defaultLimit is the most objects in a set when serving a scan.
	defaultLimit = 64
	// dataLimit is that for objects that no call depends on.
	dataLimit = 6
	// The default budget is baseBudget objects in sets, and budgetPerValue more for each instruction.
	baseBudget     = 2_000_000
	budgetPerValue = 2
	// wholeBudget is the default for an analysis that tracks every object, and for each run with contexts.
	wholeBudget = 40_000_000
)

func newAnalysis(prog *ir.Program, m *queries.Matcher, o Options) (*analysis, error) {
	nodes := max(1, prog.Size()) + len(prog.Vars)
	a := &analysis{
		prog: prog, matcher: m, options: o, types: hierarchy.New(prog), catalog: newCatalog(prog), sets: newSets(nodes),
		sites: make([]*site, nodes), roles: make([]role, nodes), callbacks: map[node][]*site{}, carriers: map[[2]uint32]node{},
		called: make([]bool, len(prog.Funcs)), java: newJava(prog), script: newScript(),
	}
	budget := baseBudget + budgetPerValue*prog.Size()
	// A larger program starts lower, so that its first functions cannot spend what the rest need.
	a.limit = min(defaultLimit, max(8, 12*baseBudget/max(1, prog.Size())))
	a.dataLimit = min(dataLimit, a.limit/2)
	a.refused, a.full, a.holders = map[object][]slot{}, map[slot]bool{}, map[object][]object{}
	if o.Whole {
		budget, a.limit, a.dataLimit = wholeBudget, math.MaxInt32, math.MaxInt32
	}
	if o.MaxTuples > 0 {
		budget = o.MaxTuples
	}
	a.budget, a.allowance, a.step = budget, budget/2, budget/8
	// Generic JavaScript makes unbounded sets slow long before they fill the budget.
	if o.Whole && slices.ContainsFunc(prog.Files, func(f *ir.File) bool { return f.Language == ir.JavaScript }) {
		a.allowance = min(a.allowance, prog.Size()+baseBudget/16)
	}
	var err error
	a.db, err = a.newDatabase(contexts.None(), a, 0)
	if err != nil {
		return nil, err
	}
	a.statements = statementsOf(a.db)
	return a, nil
}

// solve runs the rules to their fixed point, then applies the first default that has
// anything to add, and so on until none has. The earlier ones guess less.
func (a *analysis) solve(ctx context.Context) error {
	a.survey()
	for i, f := range a.prog.Funcs {
		if i%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		a.function(f)
	}
	defaults := []func() bool{
		a.readmit, a.answerArrivals, a.answerMisses, a.applyNamedModels, a.labelExports, a.passThroughUnmodelled, a.readComputedStores,
		a.seedConstructors, a.seedReceivers, a.seedUnnamed, a.seedUncalled, a.seedFields, a.seedStoreBases, a.resolveByType, a.resolveByName,
	}
	for added := true; added; {
		if err := a.db.Run(ctx); err != nil {
			return err
		}
		for calls := a.db.Relation("Call"); a.calls < calls.Len(); a.calls++ {
			a.called[calls.At(a.calls)[1]] = true
		}
		for _, apply := range defaults {
			if added = apply(); added {
				break
			}
		}
	}
	return nil
}

// report tells the user where the analysis settled for less.
func (a *analysis) report() {
	note := func(cause, format string, args ...any) {
		a.prog.Report(ir.Diagnostic{Cause: cause, Message: fmt.Sprintf(format, args...)})
	}
	const consequence = "calls on the others were resolved by class hierarchy or by name"
	switch {
	case a.lowered:
		note("budget", "points-to analysis outgrew its budget and kept at most %d objects a value; %s", a.limit, consequence)
	case a.widened > 0:
		note(CauseWidened, "points-to analysis kept only %d objects in each of %d larger sets; %s", a.limit, a.widened, consequence)
	}
	if a.tooWide > 0 {
		note(CauseWidened, "%d calls have too many possible targets to tell apart, and were treated as library calls", a.tooWide)
	}
}

func (a *analysis) temp() node {
	a.sets.ofNode, a.sites, a.roles = append(a.sets.ofNode, 0), append(a.sites, nil), append(a.roles, 0)
	return node(len(a.sites) - 1)
}

func (a *analysis) cell(v *ir.Var) node { return node(max(1, a.prog.Size())) + node(v.ID) }

// carrier returns the temporary through which a spread copies a field.
func (a *analysis) carrier(s node, f field) node {
	key := [2]uint32{s, f}
	if a.carriers[key] == 0 {
		a.carriers[key] = a.temp()
	}
	return a.carriers[key]
}

// nodeOf returns the node of one of f's values.
func nodeOf(f *ir.Func, v ir.Value) node { return node(f.IDOf(v)) }

func funcOf(f *ir.Func) engine.Value { return engine.Value(f.ID) }

// sift applies do to each item, keeps those for which it is not done, and reports whether it added anything.
func sift[T any](items *[]T, do func(T) (done, added bool)) bool {
	list, grew := *items, false
	*items = nil
	kept := list[:0]
	for _, item := range list {
		done, added := do(item)
		if grew = grew || added; !done {
			kept = append(kept, item)
		}
	}
	*items = append(kept, *items...)
	return grew
}
