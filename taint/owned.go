package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// An ownership says that an object has a property of its own under a key, in all that an instruction dominates.
type ownership struct {
	object, key ir.Value
	block       int32
	after       ir.Value
}

// owned reports whether a load reads a property that its object was just given or was found to have, and so no prototype:
//
//	rows[id] = {}; rows[id][name] = text;
//	if (Object.hasOwn(rows, id)) rows[id][name] = text;
func (e *expander) owned(load ir.Value) bool {
	if e.ownerships == nil {
		e.ownerships = e.findOwnerships()
	}
	f, in := e.f, &e.f.Instrs[load]
	return slices.ContainsFunc(e.ownerships, func(o ownership) bool {
		return f.Dominates(o.block, in.Block) && (o.block != in.Block || o.after < load) && sameRead(f, o.key, in.Key()) && sameRead(f, o.object, in.Args[0])
	})
}

func (e *expander) findOwnerships() []ownership {
	f, found := e.f, []ownership{}
	for v := range f.Instrs {
		switch in := &f.Instrs[v]; {
		case in.Op == ir.OpStore && in.Name == ir.Element && in.Key() != ir.None && fresh(f, in.Args[1]):
			found = append(found, ownership{in.Args[0], in.Key(), in.Block, ir.Value(v)})
		case in.Op == ir.OpBranch:
			for _, next := range f.Blocks[in.Block].Succs {
				if test, held := f.Taken(in.Block, next); held && len(f.Blocks[next].Preds) == 1 {
					if object, key := e.testsOwn(test); key != ir.None {
						found = append(found, ownership{object, key, next, ir.None})
					}
				}
			}
		}
	}
	return found
}

// testsOwn returns the operands of a call that tests for an own property.
func (e *expander) testsOwn(test ir.Value) (object, key ir.Value) {
	if in := &e.f.Instrs[test]; in.Op == ir.OpCall && slices.Contains([]string{"hasOwn", "hasOwnProperty"}, in.Call().Name) {
		for _, m := range e.models(e.f, test) {
			if objects, keys := m.Other.Operands(e.f, test), m.At.Operands(e.f, test); m.Check == queries.Member && len(objects) == 1 && len(keys) == 1 {
				return objects[0], keys[0]
			}
		}
	}
	return ir.None, ir.None
}
