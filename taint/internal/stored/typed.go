package stored

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// This file reads the calls of a language in which a row's static type tells its columns.

const text = "java.lang.String"

func (t *Tables) readTyped(c *Call) {
	m := c.Model
	if m.Parameter != nil {
		if target := c.At.Instr().Call().Target; target != nil {
			for _, sql := range t.values.Points.Matcher().Statements(m, target) {
				t.readStatement(c, target, sql)
			}
		}
		return
	}
	for _, p := range m.Writes {
		t.useRows(c, p, true)
	}
	for _, p := range m.Reads {
		t.useRows(c, p, false)
	}
	if m.SavedBy != nil {
		t.saveChanges(c)
	}
}

// saveChanges adds the changes that the function of a call makes afterwards to rows of the class that
// it read, if the function saves them without being asked.
func (t *Tables) saveChanges(c *Call) {
	f := c.At.F
	function, class, _ := t.values.Points.Matcher().Annotations(f.Outermost())
	if a, ok := queries.Annotated(slices.Concat(function, class), c.Model.SavedBy); !ok || a.Args["readOnly"] == "true" {
		return
	}
	read := c.Uses
	for v := c.At.V + 1; int(v) < len(f.Instrs); v++ {
		row, field, given := changed(&f.Instrs[v])
		if made := f.Instrs[row].Call(); field == nil || made != nil && made.Construct {
			continue
		}
		for _, use := range read {
			if use.Column.Name == field.Name && slices.ContainsFunc(t.values.ClassesNamed(f.TypeOf(row)), func(class *ir.Class) bool {
				return t.tableOf(class) == use.Column.Table
			}) {
				c.Uses = append(c.Uses, Use{Column: use.Column, Written: true, Change: v, Given: given})
			}
		}
	}
}

// changed returns the object, the field and the new value of a store or of a setter's call.
func changed(in *ir.Instr) (object ir.Value, field *ir.Field, given ir.Value) {
	if in.Op == ir.OpStore {
		return in.Args[0], in.Field(), in.Args[1]
	}
	if in.Op == ir.OpCall && in.Call().Target != nil && len(in.Args) == ir.FirstArg+1 {
		setter := in.Call().Target
		for i := range setter.Instrs {
			if store := &setter.Instrs[i]; store.Op == ir.OpStore && store.Args[0] == ir.This && setter.Instrs[store.Args[1]].Op == ir.OpParam {
				return in.Args[ir.ThisArg], store.Field(), in.Args[ir.FirstArg]
			}
		}
	}
	return ir.None, nil, ir.None
}

func (t *Tables) useRows(c *Call, p queries.Place, written bool) {
	row, typ := t.rowAt(c.At, p)
	for _, class := range t.values.ClassesNamed(typ) {
		for _, field := range t.textFields(class) {
			if _, skipped := queries.Annotated(field.Annotations, c.Model.Skips); !skipped {
				c.Uses = append(c.Uses, Use{Place: below(row, field.Name), Column: Column{t.tableOf(class), field.Name}, Written: written})
			}
		}
	}
}

// rowAt returns the place of a row and its type: an operand itself, or the elements that it holds.
func (t *Tables) rowAt(call values.Value, p queries.Place) (row queries.Place, typ string) {
	for _, v := range p.Operands(call.F, call.V) {
		typ = call.F.TypeOf(v)
		if typ == "java.lang.Object" || typ == "" {
			typ = castOf(call.With(v))
		}
		if element, ok := strings.CutSuffix(typ, "[]"); ok {
			return below(p, ir.Element), element
		}
		if holds := call.Instr().Call().Holds; holds != "" && typ != "" && typ != text && !call.F.Instrs[v].Scalar && !isMap(typ) && t.values.ClassesNamed(typ) == nil {
			return below(p, ir.Element), holds
		}
	}
	return p, typ
}

func isMap(typ string) bool {
	return strings.HasPrefix(typ, "java.util.") && strings.HasSuffix(typ, "Map")
}

// castOf returns the type that a value is first cast to, or "".
func castOf(v values.Value) string {
	for _, in := range v.F.Instrs[v.V:] {
		if in.Op == ir.OpCopy && in.Args[0] == v.V {
			return in.Type
		}
	}
	return ""
}

// textFields returns the strings that a class declares or inherits.
func (t *Tables) textFields(class *ir.Class) (fields []*ir.Field) {
	for lineage := []*ir.Class{class}; ; {
		c := lineage[len(lineage)-1]
		for _, f := range c.Fields {
			if !f.Static && f.Type == text {
				fields = append(fields, f)
			}
		}
		if len(c.Supers) == 0 {
			return fields
		}
		supers := t.values.ClassesNamed(c.Supers[0])
		if len(supers) == 0 || slices.Contains(lineage, supers[0]) {
			return fields
		}
		lineage = append(lineage, supers[0])
	}
}

func (t *Tables) tableOf(class *ir.Class) string { return t.tableNamed(simpleName(class)) }

func simpleName(class *ir.Class) string { return dotted.Last(class.Name) }

// tableNamed returns the table of the class of that simple name, or else the name.
func (t *Tables) tableNamed(name string) string {
	if t.classes == nil {
		var namers []string
		for _, c := range t.calls {
			namers = append(namers, c.Model.TableNamers...)
		}
		slices.Sort(namers)
		namers, t.classes = slices.Compact(namers), map[string]string{}
		for _, c := range t.values.Classes {
			if a, ok := queries.Annotated(c.Annotations, namers); ok {
				t.classes[simpleName(c)] = max(t.classes[simpleName(c)], strings.Trim(cmp.Or(a.Args["name"], a.Args["value"]), "`\""))
			}
		}
	}
	return cmp.Or(t.classes[name], name)
}

func (t *Tables) readStatement(c *Call, target *ir.Func, sql string) {
	s := parse(sql, c.Model.Parameter)
	for _, w := range s.written {
		for _, p := range t.values.Points.Matcher().NamedArguments(target, w.as) {
			c.Uses = append(c.Uses, Use{Place: p, Column: Column{t.tableNamed(w.Table), w.Name}, Written: true})
		}
	}
	row, typ := t.rowAt(c.At, queries.Place{Root: queries.RootReturn})
	read := func(p queries.Place, table, name string) {
		c.Uses = append(c.Uses, Use{Place: p, Column: Column{t.tableNamed(table), name}})
	}
	for _, item := range s.selected {
		switch {
		case item.Name == "*":
		case typ == text:
			read(row, item.Table, item.Name)
		case isMap(typ):
			read(below(row, ir.KeyField(c.At.F.File.Language, item.as)), item.Table, item.Name)
		}
	}
	for _, class := range t.values.ClassesNamed(typ) {
		for _, field := range t.textFields(class) {
			for _, item := range s.selected {
				if item.Name == "*" {
					read(below(row, field.Name), item.Table, field.Name)
				} else if plain(item.as) == plain(field.Name) {
					read(below(row, field.Name), item.Table, item.Name)
				}
			}
		}
	}
}
