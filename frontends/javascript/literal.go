package javascript

import (
	"html"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/ir"
)

// literal is a primitive value in the form that the IR gives constants.
type literal struct {
	kind ir.ConstKind
	text string
}

func literalOf(n node) (literal, bool) {
	switch kind := n.Kind(); kind {
	case "string", "template_string":
		text, ok := stringOf(n)
		return literal{ir.String, text}, ok
	case "number":
		text, ok := numberText(n.Text())
		return literal{ir.Float, text}, ok
	case "true", "false":
		return literal{ir.Bool, kind}, true
	case "null":
		return literal{ir.Null, kind}, true
	}
	return literal{}, false
}

// stringOf returns the value of a string, or of a template without substitutions.
func stringOf(n node) (string, bool) {
	kind, text := n.Kind(), n.Text()
	if len(text) < 2 || kind != "string" && (kind != "template_string" || n.ChildOfKind("template_substitution").Valid()) {
		return "", false
	}
	text = text[1 : len(text)-1]
	if n.Parent().Kind() == "jsx_attribute" {
		return html.UnescapeString(text), true
	}
	return unescape(text), true
}

func numberText(text string) (string, bool) {
	if len(text) < 16 && (text == "0" || text != "" && text[0] != '0' && strings.Trim(text, "0123456789") == "") {
		return text, true
	}
	// A BigInt does not compute as a float does.
	if strings.HasSuffix(text, "n") || len(text) > 400 {
		return "", false
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if integer, ok := new(big.Int).SetString(text, 0); ok {
		value, _ = integer.Float64()
		err = nil
	}
	return strconv.FormatFloat(value, 'f', -1, 64), err == nil
}

// unescape gives the value of the text between the quotes of a string or template.
func unescape(raw string) string {
	if !strings.Contains(raw, `\`) {
		return raw
	}
	var runes []rune
	for raw != "" {
		r, size := utf8.DecodeRuneInString(raw)
		if r == '\\' && len(raw) > 1 {
			r, size = escape(raw[1:])
			size++
		}
		raw = raw[size:]
		if last := len(runes) - 1; last >= 0 && utf16.DecodeRune(runes[last], r) != utf8.RuneError {
			runes[last] = utf16.DecodeRune(runes[last], r)
		} else if r >= 0 {
			runes = append(runes, r)
		}
	}
	return string(runes)
}

// escape decodes what follows a backslash. A continued line gives -1.
func escape(s string) (r rune, size int) {
	digits := func(from, to, base, size int) (rune, int) {
		if to <= len(s) {
			if n, err := strconv.ParseUint(s[from:to], base, 21); err == nil {
				return rune(n), size
			}
		}
		return rune(s[0]), 1
	}
	if i := strings.IndexByte("bfnrtv", s[0]); i >= 0 {
		return rune("\b\f\n\r\t\v"[i]), 1
	}
	switch c := s[0]; {
	case strings.HasPrefix(s, "\r\n"):
		return -1, 2
	case c == '\n':
		return -1, 1
	case c == 'x':
		return digits(1, 3, 16, 3)
	case strings.HasPrefix(s, "u{"):
		end := max(2, strings.IndexByte(s[:min(len(s), 16)], '}'))
		return digits(2, end, 16, end+1)
	case c == 'u':
		return digits(1, 5, 16, 5)
	case '0' <= c && c <= '7':
		head := s[:min(len(s), 3)]
		end := len(head) - len(strings.TrimLeft(head, "01234567"))
		return digits(0, end, 8, end)
	}
	return utf8.DecodeRuneInString(s)
}

// templateParts visits the raw text and the expressions of a template in order. Text
// comes first and last, and the final call has no expression.
func templateParts(n node, visit func(raw string, expression node)) {
	text, from := n.Text(), min(1, n.End()-n.Start())
	for c := range n.NamedChildren() {
		if c.Kind() == "template_substitution" {
			visit(text[from:max(from, c.Start()-n.Start())], c)
			from = c.End() - n.Start()
		}
	}
	visit(text[from:max(from, len(text)-1)], node{})
}

func (l *lowerer) template(n node, cook func(string) string) ir.Value {
	var parts []ir.Value
	templateParts(n, func(raw string, substitution node) {
		if raw != "" {
			parts = append(parts, l.b.Const(ir.String, cook(raw)))
		}
		if substitution.Valid() {
			parts = append(parts, l.converted(operand(substitution)))
		}
	})
	if len(parts) == 0 {
		return l.b.Const(ir.String, "")
	}
	return l.b.Concat(parts...)
}

func (l *lowerer) array(n node) ir.Value {
	array := l.b.New("Array")
	index, known := 0, true
	for c := range n.Children() {
		switch {
		case c.Kind() == ",":
			index++
		case !c.IsNamed() || c.IsError():
		case c.Kind() == "spread_element":
			l.b.Store(array, ir.Element, l.spreadElement(operand(c)))
			known = false
		case known:
			l.b.Store(array, strconv.Itoa(index), l.expr(c))
		default:
			l.b.Store(array, ir.Element, l.expr(c))
		}
	}
	return array
}

func (l *lowerer) arrayOf(values ...ir.Value) ir.Value {
	array := l.b.New("Array")
	for i, v := range values {
		l.b.Store(array, strconv.Itoa(i), v)
	}
	return array
}

func (l *lowerer) object(n node) ir.Value {
	object := l.b.New("Object")
	var home home
	for member := range n.NamedChildren() {
		l.b.Span = span(member)
		switch member.Kind() {
		case "pair":
			key := l.key(member.Field("key"))
			value := l.namedExpr(member.Field("value"), key.name())
			if key.field == "__proto__" && member.Field("key").Kind() != "computed_property_name" {
				l.b.Inherit(object, value)
				home.parent = l.temporary(value)
			} else {
				l.define(object, key, value)
			}
		case "shorthand_property_identifier":
			l.b.Store(object, member.Text(), l.expr(member))
		case "method_definition":
			l.method(object, member, home, nil)
		case "spread_element":
			l.b.Spread(object, l.expr(operand(member)))
		}
	}
	return object
}
