package java

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// newUnit collects the imports and the names of the classes in a file.
func (w *world) newUnit(file *ir.File, root syntax.Node) *unit {
	u := &unit{world: w, file: file, imports: map[string]string{}, lombok: bytes.Contains(file.Text, []byte("lombok."))}
	u.scope.unit = u
	var classes, loose []syntax.Node
	for _, n := range itemsOf(nil, root) {
		switch kind := n.Kind(); {
		case kind == "package_declaration":
			u.pkg = dotted(n.NamedChild(n.NamedChildCount() - 1))
		case kind == "import_declaration":
			u.addImport(n)
		case isClassDeclaration(kind):
			classes = append(classes, n)
		case kind != "module_declaration":
			loose = append(loose, n)
		}
	}
	for _, n := range classes {
		u.classes = u.declare(n, qualify(u.pkg, n.Field("name").Text()), nil, &u.scope).family(u.classes)
	}
	if len(loose) > 0 {
		// Members outside any class make up one that is named after the file. So does
		// what is left of a class whose header is broken.
		name := qualify(u.pkg, strings.TrimSuffix(path.Base(file.Path), path.Ext(file.Path)))
		if i := slices.IndexFunc(u.classes, func(c *class) bool { return c.name == name }); i >= 0 {
			u.classes[i].items = append(u.classes[i].items, loose...)
		} else {
			c := u.newClass(root, name, nil, &u.scope)
			c.items = loose
			u.classes = append(u.classes, c)
		}
	}
	return u
}

// itemsOf appends the declarations in a body, looking into the errors there.
func itemsOf(items []syntax.Node, body syntax.Node) []syntax.Node {
	for n := range body.NamedChildren() {
		if n.IsError() || n.Kind() == "enum_body_declarations" {
			items = itemsOf(items, n)
		} else {
			items = append(items, n)
		}
	}
	return items
}

func isClassDeclaration(kind string) bool {
	switch kind {
	case "class_declaration", "interface_declaration", "enum_declaration", "record_declaration", "annotation_type_declaration":
		return true
	}
	return false
}

func modifiersOf(declaration syntax.Node) (mods modifiers) {
	for n := range modifierList(declaration).Children() {
		switch n.Kind() {
		case "static":
			mods |= static
		case "final":
			mods |= final
		case "abstract":
			mods |= abstract
		case "private":
			mods |= private
		case "public", "protected":
			mods |= public
		}
	}
	return mods
}

func modifierList(declaration syntax.Node) syntax.Node {
	if first := declaration.Child(0); first.Kind() == "modifiers" {
		return first
	}
	return syntax.Node{}
}

func (u *unit) newClass(n syntax.Node, name string, outer *class, in *scope) *class {
	c := u.world.newClass(name, 0)
	_, simple := splitLast(name)
	c.unit, c.source = u, &source{node: n, simple: simple, outer: outer}
	c.ir = &ir.Class{Name: name, File: u.file, Span: batch.Span(n)}
	c.scope = scope{parent: in, unit: u, body: c}
	return c
}

// declare makes a class and its member classes, with their names and nothing more.
func (u *unit) declare(n syntax.Node, name string, outer *class, in *scope) *class {
	c := u.newClass(n, name, outer, in)
	c.modifiers = modifiersOf(n)
	body := n.Field("body")
	switch n.Kind() {
	case "interface_declaration", "annotation_type_declaration":
		c.modifiers |= iface | abstract | static
	case "enum_declaration":
		c.modifiers |= enum | static
	case "record_declaration":
		c.modifiers |= record | final | static
	case "class_body":
		body = n
	}
	if outer != nil && outer.has(iface) && in == &outer.scope && body != n {
		c.modifiers |= static | public
	}
	c.setParams(declareVariables(n))
	c.scope.variables = c.params
	c.items = itemsOf(make([]syntax.Node, 0, body.ChildCount()), body)
	for _, item := range c.items {
		if isClassDeclaration(item.Kind()) {
			c.addClass(u.declare(item, qualify(name, item.Field("name").Text()), c, &c.scope))
		}
	}
	return c
}

// family appends c and the member classes in it, at any depth.
func (c *class) family(to []*class) []*class {
	to = append(to, c)
	for _, n := range c.nested {
		to = n.family(to)
	}
	return to
}

// resolveHeader resolves the bounds and the supertypes. It may reach into other files,
// so it runs on one goroutine for all but local classes.
func (c *class) resolveHeader() {
	c.state = started
	defer func() { c.state = done }()
	s := &scope{parent: c.scope.parent, unit: c.unit, variables: c.params}
	supers := c.supers
	switch {
	case c.has(enum):
		supers = append(supers, c.world.named(enumName).with(c.self))
	case c.has(record):
		supers = append(supers, c.world.typeNamed("java.lang.Record"))
	}
	if isClassDeclaration(c.node.Kind()) {
		for n := range c.node.NamedChildren() {
			switch n.Kind() {
			case "superclass":
				supers = append(supers, s.resolve(n.NamedChild(0)))
			case "super_interfaces", "extends_interfaces":
				supers = append(supers, s.resolveAll(n.ChildOfKind("type_list"))...)
			}
		}
	}
	c.supers = slices.DeleteFunc(supers, func(t *typ) bool { return !t.is(classType) || t.class == c || t.isObject() })
	s.boundVariables(c.params, c.node)
}

