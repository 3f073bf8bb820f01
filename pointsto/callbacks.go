package pointsto

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// Runnable returns what a library may run of the argument in a position of a call, sorted by ID.
// Where there are static types, it runs only a method that the parameter's type shows it.
func (r *Result) Runnable(call ir.ID, position int) []*ir.Func {
	f, v := r.a.prog.At(call)
	in := &f.Instrs[v]
	targets, params := r.Functions(f.IDOf(in.Args[ir.FirstArg+position])), in.Call().Params
	if len(targets) == 0 || len(params) == 0 {
		return targets
	}
	declared := strings.TrimSuffix(params[min(position, len(params)-1)], "[]")
	switch declared {
	case "":
		return targets
	case "java.lang.Object":
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	t := r.a.types.Named(declared, f.File)
	return slices.DeleteFunc(targets, func(q *ir.Func) bool { return r.a.original(q).closure == 0 && !t.ShowsLibrary(q.Name) })
}
