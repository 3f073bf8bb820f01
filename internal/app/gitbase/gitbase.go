// Package gitbase copies an earlier state of a git repository to another folder.
//
// It runs only git's plumbing for reading objects. That touches neither the
// work tree nor the index, and it starts no hook, filter or file monitor that
// the repository may have configured.
package gitbase

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/manifest"
)

// maxBlob is above the size of any file that a scan reads.
const maxBlob = 32 << 20

// ErrNoCommit is the error of Resolve for a ref that the clone lacks.
var ErrNoCommit = errors.New("names no commit in this clone")

// Root returns the root of the repository that holds an absolute path.
func Root(dir string) (string, bool) {
	for {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir, true
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
}

// Resolve returns the commit at which HEAD left ref, so that what has happened
// on ref since then does not count. Where a shallow clone lacks that commit,
// it returns ref's own.
func Resolve(ctx context.Context, repo, ref string) (string, error) {
	if strings.HasPrefix(ref, "-") {
		return "", fmt.Errorf("%q is not a git ref: it starts with a dash", ref)
	}
	out, err := output(git(ctx, repo, "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}"))
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return "", fmt.Errorf("%q %w; a shallow clone must fetch it first", ref, ErrNoCommit)
	} else if err != nil {
		return "", err
	}
	commit := strings.TrimSpace(out)
	if out, err := output(git(ctx, repo, "merge-base", commit, "HEAD")); err == nil {
		commit = strings.TrimSpace(out)
	}
	return commit, ctx.Err()
}

// Export writes into dest the commit's files under the folder sub, and those
// directly in the folders above it, where .gitignore files are, and the build
// files elsewhere. Submodules are included as far as the clone has them. It returns the files' paths.
func Export(ctx context.Context, repo, commit, sub, dest string) ([]string, error) {
	root, err := os.OpenRoot(dest)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	var names []string
	err = export(ctx, repo, "", commit, sub, root, &names)
	return names, err
}

type entry struct{ mode, object, name string }

// export copies the repository that lies at prefix within the outermost one.
func export(ctx context.Context, repo, prefix, commit, sub string, dest *os.Root, names *[]string) error {
	dir := filepath.Join(repo, filepath.FromSlash(prefix))
	listing, err := output(git(ctx, dir, "ls-tree", "-r", "-z", "--full-tree", commit))
	if err != nil {
		return err
	}
	var blobs []entry
	for line := range strings.SplitSeq(listing, "\x00") {
		head, name, _ := strings.Cut(line, "\t")
		fields := strings.Fields(head)
		if len(fields) != 3 || !canHold(name) {
			continue
		}
		e := entry{fields[0], fields[2], path.Join(prefix, name)}
		switch {
		case !within(e.name, sub) && !within(sub, path.Dir(e.name)) && !manifest.Reads(e.name):
		case fields[1] == "blob":
			blobs, *names = append(blobs, e), append(*names, e.name)
		case hasCommit(ctx, filepath.Join(repo, filepath.FromSlash(e.name)), e.object):
			if err := export(ctx, repo, e.name, e.object, sub, dest, names); err != nil {
				return err
			}
		}
	}
	return copyBlobs(ctx, dir, blobs, dest)
}

// canHold reports whether a work tree on this system can have a file of that name.
func canHold(name string) bool {
	if runtime.GOOS == "windows" && strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || strings.ContainsRune(`<>:"|?*\`, r) }) {
		return false
	}
	return filepath.IsLocal(name) && !slices.Contains(strings.Split(strings.ToLower(name), "/"), ".git")
}

func within(name, dir string) bool {
	return dir == "." || name == dir || strings.HasPrefix(name, dir+"/")
}

// hasCommit reports whether a submodule is checked out at dir and has the commit.
func hasCommit(ctx context.Context, dir, commit string) bool {
	target, err := filepath.EvalSymlinks(dir)
	root, _ := Root(dir)
	return err == nil && target == dir && root == dir && git(ctx, dir, "cat-file", "-e", commit).Run() == nil
}

func copyBlobs(ctx context.Context, repo string, blobs []entry, dest *os.Root) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var requests, complaints bytes.Buffer
	for _, blob := range blobs {
		requests.WriteString(blob.object + "\n")
	}
	cmd := git(ctx, repo, "cat-file", "--batch")
	cmd.Stdin, cmd.Stderr = &requests, &complaints
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return err
	}
	objects := bufio.NewReaderSize(stdout, 64<<10)
	for _, blob := range blobs {
		if err := copyBlob(objects, blob, dest); err != nil {
			cancel()
			_ = cmd.Wait()
			return withComplaint(fmt.Errorf("%s: %w", blob.name, err), complaints.Bytes())
		}
	}
	return cmd.Wait()
}

func copyBlob(objects *bufio.Reader, blob entry, dest *os.Root) error {
	header, _ := objects.ReadString('\n')
	size, err := strconv.Atoi(strings.TrimPrefix(strings.TrimSpace(header), blob.object+" blob "))
	if err != nil {
		return errors.New("the clone lacks this file's earlier content, and Spoor fetches nothing: clone without --filter")
	}
	if size > maxBlob {
		_, err := objects.Discard(size + 1)
		return err
	}
	content := make([]byte, size+1) // a line feed follows each object
	if _, err := io.ReadFull(objects, content); err != nil {
		return err
	}
	if err := dest.MkdirAll(path.Dir(blob.name), 0o700); err != nil {
		return err
	}
	// Where links cannot be made, git too writes the target's name into a plain file.
	if blob.mode == "120000" && dest.Symlink(filepath.FromSlash(string(content[:size])), blob.name) == nil {
		return nil
	}
	return dest.WriteFile(blob.name, content[:size], 0o600)
}

func git(ctx context.Context, repo string, args ...string) *exec.Cmd {
	// A container often runs as another user than the one who owns the checkout.
	// These commands run nothing of the repository's, so git need not refuse it.
	options := []string{"-C", repo, "--no-pager", "-c", "core.fsmonitor=false", "-c", "safe.directory=" + filepath.ToSlash(repo)}
	cmd := exec.CommandContext(ctx, "git", append(options, args...)...)
	// A hook's GIT_DIR would send git to another repository than the one asked for.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "GIT_DIR=") || strings.HasPrefix(v, "GIT_WORK_TREE=") || strings.HasPrefix(v, "GIT_INDEX_FILE=")
	})
	// A partial clone would fetch missing objects. With no protocol allowed, it cannot.
	cmd.Env = append(cmd.Env, "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_TERMINAL_PROMPT=0", "GIT_OPTIONAL_LOCKS=0")
	return cmd
}

func output(cmd *exec.Cmd) (string, error) {
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = withComplaint(err, exit.Stderr)
	}
	return string(out), err
}

func withComplaint(err error, stderr []byte) error {
	if stderr = bytes.TrimSpace(stderr); len(stderr) == 0 {
		return err
	}
	return fmt.Errorf("%w (git: %s)", err, stderr)
}
