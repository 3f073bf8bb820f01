package report

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// bulky returns findings of alternating severity whose traces do not compress.
func bulky(findings, traces, steps int) *Report {
	r := &Report{FailOn: Medium, Rules: []Rule{{ID: "rule", Severity: High}}}
	noise := func(a ...any) string { return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, a...))) }
	for i := range findings {
		f := Finding{Rule: "rule", Severity: []Severity{Low, High}[i%2], Sink: endpoint(span("a", i+1, 1, 2), "f", fmt.Sprint(i))}
		for j := range traces {
			f.Sources = append(f.Sources, endpoint(span("b", j+1, 1, 2), "g", "source"))
			var trace Trace
			for k := range steps {
				trace.Steps = append(trace.Steps, Step{Location: span("a", k+1, 1, 2), Message: noise(i, j, k)})
			}
			f.Traces = append(f.Traces, trace)
		}
		r.Findings = append(r.Findings, f)
	}
	r.Normalize()
	return r
}

func fitted(t *testing.T, r *Report, change func(*sarifLimits)) (run sarifRun, notice string, encoded []byte) {
	t.Helper()
	limits := readerLimits
	change(&limits)
	log, encoded, err := fitSARIF(r, Options{}, limits)
	require.NoError(t, err)
	require.LessOrEqual(t, gzippedSize(encoded), limits.gzipped)
	run = log.Runs[0]
	for _, n := range run.Invocations[0].Notifications {
		notice = n.Message.Text
	}
	return run, notice, encoded
}

func TestTracesGoBeforeResults(t *testing.T) {
	r, size := bulky(40, 3, 10), readerLimits.gzipped
	// Each limit is one byte less than the file before it needed.
	for _, c := range []struct {
		results, flows int
		notice         string
	}{
		{40, 3, ""},
		{40, 1, "limits: 80 traces."},
		{40, 0, "limits: 120 traces."},
		{20, 0, "limits: 60 traces, 20 less severe results."},
	} {
		run, notice, encoded := fitted(t, r, func(l *sarifLimits) { l.gzipped = size })
		size = gzippedSize(encoded) - 1
		require.Len(t, run.Results, c.results)
		assert.Len(t, run.Results[0].CodeFlows, c.flows)
		assert.Contains(t, notice, c.notice)
		assert.Equal(t, c.notice == "", notice == "")
	}
	assert.Len(t, r.Findings[0].Traces, 3, "the report itself is not cut")
}

func TestCutReportKeepsTheSevereAndStaysAWholeBaseline(t *testing.T) {
	r := bulky(10, 1, 1)
	run, _, encoded := fitted(t, r, func(l *sarifLimits) { l.results = 5 })
	require.Len(t, run.Results, 5)
	for _, result := range run.Results {
		assert.Equal(t, "error", result.Level)
	}
	baseline, err := ParseBaseline(encoded)
	require.NoError(t, err)
	baseline.Apply(r)
	assert.Empty(t, r.Findings)
}

func TestLimitsOfOneResult(t *testing.T) {
	run, notice, _ := fitted(t, bulky(1, 6, 10), func(l *sarifLimits) { l.steps, l.sources = 4, 5 })
	result := run.Results[0]
	require.Len(t, result.CodeFlows, 1)
	var lines []int
	for _, step := range result.CodeFlows[0].ThreadFlows[0].Locations {
		lines = append(lines, step.Location.Physical.Region.StartLine)
	}
	assert.Equal(t, []int{1, 2, 9, 10}, lines)
	assert.Len(t, result.Related, 5)
	assert.Contains(t, notice, "5 traces, 6 trace steps, 1 source location.")
}

func TestLimitsOfText(t *testing.T) {
	r := hostile(strings.Repeat("[", 5000))
	f := &r.Findings[0]
	f.Sources = append(f.Sources, f.Sink, f.Sink, f.Sink)
	run, _, _ := fitted(t, r, func(*sarifLimits) {})
	assert.LessOrEqual(t, len(run.Results[0].Message.Text), 2048)
	assert.LessOrEqual(t, len(run.Tool.Driver.Rules[0].Full.Text), 1024)
}
