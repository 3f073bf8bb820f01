package java

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A target is a statement that a jump may leave.
type target struct {
	labels    []string
	breakable bool
	loop      bool
	end, next ir.Label

	value    *merge // of a switch expression
	expected *typ

	cleanup bool   // it has code to run on the way out
	exits   []exit // the jumps that wait for that code
}

// An exit is one way out of a statement with a cleanup.
type exit struct {
	from ir.Label
	to   destination
}

// A destination is a label outside the target at some depth, or the end of the function.
type destination struct {
	depth int
	label ir.Label
	value *ir.Var // what is returned, if anything
	span  ir.Span // of the return statement
}

const functionEnd = -1

func (l *lowerer) within(t *target, body func()) {
	l.targets = append(l.targets, t)
	body()
	l.targets = l.targets[:len(l.targets)-1]
}

// cleanupBefore returns the innermost statement whose cleanup a jump must run, or nil.
func (l *lowerer) cleanupBefore(depth int) *target {
	for _, t := range slices.Backward(l.targets[depth+1:]) {
		if t.cleanup {
			return t
		}
	}
	return nil
}

func (l *lowerer) jump(to destination) {
	switch t := l.cleanupBefore(to.depth); {
	case t != nil:
		i := slices.IndexFunc(t.exits, func(e exit) bool {
			if len(t.exits) >= limits.CleanupExits {
				e.to.span = to.span
			}
			return e.to == to
		})
		if i < 0 {
			i, t.exits = len(t.exits), append(t.exits, exit{l.b.NewLabel(), to})
		}
		l.b.Jump(t.exits[i].from)
	case to.depth != functionEnd:
		l.b.Jump(to.label)
	case to.value != nil:
		l.b.Span = to.span
		l.b.Return(l.b.Get(to.value))
	default:
		l.b.Return(ir.None)
	}
}

func (l *lowerer) leaveFunction(value ir.Value) {
	if l.cleanupBefore(functionEnd) == nil {
		l.b.Return(value)
		return
	}
	to := destination{depth: functionEnd}
	if value != ir.None {
		if l.pending == nil {
			l.pending = l.b.NewVar("")
		}
		to.value, to.span = l.pending, l.b.Span
		l.b.Set(to.value, value)
	}
	l.jump(to)
}

func (l *lowerer) breakOrContinue(n syntax.Node) {
	label, again := n.NamedChild(0).Text(), n.Kind() == "continue_statement"
	for depth, t := range slices.Backward(l.targets) {
		switch named := slices.Contains(t.labels, label); {
		case again && t.loop && (named || label == ""):
			l.jump(destination{depth: depth, label: t.next})
			return
		case !again && (named || label == "" && t.breakable):
			l.jump(destination{depth: depth, label: t.end})
			return
		}
	}
}

func (l *lowerer) yield(value syntax.Node) {
	for depth, t := range slices.Backward(l.targets) {
		if t.value != nil {
			l.offer(t.value, l.expr(value, t.expected))
			l.jump(destination{depth: depth, label: t.end})
			return
		}
	}
	l.expr(value, nil)
}

func (l *lowerer) tryStatement(n syntax.Node) {
	body := func() { l.tryCatch(n) }
	if finally := n.ChildOfKind("finally_clause"); finally.Valid() {
		l.withCleanup(body, func() { l.scoped(finally) })
	} else {
		body()
	}
}

// withCleanup gives each way out of the body its own copy of the cleanup, so that what
// holds when the body completes is not mixed with what holds when it fails.
func (l *lowerer) withCleanup(body, cleanup func()) {
	t := &target{cleanup: true}
	handler, failed, completed, end := l.b.NewLabel(), l.b.NewLabel(), l.b.NewLabel(), l.b.NewLabel()
	outer := l.b.SetHandler(handler)
	l.within(t, body)
	l.b.Jump(completed)
	l.b.SetHandler(outer)
	thrown := l.b.NewVar("")
	l.b.Set(thrown, l.b.Catch(handler))
	l.b.Jump(failed)

	exits := slices.Concat(t.exits, []exit{{from: completed}, {from: failed}})
	resume := func(e exit) {
		switch e.from {
		case failed:
			l.b.Throw(l.b.Get(thrown))
		case completed:
			l.b.Jump(end)
		default:
			l.jump(e.to)
		}
	}
	// A return in the cleanup must not overwrite the result that is on its way out.
	pending := l.pending
	l.pending = nil
	l.copies++
	if l.copies <= limits.CleanupDepth {
		for _, e := range exits {
			l.b.Start(e.from)
			cleanup()
			resume(e)
		}
	} else {
		for _, e := range exits {
			l.b.Start(e.from)
		}
		cleanup()
		for _, e := range exits[:len(exits)-1] {
			next := l.b.NewLabel()
			l.require(l.b.Unknown(), next)
			resume(e)
			l.b.Start(next)
		}
		resume(exits[len(exits)-1])
	}
	l.copies--
	l.pending = pending
	l.b.Start(end)
}

