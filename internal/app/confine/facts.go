package confine

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/frontends/ses"
	"github.com/spoor-sast/spoor/ir"
)

type (
	object = engine.Value
	field  = engine.Value
)

// The variables, objects and fields that the rules know by number.
const (
	untrustedVar = iota + 1
	libraryInbox
	libraryOutbox
	reservedVars = iota
)

const (
	numberObject object = iota + 1
	primitiveObject
	untrustedObject
	libraryObject
)

const (
	linkName = "__proto__"
	// ownLinkName is an ordinary property called __proto__, as in { ['__proto__']: x }.
	ownLinkName = "[own __proto__]"
	// keysName and valuesName are the contents of a Map or Set, which no key can name.
	keysName   = "[keys]"
	valuesName = "[values]"
	// ownName is any property that a spread copies.
	ownName = "[own]"
)

var firstFields = []string{linkName, ses.Index, ses.Any, keysName, valuesName, ownName}

const (
	nowhere      = ^engine.Value(0) // no statement
	thisPosition = ^engine.Value(0)
)

type checker struct {
	file    *ir.File
	program *ses.Program
	db      *engine.Database
	symbols *engine.Symbols
	stack   *engine.Relation

	vars, keys, sites engine.Value // the largest of each so far
	notes             []ses.Statement
	objects           []objectInfo
	fields            []string
	fieldIDs          map[string]field
	slots             map[[2]engine.Value]engine.Value
	instances         map[[2]engine.Value]object // of a built-in function, by statement
	globals           map[string]object
	made              map[ses.Var]object
	frozenBy          map[object]ses.Statement // the objects that a statement freezes some time after they are made
	resolved          int                      // the tuples of Callee that have been looked at
	intrinsics
}

type objectInfo struct {
	span      ir.Span
	label     string
	builtin   bool // the language's own, or another party's: the file cannot change it
	native    native
	members   *members
	prototype object // of a closure
}

// variable returns the rules' number for one of the program's. Zero stays zero, and holds nothing.
func variable(v ses.Var) engine.Value {
	if v == 0 {
		return 0
	}
	return engine.Value(v) + reservedVars
}

func (c *checker) temp() ses.Var {
	c.vars++
	return ses.Var(c.vars - reservedVars)
}

func (c *checker) slot(l object, f field) engine.Value {
	key := [2]engine.Value{l, f}
	if c.slots[key] == 0 {
		c.slots[key] = variable(c.temp())
	}
	return c.slots[key]
}

func (c *checker) insert(relation string, values ...engine.Value) {
	c.db.Relation(relation).Insert(values...)
}

// note numbers a statement, so that moves can name it.
func (c *checker) note(s ses.Statement) engine.Value {
	c.notes = append(c.notes, s)
	return engine.Value(len(c.notes) - 1)
}

func (c *checker) assign(x, y engine.Value, why string, at engine.Value) {
	if x != 0 && y != 0 {
		c.insert("Assign", x, y, c.symbols.Intern(why), at, 0)
	}
}

func (c *checker) newObject(o objectInfo) object {
	c.objects = append(c.objects, o)
	return object(len(c.objects) - 1)
}

func (c *checker) field(name string) field {
	if c.fieldIDs[name] == 0 {
		c.fields = append(c.fields, name)
		c.fieldIDs[name] = field(len(c.fields) - 1)
		c.addMembers(name)
	}
	return c.fieldIDs[name]
}

// visibility says who can reach a field.
type visibility uint8

const (
	private  visibility = iota // only the class that declares it
	property                   // anyone, and it may be an accessor
	internal                   // anyone, through built-in methods
)

func visibilityOf(name string) visibility {
	switch {
	case strings.HasPrefix(name, "#"):
		return private
	case name == keysName || name == valuesName:
		return internal
	}
	return property
}

// overlaps reports whether f stands for g, among other names.
func (c *checker) overlaps(f, g field) bool {
	switch name := c.fields[g]; c.fields[f] {
	case ses.Any:
		return visibilityOf(name) == property
	case ownName:
		return visibilityOf(name) == property && name != linkName
	case ses.Index:
		_, err := strconv.ParseFloat(name, 64)
		// A key that seems to hold nothing is null or undefined, or a flag that no model sets.
		return f == g || err == nil || slices.Contains([]string{"null", "undefined", "true", "false"}, name)
	}
	return f == g
}

