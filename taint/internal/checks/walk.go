package checks

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// walk finds what one subject may still be at each point of a frame.
type walk struct {
	*Reader
	*frame
	targets   []target
	views     map[ir.Value]view
	nesting   int  // of findView
	asserting bool // asserted is under way

	bearing  []ir.Value // the instructions that may test the subject
	outcomes map[ir.Value]*outcomes
	calls    map[ir.Value]*summary
	throwing []ir.Value // those of bearing that say something by returning, and the assertions
	runs     []run
	branches bool  // some outcome says something
	telling  bool  // and more than that the subject is empty
	entries  []Set // by block from start on, as far as they have been asked for
	start    int32
	solving  bool

	// collector is set in a walk of the ways that add no complaint to it.
	collector any
	quiet     map[any]*walk // by their collectors
}

// outcomes is what a subject may be for each result of an instruction.
type outcomes [outcomeCount]Set

type outcome uint8

const (
	truthy outcome = iota
	falsy
	content // it has no complaint: see verdict.go
	returned
	found // an index other than -1
	missing
	first // the index 0
	notFirst
	outcomeCount
)

var noOutcomes = outcomes{All, All, All, All, All, All, All, All}

func truth(holds bool) outcome {
	if holds {
		return truthy
	}
	return falsy
}

func (r *Reader) walk(fr *frame, targets ...target) *walk {
	w := &walk{Reader: r, frame: fr, targets: targets, views: map[ir.Value]view{}}
	for _, t := range targets {
		if w.bearing = append(w.bearing, fr.tests[t.spelling]...); len(t.route.names) > 0 {
			w.bearing = append(w.bearing, fr.holders[t.route.root]...)
		}
	}
	slices.Sort(w.bearing)
	w.bearing = slices.Compact(w.bearing)
	for _, at := range w.bearing {
		w.read(at)
	}
	w.readLoops()
	if w.branches {
		w.throwing = append(w.throwing, w.assertions()...)
	}
	slices.Sort(w.throwing)
	return w
}

func (w *walk) trivial() bool { return !w.branches && len(w.throwing) == 0 }

func (w *walk) probes() bool { return w.Reader == w.probing }

// record says that the subject is in a set when an instruction has an outcome.
func (w *walk) record(at ir.Value, o outcome, k Set) {
	if k == All {
		return
	}
	if w.outcomes == nil {
		w.outcomes = map[ir.Value]*outcomes{}
	}
	if w.outcomes[at] == nil {
		w.outcomes[at] = new(noOutcomes)
	}
	if w.outcomes[at][o] = w.sets.Meet(w.outcomes[at][o], k); o == returned {
		w.throwing = appendNew(w.throwing, at)
	} else {
		w.branches = true
	}
}

func (w *walk) outcome(at ir.Value, o outcome) Set {
	if known := w.outcomes[at]; known != nil {
		return known[o]
	}
	return All
}

func (w *walk) at(m moment) Set {
	if m.to != noEdge {
		return w.along(m.block, m.to, limits.GuardCondition)
	}
	return w.sets.Meet(w.before(m.point), w.copied(m.index))
}

// entry returns what the subject may be on entry to a block: whatever it may be on any way there.
// A subject never changes, so going round a loop only learns more, and back edges add nothing.
// Only the blocks from its first test are read, or a long function would cost its length for each value.
func (w *walk) entry(block int32) Set {
	if w.entries == nil {
		w.entries, w.start = []Set{All}, w.firstTested()
	}
	if !w.solving {
		w.solving = true
		for b := w.start + int32(len(w.entries)); b <= block; b++ {
			k := None
			for _, p := range w.Blocks[b].Preds {
				if p < b && k != All {
					k = w.sets.Join(k, w.along(p, b, limits.GuardCondition))
				}
			}
			w.entries = append(w.entries, k)
		}
		w.solving = false
	}
	if i := int(block - w.start); 0 <= i && i < len(w.entries) {
		return w.entries[i]
	}
	return All
}

// firstTested returns the first block in which anything is learnt. In a helper, a constant argument may rule out any.
func (w *walk) firstTested() int32 {
	if w.caller != nil || w.collector != nil {
		return 0
	}
	first := int32(len(w.Blocks))
	for at := range w.outcomes {
		first = min(first, w.Instrs[at].Block)
	}
	for _, at := range w.throwing {
		first = min(first, w.Instrs[at].Block)
	}
	return first
}

