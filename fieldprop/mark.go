package fieldprop

import "github.com/spoor-sast/spoor/ir"

// carriesMark reports whether a step moves a path that ends in a mark. A mark goes through
// variables, and through the lists that calls make, such as that of the arguments. It stays
// out of other objects, where every later read under an unknown key would get it.
func (g *Graph) carriesMark(s *Step, rest Path) bool {
	ps := g.Paths
	switch {
	case s.Transfer != Same:
		return false
	case s.ToPath == Empty, ps.isCell(ps.head(s.ToPath)):
		return true
	}
	return ps.tails[rest] == Empty && ps.tails[s.ToPath] == Empty && ps.Elements(s.ToPath) && g.Program.Instr(s.At).Op == ir.OpCall
}
