// Package tomlfile reads TOML strictly, with errors that give the file and line.
//
// A getter that meets a bad value records an error and returns the zero value, so that a
// reader can go on and [Table.Err] can report every mistake at once.
package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/BurntSushi/toml"

	"github.com/spoor-sast/spoor/internal/suggest"
)

const maxErrors = 10

type problem struct {
	line    int
	message string
}

type file struct {
	*layout
	name     string
	problems []problem
}

// Table is a table of a file, or the whole file.
type Table struct {
	file   *file
	path   string
	values map[string]any
}

// Parse reads text that is UTF-8 with LF line ends. name is for messages.
func Parse(name, text string) (*Table, error) {
	l, offset, cause := survey(text)
	if cause != "" {
		return nil, fmt.Errorf("%s:%d: %s", name, l.lineAt(offset), cause)
	}
	t := &Table{file: &file{layout: l, name: name}}
	if _, err := toml.Decode(text, &t.values); err != nil {
		if syntax, ok := errors.AsType[toml.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: %s", name, l.lineAt(syntax.Position.Start), syntax.Message)
		}
		return nil, fmt.Errorf("%s:1: %w", name, err)
	}
	return t, nil
}

// Err returns the first few errors recorded anywhere in the file, one a line, or nil.
func (t *Table) Err() error {
	problems := t.file.problems
	slices.SortStableFunc(problems, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	var errs []error
	for i, p := range slices.Compact(slices.Clone(problems)) {
		if i == maxErrors {
			errs = append(errs, fmt.Errorf("%s: more errors follow", t.file.name))
			break
		}
		errs = append(errs, fmt.Errorf("%s:%d: %s", t.file.name, p.line, p.message))
	}
	return errors.Join(errs...)
}

// Line returns the line on which the table starts.
func (t *Table) Line() int { return t.file.line(t.path, "") }

// Errorf records an error at a key, or at the table if it lacks the key.
func (t *Table) Errorf(key, format string, args ...any) { t.ItemErrorf(key, "", format, args...) }

// ItemErrorf records an error at one string of a key's list.
func (t *Table) ItemErrorf(key, item, format string, args ...any) {
	line := t.file.line(join(t.path, key), item)
	t.file.problems = append(t.file.problems, problem{line, fmt.Sprintf(format, args...)})
}

// Keys returns the table's keys, sorted.
func (t *Table) Keys() []string { return slices.Sorted(maps.Keys(t.values)) }

// Has reports whether the key is present.
func (t *Table) Has(key string) bool { return t.values[key] != nil }

// Allow records an error for each key that is not among keys, and reports whether there
// was none. where names the table.
func (t *Table) Allow(where string, keys []string) bool {
	var unknown []string
	for key := range t.values {
		if !slices.Contains(keys, key) {
			unknown = append(unknown, key)
		}
	}
	slices.Sort(unknown)
	for _, key := range unknown {
		t.Errorf(key, "unknown key %q in %s%s", key, where, suggest.Hint(key, keys))
	}
	return unknown == nil
}

// Require records an error for each of the keys that is missing or empty.
func (t *Table) Require(where string, keys ...string) {
	for _, key := range keys {
		if list, isList := t.values[key].([]any); !t.Has(key) {
			t.Errorf(key, "%s needs the key %q", where, key)
		} else if t.values[key] == "" || isList && len(list) == 0 {
			t.Errorf(key, "%q is empty", key)
		}
	}
}

func get[T any](t *Table, key, want string) T {
	v, ok := t.values[key].(T)
	if !ok && t.Has(key) {
		t.Errorf(key, "%q must be %s", key, want)
	}
	return v
}

// String returns a string, or "".
func (t *Table) String(key string) string { return get[string](t, key, "a string") }

// Bool returns a boolean, or false.
func (t *Table) Bool(key string) bool { return get[bool](t, key, "true or false, without quotes") }

// OptionalBool returns a boolean, or nil.
func (t *Table) OptionalBool(key string) *bool {
	if !t.Has(key) {
		return nil
	}
	return new(t.Bool(key))
}

// Int returns a whole number, or 0.
func (t *Table) Int(key string) int { return int(get[int64](t, key, "a whole number, without quotes")) }

// Date returns midnight UTC at the start of a date, quoted or not, or the zero time.
func (t *Table) Date(key string) time.Time {
	if s, ok := t.values[key].(string); ok {
		if day, err := time.Parse(time.DateOnly, s); err == nil {
			return day
		}
	}
	day := get[time.Time](t, key, "a date such as 2027-01-31")
	return time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, time.UTC)
}

func (t *Table) items(key string) []any {
	switch v := t.values[key].(type) {
	case nil:
		return nil
	case []any:
		return v
	default:
		return []any{v}
	}
}

// Strings returns a list of strings, for which one string may stand. It is nil only if
// the key is missing.
func (t *Table) Strings(key string) []string {
	for _, item := range t.items(key) {
		if _, ok := item.(string); !ok {
			t.Errorf(key, "%q must be a string or a list of strings", key)
			return []string{}
		}
	}
	return t.Scalars(key)
}

// Scalars is Strings that also takes numbers and booleans, as their text.
func (t *Table) Scalars(key string) []string {
	if !t.Has(key) {
		return nil
	}
	items := t.items(key)
	texts := make([]string, 0, len(items))
	for _, item := range items {
		switch item := item.(type) {
		case string:
			texts = append(texts, item)
		case bool, int64:
			texts = append(texts, fmt.Sprint(item))
		case float64:
			texts = append(texts, strconv.FormatFloat(item, 'f', -1, 64))
		default:
			t.Errorf(key, "%q must be a string, a number, a boolean or a list of them", key)
		}
	}
	return texts
}

// Choice returns the position among choices of the key's value. It is 0 if the key is
// missing or the value is not one of them.
func (t *Table) Choice(key string, choices []string) int {
	values := t.Scalars(key)
	if len(values) != 1 {
		if values != nil {
			t.Errorf(key, "%q takes one value", key)
		}
		return 0
	}
	i := slices.Index(choices, values[0])
	if i < 0 {
		named := slices.DeleteFunc(slices.Clone(choices), func(c string) bool { return c == "" })
		t.Errorf(key, "unknown %s %q%s", key, values[0], suggest.Hint(values[0], named))
	}
	return max(i, 0)
}

// Table returns a table, which is empty if the key is missing.
func (t *Table) Table(key string) *Table {
	return &Table{t.file, join(t.path, key), get[map[string]any](t, key, "one table, written ["+key+"]")}
}

// Tables returns a list of tables, for which one table may stand.
func (t *Table) Tables(key string) []*Table {
	if !t.Has(key) {
		return nil
	}
	path := join(t.path, key)
	if values, ok := t.values[key].(map[string]any); ok {
		return []*Table{{t.file, path, values}}
	}
	list, ok := t.values[key].([]map[string]any)
	if !ok {
		for _, item := range t.items(key) {
			values, ok := item.(map[string]any)
			if !ok {
				t.Errorf(key, "%q must be a table or a list of tables", key)
				return nil
			}
			list = append(list, values)
		}
	}
	tables := make([]*Table, len(list))
	for i, values := range list {
		tables[i] = &Table{t.file, path + "." + strconv.Itoa(i), values}
	}
	return tables
}
