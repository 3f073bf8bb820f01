package ir

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
)

// Closure returns the function that is the variable's only value, or nil.
func (v *Var) Closure() *Func {
	if !v.Final() {
		return nil
	}
	return v.function
}

// Final reports whether a variable of a function has one write, and that in its owner.
func (v *Var) Final() bool { return v.writes == 1 && !v.remote }

// OwnerWrites reports whether only the function that declares the variable assigns it.
func (v *Var) OwnerWrites() bool { return !v.remote }

// SetOutside reports whether a function of a linked program other than f assigns the variable.
// Initialisers do not count.
func (v *Var) SetOutside(f *Func) bool { return v.setters || v.setter != nil && v.setter != f }

// classifyCaptures decides which captured variables of a file are Shared, and lists the
// others in Func.Captures.
//
// A closure that is only called, passed or returned carries its variables with it, which
// keeps the activations of their owner apart. One that is stored in the heap would drag
// them along every path to the object, so its variables become single cells.
func classifyCaptures(file *File) {
	c := captures{seen: map[capture]bool{}, makers: map[*Func][]*Func{}}
	var stored []*Func
	for _, f := range file.Funcs {
		for i := range f.Instrs {
			in := &f.Instrs[i]
			if g := in.Closure(); g != nil && !slices.Contains(c.makers[g], f) {
				c.makers[g] = append(c.makers[g], f)
			}
			switch v := in.Var(); {
			case in.Op == OpStore:
				stored = appendClosures(stored, f, in.Args[1], limits.StoredClosureDepth)
			case v == nil || v.Owner == nil:
				if in.Op == OpSet {
					stored = appendClosures(stored, f, in.Args[0], limits.StoredClosureDepth)
				}
			case v.Owner.Init:
				v.Shared = true
			default:
				c.add(capture{f, v, in.Op == OpGet})
			}
		}
	}
	for i := 0; i < len(c.work); i++ {
		for _, maker := range c.makers[c.work[i].f] {
			c.add(capture{maker, c.work[i].v, c.work[i].reads})
		}
	}
	for _, g := range stored {
		for _, v := range g.Captures {
			v.Shared = true
		}
	}
	for _, f := range file.Funcs {
		f.Captures = slices.DeleteFunc(f.Captures, func(v *Var) bool { return v.Shared })
	}
}

type capture struct {
	f     *Func
	v     *Var
	reads bool
}

type captures struct {
	seen   map[capture]bool
	work   []capture
	makers map[*Func][]*Func // the functions that make or name each closure
}

func (c *captures) add(k capture) {
	if k.v.Owner == k.f || c.seen[k] {
		return
	}
	c.seen[k], c.work = true, append(c.work, k)
	if k.reads {
		k.f.reads = append(k.f.reads, k.v)
	}
	if !c.seen[capture{k.f, k.v, !k.reads}] {
		k.f.Captures = append(k.f.Captures, k.v)
	}
}

// Closure returns the function that an instruction surely yields, or nil.
func (in *Instr) Closure() *Func {
	if in.Op == OpGet {
		return in.Var().Closure()
	}
	return in.Func()
}

func appendClosures(to []*Func, f *Func, v Value, depth int) []*Func {
	in := &f.Instrs[v]
	if g := in.Closure(); g != nil {
		return append(to, g)
	}
	if (in.Op == OpPhi || in.Op == OpCopy) && depth > 0 {
		for _, a := range in.Args {
			to = appendClosures(to, f, a, depth-1)
		}
	}
	return to
}
