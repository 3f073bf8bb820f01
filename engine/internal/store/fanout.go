package store

import (
	"math"
	"math/bits"
)

// fanout is an estimate, with the size of the table when it was made.
type fanout struct {
	columns uint64
	rows    int
	value   float64
}

// Fanout estimates how many rows agree with a typical row on a set of columns, given as bits.
// Large groups weigh more, as they do in a join. It depends on the rows alone and builds no index.
func (t *Table) Fanout(columns uint64) float64 {
	if columns == 0 || t.count < 2 {
		return float64(t.count)
	}
	at := 0
	for at < len(t.fanouts) && t.fanouts[at].columns != columns {
		at++
	}
	if at == len(t.fanouts) {
		t.fanouts = append(t.fanouts, fanout{columns: columns})
	}
	f := &t.fanouts[at]
	if t.count >= 2*f.rows {
		f.rows, f.value = t.count, t.sample(columns)
	}
	return f.value
}

// sample counts the pairs that agree among some rows. By the birthday bound, a few times the
// square root of the table's size tells groups of one from groups of two.
func (t *Table) sample(columns uint64) float64 {
	n := min(t.count, 6*int(math.Sqrt(float64(t.count))))
	type group struct{ hash, size uint32 }
	groups := make([]group, 2<<bits.Len(uint(n)))
	pairs := 0
	for i := range n {
		row := i
		if n < t.count {
			row = int(mix(mix(uint64(i+1)*golden)) >> 32 * uint64(t.count) >> 32)
		}
		h := uint64(0)
		for rest := columns; rest != 0; rest &= rest - 1 {
			h = mix(h + golden*uint64(t.Row(row)[bits.TrailingZeros64(rest)]))
		}
		for at := int(h >> 40); ; at++ {
			if g := &groups[at&(len(groups)-1)]; g.size == 0 || g.hash == uint32(h>>16) {
				pairs += int(g.size)
				*g = group{uint32(h >> 16), g.size + 1}
				break
			}
		}
	}
	if n == t.count {
		return 1 + 2*float64(pairs)/float64(n)
	}
	return max(1, 2*float64(pairs)*float64(t.count)/float64(n*(n-1)))
}
