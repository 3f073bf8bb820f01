package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/text"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// changes are the effects of joins, replacements and decoders. They are read only where data comes.
type changes struct {
	*text.Reader
	steps map[change]kept
}

type change struct {
	at      ir.ID
	from    fieldprop.Var
	tag     uint32
	element fieldprop.Field
}

func newChanges(v *values.Program) changes {
	return changes{text.New(v), map[change]kept{}}
}

// changed returns what a step makes of the text at a path of its input.
func (a *Analysis) changed(s *fieldprop.Step, held fieldprop.Path) kept {
	f, v := a.program.At(s.At)
	at, t := values.Value{F: f, V: v}, a.tags[s.Tag]
	operand := slices.IndexFunc(at.Instr().Args, func(arg ir.Value) bool { return f.IDOf(arg) == ir.ID(s.From) })
	if operand < 0 || s.Transfer < fieldprop.Computed {
		return keepsAll
	}
	key, element := change{at: s.At, from: s.From, tag: s.Tag}, ""
	if fields := a.Graph.Paths.Fields(held); len(fields) > 0 {
		key.element, element = fields[0], a.Graph.Paths.Name(fields[0])
	}
	k, ok := a.changes.steps[key]
	if ok {
		return k
	}
	var effects []shape.Effect
	switch from := at.Instr().Args[operand]; {
	case t.assumed():
		effects = a.changes.Assumed(at)
	case t.model != nil:
		effects = a.changes.Passed(at, t.model, from, element)
	case at.Instr().Op != ir.OpCall:
		effects = append(effects, a.changes.Joined(at, from))
	}
	k = keepsAll
	for _, e := range effects {
		k = a.masks.meet(k, a.masks.of(e))
	}
	a.changes.steps[key] = k
	return k
}

// channelAt returns the channels that a sink looks at, in the position in which it puts its operand.
func (e *expander) channelAt(v, operand ir.Value, m *queries.Model) kept {
	channel := e.masks.entry(m.Entry)
	if channel == keepsNothing {
		return channel
	}
	return e.masks.needs(e.masks.of(e.changes.Sunk(values.Value{F: e.f, V: v}, m, operand)), channel)
}
