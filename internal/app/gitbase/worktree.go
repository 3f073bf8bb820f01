package gitbase

import (
	"context"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

// A Listing is a set of files and whole folders, by their paths from the root of a repository.
type Listing map[string]bool

// Covers reports whether the listing has a file, or a folder around it.
func (l Listing) Covers(file string) bool {
	for ; file != "." && file != "/"; file = path.Dir(file) {
		if l[file] {
			return true
		}
	}
	return false
}

// Ignored lists what git neither tracks nor would add, such as installed packages.
func Ignored(ctx context.Context, repo string) (Listing, error) {
	return list(withIndex(git(ctx, repo, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"), repo))
}

// Tracked lists the files and submodules of the index.
func Tracked(ctx context.Context, repo string) (Listing, error) {
	return list(withIndex(git(ctx, repo, "ls-files", "-z", "--cached"), repo))
}

// Staged reports whether the index differs from a commit.
func Staged(ctx context.Context, repo, commit string) (bool, error) {
	changed, err := list(withIndex(git(ctx, repo, "diff-index", "-z", "--cached", "--name-only", "--no-ext-diff", commit, "--"), repo))
	return len(changed) > 0, err
}

// withIndex gives a command the index of the commit that is being made. Git names it to a hook,
// which it starts at the root of the repository.
func withIndex(cmd *exec.Cmd, repo string) *exec.Cmd {
	here, _ := os.Stat(".")
	root, _ := os.Stat(repo)
	if index := os.Getenv("GIT_INDEX_FILE"); index != "" && os.SameFile(here, root) {
		cmd.Env = append(cmd.Env, "GIT_INDEX_FILE="+filepath.Clean(index))
	}
	return cmd
}

func list(cmd *exec.Cmd) (Listing, error) {
	out, err := output(cmd)
	listing := Listing{}
	for name := range strings.FieldsFuncSeq(out, func(r rune) bool { return r == 0 }) {
		listing[strings.TrimSuffix(name, "/")] = true
	}
	return listing, err
}

// Copy copies a regular file of the work tree to the same place in dest. It passes over any other
// file, and one that a link puts outside either folder.
func Copy(repo, file, dest string) error {
	from, err := os.OpenRoot(repo)
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }()
	to, err := os.OpenRoot(dest)
	if err != nil {
		return err
	}
	defer func() { _ = to.Close() }()
	info, _ := from.Stat(file)
	if info == nil || !info.Mode().IsRegular() || info.Size() > maxBlob {
		return nil
	}
	if content, err := from.ReadFile(file); err == nil && to.MkdirAll(path.Dir(file), 0o700) == nil {
		return to.WriteFile(file, content, 0o600)
	}
	return nil
}
