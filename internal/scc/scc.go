// Package scc finds the strongly connected components of a graph.
package scc

// Components takes the successors of each vertex, and returns the component of each. A component
// has a higher number than those that it leads to. It is Tarjan's algorithm, without recursion.
func Components(g [][]int32) (component []int32, count int) {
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
