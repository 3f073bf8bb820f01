// Package javascript_test scans a small program for each of the JavaScript packs.
package javascript_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

// Each fixture is a project of its own, so that it also shows that its imports load its packs.
func TestFixtures(t *testing.T) {
	projects, err := filepath.Glob("testdata/*")
	require.NoError(t, err)
	require.NotEmpty(t, projects)
	for _, project := range projects {
		t.Run(filepath.Base(project), func(t *testing.T) {
			t.Parallel()
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}, NoDefaultExcludes: true})
			require.NoError(t, err)
			mismatches, err := want.Check(project, r)
			require.NoError(t, err)
			for _, m := range mismatches {
				assert.Fail(t, m.String())
			}
		})
	}
}
