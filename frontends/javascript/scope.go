package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/javascript/internal/resolve"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// lowerer lowers one file.
type lowerer struct {
	*project
	module *module
	b      *ir.Builder
	fn     *function

	// names holds the innermost binding of each name, and declared every binding in
	// scope, outermost first.
	names    map[string]*binding
	declared []*binding
	scope    int         // where the innermost scope starts in declared
	withs    []withScope // the with statements around the current place

	// inTemplate says that the code is the translation of one.
	inTemplate bool

	strict   bool
	exports  *ir.Var // the CommonJS variable, or the namespace object of an ES module
	hoisted  map[node]*ir.Func
	salvaged map[node]bool
	searched map[node]bool // the nodes whose errors have all been salvaged
	repeated int           // bytes of source that were lowered more than once
}

// binding is a declared name.
type binding struct {
	name     string
	variable *ir.Var // nil for an import
	shadowed *binding
	position int // in lowerer.declared
	hidden   bool
	used     bool
	assigned bool

	imported *export // what an import stands for
	// mirrors are the properties that follow the variable: its exports, or its place on
	// the global object.
	mirrors []mirror

	declared declared // its type
	// properties are those of the table that it is declared as.
	properties map[string]literal
	// settles is the variable that a call of this parameter of an executor writes.
	settles *ir.Var
	// rejection holds what the promise in the variable was rejected with.
	rejection *ir.Var

	// The rest describes the value that it was last given, in source order.
	origin    string // how it is reached from a library, as in "util:inherits"
	function  node   // the function literal
	primitive bool
	isMap     bool
	throws    bool   // it is a function that never returns, and nothing reassigns it
	text      string // the constant string, or the field that stands for a symbol
	// texts are the specifiers that it may hold otherwise. The list is nil if they are past a limit.
	texts *[]string
}

// mirror is a property of an object, or of the global object if that is nil.
type mirror struct {
	object *ir.Var
	name   string
}

// withScope is a with statement, whose object comes before the first so many bindings.
type withScope struct {
	object   *ir.Var
	bindings int
}

// enter opens a scope, and returns what leave needs to close it.
func (l *lowerer) enter() (outer int) {
	outer, l.scope = l.scope, len(l.declared)
	return outer
}

func (l *lowerer) leave(outer int) {
	for i := len(l.declared) - 1; i >= l.scope; i-- {
		l.names[l.declared[i].name] = l.declared[i].shadowed
	}
	l.declared, l.scope = l.declared[:l.scope], outer
}

// local returns the binding of a name in the innermost scope, or nil.
func (l *lowerer) local(name string) *binding {
	if b := l.names[name]; b != nil && b.position >= l.scope {
		return b
	}
	return nil
}

// declare returns the binding of a name in the innermost scope, making it if need be.
func (l *lowerer) declare(name string) *binding {
	b := l.local(name)
	if b == nil {
		b = l.bind(name)
	}
	if b.variable == nil {
		b.variable, b.imported = l.b.NewVar(name), nil
	}
	return b
}

func (l *lowerer) bind(name string) *binding {
	b := &binding{name: name, shadowed: l.names[name], position: len(l.declared)}
	l.names[name] = b
	l.declared = append(l.declared, b)
	return b
}

func (l *lowerer) declareAll(pattern node) {
	declaredNames(pattern, func(name node) {
		b := l.declare(name.Text())
		if t, ok := l.module.tables[b.name]; ok && t.at == name.Start() {
			b.properties = t.properties
		}
	})
}

func (l *lowerer) lookup(name string) *binding {
	b := l.names[name]
	for b != nil && b.hidden {
		b = b.shadowed
	}
	return b
}

// bindingOf returns the binding of an expression that is a declared name, or nil.
func (l *lowerer) bindingOf(n node) *binding {
	if n.Kind() != "identifier" {
		return nil
	}
	return l.lookup(n.Text())
}

// isFree reports whether n is that name and nothing in the file declares it.
func (l *lowerer) isFree(n node, name string) bool { return n.Text() == name && l.lookup(name) == nil }

func (l *lowerer) temporary(value ir.Value) *ir.Var {
	v := l.b.NewVar("")
	l.b.Set(v, value)
	return v
}

func (l *lowerer) undefined() ir.Value { return l.b.Const(ir.Undefined, "undefined") }

func (l *lowerer) global() ir.Value { return l.b.External("global") }

func (l *lowerer) read(name string) ir.Value {
	b := l.lookup(name)
	value := l.readBinding(b, name)
	for _, w := range l.withs {
		if b == nil || b.position < w.bindings {
			value = l.b.Copy("", value, l.load(l.b.Get(w.object), key{field: name}))
		}
	}
	return value
}

func (l *lowerer) readBinding(b *binding, name string) ir.Value {
	switch {
	case b == nil:
		return l.readFree(name)
	case b.imported != nil:
		return l.readExport(*b.imported)
	}
	b.used = true
	value := l.b.Get(b.variable)
	if len(b.mirrors) > 0 && b.mirrors[0].object == nil && l.traits[name]&setsGlobal != 0 {
		return l.b.Copy("", value, l.b.Load(l.global(), name))
	}
	return value
}

func (l *lowerer) readFree(name string) ir.Value {
	switch {
	case name == "undefined":
		return l.undefined()
	case name == "module":
		return l.b.Get(l.module.record)
	case name == "exports":
		return l.b.Get(l.exports)
	case l.inTemplate && name == emit.Helpers:
		return l.b.Get(l.helpers())
	case name == "arguments" && l.fn.arguments != nil:
		return l.b.Get(l.fn.arguments)
	case isGlobalName(name):
		return l.global()
	}
	return l.b.Load(l.freeScope(name), name)
}

