package java

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

type modifiers uint16

const (
	static modifiers = 1 << iota
	final
	abstract
	private
	public // or protected
	iface
	enum // an enum class, or one of its constants
	record
	varargs
	opaque // a class whose members are not known
	local  // a local or anonymous class
)

func (m modifiers) has(any modifiers) bool { return m&any != 0 }

type progress uint8

const (
	fresh progress = iota
	started
	done
)

// A class comes from source, from the library table, or is only known by name.
//
// A source class is written in the phase that declares each part and read-only after
// it. Library classes load on first use, from any goroutine.
type class struct {
	modifiers
	world     *world
	name      string
	raw       typ
	self      *typ // the class applied to its own parameters
	params    []*typ
	supers    []*typ // the superclass comes first
	primitive *typ   // what it is the box of
	scalar    bool
	mutable   bool // an enum whose constants can hold data

	methods map[string][]*method
	fields  map[string]*field

	library      *javalib.Class
	header, body sync.Once
	line         atomic.Pointer[lineage]
	mu           sync.RWMutex
	inherited    map[string][]candidate

	*source // nil for a library class
	unit    *unit
}

// source is the part of a class that only those with source have.
type source struct {
	ir     *ir.Class
	node   syntax.Node
	items  []syntax.Node // its member declarations
	simple string
	outer  *class
	scope  scope
	state  progress // of its header

	nested       []*class
	nestedByName map[string]*class

	methodList []*method
	fieldList  []*field
	components []*field // of a record

	outerField *ir.Field // holds the enclosing instance of an inner class
	captures   []capture
	locals     int // counts its local and anonymous classes
}

// A capture is a local variable that a local class holds a copy of.
type capture struct {
	variable *variable
	field    *ir.Field
}

type method struct {
	modifiers
	name       string
	class      *class
	typeParams []*typ
	params     []*typ
	result     *typ
	erased     []string
	selector   string

	// Only with source:
	fn       *ir.Func
	node     syntax.Node
	scope    *scope
	formals  []formal
	generate func(l *lowerer, args []operand) // the body of a method that is not written out
}

// A formal is a parameter's name and its declaration, if it has one.
type formal struct {
	name string
	node syntax.Node
}

type field struct {
	modifiers
	name     string
	class    *class
	typ      *typ
	constant constant

	// Only with source:
	ir       *ir.Field
	global   *ir.Var
	node     syntax.Node // the declaration, which holds the annotations
	value    syntax.Node // the initialiser
	state    progress    // of constant
	hasValue bool        // outlives the syntax
}

func (w *world) newClass(name string, mods modifiers) *class {
	c := &class{modifiers: mods, world: w, name: name, scalar: isScalarClass(name)}
	c.raw = typ{name: name, class: c}
	c.self = &c.raw
	if i := slices.Index(boxNames[:], name); i >= 0 {
		c.primitive = primitives[i]
	}
	return c
}

func (c *class) with(args ...*typ) *typ { return &typ{name: c.name, class: c, args: args} }

func (c *class) setParams(params []*typ) {
	if c.params = params; len(params) > 0 {
		c.self = c.with(params...)
	}
}

func (c *class) addMethod(m *method) {
	m.class, m.erased = c, make([]string, len(m.params))
	for i, p := range m.params {
		m.erased[i] = p.erased()
	}
	m.selector = m.name + "(" + strings.Join(m.erased, ",") + ")"
	if c.methods == nil {
		c.methods = map[string][]*method{}
	}
	c.methods[m.name] = append(c.methods[m.name], m)
}

func (c *class) addField(f *field) {
	if f.class = c; c.fields == nil {
		c.fields = map[string]*field{}
	}
	c.fields[f.name] = f
}

// looseSelector is the dispatch key of a call whose overload is not known.
func looseSelector(name string, arity int) string { return name + "/" + strconv.Itoa(arity) }

// direct returns the direct supertypes, leaving out Object.
func (c *class) direct() []*typ {
	if c.unit == nil {
		c.header.Do(c.loadHeader)
	} else if c.state == fresh {
		c.resolveHeader()
	}
	return c.supers
}

// members makes sure that the methods and fields are loaded.
func (c *class) members() *class {
	if c.library != nil {
		c.body.Do(c.loadMembers)
	}
	return c
}

// superclass returns the class that c extends.
func (c *class) superclass() *typ {
	if supers := c.direct(); len(supers) > 0 && !supers[0].class.has(iface) {
		return supers[0]
	}
	return c.world.object
}

// A lineage is everything that a class inherits from.
type lineage struct {
	// types has the class itself, its superclasses, its interfaces with each before those
	// that it extends, and Object, all in terms of the class's own parameters.
	types  []*typ
	open   bool // some of them are known by name alone, so there may be more
	opaque bool // the members of some are not known

	once     sync.Once
	function candidate
}

