package suppress

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

var (
	marker = regexp.MustCompile(`(?i)\bspoor(?::\pZ?|-)(?:ignore|disable)(?:-next-line|-line)?(?:$|[\s\pZ:=]+|[(\[]|\*/)`)
	// opening is what may come before the marker: the comment's punctuation, and what it tells another tool.
	opening = regexp.MustCompile(`^[\s/*<>!%#{~@-]*(?:(?:NO[A-Z]{3,}|no(?:sem|inspection|sec)|(?:es|ox|ts)lint[-:]|ts-(?:ignore|expect)|[a-z-]+-ignore|lgtm|codeql)[^\x60"']*)?$`)
	closing = regexp.MustCompile(`\s*(?:\*+/[}>]?|--%?>|-?%>|-*~?\}\}|#\})\s*$`)
	// ruleList is the rules, joined by commas, and what may close them.
	ruleList = regexp.MustCompile(`^\s*([^\s,:()\[\]]+(?:\s*,\s*[^\s,:()\[\]]+)*)(?:\s*[)\]])?`)
)

// MayHold reports, cheaply, whether a text may have a suppression in it.
func MayHold(text []byte) bool {
	return bytes.Contains(text, []byte("poor")) || bytes.Contains(text, []byte("POOR"))
}

// ParseComment reads the suppression on one line of a comment, which lies at
// the given place. The form is the marker, rules joined by commas, and a reason.
func ParseComment(line string, at report.Location) (Entry, bool) {
	// Pasted text may have other kinds of space.
	line = closing.ReplaceAllString(strings.Join(strings.Fields(line), " "), "")
	found := marker.FindStringIndex(line)
	if found == nil {
		return Entry{}, false
	}
	e := Entry{Suppression: report.Suppression{Location: at, InSource: true}, Mention: !opening.MatchString(line[:found[0]])}
	rest := strings.TrimLeft(line[found[1]:], "([")
	if rules := ruleList.FindStringSubmatch(rest); rules != nil && strings.Trim(rules[1], "-–—") != "" {
		e.Rules, rest = strings.Fields(strings.ReplaceAll(rules[1], ",", " ")), rest[len(rules[0]):]
	}
	e.Reason = strings.TrimLeft(rest, "-–—:, ")
	return e, true
}

// FromComments returns the suppressions in a file, which has that name in the report and those findings.
func FromComments(ctx context.Context, f *ir.File, name string, findings []*report.Finding) ([]Entry, error) {
	if !marker.Match(f.Text) {
		return nil, nil
	}
	comments, err := frontends.Comments(ctx, f)
	if err != nil {
		return nil, err
	}
	l, err := newLayout(ctx, f, comments, findings)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, comment := range comments {
		text := strings.TrimRight(f.Source(comment), "\n")
		first, _ := f.Position(comment.Start)
		last := first + strings.Count(text, "\n")
		for line := range strings.Lines(text) {
			if e, ok := ParseComment(line, report.Location{File: name, Line: last}); ok {
				e.Reaches = l.reach(first, last, strings.Contains(strings.ToLower(line), "-next-line"))
				entries = append(entries, e)
			}
		}
	}
	return entries, nil
}

// A layout says which findings each line of a file is about.
type layout struct {
	file *ir.File
	code []byte // the text with blanks for its comments
	// starts has a finding at each line of its sink, and where an expression or statement
	// around the sink starts. ends has it where one of those ends.
	starts, ends map[int][]*report.Finding
}

func newLayout(ctx context.Context, f *ir.File, comments []ir.Span, findings []*report.Finding) (*layout, error) {
	l := &layout{file: f, code: slices.Clone(f.Text), starts: map[int][]*report.Finding{}, ends: map[int][]*report.Finding{}}
	for _, c := range comments {
		copy(l.code[c.Start:], bytes.Repeat([]byte(" "), int(c.End-c.Start)))
	}
	offsets := make([]uint32, len(findings))
	for i, finding := range findings {
		offsets[i] = offsetOf(f, finding.Sink.Location)
	}
	enclosing, err := frontends.Enclosing(ctx, f, offsets)
	if err != nil {
		return nil, err
	}
	add := func(lines map[int][]*report.Finding, line int, finding *report.Finding) {
		if n := len(lines[line]); n == 0 || lines[line][n-1] != finding {
			lines[line] = append(lines[line], finding)
		}
	}
	for i, finding := range findings {
		for line := finding.Sink.Line; line <= max(finding.Sink.Line, finding.Sink.EndLine); line++ {
			add(l.starts, line, finding)
		}
		for _, span := range enclosing[i] {
			// A JSX tag's span starts with the white space before it.
			text := f.Text[span.Start:span.End]
			first, _ := f.Position(span.End - uint32(len(bytes.TrimLeft(text, " \t\n"))))
			last, _ := f.Position(span.End)
			add(l.starts, first, finding)
			add(l.ends, last, finding)
		}
	}
	return l, nil
}

func offsetOf(f *ir.File, at report.Location) uint32 {
	line := f.Line(at.Line)
	for column := 1; column < at.Column && line.Start < line.End; {
		r, size := utf8.DecodeRune(f.Text[line.Start:])
		column, line.Start = column+utf16.RuneLen(r), line.Start+uint32(size)
	}
	return line.Start
}

// reach returns the findings that a comment from one line to another may be about: those beside it
// and, failing that, those on the next line of code.
func (l *layout) reach(first, last int, onlyNext bool) [][]*report.Finding {
	var beside []*report.Finding
	for _, line := range slices.Compact([]int{first, last}) {
		if !onlyNext && !l.onlyComments(line) {
			beside = slices.Concat(beside, l.starts[line], l.ends[line])
		}
	}
	next := last + 1
	for l.onlyComments(next) || l.closesEmptyBraces(next) {
		next++
	}
	return [][]*report.Finding{beside, l.starts[next]}
}

// onlyComments reports whether a line has comments and nothing else, but for the braces that JSX puts around them.
func (l *layout) onlyComments(line int) bool {
	span := l.file.Line(line)
	code := l.code[span.Start:span.End]
	if bytes.Equal(code, l.file.Text[span.Start:span.End]) {
		return span.End > 0 && l.commentRunsPast(span.End)
	}
	rest := strings.Join(strings.Fields(string(code)), "")
	return rest == "" || rest == "{}" || rest == "{" && l.commentRunsPast(span.End) || rest == "}" && l.commentRunsPast(span.Start-1)
}

// closesEmptyBraces reports whether a line only closes the braces around JSX's line comments:
//
//	{
//	  // comment
//	}
func (l *layout) closesEmptyBraces(line int) bool {
	span := l.file.Line(line)
	if string(bytes.TrimSpace(l.code[span.Start:span.End])) != "}" {
		return false
	}
	before, opened := bytes.CutSuffix(bytes.TrimSpace(l.code[:span.Start]), []byte("{"))
	return opened && bytes.HasSuffix(bytes.TrimRight(before, " \t"), []byte("\n"))
}

func (l *layout) commentRunsPast(lineEnd uint32) bool {
	return int(lineEnd) < len(l.code) && l.code[lineEnd] != l.file.Text[lineEnd]
}
