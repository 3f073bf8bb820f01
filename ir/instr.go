package ir

import "github.com/spoor-sast/spoor/internal/limits"

// Value names an instruction of a function, and the value that the instruction defines.
type Value int32

// The values that every function has.
const (
	None   Value = iota // an absent operand
	Env                 // the closure that was called; it holds the captured variables
	This                // the receiver
	Result              // whatever the function returns
	Thrown              // whatever it throws and does not catch

	firstValue
)

// Op is the kind of an instruction. Each comment gives the printed form and the meaning.
type Op uint8

// The instructions.
const (
	// OpNop does nothing.
	OpNop Op = iota
	// OpFormal defines Env, This, Result or Thrown.
	OpFormal
	// OpParam, "v = param 0", is the argument at Index.
	OpParam
	// OpRest, "v = rest 1", is an array of the arguments from Index on.
	OpRest
	// OpConst, `v = const "text"`, is the constant of kind Kind whose text is Name.
	OpConst
	// OpUnknown, "v = unknown", is a value of which nothing is known.
	OpUnknown
	// OpNew, "v = new T", allocates an object. Type is a Java class or array type
	// ("int[]"), or in JavaScript "Object" or "Array". Name may label it.
	OpNew
	// OpClosure, "v = closure f", makes a function value of Func().
	OpClosure
	// OpExternal, "v = external fs", is a value that has no source: the JavaScript module
	// Name, the global object ("global"), or the Java static field Name ("pkg.Type.field").
	OpExternal
	// OpPhi, "v = phi a b", is the operand that belongs to the block that control came from.
	OpPhi
	// OpCopy, "v = copy a b", is any one of its operands. A Type narrows it in Java; in
	// JavaScript it says how such values are reached from a module ("express:Request()").
	OpCopy
	// OpConcat, "v = concat a b", joins its operands as text.
	OpConcat
	// OpBinary, "v = a + b", applies the operator Name. The operators that fold are
	// + - * / % & | ^ << >> < <= > >= and the equalities "==" and "!=", which compare
	// values strictly. "+" joins text if either operand is text.
	OpBinary
	// OpUnary, "v = ! a", applies the operator Name. Those that fold are ! - + ~, and
	// "nullish", which is true of null and undefined.
	OpUnary
	// OpLoad, "v = a.f" or "v = a[k]", reads the field Name of Args[0]. If there is an
	// Args[1], it is a computed key, and Name is Element unless the key is constant.
	OpLoad
	// OpStore, "a.f = b" or "a[k] = b", writes Args[1] to the field Name of Args[0]. If
	// there is an Args[2], it is a computed key, as for OpLoad.
	OpStore
	// OpKeys, "v = keys a", is the name of any property of its operand.
	OpKeys
	// OpSpread, "a ...= b", copies every property of Args[1] to Args[0] under the same
	// name, except those named by the constants Args[2:].
	OpSpread
	// OpInherit, "a inherits b", makes Args[1] the prototype of Args[0].
	OpInherit
	// OpGet, "v = get x", reads Var().
	OpGet
	// OpSet, "set x a", writes Args[0] to Var().
	OpSet
	// OpCall, "v = call f(a, b)", calls a function as Call() describes. Args[CalleeArg]
	// and Args[ThisArg] may be None, and the arguments start at FirstArg.
	OpCall
	// OpCatch, "v = catch", is whatever was thrown to the handler that it starts.
	OpCatch
	// OpReturn, "return a", ends a block and the function. Args is empty or one value.
	OpReturn
	// OpThrow, "throw a", ends a block and throws to Func.Catcher.
	OpThrow
	// OpBranch, "if a", ends a block: control goes to Succs[0] if its operand is truthy,
	// else to Succs[1].
	OpBranch
)

// The operands of OpCall.
const (
	CalleeArg = iota
	ThisArg
	FirstArg
)

// Field names with a meaning of their own.
const (
	// Element is any element, or the value under a key that is not known.
	Element = "[]"
	// Key is any key of a map.
	Key = "[key]"
	// Instance holds, on a JavaScript class, the instance that a dependency injector would make.
	Instance = "[instance]"
	// Star is any non-empty path. Only the mini-language writes it.
	Star = "*"
)

// Declared labels an OpNew that stands for any instance of a declared type.
const Declared = "declared"

// KeyField returns the field that a constant key or index selects. JavaScript keys are
// property names; elsewhere they are kept apart from the fields of classes.
func KeyField(l Language, key string) string {
	if l.Traits().Properties && key != Star && (key == "" || key[0] != '[') {
		return key
	}
	return "['" + key + "']"
}

// ConstKind is the type of a constant.
type ConstKind uint8

// The kinds of constant, with the text that each has in Instr.Name.
const (
	NotConst  ConstKind = iota
	Null                // "null"
	Undefined           // "undefined"
	Bool                // "true" or "false"
	Int                 // decimal digits; division truncates
	Float               // as strconv formats it with 'f' and -1; every JavaScript number
	Char                // the one character
	String              // the text itself
	Regex               // "/pattern/flags"
	Symbol              // an enum constant or a class literal, by its qualified name
)

// Instr is one instruction.
type Instr struct {
	Op   Op
	Kind ConstKind // of OpConst; folding also sets it on other values that it knows
	// Scalar says that the value is a number, a boolean, an enum, a UUID or a date.
	Scalar bool
	Index  uint16 // of OpParam and OpRest
	Block  int32
	// Span is the source of the expression. For a store it runs from the property's name
	// to the end of the value.
	Span Span
	Args []Value
	Name string
	Type string // the erased static type, qualified, where it is known

	ref any
}

