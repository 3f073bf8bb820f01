package javascript

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// This file lowers lists of tasks that are written out, each of which ends by calling (error, results...) => {}.

// waterfall lowers a call that gives the results of each task to the next.
func (l *lowerer) waterfall(site *callSite) ir.Value {
	tasks, ok := writtenOut(site.arg(0))
	if !ok || site.arg(0).Kind() != "array" {
		return ir.None
	}
	failure := l.temporary(l.b.Unknown())
	var results []ir.Value
	for i, task := range tasks {
		taker := site.arg(1)
		if i+1 < len(tasks) {
			taker = tasks[i+1]
		}
		results = l.runTask(task, results, failure, l.resultsTaken(taker, i+1 < len(tasks)))
	}
	return l.finishTasks(site, failure, results)
}

// gathered lowers a call that gives the result of each task under the task's own key.
func (l *lowerer) gathered(site *callSite) ir.Value {
	tasks, ok := writtenOut(site.arg(0))
	if !ok {
		return ir.None
	}
	failure, all := l.temporary(l.b.Unknown()), l.b.New(map[string]string{"array": "Array", "object": "Object"}[site.arg(0).Kind()])
	for i, task := range tasks {
		name := strconv.Itoa(i)
		if task.Kind() == "pair" {
			name, _ = propertyName(task.Field("key"))
			task = task.Field("value")
		}
		var args []ir.Value
		if task.Kind() == "array" && task.NamedChildCount() > 0 {
			// The names of the results that it waits for, and then the task.
			task, args = task.NamedChild(task.NamedChildCount()-1), []ir.Value{all}
		}
		l.b.Store(all, name, l.runTask(task, args, failure, 1)[0])
	}
	return l.finishTasks(site, failure, []ir.Value{all})
}

// writtenOut returns the elements of an array, or the pairs of an object, if it has nothing else.
func writtenOut(list node) (tasks []node, ok bool) {
	tasks = slices.Collect(list.NamedChildren())
	return tasks, (list.Kind() == "array" || list.Kind() == "object") && !slices.ContainsFunc(tasks, func(n node) bool {
		_, named := propertyName(n.Field("key"))
		return n.IsError() || n.Kind() == "spread_element" || list.Kind() == "object" && !named
	})
}

// resultsTaken returns how many results a task, or else the last callback, has parameters for.
func (l *lowerer) resultsTaken(taker node, isTask bool) int {
	known := l.knownFunction(taker)
	switch {
	case !known.Valid():
		return 1
	case isTask && known.ChildOfKind("async").Valid():
		return parameterCount(known)
	}
	return max(0, parameterCount(known)-1)
}

// runTask calls a task, and returns some of its results. An async function returns the first in place of a callback.
func (l *lowerer) runTask(task node, args []ir.Value, failure *ir.Var, wanted int) []ir.Value {
	if origin := l.origin(task.Field("function")); task.Kind() == "call_expression" && strings.Contains(origin, "async:") {
		switch given, ok := task.Field("arguments"), !strings.Contains(task.Text(), "..."); {
		case ok && strings.HasSuffix(origin, ":constant"):
			return append(l.arguments(slices.Collect(given.NamedChildren())).values, slices.Repeat([]ir.Value{l.undefined()}, wanted)...)[:wanted]
		case ok && strings.HasSuffix(origin, ":apply") && given.NamedChildCount() > 0:
			task, args = given.NamedChild(0), append(l.arguments(slices.Collect(given.NamedChildren())[1:]).values, args...)
		}
	}
	c, callee, this := l.callee(task)
	outer := l.b.Span
	l.b.Span = span(task)
	defer func() { l.b.Span = outer }()
	vars := make([]*ir.Var, wanted)
	for i := range vars {
		vars[i] = l.b.NewVar("")
	}
	callback := l.synthetic("callback", func() {
		l.b.Set(failure, l.b.Param("", ""))
		for _, v := range vars {
			l.b.Set(v, l.b.Param("", ""))
		}
	})
	call := l.madeUpCall(len(args) + 1)
	call.Name = c.Name
	returned := l.b.Call(call, callee, this, append(slices.Clip(args), callback)...)
	results := make([]ir.Value, wanted)
	for i, v := range vars {
		results[i] = l.b.Get(v)
	}
	if known := l.knownFunction(task); wanted > 0 && (!known.Valid() || known.ChildOfKind("async").Valid()) {
		results[0] = l.b.Copy("", results[0], returned)
	}
	return results
}

// finishTasks calls the last callback. Without one, the call promises the first result.
func (l *lowerer) finishTasks(site *callSite, failure *ir.Var, results []ir.Value) ir.Value {
	if site.arg(1).Valid() {
		l.callValue(l.expr(site.arg(1)), ir.None, append([]ir.Value{l.b.Get(failure)}, results...)...)
	} else if len(results) > 0 {
		return results[0]
	}
	return l.undefined()
}
