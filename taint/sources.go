package taint

import (
	"math/big"

	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/internal/scc"
)

// ancestry knows all the sources of some starts. Alarms share most of the way back, so one search
// serves them all.
type ancestry struct {
	ids       map[kept]*numbering // by the channel of a stage
	wanted    []kept              // by stage: the channels in which data there gets to such a sink
	distances []int32             // by stage: one more than the fewest arcs from a source, or 0 if there is none
	component []int32
	sets      []*big.Int // by component: bits that index sources. Equal sets are mostly one.
	sources   []*Source
}

// stage is a vertex on the way to the sinks that look at some channels. The ways are not told apart,
// or each set of checks on them would be a stage, so a listed source may be one that only another such sink wants.
type stage struct {
	vertex  int32
	channel kept
}

// numbering has, by vertex, one more than the number of its stage, or 0.
type numbering []int32

func (n *numbering) of(vertex int32) (id int32, known bool) {
	if n == nil || int(vertex) >= len(*n) {
		return 0, false
	}
	return (*n)[vertex] - 1, (*n)[vertex] != 0
}

func (n *numbering) set(vertex, id int32) {
	if int(vertex) >= len(*n) {
		*n = append(*n, make([]int32, 2*int(vertex)+1-len(*n))...)
	}
	(*n)[vertex] = id + 1
}

// ancestry searches back from some starts.
func (t *tracer) ancestry(starts []move) *ancestry {
	a := &ancestry{ids: map[kept]*numbering{}}
	var stages []stage
	var work []int32
	var queued []bool
	want := func(ids *numbering, s stage, wanted kept) {
		id, known := ids.of(s.vertex)
		if !known {
			id = int32(len(stages))
			ids.set(s.vertex, id)
			stages, a.wanted, queued = grow.Append(stages, s), grow.Append(a.wanted, keepsNothing), append(queued, false)
		}
		if more := t.masks.join(a.wanted[id], wanted); more != a.wanted[id] {
			if a.wanted[id] = more; !queued[id] {
				queued[id], work = true, grow.Append(work, id)
			}
		}
	}
	follow := func(id int32, visit func(*numbering, stage, kept)) {
		ids := a.ids[stages[id].channel]
		for next, last := t.before(stages[id].vertex); next < last; next++ {
			if wanted := t.open(&t.arcs[next], a.wanted[id]); wanted != keepsNothing {
				visit(ids, stage{t.arcs[next].from, stages[id].channel}, wanted)
			}
		}
	}
	for _, m := range starts {
		if a.ids[m.wanted] == nil {
			a.ids[m.wanted] = new(numbering)
		}
		want(a.ids[m.wanted], stage{m.vertex, m.wanted}, m.wanted)
	}
	for i := 0; i < len(work); i++ {
		queued[work[i]] = false
		follow(work[i], want)
	}
	var all []int32
	ends := make([]int32, len(stages)+1)
	for id := range stages {
		follow(int32(id), func(ids *numbering, s stage, _ kept) {
			if earlier, known := ids.of(s.vertex); known {
				all = grow.Append(all, earlier)
			}
		})
		ends[id+1] = int32(len(all))
	}
	before := make([][]int32, len(stages))
	for id := range before {
		before[id] = all[ends[id]:ends[id+1]]
	}
	a.gather(t, stages, before)
	a.measure(t, stages, before)
	return a
}

// gather gives each component its own sources and those of the components before it.
func (a *ancestry) gather(t *tracer, stages []stage, before [][]int32) {
	var count int
	a.component, count = scc.Components(before)
	a.sets = make([]*big.Int, count)
	first, next := make([]int32, count), make([]int32, len(stages)) // lists of members, from 1
	for i, c := range a.component {
		next[i], first[c] = first[c], int32(i+1)
	}
	bits, none := map[int32]int{}, new(big.Int)
	var union big.Int
	for c := range count {
		union.SetInt64(0)
		widest := none
		for member := first[c]; member != 0; member = next[member-1] {
			s := stages[member-1]
			for _, id := range t.vertices[s.vertex].sources {
				if source := &t.Sources[id]; t.masks.meet(source.kept, a.wanted[member-1]) != keepsNothing {
					if _, known := bits[id]; !known {
						bits[id], a.sources = len(a.sources), append(a.sources, source)
					}
					union.SetBit(&union, bits[id], 1)
				}
			}
			for _, earlier := range before[member-1] {
				if set := a.sets[a.component[earlier]]; set != nil && set != widest {
					if union.Or(&union, set); union.Cmp(set) == 0 {
						widest = set
					}
				}
			}
		}
		if a.sets[c] = widest; union.Cmp(widest) != 0 {
			a.sets[c] = new(big.Int).Set(&union)
		}
	}
}

// measure finds the distances, by a search forwards from the sources.
func (a *ancestry) measure(t *tracer, stages []stage, before [][]int32) {
	ends := make([]int32, len(stages)+1)
	for _, earlier := range before {
		for _, id := range earlier {
			ends[id]++
		}
	}
	for id := range stages {
		ends[id+1] += ends[id]
	}
	after := make([]int32, ends[len(stages)])
	var work []int32
	a.distances = make([]int32, len(stages))
	for id, earlier := range before {
		for _, from := range earlier {
			ends[from]--
			after[ends[from]] = int32(id)
		}
		if len(t.vertices[stages[id].vertex].sources) > 0 {
			a.distances[id], work = 1, append(work, int32(id))
		}
	}
	for i := 0; i < len(work); i++ {
		for _, id := range after[ends[work[i]]:ends[work[i]+1]] {
			if a.distances[id] == 0 {
				a.distances[id], work = a.distances[work[i]]+1, append(work, id)
			}
		}
	}
}

// distance returns the fewest arcs that lead to a stage from a source, if any do.
func (a *ancestry) distance(s stage) (int32, bool) {
	id, known := a.ids[s.channel].of(s.vertex)
	if !known {
		return 0, false
	}
	return a.distances[id] - 1, a.distances[id] != 0
}

// of returns the sources of one of the starts.
func (a *ancestry) of(start move) (sources []*Source) {
	id, _ := a.ids[start.wanted].of(start.vertex)
	set := a.sets[a.component[id]]
	for i := range set.BitLen() {
		if set.Bit(i) == 1 {
			sources = append(sources, a.sources[i])
		}
	}
	return sources
}
