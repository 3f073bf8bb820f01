package engine

import (
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/store"
)

// sieve inserts the derived tuples that no tuple already in a relation subsumes. It runs on the first worker.
//
// It chains the rows that agree in all but the last column. An index would not do: a join may be
// reading it, and it would have to change after every tuple.
type sieve struct {
	table  *store.Table
	tests  []func(tuple []Value, old Value) bool
	join   func(a, b Value) (Value, bool) // nil unless Options.Join has one
	groups *store.Interner
	newest []int32 // by group, its last row, or noRow
	older  []int32 // by row, the one before it in its group, or noRow
	// superseded says by row that a later one subsumes it. Only a relation with a join has such rows.
	superseded []bool
	old        []Value // working space
}

const noRow = -1

func (d *Database) newSieve(rel *Relation) *sieve {
	s := &sieve{table: rel.table, join: d.options.Join[rel.decl.Name], groups: store.NewInterner(max(rel.table.Width()-1, 1)), newest: []int32{noRow}}
	for _, source := range rel.decl.Subsumptions {
		r := d.newRule(source)
		j := joiner{d.workers[0], r, d.order(r, noAtom, nil), r.values}
		holds := false
		body := j.chain(j.plan.steps, func() { holds = true })
		s.tests = append(s.tests, func(tuple []Value, old Value) bool {
			for i, v := range tuple {
				j.registers[r.Given[i]] = v
			}
			j.registers[r.Given[len(tuple)]], holds = old, false
			j.spend(len(tuple))
			body()
			return holds
		})
	}
	return s
}

func (s *sieve) group(tuple []Value) Value {
	if len(tuple) == 1 {
		return 0
	}
	group := s.groups.Intern(tuple[:len(tuple)-1])
	if int(group) == len(s.newest) {
		s.newest = append(s.newest, noRow)
	}
	return group
}

// link adds the next row to a group.
func (s *sieve) link(group Value) {
	s.older, s.superseded = append(s.older, s.newest[group]), append(s.superseded, false)
	s.newest[group] = int32(len(s.older) - 1)
}

// insert adds a tuple unless it is known or subsumed, and reports whether it did.
func (s *sieve) insert(tuple []Value) bool {
	s.table.Check()
	for row := len(s.older); row < s.table.Len(); row++ {
		s.link(s.group(s.table.Row(row)))
	}
	if s.table.Contains(tuple) {
		return false
	}
	group := s.group(tuple)
	if s.subsumed(tuple, group) {
		return false
	}
	s.joinNewest(tuple, group)
	if s.table.Contains(tuple) {
		return false
	}
	if s.join != nil {
		s.supersede(tuple, group)
	}
	s.link(group)
	return s.table.Insert(tuple)
}

// supersede takes out of a group the rows that a new tuple subsumes.
func (s *sieve) supersede(tuple []Value, group Value) {
	for link := &s.newest[group]; *link != noRow; {
		row := int(*link)
		s.old = append(s.old[:0], s.table.Row(row)...)
		if slices.ContainsFunc(s.tests, func(test func([]Value, Value) bool) bool { return test(s.old, tuple[len(tuple)-1]) }) {
			s.superseded[row], *link = true, s.older[row]
		} else {
			link = &s.older[row]
		}
	}
}

// skips reports whether joins and lookups pass over some rows.
func (s *sieve) skips() bool { return s != nil && s.join != nil }

func (s *sieve) current(row int) bool { return row >= len(s.superseded) || !s.superseded[row] }

// scan calls loop with each run of current rows from lo up to hi.
func (s *sieve) scan(lo, hi int, loop func(rows []Value)) {
	for ; lo < hi; lo++ {
		start := lo
		for lo < hi && s.current(lo) {
			lo++
		}
		scanRows(s.table, start, lo, loop)
	}
}

// appendCurrent appends the entries of an index whose rows are current.
func (s *sieve) appendCurrent(to, entries []Value, stride int) []Value {
	for entry := range slices.Chunk(entries, stride) {
		if s.current(int(entry[0])) {
			to = append(to, entry...)
		}
	}
	return to
}

// joinNewest joins a tuple's last column with that of the newest row that it can be joined with,
// which has those of the rows before it.
func (s *sieve) joinNewest(tuple []Value, group Value) {
	last := len(tuple) - 1
	for row := int(s.newest[group]); s.join != nil && row != noRow; row = int(s.older[row]) {
		if both, ok := s.join(tuple[last], s.table.Row(row)[last]); ok {
			tuple[last] = both
			return
		}
	}
}

func (s *sieve) subsumed(tuple []Value, group Value) bool {
	for row := int(s.newest[group]); row != noRow; row = int(s.older[row]) {
		old := s.table.Row(row)[len(tuple)-1]
		for _, test := range s.tests {
			if test(tuple, old) {
				return true
			}
		}
	}
	return false
}
