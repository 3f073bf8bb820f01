package store

import (
	"math/bits"
	"runtime"
	"slices"
)

// mode is how a set represents its tuples. The narrower the values, the cheaper it can be.
type mode uint8

const (
	unbuilt  mode = iota
	bitmap        // a tuple packs into a number small enough to address a bit
	packed        // a tuple packs into 63 bits, which a hash table holds in place
	numbered      // a hash table holds 32 bits of hash and the number of the row
)

const (
	golden        = 0x9e3779b97f4a7c15
	occupied      = 1 << 63 // set in every packed key, so that 0 is an empty slot
	bitsPerTuple  = 512     // what a bitmap may spend; a hash table spends 100 to 200
	cachedWords   = 1 << 13 // a set this small is in the cache without being touched first
	smallestTable = 16
)

// set answers whether a table holds a tuple. Values are packed plus one, which keeps -1 narrow.
type set struct {
	mode   mode
	shift  uint8 // a hash shifted right by this is a slot
	room   int   // tuples that fit before the hash table must grow
	words  []uint64
	fields []field
}

// field is the place of one column in a packed key.
type field struct {
	excess uint32 // the bits that a value must not have
	shift  uint8
}

func hash(tuple []uint32) uint64 {
	h := uint64(0)
	for _, v := range tuple {
		h = (bits.RotateLeft64(h, 26) ^ uint64(v)) * golden
	}
	return h
}

// mix breaks up the runs that multiplying alone leaves among regular keys.
func mix(h uint64) uint64 { return (h ^ h>>32) * golden }

// key packs or hashes one tuple. It is not ok if a value is too wide for its field.
func (s *set) key(tuple []uint32) (key uint64, ok bool) {
	if s.mode == numbered {
		return hash(tuple) &^ (1<<32 - 1), true
	}
	var excess uint32
	for i, f := range s.fields {
		v := tuple[i] + 1
		excess |= v & f.excess
		key |= uint64(v) << (f.shift & 63)
	}
	return key, excess == 0
}

// keys is key for many tuples. It is not ok if any is too wide.
func (s *set) keys(keys []uint64, tuples []uint32, width int) bool {
	switch {
	case s.mode != numbered && width == 2:
		a, b := s.fields[0], s.fields[1]
		var xs, ys uint32
		for i := range keys {
			x, y := tuples[2*i]+1, tuples[2*i+1]+1
			xs, ys = xs|x, ys|y
			keys[i] = uint64(x)<<(a.shift&63) | uint64(y)
		}
		return xs&a.excess|ys&b.excess == 0
	case s.mode != numbered:
		clear(keys)
		var excess uint32
		for c, f := range s.fields {
			var all uint32
			for i := range keys {
				v := tuples[c] + 1
				all |= v
				keys[i] |= uint64(v) << (f.shift & 63)
				c += width
			}
			excess |= all & f.excess
		}
		return excess == 0
	}
	for i := range keys {
		keys[i] = hash(tuples[i*width:(i+1)*width]) &^ (1<<32 - 1)
	}
	return true
}

// home is the slot where the search for a packed key starts.
func (s *set) home(key uint64) uint64 { return mix(key*golden) >> (s.shift & 63) }

// touch loads the word of each key. The loads do not depend on each other, so their misses overlap.
func (s *set) touch(t *Table, keys []uint64) {
	if len(s.words) <= cachedWords {
		return
	}
	var sum uint64
	switch s.mode {
	case packed:
		for _, k := range keys {
			sum += s.words[s.home(k)]
		}
	case numbered:
		for _, k := range keys {
			sum += s.words[k>>(s.shift&63)]
		}
		for _, k := range keys {
			if w := s.words[k>>(s.shift&63)]; w != 0 && (w^k)>>32 == 0 {
				sum += uint64(t.rows[int(uint32(w)-1)*t.width])
			}
		}
	default:
	}
	runtime.KeepAlive(sum)
}

// findPacked returns the slot that holds a key, or else the empty one where it belongs.
func (s *set) findPacked(key uint64) *uint64 {
	for i := s.home(key); ; i++ {
		if w := &s.words[i&uint64(len(s.words)-1)]; *w == key|occupied || *w == 0 {
			return w
		}
	}
}

// findNumbered is findPacked for a set of row numbers.
func (s *set) findNumbered(t *Table, key uint64, tuple []uint32) *uint64 {
	for i := key >> (s.shift & 63); ; i++ {
		w := &s.words[i&uint64(len(s.words)-1)]
		if *w == 0 || (*w^key)>>32 == 0 && slices.Equal(t.rows[int(uint32(*w)-1)*t.width:][:t.width], tuple) {
			return w
		}
	}
}

