// Package syntax parses a subset of Soufflé's Datalog into a tree. It resolves no names.
package syntax

// Program is the statements of one or more files, by kind, in the order written.
type Program struct {
	Types     []TypeDecl
	Relations []RelationDecl
	Functors  []FunctorDecl
	Inputs    []Name
	Outputs   []Name
	Clauses   []Clause
}

// Name is an identifier where it was written.
type Name struct {
	Text string
	Pos  Pos
}

// Field is `name: type`.
type Field struct{ Name, Type Name }

// TypeDecl is `.type T <: B`, `.type T = A | B` or, without Bases, `.type T = [fields]`.
type TypeDecl struct {
	Name   Name
	Bases  []Name
	Fields []Field
}

// RelationDecl is `.decl R(columns)`.
type RelationDecl struct {
	Name    Name
	Columns []Field
	Inline  bool
}

// FunctorDecl is `.functor f(params): result`.
type FunctorDecl struct {
	Name   Name
	Params []Name
	Result Name
}

// Clause is a rule or, when Body is nil, a fact.
type Clause struct {
	Heads []*Node
	Over  *Node // in a subsumption `Heads[0] <= Over :- Body`
	Body  *Node
}

// Kind tells what a Node is.
type Kind uint8

// The kinds of formulas, then those of expressions.
const (
	And     Kind = iota // Args all hold; `true` when there are none
	Or                  // one of Args holds; `false` when there are none
	Not                 // !Args[0]
	Atom                // Text(Args)
	Compare             // Args[0] Text Args[1]; Text may also be match or contains

	Variable  // Text
	Wildcard  // _
	Number    // Value
	String    // Text, unescaped
	Nil       // nil
	Record    // [Args]
	Operator  // the built-in Text applied to Args
	Functor   // @Text(Args)
	Cast      // as(Args[0], Text)
	Aggregate // Text Args[1] : { Args[0] }; count has no Args[1]
)

// Node is a formula or an expression.
type Node struct {
	Kind  Kind
	Value int32
	Text  string
	Args  []*Node
	Pos   Pos
}
