package lang

import (
	"slices"
	"strings"
)

// stratify makes one stratum of each strongly connected component of the dependency graph.
func (p *Program) stratify(rules []*Rule) {
	reads := make([][]int, len(p.Relations))
	for _, r := range rules {
		head := r.Head.Relation
		head.Derived = true
		Walk(r.Body, func(l *Literal, closed bool) {
			if l.Form == Atom {
				reads[head.ID] = append(reads[head.ID], l.Relation.ID)
				l.Relation.Closed = l.Relation.Closed || closed
			}
		})
	}
	component := components(reads)
	strata := make([][]*Rule, len(reads))
	for _, r := range rules {
		head := r.Head.Relation.ID
		Walk(r.Body, func(l *Literal, closed bool) {
			if l.Form == Atom && closed && component[l.Relation.ID] == component[head] {
				what := "aggregation"
				if l.Negated {
					what = "negation"
				}
				r.fail(l.Pos, "%s of %s in a cycle: %s", what, l.Relation.Name, p.cycle(reads, head, l.Relation.ID))
			}
		})
		strata[component[head]] = append(strata[component[head]], r)
	}
	p.Strata = slices.DeleteFunc(strata, func(s []*Rule) bool { return len(s) == 0 })
}

// components numbers the strongly connected components so that no edge leads to a higher one (Tarjan).
func components(edges [][]int) []int {
	const open = -1
	component := slices.Repeat([]int{open}, len(edges))
	reached := make([]int, len(edges))
	var stack []int
	var clock, count int
	var visit func(v int) int
	visit = func(v int) int {
		clock++
		reached[v] = clock
		low, base := clock, len(stack)
		stack = append(stack, v)
		for _, w := range edges[v] {
			if reached[w] == 0 {
				low = min(low, visit(w))
			} else if component[w] == open {
				low = min(low, reached[w])
			}
		}
		if low == reached[v] {
			for _, w := range stack[base:] {
				component[w] = count
			}
			stack = stack[:base]
			count++
		}
		return low
	}
	for v := range edges {
		if reached[v] == 0 {
			visit(v)
		}
	}
	return component
}

// cycle spells a shortest cycle that starts with the edge from head to read.
func (p *Program) cycle(reads [][]int, head, read int) string {
	from := map[int]int{read: read}
	for queue := []int{read}; len(queue) > 0; queue = queue[1:] {
		for _, w := range reads[queue[0]] {
			if _, seen := from[w]; !seen {
				from[w] = queue[0]
				queue = append(queue, w)
			}
		}
	}
	var names []string
	for v := head; v != read; v = from[v] {
		names = append(names, p.Relations[v].Name)
	}
	names = append(names, p.Relations[read].Name, p.Relations[head].Name)
	slices.Reverse(names)
	return strings.Join(names, " needs ")
}
