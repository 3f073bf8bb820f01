package java

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// builderAnnotation returns the name of the annotation that asks Lombok for a builder, or "".
func (d directives) builderAnnotation() string {
	for _, name := range [...]string{"Builder", "SuperBuilder"} {
		if d.any(name) {
			return name
		}
	}
	return ""
}

func (c *class) builderName(on directives, declaration syntax.Node) string {
	built := c.simple
	if declaration.Kind() == "method_declaration" {
		_, built = splitLast(dotted(declaration.Field("type")))
	}
	return cmp.Or(on.option(on.builderAnnotation(), "builderClassName"), upperFirst(built)+"Builder")
}

// declareBuilders adds the builder classes, which signatures may name.
func (c *class) declareBuilders() {
	if !c.unit.lombok {
		return
	}
	for _, n := range append([]syntax.Node{c.node}, c.items...) {
		on := c.directives(n)
		if on.builderAnnotation() == "" || n != c.node && isClassDeclaration(n.Kind()) {
			continue
		}
		if name := c.builderName(on, n); c.ownClass(name) == nil {
			b := c.unit.newClass(on[on.builderAnnotation()], qualify(c.name, name), c, &c.scope)
			b.modifiers, b.state = public|static, done
			c.addClass(b)
			c.unit.classes = append(c.unit.classes, b)
			delete(c.scope.cache, name)
		}
	}
}

func (c *class) generateBuilders(on directives, fields []*field) {
	switch on.builderAnnotation() {
	case "Builder":
		c.generateBuilder(on, c.node, settable(fields), c.self, func(l *lowerer, values []operand) operand { return l.make(c, values) })
	case "SuperBuilder":
		c.generateSuperBuilder(on)
	}
	for _, m := range slices.Clone(c.methodList) {
		own := c.directives(m.node)
		if m.generate != nil || !own.any("Builder") {
			continue
		}
		var parameters []*field
		for i, p := range m.formals {
			parameters = append(parameters, &field{name: p.name, typ: m.params[i], node: p.node})
		}
		if m.name == "new" {
			c.generateBuilder(own, m.node, parameters, c.self, func(l *lowerer, values []operand) operand { return l.make(c, values) })
		} else {
			c.generateBuilder(own, m.node, parameters, m.result, func(l *lowerer, values []operand) operand {
				return l.invoke(operand{l.b.Unknown(), c.self}, m.name, false, values...)
			})
		}
	}
}

// generateSuperBuilder gives the builder the inherited fields too, and has it set them
// on a new object directly.
func (c *class) generateSuperBuilder(on directives) {
	var fields []*field
	for _, a := range c.ancestors() {
		if a.class.unit != nil && !a.class.has(iface) {
			fields = append(fields, settable(a.class.fieldList)...)
		}
	}
	c.generateConstructor(0, nil)
	c.generateBuilder(on, c.node, fields, c.self, func(l *lowerer, values []operand) operand {
		built := l.make(c, nil)
		for i, f := range fields {
			l.writeField(built.v, f, values[i])
		}
		return built
	})
}

// generateBuilder fills in a builder class that collects the given values.
func (c *class) generateBuilder(on directives, at syntax.Node, sources []*field, result *typ, build func(*lowerer, []operand) operand) {
	annotation := on.builderAnnotation()
	b := c.ownClass(c.builderName(on, at))
	if b == nil {
		return
	}
	node := on[annotation]
	b.generateConstructor(0, nil)
	held := make([]*field, len(sources))
	for i, from := range sources {
		if held[i] = b.fields[from.name]; held[i] == nil {
			held[i] = &field{modifiers: private, name: from.name, typ: from.typ, node: node}
			b.declareField(held[i], node)
		}
		name := from.name
		if prefix := on.option(annotation, "setterPrefix"); prefix != "" {
			name = prefix + upperFirst(name)
		}
		b.generateSetter(name, held[i], true)
		if own := c.directives(from.node); (from.class == nil || from.class == c) && own.any("Singular") {
			b.generateAdder(cmp.Or(own.option("Singular", "value"), singular(from.name)), held[i])
		}
	}
	finish := &method{modifiers: public, name: cmp.Or(on.option(annotation, "buildMethodName"), "build"), node: node, result: result}
	b.generate(finish, func(l *lowerer, _ []operand) {
		values := make([]operand, len(held))
		for i, f := range held {
			values[i] = l.readField(operand{ir.This, b.self}, f)
		}
		l.b.Return(build(l, values).v)
	})
	start := &method{modifiers: public | static, name: cmp.Or(on.option(annotation, "builderMethodName"), "builder"), node: node, result: b.self}
	c.generate(start, func(l *lowerer, _ []operand) { l.b.Return(l.make(b, nil).v) })
	if on.option(annotation, "toBuilder") == "true" {
		c.generate(&method{modifiers: public, name: "toBuilder", node: node, result: b.self}, func(l *lowerer, _ []operand) {
			builder := l.make(b, nil)
			for i, from := range sources {
				if from.class == nil {
					from = c.field(from.name)
				}
				if from != nil {
					l.writeField(builder.v, held[i], l.readField(operand{ir.This, c.self}, from))
				}
			}
			l.b.Return(builder.v)
		})
	}
}

// generateAdder adds the method that @Singular gives a builder for one element or entry.
func (c *class) generateAdder(name string, f *field) {
	m := &method{modifiers: public, name: name, node: f.node, result: c.self}
	m.params, m.formals = []*typ{f.typ.arg(0)}, []formal{{name: name}}
	add, fresh := "add", "java.util.ArrayList"
	if f.typ.classOf().extends("java.util.Map") {
		m.params, m.formals = append(m.params, f.typ.arg(1)), []formal{{name: "key"}, {name: "value"}}
		add, fresh = "put", "java.util.HashMap"
	}
	c.generate(m, func(l *lowerer, args []operand) {
		collection := l.make(c.world.named(fresh), nil)
		collection.v = l.b.Copy("", collection.v, l.b.LoadField(ir.This, f.ir))
		l.invoke(collection, add, false, args...)
		l.b.StoreField(ir.This, f.ir, collection.v)
		l.b.Return(ir.This)
	})
}

// singular covers the regular English plurals.
func singular(name string) string {
	for _, rule := range [...][2]string{{"ies", "y"}, {"sses", "ss"}, {"uses", "us"}, {"xes", "x"}, {"ches", "ch"}, {"shes", "sh"}, {"hildren", "hild"}} {
		if stem, ok := strings.CutSuffix(name, rule[0]); ok {
			return stem + rule[1]
		}
	}
	return strings.TrimSuffix(name, "s")
}
