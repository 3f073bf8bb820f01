package syntax

import "iter"

// node is laid out as flat_node in flatten.h.
type node struct {
	start, end, parent, first, count uint32
	kind                             uint16
	field, flags                     uint8
}

const (
	flagNamed = 1 << iota
	flagMissing
	flagHasError
	flagError
)

// A Node is a place in a Tree. Nodes are small comparable values. The zero
// Node stands for "absent": every method accepts it and returns a zero value,
// so that lookups chain. Comments are never children.
type Node struct {
	tree *Tree
	id   uint32
}

var absent node

func (n Node) data() *node {
	if n.tree == nil {
		return &absent
	}
	return &n.tree.nodes[n.id]
}

// Valid reports whether n is a node rather than the absence of one.
func (n Node) Valid() bool { return n.tree != nil }

// ID is a number that no other node of the tree has.
func (n Node) ID() int { return int(n.id) }

// Kind is the grammar's name for n: a rule such as "if_statement", the text of
// an anonymous token such as "+", or "ERROR".
func (n Node) Kind() string {
	if n.tree == nil {
		return ""
	}
	return n.tree.lang.kinds[n.tree.nodes[n.id].kind]
}

// FieldName is the field of its parent that n fills, or "".
func (n Node) FieldName() string {
	if n.tree == nil {
		return ""
	}
	return n.tree.lang.fields[n.tree.nodes[n.id].field]
}

// Text is the source of n, and shares memory with the parsed bytes. In Java its
// Unicode escapes have been translated, so it may be shorter than End - Start.
func (n Node) Text() string {
	if n.tree == nil {
		return ""
	}
	d := &n.tree.nodes[n.id]
	return n.tree.text[d.start:d.end]
}

// Start is the offset of the first byte of n.
func (n Node) Start() int { return n.offset(n.data().start) }

// End is the offset just past the last byte of n.
func (n Node) End() int { return n.offset(n.data().end) }

func (n Node) offset(parsed uint32) int {
	if n.tree == nil || n.tree.moved == nil {
		return int(parsed)
	}
	return n.tree.moved.original(parsed)
}

// IsNamed reports whether n is a rule of the grammar, not a keyword or
// punctuation. An error node is named.
func (n Node) IsNamed() bool { return n.data().flags&flagNamed != 0 }

// IsError reports whether n holds text that the parser could not place.
func (n Node) IsError() bool { return n.data().flags&flagError != 0 }

// IsMissing reports whether n is an empty token that the parser made up.
func (n Node) IsMissing() bool { return n.data().flags&flagMissing != 0 }

// HasError reports whether there is a syntax error at or below n.
func (n Node) HasError() bool { return n.data().flags&flagHasError != 0 }

// Parent is the node that has n as a child.
func (n Node) Parent() Node {
	if n.id == 0 {
		return Node{}
	}
	return Node{n.tree, n.data().parent}
}

// ChildCount counts the children of n, named or not.
func (n Node) ChildCount() int { return int(n.data().count) }

// Child is the i-th child of n, named or not. It takes constant time.
func (n Node) Child(i int) Node {
	d := n.data()
	if i < 0 || i >= int(d.count) {
		return Node{}
	}
	return Node{n.tree, d.first + uint32(i)}
}

// NextSibling is the child of n's parent that follows n.
func (n Node) NextSibling() Node {
	p := n.Parent()
	return p.Child(int(n.id) - int(p.data().first) + 1)
}

// PrevSibling is the child of n's parent that precedes n.
func (n Node) PrevSibling() Node {
	p := n.Parent()
	return p.Child(int(n.id) - int(p.data().first) - 1)
}

// Children yields every child of n in source order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		d := n.data()
		for id := d.first; id < d.first+d.count; id++ {
			if !yield(Node{n.tree, id}) {
				return
			}
		}
	}
}

// NamedChildren yields the named children of n in source order.
func (n Node) NamedChildren() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		d := n.data()
		for id := d.first; id < d.first+d.count; id++ {
			if n.tree.nodes[id].flags&flagNamed != 0 && !yield(Node{n.tree, id}) {
				return
			}
		}
	}
}

// NamedChildCount counts the named children of n.
func (n Node) NamedChildCount() int {
	count := 0
	for range n.NamedChildren() {
		count++
	}
	return count
}

// NamedChild is the i-th named child of n. It takes time in proportion to i.
func (n Node) NamedChild(i int) Node {
	for c := range n.NamedChildren() {
		if i == 0 {
			return c
		}
		i--
	}
	return Node{}
}

// Field is the first child of n that fills the named field.
func (n Node) Field(name string) Node {
	for c := range n.Fields(name) {
		return c
	}
	return Node{}
}

// Fields yields every child of n that fills the named field.
func (n Node) Fields(name string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		d := n.data()
		for id := d.first; id < d.first+d.count; id++ {
			if n.tree.lang.fields[n.tree.nodes[id].field] == name && !yield(Node{n.tree, id}) {
				return
			}
		}
	}
}

// ChildOfKind is the first child of n with the given kind, named or not.
func (n Node) ChildOfKind(kind string) Node {
	for c := range n.Children() {
		if c.Kind() == kind {
			return c
		}
	}
	return Node{}
}
