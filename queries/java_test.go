package queries_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

// Each file is scanned alone, so that it must load the packs that it needs.
func TestJavaPacksGiveExactlyTheMarkedFindings(t *testing.T) {
	files, err := filepath.Glob("testdata/java/*.java")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{file}})
			require.NoError(t, err)
			mismatches, err := want.Check(file, r)
			require.NoError(t, err)
			assert.Empty(t, mismatches)
		})
	}
}
