package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// commits are NodeBB's. Each is compared with its first parent.
var commits = []string{"0873407055", "22dc21622a", "709b919414", "f5f9439ee7"}

// scoreCommits counts what --diff-base calls new in code that a commit leaves alone.
func scoreCommits(ctx context.Context, e *evaluation, repository string) ([]figure, error) {
	dir, remove, err := e.tempDir()
	if err != nil {
		return nil, err
	}
	defer remove()
	if _, err := git(ctx, ".", "clone", "--quiet", "--shared", "--no-checkout", "--", repository, dir); err != nil {
		return nil, fmt.Errorf("the suite needs its history: %w", err)
	}
	var figures []figure
	for _, commit := range commits {
		if !e.cases.MatchString(commit) {
			continue
		}
		e.printf("-- %s", commit)
		f, err := e.scoreCommit(ctx, dir, commit)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", commit, err)
		}
		figures = append(figures, f)
	}
	if len(figures) == 0 {
		return nil, errors.New("no commit is chosen")
	}
	return figures, nil
}

func (e *evaluation) scoreCommit(ctx context.Context, dir, commit string) (figure, error) {
	changes, err := checkOut(ctx, dir, commit)
	if err != nil {
		return figure{}, err
	}
	r, err := e.scan(ctx, dir, "--diff-base", "HEAD^")
	if err != nil {
		return figure{}, err
	}
	f := ceiling(commit+": new in untouched code", float64(e.countUntouched(r, changes)), 0)
	f.value += fmt.Sprintf(" of %d new", len(r.Findings))
	return f, nil
}

// checkOut checks a commit out, and returns the lines in which it differs from its first parent.
func checkOut(ctx context.Context, dir, commit string) ([]location, error) {
	if _, err := git(ctx, dir, "checkout", "--quiet", "--force", "--detach", commit); err != nil {
		return nil, err
	}
	diff, err := git(ctx, dir, "diff-tree", "-p", "--unified=0", "--no-prefix", "HEAD^", "HEAD")
	return changedLines(diff), err
}

// countUntouched prints each new finding, and counts those that no change explains.
func (e *evaluation) countUntouched(r result, changes []location) (untouched int) {
	changed := func(l location) bool {
		return slices.ContainsFunc(changes, func(c location) bool { return c.File == l.File && (c.covers(l.Line) || l.covers(c.Line)) })
	}
	for _, f := range r.Findings {
		if f.newThrough(changed) {
			e.printFinding("changed", f)
		} else {
			untouched++
			e.printFinding("new", f)
		}
	}
	return untouched
}

// newThrough reports whether the sink, a new source, or a trace from one is at a changed place.
// A trace from an old source says nothing of why the finding is new.
func (f finding) newThrough(changed func(location) bool) bool {
	fresh := slices.DeleteFunc(slices.Clone(f.Sources), func(s origin) bool { return !s.New })
	if len(fresh) == 0 {
		fresh = f.Sources
	}
	return changed(f.Sink) || slices.ContainsFunc(fresh, func(s origin) bool {
		return changed(s.location) || slices.ContainsFunc(f.Traces, func(t trace) bool {
			return len(t.Steps) > 0 && t.Steps[0].File == s.File && t.Steps[0].Line == s.Line &&
				slices.ContainsFunc(t.Steps, func(s step) bool { return changed(s.location) })
		})
	})
}

var hunkHeader = regexp.MustCompile(`^@@ -\S+ \+(\d+)(?:,(\d+))? @@`)

// changedLines reads a diff without context. A deletion changes the two lines around it.
func changedLines(diff string) []location {
	var changes []location
	file := ""
	for line := range strings.Lines(diff) {
		if name, ok := strings.CutPrefix(line, "+++ "); ok {
			file = strings.TrimSpace(name)
		} else if m := hunkHeader.FindStringSubmatch(line); m != nil {
			start, _ := strconv.Atoi(m[1])
			count, _ := strconv.Atoi(m[2])
			if m[2] == "0" {
				count = 2
			}
			changes = append(changes, location{File: file, Line: start, EndLine: start + max(count, 1) - 1})
		}
	}
	return changes
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, "git", append([]string{"-C", dir}, args...)...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("git %s: %s", args[0], strings.TrimSpace(string(exit.Stderr)))
	}
	return string(out), err
}
