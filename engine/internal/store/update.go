package store

import (
	"math"
	"math/bits"
	"runtime"
	"slices"
)

// denseSlack is how many heads a directly addressed index may spend for each row.
const denseSlack = 8

// Update adds the rows that the table has gained.
func (x *Index) Update() {
	if x.built < x.table.count {
		x.update()
	}
}

func (x *Index) update() {
	t := x.table
	if x.built == 0 || t.count >= 2*x.judged && !x.dense {
		if x.judged = t.count; x.built == 0 || x.suitsDense(0) {
			x.reset(x.suitsDense(0))
		}
	} else if x.dense && !x.suitsDense(x.built) {
		x.reset(false)
	}
	for x.built < t.count {
		if rows := t.Run(x.built, min(x.built+Batch, t.count)); x.dense {
			x.enterDense(rows)
		} else {
			x.enterHashed(rows)
		}
	}
}

func (x *Index) reset(dense bool) {
	*x = Index{table: x.table, columns: x.columns, others: x.others, judged: x.table.count, dense: dense}
}

// suitsDense reports whether the keys of the rows from a given one are small numbers.
func (x *Index) suitsDense(from int) bool {
	t := x.table
	for len(x.columns) == 1 && from < t.count {
		rows := t.Run(from, t.count)
		for at := x.columns[0]; at < len(rows); at, from = at+t.width, from+1 {
			if int64(rows[at]) > denseSlack*int64(t.count)+4*pageRows {
				return false
			}
		}
	}
	return len(x.columns) == 1
}

func (x *Index) enterDense(rows []uint32) {
	for at := x.columns[0]; at < len(rows); at += x.table.width {
		head := x.heads.cell(rows[at])
		*head = x.enter(*head)
	}
}

func (x *Index) enterHashed(rows []uint32) {
	var buffer [Batch]uint64
	var values [64]uint32
	s, width := &x.slots, x.table.width
	hashes, key := buffer[:len(rows)/width], values[:len(x.columns)]
	if x.keys+len(hashes) > s.room {
		x.grow(max(2*x.keys, x.keys+len(hashes)))
	}
	s.admit(x.table.count)
	for i := range hashes {
		hashes[i] = x.hashOf(rows[i*width:])
	}
	runtime.KeepAlive(s.touch(hashes))
	for i, h := range hashes {
		for k, c := range x.columns {
			key[k] = rows[i*width+c]
		}
		slot := x.slot(h, key)
		if *slot == 0 {
			x.keys++
			x.announce(rows[i*width:])
		}
		*slot = s.word(h, int(x.enter(*slot&s.rows))-1)
	}
}

func (x *Index) hashOf(tuple []uint32) (h uint64) {
	for _, c := range x.columns {
		h = step(h, tuple[c])
	}
	return mix(h)
}

func (x *Index) announce(tuple []uint32) {
	if len(x.columns) > 0 {
		v := tuple[x.columns[x.telling]]
		x.present[int(v>>6)&(len(x.present)-1)] |= 1 << (v & 63)
	}
}

// grow makes room for so many keys.
func (x *Index) grow(keys int) {
	old := x.slots
	x.slots, x.present = newSlots(keys), make([]uint64, 1<<bits.Len(uint(keys/8)))
	x.slots.admit(x.table.count)
	x.telling = x.mostSelective()
	var rows [Batch]int
	var hashes [Batch]uint64
	for words := range slices.Chunk(old.words, Batch) {
		n := 0
		for _, w := range words {
			rows[uint8(n)] = old.row(w)
			n += int(min(w, 1))
		}
		for i, row := range rows[:n] {
			hashes[i] = x.hashOf(x.table.Row(row))
		}
		for i, row := range rows[:n] {
			x.slots.put(hashes[i], row)
			x.announce(x.table.Row(row))
		}
	}
}

// mostSelective returns the position in a key of the column in which the fewest rows agree.
func (x *Index) mostSelective() (best int) {
	if len(x.columns) < 2 || x.table.count < pageRows {
		return 0
	}
	least := math.Inf(1)
	for i, c := range x.columns {
		if fanout := x.table.sample(1 << c); fanout < least {
			best, least = i, fanout
		}
	}
	return best
}

// enter adds the next row to the key that has a head, and returns its new head.
func (x *Index) enter(head uint32) uint32 {
	row := x.built
	x.built++
	if head == 0 {
		return uint32(row + 1)
	}
	if link := x.links.get(head - 1); link >= grouped {
		group := &x.groups[link-grouped]
		end := len(*group)
		*group = reserve(*group, x.Stride())[:end+x.Stride()]
		x.write((*group)[end:], row)
		return head
	}
	*x.links.cell(uint32(row)) = head
	// Measuring the chain for one row in eight finds a long one soon enough.
	if uint64(row)*golden>>61 == 0 {
		x.group(row)
	}
	return uint32(row + 1)
}

// group turns the chain that ends in a row into a group, if it is long.
func (x *Index) group(row int) {
	n, stride := 0, x.Stride()
	for next := uint32(row + 1); next != 0; next = x.links.get(next - 1) {
		n++
	}
	if n < longChain {
		return
	}
	entries := make([]uint32, n*stride, (n+n/4)*stride)
	for next := uint32(row + 1); next != 0; next = x.links.get(next - 1) {
		n--
		x.write(entries[n*stride:], int(next-1))
	}
	*x.links.cell(uint32(row)) = grouped + uint32(len(x.groups))
	x.groups = append(x.groups, entries)
}
