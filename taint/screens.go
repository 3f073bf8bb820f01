package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// screens finds the code that looks at the address of a host, as a program does to keep its
// requests out of private networks. Whether its list of networks is complete is not judged.
type screens struct {
	*values.Program
	functions map[screenKey]bool
}

type screenKey struct {
	f     *ir.Func
	depth int
}

func newScreens(v *values.Program) *screens { return &screens{v, map[screenKey]bool{}} }

// screening reports whether an instruction looks at an address, or calls or makes a function that does.
func (s *screens) screening(at values.Value, depth int) bool {
	in := at.Instr()
	if in.Op == ir.OpClosure {
		return s.screens(in.Func(), depth)
	}
	if in.Op != ir.OpCall {
		return false
	}
	if slices.ContainsFunc(s.Models(at), func(m *queries.Model) bool { return m.Kind == queries.View && m.As == queries.AsAddress }) {
		return true
	}
	targets := s.Points.Targets(at.ID())
	return depth > 0 && len(targets) <= limits.GuardTargets && slices.ContainsFunc(targets, func(f *ir.Func) bool { return s.screens(f, depth-1) })
}

func (s *screens) screens(f *ir.Func, depth int) bool {
	found, known := s.functions[screenKey{f, depth}]
	if !known {
		for v := 0; v < len(f.Instrs) && !found; v++ {
			found = s.screening(values.Value{F: f, V: ir.Value(v)}, depth)
		}
		s.functions[screenKey{f, depth}] = found
	}
	return found
}

// before reports whether a function has screened a value, or what that was made of, earlier than an instruction.
func (s *screens) before(at values.Value, data ir.ID) bool {
	f, v := s.Program.Program.At(data)
	if f != at.F || !s.screens(f, limits.ScreenCalls) {
		return false
	}
	parts := s.madeOf(nil, f, v, limits.ScreenOperands)
	for call := range at.V {
		if f.Instrs[call].Op == ir.OpCall && s.screening(at.With(call), limits.ScreenCalls) &&
			slices.ContainsFunc(s.madeOf(nil, f, call, limits.ScreenOperands), func(tested ir.Value) bool {
				return slices.ContainsFunc(parts, func(part ir.Value) bool { return sameRead(f, part, tested) })
			}) {
			return true
		}
	}
	return false
}

// sameRead reports whether two values are one, or are read by one path, whatever ran in between.
func sameRead(f *ir.Func, v, w ir.Value) bool {
	a, b := &f.Instrs[v], &f.Instrs[w]
	return f.Same(v, w) || a.Op == ir.OpLoad && b.Op == ir.OpLoad && a.Name == b.Name && a.Name != ir.Element && sameRead(f, a.Args[0], b.Args[0])
}

// madeOf appends a value and those that its function computes it from. A field is not made of its object,
// unless a call made that, as it does a parsed URL.
func (s *screens) madeOf(list []ir.Value, f *ir.Func, v ir.Value, depth int) []ir.Value {
	if v == ir.None || v == ir.This || slices.Contains(list, v) {
		return list
	}
	in := &f.Instrs[v]
	operands := in.Args
	switch {
	case in.Kind != ir.NotConst, in.Op == ir.OpExternal, in.Op == ir.OpGet && (in.Var().Owner == nil || in.Var().Owner.Init):
		return list
	case depth == 0, in.Op == ir.OpLoad && f.Instrs[f.Unconverted(in.Args[0])].Op != ir.OpCall:
		operands = nil
	case in.Op == ir.OpNew:
		for _, write := range s.Writes(values.Value{F: f, V: v}) {
			operands = append(operands, f.Instrs[write].Args[1])
		}
	case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None && f.Instrs[in.Args[ir.ThisArg]].Op == ir.OpParam && len(in.Args) > ir.FirstArg:
		// As in request.getParameter("url").
		operands = operands[ir.FirstArg:]
	case in.Op == ir.OpCall:
		operands = operands[ir.ThisArg:]
	}
	list = append(list, v)
	for _, operand := range operands {
		list = s.madeOf(list, f, operand, depth-1)
	}
	return list
}

// equips reports whether a request goes through a client, or with options, that a screen went into.
func (s *screens) equips(request values.Value, data ir.ID) bool {
	var work []values.Value
	seen := map[values.Value]bool{}
	add := func(v values.Value) {
		if v = v.Bare(); v.V != ir.None && v.ID() != data && !seen[v] && len(seen) < limits.ScreenSearch {
			seen[v], work = true, append(work, v)
		}
	}
	operands := func(v values.Value) {
		for i := range v.Instr().Args {
			add(v.Arg(i))
		}
	}
	for operands(request); len(work) > 0; work = work[1:] {
		v := s.Local(work[0])
		switch in := v.Instr(); {
		case s.screening(v, limits.ScreenCalls):
			return true
		case in.Op == ir.OpNew:
			for _, write := range s.Writes(v) {
				add(v.With(write).Arg(1))
			}
		case in.Op == ir.OpLoad && in.Field() != nil:
			for _, store := range s.Stores(in.Name) {
				if store.Instr().Field() == in.Field() {
					add(store.Arg(1))
				}
			}
		case in.Op == ir.OpCall, in.Op == ir.OpPhi, in.Op == ir.OpCopy, in.Op == ir.OpLoad:
			operands(v)
		}
	}
	return false
}