func (l *lowerer) tryCatch(n syntax.Node) {
	body := func() {
		start := l.enter()
		l.withResources(n.Field("resources").Child(0), n.Field("body"))
		l.leave(start)
	}
	if !n.ChildOfKind("catch_clause").Valid() {
		body()
		return
	}
	handler, end := l.b.NewLabel(), l.b.NewLabel()
	outer := l.b.SetHandler(handler)
	body()
	l.b.Jump(end)
	l.b.SetHandler(outer)
	thrown := l.at(n.ChildOfKind("catch_clause").Child(0)).Catch(handler)
	var broadest string
	for clause := range n.NamedChildren() {
		if clause.Kind() != "catch_clause" {
			continue
		}
		next := l.b.NewLabel()
		if name := l.catchClause(clause, thrown, next).erased(); name == throwableName || name == exceptionName {
			broadest = name
		}
		l.b.Jump(end)
		l.b.Start(next)
	}
	if l.at(n.Child(0)); broadest == exceptionName {
		thrown = l.b.Copy("java.lang.Error", thrown)
	}
	l.b.Throw(thrown)
	l.b.Start(end)
}

const (
	throwableName = "java.lang.Throwable"
	exceptionName = "java.lang.Exception"
)

// catchClause goes to next with what the clause does not catch, and returns its type.
func (l *lowerer) catchClause(clause syntax.Node, thrown ir.Value, next ir.Label) (caught *typ) {
	parameter := clause.ChildOfKind("catch_formal_parameter")
	types := l.scope.resolveAll(parameter.ChildOfKind("catch_type"))
	if l.at(parameter); len(types) != 1 || types[0].erased() != throwableName {
		l.require(l.b.Unknown(), next)
	}
	narrowed := make([]ir.Value, len(types))
	for i, t := range types {
		narrowed[i], caught = l.b.Copy(t.erased(), thrown), l.world.common(caught, t)
	}
	x := operand{thrown, caught}
	if len(types) == 1 {
		x.v = narrowed[0]
	} else if len(types) > 1 {
		if x.v = l.b.Copy("", narrowed...); !caught.classOf().extends(throwableName) {
			x.t = l.world.typeNamed(exceptionName)
		}
	}
	start := l.enter()
	l.define(parameter.Field("name").Text(), x)
	l.statement(clause.Field("body"))
	l.leave(start)
	if len(types) != 1 {
		return nil
	}
	return caught
}

// withResources opens the resources from n on, runs the body and closes them.
func (l *lowerer) withResources(n, body syntax.Node) {
	for n.Valid() && n.Kind() != "resource" {
		n = n.NextSibling()
	}
	if !n.Valid() {
		l.statement(body)
		return
	}
	var resource operand
	if n.Field("name").Valid() {
		resource = l.read(l.localVariable(n, l.scope.resolve(n.Field("type"))))
	} else {
		resource = l.expr(n.NamedChild(0), nil)
	}
	rest := func() { l.withResources(n.NextSibling(), body) }
	closeIt := func() {
		l.at(n)
		l.invoke(resource, "close", false)
	}
	// A library's close does nothing that matters, so it needs no copy on each way out.
	if c := resource.t.classOf(); c != nil && (c.unit != nil || slices.Contains(notCallbacks, c.name)) {
		l.withCleanup(rest, closeIt)
	} else {
		rest()
		closeIt()
	}
}
