package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/taint"
)

// Lowering says why a finding is low although its rule is not.
type Lowering struct {
	Kind, Reason string
}

const cwePath = 22

// lowering weighs the harm at the sink, who can reach the sources, and the weakest step of the best flow.
func (r *Result) lowering(alarm taint.Alarm, guesses []Guess) *Lowering {
	harmful := func(s *taint.Sink) bool { return s.Model == nil || s.Model.Low == "" }
	open := func(f taint.Flow) bool { return !r.adminOnly(f.Source) }
	switch rule := alarm.Sinks[0].Rule; {
	case !slices.ContainsFunc(alarm.Sinks, harmful):
		return &Lowering{"harmless-sink", alarm.Sinks[0].Model.Low}
	case (rule.URL || rule.CWE == cwePath) && !slices.ContainsFunc(alarm.Flows, open):
		return &Lowering{"administrator", "only an administrator can set this destination or path"}
	case slices.Contains(guesses, MergedStep):
		return &Lowering{string(MergedStep), "the data was merged with other nested data on the way, so it is not known to reach this sink"}
	}
	return nil
}

func (r *Result) adminOnly(s *taint.Source) bool {
	only, known := r.admins[s]
	if !known {
		only = r.Taint.AdminOnly(s)
		r.admins[s] = only
	}
	return only
}
