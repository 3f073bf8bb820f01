package ir

import "iter"

// This file gives the base facts of a finished function. Def needs no code: an
// instruction defines its own value if its Op Defines one.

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
			yield(self, Ref{Value: in.Args[0], Field: in.Name})
		case OpStore:
			yield(Ref{Value: in.Args[0], Field: in.Name}, Ref{Value: in.Args[1]})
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
