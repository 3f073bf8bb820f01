// Package fieldprop follows access paths through assignments and calls.
//
// A [Graph] adds call sites and models to a program's base facts. The rules in
// [Rules] derive from them, on demand, assignments between longer paths and the
// summaries of functions. The package knows no language: a [Dialect] says how fields behave.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package fieldprop

import (
	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/ir"
)

// Var is a variable: an ir.ID, or above those a temporary or a global cell. Zero is none.
type Var uint32

// Transfer says what an assignment keeps of its input.
type Transfer uint8

// The kinds of assignment.
const (
	// Same assigns the object itself, so later changes show under both names.
	Same Transfer = iota
	// Copied assigns the contents of the object to another.
	Copied
	// Computed derives a value from the input or its elements.
	Computed
	// Digested derives a value from anything that the input holds.
	Digested
)

// Step is the assignment To.ToPath = From.FromPath.
type Step struct {
	To, From         Var
	ToPath, FromPath Path
	At               ir.ID // the instruction that it belongs to
	Transfer         Transfer
	// Tag is the caller's own. It is zero for the steps that the IR implies.
	Tag     uint32
	operand int32 // of a phi or a concatenation
	// Standby, if set, keeps the step from counting.
	//
	// Deprecated: no group is ever closed.
	Standby *Group

	admit func(Field) bool // tests the first field after FromPath, which is zero if there is none
}

// Operand returns the position of From among the operands of a phi or a concatenation.
func (s *Step) Operand() int { return int(s.operand) }

// extra describes a variable that is not a value of the IR.
type extra struct {
	at   ir.ID // the instruction that a temporary belongs to; zero for a global cell
	name string
	// namespace says that the cell is a module or the global object, of which only named members count.
	namespace bool
	base      Var // the temporary is base.field, if base is set
	field     Path
}

// Resolver returns the functions that a call could run if its callee or receiver were
// v.fields, and whether it knows. The call is zero for a callback.
type Resolver func(v ir.ID, fields []string, call ir.ID) ([]*ir.Func, bool)

// Options configure a Graph.
type Options struct {
	// PathLimit is the most fields in a path, outside Written dialects.
	PathLimit int
	Precision
	// Dialect gives the dialect of a function. If nil, it is DialectOf.
	Dialect func(*ir.Func) Dialect
	Resolve Resolver
	// Captured returns the functions that a call, or a library if that is 0, may run on what a
	// variable holds for the closures that v may be.
	Captured func(v ir.ID, x *ir.Var, call ir.ID) []*ir.Func
	// MayAlias reports whether two values may be one object.
	//
	// Deprecated: the graph does not ask. Captured answers what it was used for.
	MayAlias func(a, b ir.ID) bool
	// MayHave reports whether the static type of a value allows a field that the program declares.
	// Its answer stands for all values of that type.
	MayHave func(v ir.ID, field string) bool
	// Unpruned keeps the places that no sink can see, for those who will ask about them.
	Unpruned bool
}

// Graph holds the assignments and call sites of a program, and the places derived from them.
type Graph struct {
	Program *ir.Program
	Paths   *Paths
	Steps   []Step
	Sites   []Site

	options    Options
	extras     []extra
	traits     []trait // by instruction
	cells      map[any]Var
	places     []Place
	placeIDs   placeTable
	waits      bool            // places and contexts wait for the verdicts of Rounds
	declared   map[string]bool // the fields that classes declare and no model names
	frames     []*frame
	sitesOf    [][2]int32 // the range of Sites of each function
	overwrites map[*ir.Func][]overwrite
	settings   map[[2]int32][]setting // the answers of settingsOf
	contexts   contexts
	types      map[typeKey]bool // the answers of MayHave
	valueTypes []int32          // by Var: the answers of typeOf, or 0
	typeIDs    map[string]int32
	closures   map[ref]bool // the answers of possible
	merged     Path         // that of the places that Rounds merges

	plain            []ir.ID // the instructions whose steps the rules take from the base facts
	firstStep        []int32 // by such an instruction, once its steps are interned
	scratch          Step
	actuals, formals []binding
	formalsOf        [][2]int32     // the range of formals of each function
	fanOuts          map[Var]fanOut // of the operands and results of wide calls
	tables           *tables        // those of tablesOf
	tablesOf         *ir.File
	connected        []arc
	pruned           *outline // nil if every place is relevant
}

