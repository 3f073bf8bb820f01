package declared

import (
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// jsonFormats are the formats of JSON Schema that leave out most punctuation.
var jsonFormats = map[string]shape.Shape{
	"uuid":      shape.Chars(`0-9A-Za-z:-`),
	"date":      shape.Number,
	"date-time": shape.Chars(`0-9TZtz:.+\s-`),
	"time":      shape.Chars(`0-9Zz:.+-`),
	"ipv4":      shape.Number,
	"ipv6":      shape.Chars(`0-9A-Fa-f:.`),
	"hostname":  shape.Chars(`0-9A-Za-z.-`),
}

// literal reads an object as JSON Schema if it names a type, and otherwise as fields with a schema each.
func (b *builder) literal(v values.Value, depth int) *schema {
	entries, whole := b.values.Entries(v)
	keywords := map[string]values.Value{}
	for _, e := range entries {
		keywords[e.Name] = e.Value
	}
	if !whole || v.Instr().Type == "Array" {
		return nil
	}
	var types []string
	if named, ok := keywords["type"]; ok {
		types = b.texts(named)
	}
	_, hasProperties := keywords["properties"]
	_, isEnum := keywords["enum"]
	if types == nil && !hasProperties && !isEnum {
		return &schema{fields: b.fields(v, depth), others: queries.OthersKept}
	}
	s := &schema{}
	for _, name := range []string{"enum", "const"} {
		if choices, ok := keywords[name]; ok && b.fixed(choices, depth) {
			s.restrict(shape.Constant)
		}
	}
	if types == nil && hasProperties {
		types = []string{"object"}
	}
	for _, name := range types {
		s.either = append(s.either, b.jsonType(name, keywords, depth))
	}
	return s
}

func (b *builder) jsonType(name string, keywords map[string]values.Value, depth int) *schema {
	s := &schema{others: queries.OthersKept}
	constant := func(keyword string) (text string) {
		if v, ok := keywords[keyword]; ok {
			text, _ = b.values.Constant(v)
		}
		return text
	}
	switch name {
	case "integer", "number", "boolean", "null":
		s.restrict(shape.Number)
	case "string":
		s.restrict(shape.Text.And(jsonFormats[constant("format")]))
		if pattern, ok := keywords["pattern"]; ok {
			s.restrict(b.pattern(pattern))
		}
	case "array":
		if items, ok := keywords["items"]; ok {
			s.elements = b.schema(items, depth)
		}
	case "object":
		if properties, ok := keywords["properties"]; ok {
			s.fields = b.fields(properties, depth)
		}
		if _, more := keywords["patternProperties"]; constant("additionalProperties") == "false" && !more {
			s.others = queries.OthersRefused
		}
	}
	return s
}
