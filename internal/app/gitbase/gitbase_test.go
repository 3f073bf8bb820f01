package gitbase

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type repository struct {
	*testing.T
	dir string
}

func newRepository(t *testing.T, dir string) repository {
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	require.NoError(t, os.MkdirAll(dir, 0o700))
	dir, err := filepath.EvalSymlinks(dir)
	require.NoError(t, err)
	r := repository{t, dir}
	r.git("init", "-q", "-b", "main")
	return r
}

func (r repository) git(args ...string) string {
	options := []string{"-C", r.dir, "-c", "user.name=test", "-c", "user.email=test@example.com"}
	out, err := exec.Command("git", append(options, args...)...).CombinedOutput()
	require.NoError(r, err, string(out))
	return strings.TrimSpace(string(out))
}

func (r repository) commit(files map[string]string) string {
	for name, content := range files {
		file := filepath.Join(r.dir, name)
		require.NoError(r, os.MkdirAll(filepath.Dir(file), 0o700))
		require.NoError(r, os.WriteFile(file, []byte(content), 0o600))
	}
	r.git("add", "-A")
	r.git("commit", "-q", "-m", "change")
	return r.git("rev-parse", "HEAD")
}

func (r repository) export(commit, sub string) map[string]string {
	dest := r.TempDir()
	_, err := Export(r.Context(), r.dir, commit, sub, dest)
	require.NoError(r, err)
	files := map[string]string{}
	require.NoError(r, fs.WalkDir(os.DirFS(dest), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dest, name))
		files[name] = string(content)
		return err
	}))
	return files
}

func TestResolveFindsWhereTheBranchLeft(t *testing.T) {
	r := newRepository(t, t.TempDir())
	fork := r.commit(map[string]string{"a": "1"})
	r.commit(map[string]string{"a": "2"})
	r.git("switch", "-q", "-c", "topic", fork)
	r.commit(map[string]string{"b": "3"})

	commit, err := Resolve(t.Context(), r.dir, "main")
	require.NoError(t, err)
	assert.Equal(t, fork, commit)

	_, err = Resolve(t.Context(), r.dir, "absent")
	require.ErrorContains(t, err, `"absent" names no commit`)
	_, err = Resolve(t.Context(), r.dir, "--all")
	require.ErrorContains(t, err, "starts with a dash")
}

func TestExportCopiesOneFolderAndWhatLiesAboveIt(t *testing.T) {
	r := newRepository(t, t.TempDir())
	require.NoError(t, os.MkdirAll(filepath.Join(r.dir, "apps/web"), 0o700))
	require.NoError(t, os.Symlink("a b\n#é.js", filepath.Join(r.dir, "apps/web/link.js")))
	old := r.commit(map[string]string{".gitignore": "x", "apps/web/a b\n#é.js": "old", "apps/website/c.js": "c", "docs/d": "d"})
	r.commit(map[string]string{"apps/web/a b\n#é.js": "new"})

	assert.Equal(t, map[string]string{".gitignore": "x", "apps/web/a b\n#é.js": "old", "apps/web/link.js": "old"}, r.export(old, "apps/web"))
	assert.Empty(t, r.git("status", "--porcelain"))
}

func TestExportEntersSubmodules(t *testing.T) {
	r := newRepository(t, t.TempDir())
	library := newRepository(t, filepath.Join(r.dir, "library"))
	library.commit(map[string]string{"a.js": "old"})
	old := r.commit(map[string]string{"b.js": "b"})
	library.commit(map[string]string{"a.js": "new"})

	assert.Equal(t, map[string]string{"b.js": "b", "library/a.js": "old"}, r.export(old, "."))
}

func TestExportRunsNothingThatTheRepositoryConfigures(t *testing.T) {
	r := newRepository(t, t.TempDir())
	commit := r.commit(map[string]string{".gitattributes": "* filter=mark export-ignore", "a.js": "a"})
	marker := filepath.Join(t.TempDir(), "ran")
	r.git("config", "filter.mark.smudge", "touch "+marker)
	r.git("config", "core.fsmonitor", "touch "+marker)

	_, err := Resolve(t.Context(), r.dir, "HEAD")
	require.NoError(t, err)
	assert.Equal(t, "a", r.export(commit, ".")["a.js"])
	assert.NoFileExists(t, marker)
}
