// Package store keeps tuples of 32-bit values in pages, with a set to refuse duplicates
// and indexes to join on. Both are built on first use. Nothing here locks: any number of
// goroutines may read a table whose set and indexes are up to date, or one may write.
package store

import (
	"runtime"
	"slices"
)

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
	var gone []int
	if len(t.repeats) > 0 {
		gone = t.dropRepeats()
	} else if t.checked < t.count {
		gone = t.dropUnchecked()
	}
	if len(gone) == 0 {
		return nil
	}
	t.set.spanned = min(t.set.spanned, gone[0])
	for _, x := range t.indexes {
		if x.built > gone[0] {
			x.reset(true)
			x.Update()
		}
	}
	return gone
}

// dropRepeats removes the repeated rows. Some have been checked, so the set is filled again.
func (t *Table) dropRepeats() (gone []int) {
	t.Check()
	gone = t.repeats
	kept, next := gone[0], 0
	for row := gone[0]; row < t.count; row++ {
		if next < len(gone) && gone[next] == row {
			next++
		} else {
			copy(t.Row(kept), t.Row(row))
			kept++
		}
	}
	t.count, t.checked, t.repeats = kept, kept, nil
	if t.set.bitmap == nil {
		clear(t.set.words)
		t.refill()
	}
	return gone
}

// dropUnchecked checks the remaining rows and closes the gaps as it goes, so it costs nothing for the rows before them.
func (t *Table) dropUnchecked() (gone []int) {
	var buffer [Batch]uint64
	for row := t.checked; row < t.count; {
		rows := t.Run(row, min(row+Batch, t.count))
		keys := buffer[:len(rows)/t.width]
		t.prepare(keys, rows)
		runtime.KeepAlive(t.set.touch(keys))
		for i, key := range keys {
			if tuple := rows[i*t.width:][:t.width]; t.add(key, tuple, t.checked) {
				copy(t.Row(t.checked), tuple)
				t.checked++
			} else {
				gone = append(gone, row)
			}
			row++
		}
	}
	t.count = t.checked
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
