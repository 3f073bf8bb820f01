package engine

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/engine/internal/lang"
)

// maxSymbol bounds what cat may build, so that a rule that doubles a string ends with an error.
const maxSymbol = 1 << 20

// result returns what a step does with the value that it computed: bind its variable, or test it.
func (j *joiner) result(s *step, next func()) func(Value) {
	out := &j.registers[s.Out]
	if s.bound[s.Out] {
		return func(v Value) {
			if *out == v {
				next()
			}
		}
	}
	return func(v Value) {
		*out = v
		next()
	}
}

func (j *joiner) apply(s *step, f Functor, next func()) func() {
	w, args, result := j.worker, j.operands(s.Args), j.result(s, next)
	return func() {
		w.spend(callCost)
		result(f(args.load()))
	}
}

func (j *joiner) record(s *step, next func()) func() {
	records := j.db.recordTable(len(s.Args))
	if !s.bound[s.Out] {
		return j.apply(s, records.Intern, next)
	}
	id, fields := &j.registers[s.Out], j.pattern(s)
	return func() {
		if tuple := records.Tuple(*id); tuple != nil && fields.match(tuple) {
			next()
		}
	}
}

func (j *joiner) aggregate(s *step, next func()) func() {
	var total, count int32
	target := new(Value)
	if s.Target != lang.Any {
		target = &j.registers[s.Target]
	}
	op, result := s.Op, j.result(s, next)
	search := j.chain(s.inner, func() {
		switch v := int32(*target); {
		case op == "sum":
			total += v
		case count == 0, op == "min" && v < total, op == "max" && v > total:
			total = v
		}
		count++
	})
	return func() {
		total, count = 0, 0
		search()
		if op == "count" {
			result(Value(count))
		} else if count > 0 || op == "sum" {
			result(Value(total))
		}
	}
}

func (j *joiner) compare(s *step, next func()) func() {
	a, b, want := &j.registers[s.Args[0]], &j.registers[s.Args[1]], !s.Negated
	if !s.bound[s.Args[0]] || !s.bound[s.Args[1]] {
		if s.bound[s.Args[0]] {
			a, b = b, a
		}
		return func() {
			*a = *b
			next()
		}
	}
	if s.Op == "=" {
		return func() {
			if (*a == *b) == want {
				next()
			}
		}
	}
	holds := j.predicate(s.Literal)
	return func() {
		if holds(*a, *b) == want {
			next()
		}
	}
}

func (j *joiner) predicate(l *lang.Literal) func(a, b Value) bool {
	name := j.db.options.Symbols.Name
	order := func(a, b Value) int { return cmp.Compare(int32(a), int32(b)) }
	if isSymbol(j.rule.Vars[l.Args[0]].Type) {
		order = func(a, b Value) int { return strings.Compare(name(a), name(b)) }
	}
	switch l.Op {
	case "<":
		return func(a, b Value) bool { return order(a, b) < 0 }
	case "<=":
		return func(a, b Value) bool { return order(a, b) <= 0 }
	case ">":
		return func(a, b Value) bool { return order(a, b) > 0 }
	case ">=":
		return func(a, b Value) bool { return order(a, b) >= 0 }
	case "contains":
		return func(a, b Value) bool { return strings.Contains(name(b), name(a)) }
	}
	patterns := map[Value]*regexp.Regexp{}
	return func(a, b Value) bool {
		if patterns[a] == nil {
			re, err := regexp.Compile(name(a))
			if err != nil {
				j.fail(l, "bad pattern %q: %q", name(a), err)
			}
			re.Longest()
			patterns[a] = re
		}
		text := name(b)
		return slices.Equal(patterns[a].FindStringIndex(text), []int{0, len(text)})
	}
}

func (j *joiner) fail(l *lang.Literal, format string, args ...any) {
	panic(stop{l.Pos.Errorf("in a rule for %s: "+format, append([]any{j.rule.Head.Relation.Name}, args...)...)})
}

// interns reports whether a built-in makes symbols, whose ids depend on the order of the calls.
func interns(op string) bool { return op == "cat" || op == "substr" || op == "to_string" }

