package store

import (
	"math/bits"
	"runtime"
)

// chainedFanout is the most rows that a typical key may have in an index of chains.
const chainedFanout = 12

// chains is the form of an index whose keys have few rows each. It copies no values: a key leads to
// its newest row, and each row to the one before. That takes a third of the memory of groups.
type chains struct {
	heads []uint32 // by key, if the index is dense: one more than its newest row
	slots []uint64 // otherwise half of a key's hash, and one more than its newest row
	older []uint32 // by row: one more than the row before it with the same key
}

// Chained reports whether the index must be read with Gather, and not with Find.
func (x *Index) Chained() bool { return x.chains != nil }

// Gather appends, as Find would return them, the entries of a key whose rows are from lo up to hi.
func (x *Index) Gather(entries, key []uint32, lo, hi int) []uint32 {
	c, t, first := x.chains, x.table, len(entries)
	var next uint32
	if x.dense {
		if int(key[0]) < len(c.heads) {
			next = c.heads[key[0]]
		}
	} else if word, bit := x.presence(key[0]); *word&bit != 0 {
		next = uint32(*x.link(key, halfHash(key)))
	}
	for ; int(next) > lo; next = c.older[next-1] {
		if row := int(next - 1); row < hi {
			entries = append(entries, next-1)
			for _, column := range x.others {
				entries = append(entries, t.rows[row*t.width+column])
			}
		}
	}
	stride := x.Stride()
	for i, j := first, len(entries)-stride; i < j; i, j = i+stride, j-stride {
		for k := range stride {
			entries[i+k], entries[j+k] = entries[j+k], entries[i+k]
		}
	}
	return entries
}

func halfHash(key []uint32) uint64 { return mix(hash(key)) &^ (1<<32 - 1) }

// link returns the slot that holds a key, or else the empty one where it belongs.
func (x *Index) link(key []uint32, half uint64) *uint64 {
	slots := x.chains.slots
	for i := half >> (x.shift & 63); ; i++ {
		slot := &slots[i&uint64(len(slots)-1)]
		if *slot == 0 || (*slot^half)>>32 == 0 && x.hasKey(int(uint32(*slot)-1), key) {
			return slot
		}
	}
}

func (x *Index) hasKey(row int, key []uint32) bool {
	tuple := x.table.rows[row*x.table.width:]
	for i, c := range x.columns {
		if tuple[c] != key[i] {
			return false
		}
	}
	return true
}

// extendChains links the rows that the table has gained. It reports false if their keys are too sparse for a dense index.
func (x *Index) extendChains() bool {
	c, t := x.chains, x.table
	if x.dense {
		top := x.top(x.built)
		if more := int(top) + 1 - len(c.heads); more > 0 {
			if !x.isDense(top) {
				return false
			}
			c.heads = reserve(c.heads, more)[:top+1]
		}
	}
	c.older = reserve(c.older, t.count-x.built)
	for x.dense && x.built < t.count {
		head := &c.heads[t.rows[x.built*t.width+x.columns[0]]]
		x.built++
		c.older, *head = append(c.older, *head), uint32(x.built)
	}
	for x.built < t.count {
		x.linkBatch(min(Batch, t.count-x.built))
	}
	return true
}

func (x *Index) linkBatch(n int) {
	c := x.chains
	if 3*(x.keys+n) > 2*len(c.slots) {
		x.growSlots(x.keys + n)
	}
	var halves [Batch]uint64
	var sum uint64
	for i := range n {
		halves[i] = halfHash(x.keyOf(x.built + i))
		sum += c.slots[halves[i]>>(x.shift&63)]
	}
	runtime.KeepAlive(sum)
	for _, half := range halves[:n] {
		key := x.keyOf(x.built)
		slot := x.link(key, half)
		if *slot == 0 {
			x.keys++
			x.announce(key)
		}
		x.built++
		c.older, *slot = append(c.older, uint32(*slot)), half|uint64(x.built)
	}
}

// growSlots makes room for so many keys. Slots are the high bits of a hash, so both tables are walked in order.
func (x *Index) growSlots(keys int) {
	c, log := x.chains, bits.Len(uint(max(keys+keys/2, smallestTable-1)))
	old := c.slots
	c.slots, x.shift, x.present = make([]uint64, 1<<log), uint8(64-log), make([]uint64, 1<<log/4)
	for _, slot := range old {
		if slot != 0 {
			i := slot >> x.shift
			for c.slots[i&(1<<log-1)] != 0 {
				i++
			}
			c.slots[i&(1<<log-1)] = slot
		}
	}
	for row := range x.built {
		word, bit := x.presence(x.table.rows[row*x.table.width+x.columns[0]])
		*word |= bit
	}
}
