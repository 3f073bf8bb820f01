package javascript

import (
	"strconv"

	"github.com/spoor-sast/spoor/ir"
)

// table holds the constant properties of an enum or of an object that cannot change.
type table struct {
	name       string
	at         int // the offset of the name in its declaration
	topLevel   bool
	properties map[string]literal
	frozen     bool
}

func newTable(name, declaration node) table {
	holder := declaration.Parent()
	if holder.Kind() == "export_statement" {
		holder = holder.Parent()
	}
	return table{name: name.Text(), at: name.Start(), topLevel: holder.Kind() == "program"}
}

// noteObject records a constant that is declared as an object literal, frozen or not.
func (o *outline) noteObject(declarator node) {
	t := newTable(declarator.Child(0), declarator.Parent())
	object := uncast(declarator.Field("value"))
	if object.Kind() == "call_expression" && object.Child(0).Text() == "Object.freeze" {
		t.frozen, object = true, uncast(object.Field("arguments").NamedChild(0))
	}
	declaration := declarator.Parent()
	if object.Kind() != "object" || declaration.Child(0).Kind() != "const" ||
		!t.frozen && declaration.Parent().Kind() == "export_statement" {
		return
	}
	for member := range object.NamedChildren() {
		name, named := propertyName(memberName(member))
		value, constant := literalOf(member.Field("value"))
		switch {
		case member.Kind() == "shorthand_property_identifier":
			delete(t.properties, member.Text())
		case !named:
			clear(t.properties)
		case constant && t.properties == nil:
			t.properties = map[string]literal{name: value}
		case constant:
			t.properties[name] = value
		default:
			delete(t.properties, name)
		}
	}
	o.addTable(t)
}

func (o *outline) noteEnum(n node) {
	t := newTable(n.Field("name"), n)
	t.properties, t.frozen = map[string]literal{}, true
	next, counting := 0, true
	for member := range n.Field("body").NamedChildren() {
		key, value, known := member, literal{ir.Float, strconv.Itoa(next)}, counting
		if member.Kind() == "enum_assignment" {
			key = member.Field("name")
			value, known = literalOf(member.Field("value"))
		}
		number, err := strconv.Atoi(value.text)
		next, counting = number+1, known && err == nil
		if name, ok := propertyName(key); ok && known {
			t.properties[name] = value
		}
	}
	o.addTable(t)
}

func (o *outline) addTable(t table) {
	if len(t.properties) > 0 {
		o.tables[t.name] = t
	}
}

// dropChangeable forgets each object whose name is used for anything but reading a property.
func (o *outline) dropChangeable(n node) {
	if kind := n.Kind(); kind == "identifier" || kind == "shorthand_property_identifier" {
		if t, ok := o.tables[n.Text()]; ok && !t.frozen && n.Start() != t.at && !isPlainRead(n.Parent(), n) {
			delete(o.tables, n.Text())
		}
	}
	for c := range n.NamedChildren() {
		if len(o.tables) > 0 {
			o.dropChangeable(c)
		}
	}
}

func isPlainRead(member, object node) bool {
	if kind := member.Kind(); kind != "member_expression" && kind != "subscript_expression" || member.Child(0) != object {
		return false
	}
	for uncast(member.Parent()) == uncast(member) {
		member = member.Parent()
	}
	switch parent := member.Parent(); parent.Kind() {
	case "binary_expression":
		return true
	case "update_expression", "array_pattern", "pair_pattern", "rest_pattern":
		return false
	case "unary_expression":
		return parent.Child(0).Kind() != "delete"
	}
	// A method may change its receiver.
	return member.FieldName() != "left" && member.FieldName() != "function"
}

// constantProperty returns the value of o.name if o names a table.
func (l *lowerer) constantProperty(n node) literal {
	object, name, ok := memberOf(n)
	b := l.bindingOf(object)
	switch {
	case !ok || b == nil:
		return literal{}
	case b.imported == nil:
		return b.properties[name]
	case b.imported.module == nil:
		return literal{}
	}
	m := b.imported.module
	if t := m.tables[m.exports[b.imported.name].name]; t.frozen && t.topLevel {
		return t.properties[name]
	}
	return literal{}
}
