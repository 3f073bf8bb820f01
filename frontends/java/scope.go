package java

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

// A unit is one source file.
type unit struct {
	world   *world
	file    *ir.File
	pkg     string
	classes []*class // top-level and member classes, each before those in it
	scope   scope

	lombok   bool
	settings map[string]string // from lombok.config, without the prefix

	imports         map[string]string   // by simple name
	staticImports   map[string][]string // the classes, by the member's name
	wildcards       []string
	staticWildcards []string
	modules         bool // it imports a module
}

// A scope is one link in the chain of declarations that give names to types. Once the
// headers are resolved, only the goroutine that works on a unit uses its scopes.
type scope struct {
	parent    *scope
	unit      *unit
	variables []*typ
	local     *class          // a local class that is declared here
	body      *class          // the class whose members are in scope
	cache     map[string]*typ // of a body or the unit
}

// dotted returns a qualified name without the blanks, comments and annotations in it.
func dotted(n syntax.Node) string {
	if text := n.Text(); n.ChildCount() == 0 || !strings.ContainsAny(text, " \t\n/@<") {
		return text
	}
	var parts []string
	for c := range n.NamedChildren() {
		if kind := c.Kind(); kind != "annotation" && kind != "marker_annotation" && kind != "type_arguments" {
			parts = append(parts, dotted(c))
		}
	}
	return strings.Join(parts, ".")
}

func splitLast(name string) (prefix, last string) {
	i := strings.LastIndexByte(name, '.')
	return name[:max(i, 0)], name[i+1:]
}

func capitalised(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r)
}

// looksLikeClass tells the name of a class from that of a variable or constant by convention.
func looksLikeClass(name string) bool {
	return capitalised(name) && strings.ContainsFunc(name, unicode.IsLower)
}

func (u *unit) addImport(n syntax.Node) {
	name := dotted(n.NamedChild(0))
	prefix, last := splitLast(name)
	switch isStatic, all := n.Child(1).Kind() == "static", n.ChildOfKind("asterisk").Valid(); {
	case strings.HasPrefix(name, moduleMark):
		u.modules = true
	case isStatic && all:
		u.staticWildcards = append(u.staticWildcards, name)
	case isStatic:
		if u.staticImports == nil {
			u.staticImports = map[string][]string{}
		}
		u.staticImports[last] = append(u.staticImports[last], prefix)
	case all:
		u.wildcards = append(u.wildcards, name)
	default:
		u.imports[last] = name
	}
}

// lookup returns the class or type variable of a simple name, or nil.
func (s *scope) lookup(name string) *typ {
	for ; s.body == nil && s.parent != nil; s = s.parent {
		if v := variableNamed(s.variables, name); v != nil {
			return v
		}
		if s.local != nil && s.local.simple == name {
			return &s.local.raw
		}
	}
	t, ok := s.cache[name]
	if ok {
		return t
	}
	var c *class
	if s.body == nil {
		c = s.unit.lookup(name)
	} else if t = variableNamed(s.variables, name); t == nil {
		if c = s.body.memberClass(name); c == nil {
			t = s.parent.lookup(name)
		}
	}
	if c != nil {
		t = &c.raw
	}
	if t != nil || s.body == nil || s.body.line.Load() != nil {
		if s.cache == nil {
			s.cache = map[string]*typ{}
		}
		s.cache[name] = t
	}
	return t
}

// modulePackages are the packages that importing the JDK's modules is taken to bring in.
var modulePackages = []string{
	"java.io", "java.math", "java.net", "java.net.http", "java.nio", "java.nio.charset", "java.nio.file", "java.text",
	"java.time", "java.util", "java.util.concurrent", "java.util.concurrent.atomic", "java.util.function", "java.util.regex",
	"java.util.stream", "java.util.zip", "java.util.logging", "java.lang.reflect", "java.sql", "javax.sql", "javax.naming",
	"javax.naming.directory", "javax.script", "javax.xml.parsers", "javax.xml.xpath", "org.w3c.dom", "org.xml.sax",
}

func (u *unit) lookup(name string) *class {
	w := u.world
	if imported, ok := u.imports[name]; ok {
		return u.qualified(imported)
	}
	for _, owner := range u.staticImports[name] {
		c := u.qualified(owner)
		if member := c.memberClass(name); member != nil {
			return member
		} else if c.has(opaque) && looksLikeClass(name) {
			return w.external(qualify(c.name, name))
		}
	}
	if c := w.find(u.pkg, name, u); c != nil {
		return c
	}
	lists := [...][]string{u.wildcards, {"java.lang"}, nil}
	if u.modules {
		lists[2] = modulePackages
	}
	for _, list := range lists {
		for _, prefix := range list {
			if c := w.find(prefix, name, u); c != nil && c.visibleIn(u) {
				return c
			}
		}
	}
	for _, owner := range u.staticWildcards {
		if c := u.qualified(owner).memberClass(name); c != nil && c.visibleIn(u) {
			return c
		}
	}
	if w.facts != nil && capitalised(name) {
		for _, prefix := range slices.Concat(u.wildcards, []string{u.pkg}) {
			if w.facts.HasClass(qualify(prefix, name)) {
				return w.external(qualify(prefix, name))
			}
		}
	}
	return nil
}

func (c *class) visibleIn(u *unit) bool {
	return c.has(public) || c.unit == u || c.unit != nil && c.unit.pkg == u.pkg && !c.has(private)
}

