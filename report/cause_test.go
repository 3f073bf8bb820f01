package report

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// way makes a finding with a trace for each list of lines. All end at the sink's line.
func way(sink int, traces ...[]int) Finding {
	at := func(line int) Location { return span("a.js", line, 1, 2) }
	f := Finding{Rule: "xss", Severity: High, Message: "Message", Sink: endpoint(at(sink), "", fmt.Sprint("sink", sink))}
	for _, lines := range traces {
		var t Trace
		for _, line := range append(lines, sink) {
			t.Steps = append(t.Steps, Step{Location: at(line), Message: fmt.Sprint("step", line), Kind: FunctionStep})
		}
		f.Sources, f.Traces = append(f.Sources, endpoint(at(lines[0]), "", "source")), append(f.Traces, t)
	}
	return f
}

func reportOf(findings ...Finding) *Report {
	r := &Report{Version: "1", FailOn: Medium, Rules: []Rule{{ID: "xss", Severity: High}}, Findings: findings}
	r.Normalize()
	return r
}

// causeLines maps the line of each sink that has a cause to that of the cause.
func causeLines(r *Report) map[int]int {
	lines := map[int]int{}
	for _, f := range r.Findings {
		if f.Cause != nil {
			lines[f.Sink.Line] = f.Cause.Line
		}
	}
	return lines
}

func TestCauseIsTheLastStepOfAllTraces(t *testing.T) {
	otherRule, helper1, helper2 := way(14, []int{1, 2, 3}), way(20, []int{7, 8}), way(21, []int{7, 9})
	otherRule.Rule = "ssrf"
	helper1.Traces[0].Steps[0].InHelper, helper2.Traces[0].Steps[0].InHelper = true, true
	r := reportOf(way(10, []int{1, 2, 3}), way(11, []int{1, 2, 4}), way(12, []int{5, 2}, []int{1, 2}),
		way(13, []int{1, 2}, []int{6}), otherRule, helper1, helper2)
	assert.Equal(t, map[int]int{10: 2, 11: 2, 12: 2}, causeLines(r))
	assert.Equal(t, 3, r.Findings[0].Cause.Findings)

	for _, format := range []string{"json", "sarif"} {
		assert.Equal(t, 3, strings.Count(render(t, r, format, Options{}), r.Findings[0].Cause.ID), format)
	}
	assert.Contains(t, render(t, r, "text", Options{}), "The next 3 findings have one place to fix: a.js:2:1\na.js:12:1: high: Message")
	assert.Contains(t, render(t, r, "markdown", Options{}), "**One place to fix:** `a.js:2:1`: step2. It also leads to:\n\n- `a.js:10:1`")

	r.Findings[0].Sources = append(r.Findings[0].Sources, endpoint(span("b.js", 1, 1, 2), "", "other"))
	for _, format := range []string{"text", "markdown"} {
		assert.Contains(t, render(t, r, format, Options{}), "for 1 of them, further sources may come another way", format)
	}
	r.Findings[0].Sources = r.Findings[0].Sources[:1]

	reportOf(way(10, []int{1, 2, 3}), way(11, []int{1, 2, 4})).Baseline().Apply(r)
	assert.Equal(t, map[int]int{}, causeLines(r), "only what is new is grouped")
}

func TestCausesDependOnNoOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		var paths [][]int
		for range 12 {
			paths = append(paths, random.Perm(9)[:3])
		}
		var first map[int]int
		for range 3 {
			// The sinks get other files, and so another order in the report.
			var findings []Finding
			for i, file := range random.Perm(len(paths)) {
				f := way(100+i, []int{paths[i][0] + 1, paths[i][1] + 1, paths[i][2] + 1})
				f.Sink.File = fmt.Sprint(file)
				findings = append(findings, f)
			}
			if got := causeLines(reportOf(findings...)); first == nil {
				first = got
			} else {
				require.Equal(t, first, got)
			}
		}
		require.NotEmpty(t, first)
	}
}

func TestGuessesRankLast(t *testing.T) {
	guessed, sure := way(10, []int{1}), way(11, []int{2}, []int{3, 4, 5})
	guessed.Guesses, guessed.Traces[0].Steps[1].Guess = []string{"widened"}, "widened"
	sure.Traces[0].Steps[1].Assumed = true
	r := reportOf(guessed, sure)
	assert.Equal(t, 3, r.Findings[1].Traces[0].start().Line)
	assert.Equal(t, 3, r.Findings[1].Sources[0].Line)
	for _, format := range forPeople {
		out := render(t, r, format, Options{})
		assert.Regexp(t, `(?s)(a\.js:|line=|sink)11.*(a\.js:|line=|sink)10`, out, format)
	}
}

