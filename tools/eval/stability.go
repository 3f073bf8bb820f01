package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/perturb"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// A trial is a scan that must agree with the first one.
type trial struct {
	name    string
	program perturb.Variant
	flags   []string
}

// scoreStability counts the findings that change with what should not matter.
func scoreStability(ctx context.Context, e *evaluation, _ application, dir string) ([]figure, error) {
	tree, err := source.Read(dir)
	if err != nil {
		return nil, err
	}
	first, err := e.scanTree(ctx, tree, "--jobs", "4")
	if err != nil {
		return nil, err
	}
	same, reversed, renamed := perturb.Variant{Tree: tree}, perturb.Reverse(tree), perturb.RenameFolders(tree)
	memory := fmt.Sprintf("%dMiB", max(first.peakMiB, 256))
	var figures []figure
	for _, t := range []trial{
		{fmt.Sprintf("files reversed (%.0f%% of pairs)", 100*reversed.Inverted()), reversed, nil},
		{fmt.Sprintf("folders renamed (%.0f%% of pairs)", 100*renamed.Inverted()), renamed, nil},
		{"30,000 more functions", perturb.Pad(tree, 30_000), nil},
		{"--jobs 1", same, []string{"--jobs", "1"}},
		{"--max-memory " + memory, same, []string{"--max-memory", memory}},
	} {
		f, err := e.compare(ctx, first, len(tree), t)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.name, err)
		}
		figures = append(figures, f)
	}
	return figures, nil
}

func (e *evaluation) compare(ctx context.Context, first result, files int, t trial) (figure, error) {
	f := figure{name: t.name, target: "0, or incomplete"}
	r, err := e.scanTree(ctx, t.program.Tree, t.flags...)
	if err != nil && strings.Contains(err.Error(), "stopped at the memory limit") {
		f.value, f.met = "stopped, and said so", true
		return f, nil
	} else if err != nil {
		return f, err
	}
	if want := first.Summary.Scanned + len(t.program.Tree) - files; r.Summary.Scanned != want {
		return f, fmt.Errorf("%d files were scanned, not %d", r.Summary.Scanned, want)
	}

	differences := perturb.Differences(first.verdicts(), r.verdicts(), t.program)
	for _, d := range differences {
		e.printf("differs %s: %s", t.name, d)
	}
	f.value, f.met = fmt.Sprintf("%d differ, of %d", len(differences), len(first.Findings)), len(differences) == 0
	// A file that does not parse is the same gap in both scans, so it explains no difference.
	kinds := slices.DeleteFunc(slices.Concat(first.incompleteKinds(), r.incompleteKinds()), func(kind string) bool { return kind == "syntax" })
	if slices.Sort(kinds); len(kinds) > 0 {
		f.value, f.met = fmt.Sprint(f.value, "; incomplete ", slices.Compact(kinds)), true
	}
	return f, nil
}

func (r result) verdicts() []perturb.Finding {
	var all []perturb.Finding
	for _, f := range r.Findings {
		all = append(all, perturb.Finding{File: f.Sink.File, Line: f.Sink.Line, Rule: f.Rule, Level: f.Severity})
	}
	return all
}
