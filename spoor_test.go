package spoor_test

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
)

func TestExamplesGiveExactlyTheirFindings(t *testing.T) {
	projects, err := filepath.Glob("testdata/examples/*/*")
	require.NoError(t, err)
	require.NotEmpty(t, projects)
	for _, project := range append(projects, "examples/bookshop") {
		t.Run(strings.TrimPrefix(filepath.ToSlash(project), "testdata/examples/"), func(t *testing.T) {
			t.Parallel()
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}})
			require.NoError(t, err)
			mismatches, err := want.Check(project, r)
			require.NoError(t, err)
			assert.Empty(t, mismatches)
			assert.True(t, r.Complete(), r.Notices)

			for _, f := range r.Findings {
				require.NotEmpty(t, f.Traces, f.Sink)
				for _, trace := range f.Traces {
					assert.Equal(t, f.Sink.Location, trace.Steps[len(trace.Steps)-1].Location, "a trace ends at the sink")
				}
				assert.Equal(t, f.Sources[0].Location, f.Traces[0].Steps[0].Location, "the first trace starts at the first source")
			}
		})
	}
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	scan := func(jobs int) any {
		r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{"examples", "testdata/examples"}, Jobs: jobs})
		require.NoError(t, err)
		require.NotEmpty(t, r.Findings)
		return []any{r.Findings, r.Notices, r.Summary}
	}
	first := scan(1)
	for _, jobs := range []int{2, 3, 8} {
		assert.Equal(t, first, scan(jobs), "%d jobs", jobs)
	}
}

func TestStoppedScanGivesNoReport(t *testing.T) {
	for _, stage := range []string{"parse", "analyse"} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := spoor.Scan(ctx, spoor.Options{Paths: []string{"examples"}, Progress: func(now string, _, _ int) {
			if now == stage {
				cancel()
			}
		}})
		cancel()
		require.ErrorIs(t, err, context.Canceled, stage)
		assert.Nil(t, r)
	}
}
