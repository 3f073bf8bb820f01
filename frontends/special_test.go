//go:build unix

package frontends

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
)

func TestLinksAndPipes(t *testing.T) {
	outer := tree(t, map[string]string{"secret.tnt": "", "root/a.tnt": "", "root/sub/b.tnt": "", "root/plain.txt": ""})
	dir := filepath.Join(outer, "root")
	for name, to := range map[string]string{
		"0same.tnt": "a.tnt", "named.tnt": "plain.txt", "sub/up": "..", "again": "sub",
		"loop.tnt": "loop.tnt", "gone.tnt": "nothing", "out.tnt": "../secret.tnt", "outside": outer, ".gitignore": "../secret.tnt",
	} {
		require.NoError(t, os.Symlink(to, filepath.Join(dir, name)))
	}
	for _, name := range []string{"pipe.tnt", "pipe", "package.json"} {
		require.NoError(t, syscall.Mkfifo(filepath.Join(dir, name), 0o600))
	}
	prog, summary := load(t, Options{Root: dir})
	paths, _ := selected(t, Options{Root: dir})
	assert.Equal(t, []string{"a.tnt", "named.tnt", "sub/b.tnt"}, paths)
	assert.Equal(t, []string{
		".gitignore:0:0 unreadable: not applied: outside the scan root",
		"gone.tnt:0:0 unreadable: not scanned: the link leads to no file",
		"loop.tnt:0:0 unreadable: not scanned: the link leads to no file",
		"out.tnt:0:0 outside-root: not scanned: the link leads outside the scan root",
		"outside:0:0 outside-root: not scanned: the link leads outside the scan root",
		"pipe.tnt:0:0 not-a-file: not scanned: not a regular file",
	}, diagnostics(prog))
	assert.Contains(t, summary.Skipped, Skip{causeLink, 1, 2})

	root, err := sidefile.Open(dir)
	require.NoError(t, err)
	for _, name := range []string{"../secret.tnt", "out.tnt", "outside/secret.tnt", filepath.Join(outer, "secret.tnt")} {
		_, err := root.Read(name)
		require.ErrorIs(t, err, sidefile.ErrOutside, name)
		assert.False(t, root.IsFile(name), name)
	}
	_, err = root.Read("nothing")
	require.ErrorIs(t, err, fs.ErrNotExist)
	assert.True(t, root.IsFile("again/b.tnt"))
}

func TestUnreadable(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root can read every file")
	}
	dir := tree(t, map[string]string{"a.tnt": "", "b.tnt": ""})
	require.NoError(t, os.Chmod(filepath.Join(dir, "a.tnt"), 0))
	require.NoError(t, os.Mkdir(filepath.Join(dir, "shut"), 0))
	prog, summary := load(t, Options{Root: dir})
	assert.Equal(t, 1, summary.Scanned)
	assert.Equal(t, []string{
		"a.tnt:0:0 unreadable: not scanned: permission denied",
		"shut:0:0 unreadable: not scanned: permission denied",
	}, diagnostics(prog))
}
