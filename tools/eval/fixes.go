package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

//go:embed fixes.txt
var fixList string

// A fix is a commit that removes a flaw, which makes it a label by the project's own maintainers.
type fix struct {
	application, language, commit, rule string
	modules                             []string // the folders to scan, or with ! to leave out; none for all
}

// fixMargin is how many lines from a change a place may be, since a fix often only adds a check nearby.
const fixMargin = 10

func readFixes(list string) (fixes []fix) {
	for line := range strings.Lines(list) {
		if words := strings.Fields(line); len(words) >= 4 && words[0] != "#" {
			fixes = append(fixes, fix{words[0], words[1], words[2], words[3], words[4:]})
		}
	}
	return fixes
}

// scoreFixes scans the parent of each fix and, if the flaw is found there, the fix.
func scoreFixes(ctx context.Context, e *evaluation, root string) ([]figure, error) {
	var found, gone tally
	var total result
	byLanguage := map[string]*tally{"java": {}, "javascript": {}}
	for _, f := range readFixes(fixList) {
		name := f.application + "@" + f.commit
		if !e.cases.MatchString(name) {
			continue
		}
		repository := filepath.Join(root, "history", f.application)
		if _, err := os.Stat(repository); err != nil {
			return nil, fmt.Errorf("the suite needs a clone of each application: %w", err)
		}
		before, err := e.findingsAtFix(ctx, repository, f, f.commit+"^", f.commit, &total)
		var after []finding
		if len(before) > 0 {
			after, err = e.findingsAtFix(ctx, repository, f, f.commit, f.commit+"^", &total)
			after = slices.DeleteFunc(after, func(a finding) bool {
				return !slices.ContainsFunc(before, func(b finding) bool { return b.Sink.File == a.Sink.File })
			})
			gone.add(err == nil && len(after) == 0)
		}
		found.add(len(before) > 0)
		byLanguage[f.language].add(len(before) > 0)
		e.printFix(name+" "+f.rule, before, after, err)
	}
	if found.all == 0 {
		return nil, errors.New("no fix is chosen")
	}
	return []figure{
		found.atLeast("found in the parent", 70), {name: "of Java", value: byLanguage["java"].String()},
		{name: "of JavaScript", value: byLanguage["javascript"].String()}, gone.atLeast("of those, gone in the fix", 70), total.cost(),
	}, nil
}

func (e *evaluation) printFix(name string, before, after []finding, err error) {
	switch {
	case err != nil:
		e.printf("failed  %s: %v", name, err)
	case len(before) == 0:
		e.printf("missed  %s", name)
	case len(after) > 0:
		e.printf("stays   %s: %d in the parent, %d in the fix", name, len(before), len(after))
	default:
		e.printf("gone    %s: %d in the parent", name, len(before))
	}
}

// findingsAtFix scans a revision, and returns the findings that pass near where it differs from another.
func (e *evaluation) findingsAtFix(ctx context.Context, repository string, f fix, revision, other string, total *result) ([]finding, error) {
	diff, err := git(ctx, repository, "diff-tree", "-p", "--unified=0", "--no-prefix", "--ignore-all-space", other, revision)
	if err != nil {
		return nil, err
	}
	dir := filepath.Join(e.work, "fixes", f.application+"-"+strings.Replace(revision, "^", "-parent", 1))
	if err := export(ctx, repository, revision, f.scans, dir); err != nil {
		return nil, err
	}
	// All that is exported is tracked.
	r, err := e.scan(ctx, dir, "--no-gitignore", "--only-rules", f.rule)
	total.cpu, total.peakMiB = total.cpu+r.cpu, max(total.peakMiB, r.peakMiB)
	changes := changedLines(diff)
	return r.where(func(found finding) bool { return aboveLow(found) && found.passesNear(changes) }), err
}

// passesNear reports whether the sink, a placeholder or a step is within the margin of a change.
func (f finding) passesNear(changes []location) bool {
	places := append([]location{f.Sink}, f.Placeholders...)
	for _, t := range f.Traces {
		for _, s := range t.Steps {
			places = append(places, s.location)
		}
	}
	return slices.ContainsFunc(places, func(l location) bool {
		return slices.ContainsFunc(changes, func(c location) bool {
			return l.in(c.File) && c.Line-fixMargin <= l.Line && l.Line <= c.EndLine+fixMargin
		})
	})
}

// scans reports whether a file is in the modules to scan.
func (f fix) scans(file string) bool {
	chosen := !slices.ContainsFunc(f.modules, func(module string) bool { return module[0] != '!' })
	for _, module := range f.modules {
		if name, not := strings.CutPrefix(module, "!"); strings.HasPrefix(file+"/", name+"/") {
			chosen = !not
		}
	}
	return chosen
}

// export writes the chosen regular files of a revision under dir, unless that exists. It passes over
// those that a partial clone lacks.
func export(ctx context.Context, repository, revision string, chosen func(string) bool, dir string) error {
	if _, err := os.Stat(dir); err == nil {
		return nil
	}
	listing, err := git(ctx, repository, "ls-tree", "-r", "-z", revision)
	if err != nil {
		return err
	}
	var files, objects []string
	for entry := range strings.SplitSeq(listing, "\x00") {
		if info, file, _ := strings.Cut(entry, "\t"); strings.HasPrefix(info, "100") && chosen(file) && filepath.IsLocal(file) {
			files, objects = append(files, file), append(objects, strings.Fields(info)[2])
		}
	}
	cmd := exec.CommandContext(ctx, "git", "-C", repository, "cat-file", "--batch=%(objectsize)")
	cmd.Stdin = strings.NewReader(strings.Join(objects, "\n") + "\n")
	contents, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("git cat-file: %w", err)
	}
	for _, file := range files {
		header, rest, _ := bytes.Cut(contents, []byte("\n"))
		size, missing := strconv.Atoi(string(header))
		if contents = rest; missing != nil {
			continue
		}
		target := filepath.Join(dir+".partial", file)
		if err := errors.Join(os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, rest[:size], 0o644)); err != nil {
			return err
		}
		contents = rest[size+1:]
	}
	return os.Rename(dir+".partial", dir)
}
