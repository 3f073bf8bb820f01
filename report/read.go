package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// A stored report is in the JSON format or in SARIF. Only the part of SARIF
// that is Spoor's own is decoded, so that another tool's log gets a plain refusal.
type stored struct {
	Report
	Omitted []identity
	Runs    []struct {
		Tool struct {
			Driver struct{ Name string }
		}
		Results []struct {
			Suppressions []struct{}
			Fingerprints struct{ PrimaryLocationLineHash string } `json:"partialFingerprints"`
			Properties   struct{ Identity *identity }
		}
		Properties struct {
			Omitted []identity
			Shard   *Report
		}
	}
}

func decode(data []byte) (*stored, error) {
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("the file is empty")
	}
	var s stored
	if err := json.Unmarshal(data, &s); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
			return nil, fmt.Errorf("line %d: %w; expected a report in the sarif or json format", line, err)
		}
		return nil, fmt.Errorf("not a report in Spoor's sarif or json format: %w", err)
	}
	if len(s.Runs) == 0 && s.Findings == nil {
		return nil, errors.New("not a report in Spoor's sarif or json format")
	}
	return &s, nil
}

// ParseBaseline reads the findings of a report in the SARIF or JSON format.
// The text is UTF-8. Runs of other tools in the same SARIF log are passed over.
func ParseBaseline(data []byte) (*Baseline, error) {
	s, err := decode(data)
	if err != nil {
		return nil, err
	}
	b, ours := s.Baseline(), len(s.Runs) == 0
	b.known = append(b.known, s.Omitted...)
	for _, run := range s.Runs {
		if run.Tool.Driver.Name != toolName {
			continue
		}
		ours = true
		for i, result := range run.Results {
			if result.Properties.Identity == nil {
				return nil, fmt.Errorf("result %d has lost its properties.identity: use the report as Spoor wrote it", i+1)
			}
			if len(result.Suppressions) == 0 {
				result.Properties.Identity.Sink.lineHash = result.Fingerprints.PrimaryLocationLineHash
				b.known = append(b.known, *result.Properties.Identity)
			}
		}
		b.known = append(b.known, run.Properties.Omitted...)
	}
	if !ours {
		return nil, fmt.Errorf("the report was written by %q, not by Spoor", s.Runs[0].Tool.Driver.Name)
	}
	return b, nil
}

// ParseShard reads one shard's report in the SARIF or JSON format. The text is UTF-8.
func ParseShard(data []byte) (*Report, error) {
	s, err := decode(data)
	if err != nil {
		return nil, err
	}
	r := &s.Report
	if len(s.Runs) > 0 {
		r = s.Runs[0].Properties.Shard
	}
	if r == nil || r.Shard == nil {
		return nil, errors.New("the report is not that of a shard: scan with --shard I/N")
	}
	return r, nil
}
