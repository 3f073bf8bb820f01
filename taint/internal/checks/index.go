package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// programIndex lists what checks need to know of the whole program: who calls each function, and
// who writes each variable and member.
type programIndex struct {
	callers map[*ir.Func][]operand
	// handers holds the library calls that run each function as a callback.
	handers map[*ir.Func][]operand

	// values holds what is assigned to each variable and declared field.
	values map[any][]operand
	// grown holds the variables, fields and values to which something other than a constant is added.
	grown map[any]bool
	// contents holds what is assigned or added to each slot.
	contents map[slot][]operand
	// added holds the constants that are added to each slot.
	added map[slot][]operand
	// stores holds the instructions that write each variable, and each member by name.
	stores map[any][]store

	writers writers
	sourced map[any]bool // the answers of fromSource, by operand or slot
}

type store struct {
	f *ir.Func
	write
}

// Prepare indexes the program, which the first question would do otherwise. It may run beside questions.
func (p *program) Prepare() { p.index() }

func (p *program) index() *programIndex {
	p.indexing.Do(p.makeIndex)
	return p.indexed
}

func (p *program) makeIndex() {
	x := &programIndex{
		callers: map[*ir.Func][]operand{}, handers: map[*ir.Func][]operand{}, added: map[slot][]operand{},
		values: map[any][]operand{}, grown: map[any]bool{}, contents: map[slot][]operand{}, stores: map[any][]store{},
		writers: newWriters(), sourced: map[any]bool{},
	}
	for _, f := range p.Program.Funcs {
		for v := range f.Instrs {
			o := operand{f, ir.Value(v)}
			if x.add(o); o.instr().Op != ir.OpCall {
				continue
			}
			for _, target := range p.Points.Targets(f.IDOf(o.v)) {
				x.callers[target] = append(x.callers[target], o)
			}
			for _, target := range p.Points.Callbacks(f.IDOf(o.v)) {
				x.handers[target] = append(x.handers[target], o)
			}
		}
	}
	p.indexed = x
}

// adders are the methods that put their arguments, or what those hold, into their receiver.
var (
	adders     = []string{"add", "put", "push", "set", "putIfAbsent", "unshift"}
	bulkAdders = []string{"addAll", "putAll"}
)

func (x *programIndex) add(o operand) {
	f, in := o.f, o.instr()
	fill := func(s slot, value operand) {
		if value.instr().Kind == ir.NotConst {
			x.contents[s] = append(x.contents[s], value)
		}
	}
	grow := func(container, item operand) {
		if item.instr().Kind == ir.NotConst && !f.Init {
			x.grown[holder(container.instr())], x.grown[container] = true, true
		}
	}
	switch call := in.Call(); {
	case in.Op == ir.OpSet:
		x.values[in.Var()] = append(x.values[in.Var()], o.arg(0))
		x.stores[in.Var()] = append(x.stores[in.Var()], store{f, write{o.v, ir.None}})
		fill(slotOf(o), o.arg(0))
	case in.Op == ir.OpStore && in.Field() != nil:
		x.values[in.Field()] = append(x.values[in.Field()], o.arg(1))
		fill(slotOf(o), o.arg(1))
	case in.Op == ir.OpStore && in.Name == ir.Element:
		grow(o.arg(0), o.arg(len(in.Args)-1))
		fill(slotOf(o.arg(0)), o.arg(len(in.Args)-1))
	case in.Op == ir.OpStore:
		fill(slotOf(o), o.arg(1))
	case call == nil || len(in.Args) == ir.FirstArg || in.Args[ir.ThisArg] == ir.None:
	case slices.Contains(adders, call.Name):
		if grow(o.arg(ir.ThisArg), o.arg(ir.FirstArg)); o.arg(ir.FirstArg).instr().Kind != ir.NotConst {
			s := slotOf(o.arg(ir.ThisArg))
			x.added[s] = append(x.added[s], o.arg(ir.FirstArg))
		}
		fallthrough
	case slices.Contains(bulkAdders, call.Name):
		fill(slotOf(o.arg(ir.ThisArg)), o.arg(ir.FirstArg))
	}
	if object, name, ok := memberWritten(f, o.v); ok {
		x.stores[name] = append(x.stores[name], store{f, write{o.v, object}})
	}
}

// holder returns the variable or the declared field that an instruction reads or writes, or nil.
func holder(in *ir.Instr) any {
	switch {
	case in.Var() != nil:
		return in.Var()
	case in.Field() != nil:
		return in.Field()
	}
	return nil
}

// A slot is where a value is kept: a variable, a declared field, a property of one of those or of
// the receivers in a file, or nowhere but in the value itself.
type slot struct {
	holder   any
	property string
}

func slotOf(o operand) slot {
	o.v = o.f.Unconverted(o.v)
	in := o.instr()
	switch h := holder(in); {
	case h != nil:
		return slot{holder: h}
	case o.v == ir.This:
		return slot{holder: o.f.File}
	case in.Op == ir.OpExternal:
		return slot{holder: in.Name}
	case in.Op == ir.OpLoad, in.Op == ir.OpStore:
		return slot{slotOf(o.arg(0)).holder, in.Name}
	}
	return slot{holder: o}
}

// arguments returns what the callers of a function pass for a parameter, if all are known and they are few.
func (p *program) arguments(param operand) (values []operand) {
	x, k := p.index(), operandOf(param.f, param.v)
	if len(x.handers[param.f]) > 0 || len(x.callers[param.f]) > limits.GuardCallers || p.Source(param.f.IDOf(param.v)) {
		return nil
	}
	for _, call := range x.callers[param.f] {
		if call.instr().Call().Spread {
			return nil
		} else if k < len(call.instr().Args) {
			values = append(values, call.arg(k))
		}
	}
	return values
}

// properties returns what is stored in the property that a load reads, if the program made the object.
func (p *program) properties(load operand) (values []operand) {
	base := load.arg(0)
	stores, id := p.index().stores[load.instr().Name], base.f.IDOf(base.v)
	if len(stores) > limits.GuardChoices || base.v != ir.This && p.Points.Unknown(id) {
		return nil
	}
	for _, s := range stores {
		own := base.v == ir.This && s.object == ir.This && s.f.File == base.f.File
		if in := &s.f.Instrs[s.at]; in.Op == ir.OpStore && (own || p.Points.MayAlias(id, s.f.IDOf(s.object))) {
			values = append(values, operand{s.f, in.Args[1]})
		}
	}
	return values
}
