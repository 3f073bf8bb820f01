package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// unknownVersions lists the libraries whose versions were taken to be unsafe ones for an alarm:
// at its sink, unless some sink there is as severe in any version, and along its best flow.
func (r *Result) unknownVersions(alarm taint.Alarm, severity string) (libraries []string) {
	assumed := func(at ir.ID, counts func(*queries.Entry) bool) (names []string) {
		for _, a := range r.Matcher.Assumptions(r.Program.At(at)) {
			if counts(a.Entry) {
				names = append(names, a.Library)
			}
		}
		return names
	}
	for _, sink := range alarm.Sinks {
		if severityOf(sink) != severity {
			continue
		}
		names := assumed(sink.At, func(e *queries.Entry) bool { return sink.Model != nil && e == sink.Model.Entry })
		if libraries = append(libraries, names...); names == nil {
			libraries = nil
			break
		}
	}
	flow := alarm.Flows[0]
	libraries = append(libraries, assumed(flow.Source.At, func(e *queries.Entry) bool {
		return flow.Source.Model != nil && e == flow.Source.Model.Entry
	})...)
	onTheWay := func(e *queries.Entry) bool {
		return e.Kind != queries.Sink && e.Kind != queries.Source && e.Cleans(flow.Sink.Rule.ID)
	}
	libraries = append(libraries, assumed(flow.Sink.At, onTheWay)...)
	for _, hop := range flow.Hops {
		libraries = append(libraries, assumed(hop.At, onTheWay)...)
	}
	slices.Sort(libraries)
	return slices.Compact(libraries)
}
