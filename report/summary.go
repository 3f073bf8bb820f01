package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plural"
)

// noticesShown keeps a thousand broken files from burying the summary.
const noticesShown = 20

// WriteNotices writes the first of the notices, for a terminal or a log.
func (r *Report) WriteNotices(w io.Writer, o Options) error {
	p := newPrinter(bufio.NewWriter(w), r, o)
	p.notices(r.gravestNotices(), noticesShown)
	return p.w.Flush()
}

func (p *printer) notices(notices []Notice, most int) {
	for _, n := range notices[:min(len(notices), most)] {
		p.notice(n)
	}
	if rest := len(notices) - most; rest > 0 {
		p.printf("... and %s, which the json, sarif and html formats list\n", plural.Count(rest, "more notice"))
	}
}

func (p *printer) notice(n Notice) {
	level := p.faint("note:")
	if n.Incomplete {
		level = p.severity(Medium)("warning:")
	}
	if n.File != "" {
		level = p.place(n.Location) + ": " + level
	}
	p.printf("%s %s\n", level, inert(n.Message))
	if e, ok := p.report.excerpt(n.Location); ok && n.Column > 0 {
		p.printf("%s %s\n%s %*s^\n", p.gutter(n.Line), e.text, p.gutter(""), e.indent, "")
	}
}

// WriteSummary writes the closing counts, for a terminal or a log.
func (r *Report) WriteSummary(w io.Writer, o Options) error {
	p := newPrinter(bufio.NewWriter(w), r, o)
	for _, line := range r.summaryLines() {
		p.printf("%s\n", p.bold(line))
	}
	return p.w.Flush()
}

// gravestNotices returns the notices, those that make the scan incomplete first.
func (r *Report) gravestNotices() []Notice {
	var incomplete, rest []Notice
	for _, n := range r.Notices {
		if n.Incomplete {
			incomplete = append(incomplete, n)
		} else {
			rest = append(rest, n)
		}
	}
	return append(incomplete, rest...)
}

// summaryLines returns sentences that hold no text from the scanned repository.
func (r *Report) summaryLines() []string {
	lines := []string{r.fileCounts(), r.findingCounts() + "."}
	if !r.Complete() {
		lines = append(lines, "The scan is incomplete, so findings may be missing.")
	}
	return lines
}

func (r *Report) fileCounts() string {
	s := r.Summary
	text := fmt.Sprintf("Scanned %s (%s)", plural.Count(s.Scanned, "file"), plural.Count(s.Lines, "line"))
	if r.Shard != nil {
		text += fmt.Sprintf(" in shard %d/%d", r.Shard.Index, r.Shard.Count)
	}
	return text + byCause("file", "partly parsed", s.Partial) + byCause("file", "skipped", s.Skipped) +
		byCause("folder", "skipped", s.SkippedFolders) + "."
}

func byCause(noun, what string, causes map[string]int) string {
	total := 0
	var parts []string
	for _, cause := range slices.Sorted(maps.Keys(causes)) {
		total += causes[cause]
		parts = append(parts, fmt.Sprintf("%s: %d", inert(cause), causes[cause]))
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("; %s %s (%s)", plural.Count(total, noun), what, strings.Join(parts, ", "))
}

func (r *Report) findingCounts() string {
	noun, suppressed, known := "finding", 0, 0
	for _, f := range r.Hidden {
		if f.Suppression != nil {
			suppressed++
		} else {
			noun = "new finding"
			known++
		}
	}
	severities, lowered := map[Severity]int{}, map[string]int{}
	for _, f := range r.Findings {
		severities[f.Severity]++
		if f.Lowered != nil {
			lowered[f.Lowered.Kind]++
		}
	}
	var parts []string
	for s := Critical; s >= Low; s-- {
		if severities[s] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", severities[s], s))
		}
	}

	text := "No " + noun + "s"
	if len(parts) > 0 {
		text = fmt.Sprintf("%s (%s)", plural.Count(len(r.Findings), noun), strings.Join(parts, ", "))
	}
	text += byCause("finding", "lowered", lowered)
	if suppressed > 0 {
		text += fmt.Sprintf("; %d suppressed", suppressed)
	}
	if known > 0 {
		text += fmt.Sprintf("; %d in the baseline", known)
	}
	if r.Summary.Fixed > 0 {
		text += fmt.Sprintf("; %d fixed or no longer scanned", r.Summary.Fixed)
	}
	return text
}
