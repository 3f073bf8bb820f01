package javascript

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// typeNames appends the names of the types that a value of type n may have.
func typeNames(names []string, n node) []string {
	switch n.Kind() {
	case "type_identifier", "nested_type_identifier", "member_expression":
		return append(names, n.Text())
	case "generic_type":
		switch name := n.Field("name").Text(); name {
		case "Promise", "Awaited", "Readonly", "Partial", "Required", "NonNullable", "Pick", "Omit":
			return typeNames(names, n.Field("type_arguments").NamedChild(0))
		default:
			return append(names, name)
		}
	case "type_annotation", "type_arguments", "union_type", "intersection_type", "parenthesized_type", "extends_type_clause", "implements_clause":
		for c := range n.NamedChildren() {
			names = typeNames(names, c)
		}
	}
	return names
}

// typeSet is what some type names stand for.
type typeSet struct {
	paths []string // library types, as in "express:Request()"
	seen  map[typeName]bool
}

type typeName struct {
	module *module
	name   string
}

// addType follows a type name of a module to the library types that it is made from.
func (p *project) addType(set *typeSet, m *module, name string) {
	if set.seen[typeName{m, name}] {
		return
	}
	set.seen[typeName{m, name}] = true
	if parts, ok := m.types[name]; ok {
		for _, part := range parts {
			p.addType(set, m, part)
		}
		return
	}
	first, rest, qualified := strings.Cut(name, ".")
	path := ""
	i, ok := m.imports[first]
	if specifier, member, inline := importedType(name); inline {
		i, rest, qualified, ok = imported{specifier: specifier}, member, true, true
	}
	if ok {
		if qualified && i.name == "" {
			i.name, rest, qualified = strings.Cut(rest, ".")
		}
		e := p.follow(m, i)
		if path = e.origin(); e.module != nil && !qualified {
			p.addType(set, e.module, e.module.exports[e.name].name)
		} else if qualified {
			path = memberOrigin(path, rest)
		}
	} else if !m.classes[name] && isPlatformType(name) {
		path = "global:" + name
	}
	if path != "" && !strings.HasPrefix(path, "./") && !slices.Contains(set.paths, path+"()") {
		set.paths = append(set.paths, path+"()")
	}
}

// isPlatformType reports whether a type that the file does not declare is one of the web
// platform's, and not a type parameter or an ambient type of the project.
func isPlatformType(name string) bool {
	switch name {
	case "Request", "Response", "Headers", "FormData", "URL", "URLSearchParams", "Document", "Window", "Location",
		"Element", "Storage", "WebSocket", "XMLHttpRequest", "MessageEvent":
		return true
	}
	return strings.HasPrefix(name, "HTML") && strings.HasSuffix(name, "Element")
}

// annotated marks a value with the library types that an annotation names. No type makes
// a value Scalar, since nothing checks types when the program runs.
func (l *lowerer) annotated(value ir.Value, annotation node) ir.Value {
	if !annotation.Valid() {
		return value
	}
	return l.libraryTyped(value, typeNames(nil, annotation))
}

func (l *lowerer) libraryTyped(value ir.Value, names []string) ir.Value {
	set := typeSet{seen: map[typeName]bool{}}
	for _, name := range names {
		first, rest, qualified := strings.Cut(name, ".")
		// A library may also have been required into a variable.
		if b := l.lookup(first); b != nil && b.imported == nil && b.origin != "" && qualified {
			set.paths = append(set.paths, memberOrigin(b.origin, rest)+"()")
		} else {
			l.addType(&set, l.module, name)
		}
	}
	for _, path := range set.paths {
		value = l.b.Copy(path, value)
	}
	return value
}

// injected adds to a value an instance of each scanned class that its types name. In a managed
// class that is the one instance that everything shares, and an interface names its implementers.
func (l *lowerer) injected(value ir.Value, names []string, managed bool) ir.Value {
	values := []ir.Value{l.libraryTyped(value, names)}
	for _, name := range names {
		var class ir.Value
		if l.isClass(name) {
			class = l.read(name)
		} else if m, own := l.declaredType(l.module, name); m != nil && managed {
			class = l.b.Get(l.implementers(m, own))
		} else {
			continue
		}
		instance := l.b.New("Object")
		l.b.Instr(instance).Name = ir.Declared
		l.b.Inherit(instance, l.b.Load(class, "prototype"))
		if values = append(values, instance); managed {
			values = append(values, l.b.Load(class, ir.Instance))
		}
	}
	return l.anyOf(values...)
}

// declaredType returns the module that declares an interface or a type alias, and its name there.
func (p *project) declaredType(m *module, name string) (*module, string) {
	if i, ok := m.imports[name]; ok {
		e := p.follow(m, i)
		if e.module == nil {
			return nil, ""
		}
		m, name = e.module, cmp.Or(e.module.exports[e.name].name, e.name)
	}
	if _, ok := m.types[name]; !ok {
		return nil, ""
	}
	return m, name
}

// implementers returns the variable that holds the classes which implement a type.
func (p *project) implementers(m *module, name string) *ir.Var {
	return p.prog.Global("implementers:" + m.file.Path + ":" + name)
}

// implement records a class as an implementer of some types of a module, and of those that they extend.
func (l *lowerer) implement(class ir.Value, m *module, names []string, seen map[*ir.Var]bool) {
	for _, name := range names {
		if home, own := l.declaredType(m, name); home != nil && !seen[l.implementers(home, own)] {
			seen[l.implementers(home, own)] = true
			l.b.Set(l.implementers(home, own), class)
			l.implement(class, home, home.types[own], seen)
		}
	}
}

