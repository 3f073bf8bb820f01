package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Many encoders copy whole runs of the characters that they leave, from a mark that they move past each of the others:
//
//	if (c == '<') { out.append(text, mark, i).append("&lt;"); mark = i + 1; }

// A run says what the text from a loop's mark on may be.
type run struct {
	loop
	set Set
}

// findMark returns the value that starts at 0 and in each turn stays or becomes one more than the counter, or ir.None.
func (f *function) findMark(l *loop, counter ir.Value) ir.Value {
	for v := f.Blocks[l.header].First; v < f.Blocks[l.header].End; v++ {
		if phi := &f.Instrs[v]; phi.Op == ir.OpPhi && v != counter && len(phi.Args) == 2 && f.isNumber(phi.Args[0], "0") && f.staysOrPasses(phi.Args[1], v, counter) {
			return v
		}
	}
	return ir.None
}

func (f *function) isNumber(v ir.Value, number string) bool {
	text, kind := f.Constant(v)
	return text == number && kind != ir.String
}

func (f *function) staysOrPasses(v, mark, counter ir.Value) bool {
	switch in := &f.Instrs[v]; {
	case v == mark:
		return true
	case in.Op == ir.OpPhi:
		return v > mark && !slices.ContainsFunc(in.Args, func(operand ir.Value) bool { return operand >= v || !f.staysOrPasses(operand, mark, counter) })
	default:
		return isJoin(in) && len(in.Args) == 2 && in.Args[0] == counter && f.isNumber(in.Args[1], "1")
	}
}

// readRun records what the characters may be at which a loop leaves its mark where it is.
func (w *walk) readRun(l loop, as view) {
	if l.mark == ir.None || w.probes() || as.kind != itself && as.kind != characters || !l.characters && !w.isCharacter(l.elements[0]) {
		return
	}
	var targets []target
	for _, v := range l.elements {
		targets = append(targets, w.target(v, nil, after(w.Func, v), view{kind: itself, folded: as.folded}))
	}
	k := w.ofCharacters(w.IDOf(l.mark), w.probing.walk(w.frame, targets...).unmoved(l.mark, l.mark))
	if k == All || k == None {
		return
	}
	w.runs, w.telling = append(w.runs, run{l, k}), true
	// If the mark never moved, the whole text is one run.
	for v := w.Blocks[l.last].End; int(v) < len(w.Instrs); v++ {
		if in := &w.Instrs[v]; in.Op == ir.OpBinary && in.Args[0] == l.mark && w.isNumber(in.Args[1], "0") && w.completed(l, in.Block) {
			if equal, ok := ir.Equality(in.Name); ok {
				w.record(v, truth(equal), k)
			}
		}
	}
}

// unmoved returns what the subject may be on the ways of a turn by which a merge is still the mark.
func (w *walk) unmoved(merge, mark ir.Value) Set {
	k, in := None, &w.Instrs[merge]
	for i, operand := range in.Args {
		if operand == mark {
			k = w.sets.Join(k, w.along(w.Blocks[in.Block].Preds[i], in.Block, limits.GuardCondition))
		} else if operand > mark && w.Instrs[operand].Op == ir.OpPhi {
			k = w.sets.Join(k, w.unmoved(operand, mark))
		}
	}
	return k
}

// completed reports whether a block runs only after a loop has seen every character.
func (f *function) completed(l loop, block int32) bool {
	exit := f.Blocks[l.header].Succs[1]
	return len(f.Blocks[exit].Preds) == 1 && f.Dominates(exit, block)
}

// copied returns what an instruction takes of the subject if it is a call that copies a run.
func (w *walk) copied(at ir.Value) Set {
	if len(w.runs) == 0 || int(at) >= len(w.Instrs) || w.Instrs[at].Op != ir.OpCall {
		return All
	}
	args, k := w.Instrs[at].Args[ir.FirstArg:], All
	for _, r := range w.runs {
		i := slices.Index(args, r.mark)
		if i < 0 {
			continue
		}
		// Within the loop a run must end at the counter, or be as long as the way there.
		ends := i+1 < len(args) && (args[i+1] == r.counter ||
			w.Instrs[args[i+1]].Name == "-" && slices.Equal(w.Instrs[args[i+1]].Args, []ir.Value{r.counter, r.mark}))
		if ends || w.completed(r.loop, w.Instrs[at].Block) {
			k = w.sets.Meet(k, r.set)
		}
	}
	return k
}
