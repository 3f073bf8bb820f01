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
	markdownFindingsLimit = 45_000
	markdownFoldsLimit    = 5000
	markdownNoticeLimit   = 150
	markdownMembersShown  = 20
)

func writeMarkdown(w *bufio.Writer, r *Report, o Options) error {
	fmt.Fprintf(w, "## %s\n\n%s\n", toolName, strings.Join(r.summaryLines(), "\n"))

	findings := r.shown(o)
	left, written := len(findings), 0
	for _, group := range groups(findings) {
		section := markdownGroup(group, o)
		if written += len(section); written > markdownFindingsLimit {
			fmt.Fprintf(w, "\n**Left out for length: %s.** The other formats have them all.\n", plural.Count(left, "more finding"))
			break
		}
		w.WriteString(section)
		left -= len(group)
	}

	folds := r.folds(o)
	if len(folds) > 0 {
		fmt.Fprintf(w, "\n### %s\n\n", foldHeading(folds))
	}
	written = 0
	for i, f := range folds {
		line := "- " + markdownText(f.String()) + "\n"
		if written += len(line); written > markdownFoldsLimit {
			fmt.Fprintf(w, "- and %s\n", plural.Count(len(folds)-i, "more kind"))
			break
		}
		w.WriteString(line)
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

// markdownGroup describes the best finding of a group, and lists the others.
func markdownGroup(group []Finding, o Options) string {
	var b strings.Builder
	f, others := &group[0], group[1:]
	fmt.Fprintf(&b, "\n### %s: %s at %s", pascalCase(f.Severity.String()), markdownText(f.Rule), markdownCode(f.Sink.String()))
	if len(others) > 0 {
		fmt.Fprintf(&b, " and %s", plural.Count(len(others), "other sink"))
	}
	b.WriteString("\n\n")
	describeInMarkdown(&b, f, o)
	if len(others) == 0 {
		return b.String()
	}
	fmt.Fprintf(&b, "\n**One place to fix:** %s: %s%s. It also leads to:\n\n", markdownCode(f.Cause.String()), markdownText(f.Cause.Message), untracedNote(group))
	for _, other := range others[:min(len(others), markdownMembersShown)] {
		fmt.Fprintf(&b, "- %s (%s): %s", markdownCode(other.Sink.String()), other.Severity, markdownCode(other.Sink.Text))
		if why := other.whyLow(); why != "" {
			b.WriteString(" " + markdownText(why))
		}
		b.WriteString("\n")
	}
	if rest := len(others) - markdownMembersShown; rest > 0 {
		fmt.Fprintf(&b, "- and %s, which the other formats list\n", plural.Count(rest, "more sink"))
	}
	return b.String()
}

// describeInMarkdown writes a finding's message, its sink and its best trace.
func describeInMarkdown(b *strings.Builder, f *Finding, o Options) {
	b.WriteString(f.describe(markdownText, func(i int) string { return markdownCode(f.Sources[i].String()) }))
	if status := f.status(); status != "" {
		fmt.Fprintf(b, " (%s)", markdownText(status))
	}
	fmt.Fprintf(b, "\n\nSink: %s\n", markdownCode(f.Sink.Text))
	if len(f.Traces) == 0 {
		return
	}
	b.WriteString("\n<details><summary>Trace</summary>\n\n")
	for _, step := range f.Traces[0].shown(o) {
		if step.gap != "" {
			fmt.Fprintf(b, "1. (%s)\n", step.gap)
		}
		fmt.Fprintf(b, "1. %s: %s\n", markdownCode(step.String()), markdownText(step.label()))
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
