package fieldprop

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Field is one step of an access path. Zero is no field.
type Field uint32

// Path is an interned sequence of fields, of which only the last may be the star.
type Path uint32

const (
	// Empty is the path of a variable itself.
	Empty Path = 0
	// NoPath is the result of an operation that does not apply. Rules write it as -1.
	NoPath = ^Path(0)
)

// Dialect says how the fields of a language behave.
type Dialect struct {
	// Whole says that what holds of a value holds of every field read from it.
	Whole bool
	// Properties says that a computed key may select any field, not only an element.
	Properties bool
	// Text is the static type of strings, if the language has one.
	Text string
	// Written limits paths to those that the program text has, instead of by length.
	Written bool
}

// DialectOf returns the dialect that a function's traits give.
func DialectOf(f *ir.Func) Dialect {
	t := f.Traits()
	return Dialect{Whole: t.Whole, Properties: t.Properties, Text: t.Text, Written: t.Written}
}

type fieldKind uint8

const (
	named fieldKind = iota
	keyed           // an element or entry under a constant key
	anyElement
	anyKey
	starField
	cellField // a captured variable, as a field of the closure
	markField // not a place, but a fact about the value
)

type fieldInfo struct {
	name    string
	dialect Dialect
	kind    fieldKind
	cell    *ir.Var
	// last, of a star, is the last named field of the paths that it stands for; zero for any path.
	last Field
	wide bool // the star replaces other fields, in a path that was too long
	// closed says that one of those is a captured variable, which no closure would find there.
	closed bool
}

type link struct {
	head Field
	tail Path
}

// dialectFields has the fields of one dialect by their names, which are cheaper to hash than a fieldInfo.
type dialectFields struct {
	Dialect
	fields map[string]Field
}

// Paths interns fields and paths, and decides which paths can be represented.
type Paths struct {
	limit   int
	fields  []fieldInfo
	byName  []dialectFields
	byCell  map[*ir.Var]Field
	byInfo  map[fieldInfo]Field // the stars and marks
	alone   []Path              // by Field: the path of it alone, once that is interned
	lists   [][]Field
	tails   []Path
	wide    []bool // by Path: it has a wide field
	byLink  map[link]Path
	written map[Path]bool
	scratch []Field
}

func newPaths(limit int) *Paths {
	return &Paths{
		limit: limit, fields: make([]fieldInfo, 1), lists: make([][]Field, 1), tails: make([]Path, 1), wide: make([]bool, 1),
		alone: make([]Path, 1), byCell: map[*ir.Var]Field{}, byInfo: map[fieldInfo]Field{}, byLink: map[link]Path{}, written: map[Path]bool{},
	}
}

// Field returns the field of that name, which may be ir.Element, ir.Key or ir.Star.
func (ps *Paths) Field(d Dialect, name string) Field {
	if name == ir.Star {
		return ps.intern(fieldInfo{name: name, dialect: d, kind: starField})
	}
	i := slices.IndexFunc(ps.byName, func(known dialectFields) bool { return known.Dialect == d })
	if i < 0 {
		i, ps.byName = len(ps.byName), append(ps.byName, dialectFields{d, map[string]Field{}})
	}
	f, ok := ps.byName[i].fields[name]
	if !ok {
		f = ps.newField(fieldInfo{name: name, dialect: d, kind: kindOf(d, name)})
		ps.byName[i].fields[name] = f
	}
	return f
}

func kindOf(d Dialect, name string) fieldKind {
	switch {
	case name == ir.Element:
		return anyElement
	case name == ir.Key:
		return anyKey
	case name != "" && (name[0] == '[' || d.Properties && '0' <= name[0] && name[0] <= '9'):
		return keyed
	}
	return named
}

// Mark returns a path that records something about a value. It follows the value through
// variables and calls, and nothing reads it as a field.
func (ps *Paths) Mark(name string) Path {
	return ps.Of(ps.intern(fieldInfo{name: "<" + name + ">", kind: markField}))
}

