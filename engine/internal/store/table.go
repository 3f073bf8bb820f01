// Package store keeps tuples of 32-bit values in flat arrays, with a set to refuse duplicates
// and indexes to join on. Both are built on first use. Nothing here locks: any number of
// goroutines may read a table whose set and indexes are up to date, or one may write.
package store

import "slices"

// Batch is the most tuples that InsertBatch and AppendAbsent take at once. Handling tuples in
// batches lets their cache misses overlap.
const Batch = 256

// Table is a list of rows in order of insertion. A row's number never changes, except by Compact.
type Table struct {
	width   int
	rows    []uint32
	count   int // len(rows) / width
	set     set
	checked int   // rows that the set has seen
	repeats []int // checked rows that repeat an earlier one, in order
	indexes []*Index
	fanouts []fanout
}

// NewTable makes a table whose rows have width values, at least one.
func NewTable(width int) *Table { return &Table{width: width} }

// Width is the number of values in a row.
func (t *Table) Width() int { return t.width }

// Len counts the rows, with any repeats that Append has added since Compact.
func (t *Table) Len() int { return t.count }

// Rows is the values of the rows from lo up to hi.
func (t *Table) Rows(lo, hi int) []uint32 { return t.rows[lo*t.width : hi*t.width : hi*t.width] }

// Append adds whole rows without looking for duplicates.
func (t *Table) Append(values []uint32) {
	t.rows = append(reserve(t.rows, len(values)), values...)
	if len(values) == t.width {
		t.count++
	} else {
		t.count = len(t.rows) / t.width
	}
}

// reserve makes room for n more values. It doubles, where append would copy a long array many times.
func reserve(s []uint32, n int) []uint32 {
	if len(s)+n <= cap(s) {
		return s
	}
	grown := make([]uint32, len(s), max(2*cap(s), len(s)+n, 16))
	copy(grown, s)
	return grown
}

// push appends a tuple to reserved room. For a few values a loop beats the call that append makes.
func push(s, tuple []uint32) []uint32 {
	end := len(s)
	s = s[:end+len(tuple)]
	for c, v := range tuple {
		s[end+c] = v
	}
	return s
}

// Check brings the set up to date, as Contains and AppendAbsent require.
func (t *Table) Check() {
	if t.checked == t.count {
		return
	}
	t.makeRoom(t.rows[t.checked*t.width:], t.count)
	t.set.enter(t, t.checked, t.count, func(row int) { t.repeats = append(t.repeats, row) })
	t.checked = t.count
}

// Compact removes repeated rows and returns the numbers that they had, in order.
func (t *Table) Compact() []int {
	t.Check()
	gone := t.repeats
	if len(gone) == 0 {
		return nil
	}
	kept := t.rows[:gone[0]*t.width]
	for i, row := range gone {
		end := t.count
		if i+1 < len(gone) {
			end = gone[i+1]
		}
		kept = append(kept, t.Rows(row+1, end)...)
	}
	t.rows, t.repeats = kept, nil
	t.count -= len(gone)
	t.checked = t.count
	if t.set.mode == numbered {
		clear(t.set.words)
		t.set.enter(t, 0, t.count, func(int) {})
	}
	for _, x := range t.indexes {
		if x.built > gone[0] {
			x.rebuild()
		}
	}
	return gone
}

// Index returns the index on the given columns. It is empty until its first Update.
func (t *Table) Index(columns []int) *Index {
	if x := t.FindIndex(columns); x != nil {
		return x
	}
	x := newIndex(t, slices.Clone(columns))
	t.indexes = append(t.indexes, x)
	return x
}

// FindIndex is like Index, but returns nil rather than make one.
func (t *Table) FindIndex(columns []int) *Index {
	for _, x := range t.indexes {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	return nil
}
