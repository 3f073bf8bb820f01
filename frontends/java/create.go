package java

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

func (l *lowerer) creation(n syntax.Node, expected *typ) operand {
	name := n.Field("type")
	s := site{span: batch.Span(n), nameSpan: batch.Span(name), expected: expected}
	s.diamond = name.Kind() == "generic_type" && name.ChildOfKind("type_arguments").NamedChildCount() == 0
	var t *typ
	if first := n.Child(0); first.Kind() != "new" && first.IsNamed() && first != name {
		outer := l.expr(first, nil)
		if s.outer = outer.v; outer.t.classOf() != nil {
			t = &outer.t.class.nestedOrGuess(dotted(name)).raw
		}
	}
	if t == nil {
		t = l.scope.resolve(name)
	}
	if !t.is(classType) {
		t = l.world.object
	}
	start := l.pushArguments(&s, n.Field("arguments"))
	result := l.instantiate(&s, t, n.ChildOfKind("class_body"))
	l.popArguments(start)
	l.fillView(result)
	return result
}

// fillView gives a list that computes its elements those that its get returns, since a
// library that is handed the list calls that method where we cannot see it.
func (l *lowerer) fillView(list operand) {
	c := list.t.classOf()
	if c == nil || c.unit == nil || c.ancestor(l.world.named("java.util.AbstractList")) == nil ||
		!slices.ContainsFunc(c.overloads("get"), func(m candidate) bool { return m.fn != nil && len(m.params) == 1 }) {
		return
	}
	l.b.Store(list.v, ir.Element, l.invoke(list, "get", true, operand{l.b.Unknown(), intType}).v)
}

func (l *lowerer) enumConstant(f *field) operand {
	s := site{span: batch.Span(f.node), nameSpan: batch.Span(f.node.Field("name"))}
	defer l.popArguments(l.pushArguments(&s, f.node.Field("arguments")))
	return l.instantiate(&s, f.class.self, f.node.Field("body"))
}

func (s *site) constructs(t *typ) {
	s.name, s.construct, s.owner, s.candidates = "new", true, t, t.class.overloads("new")
}

func (l *lowerer) construct(s *site, t *typ) operand {
	s.constructs(t)
	return l.call(s)
}

// instantiate makes an object of a class or, given a body, of an anonymous subclass.
func (l *lowerer) instantiate(s *site, t *typ, body syntax.Node) operand {
	if !body.Valid() {
		return l.construct(s, t)
	}
	s.constructs(t)
	_, super := l.resolve(s, nil)
	if inherited := s.expected.as(t.class); s.diamond && super.arg(0) == nil && inherited != nil {
		super = inherited
	}
	if super == nil {
		super = t
	}
	written := slices.Clone(s.args)
	if s.outer != ir.None {
		s.args = append(s.args, argument{operand: operand{s.outer, nil}, span: s.nameSpan})
	}
	constructor := &method{name: "new", node: body.Parent(), result: voidType}
	for i, a := range s.args {
		if a.t == null {
			a.t = nil
		}
		constructor.params = append(constructor.params, a.t)
		constructor.formals = append(constructor.formals, formal{name: "$" + strconv.Itoa(i)})
	}
	inner := site{span: s.span, nameSpan: s.nameSpan, args: written}
	constructor.generate = func(l *lowerer, args []operand) { l.forward(&inner, super, args) }
	c := l.localClass(body, super, func(c *class) { c.declareMethod(constructor) })

	l.b.Span = s.span
	s.owner, s.outer, s.diamond = c.self, ir.None, false
	own := c.methods["new"]
	return l.emit(s, choice{candidate: candidate{own[len(own)-1], c.self}}, c.self)
}

// forward is the body of an anonymous class's constructor.
func (l *lowerer) forward(s *site, super *typ, args []operand) {
	for i := range s.args {
		s.args[i].v = args[i].v
	}
	if len(args) > len(s.args) {
		s.outer = args[len(s.args)].v
	}
	if len(s.args) > 0 || super.class.unit != nil && !super.class.has(iface) {
		l.delegate(s, super)
	}
	l.initialise()
}

// appendHidden adds the arguments that receiveHidden takes.
func (l *lowerer) appendHidden(values []ir.Value, s *site, c *class) []ir.Value {
	if c.outerField != nil {
		values = append(values, l.enclosingInstance(s, c))
	}
	for _, held := range c.captures {
		values = append(values, l.read(held.variable).v)
	}
	return values
}

func (l *lowerer) enclosingInstance(s *site, inner *class) ir.Value {
	if s.outer != ir.None {
		return s.outer
	}
	c := l.class
	if !s.construct {
		c = c.outer // an object cannot enclose itself
	}
	for ; c != nil; c = c.outer {
		if c == inner.outer || !inner.has(local) && c.ancestor(inner.outer) != nil {
			return l.instance(c).v
		}
	}
	return l.b.Unknown()
}

func (l *lowerer) array(t *typ, elements []ir.Value) ir.Value {
	array := l.b.New(t.erased())
	for i, v := range elements {
		l.b.StoreKey(array, l.integer(i), v)
	}
	return array
}

func (l *lowerer) arrayLiteral(n syntax.Node, t *typ) operand {
	if !t.is(arrayType) {
		t = arrayOf(nil)
	}
	array, i, summarised := l.at(n).New(t.name), 0, false
	for element := range n.NamedChildren() {
		if i < limits.TableLiterals || !isLiteral(element) {
			value := l.coerce(l.expr(element, t.elem), t.elem)
			l.at(element).StoreKey(array, l.integer(i), value)
		} else if !summarised {
			l.b.Store(array, ir.Element, l.expr(element, t.elem).v)
			summarised = true
		}
		i++
	}
	return operand{array, t}
}

func isLiteral(n syntax.Node) bool {
	switch n.Kind() {
	case "decimal_integer_literal", "hex_integer_literal", "character_literal", "decimal_floating_point_literal",
		"string_literal", "null_literal", "true", "false":
		return true
	case "cast_expression", "unary_expression":
		return isLiteral(n.Child(n.ChildCount() - 1))
	case "array_initializer":
		for element := range n.NamedChildren() {
			if !isLiteral(element) {
				return false
			}
		}
		return true
	}
	return false
}

func (l *lowerer) newArray(n syntax.Node) operand {
	t, sized := l.scope.resolve(n.Field("type")), 0
	for d := range n.Fields("dimensions") {
		if d.Kind() != "dimensions_expr" {
			t = withDimensions(t, d)
		} else if l.expr(d.Child(d.ChildCount()-2), nil); sized < maxDimensions {
			t = arrayOf(t)
			sized++
		}
	}
	if literal := n.Field("value"); literal.Valid() {
		return l.arrayLiteral(literal, t)
	}
	array := l.at(n).New(t.erased())
	for outer, level := array, t; sized > 1; sized-- {
		level = level.elem
		inner := l.b.New(level.name)
		l.b.Store(outer, ir.Element, inner)
		outer = inner
	}
	return operand{array, t}
}

func (l *lowerer) cloneArray(x operand) operand {
	clone := l.b.New(x.t.name)
	l.b.Store(clone, ir.Element, l.typed(l.b.Load(x.v, ir.Element), x.t.elem).v)
	return operand{clone, x.t}
}
