package javascript

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// callSite is a call or a new expression.
type callSite struct {
	callee node // without parentheses and casts
	args   []node
}

func newCallSite(callee, arguments node) *callSite {
	return &callSite{callee: uncast(callee), args: listOf(arguments)}
}

func listOf(n node) []node {
	list := make([]node, 0, n.ChildCount()/2)
	for c := range n.NamedChildren() {
		if !c.IsError() {
			list = append(list, c)
		}
	}
	return list
}

// arg returns an argument, or no node if there are too few.
func (c *callSite) arg(i int) node {
	if i < 0 || i >= len(c.args) {
		return node{}
	}
	return c.args[i]
}

// plain reports whether there are at least so many arguments, and none is spread.
func (c *callSite) plain(count int) bool {
	for _, arg := range c.args {
		if arg.Kind() == "spread_element" {
			return false
		}
	}
	return len(c.args) >= count
}

// actuals are the lowered arguments of a call.
type actuals struct {
	values []ir.Value
	spans  []ir.Span
	spread bool // the last value is an array of the remaining arguments
}

func (a *actuals) add(value ir.Value, at ir.Span) {
	a.values, a.spans = append(a.values, value), append(a.spans, at)
}

func (l *lowerer) arguments(args []node) actuals {
	a := actuals{values: make([]ir.Value, 0, len(args)), spans: make([]ir.Span, 0, len(args))}
	l.addArguments(&a, args)
	return a
}

func (l *lowerer) addArguments(a *actuals, args []node) {
	for i, arg := range args {
		if arg.Kind() != "spread_element" {
			a.add(l.expr(arg), span(arg))
			continue
		}
		if i == len(args)-1 {
			l.addSpread(a, operand(arg))
			return
		}
		// After a spread, positions are unknown.
		rest := l.b.New("Array")
		for _, arg := range args[i:] {
			if arg.Kind() == "spread_element" {
				l.b.Store(rest, ir.Element, l.spreadElement(operand(arg)))
			} else {
				l.b.Store(rest, ir.Element, l.expr(arg))
			}
		}
		a.add(rest, ir.Span{Start: uint32(arg.Start()), End: uint32(args[len(args)-1].End())})
		a.spread = true
		return
	}
}

// addSpread passes the elements of a collection as the last arguments.
func (l *lowerer) addSpread(a *actuals, collection node) {
	if collection.Kind() == "array" {
		l.addArguments(a, listOf(collection))
	} else if collection.Valid() {
		a.add(l.expr(collection), span(collection))
		a.spread = true
	}
}

// invoke emits a call that is written in the source.
func (l *lowerer) invoke(site *callSite, c ir.Call, callee, this ir.Value, a actuals) ir.Value {
	c.Kind, c.Spread, c.ArgSpans, c.NameSpan = ir.Dynamic, a.spread, a.spans, span(keyNode(site.callee))
	if isFunction(site.callee) {
		c.NameSpan = span(site.callee.Child(0))
	}
	return l.b.Call(&c, callee, this, a.values...)
}

// madeUpCall describes a call that the language makes at the current place.
func (l *lowerer) madeUpCall(args int) *ir.Call {
	c := &ir.Call{Kind: ir.Dynamic, NameSpan: l.b.Span, ArgSpans: make([]ir.Span, args)}
	for i := range c.ArgSpans {
		c.ArgSpans[i] = l.b.Span
	}
	return c
}

func (l *lowerer) callValue(callee, this ir.Value, args ...ir.Value) ir.Value {
	return l.b.Call(l.madeUpCall(len(args)), callee, this, args...)
}

// callee lowers what is called, with its receiver and its name.
func (l *lowerer) callee(n node) (c ir.Call, callee, this ir.Value) {
	p := l.place(n)
	if p.object == ir.None {
		if p.node.Kind() == "identifier" {
			c.Name = p.node.Text()
		}
		if callee = l.given(p.node); callee != ir.None {
			return c, callee, ir.None
		}
		return c, l.expr(n), ir.None
	}
	outer := l.b.Span
	l.b.Span = span(p.node)
	callee, this = l.load(p.object, p.key), p.object
	l.b.Span = outer
	if p.node.Child(0).Kind() == "super" {
		this = l.this()
	}
	c.Name = p.key.name()
	c.Method = c.Name != ""
	return c, callee, this
}

func (l *lowerer) call(n node) ir.Value {
	arguments := n.Field("arguments")
	if arguments.Kind() == "template_string" {
		return l.taggedTemplate(n.Child(0), arguments)
	}
	site := newCallSite(n.Child(0), arguments)
	if value := l.special(site); value != ir.None {
		return value
	}
	return l.ordinary(site)
}

