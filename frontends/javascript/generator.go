package javascript

import "github.com/spoor-sast/spoor/ir"

// returnedField holds what a generator returns, which iteration does not see.
const returnedField = "[return]"

// generator is the state of a generator function. The function is taken to run to its
// end at once and to return an array of all that it yields.
type generator struct {
	object *ir.Var
	sent   *ir.Var // what next is given
}

func (l *lowerer) startGenerator() {
	object := l.b.New("Array")
	g := &generator{object: l.temporary(object), sent: l.b.NewVar("")}
	l.b.Store(object, "next", l.synthetic("next", func() {
		l.b.Set(g.sent, l.b.Param("", ""))
		step := l.b.New("Object")
		l.b.Store(step, "value", l.b.Copy("", l.b.Load(ir.This, ir.Element), l.b.Load(ir.This, returnedField)))
		l.b.Return(step)
	}))
	l.fn.generator = g
}

func (l *lowerer) finishGenerator(result ir.Value) {
	object := l.b.Get(l.fn.generator.object)
	if result != ir.None {
		l.b.Store(object, returnedField, result)
	}
	l.b.Return(object)
}

func (l *lowerer) yield(n node) ir.Value {
	value, g := l.expr(operand(n)), l.fn.generator
	switch {
	case g == nil:
		return value
	case n.ChildOfKind("*").Valid():
		l.b.Store(l.b.Get(g.object), ir.Element, l.element(value, operand(n)))
		return l.b.Load(value, returnedField)
	}
	l.b.Store(l.b.Get(g.object), ir.Element, value)
	// Coroutine libraries send back the value of the promise that a call yields.
	if operand(n).Kind() == "call_expression" {
		return l.b.Copy("", l.b.Get(g.sent), value)
	}
	return l.b.Get(g.sent)
}

// coroutine lowers a generator that a library drives as an async function, and calls it
// if run is set.
func (l *lowerer) coroutine(site *callSite, run bool) ir.Value {
	function := l.functionExpression(site.arg(0), signature{async: true})
	args := l.arguments(site.args[1:])
	if run {
		return l.invoke(site, ir.Call{}, function, l.this(), args)
	}
	return function
}

// machine is the switch that a compiler makes of a generator or an async function. Each
// return in it is a step: a yield, a jump, or the function's own return.
type machine struct {
	state string // the name of the parameter that holds the state
	sent  *ir.Var
	top   ir.Label
}

// stateMachine lowers the machine in place of the function that returns it.
func (l *lowerer) stateMachine(function node) ir.Value {
	if l.fn.generator == nil && !l.fn.async {
		l.startGenerator()
	}
	outer, outerMachine := l.enter(), l.fn.machine
	m := &machine{state: operand(function.Field("parameters")).Text(), sent: l.temporary(l.undefined()), top: l.b.NewLabel()}
	l.b.Set(l.declare(m.state).variable, l.b.New("Object"))
	l.hoistVariables(function.Field("body"), true)
	l.fn.machine = m
	l.b.Start(m.top)
	l.statement(function.Field("body"))
	l.fn.machine = outerMachine
	l.leave(outer)
	return l.undefined()
}

// The operations of TypeScript's state machines, which a step returns as [code, value].
const (
	stepReturn   = "2"
	stepYield    = "4"
	stepDelegate = "5"
)

func (l *lowerer) machineStep(result node) {
	m := l.fn.machine
	object, method, _ := memberOf(result.Field("function"))
	if object.Text() == m.state && (method == "stop" || method == "abrupt") {
		if arguments := result.Field("arguments"); method == "stop" || arguments.NamedChild(0).Text() == `"return"` {
			l.leaveTo(returning, l.expr(arguments.NamedChild(1)))
		} else {
			l.b.Jump(m.top)
		}
		return
	}
	if result.Kind() == "array" {
		switch result.NamedChild(0).Text() {
		case stepReturn:
			l.leaveTo(returning, l.expr(result.NamedChild(1)))
			return
		case stepYield, stepDelegate:
			result = result.NamedChild(1)
		default:
			l.b.Jump(m.top)
			return
		}
	}
	// A yield resumes at the next case, into which control falls.
	value := l.expr(result)
	l.b.Set(m.sent, value)
	if g := l.fn.generator; g != nil {
		l.b.Store(l.b.Get(g.object), ir.Element, value)
	}
}
