//go:build unix

package main

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// start runs spoor on a project whose report is larger than a pipe holds, with both streams on one that nobody reads.
func start(t *testing.T, dir string, args ...string) *exec.Cmd {
	flaws := strings.Repeat("eval(location.hash);\n", 300)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "app.js"), []byte(flaws), 0o600))
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	cmd := exec.CommandContext(t.Context(), "spoor", append([]string{"scan", "--format", "json"}, args...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, writer, writer
	require.NoError(t, cmd.Start())
	return cmd
}

func TestTimeLimitEndsAScanThatNobodyReads(t *testing.T) {
	t.Parallel()
	cmd := start(t, t.TempDir(), "--timeout", "3s")
	require.Error(t, cmd.Wait())
	assert.Equal(t, exitFailure, cmd.ProcessState.ExitCode())
}

func TestSignalsLeaveNoTemporaryFile(t *testing.T) {
	// Under nohup a child would go on ignoring SIGHUP, unless its parent handles that.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	t.Cleanup(func() { signal.Stop(hangups) })
	for _, sent := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM} {
		t.Run(sent.String(), func(t *testing.T) {
			t.Parallel()
			// The second report goes to a pipe that nobody opens, so the first keeps its temporary name.
			dir := t.TempDir()
			require.NoError(t, syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600))
			cmd := start(t, dir, "-o", "sarif=out.sarif", "-o", "json=pipe")
			written := func() bool {
				files, _ := filepath.Glob(filepath.Join(dir, ".spoor-*"))
				info, err := os.Stat(append(files, "")[0])
				return err == nil && info.Size() > 0
			}
			require.Eventually(t, written, time.Minute, 10*time.Millisecond)
			require.NoError(t, cmd.Process.Signal(sent))
			require.Error(t, cmd.Wait())
			assert.Equal(t, exitFailure, cmd.ProcessState.ExitCode())
			assert.False(t, written())
			assert.NoFileExists(t, filepath.Join(dir, "out.sarif"))
		})
	}
}
