// Package suppress hides the findings that a team has decided to live with, and
// reports the suppressions that no longer do anything.
package suppress

import (
	"fmt"
	"slices"
	"strings"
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
	// Expires is the first moment at which the entry no longer applies, unless zero.
	Expires time.Time
}

// ParseComment reads the suppression on one line of a comment, which lies at
// the given place. The form is the marker, rules joined by commas, and a reason.
func ParseComment(line string, at report.Location) (Entry, bool) {
	words := strings.Fields(strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(line), "*/"), "-->"))
	start := slices.IndexFunc(words, func(word string) bool { return strings.TrimLeft(word, "/*<!-") == Marker })
	if start < 0 {
		return Entry{}, false
	}
	e := Entry{Suppression: report.Suppression{Location: at, InSource: true}}
	words = words[start+1:]
	for more := true; more && len(words) > 0; words = words[1:] {
		more = strings.HasSuffix(words[0], ",")
		e.Rules = append(e.Rules, strings.FieldsFunc(strings.TrimSuffix(words[0], ":"), func(r rune) bool { return r == ',' })...)
	}
	e.Reason = strings.TrimLeft(strings.Join(words, " "), "-: ")
	return e, true
}

// Apply sets the suppression of each of the report's findings that an entry
// hides, and adds the notices. The rules of the report are those that ran, and
// known lists the ids of all that exist.
func Apply(r *report.Report, entries []Entry, known []string, now time.Time) {
	byLine := map[report.Location][]*report.Finding{}
	for i := range r.Findings {
		f := &r.Findings[i]
		line := report.Location{File: f.Sink.File, Line: f.Sink.Line}
		byLine[line] = append(byLine[line], f)
	}
	for _, e := range entries {
		notice := func(kind, format string, a ...any) {
			r.Notices = append(r.Notices, report.Notice{Kind: kind, Location: e.Location, Message: fmt.Sprintf(format, a...)})
		}
		switch {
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
		if !e.hideAll(r, byLine) && e.hadItsChance(r) {
			notice(report.UnusedSuppression, "this suppression hides no finding")
		}
	}
}

const badSuppression = "bad-suppression"

// hideAll reports whether the entry applies to any finding.
func (e *Entry) hideAll(r *report.Report, byLine map[report.Location][]*report.Finding) (used bool) {
	if !e.InSource {
		for i := range r.Findings {
			f := &r.Findings[i]
			used = e.Covers(f.Sink.File) && e.hide(f) || used
		}
		return used
	}
	// A comment that trails a finding is about that one, and not about the next line's too.
	for line := e.Line; line <= e.Line+1 && !used; line++ {
		for _, f := range byLine[report.Location{File: e.File, Line: line}] {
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
