// Package ir is the language-neutral form of a scanned program.
//
// A frontend makes each function with a [Builder], calls [Finish] on each file to put
// its functions in SSA form, and adds the file to a [Program]. [Program.Link] then
// folds constants and numbers every value, and [Program.Fold] carries constants between
// functions. After that the program is read-only.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package ir

import (
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/internal/manifest"
)

// Language names a frontend. The values are those that configuration files use.
type Language string

// The languages. TypeScript counts as JavaScript.
const (
	Java       Language = "java"
	JavaScript Language = "javascript"
	Mini       Language = "mini"
)

// Program is every scanned file. Its zero value is ready to use, and frontends may
// call Global, AddFile, AddClass and Report concurrently.
type Program struct {
	Files       []*File // sorted by path by Link
	Classes     []*Class
	Diagnostics []Diagnostic
	Losses      []Loss
	// Manifests gives the versions of the libraries that each file uses. It may be nil.
	Manifests   *manifest.Set
	Deployments []*Deployment

	Funcs []*Func // by Func.ID; set by Link
	Vars  []*Var  // the variables that outlive SSA, by Var.ID; set by Link

	mu        sync.Mutex
	globals   map[string]*Var
	classes   map[string][]*Class
	constants *constants
	owners    []int32 // the function of each ID
	facts     *Facts
}

// Global returns the program-wide variable of that name: a static field
// ("pkg.Type.field"), a module record, or a global of the mini-language.
func (p *Program) Global(name string) *Var {
	p.mu.Lock()
	defer p.mu.Unlock()
	v := p.globals[name]
	if v == nil {
		if p.globals == nil {
			p.globals = map[string]*Var{}
		}
		v = &Var{Name: name, Shared: true}
		p.globals[name] = v
	}
	return v
}

// AddFile adds a file, with or without functions.
func (p *Program) AddFile(f *File) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Files = append(p.Files, f)
}

// AddClass adds a class that has source.
func (p *Program) AddClass(c *Class) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Classes = append(p.Classes, c)
}

// ClassesNamed returns the classes of that qualified name once the program is linked.
// There are several when modules of one repository repeat a name.
func (p *Program) ClassesNamed(name string) []*Class { return p.classes[name] }

// Report records something that was not analysed, or not in full.
func (p *Program) Report(d Diagnostic) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Diagnostics = append(p.Diagnostics, d)
}

// Diagnostic tells the user of something that was not analysed, or not in full.
type Diagnostic struct {
	Cause   string // a short stable key such as "syntax", "too-large", "panic" or "budget"
	Path    string // empty when it concerns the whole scan
	Line    int    // from 1; 0 for the whole file
	Column  int
	Message string
}

// Loss says that an analysis gave up on part of a function, so that flows through it may be missing.
type Loss struct {
	Func  *Func
	Cause string // a short stable key: "budget" for memory and time, "limit" for any other
	What  string // what was given up and why, worded to follow the function's name and a colon
}

// Lose records a loss.
func (p *Program) Lose(l Loss) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Losses = append(p.Losses, l)
}

// Class is a Java class, interface, enum or record that has source. JavaScript classes
// are functions and prototype objects instead.
type Class struct {
	Name        string   // qualified, with dots before nested names too
	Supers      []string // direct supertypes, with or without source; the superclass comes first
	File        *File
	Span        Span
	Abstract    bool // also true of interfaces
	Public      bool
	Annotations []Annotation
	Fields      []*Field
	Methods     []*Func          // declared here, abstract ones too
	Dispatch    map[string]*Func // by Call.Selector, for the bodies declared here
	Functional  *Func            // the body of the one abstract method of a functional interface that it implements
	Init        *Func            // the static initialiser, if any
}

// Field is a field that a Class declares.
type Field struct {
	Name        string
	Type        string
	Class       *Class
	Static      bool
	Annotations []Annotation
	Span        Span
}

// Annotation is a Java annotation or a JavaScript decorator.
type Annotation struct {
	// Name is a qualified Java name, or the way a decorator is reached from its module
	// ("@nestjs/common:Get").
	Name string
	// Args holds the constant arguments by name. A lone argument is "value", and the
	// elements of an array are joined by commas.
	Args map[string]string
	// Written is set if the annotation stands for a declaration in a file that is not code:
	// the start of that, and then each run of text that its value is made of.
	Written []Excerpt
}

// Excerpt is a range of a file's text.
type Excerpt struct {
	File *File
	Span Span
}

// Var is a mutable variable. SSA removes those that only their owner uses.
type Var struct {
	Name  string
	Owner *Func // nil for a global
	// Shared says that one cell stands for every activation of the variable: it is a
	// global, belongs to a module, or is captured by a closure that is stored in the heap.
	// Other captured variables travel with the closures that capture them.
	Shared bool
	// Symbol says that the global holds an enum constant, which compares as the Symbol Name.
	Symbol bool
	ID     int32 // index in Program.Vars

	slot     int32 // index among the owner's variables
	writes   int32
	captured bool
	remote   bool  // a function other than the owner writes it
	function *Func // the closure that is its only value
	numbered bool
	// setter is a function that assigns it, other than an initialiser. setters says that there are more.
	setter  *Func
	setters bool
}

