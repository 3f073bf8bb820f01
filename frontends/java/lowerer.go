package java

import (
	"strconv"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// A lowerer turns the bodies in one file into IR. It works out types as it goes, so each
// node is visited once.
type lowerer struct {
	*frame
	*workspace
	world *world
	unit  *unit
	scope *scope

	// A finally block or an initialiser is lowered several times, its classes only once.
	classes map[syntax.Node]*class
	mirrors map[*field]*typ
	copies  int // how many finally blocks are around this point
	// characters says that the function being lowered is given to a stream of characters.
	characters bool
}

// A workspace is the memory that one file after another is lowered in.
type workspace struct {
	variables map[string]*variable // the innermost of each name
	declared  []*variable
	arguments []argument // a stack, for the calls that are being lowered
	calls     []ir.Call  // unused room
	spans     []ir.Span  // unused room
}

var workspaces = sync.Pool{New: func() any { return &workspace{variables: map[string]*variable{}} }}

func newLowerer(u *unit) *lowerer {
	space, _ := workspaces.Get().(*workspace)
	return &lowerer{workspace: space, world: u.world, unit: u, scope: &u.scope}
}

func (l *lowerer) release() {
	clear(l.variables)
	clear(l.declared[:cap(l.declared)])
	clear(l.arguments[:cap(l.arguments)])
	l.declared, l.arguments = l.declared[:0], l.arguments[:0]
	workspaces.Put(l.workspace)
}

// A frame is a function that is being built.
type frame struct {
	b      *ir.Builder
	class  *class
	parent *frame // of a lambda
	static bool
	self   *ir.Var // carries "this" into an outermost lambda

	result   *typ // the declared result
	returned *typ // what a lambda turns out to return
	targets  []*target
	pending  *ir.Var // holds the result while finally blocks run

	// initialise lowers a constructor's field initialisers, which follow its call of super.
	initialise func()
}

// An operand is a value with its static type. Without a value it is the name of a type.
type operand struct {
	v ir.Value
	t *typ
}

// A variable is a local variable or a parameter.
type variable struct {
	name     string
	t        *typ
	ir       *ir.Var
	class    *class // whose code declares it
	shadowed *variable
	negated  bool // a pattern's variable that is bound when the condition is false
}

// at sets the source position of the instructions that follow.
func (l *lowerer) at(n syntax.Node) *ir.Builder {
	l.b.Span = batch.Span(n)
	return l.b
}

// typed records the type of the value that was just emitted.
func (l *lowerer) typed(v ir.Value, t *typ) operand {
	if in := l.b.Instr(v); t != nil {
		in.Type, in.Scalar = t.name, t.scalar()
	}
	return operand{v, t}
}

func (l *lowerer) unknown(t *typ) operand { return l.typed(l.b.Unknown(), t) }

func (l *lowerer) integer(i int) ir.Value { return l.b.Const(ir.Int, strconv.Itoa(i)) }

func (l *lowerer) constant(k constant, t *typ) operand {
	if !k.known() {
		return l.unknown(t)
	}
	return l.typed(l.b.Const(k.kind, k.text), t)
}

// coerce converts a value that is assigned to something of a declared type.
func (l *lowerer) coerce(x operand, to *typ) ir.Value {
	switch in := l.b.Instr(x.v); {
	case to == nil || x.t == to || x.t == null || to == voidType:
	case x.t == nil && in.Type == "" && (in.Op == ir.OpCall || in.Op == ir.OpLoad || in.Op == ir.OpExternal):
		if !to.isObject() {
			l.typed(x.v, to)
		}
	case x.t == nil && to.scalar():
		return l.typed(l.b.Copy("", x.v), to).v
	case x.t.is(primitiveType) && (to == floatType || to == doubleType || to == charType || x.t == charType && to.is(primitiveType)):
		return l.b.Copy(to.name, x.v) // so that it does not fold as the kind of number that it was
	}
	return x.v
}

func (l *lowerer) declare(name string, t *typ) *variable {
	v := &variable{name: name, t: t, ir: l.b.NewVar(name), class: l.class}
	l.reveal(v)
	return v
}

func (l *lowerer) define(name string, x operand) {
	l.b.Set(l.declare(name, x.t).ir, x.v)
}

func (l *lowerer) reveal(v *variable) {
	v.shadowed = l.variables[v.name]
	l.variables[v.name] = v
	l.declared = append(l.declared, v)
}

// A mark is a point at which a scope starts.
type mark struct {
	variables int
	scope     *scope
}

func (l *lowerer) enter() mark { return mark{len(l.declared), l.scope} }

func (l *lowerer) leave(m mark) {
	for i := len(l.declared) - 1; i >= m.variables; i-- {
		l.variables[l.declared[i].name] = l.declared[i].shadowed
	}
	l.declared, l.scope = l.declared[:m.variables], m.scope
}

// hide leaves a scope and returns its variables, so that they can be revealed again.
func (l *lowerer) hide(m mark) []*variable {
	hidden := append([]*variable(nil), l.declared[m.variables:]...)
	l.leave(m)
	return hidden
}

// this returns the receiver of the method that the code is written in.
func (l *lowerer) this() ir.Value {
	f := l.frame
	switch {
	case f.static:
		return l.b.Unknown()
	case f.parent == nil:
		return ir.This
	}
	for f.parent.parent != nil {
		f = f.parent
	}
	if f.self == nil {
		f.self = f.parent.b.NewVar("this")
		f.parent.b.Set(f.self, ir.This)
	}
	return l.b.Get(f.self)
}

// instance returns the instance of a class around the code.
func (l *lowerer) instance(of *class) operand {
	v := l.this()
	for c := l.class; c != of; c = c.outer {
		if c.outerField == nil {
			return l.unknown(of.self)
		}
		v = l.b.LoadField(v, c.outerField)
	}
	return operand{v, of.self}
}

// read returns the value of a variable, which the code around a local class may declare.
func (l *lowerer) read(v *variable) operand {
	if v.class == l.class {
		return operand{l.b.Get(v.ir), v.t}
	}
	for c := l.class; c != nil && !l.static; c = c.outer {
		for _, held := range c.captures {
			if held.variable == v {
				return l.typed(l.b.LoadField(l.instance(c).v, held.field), v.t)
			}
		}
	}
	return l.unknown(v.t)
}

// A merge joins the values that several branches give.
type merge struct {
	value *ir.Var
	t     *typ
	end   ir.Label
}

func (l *lowerer) newMerge() merge { return merge{value: l.b.NewVar(""), end: l.b.NewLabel()} }

func (l *lowerer) offer(m *merge, x operand) {
	m.t = l.world.common(m.t, x.t)
	l.b.Set(m.value, x.v)
}

func (l *lowerer) merged(m *merge) operand {
	l.b.Start(m.end)
	return operand{l.b.Get(m.value), m.t}
}

// either emits the code of each of count alternatives, of which any one may run.
func (l *lowerer) either(count int, alternative func(i int) operand) operand {
	if count == 1 {
		return alternative(0)
	}
	m := l.newMerge()
	for i := range count {
		this, next := l.b.NewLabel(), l.b.NewLabel()
		if i < count-1 {
			l.b.Branch(l.b.Unknown(), this, next)
			l.b.Start(this)
		}
		l.offer(&m, alternative(i))
		l.b.Jump(m.end)
		l.b.Start(next)
	}
	return l.merged(&m)
}

// require goes on if the condition holds, and to the label otherwise.
func (l *lowerer) require(condition ir.Value, otherwise ir.Label) {
	next := l.b.NewLabel()
	l.b.Branch(condition, next, otherwise)
	l.b.Start(next)
}

// guard lowers one member, so that a fault costs that member alone.
func (l *lowerer) guard(n syntax.Node, work func()) {
	outer, start, copies := l.frame, l.enter(), l.copies
	batch.Guard(l.world.prog, l.unit.file, n.Start(), work)
	l.leave(start)
	l.frame, l.copies = outer, copies
}
