package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plural"
)

// A fold counts the findings of one rule, severity and kind of lowering that a report leaves out.
type fold struct {
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	// Lowered is that of the first. Others of its kind may word their reason otherwise.
	Lowered *Lowering `json:"lowered,omitempty"`
	Count   int       `json:"count"`

	varied bool
}

// hides reports whether a finding is only counted. One without a severity never is.
func (o Options) hides(f Finding) bool { return f.Severity != 0 && f.Severity < o.MinSeverity }

// shown returns the findings that a report lists.
func (r *Report) shown(o Options) []Finding {
	return slices.DeleteFunc(r.asked(o), o.hides)
}

// leftOut returns the findings that a report only counts.
func (r *Report) leftOut(o Options) []Finding {
	return slices.DeleteFunc(r.asked(o), func(f Finding) bool { return !o.hides(f) })
}

func (r *Report) asked(o Options) []Finding {
	if o.All {
		return r.all()
	}
	return slices.Clone(r.Findings)
}

// folds counts what a report leaves out, the most severe and then the most frequent first.
func (r *Report) folds(o Options) []fold {
	type key struct {
		rule, kind string
		severity   Severity
	}
	var folds []fold
	index := map[key]int{}
	for _, f := range r.leftOut(o) {
		k := key{rule: f.Rule, severity: f.Severity}
		if f.Lowered != nil {
			k.kind = f.Lowered.Kind
		}
		i, known := index[k]
		if !known {
			i, index[k] = len(folds), len(folds)
			folds = append(folds, fold{Rule: f.Rule, Severity: f.Severity, Lowered: f.Lowered})
		}
		folds[i].Count++
		if first := folds[i].Lowered; first != nil && f.Lowered != nil && first.Reason != f.Lowered.Reason {
			folds[i].varied = true
		}
	}
	slices.SortStableFunc(folds, func(a, b fold) int {
		return cmp.Or(cmp.Compare(b.Severity, a.Severity), b.Count-a.Count, strings.Compare(a.Rule, b.Rule))
	})
	return folds
}

func (f fold) String() string {
	text := fmt.Sprintf("%d %s %s", f.Count, f.Severity, f.Rule)
	switch {
	case f.Lowered == nil:
		return text
	case f.varied:
		text += ", lowered for reasons such as this: "
	default:
		text += ", lowered: "
	}
	return text + shorten(cmp.Or(f.Lowered.Reason, f.Lowered.Kind), reasonLimit)
}

// foldHeading introduces some folds, and is empty without any.
func foldHeading(folds []fold) string {
	total, lowest := 0, None
	for _, f := range folds {
		total, lowest = total+f.Count, min(lowest, f.Severity)
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("%s not listed (use --min-severity %s)", plural.Count(total, "finding"), lowest)
}

// foldNotices tells of what a report leaves out, for the formats that have no place for counts.
func (r *Report) foldNotices(o Options) []Notice {
	var notices []Notice
	for _, f := range r.folds(o) {
		notices = append(notices, Notice{Kind: "min-severity", Message: "Not listed: " + f.String()})
	}
	return notices
}
