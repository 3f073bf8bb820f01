package values

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// textMethods are the standard functions that return a string whatever their receiver is.
var textMethods = []string{
	"String", "toString", "join", "replace", "replaceAll", "trim", "toUpperCase", "toLowerCase", "substring", "padStart", "padEnd",
	"decodeURI", "decodeURIComponent", "stringify",
}

// IsText reports whether the program shows that a JavaScript value may be a string: by joining it,
// by a declared type, or in a function that returns it.
func (p *Program) IsText(v Value) bool {
	seen := map[Value]bool{}
	var isText func(v Value) bool
	isText = func(v Value) bool {
		if v = p.Local(v); seen[v.Bare()] || len(seen) > limits.Definitions {
			return false
		}
		seen[v.Bare()] = true
		switch in := v.Instr(); in.Op {
		case ir.OpConcat:
			return true
		case ir.OpBinary:
			return in.Name == "+"
		case ir.OpPhi, ir.OpCopy:
			return slices.ContainsFunc(in.Args, func(arg ir.Value) bool { return isText(v.With(arg)) })
		case ir.OpParam:
			if call, known := v.Caller(); known {
				arg, passed := call.Passed(v)
				return passed && isText(arg)
			}
			return v.F.Params[in.Index].Class == "string"
		case ir.OpCall:
			targets := p.Points.Targets(v.ID())
			return len(targets) == 0 && slices.Contains(textMethods, in.Call().Name) || !in.Call().Construct && !in.Call().Implicit &&
				slices.ContainsFunc(targets, func(f *ir.Func) bool {
					return f.Result == "string" || slices.ContainsFunc(Returned(f), func(r Value) bool { return isText(v.Enter(r)) })
				})
		default:
			return false
		}
	}
	return v.F.Result == "string" && slices.Contains(Returned(v.F), v) || isText(v)
}
