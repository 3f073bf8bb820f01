package shard

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A Border is where the code of one shard may meet that of another: at the methods of the
// classes that several shards share. A method is its class and its selector.
type Border struct {
	Calls     map[string][]ir.ID
	Overrides map[string][]string // the classes that have a body for it
}

// BorderOf returns the border of a part's program.
func (part Part) BorderOf(p *ir.Program) Border {
	b := Border{map[string][]ir.ID{}, map[string][]string{}}
	shared := func(class string) bool {
		return slices.ContainsFunc(p.ClassesNamed(class), func(c *ir.Class) bool { return part.shared[c.File.Path] })
	}
	for _, f := range p.Funcs {
		for v := range f.Instrs {
			if call := f.Instrs[v].Call(); call != nil && call.Kind == ir.Virtual && !call.Implicit && shared(call.Owner) {
				method := call.Owner + "." + call.Selector
				b.Calls[method] = append(b.Calls[method], f.IDOf(ir.Value(v)))
			}
		}
	}
	for _, c := range p.Classes {
		for _, super := range supertypes(p, c) {
			if shared(super) {
				for selector := range c.Dispatch {
					b.Overrides[super+"."+selector] = append(b.Overrides[super+"."+selector], c.Name)
				}
			}
		}
	}
	return b
}

func supertypes(p *ir.Program, c *ir.Class) []string {
	all := slices.Clone(c.Supers)
	for i := 0; i < len(all); i++ {
		for _, super := range p.ClassesNamed(all[i]) {
			for _, name := range super.Supers {
				if !slices.Contains(all, name) {
					all = append(all, name)
				}
			}
		}
	}
	return all
}
