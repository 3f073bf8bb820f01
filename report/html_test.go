package report

import (
	"context"
	"encoding/json"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// drive opens the page in a headless browser, runs testdata/drive.js in it, and
// returns what that saw. Only that script is added to the page's policy.
func drive(t *testing.T, page string) map[string]any {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	driver, err := os.ReadFile("testdata/drive.js")
	require.NoError(t, err)
	page = strings.Replace(page, "script-src ", "script-src "+policyHash(string(driver))+" ", 1)
	page = strings.Replace(page, "</head>", "<script>"+string(driver)+"</script></head>", 1)
	dir := t.TempDir()
	file := filepath.Join(dir, "report.html")
	require.NoError(t, os.WriteFile(file, []byte(page), 0o600))

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, browser, append(args, (&url.URL{Scheme: "file", Path: file}).String())...).Output()
	require.NoError(t, err)
	match := regexp.MustCompile(`(?s)<output>(.*)</output>`).FindSubmatch(dom)
	require.NotNil(t, match, "the driver did not finish")
	var seen map[string]any
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &seen))
	return seen
}

func TestPageInABrowser(t *testing.T) {
	const markup = `</script><b id="planted">x</b><img src="x"><!--{{data}}`
	r, planted := sample(), hostile(markup)
	planted.Findings[0].Severity, planted.Findings[0].Guesses = Low, []string{"merged"}
	r.Findings = append(r.Findings, planted.Findings...)
	r.Rules = append(r.Rules, planted.Rules...)
	r.Notices = append(r.Notices, planted.Notices...)
	r.Code[markup] = planted.Code[markup]

	assert.Equal(t, map[string]any{
		"at the start":      "3 of 3 findings | Step 1 of 4 | name",
		"keywords":          "return",
		"after n":           "3 of 3 findings | Step 2 of 4 | tidy(name)",
		"after End":         "3 of 3 findings | Step 4 of 4 | query(sql",
		"after a click":     "3 of 3 findings | Step 3 of 4 | find(tidy(name))",
		"after j":           "3 of 3 findings | Step 1 of 2 | location.hash",
		"after ArrowDown":   "3 of 3 findings | Step 1 of 1 | </sc",
		"hostile title":     "low" + markup,
		"planted elements":  0.0,
		"by severity":       "1 of 3 findings | Step 1 of 4 | name",
		"by rule":           "1 of 3 findings | Step 1 of 2 | location.hash",
		"focus after slash": "file",
		"by file":           "1 of 3 findings | Step 1 of 4 | name",
		"by nothing":        "No finding matches the filters.",
		"styled":            true,
		"requests":          0.0,
		"errors":            []any{},
	}, drive(t, render(t, r, "html", Options{MinSeverity: Low})))
}

func TestPageHoldsNoMarkupFromTheReport(t *testing.T) {
	page := render(t, hostile("</script><planted>"), "html", Options{})
	assert.NotContains(t, page, "<planted")
	assert.Contains(t, page, "default-src 'none'")
}
