package java

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// generateMembers adds the members that the language implies.
func (c *class) generateMembers() {
	switch {
	case c.has(record):
		c.generateRecord()
	case c.has(enum):
		c.generateEnum()
	}
	// Lombok may still add constructors, and an anonymous class gets one where it is made.
	if !c.unit.lombok && c.node.Kind() != "class_body" {
		c.defaultConstructor()
	}
}

// nameNode returns the node at which members that are not written out are placed.
func (c *class) nameNode() syntax.Node {
	if name := c.node.Field("name"); name.Valid() {
		return name
	}
	return c.node
}

func (c *class) defaultConstructor() {
	if !c.has(iface) && len(c.methods["new"]) == 0 {
		c.generateConstructor(c.modifiers&public, nil)
	}
}

// generate declares a method unless the class has one of that name and arity.
func (c *class) generate(m *method, body func(l *lowerer, args []operand)) {
	if !slices.ContainsFunc(c.methods[m.name], func(o *method) bool { return len(o.params) == len(m.params) }) {
		m.generate = body
		c.declareMethod(m)
	}
}

// taking gives a method one parameter for each field.
func (m *method) taking(fields ...*field) *method {
	for _, f := range fields {
		m.params, m.formals = append(m.params, f.typ), append(m.formals, formal{f.name, f.node})
	}
	return m
}

// generateConstructor declares a constructor that sets the fields, unless the class has it.
func (c *class) generateConstructor(mods modifiers, fields []*field) {
	m := (&method{modifiers: mods, name: "new", node: c.nameNode(), result: voidType}).taking(fields...)
	for _, o := range c.methods["new"] {
		if slices.EqualFunc(o.params, m.params, func(a, b *typ) bool { return a.erased() == b.erased() }) {
			return
		}
	}
	m.generate = func(l *lowerer, args []operand) {
		l.implicitSuper()
		for i, f := range fields {
			l.b.Span = f.ir.Span
			l.b.StoreField(ir.This, f.ir, args[i].v)
		}
	}
	c.declareMethod(m)
}

func (c *class) generateGetter(name string, f *field) {
	c.generate(&method{modifiers: public | f.modifiers&static, name: name, node: f.node, result: f.typ}, func(l *lowerer, _ []operand) {
		l.b.Return(l.readField(operand{ir.This, c.self}, f).v)
	})
}

func (c *class) generateToString(fields []*field) {
	c.generate(&method{modifiers: public, name: "toString", node: c.nameNode(), result: c.world.text}, func(l *lowerer, _ []operand) {
		parts := []ir.Value{l.b.Const(ir.String, c.simple+"(")}
		for _, f := range fields {
			parts = append(parts, l.asText(l.readField(operand{ir.This, c.self}, f)))
		}
		l.b.Return(l.concat(append(parts, l.b.Unknown())).v)
	})
}

func (c *class) declareComponents() {
	for p := range c.node.Field("parameters").NamedChildren() {
		if name, t := c.scope.parameter(p); name.Valid() {
			f := &field{modifiers: private | final, name: name.Text(), typ: t, node: p}
			c.declareField(f, name)
			c.components = append(c.components, f)
		}
	}
}

func (c *class) generateRecord() {
	mods := c.modifiers & public
	if n := len(c.components); n > 0 && c.components[n-1].node.Kind() == "spread_parameter" {
		mods |= varargs
	}
	c.generateConstructor(mods, c.components)
	for _, f := range c.components {
		c.generateGetter(f.name, f)
	}
	c.generateToString(c.components)
}

func (c *class) generateEnum() {
	constants := slices.DeleteFunc(slices.Clone(c.fieldList), func(f *field) bool { return !f.has(enum) })
	c.generate(&method{modifiers: public | static, name: "values", node: c.nameNode(), result: arrayOf(c.self)}, func(l *lowerer, _ []operand) {
		array := l.b.New(c.name + "[]")
		for i, f := range constants {
			l.b.StoreKey(array, l.integer(i), l.readField(operand{}, f).v)
		}
		l.b.Return(array)
	})
	valueOf := &method{modifiers: public | static, name: "valueOf", node: c.nameNode(), result: c.self}
	valueOf.params, valueOf.formals = []*typ{c.world.text}, []formal{{name: "name"}}
	if slices.ContainsFunc(c.methods["valueOf"], func(m *method) bool { return m.selector == "valueOf("+stringName+")" }) {
		return
	}
	valueOf.generate = func(l *lowerer, _ []operand) {
		values := []ir.Value{l.b.Unknown()}
		for _, f := range constants {
			values = append(values, l.readField(operand{}, f).v)
		}
		l.b.Return(l.typed(l.b.Copy("", values...), c.self).v)
	}
	c.declareMethod(valueOf)
}

// plainEnum reports whether the constants of an enum are no more than names, so that
// they need no objects.
func (c *class) plainEnum() bool {
	return c.unit == nil || len(c.supers) == 1 && !c.mutable && !slices.ContainsFunc(c.methodList, func(m *method) bool { return !m.has(static) && m.generate == nil })
}
