package ir

import "sync"

// Label names a block while its function is being built.
type Label int32

// NoHandler is the handler of code outside any try statement.
const NoHandler Label = -1

// draft is a function before SSA: its instructions are in the order they were emitted.
type draft struct {
	instrs []Instr
	blocks []Block
	args   []Value // backs the operands of instrs
	vars   []*Var
}

var drafts = sync.Pool{New: func() any { return new(draft) }}

// Builder emits the instructions of one function.
//
// A Value is only valid in the builder that made it, and only where its instruction
// dominates the use. To merge values from two branches, or to use one in a nested
// function, write it to a variable. Code emitted after a return, throw or jump is
// unreachable and is dropped.
type Builder struct {
	Func *Func
	// Span is the source position given to the instructions emitted next.
	Span Span

	d       *draft
	current Label
	handler Label
	closed  bool // the current block has ended
}

// NewFunc declares a function in a file. parent is the function whose variables it may
// use, or nil. A function that is never built has no body.
func NewFunc(file *File, parent *Func, name string, span Span) *Func {
	f := &Func{Name: name, File: file, Parent: parent, Span: span}
	file.Funcs = append(file.Funcs, f)
	return f
}

// Build starts the body of a function. Control that reaches the end of it returns.
func Build(f *Func) *Builder {
	d, _ := drafts.Get().(*draft)
	f.draft = d
	b := &Builder{Func: f, Span: Span{f.Span.Start, f.Span.Start}, d: d, handler: NoHandler}
	b.NewLabel()
	b.emit(Instr{Op: OpNop})
	for _, name := range [...]string{"env", "this", "result", "thrown"} {
		b.emit(Instr{Op: OpFormal, Name: name})
	}
	return b
}

// Instr gives access to an emitted instruction, to set its Type or Scalar. The pointer
// is valid until the next instruction is emitted.
func (b *Builder) Instr(v Value) *Instr { return &b.d.instrs[v] }

func (b *Builder) emit(in Instr, args ...Value) Value {
	if b.closed {
		b.current, b.closed = b.NewLabel(), false
	}
	return b.emitIn(b.current, in, args...)
}

func (b *Builder) emitIn(block Label, in Instr, args ...Value) Value {
	d := b.d
	start := len(d.args)
	d.args = append(d.args, args...)
	in.Args, in.Block, in.Span = d.args[start:len(d.args):len(d.args)], int32(block), b.Span
	d.instrs = append(d.instrs, in)
	return Value(len(d.instrs) - 1)
}

// Param declares the next parameter and returns its value.
func (b *Builder) Param(name, typ string, annotations ...Annotation) Value {
	v := b.emitIn(0, Instr{Op: OpParam, Index: uint16(len(b.Func.Params)), Name: name, Type: typ})
	b.Func.Params = append(b.Func.Params, Param{Name: name, Type: typ, Value: v, Annotations: annotations})
	return v
}

// Rest returns an array of the arguments from that position on.
func (b *Builder) Rest(from int) Value {
	v := b.emitIn(0, Instr{Op: OpRest, Index: uint16(from)})
	b.Func.Rests = append(b.Func.Rests, v)
	return v
}

// NewVar declares a variable of this function. Nested functions may use it too. A
// temporary has the empty name. A declaration without a value should write Undefined
// or Null, since a variable with one write is taken to hold that value always.
func (b *Builder) NewVar(name string) *Var {
	v := &Var{Name: name, Owner: b.Func, slot: int32(len(b.d.vars))}
	b.d.vars = append(b.d.vars, v)
	return v
}

// Get reads a variable of this function or an enclosing one, or a global.
func (b *Builder) Get(v *Var) Value {
	if v.Owner != nil && v.Owner != b.Func {
		v.captured = true
	}
	return b.emit(Instr{Op: OpGet, ref: v})
}

// Set writes a variable of this function or an enclosing one, or a global.
func (b *Builder) Set(v *Var, value Value) {
	if v.Owner != nil {
		v.writes++
		v.function = nil
		if v.Owner != b.Func {
			v.captured, v.remote = true, true
		} else if v.writes == 1 {
			v.function = b.d.instrs[value].Func()
		}
	}
	b.emit(Instr{Op: OpSet, ref: v}, value)
}

// Const returns a constant. See ConstKind for the form of its text.
func (b *Builder) Const(kind ConstKind, text string) Value {
	return b.emit(Instr{Op: OpConst, Kind: kind, Name: text})
}

// Unknown returns a value of which nothing is known.
func (b *Builder) Unknown() Value { return b.emit(Instr{Op: OpUnknown}) }

// New allocates an object.
func (b *Builder) New(typ string) Value { return b.emit(Instr{Op: OpNew, Type: typ}) }

// Closure makes a function value.
func (b *Builder) Closure(f *Func) Value { return b.emit(Instr{Op: OpClosure, ref: f}) }

// External returns a module, the global object or a static field that has no source.
func (b *Builder) External(name string) Value { return b.emit(Instr{Op: OpExternal, Name: name}) }

// Copy returns any one of the values, narrowed to typ unless that is empty.
func (b *Builder) Copy(typ string, values ...Value) Value {
	return b.emit(Instr{Op: OpCopy, Type: typ}, values...)
}

// Concat joins values as text.
func (b *Builder) Concat(parts ...Value) Value { return b.emit(Instr{Op: OpConcat}, parts...) }