// write assigns to a name. from is the expression that gave the value, if there is one.
func (l *lowerer) write(name string, value ir.Value, from node) {
	b := l.lookup(name)
	for _, w := range l.withs {
		if b == nil || b.position < w.bindings {
			l.store(l.b.Get(w.object), key{field: name}, value)
		}
	}
	switch {
	case b == nil && name == "exports":
		l.b.Set(l.exports, value)
	case b == nil:
		l.b.Store(l.freeScope(name), name, value)
	case b.variable != nil:
		l.b.Set(b.variable, value)
		l.describe(b, value, from)
		for _, m := range b.mirrors {
			if m.object == nil {
				l.b.Store(l.global(), m.name, value)
			} else {
				l.b.Store(l.b.Get(m.object), m.name, value)
			}
		}
	}
}

func (l *lowerer) describe(b *binding, value ir.Value, from node) {
	from = uncast(from)
	b.assigned, b.primitive = true, l.isPrimitive(value, from)
	b.origin, b.text, b.function, b.settles, b.throws = l.origin(from), "", node{}, nil, false
	if isFunction(from) || from.Kind() == "function_declaration" {
		b.function = from
		b.throws = l.module.traits[b.name]&reassigned == 0 && onlyThrows(from)
	}
	constant := from.Parent().Parent().Child(0).Kind() == "const"
	if l.describeText(b, from, constant); constant {
		b.isMap = l.isFree(from.Field("constructor"), "Map")
		if l.isFree(from.Field("function"), "Symbol") {
			b.text = "@@" + b.name
		}
	}
}

// origin returns how an expression is reached from a library or the global object, in
// the form "module:a.b", or "" if the syntax does not show it.
func (l *lowerer) origin(n node) string {
	n = uncast(n)
	switch n.Kind() {
	case "identifier":
		if b := l.lookup(n.Text()); b != nil {
			return b.origin
		}
		if name := n.Text(); isGlobalName(name) {
			return "global:"
		} else if name != "module" && name != "exports" && name != "arguments" {
			return "global:" + name
		}
	case "call_expression":
		if specifier, ok := stringOf(n.Field("arguments").NamedChild(0)); ok && l.isRequire(n.Child(0)) {
			return export{source: l.resolveAs(l.module, specifier, resolve.Require)}.origin()
		}
		if isPromisify(n) {
			return l.origin(n.Field("arguments").NamedChild(0))
		}
	default:
		if object, name, ok := memberOf(n); ok && n.End()-n.Start() < limits.OriginBytes {
			return memberOrigin(l.origin(object), name)
		}
	}
	return ""
}

func memberOrigin(object, name string) string {
	switch {
	case object == "" || len(object) > limits.OriginBytes:
		return ""
	case !strings.HasSuffix(object, ":"):
		return object + "." + name
	case name == "default":
		return object
	}
	return object + name
}

// hoistVariables declares the var statements below n in the innermost scope.
func (l *lowerer) hoistVariables(parent node, top bool) {
	for n := range parent.NamedChildren() {
		switch n.Kind() {
		case "variable_declaration":
			for d := range n.NamedChildren() {
				l.hoistVariable(d.Child(0), top && d.Field("value").Valid())
			}
		case "function_declaration", "generator_function_declaration":
			// Outside strict mode a function is visible after the block that declares it.
			if !top && !l.strict {
				l.hoistVariable(n.Field("name"), true)
			}
		case "for_in_statement":
			if n.Field("kind").Kind() == "var" {
				l.hoistVariable(n.Field("left"), true)
			}
			l.hoistVariables(n, false)
		case "export_statement":
			l.hoistVariables(n, top)
		case "statement_block", "if_statement", "else_clause", "for_statement", "while_statement", "do_statement",
			"try_statement", "catch_clause", "finally_clause", "switch_statement", "switch_body", "switch_case",
			"switch_default", "labeled_statement", "with_statement", "ERROR":
			l.hoistVariables(n, false)
		}
	}
}

func (l *lowerer) hoistVariable(pattern node, assigned bool) {
	declaredNames(pattern, func(name node) {
		if l.local(name.Text()) != nil {
			return
		}
		if b := l.declare(name.Text()); !assigned {
			l.b.Set(b.variable, l.undefined())
		}
	})
}

// declareLexical declares what the statements of a block declare in its own scope.
func (l *lowerer) declareLexical(block node) {
	eachStatement(block, func(n node) {
		switch n.Kind() {
		case "function_declaration", "generator_function_declaration":
			if b := l.lookup(n.Field("name").Text()); l.strict || b == nil || b.position < l.fn.scope {
				l.declareAll(n)
			}
		case "lexical_declaration", "class_declaration", "abstract_class_declaration", "import_alias",
			"enum_declaration", "internal_module", "module":
			l.declareAll(n)
		case "assignment_expression":
			if n.Child(0).Kind() == "using" {
				l.declareAll(n.Field("left"))
			}
		}
	})
}

// hoistFunctions makes the closures that a block declares. Their bodies are lowered
// where they stand.
func (l *lowerer) hoistFunctions(block node) {
	eachStatement(block, func(n node) {
		if kind := n.Kind(); kind == "function_declaration" || kind == "generator_function_declaration" {
			name := n.Field("name")
			f := ir.NewFunc(l.module.file, l.b.Func, name.Text(), span(n))
			l.hoisted[n] = f
			l.b.Span = f.Span
			l.write(name.Text(), l.b.Closure(f), n)
		}
	})
}

// eachStatement visits the statements that share the scope of a block, unwrapped.
func eachStatement(block node, visit func(node)) {
	for n := range block.NamedChildren() {
		switch n.Kind() {
		case "export_statement", "expression_statement", "switch_case", "switch_default", "ERROR":
			eachStatement(n, visit)
		default:
			visit(n)
		}
	}
}
