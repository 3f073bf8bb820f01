package javascript

import "github.com/spoor-sast/spoor/ir"

// An accessor is stored under its property's name with one of these before it.
const (
	getterPrefix = "get "
	setterPrefix = "set "
)

// defines reports whether some scanned file may define a method of that name.
func (p *project) defines(name string) bool { return p.traits[name]&hasMethod != 0 }

// implicit calls a method of an object if the program defines it.
func (l *lowerer) implicit(object ir.Value, name string, args ...ir.Value) ir.Value {
	c := l.madeUpCall(len(args))
	c.Implicit, c.Method, c.Name = true, true, name
	return l.b.Call(c, l.b.Load(object, name), object, args...)
}

func (l *lowerer) load(object ir.Value, k key) ir.Value {
	if k.value != ir.None {
		return l.b.LoadKey(object, k.value)
	}
	value := l.b.Load(object, k.field)
	if l.traits[k.field]&hasGetter != 0 && l.b.Instr(object).Op != ir.OpExternal {
		return l.b.Copy("", value, l.implicit(object, getterPrefix+k.field))
	}
	return value
}

// store assigns a property, which may run a setter.
func (l *lowerer) store(object ir.Value, k key, value ir.Value) {
	l.define(object, k, value)
	if k.field == "__proto__" {
		l.b.Inherit(object, value)
	} else if l.traits[k.field]&hasSetter != 0 && l.b.Instr(object).Op != ir.OpExternal {
		l.implicit(object, setterPrefix+k.field, value)
	}
}

// define gives an object a property of its own.
func (l *lowerer) define(object ir.Value, k key, value ir.Value) {
	if k.value != ir.None {
		l.b.StoreKey(object, k.value, value)
	} else {
		l.b.Store(object, k.field, value)
	}
}

// defineAccessor gives an object a getter or a setter. kind is "get" or "set".
func (l *lowerer) defineAccessor(object ir.Value, k key, kind string, accessor ir.Value) {
	switch {
	case kind == "set" && k.value == ir.None:
		l.b.Store(object, setterPrefix+k.field, accessor)
	case kind == "set":
	case k.value == ir.None && l.traits[k.field]&hasGetter != 0:
		l.b.Store(object, getterPrefix+k.field, accessor)
	default:
		// Reads do not look for this getter, so its result stands in for it.
		l.define(object, k, l.callValue(accessor, object))
	}
}

// isPrimitive reports whether the value of n is known to be no object.
func (l *lowerer) isPrimitive(v ir.Value, n node) bool {
	switch in := l.b.Instr(v); in.Op {
	case ir.OpConst, ir.OpConcat, ir.OpBinary, ir.OpUnary, ir.OpKeys:
		return true
	default:
		b := l.bindingOf(n)
		return in.Scalar || b != nil && b.primitive
	}
}

// converted lowers an expression whose value is turned into text.
func (l *lowerer) converted(n node) ir.Value { return l.convert(l.expr(n), n) }

// numeric lowers an operand of arithmetic. Its conversion gives a number, so it matters
// only for what it runs, and is worth its cost only in a file that defines one.
func (l *lowerer) numeric(n node) ir.Value {
	own := l.module.traits
	if (own["valueOf"]|own["toString"]|own[toPrimitiveKey])&hasMethod != 0 {
		return l.converted(n)
	}
	return l.expr(n)
}

func (l *lowerer) convert(v ir.Value, n node) ir.Value {
	if l.isPrimitive(v, n) {
		return v
	}
	results := append(make([]ir.Value, 0, 4), v)
	for _, name := range [...]string{"toString", "valueOf", toPrimitiveKey} {
		if l.defines(name) {
			results = append(results, l.implicit(v, name))
		}
	}
	return l.anyOf(results...)
}

// element returns any value that iterating over the value of n gives.
func (l *lowerer) element(collection ir.Value, n node) ir.Value {
	value := l.b.Load(collection, ir.Element)
	if l.traits[keyNode(uncast(n)).Text()]&holdsMap != 0 {
		entry := l.arrayOf(l.b.Load(collection, ir.Key), value)
		if b := l.bindingOf(n); b != nil && b.isMap {
			return entry
		}
		return l.b.Copy("", value, entry)
	}
	return l.orAlso(value, l.customElement(collection, n))
}

func (l *lowerer) spreadElement(n node) ir.Value { return l.element(l.expr(n), n) }

// customElement returns what an iterator of the program's own gives, or None.
func (l *lowerer) customElement(collection ir.Value, n node) ir.Value {
	if !l.defines(iteratorKey) || n.Kind() == "array" {
		return ir.None
	}
	iterator := l.implicit(collection, iteratorKey)
	return l.b.Copy("", l.b.Load(iterator, ir.Element), l.b.Load(l.implicit(iterator, "next"), "value"))
}
