package javascript

import (
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// key is a property: a named field, or Element with the value that selects it.
type key struct {
	field string
	value ir.Value
}

func (k key) name() string {
	if k.value != ir.None {
		return ""
	}
	return k.field
}

// key lowers the name of a member of an object, a class or a pattern.
func (l *lowerer) key(n node) key {
	if name, ok := propertyName(n); ok {
		return key{field: name}
	}
	return l.computedKey(operand(n))
}

func (l *lowerer) computedKey(n node) key {
	if name, ok := constantKey(n); ok {
		return key{field: name}
	}
	if b := l.bindingOf(n); b != nil && b.text != "" && !strings.Contains(b.text, here) {
		return key{field: ir.KeyField(ir.JavaScript, b.text)}
	}
	return key{field: ir.Element, value: l.expr(n)}
}

// place is something that can be assigned: a property, or else a name.
type place struct {
	node   node
	object ir.Value
	key    key
}

func (l *lowerer) place(n node) place {
	switch n = uncast(n); n.Kind() {
	case "member_expression", "nested_identifier":
		return place{n, l.expr(n.Child(0)), key{field: lastChild(n).Text()}}
	case "subscript_expression":
		return place{n, l.expr(n.Child(0)), l.computedKey(n.Field("index"))}
	}
	return place{node: n}
}

func (l *lowerer) get(p place) ir.Value {
	if p.object == ir.None {
		return l.expr(p.node)
	}
	return l.load(p.object, p.key)
}

// member reads a property. An optional chain reads as a plain one does: where it would
// stop short, the read gives nothing anyway.
func (l *lowerer) member(n node) ir.Value {
	if m := l.fn.machine; m != nil && n.Text() == m.state+".sent" {
		return l.b.Get(m.sent)
	}
	if n.Text() == "module.parent.exports" && l.lookup("module") == nil {
		return l.parentExports()
	}
	if c := l.constantProperty(n); c.kind != ir.NotConst {
		return l.b.Const(c.kind, c.text)
	}
	return l.asDeclared(l.get(l.place(n)), l.typeOf(n))
}

// set assigns to a place. from is the expression that gave the value, if there is one.
func (l *lowerer) set(p place, value ir.Value, from node) {
	outer := l.b.Span
	l.b.Span = ir.Span{Start: uint32(keyNode(p.node).Start()), End: uint32(max(p.node.End(), from.End()))}
	switch p.node.Kind() {
	case "identifier", "shorthand_property_identifier_pattern", "type_identifier", "undefined":
		l.write(p.node.Text(), value, from)
		if d := l.patternType(p.node); d.names != nil || d.annotation.Valid() {
			if b := l.lookup(p.node.Text()); b != nil {
				b.declared = d
			}
		}
	case "object_pattern":
		l.destructureObject(p.node, value, l.origin(from))
	case "array_pattern":
		l.destructureArray(p.node, value, from)
	case "assignment_pattern", "object_assignment_pattern":
		l.assign(p.node.Child(0), l.orDefault(value, p.node.Field("right")), node{})
	case "member_expression", "subscript_expression":
		if p.node.Child(0).Kind() == "super" {
			p.object = l.this()
		}
		l.store(p.object, p.key, value)
	}
	l.b.Span = outer
}

func (l *lowerer) assign(pattern node, value ir.Value, from node) {
	l.set(l.place(pattern), value, from)
}

func (l *lowerer) assignment(n node) ir.Value {
	p, right := l.place(n.Field("left")), n.Field("right")
	var value ir.Value
	if p.object == ir.None {
		value = l.valueFor(p.node, right)
	} else {
		value = l.namedExpr(right, p.key.name())
		l.noteLocal(p.node, right, value)
	}
	l.set(p, value, right)
	return value
}

func (l *lowerer) compoundAssignment(n node) ir.Value {
	p, right := l.place(n.Field("left")), n.Field("right")
	op := strings.TrimSuffix(n.Field("operator").Text(), "=")
	old := l.get(p)
	var value ir.Value
	switch op {
	case "&&", "||", "??":
		result, done := l.b.NewVar(""), l.b.NewLabel()
		l.decide(op, old, result, done)
		value = l.expr(right)
		l.set(p, value, right)
		l.b.Set(result, value)
		l.b.Start(done)
		return l.b.Get(result)
	case "+":
		value = l.b.Binary(op, l.convert(old, p.node), l.converted(right))
	default:
		value = l.b.Binary(op, old, l.numeric(right))
	}
	l.set(p, value, n)
	return value
}

func (l *lowerer) update(n node) ir.Value {
	p := l.place(n.Field("argument"))
	old := l.b.Unary("+", l.get(p))
	op := "+"
	if n.Field("operator").Kind() == "--" {
		op = "-"
	}
	value := l.scalar(l.b.Binary(op, old, l.b.Const(ir.Float, "1")))
	l.set(p, value, n)
	if n.Child(0).IsNamed() {
		return old
	}
	return value
}

// orDefault returns value, or where that is undefined, the value of fallback.
func (l *lowerer) orDefault(value ir.Value, fallback node) ir.Value {
	if !fallback.Valid() {
		return value
	}
	result := l.temporary(value)
	l.when(l.b.Binary("==", value, l.undefined()), func() { l.b.Set(result, l.expr(fallback)) })
	return l.b.Get(result)
}

// destructureObject assigns the parts of a value that has the given origin.
func (l *lowerer) destructureObject(pattern node, object ir.Value, origin string) {
	var taken []string
	typ := l.patternType(pattern)
	for member := range pattern.NamedChildren() {
		l.b.Span = span(member)
		target, k := member, key{field: member.Text()}
		switch member.Kind() {
		case "rest_pattern":
			rest := l.b.New("Object")
			l.b.Spread(rest, object, taken...)
			l.assign(operand(member), rest, node{})
			continue
		case "pair_pattern":
			target, k = member.Field("value"), l.key(member.Field("key"))
		case "object_assignment_pattern":
			k.field = member.Child(0).Text()
		}
		l.assign(target, l.asDeclared(l.load(object, k), l.memberType(typ, k.name())), node{})
		if k.value == ir.None {
			taken = append(taken, k.field)
			if b := l.lookup(target.Text()); b != nil && origin != "" {
				b.origin = memberOrigin(origin, k.field)
			}
		}
	}
}

func (l *lowerer) destructureArray(pattern node, array ir.Value, from node) {
	custom := l.customElement(array, from)
	index := 0
	for c := range pattern.Children() {
		l.b.Span = span(c)
		switch {
		case c.Kind() == ",":
			index++
		case c.Kind() == "rest_pattern":
			rest := l.b.New("Array")
			l.b.Store(rest, ir.Element, l.orAlso(l.b.Load(array, ir.Element), custom))
			l.assign(operand(c), rest, node{})
		case c.IsNamed():
			l.assign(c, l.orAlso(l.b.Load(array, strconv.Itoa(index)), custom), node{})
		}
	}
}

// orAlso returns either value. The second may be None.
func (l *lowerer) orAlso(value, other ir.Value) ir.Value {
	if other == ir.None {
		return value
	}
	return l.b.Copy("", value, other)
}
