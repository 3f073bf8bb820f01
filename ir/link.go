package ir

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/parallel"
)

// Link sorts the program, folds constants on up to jobs goroutines and numbers its values.
func (p *Program) Link(ctx context.Context, jobs int) error {
	slices.SortStableFunc(p.Files, func(a, b *File) int { return cmp.Compare(a.Path, b.Path) })
	slices.SortStableFunc(p.Classes, func(a, b *Class) int {
		return cmp.Or(cmp.Compare(a.File.Path, b.File.Path), cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Name, b.Name))
	})
	p.classes = make(map[string][]*Class, len(p.Classes))
	p.constants = &constants{bodies: map[string]int{}}
	for _, c := range p.Classes {
		p.classes[c.Name] = append(p.classes[c.Name], c)
		for selector := range c.Dispatch {
			p.constants.bodies[selector]++
		}
	}
	p.Funcs = p.Funcs[:0]
	for _, file := range p.Files {
		for _, f := range file.Funcs {
			f.ID = int32(len(p.Funcs))
			p.Funcs = append(p.Funcs, f)
		}
	}
	p.foldEach(ctx, jobs, func(*Func) bool { return true })
	p.number()
	return ctx.Err()
}

// Fold carries constants between the functions of a linked program: through variables
// and fields that are never reassigned, and through the results of the functions for
// which fixed is true. It numbers the values anew.
func (p *Program) Fold(ctx context.Context, jobs int, fixed func(*Func) bool) error {
	for range limits.FoldRounds {
		p.constants = p.gatherConstants(fixed)
		if !p.foldEach(ctx, jobs, p.constants.learns) {
			break
		}
	}
	p.number()
	return ctx.Err()
}

// foldEach folds the functions that want selects, and reports whether there were any.
func (p *Program) foldEach(ctx context.Context, jobs int, want func(*Func) bool) bool {
	const batch = 64
	var folded atomic.Bool
	_ = parallel.Ranges(ctx, jobs, len(p.Funcs), batch, func(lo, hi int) { // the callers report the end of ctx
		o := folder{outside: p.constants}
		for _, f := range p.Funcs[lo:hi] {
			if want(f) {
				o.fold(f)
				folded.Store(true)
			}
		}
	})
	return folded.Load()
}

func (p *Program) number() {
	size := 0
	for _, f := range p.Funcs {
		size += len(f.Instrs)
	}
	p.owners = slices.Grow(p.owners[:0], size)
	for _, f := range p.Funcs {
		f.Base = ID(len(p.owners))
		p.numberVar(f.Exports)
		for _, v := range f.Captures {
			p.numberVar(v)
		}
		for i := range f.Instrs {
			p.owners = append(p.owners, f.ID)
			v := f.Instrs[i].Var()
			if p.numberVar(v); f.Instrs[i].Op == OpSet && !f.Init {
				v.setter, v.setters = f, v.SetOutside(f)
			}
		}
	}
}

func (p *Program) numberVar(v *Var) {
	if v != nil && !v.numbered {
		v.numbered, v.ID = true, int32(len(p.Vars))
		p.Vars = append(p.Vars, v)
	}
}
