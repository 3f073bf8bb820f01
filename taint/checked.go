package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/checks"
)

// checkSets gives each check the channels that it keeps.
type checkSets struct {
	*masks
	seen func(checks.Test, kept) // may be nil
}

func (c checkSets) Of(t checks.Test) checks.Set {
	k := c.of(t.Shape)
	if t.Stated {
		k = c.join(k, c.entry(t.Model.Entry))
	}
	if c.seen != nil {
		c.seen(t, k)
	}
	return checks.Set(k)
}

func (c checkSets) Meet(a, b checks.Set) checks.Set { return checks.Set(c.meet(kept(a), kept(b))) }

func (c checkSets) Join(a, b checks.Set) checks.Set { return checks.Set(c.join(kept(a), kept(b))) }

func (c checkSets) After(s checks.Set, e shape.Effect) checks.Set {
	return checks.Set(c.carry(kept(s), c.of(e)))
}

func (a *Analysis) newChecks() *checks.Reader {
	var sources map[ir.ID]bool
	return checks.New(checks.Facts{
		Program: a.program, Points: a.points, Models: a.models, Guards: a.guards, Cleaned: a.cleanedMembers,
		Source: func(at ir.ID) bool {
			if sources == nil {
				// A user's rules add sources without a model while they run, so those cannot count.
				sources = map[ir.ID]bool{}
				for _, s := range a.Sources {
					sources[s.At] = sources[s.At] || s.Model != nil
				}
			}
			return sources[at]
		},
	}, checkSets{masks: a.masks})
}

// checked returns what a reader leaves of a place when an instruction, or one operand of a phi, uses it.
func (a *Analysis) checked(r *checks.Reader, p fieldprop.Place, at ir.ID, operand int) checks.Set {
	if int(p.Var) >= a.program.Size() {
		return checks.All
	}
	return r.Keeps(checks.Use{Value: ir.ID(p.Var), Members: a.names(p.Path), At: at, Operand: operand, Changed: p.Since != 0})
}

// guardsOf returns the checks of a place that each take some of a sink's channels away.
func (a *Analysis) guardsOf(p fieldprop.Place, at ir.ID, channel kept) (found []Cleaner) {
	a.checked(a.checks.With(checkSets{a.masks, func(t checks.Test, k kept) {
		if c := (Cleaner{At: t.At, Model: t.Model, Guard: true}); !a.masks.within(channel, k) && !slices.Contains(found, c) {
			found = append(found, c)
		}
	}}), p, at, noOperand)
	return found
}

// WeakCheck is a check on the way of a flow that is not enough.
type WeakCheck struct {
	At    ir.ID
	Input string // a hostile value that passes it
}

// weakCheck returns a check that lies before a use of a place and lets data through that has some channels.
func (t *tracer) weakCheck(p fieldprop.Place, at ir.ID, operand int, has kept) *WeakCheck {
	if t.trails == nil {
		t.trails = checks.NewTrails()
		t.trailReader = t.checks.With(t.trails)
	}
	for _, trail := range t.trails.Ways(t.checked(t.trailReader, p, at, operand)) {
		all := shape.Any
		for _, test := range trail {
			all = all.And(test.Shape)
		}
		for _, test := range slices.Backward(trail) {
			if input, ok := t.masks.passing(test, all, has); ok {
				return &WeakCheck{test.At, input}
			}
		}
	}
	return nil
}

// passing returns an input of a shape that passes a test and has one of some channels. A test
// that stops no attack at all was not meant to, and has none.
func (m *masks) passing(test checks.Test, all shape.Shape, has kept) (input string, ok bool) {
	if test.Example != "" {
		return test.Example, m.meet(has, m.of(test.Against)) == keepsNothing && all.Admits(test.Example)
	}
	for _, r := range m.rules {
		needs := r.image(m.relations[has.unmarked()], r.all())
		if needs&r.intact() != 0 {
			needs |= r.table.Intact()
		}
		if test.Exact && needs != 0 && test.Shape.Hinders(r.table) {
			return all.Witness(r.table, needs)
		}
	}
	return "", false
}
