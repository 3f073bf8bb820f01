// Package store keeps tuples of 32-bit values in pages, with a set to refuse duplicates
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
	pages   [][]uint32
	count   int
	room    int // the rows that the pages have room for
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

// Append adds whole rows without looking for duplicates.
func (t *Table) Append(values []uint32) {
	for ; len(values) > 0; values = values[t.width:] {
		t.push(values)
	}
}

// Compact removes repeated rows and returns the numbers that they had, in order.
func (t *Table) Compact() []int {
	t.Check()
	gone := t.repeats
	if len(gone) == 0 {
		return nil
	}
	kept, next := gone[0], 0
	for row := gone[0]; row < t.count; row++ {
		if next < len(gone) && gone[next] == row {
			next++
		} else {
			copy(t.Row(kept), t.Row(row))
			kept++
		}
	}
	t.count, t.checked, t.repeats, t.set.spanned = kept, kept, nil, min(t.set.spanned, gone[0])
	if t.set.bitmap == nil {
		clear(t.set.words)
		t.refill()
	}
	for _, x := range t.indexes {
		if x.built > gone[0] {
			x.reset(true)
			x.Update()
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
