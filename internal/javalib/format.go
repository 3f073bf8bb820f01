package javalib

import (
	"slices"
	"strconv"
	"strings"
)

// An entry of the table is a line for the class and an indented line for each group
// of members that have one signature:
//
//	java.util.List ai<$E> .Collection<$E>
//		-(int)$E get remove
//		sv<$E>($E[]).List<$E> of
//		sf:int LIMIT="10"
//
// Flags are letters, or "-" for none. A type variable starts with "$", a class of the
// entry's own package with ".", and one of java.lang has no package.
const flagLetters = "sfaienvp"

var primitives = []string{"void", "boolean", "int", "long", "char", "byte", "double", "float", "short", "?"}

// packageOf returns the part of a class's name before the first capitalised segment.
func packageOf(name string) string {
	for i := range len(name) - 1 {
		if name[i] == '.' && name[i+1] >= 'A' && name[i+1] <= 'Z' {
			return name[:i]
		}
	}
	return name
}

type reader struct{ rest, pkg string }

func (r *reader) eat(c byte) bool {
	if r.rest == "" || r.rest[0] != c {
		return false
	}
	r.rest = r.rest[1:]
	return true
}

func (r *reader) word() string {
	end := strings.IndexAny(r.rest, " <>[(),:=\n")
	word := r.rest[:end]
	r.rest = r.rest[end:]
	return word
}

func (r *reader) flags() (flags Flags) {
	for _, letter := range strings.TrimPrefix(r.word(), "-") {
		flags |= 1 << strings.IndexRune(flagLetters, letter)
	}
	return flags
}

func (r *reader) typ() Type {
	t := Type{Variable: r.eat('$'), Name: r.word()}
	switch {
	case t.Variable || slices.Contains(primitives, t.Name):
	case t.Name[0] == '.':
		t.Name = r.pkg + t.Name
	case t.Name[0] <= 'Z':
		t.Name = "java.lang." + t.Name
	}
	if r.eat('<') {
		t.Args = r.types('>')
	}
	for r.eat('[') && r.eat(']') {
		t.Dims++
	}
	return t
}

func (r *reader) types(end byte) (types []Type) {
	for !r.eat(end) {
		types = append(types, r.typ())
		r.eat(',')
	}
	return types
}

func (r *reader) typeParams() (params []TypeParam) {
	for more := r.eat('<'); more && !r.eat('>'); r.eat(',') {
		p := TypeParam{Name: r.word()[1:], Bound: Type{Name: object}}
		if r.eat(':') {
			p.Bound = r.typ()
		}
		params = append(params, p)
	}
	return params
}

// Parse reads trusted text in the form of the table.
func Parse(text string) (classes []*Class) {
	for text != "" {
		end := entryEnd(text)
		classes, text = append(classes, parseClass(text[:end])), text[end:]
	}
	return classes
}

func parseClass(entry string) *Class {
	r := reader{rest: entry}
	c := &Class{Name: r.word()}
	r.pkg = packageOf(c.Name)
	r.eat(' ')
	c.Flags, c.TypeParams = r.flags(), r.typeParams()
	for r.eat(' ') {
		c.Supers = append(c.Supers, r.typ())
	}
	c.text = r.rest
	return c
}

func (c *Class) parseMembers() {
	r := reader{c.text, packageOf(c.Name)}
	for r.eat('\n') && r.eat('\t') {
		flags := r.flags()
		if r.eat(':') {
			c.parseFields(&r, Field{Flags: flags, Type: r.typ()})
			continue
		}
		m := Method{Flags: flags, TypeParams: r.typeParams()}
		r.eat('(')
		m.Params, m.Result = r.types(')'), r.typ()
		for r.eat(' ') {
			m.Name = r.word()
			c.methods = append(c.methods, m)
		}
	}
}

func (c *Class) parseFields(r *reader, shared Field) {
	for r.eat(' ') {
		f := shared
		f.Name = r.word()
		if f.Constant = r.eat('='); f.Constant {
			quoted, _ := strconv.QuotedPrefix(r.rest)
			f.Value, _ = strconv.Unquote(quoted)
			r.rest = r.rest[len(quoted):]
		}
		c.fields = append(c.fields, f)
	}
}

// Entry returns the class as it is written in the table.
func (c *Class) Entry() string {
	w := writer{packageOf(c.Name)}
	var b strings.Builder
	b.WriteString(c.Name + " " + w.flags(c.Flags) + w.typeParams(c.TypeParams))
	for _, s := range c.Supers {
		b.WriteString(" " + w.typ(s))
	}
	groups := map[string][]string{}
	for _, m := range c.Methods() {
		key := w.flags(m.Flags) + w.typeParams(m.TypeParams) + "(" + w.types(m.Params) + ")" + w.typ(m.Result)
		groups[key] = append(groups[key], m.Name)
	}
	for _, f := range c.Fields() {
		key := w.flags(f.Flags) + ":" + w.typ(f.Type)
		if f.Constant {
			f.Name += "=" + strconv.QuoteToASCII(f.Value)
		}
		groups[key] = append(groups[key], f.Name)
	}
	lines := make([]string, 0, len(groups))
	for key, names := range groups {
		slices.Sort(names)
		lines = append(lines, "\t"+key+" "+strings.Join(names, " ")+"\n")
	}
	slices.Sort(lines)
	return b.String() + "\n" + strings.Join(lines, "")
}

type writer struct{ pkg string }

func (writer) flags(flags Flags) string {
	var letters []rune
	for i, letter := range flagLetters {
		if flags&(1<<i) != 0 {
			letters = append(letters, letter)
		}
	}
	if letters == nil {
		return "-"
	}
	return string(letters)
}

func (w writer) typ(t Type) string {
	name := t.Name
	switch pkg := packageOf(name); {
	case t.Variable:
		name = "$" + name
	case pkg == "java.lang":
		name = name[len(pkg)+1:]
	case pkg == w.pkg && pkg != name:
		name = name[len(pkg):]
	}
	if len(t.Args) > 0 {
		name += "<" + w.types(t.Args) + ">"
	}
	return name + strings.Repeat("[]", t.Dims)
}

func (w writer) types(types []Type) string {
	parts := make([]string, len(types))
	for i, t := range types {
		parts[i] = w.typ(t)
	}
	return strings.Join(parts, ",")
}

func (w writer) typeParams(params []TypeParam) string {
	if len(params) == 0 {
		return ""
	}
	parts := make([]string, len(params))
	for i, p := range params {
		parts[i] = "$" + p.Name
		if p.Bound.Name != object {
			parts[i] += ":" + w.typ(p.Bound)
		}
	}
	return "<" + strings.Join(parts, ",") + ">"
}
