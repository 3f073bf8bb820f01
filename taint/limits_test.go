package taint_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/report"
)

// nested returns a program in which data gets to a function under ever new paths, and then to some sinks.
func nested(t *testing.T, sinks int) []string {
	t.Helper()
	src := "const { exec } = require('child_process');\n" +
		"function run(job) {\n" + strings.Repeat("  exec(job.c.d.e.name);\n", sinks) + "}\n" +
		"require('express')().get('/', (req) => {\n" +
		"  run({ a: { b: req.query.first } });\n" +
		"  run({ c: { d: { e: { name: req.query.second } } } });\n});\n"
	file := filepath.Join(t.TempDir(), "app.js")
	require.NoError(t, os.WriteFile(file, []byte(src), 0o600))
	return []string{file}
}

func scanWithFewPlaces(t *testing.T, o spoor.Options) *report.Report {
	t.Helper()
	few := limits.Default
	few.Places = 0
	r, err := spoor.Scan(limits.With(t.Context(), few), o)
	require.NoError(t, err)
	assert.True(t, r.Complete())
	return r
}

func TestMergedDataGivesALowFindingThatSaysWhy(t *testing.T) {
	r := scanWithFewPlaces(t, spoor.Options{Paths: nested(t, 1)})
	require.Len(t, r.Findings, 1)
	f := r.Findings[0]
	assert.Equal(t, report.Low, f.Severity)
	assert.Contains(t, f.Guesses, "merged")
	require.NotNil(t, f.Lowered)
	assert.Greater(t, f.Lowered.From, report.Low)
	assert.True(t, slices.ContainsFunc(f.Traces[0].Steps, func(s report.Step) bool { return s.Guess == "merged" }), "%+v", f.Traces[0])
}

func TestDiffuseDataIsCountedOrReportedOnRequest(t *testing.T) {
	sinks := limits.Default.MergedSinks + 1
	r := scanWithFewPlaces(t, spoor.Options{Paths: nested(t, sinks)})
	assert.Empty(t, r.Findings)
	require.Len(t, r.Notices, 1)
	assert.Contains(t, r.Notices[0].Message, "run in app.js")
	assert.Contains(t, r.Notices[0].Message, fmt.Sprint(sinks, " more sinks"))

	r = scanWithFewPlaces(t, spoor.Options{Paths: nested(t, sinks), AllMerged: true})
	assert.Len(t, r.Findings, sinks)
	assert.Empty(t, r.Notices)
}

func TestASpentBudgetIsALossInTheFunctionsThatDataWasIn(t *testing.T) {
	var src strings.Builder
	src.WriteString("const { exec } = require('child_process');\nfunction idle(x) { exec(x); }\nfunction busy(o) {\n")
	for i := range 300 {
		fmt.Fprintf(&src, "  o = Math.random() ? o : { ...o, f%d: o.f%d };\n", i+1, i)
	}
	src.WriteString("  exec(o.f300);\n}\nrequire('express')().get('/', (req) => busy({ f0: req.query.a }));\n")
	file := filepath.Join(t.TempDir(), "app.js")
	require.NoError(t, os.WriteFile(file, []byte(src.String()), 0o600))
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{file}, MaxMemory: 8 << 20})
	require.NoError(t, err)
	assert.False(t, r.Complete())
	require.Len(t, r.Notices, 1)
	assert.Contains(t, r.Notices[0].Message, "in busy: the taint analysis ran out of memory")
}
