package java

import (
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// The expression languages of templates have no static types. Their translations say what Java cannot
// by calls whose names start with intrinsicMark:
//
//	$$entry(m, "k")           the entry k of a map
//	$$get(x, "p")             the property p of a bean, or the entry p of a map
//	$$at(x, k)                the element under a key that is not constant
//	$$each(x), $$keys(x)      any element, and any key
//	$$call(x, "m", a...)      the method m of an object of any class
//	$$any(a...)               one of the values, or an unknown one if there are none
//	$$list(a...)              a list of them
//	$$with(m, "k", a, ...)    a copy of a map, with these entries
//	$$scalar(a...)            a number or a boolean that is computed from them
const intrinsicMark = "$$"

func (l *lowerer) intrinsic(n syntax.Node) operand {
	var args []operand
	for a := range n.Field("arguments").NamedChildren() {
		args = append(args, l.expr(a, nil))
	}
	values := make([]ir.Value, len(args))
	for i, a := range args {
		values[i] = a.v
	}
	b := l.at(n)
	switch name := strings.TrimPrefix(n.Field("name").Text(), intrinsicMark); {
	case name == "list":
		list := b.New(objectName + "[]")
		for _, v := range values {
			b.Store(list, ir.Element, v)
		}
		return operand{list, nil}
	case name == "scalar":
		v := b.Copy("", append(values, b.Unknown())...)
		b.Instr(v).Scalar = true
		return operand{v, nil}
	case len(args) == 0:
	case name == "any":
		return operand{b.Copy("", values...), nil}
	case name == "each":
		return operand{b.Load(values[0], ir.Element), nil}
	case name == "keys":
		return operand{b.Load(values[0], ir.Key), nil}
	case name == "with":
		return operand{l.withEntries(values[0], values[1:]), nil}
	case len(args) == 1:
	case name == "entry":
		return operand{b.Load(values[0], l.entryField(values[1])), nil}
	case name == "at":
		return operand{b.LoadKey(values[0], values[1]), nil}
	case name == "get":
		return operand{l.property(values[0], l.constantText(values[1]), batch.Span(n)), nil}
	case name == "call":
		return l.untypedCall(values[0], l.constantText(values[1]), args[2:])
	}
	return l.unknown(nil)
}

func (l *lowerer) entryField(key ir.Value) string { return ir.KeyField(ir.Java, l.constantText(key)) }

func (l *lowerer) withEntries(from ir.Value, entries []ir.Value) ir.Value {
	made := l.b.New("java.util.HashMap")
	if l.b.Instr(from).Op != ir.OpConst {
		l.b.Spread(made, from)
	}
	for ; len(entries) > 1; entries = entries[2:] {
		l.b.Store(made, l.entryField(entries[0]), entries[1])
	}
	return made
}

// A memberIndex finds the instance methods and fields of every scanned class by name.
type memberIndex struct {
	methods map[string][]*method
	fields  map[string][]*field
	// calling has the methods that call others, and so may give data that their object does not hold.
	calling map[*method]bool
}

// indexMembers prepares for the templates among the units, while the syntax of the others is still there.
func (w *world) indexMembers(units []*unit) {
	w.members = memberIndex{map[string][]*method{}, map[string][]*field{}, map[*method]bool{}}
	if !slices.ContainsFunc(units, func(u *unit) bool { return u.file.Template != "" }) {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(w.sources)) {
		for _, c := range w.sources[name] {
			for _, m := range c.methodList {
				if m.fn != nil && !m.has(static|private|abstract) && !m.fn.Abstract && c.unit.file.Template == "" {
					w.members.methods[m.name] = append(w.members.methods[m.name], m)
					w.members.calling[m] = m.generate == nil && strings.Contains(m.node.Field("body").Text(), "(")
				}
			}
			for _, f := range c.fieldList {
				if !f.has(static) {
					w.members.fields[f.name] = append(w.members.fields[f.name], f)
				}
			}
		}
	}
}

func (w *world) methodsNamed(arity int, names ...string) (found []*method) {
	for _, name := range names {
		for _, m := range w.members.methods[name] {
			if len(m.params) == arity {
				found = append(found, m)
			}
		}
	}
	return found
}

// property reads a property of an object whose class is not known, as each class that has one would
// give it. What all of those declare as a number is one.
func (l *lowerer) property(object ir.Value, name string, at ir.Span) ir.Value {
	if name == "" {
		return l.b.Unknown()
	}
	fields := l.world.members.fields[name]
	getters := l.world.methodsNamed(0, "get"+upperFirst(name), "is"+upperFirst(name))
	scalar := len(getters)+len(fields) > 0 &&
		!slices.ContainsFunc(getters, func(m *method) bool { return !m.result.scalar() }) &&
		(len(getters) > 0 || !slices.ContainsFunc(fields, func(f *field) bool { return !f.typ.scalar() }))
	// The getter of one class among several is likely not the one, so it must give nothing of its own.
	called := getters
	if len(getters) > 1 {
		called = slices.DeleteFunc(slices.Clone(getters), func(m *method) bool { return l.world.members.calling[m] })
	}
	if scalar || len(called) > limits.PropertyMethods {
		called = nil
	}
	values, all := l.callEach(object, called, nil), len(called) > 0 && len(called) == len(getters)
	// A getter that computes the value may well make it safe, which reading an entry would undo.
	if l.b.Span = at; !all || !l.world.members.calling[called[0]] {
		values = append(values, l.b.Load(object, ir.KeyField(ir.Java, name)))
	}
	if !all || slices.ContainsFunc(fields, func(f *field) bool { return f.class.has(record) || f.has(public) }) {
		values = append(values, l.b.Load(object, name))
	}
	v := l.b.Copy("", values...)
	l.b.Instr(v).Scalar = scalar
	return v
}

func (l *lowerer) callEach(object ir.Value, methods []*method, args []operand) (results []ir.Value) {
	for _, m := range methods {
		s := site{name: m.name, span: l.b.Span, nameSpan: l.b.Span, owner: m.class.self, receiver: object, exact: true}
		s.give(args)
		results = append(results, l.emit(&s, choice{candidate: candidate{m, m.class.self}}, m.result).v)
	}
	return results
}

// untypedCall calls a method of an object whose class is not known: that of a string if there is one,
// or else those of the scanned classes.
func (l *lowerer) untypedCall(object ir.Value, name string, args []operand) operand {
	if len(l.world.text.class.overloads(name)) > 0 {
		return l.invoke(operand{object, l.world.text}, name, false, args...)
	}
	methods := l.world.methodsNamed(len(args), name)
	if len(methods) > 0 && len(methods) <= limits.PropertyMethods {
		return operand{l.b.Copy("", l.callEach(object, methods, args)...), nil}
	}
	result := l.invoke(operand{object, nil}, name, false, args...)
	l.b.Instr(result.v).Scalar = len(methods) > 0 && !slices.ContainsFunc(methods, func(m *method) bool { return !m.result.scalar() })
	return result
}
