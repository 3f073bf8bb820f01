// Package markup reads the elements of an HTML page or of a component, with the place of each attribute.
package markup

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/internal/limits"
)

// Kind says what a node is.
type Kind uint8

// The kinds of node.
const (
	Element Kind = iota
	Text
	Comment
)

// Node is an element, a run of text or a comment.
type Node struct {
	Kind Kind
	Name string // as it is written
	// At is the start tag of an element, and Inner what lies between its tags.
	At, Inner  emit.Span
	Attributes []Attribute
	Children   []*Node
	// Closed says that an element has its end tag, or needs none.
	Closed bool
}

// Attribute is an attribute of a start tag.
type Attribute struct {
	Name  string    // as it is written
	At    emit.Span // from its name to the end of its value
	Value emit.Span // without quotes
}

// Is reports whether the node is an element of a name.
func (n *Node) Is(name string) bool { return n.Kind == Element && strings.EqualFold(n.Name, name) }

// Attribute returns the first attribute that has one of some names.
func (n *Node) Attribute(names ...string) (Attribute, bool) {
	for _, a := range n.Attributes {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(a.Name, name) }) {
			return a, true
		}
	}
	return Attribute{}, false
}

// Walk visits a node and all below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, c := range n.Children {
		c.Walk(visit)
	}
}

var (
	void = []string{"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"}
	// The start tag of one of these ends the one before it.
	siblings = []string{"li", "dt", "dd", "p", "option", "tr", "td", "th"}
)

// Parse returns a node that holds those of a text. Unlike a browser it keeps every element where it is
// written, and lets any close itself, as template engines do.
func Parse(s *emit.Source) *Node {
	root := &Node{Inner: s.Whole()}
	open := []*Node{root}
	tokens := html.NewTokenizer(strings.NewReader(s.Text))
	for offset := 0; ; {
		kind := tokens.Next()
		at := emit.Span{Start: offset, End: offset + len(tokens.Raw())}
		offset = at.End
		parent := open[len(open)-1]
		switch kind {
		case html.ErrorToken:
			return root
		case html.TextToken:
			parent.Children = append(parent.Children, &Node{Kind: Text, At: at})
		case html.CommentToken:
			parent.Children = append(parent.Children, &Node{Kind: Comment, At: at})
		case html.StartTagToken, html.SelfClosingTagToken:
			n := tag(s, at)
			if n.Closed = kind == html.SelfClosingTagToken || slices.Contains(void, n.Name); n.Closed || !n.Is("script") && !n.Is("style") {
				tokens.NextIsNotRawText()
			}
			// Elements that are never closed would otherwise nest without end.
			if parent != root && (parent.Name == n.Name && slices.Contains(siblings, n.Name) || len(open) > limits.TemplateDepth/2) {
				parent.Inner.End, open = at.Start, open[:len(open)-1]
				parent = open[len(open)-1]
			}
			if parent.Children = append(parent.Children, n); !n.Closed {
				n.Inner.End, open = len(s.Text), append(open, n)
			}
		case html.EndTagToken:
			open = closeElement(open, tag(s, emit.Span{Start: at.Start + 1, End: at.End}).Name, at.Start)
		default:
		}
	}
}

func closeElement(open []*Node, name string, offset int) []*Node {
	for i := len(open) - 1; i > 0; i-- {
		if open[i].Is(name) {
			for _, n := range open[i:] {
				n.Inner.End = offset
			}
			open[i].Closed = true
			return open[:i]
		}
	}
	return open
}

// tag reads the name and the attributes of a start tag, for which the tokenizer gives no places.
func tag(s *emit.Source, at emit.Span) *Node {
	end := at.Start + 1
	for end < at.End && s.Text[end] > ' ' && s.Text[end] != '/' && s.Text[end] != '>' {
		end++
	}
	n := Attributes(s, emit.Span{Start: end, End: at.End})
	n.Name, n.At = s.Text[at.Start+1:end], at
	return n
}

// Attributes returns an element without a name that has those in a span.
func Attributes(s *emit.Source, at emit.Span) *Node {
	i := at.Start
	skip := func(while func(c byte) bool) emit.Span {
		start := i
		for i < at.End && while(s.Text[i]) {
			i++
		}
		return emit.Span{Start: start, End: i}
	}
	space := func(c byte) bool { return c <= ' ' }
	n := &Node{At: at, Inner: emit.Span{Start: at.End, End: at.End}}
	between := func(c byte) bool { return c <= ' ' || c == '/' || c == '>' || c == '=' }
	for skip(between); i < at.End; skip(between) {
		name := skip(func(c byte) bool { return c > ' ' && c != '/' && c != '>' && c != '=' })
		a := Attribute{Name: s.Of(name), At: name, Value: emit.Span{Start: name.End, End: name.End}}
		if skip(space); i < at.End && s.Text[i] == '=' {
			i++
			if skip(space); i < at.End && (s.Text[i] == '"' || s.Text[i] == '\'') {
				quote := s.Text[i]
				i++
				a.Value = skip(func(c byte) bool { return c != quote })
				i = min(i+1, at.End)
			} else {
				a.Value = skip(func(c byte) bool { return c > ' ' && c != '>' })
			}
			a.At.End = i
		}
		n.Attributes = append(n.Attributes, a)
	}
	return n
}
