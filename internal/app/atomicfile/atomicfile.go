// Package atomicfile writes a file so that readers see all of it or none of it.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A Pending file is written in full but does not yet have its name.
type Pending struct {
	path, temporary string
}

// unnamed has the open file of each temporary name that is in use.
var unnamed sync.Map

// DiscardAll removes every file that is neither committed nor discarded, for a process that is about to end.
func DiscardAll() {
	unnamed.Range(func(_, value any) bool {
		if f, ok := value.(*os.File); ok {
			// Windows removes no file that is open.
			_ = f.Close()
			_ = os.Remove(f.Name())
		}
		return true
	})
}

// Prepare writes the content beside path, under a temporary name. A device or
// a pipe cannot be replaced, so it is written directly. A symbolic link is
// replaced and not followed: a scanned repository may have planted it.
func Prepare(path string, write func(io.Writer) error) (*Pending, error) {
	p := &Pending{path: path}
	f, err := p.open()
	if err != nil {
		return nil, p.explain(err)
	}
	if p.temporary != "" {
		unnamed.Store(p.temporary, f)
	}
	err = write(f)
	if err == nil && p.temporary != "" {
		// Some file systems report a full disk only now.
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		p.Discard()
		return nil, p.explain(err)
	}
	return p, nil
}

// Check reports early, and without a trace, why Prepare would be unable to start.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	p, err := Prepare(path, func(io.Writer) error { return nil })
	if err == nil {
		p.Discard()
	}
	return err
}

func (p *Pending) open() (*os.File, error) {
	if isStream(p.path) {
		return os.OpenFile(p.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Lstat(p.path); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	} else if err == nil && info.Mode().IsRegular() {
		mode = info.Mode().Perm()
	}
	p.temporary = filepath.Join(filepath.Dir(p.path), ".spoor-"+rand.Text()+".tmp")
	return os.OpenFile(p.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func isStream(path string) bool {
	info, err := os.Lstat(path)
	if err != nil {
		return false
	}
	if info.Mode()&fs.ModeSymlink != 0 {
		// /dev/stdout and /dev/fd/3 are the system's own links.
		path = filepath.Clean(path)
		return filepath.Dir(path) == "/dev" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
	}
	return !info.Mode().IsRegular() && !info.IsDir()
}

// Commit gives the file its name.
func (p *Pending) Commit() error {
	if p.temporary == "" {
		return nil
	}
	if err := os.Rename(p.temporary, p.path); err != nil {
		return p.explain(err)
	}
	unnamed.Delete(p.temporary)
	p.temporary = ""
	return nil
}

// Discard removes the file unless it was committed.
func (p *Pending) Discard() {
	if p.temporary != "" {
		_ = os.Remove(p.temporary)
		unnamed.Delete(p.temporary)
	}
}

// explain names the file that the user asked for instead of the temporary one.
func (p *Pending) explain(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", p.path, err)
}
