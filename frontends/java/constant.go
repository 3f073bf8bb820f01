package java

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// A constant is a value known at compile time. The zero value is not a constant.
type constant struct {
	kind ir.ConstKind
	text string
}

func (k constant) known() bool { return k.kind != ir.NotConst }

// literal returns the value and the type of a literal. The type is nil for other nodes.
func (w *world) literal(n syntax.Node) (constant, *typ) {
	switch text := n.Text(); n.Kind() {
	case "string_literal":
		return constant{ir.String, stringValue(text)}, w.text
	case "decimal_integer_literal", "hex_integer_literal", "octal_integer_literal", "binary_integer_literal":
		return integerValue(text)
	case "null_literal":
		return constant{ir.Null, "null"}, null
	case "true", "false":
		return constant{ir.Bool, n.Kind()}, booleanType
	case "character_literal":
		return constant{ir.Char, unescape(strings.TrimSuffix(strings.TrimPrefix(text, "'"), "'"))}, charType
	case "decimal_floating_point_literal", "hex_floating_point_literal":
		t, bits := doubleType, 64
		if strings.HasSuffix(text, "f") || strings.HasSuffix(text, "F") {
			t, bits = floatType, 32
		}
		value, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimRight(text, "fFdD"), "_", ""), bits)
		if err != nil {
			return constant{}, t
		}
		return constant{ir.Float, strconv.FormatFloat(value, 'f', -1, 64)}, t
	}
	return constant{}, nil
}

func integerValue(text string) (constant, *typ) {
	t, digits := intType, strings.TrimRight(text, "lL")
	if digits != text {
		t = longType
	}
	digits = strings.ReplaceAll(digits, "_", "")
	if len(digits) == 1 || digits != "" && digits[0] != '0' {
		return constant{ir.Int, digits}, t
	}
	bits, err := strconv.ParseUint(digits, 0, 64)
	if err != nil {
		return constant{}, t
	}
	value := int64(bits)
	if t == intType {
		value = int64(int32(bits))
	}
	return constant{ir.Int, strconv.FormatInt(value, 10)}, t
}

func stringValue(literal string) string {
	if block, ok := strings.CutPrefix(literal, `"""`); ok {
		return unescape(stripIndent(strings.TrimSuffix(block, `"""`)))
	}
	return unescape(strings.TrimSuffix(strings.TrimPrefix(literal, `"`), `"`))
}

// stripIndent removes a text block's first line and its incidental white space.
func stripIndent(block string) string {
	const blanks = " \t\f\r"
	lines := strings.Split(block, "\n")[1:]
	indent := math.MaxInt
	for i, line := range lines {
		if rest := strings.TrimLeft(line, blanks); rest != "" || i == len(lines)-1 {
			indent = min(indent, len(line)-len(rest))
		}
	}
	for i, line := range lines {
		lines[i] = strings.TrimRight(line[min(indent, len(line)):], blanks)
	}
	return strings.Join(lines, "\n")
}

