package taint

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPatternsCleanOnlyWhatTheyRuleOut(t *testing.T) {
	const path, shell, html, url = 22, 78, 79, 918
	for _, c := range []struct {
		source, flags    string
		cwe              int
		matching, absent bool // the text is harmless if it matches, or if it does not
	}{
		{`^[a-z]+$`, "", shell, true, false},
		{`^[a-z]+`, "", shell, false, false},
		{`^[a-z]+$`, "m", shell, false, false},
		{`^a|b$`, "", shell, false, false},
		{`^(ls|date)$`, "", shell, true, false},
		{`^[\w\s]+$`, "", shell, false, false},
		{`^[\w.]+$`, "", path, true, false},
		{`^[\w./]+$`, "", path, false, false},
		{`^[\w.]+$`, "", url, false, false},
		{`^[^<>"]*$`, "", html, true, false},
		{`^[^<>"]*$`, "", shell, false, false},
		{`[^a-z]`, "", shell, false, true},
		{`[;&]`, "", shell, false, false},
		{`\.\.`, "", path, false, true},
		{`^(?!x)\w+$`, "", shell, false, false},
	} {
		p := parsePattern(c.source, c.flags, false)
		assert.Equal(t, c.matching, p.harmless(c.cwe), "%s matching, CWE %d", c.source, c.cwe)
		assert.Equal(t, c.absent, p.harmlessWithout(c.cwe), "%s absent, CWE %d", c.source, c.cwe)
	}
}
