package scale

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/tools/internal/perturb"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// scan returns the findings of a scan that reads every file and is complete.
func scan(t *testing.T, tree source.Tree, opts spoor.Options) []perturb.Finding {
	t.Helper()
	opts.Paths = []string{t.TempDir()}
	require.NoError(t, tree.Write(opts.Paths[0]))
	r, err := spoor.Scan(t.Context(), opts)
	require.NoError(t, err)
	require.Equal(t, len(tree), r.Summary.Scanned)
	assert.True(t, r.Complete(), "%.500s", fmt.Sprint(r.Notices))
	var findings []perturb.Finding
	for _, f := range r.Findings {
		findings = append(findings, perturb.Finding{File: f.Sink.File, Line: f.Sink.Line, Rule: f.Rule, Level: f.Severity.String()})
	}
	return findings
}

// assertNone fails with the first few of what may be a thousand faults.
func assertNone(t *testing.T, what string, faults []string) {
	t.Helper()
	if slices.Sort(faults); len(faults) > 0 {
		t.Errorf("%d %s, such as %q", len(faults), what, faults[:min(3, len(faults))])
	}
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

func TestShapesAreExactAtEverySize(t *testing.T) {
	for _, shape := range shapes(t) {
		for _, n := range []int{10, 100, 1000} {
			t.Run(fmt.Sprint(shape, "/", n), func(t *testing.T) {
				tree := generate(t, shape, n)
				want := wanted(tree)
				require.Len(t, want, n/2)
				var got []string
				for _, f := range scan(t, tree, spoor.Options{}) {
					if f.Level != "low" {
						got = append(got, fmt.Sprintf("%s:%d %s", f.File, f.Line, f.Rule))
					}
				}
				assertNone(t, "missed", without(want, got))
				assertNone(t, "extra", without(got, want))
			})
		}
	}
}

func TestFindingsAreStable(t *testing.T) {
	tree := source.Tree{}
	for _, shape := range shapes(t) {
		maps.Copy(tree, generate(t, shape, 30))
	}
	first := scan(t, tree, spoor.Options{Jobs: 4})
	require.NotEmpty(t, first)
	same, reversed, renamed := perturb.Variant{Tree: tree}, perturb.Reverse(tree), perturb.RenameFolders(tree)
	require.Greater(t, reversed.Inverted(), 0.95)
	require.Greater(t, renamed.Inverted(), 0.2)
	for _, trial := range []struct {
		name    string
		program perturb.Variant
		opts    spoor.Options
	}{
		{"reversed", reversed, spoor.Options{}},
		{"renamed", renamed, spoor.Options{}},
		{"padded", perturb.Pad(tree, 30_000), spoor.Options{}},
		{"jobs", same, spoor.Options{Jobs: 1}},
		{"memory", same, spoor.Options{MaxMemory: 512 << 20}},
	} {
		t.Run(trial.name, func(t *testing.T) {
			assertNone(t, "differ", perturb.Differences(first, scan(t, trial.program.Tree, trial.opts), trial.program))
		})
	}
}
