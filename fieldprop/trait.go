package fieldprop

import "github.com/spoor-sast/spoor/ir"

// trait is a set of answers about an instruction. The rules ask them of instructions all over the
// program, and a table of bytes stays in the cache where the instructions do not.
type trait uint8

const (
	isText trait = 1 << iota // see Graph.text
	isExit                   // it returns or throws
	// The others are found when they are first asked for.
	knownWrites
	overwritten // its function overwrites something below the root of its canonical name
)

func traitOf(in *ir.Instr, d *Dialect) trait {
	switch {
	case in.Op == ir.OpReturn, in.Op == ir.OpThrow:
		return isExit
	case in.Op == ir.OpConcat, in.Op == ir.OpBinary, in.Type != "" && in.Type == d.Text:
		return isText
	}
	return 0
}

// text reports whether a variable is surely a string, which has no fields and never changes.
func (g *Graph) text(v Var) bool { return int(v) < len(g.traits) && g.traits[v]&isText != 0 }

func (g *Graph) exits(at ir.ID) bool { return g.traits[at]&isExit != 0 }

// lasts reports whether a place plainly holds its data wherever its variable is used.
func (g *Graph) lasts(p Place) bool {
	switch {
	case p.Since == later, p.detached():
		return false
	case g.extra(p.Var) != nil, p.Since == anytime:
		return true
	case p.Since != 0 && p.Since != sometime:
		return false
	case p.Since == 0 && p.Path == Empty:
		return true
	}
	t := &g.traits[p.Var]
	if *t&knownWrites == 0 {
		*t |= knownWrites
		if f, v := g.Program.At(ir.ID(p.Var)); g.frame(f).writesBelow(v) {
			*t |= overwritten
		}
	}
	return *t&overwritten == 0
}
