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
	contextLines = 4    // kept on each side of a location's first line
	maxLineBytes = 2000 // kept of a line
	maxTextBytes = 160  // kept of a source's or sink's code
)

// locate converts a span, and keeps the lines around it for the formats that show code.
func (b *Builder) locate(f *ir.File, span ir.Span) report.Location {
	l := b.position(f, span)
	b.keepLines(f, max(1, l.Line-contextLines), l.Line+contextLines)
	return l
}

func (b *Builder) position(f *ir.File, span ir.Span) report.Location {
	l := report.Location{File: b.Path(f.Path)}
	l.Line, l.Column = f.Position(span.Start)
	l.EndLine, l.EndColumn = f.Position(max(span.Start, span.End))
	return l
}

func (b *Builder) keepLines(f *ir.File, first, last int) {
	name := b.Path(f.Path)
	lines := b.report.Code[name]
	if lines == nil {
		lines = map[int]string{}
		b.report.Code[name] = lines
	}
	for n := first; n <= last; n++ {
		if _, have := lines[n]; have {
			continue
		}
		line := f.Line(n)
		if n > 1 && (line.Start == 0 || int(line.Start) == len(f.Text)) {
			return
		}
		line.End = min(line.End, line.Start+maxLineBytes+utf8.UTFMax)
		lines[n] = clip(f.Source(line), maxLineBytes)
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
