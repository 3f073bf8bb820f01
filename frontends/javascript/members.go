package javascript

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// This file reads the members of the program's own object types, so that pool is known for a library's
// in ({ pool }: Options) and in options.pool.

// memberNames adds the type names of each property that an interface's body or a type declares itself.
func memberNames(members map[string][]string, n node) map[string][]string {
	switch n.Kind() {
	case "property_signature":
		if name, ok := propertyName(n.Field("name")); ok {
			if names := typeNames(nil, n.Field("type")); names != nil {
				members[name] = append(members[name], names...)
			}
		}
	case "type_annotation", "union_type", "intersection_type", "parenthesized_type", "object_type", "interface_body":
		for c := range n.NamedChildren() {
			memberNames(members, c)
		}
	}
	return members
}

// declared is what is written of a value's type: an annotation, or the names that a member of another type has.
type declared struct {
	annotation node
	names      []typeName
}

// memberType returns what is declared of a property.
func (l *lowerer) memberType(d declared, property string) (member declared) {
	names := slices.Clip(d.names)
	if d.annotation.Valid() {
		names = inModule(names, l.module, typeNames(nil, d.annotation))
		member.names = inModule(nil, l.module, memberNames(map[string][]string{}, d.annotation)[property])
	}
	for i := 0; i < len(names); i++ {
		m, own := l.declaredType(names[i].module, names[i].name)
		if m == nil {
			continue
		}
		member.names = inModule(member.names, m, m.members[own][property])
		names = inModule(names, m, m.types[own])
	}
	return member
}

// inModule appends the names of a module that a list lacks.
func inModule(list []typeName, m *module, names []string) []typeName {
	for _, name := range names {
		if !slices.Contains(list, typeName{m, name}) {
			list = append(list, typeName{m, name})
		}
	}
	return list
}

// typeOf returns what is declared of a variable, or of a property that is read from one.
func (l *lowerer) typeOf(n node) declared {
	switch n.Kind() {
	case "identifier":
		if b := l.lookup(n.Text()); b != nil {
			return b.declared
		}
	case "non_null_expression", "parenthesized_expression":
		return l.typeOf(n.NamedChild(0))
	case "member_expression":
		return l.memberType(l.typeOf(n.Child(0)), lastChild(n).Text())
	}
	return declared{}
}

// patternType returns what is declared of the value that a pattern is given.
func (l *lowerer) patternType(pattern node) declared {
	switch outer := pattern.Parent(); {
	case outer.Field("type").Valid():
		return declared{annotation: outer.Field("type")}
	case outer.Kind() == "pair_pattern":
		name, _ := propertyName(outer.Field("key"))
		return l.memberType(l.patternType(outer.Parent()), name)
	case pattern.Kind() == "shorthand_property_identifier_pattern" && outer.Kind() == "object_pattern":
		return l.memberType(l.patternType(outer), pattern.Text())
	case outer.Kind() == "variable_declarator":
		return l.typeOf(outer.Field("value"))
	}
	return declared{}
}

// asDeclared marks a value with the library types of a member.
func (l *lowerer) asDeclared(value ir.Value, d declared) ir.Value {
	if d.names == nil {
		return value
	}
	set := typeSet{seen: map[typeName]bool{}}
	for _, n := range d.names {
		l.addType(&set, n.module, n.name)
	}
	for _, path := range set.paths {
		value = l.b.Copy(path, value)
	}
	return value
}
