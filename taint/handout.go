package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
)

// handOut keeps what a library's factory has put in an instance for the methods
// that its users then call on it.
func (a *Analysis) handOut(f *ir.Func) {
	if !a.options.Dialect(f).Properties {
		return
	}
	for v := range f.Instrs {
		in := &f.Instrs[v]
		if in.Op != ir.OpReturn || len(in.Args) == 0 || in.Args[0] == ir.This {
			continue
		}
		for _, o := range a.points.Objects(f.IDOf(in.Args[0])) {
			if maker, _ := a.program.At(o.Site); o.Site != 0 && maker == f {
				a.Graph.Add(fieldprop.Step{To: a.state(o), From: a.Graph.Value(f, in.Args[0]), At: f.IDOf(ir.Value(v))})
			}
		}
	}
}
