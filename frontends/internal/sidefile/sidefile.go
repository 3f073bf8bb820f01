// Package sidefile reads the files that lie beside the sources, such as
// package.json, without letting a scanned repository point outside itself.
package sidefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/text"
)

// ErrOutside is the error for a path, or a link on it, that leaves the root.
var ErrOutside = errors.New("outside the scan root")

// A Root is the folder being scanned. Its methods take slash-separated paths
// relative to it, as ir.File.Path is, and are safe for concurrent use. A nil
// Root holds no files.
type Root struct {
	dir   string
	asked sync.Map // the paths given to Resolve
}

// Open returns the Root for a folder.
func Open(dir string) (*Root, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, err
	}
	return &Root{dir: dir}, nil
}

// Dir is the absolute path of the root, free of links.
func (r *Root) Dir() string { return r.dir }

// Resolve follows the links on a path and returns where it ends, relative to
// the root.
func (r *Root) Resolve(path string) (string, error) {
	if r == nil {
		return "", fs.ErrNotExist
	}
	if !filepath.IsLocal(filepath.FromSlash(path)) {
		return "", ErrOutside
	}
	r.asked.Store(path, true)
	target, err := filepath.EvalSymlinks(filepath.Join(r.dir, filepath.FromSlash(path)))
	if err != nil {
		return "", Cause(err)
	}
	rel, err := filepath.Rel(r.dir, target)
	if err != nil || !filepath.IsLocal(rel) {
		return "", ErrOutside
	}
	return filepath.ToSlash(rel), nil
}

// Consulted returns, sorted, every path that has been asked about, whether or not it exists.
func (r *Root) Consulted() (paths []string) {
	r.asked.Range(func(key, _ any) bool {
		path, _ := key.(string)
		paths = append(paths, path)
		return true
	})
	slices.Sort(paths)
	return paths
}

// Read returns a regular file's text as UTF-8. The error gives the cause
// without the path, and is fs.ErrNotExist to errors.Is if there is no file.
func (r *Root) Read(path string) ([]byte, error) {
	rel, err := r.Resolve(path)
	if err != nil {
		return nil, err
	}
	data, err := text.ReadFile(filepath.Join(r.dir, filepath.FromSlash(rel)), limits.SideFileBytes)
	return data, Cause(err)
}

// IsFile reports whether the path leads to a regular file within the root.
func (r *Root) IsFile(path string) bool {
	rel, err := r.Resolve(path)
	if err != nil {
		return false
	}
	info, err := os.Stat(filepath.Join(r.dir, filepath.FromSlash(rel)))
	return err == nil && info.Mode().IsRegular()
}

// Cause strips the absolute path from a file system error, since reports must
// not depend on where a repository is checked out.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