// New returns a graph without facts. Add each function with [Graph.Function].
func New(program *ir.Program, options Options) *Graph {
	if options.Dialect == nil {
		options.Dialect = DialectOf
	}
	g := &Graph{
		Program: program, Paths: newPaths(options.PathLimit), options: options,
		Steps: make([]Step, wideningStep+1, 1+program.Size()/3), traits: make([]trait, program.Size()),
		cells: map[any]Var{}, overwrites: map[*ir.Func][]overwrite{}, settings: map[[2]int32][]setting{},
		frames: make([]*frame, len(program.Funcs)), sitesOf: make([][2]int32, len(program.Funcs)),
		declared: declaredFields(program), contexts: newContexts(), closures: map[ref]bool{},
		types: map[typeKey]bool{}, fanOuts: map[Var]fanOut{}, formalsOf: make([][2]int32, len(program.Funcs)),
	}
	g.merged = g.Paths.Mark("merged")
	return g
}

// Value returns the variable of one of a function's values, or zero for a literal, which
// holds nothing.
func (g *Graph) Value(f *ir.Func, v ir.Value) Var {
	if f.Instrs[v].Op == ir.OpConst {
		return 0
	}
	return Var(f.IDOf(v))
}

// Field returns the path of one field in a function's dialect.
func (g *Graph) Field(f *ir.Func, name string) Path {
	return g.Paths.Of(g.Paths.Field(g.options.Dialect(f), name))
}

// Temp returns a new variable that lives only during one instruction.
func (g *Graph) Temp(at ir.ID) Var { return g.newExtra(extra{at: at}) }

// Read returns a variable that is base.path during one instruction.
func (g *Graph) Read(at ir.ID, base Var, path Path) Var {
	if path == Empty || base == 0 {
		return base
	}
	v := g.newExtra(extra{at: at, base: base, field: path})
	g.Add(Step{To: v, From: base, FromPath: path, At: at})
	return v
}

// Cell returns the global cell for a comparable key. What is written to a cell anywhere
// can be read from it everywhere.
func (g *Graph) Cell(key any, name string) Var {
	v, ok := g.cells[key]
	if !ok {
		v = g.newExtra(extra{name: name})
		g.cells[key] = v
	}
	return v
}

func (g *Graph) newExtra(e extra) Var {
	g.extras = append(g.extras, e)
	return Var(g.Program.Size() + len(g.extras) - 1)
}

func (g *Graph) extra(v Var) *extra {
	if i := int(v) - g.Program.Size(); i >= 0 {
		return &g.extras[i]
	}
	return nil
}

// Home returns the instruction that defines a variable, or zero for a global cell.
func (g *Graph) Home(v Var) ir.ID {
	if e := g.extra(v); e != nil {
		return e.at
	}
	return ir.ID(v)
}

// CellName returns the name of a global cell, and "" for any other variable.
func (g *Graph) CellName(v Var) string {
	if e := g.extra(v); e != nil {
		return e.name
	}
	return ""
}

// Add records an assignment, unless one side is missing.
func (g *Graph) Add(s Step) {
	if s.To == 0 || s.From == 0 || s.Standby != nil {
		return
	}
	if s.Tag != 0 {
		for _, f := range g.Paths.lists[s.ToPath] {
			delete(g.declared, g.Paths.Name(f))
		}
	}
	g.Steps = grow.Append(g.Steps, s)
}
