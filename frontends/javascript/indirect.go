package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// synthetic makes a closure of a function that has no source of its own.
func (l *lowerer) synthetic(name string, body func()) ir.Value {
	outer, outerFn := l.b, l.fn
	f := ir.NewFunc(l.module.file, outer.Func, name, outer.Span)
	l.b, l.fn = ir.Build(f), &function{ownThis: true}
	l.b.Span = outer.Span
	body()
	l.b, l.fn = outer, outerFn
	return outer.Closure(f)
}

// forward adds all the arguments of the current function to those of a call.
func (l *lowerer) forward(a *actuals) {
	for range limits.Forwarded {
		a.add(l.b.Param("", ""), l.b.Span)
	}
	a.add(l.b.Rest(limits.Forwarded), l.b.Span)
	a.spread = true
}

// isOwnMethod reports whether a call of call, apply or bind is plainly not that of a
// function, as in rpc.call("name") or socket.bind(80).
func isOwnMethod(function, first node) bool {
	switch first.Kind() {
	case "string", "template_string", "number":
		return !strings.Contains(function.Text(), "prototype") && function.Kind() != "function_expression"
	}
	return function.Kind() == "super"
}

// callOrApply lowers f.call(t, ...) and f.apply(t, array) as calls of f.
func (l *lowerer) callOrApply(site *callSite, function node, method string) ir.Value {
	first := site.arg(0)
	if first.Kind() == "spread_element" || isOwnMethod(function, first) && !l.knownFunction(function).Valid() {
		return ir.None
	}
	// Function.prototype.call.call(f, t, ...) and the like take the function first.
	if _, inner, _ := memberOf(function); method == "call" && (inner == "call" || inner == "apply") && site.plain(2) {
		return l.callWith(site.args[0], site.args[1], site.args[2:], inner)
	}
	if !l.defines(method) || l.knownFunction(function).Valid() {
		return l.callWith(function, first, site.args[min(1, len(site.args)):], method)
	}
	c, callee, _ := l.callee(function)
	all := l.arguments(site.args)
	own := l.invoke(site, ir.Call{Implicit: true, Method: true, Name: method}, l.b.Load(callee, method), callee, all)
	if len(all.values) == 0 {
		all.add(l.undefined(), l.b.Span)
	}
	rest := actuals{all.values[1:], all.spans[1:], all.spread || method == "apply" && len(all.values) > 1}
	return l.b.Copy("", l.invoke(&callSite{callee: function}, c, callee, all.values[0], rest), own)
}

func (l *lowerer) callWith(function, receiver node, args []node, method string) ir.Value {
	c, callee, _ := l.callee(function)
	this := l.expr(receiver)
	var a actuals
	if method == "call" {
		a = l.arguments(args)
	} else if len(args) > 0 {
		l.addSpread(&a, uncast(args[0]))
	}
	if kind := l.b.Instr(this).Kind; kind == ir.Null || kind == ir.Undefined {
		c.Method, this = false, ir.None
	}
	return l.invoke(&callSite{callee: uncast(function)}, c, callee, this, a)
}

// knownFunction returns the function literal that an expression is or names.
func (l *lowerer) knownFunction(n node) node {
	if n = uncast(n); isFunction(n) {
		return n
	}
	if b := l.bindingOf(n); b != nil {
		return b.function
	}
	return node{}
}

// bindCall lowers f.bind(t, ...) as a closure that calls f.
func (l *lowerer) bindCall(site *callSite, function node) ir.Value {
	first, origin := site.arg(0), l.origin(function)
	known := l.knownFunction(function).Valid()
	if !site.plain(1) || !known && isOwnMethod(function, first) {
		return ir.None
	}
	if !known && (strings.HasSuffix(origin, ":") || origin == "global:_") && len(site.args) > 1 && first.Kind() != "null" {
		return ir.None
	}
	c, callee, _ := l.callee(function)
	all := l.arguments(site.args)
	partial := len(all.values) > 1
	// A library's function stays itself, so that a finding is placed where it is called.
	if origin != "" && !partial {
		return callee
	}
	c.Implicit = !partial && !known
	variables := []*ir.Var{l.temporary(callee)}
	for _, v := range all.values {
		variables = append(variables, l.temporary(v))
	}
	results := []ir.Value{l.synthetic(c.Name, func() {
		var a actuals
		for i, v := range variables[2:] {
			a.add(l.b.Get(v), all.spans[i+1])
		}
		l.forward(&a)
		l.b.Return(l.invoke(&callSite{callee: function}, c, l.b.Get(variables[0]), l.b.Get(variables[1]), a))
	})}
	if object, _, _ := memberOf(function); c.Implicit && object.Kind() != "this" {
		results = append(results, callee)
	}
	// The receiver may be no function, but an object with a method of that name.
	unusual := partial && first.Kind() != "this" && first.Kind() != "null" && first.Kind() != "undefined"
	if !known && (unusual || l.defines("bind")) {
		own := ir.Call{Implicit: !unusual, Method: true, Name: "bind"}
		results = append(results, l.invoke(site, own, l.b.Load(callee, "bind"), callee, all))
	}
	return l.anyOf(results...)
}
