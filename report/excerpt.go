package report

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/width"
)

const (
	excerptLength = 120 // characters of a line that are shown
	excerptLead   = 30  // of those, how many precede the range when the line is cut
)

// An excerpt is the first line of a location, fit for a terminal. The range
// starts indent cells into the text and is width cells wide.
type excerpt struct {
	text          string
	indent, width int
}

func (r *Report) excerpt(l Location) (excerpt, bool) {
	line := []rune(strings.TrimRightFunc(r.Code[l.File][l.Line], unicode.IsSpace))
	start, end := runeIndex(line, l.Column), len(line)
	// A missing token lies just past the end. What lies further was cut off.
	if len(line) == 0 || start == len(line) && l.Column > len(utf16.Encode(line))+1 {
		return excerpt{}, false
	}
	if l.EndLine == l.Line {
		end = max(start, runeIndex(line, l.EndColumn))
	}

	from, before, after := 0, "", ""
	for from < start && unicode.IsSpace(line[from]) {
		from++
	}
	if min(end, start+excerptLength-excerptLead)-from > excerptLength && start-from > excerptLead {
		from, before = start-excerptLead, "…"
	}
	to := min(len(line), max(from+excerptLength, start+1))
	if to < len(line) {
		after = "…"
	}
	return excerpt{
		text:   before + inert(string(line[from:to])) + after,
		indent: cells([]rune(before)) + cells(line[from:start]),
		width:  max(1, cells(line[start:min(end, to)])),
	}, true
}

// runeIndex converts a column in UTF-16 units to an index into the line.
func runeIndex(line []rune, column int) int {
	units := 1
	for i, r := range line {
		if units >= column {
			return i
		}
		units += utf16.RuneLen(r)
	}
	return len(line)
}

// cells returns how wide a terminal draws the text.
func cells(text []rune) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}
