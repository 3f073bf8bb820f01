package report

import (
	"bufio"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"slices"
	"strings"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/code.js
	codeScript string
	//go:embed page/scan.js
	scanScript string
	//go:embed page/page.js
	findingsScript string

	pageScript = codeScript + scanScript + findingsScript
)

// writeHTML writes one page that needs nothing else. The report is in it only
// as JSON, which the script turns into text nodes, and the page's security
// policy allows that script, its style sheet, and no request at all.
func writeHTML(w *bufio.Writer, r *Report, o Options) error {
	type pageFinding struct {
		Finding
		Status string `json:"status,omitempty"`
		WhyLow string `json:"whyLow,omitempty"`
		// Gaps has, for each step of each short trace, the words for what is left out before it.
		Gaps [][]string `json:"gaps"`
	}
	findings := []pageFinding{}
	for _, f := range slices.Concat(groups(r.shown(o))...) {
		gaps := make([][]string, len(f.Traces))
		for i, t := range f.Traces {
			for _, step := range t.shown(Options{}) {
				gaps[i] = append(gaps[i], step.gap)
			}
		}
		findings = append(findings, pageFinding{f, f.status(), f.whyLow(), gaps})
	}
	folds, counts := r.folds(o), []string{}
	for _, f := range folds {
		counts = append(counts, f.String())
	}
	// Each rule's help is given for each language that has a finding of it.
	help := map[string]map[string][]markup{}
	for _, f := range findings {
		if help[f.Rule] == nil {
			help[f.Rule] = map[string][]markup{}
		}
		i := slices.IndexFunc(r.Rules, func(rule Rule) bool { return rule.ID == f.Rule })
		if _, done := help[f.Rule][f.Language]; !done && i >= 0 {
			help[f.Rule][f.Language] = r.Rules[i].helpIn(f.Language)
		}
	}
	var coverageSummary []string
	if r.Coverage != nil {
		coverageSummary = r.Coverage.Summary()
	}
	// Marshal escapes "<", so nothing in the data can close its element.
	data, err := json.Marshal(map[string]any{
		"version":         r.Version,
		"coverage":        r.Coverage,
		"coverageSummary": coverageSummary,
		"project":         r.Project,
		"help":            help,
		"summary":         r.summaryLines(),
		"findings":        findings,
		"foldHeading":     foldHeading(folds),
		"skipped":         r.Summary.SkippedPaths,
		"folds":           counts,
		"fullTraces":      o.FullTraces,
		"rules":           r.Rules,
		"notices":         append([]Notice{}, r.gravestNotices()...),
		"code":            r.Code,
	})
	if err != nil {
		return err
	}
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s",
		policyHash(pageStyle), policyHash(pageScript))
	title := html.EscapeString(inert(r.title()))
	_, err = strings.NewReplacer("{{title}}", title, "{{policy}}", policy, "{{style}}", pageStyle, "{{script}}", pageScript, "{{data}}", string(data)).
		WriteString(w, pageMarkup)
	return err
}

func (r *Report) title() string {
	title := strings.TrimPrefix(r.Project+": Spoor report", ": ")
	if !r.Complete() {
		title += " (incomplete)"
	}
	return title
}

// policyHash hashes an element's content as a browser does, with line ends normalised.
func policyHash(content string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(content, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
