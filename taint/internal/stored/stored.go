// Package stored says which columns of which tables the calls of a program write and read.
//
// A table is known by a name, so a class, a model and a statement that name one table share its
// columns. Rows are not told apart. It is unsound in two ways: a call whose table cannot be told
// counts for nothing, and only columns of text are followed, not keys, relations or what lies inside JSON.
package stored

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Column is a column of a table, by the names that one call has for them.
type Column struct{ Table, Name string }

// Key identifies a column, however it is spelt.
type Key struct{ table, name string }

// Key returns what all spellings of a column have in common.
func (c Column) Key() Key { return Key{plain(c.Table), plain(c.Name)} }

func (c Column) String() string { return c.Table + "." + c.Name }

// plain makes one name of userName, user_name and USER_NAME.
func plain(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

var word = regexp.MustCompile(`[A-Z]+[a-z0-9]*|[a-z0-9]+`)

// isKey reports whether a column is named as a key is, so that its value is one that the database has made
// or checked. That is an id of a table, with at most one word before it as in defaultFolderId, or of a role
// such as parentId or createdById. The id of something outside, as in stripeCustomerId, is any text.
func isKey(name string, tables map[string]bool) bool {
	words := word.FindAllString(name, -1)
	last := len(words) - 1
	if last < 0 || plain(words[last]) != "id" {
		return false
	}
	if last <= 1 || plain(words[last-1]) == "by" {
		return true
	}
	whole, rest := plain(strings.Join(words[:last], "")), plain(strings.Join(words[1:last], ""))
	for table := range tables {
		// A table may have a prefix, and be in the plural.
		if table = strings.TrimSuffix(table, "s"); strings.HasSuffix(table, whole) || strings.HasSuffix(table, rest) {
			return true
		}
	}
	return false
}

// Use is a place at a call that is written to a column, or that gets what the column holds.
type Use struct {
	Place   queries.Place
	Column  Column
	Written bool
	// Change, if set, is a later instruction that writes the value Given, in place of the call and Place.
	Change, Given ir.Value
}

// Call is a call with a store model.
type Call struct {
	At    values.Value
	Model *queries.Model
	Uses  []Use
}

// Tables holds the calls of one program.
type Tables struct {
	values *values.Program
	calls  []*Call

	scripts map[string]*table // JavaScript's, by plain name
	classes map[string]string // the table of each Java class that an annotation gives one, by its simple name
}

// New returns tables without calls.
func New(v *values.Program) *Tables { return &Tables{values: v, scripts: map[string]*table{}} }

// Add records a call with a store model.
func (t *Tables) Add(at values.Value, m *queries.Model) {
	if at.Instr().Op == ir.OpCall {
		t.calls = append(t.calls, &Call{At: at, Model: m})
	}
}

// Calls returns each call with its uses of the columns that the program both writes and reads.
func (t *Tables) Calls() []*Call {
	var scripts []*Call
	for _, c := range t.calls {
		if c.At.F.Traits().Classes {
			t.readTyped(c)
		} else {
			scripts = append(scripts, c)
		}
	}
	t.readScripts(scripts)
	written, read, tables := map[Key]bool{}, map[Key]bool{}, map[string]bool{}
	for _, c := range t.calls {
		for _, u := range c.Uses {
			key := u.Column.Key()
			written[key], read[key] = written[key] || u.Written, read[key] || !u.Written
			tables[key.table] = true
		}
	}
	for _, c := range t.calls {
		c.Uses = slices.DeleteFunc(c.Uses, func(u Use) bool {
			return !written[u.Column.Key()] || !read[u.Column.Key()] || isKey(u.Column.Name, tables)
		})
		slices.SortStableFunc(c.Uses, func(a, b Use) int { return cmp.Compare(a.Column.Name, b.Column.Name) })
	}
	return t.calls
}

// below returns a place with one more step.
func below(p queries.Place, field string) queries.Place {
	step := queries.Step{Field: field}
	if field == ir.Element {
		step.Kind = queries.StepElement
	}
	p.Steps = append(slices.Clip(p.Steps), step)
	return p
}
