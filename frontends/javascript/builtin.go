package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// builtin lowers the standard functions that shape objects or call other functions. It
// returns None for any other call.
func (l *lowerer) builtin(site *callSite) ir.Value {
	origin := l.origin(site.callee)
	if origin == "" {
		return ir.None
	}
	if object, name, ok := memberOf(site.callee); ok && site.plain(1) && l.isPromise(object) {
		return l.promiseFunction(site, name)
	}
	if origin == "global:Object.assign" && site.arg(0).Kind() != "spread_element" {
		return l.assignAll(l.expr(site.arg(0)), site.args[min(1, len(site.args)):])
	}
	if origin == "global:Promise.withResolvers" {
		return l.withResolvers()
	}
	if !site.plain(1) {
		return ir.None
	}
	if value := l.inlineTemplate(site, origin); value != ir.None {
		return value
	}
	switch origin {
	case "global:Object.create":
		object := l.b.New("Object")
		l.b.Inherit(object, l.expr(site.arg(0)))
		l.defineProperties(object, site.arg(1))
		return object
	case "global:Object.setPrototypeOf", "global:Reflect.setPrototypeOf":
		object := l.expr(site.arg(0))
		l.store(object, key{field: "__proto__"}, l.expr(site.arg(1)))
		return object
	case "global:Object.getPrototypeOf", "global:Reflect.getPrototypeOf":
		return l.prototypeOf(l.expr(site.arg(0)))
	case "global:Object.freeze", "global:Object.seal", "global:Object.preventExtensions":
		return l.expr(site.arg(0))
	case "global:Object.defineProperty", "global:Reflect.defineProperty":
		object := l.expr(site.arg(0))
		l.defineProperty(object, l.computedKey(site.arg(1)), site.arg(2))
		return object
	case "global:Object.defineProperties":
		object := l.expr(site.arg(0))
		l.defineProperties(object, site.arg(1))
		return object
	case "global:Reflect.get":
		return l.load(l.expr(site.arg(0)), l.computedKey(site.arg(1)))
	case "global:Reflect.set":
		l.store(l.expr(site.arg(0)), l.computedKey(site.arg(1)), l.expr(site.arg(2)))
		return l.scalar(l.b.Unknown())
	case "global:Reflect.apply":
		return l.callWith(site.arg(0), site.arg(1), site.args[min(2, len(site.args)):], "apply")
	case "global:Reflect.construct":
		c, callee, _ := l.callee(site.arg(0))
		var a actuals
		l.addSpread(&a, site.arg(1))
		return l.invoke(&callSite{callee: site.arg(0)}, ir.Call{Construct: true, Name: c.Name}, callee, ir.None, a)
	case "util:inherits", "inherits:", "sys:inherits":
		return l.extendWith(site)
	case "util:promisify", "bluebird:promisify":
		return l.promisify(site)
	case "async:waterfall", "neo-async:waterfall":
		return l.waterfall(site)
	case "async:series", "async:parallel", "async:auto", "neo-async:series", "neo-async:parallel", "neo-async:auto":
		return l.gathered(site)
	case "global:String":
		return l.withFirst(site, l.converted(site.arg(0)))
	case "global:JSON.stringify":
		if l.defines("toJSON") {
			value := l.expr(site.arg(0))
			return l.withFirst(site, l.b.Copy("", value, l.implicit(value, "toJSON")))
		}
	case "@angular/core:inject":
		l.arguments(site.args[1:])
		return l.injected(l.b.Unknown(), []string{site.arg(0).Text()}, true)
	case "co:", "co:wrap", "bluebird:coroutine":
		if site.arg(0).Kind() == "generator_function" {
			return l.coroutine(site, strings.HasSuffix(origin, ":"))
		}
	}
	return ir.None
}

// withFirst lowers an ordinary call whose first argument has been lowered already.
func (l *lowerer) withFirst(site *callSite, first ir.Value) ir.Value {
	c, callee, this := l.callee(site.callee)
	var a actuals
	a.add(first, span(site.arg(0)))
	l.addArguments(&a, site.args[1:])
	return l.invoke(site, c, callee, this, a)
}

// assignAll copies the properties of each source to an object, and returns the object.
func (l *lowerer) assignAll(object ir.Value, sources []node) ir.Value {
	for _, n := range sources {
		if n.Kind() == "spread_element" {
			l.b.Spread(object, l.spreadElement(operand(n)))
		} else {
			l.b.Spread(object, l.expr(n))
		}
	}
	return object
}

// prototypeOf returns the prototype that an object was given, or that of its class.
func (l *lowerer) prototypeOf(object ir.Value) ir.Value {
	return l.b.Copy("", l.b.Load(object, "__proto__"), l.b.Load(l.b.Load(object, "constructor"), "prototype"))
}

// extendWith lowers a call that makes its first argument a subclass of its second.
func (l *lowerer) extendWith(site *callSite) ir.Value {
	class, parent := l.expr(site.arg(0)), l.expr(site.arg(1))
	l.extend(class, parent)
	l.b.Store(class, "super_", parent)
	l.b.Store(class, "__proto__", parent)
	return l.undefined()
}

func (l *lowerer) extend(class, parent ir.Value) {
	l.b.Inherit(class, parent)
	l.b.Inherit(l.b.Load(class, "prototype"), l.b.Load(parent, "prototype"))
}

func (l *lowerer) defineProperty(object ir.Value, k key, descriptor node) {
	if descriptor.Kind() != "object" {
		d := l.expr(descriptor)
		l.define(object, k, l.b.Copy("", l.b.Load(d, "value"), l.implicit(d, "get")))
		return
	}
	for member := range descriptor.NamedChildren() {
		name, value := member.Text(), member
		if member.Kind() != "shorthand_property_identifier" {
			name, _ = propertyName(memberName(member))
		}
		if member.Kind() == "pair" {
			value = member.Field("value")
		}
		switch v := l.namedExpr(value, k.name()); name {
		case "value":
			l.define(object, k, v)
		case "get", "set":
			l.defineAccessor(object, k, name, v)
		}
	}
}

func (l *lowerer) defineProperties(object ir.Value, descriptors node) {
	if descriptors.Valid() && descriptors.Kind() != "object" {
		l.b.Store(object, ir.Element, l.b.Load(l.b.Load(l.expr(descriptors), ir.Element), "value"))
		return
	}
	for member := range descriptors.NamedChildren() {
		if member.Kind() == "pair" {
			l.defineProperty(object, l.key(member.Field("key")), member.Field("value"))
		} else {
			l.expr(member)
		}
	}
}
