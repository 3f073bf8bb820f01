package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASampleSurvivesARescan(t *testing.T) {
	var findings []finding
	for line := range 40 {
		findings = append(findings, finding{Rule: "xss", Sink: location{File: "a.js", Line: line + 1}})
	}
	first := draw(findings, "a/b", 1, 5)
	assert.Len(t, first, 5)
	assert.NotEqual(t, first, draw(findings, "a/b", 2, 5))

	var rest []finding
	for _, f := range findings {
		if f.Sink != first[0].Sink {
			rest = append([]finding{f}, rest...)
		}
	}
	assert.Equal(t, first[1:], draw(rest, "a/b", 1, 5)[:4])
}

func TestAnUnlabelledFindingCountsAgainstTheSample(t *testing.T) {
	const file = `"file":"server/routers/api-router.js"`
	out, status := score(t, reporting(
		`{"rule":"xss","severity":"high","sink":{`+file+`,"line":215}}`,
		`{"rule":"xss","severity":"low","sink":{`+file+`,"line":279}}`,
		`{"rule":"ssrf","severity":"high","sink":{`+file+`,"line":1}}`,
	), map[string]string{"uptime-kuma/a.js": ""}, "-only", "sample")
	assert.Equal(t, 1, status)
	assert.Contains(t, out, "unlabelled uptime-kuma server/routers/api-router.js:1 ssrf")
	assert.Contains(t, out, "TRUE 0 of 2")
	assert.Contains(t, out, "NOISE, FALSE, unlabelled 0, 1, 1")
}
