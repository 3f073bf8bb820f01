package fieldprop

import "github.com/spoor-sast/spoor/ir"

// wrapped returns the functions that the captured variable x of the closure v may hold, or
// nil if they are not known. The points-to analysis keeps the closures of a wrapper apart:
//
//	api.read = logged(read); api.write = logged(write); api.read(x)
func (g *Graph) wrapped(v ir.ID, x *ir.Var) []*ir.Func {
	if g.options.Captured == nil {
		return nil
	}
	return g.options.Captured(v, x)
}
