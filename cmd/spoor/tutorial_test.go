package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/queries"
)

// TestTutorial saves the tutorial's files and runs its commands, in order.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	require.NoError(t, err)
	dir, commands := t.TempDir(), 0
	block := regexp.MustCompile("(?s)(?:(Save this as|Add this to) `([^`]+)`:\n\n)?```\\w+\n(.*?)```")
	for _, m := range block.FindAllStringSubmatch(string(page), -1) {
		verb, file, text := m[1], filepath.Join(dir, m[2]), m[3]
		if verb == "Add this to" {
			before, err := os.ReadFile(file)
			require.NoError(t, err)
			text = string(before) + "\n" + text
		}
		if verb != "" {
			require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o750))
			require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
			continue
		}
		line, want, _ := strings.Cut(text, "\n")
		args, ok := strings.CutPrefix(line, "$ spoor ")
		require.True(t, ok, "a block is neither a file nor a command: %s", line)
		// TestMain has put this test binary on the path as spoor.
		cmd := exec.CommandContext(t.Context(), "spoor", strings.Fields(args)...)
		cmd.Dir = dir
		got, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s\n%s", line, got)
		assert.Equal(t, want, string(got), line)
		commands++
	}
	assert.Equal(t, bytes.Count(page, []byte("$ spoor ")), commands)
}

func TestStarterExamplesAreValid(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^# (\[|\S+ = )`).ReplaceAllString(starterConfig, "$1")
	file := filepath.Join(t.TempDir(), "spoor.toml")
	require.NoError(t, os.WriteFile(file, []byte(uncommented), 0o600))
	config, err := queries.Load(queries.Options{Files: []string{file}})
	require.NoError(t, err)
	assert.Len(t, config.Entries, 7)
	assert.Len(t, config.Suppressions, 1)
}
