package store

import (
	"runtime"
	"slices"
)

// set answers whether a table holds a tuple: from a bitmap if there is one, and else from its slots.
// A tuple's key is its bit in the one, and its hash in the other.
type set struct {
	slots
	bitmap  *bitmap
	spans   []uint32 // by column, the bits of the first spanned rows
	spanned int
}

// Scratch is one goroutine's working space for batches.
type Scratch struct {
	keys      [Batch]uint64
	positions [Batch]uint8
}

// keys gives each of some tuples its key. It is not ok if the set must first change to take them.
func (t *Table) keys(keys []uint64, tuples []uint32) bool {
	if b := t.set.bitmap; b != nil {
		return b.keys(keys, tuples)
	}
	for i := range keys {
		keys[i] = hash(tuples[i*t.width:][:t.width])
	}
	return t.set.words != nil
}

// prepare gives each of some tuples its key, in a set that has room for them.
func (t *Table) prepare(keys []uint64, tuples []uint32) {
	s, total := &t.set, max(t.checked+len(keys), t.count)
	if !t.keys(keys, tuples) || s.bitmap == nil && total > s.room {
		t.remake(tuples, total)
		t.keys(keys, tuples)
	}
	s.admit(total)
}

// remake chooses the form of a set that is to take some tuples and hold total in all.
func (t *Table) remake(tuples []uint32, total int) {
	s := &t.set
	if s.spans == nil {
		s.spans = make([]uint32, t.width)
	}
	for s.spanned < t.count {
		rows := t.Run(s.spanned, t.count)
		widen(s.spans, rows)
		s.spanned += len(rows) / t.width
	}
	widen(s.spans, tuples)
	s.slots, s.bitmap = slots{}, nil
	if s.bitmap = newBitmap(s.spans, total); s.bitmap == nil {
		s.slots = newSlots(max(total, 2*t.checked))
		s.admit(total)
	}
	t.refill()
}

// refill enters the checked rows in an empty set.
func (t *Table) refill() {
	var buffer [Batch]uint64
	s, repeats := &t.set, t.repeats
	for row := 0; row < t.checked; {
		rows := t.Run(row, min(row+Batch, t.checked))
		keys := buffer[:len(rows)/t.width]
		t.keys(keys, rows)
		runtime.KeepAlive(s.touch(keys))
		for _, key := range keys {
			switch {
			case len(repeats) > 0 && repeats[0] == row:
				repeats = repeats[1:]
			case s.bitmap != nil:
				s.bitmap.add(key)
			default:
				s.put(key, row)
			}
			row++
		}
	}
}

// find returns the slot that holds a tuple, or else the empty one where it belongs.
func (t *Table) find(key uint64, tuple []uint32) *uint32 {
	s := &t.set
	for at := s.home(key); ; at++ {
		at = s.next(at, key)
		if w := &s.words[at]; *w == 0 || equal(t.Row(s.row(*w)), tuple) {
			return w
		}
	}
}

// absent lists, in order, the positions of the keys that the set lacks.
func (t *Table) absent(keys []uint64, tuples []uint32, out *[Batch]uint8) []uint8 {
	s, n := &t.set, 0
	if s.bitmap != nil {
		words := s.bitmap.words
		for i, k := range keys {
			out[uint8(n)] = uint8(i)
			n += int(^words[k>>6] >> (k & 63) & 1)
		}
		return out[:n]
	}
	// In three passes, so that the misses of the slots overlap, and then those of the rows.
	var words [Batch]uint32
	sum := s.touch(keys)
	for i, k := range keys {
		words[uint8(i)] = s.words[s.next(s.home(k), k)] & s.rows
	}
	if len(s.words) > cachedSlots && t.count > 0 {
		for _, w := range words[:len(keys)] {
			sum += t.Row(int(max(w, 1) - 1))[0]
		}
	}
	runtime.KeepAlive(sum)
	for i, w := range words[:len(keys)] {
		if tuple := tuples[i*t.width:][:t.width]; w == 0 || !equal(t.Row(int(w-1)), tuple) && *t.find(keys[i], tuple) == 0 {
			out[uint8(n)] = uint8(i)
			n++
		}
	}
	return out[:n]
}

// add enters the tuple that is, or is about to be, the given row. It reports whether the tuple is new.
func (t *Table) add(key uint64, tuple []uint32, row int) bool {
	if b := t.set.bitmap; b != nil {
		return b.add(key)
	}
	slot := t.find(key, tuple)
	if *slot != 0 {
		return false
	}
	*slot = t.set.word(key, row)
	return true
}

// Check brings the set up to date, as Contains and AppendAbsent require.
func (t *Table) Check() {
	if t.checked < t.count {
		t.check()
	}
}

func (t *Table) check() {
	var buffer [Batch]uint64
	for t.checked < t.count {
		rows := t.Run(t.checked, min(t.checked+Batch, t.count))
		keys := buffer[:len(rows)/t.width]
		t.prepare(keys, rows)
		runtime.KeepAlive(t.set.touch(keys))
		for i, key := range keys {
			if !t.add(key, rows[i*t.width:][:t.width], t.checked) {
				t.repeats = append(t.repeats, t.checked)
			}
			t.checked++
		}
	}
}

// Insert adds a tuple and reports whether it is new.
func (t *Table) Insert(tuple []uint32) bool {
	t.Check()
	var key [1]uint64
	if t.prepare(key[:], tuple); !t.add(key[0], tuple, t.count) {
		return false
	}
	t.push(tuple)
	t.checked++
	return true
}

// InsertBatch adds, in order, those of at most Batch tuples that are new, and stops once it has
// added limit. It returns the number added.
func (t *Table) InsertBatch(tuples []uint32, limit int, scratch *Scratch) int {
	t.Check()
	width, before := t.width, t.count
	keys := scratch.keys[:len(tuples)/width]
	t.prepare(keys, tuples)
	for _, i := range t.absent(keys, tuples, &scratch.positions) {
		if t.count-before == limit {
			break
		}
		if tuple := tuples[int(i)*width:][:width]; t.add(keys[i], tuple, t.count) {
			t.push(tuple)
		}
	}
	t.checked = t.count
	return t.count - before
}

// Contains reports whether the table holds a tuple. The table must be checked.
func (t *Table) Contains(tuple []uint32) bool {
	if b := t.set.bitmap; b != nil {
		key, ok := b.key(tuple)
		return ok && b.has(key)
	}
	return t.set.words != nil && *t.find(hash(tuple), tuple) != 0
}

// AppendAbsent appends to dst those of at most Batch tuples that the table lacks. The table must be checked.
func (t *Table) AppendAbsent(dst, tuples []uint32, scratch *Scratch) []uint32 {
	dst = reserve(dst, len(tuples))
	keys := scratch.keys[:len(tuples)/t.width]
	if !t.keys(keys, tuples) {
		for tuple := range slices.Chunk(tuples, t.width) {
			if !t.Contains(tuple) {
				dst = append(dst, tuple...)
			}
		}
		return dst
	}
	for _, i := range t.absent(keys, tuples, &scratch.positions) {
		dst = append(dst, tuples[int(i)*t.width:][:t.width]...)
	}
	return dst
}
