package confine

import "github.com/spoor-sast/spoor/frontends/ses"

// The models of built-in functions. Each must cover all that the function can do with an
// object: every call that it makes, conversions included, and every place that it puts one.

func inert(a activation) { a.give(a.fresh(ses.Primitive)) }

func converts(a activation) {
	a.convert(a.args)
	inert(a)
}

func computes(a activation) {
	a.convert(a.args)
	a.give(a.fresh(ses.Number))
}

func givesThis(a activation)  { a.give(a.this) }
func givesFirst(a activation) { a.give(a.arg[0]) }

func newError(a activation) {
	a.convert(a.arg[0])
	made := a.instanceOf(a.errorPrototype, "the error")
	a.move(made, a.this)
	a.give(a.store(a.store(made, "message", a.fresh(ses.Primitive)), "cause", a.load(a.arg[1], "cause")))
	a.store(a.store(made, "stack", a.fresh(ses.Primitive)), "name", a.fresh(ses.Primitive))
}

func errorText(a activation) {
	a.convert(a.load(a.this, "name"))
	a.convert(a.load(a.this, "message"))
	inert(a)
}

// RegExp may return its argument, or else reads its source and flags.
func newRegExp(a activation) {
	a.unmodelled(a.arg[0], a.arg[0])
	a.convert(a.args)
	a.give(a.arg[0], a.instanceOf(a.regExpPrototype, "the regular expression"))
}

// Matching runs whatever was put in the expression's exec, lastIndex, flags or constructor.
func matches(a activation) {
	a.unmodelled(a.this, a.this)
	inert(a)
}

func newCollection(a activation) {
	item := a.iterate(a.arg[0])
	a.invoke(a.this, "add", item)
	a.invoke(a.this, "set", a.load(item, "0"), a.load(item, "1"))
}

func stringify(a activation) {
	part := a.temp()
	a.move(part, a.arg[0])
	a.move(part, a.load(part, ownName))
	a.move(part, a.invoke(part, "toJSON", a.fresh(ses.Primitive)))
	a.move(part, a.apply(a.arg[1], part, 0, a.fresh(ses.Primitive), part))
	a.convert(a.arg[2])
	inert(a)
}

var globalFunctions = natives{
	"String isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent": converts,
	"Number parseInt parseFloat": computes,
	"Boolean":                    inert,
	"Symbol":                     converts,
	"Math":                       inert,
	"JSON":                       inert,
}

var globalMembers = map[string]natives{
	"Number parseInt parseFloat": {"isInteger isSafeInteger isFinite isNaN": inert},
	"Math":                       {"abs ceil floor round trunc sign min max pow sqrt log exp random": computes},
	"JSON":                       {"stringify": stringify},
}

var objectMethods = natives{
	"valueOf":                             givesThis,
	"hasOwnProperty propertyIsEnumerable": converts,
	"toString isPrototypeOf":              inert,
	"toLocaleString __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__": nil,
}

var objectStatics = natives{
	"freeze seal preventExtensions":     givesFirst,
	"isFrozen isSealed isExtensible is": inert,
	"hasOwn":                            func(a activation) { a.convert(a.arg[1]); inert(a) },
	"keys getOwnPropertyNames":          func(a activation) { a.give(a.arrayOf(a.fresh(ses.Primitive))) },
	"values":                            func(a activation) { a.give(a.arrayOf(a.load(a.arg[0], ownName))) },
	"entries": func(a activation) {
		a.give(a.arrayOf(a.store(a.arrayOf(a.load(a.arg[0], ownName)), ses.Index, a.fresh(ses.Primitive))))
	},
	"getPrototypeOf": func(a activation) { a.give(a.load(a.box(a.arg[0]), linkName)) },
	"setPrototypeOf": func(a activation) { a.give(a.store(a.arg[0], linkName, a.arg[1])) },
	"assign": func(a activation) {
		a.box(a.arg[0])
		for _, source := range []ses.Var{a.arg[1], a.arg[2], a.arg[3], a.more} {
			a.give(a.store(a.arg[0], ses.Any, a.load(source, ownName)))
		}
	},
	"create": func(a activation) {
		made := a.instanceOf(0, "the object")
		a.give(a.store(made, linkName, a.arg[0]))
		a.unmodelled(a.arg[1], a.arg[1])
		a.unmodelled(a.arg[1], made)
	},
}

var functionMethods = natives{
	"call": func(a activation) { a.give(a.apply(a.this, a.arg[0], a.more, a.arg[1:]...)) },
	"apply": func(a activation) {
		a.convert(a.load(a.arg[1], "length"))
		a.give(a.apply(a.this, a.arg[0], a.load(a.arg[1], ses.Index)))
	},
	// The bound function gets the bound arguments and its own at any position.
	"bind": func(a activation) {
		f := &ses.Func{Name: "the bound function", Arrow: true, Rest: a.temp(), Result: a.temp(), Thrown: a.temp()}
		for _, bound := range []ses.Var{a.arg[1], a.arg[2], a.arg[3], a.more} {
			a.move(f.Rest, bound)
		}
		inner := body{a.checker, a.at, f.Thrown}
		inner.move(f.Result, inner.apply(a.this, a.arg[0], f.Rest))
		// Under new, it makes an instance of the function.
		inner.emit(ses.Statement{Op: ses.Construct, X: f.Result, Y: a.this, Rest: f.Rest})
		bound := a.emit(ses.Statement{Op: ses.Closure, X: a.temp(), Func: f})
		// instanceof asks the function that was bound.
		test := &ses.Func{Name: f.Name, Arrow: true, Rest: a.temp(), Thrown: a.temp()}
		body{a.checker, a.at, test.Thrown}.invoke(a.this, "[Symbol.hasInstance]", test.Rest)
		a.give(a.store(bound, "[Symbol.hasInstance]", a.emit(ses.Statement{Op: ses.Closure, X: a.temp(), Func: test})))
	},
	"toString [Symbol.hasInstance]": inert,
	"constructor":                   nil,
}

