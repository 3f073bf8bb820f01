package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A step is one use of a feature. Its result is the variable "v<id>", which a sink
// with the same id receives. Its body reads the variable "x<id>".
type step struct {
	id      int
	feature *feature
	a, b    string // a variable, or one of the leaves
	body    []step
}

func (s step) result() string { return fmt.Sprint("v", s.id) }
func (s step) input() string  { return fmt.Sprint("x", s.id) }

// bodyResult is the variable that holds what the step's body computes.
func (s step) bodyResult() string {
	if len(s.body) == 0 {
		return s.input()
	}
	return s.body[len(s.body)-1].result()
}

// The leaves of a program.
const (
	marked  = "source()"
	unknown = "plain()"
	literal = `"plain"`
)

// A program is a list of steps.
type program []step

// walk visits every step, bodies included.
func (p program) walk(visit func(step)) {
	for _, s := range p {
		visit(s)
		program(s.body).walk(visit)
	}
}

// features returns the sorted names of the features in p, one for each step.
func (p program) features() []string {
	var names []string
	p.walk(func(s step) { names = append(names, s.feature.name) })
	slices.Sort(names)
	return names
}

// generate returns count programs. The first try each feature alone, with the mark in
// either input, so that none is left to chance. The rest are random compositions.
func generate(features []*feature, seed uint64, count int) []program {
	programs := make([]program, count)
	for i := range programs {
		if i < len(features) {
			f := features[i]
			programs[i] = program{{id: 1, feature: f, a: marked, b: unknown}, {id: 2, feature: f, a: unknown, b: marked}}
			continue
		}
		g := generator{features: features, random: rand.New(rand.NewPCG(seed, uint64(i)))}
		programs[i] = g.steps(2+g.random.IntN(4), 0, []string{marked})
	}
	return programs
}

const maxDepth = 3

type generator struct {
	features []*feature
	random   *rand.Rand
	lastID   int
}

// steps returns a chain that starts from the last of the visible variables.
func (g *generator) steps(count, depth int, visible []string) []step {
	visible = slices.Clone(visible)
	var steps []step
	for range count {
		g.lastID++
		s := step{id: g.lastID, feature: g.feature(depth), a: visible[len(visible)-1], b: g.operand(visible)}
		if g.random.IntN(5) == 0 {
			s.a, s.b = s.b, s.a
		}
		if s.feature.hasBody() && depth < maxDepth {
			inner := []string{s.input()}
			if s.feature.captures() {
				inner = append(slices.Clone(visible), s.input())
			}
			s.body = g.steps(g.random.IntN(3), depth+1, inner)
		}
		steps = append(steps, s)
		visible = append(visible, s.result())
	}
	return steps
}

func (g *generator) feature(depth int) *feature {
	for {
		if f := g.features[g.random.IntN(len(g.features))]; depth == 0 || !f.awaits() {
			return f
		}
	}
}

func (g *generator) operand(visible []string) string {
	choices := []string{marked, unknown, unknown, literal, visible[g.random.IntN(len(visible))]}
	return choices[g.random.IntN(len(choices))]
}
