package store

import (
	"slices"
	"sort"
)

// Index groups the rows of a table by the values of some columns.
//
// The entries of one key lie side by side, in order of insertion. An entry is the number of a row and
// then the row's other columns, so a join reads nothing else. A slot is the count and the start of a key's
// entries, and then the key, unless the index is dense and the key is the slot's own position.
// While keys have few rows each, it has chains in place of slots and entries.
type Index struct {
	table   *Table
	columns []int
	others  []int
	key     []uint32 // working space for Update
	built   int      // rows that have entries

	chains *chains
	judged int // rows when its form was last chosen
	dense  bool
	slots  []uint32
	shift  uint8 // a hash shifted right by this is a slot
	keys   int   // slots in use, when not dense
	// present has a bit for the first value of each hashed key, modulo its length. Most lookups in
	// a sparse relation find nothing, and this tells them so from a fraction of the memory.
	present []uint64

	entries []uint32
	tight   uint32 // groups that start before this entry have no spare room; the rest fill a power of two
}

func newIndex(t *Table, columns []int) *Index {
	x := &Index{table: t, columns: columns, key: make([]uint32, len(columns)), dense: true}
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

// Find returns the entries of a key, unless the index is [Index.Chained].
func (x *Index) Find(key []uint32) []uint32 {
	if x.built == 0 {
		return nil
	}
	if len(key) == 1 {
		return x.Find1(key[0])
	}
	if len(key) == 0 {
		return x.group(x.probe(key))
	}
	if word, bit := x.presence(key[0]); *word&bit == 0 {
		return nil
	}
	return x.group(x.probe(key))
}

// Find1 is Find for an index on one column.
func (x *Index) Find1(key uint32) []uint32 {
	if !x.dense {
		if word, bit := x.presence(key); *word&bit == 0 {
			return nil
		}
		return x.group(x.probe1(key))
	}
	if at := 2 * int(key); at < len(x.slots) {
		return x.group(at)
	}
	return nil
}

func (x *Index) presence(first uint32) (word *uint64, bit uint64) {
	return &x.present[int(first>>6)&(len(x.present)-1)], 1 << (first & 63)
}

func (x *Index) group(slot int) []uint32 {
	stride := 1 + len(x.others)
	return x.entries[int(x.slots[slot+1])*stride:][:int(x.slots[slot])*stride]
}

// Within keeps those of a key's entries whose rows are from lo up to hi.
func (x *Index) Within(entries []uint32, lo, hi int) []uint32 {
	stride := x.Stride()
	first := func(row int) int {
		return stride * sort.Search(len(entries)/stride, func(i int) bool { return int(entries[i*stride]) >= row })
	}
	if len(entries) > 0 && int(entries[len(entries)-stride]) >= hi {
		entries = entries[:first(hi)]
	}
	if len(entries) > 0 && int(entries[0]) < lo {
		entries = entries[first(lo):]
	}
	return entries
}

// home is the position of the slot where the search for a key starts.
func (x *Index) home(key []uint32) int { return int(mix(hash(key))>>(x.shift&63)) * (2 + len(key)) }

// probe returns the position of the slot that holds a key, or else of the empty one where it belongs.
func (x *Index) probe(key []uint32) int {
	at, size := x.home(key), 2+len(key)
	for x.slots[at] != 0 && !slices.Equal(x.slots[at+2:at+size], key) {
		if at += size; at == len(x.slots) {
			at = 0
		}
	}
	return at
}

func (x *Index) probe1(key uint32) int {
	at := int(mix(uint64(key)*golden)>>(x.shift&63)) * 3
	for x.slots[at] != 0 && x.slots[at+2] != key {
		if at += 3; at == len(x.slots) {
			at = 0
		}
	}
	return at
}
