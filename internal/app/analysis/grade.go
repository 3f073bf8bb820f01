package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/taint"
)

// Lowering says why a finding is low although its rule is not.
type Lowering struct {
	Kind, Reason string
}

// lowerings has one for each doubt, the most telling first.
var lowerings = []struct {
	doubt taint.Doubts
	Lowering
}{
	{taint.RuledOut, Lowering{"ruled-out", "the flow goes through a branch that the constant arguments of the call do not take"}},
	{taint.OnlyText, Lowering{"ruled-out", "the flow reads a field of a value that is only text"}},
	{taint.Unbound, Lowering{"unbound", "the program fills this parameter or field itself, whatever the request says"}},
	{taint.Repeated, Lowering{"repeated", "this is the program's wrapper of a library's call, and the data is judged where it is given to that call"}},
	{taint.Unshown, Lowering{"harmless-sink", "it answers a PUT, PATCH or DELETE request, which no link or form can send"}},
	{taint.InPage, Lowering{"harmless-sink", "in a page, this call can only slow the visitor's own tab or load one of the site's own files"}},
	{taint.Vouched, Lowering{"screened", "the program looks at who sent the message; check that it compares the whole origin"}},
	{taint.Unsent, Lowering{"own-request", "no link or form of another site can fill this part of a request, so its sender can only attack themselves"}},
	{taint.Segment, Lowering{"segment", "the data is one segment of the URL's path, and servlet containers refuse an encoded slash in that by default"}},
	{taint.Known, Lowering{"known-value", "the value must first match one that is stored or configured; check that nobody can store a hostile one"}},
	{taint.Unread, Lowering{"checked", "the value passes what looks like a check for this flaw, which could not be judged"}},
	{taint.Intended, Lowering{"intended", "the program hands the value on whole as a pattern or a name, so it seems to offer that on purpose"}},
	{taint.Screened, Lowering{"screened", "the program looks at the address of the host first; check that it refuses every private network, and redirects"}},
	{taint.Administered, Lowering{"administrator", "only an administrator can set this value, and is meant to"}},
	{taint.Setting, Lowering{"setting", "the data is one of the program's settings, which only someone who has signed in can change"}},
	{taint.Pathless, Lowering{string(MergedStep), "the data was merged with other nested data on the way, so it is not known to reach this sink"}},
	{taint.SavedWhole, Lowering{"saved-whole", "the row was saved whole, and nothing shows that outside data is written to this column"}},
	{taint.Key, Lowering{"lookup", "the data is given to a call without a model that seems to look something up, so it may not be in what comes back"}},
	{taint.Miscalled, Lowering{"guesses", "the flow rests on a guess that outside data has one of the program's own methods"}},
	{taint.Dispatched, Lowering{"guesses", "the flow rests on a guess at which of an object's functions a computed name picks"}},
	{taint.Rekeyed, Lowering{"guesses", "the data is stored under an unknown key, and is guessed to be read back under a constant one"}},
	{taint.Misled, Lowering{"guesses", "the flow rests on several guesses at what a call runs"}},
	{taint.Guesses, Lowering{"guesses", "the flow passes through a call that has no model, and rests on another guess as well"}},
	{taint.Distant, Lowering{"distant", "the flow is long, and passes through a call that has no model, shared state or an exception"}},
}

// lowering weighs the harm at the sink, and the doubts of the best flow.
func (r *Result) lowering(alarm taint.Alarm) *Lowering {
	if !slices.ContainsFunc(alarm.Sinks, func(s *taint.Sink) bool { return s.Model == nil || s.Model.Low == "" }) {
		return &Lowering{"harmless-sink", alarm.Sinks[0].Model.Low}
	}
	if !r.cutShort && alarm.ChosenByCaller() {
		return &Lowering{"chosen", "the library's caller names the whole program, and no shell reads the name"}
	}
	if usual := alarm.Flows[0].Usual; usual != nil {
		return &Lowering{"unusual", usual.Low}
	}
	for _, l := range lowerings {
		if alarm.Flows[0].Doubts&l.doubt != 0 {
			return &l.Lowering
		}
	}
	return nil
}
