package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
)

// Cause is a place at which one edit would stop every trace of several findings of a rule.
type Cause struct {
	// ID is the same for those findings, and for no other in the report.
	ID string `json:"id"`
	Location
	// Message says what the data does there.
	Message string `json:"message"`
	// Findings is how many have this cause.
	Findings int `json:"findings"`
}

// A spot is a step as several traces may share it. The message tells apart the values at one place.
type spot struct {
	Location
	message string
}

func (s Step) spot() spot { return spot{s.Location, s.Message} }

// A candidate is a spot, and the findings without a cause that pass it on all their traces.
type candidate struct {
	spot
	members []member
}

// A member is a finding, and how many steps its best trace has after the spot.
type member struct {
	*Finding
	distance int
}

func (c *candidate) distance() (sum int) {
	for _, m := range c.members {
		sum += m.distance
	}
	return sum
}

// compareCandidates orders those with equally many members. The best place is the last one
// shared, where most is known of the value's use.
func compareCandidates(a, b *candidate) int {
	return cmp.Or(a.distance()-b.distance(), strings.Compare(a.message, b.message), a.compare(b.Location))
}

// findCauses gives the findings their causes: again and again, the spot that most of the rest share.
func findCauses(findings []Finding) {
	bySize := make([][]*candidate, len(findings)+1)
	for _, c := range candidates(findings) {
		bySize[len(c.members)] = append(bySize[len(c.members)], c)
	}
	for size := len(findings); size > 1; size-- {
		slices.SortStableFunc(bySize[size], compareCandidates)
		for _, c := range bySize[size] {
			c.members = slices.DeleteFunc(c.members, func(m member) bool { return m.Cause != nil })
			if left := len(c.members); left < size {
				bySize[left] = append(bySize[left], c)
				continue
			}
			first := slices.MinFunc(c.members, func(a, b member) int { return strings.Compare(a.ID, b.ID) })
			cause := &Cause{ID: fmt.Sprintf("%.8x", sha256.Sum256([]byte(first.ID))), Location: c.Location, Message: c.message, Findings: size}
			for _, m := range c.members {
				m.Cause = cause
			}
		}
	}
}

// candidates keeps low findings apart from the others, since most reports only count them.
func candidates(findings []Finding) []*candidate {
	type key struct {
		spot
		rule string
		low  bool
	}
	var all []*candidate
	index := map[key]*candidate{}
	for i := range findings {
		f := &findings[i]
		places := f.placesToFix()
		for j, step := range places {
			k := key{step.spot(), f.Rule, f.Severity == Low}
			if index[k] == nil {
				index[k] = &candidate{spot: k.spot}
				all = append(all, index[k])
			}
			index[k].members = append(index[k].members, member{f, len(places) - 1 - j})
		}
	}
	return all
}

// placesToFix returns the steps that all of a finding's traces have, once each. A helper's are left
// out, since it serves other data too. Where a template takes the data in, that alone is the place.
func (f *Finding) placesToFix() []Step {
	if len(f.Placeholders) > 0 {
		return []Step{f.Placeholders[0].asPlaceholder()}
	}
	passed := map[spot]int{}
	var shared []Step
	for i, t := range f.Traces {
		for _, step := range t.Steps {
			if step.InHelper || passed[step.spot()] != i {
				continue
			}
			if passed[step.spot()]++; i == len(f.Traces)-1 {
				shared = append(shared, step)
			}
		}
	}
	return shared
}

func (e Endpoint) asPlaceholder() Step {
	return Step{Location: e.Location, Message: "is put into the text at " + e.Text}
}

// groups returns the findings by cause. The groups are in the order of their best findings, a
// larger one ahead of its equals, and each has its best finding first.
func groups(findings []Finding) [][]Finding {
	var all [][]Finding
	index := map[string]int{}
	for _, f := range bestFirst(findings) {
		if f.Cause != nil {
			if i, known := index[f.Cause.ID]; known {
				all[i] = append(all[i], f)
				continue
			}
			index[f.Cause.ID] = len(all)
		}
		all = append(all, []Finding{f})
	}
	for _, group := range all {
		slices.SortStableFunc(group[1:], func(a, b Finding) int { return cmp.Or(compareGrades(&a, &b), compareFindings(a, b)) })
	}
	slices.SortStableFunc(all, func(a, b []Finding) int { return cmp.Or(compareGrades(&a[0], &b[0]), len(b)-len(a)) })
	return all
}

// untracedNote warns of the findings in a group whose other sources may not pass its cause.
func untracedNote(group []Finding) string {
	n := 0
	for _, f := range group {
		if len(f.Sources) > len(f.Traces) && len(f.Placeholders) == 0 {
			n++
		}
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" (for %d of them, further sources may come another way)", n)
}
