package views

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// unknown stands for a part of a name that is not constant.
const unknown = "\x00"

// A namer works out the texts that a value may be.
type namer struct {
	*values.Program
	namedBy []string
	steps   int
	open    map[values.Value]bool
	// fromCallers says that it has looked at the callers of a function.
	fromCallers bool
}

func (x *Index) namer(m *queries.Model) *namer {
	return &namer{Program: x.values, namedBy: m.NamedBy, steps: limits.ViewSteps, open: map[values.Value]bool{}}
}

func (x *Index) names(at values.Value, m *queries.Model) []string { return x.namer(m).names(at, m) }

// OnlyHandsOn reports whether a call renders a parameter of its function as it came, with a view that the callers name.
func (x *Index) OnlyHandsOn(at, model values.Value, m *queries.Model) bool {
	if at.Instr().Op != ir.OpCall || model.Instr().Op != ir.OpParam || m.EntryName != "" || m.EntryByType {
		return false
	}
	changes := func(in ir.Instr) bool {
		return (in.Op == ir.OpStore || in.Op == ir.OpSpread) && in.Args[0] == model.V ||
			in.Op == ir.OpCall && in.Call() != at.Instr().Call() && slices.Contains(in.Args, model.V) && !slices.Contains(m.NamedBy, in.Call().Name)
	}
	if slices.ContainsFunc(at.F.Instrs, changes) {
		return false
	}
	n := x.namer(m)
	n.names(at, m)
	return n.fromCallers
}

func (n *namer) names(at values.Value, m *queries.Model) (names []string) {
	var operands []values.Value
	switch root := m.Template.Root; {
	case root == queries.RootResult && at.Instr().Op == ir.OpReturn && len(at.Instr().Args) > 0:
		operands = []values.Value{at.Arg(0)}
	case root == queries.RootResult:
		operands = values.Returned(at.F)
	case root != queries.NoRoot:
		operands = n.At(at, m.Template)
	case m.Templates == nil:
		for _, a := range at.F.Annotations {
			if a.Name == m.NamingAnnotation {
				names = append(names, a.Args["value"])
			}
		}
	}
	for _, v := range operands {
		names = append(names, n.texts(v)...)
	}
	return append(names, m.Templates...)
}

func (n *namer) texts(v values.Value) (texts []string) {
	v = n.Definition(v)
	if text, kind := v.F.Constant(v.V); kind != ir.NotConst {
		if kind == ir.Null || kind == ir.Undefined || kind == ir.Bool {
			return nil
		}
		return []string{text}
	}
	if n.steps--; n.steps < 0 || n.open[v.Bare()] {
		return []string{unknown}
	}
	n.open[v.Bare()] = true
	defer delete(n.open, v.Bare())
	in := v.Instr()
	if in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+" {
		return n.joined(operandsOf(v, 0), "")
	}
	if texts = n.given(v); texts == nil && in.Op == ir.OpCall {
		texts = n.computed(v)
	}
	for _, choice := range n.choices(v) {
		texts = append(texts, n.texts(choice)...)
	}
	slices.Sort(texts)
	if texts = slices.Compact(texts); len(texts) == 0 || len(texts) > limits.ViewNames {
		return []string{unknown}
	}
	return texts
}

func operandsOf(v values.Value, from int) (list []values.Value) {
	for _, a := range v.Instr().Args[from:] {
		list = append(list, v.With(a))
	}
	return list
}

// choices returns the values of which v is one.
func (n *namer) choices(v values.Value) (list []values.Value) {
	switch in := v.Instr(); in.Op {
	case ir.OpPhi, ir.OpCopy:
		return operandsOf(v, 0)
	case ir.OpGet:
		for _, set := range n.Assigned(in.Var()) {
			list = append(list, set.Arg(0))
		}
	case ir.OpParam:
		for _, call := range n.Callers(v.F) {
			if passed, ok := call.Passed(v); ok {
				list, n.fromCallers = append(list, passed), true
			}
		}
	case ir.OpLoad:
		entries, _ := n.Entries(v.Arg(0))
		for _, e := range entries {
			if in.Name == ir.Element || e.Name == in.Name {
				list = append(list, e.Value)
			}
		}
	case ir.OpCall:
		for _, target := range n.Points.Targets(v.ID()) {
			for _, result := range values.Returned(target) {
				list = append(list, v.Enter(result))
			}
		}
	default:
	}
	return list
}

// given returns the names that the calls of namedBy give to an object.
func (n *namer) given(object values.Value) (texts []string) {
	if n.namedBy == nil {
		return nil
	}
	for i := range object.F.Instrs {
		call := object.With(ir.Value(i))
		if in := call.Instr(); in.Op == ir.OpCall && len(in.Args) > ir.FirstArg && slices.Contains(n.namedBy, in.Call().Name) &&
			(call.V == object.V || in.Args[ir.ThisArg] == object.V) {
			texts = append(texts, n.texts(call.Arg(ir.FirstArg))...)
		}
	}
	return texts
}

var formatHole = regexp.MustCompile(`%[sd]`)

// computed returns the texts that a library's call joins, or those of the object that it hands back.
func (n *namer) computed(call values.Value) []string {
	args, receiver := operandsOf(call, ir.FirstArg), call.Arg(ir.ThisArg)
	for _, m := range n.Models(call) {
		switch {
		case m.Kind != queries.Propagator:
		case m.Joins == queries.Segments, m.Joins == queries.Resolved:
			return n.joined(args, "/")
		case m.Joins == queries.Concatenated && receiver.V != ir.None:
			return n.joined(append([]values.Value{receiver}, args...), "")
		case m.Joins == queries.Printf && len(args) > 0:
			format, _ := n.Constant(args[0])
			return []string{formatHole.ReplaceAllString(format, unknown)}
		case m.Transfer == queries.Same && m.From.String() == "this" && m.To.String() == "return" && receiver.V != ir.None:
			return n.texts(receiver)
		}
	}
	// A template that was read from a file is then made text, compiled and called.
	if callee := call.Arg(ir.CalleeArg); n.namedBy != nil && callee.V != ir.None {
		if call.Instr().Call().Name == "toString" && receiver.V != ir.None {
			return n.texts(receiver)
		}
		return n.given(n.Definition(callee))
	}
	return nil
}

func (n *namer) joined(parts []values.Value, between string) []string {
	texts := []string{""}
	for i, part := range parts {
		ends := n.texts(part)
		if len(ends) == 0 || len(texts)*len(ends) > limits.ViewNames {
			ends = []string{unknown}
		}
		var longer []string
		for _, start := range texts {
			if i > 0 {
				start += between
			}
			for _, end := range ends {
				longer = append(longer, strings.ReplaceAll(start+end, unknown+unknown, unknown))
			}
		}
		texts = longer
	}
	return texts
}
