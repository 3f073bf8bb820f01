package engine

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file makes random programs as text together with their meaning as Go closures,
// so the naive evaluator shares no code with the engine, its parser included.

const maxRandomArity = 4

type (
	binding map[string]int32
	tuple   [maxRandomArity]int32
	world   map[string]map[tuple]bool
)

// conjunct is a literal's text and a function that extends a binding in every way that satisfies it.
type conjunct struct {
	text  string
	solve func(w world, b binding) []binding
}

type expression struct {
	text  string
	value func(b binding) int32
}

type randomRelation struct {
	name         string
	arity, level int
}

type randomRule struct {
	head randomRelation
	args []expression
	body []conjunct // in an order that binds each variable before its use
}

type randomProgram struct {
	*rand.Rand
	relations []randomRelation
	rules     []randomRule
	domain    []int32
	monotone  bool
	fresh     int
}

var randomFunctors = map[string]Functor{"mix": func(v []Value) Value { return (v[0]*3 + v[1]) % 5 }}

func newRandomProgram(seed uint64, monotone bool) *randomProgram {
	p := &randomProgram{Rand: rand.New(rand.NewPCG(seed, 1)), monotone: monotone, domain: []int32{0, 1, 2, 3, 4}}
	if seed%3 == 0 {
		p.domain = append(p.domain, -1, -7, 1<<30)
	}
	for i := range 7 {
		p.relations = append(p.relations, randomRelation{fmt.Sprint("R", i), max(p.IntN(maxRandomArity+1), p.IntN(3)), i / 3})
	}
	for range 4 + p.IntN(8) {
		p.addRule()
	}
	return p
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

func (p *randomProgram) relationUpTo(level int) randomRelation {
	return pick(p.Rand, p.relations[:min(3*level+3, len(p.relations))])
}

func (p *randomProgram) newVariable(bound *[]string) string {
	p.fresh++
	*bound = append(*bound, fmt.Sprint("v", p.fresh))
	return fmt.Sprint("v", p.fresh)
}

func (p *randomProgram) addRule() {
	r := randomRule{head: pick(p.Rand, p.relations[1:])}
	var bound []string
	for range 1 + p.IntN(3) {
		r.body = append(r.body, p.atom(p.relationUpTo(r.head.level), &bound, true))
		if p.IntN(2) == 0 {
			r.body = append(r.body, p.extra(r.head.level, &bound))
		}
	}
	for range r.head.arity {
		r.args = append(r.args, p.expression(bound))
	}
	p.rules = append(p.rules, r)
}

func (p *randomProgram) operand(bound []string) expression {
	if len(bound) == 0 || p.IntN(8) == 0 {
		v := pick(p.Rand, p.domain)
		return expression{fmt.Sprint(v), func(binding) int32 { return v }}
	}
	name := pick(p.Rand, bound)
	return expression{name, func(b binding) int32 { return b[name] }}
}

// expression keeps its values within a small range, so that recursion ends.
func (p *randomProgram) expression(bound []string) expression {
	x, y := p.operand(bound), p.operand(bound)
	switch p.IntN(12) {
	case 0:
		return expression{"(" + x.text + " + " + y.text + " * 2) % 5", func(b binding) int32 { return (x.value(b) + y.value(b)*2) % 5 }}
	case 1:
		return expression{"@mix(" + x.text + ", " + y.text + ")", func(b binding) int32 {
			return int32(randomFunctors["mix"]([]Value{Value(x.value(b)), Value(y.value(b))}))
		}}
	case 2:
		return expression{"max(" + x.text + ", " + y.text + ")", func(b binding) int32 { return max(x.value(b), y.value(b)) }}
	}
	return x
}

func (p *randomProgram) atom(rel randomRelation, bound *[]string, binds bool) conjunct {
	texts := make([]string, rel.arity)
	matchers := make([]func(b binding, v int32) bool, rel.arity)
	for i := range rel.arity {
		switch n := p.IntN(10); {
		case n == 0 || n < 3 && !binds:
			texts[i], matchers[i] = "_", func(binding, int32) bool { return true }
		case binds && (n < 6 || len(*bound) == 0):
			name := p.newVariable(bound)
			texts[i], matchers[i] = name, func(b binding, v int32) bool { b[name] = v; return true }
		default:
			e := p.expression(*bound)
			texts[i], matchers[i] = e.text, func(b binding, v int32) bool { return e.value(b) == v }
		}
	}
	return conjunct{rel.name + "(" + strings.Join(texts, ", ") + ")", func(w world, b binding) (all []binding) {
		b = maps.Clone(b)
		for t := range w[rel.name] {
			ok := true
			for i, matches := range matchers {
				ok = ok && matches(b, t[i])
			}
			if ok {
				all = append(all, maps.Clone(b))
			}
		}
		return all
	}}
}

func condition(text string, holds func(w world, b binding) bool) conjunct {
	return conjunct{text, func(w world, b binding) []binding {
		if holds(w, b) {
			return []binding{b}
		}
		return nil
	}}
}

func (p *randomProgram) comparison(bound []string) conjunct {
	x, y := p.expression(bound), p.expression(bound)
	op := pick(p.Rand, []string{"=", "!=", "!=", "<", "<=", ">", ">="})
	return condition(x.text+" "+op+" "+y.text, func(_ world, b binding) bool {
		u, v := x.value(b), y.value(b)
		return map[string]bool{"=": u == v, "!=": u != v, "<": u < v, "<=": u <= v, ">": u > v, ">=": u >= v}[op]
	})
}

// extra is any conjunct but a plain atom.
func (p *randomProgram) extra(level int, bound *[]string) conjunct {
	kinds := 6
	if level == 0 || p.monotone {
		kinds = 3
	}
	switch p.IntN(kinds) {
	case 0:
		return p.comparison(*bound)
	case 1:
		e, name := p.expression(*bound), p.newVariable(bound)
		return conjunct{name + " = " + e.text, func(_ world, b binding) []binding { return extended(b, name, e.value(b)) }}
	case 2:
		x, y := p.comparison(*bound), p.atom(p.relationUpTo(level), bound, false)
		return condition("("+x.text+"; "+y.text+")", func(w world, b binding) bool { return len(x.solve(w, b))+len(y.solve(w, b)) > 0 })
	case 3:
		return p.aggregate(level, bound)
	}
	a := p.atom(p.relationUpTo(level-1), bound, false)
	return condition("!"+a.text, func(w world, b binding) bool { return len(a.solve(w, b)) == 0 })
}

func extended(b binding, name string, v int32) []binding {
	b = maps.Clone(b)
	b[name] = v
	return []binding{b}
}

func (p *randomProgram) aggregate(level int, bound *[]string) conjunct {
	inner := slices.Clone(*bound)
	body := []conjunct{p.atom(p.relationUpTo(level-1), &inner, true), p.comparison(inner)}
	op, target, name := pick(p.Rand, []string{"count", "sum", "min", "max"}), p.operand(inner), p.newVariable(bound)
	head := op + " (" + target.text + ")"
	if op == "count" {
		head = op
	}
	return conjunct{fmt.Sprintf("%s = %s : { %s, %s }", name, head, body[0].text, body[1].text), func(w world, b binding) []binding {
		var values []int32
		var sum int32
		for _, solution := range solveAll(w, b, body) {
			values = append(values, target.value(solution))
			sum += target.value(solution)
		}
		switch {
		case op == "count":
			return extended(b, name, int32(len(values)))
		case op == "sum":
			return extended(b, name, sum)
		case len(values) == 0:
			return nil
		case op == "min":
			return extended(b, name, slices.Min(values))
		}
		return extended(b, name, slices.Max(values))
	}}
}

func solveAll(w world, start binding, body []conjunct) []binding {
	solutions := []binding{start}
	for _, c := range body {
		var next []binding
		for _, b := range solutions {
			next = append(next, c.solve(w, b)...)
		}
		solutions = next
	}
	return solutions
}

// text writes each body in a random order, which must not change its meaning.
func (p *randomProgram) text() string {
	var out strings.Builder
	out.WriteString(".functor mix(number, number): number\n")
	for _, r := range p.relations {
		columns := []string{"a: number", "b: number", "c: number", "d: number"}
		fmt.Fprintf(&out, ".decl %s(%s)\n", r.name, strings.Join(columns[:r.arity], ", "))
	}
	for _, r := range p.rules {
		var args, body []string
		for _, arg := range r.args {
			args = append(args, arg.text)
		}
		for _, i := range p.Perm(len(r.body)) {
			body = append(body, r.body[i].text)
		}
		fmt.Fprintf(&out, "%s(%s) :- %s.\n", r.head.name, strings.Join(args, ", "), strings.Join(body, ", "))
	}
	return out.String()
}

// saturate applies every rule to everything, level by level, until nothing changes.
// It gives up, returning false, on a relation that would make that too slow.
func (p *randomProgram) saturate(w world) bool {
	for level := range 3 {
		for changed := true; changed; {
			changed = false
			for _, r := range p.rules {
				if r.head.level != level {
					continue
				}
				for _, b := range solveAll(w, binding{}, r.body) {
					var t tuple
					for i, arg := range r.args {
						t[i] = arg.value(b)
					}
					changed = changed || !w[r.head.name][t]
					w[r.head.name][t] = true
				}
				if len(w[r.head.name]) > 40 {
					return false
				}
			}
		}
	}
	return true
}
