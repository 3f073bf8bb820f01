package java

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// A place is what a name or an array access stands for. With none of its parts set but
// base.t it is a type, and with none at all a package.
type place struct {
	span     ir.Span
	nameAt   uint32
	variable *variable
	field    *field
	base     operand // the object, the array, or the class of a static field
	key      ir.Value
	unknown  string // the name of a field that has no declaration
}

func (p *place) isValue() bool {
	return p.variable != nil || p.field != nil || p.unknown != "" || p.base.v != ir.None
}

// name lowers a name. A qualifier may turn out to be a type, which has no value, or a
// package, which has no type either.
func (l *lowerer) name(n syntax.Node, qualifier bool) operand {
	if kind := n.Kind(); kind != "identifier" && kind != "field_access" {
		return l.expr(n, nil)
	}
	p := l.locate(n, qualifier)
	if !p.isValue() {
		return p.base
	}
	return l.load(p)
}

// place evaluates the parts of an expression that can be assigned to.
func (l *lowerer) place(n syntax.Node) place {
	switch n = unparenthesised(n); n.Kind() {
	case "identifier", "field_access":
		return l.locate(n, false)
	case "array_access":
		array := l.expr(n.Field("array"), nil)
		return place{span: batch.Span(n), nameAt: uint32(n.Start()), base: array, key: l.expr(n.Field("index"), nil).v}
	}
	return place{span: batch.Span(n), base: l.expr(n, nil)}
}

func (l *lowerer) locate(n syntax.Node, qualifier bool) place {
	p := place{span: batch.Span(n), nameAt: uint32(n.Start())}
	if n.Kind() == "identifier" {
		l.at(n)
		l.locateSimple(&p, n, qualifier)
		return p
	}
	object, member := n.Field("object"), n.Field("field")
	name := member.Text()
	p.nameAt = uint32(member.Start())
	switch {
	case name == "this":
		l.at(n)
		p.base = l.instance(l.enclosing(object))
		return p
	case object.Kind() == "super" || n.Child(2).Kind() == "super":
		l.at(object)
		p.base = l.super(object)
	default:
		p.base = l.name(object, true)
	}
	c := p.base.t.classOf()
	if p.base == (operand{}) {
		if found := l.world.find(dotted(object), name, l.unit); found != nil || capitalised(name) {
			p.base.t = &l.unit.qualified(dotted(n)).raw
		}
		return p
	}
	if c != nil {
		p.field = c.field(name)
	}
	switch {
	case p.field != nil:
	case p.base.v == ir.None && c != nil && qualifier && (c.memberClass(name) != nil || looksLikeClass(name)):
		p.base.t = &c.nestedOrGuess(name).raw
	default:
		p.unknown = name
	}
	return p
}

func (l *lowerer) locateSimple(p *place, n syntax.Node, qualifier bool) {
	name := n.Text()
	v := l.variables[name]
	var open *class // the nearest class that may inherit fields which cannot be seen
	for c := l.class; c != nil; c = c.outer {
		if v != nil && v.class == c {
			p.variable = v
			return
		}
		if p.field = c.field(name); p.field != nil {
			if !p.field.has(static) {
				p.base = l.instance(c)
			}
			return
		}
		if open == nil && c.lineage().opaque {
			open = c
		}
	}
	var owner *class
	if p.field, owner = l.unit.importedField(name); p.field != nil {
		return
	}
	if qualifier {
		if p.base.t = l.scope.lookup(name); p.base.t != nil || owner == nil && l.startsPackage(n) {
			return
		}
		if owner == nil && (looksLikeClass(name) || capitalised(name) && open == nil && len(l.unit.staticWildcards) == 0) {
			p.base.t = &l.unit.guess(name).raw
			return
		}
	}
	if owner == nil && (open == nil || capitalised(name)) {
		owner = l.unit.opaqueWildcard()
	}
	switch p.unknown = name; {
	case owner != nil:
		p.base.t = owner.self
	case open != nil && !l.static && !capitalised(name):
		p.base = l.instance(open)
	case open != nil:
		p.base.t = open.self
	default:
		p.base = operand{l.this(), nil}
	}
}

// startsPackage reports whether a name that nothing declares leads on to a class.
func (l *lowerer) startsPackage(n syntax.Node) bool {
	if capitalised(n.Text()) {
		return false
	}
	for ; n.FieldName() == "object" && n.Parent().Kind() == "field_access"; n = n.Parent() {
		next := n.Parent().Field("field").Text()
		if looksLikeClass(next) || capitalised(next) && n.Kind() != "identifier" || l.world.find(dotted(n), next, l.unit) != nil {
			return true
		}
	}
	return false
}

// enclosing returns the class around the code that a qualifier of "this" names.
func (l *lowerer) enclosing(name syntax.Node) *class {
	named := l.scope.resolve(name).classOf()
	for c := l.class; c != nil; c = c.outer {
		if c == named {
			return c
		}
	}
	return l.class
}

// super returns the receiver of "super", "Outer.super" or "Interface.super".
func (l *lowerer) super(qualifier syntax.Node) operand {
	c := l.class
	if qualifier.Kind() != "super" {
		named := l.scope.resolve(qualifier).classOf()
		for _, s := range c.direct() {
			if s.class == named {
				return operand{l.this(), s}
			}
		}
		c = l.enclosing(qualifier)
	}
	return operand{l.instance(c).v, c.superclass()}
}

