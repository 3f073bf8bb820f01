package taint

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// lists follows the lists that a function makes and fills on a straight line. Each element
// gets a slot that stays with it when others are inserted or removed before it.
type lists struct {
	users    map[ir.Value][]ir.Value
	followed map[ir.Value]bool // by list
	slots    map[ir.Value]int  // by call: the slot that it reads or writes
}

// positioned returns the steps of a list operation's place, with its element step replaced
// by a slot where that is known, and by any element where it is not.
func (e *expander) positioned(v ir.Value, place queries.Place, m *queries.Model) []queries.Step {
	last := len(place.Steps) - 1
	if last < 0 || place.Steps[last].Field != ir.Element || place.Root != queries.RootThis {
		return place.Steps
	}
	steps := slices.Clone(place.Steps)
	steps[last] = queries.Step{Kind: queries.StepElement, Field: ir.Element}
	if slot, ok := e.slot(v); ok && last == 0 && e.position(v) == m.Position {
		steps[last] = queries.Step{Field: ir.KeyField(e.f.File.Language, strconv.Itoa(slot))}
	}
	return steps
}

// shift forgets the indexes of an array whose elements move, where a plain read can use them.
func (e *expander) shift(v ir.Value, m *queries.Model) {
	if _, ok := e.slot(v); !ok && moves(m.Position) && e.options.Dialect(e.f).Properties {
		list, element := e.value(e.f.Instrs[v].Args[ir.ThisArg]), e.Graph.Field(e.f, ir.Element)
		e.Graph.Add(fieldprop.Step{To: list, ToPath: element, From: list, FromPath: element, At: e.f.IDOf(v), Transfer: fieldprop.Copied})
	}
}

func moves(p queries.Position) bool {
	return p == queries.Prepend || p == queries.Insert || p == queries.RemoveIndex || p == queries.RemoveFirst
}

func (e *expander) slot(call ir.Value) (int, bool) {
	if e.lists == nil {
		e.lists = &lists{users: map[ir.Value][]ir.Value{}, followed: map[ir.Value]bool{}, slots: map[ir.Value]int{}}
		for v := range e.f.Instrs {
			for _, a := range e.f.Instrs[v].Args {
				if e.startsEmpty(a) {
					e.lists.users[a] = append(e.lists.users[a], ir.Value(v))
				}
			}
		}
	}
	if list := e.f.Instrs[call].Args[ir.ThisArg]; !e.lists.followed[list] {
		e.lists.followed[list] = true
		if complete := e.followList(list, true); e.options.Dialect(e.f).Properties && (!complete || e.indexed(list)) {
			e.followList(list, false)
		}
	}
	slot, ok := e.lists.slots[call]
	return slot, ok
}

// indexed reports whether a plain read takes an element of a list.
func (e *expander) indexed(list ir.Value) bool {
	return slices.ContainsFunc(e.lists.users[list], func(v ir.Value) bool {
		_, err := strconv.Atoi(e.f.Instrs[v].Name)
		return err == nil && e.f.Instrs[v].Op == ir.OpLoad
	})
}

func (e *expander) startsEmpty(v ir.Value) bool {
	in := &e.f.Instrs[v]
	c := in.Call()
	return in.Op == ir.OpNew || c != nil && c.Construct && c.Target == nil && len(in.Args) == ir.FirstArg
}

// followList gives slots to the operations on a list until one cannot be followed, and
// reports whether it got to the end. Unless mayMove, a slot is always the index.
func (e *expander) followList(list ir.Value, mayMove bool) bool {
	f, users := e.f, e.lists.users[list]
	for _, v := range users {
		delete(e.lists.slots, v)
	}
	state, changed := listState{}, f.Instrs[list].Block
	for i, v := range users {
		in := &f.Instrs[v]
		if in.Op == ir.OpLoad && in.Key() == ir.None && in.Name != ir.Element {
			continue
		}
		if !f.Dominates(changed, in.Block) || repeats(f, in.Block, f.Instrs[list].Block) || i > 0 && users[i-1] == v {
			return false
		}
		before := len(state.slots)
		switch position := e.position(v); {
		case in.Op == ir.OpStore && in.Args[0] == list && in.Name == ir.KeyField(f.File.Language, strconv.Itoa(state.next)) && state.next == before:
			state.step(queries.Append, 0)
		case in.Op == ir.OpLoad && !mayMove:
		case position == queries.Anywhere, in.Args[ir.ThisArg] != list, moves(position) && !mayMove, position == queries.RemoveLast && !mayMove:
			return false
		default:
			slot, ok := state.step(position, e.index(v))
			if !ok {
				return false
			}
			e.lists.slots[v] = slot
		}
		if len(state.slots) != before {
			changed = in.Block
		}
	}
	return true
}

