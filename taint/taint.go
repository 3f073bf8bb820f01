// Package taint finds where data from sources reaches sinks.
//
// It expands the models that apply to a program into assignments, sources and sinks, runs
// the rules of fieldprop, star and taint.dl on them as one Datalog program, and reads
// traces back from the result.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package taint

import (
	"cmp"
	"context"
	_ "embed"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/star"
	"github.com/spoor-sast/spoor/taint/internal/advice"
	"github.com/spoor-sast/spoor/taint/internal/checks"
)

var (
	//go:embed taint.dl
	taintRules string
	//go:embed reach.dl
	reachRules string
	//go:embed whole.dl
	wholeRules string
	//go:embed extend.dl
	extendRules string
	//go:embed exhaustive.dl
	exhaustiveRules string
)

// Options configure an analysis.
type Options struct {
	Rules     []*queries.Rule // the rules to report
	Threats   []string        // the built-in labels that are on
	Star      bool
	PathLimit int // the most fields in a Java or JavaScript access path
	// Deprecated: Ladder is ignored, since precision does not depend on the budgets.
	Ladder    []Rung
	Jobs      int
	MaxTuples int

	// Dialect gives the dialect of a function. If nil, it is fieldprop.DialectOf.
	Dialect func(*ir.Func) fieldprop.Dialect
	// Builtins gives the models of a call that its language defines itself.
	Builtins func(f *ir.Func, call ir.Value) []*queries.Model
	// Leading is queries.Matcher.Leading. If nil, such a sink takes the whole path.
	Leading func(f *ir.Func, path ir.Value) []ir.Value

	// Sources and Sinks add places of the caller's own, without any model.
	Sources, Sinks []Probe
	// Exhaustive demands every variable with every path of the program text, and
	// summarises every function, instead of only following the sources.
	Exhaustive bool
	// AlarmsOnly says that nobody will ask about the data that gets to no sink.
	AlarmsOnly bool
	// Extra is more Datalog, which may use extend.dl. Prepare then loads its facts.
	Extra   []engine.Source
	Prepare func(*engine.Database, *engine.Symbols) error
}

// unpruned reports whether someone may ask about places from which no sink can be reached.
func (o *Options) unpruned() bool {
	return !o.AlarmsOnly || o.Exhaustive || o.Prepare != nil || len(o.Extra)+len(o.Sources)+len(o.Sinks) > 0
}

// Probe is a place that stands for a source or a sink of one rule.
type Probe struct {
	Value  ir.ID
	Fields []string // may end in ir.Star
	// At is the instruction where a sink looks. If zero, it looks at all that the place ever holds.
	At   ir.ID
	Rule *queries.Rule
}

// Source is where data enters.
type Source struct {
	At    ir.ID
	Label string
	Model *queries.Model // nil for a parameter of the public API, a probe or a user's rule

	entry fieldprop.Context
	node  fieldprop.Node
	kept  kept
}

// Sink is where data must not arrive.
type Sink struct {
	At      ir.ID
	Operand ir.ID // the argument or stored value that it looks at; zero if it has none
	Rule    *queries.Rule
	Model   *queries.Model // nil for a computed write, a probe or a user's rule

	// Severity replaces that of the rule, unless it is empty.
	Severity string

	ref
	channel kept
	anytime bool
}

// ref is an access path.
type ref struct {
	v    fieldprop.Var
	path fieldprop.Path
}

// Analysis is the facts of one program and, after Solve, what follows from them.
type Analysis struct {
	Graph    *fieldprop.Graph
	Database *engine.Database
	Sources  []Source
	Sinks    []Sink
	// Unknown lists the rule of each sink from Extra that names no such rule or instruction.
	Unknown []string
	// Deprecated: Rung is always 0.
	Rung int
	// Deprecated: Hurried is always false. Solve returns the error of a deadline.
	Hurried bool

	program *ir.Program
	points  *pointsto.Result
	options Options
	masks   *masks
	active  kept // the channels that may lead to one that some sink looks at
	needs   []engine.Value

	cutShort   bool // a budget stopped the rules
	unfinished []*ir.Func
	modelTable modelTable
	tags       []tag
	tagIDs     map[tag]uint32
	sanitized  map[fieldprop.Var]*sanitizer
	called     []bool                     // by function: scanned code or a model calls it
	guards     map[ir.ID][]*queries.Model // those that clean an operand of each call
	framework  framework
	changes    changes
	checks     *checks.Reader
	enums      map[string]bool
	verbs      map[string]verb
	aspects    *advice.Aspects
	limits     limits.Set
	rounds     *fieldprop.Rounds
	chosen     fieldprop.Path // marks an object that was read under a tainted key
}

