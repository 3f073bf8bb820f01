package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plain"
)

var (
	annotationLevels = map[Severity]string{Low: "notice", Medium: "warning", High: "error", Critical: "error"}

	messageEscaper  = strings.NewReplacer("%", "%25")
	propertyEscaper = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

// writeAnnotations writes GitHub's workflow commands. GitHub shows only the
// first few of each level, so the best come first.
func writeAnnotations(w *bufio.Writer, r *Report, o Options) error {
	for _, f := range bestFirst(r.shown(o)) {
		level, message := annotationLevels[f.Severity], f.sentence()
		if status := f.status(); status != "" {
			level, message = "notice", message+" ("+status+")"
		}
		annotate(w, level, f.Sink.Location, fmt.Sprintf("%s (%s)", f.Rule, f.Severity), message)
	}
	for _, n := range slices.Concat(r.gravestNotices(), r.foldNotices(o)) {
		level := "notice"
		if n.Incomplete {
			level = "warning"
		}
		annotate(w, level, n.Location, toolName+": "+n.Kind, n.Message)
	}
	return nil
}

// sentence describes a finding for a reader that takes plain text.
func (f *Finding) sentence() string {
	return f.describe(plain.Line, func(i int) string { return plain.Line(f.Sources[i].String()) })
}

func annotate(w *bufio.Writer, level string, l Location, title, message string) {
	fmt.Fprintf(w, "::%s ", level)
	if l.File != "" {
		fmt.Fprintf(w, "file=%s,", propertyEscaper.Replace(inert(l.File)))
	}
	if l.Line > 0 {
		fmt.Fprintf(w, "line=%d,endLine=%d,", l.Line, max(l.Line, l.EndLine))
	}
	// GitHub takes columns only for a range within one line.
	if l.Column > 0 && l.EndLine == l.Line {
		fmt.Fprintf(w, "col=%d,endColumn=%d,", l.Column, l.EndColumn)
	}
	fmt.Fprintf(w, "title=%s::%s\n", propertyEscaper.Replace(inert(title)), messageEscaper.Replace(inert(message)))
}
