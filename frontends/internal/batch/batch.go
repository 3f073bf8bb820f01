// Package batch runs a frontend's work over many files, so that a fault in one
// file costs that file alone and is reported.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
)

// The causes of the diagnostics that this package reports.
const (
	CauseSyntax  = "syntax"
	CausePanic   = "panic"
	CauseTooDeep = "too-deep"
	CauseTooSlow = "too-slow"
	CauseMemory  = "too-complex"
	// CauseImported marks a skipped file that scanned code imports.
	CauseImported = "skipped-import"
)

// Options is what every frontend is given. Its zero value is ready to use.
type Options struct {
	// Jobs is the number of goroutines; 0 means one for each processor.
	Jobs int
	// Root reads side files such as package.json. It may be nil.
	Root *sidefile.Root
	// Others lists, sorted, the files that the walk met, did not exclude, and
	// that are in no scanned language: mapper XML, templates, manifests.
	Others []string
	// Trees may be nil.
	Trees *Trees
	// Skipped gives the cause for each file and folder that was left out without the user's asking.
	Skipped map[string]string
	// Parsed, if set, is called by Parse once for each file.
	Parsed func(*ir.File)
}

// Each calls work for every file, on several goroutines and largest file
// first. A panic in work becomes a diagnostic that names the file. The only
// error is that of ctx.
func (o Options) Each(ctx context.Context, prog *ir.Program, files []*ir.File, work func(i int, f *ir.File)) error {
	order := make([]int, len(files))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(files[b].Text), len(files[a].Text)) })
	return o.Range(ctx, len(files), func(turn int) {
		i := order[turn]
		Guard(prog, files[i], 0, func() { work(i, files[i]) })
	})
}

// Range calls work for each number below n, on several goroutines.
func (o Options) Range(ctx context.Context, n int, work func(i int)) error {
	return parallel.Ranges(ctx, o.Jobs, n, 1, func(i, _ int) { work(i) })
}

// Guard calls work and reports whether it returned. If it panics, a diagnostic
// is placed at the offset in the file.
func Guard(prog *ir.Program, f *ir.File, offset int, work func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			Report(prog, f, offset, CausePanic, fmt.Sprintf("a fault in Spoor stopped the analysis of this code: %v (at %s)", r, panicSite()))
		}
	}()
	work()
	return true
}

// panicSite names the innermost frames outside the runtime.
func panicSite() string {
	var pcs [16]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	var sites []string
	for more := true; more && len(sites) < 3; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			sites = append(sites, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(sites, " < ")
}

// Report records a diagnostic at a byte offset of a file.
func Report(prog *ir.Program, f *ir.File, offset int, cause, message string) {
	line, column := f.Position(uint32(offset))
	prog.Report(ir.Diagnostic{Cause: cause, Path: f.Path, Line: line, Column: column, Message: message})
}

// Parse parses a file and reports its syntax errors. It returns nil if the
// file is past a limit, which it reports too, or if ctx has ended.
func (o Options) Parse(ctx context.Context, prog *ir.Program, f *ir.File, lang *syntax.Language) *syntax.Tree {
	tree := o.ParseQuietly(ctx, prog, f, lang)
	if tree != nil {
		ReportErrors(prog, f, tree.Errors())
	}
	return tree
}

// ParseQuietly is Parse without the report of syntax errors, for a frontend
// that first tries to repair them.
func (o Options) ParseQuietly(ctx context.Context, prog *ir.Program, f *ir.File, lang *syntax.Language) *syntax.Tree {
	tree, err := o.Trees.parse(ctx, f, lang)
	if o.Parsed != nil {
		o.Parsed(f)
	}
	if limit, ok := errors.AsType[*syntax.LimitError](err); ok {
		causes := map[syntax.Limit]string{syntax.Depth: CauseTooDeep, syntax.Memory: CauseMemory, syntax.Time: CauseTooSlow}
		Report(prog, f, limit.Offset, causes[limit.Limit], "not scanned: "+limit.Error())
	} else if err != nil && ctx.Err() == nil {
		Report(prog, f, 0, CausePanic, err.Error())
	}
	return tree
}

// ReportErrors reports the first few syntax errors of a file, and how many
// more there are.
func ReportErrors(prog *ir.Program, f *ir.File, errs []syntax.Error) {
	const shown = 5
	for i, e := range errs[:min(len(errs), shown)] {
		message := "syntax error: " + e.Message
		if i == shown-1 && len(errs) > shown {
			message += fmt.Sprintf(" (and %d more in this file)", len(errs)-shown)
		}
		Report(prog, f, e.Start, CauseSyntax, message)
	}
}

// Span is the source range of a node.
func Span(n syntax.Node) ir.Span { return ir.Span{Start: uint32(n.Start()), End: uint32(n.End())} }
