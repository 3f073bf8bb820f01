package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writing(content string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		if _, err := io.WriteString(w, content); err != nil {
			return err
		}
		return result
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func TestOldContentStaysUntilCommit(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "report")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))

	_, err := Prepare(path, writing("half", syscall.ENOSPC))
	require.ErrorIs(t, err, syscall.ENOSPC)
	require.NoError(t, Check(path))
	assert.Equal(t, map[string]string{"report": "old"}, contents(t, dir))

	p, err := Prepare(path, writing("new", nil))
	require.NoError(t, err)
	assert.Equal(t, "old", contents(t, dir)["report"])
	require.NoError(t, p.Commit())
	p.Discard()
	assert.Equal(t, map[string]string{"report": "new"}, contents(t, dir))
}

func TestLinkIsNotFollowed(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "precious"), []byte("kept"), 0o600))
	require.NoError(t, os.Symlink("precious", filepath.Join(dir, "report")))

	p, err := Prepare(filepath.Join(dir, "report"), writing("new", nil))
	require.NoError(t, err)
	require.NoError(t, p.Commit())
	assert.Equal(t, map[string]string{"precious": "kept", "report": "new"}, contents(t, dir))
}

func TestCheckNamesTheCause(t *testing.T) {
	dir := t.TempDir()
	require.EqualError(t, Check(dir), "cannot write "+dir+": it is a folder")
	require.ErrorIs(t, Check(filepath.Join(dir, "absent", "report")), os.ErrNotExist)
}
