package checks

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A guard cannot wait to learn whether its allow-list is tainted, since that would make the
// rules depend on their own negation. It goes by how the list was made instead.

// operand is a value of some function.
type operand struct {
	f *ir.Func
	v ir.Value
}

func (o operand) instr() *ir.Instr { return &o.f.Instrs[o.v] }

func (o operand) arg(i int) operand { return operand{o.f, o.instr().Args[i]} }

// chosen reports whether the program alone chose a value, or what a collection holds.
func (p *program) chosen(t term) bool { return p.trusted(t, limits.GuardOrigin) && !p.fromSource(t) }

// trusted reports whether a value is made of constants, or is state that nothing but
// initialisation adds to.
func (p *program) trusted(t term, depth int) bool {
	t = t.bound()
	in, x := t.instr(), p.index()
	if in.Kind != ir.NotConst {
		return true
	}
	if h := holder(in); depth == 0 || x.grown[t.operand()] || h != nil && x.grown[h] {
		return false
	}
	all := func(values []ir.Value) bool {
		return !slices.ContainsFunc(values, func(v ir.Value) bool { return v != ir.None && !p.trusted(t.term(v), depth-1) })
	}
	switch in.Op {
	case ir.OpExternal, ir.OpClosure:
		return true
	case ir.OpGet:
		return in.Var().Owner == nil || in.Var().Owner.Init
	case ir.OpParam:
		given := p.definitions(t.term(t.v), depth)
		return len(given) > 0 && !slices.ContainsFunc(given, func(t term) bool { return !p.trusted(t, depth-1) })
	case ir.OpLoad:
		return in.Args[0] == ir.This || all(in.Args[:1])
	case ir.OpNew:
		return all(stored(t.operand()))
	case ir.OpCopy, ir.OpPhi, ir.OpConcat, ir.OpBinary:
		return all(in.Args)
	case ir.OpCall:
		isSource := slices.ContainsFunc(p.Models(t.Func, t.v), func(m *queries.Model) bool { return m.Kind == queries.Source })
		return !isSource && (in.Args[ir.ThisArg] == ir.This || all(in.Args[:ir.FirstArg])) && all(in.Args[ir.FirstArg:])
	default:
		return false
	}
}

// fromSource reports whether a value may have been made or filled from what a source gave, in any
// function and in any order.
func (p *program) fromSource(t term) bool {
	x, start := p.index(), t.bound().operand()
	queue, seen := []any{start}, map[any]bool{start: true}
	add := func(next any) {
		if !seen[next] {
			queue, seen[next] = append(queue, next), true
		}
	}
	for i := 0; i < len(queue); i++ {
		sourced, known := x.sourced[queue[i]]
		o, isValue := queue[i].(operand)
		switch {
		case sourced || isValue && p.Source(o.f.IDOf(o.v)):
			x.sourced[start] = true
			return true
		case known:
		case isValue:
			p.inputs(o, add)
		default:
			for _, value := range x.contents[queue[i].(slot)] {
				add(value)
			}
		}
	}
	for _, clean := range queue {
		x.sourced[clean] = false
	}
	return false
}

// inputs visits the operands and the slots that a value's contents may come from.
func (p *program) inputs(o operand, visit func(any)) {
	in, x := o.instr(), p.index()
	if in.Kind != ir.NotConst || in.Scalar || o.v == ir.This {
		return
	}
	values := func(f *ir.Func, list []ir.Value) {
		for _, v := range list {
			if v != ir.None {
				visit(operand{f, v})
			}
		}
	}
	visit(slotOf(o))
	switch targets := p.Points.Targets(o.f.IDOf(o.v)); {
	case in.Op == ir.OpParam:
		k := operandOf(o.f, o.v)
		for _, call := range x.callers[o.f] {
			if args := call.instr().Args; k < len(args) {
				values(call.f, args[k:k+1])
			}
		}
		for _, call := range x.handers[o.f] {
			values(call.f, call.instr().Args)
		}
	case in.Op == ir.OpLoad:
		values(o.f, in.Args[:1])
	case in.Op == ir.OpNew && in.Type != "Object":
		values(o.f, stored(o))
	case len(targets) > 0:
		for _, target := range targets {
			for b := range target.Blocks {
				if block := &target.Blocks[b]; block.First < block.End && target.Instrs[block.End-1].Op == ir.OpReturn {
					visit(operand{target, block.End - 1})
				}
			}
		}
	default:
		values(o.f, in.Args)
	}
}

// stored returns what a function stores into an object that it allocates.
func stored(o operand) []ir.Value {
	var values []ir.Value
	for _, in := range o.f.Instrs[o.v:] {
		if (in.Op == ir.OpStore || in.Op == ir.OpSpread) && in.Args[0] == o.v {
			values = append(values, in.Args[1])
		}
	}
	return values
}

// constantTable reports whether a value is an object literal that nothing adds to.
func (p *program) constantTable(t term) bool {
	if op := t.instr().Op; !t.Traits().Properties || op != ir.OpGet && op != ir.OpNew || p.index().grown[holder(t.instr())] && op == ir.OpGet {
		return false
	}
	options := p.alternatives(t, limits.GuardOrigin)
	table := options[0].operand()
	return len(options) == 1 && table.instr().Op == ir.OpNew && table.instr().Type == "Object" && !p.index().grown[table] && len(stored(table)) > 0
}
