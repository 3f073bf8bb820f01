package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path"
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
	// MinSeverity is the lowest severity that is listed; findings below it are counted. By default
	// json, sarif and gitlab list all, and the others list low findings only if those fail the scan.
	MinSeverity Severity
	// FullTraces shows every step of every trace in the formats for people.
	FullTraces bool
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

// forPeople are the formats that count low findings unless they are asked to list them.
var forPeople = []string{"text", "markdown", "html", "github"}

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
	if o.MinSeverity == 0 && r.FailOn != Low && slices.Contains(forPeople, format) {
		o.MinSeverity = Medium
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	if err := write(buffered, r, o); err != nil {
		return err
	}
	return buffered.Flush()
}

// writeJSON leaves out of a whole scan's report what only a merge needs, and nothing out of a shard's.
func writeJSON(w *bufio.Writer, r *Report, o Options) error {
	out := struct {
		Complete bool `json:"complete"`
		Report
		NotListed []fold `json:"notListed,omitempty"`
		// Omitted keeps the report whole as a baseline.
		Omitted []identity `json:"omitted,omitempty"`
	}{Complete: r.Complete(), Report: *r}
	if r.Shard == nil {
		out.Project, out.Code, out.Scopes = "", nil, nil
		out.Hidden, out.Findings = nil, slices.DeleteFunc(slices.Clone(r.Findings), o.hides)
		if o.All {
			out.Hidden = slices.DeleteFunc(slices.Clone(r.Hidden), o.hides)
		}
		out.NotListed, out.Omitted = r.folds(o), identities(unsuppressed(r.leftOut(o)))
	}
	return encode(w, out)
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

// describe returns a finding's message, the first of its sources, new ones ahead of the rest, and
// why it is low. The format supplies its escaping and its way to name source i.
func (f *Finding) describe(escape func(string) string, name func(i int) string) string {
	text := escape(strings.TrimSuffix(shorten(f.Message, 280), ".")) + "."
	if len(f.Sources) > 0 {
		var names []string
		for i := range min(len(f.Sources), sourcesNamed) {
			names = append(names, name(i))
		}
		text += " It comes from " + strings.Join(names, ", ")
		if rest := len(f.Sources) - len(names); rest > 0 {
			text += " and " + plural.Count(rest, "other source")
		}
		text += "."
	}
	if len(f.Placeholders) > 0 {
		at := f.Placeholders[0]
		text += escape(fmt.Sprintf(" It is put into the text at %s:%d.", shorten(path.Base(at.File), 80), at.Line))
	}
	if why := f.whyLow(); why != "" {
		text += " " + escape(why)
	}
	return text
}

func cweAddress(cwe int) string {
	return fmt.Sprintf("https://cwe.mitre.org/data/definitions/%d.html", cwe)
}