func lowered(f Finding, reason string) Finding {
	f.Severity, f.Lowered = Low, &Lowering{From: High, Kind: "admin", Reason: reason}
	return f
}

func TestLoweredFindingsSayWhy(t *testing.T) {
	r := reportOf(lowered(way(10, []int{1}), "first reason"), lowered(way(11, []int{1}), "second reason"))
	for _, format := range Formats() {
		listed := render(t, r, format, Options{MinSeverity: Low})
		assert.Contains(t, listed, "first reason", format)
		assert.Contains(t, listed, "second reason", format)
		assert.Contains(t, render(t, r, format, Options{MinSeverity: Medium}), "first reason", format)
	}
	assert.Equal(t, "2 findings (2 low); 2 findings lowered (admin: 2)", r.findingCounts())
}

func TestLowFindingsAreCounted(t *testing.T) {
	r := reportOf(way(10, []int{1}), lowered(way(77, []int{2}), "why"))
	lists := func(format string, o Options) bool {
		out := render(t, r, format, o)
		return strings.Contains(out, "a.js:77") || strings.Contains(out, "line=77") || strings.Contains(out, "step77")
	}
	for format, byDefault := range map[string]bool{"json": true, "sarif": true, "gitlab": true, "text": false, "markdown": false, "html": false, "github": false} {
		assert.Equal(t, byDefault, lists(format, Options{}), format)
		assert.True(t, lists(format, Options{MinSeverity: Low}), format)
		assert.False(t, lists(format, Options{MinSeverity: High}), format)
		assert.Regexp(t, `1 low xss, lowered\\?: why|"count": 1`, render(t, r, format, Options{MinSeverity: High}), format)
	}
	r.FailOn = Low
	assert.True(t, lists("text", Options{}))
}

func TestAReportAboveALevelIsAWholeBaseline(t *testing.T) {
	for _, format := range []string{"json", "sarif"} {
		r := reportOf(way(10, []int{1}), lowered(way(11, []int{2}), "why"))
		baseline, err := ParseBaseline([]byte(render(t, r, format, Options{MinSeverity: Critical})))
		require.NoError(t, err)
		baseline.Apply(r)
		assert.Empty(t, r.Findings, format)
	}
}

func TestMergeKeepsTheBestGrade(t *testing.T) {
	merged := lowered(way(10, []int{1}), "merged")
	merged.Guesses, merged.Traces[0].Steps[1].Guess = []string{"merged"}, "merged"
	for _, format := range []string{"json", "sarif"} {
		var shards []*Report
		for i, r := range []*Report{reportOf(merged, lowered(way(11, []int{2}), "why")), reportOf(way(10, []int{1, 5}))} {
			r.Shard = &Shard{Index: i + 1, Count: 2}
			shard, err := ParseShard([]byte(render(t, r, format, Options{MinSeverity: High})))
			require.NoError(t, err)
			shards = append(shards, shard)
		}
		whole, err := Merge(shards)
		require.NoError(t, err)
		want, _ := json.Marshal(reportOf(way(10, []int{1, 5}), lowered(way(11, []int{2}), "why")).Findings)
		got, _ := json.Marshal(whole.Findings)
		assert.JSONEq(t, string(want), string(got), format)
	}
}

func TestLongTraceKeepsWhatAReviewerNeeds(t *testing.T) {
	var lines []int
	for line := 1; line < 60; line++ {
		lines = append(lines, line)
	}
	f := way(60, lines)
	steps := f.Traces[0].Steps
	steps[1].Kind, steps[29].Kind, steps[39].Guess = DetailStep, CheckStep, "widened"
	r := reportOf(f)
	var shown []int
	for _, s := range r.Findings[0].Traces[0].shown(Options{}) {
		shown = append(shown, s.Line)
	}
	assert.Equal(t, []int{1, 3, 4, 5, 6, 30, 40, 56, 57, 58, 59, 60}, shown)
	assert.Contains(t, render(t, r, "text", Options{}), "step6\n       : 23 more steps\n")
	assert.Equal(t, 60, strings.Count(render(t, r, "text", Options{FullTraces: true}), "| step"))
}

func TestLongTextReportNamesEveryFinding(t *testing.T) {
	var findings []Finding
	for i := range 600 {
		findings = append(findings, way(10*i+9, []int{10*i + 1, 10*i + 2, 10*i + 3}))
	}
	r := reportOf(findings...)
	text := render(t, r, "text", Options{})
	assert.Less(t, strings.Count(text, "\n"), 2000)
	assert.Equal(t, 600, strings.Count(text, ": high: "))
	assert.Contains(t, text, "475 more findings, without traces (use --full-traces")
	assert.Equal(t, 4*600, strings.Count(render(t, r, "text", Options{FullTraces: true}), "| step"))
}
