package text

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A builder names an object that text is appended to, within one function: a value or a variable,
// and the fields and getters that lead on from it.
type builder struct {
	root    any
	members string
}

func (r *Reader) builderOf(v values.Value) (b builder) {
	for {
		switch in := v.Instr(); {
		case in.Op == ir.OpGet:
			return builder{in.Var(), b.members}
		case in.Op == ir.OpExternal:
			return builder{in.Name, b.members}
		case in.Op == ir.OpCopy && in.Args[0] < v.V && r.Local(v) != v:
			v = v.Arg(0)
		case in.Op == ir.OpLoad && in.Name != ir.Element:
			v, b.members = v.Arg(0), b.members+"."+in.Name
		case in.Op != ir.OpCall || in.Args[ir.ThisArg] == ir.None:
			return builder{v.V, b.members}
		case r.joining(v) == queries.Appended:
			v = v.Arg(ir.ThisArg)
		case len(in.Args) == ir.FirstArg:
			v, b.members = v.Arg(ir.ThisArg), b.members+"."+in.Call().Name
		default:
			return builder{v.V, b.members}
		}
	}
}

// receiver returns the builder that a call appends to.
func (r *Reader) receiver(call values.Value) builder {
	if call.Instr().Args[ir.ThisArg] == ir.None {
		return builder{root: call.V}
	}
	return r.builderOf(call.Arg(ir.ThisArg))
}

// changes returns, in order, the calls of a function that append to a builder or may change it otherwise.
func (r *Reader) changes(call values.Value) []ir.Value {
	all, ok := r.builders[call.F]
	if ok {
		return all[r.receiver(call)]
	}
	all = map[builder][]ir.Value{}
	for i := range call.F.Instrs {
		switch v := call.With(ir.Value(i)); {
		case v.Instr().Op != ir.OpCall || v.Instr().Call().Implicit:
		case r.joining(v) == queries.Appended:
			all[r.receiver(v)] = append(all[r.receiver(v)], v.V)
		case len(v.Instr().Args) > ir.FirstArg:
			for _, operand := range v.Instr().Args[ir.ThisArg:] {
				if operand != ir.None && v.F.Instrs[operand].Kind == ir.NotConst {
					b := r.builderOf(v.With(operand))
					all[b] = append(all[b], v.V)
				}
			}
		}
	}
	r.builders[call.F] = all
	return all[r.receiver(call)]
}

// A moment is just before an instruction of a block, or the block's end.
type moment struct {
	block  int32
	before ir.Value
}

// aroundAppend returns what the builder of a call holds before it, and what is surely appended next.
func (q *query) aroundAppend(call values.Value) surroundings {
	changes := q.changes(call)
	s := surroundings{before: q.holds(call, changes, moment{call.Instr().Block, call.V})}
	i, _ := slices.BinarySearch(changes, call.V)
	for _, next := range changes[i+1:] {
		if len(s.following) >= limits.JoinFollowing || !call.Precedes(next) || q.joining(call.With(next)) != queries.Appended {
			break
		}
		s.following += q.head(q.layout(call.With(next)))
	}
	return s
}

// holds returns the contexts of a builder at a moment. What it held before the function or before
// another kind of change is not known, so a value appended then is taken to stand alone.
func (q *query) holds(in values.Value, changes []ir.Value, at moment) (cs contexts) {
	if known := q.built[at]; known != nil {
		return known
	}
	block := &in.F.Blocks[at.block]
	switch i, _ := slices.BinarySearch(changes, at.before); {
	case !q.spend():
	case i == 0:
	case changes[i-1] < block.First:
		for _, p := range block.Preds {
			if p < at.block {
				cs = cs.or(q.holds(in, changes, moment{p, in.F.Blocks[p].End}))
			}
		}
	case q.joining(in.With(changes[i-1])) == queries.Appended:
		cs = q.past(q.holds(in, changes, moment{at.block, changes[i-1]}), q.layout(in.With(changes[i-1]))...)
	}
	if cs == nil {
		cs = start
	}
	q.built[at] = cs
	return cs
}
