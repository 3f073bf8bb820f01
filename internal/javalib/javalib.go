// Package javalib holds the signatures of common Java libraries, since a scan has
// neither their source nor their jars.
//
// The table is sorted text that is searched in place, so only the classes that a
// program uses are ever parsed. Names are qualified with dots, nested classes too.
package javalib

import (
	_ "embed" // for the table
	"strings"
	"sync"
)

//go:embed table.txt
var table string

// Flags describe a class or a member.
type Flags uint16

// The flags. Their order is that of flagLetters.
const (
	Static Flags = 1 << iota
	Final
	Abstract // also set on interfaces
	Interface
	Enum // an enum class, or one of its constants
	Annotation
	Varargs
	// Partial marks a class whose members are left out of the table.
	Partial
)

// Type is a Java type. A bounded wildcard is given as its bound.
type Type struct {
	Name     string // a class, a primitive, "void", a type variable, or "?"
	Variable bool
	Args     []Type
	Dims     int // array dimensions
}

// TypeParam is a type parameter with its first bound.
type TypeParam struct {
	Name  string
	Bound Type
}

// Class is a class, interface, enum, record or annotation.
type Class struct {
	Name       string
	Flags      Flags
	TypeParams []TypeParam
	Supers     []Type // the superclass comes first, unless it is Object

	once    sync.Once
	text    string // the members, until they are parsed
	methods []Method
	fields  []Field
}

// Method is a public or protected method. A constructor is named "new".
type Method struct {
	Name       string
	Flags      Flags
	TypeParams []TypeParam
	Params     []Type
	Result     Type
}

// Field is a public or protected field.
type Field struct {
	Name  string
	Flags Flags
	Type  Type
	// Constant says that the field is a compile-time constant, whose text is Value.
	Constant bool
	Value    string
}

// Methods returns the methods and constructors that the class declares. In the table,
// an override that changes nothing in the signature is left to the supertype.
func (c *Class) Methods() []Method {
	c.once.Do(c.parseMembers)
	return c.methods
}

// Fields returns the fields that the class declares.
func (c *Class) Fields() []Field {
	c.once.Do(c.parseMembers)
	return c.fields
}

// SetMembers replaces the members of a class that is not from the table.
func (c *Class) SetMembers(methods []Method, fields []Field) {
	c.methods, c.fields = methods, fields
}

// Erase returns the erased name of a type in a member of the class, such as
// "java.lang.Object[]". params are the member's own type parameters.
func (c *Class) Erase(t Type, params []TypeParam) string {
	dims := t.Dims
	for range 8 {
		if t.Variable {
			t = boundOf(t.Name, params, c.TypeParams)
		}
	}
	if t.Variable || t.Name == "?" {
		t.Name = object
	}
	return t.Name + strings.Repeat("[]", dims)
}

func boundOf(name string, scopes ...[]TypeParam) Type {
	for _, scope := range scopes {
		for _, p := range scope {
			if p.Name == name {
				return p.Bound
			}
		}
	}
	return Type{Name: object}
}

const object = "java.lang.Object"

var parsed sync.Map // of *Class by name

// entries returns the text of each class, by name.
var entries = sync.OnceValue(func() map[string]string {
	all := map[string]string{}
	for rest := table; rest != ""; {
		end := entryEnd(rest)
		all[nameAt(rest)], rest = rest[:end], rest[end:]
	}
	return all
})

// Lookup returns the class of that name, or nil. The result is shared and read-only.
func Lookup(name string) *Class {
	found, ok := parsed.Load(name)
	if !ok {
		entry, has := entries()[name]
		if !has {
			return nil
		}
		c := parseClass(entry)
		found, _ = parsed.LoadOrStore(c.Name, c)
	}
	c, _ := found.(*Class)
	return c
}

// Has reports whether the table has the class.
func Has(name string) bool { return entries()[name] != "" }

// HasPackage reports whether the table has a class directly in the package.
func HasPackage(pkg string) bool {
	name, ok := strings.CutPrefix(nameAt(seek(table, pkg+".A")), pkg+".")
	return ok && name[0] <= 'Z'
}

// Supertypes returns the names of the direct supertypes of a class, without Object.
func Supertypes(name string) []string {
	c := Lookup(name)
	if c == nil {
		return nil
	}
	names := make([]string, len(c.Supers))
	for i, s := range c.Supers {
		names[i] = s.Name
	}
	return names
}

// seek returns the text from the first entry whose name is not less than name.
func seek(text, name string) string {
	low, high := 0, len(text) // both are always where an entry starts
	for low < high {
		at := (low + high) / 2
		for at > low && (text[at-1] != '\n' || text[at] == '\t') {
			at = strings.LastIndexByte(text[:at-1], '\n') + 1
		}
		if nameAt(text[at:]) < name {
			low = at + entryEnd(text[at:])
		} else {
			high = at
		}
	}
	return text[low:]
}

func nameAt(entry string) string {
	name, _, _ := strings.Cut(entry, " ")
	return name
}

// entryEnd returns the length of the first entry: one line and the indented ones after it.
func entryEnd(text string) int {
	end := 0
	for {
		end += strings.IndexByte(text[end:], '\n') + 1
		if end == len(text) || text[end] != '\t' {
			return end
		}
	}
}

//go:embed libraries.txt
var libraries string

// HasArtifact reports whether the table has classes of a Maven library, given as "group:artifact".
func HasArtifact(name string) bool { return strings.Contains(libraries, "\n"+name+":") }
