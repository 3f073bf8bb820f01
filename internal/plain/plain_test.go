package plain

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"naïve 名前 😀":    "naïve 名前 😀",
		"a\tb":          "a b",
		"\x1b[2J":       "␛[2J",
		"a\r\nb":        "a␍␊b",
		"\u009b\u202e":  "\ufffd\ufffd",
		"cut \xe2\x82.": "cut \ufffd\ufffd.",
	} {
		assert.Equal(t, want, Line(text))
	}
}

func TestLinesKeepsLayout(t *testing.T) {
	assert.Equal(t, "a\n\tb␛", Lines("a\n\tb\x1b"))
}
