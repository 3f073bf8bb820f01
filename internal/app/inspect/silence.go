package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// shown is how many items of one kind an explanation lists.
const shown = 3

// explainSilence says why the sinks of one rule at one instruction give no finding.
func (e *explainer) explainSilence(rule *queries.Rule, sinks []*taint.Sink) {
	var approaches []taint.Approach
	for _, s := range sinks {
		approaches = append(approaches, e.lenient.Taint.Approaches(s)...)
	}
	// The sources that the scan had come first. Any public parameter is one of the
	// library model, so those say the least.
	rank := func(a taint.Approach) int {
		switch {
		case a.Source.Label == "library" && !e.distrusts(a.Source.Label):
			return 3
		case a.Foreign:
			return 2
		case !e.distrusts(a.Source.Label):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(approaches, func(a, b taint.Approach) int { return rank(a) - rank(b) })

	prefix := "  Not reported as " + rule.ID + ": "
	switch {
	case !e.project.Runs(rule.ID):
		e.line("%sthe rule is not selected; see only_rules and skip_rules.", prefix)
	case (len(approaches) == 0 || rank(approaches[0]) == 3) && e.afterFolder(sinks):
		e.explainAfterFolder(sinks[0].Model)
	case len(approaches) == 0 || rank(approaches[0]) == 3:
		e.line("%sno source reaches it.", prefix)
		e.explainUnreached(sinks)
		if len(approaches) > 0 && approaches[0].Obstacle.Kind == taint.NoObstacle && !approaches[0].Foreign {
			e.line("    With --threat-model library, this would be a source: %s", e.cite(approaches[0].Source.At))
		}
	default:
		var said []string
		for _, a := range approaches {
			if reason := e.reason(a); rank(a) == rank(approaches[0]) && len(said) < shown && !slices.Contains(said, reason) {
				e.line("%s%s.", prefix, reason)
				e.explainApproach(a)
				said, prefix = append(said, reason), "  And on another way, "
			}
		}
	}
}

// afterFolder reports whether sinks look only at the start of a path that has untrusted text further on.
func (e *explainer) afterFolder(sinks []*taint.Sink) bool {
	return !slices.ContainsFunc(sinks, func(s *taint.Sink) bool { return s.Model == nil || !s.Model.Leading || len(e.held(s.Operand)) == 0 })
}

func (e *explainer) explainAfterFolder(sink *queries.Model) {
	e.line(`  Not reported as %s: the untrusted text comes after a folder, and the call refuses a ".." segment.`, sink.Rule)
	e.line("    The sink is %s.", describeModel(sink))
}

func (e *explainer) distrusts(label string) bool {
	return ownLabel(label) || slices.Contains(e.project.ThreatModels, label)
}

func (e *explainer) reason(a taint.Approach) string {
	rule := a.Sink.Rule
	switch kind := a.Obstacle.Kind; {
	case a.Foreign:
		return fmt.Sprintf("the data that reaches it has the label %s, and the rule reports %s",
			a.Source.Label, cmp.Or(strings.Join(rule.Labels, ", "), "others"))
	case kind == taint.Cleaned:
		return e.describeCleaners(a.Obstacle.Cleaners) + " stopped it"
	case kind == taint.Scalar:
		return "the data became a number, a boolean, an enum, a UUID or a date, which cannot carry the flaw"
	case kind == taint.FixedHost:
		return "the data comes after a constant that fixes the URL's host"
	case kind == taint.Altered:
		return "the sink needs the source's very value, and this one was computed from it"
	case kind == taint.Changed:
		return "the text is changed, or joined to other text, so that it cannot carry the flaw"
	case kind == taint.Together:
		return "several checks and changes together stopped it, of which the last is below"
	case kind == taint.Apart:
		return "the source is in another program of the repository, and programs share no objects"
	case !e.distrusts(a.Source.Label):
		return fmt.Sprintf("its source is %s, which is not in the threat model; add --threat-model %s",
			a.Source.Label, strings.Join(append(slices.Clone(e.project.ThreatModels), a.Source.Label), ","))
	case e.prog.Instr(a.Sink.At).Op == ir.OpStore && a.Sink.Model == nil:
		return "untrusted data must choose both the key and an object that may be a prototype, and it does not"
	}
	return "data from a source comes near, but is cleaned or narrowed on the way; spoor flow --as-rule shows how far it gets"
}

func (e *explainer) describeCleaners(cleaners []taint.Cleaner) string {
	if len(cleaners) == 0 {
		return "a check"
	}
	c, kind := cleaners[0], "sanitizer"
	if c.Declared {
		return "the declared shape of " + code(e.prog, c.At)
	}
	if c.Guard {
		kind = "guard"
	}
	if c.Model == nil {
		return fmt.Sprintf("the %s %s", kind, code(e.prog, c.At))
	}
	return fmt.Sprintf("the %s %q", kind, c.Model.Match)
}

func (e *explainer) explainApproach(a taint.Approach) {
	rows := [][]string{{"source", e.cite(a.Source.At)}}
	if o := a.Obstacle; !a.Foreign && o.Kind != taint.NoObstacle && o.Kind != taint.Apart {
		if len(o.Cleaners) == 0 {
			rows = append(rows, []string{"stopped", e.cite(o.At)})
		}
		for _, c := range o.Cleaners[:min(len(o.Cleaners), shown)] {
			row := []string{"stopped", e.cite(c.At)}
			if c.Model != nil && c.Model.Origin.Line > 0 {
				row[1] += "  (" + origin(c.Model.Origin) + ")"
			}
			rows = append(rows, row)
		}
	}
	if a.Sink.Model != nil {
		rows = append(rows, []string{"sink", describeModel(a.Sink.Model)})
	}
	e.table("    ", rows)
}
