package queries

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// store is the part of an entry that says what a call does with the rows of a table.
type store struct {
	Writes, Reads []Place // rows, whose fields are columns

	Tables    []Place // JavaScript: the operands that may stand for the table
	TableName Place   // JavaScript: the name or the class of the table that the result stands for
	Columns   Place   // JavaScript: the object that declares its columns

	// Parameter finds a parameter in the statement of a Java method, and its name.
	Parameter   *regexp.Regexp
	TableNamers []string // Java: the annotations that give a class the name of its table
	Skips       []string // Java: the annotations of fields that are not saved as they are given
	SavedBy     []string // Java: a method with one of these annotations saves the rows that it has read
}

func (r *entryReader) store() []Model {
	t, e := r.t, r.e
	e.Writes, e.Tables, e.TableName, e.Columns = r.operands("writes"), r.operands("table"), r.operand("names"), r.operand("columns")
	e.TableNamers, e.Skips, e.SavedBy = expanded(t, "named_by"), expanded(t, "skips"), expanded(t, "saved_by")
	if t.Has("reads") {
		e.Reads = r.places("reads")
	}
	if e.Tables == nil {
		e.Tables = []Place{{Root: RootThis}}
	}
	if t.Has("placeholder") {
		if e.Parameter = compile(t, "placeholder", t.String("placeholder"), "%s"); e.Parameter != nil && e.Parameter.NumSubexp() == 0 {
			t.Errorf("placeholder", `"placeholder" needs a group for the name`)
		}
	}
	if !slices.ContainsFunc([]string{"writes", "reads", "names", "placeholder"}, t.Has) {
		t.Errorf("match", `a [[store]] needs "writes", "reads", "names" or "placeholder"`)
	}
	return []Model{{}}
}

// Statements returns the texts of the annotations that a model asks a method for.
func (m *Matcher) Statements(model *Model, f *ir.Func) (texts []string) {
	for _, a := range m.types.declaration(f).function {
		if slices.ContainsFunc(model.conditions, func(c *condition) bool { return globAny(c.functionAnnotation, a.Name) }) {
			texts = append(texts, a.Args["value"])
		}
	}
	return texts
}

// NamedArguments returns the places that the name of a parameter in a method's statement may stand for.
func (m *Matcher) NamedArguments(f *ir.Func, name string) []Place {
	return m.types.namedArguments(f, name)
}

// Annotated returns the first annotation that has one of some names. A name may end in an argument
// that it must have, as in "Column(insertable=false)".
func Annotated(list []ir.Annotation, names []string) (ir.Annotation, bool) {
	for _, a := range list {
		for _, name := range names {
			name, argument, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
			if key, value, _ := strings.Cut(argument, "="); glob(name, a.Name) && a.Args[key] == value {
				return a, true
			}
		}
	}
	return ir.Annotation{}, false
}
