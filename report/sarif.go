package report

import (
	"bufio"
	"cmp"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/version"
)

const (
	toolName    = "Spoor"
	sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)

var (
	sarifLevels = map[Severity]string{Low: "note", Medium: "warning", High: "error", Critical: "error"}
	// Each score lies inside the band that GitHub and GitLab give that name.
	securityScores = map[Severity]string{Low: "3.0", Medium: "5.5", High: "8.0", Critical: "9.5"}

	// In a SARIF message, brackets make a link and braces a placeholder.
	sarifEscaper = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")
)

func writeSARIF(w *bufio.Writer, r *Report, o Options) error {
	log, encoded, err := fitSARIF(r, o, readerLimits)
	if err != nil {
		return err
	}
	if r.Shard != nil {
		log.Runs[0].Properties.Shard = r
		return encode(w, log)
	}
	_, err = w.Write(encoded)
	return err
}

// newSARIF converts a selection of the report's findings and notices.
func newSARIF(r *Report, o Options, s selection) *sarifLog {
	run := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: toolName, Version: r.Version, InformationURI: version.Home, Rules: []sarifRule{}}
	if o.Category != "" {
		run.Automation = &sarifID{strings.TrimSuffix(o.Category, "/") + "/"}
	}
	for _, rule := range r.Rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, newSARIFRule(rule))
	}
	for _, f := range s.findings {
		result := newSARIFResult(&f, s.sources)
		result.RuleIndex = slices.IndexFunc(r.Rules, func(rule Rule) bool { return rule.ID == f.Rule })
		// SARIF wants suppressions on every result of a run or on none.
		if o.All {
			result.Suppressions = newSARIFSuppressions(f.Suppression)
		}
		run.Results = append(run.Results, result)
	}
	invocation := sarifInvocation{Successful: true}
	for _, n := range slices.Concat(s.notices, r.foldNotices(o)) {
		invocation.Notifications = append(invocation.Notifications, newSARIFNotification(n))
	}
	if len(r.Summary.Skipped)+len(r.Summary.SkippedFolders) > 0 {
		invocation.Notifications = append(invocation.Notifications, newSARIFNotification(Notice{Kind: "skipped", Message: r.fileCounts()}))
	}
	run.Invocations = []sarifInvocation{invocation}
	run.Properties.Complete = r.Complete()
	run.Properties.Summary = r.Summary
	run.Properties.Omitted = identities(unsuppressed(slices.Concat(s.omitted, r.leftOut(o))))
	run.Properties.NotListed = r.folds(o)
	return &sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}}
}

func newSARIFRule(rule Rule) sarifRule {
	const descriptionLimit = 1024
	help := cmp.Or(rule.Help, rule.Description)
	out := sarifRule{
		ID:    rule.ID,
		Short: sarifText{Text: shorten(plain.Line(rule.Title), descriptionLimit)},
		Full:  sarifText{Text: shorten(plain.Lines(rule.Description), descriptionLimit)},
		Help:  sarifText{Text: help, Markdown: help},
	}
	if name := pascalCase(rule.ID); !strings.EqualFold(name, rule.ID) {
		out.Name = name
	}
	out.Default.Level = sarifLevels[rule.Severity]
	out.Properties.Severity = securityScores[rule.Severity]
	out.Properties.Tags = []string{"security"}
	if rule.CWE != 0 {
		out.HelpURI = cweAddress(rule.CWE)
		// GitHub reads the first spelling and GitLab the second.
		out.Properties.Tags = append(out.Properties.Tags,
			fmt.Sprintf("external/cwe/cwe-%03d", rule.CWE), fmt.Sprintf("cwe-%d", rule.CWE))
	}
	return out
}

func pascalCase(id string) string {
	var name strings.Builder
	for _, word := range strings.FieldsFunc(id, func(r rune) bool { return r == '-' || r == '_' }) {
		letters := []rune(word)
		name.WriteString(strings.ToUpper(string(letters[0])) + string(letters[1:]))
	}
	return name.String()
}

func newSARIFResult(f *Finding, maxSources int) sarifResult {
	result := sarifResult{
		RuleID:        f.Rule,
		Level:         sarifLevels[f.Severity],
		Locations:     []sarifLocation{newSARIFLocation(f.Sink.Location, "")},
		Fingerprints:  map[string]string{"spoor/v1": f.ID},
		BaselineState: f.Baseline,
	}
	// Escaping at most doubles each part, which keeps the whole within GitLab's 2,048 characters.
	result.Message.Text = f.describe(sarifEscape, func(i int) string {
		source := f.Sources[i]
		return fmt.Sprintf("[%s:%d](%d)", sarifEscape(shorten(path.Base(source.File), 80)), source.Line, i+1)
	})
	if f.LineHash != "" {
		result.Fingerprints["primaryLocationLineHash"] = f.LineHash
	}
	for i, source := range f.Sources[:min(len(f.Sources), maxSources)] {
		related := newSARIFLocation(source.Location, "Source: "+source.Text)
		related.ID = i + 1
		result.Related = append(result.Related, related)
	}
	for _, at := range f.Placeholders {
		related := newSARIFLocation(at.Location, "Placeholder: "+at.Text)
		related.ID = len(result.Related) + 1
		if len(result.Related) < readerLimits.sources {
			result.Related = append(result.Related, related)
		}
	}
	// One code flow for each trace: viewers show only a flow's first thread.
	for _, trace := range f.Traces {
		var flow sarifCodeFlow
		thread := &flow.ThreadFlows[0]
		for _, step := range trace.Steps {
			out := sarifStep{Location: newSARIFLocation(step.Location, step.label())}
			if step.Minor {
				out.Importance = "unimportant"
			}
			thread.Locations = append(thread.Locations, out)
		}
		result.CodeFlows = append(result.CodeFlows, flow)
	}
	id := f.identity()
	result.Properties.Identity = &id
	result.Properties.Severity = f.Severity
	result.Properties.Lowered, result.Properties.Guesses, result.Properties.Cause = f.Lowered, f.Guesses, f.Cause
	return result
}

func newSARIFSuppressions(s *Suppression) []sarifSuppression {
	switch {
	case s == nil:
		return []sarifSuppression{}
	case s.InSource:
		return []sarifSuppression{{"inSource", plain.Line(s.Reason)}}
	}
	return []sarifSuppression{{"external", plain.Line(s.Reason)}}
}

func newSARIFNotification(n Notice) sarifNotification {
	out := sarifNotification{Descriptor: sarifID{n.Kind}, Level: "note", Message: sarifText{Text: sarifEscape(shorten(n.Message, 1000))}}
	if n.Incomplete {
		out.Level = "warning"
	}
	if n.File != "" {
		out.Locations = []sarifLocation{newSARIFLocation(n.Location, "")}
	}
	return out
}

func newSARIFLocation(l Location, message string) sarifLocation {
	var out sarifLocation
	out.Physical.Artifact.URI = relativeURI(l.File)
	out.Physical.Region = sarifRegion{l.Line, l.Column, l.EndLine, l.EndColumn}
	out.Message.Text = sarifEscape(shorten(message, 1000))
	return out
}

func sarifEscape(s string) string {
	return sarifEscaper.Replace(plain.Line(s))
}

// relativeURI percent-encodes a path, colons included, so that no name reads as a scheme.
func relativeURI(file string) string {
	segments := strings.Split(file, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), ":", "%3A")
	}
	return strings.Join(segments, "/")
}
