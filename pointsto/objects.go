package pointsto

import (
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
	"github.com/spoor-sast/spoor/queries"
)

// kind says what an abstract object stands for.
type kind uint8

const (
	kindNone      kind = iota
	kindUnknown        // anything at all; it keeps nothing that is stored in it
	kindAllocated      // what one instruction allocates
	kindClosure        // the closures of one function
	kindPrototype      // the object that a JavaScript function's "prototype" starts as
	kindStandIn        // instances that code without source made
	kindSummary        // the literals and containers that one widened set covers; it has all their fields
	kindOpaque         // what one call gets from a library; its fields may hold anything
	kindLibrary        // the library values that are in one state of the queries automaton
)

// foreign reports whether a library may have given the object its members.
func (k kind) foreign() bool { return k == kindUnknown || k >= kindOpaque }

// The objects of kindUnknown. They sort first in every set.
const (
	unknown object = iota + 1
	anyData        // plain data from so many places that the code that holds it is generic
)

// vague reports whether a set has no objects but those.
func vague(list []object) bool { return len(list) == 0 || list[len(list)-1] <= anyData }

// widened reports whether a set has anyData.
func widened(list []object) bool {
	return len(list) > 0 && list[0] == anyData || len(list) > 1 && list[1] == anyData
}

type objectInfo struct {
	kind      kind
	data      bool  // a literal, an array or a library's container
	relevant  bool  // a call may depend on where it goes
	selection bool  // it is the summary of what a read under a computed key gives
	covered   bool  // some set took another object in its place
	uncopied  bool  // a spread did not copy it
	unfilled  bool  // a spread did not copy all that it should to it
	hides     bool  // it has a method that hides an inherited one
	described bool  // models say what a library's constructor put in it
	keyed     bool  // a library made it, with properties under computed keys
	depth     uint8 // that of the body that makes it
	state     queries.State
	site      ir.ID
	members   node   // of a summary: the objects that it stands for
	twin      object // a closure's prototype object, and the reverse
	fn        *body
	typ       *hierarchy.Type // Java only
}

// The fields that the rules know by number.
const (
	fieldLink      field = iota + 1 // to the object's prototype
	fieldPrototype                  // the property "prototype"
	fieldAny                        // whatever a computed key can select
	fieldElement                    // what was stored under a computed key
	fieldConstructor
)

type fieldInfo struct {
	name   string
	listed bool // a computed key can select it
	index  bool // an entry under a computed key may be this one
	keyed  bool // a model uses it as the key of an entry
	stored bool // the program's text has a store to it
}

func (f fieldInfo) contents() bool { return f.name == ir.Element || f.name == ir.Key || f.keyed }

// fieldKey tells apart Java fields that share a name, and properties from fields.
type fieldKey struct {
	name       string
	class      *ir.Class
	properties bool
}

// catalog numbers objects and fields.
type catalog struct {
	objects  []objectInfo
	fields   []fieldInfo
	fieldIDs map[fieldKey]field
	states   map[queries.State]object
	modules  map[string]object // those that no model names
	standIns map[*hierarchy.Type]object
	members  map[[2]uint32]object // by state and field
}

func newCatalog() catalog {
	return catalog{
		objects: []objectInfo{{}, {kind: kindUnknown}, {kind: kindUnknown}},
		fields: []fieldInfo{
			{}, {name: "__proto__"}, {name: "prototype"}, {name: ir.Element}, {name: ir.Element, listed: true}, {name: "constructor"},
		},
		fieldIDs: map[fieldKey]field{
			{"__proto__", nil, true}: fieldLink, {"prototype", nil, true}: fieldPrototype, {"constructor", nil, true}: fieldConstructor,
			{ir.Element, nil, true}: fieldElement, {ir.Element, nil, false}: fieldElement,
		},
		states:   map[queries.State]object{},
		modules:  map[string]object{},
		standIns: map[*hierarchy.Type]object{},
		members:  map[[2]uint32]object{},
	}
}

func (c *catalog) newObject(o objectInfo) object {
	o.data = !o.relevant && (o.kind == kindAllocated || o.kind == kindOpaque || o.kind == kindSummary) && (o.typ == nil || o.typ.Class == nil)
	o.relevant = !o.data
	c.objects = grow.Append(c.objects, o)
	return object(len(c.objects) - 1)
}

func (c *catalog) field(l ir.Language, name string, class *ir.Class) field {
	key := fieldKey{name, class, l.Traits().Properties}
	f, ok := c.fieldIDs[key]
	if !ok {
		f = field(len(c.fields))
		index := strings.HasPrefix(name, "['") || key.properties && name != "" && strings.Trim(name, "0123456789") == ""
		property := key.properties && !strings.HasPrefix(name, "[") && !strings.HasPrefix(name, "get ") && !strings.HasPrefix(name, "set ")
		c.fields = append(c.fields, fieldInfo{name: name, index: index, listed: index || property})
		c.fieldIDs[key] = f
	}
	return f
}

