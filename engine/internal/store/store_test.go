package store

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// model is the plain twin of a Table.
type model struct {
	rows [][]uint32
	has  map[[5]uint32]bool
}

func padded(tuple []uint32) (key [5]uint32) {
	copy(key[:], tuple)
	return key
}

func (m *model) insert(tuple []uint32) bool {
	if m.has[padded(tuple)] {
		return false
	}
	m.has[padded(tuple)], m.rows = true, append(m.rows, tuple)
	return true
}

func project(tuple []uint32, columns []int) []uint32 {
	key := make([]uint32, len(columns))
	for i, c := range columns {
		key[i] = tuple[c]
	}
	return key
}

func (m *model) entries(x *Index, key []uint32, lo, hi int) (entries []uint32) {
	for i := lo; i < hi; i++ {
		if slices.Equal(project(m.rows[i], x.columns), key) {
			entries = append(append(entries, uint32(i)), project(m.rows[i], x.others)...)
		}
	}
	return entries
}

// The values widen as a run goes on, which takes the set through its modes and indexes from dense to hashed.
func TestTableAgreesWithModel(t *testing.T) {
	modes, forms := map[bool]bool{}, map[[2]bool]bool{}
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		width, limit := 1+int(seed%5), uint64(3)
		table, m := NewTable(width), model{has: map[[5]uint32]bool{}}
		indexes := []*Index{table.Index([]int{width - 1}), table.Index(random.Perm(width)[:random.IntN(width+1)])}
		tuple := func() []uint32 {
			if len(m.rows) > 0 && random.IntN(4) == 0 {
				return m.rows[random.IntN(len(m.rows))]
			}
			fresh := make([]uint32, width)
			for i := range fresh {
				fresh[i] = uint32(random.Uint64N(limit)) - 1
				if seed%2 == 0 {
					fresh[i]++
				}
			}
			return fresh
		}
		for range 100 {
			if random.IntN(10) == 0 {
				limit = min(limit<<random.IntN(8), math.MaxUint32)
			}
			var batch []uint32
			for range 1 + random.IntN(Batch) {
				batch = append(batch, tuple()...)
			}
			addBatch(t, table, &m, indexes[0], batch, random.IntN(3))
			probe := tuple()
			require.Equal(t, m.has[padded(probe)], table.Contains(probe))
			for _, x := range indexes {
				x.Update()
				key, hi := project(probe, x.columns), random.IntN(len(m.rows)+1)
				lo := random.IntN(hi + 1)
				found := x.Find(key, lo, hi, new([]uint32))
				if len(key) > 0 && len(found) > 0 {
					require.Len(t, x.Sift(probe, width, x.columns, nil, new([Batch]uint8)), 1, "seed %d", seed)
				}
				require.True(t, slices.Equal(m.entries(x, key, lo, hi), found), "seed %d", seed)
				forms[[2]bool{x.dense, len(x.groups) > 0}] = true
			}
			modes[table.set.bitmap != nil] = true
		}
		var all []uint32
		for len(all) < table.Len()*width {
			all = append(all, table.Run(len(all)/width, table.Len())...)
		}
		require.True(t, slices.Equal(slices.Concat(m.rows...), all), "seed %d", seed)
	}
	assert.Len(t, modes, 2)
	assert.Len(t, forms, 4)
}

func addBatch(t *testing.T, table *Table, m *model, x *Index, batch []uint32, how int) {
	var absent []uint32
	for tuple := range slices.Chunk(batch, table.width) {
		if !m.has[padded(tuple)] {
			absent = append(absent, tuple...)
		}
	}
	require.True(t, slices.Equal(absent, table.AppendAbsent(nil, batch, &Scratch{})))
	for tuple := range slices.Chunk(batch, table.width) {
		if fresh := m.insert(tuple); how == 0 && fresh != table.Insert(tuple) {
			require.Fail(t, "Insert is wrong about a tuple", "%v", tuple)
		}
	}
	switch how {
	case 1:
		table.InsertBatch(batch, Batch, &Scratch{})
	case 2:
		table.Append(batch)
		x.Update()
		table.Compact()
	}
	require.Len(t, m.rows, table.Len())
}

func TestFanout(t *testing.T) {
	table := NewTable(3)
	for i := range uint32(100_000) {
		table.Append([]uint32{i, i / 50, i % 4})
	}
	for columns, want := range map[uint64]float64{0b000: 100_000, 0b001: 1, 0b010: 50, 0b100: 25_000, 0b110: 12.5} {
		assert.InEpsilon(t, want, table.Fanout(columns), 0.5, "%03b", columns)
	}
}

func TestInterner(t *testing.T) {
	in := NewInterner(2)
	for range 2 {
		for i := range uint32(1000) {
			require.Equal(t, i+1, in.Intern([]uint32{i / 10, i % 10}))
		}
	}
	assert.Equal(t, []uint32{4, 1}, in.Tuple(42))
	assert.Nil(t, in.Tuple(0))
	assert.Nil(t, in.Tuple(1001))
}
