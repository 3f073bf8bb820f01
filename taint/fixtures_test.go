package taint_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

func TestFixturesGiveExactlyTheirFindings(t *testing.T) {
	fixtures, err := filepath.Glob("testdata/*/*")
	require.NoError(t, err)
	require.NotEmpty(t, fixtures)
	for _, fixture := range fixtures {
		t.Run(filepath.Base(fixture), func(t *testing.T) {
			t.Parallel()
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{fixture}})
			require.NoError(t, err)
			mismatches, err := want.Check(fixture, r)
			require.NoError(t, err)
			assert.Empty(t, mismatches)
		})
	}
}

func TestALibraryIsNotTraversedByTheFileThatItIsHanded(t *testing.T) {
	const fixture = "testdata/Library.java"
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{fixture}, ThreatModels: []string{"library"}})
	require.NoError(t, err)
	mismatches, err := want.Check(fixture, r)
	require.NoError(t, err)
	assert.Empty(t, mismatches)
}
