package engine

import (
	"context"
	"slices"
	"time"

	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/store"
)

// rule is a rule of the program with the state of its evaluation.
//
// Tables only grow at their end, so semi-naive evaluation needs no delta relations: each atom
// remembers how many rows the rule has joined, and its delta is the rows after those.
type rule struct {
	*lang.Rule
	head      *store.Table
	derives   *Relation
	values    []Value // of the constants
	atoms     []atom  // the positive atoms outside aggregates
	closed    []atom  // the negated and the aggregated ones
	spans     []span  // for each of atoms, the rows that the join in hand reads
	readers   []*rule // the rules of this stratum that read the head
	recursive bool
	pure      bool // no literal has an effect
	dirty     bool // an atom may have a delta
	started   bool // the rule has been evaluated once
	fired     bool // the body has had a solution
	time      time.Duration
	tuples    int
}

type atom struct {
	literal *lang.Literal
	table   *store.Table
	seen    int     // rows already joined
	size    int     // rows when the evaluation in hand began
	plans   []*plan // for a delta in this atom, by its size class
}

// span is the rows from lo up to hi.
type span struct{ lo, hi int }

func (s span) size() int { return s.hi - s.lo }

func (d *Database) newStratum(source []*lang.Rule) []*rule {
	rules := make([]*rule, len(source))
	readers := map[*store.Table][]*rule{}
	for i, r := range source {
		rules[i] = d.newRule(r)
		readers[rules[i].head] = nil
	}
	for _, r := range rules {
		for _, a := range r.atoms {
			if list, derivedHere := readers[a.table]; derivedHere {
				readers[a.table], r.recursive = append(list, r), true
			}
		}
	}
	for _, r := range rules {
		r.readers = readers[r.head]
	}
	return rules
}

func (d *Database) newRule(source *lang.Rule) *rule {
	r := &rule{Rule: source, head: d.table(&source.Head), values: d.constants(source), pure: true}
	lang.Walk(r.Body, func(l *lang.Literal, closed bool) {
		switch {
		case l.Form == lang.Atom && closed:
			r.closed = append(r.closed, atom{literal: l, table: d.table(l)})
		case l.Form == lang.Atom:
			r.atoms = append(r.atoms, atom{literal: l, table: d.table(l)})
		case l.Form == lang.Call && !d.options.Pure[l.Functor.Name], l.Form == lang.Pack, l.Form == lang.Builtin && interns(l.Op):
			r.pure = false
		}
	})
	r.derives = d.relations[r.Head.Relation.ID]
	r.spans = make([]span, len(r.atoms))
	for i := range r.atoms {
		rel := d.relations[r.atoms[i].literal.Relation.ID]
		rel.cursors = append(rel.cursors, &r.atoms[i].seen)
	}
	return r
}

// Run derives all that follows from the tuples inserted so far. A later Run continues from the
// tuples inserted since. Tuples are never taken back, so it is an error for a relation to have grown
// if a rule that negates it, or aggregates over it, has already had a solution.
//
// Run stops early with ErrBudget, with the error of ctx, or with an *Error such as a division by zero.
// The relations then hold part of the result. A run that ctx stopped can be continued.
func (d *Database) Run(ctx context.Context) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if d.budget() == 0 {
		return ErrBudget
	}
	defer func() { err = errorOf(recover()) }()
	d.workers[0].cancelled = ctx.Err
	for {
		d.settle()
		for _, stratum := range d.strata {
			d.saturate(stratum)
		}
		if d.options.Round == nil || !d.options.Round(d.derived) {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// settle removes the duplicates that a rule could notice.
func (d *Database) settle() {
	for _, r := range d.relations {
		if r.decl.Derived && !r.bag || r.decl.Closed {
			r.settle()
		}
	}
}

// saturate sweeps over a stratum until no rule has a delta. A rule sees at once what earlier ones derived.
func (d *Database) saturate(stratum []*rule) {
	for _, r := range stratum {
		r.checkClosed()
		r.dirty = r.behind()
	}
	var current *rule
	start := time.Now()
	var mark time.Duration
	charge := func() {
		now := time.Since(start)
		if current != nil {
			current.time += now - mark
		}
		current, mark = nil, now
	}
	defer charge()
	for again := true; again; {
		again = false
		for _, r := range stratum {
			if !r.dirty {
				continue
			}
			current, r.dirty = r, false
			before := r.tuples
			d.evaluate(r)
			if r.tuples > before {
				for _, reader := range r.readers {
					reader.dirty, again = true, true
				}
			}
			charge()
		}
	}
}

// behind reports whether there are rows that the rule has not seen.
func (r *rule) behind() bool {
	for i := range r.atoms {
		if r.atoms[i].seen < r.atoms[i].table.Len() {
			return true
		}
	}
	return !r.started
}

// checkClosed starts a rule afresh if what it negates or aggregates has grown, unless that is too late.
func (r *rule) checkClosed() {
	for i := range r.closed {
		a := &r.closed[i]
		if a.seen == a.table.Len() {
			continue
		}
		if r.fired {
			panic(stop{a.literal.Pos.Errorf("%s has grown since an earlier run derived %s from it, and tuples cannot be taken back",
				a.literal.Relation.Name, r.Head.Relation.Name)})
		}
		a.seen, r.started = a.table.Len(), false
		for j := range r.atoms {
			r.atoms[j].seen = 0
		}
	}
}

// evaluate joins each combination of rows that the rule has not yet seen: for each atom in turn,
// its delta with all rows of the atoms before it and the seen rows of those after it.
func (d *Database) evaluate(r *rule) {
	for i := range r.atoms {
		a := &r.atoms[i]
		a.size, r.spans[i] = a.table.Len(), span{0, a.seen}
	}
	if len(r.atoms) == 0 && !r.started {
		d.execute(r, d.newPlan(r, noAtom))
	}
	for i := range r.atoms {
		a := &r.atoms[i]
		r.spans[i] = span{a.seen, a.size}
		if a.seen < a.size && !slices.Contains(r.spans, span{}) {
			d.execute(r, d.planFor(r, i))
		}
		r.spans[i].lo = 0
	}
	for i := range r.atoms {
		r.atoms[i].seen = r.atoms[i].size
	}
	r.started = true
}

// stop is the panic that unwinds a join with an error.
type stop struct{ err error }

// errorOf returns the error of a recovered stop, and lets any other panic go on.
func errorOf(recovered any) error {
	if s, ok := recovered.(stop); ok || recovered == nil {
		return s.err
	}
	panic(recovered)
}
