package taint

import "slices"

// ChosenByCaller reports whether an alarm is only about values that a library's caller gives whole,
// at sinks where that is the caller's choice to make.
func (a *Alarm) ChosenByCaller() bool {
	chosen := func(s *Sink) bool { return s.Model != nil && s.Model.Chosen }
	harmful := func(s *Sink) bool { return !chosen(s) && (s.Model == nil || s.Model.Low == "") }
	changes := func(h Hop) bool { return h.Computed || h.Kind == Through }
	return slices.ContainsFunc(a.Sinks, chosen) && !slices.ContainsFunc(a.Sinks, harmful) &&
		!slices.ContainsFunc(a.Flows, func(f Flow) bool {
			return f.Source.Label != libraryLabel || chosen(f.Sink) && slices.ContainsFunc(f.Hops, changes)
		})
}