func (c *class) lineage() *lineage {
	if line := c.line.Load(); line != nil {
		return line
	}
	if line := c.lineageBelowParent(); line != nil {
		c.line.Store(line)
		return line
	}
	line, complete := &lineage{}, true
	seen := map[*class]bool{c.world.object.class: true}
	var visit func(t *typ)
	visit = func(t *typ) {
		seen[t.class] = true
		supers := t.class.direct()
		complete = complete && (t.class.unit == nil || t.class.state == done)
		line.opaque = line.opaque || t.class.has(opaque)
		line.open = line.open || t.class.unit == nil && t.class.library == nil
		for _, s := range slices.Backward(supers) {
			if !seen[s.class] {
				visit(t.seenFrom(s))
			}
		}
		line.types = append(line.types, t)
	}
	visit(c.self)
	slices.Reverse(line.types)
	slices.SortStableFunc(line.types[1:], func(a, b *typ) int { return int(a.class.modifiers&iface) - int(b.class.modifiers&iface) })
	if c != c.world.object.class {
		line.types = append(line.types, c.world.object)
	}
	if complete {
		c.line.Store(line)
	}
	return line
}

// lineageBelowParent spares a long chain a search for each link. It returns nil unless all that the
// class extends is one class without parameters, whose lineage is known.
func (c *class) lineageBelowParent() *lineage {
	supers := c.direct()
	if len(supers) != 1 || c.unit == nil || c.state != done {
		return nil
	}
	parent := supers[0].class
	above := parent.line.Load()
	if above == nil || parent.unit == nil || parent.has(iface) || len(parent.self.args) > 0 || len(supers[0].args) > 0 || parent.ancestor(c) != nil {
		return nil
	}
	return &lineage{types: slices.Concat([]*typ{c.self, supers[0]}, above.types[1:]), open: above.open, opaque: above.opaque || c.has(opaque)}
}

func (c *class) ancestors() []*typ { return c.lineage().types }

// ancestor returns c as an instance of target, or nil.
func (c *class) ancestor(target *class) *typ {
	for _, a := range c.ancestors() {
		if a.class == target {
			return a
		}
	}
	return nil
}

func (c *class) extends(name string) bool {
	return c != nil && slices.ContainsFunc(c.ancestors(), func(a *typ) bool { return a.name == name })
}

// field finds a field that c declares or inherits.
func (c *class) field(name string) *field {
	for _, a := range c.ancestors() {
		if f := a.class.members().fields[name]; f != nil && (a.class == c || f.inheritedBy(c, a.class)) {
			return f
		}
	}
	return nil
}

// inheritedBy reports whether a member with these modifiers passes from one class to another.
func (m modifiers) inheritedBy(heir, from *class) bool {
	return m.has(public) || !m.has(private) && (heir.unit == nil || from.unit == nil || heir.unit.pkg == from.unit.pkg)
}

// memberClass finds a class that c declares or inherits.
func (c *class) memberClass(name string) *class {
	if found := c.ownClass(name); found != nil {
		return found
	}
	var hider *class // it declares one that is not inherited, which hides those above it
	for _, a := range c.ancestors()[1:] {
		switch found := a.class.ownClass(name); {
		case found == nil || hider != nil && hider.ancestor(a.class) != nil:
		case c.unit != nil && (found.has(private) || !found.visibleIn(c.unit)):
			hider = a.class
		default:
			return found
		}
	}
	return nil
}

func (c *class) ownClass(name string) *class {
	if c.unit == nil {
		return c.world.find(c.name, name, nil)
	}
	return c.nestedByName[name]
}

func (c *class) addClass(member *class) {
	if c.nested = append(c.nested, member); c.nestedByName == nil {
		c.nestedByName = map[string]*class{}
	}
	c.nestedByName[member.simple] = member
}

// A candidate is a method as a member of some class.
type candidate struct {
	*method
	in *typ // the ancestor that declares it
}

// overloads returns the methods of that name that c has, without overridden ones.
func (c *class) overloads(name string) []candidate {
	c.mu.RLock()
	found, ok := c.inherited[name]
	c.mu.RUnlock()
	if ok {
		return found
	}
	for _, a := range c.ancestors() {
		nearer := found
		for _, m := range a.class.members().methods[name] {
			next := candidate{m, a}
			hidden := a.class != c && (name == "new" || m.has(private) || m.has(static) && a.class.has(iface))
			if !hidden && !slices.ContainsFunc(nearer, next.sameSignature) {
				found = append(found, next)
			}
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.inherited == nil {
		c.inherited = map[string][]candidate{}
	}
	c.inherited[name] = found
	return found
}

// sameSignature reports whether one of two members of a class overrides the other.
func (c candidate) sameSignature(d candidate) bool {
	if len(c.params) != len(d.params) {
		return false
	}
	for i := range c.params {
		if c.erased[i] != d.erased[i] && !sameErasure(c.paramIn(i), d.paramIn(i)) {
			return false
		}
	}
	return true
}

func (c candidate) paramIn(i int) *typ {
	var room [4]binding
	return bindings(room[:0]).bind(c.in).apply(c.params[i])
}

// function returns the one abstract method of a functional interface.
func (c *class) function() candidate {
	if c == nil || !c.has(iface) {
		return candidate{}
	}
	line := c.lineage()
	line.once.Do(func() {
		var found []candidate
		for _, a := range line.types {
			for name := range a.class.members().methods {
				for _, m := range c.overloads(name) {
					if m.has(abstract) && m.class == a.class && !isObjectMethod(m.selector) {
						found = append(found, m)
					}
				}
			}
		}
		if len(found) == 1 {
			line.function = found[0]
		}
	})
	return line.function
}

func isObjectMethod(selector string) bool {
	return selector == "toString()" || selector == "hashCode()" || selector == "equals(java.lang.Object)"
}
