package contexts

import (
	"math/big"

	"github.com/spoor-sast/spoor/internal/scc"
)

// Graph is a call graph: for each function, the target of each of its call edges.
type Graph [][]int32

// Components numbers the strongly connected components so that callers come after their
// callees, and returns that of each function.
func (g Graph) Components() (component []int32, count int) { return scc.Components(g) }

// Clones returns the number of contexts of each function under cloning: the paths that
// lead to its component from one that has no caller.
func (g Graph) Clones() []*big.Int {
	component, count := g.Components()
	members, paths := make([][]int32, count), make([]big.Int, count)
	for f, c := range component {
		members[c] = append(members[c], int32(f))
	}
	clones := make([]*big.Int, len(g))
	for c := count - 1; c >= 0; c-- {
		if paths[c].Sign() == 0 {
			paths[c].SetInt64(1)
		}
		for _, f := range members[c] {
			clones[f] = &paths[c]
			for _, q := range g[f] {
				if to := component[q]; int(to) != c {
					paths[to].Add(&paths[to], &paths[c])
				}
			}
		}
	}
	return clones
}