func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	out := make([]byte, 0, len(s))
	for {
		before, rest, found := strings.Cut(s, `\`)
		if out = append(out, before...); !found || rest == "" {
			return string(out)
		}
		var r rune
		r, s = escape(rest)
		if utf16.IsSurrogate(r) && strings.HasPrefix(s, `\u`) {
			low, after := escape(s[1:])
			if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
				r, s = pair, after
			}
		}
		if r >= 0 {
			out = utf8.AppendRune(out, r)
		}
	}
}

// escape decodes what follows a backslash. The rune is negative if it stands for nothing.
func escape(s string) (r rune, rest string) {
	if i := strings.IndexByte("btnfrs", s[0]); i >= 0 {
		return rune("\b\t\n\f\r "[i]), s[1:]
	}
	switch digits := strings.TrimLeft(s, "u"); {
	case s[0] == '\n':
		return -1, s[1:]
	case s[0] == 'u' && len(digits) >= 4:
		code, _ := strconv.ParseUint(digits[:4], 16, 16)
		return rune(code), digits[4:]
	case '0' <= s[0] && s[0] <= '7':
		for i := 0; i < 3 && s != "" && '0' <= s[0] && s[0] <= '7' && r < 0o40; i++ {
			r, s = r*8+rune(s[0]-'0'), s[1:]
		}
		return r, s
	}
	r, size := utf8.DecodeRuneInString(s)
	return r, s[size:]
}

// resolveConstant finds the value of a constant field. It may reach into other files,
// so it runs on one goroutine for all but the fields of local classes.
func (f *field) resolveConstant() constant {
	if f.ir == nil || f.state != fresh {
		return f.constant
	}
	f.state = started
	if f.has(final) && f.value.Valid() && (f.typ.is(primitiveType) || f.typ.isString()) {
		k := f.class.evaluate(f.value)
		switch f.typ {
		case floatType, doubleType:
			f.constant = k.onlyIf(ir.Float)
		case charType:
			f.constant = k.onlyIf(ir.Char)
		case booleanType:
			f.constant = k.onlyIf(ir.Bool)
		case byteType, shortType, intType, longType:
			f.constant = k.onlyIf(ir.Int)
		default:
			f.constant = k.onlyIf(ir.String)
		}
	}
	f.state = done
	return f.constant
}

func (k constant) onlyIf(kind ir.ConstKind) constant {
	if k.kind != kind {
		return constant{}
	}
	return k
}

// evaluate computes the constant expressions that names and annotations are commonly
// made of. Any other initialiser is lowered as code, which the IR can still fold.
func (c *class) evaluate(n syntax.Node) constant {
	switch n.Kind() {
	case "identifier", "field_access":
		if f, _ := c.staticName(n); f != nil {
			return f.resolveConstant()
		}
	case "parenthesized_expression":
		return c.evaluate(n.NamedChild(0))
	case "unary_expression":
		if n.Field("operator").Kind() == "-" {
			return combine("-", constant{ir.Int, "0"}, c.evaluate(n.Field("operand")))
		}
	case "binary_expression":
		if x := c.evaluate(n.Field("left")); x.known() {
			return combine(n.Field("operator").Kind(), x, c.evaluate(n.Field("right")))
		}
	}
	k, _ := c.world.literal(n)
	return k
}

// staticName finds the field that a simple or qualified name stands for in the body of
// c. If only the class that must have it is known, that is returned.
func (c *class) staticName(n syntax.Node) (*field, *class) {
	if n.Kind() == "identifier" {
		for in := c; in != nil; in = in.outer {
			if f := in.field(n.Text()); f != nil {
				return f, in
			}
		}
		return c.unit.importedField(n.Text())
	}
	qualifier := n.Field("object")
	first := qualifier
	for first.Kind() == "field_access" {
		first = first.Field("object")
	}
	if first.Kind() != "identifier" {
		return nil, nil
	}
	if variable, _ := c.staticName(first); variable != nil {
		return nil, nil
	}
	owner := c.scope.resolve(qualifier).classOf()
	if owner == nil {
		return nil, nil
	}
	return owner.field(n.Field("field").Text()), owner
}

// maxConstant is the longest string that a class file can hold.
const maxConstant = 65535

func combine(op string, x, y constant) constant {
	printable := func(k constant) bool { return k.known() && k.kind != ir.Float && k.kind != ir.Null }
	if op == "+" && (x.kind == ir.String || y.kind == ir.String) {
		if !printable(x) || !printable(y) || len(x.text)+len(y.text) > maxConstant {
			return constant{}
		}
		return constant{ir.String, x.text + y.text}
	}
	a, errA := strconv.ParseInt(x.onlyIf(ir.Int).text, 10, 32)
	b, errB := strconv.ParseInt(y.onlyIf(ir.Int).text, 10, 32)
	switch {
	case errA != nil || errB != nil:
		return constant{}
	case op == "+":
		a += b
	case op == "-":
		a -= b
	case op == "*":
		a *= b
	case op == "|":
		a |= b
	case op == "<<" && 0 <= b && b < 32:
		a <<= b
	default:
		return constant{}
	}
	// Past 32 bits the result depends on whether an operand is a long.
	if a != int64(int32(a)) {
		return constant{}
	}
	return constant{ir.Int, strconv.FormatInt(a, 10)}
}