// Binary applies an operator. The result is Scalar unless the operator is "+".
func (b *Builder) Binary(op string, x, y Value) Value {
	return b.emit(Instr{Op: OpBinary, Name: op, Scalar: op != "+"}, x, y)
}

// Unary applies an operator. The result is Scalar.
func (b *Builder) Unary(op string, x Value) Value {
	return b.emit(Instr{Op: OpUnary, Name: op, Scalar: true}, x)
}

// Load reads a field, which may be Element.
func (b *Builder) Load(base Value, field string) Value {
	return b.emit(Instr{Op: OpLoad, Name: field}, base)
}

// Store writes a field, which may be Element.
func (b *Builder) Store(base Value, field string, value Value) {
	b.emit(Instr{Op: OpStore, Name: field}, base, value)
}

// LoadField reads an instance field that has a declaration.
func (b *Builder) LoadField(base Value, field *Field) Value {
	return b.emit(Instr{Op: OpLoad, Name: field.Name, Type: field.Type, ref: field}, base)
}

// StoreField writes an instance field that has a declaration.
func (b *Builder) StoreField(base Value, field *Field, value Value) {
	b.emit(Instr{Op: OpStore, Name: field.Name, ref: field}, base, value)
}

// LoadKey reads the element or property under a computed key.
func (b *Builder) LoadKey(base, key Value) Value {
	return b.emit(Instr{Op: OpLoad, Name: Element}, base, key)
}

// StoreKey writes the element or property under a computed key.
func (b *Builder) StoreKey(base, key, value Value) {
	b.emit(Instr{Op: OpStore, Name: Element}, base, value, key)
}

// Keys returns the name of any property of an object.
func (b *Builder) Keys(object Value) Value { return b.emit(Instr{Op: OpKeys}, object) }

// Spread copies the properties of one object to another, except the named ones.
func (b *Builder) Spread(to, from Value, except ...string) {
	args := []Value{to, from}
	for _, name := range except {
		args = append(args, b.Const(String, name))
	}
	b.emit(Instr{Op: OpSpread}, args...)
}

// Inherit sets the prototype of an object.
func (b *Builder) Inherit(object, prototype Value) {
	b.emit(Instr{Op: OpInherit}, object, prototype)
}

// Call emits a call. callee and this may be None.
func (b *Builder) Call(c *Call, callee, this Value, args ...Value) Value {
	var room [8]Value
	v := b.emit(Instr{Op: OpCall, ref: c}, append(append(room[:0], callee, this), args...)...)
	if b.handler != NoHandler {
		from, next := b.current, b.NewLabel()
		b.edge(from, next)
		b.throwEdge(from)
		b.current = next
	}
	return v
}

// NewLabel returns a new empty block.
func (b *Builder) NewLabel() Label {
	b.d.blocks = append(b.d.blocks, Block{Handler: -1})
	return Label(len(b.d.blocks) - 1)
}

// Start continues in a block that has not been started. If the current block has not
// ended, control falls through.
func (b *Builder) Start(l Label) {
	b.Jump(l)
	b.current, b.closed = l, false
}

// Ended reports whether the current block has ended.
func (b *Builder) Ended() bool { return b.closed }

// Jump ends the current block. It does nothing if the block has ended already.
func (b *Builder) Jump(to Label) {
	if !b.closed {
		b.edge(b.current, to)
		b.closed = true
	}
}

// Branch ends the current block with a test. Conditions that use &&, || or ! should be
// lowered to several branches, so that each check has an edge of its own.
func (b *Builder) Branch(condition Value, then, otherwise Label) {
	if then == otherwise {
		b.Jump(then)
		return
	}
	b.emit(Instr{Op: OpBranch}, condition)
	b.edge(b.current, then)
	b.edge(b.current, otherwise)
	b.closed = true
}

// Return ends the current block. value may be None.
func (b *Builder) Return(value Value) {
	if value == None {
		b.emit(Instr{Op: OpReturn})
	} else {
		b.emit(Instr{Op: OpReturn}, value)
	}
	b.closed = true
}

// Throw ends the current block and throws to the current handler.
func (b *Builder) Throw(value Value) {
	b.emit(Instr{Op: OpThrow}, value)
	if b.handler != NoHandler {
		b.throwEdge(b.current)
	}
	b.closed = true
}

// SetHandler makes the calls and throws emitted next throw to l, or out of the function
// if l is NoHandler. It returns the handler to restore afterwards. Control may also go
// to l from this point, because other instructions can fail too.
func (b *Builder) SetHandler(l Label) (previous Label) {
	previous, b.handler = b.handler, l
	if l != NoHandler && !b.closed {
		test, next := b.NewLabel(), b.NewLabel()
		b.Start(test)
		b.edge(test, next)
		b.throwEdge(test)
		b.current = next
	}
	return previous
}

// Catch starts the handler block l and returns what was thrown. Control does not fall
// through into it, so end the current block first.
func (b *Builder) Catch(l Label) Value {
	b.current, b.closed = l, false
	return b.emit(Instr{Op: OpCatch})
}

func (b *Builder) edge(from, to Label) {
	block := &b.d.blocks[from]
	block.Succs = append(block.Succs, int32(to))
}

func (b *Builder) throwEdge(from Label) {
	b.edge(from, b.handler)
	b.d.blocks[from].Handler = int32(b.handler)
}