func (l *lowerer) load(p place) operand {
	switch l.b.Span = p.span; {
	case p.variable != nil:
		return l.read(p.variable)
	case p.field != nil:
		return l.readField(p.base, p.field)
	case p.key != ir.None:
		return l.typed(l.b.LoadKey(p.base.v, p.key), p.base.t.element())
	case p.unknown == "" && p.base.v == ir.None:
		return l.unknown(nil)
	case p.unknown == "":
		return p.base
	case p.base.v == ir.None:
		return l.unknownStatic(p.base.t, p.unknown)
	case p.unknown == "length" && (p.base.t == nil || p.base.t.kind == arrayType):
		return operand{l.b.Unary("length", p.base.v), intType}
	}
	return operand{l.b.Load(p.base.v, p.unknown), nil}
}

func (l *lowerer) unknownStatic(owner *typ, name string) operand {
	if c := owner.classOf(); c != nil && c.has(enum) {
		return l.constant(constant{ir.Symbol, qualify(c.name, name)}, owner)
	}
	return operand{l.b.External(qualify(owner.erased(), name)), nil}
}

func (f *field) typeIn(owner *typ) *typ {
	if len(f.class.params) == 0 || f.has(static) {
		return f.typ
	}
	var room [4]binding
	return bindings(room[:0]).bind(owner.as(f.class)).apply(f.typ)
}

func (l *lowerer) readField(base operand, f *field) operand {
	t := f.typeIn(base.t)
	if mirror := l.mirrors[f]; mirror != nil {
		t = mirror
	}
	switch {
	case f.constant.known():
		return l.constant(f.constant, t)
	case f.has(enum) && f.class.plainEnum():
		return l.constant(constant{ir.Symbol, qualify(f.class.name, f.name)}, t)
	case f.has(enum):
		return operand{l.b.Get(f.global), t} // not Scalar, since calls dispatch on the object
	case f.global != nil:
		return l.typed(l.b.Get(f.global), t)
	case f.has(static):
		return l.typed(l.b.External(qualify(f.class.name, f.name)), t)
	case base.v == ir.None:
		return l.unknown(t)
	case f.ir == nil:
		return l.typed(l.b.Load(base.v, f.name), t)
	}
	return l.typed(l.b.LoadField(base.v, f.ir), t)
}

func (l *lowerer) writeField(base ir.Value, f *field, x operand) {
	value := l.coerce(x, f.typ)
	if x.t.reflective() && x.t.name == f.typ.erased() {
		if l.mirrors == nil {
			l.mirrors = map[*field]*typ{}
		}
		l.mirrors[f] = x.t
	}
	switch {
	case f.global != nil:
		l.b.Set(f.global, value)
	case f.has(static) || base == ir.None:
	case f.ir == nil:
		l.b.Store(base, f.name, value)
	default:
		l.b.StoreField(base, f.ir, value)
	}
}

func (l *lowerer) write(v *variable, x operand) {
	if x.t.reflective() && x.t.name == v.t.erased() {
		v.t = x.t
	}
	if v.class == l.class {
		l.b.Set(v.ir, l.coerce(x, v.t))
	}
}

func (p *place) typ() *typ {
	switch {
	case p.variable != nil:
		return p.variable.t
	case p.field != nil:
		return p.field.typeIn(p.base.t)
	case p.key != ir.None:
		return p.base.t.element()
	}
	return nil
}

// store writes to a place, as part of the expression n.
func (l *lowerer) store(p place, x operand, n syntax.Node) {
	switch l.b.Span = (ir.Span{Start: min(p.nameAt, uint32(n.End())), End: uint32(n.End())}); {
	case p.variable != nil:
		l.write(p.variable, x)
	case p.field != nil:
		l.writeField(p.base.v, p.field, x)
	case p.key != ir.None:
		l.b.StoreKey(p.base.v, p.key, l.coerce(x, p.base.t.element()))
	case p.unknown != "" && p.base.v != ir.None:
		l.b.Store(p.base.v, p.unknown, x.v)
	}
}

func (l *lowerer) assignment(n syntax.Node) operand {
	p, op := l.place(n.Field("left")), strings.TrimSuffix(n.Field("operator").Kind(), "=")
	t := p.typ()
	var x operand
	if op == "" {
		x = l.expr(n.Field("right"), t)
	} else {
		old := l.load(p)
		x = l.expr(n.Field("right"), nil)
		l.at(n)
		x = l.compound(op, old, x)
	}
	if l.store(p, x, n); t == nil {
		return x
	}
	return operand{x.v, t}
}

// compound applies an operator and converts the result back to the type of its left side.
func (l *lowerer) compound(op string, old, y operand) operand {
	x := l.operate(op, old, y)
	if t := old.t.unboxed(); t != nil && t != x.t {
		return l.typed(l.b.Copy("", x.v), t)
	}
	return x
}

func (l *lowerer) update(n syntax.Node) operand {
	p, op, prefix := l.place(n.NamedChild(0)), "+", !n.Child(0).IsNamed()
	if n.ChildOfKind("--").Valid() {
		op = "-"
	}
	old := l.load(p)
	l.at(n)
	x := l.compound(op, old, operand{l.integer(1), intType})
	if l.store(p, x, n); prefix {
		return x
	}
	return old
}