// declareMembers resolves the types of the fields and the signatures of the methods.
func (c *class) declareMembers() {
	if c.outer != nil && !c.has(static) && !c.has(local) {
		c.holdOuter()
	}
	if c.has(record) {
		c.declareComponents()
	}
	for _, n := range c.items {
		switch n.Kind() {
		case "field_declaration", "constant_declaration", "local_variable_declaration":
			c.declareFields(n)
		case "enum_constant":
			c.declareField(&field{modifiers: static | final | public | enum, name: n.Field("name").Text(), typ: c.self, node: n}, n)
		case "method_declaration", "annotation_type_element_declaration":
			c.declareMethod(c.signature(n, n.Field("name").Text(), n.Field("parameters")))
		case "constructor_declaration":
			c.declareMethod(c.signature(n, "new", n.Field("parameters")))
		case "compact_constructor_declaration":
			c.declareMethod(c.signature(n, "new", c.node.Field("parameters")))
		}
	}
	c.generateMembers()
}

// completeMembers does what depends on the members of other classes, so it runs on one
// goroutine for all but local classes.
func (c *class) completeMembers() {
	if c.unit.lombok {
		c.generateLombok()
	}
	// The IR tells fields apart by name, so one that hides another needs its own.
	for _, a := range c.ancestors()[1:] {
		if a.class.unit == nil || a.class.has(iface) {
			continue
		}
		for _, f := range c.fieldList {
			if hidden := a.class.fields[f.name]; hidden != nil && !hidden.has(static) && !f.has(static) {
				f.ir.Name = f.name + "$" + c.simple
			}
		}
	}
}

func (c *class) holdOuter() { c.outerField = c.syntheticField("this$"+c.outer.simple, c.outer.self) }

func (c *class) syntheticField(name string, t *typ) *ir.Field {
	f := &ir.Field{Name: name, Type: t.erased(), Class: c.ir, Span: ir.Span{Start: c.ir.Span.Start, End: c.ir.Span.Start}}
	c.ir.Fields = append(c.ir.Fields, f)
	return f
}

func (c *class) declareFields(n syntax.Node) {
	mods, t := modifiersOf(n), c.scope.resolve(n.Field("type"))
	if c.has(iface) {
		mods |= static | final | public
	}
	for d := range n.Fields("declarator") {
		f := &field{modifiers: mods, name: d.Field("name").Text(), node: n, value: d.Field("value")}
		f.typ = withDimensions(t, d.Field("dimensions"))
		c.declareField(f, d.Field("name"))
	}
}

func (c *class) declareField(f *field, at syntax.Node) {
	c.addField(f)
	f.hasValue = f.value.Valid()
	f.ir = &ir.Field{Name: f.name, Type: f.typ.erased(), Class: c.ir, Span: batch.Span(at)}
	c.fieldList, c.ir.Fields = append(c.fieldList, f), append(c.ir.Fields, f.ir)
	if f.has(static) {
		f.makeStatic()
	} else if !f.has(final) || !f.typ.isString() && f.typ.unboxed() == nil {
		c.mutable = true
	}
}

func (f *field) makeStatic() {
	c := f.class
	f.modifiers |= static
	f.ir.Static = true
	name := qualify(c.name, f.name)
	if twins := c.world.sources[c.name]; len(twins) > 0 && twins[0] == c {
		f.global = c.world.prog.Global(name)
	} else {
		// Classes of one name in different modules do not share their state.
		f.global = &ir.Var{Name: name, Shared: true}
	}
	f.global.Symbol = f.has(enum)
}

func (c *class) signature(n syntax.Node, name string, parameters syntax.Node) *method {
	m := &method{modifiers: modifiersOf(n), name: name, node: n, scope: &c.scope, result: voidType}
	if m.typeParams = declareVariables(n); m.typeParams != nil {
		m.scope = &scope{parent: m.scope, unit: c.unit, variables: m.typeParams}
		m.scope.boundVariables(m.typeParams, n)
	}
	if name != "new" {
		m.result = withDimensions(m.scope.resolve(n.Field("type")), n.Field("dimensions"))
	}
	if c.has(iface) && !m.has(private) {
		m.modifiers |= public
		if !n.Field("body").Valid() {
			m.modifiers |= abstract
		}
	}
	room := parameters.ChildCount() / 2
	m.params, m.formals = make([]*typ, 0, room), make([]formal, 0, room)
	for p := range parameters.NamedChildren() {
		if name, t := m.scope.parameter(p); name.Valid() && name.Text() != "this" {
			m.params, m.formals = append(m.params, t), append(m.formals, formal{name.Text(), p})
			if m.modifiers &^= varargs; p.Kind() == "spread_parameter" {
				m.modifiers |= varargs
			}
		}
	}
	return m
}

// parameter returns the name and the type of a formal parameter.
func (s *scope) parameter(n syntax.Node) (name syntax.Node, t *typ) {
	switch n.Kind() {
	case "identifier", "underscore_pattern":
		return n, nil
	case "formal_parameter":
		return n.Field("name"), withDimensions(s.resolve(n.Field("type")), n.Field("dimensions"))
	case "spread_parameter":
		element := n.Child(0)
		if element.Kind() == "modifiers" {
			element = n.Child(1)
		}
		return n.ChildOfKind("variable_declarator").Field("name"), arrayOf(s.resolve(element))
	}
	return name, nil
}

func (c *class) declareMethod(m *method) {
	c.addMethod(m)
	if m.scope == nil {
		m.scope = &c.scope
	}
	m.fn = ir.NewFunc(c.unit.file, nil, m.name, batch.Span(m.node))
	m.fn.Class, m.fn.Result, m.fn.Public = c.ir, m.result.erased(), m.has(public)
	m.fn.Abstract = m.generate == nil && !m.node.Field("body").Valid()
	c.methodList, c.ir.Methods = append(c.methodList, m), append(c.ir.Methods, m.fn)
}
