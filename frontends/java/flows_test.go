package java_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

func TestFlows(t *testing.T) {
	projects, err := filepath.Glob("testdata/flows/*")
	require.NoError(t, err)
	for _, dir := range append(projects, "testdata/syntax") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			report, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{dir}})
			require.NoError(t, err)
			mismatches, err := want.Check(dir, report)
			require.NoError(t, err)
			assert.Empty(t, mismatches)
		})
	}
}