func (a activation) visit(element ses.Var) ses.Var {
	return a.apply(a.arg[0], a.arg[1], 0, element, a.fresh(ses.Number), a.this)
}

var arrayStatics = natives{
	"isArray": inert,
	"from": func(a activation) {
		item := a.iterate(a.arg[0])
		a.convert(a.load(a.arg[0], "length"))
		a.move(item, a.load(a.arg[0], ses.Index))
		a.move(item, a.apply(a.arg[1], a.arg[2], 0, item, a.fresh(ses.Number)))
		a.give(a.store(a.emit(ses.Statement{Op: ses.Construct, X: a.fresh(ses.Array), Y: a.this}), ses.Index, item))
	},
}

var arrayMethods = natives{
	"push unshift": func(a activation) { a.elements(); a.store(a.this, ses.Index, a.args); a.give(a.fresh(ses.Number)) },
	"pop shift at": func(a activation) { a.convert(a.args); a.store(a.this, ses.Index, a.elements()); a.give(a.elements()) },
	"indexOf lastIndexOf includes": func(a activation) {
		a.elements()
		a.convert(a.arg[1])
		a.give(a.fresh(ses.Number), a.fresh(ses.Primitive))
	},
	"join":                         func(a activation) { a.convert(a.elements()); converts(a) },
	"toString":                     func(a activation) { a.give(a.invoke(a.this, "join")) },
	"slice":                        func(a activation) { a.convert(a.args); a.give(a.derived(a.elements())) },
	"reverse":                      func(a activation) { a.give(a.store(a.this, ses.Index, a.elements())) },
	"forEach some every findIndex": func(a activation) { a.visit(a.elements()); inert(a) },
	"find":                         func(a activation) { a.visit(a.elements()); a.give(a.elements()) },
	"filter":                       func(a activation) { a.visit(a.elements()); a.give(a.derived(a.elements())) },
	"map":                          func(a activation) { a.give(a.derived(a.visit(a.elements()))) },
	"values [Symbol.iterator]":     func(a activation) { a.give(a.iterator(a.elements())) },
	"concat": func(a activation) {
		item := a.elements()
		// A receiver that does not spread is an element itself.
		a.insert("Whole", variable(item), variable(a.this), a.at)
		a.unmodelled(a.load(a.this, "[Symbol.isConcatSpreadable]"), a.this)
		a.move(item, a.args)
		a.move(item, a.load(a.args, ses.Index))
		a.give(a.derived(item))
	},
	"sort": func(a activation) {
		item := a.elements()
		a.convert(item)
		a.convert(a.apply(a.arg[0], 0, 0, item, item))
		a.give(a.store(a.this, ses.Index, item))
	},
	"reduce reduceRight": func(a activation) {
		a.give(a.arg[1], a.elements(), a.apply(a.arg[0], 0, 0, a.result, a.elements(), a.fresh(ses.Number), a.this))
	},
}

var iteratorMethods = natives{
	"next":              func(a activation) { a.give(a.store(a.fresh(ses.Object), "value", a.load(a.this, valuesName))) },
	"return":            inert,
	"[Symbol.iterator]": givesThis,
}

var collectionMethods = natives{
	"has delete clear": inert,
	"get":              func(a activation) { a.give(a.load(a.this, valuesName)) },
	"set":              func(a activation) { a.give(a.store(a.store(a.this, keysName, a.arg[0]), valuesName, a.arg[1])) },
	"add":              func(a activation) { a.give(a.store(a.store(a.this, keysName, a.arg[0]), valuesName, a.arg[0])) },
	"keys":             func(a activation) { a.give(a.iterator(a.load(a.this, keysName))) },
	"values":           func(a activation) { a.give(a.iterator(a.load(a.this, valuesName))) },
	"entries [Symbol.iterator]": func(a activation) {
		item := a.load(a.this, valuesName)
		a.move(item, a.store(a.arrayOf(a.load(a.this, valuesName)), ses.Index, a.load(a.this, keysName)))
		a.give(a.iterator(item))
	},
	"forEach": func(a activation) {
		a.apply(a.arg[0], a.arg[1], 0, a.load(a.this, valuesName), a.load(a.this, keysName), a.this)
	},
}

var regExpMethods = natives{
	"test":                      func(a activation) { a.convert(a.args); matches(a) },
	"toString [Symbol.replace]": matches,
}

var primitiveMethods = natives{
	"charAt at slice substring substr trim trimStart trimEnd toLowerCase toUpperCase padStart padEnd repeat concat " +
		"startsWith endsWith includes normalize toString toFixed": func(a activation) { a.convert(a.this); converts(a) },
	"charCodeAt codePointAt indexOf lastIndexOf": func(a activation) { a.convert(a.this); computes(a) },
	"[Symbol.iterator]":                          func(a activation) { a.convert(a.this); a.give(a.iterator(a.fresh(ses.Primitive))) },
	// The first argument may have a method of its own for each of these.
	"replace replaceAll split search": func(a activation) {
		a.convert(a.this)
		a.convert(a.apply(a.arg[1], 0, a.fresh(ses.Primitive)))
		a.give(a.invoke(a.arg[0], "[Symbol.replace]", a.this, a.arg[1]), a.arrayOf(a.fresh(ses.Primitive)))
		converts(a)
	},
}
