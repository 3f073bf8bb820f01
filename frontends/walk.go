package frontends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
	builds "github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
)

// A walker selects files by their names and places.
type walker struct {
	*loader
	root             *sidefile.Root
	include, exclude patterns

	sources []source
	others  []string
	seen    map[string]bool     // by path on disk, so that nothing is met twice
	links   []link              // followed last, so that a file keeps its own name
	foreign map[string][]string // application code that is not read, by language
	matched []bool              // by pattern of include
}

// A folder is a directory being walked.
type folder struct {
	parent   *folder // nil for a path that the user named
	path     string  // from the root
	disk     string  // absolute, free of links
	ignores  *ignoreFile
	ignored  bool // entered only for the tracked files in it
	git      *repository
	project  bool      // holds a build file, or is a path that the user named
	manifest *manifest // the nearest package.json
	cause    string    // why its name excludes it by default, or ""
	assets   bool      // is, or lies in, a folder of files served to browsers

	moduleLists []string // the files in it that may declare modules
	modules     []string // what those declare; nil until needed
	module      bool     // it is a declared module, so the names above it exclude nothing
}

type link struct {
	in   *folder
	name string
}

func (l *loader) walk(ctx context.Context) (*walker, error) {
	w := &walker{loader: l, seen: map[string]bool{}, foreign: map[string][]string{}}
	var err error
	if w.include, err = parseGlobs("include", l.opts.Include); err != nil {
		return nil, err
	}
	if w.exclude, err = parseGlobs("exclude", l.opts.Exclude); err != nil {
		return nil, err
	}
	w.matched = make([]bool, len(w.include))
	var targets []target
	if w.root, targets, err = locate(l.opts.Root, l.opts.Paths); err != nil {
		return nil, err
	}
	git := &repository{root: w.root, dir: "."}
	for _, t := range targets {
		if t.folder {
			w.enter(ctx, &folder{path: t.path, disk: t.disk, project: true, ignores: w.ignoresAbove(t.path), git: git})
		} else if !w.seen[t.disk] {
			w.seen[t.disk] = true
			w.sources = append(w.sources, source{path: t.path, disk: t.disk, language: languageOf(t.path)})
		}
	}
	for i := 0; i < len(w.links); i++ {
		w.follow(ctx, w.links[i])
	}
	w.reportForeign()
	// A scan of a part is not expected to meet what every glob names.
	if slices.ContainsFunc(targets, func(t target) bool { return t.path == "." }) {
		w.reportUnmatched()
	}
	slices.SortFunc(w.sources, func(a, b source) int { return cmp.Compare(a.path, b.path) })
	slices.Sort(w.others)
	return w, ctx.Err()
}

func (w *walker) reportUnmatched() {
	for i, glob := range w.opts.Include {
		if !w.matched[i] {
			w.prog.Report(ir.Diagnostic{Cause: causeUnmatched, Message: fmt.Sprintf("the include pattern %q matches no source file", glob)})
		}
	}
}

// narrow keeps the sources that Options.Select chooses.
func (w *walker) narrow() error {
	if w.opts.Select == nil {
		return nil
	}
	paths := make([]string, len(w.sources))
	for i, s := range w.sources {
		paths[i] = s.path
	}
	paths, err := w.opts.Select(paths, w.others)
	if err != nil {
		return err
	}
	w.dropped = map[string]string{}
	slices.Sort(paths)
	w.sources = slices.DeleteFunc(w.sources, func(s source) bool {
		_, chosen := slices.BinarySearch(paths, s.path)
		return !chosen
	})
	return nil
}

func (w *walker) enter(ctx context.Context, dir *folder) {
	if w.seen[dir.disk] || ctx.Err() != nil {
		return
	}
	w.seen[dir.disk] = true
	entries, err := os.ReadDir(dir.disk)
	if err != nil {
		w.refuse(dir.path, true, causeUnreadable, sidefile.Cause(err))
		return
	}
	for _, e := range entries {
		if slices.Contains(builds.ModuleLists, e.Name()) {
			dir.moduleLists = append(dir.moduleLists, e.Name())
		}
		switch e.Name() {
		case ".gitmodules":
			w.noteSubmodules(dir)
		case ".git":
			dir.git = &repository{root: w.root, dir: dir.path}
		case ".gitignore":
			dir.ignores = w.readIgnores(dir.path, dir.ignores)
		case "package.json":
			dir.project, dir.manifest = true, &manifest{root: w.root, dir: dir.path, published: w.opts.Published}
		case "pom.xml", "build.gradle", "build.gradle.kts", "build.xml":
			dir.project = true
		}
	}
	dir.module = source{judge: true, folders: dir}.excludedByPlace() != "" && w.isModule(dir)
	for _, e := range entries {
		switch disk := filepath.Join(dir.disk, e.Name()); {
		case e.Type()&fs.ModeSymlink != 0:
			w.links = append(w.links, link{dir, e.Name()})
		case e.IsDir():
			w.visitFolder(ctx, dir, e.Name(), disk)
		default:
			w.visitFile(dir, e.Name(), disk)
		}
	}
}

