package lang

import (
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// Limits that keep checking and planning quick on any input.
const (
	maxLiterals = 256     // in one rule, counting each operator
	maxGrowth   = 200_000 // literals that disjunctions and inline relations may add to a program
)

// signed is an atom or a comparison with the negations around it folded in.
type signed struct {
	node    *syntax.Node
	negated bool
}

func (c *compiler) grow(pos syntax.Pos, literals int) {
	if c.grown += literals; c.grown > maxGrowth {
		pos.Fail("disjunctions and inline relations expand to more than %d literals; move some into a relation", maxGrowth)
	}
}

// alternatives brings a formula to disjunctive normal form.
func (c *compiler) alternatives(n *syntax.Node, negated bool) [][]signed {
	switch {
	case n.Kind == syntax.Not:
		return c.alternatives(n.Args[0], !negated)
	case n.Kind != syntax.And && n.Kind != syntax.Or:
		return [][]signed{{{n, negated}}}
	case (n.Kind == syntax.Or) != negated:
		var all [][]signed
		for _, part := range n.Args {
			all = append(all, c.alternatives(part, negated)...)
		}
		return all
	}
	all := [][]signed{nil}
	for _, part := range n.Args {
		all = product(c, n.Pos, all, c.alternatives(part, negated))
	}
	return all
}

// product continues each of the lefts, which it may overwrite, with each of the rights.
func product[T any](c *compiler, pos syntax.Pos, lefts, rights [][]T) [][]T {
	if len(rights) == 1 {
		for i := range lefts {
			c.grow(pos, min(i, 1)*len(rights[0]))
			lefts[i] = append(lefts[i], rights[0]...)
		}
		return lefts
	}
	var all [][]T
	for _, left := range lefts {
		for _, right := range rights {
			c.grow(pos, 1+len(left)+len(right))
			all = append(all, slices.Concat(left, right))
		}
	}
	return all
}

// lowerClause returns one rule for each alternative of the body. It keeps those of an inline relation aside.
func (c *compiler) lowerClause(head, body *syntax.Node) []*Rule {
	choices := [][]signed{nil}
	if body != nil {
		choices = c.alternatives(body, false)
	}
	rel := c.relation(syntax.Name{Text: head.Text, Pos: head.Pos})
	rules := make([]*Rule, len(choices))
	for i, conjuncts := range choices {
		rules[i] = &Rule{Clause: c.program.Clauses, Head: Literal{Relation: rel, Pos: head.Pos}}
		l := lowerer{compiler: c, rule: rules[i], scope: map[string]Term{}}
		l.declareVariables(head)
		l.conjunction(conjuncts)
		written := len(l.body)
		l.rule.Head = l.atom(head)
		if slices.Contains(l.rule.Head.Args, Any) {
			l.rule.fail(head.Pos, "a head cannot hold _")
		}
		for j := written; j < len(l.body) && !rel.inline; j++ {
			l.body[j].Waits = true
		}
		l.rule.Body = l.body
		c.inferTypes(l.rule)
	}
	c.program.Clauses++
	if rel.inline {
		rel.clauses = append(rel.clauses, rules...)
		return nil
	}
	return rules
}

func (r *Rule) fail(pos syntax.Pos, format string, args ...any) {
	pos.Fail("in a rule for %s: "+format, append([]any{r.Head.Relation.Name}, args...)...)
}

// lowerer flattens one conjunction: each nested expression becomes a literal that binds a temporary.
type lowerer struct {
	*compiler
	rule  *Rule
	scope map[string]Term
	body  []Literal
}

func (r *Rule) newVar(v Var) Term {
	r.Vars = append(r.Vars, v)
	return len(r.Vars) - 1
}

func (l *lowerer) add(lit Literal) {
	if len(l.body) == maxLiterals {
		l.rule.fail(lit.Pos, "more than %d literals and operators", maxLiterals)
	}
	l.body = append(l.body, lit)
}

// declareVariables enters the variables that occur outside aggregates. Any other is local to its aggregate.
func (l *lowerer) declareVariables(n *syntax.Node) {
	if _, known := l.scope[n.Text]; n.Kind == syntax.Variable && !known {
		l.scope[n.Text] = l.rule.newVar(Var{Name: n.Text, Pos: n.Pos})
	}
	if n.Kind != syntax.Aggregate {
		for _, arg := range n.Args {
			l.declareVariables(arg)
		}
	}
}

func (l *lowerer) conjunction(conjuncts []signed) {
	for _, s := range conjuncts {
		l.declareVariables(s.node)
	}
	for _, s := range conjuncts {
		if s.node.Kind == syntax.Compare {
			l.comparison(s.node, s.negated)
			continue
		}
		lit := l.atom(s.node)
		lit.Negated = s.negated
		l.add(lit)
	}
}

func (l *lowerer) atom(n *syntax.Node) Literal {
	rel := l.relation(syntax.Name{Text: n.Text, Pos: n.Pos})
	if len(n.Args) != len(rel.Columns) {
		l.rule.fail(n.Pos, "%s has %d columns, not %d", rel.Name, len(rel.Columns), len(n.Args))
	}
	args := make([]Term, max(len(n.Args), 1))
	if len(n.Args) == 0 {
		args[0] = l.rule.newVar(Var{Const: true, Type: l.number, Pos: n.Pos})
	}
	for i, arg := range n.Args {
		if args[i] = Any; arg.Kind != syntax.Wildcard {
			args[i] = l.term(arg)
		}
	}
	return Literal{Form: Atom, Relation: rel, Args: args, Out: Any, Target: Any, Pos: n.Pos}
}

func (l *lowerer) comparison(n *syntax.Node, negated bool) {
	op, left, right := n.Text, n.Args[0], n.Args[1]
	if op == "!=" {
		op, negated = "=", !negated
	}
	if op == "=" && !negated && (isCompound(left) || isCompound(right)) {
		if !isCompound(right) {
			left, right = right, left
		}
		l.compound(right, l.term(left))
		return
	}
	l.add(Literal{Form: Compare, Op: op, Negated: negated, Args: l.terms(n.Args), Out: Any, Target: Any, Pos: n.Pos})
}

func isCompound(n *syntax.Node) bool { return n.Kind >= syntax.Record }

func (l *lowerer) terms(nodes []*syntax.Node) []Term {
	terms := make([]Term, len(nodes))
	for i, n := range nodes {
		terms[i] = l.term(n)
	}
	return terms
}

func (l *lowerer) term(n *syntax.Node) Term {
	switch n.Kind {
	case syntax.Variable:
		return l.scope[n.Text]
	case syntax.Wildcard:
		return l.rule.newVar(Var{Name: "_", Pos: n.Pos})
	case syntax.Number:
		return l.rule.newVar(Var{Const: true, Type: l.number, Number: n.Value, Pos: n.Pos})
	case syntax.String:
		return l.rule.newVar(Var{Const: true, Type: l.symbol, Symbol: n.Text, Pos: n.Pos})
	case syntax.Nil:
		return l.rule.newVar(Var{Const: true, Pos: n.Pos})
	default:
		out := l.rule.newVar(Var{Pos: n.Pos})
		l.compound(n, out)
		return out
	}
}

// compound adds the literal `out = n`.
func (l *lowerer) compound(n *syntax.Node, out Term) {
	lit := Literal{Op: n.Text, Out: out, Target: Any, Pos: n.Pos}
	if n.Kind != syntax.Aggregate {
		lit.Args = l.terms(n.Args)
	}
	switch n.Kind {
	case syntax.Aggregate:
		l.aggregate(n, &lit)
	case syntax.Record:
		lit.Form = Pack
	case syntax.Functor:
		if lit.Form, lit.Functor = Call, l.functors[n.Text]; lit.Functor == nil {
			l.rule.fail(n.Pos, "functor %s is not declared%s", n.Text, suggest(n.Text, l.functors))
		}
		lit.Functor.Used = true
	case syntax.Cast:
		// The target type rides on a temporary, where inference finds it.
		lit.Form, lit.Op = Builtin, "as"
		lit.Out = l.rule.newVar(Var{Pos: n.Pos, Type: l.typeOf(syntax.Name{Text: n.Text, Pos: n.Pos})})
		l.add(lit)
		lit = equation(out, lit.Out, n.Pos)
	default:
		lit.Form, lit.Waits = Builtin, canFail(n)
	}
	l.add(lit)
}

func equation(a, b Term, pos syntax.Pos) Literal {
	return Literal{Form: Compare, Op: "=", Args: []Term{a, b}, Out: Any, Target: Any, Pos: pos}
}

// canFail reports whether an operator may stop the run, in which case the guards on its left must come first.
func canFail(n *syntax.Node) bool {
	if n.Text == "/" || n.Text == "%" {
		return n.Args[1].Kind != syntax.Number || n.Args[1].Value == 0
	}
	return n.Text == "to_number"
}

func (l *lowerer) aggregate(n *syntax.Node, lit *Literal) {
	choices := l.alternatives(n.Args[0], false)
	if len(choices) != 1 {
		l.rule.fail(n.Pos, "the body of %s cannot hold a disjunction; move it into a relation", n.Text)
	}
	firstLocal := len(l.rule.Vars)
	inner := lowerer{compiler: l.compiler, rule: l.rule, scope: maps.Clone(l.scope)}
	for _, target := range n.Args[1:] {
		inner.declareVariables(target)
	}
	inner.conjunction(choices[0])
	for _, target := range n.Args[1:] {
		lit.Target = inner.term(target)
	}
	lit.Form, lit.Body = Aggregate, inner.body
	share := func(t Term) {
		if t != Any && t < firstLocal && !slices.Contains(lit.Args, t) {
			lit.Args = append(lit.Args, t)
		}
	}
	share(lit.Target)
	Walk(lit.Body, func(part *Literal, _ bool) {
		if part.Form == Atom && part.Relation.inline {
			l.rule.fail(part.Pos, "%s is inline, so %s cannot range over it", part.Relation.Name, n.Text)
		}
		share(part.Out)
		for _, t := range part.Args {
			share(t)
		}
	})
}
