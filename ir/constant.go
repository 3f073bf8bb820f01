package ir

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/limits"
)

// constant is a point of the folding lattice. The zero value is "not a constant".
type constant struct {
	kind ConstKind
	text string
}

// pending is the top of the lattice: the value has not been reached yet.
const pending = ^ConstKind(0)

func (c constant) known() bool { return c.kind != NotConst && c.kind != pending }

func (c constant) meet(d constant) constant {
	switch {
	case c.kind == pending:
		return d
	case d.kind == pending, c == d:
		return c
	}
	return constant{}
}

func boolean(b bool) constant { return constant{Bool, strconv.FormatBool(b)} }

func text(s string) constant {
	if len(s) > limits.ConstantBytes {
		return constant{}
	}
	return constant{String, s}
}

// numeric makes a constant only of numbers on which the languages agree.
func numeric(kind ConstKind, n float64) constant {
	if math.IsNaN(n) || math.Abs(n) > math.MaxInt32 {
		return constant{}
	}
	if kind != Float {
		return constant{Int, strconv.Itoa(int(n))}
	}
	return constant{Float, strconv.FormatFloat(n+0, 'f', -1, 64)}
}

func (c constant) number() (float64, bool) {
	switch c.kind {
	case Int, Float:
		n, err := strconv.ParseFloat(c.text, 64)
		return n, err == nil && math.Abs(n) <= math.MaxInt32
	case Char:
		r, _ := utf8.DecodeRuneInString(c.text)
		return float64(r), true
	default:
		return 0, false
	}
}

func (c constant) truthy() bool {
	switch c.kind {
	case Null, Undefined:
		return false
	case Bool:
		return c.text == "true"
	case String:
		return c.text != ""
	case Int, Float:
		n, err := strconv.ParseFloat(c.text, 64)
		return err != nil || n != 0 && !math.IsNaN(n)
	default:
		return true
	}
}

// printable reports whether the text of a constant is what joining it to a string gives.
func (c constant) printable(l Language) bool {
	return c.kind != Symbol && (c.kind != Float || l == JavaScript)
}

func foldUnary(op string, x constant) constant {
	switch op {
	case "!":
		return boolean(!x.truthy())
	case "nullish":
		return boolean(x.kind == Null || x.kind == Undefined)
	}
	n, ok := x.number()
	switch {
	case ok && op == "-":
		return numeric(x.kind, 0-n)
	case ok && op == "+":
		return numeric(x.kind, n)
	case ok && op == "~":
		return numeric(x.kind, float64(^int32(n)))
	}
	return constant{}
}

func foldBinary(l Language, op string, x, y constant) constant {
	a, xNumber := x.number()
	b, yNumber := y.number()
	switch {
	case xNumber && yNumber:
		kind := Int
		if x.kind == Float || y.kind == Float {
			kind = Float
		}
		return foldNumbers(op, kind, a, b)
	case op == "+" && (x.kind == String || y.kind == String) && x.printable(l) && y.printable(l):
		return text(x.text + y.text)
	case (op == "==" || op == "!=") && x.kind != Regex && y.kind != Regex && !x.large() && !y.large():
		return boolean((x == y) == (op == "=="))
	}
	return constant{}
}

func (c constant) large() bool {
	_, small := c.number()
	return !small && (c.kind == Int || c.kind == Float)
}

func foldNumbers(op string, kind ConstKind, a, b float64) constant {
	switch op {
	case "==", "!=":
		return boolean((a == b) == (op == "=="))
	case "<", ">=":
		return boolean((a < b) == (op == "<"))
	case ">", "<=":
		return boolean((a > b) == (op == ">"))
	case "+":
		return numeric(kind, a+b)
	case "-":
		return numeric(kind, a-b)
	case "*":
		return numeric(kind, a*b)
	case "/":
		return numeric(kind, a/b)
	case "%":
		return numeric(kind, math.Mod(a, b))
	}
	i, j := int64(a), int64(b)
	switch {
	case op == "&":
		return numeric(kind, float64(i&j))
	case op == "|":
		return numeric(kind, float64(i|j))
	case op == "^":
		return numeric(kind, float64(i^j))
	case op == "<<" && 0 <= j && j < 31:
		return numeric(kind, float64(i<<j))
	case op == ">>" && 0 <= j && j < 31:
		return numeric(kind, float64(i>>j))
	}
	return constant{}
}

// foldStringMethod evaluates a method that Java's and JavaScript's strings define alike.
// It keeps to ASCII, where bytes are UTF-16 units and case needs no locale.
func foldStringMethod(l Language, name, s string, args []constant) constant {
	if strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return constant{}
	}
	count, letter := Int, Char
	if l == JavaScript {
		count, letter = Float, String
	}
	if len(args) == 0 {
		return foldStringQuery(name, s, count)
	}
	if arg := args[0]; len(args) == 1 && (arg.kind == String || arg.kind == Char) {
		return foldStringPair(name, s, arg, count)
	}
	from, ok := args[0].number()
	to := float64(len(s))
	if ok && len(args) > 1 {
		to, ok = args[1].number()
	}
	switch {
	case !ok || from < 0 || from > to || to > float64(len(s)):
	case name == "charAt" && from < to:
		return constant{letter, s[int(from) : int(from)+1]}
	case name == "substring" || name == "slice":
		return text(s[int(from):int(to)])
	}
	return constant{}
}

func foldStringQuery(name, s string, count ConstKind) constant {
	switch name {
	case "length":
		return numeric(count, float64(len(s)))
	case "isEmpty":
		return boolean(s == "")
	case "toString", "intern", "valueOf":
		return text(s)
	case "trim":
		return text(strings.TrimSpace(s))
	case "toLowerCase":
		return text(strings.ToLower(s))
	case "toUpperCase":
		return text(strings.ToUpper(s))
	}
	return constant{}
}

func foldStringPair(name, s string, arg constant, count ConstKind) constant {
	switch name {
	case "equals":
		return boolean(arg.kind == String && s == arg.text)
	case "equalsIgnoreCase":
		return boolean(strings.EqualFold(s, arg.text))
	case "startsWith":
		return boolean(strings.HasPrefix(s, arg.text))
	case "endsWith":
		return boolean(strings.HasSuffix(s, arg.text))
	case "contains", "includes":
		return boolean(strings.Contains(s, arg.text))
	case "indexOf":
		return numeric(count, float64(strings.Index(s, arg.text)))
	case "concat":
		return text(s + arg.text)
	}
	return constant{}
}
