package report

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func span(file string, line, column, endColumn int) Location {
	return Location{file, line, column, line, endColumn}
}

func endpoint(at Location, function, text string) Endpoint {
	return Endpoint{Location: at, Function: function, Text: text, Digest: text}
}

// sample returns a report with a little of everything.
func sample() *Report {
	const controller, store, page = "src/Controller.java", "src/Store.java", "web/café #1 100%.js"
	name := endpoint(span(controller, 7, 38, 42), "search", "name")
	header := endpoint(span(controller, 12, 20, 34), "recent", `getHeader("x")`)
	query := endpoint(span(store, 21, 13, 22), "find", "query(sql")
	hash := endpoint(span(page, 1, 23, 36), "", "location.hash")
	log := endpoint(span(page, 2, 9, 17), "", "log(text")
	eval := endpoint(span(page, 3, 1, 10), "", "eval(text")
	r := &Report{
		Version: "1.2.3",
		FailOn:  Medium,
		Rules: []Rule{
			{ID: "sql-injection", CWE: 89, Severity: High, Title: "SQL injection", Description: "A query is built from untrusted text.", Help: "Bind `name` instead.\n\n```java\nquery(\"?\", name);\n```\n"},
			{ID: "log-injection", CWE: 117, Severity: Low, Title: "Log injection", Description: "A log line is built from untrusted text."},
			{ID: "custom", Severity: Critical, Title: "Custom", Description: "A team's own rule."},
		},
		Findings: []Finding{{
			Rule: "log-injection", CWE: 117, Severity: Low, Message: "Untrusted data reaches a log", Sink: log, Sources: []Endpoint{hash},
			Traces: []Trace{{[]Step{{Location: hash.Location, Message: "source"}, {Location: log.Location, Message: "sink"}}}},
		}, {
			Rule: "sql-injection", CWE: 89, Severity: High, Message: "Untrusted data reaches a query", Sink: query, Sources: []Endpoint{name, header},
			LineHash: "abc:1",
			Traces: []Trace{{[]Step{
				{Location: name.Location, Message: "source"},
				{Location: span(controller, 8, 27, 37), Message: "through tidy", Assumed: true},
				{Location: span(controller, 8, 22, 38), Message: "into find"},
				{Location: query.Location, Message: "sink"},
			}}},
		}, {
			Rule: "custom", Severity: Critical, Message: "Custom", Sink: eval, Sources: []Endpoint{hash},
			Suppression: &Suppression{Location{File: page, Line: 3}, true, "sandboxed"},
		}},
		Notices: []Notice{
			{Kind: "syntax", Location: Location{File: store, Line: 30, Column: 9}, Message: `syntax error: unexpected "}"`, Incomplete: true},
			{Kind: UnusedSuppression, Location: Location{File: "spoor.toml", Line: 4}, Message: "this suppression hides no finding"},
		},
		Summary: Summary{Scanned: 3, Lines: 50, Partial: map[string]int{"syntax": 1}, Skipped: map[string]int{"test": 2}, SkippedFolders: map[string]int{"vendored": 1}},
		Code: map[string]map[int]string{
			controller: {7: "    List search(@RequestParam String name) {", 8: "        return store.find(tidy(name));", 9: "    }"},
			store:      {21: "\t\treturn db.query(sql);", 30: "    x = }"},
			page:       {1: "const text = '😀名前' + location.hash;", 2: "console.log(text);", 3: "eval(text); // spoor:ignore custom sandboxed"},
		},
	}
	r.Normalize()
	return r
}

// hostile returns a report in which every text is the given one.
func hostile(text string) *Report {
	at := endpoint(span(text, 1, 1, 5), text, text)
	return &Report{
		Version: "1.2.3",
		FailOn:  Medium,
		Rules:   []Rule{{ID: "rule", Severity: High, Title: text, Description: text, Help: text}},
		Findings: []Finding{{
			ID: "1", Rule: "rule", Severity: High, Message: text, Sink: at, Sources: []Endpoint{at},
			Traces: []Trace{{[]Step{{Location: at.Location, Message: text}}}},
		}},
		Notices: []Notice{{Kind: "syntax", Location: at.Location, Message: text}},
		Code:    map[string]map[int]string{text: {1: text}},
	}
}

func render(t *testing.T, r *Report, format string, o Options) string {
	t.Helper()
	o.Start = time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC)
	o.End = o.Start.Add(time.Minute)
	var out strings.Builder
	require.NoError(t, r.Write(&out, format, o))
	return out.String()
}

func assertGolden(t *testing.T, name, got string) {
	t.Helper()
	file := filepath.Join("testdata", name)
	if *update {
		require.NoError(t, os.WriteFile(file, []byte(got), 0o600))
	}
	want, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, string(want), got, "if the change is meant, run go test ./report -update")
}
