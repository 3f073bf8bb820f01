package checks

import (
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
)

// Trails are the Sets that say which tests a value has passed, on each of a few ways to a point.
type Trails struct {
	tests []Test
	ways  [][][]int // by Set: for each way, sorted indexes into tests
	ids   map[string]Set
}

// NewTrails returns empty Trails.
func NewTrails() *Trails {
	t := &Trails{ids: map[string]Set{}}
	t.intern(nil)
	t.intern([][]int{{}})
	return t
}

// intern drops each way that has all the tests of another, and so lets nothing more through.
func (t *Trails) intern(all [][]int) Set {
	slices.SortStableFunc(all, func(a, b []int) int { return len(a) - len(b) })
	var ways [][]int
	for _, way := range all {
		implied := func(short []int) bool {
			return !slices.ContainsFunc(short, func(test int) bool { return !slices.Contains(way, test) })
		}
		if len(ways) < limits.GuardWays && !slices.ContainsFunc(ways, implied) {
			ways = append(ways, way)
		}
	}
	key := fmt.Sprint(ways)
	id, ok := t.ids[key]
	if !ok {
		id = Set(len(t.ways))
		t.ways, t.ids[key] = append(t.ways, ways), id
	}
	return id
}

// Of returns the one way that has passed a test.
func (t *Trails) Of(test Test) Set {
	if test.Shape.IsConstant() {
		return None
	}
	t.tests = append(t.tests, test)
	return t.intern([][]int{{len(t.tests) - 1}})
}

// Meet returns each way of a, followed by each of b.
func (t *Trails) Meet(a, b Set) Set {
	if b == All || a == b {
		return a
	}
	var ways [][]int
	for _, x := range t.ways[a] {
		for _, y := range t.ways[b] {
			way := slices.Concat(x, y)
			slices.Sort(way)
			ways = append(ways, slices.Compact(way))
		}
	}
	return t.intern(ways)
}

// Join returns the ways of both.
func (t *Trails) Join(a, b Set) Set {
	if a == None || b == None || a == b {
		return max(a, b)
	}
	return t.intern(slices.Concat(t.ways[a], t.ways[b]))
}

// After returns the set, since the part has passed the same tests.
func (t *Trails) After(s Set, _ shape.Effect) Set { return s }

// Ways returns the tests on each way of a set, in the order of the code.
func (t *Trails) Ways(s Set) (ways [][]Test) {
	for _, indexes := range t.ways[s] {
		way := make([]Test, len(indexes))
		for i, test := range indexes {
			way[i] = t.tests[test]
		}
		ways = append(ways, way)
	}
	return ways
}
