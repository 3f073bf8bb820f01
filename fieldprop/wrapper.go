package fieldprop

import "github.com/spoor-sast/spoor/ir"

// wrapped returns the functions that a site may run on the captured variable x of the closure v,
// or nil if they are not known. The points-to analysis keeps the closures of a wrapper apart:
//
//	api.read = logged(read); api.write = logged(write); api.read(x)
func (g *Graph) wrapped(v ir.ID, x *ir.Var, s *Site) []*ir.Func {
	if g.options.Captured == nil {
		return nil
	}
	if s.Callback {
		return g.options.Captured(v, x, 0)
	}
	return g.options.Captured(v, x, s.At)
}
