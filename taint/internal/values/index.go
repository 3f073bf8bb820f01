package values

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

// index lists the writes and the calls of the whole program.
type index struct {
	sets     map[*ir.Var][]Value
	stores   map[string][]Value
	spreads  map[pointsto.Object][]Value // by what they write to
	callers  map[*ir.Func][]Value
	handers  map[*ir.Func][]Value
	closures map[*ir.Func]Value
}

// Prepare indexes the program, which the first question would do otherwise. It may run beside questions.
func (p *Program) Prepare() { p.index() }

func (p *Program) index() *index {
	p.indexing.Do(p.makeIndex)
	return p.indexed
}

func (p *Program) makeIndex() {
	x := &index{
		sets: map[*ir.Var][]Value{}, stores: map[string][]Value{}, spreads: map[pointsto.Object][]Value{},
		callers: map[*ir.Func][]Value{}, handers: map[*ir.Func][]Value{}, closures: map[*ir.Func]Value{},
	}
	for _, f := range p.Funcs {
		for i := range f.Instrs {
			switch v, in := (Value{F: f, V: ir.Value(i)}), &f.Instrs[i]; in.Op {
			case ir.OpSet:
				if !v.Arg(0).Absent() {
					x.sets[in.Var()] = append(x.sets[in.Var()], v)
				}
			case ir.OpStore:
				if !v.Arg(1).Absent() {
					x.stores[in.Name] = append(x.stores[in.Name], v)
				}
			case ir.OpSpread:
				for _, o := range p.Points.Objects(v.Arg(0).ID()) {
					if o.Site != 0 {
						x.spreads[o] = append(x.spreads[o], v)
					}
				}
			case ir.OpClosure:
				x.closures[in.Func()] = v
			case ir.OpCall:
				for _, target := range p.Points.Targets(v.ID()) {
					x.callers[target] = append(x.callers[target], v)
				}
				for _, target := range p.Points.Callbacks(v.ID()) {
					x.handers[target] = append(x.handers[target], v)
				}
			default:
			}
		}
	}
	p.indexed = x
}

// Assigned returns the instructions that give a variable a value other than null.
func (p *Program) Assigned(v *ir.Var) []Value { return p.index().sets[v] }

// Stores returns the instructions that give a field of this name a value other than null.
func (p *Program) Stores(name string) []Value { return p.index().stores[name] }

// spreadsInto returns the spreads that may write to an object.
func (p *Program) spreadsInto(object Value) (spreads []Value) {
	for _, o := range p.Points.Objects(object.ID()) {
		spreads = append(spreads, p.index().spreads[o]...)
	}
	slices.SortFunc(spreads, func(a, b Value) int { return cmp.Compare(a.ID(), b.ID()) })
	return slices.Compact(spreads)
}

// Callers returns the calls that may run a function.
func (p *Program) Callers(f *ir.Func) []Value { return p.index().callers[f] }

// Handers returns the calls of libraries whose models say that they run a function.
func (p *Program) Handers(f *ir.Func) []Value { return p.index().handers[f] }

// Closure returns the instruction that makes a function's closure.
func (p *Program) Closure(f *ir.Func) (Value, bool) {
	v, ok := p.index().closures[f]
	return v, ok
}

// Writes returns the stores and spreads into a value in its own function.
func (p *Program) Writes(v Value) []ir.Value {
	writes, ok := p.writes[v.F]
	if !ok {
		writes = map[ir.Value][]ir.Value{}
		for i := range v.F.Instrs {
			if in := &v.F.Instrs[i]; in.Op == ir.OpStore || in.Op == ir.OpSpread {
				writes[in.Args[0]] = append(writes[in.Args[0]], ir.Value(i))
			}
		}
		p.writes[v.F] = writes
	}
	return writes[v.V]
}
