package ir

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

var opNames = [...]string{
	OpNop: "nop", OpFormal: "formal", OpParam: "param", OpRest: "rest", OpConst: "const", OpUnknown: "unknown",
	OpNew: "new", OpClosure: "closure", OpExternal: "external", OpPhi: "phi", OpCopy: "copy", OpConcat: "concat",
	OpBinary: "binary", OpUnary: "unary", OpLoad: "load", OpStore: "store", OpKeys: "keys", OpSpread: "spread",
	OpInherit: "inherit", OpGet: "get", OpSet: "set", OpCall: "call", OpCatch: "catch", OpReturn: "return",
	OpThrow: "throw", OpBranch: "if",
}

func (op Op) String() string { return opNames[op] }

// Defines reports whether instructions of this kind have a value.
func (op Op) Defines() bool {
	return op != OpNop && op != OpStore && op != OpSpread && op != OpInherit && op != OpSet && op < OpReturn
}

func (v Value) String() string {
	if v < firstValue {
		return [...]string{"_", "env", "this", "result", "thrown"}[v]
	}
	return "v" + strconv.Itoa(int(v))
}

// Print writes a finished function in readable form.
func (f *Func) Print(w io.Writer) error {
	var out strings.Builder
	line, _ := f.File.Position(f.Span.Start)
	name := f.String()
	if f.Init && f.Name == "" {
		name = "<top>"
	}
	fmt.Fprintf(&out, "func %s  // %s:%d\n", name, f.File.Path, line)
	names := map[Value][]string{}
	for _, n := range f.Names {
		names[n.Value] = append(names[n.Value], n.Name)
	}
	for b := range f.Blocks {
		block := &f.Blocks[b]
		fmt.Fprintf(&out, "b%d:\n", b)
		for v := max(block.First, firstValue); v < block.End; v++ {
			out.WriteString("  " + f.Format(v))
			if len(names[v]) > 0 {
				out.WriteString("  // " + strings.Join(names[v], ", "))
			}
			out.WriteByte('\n')
		}
		for i, s := range block.Succs {
			switch {
			case s == block.Handler:
				fmt.Fprintf(&out, "  on throw b%d\n", s)
			case i == 0:
				fmt.Fprintf(&out, "  goto b%d\n", s)
			default:
				fmt.Fprintf(&out, "  else b%d\n", s)
			}
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// Format returns the printed form of one instruction.
func (f *Func) Format(v Value) string {
	in := &f.Instrs[v]
	s := in.format()
	if in.Op.Defines() {
		s = v.String() + " = " + s
	}
	if in.Type != "" && in.Op != OpNew {
		s += " : " + in.Type
	}
	if value, kind := f.Constant(v); kind != NotConst && in.Op != OpConst {
		s += " is " + formatConstant(kind, value)
	}
	return s
}

func (in *Instr) format() string {
	words := []string{in.Op.String()}
	switch in.Op {
	case OpParam, OpRest:
		words = append(words, strconv.Itoa(int(in.Index)))
	case OpConst:
		words = append(words, formatConstant(in.Kind, in.Name))
	case OpNew:
		words = append(words, in.Type)
	case OpClosure:
		words = append(words, in.Func().String())
	case OpFormal, OpExternal:
		words = append(words, in.Name)
	case OpGet, OpSet:
		words = append(words, in.Var().Name)
	case OpBinary:
		return fmt.Sprintf("%s %s %s", in.Args[0], in.Name, in.Args[1])
	case OpUnary:
		words[0] = in.Name
	case OpLoad:
		return in.formatField()
	case OpStore:
		return in.formatField() + " = " + in.Args[1].String()
	case OpSpread:
		return fmt.Sprintf("%s ...= %s", in.Args[0], joinValues(in.Args[1:], " but "))
	case OpInherit:
		return joinValues(in.Args, " inherits ")
	case OpCall:
		return in.formatCall()
	default:
	}
	return strings.TrimSpace(strings.Join(words, " ") + " " + joinValues(in.Args, " "))
}

func (in *Instr) formatField() string {
	switch {
	case in.Name == Element && in.Key() != None:
		return fmt.Sprintf("%s[%s]", in.Args[0], in.Key())
	case strings.HasPrefix(in.Name, "["):
		return in.Args[0].String() + in.Name
	}
	return in.Args[0].String() + "." + in.Name
}

func (in *Instr) formatCall() string {
	c := in.Call()
	verb, callee := "call", strings.TrimPrefix(c.Owner+"."+c.Name, ".")
	switch {
	case c.Construct:
		verb = "construct"
	case c.Implicit:
		verb = "maybe call"
	case c.Kind == Virtual:
		verb = "dispatch"
	}
	if c.Kind == Dynamic {
		callee = in.Args[CalleeArg].String()
	}
	args := joinValues(in.Args[FirstArg:], ", ")
	if c.Spread {
		args += "..."
	}
	s := fmt.Sprintf("%s %s(%s)", verb, callee, args)
	if in.Args[ThisArg] != None {
		s += " on " + in.Args[ThisArg].String()
	}
	return s
}

func formatConstant(kind ConstKind, value string) string {
	if kind == String || kind == Char {
		return strconv.Quote(value)
	}
	return value
}

func joinValues(values []Value, separator string) string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.String()
	}
	return strings.Join(names, separator)
}