// New gathers the base facts of a program.
func New(ctx context.Context, program *ir.Program, points *pointsto.Result, options Options) (*Analysis, error) {
	if options.Dialect == nil {
		options.Dialect = fieldprop.DialectOf
	}
	a := &Analysis{
		program: program, points: points, options: options, masks: newMasks(options.Rules), limits: limits.From(ctx),
		tags: []tag{{kept: keepsAll}}, tagIDs: map[tag]uint32{}, verbs: map[string]verb{},
		sanitized: map[fieldprop.Var]*sanitizer{}, called: make([]bool, len(program.Funcs)), guards: map[ir.ID][]*queries.Model{},
	}
	if err := a.findModels(ctx); err != nil {
		return nil, err
	}
	a.checks = a.newChecks()
	a.Graph = fieldprop.New(program, fieldprop.Options{
		PathLimit: options.PathLimit, Dialect: options.Dialect, Resolve: a.resolve, Captured: points.Captured, MayHave: points.MayHaveField,
		Unpruned: options.unpruned(),
	})
	a.framework = a.newFramework()
	a.changes = newChanges(a.framework.values)
	a.enums, a.aspects = points.Enums(), advice.Find(program, points)
	a.chosen = a.Graph.Paths.Mark("chosen")
	expand := func() {
		for i := 0; i < len(program.Funcs) && ctx.Err() == nil; i++ {
			e := expander{Analysis: a, f: program.Funcs[i]}
			a.Graph.Function(e.f, e.instr)
		}
	}
	tasks := []func(){expand, a.framework.values.Prepare, a.checks.Prepare}
	if err := parallel.Ranges(ctx, options.Jobs, len(tasks), 1, func(i, _ int) { tasks[i]() }); err != nil {
		return nil, err
	}
	a.addWrites()
	a.addRenders()
	a.addStored()
	a.addEntryPoints()
	a.addProbes()
	return a, nil
}

func (a *Analysis) resolve(v ir.ID, fields []string, call ir.ID) ([]*ir.Func, bool) {
	if call == 0 {
		return a.points.Functions(v, fields...), true
	}
	return a.points.Dispatch(v, fields, call)
}

func ruleSources(staged, withStar bool) []engine.Source {
	sources := append(fieldprop.Rules(), engine.Source{Name: "taint/whole.dl", Text: wholeRules})
	if staged {
		sources = append(fieldprop.StagedRules(), engine.Source{Name: "taint/reach.dl", Text: reachRules})
	}
	sources = append(sources, engine.Source{Name: "taint/taint.dl", Text: taintRules})
	if withStar {
		sources = append(sources, star.Rules())
	}
	return sources
}

var scanProgram = sync.OnceValues(func() (*engine.Program, error) { return engine.Compile(ruleSources(true, true)...) })

func (a *Analysis) pruned() bool { return !a.options.unpruned() && !a.limits.Plain }

func (a *Analysis) compile() (*engine.Program, error) {
	staged := a.pruned()
	if staged && a.options.Star {
		return scanProgram()
	}
	sources := ruleSources(staged, a.options.Star)
	if a.options.Exhaustive {
		sources = append(sources, engine.Source{Name: "taint/exhaustive.dl", Text: exhaustiveRules})
	}
	if len(a.options.Extra) > 0 {
		sources = slices.Concat(sources, []engine.Source{{Name: "taint/extend.dl", Text: extendRules}}, a.options.Extra)
	}
	return engine.Compile(sources...)
}

// bags are the relations whose tuples nearly say how they were derived, so that few are derived twice.
var bags = []string{
	"Move", "Compute", "Demand", "Change", "Derived", "Enter", "Exit", "Returns", "Edge", "Publish", "Descend",
	"Star", "StarChange", "StarForward", "StarBackward", "StarSummary", "MayEdge", "MayDescend", "MaySummary", "MayReturn", "MayUse",
}

// Solve runs the rules. After engine.ErrBudget the alarms found so far can still be read.
func (a *Analysis) Solve(ctx context.Context) error {
	rules, err := a.compile()
	if err != nil {
		return err
	}
	for _, s := range a.Sinks {
		a.active = a.masks.join(a.active, s.channel)
	}
	if a.active = a.masks.feeding(a.active); a.options.Exhaustive || len(a.options.Extra) > 0 {
		a.active = keepsAll
	}
	symbols := engine.NewSymbols()
	functors := a.Graph.Functors()
	maps.Copy(functors, a.functors())
	maps.Copy(functors, star.Functors(a.Graph.Paths))
	maps.Copy(functors, a.extraFunctors(symbols))
	joins := map[string]func(a, b engine.Value) (engine.Value, bool){}
	for _, name := range []string{"Path", "Arrives", "Ascend", "Leads", "Summary", "Return"} {
		joins[name] = a.masks.either
	}
	options := engine.Options{
		Join: joins, Bags: bags, Functors: functors, Symbols: symbols, Jobs: a.options.Jobs, MaxTuples: a.options.MaxTuples, Round: a.round,
	}
	if a.pruned() {
		options.First = []string{"Visit", "Proposed"}
	}
	if a.Database, err = rules.New(options); err != nil {
		return err
	}
	a.rounds = a.Graph.Rounds(a.Database, a.limits)
	if a.pruned() {
		a.Graph.Prune(a.sinkVars())
	}
	a.load()
	if a.options.Prepare != nil {
		if err := a.options.Prepare(a.Database, symbols); err != nil {
			return err
		}
	}
	if a.pruned() {
		err = a.runPasses(ctx)
	} else if err = a.Database.Run(ctx); err != nil {
		a.unfinished = a.rounds.Unfinished()
	}
	a.cutShort = err != nil
	return err
}

