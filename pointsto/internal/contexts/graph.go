package contexts

import "math/big"

// Graph is a call graph: for each function, the target of each of its call edges.
type Graph [][]int32

// Components numbers the strongly connected components so that callers come after their
// callees, and returns that of each function. It is Tarjan's algorithm, without recursion.
func (g Graph) Components() (component []int32, count int) {
	type frame struct{ f, next int32 }
	component = make([]int32, len(g))
	order, low, done := make([]int32, len(g)), make([]int32, len(g)), make([]bool, len(g))
	var open []int32
	var visited int32
	for root := range g {
		if order[root] != 0 {
			continue
		}
		for frames := []frame{{int32(root), 0}}; len(frames) > 0; {
			top := &frames[len(frames)-1]
			f := top.f
			if order[f] == 0 {
				visited++
				order[f], low[f], open = visited, visited, append(open, f)
			}
			if int(top.next) < len(g[f]) {
				if q := g[f][top.next]; order[q] == 0 {
					frames = append(frames, frame{q, 0})
				} else if top.next++; !done[q] {
					low[f] = min(low[f], low[q])
				}
				continue
			}
			frames = frames[:len(frames)-1]
			if low[f] == order[f] {
				for !done[f] {
					q := open[len(open)-1]
					open, component[q], done[q] = open[:len(open)-1], int32(count), true
				}
				count++
			}
		}
	}
	return component, count
}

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
