package present

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/internal/app/identity"
	"github.com/spoor-sast/spoor/internal/app/lexical"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
)

const (
	contextLines  = 4    // kept on each side of a location
	innerLines    = 40   // kept of a location; of a longer one, the lines around its ends
	maxLineBytes  = 2000 // kept of a line, unless a location lies further on
	maxTextBytes  = 160  // kept of a source's or sink's code
	longStepBytes = 80   // from here on, a reader needs the data pointed out in a step's code
)

// locate converts a span, and keeps the lines around it for the formats that show code.
func (b *Builder) locate(f *ir.File, span ir.Span) report.Location {
	l := b.position(f, span)
	if l.EndLine-l.Line < innerLines {
		b.keepLines(f, l.Line-contextLines, l.EndLine+contextLines)
	} else {
		b.keepLines(f, l.Line-contextLines, l.Line+contextLines)
		b.keepLines(f, l.EndLine-contextLines, l.EndLine+contextLines)
	}
	b.keepLine(f, l.Line, span.Start)
	b.keepLine(f, l.EndLine, span.End)
	return l
}

func (b *Builder) position(f *ir.File, span ir.Span) report.Location {
	l := report.Location{File: b.Path(f.Path)}
	l.Line, l.Column = f.Position(span.Start)
	l.EndLine, l.EndColumn = f.Position(max(span.Start, span.End))
	return l
}

// locateValue finds a step's data, by its name or that of its variable, if the step's code is long.
func (b *Builder) locateValue(f *ir.File, span ir.Span, value string) *report.Location {
	code := f.Source(span)
	if len(code) < longStepBytes && !strings.Contains(code, "\n") {
		return nil
	}
	for value != "" {
		if at := lexical.LastUse(code, value); at >= 0 {
			l := b.locate(f, ir.Span{Start: span.Start + uint32(at), End: span.Start + uint32(at+len(value))})
			return &l
		}
		value = value[:max(0, strings.LastIndexAny(value, ".[("))]
	}
	return nil
}

func (b *Builder) keepLines(f *ir.File, first, last int) {
	for n := max(1, first); n <= last; n++ {
		b.keepLine(f, n, 0)
	}
}

// keepLine keeps a line, at least to a little beyond an offset in the file.
func (b *Builder) keepLine(f *ir.File, n int, offset uint32) {
	line := f.Line(n)
	if n > 1 && (line.Start == 0 || int(line.Start) == len(f.Text)) {
		return
	}
	name := b.Path(f.Path)
	if b.report.Code[name] == nil {
		b.report.Code[name] = map[int]string{}
	}
	// Doubling keeps the work linear on a line with many locations.
	most := uint32(maxLineBytes)
	for line.Start+most < offset+maxTextBytes {
		most *= 2
	}
	if kept, have := b.report.Code[name][n]; !have || uint32(len(kept))+utf8.UTFMax < min(most, line.End-line.Start) {
		line.End = min(line.End, line.Start+most+utf8.UTFMax)
		b.report.Code[name][n] = clip(f.Source(line), int(most))
	}
}

func (b *Builder) excerpt(f *ir.File, span ir.Span) report.Endpoint {
	code := f.Source(span)
	return report.Endpoint{
		Location: b.locate(f, span),
		Text:     clip(strings.Join(strings.Fields(code), " "), maxTextBytes),
		Digest:   fmt.Sprintf("%.8x", sha256.Sum256([]byte(lexical.Essence(code)))),
	}
}

// endpoint describes a source or sink at a span of a function.
func (b *Builder) endpoint(fn *ir.Func, span ir.Span) report.Endpoint {
	e := b.excerpt(fn.File, span)
	e.Function = identity.Function(fn)
	return e
}

type instructionSpan struct {
	at   ir.ID
	span ir.Span
}

// instruction describes a source or sink with all that a baseline knows it by.
func (b *Builder) instruction(at ir.ID, span ir.Span) report.Endpoint {
	e, known := b.endpoints[instructionSpan{at, span}]
	if !known {
		fn, v := b.project.Program.At(at)
		e = b.endpoint(fn, span)
		e.Scope, e.Route, e.Shape, e.Context = b.names.Scope(fn), b.names.Route(fn), b.names.Shape(fn, v), identity.Context(fn.File, span)
		b.endpoints[instructionSpan{at, span}] = e
	}
	return e
}

func clip(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	return strings.ToValidUTF8(s[:limit], "") + "…"
}
