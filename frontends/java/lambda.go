package java

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// function lowers a lambda or a method reference, and returns the shape that it has.
func (l *lowerer) function(n syntax.Node, t *typ) (closure ir.Value, actual shape) {
	if n.Kind() == "method_reference" {
		closure, actual = l.methodReference(n, shapeOf(t))
	} else {
		closure, actual = l.lambda(n, shapeOf(t))
	}
	return l.typed(closure, t).v, actual
}

func (l *lowerer) lambda(n syntax.Node, wanted shape) (ir.Value, shape) {
	actual := shape{known: true}
	closure := l.closure(n, wanted.result, func() {
		parameters := n.Field("parameters")
		if parameters.ChildCount() == 0 {
			actual.params = append(actual.params, l.lambdaParameter(parameters, wanted, 0))
		}
		for p := range parameters.NamedChildren() {
			actual.params = append(actual.params, l.lambdaParameter(p, wanted, len(actual.params)))
		}
		switch body := n.Field("body"); {
		case body.Kind() == "block":
			l.statements(body)
		case wanted.result == voidType && body.Kind() != "method_invocation":
			l.expr(body, nil)
		default:
			value := l.returnValue(body)
			l.at(body).Return(value)
		}
		actual.result = l.returned
	})
	return closure, actual
}

// closure makes a function value whose body is emitted by the given code.
func (l *lowerer) closure(n syntax.Node, result *typ, body func()) ir.Value {
	outer, start := l.frame, l.enter()
	l.at(n)
	fn := ir.NewFunc(l.unit.file, outer.b.Func, "", batch.Span(n))
	fn.Class, fn.Result = outer.class.ir, result.erased()
	l.frame = &frame{b: ir.Build(fn), class: outer.class, parent: outer, static: outer.static, result: result}
	body()
	l.leave(start)
	l.frame = outer
	return l.at(n).Closure(fn)
}

func (l *lowerer) lambdaParameter(p syntax.Node, wanted shape, i int) *typ {
	name, t := l.scope.parameter(p)
	if t == nil && i < len(wanted.params) {
		t = wanted.params[i]
	}
	l.define(name.Text(), l.closureParameter(l.at(p).Param(name.Text(), t.erased(), l.class.annotations(p)...), t))
	return t
}

func (l *lowerer) closureParameter(v ir.Value, t *typ) operand {
	x := l.typed(v, t)
	if l.characters && t == intType {
		l.b.Instr(v).Scalar = false
	}
	return x
}

// streamsCharacters reports whether v is a chain of calls that starts at chars() or codePoints().
func (l *lowerer) streamsCharacters(v ir.Value) bool {
	for in := l.b.Instr(v); in.Op == ir.OpCall && in.Type == "java.util.stream.IntStream"; in = l.b.Instr(in.Args[ir.ThisArg]) {
		if name := in.Call().Name; name == "chars" || name == "codePoints" {
			return true
		}
	}
	return false
}

// methodReference lowers a reference as a lambda that passes its parameters on.
func (l *lowerer) methodReference(n syntax.Node, wanted shape) (ir.Value, shape) {
	left, name := n.Child(0), n.Child(n.ChildCount()-1)
	s := site{name: name.Text(), span: batch.Span(n), nameSpan: batch.Span(name), expected: wanted.result}
	var receiver operand
	switch kind := left.Kind(); {
	case kind == "super" || kind == "field_access" && left.Field("field").Text() == "super":
		if l.at(left); kind != "super" {
			left = left.Field("object")
		}
		receiver, s.exact = l.super(left), true
	case s.name == "new" || kind == "generic_type" || kind == "array_type" || kind == "type_identifier" || kind == "scoped_type_identifier":
		receiver.t = l.scope.resolve(left)
	default:
		receiver = l.name(left, true)
	}
	var bound *ir.Var
	if receiver.v != ir.None {
		bound = l.b.NewVar("")
		l.b.Set(bound, receiver.v)
	}
	actual, unbound := referenceShape(receiver, s.name, wanted)
	closure := l.closure(n, wanted.result, func() {
		l.at(n)
		args := make([]operand, len(actual.params))
		for i, t := range actual.params {
			args[i] = l.closureParameter(l.b.Param("$"+strconv.Itoa(i), t.erased()), t)
		}
		switch {
		case bound != nil:
			receiver.v = l.b.Get(bound)
		case unbound:
			receiver, args = args[0], args[1:]
		}
		s.give(args)
		result := l.referent(&s, receiver)
		actual.result = result.t
		l.b.Return(result.v)
	})
	return closure, actual
}

