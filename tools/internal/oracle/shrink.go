package oracle

import (
	"context"
	"slices"
)

// shrink returns small programs that are wrong in the same way as the given ones. It works
// from the smallest up, and leaves out a program that has all the features of one already
// shrunk, as that most likely has the same cause.
func (o Options) shrink(ctx context.Context, pending []program, wrong func(verdict) bool) ([]program, error) {
	const together, rounds = 12, 4
	var shrunk []program
	explained := func(p program) bool {
		return slices.ContainsFunc(shrunk, func(small program) bool { return subset(small.features(), p.features()) })
	}
	slices.SortStableFunc(pending, bySize)
	// One feature on its own is small enough already.
	for len(pending) > 0 && len(slices.Compact(pending[0].features())) == 1 {
		if !explained(pending[0]) {
			shrunk = append(shrunk, pending[0])
		}
		pending = pending[1:]
	}
	for range rounds {
		pending = slices.DeleteFunc(pending, explained)
		group := pending[:min(together, len(pending))]
		pending = pending[len(group):]
		if err := o.minimize(ctx, group, wrong); err != nil {
			return nil, err
		}
		for _, p := range group {
			if !explained(p) {
				shrunk = append(shrunk, p)
			}
		}
	}
	return shrunk, nil
}

// minimize replaces each program by a smaller one until none that is wrong is left to try.
// The candidates of all of them share a batch, because starting one costs the most.
func (o Options) minimize(ctx context.Context, group []program, wrong func(verdict) bool) error {
	done := make([]bool, len(group))
	for slices.Contains(done, false) {
		var candidates []program
		var parents []int
		for i, p := range group {
			if !done[i] {
				for _, candidate := range p.reductions() {
					candidates, parents = append(candidates, candidate), append(parents, i)
				}
			}
			done[i] = true
		}
		verdicts, err := o.judge(ctx, candidates)
		if err != nil {
			return err
		}
		for c, i := range parents {
			if wrong(verdicts[c]) && bySize(candidates[c], group[i]) < 0 {
				group[i], done[i] = candidates[c], false
			}
		}
	}
	return nil
}

// reductions returns the programs that lack one step of p, and the prefixes of p.
func (p program) reductions() []program {
	var smaller []program
	for end := 1; end < len(p)-1; end++ {
		smaller = append(smaller, p[:end])
	}
	p.walk(func(s step) {
		smaller = append(smaller, p.replace(s, nil, s.a), p.replace(s, nil, s.b))
		if len(s.body) > 0 {
			smaller = append(smaller, p.replace(s, program(s.body).rename(s.input(), s.a), s.bodyResult()))
		}
	})
	return slices.DeleteFunc(smaller, func(p program) bool { return len(p) == 0 })
}

// replace puts steps in the place of old, and operand in the place of its result.
func (p program) replace(old step, steps []step, operand string) program {
	var out program
	for _, s := range p {
		if s.id == old.id {
			out = append(out, steps...)
			continue
		}
		s.body = program(s.body).replace(old, steps, operand)
		out = append(out, s)
	}
	return out.rename(old.result(), operand)
}

func (p program) rename(from, to string) program {
	out := slices.Clone(p)
	for i := range out {
		s := &out[i]
		if s.a == from {
			s.a = to
		}
		if s.b == from {
			s.b = to
		}
		s.body = program(s.body).rename(from, to)
	}
	return out
}

func bySize(a, b program) int { return len(a.features()) - len(b.features()) }

func subset(small, large []string) bool {
	return !slices.ContainsFunc(small, func(name string) bool { return !slices.Contains(large, name) })
}
