package javascript

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// Promises are transparent: a promise of x is x, and a rejection is a throw.

func (l *lowerer) isPromise(n node) bool {
	switch l.origin(n) {
	case "global:Promise", "bluebird:", "bluebird:Promise", "promise:", "es6-promise:Promise", "q:Promise":
		return true
	}
	return false
}

// valueFor lowers what is assigned to a name or a pattern. A promise that is kept in a
// variable throws where it is awaited, so its rejection is kept beside it.
func (l *lowerer) valueFor(target, n node) ir.Value {
	if target.Kind() != "identifier" {
		return l.expr(n)
	}
	b, kind := l.bindingOf(target), uncast(n).Kind()
	if b == nil || b.variable == nil || b.variable.Owner != l.b.Func || l.module.traits[b.name]&awaited == 0 ||
		kind != "call_expression" && kind != "new_expression" {
		return l.namedExpr(n, target.Text())
	}
	if b.rejection == nil {
		b.rejection = l.temporary(l.undefined())
	}
	result := l.b.NewVar("")
	l.try(func() { l.b.Set(result, l.expr(n)) }, func(thrown ir.Value) {
		l.b.Set(b.rejection, thrown)
		l.maybe(func() { l.b.Throw(thrown) })
		l.b.Set(result, l.undefined())
	})
	return l.b.Get(result)
}

// await lowers an expression whose value is waited for.
func (l *lowerer) await(n node) ir.Value {
	if b := l.bindingOf(n); b != nil && b.rejection != nil {
		l.maybe(func() { l.b.Throw(l.b.Get(b.rejection)) })
	}
	return l.expr(n)
}

// awaitExpression also calls a then method of the program's own. Nearly every awaited
// call gives a real promise, so those are tried only in a file that defines such a method.
func (l *lowerer) awaitExpression(n node) ir.Value {
	value := l.await(n)
	if !l.defines("then") || n.Kind() == "call_expression" && l.module.traits["then"]&hasMethod == 0 {
		return value
	}
	outcome := l.b.NewVar("")
	l.implicit(value, "then", l.writer("resolve", outcome))
	return l.b.Copy("", value, l.b.Get(outcome))
}

// writer makes a closure that assigns its argument to a variable.
func (l *lowerer) writer(name string, v *ir.Var) ir.Value {
	return l.synthetic(name, func() { l.b.Set(v, l.b.Param("", "")) })
}

func (l *lowerer) newPromise(executor node) ir.Value {
	f := l.knownFunction(executor)
	outcomes := []*ir.Var{l.b.NewVar("")}
	if !f.Valid() || parameterCount(f) > 1 {
		outcomes = append(outcomes, l.b.NewVar(""))
	}
	shared := keepsResolver(f)
	var args []ir.Value
	for i, v := range outcomes {
		v.Shared = shared
		args = append(args, l.writer([...]string{"resolve", "reject"}[i], v))
	}
	if f == executor {
		l.callValue(l.functionExpression(f, signature{settles: outcomes}), ir.None, args...)
	} else {
		l.callValue(l.expr(executor), ir.None, args...)
	}
	if len(outcomes) > 1 {
		l.maybe(func() { l.b.Throw(l.b.Get(outcomes[1])) })
	}
	return l.b.Get(outcomes[0])
}

// settle lowers resolve(x) and reject(x) within the executor as the write that they make,
// which spares the analysis a closure within a closure.
func (l *lowerer) settle(site *callSite, outcome *ir.Var) ir.Value {
	if args := l.arguments(site.args); len(args.values) > 0 {
		l.b.Set(outcome, args.values[0])
	}
	return l.undefined()
}

// keepsResolver reports whether an executor puts its first parameter somewhere, so that
// the promise may be settled after it has been handed on.
func keepsResolver(executor node) bool {
	name := ""
	declaredNames(cmp.Or(executor.Field("parameter"), operand(executor.Field("parameters"))), func(n node) { name = n.Text() })
	var keeps func(n node) bool
	keeps = func(n node) bool {
		for c := range n.NamedChildren() {
			if c.Text() != name {
				if keeps(c) {
					return true
				}
				continue
			}
			_, method, _ := memberOf(n.PrevSibling())
			switch n.Kind() {
			case "assignment_expression", "pair", "object", "array":
				return true
			case "arguments":
				if method == "push" || method == "unshift" || method == "set" || method == "add" {
					return true
				}
			}
		}
		return false
	}
	return name != "" && keeps(executor.Field("body"))
}

func (l *lowerer) withResolvers() ir.Value {
	value, parts := l.b.NewVar(""), l.b.New("Object")
	value.Shared = true
	l.b.Store(parts, "resolve", l.writer("resolve", value))
	l.b.Store(parts, "promise", l.b.Get(value))
	return parts
}

