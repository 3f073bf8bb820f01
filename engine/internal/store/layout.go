package store

import (
	"math"
	"math/bits"
)

// makeRoom lets the set take the given tuples and hold total in all, choosing its mode anew if it must change.
func (t *Table) makeRoom(tuples []uint32, total int) {
	s := &t.set
	var seen [64]uint32
	spans := seen[:t.width]
	widen(spans, tuples)
	fits := s.fits(spans)
	if fits && total <= s.room {
		return
	}
	widen(spans, t.rows[:t.checked*t.width])
	need := 0
	for _, span := range spans {
		need += bits.Len32(span)
	}
	switch {
	case need < 40 && 1<<need <= bitsPerTuple*int64(total):
		*s = set{mode: bitmap, room: math.MaxInt, words: make([]uint64, 1<<need/64+1), fields: layout(spans, 0)}
	case fits && s.mode != bitmap:
		s.rehash(total)
		return
	case need < 64:
		*s = set{mode: packed, fields: layout(spans, 63-need)}
		s.rehash(total)
	default:
		*s = set{mode: numbered}
		s.rehash(total)
	}
	s.enter(t, 0, t.checked, func(int) {})
}

// widen ors each packed value into the span of its column.
func widen(spans, tuples []uint32) {
	for ; len(tuples) > 0; tuples = tuples[len(spans):] {
		for c := range spans {
			spans[c] |= tuples[c] + 1
		}
	}
}

func (s *set) fits(spans []uint32) bool {
	for c, f := range s.fields {
		if spans[c]&f.excess != 0 {
			return false
		}
	}
	return s.mode != unbuilt
}

// layout gives each column the bits that it needs and a share of the spare ones. The last column is lowest.
func layout(spans []uint32, spare int) []field {
	fields := make([]field, len(spans))
	shift := 0
	for c := len(spans) - 1; c >= 0; c-- {
		need := bits.Len32(spans[c])
		width := min(need+spare/(c+1), 32)
		spare -= width - need
		fields[c] = field{excess: math.MaxUint32 << width, shift: uint8(shift)}
		shift += width
	}
	return fields
}

// rehash moves the keys to a table with room for total. Slots are the high bits of a hash,
// so both tables are walked in order.
func (s *set) rehash(total int) {
	old := s.words
	log := bits.Len(uint(max(total+total/2, smallestTable-1)))
	s.words, s.shift, s.room = make([]uint64, 1<<log), uint8(64-log), 1<<log*2/3
	mask := uint64(len(s.words) - 1)
	for _, w := range old {
		if w == 0 {
			continue
		}
		i := w >> s.shift
		if s.mode == packed {
			i = s.home(w &^ occupied)
		}
		for s.words[i&mask] != 0 {
			i++
		}
		s.words[i&mask] = w
	}
}
