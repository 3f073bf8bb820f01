package checks

import (
	"math/rand/v2"
	"strings"
)

// A step is a check in a form. The zero step is absent.
type step struct{ check, form *feature }

// A program takes a value through its steps and its carrier to a position.
type program struct {
	position *feature
	steps    [2]step
	carrier  *feature
	// join says how the position's text is put around the value, if not with "+".
	join string
}

// String names the features of the program.
func (p program) String() string {
	var names []string
	for _, s := range p.steps {
		if s.check != nil {
			names = append(names, s.check.name, s.form.name)
		}
	}
	if p.carrier != nil {
		names = append(names, p.carrier.name)
	}
	if p.join != "" {
		names = append(names, p.join)
	}
	return strings.Join(append(names, p.position.name), " ")
}

func (c *catalogue) plain(check, position *feature) program {
	return program{position: position, steps: [2]step{{check, c.plainForm(check)}}}
}

type generator struct {
	*catalogue
	*rand.Rand
}

// generate takes the checks in turn, and draws the rest of each program.
func (c *catalogue) generate(seed uint64, count int) []program {
	g := generator{c, rand.New(rand.NewPCG(seed, 0))}
	first := where(c.checks, func(f *feature) bool { return !f.Undoes })
	programs := make([]program, count)
	for i := range programs {
		programs[i] = g.program(first[i%len(first)])
	}
	return programs
}

func (g generator) program(check *feature) program {
	positions := where(g.positions, check.fits)
	if check.For != nil && g.chance(80) {
		positions = where(positions, func(p *feature) bool { return p.among(check.For) })
	}
	p := program{position: g.pick(positions)}
	p.steps[0] = g.step(check)
	if g.chance(25) {
		undo := g.chance(40)
		if second := g.pick(where(g.checks, func(f *feature) bool {
			return f.Undoes == undo && f.fits(p.position) && (f.For == nil || p.position.among(f.For))
		})); second != nil {
			p.steps[1] = g.step(second)
		}
	}
	if g.chance(40) {
		p.carrier = g.pick(g.carriers)
	}
	if p.position.Before != "" && g.chance(40) {
		p.join = []string{formatted, assembled}[g.IntN(2)]
	}
	return p
}

func (g generator) step(check *feature) step {
	misuse := g.chance(12)
	return step{check, g.pick(where(g.forms, func(f *feature) bool { return f.Misuse == misuse && f.applies(check) }))}
}

func (g generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g generator) pick(list []*feature) *feature {
	if len(list) == 0 {
		return nil
	}
	return list[g.IntN(len(list))]
}
