package main

import (
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/oracle/checks"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// scoreChecks compares scans of generated checks with what hostile strings did to them.
func scoreChecks(language *checks.Language) scorer {
	return func(ctx context.Context, e *evaluation, _ string) ([]figure, error) {
		r, err := checks.Score(ctx, checks.Options{
			Language: language, Seed: e.seed, Programs: e.programs, Only: e.cases, Scan: e.checkFindings,
		})
		if err != nil {
			return nil, err
		}
		e.printGroups("trusted", r.Through.Groups, true)
		e.printGroups("false", r.Held.Groups, false)
		return []figure{
			{name: "programs, features", value: fmt.Sprintf("%d, %d", r.Programs, r.Features)},
			{name: "sinks that no string reached", value: fmt.Sprint(r.Unreached)},
			{name: "doubtful checks reported", value: tally{r.DoubtfulReported, r.Doubtful}.String()},
			tally{r.Through.Wrong, r.Through.All}.atMost("broken checks trusted", 0),
			tally{r.Held.Wrong, r.Held.All}.atMost("sound checks reported", 5),
		}, nil
	}
}

func (e *evaluation) checkFindings(ctx context.Context, tree source.Tree) ([]checks.Finding, error) {
	r, err := e.scanTree(ctx, tree)
	var findings []checks.Finding
	for _, f := range r.where(aboveLow) {
		findings = append(findings, checks.Finding{File: path.Base(f.Sink.File), Rule: f.Rule})
	}
	return findings, err
}

// printGroups prints the source of each group's first example, and of all when verbose.
func (e *evaluation) printGroups(verdict string, groups []checks.Group, withInput bool) {
	for _, g := range groups {
		e.printf("%-7s %s (%d)", verdict, g.Feature, g.Programs)
		for i, example := range g.Examples {
			if withInput {
				e.printf("    %s: %q arrives as %q", example.Features, example.Input, example.Received)
			} else {
				e.printf("    %s", example.Features)
			}
			if i == 0 || e.verbose {
				e.printf("      | %s", strings.ReplaceAll(example.Source, "\n", "\n      | "))
			}
		}
	}
}
