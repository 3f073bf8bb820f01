package report

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plural"
)

// sarifLimits bound one SARIF file.
type sarifLimits struct {
	gzipped int // bytes
	results int
	notices int
	traces  int // of one result, as are the next two
	sources int
	steps   int
}

// readerLimits holds the lower of GitHub's and GitLab's limit for each
// quantity. The size has a margin, since an upload is compressed again.
var readerLimits = sarifLimits{gzipped: 9_500_000, results: 5000, notices: 5000, traces: 100, sources: 999, steps: 10_000}

// A selection is the part of a report that goes into a SARIF file.
type selection struct {
	findings, omitted []Finding
	notices           []Notice
	sources           int // how many of a finding's sources become locations
}

// fitSARIF returns the fullest log that it finds within the limits, and its
// encoding. It gives up extra traces first, then every trace, then extra
// sources, and last the least severe results.
func fitSARIF(r *Report, o Options, limits sarifLimits) (*sarifLog, []byte, error) {
	for {
		s := choose(r, o, limits)
		log := newSARIF(r, o, s)
		var encoded bytes.Buffer
		if err := encode(&encoded, log); err != nil {
			return nil, nil, err
		}
		switch {
		case encoded.Len() <= limits.gzipped || gzippedSize(encoded.Bytes()) <= limits.gzipped:
			return log, encoded.Bytes(), nil
		case limits.traces > 0:
			limits.traces = min(limits.traces-1, 1)
		case limits.sources > sourcesNamed:
			limits.sources = sourcesNamed
		case len(s.findings) > 0:
			limits.results = len(s.findings) / 2
		default:
			return nil, nil, fmt.Errorf("%s do not fit in a SARIF file that GitHub accepts: use the json format", plural.Count(len(s.omitted), "finding"))
		}
	}
}

// gzippedSize uses the quickest level, which an upload can only better.
func gzippedSize(data []byte) int {
	var compressed bytes.Buffer
	// Neither a valid level nor a buffer can fail.
	w, _ := gzip.NewWriterLevel(&compressed, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return compressed.Len()
}

// choose applies the limits on counts, and adds a notice of what they cost.
func choose(r *Report, o Options, limits sarifLimits) selection {
	ranked, notices := bestFirst(r.shown(o)), r.gravestNotices()
	kept := min(len(ranked), limits.results)
	s := selection{
		findings: ranked[:kept],
		omitted:  ranked[kept:],
		notices:  notices[:min(len(notices), limits.notices)],
		sources:  limits.sources,
	}
	slices.SortStableFunc(s.findings, compareFindings)

	var traces, steps, sources int
	for i := range s.findings {
		f := &s.findings[i]
		fitted, cut := fitTraces(f.Traces, limits)
		traces += len(f.Traces) - len(fitted)
		steps += cut
		sources += max(0, len(f.Sources)-limits.sources)
		f.Traces = fitted
	}

	var dropped []string
	note := func(n int, noun string) {
		if n > 0 {
			dropped = append(dropped, plural.Count(n, noun))
		}
	}
	note(traces, "trace")
	note(steps, "trace step")
	note(sources, "source location")
	note(len(s.omitted), "less severe result")
	note(len(notices)-len(s.notices), "notification")
	if len(dropped) > 0 {
		s.notices = append(s.notices, Notice{
			Kind:       "sarif-limits",
			Message:    "Left out to stay within GitHub's and GitLab's limits: " + strings.Join(dropped, ", ") + ". The json format has them all.",
			Incomplete: len(s.omitted) > 0,
		})
	}
	return s
}

// fitTraces keeps whole traces while they fit. A first trace that is too long
// by itself loses steps from its middle, and cut says how many.
func fitTraces(traces []Trace, limits sarifLimits) (fitted []Trace, cut int) {
	room := limits.steps
	for i, t := range traces[:min(len(traces), limits.traces)] {
		if len(t.Steps) > room {
			if i > 0 {
				break
			}
			cut = len(t.Steps) - room
			t.Steps = slices.Concat(t.Steps[:room/2], t.Steps[room/2+cut:])
		}
		room -= len(t.Steps)
		fitted = append(fitted, t)
	}
	return fitted, cut
}
