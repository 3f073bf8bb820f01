package lang

import (
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// lowerSubsumption adds `R(a, b, x) <= R(a, b, y) :- body` to the subsumptions of R.
func (c *compiler) lowerSubsumption(clause syntax.Clause) {
	head, over := clause.Heads[0], clause.Over
	rel := c.storedRelation(syntax.Name{Text: head.Text, Pos: head.Pos})
	checkSubsumptionShape(head, over)
	for _, conjuncts := range c.alternatives(clause.Body, false) {
		r := &Rule{Head: Literal{Relation: rel, Pos: head.Pos}}
		l := lowerer{compiler: c, rule: r, scope: map[string]Term{}}
		l.declareVariables(head)
		l.declareVariables(over)
		r.Head = l.atom(head)
		last := len(rel.Columns) - 1
		old := l.atom(over).Args[last]
		r.Vars[old].Type = rel.Columns[last].Type
		r.Given = append(slices.Clone(r.Head.Args), old)
		l.conjunction(conjuncts)
		r.Body = l.body
		Walk(r.Body, func(l *Literal, _ bool) {
			if l.Form == Atom {
				r.fail(l.Pos, "the body of a subsumption cannot read a relation")
			}
		})
		c.inferTypes(r)
		checkSafety(r)
		rel.Subsumptions = append(rel.Subsumptions, r)
	}
}

func checkSubsumptionShape(head, over *syntax.Node) {
	if over.Text != head.Text || len(over.Args) != len(head.Args) || len(head.Args) == 0 {
		over.Pos.Fail("a subsumption compares two atoms of one relation, which must have columns")
	}
	seen := map[string]bool{}
	for _, arg := range head.Args {
		if arg.Kind != syntax.Variable || seen[arg.Text] {
			arg.Pos.Fail("the arguments in a subsumption must be variables, each used once")
		}
		seen[arg.Text] = true
	}
	for i, arg := range over.Args {
		ok := arg.Text == head.Args[i].Text
		if i == len(over.Args)-1 {
			ok = !seen[arg.Text]
		}
		if !ok || arg.Kind != syntax.Variable {
			arg.Pos.Fail("the atoms of a subsumption must have the same variables, and differ in the last column")
		}
	}
}
