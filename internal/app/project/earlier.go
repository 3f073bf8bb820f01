package project

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/gitbase"
	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
)

// BaseCommit returns the commit that DiffBase stands for.
func (p *Project) BaseCommit(ctx context.Context) (string, error) {
	if _, ok := gitbase.Root(p.Root); !ok {
		return "", fmt.Errorf("diff base: %s is not in a git repository", p.Root)
	}
	commit, err := gitbase.Resolve(ctx, p.Repository, p.DiffBase)
	if err != nil {
		return "", fmt.Errorf("diff base: %w", err)
	}
	return commit, nil
}

// earlier is what a load of an earlier version needs, and what it decides.
type earlier struct {
	repository, prefix string
	now                *Version
	// whole asks for every language. Otherwise languages has only those whose input differs from that of now.
	whole     bool
	languages []ir.Language
	// buildFiles lists those of the commit, wherever they are.
	buildFiles []string
}

func (e *earlier) choose(files []*ir.File) []ir.Language {
	if e.languages = frontends.Languages(); !e.whole && !e.now.sideFilesDiffer(e.repository, e.buildFiles) {
		e.languages = e.now.languagesThatDiffer(e.prefix, files)
	}
	return e.languages
}

// Earlier reports whether the project is one that At returned.
func (p *Project) Earlier() bool { return p.earlier != nil }

// Languages returns, for a project that At returned, those that it has lowered. The analysis
// of any other has the same input in both versions.
func (p *Project) Languages() []ir.Language { return p.earlier.languages }

// At loads the project as it was at a commit, copied into the empty folder dir. It has today's
// configuration, and the files of now that no commit holds, so that only changes of code tell.
// Unless whole is set, it lowers only the languages that have changed.
func (p *Project) At(ctx context.Context, commit, dir string, now *Version, whole bool) (*Project, error) {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	exported, err := gitbase.Export(ctx, p.Repository, commit, p.Prefix(), dir)
	if err != nil {
		return nil, err
	}
	if _, err := p.copyUnversioned(ctx, now.consulted, dir); err != nil {
		return nil, err
	}
	then := &Project{Options: p.Options, Repository: dir, Config: p.Config, Extension: p.Extension, trees: p.trees}
	then.earlier = &earlier{repository: dir, prefix: p.Prefix(), now: now, whole: whole}
	then.earlier.buildFiles = slices.DeleteFunc(exported, func(file string) bool { return !manifest.Reads(file) })
	// Every file of a commit is tracked, whatever .gitignore says.
	then.NoGitignore, then.TrackedOnly = true, false
	p.trees = nil
	then.Root = filepath.Join(dir, filepath.FromSlash(p.Prefix()))
	if !leadsToItself(then.Root) {
		// The root did not exist yet, or was a link. Nothing was there to scan.
		if then.Root, err = os.MkdirTemp(dir, ""); err != nil {
			return nil, err
		}
	}
	then.Paths = p.pathsIn(then.Root)
	// What is left out now is left out then. A file that has gone since may have become any other.
	then.selectFiles = func(sources, others []string) ([]string, error) {
		// Only a frontend can tell whether it reads a file that has gone.
		then.earlier.whole = whole || slices.ContainsFunc(others, func(file string) bool {
			_, remains := slices.BinarySearch(p.others, file)
			return !remains
		})
		return slices.DeleteFunc(slices.Clone(sources), func(file string) bool {
			if _, selected := slices.BinarySearch(p.selected, file); selected {
				return false
			}
			return spelledSo(p.disk(file)) && (!p.TrackedOnly || p.tracked.Covers(path.Join(p.Prefix(), file)))
		}), nil
	}
	// Its manifests may lead to files that today's do not, and those to more.
	for more := true; more && err == nil; {
		if err = then.Load(ctx); err == nil {
			more, err = p.copyUnversioned(ctx, then.Version().consulted, dir)
		}
	}
	then.trees = nil
	return then, err
}

// spelledSo reports whether a file exists under just this name, even where the file system ignores case.
func spelledSo(file string) bool {
	if _, err := os.Lstat(file); err != nil {
		return false
	}
	entries, _ := os.ReadDir(filepath.Dir(file))
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == filepath.Base(file) })
}

// copyUnversioned copies into dir those of some files that are no part of any change: the
// configuration in an installed package, or a lock file that git ignores.
func (p *Project) copyUnversioned(ctx context.Context, files []string, dir string) (copied bool, err error) {
	var ignored gitbase.Listing
	for _, file := range files {
		exists := func(root string) bool {
			info, err := os.Stat(filepath.Join(root, filepath.FromSlash(file)))
			return err == nil && info.Mode().IsRegular()
		}
		if !exists(p.Repository) || exists(dir) {
			continue
		}
		if ignored == nil {
			if ignored, err = gitbase.Ignored(ctx, p.Repository); err != nil {
				return false, err
			}
		}
		if ignored.Covers(file) || p.TrackedOnly && !p.tracked.Covers(file) {
			if err := gitbase.Copy(p.Repository, file, dir); err != nil {
				return false, err
			}
			copied = copied || exists(dir)
		}
	}
	return copied, nil
}

// pathsIn returns the project's paths under another root. If one is missing
// there it may have had another name, so the result is the whole root.
func (p *Project) pathsIn(root string) []string {
	var paths []string
	for _, path := range p.Paths {
		path, err := filepath.Abs(path)
		if err == nil {
			path, err = filepath.EvalSymlinks(path)
		}
		if err == nil {
			path, err = filepath.Rel(p.Root, path)
		}
		if path = filepath.Join(root, path); err != nil || !leadsToItself(path) {
			return nil
		}
		paths = append(paths, path)
	}
	return paths
}

// leadsToItself reports whether a path exists and has no link in it.
func leadsToItself(path string) bool {
	target, err := filepath.EvalSymlinks(path)
	return err == nil && target == path
}

// Compared reports whether the project's findings may be compared with those of another version.
func (p *Project) Compared() bool {
	return p.Baseline != "" || p.DiffBase != "" || p.Share != nil
}
