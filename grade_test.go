package spoor_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

// A line of the fixtures that ends in "// level X" has a finding that is lowered for the reason X, or "kept".
func TestFindingsAreLoweredForTheirReasons(t *testing.T) {
	const root = "testdata/grading"
	want := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(root, name))
		for i, line := range strings.Split(string(text), "\n") {
			if _, level, ok := strings.Cut(line, "// level "); ok {
				want[fmt.Sprint(d.Name(), ":", i+1)] = level
			}
		}
		return err
	}))
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{root}})
	require.NoError(t, err)
	got := map[string]string{}
	for _, f := range r.Findings {
		level := "kept"
		if f.Lowered != nil {
			level = f.Lowered.Kind
			assert.NotEmpty(t, f.Lowered.Reason)
		}
		got[fmt.Sprint(filepath.Base(f.Sink.File), ":", f.Sink.Line)] = level
	}
	assert.Equal(t, want, got)
}

func TestTheTraceThatKeepsTheLevelComesFirst(t *testing.T) {
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{"testdata/grading/believed.js"}})
	require.NoError(t, err)
	require.Len(t, r.Findings, 1)
	traces := r.Findings[0].Traces
	require.Len(t, traces, 2)
	assert.Greater(t, len(traces[0].Steps), len(traces[1].Steps))
	assert.Equal(t, []bool{false, true}, []bool{traces[0].Steps[0].Doubted, traces[1].Steps[0].Doubted})
}