// Call returns the description of an OpCall.
func (in *Instr) Call() *Call { c, _ := in.ref.(*Call); return c }

// Func returns the function of an OpClosure.
func (in *Instr) Func() *Func { f, _ := in.ref.(*Func); return f }

// Var returns the variable of an OpGet or OpSet.
func (in *Instr) Var() *Var { v, _ := in.ref.(*Var); return v }

// Field returns the declaration that an OpLoad or OpStore refers to, if it has source.
func (in *Instr) Field() *Field { f, _ := in.ref.(*Field); return f }

// Key returns the computed key of an OpLoad or OpStore, or None.
func (in *Instr) Key() Value {
	switch {
	case in.Op == OpLoad && len(in.Args) > 1:
		return in.Args[1]
	case in.Op == OpStore && len(in.Args) > 2:
		return in.Args[2]
	}
	return None
}

// CallKind says how a call finds its function.
type CallKind uint8

// The kinds of call.
const (
	// Static calls Target, or without one the library function Owner.Name.
	Static CallKind = iota
	// Virtual looks Selector up in the class of the receiver. A closure answers every
	// selector that has no body.
	Virtual
	// Dynamic calls the function value Args[CalleeArg].
	Dynamic
)

// Call describes an OpCall.
type Call struct {
	Kind CallKind
	// Construct says that the call allocates its receiver, which is also its result.
	// Args[ThisArg] is None. In Java, Instr.Type is the class and Name is "new".
	Construct bool
	// Implicit marks a call that happens only if the program defines the function: a
	// getter, or toString in a conversion. No model applies to it.
	Implicit bool
	// Spread says that the last operand is an array that holds the remaining arguments.
	Spread bool
	// Method says that a Dynamic call's function was read from its receiver under Name.
	Method bool

	Name     string   // the function's or method's simple name as written, if it has one
	Owner    string   // Java: the static type of the receiver, or the class that is named; "" if unknown
	Selector string   // Java: the key into Class.Dispatch
	Params   []string // Java: the erased parameter types of the overload, or failing that of the arguments; "" if unknown
	Holds    string   // Java: the one erased type argument of the result, or else of the first argument
	Target   *Func    // the declaration that the call resolves to, if it has source; it may be abstract

	NameSpan Span   // the callee's name
	ArgSpans []Span // one for each argument
}

// Block is a basic block.
type Block struct {
	First, End Value // its instructions
	Preds      []int32
	Succs      []int32
	Idom       int32 // the immediate dominator; -1 for the entry
	// Handler is the block that catches what this one throws, or -1. It is the last of
	// Succs, and only the last instruction of the block can throw to it.
	Handler int32

	pre, post int32 // the interval that it covers in a walk of the dominator tree
}

// Catcher returns the value that receives what the instruction throws: an OpCatch, or Thrown.
func (f *Func) Catcher(v Value) Value {
	if h := f.Blocks[f.Instrs[v].Block].Handler; h >= 0 {
		for c := f.Blocks[h].First; c < f.Blocks[h].End; c++ {
			if f.Instrs[c].Op == OpCatch {
				return c
			}
		}
	}
	return Thrown
}

// Dominates reports whether every path to block b passes through block a.
func (f *Func) Dominates(a, b int32) bool { return dominates(f.Blocks, a, b) }

func dominates(blocks []Block, a, b int32) bool {
	return blocks[a].pre <= blocks[b].pre && blocks[b].pre < blocks[a].post
}

// Constant returns the text and kind of v if it is a constant. The kind is NotConst otherwise.
func (f *Func) Constant(v Value) (string, ConstKind) {
	switch in := &f.Instrs[v]; {
	case in.Kind == NotConst:
		return "", NotConst
	case in.Op == OpConst:
		return in.Name, in.Kind
	default:
		return f.folded[v], in.Kind
	}
}

// Fields returns the fields that an OpLoad or OpStore may touch. That is its Name, unless
// its key is a choice between a few constants, as in a[c ? "f" : "g"].
func (f *Func) Fields(v Value) []string {
	in := &f.Instrs[v]
	if op := f.Instrs[in.Key()].Op; in.Name != Element || op != OpPhi && op != OpCopy {
		return []string{in.Name}
	}
	var names []string
	keys := []Value{in.Key()}
	for i := 0; i < len(keys); i++ {
		switch key := &f.Instrs[keys[i]]; {
		case key.Kind != NotConst && key.Kind != Symbol:
			text, _ := f.Constant(keys[i])
			names = append(names, KeyField(f.File.Language, text))
		case (key.Op == OpPhi || key.Op == OpCopy) && len(keys)+len(key.Args) <= limits.KeyChoices:
			keys = append(keys, key.Args...)
		default:
			return []string{in.Name}
		}
	}
	return names
}

// Equality reports whether the operator of an OpBinary tests for equality or its opposite, and which.
func Equality(op string) (equal, ok bool) {
	equal = op == "==" || op == "loose=="
	return equal, equal || op == "!=" || op == "loose!="
}

// Unconverted looks through a cast, or through a conversion that may call the program's toString.
func (f *Func) Unconverted(v Value) Value {
	in := &f.Instrs[v]
	if in.Op != OpCopy {
		return v
	}
	for _, other := range in.Args[1:] {
		if call := f.Instrs[other].Call(); call == nil || !call.Implicit {
			return v
		}
	}
	return in.Args[0]
}
