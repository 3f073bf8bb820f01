package fieldprop

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/ir"
)

// Slot is a position in which a call passes a value to its callee, or gets one back.
type Slot uint32

// The slots. The inputs come first: argument i is FirstArg+i, and the array of the
// arguments from i on is firstRest+i.
const (
	EnvSlot Slot = iota
	ThisSlot
	FirstArg
	firstRest  Slot = 1 << 17
	ResultSlot Slot = 1 << 18
	ThrownSlot      = ResultSlot + 1
)

// Site is a call of functions that have bodies: a call instruction, or a callback that
// a library makes during one.
type Site struct {
	At      ir.ID
	Targets []*ir.Func

	Callee, This   Var
	Args           []Var
	Spread         bool // the last of Args is an array of the remaining arguments
	Result, Thrown Var

	// Callback says that a library makes the call, not the instruction itself.
	Callback bool
	// Deferred says that the call happens at some unknown time after At.
	Deferred bool
	// Guessed says that the targets were found by name, or through a widened set of objects.
	Guessed bool
}

// AddSite records a call, unless it has no targets.
func (g *Graph) AddSite(s Site) {
	if len(s.Targets) == 0 {
		return
	}
	id := uint32(len(g.Sites))
	pass := func(slot Slot, v Var) {
		if v != 0 {
			g.actuals = grow.Append(g.actuals, binding{id, slot, v})
			g.noteFanOut(v, &s)
		}
	}
	params, captures := 0, false
	var rests []int
	for _, target := range s.Targets {
		params, captures = max(params, len(target.Params)), captures || len(target.Captures) > 0
		for _, rest := range target.Rests {
			if from := int(target.Instrs[rest].Index); !slices.Contains(rests, from) {
				rests = append(rests, from)
			}
		}
	}
	for _, from := range rests {
		pass(firstRest+Slot(from), g.gather(&s, from))
	}
	if s.Spread {
		s.Args, s.Spread = g.scatter(&s, params), false
	}
	if captures {
		pass(EnvSlot, s.Callee)
	}
	pass(ThisSlot, s.This)
	for i, v := range s.Args[:min(params, len(s.Args))] {
		pass(FirstArg+Slot(i), v)
	}
	pass(ResultSlot, s.Result)
	pass(ThrownSlot, s.Thrown)
	g.Sites = grow.Append(g.Sites, s)
}

func (g *Graph) position(at ir.ID, i int) Path {
	f, _ := g.Program.At(at)
	return g.Field(f, ir.KeyField(f.File.Language, strconv.Itoa(i)))
}

// gather returns an array of the arguments from a position on.
func (g *Graph) gather(s *Site, from int) Var {
	f, _ := g.Program.At(s.At)
	array := g.Temp(s.At)
	for i, v := range s.Args {
		switch spread := s.Spread && i == len(s.Args)-1; {
		case spread && i == from:
			g.Add(Step{To: array, From: v, At: s.At})
		case spread:
			element := g.Field(f, ir.Element)
			g.Add(Step{To: array, ToPath: element, From: v, FromPath: element, At: s.At})
		case i >= from:
			g.Add(Step{To: array, ToPath: g.position(s.At, i-from), From: v, At: s.At})
		}
	}
	return array
}

// scatter returns the first n arguments of a call whose last operand is spread.
func (g *Graph) scatter(s *Site, n int) []Var {
	last := len(s.Args) - 1
	args := slices.Clone(s.Args[:last])
	for i := last; i < n; i++ {
		args = append(args, g.Read(s.At, s.Args[last], g.position(s.At, i-last)))
	}
	return args
}

// input returns what a site passes in a slot, or zero.
func (s *Site) input(slot Slot) Var {
	switch i := int(slot) - int(FirstArg); {
	case slot == EnvSlot:
		return s.Callee
	case slot == ThisSlot:
		return s.This
	case i < len(s.Args):
		return s.Args[i]
	}
	return 0
}

// declareFormals declares the slots of a function, leaving out the inputs that it ignores.
func (b *body) declareFormals() {
	f, first := b.f, len(b.formals)
	declare := func(slot Slot, v ir.Value) {
		if b.uses[v] != 0 || slot == EnvSlot || slot >= ResultSlot || b.options.Unpruned {
			b.formals = append(b.formals, binding{uint32(f.ID), slot, Var(f.IDOf(v))})
		}
	}
	if len(f.Captures) > 0 {
		declare(EnvSlot, ir.Env)
	}
	declare(ThisSlot, ir.This)
	for i, p := range f.Params {
		declare(FirstArg+Slot(i), p.Value)
	}
	for _, rest := range f.Rests {
		declare(firstRest+Slot(f.Instrs[rest].Index), rest)
	}
	declare(ResultSlot, ir.Result)
	declare(ThrownSlot, ir.Thrown)
	b.formalsOf[f.ID] = [2]int32{int32(first), int32(len(b.formals))}
}