func (ps *Paths) cell(v *ir.Var) Field {
	f, ok := ps.byCell[v]
	if !ok {
		f = ps.newField(fieldInfo{name: v.Name, dialect: Dialect{Whole: true}, kind: cellField, cell: v})
		ps.byCell[v] = f
	}
	return f
}

func (ps *Paths) intern(info fieldInfo) Field {
	f, ok := ps.byInfo[info]
	if !ok {
		f = ps.newField(info)
		ps.byInfo[info] = f
	}
	return f
}

func (ps *Paths) newField(info fieldInfo) Field {
	ps.fields, ps.alone = grow.Append(ps.fields, info), append(ps.alone, Empty)
	return Field(len(ps.fields) - 1)
}

// Of returns the path with these fields, whether or not it can be represented.
func (ps *Paths) Of(fields ...Field) Path { return ps.prepend(fields, Empty) }

func (ps *Paths) prepend(fields []Field, p Path) Path {
	for i := len(fields) - 1; i >= 0; i-- {
		f := fields[i]
		if p == Empty {
			if ps.alone[f] == Empty {
				ps.alone[f] = ps.newPath(f, p)
			}
			p = ps.alone[f]
			continue
		}
		next, ok := ps.byLink[link{f, p}]
		if !ok {
			next = ps.newPath(f, p)
			ps.byLink[link{f, p}] = next
		}
		p = next
	}
	return p
}

func (ps *Paths) newPath(head Field, tail Path) Path {
	ps.lists = grow.Append(ps.lists, slices.Concat([]Field{head}, ps.lists[tail]))
	ps.tails, ps.wide = append(ps.tails, tail), append(ps.wide, ps.fields[head].wide || ps.wide[tail])
	return Path(len(ps.lists) - 1)
}

// Fields returns the fields of a path. The caller must not change them.
func (ps *Paths) Fields(p Path) []Field { return ps.lists[p] }

// Name returns the name of a field.
func (ps *Paths) Name(f Field) string { return ps.fields[f].name }

func (ps *Paths) kind(f Field) fieldKind { return ps.fields[f].kind }

func (ps *Paths) head(p Path) Field {
	if p == Empty {
		return 0
	}
	return ps.lists[p][0]
}

func (ps *Paths) lastKind(p Path) fieldKind {
	if p == Empty {
		return named
	}
	return ps.kind(ps.lists[p][len(ps.lists[p])-1])
}

// Starred reports whether a path ends in the star.
func (ps *Paths) Starred(p Path) bool { return ps.lastKind(p) == starField }

// Whole reports whether a field belongs to a dialect in which values are tainted whole.
func (ps *Paths) Whole(f Field) bool { return ps.fields[f].dialect.Whole }

// StarAfter returns the plain star of a field's dialect.
func (ps *Paths) StarAfter(f Field) Field { return ps.Field(ps.fields[f].dialect, ir.Star) }

// Last returns the field with which all that a path's star stands for ends, or zero.
func (ps *Paths) Last(p Path) Field {
	if p == Empty {
		return 0
	}
	return ps.fields[ps.lists[p][len(ps.lists[p])-1]].last
}

// Depth returns the fewest named fields that lie on a path.
func (ps *Paths) Depth(p Path) int {
	depth := 0
	for _, f := range ps.lists[p] {
		if kind := ps.kind(f); kind == named || ps.fields[f].last != 0 {
			depth++
		}
	}
	return depth
}

// String returns a path as it is written after a variable.
func (ps *Paths) String(p Path) string {
	var s strings.Builder
	for _, f := range ps.lists[p] {
		if !strings.HasPrefix(ps.Name(f), "[") {
			s.WriteByte('.')
		}
		s.WriteString(ps.Name(f))
		if last := ps.fields[f].last; last != 0 {
			s.WriteString(ps.String(ps.Of(last)))
		}
	}
	return s.String()
}

