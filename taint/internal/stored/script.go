package stored

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// This file reads the calls of a language without static types, in which a table is known by where
// the receiver came from, and its columns by a schema or by the properties that rows are seen to have.

type table struct {
	name     string
	declared map[string]bool // whether each column of its schema holds text
	seen     map[string]bool
}

// columns returns those that may hold text.
func (t *table) columns() []string {
	all := t.seen
	if len(t.declared) > 0 {
		all = t.declared
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool { return !all[name] })
}

func (t *Tables) table(name string) *table {
	if t.scripts[plain(name)] == nil {
		t.scripts[plain(name)] = &table{name, map[string]bool{}, map[string]bool{}}
	}
	return t.scripts[plain(name)]
}

func (t *Tables) readScripts(calls []*Call) {
	tables := make([]*table, len(calls))
	for i, c := range calls {
		if c.Model.TableName.Root != queries.NoRoot {
			t.declare(c)
		}
		if c.Model.Reads == nil && c.Model.Writes == nil {
			continue
		}
		if tables[i] = t.newSearch().ofCall(c.At, c.Model); tables[i] != nil {
			t.observe(c, tables[i])
		}
	}
	for i, c := range calls {
		if tables[i] == nil {
			continue
		}
		written := t.written(c)
		for _, name := range tables[i].columns() {
			column := Column{tables[i].name, name}
			for _, p := range written {
				c.Uses = append(c.Uses, Use{Place: below(p, name), Column: column, Written: true})
			}
			for _, p := range c.Model.Reads {
				c.Uses = append(c.Uses, Use{Place: below(p, name), Column: column})
				if other := camelCase(name); other != name && len(tables[i].declared) == 0 && !tables[i].seen[other] {
					c.Uses = append(c.Uses, Use{Place: below(p, other), Column: column})
				}
			}
		}
	}
}

// camelCase returns the property under which some libraries also give a column such as user_name.
func camelCase(name string) string {
	return innerWord.ReplaceAllStringFunc(name, func(s string) string { return s[:1] + strings.ToUpper(s[2:]) })
}

var innerWord = regexp.MustCompile(`[a-z0-9]_[a-z]`)

// written returns the rows that a call saves. A list stands for its elements.
func (t *Tables) written(c *Call) []queries.Place {
	places := slices.Clone(c.Model.Writes)
	for i, p := range places {
		if slices.ContainsFunc(t.values.At(c.At, p), func(v values.Value) bool {
			in := t.values.Definition(v).Instr()
			return in.Type == "Array" || in.Op == ir.OpCall && in.Call().Name == "map"
		}) {
			places[i] = below(p, ir.Element)
		}
	}
	return places
}

// notText matches the names of the types of columns that hold something else.
var notText = regexp.MustCompile(`(?i)^(number|boolean|(big|small|tiny|medium)?int(eger)?|float|double|real|decimal\d*|date(only)?|time|uuid|enum|objectid)$`)

// declare reads the schema that a call gives to a table.
func (t *Tables) declare(c *Call) {
	for _, schema := range t.values.At(c.At, c.Model.Columns) {
		if schema = t.values.Definition(schema); schema.Instr().Op == ir.OpCall && len(schema.Instr().Args) > ir.FirstArg {
			schema = schema.Arg(ir.FirstArg)
		}
		entries, whole := t.values.Entries(schema)
		if found := t.newSearch().ofCall(c.At, c.Model); found != nil && whole {
			for _, e := range entries {
				found.declared[e.Name] = t.holdsText(e.Value)
			}
		}
	}
}

// holdsText reads the declaration of a column: a type, or an object with one.
func (t *Tables) holdsText(declaration values.Value) bool {
	entries, _ := t.values.Entries(declaration)
	for _, e := range entries {
		switch e.Name {
		case "enum":
			return false
		case "type":
			declaration = e.Value
		}
	}
	in := t.values.Definition(declaration).Instr()
	if in.Op == ir.OpCall {
		return !notText.MatchString(in.Call().Name)
	}
	return !notText.MatchString(in.Name)
}

// observe notes the properties of the rows that a call writes, and those that its function reads of
// the rows that it gives.
func (t *Tables) observe(c *Call, found *table) {
	f := c.At.F
	for _, p := range t.written(c) {
		var fields []string
		for _, s := range p.Steps {
			fields = append(fields, s.Field)
		}
		for _, v := range p.Operands(f, c.At.V) {
			for _, name := range t.values.Points.Properties(f.IDOf(v), fields...) {
				found.seen[name] = true
			}
		}
		for _, row := range t.values.At(c.At, p) {
			row = t.values.Definition(row)
			for _, w := range t.values.Writes(row) {
				found.note(row.F.Instrs[w].Name)
			}
		}
	}
	if c.Model.Reads == nil {
		return
	}
	rows := map[ir.Value]bool{c.At.V: true}
	for v := c.At.V + 1; int(v) < len(f.Instrs); v++ {
		switch in := &f.Instrs[v]; {
		case in.Op == ir.OpCopy, in.Op == ir.OpPhi, in.Op == ir.OpLoad && isElement(in.Name):
			rows[v] = slices.ContainsFunc(in.Args, func(arg ir.Value) bool { return rows[arg] })
		case in.Op == ir.OpLoad && rows[in.Args[0]] && !isCallee(f, v):
			found.note(in.Name)
		}
	}
}

