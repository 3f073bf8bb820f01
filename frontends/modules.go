package frontends

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/internal/globs"
	builds "github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
)

// isModule reports whether a build file above declares the folder a module. A glob with "**" does not
// count, since it also takes in the copies of manifests among fixtures and build output.
func (w *walker) isModule(dir *folder) bool {
	for above := dir.parent; above != nil; above = above.parent {
		if above.modules == nil && len(above.moduleLists) > 0 {
			above.modules = w.readModules(above)
		}
		inside := strings.TrimPrefix(dir.path, above.path+"/")
		matches := func(glob string) bool {
			return glob == inside || dir.project && !strings.Contains(glob, "**") && doublestar.MatchUnvalidated(glob, inside)
		}
		refuses := func(glob string) bool { return glob[0] == '!' && doublestar.MatchUnvalidated(glob[1:], inside) }
		if slices.ContainsFunc(above.modules, matches) && !slices.ContainsFunc(above.modules, refuses) {
			return true
		}
	}
	return false
}

// readModules never returns nil. What reads a build file for its other parts reports its faults.
func (w *walker) readModules(dir *folder) []string {
	modules := []string{}
	for _, name := range dir.moduleLists {
		text, _ := w.root.Read(path.Join(dir.path, name))
		modules = append(modules, builds.Modules(name, text)...)
	}
	return slices.DeleteFunc(modules, func(glob string) bool { return globs.Check(glob) != nil })
}

var submodulePath = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^\s*path\s*=\s*"?(.*?)"?\s*$`) })

// noteSubmodules tells of those in a folder's .gitmodules that git has left empty.
func (w *walker) noteSubmodules(dir *folder) {
	text, _ := w.root.Read(path.Join(dir.path, ".gitmodules"))
	for _, m := range submodulePath().FindAllSubmatch(text, -1) {
		entry := path.Join(dir.path, string(m[1]))
		place, err := w.root.Resolve(entry)
		if err != nil || w.exclude.cover(entry, true) {
			continue
		}
		if files, err := os.ReadDir(filepath.Join(w.root.Dir(), filepath.FromSlash(place))); err == nil && len(files) == 0 {
			w.skip(entry, causeSubmodule, true)
			w.prog.Report(ir.Diagnostic{Cause: causeSubmodule, Path: entry, Message: "not scanned: the submodule is not checked out; run git submodule update --init"})
		}
	}
}
