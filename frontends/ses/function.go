package ses

import "github.com/spoor-sast/spoor/frontends/internal/batch"

// function encodes a function, and returns its closure. parent and base are what super means in it.
func (e *encoder) function(n node, name string, parent, base Var) Var {
	if n.ChildOfKind("async").Valid() || n.ChildOfKind("*").Valid() {
		e.gap(n, "async functions and generators are outside the subset")
	}
	if n.ChildOfKind("get").Valid() || n.ChildOfKind("set").Valid() || n.ChildOfKind("static get").Valid() {
		e.gap(n, "getters and setters are outside the subset")
	}
	closure := e.temp()
	defer e.enter()()
	if self := n.Field("name"); n.Kind() == "function_expression" && self.Valid() {
		name = self.Text()
		e.declare(self)
		e.assign(self, closure, self)
	}
	f := e.inFunction(n, name, parent, base, func() {
		parameters := n.Field("parameters")
		if single := n.Field("parameter"); single.Valid() {
			e.declare(single)
			e.parameter(single)
		}
		e.declarePattern(parameters)
		for p := range parameters.NamedChildren() {
			e.parameter(p)
		}
		if body := n.Field("body"); body.Kind() == "statement_block" {
			e.body(body)
		} else {
			e.emit(body, Statement{Op: Assign, X: e.Result, Y: e.expr(body), Name: "returned"})
		}
	})
	return e.emit(n, Statement{Op: Closure, X: closure, Func: f})
}

// inFunction runs encode as the body of a new function.
func (e *encoder) inFunction(n node, name string, parent, base Var, encode func()) *Func {
	outer := e.frame
	f := &Func{Name: name, Rest: e.temp(), This: e.temp(), Result: e.temp(), Thrown: e.temp(), Span: batch.Span(n)}
	e.frame = frame{Func: f, catcher: f.Thrown, parent: parent, base: base}
	if f.Arrow = n.Kind() == "arrow_function"; f.Arrow {
		f.This, e.arguments, e.parent, e.base = outer.This, outer.arguments, outer.parent, outer.base
	} else {
		var arguments Var
		e.arguments = func() Var {
			if arguments == 0 {
				arguments = e.arrayOf(n, f.Rest)
			}
			return arguments
		}
	}
	leave := e.enter()
	encode()
	leave()
	e.frame = outer
	return f
}

func (e *encoder) parameter(p node) {
	if p.Kind() == "rest_pattern" {
		e.assign(p.NamedChild(0), e.arrayOf(p, e.Rest), p)
		return
	}
	e.Params = append(e.Params, e.temp())
	e.assign(p, e.Params[len(e.Params)-1], node{})
}

// classParts holds the variables that the members of a class share.
type classParts struct {
	class, prototype Var
	base, parent     Var // the superclass and its prototype
	instance, thrown Var // the receiver of field initialisers, and what they throw
}

func (e *encoder) class(n node, name string) Var {
	defer e.enter()()
	c := classParts{class: e.temp(), instance: e.temp(), thrown: e.temp()}
	if self := n.Field("name"); self.Valid() && n.Kind() == "class" {
		e.declare(self)
		e.assign(self, c.class, self)
	}
	if n.ChildOfKind("decorator").Valid() {
		e.gap(n, "decorators are outside the subset")
	}
	c.prototype = e.peek(n, c.class, Key{Name: "prototype"})
	heritage := n.ChildOfKind("class_heritage")
	if heritage.Valid() {
		base := e.expr(heritage.NamedChild(0))
		e.emit(heritage, Statement{Op: Store, X: c.class, Key: link, Y: base})
		e.emit(heritage, Statement{Op: Store, X: c.prototype, Key: link, Y: e.peek(heritage, base, Key{Name: "prototype"})})
	}
	c.base, c.parent = e.peek(n, c.class, link), e.peek(n, c.prototype, link)
	var constructor node
	for member := range n.Field("body").NamedChildren() {
		if member.Kind() == "method_definition" && !member.ChildOfKind("static").Valid() && e.key(member.Field("name")).Name == "constructor" {
			constructor = member
		} else {
			e.member(member, name, c)
		}
	}
	var f *Func
	if constructor.Valid() {
		e.function(constructor, name, c.parent, c.base)
		// The closure is the last statement, and becomes the class.
		f, e.Statements = e.Statements[len(e.Statements)-1].Func, e.Statements[:len(e.Statements)-1]
	} else {
		f = e.inFunction(n, name, c.parent, c.base, func() {
			if heritage.Valid() {
				e.superCall(heritage, Statement{Rest: e.Rest})
			}
		})
	}
	e.emit(n, Statement{Op: Assign, X: c.instance, Y: f.This, Implicit: true})
	e.emit(n, Statement{Op: Assign, X: f.Thrown, Y: c.thrown, Implicit: true})
	return e.emit(n, Statement{Op: Closure, X: c.class, Func: f})
}

func (e *encoder) member(n node, class string, c classParts) {
	home, above, this, catcher := c.prototype, c.parent, c.instance, c.thrown
	if n.ChildOfKind("static").Valid() {
		home, above, this, catcher = c.class, c.base, c.class, e.catcher
	}
	switch key := n.Field("name"); {
	case n.ChildOfKind("decorator").Valid():
		e.gap(n, "decorators are outside the subset")
	case n.Kind() == "method_definition":
		if key.Kind() == "private_property_identifier" {
			home = this
		}
		e.emit(key, Statement{Op: Store, X: home, Key: e.key(key), Y: e.function(n, key.Text(), above, 0)})
	case n.Kind() == "field_definition":
		property := e.key(n.Field("property"))
		f := e.inFunction(n, class, above, 0, func() {
			e.emit(n, Statement{Op: Store, X: e.This, Key: property, Y: e.named(n.Field("value"), property.Name)})
		})
		e.emit(n, Statement{Op: Assign, X: f.This, Y: this, Implicit: true})
		e.emit(n, Statement{Op: Assign, X: catcher, Y: f.Thrown, Implicit: true})
	default:
		e.unsupported(n)
	}
}

// superCall runs the superclass's constructor, whose result may replace the receiver.
func (e *encoder) superCall(n node, call Statement) Var {
	call.Op, call.Y, call.This, call.X = Call, e.base, e.This, e.This
	e.emit(n, call)
	e.emit(n, Statement{Op: Assign, X: e.Result, Y: e.This, Implicit: true})
	return e.This
}
