package javascript

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// class is a class being lowered.
type class struct {
	body   node
	parent *ir.Var // the superclass, or nil
	// managed says that it has decorators, so a framework probably constructs it.
	managed bool
	keys    map[node]*ir.Var // the computed names of its instance fields
	// prototype is set if the class has a field that is written as a function.
	prototype *ir.Var
}

func (l *lowerer) class(n node, name string) ir.Value {
	own := n.Field("name")
	outer := l.enter()
	if own.Valid() {
		name = own.Text()
		if n.Kind() == "class" {
			l.declare(name)
		}
	}
	annotations := l.decorators(n)
	if n.Parent().Kind() == "export_statement" {
		annotations = append(l.decorators(n.Parent()), annotations...)
	}
	c := &class{body: n.Field("body"), managed: len(annotations) > 0}
	parent := ir.None
	if heritage := superclass(n); heritage.Valid() {
		parent = l.expr(heritage)
		c.parent = l.temporary(parent)
	}
	constructor := n
	for member := range c.body.NamedChildren() {
		if isConstructor(member) {
			constructor = member
		} else if _, constant := propertyName(memberName(member)); isField(member) && !isStatic(member) && !constant {
			if c.keys == nil {
				c.keys = map[node]*ir.Var{}
			}
			c.keys[member] = l.temporary(l.expr(operand(memberName(member))))
		} else if c.prototype == nil && isBoundMethod(member) {
			c.prototype = l.b.NewVar("")
		}
	}
	f := ir.NewFunc(l.module.file, l.b.Func, name, span(n))
	if heritage := superclass(n); heritage.Kind() == "identifier" {
		f.Extends = l.className(heritage.Text())
	}
	l.body(f, constructor, signature{home: home{parent: c.parent, instance: true, builtin: isBuiltinClass(l.origin(superclass(n)))}, annotations: annotations, class: c})
	l.b.Span = span(n)
	value := l.b.Closure(f)
	if own.Valid() {
		l.write(name, value, node{})
	}
	if parent != ir.None {
		l.extend(value, parent)
	}
	l.members(c, value, annotations)
	if heritage := n.ChildOfKind("class_heritage"); heritage.Valid() {
		l.implement(value, l.module, typeNames(nil, heritage.ChildOfKind("implements_clause")), map[*ir.Var]bool{})
	}
	if c.managed {
		l.b.Span = span(n.Child(0))
		call := l.madeUpCall(0)
		call.Construct, call.Name = true, name
		l.b.Store(value, ir.Instance, l.b.Call(call, value, ir.None))
	}
	l.leave(outer)
	return value
}

func superclass(class node) node {
	heritage := operand(class.ChildOfKind("class_heritage"))
	switch heritage.Kind() {
	case "extends_clause":
		return heritage.Field("value")
	case "implements_clause":
		return node{}
	}
	return heritage
}

func isBuiltinClass(origin string) bool {
	name, global := strings.CutPrefix(origin, "global:")
	return global && (strings.HasSuffix(name, "Error") || name == "Map" || name == "Set" || name == "Array")
}

func isConstructor(member node) bool {
	return member.Kind() == "method_definition" && member.Field("name").Text() == "constructor" && !isStatic(member)
}

func isField(member node) bool {
	return member.Kind() == "field_definition" || member.Kind() == "public_field_definition"
}

// isBoundMethod reports whether a member is an instance field that is written as a function.
func isBoundMethod(member node) bool {
	return isField(member) && !isStatic(member) && isFunction(uncast(member.Field("value")))
}

