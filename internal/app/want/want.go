// Package want checks findings against the comments in a fixture. A line whose
// comment is "want RULE..." must have a finding of each rule named, and no
// other line may have one above the severity low.
package want

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/lexical"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/report"
)

const maxFixtureSize = 16 << 20

// prose are the files that may quote a mark without meaning it.
var prose = []string{".md", ".markdown", ".rst", ".adoc", ".txt"}

// code are the files that must be readable. Any other may be binary.
var code = []string{".java", ".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".tnt", ".xml"}

// A Mark is a rule on a line, either wanted or found.
type Mark struct {
	File string
	Line int
	Rule string
}

// A Mismatch is a finding that is missing or that nothing asked for.
type Mismatch struct {
	Mark
	Missing bool
}

func (m Mismatch) String() string {
	what := "unexpected"
	if m.Missing {
		what = "missing"
	}
	return fmt.Sprintf("%s:%d: %s %s", m.File, m.Line, what, m.Rule)
}

// Parse returns the marks that a file's comments ask for.
func Parse(file string, source []byte) []Mark {
	var marks []Mark
	number := 0
	for line := range bytes.Lines(source) {
		number++
		if !bytes.Contains(line, []byte("want")) {
			continue
		}
		for _, comment := range comments(file, string(line)) {
			comment, _, _ = strings.Cut(comment, "//")
			words := strings.FieldsFunc(comment, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
			if len(words) == 0 || words[0] != "want" {
				continue
			}
			for _, rule := range words[1:] {
				marks = append(marks, Mark{file, number, rule})
			}
		}
	}
	return marks
}

// templateMark matches a mark in the comment of any template language, where quotes start no strings.
var templateMark = regexp.MustCompile(`(?:<[%#!]--|\[#--|\{\{~?!-*|\{#-?|<%#|//-?|/\*)[/*\s]*(want\s[\w\s,.-]*?)\s*(?:-*~?[%#]?[>}\]]|\*/|//|$)`)

func comments(file, line string) (texts []string) {
	if !frontends.IsTemplate(file) {
		return lexical.Comments(line)
	}
	for _, match := range templateMark.FindAllStringSubmatch(line, -1) {
		texts = append(texts, match[1])
	}
	return texts
}

// Read returns the marks of every fixture at or under a path, named relative
// to root. It finds the files itself, so that a fixture which a scan passed
// over fails instead of passing.
func Read(root, path string) ([]Mark, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return nil, err
	}
	var marks []Mark
	err = filepath.WalkDir(path, func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git"):
			return fs.SkipDir
		case !entry.Type().IsRegular() || slices.Contains(prose, strings.ToLower(filepath.Ext(file))):
			return nil
		}
		source, err := text.ReadFile(file, maxFixtureSize)
		if err != nil && (slices.Contains(code, strings.ToLower(filepath.Ext(file))) || frontends.IsTemplate(file)) {
			return err
		}
		name, err := filepath.Rel(root, file)
		marks = append(marks, Parse(filepath.ToSlash(name), source)...)
		return err
	})
	return marks, err
}

// Compare returns the differences between two sets of marks, sorted.
func Compare(wanted, found []Mark) []Mismatch {
	var mismatches []Mismatch
	for _, m := range wanted {
		if !slices.Contains(found, m) {
			mismatches = append(mismatches, Mismatch{m, true})
		}
	}
	for _, m := range found {
		if !slices.Contains(wanted, m) {
			mismatches = append(mismatches, Mismatch{m, false})
		}
	}
	slices.SortFunc(mismatches, func(a, b Mismatch) int {
		return cmp.Or(strings.Compare(a.File, b.File), a.Line-b.Line, strings.Compare(a.Rule, b.Rule))
	})
	return slices.Compact(mismatches)
}

// Check compares the report on a file or folder with the comments in it.
func Check(path string, r *report.Report) ([]Mismatch, error) {
	wanted, err := Read(r.Root, path)
	if err != nil {
		return nil, err
	}
	var found []Mark
	for _, f := range r.Findings {
		if m := (Mark{f.Sink.File, f.Sink.Line, f.Rule}); f.Severity > report.Low || slices.Contains(wanted, m) {
			found = append(found, m)
		}
	}
	return Compare(wanted, found), nil
}
