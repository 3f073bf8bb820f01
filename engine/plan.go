package engine

import (
	"math/bits"
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/store"
)

const (
	noAtom = -1
	// Costs, in rows scanned.
	lookupCost = 3
	buildCost  = 4
)

// access is how a step reads the table of its atom.
type access uint8

const (
	noTable  access = iota
	scan            // reads every row of its span
	lookup          // reads the rows that an index has for a key
	contains        // asks the set about one whole tuple
)

// step is a literal at its place in a join order.
type step struct {
	*lang.Literal
	bound  []bool // the variables that have values before it
	access access
	key    []int // the columns that a lookup knows
	atom   int   // position in rule.atoms, or noAtom
	once   bool  // one matching row is as good as many
	inner  []step
}

// plan is a join order for one rule, with what it needs at run time.
type plan struct {
	steps   []step
	lead    int   // the atom that is scanned first, or noAtom
	sizes   []int // of rule.atoms when the plan was made; nil if sizes cannot change it
	cost    float64
	backlog float64 // rows that must be indexed first
	crossed bool    // it holds a cross product
	swept   float64 // the rows of the first atom that has many, which it reads once

	indexes  []*store.Index
	sets     []*store.Table
	parallel bool
	joins    []func() // compiled, by worker
	work     float64  // rows read for each leading row in the last execution
}

// planFor returns a plan for a delta in the given atom. Plans are kept by the size of the delta,
// in factors of 8, and made again when a relation has grown fourfold.
func (d *Database) planFor(r *rule, delta int) *plan {
	a := &r.atoms[delta]
	class := (bits.Len(uint((a.size-a.seen)/d.smallDelta)) + 2) / 3
	if !r.started {
		return d.newPlan(r, delta)
	}
	for len(a.plans) <= class {
		a.plans = append(a.plans, nil)
	}
	if p := a.plans[class]; p == nil || p.outgrown(r) {
		a.plans[class] = d.newPlan(r, delta)
	}
	return a.plans[class]
}

func (p *plan) outgrown(r *rule) bool {
	for i, size := range p.sizes {
		if r.atoms[i].size > 4*size+16 {
			return true
		}
	}
	return false
}

// newPlan starts from the delta unless another start is clearly cheaper.
func (d *Database) newPlan(r *rule, delta int) *plan {
	uses := r.uses()
	best := d.order(r, delta, uses)
	contested := len(r.atoms) > 1 && (best.crossed || r.spans[delta].size() >= d.smallDelta)
	if contested {
		// Indexes that later deltas will need anyway cost the usual order nothing.
		weight, lowest := float64(buildCost), best.cost/2
		if !r.started {
			if r.recursive {
				weight = 0
			}
			lowest = best.cost + weight*best.backlog
		}
		most := float64(r.spans[delta].size())
		for lead := range r.atoms {
			if lead == delta || r.started && r.spans[lead].size() > r.spans[delta].size() {
				continue
			}
			// A plan that is used again must not read a whole table for each small delta, even behind a tiny one.
			if p := d.order(r, lead, uses); p.cost+weight*p.backlog < lowest && (!r.started || p.swept <= most) {
				best, lowest = p, p.cost+weight*p.backlog
			}
		}
	}
	if contested || len(r.atoms) > 2 {
		for _, a := range r.atoms {
			best.sizes = append(best.sizes, a.size)
		}
	}
	best.parallel = r.pure && best.lead != noAtom
	best.work = best.cost
	if best.lead != noAtom {
		best.work /= float64(r.spans[best.lead].size())
	}
	d.gather(r, best, best.steps)
	return best
}

// gather notes the indexes and sets that steps read.
func (d *Database) gather(r *rule, p *plan, steps []step) {
	for _, s := range steps {
		switch s.access {
		case lookup:
			p.indexes = append(p.indexes, d.table(s.Literal).Index(s.key))
		case contains:
			p.sets = append(p.sets, d.table(s.Literal))
			// What such a join finds depends on when its own results are inserted.
			p.parallel = p.parallel && d.table(s.Literal) != r.head
		default:
			d.gather(r, p, s.inner)
		}
	}
}

// uses counts the occurrences of each variable.
func (r *rule) uses() []int {
	uses := make([]int, len(r.Vars))
	count := func(terms ...lang.Term) {
		for _, t := range terms {
			if t != lang.Any {
				uses[t]++
			}
		}
	}
	count(r.Head.Args...)
	lang.Walk(r.Body, func(l *lang.Literal, _ bool) {
		count(l.Args...)
		count(l.Out, l.Target)
	})
	return uses
}

// planner orders one conjunction greedily.
type planner struct {
	db    *Database
	rule  *rule
	plan  *plan
	uses  []int // nil inside an aggregate, where every solution counts
	bound []bool
	todo  []*lang.Literal // in the order written
	steps []step
	rows  float64 // estimated solutions so far
}

