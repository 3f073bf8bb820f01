package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// families groups the CWEs that name one kind of weakness.
var families = map[int]string{
	22: "path", 23: "path",
	77: "command", 78: "command",
	94:  "code",
	471: "pollution", 915: "pollution", 1321: "pollution",
}

// An advisory is one labelled package of the VulcaN data set.
type advisory struct {
	name, tarball string
	families      []string
	sinks         []labelledSink
}

type labelledSink struct {
	File   string
	Lineno int
	Code   string
	// misplaced says that the package has no such file. Some labels give the right file
	// in the wrong folder, so for these the file's name alone is compared.
	misplaced bool
}

// scoreVulcan counts an advisory as found when a finding of its family of
// weakness has its sink on a labelled sink line.
func scoreVulcan(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	advisories, err := readAdvisories(dir)
	if err != nil {
		return nil, err
	}
	advisories = slices.DeleteFunc(advisories, func(a advisory) bool { return !e.cases.MatchString(a.String()) })
	outcomes, cost := e.scanEach(len(advisories), func(i int) (result, error) {
		unpacked := filepath.Join(e.work, "vulcan", advisories[i].name)
		if err := unpack(advisories[i].tarball, unpacked); err != nil {
			return result{}, err
		}
		for j, sink := range advisories[i].sinks {
			_, err := os.Stat(filepath.Join(unpacked, sink.File))
			advisories[i].sinks[j].misplaced = err != nil
		}
		return e.scan(ctx, unpacked, "--threat-model", "remote,library")
	})

	var all, exact tally
	var counts []int
	byFamily := map[string]tally{}
	for i, a := range advisories {
		findings := outcomes[i].where(func(f finding) bool { return aboveLow(f) && slices.Contains(a.families, families[f.CWE]) })
		found, asLabelled := a.match(findings)
		all.add(found)
		exact.add(asLabelled)
		counts = append(counts, len(findings))
		family := byFamily[a.families[0]]
		family.add(found)
		byFamily[a.families[0]] = family
		sink := a.sinks[0]
		e.printCase(found, outcomes[i], fmt.Sprintf("%s %s:%d `%.80s`, %d of the family",
			a, sink.File, sink.Lineno, strings.Join(strings.Fields(sink.Code), " "), len(findings)))
	}
	figures := []figure{all.atLeast("advisories found", 85)}
	for _, family := range []string{"path", "command", "code", "pollution"} {
		figures = append(figures, figure{name: "  " + family, value: byFamily[family].String()})
	}
	figures = append(figures, figure{name: "found without mending a label's folder", value: exact.String()}, ceiling("median findings of the family", median(counts), 3))
	return append(figures, cost...), ctx.Err()
}

func (a advisory) String() string { return strings.Join(a.families, "+") + " " + a.name }

// match reports whether a finding has its sink on one of the advisory's sink lines, and
// whether that holds with the label's path as it stands.
func (a advisory) match(findings []finding) (found, asLabelled bool) {
	for _, f := range findings {
		for _, s := range a.sinks {
			switch {
			case !f.Sink.covers(s.Lineno):
			case f.Sink.File == s.File:
				return true, true
			case s.misplaced && path.Base(f.Sink.File) == path.Base(s.File):
				found = true
			}
		}
	}
	return found, false
}

// readAdvisories returns those that have a tarball, a sink line and a family.
func readAdvisories(dir string) ([]advisory, error) {
	reviews, err := filepath.Glob(filepath.Join(dir, "packages", "*", "*", "*.json"))
	if err != nil {
		return nil, err
	}
	var advisories []advisory
	for _, review := range reviews {
		a, err := readReview(review)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", review, err)
		}
		folder := filepath.Dir(review)
		tarballs, _ := filepath.Glob(filepath.Join(folder, "*.tgz"))
		if len(tarballs) == 0 || len(a.families) == 0 || len(a.sinks) == 0 {
			continue
		}
		a.tarball = tarballs[0]
		a.name = path.Join(filepath.Base(filepath.Dir(folder)), filepath.Base(folder), strings.TrimSuffix(filepath.Base(a.tarball), ".tgz"))
		advisories = append(advisories, a)
	}
	return advisories, nil
}

var digits = regexp.MustCompile(`\d+`)

func readReview(name string) (advisory, error) {
	var review struct {
		// CWE is one string or a list of them.
		CWE           json.RawMessage `json:"correct_cwe"`
		Vulnerability struct {
			Locations []struct{ Sink labelledSink } `json:"vulnerability_location"`
		}
	}
	var a advisory
	data, err := os.ReadFile(name)
	if err != nil {
		return a, err
	}
	// Reviews of other weaknesses have other shapes, so an error matters only
	// when the review is one of those scored.
	err = json.Unmarshal(data, &review)
	for _, number := range digits.FindAllString(string(review.CWE), -1) {
		cwe, _ := strconv.Atoi(number)
		if family := families[cwe]; family != "" && !slices.Contains(a.families, family) {
			a.families = append(a.families, family)
		}
	}
	if review.CWE != nil && len(a.families) == 0 {
		return a, nil
	}
	for _, l := range review.Vulnerability.Locations {
		if l.Sink.Lineno > 0 {
			l.Sink.File = path.Clean(strings.TrimSpace(l.Sink.File))
			a.sinks = append(a.sinks, l.Sink)
		}
	}
	return a, err
}
