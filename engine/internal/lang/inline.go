package lang

import "slices"

// expandInline replaces each use of an inline relation by the bodies of its clauses.
func (c *compiler) expandInline(rules []*Rule) []*Rule {
	out := make([]*Rule, 0, len(rules))
	for _, r := range rules {
		if !slices.ContainsFunc(r.Body, isInline) {
			out = append(out, r)
			continue
		}
		// The variants share one list of variables, of which each uses a part.
		bodies := [][]Literal{nil}
		for _, l := range r.Body {
			bodies = product(c, l.Pos, bodies, c.expandLiteral(r, l))
		}
		for _, body := range bodies {
			if len(body) > maxLiterals {
				r.fail(r.Head.Pos, "more than %d literals and operators once inline relations are expanded", maxLiterals)
			}
			c.grow(r.Head.Pos, len(r.Vars)/4)
			out = append(out, &Rule{Head: r.Head, Body: body, Vars: r.Vars, Clause: r.Clause})
		}
	}
	return out
}

func isInline(l Literal) bool { return l.Form == Atom && l.Relation.inline }

// expandLiteral returns the conjunctions of which one must hold for l to hold.
func (c *compiler) expandLiteral(r *Rule, l Literal) [][]Literal {
	if !isInline(l) {
		return [][]Literal{{l}}
	}
	rel := l.Relation
	if done, started := c.inlined[rel]; !started {
		c.inlined[rel] = false
		rel.clauses = c.expandInline(rel.clauses)
		c.inlined[rel] = true
	} else if !done {
		r.fail(l.Pos, "%s is inline, so it cannot depend on itself", rel.Name)
	}
	var bodies [][]Literal
	for _, clause := range rel.clauses {
		c.grow(l.Pos, len(clause.Body)+len(clause.Vars))
		bodies = append(bodies, instantiate(r, clause, l))
	}
	if !l.Negated {
		return bodies
	}
	// No clause holds when each has 0 solutions.
	zero := r.newVar(Var{Const: true, Type: c.number, Pos: l.Pos})
	shared := slices.DeleteFunc(slices.Clone(l.Args), func(t Term) bool { return t == Any })
	var none []Literal
	for _, body := range bodies {
		none = append(none, Literal{Form: Aggregate, Op: "count", Args: shared, Out: zero, Target: Any, Body: body, Pos: l.Pos})
	}
	return [][]Literal{none}
}

// instantiate copies the body of a clause into r, with the arguments of use for those of the head.
func instantiate(r, clause *Rule, use Literal) []Literal {
	renamed := make([]Term, len(clause.Vars))
	for i, v := range clause.Vars {
		if at := slices.Index(clause.Head.Args, i); at >= 0 && !v.Const && use.Args[at] != Any {
			renamed[i] = use.Args[at]
		} else {
			renamed[i] = r.newVar(v)
		}
	}
	var body []Literal
	for i, t := range clause.Head.Args {
		if use.Args[i] != Any && use.Args[i] != renamed[t] {
			body = append(body, equation(use.Args[i], renamed[t], use.Pos))
		}
	}
	return append(body, rename(clause.Body, renamed)...)
}

func rename(body []Literal, renamed []Term) []Literal {
	term := func(t Term) Term {
		if t == Any {
			return Any
		}
		return renamed[t]
	}
	body = slices.Clone(body)
	for i := range body {
		l := &body[i]
		l.Args = slices.Clone(l.Args)
		for j, t := range l.Args {
			l.Args[j] = term(t)
		}
		l.Out, l.Target, l.Body = term(l.Out), term(l.Target), rename(l.Body, renamed)
	}
	return body
}