func (l *lowerer) ordinary(site *callSite) ir.Value {
	c, callee, this := l.callee(site.callee)
	args := l.arguments(site.args)
	l.noteHelpers(site, c.Name, args)
	result := l.invoke(site, c, callee, this, args)
	if !args.spread && l.isPromisified(site.callee) {
		return l.orAlso(result, l.callWithCallback(callee, this, args.values))
	}
	if l.neverReturns(site.callee) {
		l.b.Throw(l.undefined())
	}
	return result
}

// exits are the functions of libraries that end the process, or that always throw.
var exits = []string{
	"global:process.exit", "@sveltejs/kit:error", "@sveltejs/kit:redirect",
	"next/navigation:notFound", "next/navigation:redirect", "next/navigation:permanentRedirect",
	"next/navigation:forbidden", "next/navigation:unauthorized",
}

// neverReturns reports whether a callee is one of the exits, or a function in sight that
// can only throw.
func (l *lowerer) neverReturns(callee node) bool {
	if b := l.bindingOf(callee); b != nil {
		return b.throws || slices.Contains(exits, b.origin)
	}
	_, name, _ := memberOf(callee)
	return name == "exit" && slices.Contains(exits, l.origin(callee))
}

// onlyThrows reports whether a function ends in a throw and has no other way out.
func onlyThrows(function node) bool {
	body := function.Field("body")
	return body.Child(body.ChildCount()-2).Kind() == "throw_statement" && !strings.Contains(body.Text(), "return") &&
		!function.ChildOfKind("async").Valid() && !function.ChildOfKind("*").Valid()
}

// special lowers the calls whose meaning is part of the language. It returns None,
// having emitted nothing, for any other.
func (l *lowerer) special(site *callSite) ir.Value {
	callee := site.callee
	switch b := l.bindingOf(callee); {
	case callee.Kind() == "super":
		return l.superCall(site)
	case callee.Kind() == "import":
		return l.require(site, "import", l.namespaceOf)
	case !site.plain(0):
	case b != nil && b.settles != nil:
		return l.settle(site, b.settles)
	case len(site.args) > 0 && l.isRequire(callee) && site.arg(0).Kind() == "array":
		return l.requireAMD(site)
	case len(site.args) == 1 && l.isRequire(callee):
		return l.require(site, "require", l.moduleValue)
	case len(site.args) > 0 && l.isFree(callee, "define"):
		return l.defineAMD(site)
	}
	if value := l.compilerHelper(site); value != ir.None {
		return value
	}
	if value := l.builtin(site); value != ir.None {
		return value
	}
	switch object, name, _ := memberOf(callee); name {
	case "call", "apply":
		return l.callOrApply(site, uncast(object), name)
	case "bind":
		// Functions have no method such as the "to" of injector.bind(token).to(Class).
		if _, next, chained := memberOf(callee.Parent().Parent()); !chained || !strings.HasPrefix(next, "to") || next == "toString" {
			return l.bindCall(site, uncast(object))
		}
	case "then", "catch", "finally":
		return l.promiseMethod(site, object, name)
	case "__defineGetter__", "__defineSetter__":
		l.defineAccessor(l.expr(object), l.computedKey(site.arg(0)), map[byte]string{'G': "get", 'S': "set"}[name[8]], l.expr(site.arg(1)))
		return l.undefined()
	case "sent":
		if m := l.fn.machine; m != nil && object.Text() == m.state {
			return l.b.Get(m.sent)
		}
	}
	return ir.None
}

func (l *lowerer) construct(n node) ir.Value {
	site := newCallSite(n.Field("constructor"), n.Field("arguments"))
	if len(site.args) == 1 && l.isPromise(site.callee) {
		return l.newPromise(site.arg(0))
	}
	c, callee, _ := l.callee(site.callee)
	args := l.arguments(site.args)
	instance := l.invoke(site, ir.Call{Construct: true, Name: c.Name}, callee, ir.None, args)
	if len(site.args) == 2 && l.isFree(site.callee, "Proxy") && !args.spread {
		return l.b.Copy("", instance, args.values[0])
	}
	return instance
}

func (l *lowerer) taggedTemplate(tag, template node) ir.Value {
	if l.origin(tag) == "global:String.raw" {
		return l.template(template, func(raw string) string { return raw })
	}
	c, callee, this := l.callee(tag)
	var a actuals
	texts := l.b.New("Array")
	a.add(texts, span(template))
	templateParts(template, func(raw string, substitution node) {
		l.b.Store(texts, strconv.Itoa(len(a.values)-1), l.b.Const(ir.String, unescape(raw)))
		if substitution.Valid() {
			a.add(l.expr(operand(substitution)), span(operand(substitution)))
		}
	})
	return l.invoke(&callSite{callee: tag}, c, callee, this, a)
}
