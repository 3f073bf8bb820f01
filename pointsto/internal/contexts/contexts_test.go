package contexts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (w *words) spell(s word) (letters []uint32) {
	for ; s != 0; s = w.cells[s].tail {
		letters = append(letters, w.cells[s].head)
	}
	return letters
}

// stacks returns every string of two letters up to a length.
func stacks(length int) [][]uint32 {
	all := [][]uint32{nil}
	for i := 0; len(all[i]) < length; i++ {
		all = append(all, append(slices.Clone(all[i]), 1), append(slices.Clone(all[i]), 2))
	}
	return all
}

// maps is the meaning of a transformer string: whether it takes one context to another.
func (t *transformer) maps(a uint32, from, to []uint32) bool {
	f := t.forms[a]
	exits, entries := t.spell(f.exits), t.spell(f.entries)
	return len(from) >= len(exits) && len(to) >= len(entries) && slices.Equal(from[:len(exits)], exits) && slices.Equal(to[:len(entries)], entries) &&
		(f.wild || slices.Equal(from[len(exits):], to[len(entries):]))
}

func (t *transformer) joins(b, c uint32) (matches int) {
	for j := range uint32(t.Keys()) {
		if k := t.Key(c, j); k == 0 || k != NoKey && t.Cut(b, t.Width(k)) == k {
			matches++
		}
	}
	return matches
}

func TestTransformersAgreeWithTheirMeaning(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	a, _ := NewTransformer(Flavour{CallSite, 2, 2}, nil, true).(*transformer)
	random := func() uint32 {
		var s [2]word
		for i := range s {
			for range r.IntN(3) {
				s[i] = a.cons(1+r.Uint32N(2), s[i])
			}
		}
		return a.intern(form{s[0], s[1], r.IntN(3) == 0})
	}
	all := stacks(4)
	for range 300 {
		b, c := random(), random()
		composes := false
		for _, x := range all {
			for _, y := range all {
				if !a.maps(b, x, y) {
					continue
				}
				require.True(t, a.maps(a.Inv(b), y, x))
				for _, wider := range a.subsuming(b) {
					require.True(t, a.maps(wider, x, y))
				}
				for _, z := range all {
					if a.maps(c, y, z) {
						composes = true
						require.True(t, a.maps(a.Comp(b, c), x, z))
					}
				}
			}
		}
		// The join meets each pair that composes once, and no other.
		require.Equal(t, map[bool]int{true: 1}[composes], a.joins(b, c), "%v then %v", a.forms[b], a.forms[c])
	}
}

func TestDiagramsAgreeWithSetsOfPaths(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	c, _ := NewClone(func(_, _ uint32) bool { return false }).(*clone)
	paths := stacks(3)[7:]
	holds := func(s uint32, path []uint32) bool {
		for _, call := range path {
			s = c.before(s, call)
		}
		return s == everyPath
	}
	random := func() (uint32, []bool) {
		members, parts := make([]bool, len(paths)), []uint32{noPath}
		for i, path := range paths {
			if members[i] = r.IntN(2) == 0; members[i] {
				s := c.Entry()
				for _, call := range slices.Backward(path) {
					s = c.Comp(s, c.MergeStatic(call, 0, everyPath))
				}
				parts = append(parts, s)
			}
		}
		return c.join(parts), members
	}
	for range 200 {
		s, inS := random()
		u, inU := random()
		for i, path := range paths {
			require.Equal(t, inS[i] && inU[i], holds(c.meet(s, u), path))
			require.Equal(t, inS[i] || inU[i], holds(c.join([]uint32{s, u}), path))
		}
		require.Equal(t, slices.Equal(inS, inU), s == u)
	}
}

func TestClonesCountPathsBetweenCycles(t *testing.T) {
	var got []int64
	for _, n := range (Graph{{1, 2, 2}, {2}, {1, 3, 3}, {3}, {}}).Clones() {
		got = append(got, n.Int64())
	}
	assert.Equal(t, []int64{1, 3, 3, 6, 1}, got)
}

func TestEveryFlavourStepsDownToNone(t *testing.T) {
	for text, want := range map[string][]string{"4-object+3H": {"2-object+H", "1-object"}, "1-call+H": {"1-call"}, "clone": {"1-call"}, "1-type": nil} {
		f, err := Parse(text)
		require.NoError(t, err)
		require.Equal(t, text, f.String())
		var got []string
		for f = f.Cheaper(); f.Kind != Insensitive; f = f.Cheaper() {
			got = append(got, f.String())
		}
		assert.Equal(t, want, got)
	}
}
