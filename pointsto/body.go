package pointsto

import (
	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
)

// body is a function in one context. It has nodes, variables and objects of its own, so the
// rules take it for a function like any other. Most functions have only their original.
type body struct {
	*ir.Func
	id   engine.Value // the Func.ID, for an original
	base node         // of its first instruction

	outer *body              // the copy that it is written in
	inner map[*ir.Func]*body // the functions written in a copy
	cells map[*ir.Var]node   // the captured variables of a copy
	keys  map[uint16]string  // the constants that its context passes as keys, by position
	depth uint8              // how many contexts it lies within

	closure object
	emitted bool
	called  bool
	selfed  bool // its receiver has its stand-ins
}

func (b *body) isCopy() bool { return b.id != engine.Value(b.ID) }

func (b *body) node(v ir.Value) node {
	if v == ir.None {
		return 0
	}
	return b.base + node(v)
}

// place is one instruction in one context.
type place struct {
	f *body
	v ir.Value
}

func (p place) instr() *ir.Instr   { return &p.f.Instrs[p.v] }
func (p place) id() ir.ID          { return p.f.IDOf(p.v) }
func (p place) node() node         { return p.f.node(p.v) }
func (p place) operand(n int) node { return p.f.node(p.instr().Args[n]) }

func originals(prog *ir.Program) []*body {
	all, bodies := make([]body, len(prog.Funcs)), make([]*body, len(prog.Funcs))
	for i, f := range prog.Funcs {
		all[i] = body{Func: f, id: engine.Value(f.ID), base: node(f.Base)}
		bodies[i] = &all[i]
	}
	return bodies
}

func (a *analysis) original(f *ir.Func) *body { return a.bodies[f.ID] }

// placeOf returns an instruction in the original of its function.
func (a *analysis) placeOf(id ir.ID) place {
	f, v := a.prog.At(id)
	return place{a.original(f), v}
}

// around returns the copy of f that b is or lies in, or nil.
func (b *body) around(f *ir.Func) *body {
	for ; b != nil && b.isCopy(); b = b.outer {
		if b.Func == f {
			return b
		}
	}
	return nil
}

// function returns the body that the name of f stands for in b.
func (a *analysis) function(b *body, f *ir.Func) *body {
	if parent := b.around(f.Parent); parent != nil {
		return parent.inner[f]
	}
	return a.original(f)
}

// cell returns the node that the name of a variable stands for in b.
func (a *analysis) cell(b *body, x *ir.Var) node {
	owner := b.around(x.Owner)
	if owner == nil {
		return node(max(1, a.prog.Size())) + node(x.ID)
	}
	if owner.cells[x] == 0 {
		if owner.cells == nil {
			owner.cells = map[*ir.Var]node{}
		}
		owner.cells[x] = a.temp()
		a.roles[owner.cells[x]] |= isShared
	}
	return owner.cells[x]
}

// copyOf makes a body like b, and one for each function that is written in it.
func (a *analysis) copyOf(b, outer *body) *body {
	c := &body{Func: b.Func, id: engine.Value(len(a.bodies)), base: node(len(a.sites)), outer: outer}
	a.bodies = append(a.bodies, c)
	for v := range c.Instrs {
		y := a.temp()
		a.roles[y] = a.roles[int(b.Base)+v] &^ (isWatched | isIdle | isAwaited)
	}
	for _, f := range a.nested[b.Func] {
		if c.inner == nil {
			c.inner = map[*ir.Func]*body{}
		}
		c.inner[f] = a.copyOf(a.original(f), c)
	}
	return c
}
