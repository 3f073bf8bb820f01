package engine

import (
	"errors"
	"runtime"
	"time"

	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/store"
)

// Functor is a Go function that rules call as @name(...). It must give the same result for the same
// arguments, must not keep or change args, and must not use the relations of the running database.
type Functor func(args []Value) Value

// Options configure a Database. The zero value serves a program without functors.
type Options struct {
	Functors map[string]Functor
	// Pure names the functors that have no effect and are safe to call concurrently.
	// A rule that calls any other runs on one goroutine, in a fixed order.
	Pure map[string]bool
	// Join has, by the name of a relation with a subsumption, a function that gives one value which
	// subsumes two of its last column, if they can be joined. A derived tuple takes that value, so
	// that those which agree in the other columns form a chain, and not every combination. Joins and
	// lookups pass over the tuples that a later one subsumes, so the rules must be monotone in that column.
	Join map[string]func(a, b Value) (joined Value, ok bool)
	// Bags names relations whose rules seldom derive a tuple twice. Their tuples are kept as by
	// Relation.Append, which is faster and smaller, and a duplicate counts as a derived tuple.
	// The name of a relation that needs to be a set for the rules to end, or to be right, is ignored.
	Bags []string
	// First, if set, names the relations that Round reads. Run evaluates only the rules on which
	// they depend, and leaves the others to Finish.
	First []string
	// Symbols is the table for symbol columns. If nil, the database has one of its own.
	Symbols *Symbols
	// Jobs is the most goroutines that evaluate a rule. If 0, it is GOMAXPROCS.
	Jobs int
	// MaxTuples is the most tuples that the rules may derive, over all runs. If 0, there is no limit.
	MaxTuples int
	// Derived, if set, is told the number of tuples derived so far whenever it grows. It runs on
	// the goroutine of Run, at the same points whatever Jobs is for rules that are not pure.
	Derived func(tuples int)
	// Round, if set, is called whenever the rules have nothing more to derive, with the number of
	// tuples derived so far. The relations are then sets that no order of evaluation could change,
	// so this is where to decide something from them. It may insert tuples, and Run goes on for as
	// long as it returns true.
	Round func(tuples int) (again bool)
}

// ErrBudget is the error of a run that derived more than Options.MaxTuples.
var ErrBudget = errors.New("the rules derived more tuples than their budget allows")

// tuning is the thresholds of the evaluator. Tests lower them to reach every path with few tuples.
type tuning struct {
	smallDelta     int // a delta of fewer rows leads its join without a look at other orders
	chunkWork      int // about what a goroutine takes at a time; a join of less than twice this is not shared
	maxChunkOutput int // the values that a chunk may hold back, which bounds the memory beyond the budget
}

// Database holds the tuples of one program. Its methods are not safe for concurrent use.
type Database struct {
	tuning
	options   Options
	relations []*Relation
	byName    map[string]*Relation
	records   map[int]*store.Interner // by number of fields
	strata    [][]*rule               // those that Run evaluates
	later     [][]*rule               // those that Finish does
	rules     []*rule
	workers   []*worker
	chunks    []*chunk
	derived   int
	clauses   int
}

// New makes a database that holds only the facts written in the program.
func (p *Program) New(options Options) (*Database, error) {
	for _, f := range p.checked.Functors {
		if f.Used && options.Functors[f.Name] == nil {
			return nil, f.Pos.Errorf("functor %s has no implementation", f.Name)
		}
	}
	if options.Symbols == nil {
		options.Symbols = NewSymbols()
	}
	if options.Jobs <= 0 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	d := &Database{
		tuning:  tuning{smallDelta: 64, chunkWork: 1 << 15, maxChunkOutput: 1 << 20},
		options: options,
		byName:  make(map[string]*Relation, len(p.checked.Relations)),
		records: map[int]*store.Interner{},
		clauses: p.checked.Clauses,
	}
	d.workers = []*worker{{db: d}}
	for _, decl := range p.checked.Relations {
		r := &Relation{db: d, decl: decl, table: store.NewTable(max(len(decl.Columns), 1))}
		d.relations = append(d.relations, r)
		d.byName[decl.Name] = r
	}
	for _, r := range d.relations {
		if len(r.decl.Subsumptions) > 0 {
			r.sieve = d.newSieve(r)
		}
	}
	d.chooseBags(p.checked.Strata)
	for _, fact := range p.checked.Facts {
		values := d.constants(fact)
		tuple := make([]Value, len(fact.Head.Args))
		for i, t := range fact.Head.Args {
			tuple[i] = values[t]
		}
		d.table(&fact.Head).Insert(tuple)
	}
	for _, rules := range p.checked.Strata {
		stratum := d.newStratum(rules)
		d.strata, d.rules = append(d.strata, stratum), append(d.rules, stratum...)
	}
	if options.First != nil {
		d.postpone()
	}
	return d, nil
}

// constants returns a value for each variable of a rule, with those of the constants filled in.
func (d *Database) constants(r *lang.Rule) []Value {
	values := make([]Value, len(r.Vars))
	for i, v := range r.Vars {
		if values[i] = Value(v.Number); v.Const && isSymbol(v.Type) {
			values[i] = d.options.Symbols.Intern(v.Symbol)
		}
	}
	return values
}

func isSymbol(t *lang.Type) bool { return t != nil && t.Kind == lang.Symbol }

func (d *Database) table(atom *lang.Literal) *store.Table { return d.relations[atom.Relation.ID].table }

func (d *Database) recordTable(fields int) *store.Interner {
	if d.records[fields] == nil {
		d.records[fields] = store.NewInterner(fields)
	}
	return d.records[fields]
}

// Relation returns the relation with a name, or nil if it is undeclared, inline or freed.
func (d *Database) Relation(name string) *Relation { return d.byName[name] }

// RuleStats is the work done for one head of one written rule, over all runs.
type RuleStats struct {
	Head   string // the relation that the rule derives
	File   string
	Line   int
	Time   time.Duration // elapsed, with planning and the indexes that the rule was first to need
	Tuples int           // new tuples
}

// Stats lists the rules in the order written.
func (d *Database) Stats() []RuleStats {
	byClause := make([][]*rule, d.clauses)
	for _, r := range d.rules {
		byClause[r.Clause] = append(byClause[r.Clause], r)
	}
	var stats []RuleStats
	for _, variants := range byClause {
		if len(variants) == 0 {
			continue
		}
		head := variants[0].Head
		s := RuleStats{Head: head.Relation.Name, File: head.Pos.File.Name, Line: head.Pos.Line()}
		for _, r := range variants {
			s.Time += r.time
			s.Tuples += r.tuples
		}
		stats = append(stats, s)
	}
	return stats
}

// Bool returns 1 for true and 0 for false, for functors that test something.
func Bool(b bool) Value {
	if b {
		return 1
	}
	return 0
}