func (d *Database) order(r *rule, lead int, uses []int) *plan {
	p := &plan{lead: lead}
	pl := planner{db: d, rule: r, plan: p, uses: uses, bound: r.Initial(), rows: 1}
	var first *lang.Literal
	if lead != noAtom {
		first = r.atoms[lead].literal
	}
	p.steps = pl.conjunction(r.Body, first)
	return p
}

func (pl *planner) conjunction(body []lang.Literal, first *lang.Literal) []step {
	pl.steps, pl.todo = make([]step, 0, len(body)), make([]*lang.Literal, len(body))
	for i := range body {
		pl.todo[i] = &body[i]
	}
	if first != nil {
		pl.place(slices.Index(pl.todo, first), true)
	}
	for len(pl.todo) > 0 {
		pl.place(pl.next(), false)
	}
	return pl.steps
}

// next picks the leftmost literal that needs no search, or else the most selective atom.
// Going from the left is what keeps a functor behind the guards written before it.
func (pl *planner) next() int {
	for i, l := range pl.todo {
		if l.Positive() && pl.isTest(l) || l.Ready(pl.bound) && !l.Positive() && (!l.Waits || i == 0) {
			return i
		}
	}
	best, bestConnected, bestFanout := -1, false, 0.0
	for i, l := range pl.todo {
		if !l.Positive() {
			continue
		}
		connected, fanout := pl.connected(l), pl.fanout(l)
		if best < 0 || connected && !bestConnected || connected == bestConnected && fanout < bestFanout {
			best, bestConnected, bestFanout = i, connected, fanout
		}
	}
	if best >= 0 {
		return best
	}
	// What is left waits for a literal on its left that in turn needs its result.
	return slices.IndexFunc(pl.todo, func(l *lang.Literal) bool { return l.Ready(pl.bound) })
}

// isTest reports whether an atom would bind nothing that the rest of the rule reads.
func (pl *planner) isTest(l *lang.Literal) bool {
	return !slices.ContainsFunc(l.Args, func(t lang.Term) bool {
		if t == lang.Any {
			return pl.uses == nil
		}
		return !pl.bound[t] && (pl.uses == nil || pl.uses[t] > 1)
	})
}

func (pl *planner) connected(l *lang.Literal) bool {
	return slices.ContainsFunc(l.Args, func(t lang.Term) bool {
		return t != lang.Any && pl.bound[t] && !pl.rule.Vars[t].Const
	})
}

func (pl *planner) atomOf(l *lang.Literal) int {
	return slices.IndexFunc(pl.rule.atoms, func(a atom) bool { return a.literal == l })
}

// fanout estimates the rows that an atom yields for each solution so far.
func (pl *planner) fanout(l *lang.Literal) float64 {
	var known uint64
	for c, t := range l.Args {
		if t != lang.Any && pl.bound[t] {
			known |= 1 << c
		}
	}
	table := pl.db.table(l)
	fanout := table.Fanout(known)
	if i := pl.atomOf(l); i != noAtom {
		fanout *= float64(pl.rule.spans[i].size()) / float64(table.Len())
	}
	return fanout
}

func (pl *planner) place(i int, leads bool) {
	l := pl.todo[i]
	pl.todo = slices.Delete(pl.todo, i, i+1)
	s := step{Literal: l, bound: slices.Clone(pl.bound), atom: noAtom}
	switch l.Form {
	case lang.Atom:
		pl.placeAtom(&s, leads)
	case lang.Aggregate:
		inner := planner{db: pl.db, rule: pl.rule, plan: pl.plan, bound: slices.Clone(pl.bound), rows: pl.rows}
		s.inner = inner.conjunction(l.Body, nil)
	default:
		pl.plan.cost += pl.rows
	}
	l.Bind(pl.bound)
	pl.steps = append(pl.steps, s)
}

func (pl *planner) placeAtom(s *step, leads bool) {
	l, p, table := s.Literal, pl.plan, pl.db.table(s.Literal)
	s.atom, s.once = pl.atomOf(l), l.Negated || pl.isTest(l)
	for c, t := range l.Args {
		if t != lang.Any && pl.bound[t] && !leads {
			s.key = append(s.key, c)
		}
	}
	switch len(s.key) {
	case 0:
		s.access = scan
	case len(l.Args):
		s.access = contains
	default:
		s.access = lookup
		p.backlog += float64(table.Len())
		if x := table.FindIndex(s.key); x != nil {
			p.backlog -= float64(x.Built())
		}
	}
	if leads {
		p.cost += float64(pl.rule.spans[s.atom].size())
	}
	p.cost += lookupCost * pl.rows
	if !s.once {
		p.crossed = p.crossed || !leads && !pl.connected(l)
		fanout := pl.fanout(l)
		if pl.rows <= 1 {
			p.swept = max(p.swept, fanout)
		}
		pl.rows *= fanout
		p.cost += pl.rows
	}
}
