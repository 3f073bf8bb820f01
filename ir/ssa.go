package ir

// Finish puts the functions of a file in SSA form. Call it once, after all are built.
func Finish(file *File) {
	for _, f := range file.Funcs {
		if f.draft == nil {
			Build(f)
		}
		d := f.draft
		f.draft = nil
		s := ssa{vars: d.vars}
		s.rewrite, _ = newRewrite(f, d.instrs, d.blocks)
		s.placePhis()
		s.rename()
		s.commit()
		clear(s.instrs)
		*d = draft{instrs: s.instrs[:0], blocks: d.blocks[:0], args: d.args[:0]}
		drafts.Put(d)
	}
	classifyCaptures(file)
}

// ssa turns the reads and writes of a function's own variables into values, by the
// method of Cytron and others. A variable that a nested function writes stays in memory.
// One that nested functions only read keeps its writes, for them to see.
type ssa struct {
	*rewrite
	vars    []*Var
	first   []Value // the first instruction of each block, phis before the rest
	next    []Value // the next instruction of the same block
	current []Value // the value of each variable at the point that rename has reached
}

// promoted returns the variable that an instruction reads, writes or merges, if it
// becomes SSA values.
func (s *ssa) promoted(in *Instr) *Var {
	if v := in.Var(); v != nil && v.Owner == s.f && !v.remote && in.Block >= 0 {
		return v
	}
	return nil
}

func (s *ssa) placePhis() {
	if len(s.blocks) == 1 {
		return
	}
	writers := make([][]int32, len(s.vars))
	merged := make([]bool, len(s.vars)) // some read may see more than one write
	for i := range s.instrs {
		in := &s.instrs[i]
		v := s.promoted(in)
		if v == nil {
			continue
		}
		w := writers[v.slot]
		inBlock := len(w) > 0 && w[len(w)-1] == in.Block
		switch {
		case inBlock:
		case in.Op == OpSet:
			writers[v.slot] = append(w, in.Block)
		case v.writes != 1 || len(w) == 0 || !dominates(s.blocks, w[0], in.Block):
			merged[v.slot] = true
		}
	}
	var df [][]int32
	placed := make([]*Var, len(s.blocks))
	for slot, work := range writers {
		if !merged[slot] {
			continue
		}
		if df == nil {
			df = frontiers(s.blocks)
		}
		v := s.vars[slot]
		for i := 0; i < len(work); i++ {
			for _, b := range df[work[i]] {
				if placed[b] != v {
					placed[b] = v
					work = append(work, b)
					s.instrs = append(s.instrs, Instr{Op: OpPhi, Block: b, Args: make([]Value, len(s.blocks[b].Preds)), ref: v})
					s.same = append(s.same, None)
				}
			}
		}
	}
}

func (s *ssa) rename() {
	s.first, s.next = make([]Value, len(s.blocks)), make([]Value, len(s.instrs))
	for _, phis := range [...]bool{false, true} {
		for v := Value(len(s.instrs) - 1); v > None; v-- {
			if in := &s.instrs[v]; (in.Op == OpPhi) == phis && s.promoted(in) != nil {
				s.next[v], s.first[in.Block] = s.first[in.Block], v
			}
		}
	}
	byPreorder := make([]int32, len(s.blocks))
	for b := range s.blocks {
		byPreorder[s.blocks[b].pre] = int32(b)
	}
	type shadowed struct {
		block, slot int32
		value       Value
	}
	var undo []shadowed
	s.current = make([]Value, len(s.vars))
	for _, b := range byPreorder {
		for n := len(undo); n > 0 && !dominates(s.blocks, undo[n-1].block, b); n-- {
			s.current[undo[n-1].slot] = undo[n-1].value
			undo = undo[:n-1]
		}
		for v := s.first[b]; v != None; v = s.next[v] {
			slot := s.instrs[v].Var().slot
			if value := s.visit(v); value != None {
				undo = append(undo, shadowed{b, slot, s.current[slot]})
				s.current[slot] = value
			}
		}
		s.fillPhis(b)
	}
	for v := range s.instrs {
		if s.instrs[v].Op == OpPhi {
			s.instrs[v].ref = nil
		}
	}
}

// visit rewrites one use of a variable, and returns its new value if it gets one.
func (s *ssa) visit(at Value) Value {
	in := &s.instrs[at]
	v, value := in.Var(), at
	switch in.Op {
	case OpGet:
		if s.current[v.slot] == None {
			in.Op, in.ref = OpUnknown, nil
		} else {
			s.replace(at, s.current[v.slot])
		}
		return None
	case OpSet:
		value = in.Args[0]
		if !v.captured {
			in.Block = -1
		}
	default:
	}
	if v.Name != "" {
		s.f.Names = append(s.f.Names, Named{v.Name, value})
	}
	return value
}

func (s *ssa) fillPhis(b int32) {
	for _, succ := range s.blocks[b].Succs {
		first := s.first[succ]
		if s.instrs[first].Op != OpPhi {
			continue
		}
		i := predIndex(&s.blocks[succ], b)
		for v := first; s.instrs[v].Op == OpPhi; v = s.next[v] {
			phi := &s.instrs[v]
			phi.Args[i] = s.current[phi.Var().slot]
		}
	}
}
