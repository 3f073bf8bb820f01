package fieldprop

import "github.com/spoor-sast/spoor/ir"

func declaredFields(program *ir.Program) map[string]bool {
	names := map[string]bool{}
	for _, c := range program.Classes {
		for _, f := range c.Fields {
			names[f.Name] = true
		}
	}
	return names
}

// typed reports whether the static type of a variable allows a path.
func (g *Graph) typed(v Var, path Path) bool {
	ps, head := g.Paths, g.Paths.head(path)
	switch {
	case path == Empty || !ps.Whole(head) || g.extra(v) != nil:
		return true
	case g.text(v):
		return ps.Elements(path)
	}
	if ps.kind(head) != named || len(g.declared) == 0 {
		return true
	}
	allowed, known := g.types[typeKey{v, head}]
	if !known {
		allowed = !g.declared[ps.Name(head)] || g.options.MayHave(ir.ID(v), ps.Name(head))
		g.types[typeKey{v, head}] = allowed
	}
	return allowed
}

type typeKey struct {
	v     Var
	field Field
}
