package fieldprop

import (
	"iter"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/ir"
)

// The rules take most steps from the base facts of ir. The Graph adds those of the instructions
// about which it knows more, such as captured variables and computed keys, and those of models.

// binding is a variable in a slot of a site or of a function.
type binding struct {
	of   uint32
	slot Slot
	v    Var
}

// plain reports whether the base facts of an instruction say all about how it moves data.
func (b *body) plain(v ir.Value) bool {
	switch in := &b.f.Instrs[v]; in.Op {
	case ir.OpPhi, ir.OpCopy, ir.OpConcat, ir.OpBinary, ir.OpUnary:
		// A fact does not say which operand it is of, so the step is found by its variable.
		return len(in.Args) == 1 || len(in.Args) == 2 && in.Args[0] != in.Args[1]
	case ir.OpLoad:
		_, inCell := b.inCell[in.Args[0]]
		return in.Name != ir.Element && b.uses[v] != asCallee && !inCell
	case ir.OpStore:
		return in.Name != ir.Element && in.Key() == ir.None
	case ir.OpReturn, ir.OpThrow:
		return true
	default:
		return false
	}
}

// implied yields the steps of a plain instruction.
func (g *Graph) implied(at ir.ID, yield func(*Step) bool) bool {
	f, v := g.Program.At(at)
	in, s := &f.Instrs[v], &g.scratch
	if in.Op == ir.OpConcat || in.Op == ir.OpBinary || in.Op == ir.OpUnary {
		for i, operand := range in.Args {
			if *s = (Step{To: Var(at), From: g.Value(f, operand), At: at, Transfer: Computed, operand: int32(i)}); s.From != 0 && !yield(s) {
				return false
			}
		}
		return true
	}
	for to, from := range f.Assignments(v) {
		*s = Step{To: g.Value(f, to.Value), From: g.Value(f, from.Value), At: at, operand: int32(max(slices.Index(in.Args, from.Value), 0))}
		if s.To != 0 && s.From != 0 && !yield(s) {
			return false
		}
	}
	return true
}

// allSteps yields the graph's own steps and, without their paths, those of the base facts.
func (g *Graph) allSteps() iter.Seq[*Step] {
	return func(yield func(*Step) bool) {
		for i := range g.Steps {
			if !yield(&g.Steps[i]) {
				return
			}
		}
		for _, at := range g.plain {
			if !g.implied(at, yield) {
				return
			}
		}
	}
}

// baseStep interns the step in which a plain instruction reads a variable, or returns -1 for a literal.
func (g *Graph) baseStep(at ir.ID, from Var, toPath, fromPath Path) engine.Value {
	if g.firstStep[at] == 0 {
		g.firstStep[at] = int32(len(g.Steps))
		g.implied(at, func(s *Step) bool {
			s.ToPath, s.FromPath = toPath, fromPath
			g.Steps = grow.Append(g.Steps, *s)
			return true
		})
	}
	for i := int(g.firstStep[at]); i < len(g.Steps) && g.Steps[i].At == at; i++ {
		if g.Steps[i].From == from {
			return engine.Value(i)
		}
	}
	return ^engine.Value(0)
}

// basePath returns the path of a field that an instruction's base facts name.
func (g *Graph) basePath(at ir.ID, name uint32) Path {
	if name == 0 {
		return Empty
	}
	f, _ := g.Program.At(at)
	return g.Field(f, g.Program.Facts().Field(name))
}

// formalOf returns the variable of one of a function's slots, or zero if it ignores the slot.
func (g *Graph) formalOf(f *ir.Func, slot Slot) Var {
	for _, b := range g.formals[g.formalsOf[f.ID][0]:g.formalsOf[f.ID][1]] {
		if b.slot == slot {
			return b.v
		}
	}
	return 0
}

// Load gives a database of the rules the facts that can matter to a sink.
func (g *Graph) Load(db *engine.Database) {
	g.loadBase(db)
	moves, computes := db.Relation("Move"), db.Relation("Compute")
	for i := range g.Steps {
		s, facts := &g.Steps[i], moves
		if s.Transfer >= Computed {
			facts = computes
		}
		if !s.Widens() && g.needed(s) {
			facts.Append(engine.Value(i), engine.Value(s.To), engine.Value(s.ToPath), engine.Value(s.From), engine.Value(s.FromPath))
		}
	}
	for name, bindings := range map[string][]binding{"Actual": g.actuals, "Formal": g.formals} {
		facts := db.Relation(name)
		for _, b := range bindings {
			if g.relevant(Place{Var: b.v, levels: freshLevels(0)}) {
				facts.Append(b.of, engine.Value(b.slot), engine.Value(b.v))
			}
		}
	}
	calls := db.Relation("Calls")
	for i := range g.Sites {
		for _, target := range g.Sites[i].Targets {
			calls.Append(engine.Value(i), engine.Value(target.ID))
		}
	}
}

func (g *Graph) loadBase(db *engine.Database) {
	var relations [ir.Relations]*engine.Relation
	for _, r := range []ir.Relation{ir.Assign, ir.Operator, ir.Def, ir.Use} {
		relations[r] = db.Relation(r.String())
	}
	g.firstStep = make([]int32, g.Program.Size())
	var facts []ir.Fact
	for _, at := range g.plain {
		computed := false
		if g.implied(at, func(s *Step) bool { computed = s.Transfer == Computed; return !g.needed(s) }) {
			continue
		}
		f, v := g.Program.At(at)
		facts = g.Program.Facts().Append(facts[:0], f, v)
		for i := range facts {
			// The rules join Def and Use only with Operator.
			if fact := &facts[i]; computed || fact.Relation == ir.Assign {
				relations[fact.Relation].Append(fact.Row()...)
			}
		}
	}
}