// write records a path of the program text. Its parts are written too, since a statement
// reaches the whole through them.
func (ps *Paths) write(fields []Field) {
	if ps.kind(fields[len(fields)-1]) == starField {
		fields = fields[:len(fields)-1]
	}
	for from := range fields {
		for to := from + 1; to <= len(fields); to++ {
			ps.written[ps.Of(fields[from:to]...)] = true
		}
	}
}

// Written returns the paths of the program text, in a fixed order.
func (ps *Paths) Written() []Path {
	var paths []Path
	for p := range ps.written {
		paths = append(paths, p)
	}
	slices.Sort(paths)
	return paths
}

// Representable reports whether a path is in the finite set that the analysis works with.
// A star may follow any member of that set.
func (ps *Paths) Representable(fields []Field) bool {
	if n := len(fields); n > 0 && ps.kind(fields[n-1]) == starField {
		fields = fields[:n-1]
	}
	if len(fields) <= 1 {
		return true
	}
	if ps.fields[fields[0]].dialect.Written {
		return ps.written[ps.Of(fields...)]
	}
	cells := 0
	for _, f := range fields {
		if ps.kind(f) == cellField {
			cells++
		}
	}
	return len(fields)-min(cells, limits.FreeCells) <= ps.limit
}

// Join returns the fields of p and then those of r, in a buffer that the next call reuses.
// Nothing follows a star.
func (ps *Paths) Join(p, r Path) []Field {
	ps.scratch = append(ps.scratch[:0], ps.lists[p]...)
	if !ps.Starred(p) {
		ps.scratch = append(ps.scratch, ps.lists[r]...)
	}
	return ps.scratch
}

// Concat returns p followed by r, or NoPath if that cannot be represented.
func (ps *Paths) Concat(p, r Path) Path {
	switch {
	case p == Empty:
		return r
	case !ps.Representable(ps.Join(p, r)):
		return NoPath
	case r == Empty, ps.Starred(p):
		return p
	}
	return ps.prepend(ps.lists[p], r)
}

// Selects reports whether reading the field read may yield what is held under held.
func (ps *Paths) Selects(read, held Field) bool {
	r, h := &ps.fields[read], &ps.fields[held]
	switch {
	case read == held:
		return true
	case r.kind == anyElement:
		return h.kind == keyed || h.kind == named && r.dialect.Properties
	case h.kind == anyElement:
		return r.kind == keyed || r.kind == named && r.dialect.Properties && r.name != "length"
	}
	return false
}

// firstNamed returns one more than the first field of a path if that is a name, which selects no other name, or else 0.
func (ps *Paths) firstNamed(p Path) Field {
	if p == Empty || ps.kind(ps.head(p)) != named {
		return 0
	}
	return ps.head(p) + 1
}

// Suffix returns what is left of the path held once the path read has been followed, or
// NoPath if the read misses it.
func (ps *Paths) Suffix(read, held Path) Path {
	for ; read != Empty; read, held = ps.tails[read], ps.tails[held] {
		r, h := &ps.fields[ps.head(read)], ps.head(held)
		switch {
		case held == Empty:
			if r.dialect.Whole && r.kind != cellField && r.kind != markField {
				return Empty
			}
			return NoPath
		case r.kind == starField && ps.Data(held):
			return Empty
		case !ps.Selects(ps.head(read), h):
			return NoPath
		}
	}
	return held
}

// Data reports whether a path leads to data that the value holds, rather than to a mark
// or into a closure.
func (ps *Paths) Data(p Path) bool {
	return !slices.ContainsFunc(ps.lists[p], func(f Field) bool { return max(ps.kind(f), ps.kind(ps.fields[f].last)) >= cellField })
}

// Elements reports whether a path goes only through elements, so that what it leads to
// shows when the value is used as text.
func (ps *Paths) Elements(p Path) bool {
	for i, f := range ps.lists[p] {
		switch kind := ps.kind(f); {
		case kind == keyed, kind == anyElement, kind == starField && i > 0 && ps.fields[f].last == 0:
		case kind == anyKey && !ps.fields[f].dialect.Properties:
		default:
			return false
		}
	}
	return true
}
