package facts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
)

// Names gives each function, variable and instruction of a program a name that
// nothing else has. Where several would share one, all but the first end in #2,
// #3 and so on.
type Names struct {
	prog      *ir.Program
	functions []string
	frames    []*frameNames
	// ids holds the names given out so far, so that they can be read back.
	ids   map[string]ir.ID
	taken map[string]int
}

type frameNames struct{ variables, locations []string }

// NewNames names a program whose values will not be numbered again.
func NewNames(prog *ir.Program) *Names {
	n := &Names{
		prog: prog, functions: make([]string, len(prog.Funcs)), frames: make([]*frameNames, len(prog.Funcs)),
		ids: map[string]ir.ID{}, taken: map[string]int{},
	}
	home := map[string]*ir.File{} // nil if the name is in several files
	for _, f := range prog.Funcs {
		name := FunctionName(f)
		if file, seen := home[name]; !seen {
			home[name] = f.File
		} else if file != f.File {
			home[name] = nil
		}
	}
	for _, f := range prog.Funcs {
		name := FunctionName(f)
		if home[name] == nil {
			name = f.File.Path + ":" + name
		}
		n.functions[f.ID] = n.unique(escapes.Replace(name))
	}
	return n
}

// FunctionName is a function's qualified name or, if it has none, where it starts.
func FunctionName(f *ir.Func) string {
	switch {
	case f.Name != "":
		return f.String()
	case f.Init && f.Class == nil:
		return "<top>"
	}
	line, column := f.File.Position(f.Span.Start)
	return fmt.Sprintf("<fn@%d:%d>", line, column)
}

func (n *Names) unique(name string) string {
	if n.taken[name]++; n.taken[name] > 1 {
		return fmt.Sprintf("%s#%d", name, n.taken[name])
	}
	return name
}

// Function returns the name of a function.
func (n *Names) Function(f *ir.Func) string { return n.functions[f.ID] }

// Variable returns FUNCTION/NAME for a value. One that the source does not name is
// FUNCTION/(x.f) or FUNCTION/(g()) if it comes from there, and otherwise FUNCTION/%v7.
func (n *Names) Variable(id ir.ID) string {
	f, v := n.prog.At(id)
	return n.frame(f).variables[v]
}

// Location returns FILE:LINE:COLUMN for an instruction.
func (n *Names) Location(id ir.ID) string {
	f, v := n.prog.At(id)
	return n.frame(f).locations[v]
}

// Lookup returns the instruction behind a name that Variable or Location has given.
func (n *Names) Lookup(name string) (ir.ID, bool) {
	if _, ok := n.ids[name]; !ok {
		for _, f := range n.prog.Funcs {
			n.frame(f)
		}
	}
	id, ok := n.ids[name]
	return id, ok
}

// frame names a whole file at once, so that the numbers after # do not depend on
// what was asked first.
func (n *Names) frame(f *ir.Func) *frameNames {
	if n.frames[f.ID] == nil {
		var ids []ir.ID
		for _, g := range f.File.Funcs {
			n.frames[g.ID] = &frameNames{n.variables(g), make([]string, len(g.Instrs))}
			for v := ir.Env; int(v) < len(g.Instrs); v++ {
				ids = append(ids, g.IDOf(v))
			}
		}
		// At one position, the plain name goes to the instruction that spans the most.
		reach := func(id ir.ID) uint32 {
			if in := n.prog.Instr(id); in.Op != ir.OpPhi && in.Op != ir.OpFormal {
				return in.Span.End
			}
			return 0
		}
		slices.SortStableFunc(ids, func(a, b ir.ID) int { return cmp.Compare(reach(b), reach(a)) })
		for _, id := range ids {
			g, v := n.prog.At(id)
			name := n.unique(escapes.Replace(Position(n.prog, id)))
			n.frames[g.ID].locations[v], n.ids[name] = name, id
		}
	}
	return n.frames[f.ID]
}

func (n *Names) variables(f *ir.Func) []string {
	names := make([]string, len(f.Instrs))
	for _, named := range slices.Backward(f.Names) {
		names[named.Value] = named.Name
	}
	names[ir.Env], names[ir.This], names[ir.Result], names[ir.Thrown] = "<env>", "this", "<result>", "<thrown>"
	spelled := slices.Clone(names)
	for v := ir.Env; int(v) < len(names); v++ {
		const longest = 60
		switch in := &f.Instrs[v]; {
		case in.Op == ir.OpParam && in.Name != "":
			names[v], spelled[v] = in.Name, in.Name
		case names[v] != "":
		case in.Op == ir.OpGet:
			spelled[v] = in.Var().Name[strings.LastIndexAny(in.Var().Name, ".:/")+1:]
		case in.Op == ir.OpCall && in.Call().Name != "":
			spelled[v] = in.Call().Name + "()"
		case in.Op == ir.OpLoad && spelled[in.Args[0]] != "" && len(spelled[in.Args[0]]) < longest:
			spelled[v] = spelled[in.Args[0]] + step(in.Name)
		}
		if names[v] == "" && spelled[v] != "" {
			names[v] = "(" + spelled[v] + ")"
		}
		names[v] = n.unique(n.functions[f.ID] + "/" + escapes.Replace(cmp.Or(names[v], "%"+v.String())))
		n.ids[names[v]] = f.IDOf(v)
	}
	return names
}

// Position returns FILE:LINE:COLUMN for an instruction; for a call, of the callee's name.
func Position(prog *ir.Program, id ir.ID) string {
	f, v := prog.At(id)
	line, column := f.File.Position(offset(f, v))
	return fmt.Sprintf("%s:%d:%d", f.File.Path, line, column)
}

// offset places a phi, which has no source, at the statement that follows it.
func offset(f *ir.Func, v ir.Value) uint32 {
	for f.Instrs[v].Op == ir.OpPhi && int(v)+1 < len(f.Instrs) {
		v++
	}
	return Start(&f.Instrs[v])
}

// Start returns where an instruction starts; for a call, where the callee's name does.
func Start(in *ir.Instr) uint32 {
	if call := in.Call(); call != nil && call.NameSpan.End > 0 {
		return call.NameSpan.Start
	}
	return in.Span.Start
}

const globalFrame = "<global>/"

// Place returns the variable and the access path of a place of the taint analysis.
func (n *Names) Place(g *fieldprop.Graph, p fieldprop.Place) (variable, path string) {
	path = g.Paths.String(p.Path)
	switch home := g.Home(p.Var); {
	case home == 0:
		return globalFrame + g.CellName(p.Var), path
	case home != ir.ID(p.Var):
		// A value that exists only inside a library call.
		return fmt.Sprintf("%s~%d", n.Variable(home), int(p.Var)-n.prog.Size()), path
	default:
		return n.Variable(home), path
	}
}

// ref is Place for one side of an assignment in f.
func (n *Names) ref(f *ir.Func, x, field uint32) (variable, path string) {
	facts := n.prog.Facts()
	switch v := facts.Var(x); {
	case v == nil:
		return n.Variable(ir.ID(x)), step(facts.Field(field))
	case v.Shared:
		return globalFrame + v.Name, ""
	default:
		return n.Variable(f.IDOf(ir.Env)), step(v.Name)
	}
}

// step spells a field as it follows a variable.
func step(field string) string {
	if field == "" || strings.HasPrefix(field, "[") {
		return field
	}
	return "." + field
}
