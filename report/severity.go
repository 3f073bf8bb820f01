package report

import (
	"fmt"
	"slices"
)

// Severity orders findings. The zero value is no severity.
type Severity int

// The severities, lowest first. None is only a threshold: nothing reaches it.
const (
	Low Severity = iota + 1
	Medium
	High
	Critical
	None
)

var severityNames = [...]string{Low: "low", Medium: "medium", High: "high", Critical: "critical", None: "none"}

// String returns the name that flags and configuration use.
func (s Severity) String() string {
	if s < 0 || s > None {
		return fmt.Sprintf("severity(%d)", int(s))
	}
	return severityNames[s]
}

// MarshalText returns the severity's name.
func (s Severity) MarshalText() ([]byte, error) {
	return []byte(s.String()), nil
}

// UnmarshalText reads a severity's name.
func (s *Severity) UnmarshalText(text []byte) error {
	i := slices.Index(severityNames[:], string(text))
	if i < int(Low) {
		return fmt.Errorf("unknown severity %q: use critical, high, medium, low or none", text)
	}
	*s = Severity(i)
	return nil
}
