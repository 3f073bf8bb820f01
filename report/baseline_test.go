package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scanOf makes a report from findings written "sink < source < source", where
// each end is "file function code". Lines are given out in order, from firstLine.
func scanOf(firstLine int, findings ...string) *Report {
	r := &Report{Version: "1", FailOn: Medium, Rules: []Rule{{ID: "xss", Severity: High}}}
	for i, text := range findings {
		var ends []Endpoint
		for end := range strings.SplitSeq(text, " < ") {
			words := strings.Fields(end)
			ends = append(ends, endpoint(span(words[0], firstLine+i, 1, 2), words[1], words[2]))
		}
		r.Findings = append(r.Findings, Finding{Rule: "xss", Severity: High, Sink: ends[0], Sources: ends[1:]})
	}
	r.Normalize()
	return r
}

func states(r *Report) string {
	var all []State
	for _, f := range r.all() {
		all = append(all, f.Baseline)
	}
	return fmt.Sprint(all)
}

func TestBaseline(t *testing.T) {
	const known = "a f send < s g query"
	for name, c := range map[string]struct {
		now  []string
		want string
	}{
		"lines move":              {[]string{known}, "[unchanged]"},
		"files are renamed":       {[]string{"b f send < t g query"}, "[unchanged]"},
		"functions are renamed":   {[]string{"a f2 send < s g2 query"}, "[unchanged]"},
		"the sink changes":        {[]string{"a f write < s g query"}, "[new]"},
		"like code elsewhere":     {[]string{"b h send < s g query"}, "[new]"},
		"a copy in another file":  {[]string{"0 f send < s g query", known}, "[new unchanged]"},
		"a twin above":            {[]string{"a f send < s g body", known}, "[new unchanged]"},
		"a new source":            {[]string{known + " < t h body"}, "[updated]"},
		"a second source like it": {[]string{known + " < s h query"}, "[updated]"},
		"one source for another":  {[]string{"a f send < t h query"}, "[updated]"},
		"the finding is gone":     {nil, "[]"},
	} {
		for _, format := range []string{"sarif", "json"} {
			baseline, err := ParseBaseline([]byte(render(t, scanOf(1, known), format, Options{})))
			require.NoError(t, err)
			r := scanOf(50, c.now...)
			baseline.Apply(r)
			assert.Equal(t, c.want, states(r), "%s, in %s", name, format)
			assert.Len(t, r.Hidden, strings.Count(c.want, "unchanged"), name)
		}
	}
}

func TestNewSourceLeads(t *testing.T) {
	r := scanOf(1, "a f send < s g query < t h body")
	for _, source := range r.Findings[0].Sources {
		r.Findings[0].Traces = append(r.Findings[0].Traces, Trace{[]Step{{Location: source.Location}}})
	}
	scanOf(1, "a f send < s g query").Baseline().Apply(r)
	f := r.Findings[0]
	assert.Equal(t, "t", f.Traces[0].Steps[0].File)
	assert.Equal(t, []bool{true, false}, []bool{f.Sources[0].New, f.Sources[1].New})
	assert.Contains(t, render(t, r, "text", Options{}), "new source t:1:1: body")
}

func TestLosingASourceIsNotNew(t *testing.T) {
	r := scanOf(1, "a f send < t h body")
	scanOf(1, "a f send < s g query < t h body").Baseline().Apply(r)
	assert.Empty(t, r.Findings)
}

func TestIDSurvivesMovesAndRenames(t *testing.T) {
	assert.Equal(t, scanOf(1, "a f send").Findings[0].ID, scanOf(9, "b f send").Findings[0].ID)
	twins := scanOf(1, "a f send", "b f send").Findings
	assert.NotEqual(t, twins[0].ID, twins[1].ID)
}

func TestSuppressedFindingIsNotKnown(t *testing.T) {
	for _, format := range []string{"sarif", "json"} {
		baseline, err := ParseBaseline([]byte(render(t, sample(), format, Options{All: true})))
		require.NoError(t, err)
		r := sample()
		r.Hidden[0].Suppression = nil
		baseline.Apply(r)
		require.Len(t, r.Findings, 1, format)
		assert.Equal(t, "custom", r.Findings[0].Rule)
	}
}

func TestBadBaselines(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                  "the file is empty",
		"{\n\"runs\": [\n<<<<": "line 3: invalid character '<'",
		`{"runs": [`:           "line 1: unexpected end",
		`[1]`:                  "not a report in Spoor's",
		`{"name": "pkg"}`:      "not a report in Spoor's",
		`{"runs": [{"tool": {"driver": {"name": "Other"}}}]}`:                  `written by "Other"`,
		`{"runs": [{"tool": {"driver": {"name": "Spoor"}}, "results": [{}]}]}`: "result 1 has lost its properties.identity",
	} {
		_, err := ParseBaseline([]byte(text))
		require.ErrorContains(t, err, want)
	}
}
