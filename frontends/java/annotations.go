package java

import (
	"iter"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// annotationsOn yields the annotations of a declaration in c, with their qualified names.
func (c *class) annotationsOn(declaration syntax.Node) iter.Seq2[string, syntax.Node] {
	return func(yield func(string, syntax.Node) bool) {
		for n := range modifierList(declaration).NamedChildren() {
			if name := n.Field("name"); name.Valid() && !yield(c.scope.named(dotted(name)).name, n) {
				return
			}
		}
	}
}

// annotationArguments yields the arguments of an annotation by name.
func annotationArguments(annotation syntax.Node) iter.Seq2[string, syntax.Node] {
	return func(yield func(string, syntax.Node) bool) {
		for n := range annotation.Field("arguments").NamedChildren() {
			key := "value"
			if n.Kind() == "element_value_pair" {
				key, n = n.Field("key").Text(), n.Field("value")
			}
			if !yield(key, n) {
				return
			}
		}
	}
}

func (c *class) annotations(declaration syntax.Node) (all []ir.Annotation) {
	for name, n := range c.annotationsOn(declaration) {
		all = append(all, c.annotation(name, n))
	}
	return all
}

// variableAnnotations returns those of a field or a parameter, and those of its elements, as in List<@Valid Item>.
func (c *class) variableAnnotations(declaration syntax.Node) []ir.Annotation {
	all := c.annotations(declaration)
	arguments := declaration.Field("type").ChildOfKind("type_arguments")
	if element := arguments.NamedChild(0); element.Kind() == "annotated_type" && arguments.NamedChildCount() == 1 {
		for n := range element.NamedChildren() {
			if name := n.Field("name"); name.Valid() {
				all = append(all, c.annotation(c.scope.named(dotted(name)).name, n))
			}
		}
	}
	return all
}

func (c *class) annotation(name string, n syntax.Node) ir.Annotation {
	a := ir.Annotation{Name: name}
	for key, value := range annotationArguments(n) {
		if text, ok := c.annotationValue(value); ok {
			if a.Args == nil {
				a.Args = map[string]string{}
			}
			a.Args[key] = text
		}
	}
	return a
}

// annotationValue gives an enum constant, a class, or a constant whose value is not
// known, by its qualified name.
func (c *class) annotationValue(n syntax.Node) (string, bool) {
	if k := c.evaluate(n); k.known() {
		return k.text, true
	}
	switch n.Kind() {
	case "element_value_array_initializer":
		var parts []string
		for element := range n.NamedChildren() {
			if text, ok := c.annotationValue(element); ok {
				parts = append(parts, text)
			}
		}
		return strings.Join(parts, ","), true
	case "class_literal":
		return c.scope.resolve(n.NamedChild(0)).erased(), true
	case "identifier", "field_access":
		_, name := splitLast(dotted(n))
		if _, owner := c.staticName(n); owner != nil {
			name = qualify(owner.name, name)
		}
		return name, true
	case "binary_expression":
		left, leftOK := c.annotationValue(n.Field("left"))
		right, rightOK := c.annotationValue(n.Field("right"))
		return left + right, leftOK && rightOK && n.Field("operator").Kind() == "+"
	}
	return "", false
}
