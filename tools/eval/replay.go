package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// replayedCommits is how far back from the checked-out commit a replay starts, along first parents.
const replayedCommits = 100

// A replay counts what --diff-base says of each commit of a history.
type replay struct {
	*evaluation
	dir string
	// stored is the report on the last commit that was scanned, with -reuse.
	stored string

	commits, gated, blocked, fresh, untouched, fixed int
	total                                            result
}

// scoreReplay puts each of a repository's last commits through --diff-base.
func scoreReplay(ctx context.Context, e *evaluation, repository string) ([]figure, error) {
	dir, remove, err := e.tempDir()
	if err != nil {
		return nil, err
	}
	defer remove()
	r := &replay{evaluation: e, dir: filepath.Join(dir, "clone")}
	if _, err := git(ctx, ".", "clone", "--quiet", "--shared", "--no-checkout", "--", repository, r.dir); err != nil {
		return nil, fmt.Errorf("the suite needs its history: %w", err)
	}
	listing, err := git(ctx, r.dir, "rev-list", "--first-parent", "--min-parents=1", "--reverse", "--max-count="+strconv.Itoa(replayedCommits), "HEAD")
	if err != nil {
		return nil, err
	}
	for commit := range strings.FieldsSeq(listing) {
		if commit = commit[:10]; !e.cases.MatchString(commit) {
			r.stored = ""
		} else if err := r.step(ctx, commit); err != nil {
			return nil, fmt.Errorf("%s: %w", commit, err)
		}
	}
	if r.commits == 0 {
		return nil, errors.New("no commit is chosen")
	}
	untouched := ceiling("new in untouched code", float64(r.untouched), 0)
	untouched.value += fmt.Sprintf(" of %d new", r.fresh)
	return []figure{
		{name: "commits", value: fmt.Sprintf("%d, %d of them through --diff-base", r.commits, r.gated)},
		{name: "commits with a new finding above low", value: strconv.Itoa(r.blocked)},
		untouched,
		{name: "fixed or no longer scanned", value: strconv.Itoa(r.fixed)},
		r.total.cost(),
	}, nil
}

func (r *replay) step(ctx context.Context, commit string) error {
	r.commits++
	changes, err := checkOut(ctx, r.dir, commit)
	if err != nil {
		return err
	}
	var found result
	gate := true
	if r.reuse {
		if gate, found, err = r.againstStored(ctx); err != nil {
			return err
		}
	}
	if gate {
		r.gated++
		if found, err = r.measured(ctx, "--diff-base", "HEAD^"); err != nil {
			return err
		}
	}
	if len(found.Findings) > 0 || r.verbose {
		r.printf("-- %s: %d new, %d fixed [%.1f s]", commit, len(found.Findings), found.Summary.Fixed, found.cpu.Seconds())
	}
	r.fresh, r.untouched, r.fixed = r.fresh+len(found.Findings), r.untouched+r.countUntouched(found, changes), r.fixed+found.Summary.Fixed
	if slices.ContainsFunc(found.Findings, aboveLow) {
		r.blocked++
	}
	return nil
}

// againstStored scans the commit with its parent's report as the baseline, which takes one analysis
// and not two. If anything is new then, or there is no such report, --diff-base must decide.
func (r *replay) againstStored(ctx context.Context) (gate bool, found result, err error) {
	names, err := git(ctx, r.dir, "diff-tree", "-r", "-z", "--name-only", "HEAD^", "HEAD")
	if err != nil || r.stored != "" && !slices.ContainsFunc(strings.FieldsFunc(names, func(c rune) bool { return c == 0 }), mayBeRead) {
		return false, result{}, err
	}
	next := filepath.Join(filepath.Dir(r.dir), "next.json")
	flags := []string{"--show-hidden", "-o", "json=" + next}
	if r.stored != "" {
		flags = append(flags, "--baseline", r.stored)
	}
	if found, err = r.measured(ctx, flags...); err != nil {
		return false, result{}, err
	}
	gate, r.stored = r.stored == "" || len(found.Findings) > 0, filepath.Join(filepath.Dir(r.dir), "stored.json")
	return gate, found, os.Rename(next, r.stored)
}

// mayBeRead is false of documents, styles, images, and JSON that is no manifest.
func mayBeRead(file string) bool {
	switch path.Ext(file) {
	case ".md", ".txt", ".css", ".scss", ".less", ".png", ".jpg", ".gif", ".svg":
		return false
	case ".json":
		name := path.Base(file)
		return strings.Contains(name, "package") || strings.Contains(name, "config") || strings.Contains(name, "shrinkwrap")
	}
	return true
}

func (r *replay) measured(ctx context.Context, flags ...string) (result, error) {
	found, err := r.scan(ctx, r.dir, flags...)
	r.total.cpu, r.total.peakMiB = r.total.cpu+found.cpu, max(r.total.peakMiB, found.peakMiB)
	return found, err
}
