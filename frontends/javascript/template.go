package javascript

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template"
	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/ir"
)

// standard are the globals that a template's code means by their names, whatever its model holds.
var standard = []string{
	"Array", "BigInt", "Boolean", "Buffer", "Date", "Error", "Function", "Infinity", "Intl", "JSON", "Map", "Math", "NaN", "Number",
	"Object", "Promise", "RegExp", "Set", "String", "URL", "URLSearchParams", "atob", "btoa", "console", "decodeURI",
	"decodeURIComponent", "encodeURI", "encodeURIComponent", "escape", "eval", "isFinite", "isNaN", "parseFloat", "parseInt",
	"process", "require", "unescape",
}

// freeScope returns the object that holds a name which nothing declares: in a template its model,
// and elsewhere the global object.
func (l *lowerer) freeScope(name string) ir.Value {
	if model := l.lookup(emit.Model); l.inTemplate && model != nil && model.variable != nil && !slices.Contains(standard, name) {
		return l.b.Get(model.variable)
	}
	return l.global()
}

// given returns what a template calls by a name that nothing declares: an entry of its model, or a
// function that the program has given to templates. For any other callee it returns None.
func (l *lowerer) given(n node) ir.Value {
	if name := n.Text(); !l.inTemplate || n.Kind() != "identifier" || l.lookup(name) != nil || l.lookup(emit.Model) == nil || slices.Contains(standard, name) {
		return ir.None
	}
	return l.b.Load(l.b.Copy("", l.freeScope(n.Text()), l.b.Get(l.helpers())), n.Text())
}

// give lets templates call a value under a name, if its expression shows that it is a function or a library.
func (l *lowerer) give(name string, from node, value func() ir.Value) {
	b := l.bindingOf(from)
	if origin := l.origin(from); isFunction(from) || b != nil && (b.function.Valid() || b.imported != nil) || origin != "" && !strings.HasPrefix(origin, "global:") {
		l.giveValue(name, value())
	}
}

func (l *lowerer) giveValue(name string, value ir.Value) {
	table := l.b.New("Object")
	l.b.Store(table, name, value)
	l.b.Set(l.helpers(), table)
}

// noteLocal does that for an assignment to app.locals.name or res.locals.name.
func (l *lowerer) noteLocal(target, from node, value ir.Value) {
	object, name, _ := memberOf(target)
	if _, holder, _ := memberOf(object); holder == "locals" {
		l.give(name, from, func() ir.Value { return value })
	}
}

// helpers holds each object of functions that the program gives to a template engine.
func (l *lowerer) helpers() *ir.Var { return l.prog.Global("template helpers") }

// noteHelpers lets templates call the functions that a call registers as helpers or filters.
func (l *lowerer) noteHelpers(site *callSite, name string, args actuals) {
	switch {
	case args.spread || len(args.values) == 0:
	case name == "registerHelper" && len(args.values) == 1:
		l.b.Set(l.helpers(), args.values[0])
	case name == "registerHelper" || name == "addFilter" || name == "setFilter":
		if helper, ok := stringOf(site.arg(0)); ok && len(args.values) > 1 {
			l.giveValue(helper, args.values[1])
		}
	case name == "render" && site.arg(1).Kind() == "object":
		for property := range site.arg(1).NamedChildren() {
			key, from := property.Field("key").Text(), property.Field("value")
			if b := l.lookup(property.Text()); property.Kind() == "shorthand_property_identifier" && b != nil && (b.function.Valid() || b.origin != "") {
				l.giveValue(b.name, l.read(b.name))
			} else {
				l.give(key, from, func() ir.Value { return l.b.Load(args.values[1], key) })
			}
		}
	case site.arg(0).Kind() == "object" && strings.HasPrefix(l.origin(site.callee), "express-handlebars:"):
		l.b.Set(l.helpers(), l.b.Load(args.values[0], "helpers"))
	}
}

// An inlined template is one that a file has in a string, with the functions that were made of it.
type inlined struct {
	at    ir.Span
	funcs []*ir.Func
}

// inlineTemplate lowers a call that compiles or renders a constant template, as the function that the
// engine would make of it. It returns None for any other call.
func (l *lowerer) inlineTemplate(site *callSite, origin string) ir.Value {
	if !template.Compiles(origin) && !template.Renders(origin) {
		return ir.None
	}
	text, constant := stringOf(uncast(site.arg(0)))
	if b := l.bindingOf(site.arg(0)); b != nil && b.imported != nil {
		text, constant = b.imported.constant().text, b.imported.constant().kind == ir.String
	} else if b != nil {
		text, constant = b.text, b.text != ""
	}
	if !constant {
		return ir.None
	}
	function := template.Inline(origin, text, site.arg(1).Text())
	if !function.Valid() {
		return ir.None
	}
	// The template sees none of the file's names.
	inner := &lowerer{
		project: l.project, module: l.module, b: l.b, fn: l.fn, inTemplate: true, strict: true,
		names: map[string]*binding{}, hoisted: l.hoisted, salvaged: l.salvaged, searched: l.searched, exports: l.exports,
	}
	inner.bind(emit.Engine).imported = &export{source: source{library: emit.Library}}
	first := len(l.module.file.Funcs)
	compiled := inner.functionExpression(function, signature{name: "the template"})
	l.module.inlined = append(l.module.inlined, inlined{span(site.arg(0)), slices.Clone(l.module.file.Funcs[first:])})
	if template.Compiles(origin) {
		return compiled
	}
	return l.invoke(site, ir.Call{}, compiled, ir.None, l.arguments(site.args[1:]))
}

// placeInlined puts all of each inlined template where its string is.
func (m *module) placeInlined() {
	for _, t := range m.inlined {
		for _, f := range t.funcs {
			f.Move(func(ir.Span) ir.Span { return t.at })
			template.RestoreNames(f)
		}
	}
}
