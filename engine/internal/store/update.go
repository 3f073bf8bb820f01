package store

import (
	"math/bits"
	"runtime"
	"slices"
)

// denseSlack is how many slots a directly addressed index may spend for each row.
const denseSlack = 8

// Update adds the rows that the table has gained.
func (x *Index) Update() {
	t := x.table
	if x.built == t.count {
		return
	}
	if x.built == 0 || x.outgrown() || x.Chained() && !x.extendChains() || !x.Chained() && x.dense && !x.stretch(x.built) {
		x.rebuild()
		return
	}
	stride := x.Stride()
	for row := x.built; row < t.count; row++ {
		if (row-x.built)%Batch == 0 {
			x.touch(row)
		}
		at := x.claim(row)
		count := x.slots[at]
		if count&(count-1) == 0 || x.slots[at+1] < x.tight {
			room := stride << bits.Len32(count)
			if len(x.entries)+room > cap(x.entries) {
				x.collect(room)
			}
			x.entries = x.move(at, x.entries, room)
		}
		x.slots[at]++
		x.write(int(x.slots[at+1]+count), row)
	}
	x.built = t.count
}

// outgrown looks, each time that the table has doubled, whether another form would suit the index better.
func (x *Index) outgrown() bool {
	if x.table.count < 2*x.judged {
		return false
	}
	x.judged = x.table.count
	return x.Chained() != x.suitsChains() || !x.dense && x.suitsDense()
}

func (x *Index) suitsDense() bool { return len(x.columns) == 1 && x.isDense(x.top(0)) }

func (x *Index) suitsChains() bool {
	var columns uint64
	for _, c := range x.columns {
		columns |= 1 << c
	}
	return columns != 0 && x.table.sample(columns) <= chainedFanout
}

// move copies the group of a slot to the end of some entries, which have the capacity to give it room.
func (x *Index) move(slot int, entries []uint32, room int) []uint32 {
	start := len(entries)
	entries = push(entries, x.group(slot))[:start+room]
	x.slots[slot+1] = uint32(start / x.Stride())
	return entries
}

// collect copies the groups to a larger array, leaving behind the places that they have outgrown.
func (x *Index) collect(extra int) {
	size, stride := x.slotSize(), x.Stride()
	live := extra
	for at := 0; at < len(x.slots); at += size {
		if count := x.slots[at]; count > 0 {
			live += stride << bits.Len32(count-1)
		}
	}
	entries := make([]uint32, 0, 2*live)
	for at := 0; at < len(x.slots); at += size {
		if count := x.slots[at]; count > 0 {
			entries = x.move(at, entries, stride<<bits.Len32(count-1))
		} else {
			x.slots[at+1] = 0
		}
	}
	x.entries, x.tight = entries, 0
}

func (x *Index) slotSize() int {
	if x.dense {
		return 2
	}
	return 2 + len(x.columns)
}

// top is the greatest key of the rows from a given one, for an index on one column.
func (x *Index) top(from int) (top uint32) {
	t := x.table
	for i := from*t.width + x.columns[0]; i < len(t.rows); i += t.width {
		top = max(top, t.rows[i])
	}
	return top
}

func (x *Index) isDense(top uint32) bool { return int(top) <= denseSlack*x.table.count+1024 }

// stretch makes a dense index cover the keys of the rows from a given one, unless they are too sparse.
func (x *Index) stretch(from int) bool {
	top := x.top(from)
	if more := 2*(int(top)+1) - len(x.slots); more > 0 {
		if !x.isDense(top) {
			return false
		}
		x.slots = reserve(x.slots, more)[:len(x.slots)+more]
	}
	return true
}

// rebuild links all rows into chains, or sorts them into tight groups by counting.
func (x *Index) rebuild() {
	t := x.table
	x.slots, x.entries, x.chains, x.keys = nil, nil, nil, 0
	if t.count > 1 && x.suitsChains() {
		x.chains, x.dense, x.built, x.judged = &chains{}, x.suitsDense(), 0, t.count
		x.extendChains()
		return
	}
	if x.dense = len(x.columns) == 1 && x.stretch(0); !x.dense {
		x.resize(4)
	}
	for row := range t.count {
		if row%Batch == 0 {
			x.touch(row)
		}
		at := x.claim(row)
		x.slots[at]++
	}
	var end uint32
	for at, size := 0, x.slotSize(); at < len(x.slots); at += size {
		end += x.slots[at]
		x.slots[at+1] = end
	}
	x.entries = make([]uint32, t.count*x.Stride())
	for row := t.count - 1; row >= 0; row-- {
		if row%Batch == Batch-1 {
			x.touch(row + 1 - Batch)
		}
		at := x.claim(row)
		x.slots[at+1]--
		x.write(int(x.slots[at+1]), row)
	}
	x.built, x.judged, x.tight = t.count, t.count, end
}

// touch loads the hashed slots for a batch of rows, so that their cache misses overlap.
func (x *Index) touch(from int) {
	if x.dense || len(x.slots) <= 2*cachedWords {
		return
	}
	var homes [Batch]int
	n := min(Batch, x.table.count-from)
	for i := range n {
		homes[i] = x.home(x.keyOf(from + i))
	}
	var sum uint32
	for _, at := range homes[:n] {
		sum += x.slots[at]
	}
	runtime.KeepAlive(sum)
}

func (x *Index) keyOf(row int) []uint32 {
	tuple := x.table.rows[row*x.table.width:]
	for i, c := range x.columns {
		x.key[i] = tuple[c]
	}
	return x.key
}

// claim returns the position of the slot for a row's key. If its count is 0 the caller must raise it.
func (x *Index) claim(row int) int {
	if x.dense {
		return 2 * int(x.table.rows[row*x.table.width+x.columns[0]])
	}
	return x.claimHashed(row)
}

func (x *Index) claimHashed(row int) int {
	key := x.keyOf(row)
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
	x.announce(key)
	return at
}

func (x *Index) announce(key []uint32) {
	if len(key) > 0 {
		word, bit := x.presence(key[0])
		*word |= bit
	}
}

func (x *Index) resize(log int) {
	old, size := x.slots, 2+len(x.columns)
	x.slots, x.shift = make([]uint32, size<<log), uint8(64-log)
	x.present = make([]uint64, 1<<log/4)
	for slot := range slices.Chunk(old, size) {
		if slot[0] != 0 {
			copy(x.slots[x.probe(slot[2:]):], slot)
			x.announce(slot[2:])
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
