package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A write is an instruction that may change a member at or below an object, or a variable.
type write struct {
	at, object ir.Value // the object is ir.None for a variable
}

// A formal is an operand of a function, below which that may write.
type formal struct {
	f       *ir.Func
	operand int // an index into a call's Args, or NoOperand for a variable
}

// writers is the graph in which a write climbs from a formal to those of its callers. It is the same for
// every name, and is built as far as the names that are asked about lead.
type writers struct {
	numbers map[formal]int32
	byFunc  map[*ir.Func][]int32
	nodes   []writer
	names   map[any]*written
}

type writer struct {
	formal
	above    []int32
	expanded bool // above is known
	met      int  // the number of the last name whose search came here
}

// written says where one name is written.
type written struct {
	formals []int32              // sorted
	stores  map[*ir.Func][]write // those that are no calls of a writer
	answers map[*ir.Func][]write // of writesIn
}

func newWriters() writers {
	return writers{numbers: map[formal]int32{}, byFunc: map[*ir.Func][]int32{}, names: map[any]*written{}}
}

// writesIn returns, for a member's name or a variable, the instructions of f that write it or call
// something that does. A callee counts if it writes below one of its operands.
func (p *program) writesIn(f *ir.Func, name any) []write {
	x := p.index()
	w := x.written(name)
	if len(w.formals) == 0 {
		return w.stores[f]
	}
	found, ok := w.answers[f]
	if ok {
		return found
	}
	found = slices.Clip(w.stores[f])
	for v := range ir.Value(len(f.Instrs)) {
		if f.Instrs[v].Op != ir.OpCall {
			continue
		}
		first := len(found)
		for _, target := range p.Points.Targets(f.IDOf(v)) {
			for _, n := range x.writers.byFunc[target] {
				if _, writes := slices.BinarySearch(w.formals, n); !writes {
					continue
				}
				if by, ok := writeBy(operand{f, v}, x.writers.nodes[n].operand); ok && !slices.Contains(found[first:], by) {
					found = append(found, by)
				}
			}
		}
	}
	w.answers[f] = found
	return found
}

// writeBy returns the write that a call is if its target writes below an operand, and the call has that one.
func writeBy(call operand, k int) (write, bool) {
	if args := call.instr().Args; k != NoOperand && k < len(args) && args[k] != ir.None {
		return write{call.v, args[k]}, true
	}
	return write{call.v, ir.None}, k == NoOperand
}

func (x *programIndex) written(name any) *written {
	g := &x.writers
	if w := g.names[name]; w != nil {
		return w
	}
	w := &written{stores: map[*ir.Func][]write{}, answers: map[*ir.Func][]write{}}
	g.names[name] = w
	search := len(g.names)
	meet := func(n int32) {
		if g.nodes[n].met != search {
			g.nodes[n].met, w.formals = search, append(w.formals, n)
		}
	}
	for _, s := range x.stores[name] {
		w.stores[s.f] = append(w.stores[s.f], s.write)
		if n, ok := g.formalOf(s.f, s.write); ok {
			meet(n)
		}
	}
	for i := 0; i < len(w.formals); i++ {
		for _, n := range x.above(w.formals[i]) {
			meet(n)
		}
	}
	slices.Sort(w.formals)
	return w
}

// above returns the formals of a function's callers that they hand to one of its own.
func (x *programIndex) above(n int32) []int32 {
	g := &x.writers
	if !g.nodes[n].expanded {
		var list []int32
		for _, call := range x.callers[g.nodes[n].f] {
			if w, ok := writeBy(call, g.nodes[n].operand); ok {
				if m, ok := g.formalOf(call.f, w); ok {
					list = append(list, m)
				}
			}
		}
		slices.Sort(list)
		g.nodes[n].above, g.nodes[n].expanded = slices.Clone(slices.Compact(list)), true
	}
	return g.nodes[n].above
}

// formalOf returns the number of the formal below which a write of f lies, if its callers can see it.
func (g *writers) formalOf(f *ir.Func, w write) (int32, bool) {
	key := formal{f, NoOperand}
	if w.object != ir.None {
		root, _ := routeOf(f, w.object).root.(ir.Value)
		if key.operand = operandOf(f, root); key.operand == NoOperand {
			return 0, false
		}
	}
	n, ok := g.numbers[key]
	if !ok {
		n = int32(len(g.nodes))
		g.numbers[key], g.byFunc[f], g.nodes = n, append(g.byFunc[f], n), append(g.nodes, writer{formal: key})
	}
	return n, true
}

// operandOf returns the index in a call's Args of a function's receiver or parameter, or NoOperand.
func operandOf(f *ir.Func, v ir.Value) int {
	if in := &f.Instrs[v]; in.Op == ir.OpParam {
		return ir.FirstArg + int(in.Index)
	} else if v == ir.This {
		return ir.ThisArg
	}
	return NoOperand
}
