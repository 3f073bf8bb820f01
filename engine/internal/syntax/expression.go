package syntax

import (
	"math"
	"strconv"
	"strings"
)

// powerPrecedence binds tighter than the prefix operators, and alone groups to the right.
const powerPrecedence = 10

// precedence is 0 for a word that is no infix operator.
func precedence(word string) int {
	switch word {
	case "lor":
		return 1
	case "lxor":
		return 2
	case "land":
		return 3
	case "bor":
		return 4
	case "bxor":
		return 5
	case "band":
		return 6
	case "bshl", "bshr", "bshru":
		return 7
	case "+", "-":
		return 8
	case "*", "/", "%":
		return 9
	case "^":
		return powerPrecedence
	}
	return 0
}

func (p *parser) arguments() []*Node { return bracketed(p, "(", ")", p.expression) }

func (p *parser) expression() *Node { return p.binary(1) }

func (p *parser) binary(lowest int) *Node {
	depth := p.depth
	p.descend()
	left := p.unary()
	for precedence(p.word(0)) >= lowest {
		pos, word := p.pos(), p.word(0)
		p.next++
		p.descend()
		right := p.binary(min(precedence(word)+1, powerPrecedence))
		left = &Node{Kind: Operator, Text: word, Args: []*Node{left, right}, Pos: pos}
	}
	p.depth = depth
	return left
}

func (p *parser) unary() *Node {
	pos, word := p.pos(), p.word(0)
	if word != "-" && word != "bnot" && word != "lnot" {
		return p.primary()
	}
	p.next++
	operand := p.binary(powerPrecedence)
	if word != "-" {
		return &Node{Kind: Operator, Text: word, Args: []*Node{operand}, Pos: pos}
	}
	if operand.Kind == Number {
		return &Node{Kind: Number, Value: -operand.Value, Pos: pos}
	}
	return &Node{Kind: Operator, Text: word, Args: []*Node{{Kind: Number, Pos: pos}, operand}, Pos: pos}
}

func (p *parser) primary() *Node {
	t := p.peek(0)
	n := &Node{Text: t.text, Pos: p.pos()}
	switch {
	case t.kind == tokenNumber:
		n.Kind, n.Value = Number, p.number()
	case t.kind == tokenString:
		n.Kind = String
		p.next++
	case t.kind == tokenName:
		p.next++
		p.named(n)
	case t.text == "[":
		n.Kind, n.Args = Record, bracketed(p, "[", "]", p.expression)
	case p.accept("@"):
		n.Kind, n.Text = Functor, p.name("the name of a functor").Text
		n.Args = p.arguments()
	case p.accept("("):
		n = p.expression()
		p.expect(")")
	default:
		p.expected("a variable, a constant or an expression")
	}
	return n
}

// number reads a literal. Hexadecimal and binary ones may set the sign bit.
func (p *parser) number() int32 {
	if p.peek(0).kind != tokenNumber {
		p.expected("a number")
	}
	digits, base, limit := p.word(0), 10, uint64(math.MaxInt32)
	if rest, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base, limit = rest, 16, math.MaxUint32
	} else if rest, ok := strings.CutPrefix(digits, "0b"); ok {
		digits, base, limit = rest, 2, math.MaxUint32
	} else if p.word(-1) == "-" {
		limit++
	}
	v, err := strconv.ParseUint(digits, base, 64)
	if err != nil || v > limit {
		p.pos().Fail("%s is not a 32-bit number", p.word(0))
	}
	p.next++
	return int32(v)
}

// named completes an expression whose first word, n.Text, has been read.
func (p *parser) named(n *Node) {
	switch {
	case n.Text == "_":
		n.Kind = Wildcard
	case n.Text == "nil":
		n.Kind = Nil
	case p.startsAggregate(n.Text):
		p.aggregate(n)
	case n.Text == "as" && p.accept("("):
		n.Kind, n.Args = Cast, []*Node{p.expression()}
		p.expect(",")
		n.Text = p.typeName().Text
		p.expect(")")
	case p.word(0) == "(":
		n.Kind, n.Args = Operator, p.arguments()
	default:
		n.Kind = Variable
	}
}

// startsAggregate tells `min x : ...` from the function min(a, b) and from a variable called min.
func (p *parser) startsAggregate(word string) bool {
	switch next := p.word(0); word {
	case "count":
		return next == ":"
	case "sum", "min", "max":
		if next == "(" {
			return word == "sum" || p.afterParens(0) == ":"
		}
		return next == "@" || p.peek(0).kind != tokenSign && !isInfix(next)
	}
	return false
}

func (p *parser) aggregate(n *Node) {
	n.Kind, n.Args = Aggregate, []*Node{nil}
	if n.Text != "count" {
		n.Args = append(n.Args, p.expression())
	}
	p.expect(":")
	if !p.accept("{") {
		n.Args[0] = p.atom()
		return
	}
	n.Args[0] = p.disjunction()
	p.expect("}")
}
