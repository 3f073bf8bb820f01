package inspect

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/ir"
)

// WriteIR prints the functions that a name or a position selects, or every
// function if selector is empty.
func WriteIR(ctx context.Context, w io.Writer, p *project.Project, selector string) error {
	if err := analysis.Fold(ctx, p.Program, p.Config, p.Jobs); err != nil {
		return err
	}
	funcs, err := selectFunctions(p, selector)
	if err != nil {
		return err
	}
	for i, f := range funcs {
		var text strings.Builder
		if i > 0 {
			text.WriteByte('\n')
		}
		if err := f.Print(&text); err != nil {
			return err
		}
		if _, err := io.WriteString(w, plain.Lines(text.String())); err != nil {
			return err
		}
	}
	return nil
}

func selectFunctions(p *project.Project, selector string) ([]*ir.Func, error) {
	if selector == "" {
		return p.Program.Funcs, nil
	}
	pos, ok := ParsePosition(selector)
	if !ok {
		return functionsNamed(p.Program, selector)
	}
	file, span, err := pos.resolve(p)
	if err != nil {
		return nil, err
	}
	f := innermost(file, span)
	if f == nil {
		return nil, fmt.Errorf("%s is in no function", selector)
	}
	return []*ir.Func{f}, nil
}

// innermost returns the smallest function that overlaps a span, or nil.
func innermost(file *ir.File, span ir.Span) *ir.Func {
	var best *ir.Func
	for _, f := range file.Funcs {
		if f.Span.Start <= span.End && span.Start < f.Span.End && (best == nil || length(f.Span) < length(best.Span)) {
			best = f
		}
	}
	return best
}

func length(s ir.Span) uint32 { return s.End - s.Start }
