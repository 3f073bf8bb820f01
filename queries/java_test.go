package queries_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
	"github.com/spoor-sast/spoor/report"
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

func TestASkippedPackGivesNothing(t *testing.T) {
	config := filepath.Join(t.TempDir(), "spoor.toml")
	scan := func(pack string) (*report.Report, error) {
		require.NoError(t, os.WriteFile(config, []byte("version = 1\n[scan]\nskip_packs = '"+pack+"'\n"), 0o644))
		return spoor.Scan(t.Context(), spoor.Options{Paths: []string{"testdata/java/VertxWeb.java"}, Config: []string{config}})
	}
	for pack, findings := range map[string]int{"java/vertx-web": 0, "java/kafka": 2} {
		r, err := scan(pack)
		require.NoError(t, err)
		assert.Len(t, r.Findings, findings, pack)
	}
	_, err := scan("java/vertx-wbe")
	assert.ErrorContains(t, err, `did you mean "java/vertx-web"`)
}
