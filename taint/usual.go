package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// This file has the doubts that come of what models say of a way's data.

// unusual returns the model by which a leg's value usually meets none of the needs that get from there to the sink, or nil.
// A call without a model may make anything of that value.
func (d *doubter) unusual(l leg, wanted kept, q *question) *queries.Model {
	place := d.placeAt(l.vertex)
	if !q.asks(Unusual) || l.assumed || int(place.Var) >= d.program.Size() {
		return nil
	}
	for _, m := range d.framework.values.Models(d.valueAt(ir.ID(place.Var))) {
		if m.Kind == queries.Usual && d.masks.meet(d.masks.entry(m.Entry), wanted) == keepsNothing &&
			slices.EqualFunc(m.At.Steps, d.names(place.Path), func(s queries.Step, name string) bool { return s.Field == name }) {
			return m
		}
	}
	return nil
}

// senderRead reports whether the function that gets a message also reads who sent it.
func (d *doubter) senderRead(s *Source) bool {
	if s.Model == nil || s.Model.Sender == nil {
		return false
	}
	return slices.ContainsFunc(d.receivers(s), func(f *ir.Func) bool {
		return len(f.Params) > 0 && slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
			return in.Op == ir.OpLoad && slices.Contains(s.Model.Sender, in.Name) &&
				d.framework.values.Local(values.Value{F: f, V: in.Args[0]}).V == f.Params[0].Value
		})
	})
}

// inPage reports whether a source is read in a browser, which its model shows by forging no request.
func (s *Source) inPage() bool { return s.Model != nil && slices.Contains(s.Model.Except, "ssrf") }
