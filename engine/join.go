package engine

import (
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/store"
)

// joiner turns a plan into a chain of closures for one worker. Each closure runs one step and calls
// the next for every solution. Variables live in registers, which the closures hold by address.
type joiner struct {
	*worker
	rule      *rule
	plan      *plan
	registers []Value
}

func (w *worker) compile(r *rule, p *plan) func() {
	// The padding keeps the registers of different workers on different cache lines.
	const padding = 16
	registers := make([]Value, len(r.values)+2*padding)[padding:]
	copy(registers, r.values)
	j := joiner{w, r, p, registers}
	steps, next := p.steps, j.emit()
	if last := len(steps) - 1; steps[last].Positive() && !steps[last].once {
		if loop := j.emitLoop(&steps[last]); loop != nil {
			steps, next = steps[:last], j.source(&steps[last], loop)
		}
	}
	return j.chain(steps, next)
}

func (j *joiner) chain(steps []step, next func()) func() {
	for i := len(steps) - 1; i >= 0; i-- {
		switch s := &steps[i]; s.Form {
		case lang.Atom:
			next = j.atom(s, next)
		case lang.Compare:
			next = j.compare(s, next)
		case lang.Builtin:
			next = j.apply(s, j.builtin(s.Literal), next)
		case lang.Call:
			next = j.apply(s, j.db.options.Functors[s.Functor.Name], next)
		case lang.Pack:
			next = j.record(s, next)
		case lang.Aggregate:
			next = j.aggregate(s, next)
		}
	}
	return next
}

// operands gathers the values of some variables.
type operands struct {
	from   []*Value
	values []Value
}

func (j *joiner) operands(terms []lang.Term) *operands {
	// A whole cache line, for the same reason as the registers.
	o := &operands{make([]*Value, len(terms)), make([]Value, len(terms), len(terms)|15+1)}
	for i, t := range terms {
		o.from[i] = &j.registers[t]
	}
	return o
}

func (o *operands) load() []Value {
	values := o.values[:len(o.from)]
	for i, p := range o.from {
		values[i] = *p
	}
	return values
}

// cell pairs a position in a row, or in an index entry, with a register.
type cell struct {
	offset   int
	register *Value
}

// pattern is what to do with each row: copy some values to registers, then compare others.
type pattern struct {
	stride        int
	binds, checks []cell
}

func (j *joiner) pattern(s *step) pattern {
	var p pattern
	if s.access == lookup {
		p.stride++ // past the number of the row
	}
	for c, t := range s.Args {
		if slices.Contains(s.key, c) {
			continue
		}
		switch {
		case t == lang.Any:
		case s.bound[t] || slices.Contains(s.Args[:c], t):
			p.checks = append(p.checks, cell{p.stride, &j.registers[t]})
		default:
			p.binds = append(p.binds, cell{p.stride, &j.registers[t]})
		}
		p.stride++
	}
	return p
}

func (p *pattern) match(row []Value) bool {
	for _, c := range p.binds {
		*c.register = row[c.offset]
	}
	for _, c := range p.checks {
		if *c.register != row[c.offset] {
			return false
		}
	}
	return true
}

func (j *joiner) atom(s *step, next func()) func() {
	if s.access == contains {
		table, tuple, want := j.db.table(s.Literal), j.operands(s.Args), !s.Negated
		return func() {
			if table.Contains(tuple.load()) == want {
				next()
			}
		}
	}
	if s.Negated {
		found := false
		search := j.source(s, func([]Value) { found = true })
		return func() {
			found = false
			if search(); !found {
				next()
			}
		}
	}
	loop := j.loop(s, next)
	if s.atom != noAtom && s.atom == j.plan.lead && !s.once {
		loop = j.sifted(loop)
	}
	return j.source(s, loop)
}

// source finds the rows or index entries of a step and, if there are any, hands them to loop.
func (j *joiner) source(s *step, loop func(rows []Value)) func() {
	w, table := j.worker, j.db.table(s.Literal)
	rows := &span{0, maxRows}
	if s.atom != noAtom {
		rows = &j.rule.spans[s.atom]
		if s.atom == j.plan.lead {
			rows = &w.lead
		}
	}
	sieve := j.db.relations[s.Relation.ID].sieve
	if s.access == scan {
		first := s.once && len(j.pattern(s).checks) == 0 && !sieve.skips()
		return func() {
			hi := min(rows.hi, table.Len())
			if first {
				hi = min(hi, rows.lo+1)
			}
			if w.spend(max(hi-rows.lo, 0)); sieve.skips() {
				sieve.scan(rows.lo, hi, loop)
			} else {
				scanRows(table, rows.lo, hi, loop)
			}
		}
	}
	index := table.Index(s.key)
	if all := loop; sieve.skips() {
		var current []Value
		loop = func(entries []Value) {
			current = sieve.appendCurrent(current[:0], entries, index.Stride())
			all(current)
		}
	}
	key := j.key(s)
	var buffer []Value
	return func() {
		if entries := index.Find(key.load(), rows.lo, rows.hi, &buffer); len(entries) > 0 {
			w.spend(len(entries))
			loop(entries)
		}
	}
}

