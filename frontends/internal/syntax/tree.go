package syntax

import (
	"strconv"
	"strings"
	"unsafe"
)

// A Tree is the syntax of one file. It is immutable and holds no C memory.
type Tree struct {
	lang     *Language
	text     string
	nodes    []node
	comments []Span
	moved    shifts // from offsets in text to those in the file
}

// A Span is a range of byte offsets, laid out as flat_span in flatten.h.
type Span struct{ Start, End uint32 }

// Root is the node of the whole file.
func (t *Tree) Root() Node { return Node{t, 0} }

// Showing returns the tree with another text of the same length, from which the parsed one was
// made. The text must need no translation, as Java's may.
func (t *Tree) Showing(text []byte) *Tree {
	shown := *t
	shown.text = unsafe.String(unsafe.SliceData(text), len(text))
	return &shown
}

// Comments gives the place of every comment, in source order.
func (t *Tree) Comments() []Span {
	if t.moved == nil {
		return t.comments
	}
	spans := make([]Span, len(t.comments))
	for i, c := range t.comments {
		spans[i] = Span{uint32(t.moved.original(c.Start)), uint32(t.moved.original(c.End))}
	}
	return spans
}

// An Error is a place that the grammar does not accept.
type Error struct {
	Start, End int
	Message    string // such as `unexpected "using x"` or `missing ";"`
}

// Errors lists the syntax errors in source order, leaving out those that lie
// within another.
func (t *Tree) Errors() []Error {
	if !t.Root().HasError() {
		return nil
	}
	return appendErrors(nil, t.Root())
}

func appendErrors(errs []Error, n Node) []Error {
	switch {
	case n.IsError():
		return append(errs, Error{n.Start(), n.End(), "unexpected " + excerpt(n.Text())})
	case n.IsMissing() && n.IsNamed():
		return append(errs, Error{n.Start(), n.End(), "missing " + strings.ReplaceAll(n.Kind(), "_", " ")})
	case n.IsMissing():
		return append(errs, Error{n.Start(), n.End(), "missing " + strconv.Quote(n.Kind())})
	}
	before := len(errs)
	for c := range n.Children() {
		if c.HasError() {
			errs = appendErrors(errs, c)
		}
	}
	if len(errs) == before {
		// The parser made up a hidden token, which has no node.
		errs = append(errs, Error{n.Start(), n.End(), "incomplete " + strings.ReplaceAll(n.Kind(), "_", " ")})
	}
	return errs
}

// excerpt quotes the start of the first line of text.
func excerpt(text string) string {
	const width = 24
	count := 0
	for i, r := range text {
		if r == '\n' || r == '\r' || count == width {
			return strconv.Quote(text[:i]) + "..."
		}
		count++
	}
	return strconv.Quote(text)
}

// String prints n as an S-expression of its named nodes and fields, with the
// text of each leaf.
func (n Node) String() string {
	if !n.Valid() {
		return "()"
	}
	var b strings.Builder
	n.dump(&b)
	return b.String()
}

func (n Node) dump(b *strings.Builder) {
	if !n.IsNamed() && !n.IsMissing() {
		b.WriteString(strconv.Quote(n.Kind()))
		return
	}
	b.WriteByte('(')
	if n.IsMissing() {
		b.WriteString("MISSING ")
	}
	b.WriteString(n.Kind())
	leaf := !n.IsMissing()
	for c := range n.Children() {
		field := c.FieldName()
		if field == "" && !c.IsNamed() && !c.IsMissing() {
			continue
		}
		leaf = false
		b.WriteByte(' ')
		if field != "" {
			b.WriteString(field + ": ")
		}
		c.dump(b)
	}
	if leaf {
		b.WriteString(" " + strconv.Quote(n.Text()))
	}
	b.WriteByte(')')
}
