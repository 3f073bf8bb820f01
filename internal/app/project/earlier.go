package project

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/internal/app/gitbase"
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

// At returns the project as it was at a commit, copied into the empty folder
// dir, but with today's configuration, so that only changes of code tell.
func (p *Project) At(ctx context.Context, commit, dir string) (*Project, error) {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	if err := gitbase.Export(ctx, p.Repository, commit, p.Prefix(), dir); err != nil {
		return nil, err
	}
	then := &Project{Options: p.Options, Repository: dir, Config: p.Config, Extension: p.Extension}
	then.Root = filepath.Join(dir, filepath.FromSlash(p.Prefix()))
	if !leadsToItself(then.Root) {
		// The root did not exist yet, or was a link. Nothing was there to scan.
		if then.Root, err = os.MkdirTemp(dir, ""); err != nil {
			return nil, err
		}
	}
	then.Paths = p.pathsIn(then.Root)
	if share := p.Share; share != nil {
		// A file that has gone since may have become any of this shard's.
		then.selectFiles = func(sources, _ []string) ([]string, error) {
			return slices.DeleteFunc(slices.Clone(sources), func(file string) bool {
				_, mine := slices.BinarySearch(share.Files, file)
				_, remains := slices.BinarySearch(share.All, file)
				return remains && !mine
			}), nil
		}
	}
	return then, nil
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
