package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/plural"
)

const (
	// The findings and the notices together stay within GitHub's 65,536 characters for a comment.
	markdownFindingsLimit = 50_000
	markdownNoticeLimit   = 150
	markdownStepsShown    = 30
)

func writeMarkdown(w *bufio.Writer, r *Report, o Options) error {
	fmt.Fprintf(w, "## %s\n\n%s\n", toolName, strings.Join(r.summaryLines(), "\n"))

	findings, written := bySeverity(r.shown(o)), 0
	for i, f := range findings {
		var section strings.Builder
		fmt.Fprintf(&section, "\n### %s: %s at %s\n\n", pascalCase(f.Severity.String()), markdownText(f.Rule), markdownCode(f.Sink.String()))
		describeInMarkdown(&section, &f)
		if written += section.Len(); written > markdownFindingsLimit {
			fmt.Fprintf(w, "\n**Left out for length: %s.** The other formats have them all.\n", plural.Count(len(findings)-i, "more finding"))
			break
		}
		w.WriteString(section.String())
	}

	notices := r.gravestNotices()
	if len(notices) > 0 {
		w.WriteString("\n### Notices\n\n")
	}
	for _, n := range notices[:min(len(notices), noticesShown)] {
		w.WriteString("- ")
		if n.File != "" {
			w.WriteString(markdownCode(shorten(n.String(), markdownNoticeLimit)) + ": ")
		}
		w.WriteString(markdownText(shorten(n.Message, markdownNoticeLimit)) + "\n")
	}
	if rest := len(notices) - noticesShown; rest > 0 {
		fmt.Fprintf(w, "- and %s\n", plural.Count(rest, "more notice"))
	}
	return nil
}

// describeInMarkdown writes a finding's message, its sink and its first trace.
func describeInMarkdown(b *strings.Builder, f *Finding) {
	b.WriteString(f.describe(markdownText, func(i int) string { return markdownCode(f.Sources[i].String()) }))
	if status := f.status(); status != "" {
		fmt.Fprintf(b, " (%s)", markdownText(status))
	}
	fmt.Fprintf(b, "\n\nSink: %s\n", markdownCode(f.Sink.Text))
	if len(f.Traces) == 0 {
		return
	}
	b.WriteString("\n<details><summary>Trace</summary>\n\n")
	steps := f.Traces[0].Steps
	skipped := len(steps) - markdownStepsShown
	for i, step := range steps {
		switch gap := i - markdownStepsShown/2; {
		case gap < 0 || gap >= skipped:
			fmt.Fprintf(b, "1. %s: %s\n", markdownCode(step.String()), markdownText(step.label()))
		case gap == 0:
			fmt.Fprintf(b, "1. (%s)\n", plural.Count(skipped, "more step"))
		}
	}
	b.WriteString("\n</details>\n")
}

// markdownText escapes whatever could start markup, a link or a mention.
func markdownText(s string) string {
	var b strings.Builder
	for i, r := range plain.Line(s) {
		switch {
		case r == '@':
			// Mentions are found after escapes are removed. A word joiner breaks them.
			b.WriteString("@&#8288;")
			continue
		case strings.ContainsRune("\\`*_[]<>&|#!~:$", r),
			i == 0 && (r == '-' || r == '+'),
			r == '.' && strings.HasSuffix(b.String(), "www"):
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// markdownCode returns a code span whose fence is longer than any inside it.
func markdownCode(s string) string {
	s = plain.Line(s)
	fence := "`"
	for strings.Contains(s, fence) {
		fence += "`"
	}
	if len(fence) > 1 || s == "" {
		s = " " + s + " "
	}
	return fence + s + fence
}
