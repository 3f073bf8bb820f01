package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// jsx lowers an element as a call with its properties: of the component, or for an
// intrinsic element of that member of the made-up module "jsx".
func (l *lowerer) jsx(n node) ir.Value {
	tag := n
	if n.Kind() == "jsx_element" {
		tag = n.Child(0)
	}
	name := tag.Field("name")
	props, reported := l.b.New("Object"), span(tag)
	for attribute := range tag.Fields("attribute") {
		l.b.Span = span(attribute)
		if attribute.Kind() == "jsx_expression" {
			l.b.Spread(props, l.expr(attribute))
			continue
		}
		key := attribute.Child(0).Text()
		if key == "dangerouslySetInnerHTML" {
			reported = span(attribute)
		}
		if attribute.ChildCount() == 1 {
			l.b.Store(props, key, l.b.Const(ir.Bool, "true"))
		} else {
			l.b.Store(props, key, l.namedExpr(lastChild(attribute), key))
		}
	}
	l.b.Span = span(n)
	if n != tag {
		l.jsxChildren(n, props)
	}
	if !name.Valid() {
		return l.b.New("Object")
	}
	call := &ir.Call{Kind: ir.Dynamic, Name: keyNode(name).Text(), NameSpan: span(name), ArgSpans: []ir.Span{reported}}
	if text := name.Text(); name.Kind() != "member_expression" && text != "" && ('a' <= text[0] && text[0] <= 'z' || strings.Contains(text, "-")) {
		if reported != span(tag) {
			call.NameSpan = ir.Span{Start: reported.Start, End: reported.Start + uint32(len("dangerouslySetInnerHTML"))}
		}
		l.b.Call(call, l.b.Load(l.b.External("jsx"), text), ir.None, props)
		// The element escapes what it holds when it is rendered.
		return l.b.New("Object")
	}
	component := l.expr(name)
	if !l.isClass(name.Text()) {
		return l.b.Call(call, component, ir.None, props)
	}
	call.Construct = true
	instance := l.b.Call(call, component, ir.None, props)
	l.b.Store(instance, "props", props)
	l.implicit(instance, "componentDidMount")
	l.implicit(instance, "componentDidUpdate", props)
	return l.implicit(instance, "render")
}

func (l *lowerer) jsxChildren(element node, props ir.Value) {
	var children []ir.Value
	for c := range element.NamedChildren() {
		switch c.Kind() {
		case "jsx_element", "jsx_self_closing_element", "jsx_expression":
			if operand(c).Valid() {
				children = append(children, l.expr(c))
			}
		}
	}
	if len(children) == 1 {
		l.b.Store(props, "children", children[0])
	} else if len(children) > 1 {
		l.b.Store(props, "children", l.arrayOf(children...))
	}
}
