package template_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

// Each folder is a project that is read in full, and has findings on exactly its marked lines.
func TestProjects(t *testing.T) {
	projects, err := filepath.Glob("testdata/*")
	require.NoError(t, err)
	require.NotEmpty(t, projects)
	for _, project := range projects {
		t.Run(filepath.Base(project), func(t *testing.T) {
			t.Parallel()
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}})
			require.NoError(t, err)
			mismatches, err := want.Check(project, r)
			require.NoError(t, err)
			for _, m := range mismatches {
				assert.Fail(t, m.String())
			}
			assert.Empty(t, r.Notices)
		})
	}
}
