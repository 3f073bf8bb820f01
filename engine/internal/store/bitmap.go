package store

import "math/bits"

// bitsPerTuple is what a bitmap may spend. A hash table spends 40 to 90, and is several times slower.
const bitsPerTuple = 128

// bitmap is a set of tuples whose values are so narrow that each tuple can address a bit.
// Values are packed plus one, which keeps -1 narrow.
type bitmap struct {
	words  []uint64
	fields []field
}

// field is the place of one column in a packed key.
type field struct {
	excess uint32 // the bits that a value must not have
	shift  uint8
}

// newBitmap makes an empty one for the values of spans, or returns nil if it would be too large for so many tuples.
func newBitmap(spans []uint32, tuples int) *bitmap {
	fields, shift := make([]field, len(spans)), 0
	for c := len(spans) - 1; c >= 0; c-- {
		width := bits.Len32(spans[c])
		fields[c] = field{excess: ^uint32(0) << width, shift: uint8(shift)}
		if shift += width; shift >= 40 || 1<<shift > bitsPerTuple*int64(tuples) {
			return nil
		}
	}
	return &bitmap{make([]uint64, 1<<shift/64+1), fields}
}

// widen ors each packed value into the span of its column.
func widen(spans, tuples []uint32) {
	for ; len(tuples) > 0; tuples = tuples[len(spans):] {
		for c := range spans {
			spans[c] |= tuples[c] + 1
		}
	}
}

// key packs one tuple. It is not ok if a value is too wide for its field.
func (b *bitmap) key(tuple []uint32) (key uint64, ok bool) {
	var excess uint32
	for i, f := range b.fields {
		v := tuple[i] + 1
		excess |= v & f.excess
		key |= uint64(v) << (f.shift & 63)
	}
	return key, excess == 0
}

// keys is key for many tuples. It is not ok if any is too wide.
func (b *bitmap) keys(keys []uint64, tuples []uint32) bool {
	width := len(b.fields)
	if width == 2 {
		first, second := b.fields[0], b.fields[1]
		var xs, ys uint32
		for i := range keys {
			x, y := tuples[2*i]+1, tuples[2*i+1]+1
			xs, ys = xs|x, ys|y
			keys[i] = uint64(x)<<(first.shift&63) | uint64(y)
		}
		return xs&first.excess|ys&second.excess == 0
	}
	ok := true
	for i := range keys {
		key, fits := b.key(tuples[i*width:])
		keys[i], ok = key, ok && fits
	}
	return ok
}

func (b *bitmap) has(key uint64) bool { return b.words[key>>6]>>(key&63)&1 != 0 }

// add reports whether a key is new.
func (b *bitmap) add(key uint64) bool {
	old := b.words[key>>6]
	b.words[key>>6] = old | 1<<(key&63)
	return old>>(key&63)&1 == 0
}