// referenceArities returns a bit for each number of parameters that a method reference
// may have, or none if that takes more than looking names up.
func (l *lowerer) referenceArities(n syntax.Node) (arities uint32) {
	left, name := n.Child(0), n.Child(n.ChildCount()-1).Text()
	var t *typ
	onClass := false
	if v := l.variables[left.Text()]; v != nil {
		t = v.t
	} else if left.Kind() == "this" {
		t = l.class.self
	} else if f, _ := l.class.staticName(left); f != nil {
		t = f.typ
	} else {
		t, onClass = l.scope.resolve(left), name != "new"
	}
	if c := t.classOf(); c != nil && !c.lineage().opaque {
		for _, m := range c.overloads(name) {
			switch {
			case m.has(varargs):
				return 0
			case onClass && !m.has(static):
				arities |= 2 << len(m.params)
			default:
				arities |= 1 << len(m.params)
			}
		}
	}
	return arities
}

func (l *lowerer) referent(s *site, receiver operand) operand {
	switch {
	case s.name != "new":
		l.aim(s, receiver)
		return l.call(s)
	case receiver.t.is(classType):
		s.diamond = len(receiver.t.args) == 0
		return l.construct(s, receiver.t)
	}
	return operand{l.b.New(receiver.t.erased()), receiver.t}
}

// referenceShape gives the parameters of a method reference, and whether the first is the
// receiver. Where the context leaves them open, they come from the method.
func referenceShape(receiver operand, name string, wanted shape) (actual shape, unbound bool) {
	var methods []candidate
	if c := receiver.t.classOf(); c != nil {
		methods = c.overloads(name)
	}
	onClass := receiver.v == ir.None && name != "new"
	arity := len(wanted.params)
	if !wanted.known {
		arity = likelyArity(methods, onClass)
	}
	actual = shape{known: true, params: make([]*typ, arity)}
	copy(actual.params, wanted.params)
	if onClass && arity > 0 {
		first := actual.params[0]
		asStatic := slices.ContainsFunc(methods, func(m candidate) bool {
			return m.has(static) && m.takes(arity) && (m.has(varargs) || first.unboxed() != nil || subtype(first, m.params[0]) != no)
		})
		asInstance := slices.ContainsFunc(methods, func(m candidate) bool { return !m.has(static) && m.takes(arity-1) })
		unbound = !asStatic && (asInstance || receiver.t.is(arrayType) || first != nil && first.name == receiver.t.erased() || first == nil && isAccessor(name))
	}
	rest := actual.params
	if unbound {
		if c := receiver.t.classOf(); rest[0].as(c) == nil {
			if rest[0] = receiver.t; c != nil && len(c.params) > 0 && len(receiver.t.args) == 0 {
				rest[0] = c.with(nil)
			}
		}
		rest = rest[1:]
	}
	methods = slices.DeleteFunc(slices.Clone(methods), func(m candidate) bool { return len(m.params) != len(rest) })
	for i := range rest {
		if rest[i] == nil && len(methods) == 1 && !methods[0].params[i].is(variableType) && !methods[0].has(varargs) {
			rest[i] = methods[0].params[i]
		}
	}
	return actual, unbound
}

func likelyArity(methods []candidate, onClass bool) int {
	if len(methods) == 0 {
		return 1
	}
	best := -1
	for _, m := range methods {
		arity := len(m.params)
		if onClass && !m.has(static) {
			arity++
		}
		if best < 0 || arity == 1 {
			best = arity
		}
	}
	return best
}

// isAccessor reports whether a name is that of a getter, and so of an instance method.
func isAccessor(name string) bool {
	return len(name) > 3 && name[:3] == "get" && capitalised(name[3:]) || len(name) > 2 && name[:2] == "is" && capitalised(name[2:])
}