// fieldOf returns the field of a load or store.
func (c *catalog) fieldOf(f *body, in *ir.Instr) field {
	if declared := in.Field(); declared != nil {
		return c.field(f.File.Language, in.Name, declared.Class)
	}
	return c.field(f.File.Language, in.Name, nil)
}

func (a *analysis) closure(f *body) object {
	if f.closure == 0 {
		o := objectInfo{kind: kindClosure, fn: f, site: a.objects[a.original(f.Func).closure].site}
		// A closure may be the receiver that picks a context, so its depth ends recursion as an instance's does.
		if f.outer != nil {
			o.depth = f.outer.depth
		}
		f.closure = a.newObject(o)
	}
	return f.closure
}

// function returns that of a closure, or nil.
func (o *objectInfo) function() *ir.Func {
	if o.fn == nil {
		return nil
	}
	return o.fn.Func
}

func (o *objectInfo) code() engine.Value {
	if o.fn == nil {
		return noFunc
	}
	return o.fn.id
}

// runnable reports whether an object is a closure of a function with a body.
func (o *objectInfo) runnable() bool { return o.fn != nil && hasBody(o.fn.Func) }

func (c *catalog) prototypeOf(closure object) object {
	if o := c.objects[closure]; o.twin == 0 {
		prototype := c.newObject(objectInfo{kind: kindPrototype, site: o.site, depth: o.depth, twin: closure})
		c.objects[closure].twin = prototype
	}
	return c.objects[closure].twin
}

// library returns the object of the values in a state.
func (c *catalog) library(s queries.State) object {
	if s == 0 {
		return unknown
	}
	if c.states[s] == 0 {
		c.states[s] = c.newObject(objectInfo{kind: kindLibrary, state: s})
	}
	return c.states[s]
}

func (c *catalog) standIn(t *hierarchy.Type) object {
	if c.standIns[t] == 0 {
		c.standIns[t] = c.newObject(objectInfo{kind: kindStandIn, typ: t})
	}
	return c.standIns[t]
}

// module returns the object of an OpExternal in JavaScript.
func (a *analysis) module(name string) object {
	if s := a.matcher.Module(name); s != 0 {
		return a.library(s)
	}
	if a.modules[name] == 0 {
		a.modules[name] = a.newObject(objectInfo{kind: kindLibrary})
	}
	return a.modules[name]
}

// member returns what a field of g holds without any store, or 0.
func (a *analysis) member(g object, f field) object {
	switch o := &a.objects[g]; {
	case o.kind == kindClosure && f == fieldPrototype:
		return a.prototypeOf(g)
	case o.kind == kindPrototype && f == fieldConstructor:
		return o.twin
	case o.state != 0:
		key := [2]uint32{uint32(o.state), f}
		h, ok := a.members[key]
		if !ok {
			h = a.library(a.memberState(o.state, f))
			a.members[key] = h
		}
		if h == unknown && (!a.objects[g].kind.foreign() || a.objects[g].described && a.fields[f].contents()) {
			return 0
		}
		return h
	case o.kind.foreign():
		return unknown
	}
	return 0
}

func (a *analysis) memberState(s queries.State, f field) queries.State {
	if f == fieldPrototype {
		// A class's prototype has the methods of its instances.
		if instance := a.matcher.Result(s); instance != 0 {
			return instance
		}
	}
	return a.matcher.Member(s, a.fields[f].name)
}

// The types of Cast that are no Java types.
const (
	typeClosure   = ^uint32(0) - iota // a closure
	typeModelled                      // a library value that models know
	typeData                          // anything but a closure
	typeFunction                      // a closure, or a library value that models know
	typeUnlisted                      // such a library value, or a summary
	typeDefinite                      // anything but a selection, or the like of a library value
	typeContainer                     // anything but an object literal, a function or its prototype
)

func (a *analysis) fits(h object, t uint32) bool {
	o := &a.objects[h]
	switch {
	case t == typeClosure:
		return o.kind == kindClosure
	case t == typeFunction:
		return o.kind == kindClosure || o.state != 0
	case t == typeData:
		return o.kind != kindClosure
	case t == typeUnlisted:
		return o.state != 0 || a.summarises(h)
	case t == typeContainer:
		return o.kind != kindClosure && o.kind != kindPrototype && !a.literal(h)
	case t == typeDefinite:
		return !o.selection && (o.kind != kindLibrary || !a.matcher.IsElement(o.state))
	case t == typeModelled:
		return o.state != 0
	case o.typ == nil:
		return true
	}
	return o.typ.MayBe(a.types.ByID(t))
}

// literal reports whether an object is written as one, in braces.
func (a *analysis) literal(g object) bool {
	if o := &a.objects[g]; o.kind == kindAllocated {
		in := a.prog.Instr(o.site)
		return in.Op == ir.OpNew && in.Type != "Array"
	}
	return false
}