// members defines the methods of a class, then runs its static initialisers.
func (l *lowerer) members(c *class, class ir.Value, annotations []ir.Annotation) {
	prototype := l.b.Load(class, "prototype")
	if c.prototype != nil {
		l.b.Set(c.prototype, prototype)
	}
	// The link back makes a cycle, and so many access paths, that few programs need.
	if l.traits["constructor"]&followed != 0 {
		l.b.Store(prototype, "constructor", class)
	}
	var own []ir.Annotation
	for member := range c.body.NamedChildren() {
		l.b.Span = span(member)
		if member.Kind() == "decorator" {
			a, _ := l.decorator(member)
			own = append(own, a)
			continue
		}
		if member.Kind() == "method_definition" && !isConstructor(member) {
			holder, h := prototype, home{parent: c.parent, instance: true}
			if isStatic(member) {
				holder, h.instance = class, false
			}
			l.method(holder, member, h, slices.Concat(own, l.decorators(member), annotations))
		}
		own = nil
	}

	outer := *l.fn
	l.fn.ownThis, l.fn.this, l.fn.home = false, l.temporary(class), home{parent: c.parent}
	for member := range c.body.NamedChildren() {
		if isField(member) && isStatic(member) {
			l.field(c, class, member)
		} else if member.Kind() == "class_static_block" {
			scope := l.enter()
			l.hoistVariables(member.Field("body"), true)
			l.statement(member.Field("body"))
			l.leave(scope)
		}
	}
	l.fn.ownThis, l.fn.this, l.fn.home = outer.ownThis, outer.this, outer.home
}

func (l *lowerer) method(holder ir.Value, n node, h home, annotations []ir.Annotation) {
	k := l.key(n.Field("name"))
	closure := l.functionExpression(n, signature{name: k.name(), home: h, annotations: annotations})
	if kind := accessorKind(n); kind != "" {
		l.defineAccessor(holder, k, kind, closure)
	} else {
		l.define(holder, k, closure)
	}
}

// initialiseFields runs the field initialisers of the class whose constructor is being
// lowered, once. They cannot see the constructor's own names.
func (l *lowerer) initialiseFields() {
	c := l.fn.class
	if c == nil {
		return
	}
	l.fn.class = nil
	own, at := l.declared[l.fn.scope:], l.b.Span
	for _, b := range own {
		b.hidden = true
	}
	outer := l.enter()
	for member := range c.body.NamedChildren() {
		if isField(member) && !isStatic(member) {
			l.field(c, ir.This, member)
		}
	}
	l.leave(outer)
	for _, b := range own {
		b.hidden = false
	}
	l.b.Span = at
}

func (l *lowerer) field(c *class, holder ir.Value, n node) {
	name, init := memberName(n), n.Field("value")
	l.b.Span = ir.Span{Start: uint32(name.Start()), End: uint32(n.End())}
	annotations, supplied := l.injectors(n)
	decorated := len(annotations) > 0
	var k key
	if v := c.keys[n]; v != nil {
		k = key{field: ir.Element, value: l.b.Get(v)}
	} else {
		k = l.key(name)
	}
	if f := l.b.Func; decorated && holder == ir.This {
		f.Properties = append(f.Properties, ir.Param{Name: k.name(), Annotations: annotations, Class: l.declaredClass(n.Field("type"))})
	}
	if init.Valid() {
		value := l.annotated(l.namedExpr(init, k.name()), n.Field("type"))
		l.define(holder, k, value)
		// An instance that a library or an injector makes has run no constructor that we can see.
		if k.value == ir.None && isBoundMethod(n) {
			l.define(l.b.Get(c.prototype), k, value)
		}
		return
	}
	if types := typeNames(nil, n.Field("type")); len(types) > 0 {
		// Something else gives the field its value, which the declared type stands for.
		unknown := l.b.Unknown()
		value := l.libraryTyped(unknown, types)
		if decorated {
			value = l.injected(unknown, types, true)
		}
		if value != unknown {
			supplied = append(supplied, value)
		}
	}
	if supplied != nil {
		l.define(holder, k, l.anyOf(supplied...))
	}
}

func (l *lowerer) defaultConstructor() {
	if heritage := superclass(l.fn.class.body.Parent()); heritage.Valid() {
		var a actuals
		l.b.Span = span(heritage)
		l.forward(&a)
		l.constructParent(&callSite{callee: heritage}, a)
	}
	l.initialiseFields()
}

func (l *lowerer) superCall(site *callSite) ir.Value {
	l.constructParent(site, l.arguments(site.args))
	l.initialiseFields()
	return l.this()
}

func (l *lowerer) constructParent(site *callSite, args actuals) {
	switch h := l.fn.home; {
	case h.builtin:
		// The models of Error, Map and the like describe the object that they return.
		made := l.invoke(site, ir.Call{Construct: true, Name: "super"}, l.b.Get(h.parent), ir.None, args)
		l.b.Inherit(l.this(), made)
	case h.parent != nil:
		l.invoke(site, ir.Call{Name: "super"}, l.b.Get(h.parent), l.this(), args)
	}
}
