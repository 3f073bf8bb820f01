package frontends

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// Why a file is left out by choice.
const (
	causeExcluded   = "excluded"
	causeGitignored = "gitignored"
	causeTest       = "test"
	causeVendored   = "vendored"
	causeGenerated  = "generated"
	causeMinified   = "minified"
	causeLink       = "link"         // to what is scanned under another name, or to nothing
	causeScaffold   = "scaffold"     // the pattern from which a generator makes code
	causeScript     = "build-script" // in a language that Spoor does not read
	causeFormat     = "other-format" // it only shares the extension of source
	causeSubmodule  = "submodule"    // not checked out
)

// Why a file could not be read. Each also gives a diagnostic.
const (
	causeTooLarge    = "too-large"
	causeUnreadable  = "unreadable"
	causeNotRegular  = "not-a-file"
	causeBinary      = "binary"
	causeOutside     = "outside-root"
	causeUnsupported = "unsupported"
	causeLanguage    = "language"
)

// causeEncoding marks a file that was scanned whole, under a guessed encoding.
const causeEncoding = "encoding"

// causeUnmatched marks a glob that chose nothing.
const causeUnmatched = "unmatched-glob"

// CauseVersions marks a manifest whose versions could not be read. They are taken to be unsafe
// ones, which loses no flow.
const CauseVersions = "versions"

// causeWidened marks points-to sets that were merged, which loses no flow.
const causeWidened = "widened"

// Incomplete reports whether a diagnostic or skip with this cause means that
// code the user asked for was not analysed in full.
func Incomplete(cause string) bool {
	switch cause {
	case causeExcluded, causeGitignored, causeTest, causeVendored, causeGenerated, causeMinified, causeLink,
		causeScaffold, causeScript, causeFormat, causeSubmodule, causeUnmatched, batch.CauseImported,
		causeUnsupported, causeEncoding, causeWidened, CauseVersions:
		return false
	}
	return true
}

// Summary counts what a load did.
type Summary struct {
	Root    string // the absolute folder that paths are relative to
	Scanned int    // files, those partly parsed included
	Partial int    // scanned files with a syntax error or a fault
	Lines   int    // in the scanned files
	Skipped []Skip // sorted by cause
	// Left names what Skipped counts, sorted by path.
	Left []Left
	// Dropped gives, by path, the cause for each source that Options.Select chose
	// and that is not in the program. It is nil without Select.
	Dropped map[string]string
	// Consulted lists the other files that were read or looked for, such as package.json.
	Consulted []string
}

// Skip counts what was left out for one cause.
type Skip struct {
	Cause   string
	Files   int
	Folders int // not entered, so their files are not counted
}

// Left is a file or a folder that was left out.
type Left struct {
	Path, Cause string
	Folder      bool
}

type skips map[string]Skip

func (s skips) add(cause string, folder bool) {
	skip := s[cause]
	skip.Cause = cause
	if folder {
		skip.Folders++
	} else {
		skip.Files++
	}
	s[cause] = skip
}

// skip records a file or folder that is left out.
func (l *loader) skip(path, cause string, folder bool) {
	l.skips.add(cause, folder)
	l.left = append(l.left, Left{path, cause, folder})
}

// leftByDefault gives the cause for each path that a rule of Spoor's or of git's left out.
func (l *loader) leftByDefault() map[string]string {
	causes := map[string]string{}
	for _, left := range l.left {
		switch left.Cause {
		case causeGitignored, causeTest, causeVendored, causeGenerated, causeMinified:
			causes[left.Path] = left.Cause
		}
	}
	return causes
}

// refuse records a file or folder that should have been scanned and was not.
func (l *loader) refuse(path string, folder bool, cause string, reason error) {
	l.skip(path, cause, folder)
	l.prog.Report(ir.Diagnostic{Cause: cause, Path: path, Message: "not scanned: " + reason.Error()})
}

// drop records a selected source that is not scanned. reason is nil if that is
// by choice, or has been reported.
func (l *loader) drop(path, cause string, reason error) {
	if l.dropped != nil {
		l.dropped[path] = cause
	}
	if reason == nil {
		l.skip(path, cause, false)
	} else {
		l.refuse(path, false, cause, reason)
	}
}

// summarize sorts the diagnostics, drops the files that the parser refused,
// and counts the rest.
func (l *loader) summarize() *Summary {
	slices.SortFunc(l.prog.Diagnostics, func(a, b ir.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column),
			cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Message, b.Message))
	})
	l.prog.Diagnostics = slices.Compact(l.prog.Diagnostics)
	refused, partial := map[string]string{}, map[string]bool{}
	for _, d := range l.prog.Diagnostics {
		switch d.Cause {
		case batch.CauseTooDeep, batch.CauseTooSlow, batch.CauseMemory:
			refused[d.Path] = d.Cause
		case batch.CauseSyntax, batch.CausePanic:
			partial[d.Path] = true
		}
	}
	s := &Summary{Root: l.batch.Root.Dir(), Dropped: l.dropped, Consulted: l.batch.Root.Consulted()}
	l.files = slices.DeleteFunc(l.files, func(f *ir.File) bool {
		if cause := refused[f.Path]; cause != "" && len(f.Funcs) == 0 {
			l.drop(f.Path, cause, nil)
			return true
		}
		s.Scanned++
		s.Lines += bytes.Count(f.Text, []byte{'\n'})
		if len(f.Text) > 0 && f.Text[len(f.Text)-1] != '\n' {
			s.Lines++
		}
		if partial[f.Path] || refused[f.Path] != "" {
			s.Partial++
		}
		return false
	})
	s.Skipped = slices.SortedFunc(maps.Values(l.skips), func(a, b Skip) int { return cmp.Compare(a.Cause, b.Cause) })
	s.Left = slices.SortedFunc(slices.Values(l.left), func(a, b Left) int { return cmp.Compare(a.Path, b.Path) })
	return s
}