func (j *joiner) builtin(l *lang.Literal) Functor {
	if f := bitwise(l.Op); f != nil {
		return f
	}
	if f := j.arithmetic(l); f != nil {
		return f
	}
	return j.textual(l)
}

func truth(b bool) Value {
	if b {
		return 1
	}
	return 0
}

func bitwise(op string) Functor {
	switch op {
	case "as", "ord":
		return func(v []Value) Value { return v[0] }
	case "band":
		return func(v []Value) Value { return v[0] & v[1] }
	case "bor":
		return func(v []Value) Value { return v[0] | v[1] }
	case "bxor":
		return func(v []Value) Value { return v[0] ^ v[1] }
	case "bnot":
		return func(v []Value) Value { return ^v[0] }
	case "bshl":
		return func(v []Value) Value { return v[0] << (v[1] & 31) }
	case "bshr":
		return func(v []Value) Value { return Value(int32(v[0]) >> (v[1] & 31)) }
	case "bshru":
		return func(v []Value) Value { return v[0] >> (v[1] & 31) }
	case "land":
		return func(v []Value) Value { return truth(v[0] != 0 && v[1] != 0) }
	case "lor":
		return func(v []Value) Value { return truth(v[0] != 0 || v[1] != 0) }
	case "lxor":
		return func(v []Value) Value { return truth((v[0] != 0) != (v[1] != 0)) }
	case "lnot":
		return func(v []Value) Value { return truth(v[0] == 0) }
	}
	return nil
}

func (j *joiner) arithmetic(l *lang.Literal) Functor {
	divisor := func(v Value) int32 {
		if v == 0 {
			j.fail(l, "division by zero")
		}
		return int32(v)
	}
	signed := func(a, b Value) int { return cmp.Compare(int32(a), int32(b)) }
	switch l.Op {
	case "+":
		return func(v []Value) Value { return v[0] + v[1] }
	case "-":
		return func(v []Value) Value { return v[0] - v[1] }
	case "*":
		return func(v []Value) Value { return v[0] * v[1] }
	case "/":
		return func(v []Value) Value { return Value(int32(v[0]) / divisor(v[1])) }
	case "%":
		return func(v []Value) Value { return Value(int32(v[0]) % divisor(v[1])) }
	case "^":
		return func(v []Value) Value { return power(v[0], v[1]) }
	case "min":
		return func(v []Value) Value { return slices.MinFunc(v, signed) }
	case "max":
		return func(v []Value) Value { return slices.MaxFunc(v, signed) }
	}
	return nil
}

// power wraps around as the other operators do. A negative exponent rounds toward zero.
func power(base, exponent Value) Value {
	if int32(exponent) < 0 && base != 1 && int32(base) != -1 {
		return 0
	}
	result := Value(1)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result *= base
		}
		base *= base
	}
	return result
}

func (j *joiner) textual(l *lang.Literal) Functor {
	symbols := j.db.options.Symbols
	switch l.Op {
	case "strlen":
		return func(v []Value) Value { return Value(len(symbols.Name(v[0]))) }
	case "to_string":
		return func(v []Value) Value { return symbols.Intern(strconv.Itoa(int(int32(v[0])))) }
	case "to_number":
		return func(v []Value) Value {
			n, err := strconv.ParseInt(symbols.Name(v[0]), 10, 32)
			if err != nil {
				j.fail(l, "%q is not a 32-bit number", symbols.Name(v[0]))
			}
			return Value(n)
		}
	case "substr":
		return func(v []Value) Value {
			text := symbols.Name(v[0])
			text = text[min(int(v[1]), len(text)):]
			return symbols.Intern(text[:min(int(v[2]), len(text))])
		}
	}
	return func(v []Value) Value {
		var text strings.Builder
		for _, part := range v {
			if text.WriteString(symbols.Name(part)); text.Len() > maxSymbol {
				j.fail(l, "cat makes a symbol of more than %d bytes", maxSymbol)
			}
		}
		j.spend(text.Len())
		return symbols.Intern(text.String())
	}
}
