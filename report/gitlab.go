package report

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/version"
)

// The part of GitLab's SAST report that Spoor writes.

const gitLabSchemaVersion = "15.0.4"

type gitLabReport struct {
	Version string `json:"version"`
	Scan    struct {
		Analyzer gitLabTool      `json:"analyzer"`
		Scanner  gitLabTool      `json:"scanner"`
		Type     string          `json:"type"`
		Start    string          `json:"start_time"`
		End      string          `json:"end_time"`
		Status   string          `json:"status"`
		Messages []gitLabMessage `json:"messages,omitempty"`
	} `json:"scan"`
	Vulnerabilities []gitLabVulnerability `json:"vulnerabilities"`
}

type gitLabTool struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	URL     string `json:"url"`
	Version string `json:"version"`
	Vendor  struct {
		Name string `json:"name"`
	} `json:"vendor"`
}

type gitLabMessage struct {
	Level string `json:"level"`
	Value string `json:"value"`
}

type gitLabVulnerability struct {
	ID          string             `json:"id"`
	Name        string             `json:"name"`
	Description string             `json:"description"`
	Severity    string             `json:"severity"`
	Solution    string             `json:"solution,omitempty"`
	Identifiers []gitLabIdentifier `json:"identifiers"`
	Location    struct {
		File      string `json:"file"`
		StartLine int    `json:"start_line"`
		EndLine   int    `json:"end_line"`
		Method    string `json:"method,omitempty"`
	} `json:"location"`
}

type gitLabIdentifier struct {
	Type  string `json:"type"`
	Name  string `json:"name"`
	Value string `json:"value"`
	URL   string `json:"url,omitempty"`
}

func writeGitLab(w *bufio.Writer, r *Report, o Options) error {
	const timeLayout = "2006-01-02T15:04:05"
	tool := gitLabTool{ID: "spoor", Name: toolName, URL: version.Home, Version: r.Version}
	tool.Vendor.Name = toolName

	out := gitLabReport{Version: gitLabSchemaVersion, Vulnerabilities: []gitLabVulnerability{}}
	scan := &out.Scan
	scan.Analyzer, scan.Scanner, scan.Type, scan.Status = tool, tool, "sast", "success"
	scan.Start, scan.End = o.Start.UTC().Format(timeLayout), o.End.UTC().Format(timeLayout)
	for _, n := range slices.Concat(r.Notices, r.foldNotices(o)) {
		message := gitLabMessage{"info", plain.Line(strings.TrimPrefix(n.String()+": "+n.Message, ": "))}
		if n.Incomplete {
			message.Level = "warn"
		}
		scan.Messages = append(scan.Messages, message)
	}
	rules := map[string]Rule{}
	for _, rule := range r.Rules {
		rules[rule.ID] = rule
	}
	for _, f := range r.shown(o) {
		out.Vulnerabilities = append(out.Vulnerabilities, newGitLabVulnerability(&f, rules[f.Rule], o))
	}
	return encode(w, out)
}

func newGitLabVulnerability(f *Finding, rule Rule, o Options) gitLabVulnerability {
	const nameLimit, solutionLimit = 255, 7000
	// GitLab renders the description as Markdown.
	var description strings.Builder
	describeInMarkdown(&description, f, o)
	v := gitLabVulnerability{
		ID:          uuidOf(f.ID),
		Name:        shorten(plain.Line(rule.Title), nameLimit),
		Description: description.String(),
		Severity:    pascalCase(f.Severity.String()),
		Solution:    shorten(rule.Help, solutionLimit),
		Identifiers: []gitLabIdentifier{{Type: "spoor_rule_id", Name: f.Rule, Value: f.Rule}},
	}
	if f.CWE != 0 {
		number := strconv.Itoa(f.CWE)
		v.Identifiers = append(v.Identifiers, gitLabIdentifier{"cwe", "CWE-" + number, number, cweAddress(f.CWE)})
	}
	at := &v.Location
	at.File, at.StartLine, at.EndLine, at.Method = f.Sink.File, f.Sink.Line, f.Sink.EndLine, f.Sink.Function
	return v
}

// uuidOf derives a version 8 UUID from a name.
func uuidOf(name string) string {
	h := sha256.Sum256([]byte(name))
	h[6], h[8] = h[6]&0x0f|0x80, h[8]&0x3f|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", h[:4], h[4:6], h[6:8], h[8:10], h[10:16])
}
