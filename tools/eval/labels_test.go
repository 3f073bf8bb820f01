package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBadLabelsAreRefused(t *testing.T) {
	for row, want := range map[string]string{
		"TRUE - apache/roller xss A.java 1":       "only as a hash",
		"TRUE guard " + rowHash("", "", "", 0):    "only as a hash",
		"TRUE - abc":                              "not a SHA-256",
		"FALSE other apache/roller xss A.java 1":  "unknown cause",
		"MAYBE guard apache/roller xss A.java 1":  "unknown label",
		"FALSE guard nobody/nothing xss A.java 1": "not in the group",
		"FALSE guard apache/roller xss A.java x":  "invalid syntax",
		"FALSE guard":                             "three fields or six",
	} {
		_, err := parseLabels("[tuning]\n" + row)
		assert.ErrorContains(t, err, "labels.txt:2: ", row)
		assert.ErrorContains(t, err, want, row)
	}
}

func TestLabelsNeedTheRuleAndALevelAboveLow(t *testing.T) {
	const file = `"file":"server/routers/api-router.js"`
	out, status := score(t, reporting(
		`{"rule":"xss","severity":"high","sink":{`+file+`,"line":214,"endLine":216}}`,
		`{"rule":"xss","severity":"low","sink":{`+file+`,"line":279}}`,
		`{"rule":"ssrf","severity":"high","sink":{`+file+`,"line":501}}`,
	), map[string]string{"uptime-kuma/a.js": ""}, "-only", "labels")
	assert.Equal(t, 1, status)
	assert.Contains(t, out, "remains FALSE sanitizer uptime-kuma server/routers/api-router.js:215 xss")
	assert.Contains(t, out, "other rows above low 1 of 10")
	assert.Contains(t, out, "rows of unread checks gone 5 of 6 (83.3%) >= 85% NOT MET")
	assert.Contains(t, out, "TRUE rows above low 0, in 1 of 14 applications")
}

func TestALostTrueRowIsPrintedAsItsHash(t *testing.T) {
	kept, lost := rowHash("a/b", "xss", "x.js", 1), rowHash("a/b", "xss", "x.js", 2)
	rows, err := parseLabels("[tuning]\nTRUE - " + kept + "\nTRUE - " + lost)
	require.NoError(t, err)
	var out bytes.Buffer
	g := labelGroups[0]
	figures := (&evaluation{out: &out, verbose: true}).scoreRows(g, rows, g.repositories, map[string]bool{kept: true})
	assert.Equal(t, "1 of 2 (50.0%)", figures[0].value)
	assert.Equal(t, []string{"lost", "TRUE", lost}, strings.Fields(out.String()))
}
