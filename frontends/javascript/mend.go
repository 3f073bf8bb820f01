package javascript

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
)

// mender confines an error that the parser let spread over many lines, often the whole
// file. It takes the structure from the indentation, finds by bisection the lines that
// do not parse where they stand, and blanks them.
type mender struct {
	ctx     context.Context
	grammar *syntax.Language
	text    []byte // the copy being edited
	budget  int    // the bytes that may still be parsed
	blanked []syntax.Error
}

// line is a line that is not blank, with any that continue its template literal.
type line struct{ start, end, indent int }

// spreads reports whether an error costs more than the line that it is on.
func spreads(text []byte, e syntax.Error) bool {
	return e.Message == `missing "}"` || bytes.IndexByte(text[e.Start:e.End], '\n') >= 0
}

// mend returns the mended text and the lines that it left out.
func mend(ctx context.Context, grammar *syntax.Language, tree *syntax.Tree, text []byte) ([]byte, []syntax.Error) {
	m := mender{ctx: ctx, grammar: grammar, text: slices.Clone(text), budget: limits.MendFactor*len(text) + limits.MendBytes}
	for _, c := range tree.Comments() {
		m.blank(int(c.Start), int(c.End))
	}
	m.bisect("", "", m.units(m.lines(templates(nil, tree.Root()))))
	return m.text, m.blanked
}

func templates(found []node, n node) []node {
	if n.Kind() == "template_string" && !n.HasError() {
		return append(found, n)
	}
	for c := range n.NamedChildren() {
		found = templates(found, c)
	}
	return found
}

func (m *mender) lines(templates []node) []line {
	var lines []line
	start := 0
	for text := range bytes.Lines(m.text) {
		for len(templates) > 0 && templates[0].End() <= start {
			templates = templates[1:]
		}
		end := start + len(text)
		if len(templates) > 0 && templates[0].Start() < start && len(lines) > 0 {
			lines[len(lines)-1].end = end
		} else if rest := bytes.TrimLeft(text, " \t\r\n"); len(rest) > 0 {
			lines = append(lines, line{start, end, len(text) - len(rest)})
		}
		start = end
	}
	return lines
}

// units groups lines into statements or members: a line, those indented below it, and
// those that continue it.
func (m *mender) units(lines []line) [][]line {
	var units [][]line
	for len(lines) > 0 {
		n := 1
		for n < len(lines) && (lines[n].indent > lines[0].indent || m.continues(lines[n-1], lines[n])) {
			n++
		}
		units, lines = append(units, lines[:n]), lines[n:]
	}
	return units
}

func (m *mender) continues(previous, next line) bool {
	text := m.text[next.start+next.indent : next.end]
	for _, start := range [...]string{"}", ")", "]", ".", "?", ":", "</", "/>", "else", "catch", "finally"} {
		if bytes.HasPrefix(text, []byte(start)) {
			return true
		}
	}
	return len(bytes.TrimSpace(text)) == 1 && text[0] != ';' || m.text[previous.start+previous.indent] == '@'
}

// parses reports whether no error spreads in the text, or to what would follow it.
func (m *mender) parses(parts ...string) bool {
	text := []byte(strings.Join(parts, "") + "\n;function $(){}")
	if m.budget -= len(text) + 256; m.budget < 0 {
		return true
	}
	tree, err := syntax.Parse(m.ctx, m.grammar, text)
	if err != nil {
		return false
	}
	last := lastChild(tree.Root())
	return last.Kind() == "function_declaration" && last.Text() == "function $(){}" &&
		!slices.ContainsFunc(tree.Errors(), func(e syntax.Error) bool { return spreads(text, e) })
}

// bisect mends the units that stand between two pieces of text.
func (m *mender) bisect(before, after string, units [][]line) {
	if len(units) == 0 {
		return
	}
	last := units[len(units)-1]
	switch {
	case m.parses(before, string(m.text[units[0][0].start:last[len(last)-1].end]), after):
	case len(units) == 1:
		m.mendUnit(before, after, last)
	default:
		m.bisect(before, after, units[:len(units)/2])
		m.bisect(before, after, units[len(units)/2:])
	}
}

// mendUnit mends the inner lines of a unit within its outer ones, or without them if the
// fault is theirs.
func (m *mender) mendUnit(before, after string, unit []line) {
	outer := slices.DeleteFunc(slices.Clone(unit), func(l line) bool { return l.indent > unit[0].indent })
	frame := make([]string, len(outer))
	for i, l := range outer {
		frame[i] = string(m.text[l.start:l.end])
	}
	end := unit[len(unit)-1].end
	switch whole := strings.Join(frame, ""); {
	case len(outer) < len(unit) && m.parses(before, whole, after):
	case m.text[end-1] == '\n' && m.parses(before, whole, "}", after):
		// The line's ending is the only room there is for the brace that it lacks.
		defer func() { m.text[end-1] = '}' }()
		after = "}" + after
	default:
		clear(frame)
		for _, l := range outer {
			m.blank(l.start, l.end)
			m.blanked = append(m.blanked, syntax.Error{Start: l.start + l.indent, End: l.end, Message: "this line cannot be parsed and is left out"})
		}
	}
	for i := range outer {
		n := 1
		for n < len(unit) && unit[n].indent > outer[0].indent {
			n++
		}
		if n > 1 {
			m.bisect(before+strings.Join(frame[:i+1], ""), strings.Join(frame[i+1:], "")+after, m.units(unit[1:n]))
		}
		unit = unit[n:]
	}
}

func (m *mender) blank(start, end int) {
	for i := start; i < end; i++ {
		if m.text[i] != '\n' {
			m.text[i] = ' '
		}
	}
}