func (c *checker) key(k ses.Key) engine.Value {
	if c.keys++; k.Name != "" {
		c.insert("Names", c.keys, c.field(k.Name))
	} else {
		c.insert("Computed", c.keys, variable(k.Var))
	}
	return c.keys
}

// link sets a property of an object that is being made.
func (c *checker) link(l object, name string, value object) {
	slot := c.slot(l, c.field(name))
	c.insert("Slot", l, c.field(name), slot)
	c.stack.Insert(slot, value)
}

func (c *checker) allocate(x ses.Var, at engine.Value, label string, prototype object) object {
	l := c.newObject(objectInfo{span: c.notes[at].Span, label: label})
	if prototype != 0 {
		c.link(l, linkName, prototype)
	}
	if prototype != c.arrayPrototype {
		c.insert("Plain", l)
	}
	c.stack.Insert(variable(x), l)
	c.made[x] = l
	return l
}

// add turns a statement into facts. at is the statement of the file that it belongs to.
func (c *checker) add(s ses.Statement, at engine.Value) {
	x, y := variable(s.X), variable(s.Y)
	b := body{c, at, s.Catcher}
	switch s.Op {
	case ses.Assign:
		c.assign(x, y, "assign", at)
	case ses.Number:
		c.stack.Insert(x, numberObject)
	case ses.Primitive:
		c.stack.Insert(x, primitiveObject)
	case ses.Add:
		c.stack.Insert(x, numberObject)
		c.insert("Sum", x, y)
		c.insert("Sum", x, variable(s.Args[0]))
	case ses.Convert:
		b.convert(s.Y)
	case ses.Object:
		c.allocate(s.X, at, "the object", c.objectPrototype)
	case ses.Array:
		c.allocate(s.X, at, "the array", c.arrayPrototype)
	case ses.Closure:
		c.closure(s, at)
	case ses.Global:
		c.global(x, s.Name)
	case ses.Escape:
		c.assign(libraryInbox, y, "set", at)
	case ses.Load:
		c.insert("Load", x, y, c.key(s.Key), at)
	case ses.Store:
		c.insert("Store", x, c.key(s.Key), y, at)
		// An array converts what is written to its length, under any key that may name that.
		if name := s.Key.Name; name == "length" || name == "" || name == ses.Any {
			b.convert(s.Y)
		}
	case ses.Spread:
		b.store(s.X, ownName, b.load(s.Y, ownName))
	case ses.Iterate:
		b.move(s.X, b.iterate(s.Y))
	case ses.Construct:
		s.This = c.temp()
		c.allocate(s.This, at, "the object", 0)
		b.store(s.This, linkName, b.load(s.Y, "prototype"))
		b.move(s.X, s.This)
		c.call(s, at)
	case ses.Call:
		c.call(s, at)
	case ses.Freeze:
	}
}

func (c *checker) call(s ses.Statement, at engine.Value) {
	c.sites++
	c.insert("Call", c.sites, variable(s.Y), at)
	if s.Key == (ses.Key{}) {
		c.insert("Actual", c.sites, thisPosition, variable(s.This))
	} else {
		c.insert("Method", c.sites, variable(s.This), c.key(s.Key))
	}
	for n, arg := range s.Args {
		c.insert("Actual", c.sites, engine.Value(n), variable(arg))
	}
	c.insert("Extra", c.sites, engine.Value(len(s.Args)), variable(s.Rest))
	c.insert("Receive", c.sites, 0, variable(s.X))
	c.insert("Receive", c.sites, 1, variable(s.Catcher))
}

func (c *checker) closure(s ses.Statement, at engine.Value) {
	f, label := s.Func, "the function"
	if f.Name != "" {
		label = f.Name
	}
	l := c.allocate(s.X, at, label, c.functionPrototype)
	c.signature(l, f)
	if !f.Arrow {
		prototype := c.allocate(c.temp(), at, "the prototype of "+label, c.objectPrototype)
		c.objects[l].prototype = prototype
		c.link(l, "prototype", prototype)
		c.link(prototype, "constructor", l)
	}
}

func (c *checker) signature(l object, f *ses.Func) {
	if !f.Arrow {
		c.insert("Formal", l, thisPosition, variable(f.This))
	}
	for n, p := range f.Params {
		c.insert("Formal", l, engine.Value(n), variable(p))
	}
	c.insert("Gather", l, 0, variable(f.Rest))
	c.insert("Return", l, 0, variable(f.Result))
	c.insert("Return", l, 1, variable(f.Thrown))
}
