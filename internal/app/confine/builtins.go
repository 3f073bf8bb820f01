package confine

import (
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/frontends/ses"
)

// intrinsics are the built-in objects that the encoding itself needs.
type intrinsics struct {
	objectPrototype, arrayPrototype, functionPrototype, iteratorPrototype object
	primitivePrototype, errorPrototype, regExpPrototype                   object
}

// members are the properties of a built-in object. One that has no model is a library value.
type members struct {
	known map[string]object
	// open says that any other name may be a member too.
	open bool
}

// natives maps names, joined by spaces, to the functions that they share.
type natives map[string]native

func (c *checker) builtin(body native, open bool, methods natives) object {
	m := &members{known: map[string]object{}, open: open}
	for _, names := range slices.Sorted(maps.Keys(methods)) {
		l := libraryObject
		if methods[names] != nil {
			l = c.builtin(methods[names], false, nil)
		}
		for name := range strings.FieldsSeq(names) {
			m.known[name] = l
		}
	}
	l := c.newObject(objectInfo{builtin: true, native: body, members: m})
	c.insert("Builtin", l)
	return l
}

// addMembers tells the rules what each built-in object has under a name.
func (c *checker) addMembers(name string) {
	f := c.fieldIDs[name]
	for l, o := range c.objects {
		if o.members == nil || visibilityOf(name) != property {
			continue
		}
		m, known := o.members.known[name]
		switch {
		case name == ownName:
			// Only a string's characters are enumerable.
			if object(l) == primitiveObject {
				c.insert("Member", primitiveObject, f, primitiveObject)
			}
		case name == ses.Any:
			for _, other := range slices.Sorted(maps.Keys(o.members.known)) {
				c.insert("Member", object(l), f, o.members.known[other])
			}
			c.insert("Member", object(l), f, libraryObject)
		case known:
			c.insert("Member", object(l), f, m)
		case o.members.open && !inherited(name):
			c.insert("Member", object(l), f, libraryObject)
		}
	}
}

// inherited reports whether a built-in object that lacks a model for the name also lacks the
// property, or has it from Object.prototype.
func inherited(name string) bool {
	return strings.HasPrefix(name, "[") || slices.Contains([]string{"valueOf", "toString", "hasOwnProperty", "toJSON", linkName}, name)
}

func (c *checker) global(x engine.Value, name string) {
	switch l := c.globals[name]; {
	case name == ses.Untrusted:
		c.assign(x, untrustedVar, "", nowhere)
	case l != 0:
		c.stack.Insert(x, l)
	default:
		c.assign(x, libraryOutbox, "", nowhere)
	}
}

// startHeap makes the built-in objects and the two other parties.
func (c *checker) startHeap() {
	c.objects, c.fields = make([]objectInfo, libraryObject+1), []string{""}
	for l := numberObject; l <= libraryObject; l++ {
		c.objects[l].builtin = true
		c.insert("Builtin", l)
	}
	c.insert("Party", untrustedObject, untrustedVar, untrustedVar)
	c.insert("Party", libraryObject, libraryInbox, libraryOutbox)
	for _, l := range []object{numberObject, primitiveObject, untrustedObject} {
		c.stack.Insert(untrustedVar, l)
	}
	c.stack.Insert(libraryOutbox, libraryObject)

	c.objectPrototype = c.builtin(nil, false, objectMethods)
	c.functionPrototype = c.builtin(nil, false, functionMethods)
	c.arrayPrototype = c.builtin(nil, true, arrayMethods)
	c.iteratorPrototype = c.builtin(nil, true, iteratorMethods)
	c.primitivePrototype = c.builtin(nil, true, primitiveMethods)
	c.errorPrototype = c.builtin(nil, false, natives{"toString": errorText})
	c.regExpPrototype = c.builtin(nil, true, regExpMethods)
	text := c.objects[c.primitivePrototype].members
	c.objects[numberObject].members, c.objects[primitiveObject].members = text, text
	text.known[ses.Index] = primitiveObject
	for _, m := range []*members{text, c.objects[c.arrayPrototype].members, c.objects[c.functionPrototype].members} {
		m.known["length"] = numberObject
	}
	c.objects[c.functionPrototype].members.known["name"] = primitiveObject
	c.objects[c.errorPrototype].members.known["name"] = primitiveObject
	c.objects[c.errorPrototype].members.known["message"] = primitiveObject
	class := func(names string, body native, statics natives, prototype object) {
		l := c.builtin(body, true, statics)
		c.objects[l].members.known["prototype"], c.objects[prototype].members.known["constructor"] = prototype, l
		for name := range strings.FieldsSeq(names) {
			c.globals[name] = l
		}
	}
	class("Object", func(a activation) { a.give(a.box(a.arg[0]), a.fresh(ses.Object)) }, objectStatics, c.objectPrototype)
	class("Array", func(a activation) { a.give(a.store(a.this, ses.Index, a.args), a.arrayOf(a.args)) }, arrayStatics, c.arrayPrototype)
	class("Map Set WeakMap WeakSet", newCollection, nil, c.builtin(nil, true, collectionMethods))
	class("Error TypeError RangeError SyntaxError ReferenceError", newError, nil, c.errorPrototype)
	class("RegExp", newRegExp, nil, c.regExpPrototype)
	c.globals["NaN"], c.globals["Infinity"] = numberObject, numberObject
	for _, names := range slices.Sorted(maps.Keys(globalFunctions)) {
		l := c.builtin(globalFunctions[names], true, globalMembers[names])
		for name := range strings.FieldsSeq(names) {
			c.globals[name] = l
		}
	}

	for _, name := range firstFields {
		c.field(name)
	}
	for l, o := range c.objects {
		switch l := object(l); {
		case o.members == nil || l == c.objectPrototype:
		case o.native != nil:
			c.link(l, linkName, c.functionPrototype)
		default:
			c.link(l, linkName, c.objectPrototype)
		}
	}
}
