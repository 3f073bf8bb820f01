package store

import (
	"math/bits"
	"slices"
	"sort"
)

// denseSlack is how many slots a directly addressed index may spend for each row.
const denseSlack = 8

// Index groups the rows of a table by the values of some columns.
//
// The entries of one key lie side by side, in order of insertion. An entry is the number of a row and
// then the row's other columns, so a join reads nothing else. A slot is the count and the start of a key's
// entries, and then the key, unless the index is dense and the key is the slot's own position.
type Index struct {
	table   *Table
	columns []int
	others  []int
	key     []uint32 // working space for Update
	built   int      // rows that have entries

	dense bool
	slots []uint32
	shift uint8 // a hash shifted right by this is a slot
	keys  int   // slots in use, when not dense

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

// Find returns the entries of a key.
func (x *Index) Find(key []uint32) []uint32 {
	if x.built == 0 {
		return nil
	}
	if x.dense {
		return x.Find1(key[0])
	}
	return x.group(x.probe(key))
}

// Find1 is Find for an index on one column.
func (x *Index) Find1(key uint32) []uint32 {
	if !x.dense {
		return x.group(x.probe1(key))
	}
	if at := 2 * int(key); at < len(x.slots) {
		return x.group(at)
	}
	return nil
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

// probe returns the position of the slot that holds a key, or else of the empty one where it belongs.
func (x *Index) probe(key []uint32) int {
	size := 2 + len(key)
	at := int(mix(hash(key))>>(x.shift&63)) * size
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

// Update adds the rows that the table has gained.
func (x *Index) Update() {
	t := x.table
	if x.built == t.count {
		return
	}
	if t.count >= 2*x.built || x.dense && !x.stretch(x.built) {
		x.rebuild()
		return
	}
	stride := x.Stride()
	for row := x.built; row < t.count; row++ {
		at := x.claim(row)
		count, start := x.slots[at], x.slots[at+1]
		if count&(count-1) == 0 || start < x.tight {
			end, room := len(x.entries), stride<<bits.Len32(count)
			x.entries = reserve(x.entries, room)[:end+room]
			copy(x.entries[end:], x.group(at))
			start = uint32(end / stride)
		}
		x.slots[at], x.slots[at+1] = count+1, start
		x.write(int(start+count), row)
	}
	x.built = t.count
}

// stretch makes a dense index cover the keys of the rows from a given one, unless they are too sparse.
func (x *Index) stretch(from int) bool {
	t := x.table
	var top uint32
	for i := from*t.width + x.columns[0]; i < len(t.rows); i += t.width {
		top = max(top, t.rows[i])
	}
	if more := 2*(int(top)+1) - len(x.slots); more > 0 {
		if int(top) > denseSlack*t.count+1024 {
			return false
		}
		x.slots = reserve(x.slots, more)[:len(x.slots)+more]
	}
	return true
}

// rebuild sorts all rows into tight groups by counting.
func (x *Index) rebuild() {
	t := x.table
	x.slots, x.keys = nil, 0
	size := 2
	if x.dense = len(x.columns) == 1 && x.stretch(0); !x.dense {
		size += len(x.columns)
		x.resize(4)
	}
	for row := range t.count {
		at := x.claim(row)
		x.slots[at]++
	}
	var end uint32
	for at := 0; at < len(x.slots); at += size {
		end += x.slots[at]
		x.slots[at+1] = end
	}
	x.entries = make([]uint32, t.count*x.Stride())
	for row := t.count - 1; row >= 0; row-- {
		at := x.claim(row)
		x.slots[at+1]--
		x.write(int(x.slots[at+1]), row)
	}
	x.built, x.tight = t.count, end
}

// claim returns the position of the slot for a row's key. If its count is 0 the caller must raise it.
func (x *Index) claim(row int) int {
	if x.dense {
		return 2 * int(x.table.rows[row*x.table.width+x.columns[0]])
	}
	return x.claimHashed(row)
}

func (x *Index) claimHashed(row int) int {
	tuple, key := x.table.rows[row*x.table.width:], x.key
	for i, c := range x.columns {
		key[i] = tuple[c]
	}
	at := x.probe(key)
	if x.slots[at] != 0 {
		return at
	}
	if log := 64 - int(x.shift); x.keys >= 5<<log/8 {
		x.resize(log + 1)
		at = x.probe(key)
	}
	x.keys++
	copy(x.slots[at+2:], key)
	return at
}

func (x *Index) resize(log int) {
	old, size := x.slots, 2+len(x.columns)
	x.slots, x.shift = make([]uint32, size<<log), uint8(64-log)
	for slot := range slices.Chunk(old, size) {
		if slot[0] != 0 {
			copy(x.slots[x.probe(slot[2:]):], slot)
		}
	}
}

func (x *Index) write(entry, row int) {
	to, from := x.entries[entry*(1+len(x.others)):], x.table.rows[row*x.table.width:]
	to[0] = uint32(row)
	for i, c := range x.others {
		to[1+i] = from[c]
	}
}
