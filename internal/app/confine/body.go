package confine

import (
	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/frontends/ses"
)

// body adds the statements that the language runs on behalf of one of the file's.
type body struct {
	*checker
	at      engine.Value
	catcher ses.Var
}

func (b body) emit(s ses.Statement) ses.Var {
	s.Catcher = b.catcher
	b.add(s, b.at)
	return s.X
}

func (b body) fresh(op ses.Op) ses.Var { return b.emit(ses.Statement{Op: op, X: b.temp()}) }

func (b body) move(x, y ses.Var) { b.assign(variable(x), variable(y), "", b.at) }

func (b body) load(y ses.Var, name string) ses.Var {
	return b.emit(ses.Statement{Op: ses.Load, X: b.temp(), Y: y, Key: ses.Key{Name: name}})
}

func (b body) store(x ses.Var, name string, y ses.Var) ses.Var {
	return b.emit(ses.Statement{Op: ses.Store, X: x, Y: y, Key: ses.Key{Name: name}})
}

func (b body) apply(f, this, rest ses.Var, args ...ses.Var) ses.Var {
	return b.emit(ses.Statement{Op: ses.Call, X: b.temp(), Y: f, This: this, Args: args, Rest: rest})
}

func (b body) invoke(this ses.Var, name string, args ...ses.Var) ses.Var {
	return b.emit(ses.Statement{Op: ses.Call, X: b.temp(), Y: b.load(this, name), Key: ses.Key{Name: name}, This: this, Args: args})
}

func (b body) arrayOf(element ses.Var) ses.Var {
	return b.store(b.fresh(ses.Array), ses.Index, element)
}

func (b body) convert(v ses.Var) {
	for _, name := range []string{"toString", "valueOf", "[Symbol.toPrimitive]"} {
		b.invoke(v, name, b.fresh(ses.Primitive))
	}
}

func (b body) iterate(v ses.Var) ses.Var {
	iterator := b.invoke(v, "[Symbol.iterator]")
	b.invoke(iterator, "return")
	return b.load(b.invoke(iterator, "next"), "value")
}

// native is the body of a built-in function.
type native func(activation)

// activation is a built-in function as one statement calls it.
type activation struct {
	body
	this, result ses.Var
	arg          [4]ses.Var
	args, more   ses.Var // all the arguments, and those after arg
}

// instance returns the copy of a built-in function that serves one statement. It is made
// once, so that functions which call one another come to an end.
func (c *checker) instance(builtin object, at engine.Value) object {
	key := [2]engine.Value{builtin, at}
	if c.instances[key] == 0 {
		l := c.newObject(objectInfo{builtin: true})
		c.instances[key] = l
		a := activation{body: body{c, at, c.temp()}, this: c.temp(), result: c.temp(), args: c.temp(), more: c.temp()}
		for i := range a.arg {
			a.arg[i] = c.temp()
		}
		c.signature(l, &ses.Func{This: a.this, Params: a.arg[:], Rest: a.args, Result: a.result, Thrown: a.catcher})
		c.insert("Gather", l, engine.Value(len(a.arg)), variable(a.more))
		a.box(a.this)
		c.objects[builtin].native(a)
	}
	return c.instances[key]
}

func (a activation) give(values ...ses.Var) {
	for _, v := range values {
		a.move(a.result, v)
	}
}

// box adds to a parameter the object that stands for it if it is a primitive.
func (a activation) box(v ses.Var) ses.Var {
	l := a.allocate(a.temp(), a.at, "the wrapper", a.primitivePrototype)
	a.link(l, ses.Index, primitiveObject)
	a.insert("Box", variable(v), l)
	return v
}

// unmodelled hands y to the library if x holds anything.
func (a activation) unmodelled(x, y ses.Var) {
	a.insert("Unmodelled", variable(x), variable(y), a.at)
}

// instanceOf returns a new object with a built-in prototype.
func (a activation) instanceOf(prototype object, label string) ses.Var {
	made := a.temp()
	a.allocate(made, a.at, label, prototype)
	return made
}

// elements reads the receiver as an array.
func (a activation) elements() ses.Var {
	a.convert(a.load(a.this, "length"))
	return a.load(a.this, ses.Index)
}

// derived returns the array that a method such as slice makes. The receiver's constructor
// may choose another class for it, which is then given the elements.
func (a activation) derived(element ses.Var) ses.Var {
	species := a.load(a.this, "constructor")
	a.move(species, a.load(species, "[Symbol.species]"))
	result := a.emit(ses.Statement{Op: ses.Construct, X: a.fresh(ses.Array), Y: species})
	return a.store(result, ses.Index, element)
}

func (a activation) iterator(item ses.Var) ses.Var {
	return a.store(a.instanceOf(a.iteratorPrototype, "the iterator"), valuesName, item)
}
