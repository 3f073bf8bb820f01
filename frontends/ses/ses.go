// Package ses encodes a strict subset of JavaScript as the flow-insensitive statements of
// Taly et al., "Automated Analysis of Security-Critical JavaScript APIs".
//
// The javascript frontend takes shortcuts that find more flaws at the cost of missing some.
// A proof of confinement can afford none, so this encoder lists the syntax that it knows,
// and reports all else.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package ses

import (
	"context"
	"fmt"
	"path"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// Var is a variable or a temporary, from 1. Zero is null or undefined.
type Var uint32

// Op is the kind of a statement.
type Op uint8

// The statements. X, Y and the rest are the fields of Statement.
const (
	Assign    Op = iota // X = Y
	Number              // X = a number
	Primitive           // X = any primitive value
	Add                 // X = Y + Args[0], after conversion
	Convert             // Y is converted to a primitive
	Object              // X = {}
	Array               // X = []
	Closure             // X = Func
	Global              // X = the global Name
	Escape              // Y is stored in a global, or exported
	Load                // X = Y[Key]
	Store               // X[Key] = Y
	Spread              // the properties of Y are copied to X
	Iterate             // X = any value that iterating over Y gives
	Call                // X = Y.call(This, Args..., ...Rest); with a Key, Y is This[Key]
	Construct           // X = new Y(Args..., ...Rest)
	Freeze              // Y, or its property Name, is frozen before other code gets it, unless X is assigned twice
)

// Key is a property's name, or the variable that holds it.
type Key struct {
	Name string
	Var  Var
}

// The names of keys that are no property names.
const (
	// Index is any number.
	Index = "[index]"
	// Any is any name that is not private.
	Any = "[any]"
	// Untrusted is the global that stands for any value of the untrusted code.
	Untrusted = "[untrusted]"
)

// Statement is one step of the program. Their order means nothing.
type Statement struct {
	Op      Op
	X, Y    Var
	Key     Key
	This    Var
	Args    []Var
	Rest    Var // any of the arguments after Args
	Catcher Var // receives what the statement throws
	Name    string
	Func    *Func
	// Implicit marks a statement that the language performs, or that only serves the encoding.
	Implicit bool
	Span     ir.Span
}

// Func is a function's interface.
type Func struct {
	Name                 string
	Params               []Var
	Rest                 Var // receives every argument
	This, Result, Thrown Var
	Span                 ir.Span
	Arrow                bool
}

// Binding is a declared variable.
type Binding struct {
	Name string
	Var  Var
	Top  bool // declared outside every function and block
	Span ir.Span
}

// Gap is a place where the statements may not cover all that the code does.
type Gap struct {
	Reason string
	Span   ir.Span
}

// Program is an encoded file.
type Program struct {
	Statements []Statement
	Bindings   []Binding
	Gaps       []Gap
	Vars       int // the largest Var
}

// Encode encodes a file. What it cannot encode becomes a Gap.
func Encode(ctx context.Context, file *ir.File) (*Program, error) {
	tree, err := syntax.Parse(ctx, syntax.JavaScript, file.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	root := tree.Root()
	e := &encoder{Program: &Program{}, made: map[Var]Var{}}
	for _, mistake := range tree.Errors() {
		e.Gaps = append(e.Gaps, Gap{"the parser met " + mistake.Message, ir.Span{Start: uint32(mistake.Start), End: uint32(mistake.End)}})
	}
	if path.Ext(file.Path) != ".mjs" && !isStrict(root) {
		e.Gaps = append(e.Gaps, Gap{Reason: `the file does not start with "use strict", so its functions expose their callers and the global object`})
	}
	e.frame = frame{Func: &Func{This: e.temp(), Result: e.temp(), Thrown: e.temp()}}
	e.catcher = e.Thrown
	e.emit(root, Statement{Op: Global, X: e.This, Name: "exports"})
	e.body(root)
	return e.Program, nil
}

func isStrict(root syntax.Node) bool {
	for n := range root.NamedChildren() {
		if n.Kind() == "hash_bang_line" {
			continue
		}
		if n.Kind() != "expression_statement" || n.NamedChild(0).Kind() != "string" {
			break
		}
		if text := n.NamedChild(0).Text(); text == `"use strict"` || text == `'use strict'` {
			return true
		}
	}
	return false
}

type node = syntax.Node

type encoder struct {
	*Program
	frame
	scope *scope
	made  map[Var]Var // the first value of each top-level variable whose declaration runs once
}

// frame is the function being encoded.
type frame struct {
	*Func
	catcher   Var
	arguments func() Var
	parent    Var // what super.x reads from
	base      Var // what super() calls
}

type scope struct {
	outer *scope
	names map[string]Var
}

func (e *encoder) temp() Var {
	e.Vars++
	return Var(e.Vars)
}

// emit adds a statement, and returns its X.
func (e *encoder) emit(n node, s Statement) Var {
	s.Span, s.Catcher = batch.Span(n), e.catcher
	e.Statements = append(e.Statements, s)
	return s.X
}

// define is emit with a new temporary as X.
func (e *encoder) define(n node, s Statement) Var {
	s.X = e.temp()
	return e.emit(n, s)
}

func (e *encoder) gap(n node, format string, args ...any) {
	e.Gaps = append(e.Gaps, Gap{fmt.Sprintf(format, args...), batch.Span(n)})
}

func (e *encoder) enter() (leave func()) {
	outer := e.scope
	e.scope = &scope{outer, map[string]Var{}}
	return func() { e.scope = outer }
}

func (e *encoder) declare(name node) {
	if text := e.identifier(name); e.scope.names[text] == 0 {
		e.scope.names[text] = e.temp()
		e.Bindings = append(e.Bindings, Binding{text, e.scope.names[text], e.scope.outer == nil, batch.Span(name)})
	}
}

func (e *encoder) lookup(name string) Var {
	for s := e.scope; s != nil; s = s.outer {
		if v := s.names[name]; v != 0 {
			return v
		}
	}
	return 0
}
