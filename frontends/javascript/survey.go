package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

type node = syntax.Node

// A trait is something that some file does with a property name. The calls that the
// language makes implicitly are emitted only for names that have the trait.
type trait uint16

const (
	hasGetter   trait = 1 << iota // a getter is defined under the name
	hasSetter                     // a setter is defined under the name
	hasMethod                     // a function is defined under the name, which the lowering treats specially
	setsGlobal                    // it is assigned as a property of the global object
	awaited                       // a variable of the name is awaited, or has its then or catch called
	promisified                   // a variable or property of the name is given the result of promisify
	reassigned                    // a variable of the name is the target of an assignment
	followed                      // the property is read for more than its name or identity
	holdsMap                      // a variable or property of the name is given a new Map
)

// outline is what the survey finds in one file.
type outline struct {
	es       bool // it has import or export declarations
	commonJS bool // it mentions require, module or exports
	traits   map[string]trait
	amdNames []string
	requires []string // the constant specifiers that it requires
	// usesArguments holds the IDs of the functions that mention their arguments object.
	usesArguments map[int]bool

	imports map[string]imported // by local name
	exports map[string]imported // by exported name; without a specifier, name is local
	stars   []string            // the specifiers of "export * from"
	// constants holds the top-level constants whose value is a literal.
	constants map[string]literal
	tables    map[string]table    // by name; of two with one name, the last
	classes   map[string]bool     // the top-level classes
	types     map[string][]string // what each interface or alias is made from
	// members holds, for each of those, the type names of the properties that it declares itself.
	members map[string]map[string][]string
}

// imported is a name in another module. The empty name is the module itself.
type imported struct{ specifier, name string }

func survey(root node) outline {
	o := outline{
		traits: map[string]trait{}, usesArguments: map[int]bool{}, imports: map[string]imported{}, exports: map[string]imported{},
		constants: map[string]literal{}, classes: map[string]bool{}, types: map[string][]string{}, tables: map[string]table{},
		members: map[string]map[string][]string{},
	}
	o.topLevel(root)
	o.walk(root)
	o.dropChangeable(root)
	return o
}

func (o *outline) walk(n node) {
	switch n.Kind() {
	case "identifier":
		if name := n.Text(); name == "require" || name == "module" || name == "exports" {
			o.commonJS = true
		} else if name == "arguments" {
			o.noteArguments(n)
		}
	case "method_definition":
		o.member(n, n.Field("name"))
	case "pair", "field_definition", "public_field_definition":
		o.member(n, memberName(n))
		o.noteValue(memberName(n), n.Field("value"))
	case "variable_declarator":
		o.noteValue(n.Child(0), n.Field("value"))
		o.noteObject(n)
	case "enum_declaration":
		o.noteEnum(n)
	case "assignment_expression":
		o.assignment(n.Field("left"), n.Field("right"))
	case "call_expression":
		o.call(n)
	case "await_expression":
		o.noteAwaited(operand(n))
	case "member_expression":
		if name := lastChild(n).Text(); name == "then" || name == "catch" {
			o.noteAwaited(n.Child(0))
		} else if name == "getPrototypeOf" || name == "constructor" && isFollowed(n) {
			o.traits["constructor"] |= followed
		}
	case "meta_property":
		if n.Child(0).Kind() == "new" {
			o.traits["constructor"] |= followed
		}
	}
	for c := range n.NamedChildren() {
		o.walk(c)
	}
}

func (o *outline) noteArguments(n node) {
	for n.Valid() && (n.Kind() == "arrow_function" || !isFunction(n) && !strings.HasSuffix(n.Kind(), "function_declaration")) {
		n = n.Parent()
	}
	o.usesArguments[n.ID()] = true
}

func (o *outline) member(n, key node) {
	name, ok := propertyName(key)
	if !ok {
		return
	}
	switch accessorKind(n) {
	case "get":
		o.traits[name] |= hasGetter
		return
	case "set":
		o.traits[name] |= hasSetter
		return
	}
	switch {
	case name == "get" && n.Parent().Kind() == "object":
		o.describe(n.Parent(), hasGetter)
	case name == "set" && n.Parent().Kind() == "object":
		o.describe(n.Parent(), hasSetter)
	case name == "key":
		name, _ = stringOf(n.Field("value"))
		fallthrough
	default:
		o.noteMethod(name)
	}
}

// describe notes the property that an object would describe if it were a descriptor.
func (o *outline) describe(descriptor node, t trait) {
	key := propertyOf(descriptor, "key")
	switch parent := descriptor.Parent(); parent.Kind() {
	case "arguments":
		if parent.NamedChild(2) == descriptor && !isExports(parent.NamedChild(0)) {
			key = parent.NamedChild(1)
		}
	case "pair":
		if list := parent.Parent(); list.Parent().Kind() == "arguments" && list.Parent().NamedChild(1) == list {
			if name, ok := propertyName(parent.Field("key")); ok {
				o.traits[name] |= t
			}
		}
	}
	if name, ok := stringOf(key); ok {
		o.traits[name] |= t
	}
}

func (o *outline) noteMethod(name string) {
	switch name {
	case "toString", "valueOf", "toJSON", toPrimitiveKey, iteratorKey, "then", "catch", "finally", "call", "apply", "bind":
		o.traits[name] |= hasMethod
	}
}