func (l *lowerer) isClass(name string) bool { return l.className(name) != "" }

// className returns the ir.Param.Class of a scanned class, and "" for any other name.
func (l *lowerer) className(name string) string {
	b, m := l.lookup(name), l.module
	if b != nil && b.imported != nil {
		if m = b.imported.module; m != nil {
			name = m.exports[b.imported.name].name
		}
	}
	if b == nil || m == nil || !m.classes[name] {
		return ""
	}
	return m.file.Path + ":" + name
}

// declaredClass returns the ir.Param.Class of a type annotation.
func (l *lowerer) declaredClass(annotation node) string {
	n := annotation.NamedChild(0)
	if text := n.Text(); text == "number" || text == "boolean" || text == "string" {
		return text
	}
	if n.Kind() == "array_type" {
		n = n.NamedChild(0)
	}
	if n.Kind() != "type_identifier" {
		return ""
	}
	return l.className(n.Text())
}

// decorators lowers the decorators of a class, a member or a parameter.
func (l *lowerer) decorators(n node) []ir.Annotation {
	annotations, _ := l.injectors(n)
	return annotations
}

// injectors is decorators that also returns the values of those with "inject" in their names.
// Each stands for what is injected, so that a model of its call can say what that is.
func (l *lowerer) injectors(n node) (annotations []ir.Annotation, supplied []ir.Value) {
	for d := range n.Fields("decorator") {
		a, value := l.decorator(d)
		annotations = append(annotations, a)
		if name := a.Name[strings.LastIndexAny(a.Name, ":.")+1:]; strings.Contains(strings.ToLower(name), "inject") {
			supplied = append(supplied, value)
		}
	}
	return annotations, supplied
}

// decorator evaluates a decorator and describes it. The first argument is "value" and
// the others go by position. A name from a library is given as its path, and another as it is written.
func (l *lowerer) decorator(d node) (ir.Annotation, ir.Value) {
	n := bare(operand(d))
	value := l.expr(n)
	a := ir.Annotation{}
	if n.Kind() == "call_expression" {
		a.Args = map[string]string{}
		for i, arg := range listOf(n.Field("arguments")) {
			if i == 0 {
				l.describeArgument(a.Args, "value", arg)
			} else {
				l.describeArgument(a.Args, strconv.Itoa(i), arg)
			}
		}
		n = n.Child(0)
	}
	if a.Name = l.origin(n); a.Name == "" {
		a.Name = keyNode(n).Text()
	}
	return a, value
}

func (l *lowerer) describeArgument(args map[string]string, name string, n node) {
	text := l.origin(n)
	if value, ok := literalOf(n); ok {
		text = value.text
	}
	switch n.Kind() {
	case "identifier", "member_expression":
		text = cmp.Or(text, n.Text())
	case "new_expression":
		text = l.origin(n.Field("constructor"))
		if options := n.Field("arguments").NamedChild(0); options.Kind() == "object" {
			l.describeArgument(args, name, options)
		}
	case "regex":
		text = n.Text()
	case "array":
		for element := range n.NamedChildren() {
			l.describeArgument(args, name, element)
		}
	case "object":
		for member := range n.NamedChildren() {
			if key, ok := propertyName(member.Field("key")); ok {
				l.describeArgument(args, key, member.Field("value"))
			}
		}
	}
	if text != "" && args[name] != "" {
		args[name] += "," + text
	} else if text != "" {
		args[name] = text
	}
}

// container returns the object of an enum or a namespace, which may extend a class, a
// function or an earlier declaration of the same name.
func (l *lowerer) container(name node) ir.Value {
	object := l.b.New("Object")
	if outer, member, ok := memberOf(name); ok {
		holder := l.container(outer)
		l.b.Store(holder, member, object)
		return l.b.Load(holder, member)
	}
	b := l.lookup(name.Text())
	if b != nil && b.variable != nil && b.assigned {
		return l.b.Get(b.variable)
	}
	l.write(name.Text(), object, node{})
	return object
}

func (l *lowerer) enum(n node) {
	object := l.container(n.Field("name"))
	outer := l.enter()
	value := l.b.Const(ir.Float, "-1")
	for member := range n.Field("body").NamedChildren() {
		l.b.Span = span(member)
		key := member
		if member.Kind() == "enum_assignment" {
			key, value = member.Field("name"), l.expr(member.Field("value"))
		} else {
			value = l.scalar(l.b.Binary("+", value, l.b.Const(ir.Float, "1")))
		}
		name, _ := propertyName(key)
		l.b.Store(object, name, value)
		l.b.Set(l.declare(name).variable, value)
	}
	l.leave(outer)
}

func (l *lowerer) namespace(n node) {
	name, body := n.Field("name"), n.Field("body")
	if name.Kind() == "string" {
		return
	}
	object := l.temporary(l.container(name))
	outer := l.enter()
	l.hoistVariables(body, true)
	l.declareLexical(body)
	for statement := range body.NamedChildren() {
		declaredNames(statement.Field("declaration"), func(name node) {
			if b := l.local(name.Text()); b != nil {
				b.mirrors = append(b.mirrors, mirror{object, b.name})
			}
		})
	}
	l.hoistFunctions(body)
	l.statements(body)
	l.leave(outer)
}
