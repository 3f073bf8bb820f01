package suppress

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/report"
)

func TestParseComment(t *testing.T) {
	for line, want := range map[string]string{
		"// spoor:ignore xss it is escaped":                     `[xss] "it is escaped"`,
		"//spoor:ignore xss,ssrf -- trusted":                    `[xss ssrf] "trusted"`,
		"/* spoor:ignore xss, ssrf: trusted */":                 `[xss ssrf] "trusted"`,
		"/*spoor:ignore xss*/":                                  `[xss] ""`,
		" * NOSONAR spoor:ignore xss trusted":                   `[xss] "trusted"`,
		"<!-- spoor:ignore sql-injection ok -->":                `[sql-injection] "ok"`,
		"/** Spoor:Ignore-Next-Line xss: ok */":                 `[xss] "ok"`,
		"// spoor: ignore[xss, ssrf] (ok)":                      `[xss ssrf] "(ok)"`,
		"// spoor-ignore(xss): ok":                              `[xss] "ok"`,
		"// spoor:ignore: xss , ssrf — ok":                      `[xss ssrf] "ok"`,
		"<%# spoor:ignore xss ok %>":                            `[xss] "ok"`,
		"{{!-- spoor:ignore xss ok --}}":                        `[xss] "ok"`,
		"// eslint-disable-line no-eval -- spoor:ignore xss ok": `[xss] "ok"`,
		"//\u00a0spoor:ignore\u00a0xss\u00a0ok":                 `[xss] "ok"`,
		"// spoor:ignore":                                       `[] ""`,
	} {
		e, ok := ParseComment(line, report.Location{})
		require.True(t, ok && !e.Mention, line)
		assert.Equal(t, want, fmt.Sprintf("%v %q", e.Rules, e.Reason), line)
	}
	for _, line := range []string{"// spoor:ignored xss", "// see `spoor:ignore`", "// `spoor:ignore xss` hides it", "// Never put spoor:ignore xss here",
		"// TODO: spoor:ignore xss if need be", " * Example: // spoor:ignore xss trusted", `// "spoor:ignore xss" was here`} {
		e, ok := ParseComment(line, report.Location{})
		assert.True(t, !ok || e.Mention, line)
	}
}

func TestApply(t *testing.T) {
	today := time.Date(2030, 6, 1, 12, 0, 0, 0, time.UTC)
	r := &report.Report{Rules: []report.Rule{{ID: "xss"}}}
	for _, at := range []report.Location{
		{File: "a", Line: 1}, {File: "a", Line: 2}, {File: "a", Line: 11}, {File: "a", Line: 22}, {File: "a", Line: 30},
		{File: "tools/b", Line: 1}, {File: "old/c", Line: 1},
	} {
		r.Findings = append(r.Findings, report.Finding{Rule: "xss", Sink: report.Endpoint{Location: at}})
	}
	comment := func(line int, text string) Entry {
		e, _ := ParseComment(Marker+" "+text, report.Location{File: "a", Line: line})
		for i := range r.Findings {
			if f := &r.Findings[i]; f.Sink.File == "a" && (f.Sink.Line == line || f.Sink.Line == line+1) {
				e.Reaches = append(e.Reaches, []*report.Finding{f})
			}
		}
		return e
	}
	table := func(line int, folder string, expires time.Time) Entry {
		return Entry{
			Suppression: report.Suppression{Location: report.Location{File: "spoor.toml", Line: line}, Reason: folder},
			Covers:      func(file string) bool { return strings.HasPrefix(file, folder) },
			Expires:     expires,
		}
	}
	Apply(r, []Entry{
		comment(1, "xss trailing"), comment(10, "xss"), comment(20, "xss too far"), comment(30, "xsss typo"),
		comment(30, ""), comment(40, "ssrf did not run"),
		table(1, "tools/", today.AddDate(0, 0, 1)), table(2, "old/", today.Truncate(24*time.Hour)), table(3, "gone/", time.Time{}),
	}, []string{"ssrf", "xss"}, today)
	r.Normalize()

	var hidden, notices []string
	for _, f := range r.Hidden {
		hidden = append(hidden, f.Sink.String()+" "+f.Suppression.Reason)
	}
	for _, n := range r.Notices {
		notices = append(notices, n.String()+" "+n.Message)
	}
	assert.Equal(t, []string{"a:1 trailing", "a:11 ", "tools/b:1 tools/"}, hidden)
	assert.Equal(t, []string{
		"a:10 this comment gives no reason; write spoor:ignore RULE reason",
		"a:20 this suppression hides no finding",
		`a:30 there is no rule "xsss"; did you mean "xss"?`,
		"a:30 this comment names no rule and hides nothing; write spoor:ignore RULE reason",
		"spoor.toml:2 this suppression expired on 2030-06-01 and no longer applies",
		"spoor.toml:3 this suppression hides no finding",
	}, notices)
}