// unwanted gives the cause for which an entry is left out without a look inside.
func (w *walker) unwanted(dir *folder, name string, isFolder bool) string {
	entry := path.Join(dir.path, name)
	switch {
	case w.exclude.cover(entry, isFolder), !isFolder && len(w.include) > 0 && !w.include.cover(entry, false):
		return causeExcluded
	case isFolder && !w.opts.NoDefaultExcludes && toolFolder(name) != "":
		return toolFolder(name)
	case dir.lists(entry, isFolder) && !dir.git.tracks(entry, isFolder):
		return causeGitignored
	}
	return ""
}

// lists reports whether a .gitignore applies to an entry of the folder.
func (dir *folder) lists(entry string, isFolder bool) bool {
	return dir.ignored || dir.ignores.ignores(entry, isFolder) && !dir.manifest.onlyCopy(entry)
}

func (w *walker) visitFolder(ctx context.Context, dir *folder, name, disk string) {
	if name == ".git" || name == ".hg" || name == ".svn" || w.seen[disk] {
		return
	}
	if cause := w.unwanted(dir, name, true); cause != "" {
		w.skip(path.Join(dir.path, name), cause, true)
		return
	}
	sub := &folder{parent: dir, path: path.Join(dir.path, name), disk: disk, ignores: dir.ignores, git: dir.git, manifest: dir.manifest}
	sub.ignored = dir.lists(sub.path, true)
	if !w.opts.NoDefaultExcludes {
		sub.cause, sub.assets = folderCause(dir, name), dir.assets || isAssetFolder(name)
		if isCopiedLibrary(dir, disk) {
			sub.cause = causeVendored
		}
	}
	w.enter(ctx, sub)
}

func (w *walker) visitFile(dir *folder, name, disk string) {
	if w.seen[disk] {
		return
	}
	s := source{path: path.Join(dir.path, name), disk: disk, language: languageOf(name), judge: !w.opts.NoDefaultExcludes, folders: dir}
	cause := w.unwanted(dir, name, false)
	if s.language == "" && cause == "" && path.Ext(name) == "" {
		s.language = scriptLanguage(text.Head(disk))
	}
	if s.language == "" {
		// Include chooses among sources; they still need the files beside them.
		if cause != causeGitignored && !w.exclude.cover(s.path, false) && (s.excludedByPlace() == "" || isResourceXML(s.path)) {
			w.others = append(w.others, s.path)
		}
		w.visitForeign(s, cause)
		return
	}
	for i := range w.include {
		w.matched[i] = w.matched[i] || w.include[i:i+1].cover(s.path, false)
	}
	w.seen[disk] = true
	if cause = cmp.Or(cause, s.excludedByName()); cause != "" {
		w.skip(s.path, cause, false)
	} else {
		w.sources = append(w.sources, s)
	}
}

// follow visits what a link leads to, if that is within the root and has not
// been visited under its own name.
func (w *walker) follow(ctx context.Context, l link) {
	entry := path.Join(l.in.path, l.name)
	info, err := os.Stat(filepath.Join(l.in.disk, l.name))
	isFolder := err == nil && info.IsDir()
	if !isFolder && languageOf(l.name) == "" {
		return
	}
	byPlace := source{judge: !w.opts.NoDefaultExcludes, folders: l.in}.excludedByPlace()
	if cause := cmp.Or(w.unwanted(l.in, l.name, isFolder), byPlace); cause != "" {
		w.skip(entry, cause, isFolder)
		return
	}
	rel, err := w.root.Resolve(entry)
	disk := filepath.Join(w.root.Dir(), filepath.FromSlash(rel))
	switch {
	case errors.Is(err, sidefile.ErrOutside):
		w.refuse(entry, isFolder, causeOutside, fmt.Errorf("the link leads %w", err))
	case err != nil:
		w.refuse(entry, false, causeUnreadable, errors.New("the link leads to no file"))
	case w.seen[disk] || isFolder && within(disk, l.in.disk):
		w.skip(entry, causeLink, isFolder)
	case isFolder:
		w.visitFolder(ctx, l.in, l.name, disk)
	default:
		w.visitFile(l.in, l.name, disk)
	}
}
