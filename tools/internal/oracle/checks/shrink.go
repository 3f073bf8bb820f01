package checks

import (
	"cmp"
	"context"
	"slices"
)

// A Group has the disagreements that one feature is to blame for.
type Group struct {
	Feature  string
	Programs int
	// Examples are the different programs that those shrink to, the shortest first.
	Examples []Example
}

// An Example is a small program that Spoor gets wrong.
type Example struct {
	Features, Source string
	// Input is the worst string that reached the sink, which got Received.
	Input, Received string
}

// shrink replaces each program with the simplest part of it that is wrong in the same way. The
// checks alone come first, since they explain most programs and are shared by many.
func (s *scorer) shrink(ctx context.Context, programs []program) ([]program, error) {
	shrunk := slices.Clone(programs)
	done := make([]bool, len(programs))
	for _, parts := range []func(program) []program{s.checksAlone, s.checksWithOneMore} {
		var candidates []program
		for i, p := range programs {
			if !done[i] {
				candidates = append(candidates, parts(p)...)
			}
		}
		if err := s.try(ctx, candidates); err != nil {
			return nil, err
		}
		for i, p := range programs {
			for _, part := range parts(p) {
				if t := s.trials[part]; !done[i] && t.wrong() && t.verdict == s.trials[p].verdict {
					shrunk[i], done[i] = part, true
				}
			}
		}
	}
	return shrunk, nil
}

func (c *catalogue) checksAlone(p program) []program {
	var parts []program
	for _, s := range p.steps {
		if s.check != nil {
			parts = append(parts, c.plain(s.check, p.position))
		}
	}
	return parts
}

func (c *catalogue) checksWithOneMore(p program) []program {
	var parts []program
	both := program{position: p.position}
	for i, plain := range c.checksAlone(p) {
		both.steps[i] = plain.steps[0]
		parts = append(parts,
			program{position: p.position, steps: [2]step{p.steps[i]}},
			program{position: p.position, steps: plain.steps, carrier: p.carrier},
			program{position: p.position, steps: plain.steps, join: p.join})
	}
	return append(parts, both)
}

// blame names the last thing that a shrunk program could not do without.
func (c *catalogue) blame(p program) string {
	first, second := p.steps[0], p.steps[1]
	switch {
	case second.check != nil && second.check.Undoes:
		return second.check.name
	case second.check != nil:
		return "two checks"
	case first.form != c.plainForm(first.check):
		return first.form.name
	case p.carrier != nil:
		return p.carrier.name
	}
	return cmp.Or(p.join, first.check.name)
}

func (s *scorer) file(c *Count, p program) {
	feature := s.blame(p)
	i := slices.IndexFunc(c.Groups, func(g Group) bool { return g.Feature == feature })
	if i < 0 {
		i, c.Groups = len(c.Groups), append(c.Groups, Group{Feature: feature})
	}
	g := &c.Groups[i]
	c.Wrong++
	g.Programs++
	if e := (Example{p.String(), s.scannedCopy(p).String(), s.trials[p].input, s.trials[p].received}); !slices.Contains(g.Examples, e) {
		g.Examples = append(g.Examples, e)
	}
}

func (c *Count) sort() {
	slices.SortStableFunc(c.Groups, func(a, b Group) int { return b.Programs - a.Programs })
	for _, g := range c.Groups {
		slices.SortStableFunc(g.Examples, func(a, b Example) int { return len(a.Source) - len(b.Source) })
	}
}
