package taint

import (
	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/flags"
)

// outcomesBefore returns those with which data takes an arc, in the function in which it does.
// It looks so many calls deep into those that the data passes through.
func (d *doubter) outcomesBefore(here leg, a *arc, depth int) (o flags.Outcomes, ok bool) {
	from := d.frameAt(a.from)
	if a.local && from == d.frameAt(here.vertex) {
		o = here.outcomes
	}
	if a.kind == Moved {
		step := &d.Graph.Steps[a.via]
		if step.Widens() {
			return o, true
		}
		at, reader := d.valueAt(step.At), d.frameAt(here.vertex)
		needed := d.flags.In(at.F, at.Instr().Block)
		if in := at.Instr(); in.Op == ir.OpPhi {
			needed = d.flags.Along(at.F, at.F.Blocks[in.Block].Preds[step.Operand()], in.Block)
		}
		if at.F != from {
			return o, at.F != reader || (here.outcomes | needed).Possible()
		}
		return o | needed, true
	}
	site := &d.Graph.Sites[a.via]
	call := d.valueAt(site.At)
	if site.Callback || call.Instr().Op != ir.OpCall || call.Instr().Call().Implicit {
		return o, true
	}
	needed := d.flags.In(call.F, call.Instr().Block)
	switch a.kind {
	case Called:
		o, ok = d.flags.Leave(call, d.frameAt(here.vertex), here.outcomes)
		return o | needed, ok
	case Returned:
		return d.flags.Enter(call, from, here.outcomes|needed), (here.outcomes | needed).Possible()
	default:
		inside := d.inside(a)
		return o | needed, depth == 0 || d.vertex(inside.exit) < 0 ||
			d.entered(passage{inside.exit, d.flags.Enter(call, d.passed(a), o|needed), depth - 1})[inside.formal]
	}
}

// A passage is a way out of a callee, for a call that gives the callee's tests some outcomes.
type passage struct {
	exit     state
	outcomes flags.Outcomes
	depth    int
}

// entered returns the nodes from which some way to the exit agrees with the outcomes, whatever data keeps on it.
func (d *doubter) entered(p passage) map[engine.Value]bool {
	if d.passable[p] != nil {
		return d.passable[p]
	}
	start := leg{vertex: d.vertex(p.exit), outcomes: p.outcomes}
	nodes, seen := map[engine.Value]bool{}, map[leg]bool{start: true}
	for work := []leg{start}; len(work) > 0; work = work[1:] {
		nodes[d.vertices[work[0].vertex].node] = true
		for i, last := d.before(work[0].vertex); i < last && d.arcs[i].local; i++ {
			a := d.arcs[i]
			o, ok := d.outcomesBefore(work[0], &a, p.depth)
			if l := (leg{vertex: a.from, outcomes: o}); ok && o.Possible() && !seen[l] {
				seen[l], work = true, append(work, l)
			}
		}
	}
	d.passable[p] = nodes
	return nodes
}
