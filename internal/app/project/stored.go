package project

import (
	"fmt"

	"github.com/spoor-sast/spoor/internal/text"
)

const maxReportSize = 2 << 30

// ReadReport reads a stored report, however an editor or shell encoded it, and parses it.
func ReadReport[T any](file string, parse func([]byte) (*T, error)) (*T, error) {
	data, err := text.ReadFile(file, maxReportSize)
	if err != nil {
		return nil, err
	}
	parsed, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return parsed, nil
}
