package pointsto

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
	"github.com/spoor-sast/spoor/queries"
)

// analysis is the run without a flavour. The rules do all propagation. Between runs of
// them, it adds the statements that models and defaults stand for.
type analysis struct {
	prog    *ir.Program
	matcher *queries.Matcher
	options Options
	limits  limits.Set
	types   *hierarchy.Hierarchy
	db      *engine.Database
	sets    *sets
	statements
	catalog
	selective
	widening
	budget
	pending
	recovery
	java
	script

	sites     []*site           // by the call's node; nil if it can only reach a library
	roles     []role            // by node
	callbacks map[ir.ID][]*site // by the call whose models make them
	arrivals  []arrival
	offers    []offer      // room for those of a round
	misses    int          // the tuples of Missed that have been answered
	anyFunc   engine.Value // a function with a body, for the statements that belong to none
	state     node         // see sharedState
	carriers  map[[2]uint32]node
	calls     int // the tuples of Call that have been seen
}

// role is a set of flags about a node.
type role uint8

const (
	isWatched  role = 1 << iota // the library values that arrive there may bring models
	isShared                    // it is a result or a variable, which have many readers
	isCalled                    // it is the function of a call
	isReceiver                  // it is the receiver of one
	isRewrap                    // it is a call whose result is taken for the method that it wraps, see ir.Func.Rewraps
	isKept                      // it is a call's result that is stored, or stored into
	isIdle                      // it is a call whose requests for a context need not be judged again
	isAwaited                   // such a call may wait for it to grow
)

type arrival struct {
	at node
	h  object
}

// site is a call that may reach source, or one that a library makes to a callback.
type site struct {
	f  *body
	v  ir.Value // None for a callback
	id node
	at ir.ID // the call, or the one whose model makes the callback

	targets  []*ir.Func
	resolved bool // the rules have found a target

	owner    *hierarchy.Type // Java: the declared type of the receiver
	open     bool            // Java: it may run code without source
	fellBack bool
	guessed  bool // see Result.Guessed

	states    []queries.State  // JavaScript: those of the callees that have been seen
	expanded  []*queries.Model // JavaScript: the models whose statements have been added
	described bool             // one of those says how data passes
	gives     bool             // the result has been given its objects
	seen      int              // the size of the receiver's set when it was last examined
}

func (s *site) instr() *ir.Instr { return &s.f.Instrs[s.v] }

func (s *site) receiver() node { return s.f.node(s.instr().Args[ir.ThisArg]) }

func newAnalysis(prog *ir.Program, m *queries.Matcher, o Options, l limits.Set) (*analysis, error) {
	nodes := max(1, prog.Size()) + len(prog.Vars)
	a := &analysis{
		prog: prog, matcher: m, options: o, limits: l, widening: newWidening(l), budget: budget{lost: map[*ir.Func]bool{}},
		types: hierarchy.New(prog), catalog: newCatalog(), sets: newSets(nodes),
		sites: make([]*site, nodes), roles: make([]role, nodes), callbacks: map[ir.ID][]*site{}, carriers: map[[2]uint32]node{},
		selective: newSelective(prog), pending: pending{unguessed: map[ir.ID]bool{}, labellings: map[[2]uint32]*labelling{}}, recovery: newRecovery(), java: newJava(prog), script: newScript(),
	}
	a.anyFunc = noFunc
	a.setBudget()
	for _, v := range prog.Vars {
		a.roles[a.cell(nil, v)] |= isShared
	}
	var err error
	a.db, err = a.newDatabase(contexts.None(), 0, a.endRound)
	if err != nil {
		return nil, err
	}
	a.statements = statementsOf(a.db)
	a.db.Relation("Deciding").Insert()
	return a, nil
}

// solve adds the statements of the program, and runs the rules.
func (a *analysis) solve(ctx context.Context) error {
	a.survey()
	a.pick()
	for i, f := range a.bodies {
		if i%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// The functions in a picked one come with it.
		if !a.withinPicked(f.Func) {
			a.introduce(f)
		}
	}
	return a.db.Run(ctx)
}

// endRound takes the decisions that the rules wait for, and reports whether they can go on.
func (a *analysis) endRound(derived int) bool {
	a.derived = derived
	admitted := a.admit()
	return a.answerRequests() || admitted || a.admitDeferred() || a.shareBodies() || a.applyDefault()
}

// applyDefault applies the first default that has anything to add. The earlier ones guess less.
func (a *analysis) applyDefault() bool {
	fresh(a.db.Relation("Call"), &a.calls, func(t []engine.Value) { a.bodies[t[1]].called, a.sites[t[0]].resolved = true, true })
	return slices.ContainsFunc([]func() bool{
		a.answerArrivals, a.answerMisses, a.applyNamedModels, a.linkBindings, a.labelExports, a.passThroughUnmodelled, a.readComputedStores,
		a.emitUnaskedFunctions, a.seedConstructors, a.seedReceivers, a.seedUnnamed, a.emitUnasked, a.seedUncalled, a.seedFields, a.seedStoreBases, a.resolveByType,
		a.recoverFunctions, a.resolveByName,
	}, func(apply func() bool) bool { return apply() })
}

func (a *analysis) temp() node {
	a.sets.ofNode, a.sites, a.roles = append(a.sets.ofNode, 0), append(a.sites, nil), append(a.roles, 0)
	return node(len(a.sites) - 1)
}

// carrier returns the temporary through which a spread copies a field.
func (a *analysis) carrier(s node, f field) node {
	key := [2]uint32{s, f}
	if a.carriers[key] == 0 {
		a.carriers[key] = a.temp()
	}
	return a.carriers[key]
}

// sift applies do to each item, keeps those for which it is not done, and reports whether it added anything.
func sift[T any](items *[]T, do func(T) (done, added bool)) bool {
	return siftInPlace(items, func(item *T) (done, added bool) { return do(*item) })
}

// siftInPlace is sift, where do may change the item.
func siftInPlace[T any](items *[]T, do func(*T) (done, added bool)) bool {
	list, grew := *items, false
	*items = nil
	kept := list[:0]
	for i := range list {
		done, added := do(&list[i])
		if grew = grew || added; !done {
			kept = append(kept, list[i])
		}
	}
	*items = append(kept, *items...)
	return grew
}
