package store

import (
	"runtime"
	"slices"
	"sort"
)

const (
	// grouped marks a link that is the number of a group.
	grouped = 1 << 31
	// longChain is the number of rows from which a key is worth a group.
	longChain = 12
)

// Index finds the rows of a table by the values of some columns.
//
// A key leads to its newest row, and each row links to the one before. Such a chain copies no values.
// A key with many rows gets a group instead, in which their entries lie side by side. An entry is the
// number of a row and then the row's other columns, so a join reads nothing else.
type Index struct {
	table   *Table
	columns []int
	others  []int
	built   int // rows that have been entered
	judged  int // rows when the form was last chosen

	dense bool
	heads column // by key, if it is dense: one more than a row
	slots slots  // otherwise
	keys  int    // slots in use
	// present has a bit for one value of each hashed key, modulo its length. Most lookups in
	// a sparse relation find nothing, and this tells them so from a fraction of the memory.
	present []uint64
	telling int // the position of that value in a key

	links  column // by row: one more than the row before it with the same key, or a group
	groups [][]uint32
}

func newIndex(t *Table, columns []int) *Index {
	x := &Index{table: t, columns: columns, dense: true}
	for c := range t.width {
		if !slices.Contains(columns, c) {
			x.others = append(x.others, c)
		}
	}
	return x
}

// Stride is the number of values in an entry.
func (x *Index) Stride() int { return 1 + len(x.others) }

// Built is the number of rows that the index covers.
func (x *Index) Built() int { return x.built }

// Find returns, in order, the entries of a key whose rows are from lo up to hi. They may lie in
// the buffer, which it grows as needed.
func (x *Index) Find(key []uint32, lo, hi int, buffer *[]uint32) []uint32 {
	head := x.head(key)
	if head == 0 {
		return nil
	}
	if link := x.links.get(head - 1); link >= grouped {
		return x.within(x.groups[link-grouped], lo, hi)
	}
	// A chain starts at its end, so the buffer is filled from its own.
	entries, stride := *buffer, x.Stride()
	at := len(entries)
	for next := head; int(next) > lo; next = x.links.get(next - 1) {
		if int(next) > hi {
			continue
		}
		if at < stride {
			more := len(entries) + 2*stride
			entries, at = append(make([]uint32, more, more+len(entries)), entries...), at+more
			*buffer = entries
		}
		at -= stride
		x.write(entries[at:], int(next-1))
	}
	return entries[at:]
}

// AppendRows appends the rows of a key, in order.
func (x *Index) AppendRows(rows, key []uint32) []uint32 {
	head, first := x.head(key), len(rows)
	if link := x.links.get(head - 1); link >= grouped {
		for entries := x.groups[link-grouped]; len(entries) > 0; entries = entries[x.Stride():] {
			rows = append(rows, entries[0])
		}
		return rows
	}
	for ; head != 0; head = x.links.get(head - 1) {
		rows = append(rows, head-1)
	}
	slices.Reverse(rows[first:])
	return rows
}

// head returns one more than the row that a key leads to, or 0.
func (x *Index) head(key []uint32) uint32 {
	switch {
	case x.built == 0:
		return 0
	case x.dense:
		return x.heads.get(key[0])
	case len(key) > 0 && x.presence(key[x.telling]) == 0:
		return 0
	}
	return *x.slot(hash(key), key) & x.slots.rows
}

func (x *Index) write(entry []uint32, row int) {
	tuple := x.table.Row(row)
	entry = entry[:1+len(x.others)]
	entry[0] = uint32(row)
	for i, c := range x.others {
		entry[1+i] = tuple[c]
	}
}

// within keeps those of a group's entries whose rows are from lo up to hi.
func (x *Index) within(entries []uint32, lo, hi int) []uint32 {
	stride := x.Stride()
	first := func(row int) int {
		return stride * sort.Search(len(entries)/stride, func(i int) bool { return int(entries[i*stride]) >= row })
	}
	if hi < x.built && int(entries[len(entries)-stride]) >= hi {
		entries = entries[:first(hi)]
	}
	if lo > 0 && len(entries) > 0 && int(entries[0]) < lo {
		entries = entries[first(lo):]
	}
	return entries
}

// presence is 1 if some key may have a value in the telling position, and else 0.
func (x *Index) presence(v uint32) int {
	return int(x.present[int(v>>6)&(len(x.present)-1)] >> (v & 63) & 1)
}

// slot returns the one that holds a key, or else the empty one where it belongs.
func (x *Index) slot(hash uint64, key []uint32) *uint32 {
	s := &x.slots
	for at := s.home(hash); ; at++ {
		at = s.next(at, hash)
		if w := &s.words[at]; *w == 0 || x.hasKey(s.row(*w), key) {
			return w
		}
	}
}

func (x *Index) hasKey(row int, key []uint32) bool {
	tuple := x.table.Row(row)
	for i, c := range x.columns {
		if tuple[c] != key[i] {
			return false
		}
	}
	return true
}

// Sift lists the positions of those of at most Batch rows, of any table, that may have a key. For each
// value of a key, from has the column that gives it, or -1 if it is likely to be as in key. Sift loads
// what the lookups will read first, so that those misses overlap.
func (x *Index) Sift(rows []uint32, width int, from []int, key []uint32, out *[Batch]uint8) []uint8 {
	n, column := 0, from[x.telling]
	switch {
	case x.built == 0:
	case column < 0:
		for ; n*width < len(rows); n++ {
			out[uint8(n)] = uint8(n)
		}
	case x.dense:
		var heads [Batch]uint32
		for i, at := 0, column; at < len(rows); i, at = i+1, at+width {
			head := x.heads.get(rows[at])
			out[uint8(n)], heads[uint8(n)] = uint8(i), head
			n += int(min(head, 1))
		}
		var sum uint32
		for _, head := range heads[:n] {
			sum += x.links.get(head-1) + x.table.Row(int(head - 1))[0]
		}
		runtime.KeepAlive(sum)
	default:
		for i, at := 0, column; at < len(rows); i, at = i+1, at+width {
			out[uint8(n)] = uint8(i)
			n += x.presence(rows[at])
		}
		if len(x.slots.words) > cachedSlots && n > 1 {
			runtime.KeepAlive(x.warm(rows, width, from, key, out[:n]))
		}
	}
	return out[:n]
}

// warm loads the slots of the keys of some rows, and then the rows that those lead to.
func (x *Index) warm(rows []uint32, width int, from []int, key []uint32, positions []uint8) (sum uint32) {
	var buffer [Batch]uint64
	s, hashes := &x.slots, buffer[:len(positions)]
	for i, at := range positions {
		var h uint64
		for k, column := range from {
			if column < 0 {
				h = step(h, key[k])
			} else {
				h = step(h, rows[int(at)*width+column])
			}
		}
		hashes[i] = mix(h)
	}
	sum = s.touch(hashes)
	for i, h := range hashes {
		hashes[i] = uint64(s.words[s.next(s.home(h), h)] & s.rows)
	}
	for _, head := range hashes {
		row := uint32(max(head, 1) - 1)
		sum += x.links.get(row) + x.table.Row(int(row))[0]
	}
	return sum
}
