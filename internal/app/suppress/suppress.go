// Package suppress hides the findings that a team has decided to live with, and
// reports the suppressions that no longer do anything.
package suppress

import (
	"fmt"
	"slices"
	"time"

	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/report"
)

// Marker starts a suppression in a comment.
const Marker = "spoor:ignore"

// An Entry is a suppression, from a comment or from configuration.
type Entry struct {
	report.Suppression
	// Rules lists the rules to hide. In configuration, none means all.
	Rules []string
	// Covers says whether an entry from configuration applies to a file of the report.
	Covers func(file string) bool
	// Reaches lists the findings that an entry from a comment may be about: those of the first list that it hides any of.
	Reaches [][]*report.Finding
	// Mention marks a comment that has the marker in the middle of a sentence. It hides nothing.
	Mention bool
	// Expires is the first moment at which the entry no longer applies, unless zero.
	Expires time.Time
}

// Apply sets the suppression of each of the report's findings that an entry
// hides, and adds the notices. The rules of the report are those that ran, and
// known lists the ids of all that exist.
func Apply(r *report.Report, entries []Entry, known []string, now time.Time) {
	for _, e := range entries {
		notice := func(kind, format string, a ...any) {
			r.Notices = append(r.Notices, report.Notice{Kind: kind, Location: e.Location, Message: fmt.Sprintf(format, a...)})
		}
		switch {
		case e.Mention:
			if slices.ContainsFunc(slices.Concat(e.Reaches...), func(f *report.Finding) bool { return slices.Contains(e.Rules, f.Rule) }) {
				notice(badSuppression, "this comment hides nothing, because it does not start with %s", Marker)
			}
			continue
		case !e.Expires.IsZero() && !now.Before(e.Expires):
			notice("expired-suppression", "this suppression expired on %s and no longer applies", e.Expires.Format(time.DateOnly))
			continue
		case e.InSource && len(e.Rules) == 0:
			notice(badSuppression, "this comment names no rule and hides nothing; write %s RULE reason", Marker)
			continue
		case e.InSource && e.Reason == "":
			notice(badSuppression, "this comment gives no reason; write %s RULE reason", Marker)
		}
		for _, rule := range e.Rules {
			if !slices.Contains(known, rule) {
				notice(badSuppression, "there is no rule %q%s", rule, suggest.Hint(rule, known))
			}
		}
		if !e.hideAll(r) && e.hadItsChance(r) {
			notice(report.UnusedSuppression, "this suppression hides no finding")
		}
	}
}

const badSuppression = "bad-suppression"

// hideAll reports whether the entry applies to any finding.
func (e *Entry) hideAll(r *report.Report) (used bool) {
	if !e.InSource {
		for i := range r.Findings {
			f := &r.Findings[i]
			used = e.Covers(f.Sink.File) && e.hide(f) || used
		}
		return used
	}
	for i := 0; i < len(e.Reaches) && !used; i++ {
		for _, f := range e.Reaches[i] {
			used = e.hide(f) || used
		}
	}
	return used
}

func (e *Entry) hide(f *report.Finding) bool {
	if len(e.Rules) > 0 && !slices.Contains(e.Rules, f.Rule) {
		return false
	}
	if f.Suppression == nil {
		f.Suppression = &e.Suppression
	}
	return true
}

// hadItsChance reports whether any of the entry's rules ran.
func (e *Entry) hadItsChance(r *report.Report) bool {
	return len(e.Rules) == 0 || slices.ContainsFunc(r.Rules, func(rule report.Rule) bool { return slices.Contains(e.Rules, rule.ID) })
}
