package ir

import "slices"

// rewrite is a pending change to a function's instructions, which commit carries out.
type rewrite struct {
	f      *Func
	instrs []Instr // Block is -1 for those that are dropped
	blocks []Block
	same   []Value // the value that replaces each one, or None
}

func newRewrite(f *Func, instrs []Instr, old []Block) (*rewrite, []int32) {
	blocks, index := reorder(old)
	for i := range instrs {
		in := &instrs[i]
		in.Block = index[in.Block]
		if in.Block < 0 && (in.Op == OpCall || in.Op == OpStore) {
			f.Dead = append(f.Dead, in.Span)
		}
	}
	return &rewrite{f: f, instrs: instrs, blocks: blocks, same: make([]Value, len(instrs))}, index
}

func (r *rewrite) replace(v, with Value) {
	r.same[v] = with
	r.instrs[v].Block = -1
}

func (r *rewrite) find(v Value) Value {
	root := v
	for r.same[root] != None {
		root = r.same[root]
	}
	for r.same[v] != None {
		v, r.same[v] = r.same[v], root
	}
	return root
}

// prunePhis removes the phis that merge one value, and those that nothing uses.
func (r *rewrite) prunePhis() {
	var phis []Value
	for v := range r.instrs {
		if in := &r.instrs[v]; in.Op == OpPhi && in.Block >= 0 {
			phis = append(phis, Value(v))
		}
	}
	if len(phis) == 0 {
		return
	}
	for changed := true; changed; {
		changed = false
		for _, v := range phis {
			if r.instrs[v].Block < 0 {
				continue
			}
			if only := r.onlyOperand(v); only != None {
				r.replace(v, only)
				changed = true
			}
		}
	}
	used := make([]bool, len(r.instrs))
	var work []Value
	mark := func(in *Instr) {
		for _, a := range in.Args {
			if a = r.find(a); r.instrs[a].Op == OpPhi && !used[a] {
				used[a] = true
				work = append(work, a)
			}
		}
	}
	for v := range r.instrs {
		if in := &r.instrs[v]; in.Op != OpPhi && in.Block >= 0 {
			mark(in)
		}
	}
	for i := 0; i < len(work); i++ {
		mark(&r.instrs[work[i]])
	}
	for _, v := range phis {
		if !used[v] {
			r.instrs[v].Block = -1
		}
	}
}

func (r *rewrite) onlyOperand(phi Value) Value {
	only := None
	for _, a := range r.instrs[phi].Args {
		switch a = r.find(a); {
		case a == phi:
		case a == None, only != None && a != only:
			return None
		default:
			only = a
		}
	}
	return only
}

// leads reports whether an instruction belongs at the head of its block.
func (op Op) leads() bool { return op <= OpRest || op == OpPhi }

// commit stores the surviving instructions in the function, in block order.
func (r *rewrite) commit() {
	r.prunePhis()
	operands := 0
	for i := range r.instrs {
		if in := &r.instrs[i]; in.Block >= 0 {
			r.blocks[in.Block].End++
			operands += len(in.Args)
		}
	}
	total := None
	for b := range r.blocks {
		size := r.blocks[b].End
		r.blocks[b].First, r.blocks[b].End = total, total
		total += size
	}
	moved := make([]Value, len(r.instrs))
	for _, leading := range [...]bool{true, false} {
		for v := range r.instrs {
			if in := &r.instrs[v]; in.Block >= 0 && in.Op.leads() == leading {
				moved[v] = r.blocks[in.Block].End
				r.blocks[in.Block].End++
			}
		}
	}
	instrs, pool := make([]Instr, total), make([]Value, operands)
	for v := range r.instrs {
		in := r.instrs[v]
		if in.Block < 0 {
			continue
		}
		n := len(in.Args)
		for i, a := range in.Args {
			pool[i] = moved[r.find(a)]
		}
		in.Args, pool = pool[:n:n], pool[n:]
		instrs[moved[v]] = in
	}
	f := r.f
	f.Instrs, f.Blocks = instrs, r.blocks
	for i := range f.Params {
		f.Params[i].Value = moved[f.Params[i].Value]
	}
	for i := range f.Rests {
		f.Rests[i] = moved[f.Rests[i]]
	}
	names := f.Names[:0]
	for _, n := range f.Names {
		if n.Value = moved[r.find(n.Value)]; n.Value != None {
			names = append(names, n)
		}
	}
	slices.SortStableFunc(names, func(a, b Named) int { return int(a.Value - b.Value) })
	f.Names = names
}
