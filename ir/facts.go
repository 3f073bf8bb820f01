package ir

import (
	_ "embed"
	"iter"
)

// Declarations is the Datalog that declares the base relations.
//
//go:embed facts.dl
var Declarations string

// Relation is one of the base relations. facts.dl gives their columns and meaning.
type Relation uint8

// The base relations.
const (
	Def Relation = iota
	Use
	Assign
	Operator
	Argument
	Receiver
	Parameter
	// Relations is how many there are.
	Relations
)

var relations = [Relations]struct {
	name    string
	columns int
}{{"Def", 2}, {"Use", 2}, {"Assign", 5}, {"Operator", 1}, {"Argument", 3}, {"Receiver", 2}, {"Parameter", 3}}

// String returns the name under which the relation is declared.
func (r Relation) String() string { return relations[r].name }

// Fact is a tuple of a base relation.
type Fact struct {
	Relation Relation
	Columns  [5]uint32
}

// Row returns the columns that the relation has.
func (f *Fact) Row() []uint32 { return f.Columns[:relations[f.Relation].columns] }

// Facts gives the base relations of a linked program, which the rules of every analysis read.
// It is not safe for concurrent use.
type Facts struct {
	program *Program
	names   []string
	fields  map[string]uint32
}

// Facts returns the program's base facts.
func (p *Program) Facts() *Facts {
	if p.facts == nil {
		p.facts = &Facts{program: p, names: []string{""}, fields: map[string]uint32{"": 0}}
	}
	return p.facts
}

// Append adds the facts of one instruction to a list.
func (b *Facts) Append(list []Fact, f *Func, v Value) []Fact {
	in, l := &f.Instrs[v], uint32(f.IDOf(v))
	add := func(r Relation, columns [5]uint32) { list = append(list, Fact{r, columns}) }
	id := func(v Value) uint32 { return uint32(f.IDOf(v)) }
	if in.Op.Defines() && in.Op != OpFormal {
		add(Def, [5]uint32{l, l})
	}
	for operand := range f.Uses(v) {
		add(Use, [5]uint32{l, id(operand)})
	}
	for to, from := range f.Assignments(v) {
		add(Assign, [5]uint32{l, b.variable(f, to), b.field(to.Field), b.variable(f, from), b.field(from.Field)})
	}
	switch in.Op {
	case OpConcat, OpBinary, OpUnary:
		add(Operator, [5]uint32{l})
	case OpParam:
		add(Parameter, [5]uint32{uint32(f.ID), uint32(in.Index), l})
	case OpCall:
		if this := in.Args[ThisArg]; this != None {
			add(Receiver, [5]uint32{l, id(this)})
		}
		for i, argument := range in.Args[FirstArg:] {
			add(Argument, [5]uint32{l, uint32(i), id(argument)})
		}
	default:
	}
	return list
}

func (b *Facts) variable(f *Func, r Ref) uint32 {
	if r.Var != nil {
		return uint32(b.program.Size()) + uint32(r.Var.ID)
	}
	return uint32(f.IDOf(r.Value))
}

func (b *Facts) field(name string) uint32 {
	id, ok := b.fields[name]
	if !ok {
		id = uint32(len(b.names))
		b.names, b.fields[name] = append(b.names, name), id
	}
	return id
}

// Var returns the variable that outlives SSA which a column names, or nil if it names a value.
func (b *Facts) Var(x uint32) *Var {
	if i := int(x) - b.program.Size(); i >= 0 {
		return b.program.Vars[i]
	}
	return nil
}

// Field returns the name of the field in a column, which is empty for none.
func (b *Facts) Field(p uint32) string { return b.names[p] }

// Uses yields the operands that an instruction reads.
func (f *Func) Uses(v Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, a := range f.Instrs[v].Args {
			if a != None && !yield(a) {
				return
			}
		}
	}
}

// A Ref is one side of an assignment: a value or one of its fields, or else a
// variable that outlives SSA.
type Ref struct {
	Value Value
	Field string // empty for the value itself
	Var   *Var
}

// Assignments yields the target and the source of each assignment that an
// instruction makes without computing anything.
func (f *Func) Assignments(v Value) iter.Seq2[Ref, Ref] {
	return func(yield func(to, from Ref) bool) {
		in, self := &f.Instrs[v], Ref{Value: v}
		switch in.Op {
		case OpPhi, OpCopy:
			for _, a := range in.Args {
				if !yield(self, Ref{Value: a}) {
					return
				}
			}
		case OpLoad:
			f.eachField(v, func(name string) bool { return yield(self, Ref{Value: in.Args[0], Field: name}) })
		case OpStore:
			f.eachField(v, func(name string) bool { return yield(Ref{Value: in.Args[0], Field: name}, Ref{Value: in.Args[1]}) })
		case OpGet:
			yield(self, Ref{Var: in.Var()})
		case OpSet:
			yield(Ref{Var: in.Var()}, Ref{Value: in.Args[0]})
		case OpThrow:
			yield(Ref{Value: f.Catcher(v)}, Ref{Value: in.Args[0]})
		case OpReturn:
			if len(in.Args) > 0 {
				yield(Ref{Value: Result}, Ref{Value: in.Args[0]})
			}
		default:
		}
	}
}

// eachField is Fields without a list for the usual access, which has one.
func (f *Func) eachField(v Value, yield func(string) bool) {
	if name := f.Instrs[v].Name; name != Element {
		yield(name)
		return
	}
	for _, name := range f.Fields(v) {
		if !yield(name) {
			return
		}
	}
}