// key gathers the values that a lookup knows.
func (j *joiner) key(s *step) *operands {
	terms := make([]lang.Term, len(s.key))
	for i, c := range s.key {
		terms[i] = s.Args[c]
	}
	return j.operands(terms)
}

// scanRows calls loop with the rows from lo up to hi, at most a batch at a time.
func scanRows(table *store.Table, lo, hi int, loop func(rows []Value)) {
	for lo < hi {
		rows := table.Run(lo, min(lo+store.Batch, hi))
		loop(rows)
		lo += len(rows) / table.Width()
	}
}

// sifted returns a loop over the leading rows that passes over those for which the first lookup will
// find nothing. That is most of them, when many rules each wait for a few of one relation's tuples.
func (j *joiner) sifted(loop func(rows []Value)) func(rows []Value) {
	lead := &j.plan.steps[0]
	next := slices.IndexFunc(j.plan.steps, func(s step) bool { return s.access == lookup || s.Form == lang.Builtin })
	if next < 0 || j.plan.steps[next].access != lookup || j.plan.steps[next].Negated {
		return loop
	}
	s := &j.plan.steps[next]
	from, key := make([]int, len(s.key)), j.key(s)
	for i, c := range s.key {
		from[i] = slices.Index(lead.Args, s.Args[c])
	}
	if slices.Max(from) < 0 {
		return loop
	}
	index, width := j.db.table(s.Literal).Index(s.key), len(lead.Args)
	var positions [store.Batch]uint8
	return func(rows []Value) {
		for _, i := range index.Sift(rows, width, from, key.load(), &positions) {
			loop(rows[int(i)*width:][:width])
		}
	}
}

// loop calls next for each row that matches. The common shapes have loops of their own.
func (j *joiner) loop(s *step, next func()) func(rows []Value) {
	p, once := j.pattern(s), s.once
	stride := p.stride
	switch plain := len(p.checks) == 0 && !once; {
	case plain && len(p.binds) == 1:
		a := p.binds[0]
		return func(rows []Value) {
			for i := a.offset; i < len(rows); i += stride {
				*a.register = rows[i]
				next()
			}
		}
	case plain && len(p.binds) == 2:
		a, b := p.binds[0], p.binds[1]
		return func(rows []Value) {
			for i := 0; i < len(rows); i += stride {
				*a.register, *b.register = rows[i+a.offset], rows[i+b.offset]
				next()
			}
		}
	case plain && len(p.binds) == 3:
		a, b, c := p.binds[0], p.binds[1], p.binds[2]
		return func(rows []Value) {
			for i := 0; i < len(rows); i += stride {
				*a.register, *b.register, *c.register = rows[i+a.offset], rows[i+b.offset], rows[i+c.offset]
				next()
			}
		}
	}
	return func(rows []Value) {
		for i := 0; i < len(rows); i += stride {
			if p.match(rows[i:]) {
				if next(); once {
					return
				}
			}
		}
	}
}

// emit adds the head's tuple to the worker's batch.
func (j *joiner) emit() func() {
	w, from := j.worker, j.operands(j.rule.Head.Args).from
	full := len(from) * store.Batch
	return func() {
		tuple := w.batch[w.filled:][:len(from)]
		for i, p := range from {
			tuple[i] = *p
		}
		if w.filled += len(from); w.filled == full {
			w.flush()
		}
	}
}

// emitLoop is loop and emit in one, for a last step that compares nothing; otherwise it is nil.
// It copies from the rows straight to the batch, with no call for each tuple.
func (j *joiner) emitLoop(s *step) func(rows []Value) {
	p := j.pattern(s)
	if len(p.checks) > 0 {
		return nil
	}
	type copied struct{ to, from int }
	var fixed []cell
	var varying []copied
	for c, t := range j.rule.Head.Args {
		register := &j.registers[t]
		if i := slices.IndexFunc(p.binds, func(b cell) bool { return b.register == register }); i >= 0 {
			varying = append(varying, copied{c, p.binds[i].offset})
		} else {
			fixed = append(fixed, cell{c, register})
		}
	}
	w, width, stride := j.worker, len(j.rule.Head.Args), p.stride
	full := width * store.Batch
	if len(fixed) == 1 && len(varying) == 1 {
		f, v := fixed[0], varying[0]
		return func(rows []Value) {
			value, batch, at := *f.register, w.batch, w.filled
			for i := v.from; i < len(rows); i += stride {
				batch[at+f.offset], batch[at+v.to] = value, rows[i]
				if at += 2; at == full {
					w.filled, at = at, 0
					w.flush()
				}
			}
			w.filled = at
		}
	}
	return func(rows []Value) {
		for i := 0; i < len(rows); i += stride {
			tuple := w.batch[w.filled:]
			for _, f := range fixed {
				tuple[f.offset] = *f.register
			}
			for _, v := range varying {
				tuple[v.to] = rows[i+v.from]
			}
			if w.filled += width; w.filled == full {
				w.flush()
			}
		}
	}
}