// traced are the relations that are read after a pruned analysis.
var traced = []string{"Source", "Demand", "Edge", "Publish", "Descend", "Return", "Ascend", "Path", "StarBackward", "Needs", "Reached", "Alarm"}

// runPasses runs the rounds of reach.dl and then the other rules. If the rounds spend a budget, the alarms
// are those on the ways that they have found, so they must leave some time.
func (a *Analysis) runPasses(ctx context.Context) error {
	rounds := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		rounds, cancel = context.WithTimeout(ctx, time.Until(deadline)/3*2)
		defer cancel()
	}
	first := a.Database.Run(rounds)
	if first != nil {
		a.unfinished = a.rounds.Unfinished()
	}
	a.rounds.Release()
	second := a.Database.Finish(ctx, traced...)
	if second != nil {
		a.unfinished = a.rounds.Reached()
	}
	return cmp.Or(second, first)
}

func (a *Analysis) round(int) bool { return a.rounds.Next() || a.rounds.Cover(a.sinkVars()) }

func (a *Analysis) sinkVars() []fieldprop.Var {
	vars := make([]fieldprop.Var, len(a.Sinks))
	for i := range a.Sinks {
		vars[i] = a.Sinks[i].v
	}
	return vars
}

func (a *Analysis) load() {
	db := a.Database
	a.Graph.Load(db)
	sources, sinks := db.Relation("Source"), db.Relation("Sink")
	for i, s := range a.Sources {
		if k := a.masks.meet(s.kept, a.active); k != keepsNothing {
			sources.Append(engine.Value(i), engine.Value(s.entry), engine.Value(s.node), engine.Value(k))
		}
	}
	for i, s := range a.Sinks {
		sinks.Append(engine.Value(i), engine.Value(s.v))
	}
	db.Relation("Needs").Append(a.needs...)
	if a.options.Exhaustive {
		a.demandEverything()
	}
}

func (a *Analysis) functors() map[string]engine.Functor {
	type values = []engine.Value
	g := a.Graph
	// The rules ask about one node and site for each of the site's targets in turn.
	asked, answer := [2]engine.Value{engine.Value(fieldprop.NoNode)}, keepsNothing
	return map[string]engine.Functor{
		"meet":       func(x values) engine.Value { return engine.Value(a.masks.meet(kept(x[0]), kept(x[1]))) },
		"carry":      func(x values) engine.Value { return engine.Value(a.masks.carry(kept(x[0]), kept(x[1]))) },
		"within":     func(x values) engine.Value { return engine.Bool(a.masks.within(kept(x[0]), kept(x[1]))) },
		"everything": func(values) engine.Value { return engine.Value(a.active) },
		"keeps":      func(x values) engine.Value { return engine.Value(a.keeps(fieldprop.Node(x[0]), &g.Steps[x[1]])) },
		"keepsInto": func(x values) engine.Value {
			if question := [2]engine.Value(x); question != asked {
				asked, answer = question, a.keepsAt(g.Place(fieldprop.Node(x[0])), g.Sites[x[1]].At, noOperand).with(a.marksAt(fieldprop.Node(x[0]), &g.Sites[x[1]]))
			}
			return engine.Value(answer)
		},
		"passes": func(x values) engine.Value { return engine.Bool(a.passes(fieldprop.Node(x[0]), &g.Steps[x[1]])) },
		"passesInto": func(x values) engine.Value {
			return engine.Bool(a.masks.meet(a.keepsAnywhere(g.Place(fieldprop.Node(x[0]))), a.active) != keepsNothing)
		},
		"keepsFrom": func(x values) engine.Value {
			return engine.Value(keepsAll.with(a.marksAt(fieldprop.Node(x[0]), &g.Sites[x[1]])))
		},
		"widened": func(x values) engine.Value { return engine.Value(kept(x[0]).with(Widened)) },
		"merged": func(x values) engine.Value {
			return engine.Value(a.sanitizerKeeps(g.Place(fieldprop.Node(x[0]))).with(Merged))
		},
		"hits": func(x values) engine.Value { return engine.Value(a.hits(&a.Sinks[x[0]], fieldprop.Node(x[1]))) },
		"global": func(x values) engine.Value {
			return engine.Bool(g.Home(g.Place(fieldprop.Node(x[0])).Var) == 0)
		},
	}
}
