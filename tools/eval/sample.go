package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
)

// scoreSample draws findings above low from each application, and gives the share of each label.
func scoreSample(ctx context.Context, e *evaluation, root string) ([]figure, error) {
	rows, err := parseLabels(findingLabels)
	if err != nil {
		return nil, err
	}
	labels := map[string]string{}
	for _, r := range rows {
		labels[r.hash] = r.label
	}
	var figures []figure
	for _, g := range labelGroups {
		if g.draws == 0 {
			continue
		}
		scanned, findings, err := e.scanGroup(ctx, g, root)
		if err != nil {
			return nil, err
		}
		counts, all := map[string]int{}, 0
		for i, repository := range scanned {
			for _, f := range draw(findings[i], repository, e.seed, g.draws) {
				label := cmp.Or(labels[f.hash(repository)], "unlabelled")
				if counts[label], all = counts[label]+1, all+1; label == "unlabelled" {
					e.printFinding(label+" "+path.Base(repository), f)
				}
			}
		}
		if all > 0 {
			figures = append(figures, tally{counts["TRUE"], all}.atLeast(g.name+": TRUE", 80), figure{
				name:  g.name + ": NOISE, FALSE, unlabelled",
				value: fmt.Sprintf("%d, %d, %d", counts["NOISE"], counts["FALSE"], counts["unlabelled"]),
			})
		}
	}
	if len(figures) == 0 {
		return nil, errors.New("no chosen application is checked out and has a finding")
	}
	return figures, nil
}

func (f finding) hash(repository string) string {
	return rowHash(repository, f.Rule, f.Sink.File, f.Sink.Line)
}

// draw ranks findings by a hash of the seed and their place, so a rescan that adds or removes some
// keeps the rest of the sample.
func draw(findings []finding, repository string, seed uint64, most int) []finding {
	rank := func(f finding) string { return f.hash(fmt.Sprint(seed, " ", repository)) }
	findings = slices.SortedFunc(slices.Values(findings), func(a, b finding) int { return cmp.Compare(rank(a), rank(b)) })
	return findings[:min(most, len(findings))]
}