// guess names a class that nothing declares. If one wildcard import is of a package that
// is not known, the class is most likely from there, and otherwise generated beside the file.
func (u *unit) guess(name string) *class {
	prefix, unknown := u.pkg, 0
	for _, p := range u.wildcards {
		if !u.world.packages[p] && u.world.sources[p] == nil && !javalib.HasPackage(p) && !javalib.Has(p) {
			prefix = p
			unknown++
		}
	}
	if unknown > 1 {
		prefix = u.pkg
	}
	return u.world.external(qualify(prefix, name))
}

// qualified returns the class of a name that starts with its package.
func (u *unit) qualified(name string) *class {
	prefix, last := splitLast(name)
	if c := u.world.find(prefix, last, u); c != nil {
		return c
	}
	if _, outer := splitLast(prefix); capitalised(outer) {
		return u.qualified(prefix).nestedOrGuess(last)
	}
	return u.world.external(name)
}

func (c *class) nestedOrGuess(name string) *class {
	if member := c.memberClass(name); member != nil {
		return member
	}
	return c.world.external(qualify(c.name, name))
}

// named returns the type of a simple or qualified name. It is never nil.
func (s *scope) named(name string) *typ {
	first, rest, more := strings.Cut(name, ".")
	t := s.lookup(first)
	switch {
	case t == nil && more && !capitalised(first):
		return &s.unit.qualified(name).raw
	case t == nil:
		t = &s.unit.guess(first).raw
	}
	for more && t.class != nil {
		first, rest, more = strings.Cut(rest, ".")
		t = &t.class.nestedOrGuess(first).raw
	}
	return t
}

// resolve returns the type that a node names, or nil for "var" and "?".
func (s *scope) resolve(n syntax.Node) *typ {
	switch n.Kind() {
	case "type_identifier", "identifier":
		if name := n.Text(); name != "var" && name != "" && (name != "val" || !s.unit.lombok) {
			return s.named(name)
		}
	case "scoped_type_identifier", "scoped_identifier", "field_access":
		if name := dotted(n); name != "lombok.val" && name != "lombok.var" {
			return s.named(name)
		}
	case "integral_type", "floating_point_type", "boolean_type", "void_type":
		return primitiveNamed(n.Text())
	case "generic_type":
		t, args := s.resolve(n.Child(0)), s.resolveAll(n.ChildOfKind("type_arguments"))
		if t.is(classType) && len(args) > 0 {
			return t.class.with(args...)
		}
		return t
	case "array_type":
		return withDimensions(s.resolve(n.Field("element")), n.Field("dimensions"))
	case "annotated_type", "wildcard":
		return s.resolve(n.Child(n.ChildCount() - 1))
	}
	return nil
}

// resolveAll resolves each named child.
func (s *scope) resolveAll(list syntax.Node) []*typ {
	if !list.Valid() {
		return nil
	}
	types := make([]*typ, 0, list.ChildCount()/2)
	for n := range list.NamedChildren() {
		types = append(types, s.resolve(n))
	}
	return types
}

// maxDimensions is the limit of the JVM.
const maxDimensions = 255

func withDimensions(t *typ, dimensions syntax.Node) *typ {
	for i := range min(dimensions.ChildCount(), 2*maxDimensions) {
		if dimensions.Child(i).Kind() == "[" {
			t = arrayOf(t)
		}
	}
	return t
}

// declareVariables makes the type variables of a declaration, without their bounds.
func declareVariables(declaration syntax.Node) (variables []*typ) {
	for p := range declaration.ChildOfKind("type_parameters").NamedChildren() {
		variables = append(variables, &typ{kind: variableType, label: p.ChildOfKind("type_identifier").Text(), name: objectName})
	}
	return variables
}

// boundVariables resolves the bounds of variables, which must be in scope.
func (s *scope) boundVariables(variables []*typ, declaration syntax.Node) {
	rest := variables
	if len(rest) == 0 {
		return
	}
	for p := range declaration.ChildOfKind("type_parameters").NamedChildren() {
		for i, bound := range s.resolveAll(p.ChildOfKind("type_bound")) {
			if bound.is(classType) || bound.is(variableType) && i == 0 {
				rest[0].bounds = append(rest[0].bounds, bound)
			}
		}
		rest = rest[1:]
	}
	s.unit.world.eraseVariables(variables)
}

// importedField finds a field among the static imports. If the class that must have it
// is opaque, only that is returned.
func (u *unit) importedField(name string) (*field, *class) {
	var unknown *class
	for _, owner := range u.staticImports[name] {
		c := u.qualified(owner)
		if f := c.field(name); f != nil {
			return f, c
		} else if c.lineage().opaque {
			unknown = c
		}
	}
	if unknown != nil {
		return nil, unknown
	}
	for _, owner := range u.staticWildcards {
		if f := u.qualified(owner).field(name); f != nil && f.has(static) {
			return f, f.class
		}
	}
	return nil, nil
}

// importedMethods finds the class whose static methods of that name are imported.
func (u *unit) importedMethods(name string, arity int) *class {
	var unknown *class
	for i, owners := range [...][]string{u.staticImports[name], u.staticWildcards} {
		for _, owner := range owners {
			c := u.qualified(owner)
			if slices.ContainsFunc(c.overloads(name), func(m candidate) bool { return m.has(static) && m.takes(arity) }) {
				return c
			}
			if c.lineage().opaque && (i == 0 || u.world.declaredResult(c, name) != nil) {
				unknown = c
			}
		}
		if unknown != nil {
			break
		}
	}
	return unknown
}

// opaqueWildcard returns a class whose static members are all imported but not known,
// preferring one that the configuration names.
func (u *unit) opaqueWildcard() (found *class) {
	for _, owner := range u.staticWildcards {
		c := u.qualified(owner)
		if c.lineage().opaque && (found == nil || u.world.facts != nil && u.world.facts.HasClass(c.name)) {
			found = c
		}
	}
	return found
}
