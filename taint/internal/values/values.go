// Package values says where a value was made, through variables, imports, fields that are written
// once and the program's own functions. It serves those who read what a program sets up: its
// routes, schemas and headers.
package values

import (
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
)

// Value is a value of a function, in one activation of it if Frame says which.
type Value struct {
	F     *ir.Func
	V     ir.Value
	Frame *Frame
}

// Frame is the activation of a function by one call.
type Frame struct {
	Func  *ir.Func
	Call  Value
	Outer *Frame // the one in which the function's closure was made
}

// Instr returns the instruction that defines the value.
func (v Value) Instr() *ir.Instr { return &v.F.Instrs[v.V] }

// ID returns the program-wide number of the value.
func (v Value) ID() ir.ID { return v.F.IDOf(v.V) }

// With returns another value of the same activation.
func (v Value) With(other ir.Value) Value { return Value{v.F, other, v.Frame} }

// Arg returns an operand of the value's instruction.
func (v Value) Arg(i int) Value { return v.With(v.Instr().Args[i]) }

// Bare returns the value without its frame.
func (v Value) Bare() Value { return Value{F: v.F, V: v.V} }

// Absent reports whether there is no value, or it is null or undefined.
func (v Value) Absent() bool {
	return v.V == ir.None || v.Instr().Kind == ir.Null || v.Instr().Kind == ir.Undefined
}

// Precedes reports whether an instruction has always run when another of its function does.
func (v Value) Precedes(other ir.Value) bool {
	return v.V < other && v.F.Dominates(v.Instr().Block, v.F.Instrs[other].Block)
}

// Passed returns what a call passes for a parameter or the receiver of its target.
func (v Value) Passed(formal Value) (Value, bool) {
	in, i := v.Instr(), ir.ThisArg
	if formal.V != ir.This {
		i = ir.FirstArg + int(formal.Instr().Index)
	}
	if i >= len(in.Args) || in.Args[i] == ir.None || in.Call().Spread && i == len(in.Args)-1 {
		return Value{}, false
	}
	return v.Arg(i), true
}

// Caller returns the call that started the activation of a value's function, if its frames say.
func (v Value) Caller() (Value, bool) {
	for frame := v.Frame; frame != nil; frame = frame.Outer {
		if frame.Func == v.F {
			return frame.Call, true
		}
	}
	return Value{}, false
}

// Enter returns a value of a call's target, in the activation that the call starts.
func (v Value) Enter(inner Value) Value { return Value{inner.F, inner.V, &Frame{inner.F, v, v.Frame}} }

// Formal returns what a function calls an operand of the calls to it.
func Formal(f *ir.Func, operand int) (Value, bool) {
	if operand == ir.ThisArg {
		return Value{F: f, V: ir.This}, true
	}
	if i := operand - ir.FirstArg; i >= 0 && i < len(f.Params) {
		return Value{F: f, V: f.Params[i].Value}, true
	}
	return Value{}, false
}

// Inside reports whether a function is another or is written in it.
func Inside(f, outer *ir.Func) bool {
	for f != nil && f != outer {
		f = f.Parent
	}
	return f != nil
}

// Returned lists the values that a function returns.
func Returned(f *ir.Func) (list []Value) {
	for _, b := range f.Blocks {
		if last := b.End - 1; last >= b.First && f.Instrs[last].Op == ir.OpReturn && len(f.Instrs[last].Args) > 0 {
			list = append(list, Value{F: f, V: f.Instrs[last].Args[0]})
		}
	}
	return list
}

// Program answers questions about the values of a program. It is not safe for concurrent use.
type Program struct {
	*ir.Program
	Points *pointsto.Result

	indexed  *index
	indexing sync.Once
	writes   map[*ir.Func]map[ir.Value][]ir.Value
	records  map[*ir.Func]map[ir.Value]bool
	members  map[member]Value
	models   map[ir.ID][]*queries.Model
}

type member struct {
	object Value
	name   string
}

// New returns the values of a program.
func New(program *ir.Program, points *pointsto.Result) *Program {
	return &Program{
		Program: program, Points: points, records: map[*ir.Func]map[ir.Value]bool{},
		writes: map[*ir.Func]map[ir.Value][]ir.Value{}, members: map[member]Value{}, models: map[ir.ID][]*queries.Model{},
	}
}

// Models returns the models at an instruction.
func (p *Program) Models(at Value) []*queries.Model {
	models, ok := p.models[at.ID()]
	if !ok {
		models = p.Points.Models(at.ID())
		p.models[at.ID()] = models
	}
	return models
}

// Local looks through casts and through variables that have one value.
func (p *Program) Local(v Value) Value {
	for range limits.Definitions {
		switch in := v.Instr(); {
		case in.Op == ir.OpCopy && !slices.ContainsFunc(in.Args[1:], func(a ir.Value) bool { return !standsIn(v.With(a)) }):
			v = v.Arg(0)
		case in.Op == ir.OpGet && len(p.Assigned(in.Var())) == 1:
			set := p.Assigned(in.Var())[0]
			v = Value{set.F, set.Instr().Args[0], v.Frame}
		default:
			return v
		}
	}
	return v
}

// standsIn reports whether an operand of a copy is only what a frontend adds for a conversion or a
// getter that the program may define, or for an instance of a declared class.
func standsIn(v Value) bool {
	in := v.Instr()
	return in.Op == ir.OpCall && in.Call().Implicit || in.Op == ir.OpLoad && in.Name == "[instance]"
}

