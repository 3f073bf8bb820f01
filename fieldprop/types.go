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
	key := typeKey{g.typeOf(v), head}
	allowed, known := g.types[key]
	if !known {
		allowed = !g.declared[ps.Name(head)] || g.options.MayHave(ir.ID(v), ps.Name(head))
		g.types[key] = allowed
	}
	return allowed
}

type typeKey struct {
	typ   int32
	field Field
}

// typeOf returns a number for the static type of a value.
func (g *Graph) typeOf(v Var) int32 {
	if g.valueTypes == nil {
		g.valueTypes, g.typeIDs = make([]int32, g.Program.Size()), map[string]int32{}
	}
	if g.valueTypes[v] == 0 {
		f, value := g.Program.At(ir.ID(v))
		name := f.TypeOf(value)
		if g.typeIDs[name] == 0 {
			g.typeIDs[name] = int32(len(g.typeIDs)) + 1
		}
		g.valueTypes[v] = g.typeIDs[name]
	}
	return g.valueTypes[v]
}