// before returns what the subject may be at a point.
func (w *walk) before(at point) Set {
	k := w.entry(at.block)
	if w.collector != nil {
		k = w.sets.Meet(k, w.uncomplaining(at))
	}
	i, _ := slices.BinarySearch(w.throwing, w.Blocks[at.block].First)
	for ; i < len(w.throwing) && w.throwing[i] < at.index; i++ {
		k = w.sets.Meet(k, w.sets.Meet(w.outcome(w.throwing[i], returned), w.asserted(w.throwing[i])))
	}
	return k
}

// along returns what the subject may be on the edge between two blocks.
func (w *walk) along(from, to int32, depth int) Set {
	block := &w.Blocks[from]
	if to == block.Handler {
		return w.before(point{from, block.End - 1})
	}
	if w.stopsIn(from) {
		return None
	}
	k := w.before(endOf(w.Func, from))
	if condition := conditionOf(w.Func, from); condition != ir.None && k != None && block.Succs[0] != block.Succs[1] {
		k = w.sets.Meet(k, w.given(condition, block.Succs[0] == to, depth))
	}
	return k
}

// conditionOf returns the value on which a block branches, or ir.None.
func conditionOf(f *ir.Func, b int32) ir.Value {
	if b < 0 {
		return ir.None
	}
	if block := &f.Blocks[b]; block.First < block.End && f.Instrs[block.End-1].Op == ir.OpBranch {
		return f.Instrs[block.End-1].Args[0]
	}
	return ir.None
}

// given returns what the subject may be if a value is known to be truthy, or falsy.
func (w *walk) given(v ir.Value, holds bool, depth int) Set {
	in := &w.Instrs[v]
	if is, known := w.truthOf(v); known && is != holds {
		return None
	} else if known {
		return All
	}
	k := w.outcome(v, truth(holds))
	if depth == 0 {
		return k
	}
	if verdict, ok := w.verdictOf(v, holds); ok {
		k = w.sets.Meet(k, w.contented(verdict, before(w.Func, v), depth-1))
	}
	switch {
	case in.Op == ir.OpCopy && len(in.Args) == 1:
		return w.sets.Meet(k, w.given(in.Args[0], holds, depth-1))
	case in.Op == ir.OpUnary && (in.Name == "!" || in.Name == "nullish"):
		return w.given(in.Args[0], !holds, depth-1)
	case in.Op == ir.OpUnary && in.Name == "~" && holds:
		return w.outcome(in.Args[0], found)
	case in.Op == ir.OpUnary && in.Name == "~":
		return w.outcome(in.Args[0], missing)
	case in.Op == ir.OpBinary:
		return w.sets.Meet(k, w.compared(in, holds, depth))
	case in.Op == ir.OpPhi:
		either := None
		for i, operand := range in.Args {
			if from := w.Blocks[in.Block].Preds[i]; either != All && !w.contradicts(from, in.Block, operand, holds) {
				either = w.sets.Join(either, w.sets.Meet(w.along(from, in.Block, depth-1), w.given(operand, holds, depth-1)))
			}
		}
		return w.sets.Meet(k, either)
	}
	return k
}

// truthOf returns whether a constant, or a parameter that is given one, is truthy.
func (w *walk) truthOf(v ir.Value) (is, known bool) {
	t := w.term(v)
	if w.Instrs[v].Op == ir.OpParam && w.caller != nil {
		t = t.bound()
	}
	switch text, kind := t.constant(); kind {
	case ir.Bool, ir.Null, ir.Undefined:
		return text == "true", true
	case ir.String:
		// Where text is no condition, the question is whether it is null.
		return text != "" || !w.Traits().Properties, true
	default:
		return true, w.isMessage(v)
	}
}