// Definition is Local that also looks through fields that are written once, the parameters of the
// value's frames, and calls of functions that return one thing.
func (p *Program) Definition(v Value) Value {
	budget := limits.Definitions
	return p.define(v, &budget)
}

func (p *Program) define(v Value, budget *int) Value {
	for ; *budget > 0; *budget-- {
		next, ok := Value{}, false
		switch v = p.Local(v); v.Instr().Op {
		case ir.OpParam:
			if call, known := v.Caller(); known {
				next, ok = call.Passed(v)
			}
		case ir.OpLoad:
			next, ok = p.read(v, budget)
		case ir.OpCall:
			if targets := p.Points.Targets(v.ID()); len(targets) == 1 && !v.Instr().Call().Construct {
				if results := Returned(targets[0]); len(results) == 1 {
					next, ok = v.Enter(results[0]), true
				}
			}
		default:
		}
		if !ok || v.Instr().Kind != ir.NotConst {
			break
		}
		v = next
	}
	return v
}

func (p *Program) read(load Value, budget *int) (Value, bool) {
	*budget--
	name, object := load.Instr().Name, p.define(load.Arg(0), budget)
	if name == ir.Element || object.Instr().Op == ir.OpExternal {
		return Value{}, false
	}
	if object.Instr().Op != ir.OpNew {
		object = load.Arg(0)
	}
	found := p.onlyStored(object.Bare(), name)
	found.Frame = object.Frame
	return found, found.F != nil
}

// onlyStored returns the one value that the program writes to a field of an object, if there is one.
func (p *Program) onlyStored(object Value, name string) Value {
	found, ok := p.members[member{object, name}]
	if ok {
		return found
	}
	p.members[member{object, name}] = Value{}
	var stored []Value
	for _, store := range p.Stores(name) {
		if p.Points.MayAlias(store.Arg(0).ID(), object.ID()) {
			stored = append(stored, store.Arg(1))
		}
	}
	if len(stored) == 0 {
		for _, spread := range p.spreadsInto(object) {
			if inner := p.onlyStored(spread.Arg(1), name); inner.F != nil {
				stored = append(stored, inner)
			}
		}
	}
	// A module that assigns its exports replaces the empty object that it began with.
	if len(stored) > 1 && name == "exports" {
		stored = slices.DeleteFunc(stored, func(v Value) bool { return v.Instr().Op == ir.OpNew && len(p.Writes(v)) == 0 })
	}
	if len(stored) == 1 {
		found = stored[0]
	}
	p.members[member{object, name}] = found
	return found
}

// Constant returns the text and the kind of a value's definition.
func (p *Program) Constant(v Value) (string, ir.ConstKind) {
	v = p.Definition(v)
	return v.F.Constant(v.V)
}

// Entry is a property or an element of a literal.
type Entry struct {
	Name  string
	Value Value
	Key   Value // the computed one, if Name is ir.Element
}

// Entries returns what a literal is made with, in order. whole is false if it may hold more, or
// is no literal.
func (p *Program) Entries(literal Value) (entries []Entry, whole bool) {
	return p.entries(literal, limits.DeclarationDepth)
}

func (p *Program) entries(literal Value, depth int) (entries []Entry, whole bool) {
	if literal = p.Definition(literal); literal.Instr().Op != ir.OpNew || depth == 0 {
		return nil, false
	}
	whole = true
	for _, w := range p.Writes(literal) {
		in, from := &literal.F.Instrs[w], literal.With(w).Arg(1)
		// A list that is spread into another is written as an element that is read from it.
		spread := in.Op == ir.OpSpread
		if read := from.Instr(); in.Name == ir.Element && read.Op == ir.OpLoad && read.Name == ir.Element && read.Key() == ir.None {
			spread, from = true, from.Arg(0)
		}
		if spread {
			inner, all := p.entries(from, depth-1)
			entries, whole = append(entries, inner...), whole && all
		} else {
			e := Entry{Name: in.Name, Value: from}
			if in.Name == ir.Element && in.Key() != ir.None {
				e.Key = literal.With(in.Key())
			}
			entries = append(entries, e)
		}
	}
	return entries, whole
}

// At returns the values that a model's place stands for at a call or a store. Its steps lead
// through literals.
func (p *Program) At(at Value, place queries.Place) (found []Value) {
	switch in := at.Instr(); {
	case in.Op == ir.OpCall:
		for _, v := range place.Operands(at.F, at.V) {
			found = append(found, at.With(v))
		}
	case in.Op == ir.OpReturn && place.Root == queries.RootParam:
		for lo, hi := place.Bounds(len(at.F.Params)); lo < hi; lo++ {
			found = append(found, at.With(at.F.Params[lo].Value))
		}
	case in.Op == ir.OpStore && place.Root == queries.RootThis:
		found = []Value{at.Arg(0)}
	case in.Op == ir.OpStore && place.Root == queries.RootValue:
		found = []Value{at.Arg(1)}
	}
	for _, step := range place.Steps {
		var next []Value
		for _, v := range found {
			entries, _ := p.Entries(v)
			for _, e := range entries {
				if e.Name == step.Field || step.Kind == queries.StepElement {
					next = append(next, e.Value)
				}
			}
		}
		found = next
	}
	return found
}