// Func is a function, method, lambda, initialiser or module body.
type Func struct {
	Name   string // the simple name; "new" for a constructor; empty if it has none
	File   *File
	Span   Span
	Parent *Func  // the function that it is written in, if it can capture variables
	Class  *Class // Java only

	Params []Param
	Rests  []Value // its OpRest instructions
	Result string  // the declared result type; in JavaScript "string" or nothing

	Annotations []Annotation // in JavaScript, its class's decorators too
	Init        bool         // runs once: a module body or static initialiser
	Static      bool
	Public      bool // Java: public or protected
	Abstract    bool // has no body

	// Directives are the strings that a JavaScript function or module begins with, such as "use strict".
	Directives []string
	// Exports is the variable that holds the module record, set on the body of a
	// JavaScript module. The record's field "exports" is what the module exports.
	Exports *Var
	// Properties are the decorated fields of the JavaScript class that the function constructs, and
	// Extends names its superclass as Param.Class does.
	Properties []Param
	Extends    string
	// View is set if the function renders a template, whose model is its one parameter. It is the
	// file's path, and for a macro, a fragment or a component also "#" and the name of that.
	View string
	// Paths lists the access paths written in a mini-language function.
	Paths [][]string

	Instrs   []Instr // by Value; in block order, so a block is a range of it
	Blocks   []Block // in reverse postorder; the entry is first
	Captures []*Var  // the outer variables, not Shared, that it or a closure it makes uses
	Names    []Named // the source variables that each value was assigned to, by value
	Dead     []Span  // the calls and stores that were dropped because they cannot run

	ID   int32 // index in Program.Funcs
	Base ID    // the ID of Instrs[0]

	draft  *draft
	reads  []*Var           // the captured variables that it does not only write
	folded map[Value]string // the text of the constants that are not OpConst
}

// Param is a declared parameter.
type Param struct {
	Name        string
	Type        string
	Holds       string // Java: the erased type argument, if Type has just one
	Value       Value
	Annotations []Annotation
	// Class is the declared type of a decorated JavaScript parameter or field, or of its elements:
	// "number", "boolean", "string", or a scanned class as its file's path, a colon and its name.
	Class string
}

// Named ties a source variable to one of its values.
type Named struct {
	Name  string
	Value Value
}

// String returns the name that reports use.
func (f *Func) String() string {
	switch {
	case f.Name == "" && f.Parent != nil && !f.Parent.Init:
		return "a function in " + f.Outermost().String()
	case f.Name == "":
		return "an anonymous function"
	case f.Class != nil && f.View == "":
		return f.Class.Name + "." + f.Name
	}
	return f.Name
}

// Outermost returns the nearest function around f that has a name or lies at the top
// level, which may be f itself.
func (f *Func) Outermost() *Func {
	for f.Name == "" && f.Parent != nil && !f.Parent.Init {
		f = f.Parent
	}
	return f
}

// TypeOf returns the static type of a value, or "" if it has none.
func (f *Func) TypeOf(v Value) string {
	if v == This && f.Class != nil && f.Name != "" {
		return f.Class.Name
	}
	return f.Instrs[v].Type
}

// Capturing reports whether closures of f carry the variable.
func (f *Func) Capturing(v *Var) bool { return slices.Contains(f.Captures, v) }

// Reading reports whether closures of f carry the variable and may read it.
func (f *Func) Reading(v *Var) bool { return slices.Contains(f.reads, v) }

// NameOf returns the first source variable that held v, or "".
func (f *Func) NameOf(v Value) string {
	if i, ok := slices.BinarySearchFunc(f.Names, v, func(n Named, v Value) int { return int(n.Value - v) }); ok {
		return f.Names[i].Name
	}
	return ""
}

// ID numbers an instruction, and the value that it defines, across a linked program.
// Zero is no instruction.
type ID uint32

// IDOf returns the program-wide number of one of f's values. None becomes zero.
func (f *Func) IDOf(v Value) ID {
	if v == None {
		return 0
	}
	return f.Base + ID(v)
}

// Size returns one more than the largest ID.
func (p *Program) Size() int { return len(p.owners) }

// At returns the function and the value that an ID stands for.
func (p *Program) At(id ID) (*Func, Value) {
	f := p.Funcs[p.owners[id]]
	return f, Value(id - f.Base)
}

// Instr returns the instruction that an ID stands for.
func (p *Program) Instr(id ID) *Instr {
	f, v := p.At(id)
	return &f.Instrs[v]
}
