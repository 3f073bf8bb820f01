package java

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// publish completes the class's entry in the program.
func (c *class) publish() {
	out := c.ir
	out.Abstract, out.Public = c.has(abstract), c.has(public)
	out.Annotations = c.annotations(c.node)
	if !c.has(iface) && c.superclass().isObject() && c.name != objectName {
		out.Supers = append(out.Supers, objectName)
	}
	for _, s := range c.direct() {
		out.Supers = append(out.Supers, s.name)
	}
	for _, f := range c.fieldList {
		f.ir.Annotations = c.variableAnnotations(f.node)
	}
	for _, m := range c.methodList {
		if !m.fn.Abstract && !m.has(static|private) && m.name != "new" {
			c.dispatch(m.selector, m)
			c.dispatch(looseSelector(m.name, len(m.params)), m)
		}
	}
	c.bridge()
	out.Functional = c.functional()
	c.world.prog.AddClass(out)
}

func (c *class) dispatch(selector string, m *method) {
	if c.ir.Dispatch == nil {
		c.ir.Dispatch = make(map[string]*ir.Func, 2*len(c.methodList))
	}
	if c.ir.Dispatch[selector] == nil {
		c.ir.Dispatch[selector] = m.fn
	}
}

// bridge registers bodies under the selectors of the methods that they override, where
// generics or a guessed package make the two differ. The body may be an inherited one
// that meets the interface only in this class.
func (c *class) bridge() {
	ancestors := c.ancestors()
	for _, holder := range ancestors {
		if holder.class.unit == nil || holder.class != c && len(c.supers) < 2 {
			continue
		}
		for _, above := range ancestors[1:] {
			exact := len(above.args) == 0 && above.class.unit == nil
			if !exact && (holder.class == c || holder.class.ancestor(above.class) == nil) {
				c.bridgeFrom(above, holder)
			}
		}
	}
}

func (c *class) bridgeFrom(above, holder *typ) {
	for _, m := range holder.class.methodList {
		if m.fn.Abstract || m.has(static|private) || m.name == "new" || len(m.params) == 0 {
			continue
		}
		for _, o := range above.class.members().methods[m.name] {
			if o.selector != m.selector && (candidate{o, above}).sameSignature(candidate{m, holder}) {
				c.dispatch(o.selector, m)
			}
		}
	}
}

// These have one abstract method, but an object is not passed around in order to call it.
var notCallbacks = []string{"java.lang.Comparable", "java.lang.Iterable", "java.lang.AutoCloseable", "java.io.Closeable", "java.io.Flushable"}

// functional returns the body that a library runs when it is given an instance.
func (c *class) functional() *ir.Func {
	for _, a := range c.ancestors()[1:] {
		if a.class.unit != nil {
			continue
		}
		wanted := a.class.function()
		if wanted.method == nil || slices.Contains(notCallbacks, wanted.class.name) {
			continue
		}
		wanted.in = c.ancestor(wanted.class)
		for _, m := range c.overloads(wanted.name) {
			if m.fn != nil && !m.fn.Abstract && wanted.in != nil && m.sameSignature(wanted) {
				return m.fn
			}
		}
	}
	if !slices.ContainsFunc(c.direct(), func(s *typ) bool { return s.class.has(opaque) }) {
		return nil
	}
	// The supertype is not known, so go by the class having one method to offer.
	var only *ir.Func
	for _, m := range c.methodList {
		if m.has(public) && !m.has(static) && m.name != "new" && m.generate == nil && !m.fn.Abstract && !isObjectMethod(m.selector) {
			if only != nil {
				return nil
			}
			only = m.fn
		}
	}
	return only
}
