package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/taint"
)

// Lowering says why a finding is low although its rule is not.
type Lowering struct {
	Kind, Reason string
}

// lowering weighs the harm at the sink, who can reach the sources, and the weakest step of the best flow.
func (r *Result) lowering(alarm taint.Alarm) *Lowering {
	harmful := func(s *taint.Sink) bool { return s.Model == nil || s.Model.Low == "" }
	doubts := alarm.Doubts
	switch marks := alarm.Flows[0].Marks; {
	case !slices.ContainsFunc(alarm.Sinks, harmful):
		return &Lowering{"harmless-sink", alarm.Sinks[0].Model.Low}
	case !r.cutShort && alarm.ChosenByCaller():
		return &Lowering{"chosen", "the library's caller names the whole program, and no shell reads the name"}
	case doubts&taint.RuledOut != 0:
		return &Lowering{"ruled-out", "the flow goes through a branch that the constant arguments of the call do not take"}
	case doubts&taint.Screened != 0:
		return &Lowering{"screened", "the program looks at the address of the host first; check that it refuses every private network, and redirects"}
	case doubts&taint.Administered != 0:
		return &Lowering{"administrator", "only an administrator can set this destination or path"}
	case doubts&taint.Setting != 0:
		return &Lowering{"setting", "the data is one of the program's settings, which only someone who has signed in can change"}
	case doubts&taint.Miscalled != 0:
		return &Lowering{"guesses", "the flow rests on a guess that outside data has one of the program's own methods"}
	case marks&taint.Merged != 0:
		return &Lowering{string(MergedStep), "the data was merged with other nested data on the way, so it is not known to reach this sink"}
	case slices.ContainsFunc(alarm.Flows[0].Hops, taint.Hop.SavesWhole):
		return &Lowering{"saved-whole", "the row was saved whole, and nothing shows that outside data is written to this column"}
	case marks&taint.Assumed != 0 && marks != taint.Assumed:
		return &Lowering{"guesses", "the flow passes through a call that has no model, and rests on another guess as well"}
	case doubts&taint.Distant != 0:
		return &Lowering{"distant", "the flow is long, and passes through a call that has no model, shared state or an exception"}
	}
	return nil
}