// promiseFunction lowers a static method of Promise, or returns None.
func (l *lowerer) promiseFunction(site *callSite, name string) ir.Value {
	switch name {
	case "resolve", "all":
		return l.expr(site.arg(0))
	case "reject":
		reason := l.expr(site.arg(0))
		l.maybe(func() { l.b.Throw(reason) })
		return l.b.Unknown()
	case "race", "any":
		return l.spreadElement(site.arg(0))
	case "allSettled":
		outcome := l.b.New("Object")
		l.try(func() { l.b.Store(outcome, "value", l.spreadElement(site.arg(0))) },
			func(thrown ir.Value) { l.b.Store(outcome, "reason", thrown) })
		outcomes := l.b.New("Array")
		l.b.Store(outcomes, ir.Element, outcome)
		return outcomes
	case "try":
		return l.callWith(site.arg(0), node{}, site.args[1:], "call")
	case "promisify":
		return l.promisify(site)
	case "coroutine":
		if site.arg(0).Kind() == "generator_function" {
			return l.coroutine(site, false)
		}
	}
	return ir.None
}

// promiseMethod lowers then, catch and finally as calls of their callbacks.
func (l *lowerer) promiseMethod(site *callSite, promise node, name string) ir.Value {
	if !site.plain(1) || len(site.args) > 2 || promise.Kind() == "super" {
		return ir.None
	}
	var fulfilled, rejected node
	switch name {
	case "then":
		fulfilled, rejected = site.arg(0), site.arg(1)
	case "catch":
		// Given a literal, it is a schema's fallback and no promise's handler.
		if rejected = site.arg(len(site.args) - 1); slices.Contains([]string{"string", "number", "true", "false", "array", "object"}, rejected.Kind()) {
			return ir.None
		}
	default:
		value := l.await(promise)
		l.callback(site.arg(0), l.expr(site.arg(0)))
		return value
	}
	if !isCallback(rejected) {
		return l.then(l.await(promise), fulfilled, ir.None)
	}
	result, done := l.b.NewVar(""), l.b.NewLabel()
	handler, value := l.expr(rejected), l.b.NewVar("")
	l.try(func() {
		l.b.Set(value, l.await(promise))
	}, func(thrown ir.Value) {
		l.b.Set(result, l.callback(rejected, handler, thrown))
		l.b.Jump(done)
	})
	l.b.Set(result, l.then(l.b.Get(value), fulfilled, handler))
	l.b.Start(done)
	return l.b.Get(result)
}

func isCallback(n node) bool { return n.Valid() && n.Kind() != "null" && n.Kind() != "undefined" }

// then passes a value to the callback n. The value may also be an object of the program's
// own with a then or catch method, which is given the callbacks.
func (l *lowerer) then(value ir.Value, n node, rejected ir.Value) ir.Value {
	if !isCallback(n) {
		if rejected != ir.None && l.defines("catch") {
			return l.orAlso(value, l.implicit(value, "catch", rejected))
		}
		return value
	}
	callback := l.expr(n)
	result := l.callback(n, callback, value)
	if l.defines("then") {
		return l.orAlso(result, l.implicit(value, "then", callback, l.orUndefined(rejected)))
	}
	return result
}

// callback calls the value of n as a promise does.
func (l *lowerer) callback(n node, callee ir.Value, args ...ir.Value) ir.Value {
	c := l.madeUpCall(len(args))
	c.NameSpan = span(keyNode(n))
	if isFunction(n) {
		c.NameSpan = span(n.Child(0))
	} else if name := keyNode(n); strings.HasSuffix(name.Kind(), "identifier") {
		c.Name = name.Text()
	}
	for i := range c.ArgSpans {
		c.ArgSpans[i] = c.NameSpan
	}
	return l.b.Call(c, callee, ir.None, args...)
}

// promisify lowers util.promisify(f). The callback goes after the arguments, so unless f
// is in sight to show where that is, f stays itself and its calls add the callback.
func (l *lowerer) promisify(site *callSite) ir.Value {
	function := l.expr(site.arg(0))
	l.arguments(site.args[1:])
	known := l.knownFunction(site.arg(0))
	if !known.Valid() {
		return function
	}
	original := l.temporary(function)
	return l.synthetic("", func() {
		args := make([]ir.Value, max(0, parameterCount(known)-1))
		for i := range args {
			args[i] = l.b.Param("", "")
		}
		l.b.Return(l.callWithCallback(l.b.Get(original), ir.This, args))
	})
}

// isPromisified reports whether a callee may be a scanned function that went through promisify.
func (l *lowerer) isPromisified(callee node) bool {
	b := l.bindingOf(callee)
	switch {
	case b != nil && b.imported == nil:
		return b.origin == "" && l.module.traits[b.name]&promisified != 0
	case isPromisify(callee):
		return l.origin(callee.Field("arguments").NamedChild(0)) == ""
	}
	if _, name, ok := memberOf(callee); ok {
		return l.traits[name]&promisified != 0
	}
	return b != nil && l.traits[b.imported.name]&promisified != 0
}

func isPromisify(n node) bool {
	return n.Kind() == "call_expression" && keyNode(bare(n.Child(0))).Text() == "promisify"
}

// callWithCallback calls a scanned function with a further argument (reason, value) => {},
// and yields the value.
func (l *lowerer) callWithCallback(callee, this ir.Value, args []ir.Value) ir.Value {
	value := l.b.NewVar("")
	callback := l.synthetic("callback", func() {
		l.b.Param("", "")
		l.b.Set(value, l.b.Param("", ""))
	})
	c := l.madeUpCall(len(args) + 1)
	c.Implicit = true
	l.b.Call(c, callee, this, append(slices.Clip(args), callback)...)
	return l.b.Get(value)
}
