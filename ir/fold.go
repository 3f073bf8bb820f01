package ir

import (
	"slices"
	"strings"
)

// folder runs conditional constant propagation on one function at a time.
//
// It removes dead branches and names constant keys. Other instructions stay as they are
// and only learn their value, since a rule may still call that value a source.
type folder struct {
	outside *constants
	f       *Func
	values  []constant
	taken   []uint8 // for each block, a bit for each successor that control can reach
	reached []bool
}

const (
	firstEdge  = 1
	secondEdge = 2
	everyEdge  = firstEdge | secondEdge
)

func (o *folder) fold(f *Func) {
	o.f = f
	o.solve()
	if o.removeDeadEdges() {
		o.solve()
	}
	f.folded = nil
	for v := range f.Instrs {
		in := &f.Instrs[v]
		if key := o.values[in.Key()]; key.known() && key.kind != Symbol {
			in.Name = KeyField(f.File.Language, key.text)
		}
		if c := o.values[v]; c.known() && in.Op != OpConst {
			if f.folded == nil {
				f.folded = map[Value]string{}
			}
			in.Kind, f.folded[Value(v)] = c.kind, c.text
		}
	}
}

func (o *folder) solve() {
	f := o.f
	o.values = slices.Grow(o.values[:0], len(f.Instrs))[:len(f.Instrs)]
	for v := range o.values {
		o.values[v] = constant{kind: pending}
	}
	o.taken = append(o.taken[:0], make([]uint8, len(f.Blocks))...)
	o.reached = append(o.reached[:0], make([]bool, len(f.Blocks))...)
	o.reached[0] = true
	for again := true; again; {
		changed, loops := false, false
		for b := range f.Blocks {
			if !o.reached[b] {
				continue
			}
			block := &f.Blocks[b]
			for v := block.First; v < block.End; v++ {
				if old := o.values[v]; old.kind != NotConst {
					o.values[v] = old.meet(o.evaluate(&f.Instrs[v]))
					changed = changed || o.values[v] != old
				}
			}
			taken := o.taken[b] | o.edges(block)
			changed = changed || taken != o.taken[b]
			o.taken[b] = taken
			for i, s := range block.Succs {
				if taken&(1<<i) != 0 {
					o.reached[s] = true
					loops = loops || int(s) <= b
				}
			}
		}
		again = changed && loops
	}
}

func (o *folder) edges(b *Block) uint8 {
	if b.First == b.End || o.f.Instrs[b.End-1].Op != OpBranch {
		return everyEdge
	}
	switch c := o.values[o.f.Instrs[b.End-1].Args[0]]; {
	case !c.known():
		return everyEdge
	case c.truthy():
		return firstEdge
	}
	return secondEdge
}

func (o *folder) live(from, to int32) bool {
	return o.taken[from]&(1<<slices.Index(o.f.Blocks[from].Succs, to)) != 0
}

func (o *folder) evaluate(in *Instr) constant {
	language := o.f.File.Language
	switch in.Op {
	case OpConst:
		return constant{in.Kind, in.Name}
	case OpPhi, OpCopy:
		return o.merge(in)
	case OpGet:
		if in.Var().Symbol {
			return constant{Symbol, in.Var().Name}
		}
		return o.outside.vars[in.Var()]
	case OpLoad:
		if base := o.values[in.Args[0]]; base.kind == String && in.Name == "length" {
			return foldStringMethod(language, in.Name, base.text, nil)
		}
		if in.Args[0] == This {
			return o.outside.fields[in.Field()]
		}
	case OpCall:
		return o.call(in)
	case OpUnary:
		if x := o.values[in.Args[0]]; x.known() {
			return foldUnary(in.Name, x)
		}
	case OpBinary:
		if x, y := o.values[in.Args[0]], o.values[in.Args[1]]; x.known() && y.known() {
			return foldBinary(language, in.Name, x, y)
		}
	case OpConcat:
		return o.concat(in)
	default:
	}
	return constant{}
}

func (o *folder) merge(in *Instr) constant {
	c := constant{kind: pending}
	for i, a := range in.Args {
		if in.Op == OpCopy || o.live(o.f.Blocks[in.Block].Preds[i], in.Block) {
			c = c.meet(o.values[a])
		}
	}
	// A cast between kinds of number may change the value.
	if _, number := c.number(); len(in.Args) == 0 || number && in.Type != "" && (c.kind != Int || in.Type != "int" && in.Type != "long") {
		return constant{}
	}
	return c
}

func (o *folder) concat(in *Instr) constant {
	for _, a := range in.Args {
		if c := o.values[a]; !c.known() || !c.printable(o.f.File.Language) {
			return constant{}
		}
	}
	var joined strings.Builder
	for _, a := range in.Args {
		joined.WriteString(o.values[a].text)
	}
	return text(joined.String())
}

func (o *folder) call(in *Instr) constant {
	call := in.Call()
	if g := o.outside.onlyTarget(o.f, in); g != nil {
		return o.outside.results[g]
	}
	receiver := o.values[in.Args[ThisArg]]
	if receiver.kind != String || call.Spread || call.Implicit || call.Kind == Dynamic && !call.Method {
		return constant{}
	}
	var args []constant
	for _, a := range in.Args[FirstArg:] {
		if !o.values[a].known() {
			return constant{}
		}
		args = append(args, o.values[a])
	}
	return foldStringMethod(o.f.File.Language, call.Name, receiver.text, args)
}

// removeDeadEdges drops the branches that cannot be taken, and reports whether there were any.
func (o *folder) removeDeadEdges() bool {
	f := o.f
	if !slices.ContainsFunc(o.taken, func(t uint8) bool { return t != everyEdge }) {
		return false
	}
	old := f.Blocks
	var decided []Value
	for b, taken := range o.taken {
		if taken == firstEdge || taken == secondEdge {
			old[b].Succs = old[b].Succs[taken-1 : taken]
			decided = append(decided, old[b].End-1)
		}
	}
	r, index := newRewrite(f, f.Instrs, old)
	for _, branch := range decided {
		r.instrs[branch].Block = -1
	}
	for b := range old {
		for v := old[b].First; index[b] >= 0 && v < old[b].End && r.instrs[v].Op == OpPhi; v++ {
			block := &r.blocks[index[b]]
			args := make([]Value, len(block.Preds))
			for i, p := range old[b].Preds {
				if at := predIndex(block, index[p]); at >= 0 {
					args[at] = r.instrs[v].Args[i]
				}
			}
			r.instrs[v].Args = args
		}
	}
	r.commit()
	return true
}

// predIndex returns the position of p among the predecessors of b, or -1.
func predIndex(b *Block, p int32) int {
	if i, ok := slices.BinarySearch(b.Preds, p); ok {
		return i
	}
	return -1
}