func isFollowed(member node) bool {
	switch parent := member.Parent(); parent.Kind() {
	case "member_expression":
		return lastChild(parent).Text() != "name"
	case "binary_expression", "unary_expression":
		return false
	}
	return member.FieldName() != "left"
}

func (o *outline) noteAwaited(n node) {
	if n.Kind() == "identifier" {
		o.traits[n.Text()] |= awaited
	}
}

func (o *outline) noteValue(name, value node) {
	if value.Kind() == "new_expression" && value.Field("constructor").Text() == "Map" {
		o.traits[name.Text()] |= holdsMap
	} else if isPromisify(value) {
		o.traits[name.Text()] |= promisified
	}
}

func (o *outline) assignment(left, right node) {
	if left.Kind() == "identifier" {
		o.noteValue(left, right)
		o.traits[left.Text()] |= reassigned
	}
	if object, name, ok := memberOf(left); ok {
		o.noteMethod(name)
		o.noteValue(left.Field("property"), right)
		if isGlobalName(object.Text()) {
			o.traits[name] |= setsGlobal
		}
	}
}

func (o *outline) call(n node) {
	callee := n.Child(0).Text()
	var t trait
	switch {
	case strings.HasSuffix(callee, ".__defineGetter__"):
		t = hasGetter
	case strings.HasSuffix(callee, ".__defineSetter__"):
		t = hasSetter
	case callee == "require":
		if specifier, ok := stringOf(n.Field("arguments").NamedChild(0)); ok {
			o.requires = append(o.requires, specifier)
		}
		return
	case callee != "define":
		return
	}
	if name, ok := stringOf(n.Field("arguments").NamedChild(0)); ok && t == 0 {
		o.amdNames = append(o.amdNames, name)
	} else if ok {
		o.traits[name] |= t
	}
}

func (o *outline) topLevel(parent node) {
	for n := range parent.NamedChildren() {
		switch n.Kind() {
		case "import_statement":
			o.es = true
			o.importStatement(n)
		case "export_statement":
			o.exportStatement(n)
			o.declaration(n.Field("declaration"))
		case "ERROR":
			o.topLevel(n)
		default:
			o.declaration(n)
		}
	}
}

func (o *outline) declaration(n node) {
	switch n.Kind() {
	case "class_declaration", "abstract_class_declaration":
		o.classes[n.Field("name").Text()] = true
	case "interface_declaration":
		o.types[n.Field("name").Text()] = typeNames(nil, n.ChildOfKind("extends_type_clause"))
		o.members[n.Field("name").Text()] = memberNames(map[string][]string{}, n.Field("body"))
	case "type_alias_declaration":
		o.types[n.Field("name").Text()] = typeNames(nil, n.Field("value"))
		o.members[n.Field("name").Text()] = memberNames(map[string][]string{}, n.Field("value"))
	case "lexical_declaration":
		for d := range n.NamedChildren() {
			if value, ok := literalOf(d.Field("value")); ok && n.Child(0).Kind() == "const" {
				o.constants[d.Field("name").Text()] = value
			}
		}
	}
}

func (o *outline) importStatement(n node) {
	if clause := n.ChildOfKind("import_require_clause"); clause.Valid() {
		specifier, _ := stringOf(clause.Field("source"))
		o.imports[clause.NamedChild(0).Text()] = imported{specifier, ""}
		return
	}
	specifier, _ := stringOf(n.Field("source"))
	for c := range n.ChildOfKind("import_clause").NamedChildren() {
		switch c.Kind() {
		case "identifier":
			o.imports[c.Text()] = imported{specifier, "default"}
		case "namespace_import":
			o.imports[c.NamedChild(0).Text()] = imported{specifier, ""}
		case "named_imports":
			for s := range c.NamedChildren() {
				if name, alias := specifierNames(s); name != "" {
					o.imports[alias] = imported{specifier, name}
				}
			}
		}
	}
}

func (o *outline) exportStatement(n node) {
	if n.ChildOfKind("=").Valid() {
		o.commonJS = true
		return
	}
	o.es = true
	specifier, _ := stringOf(n.Field("source"))
	for s := range n.ChildOfKind("export_clause").NamedChildren() {
		if name, alias := specifierNames(s); exportsDefault(s) {
			o.exports[alias] = imported{specifier, "default"}
		} else if name != "" {
			o.exports[alias] = imported{specifier, name}
		}
	}
	if namespace := n.ChildOfKind("namespace_export"); namespace.Valid() {
		name, _ := propertyName(namespace.Child(namespace.ChildCount() - 1))
		o.exports[name] = imported{specifier, ""}
	} else if n.ChildOfKind("*").Valid() {
		o.stars = append(o.stars, specifier)
	}
	if value := n.Field("value"); value.Kind() == "identifier" {
		o.exports["default"] = imported{name: value.Text()}
	}
	isDefault := n.ChildOfKind("default").Valid()
	declaredNames(n.Field("declaration"), func(name node) {
		if isDefault {
			o.exports["default"] = imported{name: name.Text()}
		} else {
			o.exports[name.Text()] = imported{name: name.Text()}
		}
	})
}

// specifierNames returns both names of "a as b", or twice the name of "a".
func specifierNames(s node) (name, alias string) {
	name, _ = propertyName(s.Field("name"))
	if alias, ok := propertyName(s.Field("alias")); ok {
		return name, alias
	}
	return name, name
}