// position returns the one list operation that a call is, or Anywhere.
func (e *expander) position(v ir.Value) queries.Position {
	in, position := &e.f.Instrs[v], queries.Anywhere
	if in.Op != ir.OpCall || in.Call().Spread {
		return position
	}
	for _, m := range e.models(e.f, v) {
		if m.Position == queries.Anywhere {
			continue
		}
		adds := m.Position <= queries.Insert
		if position != queries.Anywhere && position != m.Position || adds && (len(m.From.Operands(e.f, v)) != 1 || len(m.From.Steps) > 0) {
			return queries.Anywhere
		}
		position = m.Position
	}
	return position
}

// index returns the constant index that a list operation is given, or -1.
func (e *expander) index(v ir.Value) int {
	args := e.f.Instrs[v].Args[ir.FirstArg:]
	for _, m := range e.models(e.f, v) {
		for _, s := range slices.Concat(m.From.Steps, m.To.Steps) {
			if s.Kind != queries.StepKeyed || s.Index >= len(args) {
				continue
			}
			if text, kind := e.f.Constant(args[s.Index]); kind == ir.Int || kind == ir.Float {
				if i, err := strconv.Atoi(text); err == nil {
					return i
				}
			}
		}
	}
	return -1
}

type listState struct {
	slots []int
	next  int
}

// step carries out one operation, and returns the slot that it touches.
func (l *listState) step(position queries.Position, i int) (int, bool) {
	switch position {
	case queries.Prepend, queries.First, queries.RemoveFirst:
		i = 0
	case queries.Append:
		i = len(l.slots)
	case queries.Last, queries.RemoveLast:
		i = len(l.slots) - 1
	default:
	}
	if position <= queries.Insert && 0 <= i && i <= len(l.slots) {
		l.slots = slices.Insert(l.slots, i, l.next)
		l.next++
	}
	if i < 0 || i >= len(l.slots) {
		return 0, false
	}
	slot := l.slots[i]
	if position >= queries.RemoveIndex {
		l.slots = slices.Delete(l.slots, i, i+1)
	}
	return slot, true
}

// repeats reports whether a block may run again without the block home running in between.
// It errs towards yes: it looks only for a back edge that spans the block.
func repeats(f *ir.Func, block, home int32) bool {
	for head := home + 1; head <= block; head++ {
		if preds := f.Blocks[head].Preds; preds[len(preds)-1] >= block {
			return true
		}
	}
	return false
}

// spreadStep returns the step from the array that a call spreads to the arguments of a place.
func spreadStep(f *ir.Func, call *ir.Instr, place queries.Place) queries.Step {
	const many = 1 << 10
	before := len(call.Args) - 1 - ir.FirstArg
	if lo, hi := place.Bounds(many); hi == lo+1 && hi < many/2 && lo >= before && f.Traits().Properties {
		return queries.Step{Kind: queries.StepField, Field: strconv.Itoa(lo - before)}
	}
	return queries.Step{Kind: queries.StepElement, Field: ir.Element}
}

// callsElement reports whether an instruction calls an element of a table, as in table[k]().
// The result does not come from the other elements.
func callsElement(f *ir.Func, in *ir.Instr, table ir.ID) bool {
	if in.Op != ir.OpCall {
		return false
	}
	callee := &f.Instrs[in.Args[ir.CalleeArg]]
	return callee.Op == ir.OpLoad && callee.Name == ir.Element && f.IDOf(callee.Args[0]) == table
}