// contradicts reports whether an edge is taken only when a value has the other outcome, as
// the edge that makes "a && b" yield a is.
func (w *walk) contradicts(from, to int32, v ir.Value, holds bool) bool {
	if in := &w.Instrs[v]; in.Op == ir.OpCopy && len(in.Args) == 1 {
		v = in.Args[0]
	}
	if preds := w.Blocks[from].Preds; conditionOf(w.Func, from) == ir.None && len(preds) == 1 {
		from, to = preds[0], from
	}
	return v != ir.None && conditionOf(w.Func, from) == v && (w.Blocks[from].Succs[0] == to) != holds
}

// orders holds, for each comparison, the results of cmp.Compare for which it is true.
var orders = map[string][]int{"<": {-1}, "<=": {-1, 0}, ">=": {0, 1}, ">": {1}}

// compared reads through a comparison of a check's result with a constant.
func (w *walk) compared(in *ir.Instr, holds bool, depth int) Set {
	v, constant, flipped := in.Args[0], in.Args[1], false
	if w.Instrs[constant].Kind == ir.NotConst && !w.approves(constant) {
		v, constant, flipped = constant, v, true
	}
	text, kind := w.Constant(constant)
	equal, isEquality := ir.Equality(in.Name)
	switch {
	case isEquality && kind == ir.Bool && (equal == holds || text == "false" || w.viewOf(v).kind == unrelated):
		return w.given(v, (text == "true") == (equal == holds), depth-1)
	case isEquality && isMissing(kind):
		return w.given(v, equal != holds, depth-1)
	case isEquality && equal == holds && w.approves(constant):
		return w.contented(w.holderOf(v), before(w.Func, v), depth-1)
	}
	n, err := strconv.Atoi(text)
	if err != nil || kind == ir.String || !isEquality && orders[in.Name] == nil {
		return All
	}
	possible := func(index int) bool { return satisfies(in.Name, index, n, flipped) == holds }
	absent, start, further := possible(-1), possible(0), possible(1) || possible(max(n, 1)) || possible(max(n, 0)+1)
	k := All
	if list, ok := w.sized(v); ok && !further {
		return w.contented(list, before(w.Func, v), depth-1)
	}
	if call := w.Instrs[v].Call(); call != nil && call.Name == "max" && !start && !further {
		for _, index := range w.Instrs[v].Args[ir.FirstArg:] {
			k = w.sets.Meet(k, w.outcome(index, missing))
		}
	}
	for o, implied := range [...]bool{found: !absent, missing: !start && !further, first: !absent && !further, notFirst: !start} {
		if implied {
			k = w.sets.Meet(k, w.outcome(v, outcome(o)))
		}
	}
	return k
}

// satisfies reports whether "x op y" holds or, if flipped, "y op x".
func satisfies(op string, x, y int, flipped bool) bool {
	if equal, ok := ir.Equality(op); ok {
		return (x == y) == equal
	}
	if flipped {
		x, y = y, x
	}
	return slices.Contains(orders[op], max(-1, min(x-y, 1)))
}

// onReturn returns what the subject may be when the function returns, with a result of an outcome.
func (w *walk) onReturn(o outcome) Set {
	k, returns := None, false
	for b := range int32(len(w.Blocks)) {
		if !w.Returns(b) || w.stopsIn(b) {
			continue
		}
		here := w.before(endOf(w.Func, b))
		if result := resultOf(w.Func, b); o == content {
			here = w.sets.Meet(here, w.contentedAt(b))
		} else if o != returned && result != ir.None {
			here = w.sets.Meet(here, w.given(result, o == truthy, limits.GuardCondition))
		} else if o == truthy {
			continue
		}
		k, returns = w.sets.Join(k, here), true
	}
	if !returns {
		return All
	}
	return k
}

// resultOf returns the value that a block returns, or ir.None.
func resultOf(f *ir.Func, b int32) ir.Value {
	if block := &f.Blocks[b]; block.First < block.End && f.Instrs[block.End-1].Op == ir.OpReturn && len(f.Instrs[block.End-1].Args) > 0 {
		return f.Instrs[block.End-1].Args[0]
	}
	return ir.None
}

// results returns the values that a function returns, other than null.
func results(f *ir.Func) (values []ir.Value) {
	for b := range int32(len(f.Blocks)) {
		if v := resultOf(f, b); v != ir.None && !isMissing(f.Instrs[v].Kind) {
			values = append(values, v)
		}
	}
	return values
}
