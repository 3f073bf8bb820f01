package javascript_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

// Each file or folder is a program of its own, in which source() flows to sink(x) on
// exactly the marked lines.
func TestFlows(t *testing.T) {
	entries, err := os.ReadDir("testdata/flows")
	require.NoError(t, err)
	for _, entry := range entries {
		t.Run(entry.Name(), func(t *testing.T) {
			t.Parallel()
			path := filepath.Join("testdata/flows", entry.Name())
			report, err := spoor.Scan(t.Context(), spoor.Options{
				Paths: []string{path}, Config: []string{"testdata/flows.toml"}, OnlyRules: []string{"flow"}, NoDefaultExcludes: true,
			})
			require.NoError(t, err)
			mismatches, err := want.Check(path, report)
			require.NoError(t, err)
			for _, m := range mismatches {
				assert.Fail(t, m.String())
			}
		})
	}
}
