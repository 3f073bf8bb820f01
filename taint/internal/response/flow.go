package response

import (
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

type flowKey struct {
	f *ir.Func
	object
	depth int
}

// A flow is what one function does to the headers of one object.
type flow struct {
	f       *ir.Func
	effects map[ir.Value]states
	entries []states // by block; nil if there are no effects
	whole   states   // the effect of calling the function
}

// flow looks into the helpers that are up to depth calls away.
func (r *Responses) flow(f *ir.Func, o object, depth int) *flow {
	key := flowKey{f, o, depth}
	if fl := r.flows[key]; fl != nil {
		return fl
	}
	fl := &flow{f: f, effects: map[ir.Value]states{}, whole: untouched}
	r.flows[key] = fl
	for i := range f.Instrs {
		if in := &f.Instrs[i]; in.Op == ir.OpCall || in.Op == ir.OpStore {
			if effect := r.effect(values.Value{F: f, V: ir.Value(i)}, o, depth); effect != untouched {
				fl.effects[ir.Value(i)] = effect
			}
		}
	}
	if len(fl.effects) > 0 {
		fl.entries, _ = fl.run(0, true)
		fl.whole = fl.after(0)
	}
	return fl
}

func (r *Responses) effect(at values.Value, o object, depth int) states {
	in, effect := at.Instr(), untouched
	for _, m := range r.headers[at.ID()] {
		for _, v := range r.values.At(at, m.Response) {
			if r.objectOf(v) == o {
				effect = effect.then(r.effectOf(at, m))
			}
		}
	}
	if in.Op != ir.OpCall || depth == 0 {
		return effect
	}
	var helped states
	for _, target := range r.values.Points.Targets(at.ID()) {
		helped |= r.helper(at, target, o, depth-1)
	}
	return effect.then(max(helped, untouched))
}

func (r *Responses) helper(call values.Value, target *ir.Func, o object, depth int) states {
	if !r.setters()[target] {
		return untouched
	}
	for i, arg := range call.Instr().Args {
		formal, ok := values.Formal(target, i)
		if !ok || i < ir.FirstArg || r.objectOf(call.With(arg)) != o {
			continue
		}
		return r.flow(target, object{Value: formal}, depth).whole
	}
	if o.kept != nil && target.File == call.F.File || o.kept == nil && target != o.F && values.Inside(target, o.F) {
		return r.flow(target, o, depth).whole
	}
	return untouched
}

// setters returns the functions that set a header or call one that does.
func (r *Responses) setters() map[*ir.Func]bool {
	if r.setting == nil {
		r.setting = map[*ir.Func]bool{}
		var add func(f *ir.Func)
		add = func(f *ir.Func) {
			if !r.setting[f] {
				r.setting[f] = true
				for _, call := range r.values.Callers(f) {
					add(call.F)
				}
			}
		}
		for id := range r.headers {
			f, _ := r.values.Program.At(id)
			add(f)
		}
	}
	return r.setting
}

func (fl *flow) across(s states, from, to ir.Value) states {
	for v := from; v < to; v++ {
		if effect, ok := fl.effects[v]; ok {
			s = s.then(effect)
		}
	}
	return s
}

// run follows the paths from an instruction, and returns the states on entry to each block and on return.
func (fl *flow) run(start ir.Value, throws bool) (entries []states, returned states) {
	f := fl.f
	entries = make([]states, len(f.Blocks))
	var leave func(b int32, from ir.Value, s states)
	leave = func(b int32, from ir.Value, s states) {
		block := &f.Blocks[b]
		out := fl.across(s, from, block.End)
		if f.Returns(b) {
			returned |= out
		}
		for _, next := range block.Succs {
			if next == block.Handler && (!throws || !fl.mayThrow(block)) {
				continue
			}
			if out&^entries[next] != 0 {
				entries[next] |= out
				leave(next, f.Blocks[next].First, entries[next])
			}
		}
	}
	leave(f.Instrs[start].Block, start, untouched)
	entries[0] |= untouched
	return entries, returned
}

// mayThrow reports whether a block ends in a throw or a call.
func (fl *flow) mayThrow(b *ir.Block) bool {
	return b.First < b.End && (fl.f.Instrs[b.End-1].Op == ir.OpCall || fl.f.Instrs[b.End-1].Op == ir.OpThrow)
}

// before returns the states just before an instruction.
func (fl *flow) before(v ir.Value) states {
	if fl.entries == nil {
		return untouched
	}
	b := fl.f.Instrs[v].Block
	return fl.across(max(fl.entries[b], untouched), fl.f.Blocks[b].First, v)
}

// after returns the effect of what runs from an instruction until the function returns.
func (fl *flow) after(v ir.Value) states {
	if fl.entries == nil {
		return untouched
	}
	_, returned := fl.run(v, false)
	return max(returned, untouched)
}
