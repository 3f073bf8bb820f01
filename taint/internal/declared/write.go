package declared

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A write changes a member of an object, or any member if its path ends in ir.Element.
type write struct {
	subject
	at     values.Value
	value  values.Value // none if it is not known
	merges bool         // the members of value are written into the subject
}

// writesIn returns what a function changes, itself or by helpers up to depth calls away.
func (d *Declarations) writesIn(f *ir.Func, depth int) []write {
	key := writesKey{f, depth}
	writes, ok := d.writes[key]
	if ok {
		return writes
	}
	for i := range f.Instrs {
		switch at := (values.Value{F: f, V: ir.Value(i)}); at.Instr().Op {
		case ir.OpStore:
			writes = append(writes, write{d.subjectOf(at.Arg(0)).then(step{name: at.Instr().Name}), at, at.Arg(1), false})
		case ir.OpSpread:
			writes = append(writes, write{d.subjectOf(at.Arg(0)), at, at.Arg(1), true})
		case ir.OpCall:
			writes = append(writes, d.writesBy(at, depth)...)
		default:
		}
	}
	d.writes[key] = writes
	return writes
}

type writesKey struct {
	f     *ir.Func
	depth int
}

func (d *Declarations) writesBy(call values.Value, depth int) (writes []write) {
	if len(call.Instr().Args) == ir.FirstArg {
		return nil
	}
	for _, m := range d.values.Models(call) {
		if m.Kind == queries.Propagator && m.To.Root != queries.RootReturn && m.To.Callback() < 0 {
			for _, v := range m.To.Operands(call.F, call.V) {
				writes = append(writes, write{subject: d.subjectOf(call.With(v)).then(step{name: ir.Element}), at: call})
			}
		}
	}
	if depth == 0 {
		return writes
	}
	for _, target := range d.values.Points.Targets(call.ID()) {
		for _, w := range d.writesIn(target, depth-1) {
			if w.root.F != target || w.root.V != ir.This && w.root.Instr().Op != ir.OpParam {
				continue
			}
			if arg, ok := call.Passed(w.root); ok {
				changed := write{subject: d.subjectOf(arg).then(w.path...), at: call}
				if !slices.ContainsFunc(writes, func(old write) bool { rest, ok := changed.under(old.subject); return ok && len(rest) == 0 }) {
					writes = append(writes, changed)
				}
			}
		}
	}
	return writes
}

// changes reports whether a write may replace a subject or something that leads to it, and returns
// the path from what was written. exact says that it surely does, if it runs.
func (w write) changes(s subject) (rest []step, exact, ok bool) {
	if w.root.Bare() != s.root.Bare() || len(w.path) > len(s.path) {
		return nil, false, false
	}
	exact = !w.merges
	for i, own := range w.path {
		if own.name == ir.Element || s.path[i].name == ir.Element {
			exact = false
		} else if own.name != s.path[i].name {
			return nil, false, false
		}
	}
	return s.path[len(w.path):], exact, true
}
