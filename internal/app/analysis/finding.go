package analysis

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// Location is a piece of source text.
type Location struct {
	Func *ir.Func // its File holds the text
	Span ir.Span
}

// Finding is the data that breaks one rule at one sink.
type Finding struct {
	Rule     *queries.Rule
	Severity string // the rule's, unless the sink has its own
	At       ir.ID
	// Sink runs from the name of the callee or property to the end of the tainted operand.
	Sink    Location
	Sources []Source // nearest first
	// Guesses are those that the best flow rests on.
	Guesses []Guess
	Lowered *Lowering
	// Placeholders are where a template in another file takes the data in.
	Placeholders []ir.Excerpt
	// UnknownVersions names the libraries that are taken to be in an unsafe version.
	UnknownVersions []string

	alarms []taint.Alarm
}

// Source is where a finding's data enters.
type Source struct {
	Location
	At    ir.ID
	Label string
	// Trace runs from the source to the sink. Only the first few sources have one.
	Trace []Step
	// Doubted says that Trace alone would lower the finding.
	Doubted bool
}

// Step is one move of a trace.
type Step struct {
	Location
	Text     string
	Value    string // the name of the data as it comes to the step
	Kind     StepKind
	InHelper bool // its function goes on to return the data to a caller
	Assumed  bool // it passes through a call that has no body and no model
	// Guess is the mark that the step gives its flow, if any, and Note the words for it.
	Guess Guess
	Note  string

	marks taint.Marks
}

var severities = []string{"low", "medium", "high", "critical"}

// From returns a finding as it would be with only some of its sources, or false if none of those reaches its sink.
func (r *Result) From(f Finding, sources map[Location]bool) (Finding, bool) {
	var alarms []taint.Alarm
	for _, alarm := range f.alarms {
		if part := alarm.From(func(s *taint.Source) bool { return sources[r.locate(s.At)] }); len(part.Flows) > 0 {
			alarms = append(alarms, part)
		}
	}
	if len(alarms) == 0 {
		return f, false
	}
	return r.findingsOf(alarms)[0], true
}

func (r *Result) findingsOf(alarms []taint.Alarm) (findings []Finding) {
	for _, alarm := range alarms {
		slices.SortStableFunc(alarm.Flows, compareFlows)
		first := alarm.Flows[0].Sink
		f := Finding{Rule: first.Rule, At: first.At, Sink: r.sinkLocation(first), Guesses: guessesOf(alarm.Flows[0])}
		f.Lowered, f.alarms = r.lowering(alarm), []taint.Alarm{alarm}
		for _, sink := range alarm.Sinks {
			severity := severityOf(sink)
			if slices.Index(severities, severity) > slices.Index(severities, f.Severity) {
				f.Severity = severity
			}
			f.Sink.Span.End = max(f.Sink.Span.End, r.sinkLocation(sink).Span.End)
			f.addPlaceholders(sink.Model)
		}
		f.UnknownVersions = r.unknownVersions(alarm, f.Severity)
		for _, flow := range alarm.Flows {
			source := Source{Location: r.locate(flow.Source.At), At: flow.Source.At, Label: flow.Source.Label}
			if flow.Hops != nil {
				source.Trace, source.Doubted = r.trace(flow), flow.Doubts != 0
			}
			f.addSource(source)
		}
		findings = append(findings, f)
	}
	slices.SortStableFunc(findings, compareFindings)
	// A frontend may lower one piece of source more than once, as it does a finally block.
	merged := findings[:0]
	for _, f := range findings {
		if n := len(merged); n > 0 && compareFindings(merged[n-1], f) == 0 {
			if f.Lowered == nil && merged[n-1].Lowered != nil {
				f, merged[n-1] = merged[n-1], f
			}
			merged[n-1].alarms = append(merged[n-1].alarms, f.alarms...)
			for _, source := range f.Sources {
				merged[n-1].addSource(source)
			}
		} else {
			merged = append(merged, f)
		}
	}
	return merged
}

func severityOf(sink *taint.Sink) string { return cmp.Or(sink.Severity, sink.Rule.Severity) }

func compareFindings(a, b Finding) int {
	return cmp.Or(cmp.Compare(a.Sink.Func.File.Path, b.Sink.Func.File.Path), cmp.Compare(a.Sink.Span.Start, b.Sink.Span.Start), cmp.Compare(a.Rule.ID, b.Rule.ID))
}

func (f *Finding) addPlaceholders(sink *queries.Model) {
	if sink == nil {
		return
	}
	f.Placeholders = append(f.Placeholders, sink.Placeholders...)
	slices.SortFunc(f.Placeholders, func(a, b ir.Excerpt) int {
		return cmp.Or(cmp.Compare(a.File.Path, b.File.Path), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	f.Placeholders = slices.Compact(f.Placeholders)
}

func (f *Finding) addSource(s Source) {
	if !slices.ContainsFunc(f.Sources, func(known Source) bool { return known.Func.File == s.Func.File && known.Span == s.Span }) {
		f.Sources = append(f.Sources, s)
	}
}

func (r *Result) locate(id ir.ID) Location {
	f, v := r.Program.At(id)
	return Location{f, f.Instrs[v].Span}
}

// callLocation starts at the callee's name, so that a long chain of calls shows the right link.
func (r *Result) callLocation(id ir.ID) Location {
	l := r.locate(id)
	if call := r.Program.Instr(id).Call(); call != nil && l.Span.Start < call.NameSpan.Start && call.NameSpan.Start < l.Span.End {
		l.Span.Start = call.NameSpan.Start
	}
	return l
}

func (r *Result) sinkLocation(s *taint.Sink) Location {
	f, v := r.Program.At(s.At)
	l, in := r.callLocation(s.At), &f.Instrs[v]
	call := in.Call()
	if call == nil {
		return l
	}
	for i, arg := range in.Args[ir.FirstArg:] {
		if f.IDOf(arg) != s.Operand || i >= len(call.ArgSpans) || call.ArgSpans[i].End <= l.Span.Start {
			continue
		}
		l.Span.End = call.ArgSpans[i].End
	}
	return l
}
