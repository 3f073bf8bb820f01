package frontends

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
)

// A target is a path that the user named.
type target struct {
	path   string // from the root
	disk   string // absolute, free of links
	folder bool
}

// FindRoot returns the absolute root that Load would use for these options.
func FindRoot(root string, paths []string) (string, error) {
	r, _, err := locate(root, paths)
	if err != nil {
		return "", err
	}
	return r.Dir(), nil
}

// locate opens the root and places each path in it. Files come before folders,
// and inner folders before outer ones, so that naming a path always overrides
// what would exclude it.
func locate(rootDir string, paths []string) (*sidefile.Root, []target, error) {
	if len(paths) == 0 {
		paths = []string{cmp.Or(rootDir, ".")}
	}
	targets := make([]target, len(paths))
	for i, p := range paths {
		var err error
		if targets[i], err = resolveTarget(p); err != nil {
			return nil, nil, fmt.Errorf("cannot scan %s: %w", p, sidefile.Cause(err))
		}
	}
	rootDir = cmp.Or(rootDir, commonFolder(targets))
	root, err := sidefile.Open(rootDir)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot scan %s: %w", rootDir, sidefile.Cause(err))
	}
	for i, t := range targets {
		rel, err := filepath.Rel(root.Dir(), t.disk)
		if err != nil || !filepath.IsLocal(rel) {
			return nil, nil, fmt.Errorf("cannot scan %s: it is %w %s", paths[i], sidefile.ErrOutside, rootDir)
		}
		targets[i].path = filepath.ToSlash(rel)
	}
	slices.SortFunc(targets, func(a, b target) int {
		switch {
		case a.folder == b.folder:
			return cmp.Compare(b.disk, a.disk)
		case a.folder:
			return 1
		}
		return -1
	})
	return root, targets, nil
}

func resolveTarget(p string) (target, error) {
	info, err := os.Stat(p)
	if err != nil {
		return target{}, err
	}
	abs, err := filepath.Abs(p)
	if err != nil {
		return target{}, err
	}
	disk, err := filepath.EvalSymlinks(abs)
	return target{disk: disk, folder: info.IsDir()}, err
}

func commonFolder(targets []target) string {
	dir := targets[0].disk
	if !targets[0].folder {
		dir = filepath.Dir(dir)
	}
	for _, t := range targets[1:] {
		for !within(dir, t.disk) && dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
		}
	}
	return dir
}

// within reports whether the absolute path p is dir or lies in it.
func within(dir, p string) bool {
	rel, err := filepath.Rel(dir, p)
	return err == nil && filepath.IsLocal(rel)
}

// ReadSideFile returns the text of a file, such as package.json, by its path from
// a root. It reads nothing outside the root.
func ReadSideFile(root, path string) ([]byte, error) {
	r, err := sidefile.Open(root)
	if err != nil {
		return nil, err
	}
	return r.Read(path)
}
