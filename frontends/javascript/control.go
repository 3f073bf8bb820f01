package javascript

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

type targetKind uint8

const (
	labelTarget targetKind = iota
	switchTarget
	loopTarget
	finallyTarget
)

// target is an enclosing statement that a jump may end at or must pass through.
type target struct {
	kind       targetKind
	labels     []string
	done, next ir.Label // where break and continue go
	finally    *finalizer
}

// jump is a break or continue to a target, or a return if depth is that of no target.
type jump struct {
	depth int // the index in function.targets
	to    ir.Label
}

var returning = jump{depth: -1}

// finalizer collects the jumps that leave a try statement. Each gets its own copy of the
// finally block, so that the paths do not merge.
type finalizer struct {
	jumps  []jump
	starts []ir.Label
	result *ir.Var
}

// findTarget returns where a break or continue goes. One with nowhere to go, which only
// broken code has, returns.
func (l *lowerer) findTarget(label string, continues bool) jump {
	for i, t := range slices.Backward(l.fn.targets) {
		switch {
		case t.kind == finallyTarget, continues && t.kind != loopTarget:
		case label == "" && t.kind == labelTarget, label != "" && !slices.Contains(t.labels, label):
		case continues:
			return jump{i, t.next}
		default:
			return jump{i, t.done}
		}
	}
	return returning
}

// leaveTo makes a jump. value is what it returns, or None.
func (l *lowerer) leaveTo(j jump, value ir.Value) {
	for _, t := range slices.Backward(l.fn.targets[j.depth+1:]) {
		f := t.finally
		if f == nil {
			continue
		}
		if j == returning {
			l.b.Set(f.result, l.orUndefined(value))
		}
		i := slices.Index(f.jumps, j)
		if i < 0 {
			i, f.jumps, f.starts = len(f.jumps), append(f.jumps, j), append(f.starts, l.b.NewLabel())
		}
		l.b.Jump(f.starts[i])
		return
	}
	switch {
	case j != returning:
		l.b.Jump(j.to)
	case l.fn.generator != nil:
		l.finishGenerator(value)
	default:
		l.b.Return(value)
	}
}

func (l *lowerer) orUndefined(value ir.Value) ir.Value {
	if value == ir.None {
		return l.undefined()
	}
	return value
}

func (l *lowerer) returnStatement(result node) {
	switch {
	case l.fn.machine != nil:
		l.machineStep(result)
	case result.Valid():
		l.leaveTo(returning, l.expr(result))
	default:
		l.leaveTo(returning, ir.None)
	}
}

// try lowers body with a handler of its own, then catch with what was thrown.
func (l *lowerer) try(body func(), catch func(thrown ir.Value)) {
	handler, done := l.b.NewLabel(), l.b.NewLabel()
	outer := l.b.SetHandler(handler)
	body()
	l.b.Jump(done)
	l.b.SetHandler(outer)
	catch(l.b.Catch(handler))
	l.b.Start(done)
}

func (l *lowerer) tryStatement(n node) {
	finally := n.Field("finalizer").Field("body")
	if !finally.Valid() {
		l.tryCatch(n)
		return
	}
	f := &finalizer{result: l.b.NewVar("")}
	l.try(func() {
		l.fn.targets = append(l.fn.targets, target{kind: finallyTarget, finally: f})
		l.tryCatch(n)
		l.fn.targets = l.fn.targets[:len(l.fn.targets)-1]
	}, func(thrown ir.Value) {
		l.repeat(finally)
		l.b.Throw(thrown)
		for i, j := range f.jumps {
			l.b.Start(f.starts[i])
			l.repeat(finally)
			if j == returning {
				l.leaveTo(j, l.b.Get(f.result))
			} else {
				l.leaveTo(j, ir.None)
			}
		}
	})
	l.statement(finally)
}

// repeat lowers a further copy of a finally block, unless the copies have outgrown the
// file, as they do when such blocks nest deeply.
func (l *lowerer) repeat(block node) {
	file := l.module.file
	budget := limits.CleanupFactor*len(file.Text) + limits.CleanupBytes
	if l.repeated > budget {
		return
	}
	if l.repeated += block.End() - block.Start(); l.repeated > budget {
		batch.Report(l.prog, file, block.Start(), causeBudget,
			"finally blocks nest too deeply: from here on they are analysed only for normal completion")
		return
	}
	l.statement(block)
}

func (l *lowerer) tryCatch(n node) {
	clause := n.Field("handler")
	if !clause.Valid() {
		l.statement(n.Field("body"))
		return
	}
	l.try(func() {
		l.statement(n.Field("body"))
		l.b.Span = span(clause.Child(0))
	}, func(thrown ir.Value) {
		outer := l.enter()
		l.declareAll(clause.Field("parameter"))
		l.assign(clause.Field("parameter"), thrown, node{})
		l.statement(clause.Field("body"))
		l.leave(outer)
	})
}

// maybe lowers code that may or may not run.
func (l *lowerer) maybe(body func()) { l.when(l.b.Unknown(), body) }

func (l *lowerer) when(condition ir.Value, body func()) {
	then, done := l.b.NewLabel(), l.b.NewLabel()
	l.b.Branch(condition, then, done)
	l.b.Start(then)
	body()
	l.b.Start(done)
}
