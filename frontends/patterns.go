package frontends

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/internal/globs"
	"github.com/spoor-sast/spoor/ir"
)

// A pattern is a glob with the conventions of .gitignore.
type pattern struct {
	glob       string
	anchored   bool // matches the whole path, not just the last name
	folderOnly bool
}

type patterns []pattern

func newPattern(glob string) pattern {
	var p pattern
	glob, p.folderOnly = strings.CutSuffix(glob, "/")
	p.anchored = strings.Contains(glob, "/")
	p.glob = strings.TrimPrefix(glob, "/")
	// To git, a/** is what lies in a. To doublestar it is a too.
	if strings.HasSuffix(p.glob, "/**") {
		p.glob += "/*"
	}
	return p
}

func (p pattern) matches(entry string, isFolder bool) bool {
	if p.folderOnly && !isFolder {
		return false
	}
	if !p.anchored {
		entry = path.Base(entry)
	}
	return doublestar.MatchUnvalidated(p.glob, entry)
}

// Globs returns a test of whether any glob matches a file's path from the root,
// in the sense of Options.Exclude.
func Globs(texts []string) (func(path string) bool, error) {
	ps, err := parseGlobs("path", texts)
	if err != nil {
		return nil, err
	}
	return func(path string) bool { return ps.cover(path, false) }, nil
}

func parseGlobs(kind string, texts []string) (patterns, error) {
	var ps patterns
	for _, glob := range texts {
		if err := globs.Check(glob); err != nil {
			return nil, fmt.Errorf("%s pattern %w", kind, err)
		}
		if strings.HasPrefix(glob, "./") {
			glob = glob[1:]
		}
		ps = append(ps, newPattern(glob))
	}
	return ps, nil
}

// cover reports whether a pattern matches the entry or a folder around it.
func (ps patterns) cover(entry string, isFolder bool) bool {
	for ; len(ps) > 0 && entry != "." && entry != "/"; entry, isFolder = path.Dir(entry), true {
		if slices.ContainsFunc(ps, func(p pattern) bool { return p.matches(entry, isFolder) }) {
			return true
		}
	}
	return false
}

// An ignoreFile is a .gitignore, with those of the folders around it.
type ignoreFile struct {
	outer  *ignoreFile
	prefix string // its folder and a slash; empty at the root
	rules  []ignoreRule
}

// An ignoreRule is a line of a .gitignore.
type ignoreRule struct {
	glob                          globs.Git
	anchored, folderOnly, negated bool
}

// ignores lets the last match of the innermost file decide, as git does.
func (f *ignoreFile) ignores(entry string, isFolder bool) bool {
	for ; f != nil; f = f.outer {
		for i := len(f.rules) - 1; i >= 0; i-- {
			rule, subject := &f.rules[i], entry[len(f.prefix):]
			if !rule.anchored {
				subject = path.Base(subject)
			}
			if (isFolder || !rule.folderOnly) && rule.glob.Match(subject) {
				return !rule.negated
			}
		}
	}
	return false
}

func parseIgnores(src string) (rules []ignoreRule) {
	for line := range strings.SplitSeq(src, "\n") {
		glob := strings.TrimRight(line, " ")
		if escapes := len(glob) - len(strings.TrimRight(glob, `\`)); escapes%2 == 1 && glob != line {
			glob += " "
		}
		var rule ignoreRule
		glob, rule.negated = strings.CutPrefix(glob, "!")
		glob, rule.folderOnly = strings.CutSuffix(glob, "/")
		rule.anchored = strings.Contains(glob, "/")
		var ok bool
		if rule.glob, ok = globs.ParseGit(strings.TrimPrefix(glob, "/")); ok && glob != "" && line[0] != '#' {
			rules = append(rules, rule)
		}
	}
	return rules
}

// readIgnores adds the .gitignore of a folder, if it has one, to outer.
func (w *walker) readIgnores(dir string, outer *ignoreFile) *ignoreFile {
	if w.opts.NoGitignore {
		return nil
	}
	name := path.Join(dir, ".gitignore")
	src, err := w.root.Read(name)
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			w.prog.Report(ir.Diagnostic{Cause: causeUnreadable, Path: name, Message: "not applied: " + err.Error()})
		}
		return outer
	}
	return &ignoreFile{outer: outer, prefix: strings.TrimSuffix(name, ".gitignore"), rules: parseIgnores(string(src))}
}

// ignoresAbove reads the .gitignore files from the root down to, but not in,
// a folder that the user named. If they ignore that folder, none applies.
func (w *walker) ignoresAbove(dir string) *ignoreFile {
	var ignores *ignoreFile
	if dir == "." {
		return nil
	}
	at := "."
	for name := range strings.SplitSeq(dir, "/") {
		ignores = w.readIgnores(at, ignores)
		if at = path.Join(at, name); ignores.ignores(at, true) {
			return nil
		}
	}
	return ignores
}
