package store

import "math/bits"

const (
	golden       = 0x9e3779b97f4a7c15
	fewestSlots  = 16
	cachedSlots  = 1 << 13 // so few are in the cache without being touched first
	slotsPerFour = 3       // that may be in use
)

// slots is a hash table of row numbers, with linear probing. A word is one more than a row, under
// as many bits of its hash as the rows leave free, so a probe seldom reads a row that it is not after.
type slots struct {
	words []uint32
	rows  uint32 // the bits of a word that hold the row
	room  int    // the words that may be in use
}

// newSlots makes a table with room for so many words.
func newSlots(words int) slots {
	n := max(words*4/slotsPerFour+1, fewestSlots)
	return slots{words: make([]uint32, n), room: n * slotsPerFour / 4}
}

// admit takes bits from the hashes until so many rows can be numbered.
func (s *slots) admit(rows int) {
	if rows > int(s.rows) {
		s.widen(rows)
	}
}

func (s *slots) widen(rows int) {
	wider := uint32(1<<min(bits.Len(uint(rows))+1, 32) - 1)
	if taken := wider &^ s.rows; s.rows != 0 {
		for i := range s.words {
			s.words[i] &^= taken
		}
	}
	s.rows = wider
}

func (s *slots) home(hash uint64) int { return int(hash >> 32 * uint64(len(s.words)) >> 32) }

func (s *slots) word(hash uint64, row int) uint32 { return uint32(hash)&^s.rows | uint32(row+1) }

// row returns that of a word, or -1 for an empty one.
func (s *slots) row(word uint32) int { return int(word&s.rows) - 1 }

// next returns the first slot from at on that is empty or agrees with a hash.
func (s *slots) next(at int, hash uint64) int {
	for words := s.words; ; at++ {
		if at >= len(words) {
			at = 0
		}
		if w := words[at]; w == 0 || (w^uint32(hash))&^s.rows == 0 {
			return at
		}
	}
}

// put enters a row that is known to be absent.
func (s *slots) put(hash uint64, row int) {
	at := s.home(hash)
	for s.words[at] != 0 {
		if at++; at == len(s.words) {
			at = 0
		}
	}
	s.words[at] = s.word(hash, row)
}

// touch loads the slot of each hash. The loads do not depend on each other, so their misses overlap.
// The caller must keep the result alive.
func (s *slots) touch(hashes []uint64) (sum uint32) {
	if len(s.words) > cachedSlots {
		for _, h := range hashes {
			sum += s.words[s.home(h)]
		}
	}
	return sum
}

func step(h uint64, v uint32) uint64 { return (bits.RotateLeft64(h, 26) ^ uint64(v)) * golden }

// mix breaks up the runs that multiplying alone leaves among regular keys.
func mix(h uint64) uint64 { return (h ^ h>>32) * golden }

func hash(tuple []uint32) (h uint64) {
	for _, v := range tuple {
		h = step(h, v)
	}
	return mix(h)
}

// equal is slices.Equal for two tuples of one width.
func equal(a, b []uint32) bool {
	var differs uint32
	for c, v := range b[:len(a)] {
		differs |= a[c] ^ v
	}
	return differs == 0
}
