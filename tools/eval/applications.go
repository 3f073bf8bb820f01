package main

import (
	"context"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed lines.txt
var lineLabels string

// A flaw is a line of an application that a finding must touch.
type flaw struct {
	rule, file string
	line       int
}

func flawsOf(folder string) ([]flaw, error) {
	var flaws []flaw
	for i, text := range strings.Split(lineLabels, "\n") {
		rest, ok := strings.CutPrefix(text, folder+" ")
		if !ok {
			continue
		}
		var f flaw
		if _, err := fmt.Sscan(rest, &f.rule, &f.file, &f.line); err != nil {
			return nil, fmt.Errorf("lines.txt:%d: %w", i+1, err)
		}
		flaws = append(flaws, f)
	}
	return flaws, nil
}

// scoreLines counts a flaw as reported when its line is the sink of a finding
// of its rule above low, or lies on that finding's trace.
func scoreLines(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	flaws, err := flawsOf(filepath.Base(dir))
	if err != nil {
		return nil, err
	}
	r, err := e.scan(ctx, dir)
	if err != nil {
		return nil, err
	}
	var lines tally
	for _, want := range flaws {
		found := slices.ContainsFunc(r.Findings, func(f finding) bool {
			return aboveLow(f) && f.Rule == want.rule && f.touches(func(l location) bool { return l.covers(want.line) && l.in(want.file) })
		})
		if lines.add(found); !found {
			e.printf("missed  %s:%d %s", want.file, want.line, want.rule)
		}
	}
	findings := r.where(aboveLow)
	if e.verbose {
		for _, f := range findings {
			e.printFinding("finding", f)
		}
	}
	return []figure{lines.atLeast("known flaws reported", 100), countAboveLow(findings), r.cost()}, nil
}

// scoreQuiet scores an application that has no known flaw.
func scoreQuiet(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	r, err := e.scan(ctx, dir)
	if err != nil {
		return nil, err
	}
	findings := r.where(aboveLow)
	for _, f := range findings {
		e.printFinding("false", f)
	}
	return []figure{ceiling("findings above low", float64(len(findings)), 0), r.cost()}, nil
}

// sampleFindings prints a seeded sample of the findings in an application
// that has no labels, for someone to read.
func sampleFindings(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	const sampleSize = 50
	r, err := e.scan(ctx, dir)
	if err != nil {
		return nil, err
	}
	findings := r.where(aboveLow)
	sample := rand.New(rand.NewPCG(1, 1)).Perm(len(findings))[:min(sampleSize, len(findings))]
	slices.Sort(sample)
	for _, i := range sample {
		e.printFinding("sample", findings[i])
	}
	return []figure{countAboveLow(findings), r.cost()}, nil
}

func countAboveLow(findings []finding) figure {
	return figure{name: "findings above low", value: fmt.Sprint(len(findings))}
}
