package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/plural"
)

// Options adjust how a report is written.
type Options struct {
	// All includes the hidden findings, marked as such.
	All bool
	// Color turns on terminal colours in text.
	Color bool
	// Dir is the folder that text gives file names relative to, if not the root.
	Dir string
	// Category is SARIF's automation id, by which GitHub keeps analyses apart.
	Category string
	// Start and End are the times of the scan, which GitLab's format requires.
	Start, End time.Time
}

// A writer may leave errors of w to the flush that follows it.
type writer func(w *bufio.Writer, r *Report, o Options) error

var writers = map[string]writer{
	"text":     writeText,
	"json":     writeJSON,
	"sarif":    writeSARIF,
	"gitlab":   writeGitLab,
	"github":   writeAnnotations,
	"markdown": writeMarkdown,
	"html":     writeHTML,
}

// Formats returns the names that Write accepts.
func Formats() []string {
	return slices.Sorted(maps.Keys(writers))
}

// Write writes the report in the named format.
func (r *Report) Write(w io.Writer, format string, o Options) error {
	write, ok := writers[format]
	if !ok {
		return fmt.Errorf("unknown format %q: use %s", format, strings.Join(Formats(), ", "))
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	if err := write(buffered, r, o); err != nil {
		return err
	}
	return buffered.Flush()
}

func (r *Report) shown(o Options) []Finding {
	if o.All {
		return r.all()
	}
	return r.Findings
}

// writeJSON leaves out of a whole scan's report what only a merge needs.
func writeJSON(w *bufio.Writer, r *Report, o Options) error {
	out := *r
	if r.Shard == nil {
		out.Code = nil
		if !o.All {
			out.Hidden = nil
		}
	}
	return encode(w, struct {
		Complete bool `json:"complete"`
		*Report
	}{r.Complete(), &out})
}

func encode(w io.Writer, v any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// shorten cuts s to at most limit bytes, between characters, and marks the cut.
func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	end := limit - len("…")
	for end > 0 && !utf8.RuneStart(s[end]) {
		end--
	}
	return s[:end] + "…"
}

// sourcesNamed is how many sources a one-line description names.
const sourcesNamed = 3

// describe returns a finding's message and the first of its sources, new ones
// ahead of the rest. The format supplies its escaping and its way to name source i.
func (f *Finding) describe(escape func(string) string, name func(i int) string) string {
	text := escape(strings.TrimSuffix(shorten(f.Message, 400), ".")) + "."
	if len(f.Sources) == 0 {
		return text
	}
	var names []string
	for i := range min(len(f.Sources), sourcesNamed) {
		names = append(names, name(i))
	}
	text += " It comes from " + strings.Join(names, ", ")
	if rest := len(f.Sources) - len(names); rest > 0 {
		text += " and " + plural.Count(rest, "other source")
	}
	return text + "."
}

func cweAddress(cwe int) string {
	return fmt.Sprintf("https://cwe.mitre.org/data/definitions/%d.html", cwe)
}
