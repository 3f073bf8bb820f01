package want

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/report"
)

func TestParse(t *testing.T) {
	source := `a(); // want xss, ssrf
log("// want nothing"); // we want nothing
<p/> {/* want xss */}
b(); // want xss // and why`
	assert.Equal(t, []Mark{{"f", 1, "xss"}, {"f", 1, "ssrf"}, {"f", 3, "xss"}, {"f", 4, "xss"}}, Parse("f", []byte(source)))
}

func TestCheck(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	source := "a(); // want xss\r\nb(); // want ssrf\r\nc();\r\nd();\r\ne(); // want log-injection\r\n"
	require.NoError(t, os.WriteFile(filepath.Join(root, "a.js"), []byte(source), 0o600))

	r := &report.Report{Root: root}
	add := func(line int, rule string, severity report.Severity) {
		sink := report.Endpoint{Location: report.Location{File: "a.js", Line: line}}
		r.Findings = append(r.Findings, report.Finding{Rule: rule, Severity: severity, Sink: sink})
	}
	add(1, "xss", report.High)
	add(3, "xss", report.Medium)
	add(4, "log-injection", report.Low)
	add(5, "log-injection", report.Low)

	mismatches, err := Check(root, r)
	require.NoError(t, err)
	assert.Equal(t, "[a.js:2: missing ssrf a.js:3: unexpected xss]", fmt.Sprint(mismatches))
}