func (t *table) note(name string) {
	if !isElement(name) && name != "length" {
		t.seen[name] = true
	}
}

func isElement(name string) bool { return strings.Trim(name, "[]0123456789") == "" }

func isCallee(f *ir.Func, v ir.Value) bool {
	return slices.ContainsFunc(f.Instrs[v:], func(in ir.Instr) bool { return in.Op == ir.OpCall && in.Args[ir.CalleeArg] == v })
}

// A search goes back from a model, a row or a query to where its table is named.
type search struct {
	*Tables
	seen map[values.Value]bool
	// property is the first that was read on the way, as "member" is in db.member.update(…).
	property string
}

func (t *Tables) newSearch() *search { return &search{Tables: t, seen: map[values.Value]bool{}} }

func (s *search) ofCall(call values.Value, m *queries.Model) *table {
	if found := s.named(call, m); found != nil || s.property == "" {
		return found
	}
	name := s.property
	for _, suffix := range []string{"Repository", "Repo", "Model"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return s.table(name)
}

func (s *search) named(call values.Value, m *queries.Model) *table {
	if names := s.values.At(call, m.TableName); len(names) > 0 {
		v := names[0]
		if name, kind := s.values.Constant(v); kind == ir.String {
			return s.table(name)
		}
		// A class's name is read from it.
		if v = s.values.Definition(v); v.Instr().Op == ir.OpLoad && v.Instr().Name == "name" {
			v = v.Arg(0)
		}
		return s.of(v)
	}
	for _, p := range m.Tables {
		if found := s.first(s.values.At(call, p)); found != nil {
			return found
		}
	}
	return nil
}

func (s *search) first(list []values.Value) *table {
	for _, v := range list {
		if found := s.of(v); found != nil {
			return found
		}
	}
	return nil
}

func (s *search) of(v values.Value) *table {
	if v.Absent() || s.seen[v.Bare()] || len(s.seen) > limits.Definitions {
		return nil
	}
	s.seen[v.Bare()] = true
	if next := s.values.Definition(v); next.Bare() != v.Bare() {
		return s.of(next)
	}
	var earlier []values.Value
	switch in := v.Instr(); in.Op {
	case ir.OpClosure:
		return s.ofClass(in.Func())
	case ir.OpCall:
		return s.ofResult(v)
	case ir.OpCopy, ir.OpPhi:
		for i := range in.Args {
			earlier = append(earlier, v.Arg(i))
		}
	case ir.OpParam:
		for _, call := range s.values.Callers(v.F) {
			if arg, ok := call.Passed(v); ok {
				earlier = append(earlier, arg)
			}
		}
	case ir.OpLoad:
		if isElement(in.Name) {
			earlier = append(earlier, v.Arg(0))
		} else if s.property == "" {
			s.property = in.Name
		}
	default:
	}
	for _, o := range s.values.Points.Objects(v.ID()) {
		if o.Site != 0 {
			f, made := s.values.Program.At(o.Site)
			earlier = append(earlier, values.Value{F: f, V: made})
		}
	}
	return s.first(earlier)
}

func (s *search) ofResult(call values.Value) *table {
	for _, m := range s.values.Models(call) {
		if m.Kind == queries.Store {
			if found := s.named(call, m); found != nil {
				return found
			}
		}
	}
	if call.Instr().Call().Construct {
		if callee := call.Arg(ir.CalleeArg); len(call.Instr().Args) == ir.FirstArg || s.values.Definition(callee).Instr().Op != ir.OpLoad {
			return s.of(callee)
		}
		return nil
	}
	var earlier []values.Value
	for _, f := range s.values.Points.Targets(call.ID()) {
		for _, result := range values.Returned(f) {
			earlier = append(earlier, call.Enter(result))
		}
	}
	if earlier == nil {
		earlier = append(earlier, call.Arg(ir.ThisArg))
	}
	return s.first(earlier)
}

// ofClass returns the table of a class, whose decorated fields are its columns.
func (s *search) ofClass(class *ir.Func) *table {
	if class.Name == "" {
		return nil
	}
	found := s.table(class.Name)
	for _, p := range class.Properties {
		// A column that is declared as another type is a number, a date, a relation or JSON.
		found.declared[p.Name] = p.Class == "string"
	}
	return found
}
