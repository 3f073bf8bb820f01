// Package lang checks a parsed Datalog program and brings it to normal form: rules with one head
// and a flat conjunction for a body, without inline relations, grouped into strata.
package lang

import (
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// Program is a checked program in normal form.
type Program struct {
	Relations []*Relation // without the inline ones
	Functors  []*Functor
	Facts     []*Rule   // rules with only constants and no body
	Strata    [][]*Rule // each stratum depends only on itself and on earlier ones
	Clauses   int       // the number of distinct Rule.Clause values
}

// Kind is how the values of a type are represented.
type Kind uint8

// The kinds of types.
const (
	Number Kind = iota
	Symbol
	Record
)

// Type is number, symbol or a record type. Subtypes, unions and aliases resolve to their base.
type Type struct {
	Name   string
	Kind   Kind
	Fields []*Type
}

// Column is one attribute of a relation.
type Column struct {
	Name     string
	TypeName string // as declared
	Type     *Type
}

// Relation is a declared relation.
type Relation struct {
	ID            int // position in Program.Relations
	Name          string
	Columns       []Column
	Input, Output bool
	Derived       bool // some rule has it as head
	Closed        bool // some rule negates it or aggregates over it

	// Subsumptions say when a new tuple is not worth keeping. Each has as Given the new
	// tuple and then the last column of an old one, which agrees with it in the others.
	Subsumptions []*Rule

	pos     syntax.Pos
	inline  bool
	clauses []*Rule // of an inline relation
}

// Functor is a declared function that the host supplies.
type Functor struct {
	Name   string
	Params []*Type
	Result *Type
	Pos    syntax.Pos
	Used   bool
}

// Term indexes Rule.Vars, or is Any.
type Term = int

// Any is the wildcard as an argument of an atom.
const Any Term = -1

// Var is a variable or a constant: a constant is a variable that is bound from the start.
type Var struct {
	Name   string // empty for temporaries and constants
	Pos    syntax.Pos
	Type   *Type
	Const  bool
	Number int32  // the value of a constant that is no symbol; nil is 0
	Symbol string // the value of a constant symbol
}

// Form tells what a Literal is.
type Form uint8

// The forms of literals. Where Out is already bound, the literal tests it.
const (
	Atom      Form = iota // Relation(Args); an atom without columns has the one argument 0
	Compare               // Args[0] Op Args[1]; unnegated, "=" binds either side
	Builtin               // Out = Op(Args)
	Call                  // Out = @Functor(Args)
	Pack                  // Out = [Args], in either direction
	Aggregate             // Out = Op Target : { Body }; Args are the variables shared with the outside
)

// Literal is one conjunct of a body.
type Literal struct {
	Form     Form
	Negated  bool // of an Atom or a Compare
	Waits    bool // runs only after all literals to its left, unless they need it
	Op       string
	Relation *Relation
	Functor  *Functor
	Args     []Term
	Out      Term
	Target   Term
	Body     []Literal
	Pos      syntax.Pos
}

// Positive reports whether l is an atom that can bind variables.
func (l *Literal) Positive() bool { return l.Form == Atom && !l.Negated }

// Rule is Head :- Body.
type Rule struct {
	Head   Literal
	Body   []Literal
	Vars   []Var
	Given  []Term // bound by the caller
	Clause int    // shared by the rules that come from one head of one written clause
}

// Initial tells for each variable whether it is bound before the body starts.
func (r *Rule) Initial() []bool {
	bound := make([]bool, len(r.Vars))
	for i := range r.Vars {
		bound[i] = r.Vars[i].Const || slices.Contains(r.Given, i)
	}
	return bound
}

// Walk visits every literal of a body, those inside aggregates too.
// A closed literal is one that is negated or inside an aggregate.
func Walk(body []Literal, visit func(l *Literal, closed bool)) {
	for i := range body {
		visit(&body[i], body[i].Negated)
		if body[i].Form == Aggregate {
			Walk(body[i].Body, func(l *Literal, _ bool) { visit(l, true) })
		}
	}
}

// Compile checks a program. It stops at the first mistake, which is a *syntax.Error.
func Compile(tree *syntax.Program) (_ *Program, err error) {
	defer syntax.Catch(&err)
	c := declare(tree)
	var rules []*Rule
	for _, clause := range tree.Clauses {
		if clause.Over != nil {
			c.lowerSubsumption(clause)
			continue
		}
		for _, head := range clause.Heads {
			rules = append(rules, c.lowerClause(head, clause.Body)...)
		}
	}
	rules = c.expandInline(rules)
	derived := rules[:0]
	for _, r := range rules {
		checkSafety(r)
		if len(r.Body) == 0 {
			c.program.Facts = append(c.program.Facts, r)
		} else {
			derived = append(derived, r)
		}
	}
	c.program.stratify(derived)
	return c.program, nil
}
