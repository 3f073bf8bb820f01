package taint

import (
	"slices"
	"strings"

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

// made returns the instruction that made a value, looking through variables and fields
// that are assigned once.
func (g *guards) made(o operand) operand {
	for range limits.GuardOrigin {
		in := o.instr()
		switch h := holder(in); {
		case unconverted(o.f, o.v) != o.v:
			o.v = unconverted(o.f, o.v)
		case h != nil && len(g.index().values[h]) == 1 && !g.index().grown[h]:
			o = g.index().values[h][0]
		default:
			return o
		}
	}
	return o
}

// trusted reports whether a collection is made of constants, or is state that nothing but
// initialisation adds to.
func (g *guards) trusted(o operand, depth int) bool {
	in := o.instr()
	if in.Kind != ir.NotConst {
		return true
	}
	if h := holder(in); depth == 0 || g.index().grown[o] || h != nil && g.index().grown[h] {
		return false
	}
	all := func(values []ir.Value) bool {
		return !slices.ContainsFunc(values, func(v ir.Value) bool { return v != ir.None && !g.trusted(operand{o.f, v}, depth-1) })
	}
	switch in.Op {
	case ir.OpExternal, ir.OpClosure:
		return true
	case ir.OpGet:
		if owner := in.Var().Owner; owner == nil || owner.Init {
			return true
		}
		made := g.made(o)
		return made != o && g.trusted(made, depth-1)
	case ir.OpLoad:
		return in.Args[0] == ir.This || all(in.Args[:1])
	case ir.OpNew:
		return all(stored(o))
	case ir.OpCopy, ir.OpPhi:
		return all(in.Args)
	case ir.OpCall:
		isSource := slices.ContainsFunc(g.models(o.f, o.v), func(m *queries.Model) bool { return m.Kind == queries.Source })
		return !isSource && (in.Args[ir.ThisArg] == ir.This || all(in.Args[:ir.FirstArg])) && all(in.Args[ir.FirstArg:])
	default:
		return false
	}
}

// fromSource reports whether a value may have been made or filled from what a source gave, in any
// function and in any order.
func (g *guards) fromSource(start operand) bool {
	x := g.index()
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
		case sourced || isValue && x.sources[o.f.IDOf(o.v)]:
			x.sourced[start] = true
			return true
		case known:
		case isValue:
			g.inputs(o, add)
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
func (g *guards) inputs(o operand, visit func(any)) {
	in, x := o.instr(), g.index()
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
	switch targets := g.points.Targets(o.f.IDOf(o.v)); {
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
func (g *guards) constantTable(o operand) bool {
	if !o.f.Traits().Properties {
		return false
	}
	if op := o.instr().Op; op != ir.OpGet && op != ir.OpNew {
		return false
	}
	table := g.made(o)
	return table.instr().Op == ir.OpNew && table.instr().Type == "Object" && !g.index().grown[table] && len(stored(table)) > 0
}

// mentions reports whether a collection was made with a constant in it.
func (g *guards) mentions(o operand, text string) bool {
	o = g.made(o)
	if call := o.instr().Call(); call != nil && len(o.instr().Args) == ir.FirstArg+1 {
		o = g.made(o.arg(ir.FirstArg))
	}
	return o.instr().Op == ir.OpNew && slices.ContainsFunc(stored(o), func(v ir.Value) bool {
		constant, _ := o.f.Constant(v)
		return constant == text
	})
}

// regex returns the constant regular expression that a value stands for.
func (g *guards) regex(o operand, depth int) (source, flags string, ok bool) {
	o = g.made(o)
	switch text, kind := o.f.Constant(o.v); {
	case kind == ir.String:
		return text, "", true
	case kind == ir.Regex && strings.Count(text, "/") >= 2:
		end := strings.LastIndexByte(text, '/')
		return text[1:end], text[end+1:], true
	case o.instr().Op != ir.OpCall || depth == 0:
		return "", "", false
	}
	for _, m := range g.models(o.f, o.v) {
		if inputs := m.From.Operands(o.f, o.v); m.Pattern && len(inputs) > 0 {
			source, flags, ok = g.regex(operand{o.f, inputs[0]}, depth-1)
			if args := o.instr().Args; m.From.Root == queries.RootArg && len(args) > ir.FirstArg+1 {
				flags += patternFlags(o.arg(ir.FirstArg + 1))
			}
			return source, flags, ok
		}
	}
	return "", "", false
}

// patternFlags returns the flags that an argument gives a pattern. One that cannot be read
// may make it multiline.
func patternFlags(o operand) string {
	switch text, kind := o.f.Constant(o.v); {
	case kind == ir.String:
		return text
	case strings.HasSuffix(text+o.instr().Name, "CASE_INSENSITIVE"), text == "2":
		return "i"
	}
	return "m"
}
