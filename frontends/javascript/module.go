package javascript

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// export is a member of a module, or the module itself if name is empty.
type export struct {
	source
	name string
}

func (e export) origin() string {
	switch {
	case e.module != nil:
		return ""
	case e.name == "":
		return e.library + ":"
	}
	return memberOrigin(e.library+":", e.name)
}

func lowerModule(p *project, m *module) {
	root := m.tree.Root()
	body := ir.NewFunc(m.file, nil, "", span(root))
	body.Init, body.Exports, body.Directives = true, m.record, directives(root)
	l := &lowerer{
		project: p, module: m, b: ir.Build(body), fn: &function{}, inTemplate: m.file.Template != "",
		names: map[string]*binding{}, hoisted: map[node]*ir.Func{}, salvaged: map[node]bool{}, searched: map[node]bool{},
		strict: m.es || strings.Contains(operand(root).Text(), "use strict"),
	}
	record, exports := l.b.New("Object"), l.b.New("Object")
	l.b.Store(record, "exports", exports)
	l.b.Set(m.record, record)
	l.exports = l.temporary(exports)

	script := !m.es && !m.commonJS
	if script {
		l.fn.this = l.temporary(l.global())
	} else {
		l.fn.this = l.temporary(exports)
	}
	for _, name := range slices.Sorted(maps.Keys(m.imports)) {
		e := l.follow(m, m.imports[name])
		b := l.bind(name)
		b.imported, b.origin = &e, e.origin()
		b.primitive = e.constant().kind != ir.NotConst
	}
	l.hoistVariables(root, true)
	if script {
		// The variables and functions of a script are properties of the global object.
		eachStatement(root, func(n node) {
			if n.Kind() == "function_declaration" || n.Kind() == "class_declaration" {
				l.declareAll(n)
			}
		})
		for _, b := range l.declared {
			b.mirrors = []mirror{{name: b.name}}
		}
	}
	l.declareLexical(root)
	l.linkExports(exports)
	l.hoistFunctions(root)
	l.statements(root)
}

// linkExports makes the namespace object follow the variables that are exported, and
// gives it what is exported from other modules.
func (l *lowerer) linkExports(exports ir.Value) {
	m := l.module
	for _, specifier := range m.stars {
		l.exportAll(exports, l.moduleValue(l.resolve(m, specifier)))
	}
	for _, name := range slices.Sorted(maps.Keys(m.exports)) {
		from := m.exports[name]
		if from.specifier != "" {
			l.b.Store(exports, name, l.readExport(l.follow(m, from)))
		} else if b := l.lookup(from.name); b != nil && b.imported != nil {
			l.b.Store(exports, name, l.readExport(*b.imported))
		} else if b != nil {
			b.mirrors = append(b.mirrors, mirror{l.exports, name})
		}
	}
}

func (l *lowerer) exportAll(exports, from ir.Value) {
	// A library's members cannot be listed, so they are inherited instead.
	if l.b.Instr(from).Op == ir.OpExternal {
		l.b.Inherit(exports, from)
	} else {
		l.b.Spread(exports, from, "default")
	}
}

// follow goes through re-exports to the module that defines a name.
func (p *project) follow(from *module, i imported) export {
	start := export{p.resolve(from, i.specifier), i.name}
	if found, ok := p.definition(start, nil); ok {
		return found
	}
	return start
}

func (p *project) definition(e export, seen map[export]bool) (export, bool) {
	m := e.module
	if m == nil || e.name == "" {
		return e, true
	}
	next, listed := m.exports[e.name]
	if listed && next.specifier == "" {
		if next = m.imports[next.name]; next.specifier == "" {
			return e, true
		}
	}
	if seen[e] || !listed && (len(m.stars) == 0 || e.name == "default") {
		return e, false
	}
	if seen == nil {
		seen = map[export]bool{}
	}
	seen[e] = true
	if listed {
		e = export{p.resolve(m, next.specifier), next.name}
		if found, ok := p.definition(e, seen); ok {
			return found, true
		}
		return e, true
	}
	if home := m.starred()[e.name]; home != nil {
		return p.definition(export{source{module: home}, e.name}, seen)
	}
	if len(m.stars) == 1 && len(seen) == 1 {
		if from := p.resolve(m, m.stars[0]); from.module == nil {
			return export{from, e.name}, true
		}
	}
	return e, false
}

// starredBy searches the modules that a barrel exports whole, and those that they do, in order.
func (p *project) starredBy(barrel *module) map[string]*module {
	homes, seen := map[string]*module{}, map[*module]bool{barrel: true}
	var search func(m *module)
	search = func(m *module) {
		for _, specifier := range m.stars {
			from := p.resolve(m, specifier).module
			if from == nil || seen[from] {
				continue
			}
			seen[from] = true
			for name := range from.exports {
				homes[name] = cmp.Or(homes[name], from)
			}
			search(from)
		}
	}
	search(barrel)
	return homes
}

// constant returns the literal that the export is declared as, if it is one.
func (e export) constant() literal {
	if e.module == nil || e.module.exports[e.name].specifier != "" {
		return literal{}
	}
	return e.module.constants[e.module.exports[e.name].name]
}

func (l *lowerer) readExport(e export) ir.Value {
	if c := e.constant(); c.kind != ir.NotConst {
		return l.b.Const(c.kind, c.text)
	}
	module := l.moduleValue(e.source)
	switch {
	case e.name == "" || e.name == "default" && e.module == nil:
		return module
	case e.name == "default" && !e.module.es:
		return l.b.Copy("", module, l.b.Load(module, "default"))
	}
	return l.b.Load(module, e.name)
}

func (l *lowerer) moduleValue(s source) ir.Value {
	switch {
	case s.module != nil:
		return l.b.Load(l.b.Get(s.module.record), "exports")
	case path.Ext(s.library) == ".json":
		return l.b.New("Object")
	}
	return l.b.External(s.library)
}

// namespaceOf returns what an ES import of the whole module gives, in which a CommonJS
// module is its own default export.
func (l *lowerer) namespaceOf(s source) ir.Value {
	if s.module == nil || s.module.es {
		return l.moduleValue(s)
	}
	return l.withDefault(l.moduleValue(s))
}

func (l *lowerer) withDefault(module ir.Value) ir.Value {
	if l.b.Instr(module).Op == ir.OpExternal {
		return module
	}
	wrapper := l.b.New("Object")
	l.b.Store(wrapper, "default", module)
	return l.b.Copy("", module, wrapper)
}

func (l *lowerer) importStatement(n node) {
	// Resolving notes that the file is imported, even if only for its effects.
	if specifier, ok := stringOf(n.Field("source")); ok && !n.ChildOfKind("import_clause").Valid() {
		l.resolve(l.module, specifier)
	}
}

func (l *lowerer) exportStatement(n node) {
	if declaration := n.Field("declaration"); declaration.Valid() {
		l.statement(declaration)
	} else if value := n.Field("value"); value.Valid() {
		v := l.namedExpr(value, "default")
		l.b.Store(l.b.Get(l.exports), "default", v)
	} else if n.ChildOfKind("=").Valid() {
		v := l.expr(operand(n))
		l.b.Store(l.b.Get(l.module.record), "exports", v)
	}
}
