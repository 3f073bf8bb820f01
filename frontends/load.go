// Package frontends finds source files, decodes them and lowers them to one
// program. It knows nothing of taint or of rules.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package frontends

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/java"
	"github.com/spoor-sast/spoor/ir"
)

// Options says which files to load.
type Options struct {
	// Paths lists files and folders, as the operating system names them. The
	// default is Root. A file named here is scanned whatever would exclude it.
	Paths []string
	// Root is the folder that file names and globs are relative to, and outside
	// which nothing is read. It must hold every path. The default is the deepest
	// folder that does.
	Root string
	// Include, unless empty, limits the scan to the files that match a glob, and
	// Exclude leaves out those that do. A glob without a slash matches at any
	// depth, and one that matches a folder matches everything in it.
	Include, Exclude []string
	// NoGitignore scans what .gitignore files list.
	NoGitignore bool
	// NoDefaultExcludes scans tests and vendored, generated and minified code.
	NoDefaultExcludes bool
	// Published also scans the built code that a package.json points to when its
	// sources lie beside it, unless that code is minified or listed in .gitignore.
	Published bool
	// Select, if set, returns those of the source files to load. It is also given
	// the other files that the walk met. Both lists are sorted paths from the root.
	// A source that it drops is neither counted nor reported.
	Select func(sources, others []string) ([]string, error)
	// JavaFacts describes the Java classes that have no source. It may be nil.
	JavaFacts java.Facts
	// Trees, if set, lets loads of two versions of a project parse the files that they share once.
	Trees *Trees
	// Languages, if set, is given the files once they are read, and returns the languages to lower.
	// The files of any other are in the program without their functions.
	Languages func(files []*ir.File) []ir.Language
	// Jobs is the number of goroutines; 0 means one for each processor.
	Jobs int
	// Progress, if set, is called as files are parsed, by one goroutine at a time.
	Progress func(done, total int)
}

// Trees keeps the syntax of files between loads. Its zero value is ready to use.
type Trees = batch.Trees

// Load returns the linked program of the files that opts selects. A file that
// cannot be scanned, or not in full, becomes one of the program's diagnostics.
// The error is for a missing path, a bad glob or the end of ctx. Finding no
// file is not an error.
func Load(ctx context.Context, opts Options) (*ir.Program, *Summary, error) {
	l, err := collect(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	templates, code, err := l.translate(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, language := range l.languages {
		files := slices.DeleteFunc(slices.Clone(code), func(f *ir.File) bool { return f.Language != language })
		if len(files) == 0 {
			continue
		}
		if err := l.lower(ctx, language, files); err != nil {
			return nil, nil, err
		}
	}
	parts := templates.Restore()
	l.dropDamaged(code)
	summary := l.summarize()
	l.prog.Files = slices.Concat(l.files, parts)
	if err := l.prog.Link(ctx, cmp.Or(opts.Jobs, runtime.GOMAXPROCS(0))); err != nil {
		return nil, nil, err
	}
	return l.prog, summary, nil
}

// ParseOnly finds, reads and parses the same files as Load, and does nothing
// more. It is the reference that Spoor's speed is measured against.
func ParseOnly(ctx context.Context, opts Options) (*Summary, error) {
	l, err := collect(ctx, opts)
	if err != nil {
		return nil, err
	}
	templates, code, err := l.translate(ctx)
	if err == nil {
		err = l.batch.Each(ctx, l.prog, code, func(_ int, f *ir.File) { l.batch.Parse(ctx, l.prog, f, grammarOf(f)) })
	}
	if err != nil {
		return nil, err
	}
	templates.Restore()
	return l.summarize(), nil
}

// A loader holds the state of one Load.
type loader struct {
	opts    Options
	prog    *ir.Program
	batch   batch.Options
	files   []*ir.File // sorted by path
	skips   skips
	left    []Left
	dropped map[string]string
	// languages are those to lower.
	languages []ir.Language
}

// collect finds and reads the files.
func collect(ctx context.Context, opts Options) (*loader, error) {
	l := &loader{opts: opts, prog: new(ir.Program), skips: skips{}}
	w, err := l.walk(ctx)
	if err != nil {
		return nil, err
	}
	if err := w.narrow(); err != nil {
		return nil, err
	}
	l.batch = batch.Options{Jobs: opts.Jobs, Root: w.root, Others: w.others, Trees: opts.Trees}
	if err := l.readAll(ctx, w.sources); err != nil {
		return nil, err
	}
	l.batch.Skipped, l.languages = l.leftByDefault(), Languages()
	if opts.Languages != nil {
		chosen := opts.Languages(l.files)
		l.languages = slices.DeleteFunc(l.languages, func(language ir.Language) bool { return !slices.Contains(chosen, language) })
	}
	if opts.Progress != nil {
		var mu sync.Mutex
		done, total := map[*ir.File]bool{}, len(l.files)
		l.batch.Parsed = func(f *ir.File) {
			mu.Lock()
			defer mu.Unlock()
			done[f] = true
			opts.Progress(min(len(done), total), total)
		}
	}
	return l, nil
}