// absent lists, in order, the positions of the keys that the set lacks.
func (s *set) absent(t *Table, keys []uint64, tuples []uint32, out *[Batch]uint8) []uint8 {
	s.touch(t, keys)
	n := 0
	switch s.mode {
	case bitmap:
		for i, k := range keys {
			out[uint8(n)] = uint8(i)
			n += int(^s.words[k>>6] >> (k & 63) & 1)
		}
	case packed:
		for i, k := range keys {
			out[uint8(n)] = uint8(i)
			n += int(^*s.findPacked(k) >> 63)
		}
	default:
		for i, k := range keys {
			if *s.findNumbered(t, k, tuples[i*t.width:][:t.width]) == 0 {
				out[uint8(n)] = uint8(i)
				n++
			}
		}
	}
	return out[:n]
}

// add enters the tuple that is, or is about to be, the given row. It reports whether the tuple is new.
func (s *set) add(t *Table, key uint64, tuple []uint32, row int) bool {
	var slot *uint64
	switch s.mode {
	case bitmap:
		old := s.words[key>>6]
		s.words[key>>6] = old | 1<<(key&63)
		return old>>(key&63)&1 == 0
	case packed:
		slot, key = s.findPacked(key), key|occupied
	default:
		slot, key = s.findNumbered(t, key, tuple), key|uint64(row+1)
	}
	if *slot != 0 {
		return false
	}
	*slot = key
	return true
}

// enter adds the table's own rows from lo up to hi, and reports each that it held already.
func (s *set) enter(t *Table, lo, hi int, repeated func(row int)) {
	var buffer [Batch]uint64
	for ; lo < hi; lo += Batch {
		keys := buffer[:min(Batch, hi-lo)]
		s.keys(keys, t.rows[lo*t.width:], t.width)
		s.touch(t, keys)
		for i, k := range keys {
			if !s.add(t, k, t.Rows(lo+i, lo+i+1), lo+i) {
				repeated(lo + i)
			}
		}
	}
}

// Insert adds a tuple and reports whether it is new.
func (t *Table) Insert(tuple []uint32) bool {
	t.Check()
	key, ok := t.set.key(tuple)
	if !ok || t.count >= t.set.room {
		t.makeRoom(tuple, t.count+1)
		key, _ = t.set.key(tuple)
	}
	if !t.set.add(t, key, tuple, t.count) {
		return false
	}
	t.Append(tuple)
	t.checked++
	return true
}

// InsertBatch adds, in order, those of at most Batch tuples that are new, and stops once it has
// added limit. It returns the number added.
func (t *Table) InsertBatch(tuples []uint32, limit int, scratch *Scratch) int {
	t.Check()
	s, width, before := &t.set, t.width, t.count
	keys := scratch.keys[:len(tuples)/width]
	if t.count+len(keys) > s.room || !s.keys(keys, tuples, width) {
		t.makeRoom(tuples, t.count+len(keys))
		s.keys(keys, tuples, width)
	}
	fresh := s.absent(t, keys, tuples, &scratch.positions)
	t.rows = reserve(t.rows, len(fresh)*width)
	for _, i := range fresh {
		if t.count-before == limit {
			break
		}
		if tuple := tuples[int(i)*width:][:width]; s.add(t, keys[i], tuple, t.count) {
			t.rows = push(t.rows, tuple)
			t.count++
		}
	}
	t.checked = t.count
	return t.count - before
}

// Scratch is one goroutine's working space for batches.
type Scratch struct {
	keys      [Batch]uint64
	positions [Batch]uint8
}

// Contains reports whether the table holds a tuple. The table must be checked.
func (t *Table) Contains(tuple []uint32) bool {
	s := &t.set
	key, ok := s.key(tuple)
	switch {
	case !ok || s.mode == unbuilt:
		return false
	case s.mode == bitmap:
		return s.words[key>>6]>>(key&63)&1 != 0
	case s.mode == packed:
		return *s.findPacked(key) != 0
	}
	return *s.findNumbered(t, key, tuple) != 0
}

// AppendAbsent appends to dst those of at most Batch tuples that the table lacks. The table must be checked.
func (t *Table) AppendAbsent(dst, tuples []uint32, scratch *Scratch) []uint32 {
	dst = reserve(dst, len(tuples))
	keys := scratch.keys[:len(tuples)/t.width]
	if t.set.mode == unbuilt || !t.set.keys(keys, tuples, t.width) {
		for tuple := range slices.Chunk(tuples, t.width) {
			if !t.Contains(tuple) {
				dst = append(dst, tuple...)
			}
		}
		return dst
	}
	for _, i := range t.set.absent(t, keys, tuples, &scratch.positions) {
		dst = push(dst, tuples[int(i)*t.width:][:t.width])
	}
	return dst
}
