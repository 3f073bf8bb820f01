// Package plain makes text from a scanned repository safe to print: it can
// neither drive a terminal, start a line of its own, nor reorder what is shown.
package plain

import (
	"strings"
	"unicode"
)

// Line replaces each control character with one visible character, and each
// tab with a space, so that columns stay where they were.
func Line(s string) string {
	return strings.Map(visible, s)
}

// Lines is Line for text whose line breaks and tabs are meant.
func Lines(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' || r == '\t' {
			return r
		}
		return visible(r)
	}, s)
}

func visible(r rune) rune {
	const controlPictures = '\u2400'
	switch {
	case r == '\t':
		return ' '
	case r < ' ':
		return controlPictures + r
	case r <= '~':
		return r
	case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
		return unicode.ReplacementChar
	}
	return r
}
