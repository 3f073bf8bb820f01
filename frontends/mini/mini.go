// Package mini lowers the mini-language, which is described in docs/mini.md.
// Each .tnt file is a program of its own.
package mini

import (
	"context"
	"fmt"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// Names in the IR that no program can spell.
const (
	// TopLevel names the function that holds a file's top-level statements.
	TopLevel = "<top>"
	// Pointee is the field that holds what a pointer points to. A variable x
	// whose address is taken lives in this field of an object labelled "&x".
	Pointee = "<deref>"
)

// Lower adds the functions of each file to it.
func Lower(ctx context.Context, prog *ir.Program, files []*ir.File, opts batch.Options) error {
	return opts.Each(ctx, prog, files, func(_ int, f *ir.File) {
		tree := opts.ParseQuietly(ctx, prog, f, Grammar)
		if tree == nil {
			return
		}
		batch.ReportErrors(prog, f, explainErrors(tree, f.Text))
		u := &unit{prog: prog, file: f, functions: map[string]*ir.Func{}, globals: map[string]*global{}}
		if len(files) > 1 {
			u.prefix = f.Path + ":"
		}
		u.lower(tree.Root())
		ir.Finish(f)
	})
}

// A unit is a file being lowered.
type unit struct {
	prog      *ir.Program
	file      *ir.File
	prefix    string // keeps its globals apart from those of other files
	functions map[string]*ir.Func
	globals   map[string]*global
	declared  []syntax.Node // the names of the globals, in source order
}

type global struct {
	variable
	read bool
}

func (u *unit) mistake(at syntax.Node, format string, args ...any) {
	batch.Report(u.prog, u.file, at.Start(), batch.CauseSyntax, fmt.Sprintf(format, args...))
}

func (u *unit) lower(root syntax.Node) {
	var definitions, statements []syntax.Node
	var funcs []*ir.Func
	for _, n := range salvage(nil, root) {
		switch name := n.Field("name"); n.Kind() {
		case "global":
			if u.globals[name.Text()] == nil {
				u.globals[name.Text()] = &global{variable: variable{Var: u.prog.Global(u.prefix + name.Text())}}
				u.declared = append(u.declared, name)
			}
		case "function":
			f := ir.NewFunc(u.file, nil, name.Text(), batch.Span(n))
			if first := u.functions[f.Name]; first != nil {
				line, _ := u.file.Position(first.Span.Start)
				u.mistake(name, "function %s is already defined on line %d", f.Name, line)
			} else {
				u.functions[f.Name] = f
			}
			definitions, funcs = append(definitions, n), append(funcs, f)
		default:
			statements = append(statements, n)
		}
	}

	// Every scope is surveyed before any is lowered, because one function may
	// take the address of a global that another uses.
	scopes := make([]*scope, len(definitions))
	for i, n := range definitions {
		scopes[i] = u.survey(salvage(nil, n.Field("parameters")), salvage(nil, n.Field("body")))
	}
	top := u.survey(nil, statements)
	for i, s := range scopes {
		u.begin(funcs[i], s).statements(s.body)
	}
	if len(statements) == 0 && len(u.declared) == 0 {
		return
	}
	f := ir.NewFunc(u.file, nil, TopLevel, batch.Span(root))
	f.Init = true
	l := u.begin(f, top)
	for _, name := range u.declared {
		g := u.globals[name.Text()]
		l.create(name, g.variable, g.read)
	}
	l.statements(statements)
}

// salvage appends the named children of n, and in place of each error node
// the whole statements and definitions within it.
func salvage(out []syntax.Node, n syntax.Node) []syntax.Node {
	for c := range n.NamedChildren() {
		switch kind := c.Kind(); {
		case c.IsError():
			if n.Kind() != "parameters" && n.Kind() != "arguments" {
				out = salvage(out, c)
			}
		case !n.IsError(), kind == "assignment", kind == "call", kind == "if", kind == "while", kind == "function", kind == "global":
			out = append(out, c)
		}
	}
	return out
}
