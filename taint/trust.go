package taint

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A guard cannot wait to learn whether its allow-list is tainted, since that would make the
// rules depend on their own negation. It goes by how the list was made instead.

// maxOriginDepth is how many instructions back the making of a list or pattern is followed.
const maxOriginDepth = 8

// operand is a value of some function.
type operand struct {
	f *ir.Func
	v ir.Value
}

func (o operand) instr() *ir.Instr { return &o.f.Instrs[o.v] }

func (o operand) arg(i int) operand { return operand{o.f, o.instr().Args[i]} }

// writers lists what the program assigns to each variable and declared field, and which of
// them it adds to.
type writers struct {
	values map[any][]operand
	grown  map[any]bool
}

func holder(in *ir.Instr) any {
	switch {
	case in.Var() != nil:
		return in.Var()
	case in.Field() != nil:
		return in.Field()
	}
	return nil
}

// grows reports whether an instruction puts something other than a constant into its first
// operand or receiver, which it returns.
func grows(f *ir.Func, in *ir.Instr) (ir.Value, bool) {
	varies := func(v ir.Value) bool { return f.Instrs[v].Kind == ir.NotConst }
	if in.Op == ir.OpStore {
		return in.Args[0], in.Name == ir.Element && varies(in.Args[len(in.Args)-1])
	}
	if call := in.Call(); call != nil && len(in.Args) > ir.FirstArg && slices.Contains([]string{"add", "put", "push", "set", "putIfAbsent", "unshift"}, call.Name) {
		return in.Args[ir.ThisArg], varies(in.Args[ir.FirstArg])
	}
	return ir.None, false
}

func (g *guards) written() *writers {
	if g.writers != nil {
		return g.writers
	}
	w := &writers{values: map[any][]operand{}, grown: map[any]bool{}}
	for _, f := range g.program.Funcs {
		for i := range f.Instrs {
			in := &f.Instrs[i]
			if in.Op == ir.OpSet {
				w.values[in.Var()] = append(w.values[in.Var()], operand{f, in.Args[0]})
			} else if in.Op == ir.OpStore && in.Field() != nil {
				w.values[in.Field()] = append(w.values[in.Field()], operand{f, in.Args[1]})
			} else if container, ok := grows(f, in); ok && !f.Init {
				w.grown[holder(&f.Instrs[container])], w.grown[operand{f, container}] = true, true
			}
		}
	}
	g.writers = w
	return w
}

// made returns the instruction that made a value, looking through variables and fields
// that are assigned once.
func (g *guards) made(o operand) operand {
	for range maxOriginDepth {
		in := o.instr()
		switch h := holder(in); {
		case unconverted(o.f, o.v) != o.v:
			o.v = unconverted(o.f, o.v)
		case h != nil && len(g.written().values[h]) == 1 && !g.written().grown[h]:
			o = g.written().values[h][0]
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
	if h := holder(in); depth == 0 || g.written().grown[o] || h != nil && g.written().grown[h] {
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
	if !g.options.Dialect(o.f).Properties {
		return false
	}
	if op := o.instr().Op; op != ir.OpGet && op != ir.OpNew {
		return false
	}
	table := g.made(o)
	return table.instr().Op == ir.OpNew && table.instr().Type == "Object" && !g.written().grown[table] && len(stored(table)) > 0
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
