package inspect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/internal/app/coverage"
	"github.com/spoor-sast/spoor/ir"
)

// callers says how the functions of a program come to run.
type callers struct {
	// called has those that a call in scanned code resolves to.
	called map[*ir.Func]bool
	// handed has, for a function that is given to a library, the first such argument.
	handed map[*ir.Func]argument
	// unresolved has, by name, the calls with no target and no model that may be of a scanned method.
	unresolved map[string][]ir.ID
}

type argument struct {
	call  ir.ID
	index int
}

func (e *explainer) findCallers() callers {
	c := callers{map[*ir.Func]bool{}, map[*ir.Func]argument{}, map[string][]ir.ID{}}
	points := e.lenient.Points
	for id, in := range instructions(e.prog) {
		if in.Op != ir.OpCall {
			continue
		}
		targets := points.Targets(id)
		for _, target := range targets {
			c.called[target] = true
		}
		if len(targets) > 0 {
			continue
		}
		f, _ := e.prog.At(id)
		for i, arg := range in.Args[ir.FirstArg:] {
			for _, handler := range points.Functions(f.IDOf(arg)) {
				c.handed[handler] = cmp.Or(c.handed[handler], argument{id, i})
			}
		}
		if call := in.Call(); !call.Implicit && call.Owner == "" && len(points.Models(id)) == 0 {
			c.unresolved[call.Name] = append(c.unresolved[call.Name], id)
		}
	}
	return c
}

// missedCalls returns the unresolved calls that have a function's name, those with untrusted data first.
func (e *explainer) missedCalls(f *ir.Func) []ir.ID {
	var tainted, clean []ir.ID
	for _, id := range e.callers.unresolved[f.Name] {
		switch caller, _ := e.prog.At(id); {
		case f.Name == "" || caller.File.Language != f.File.Language:
		case len(coverage.TaintedInputs(e.scan, id)) > 0:
			tainted = append(tainted, id)
		default:
			clean = append(clean, id)
		}
	}
	return append(tainted, clean...)
}

// missedTargets returns the functions that nothing calls, and that an unresolved call has the name of.
func (e *explainer) missedTargets(id ir.ID) []*ir.Func {
	caller, v := e.prog.At(id)
	name := caller.Instrs[v].Call().Name
	if name == "" || !slices.Contains(e.callers.unresolved[name], id) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.prog.Funcs), func(f *ir.Func) bool {
		return f.Name != name || f.File.Language != caller.File.Language || f.Abstract || e.callers.called[f]
	})
}

func declaredAt(f *ir.Func) string {
	line, _ := f.File.Position(f.Span.Start)
	return fmt.Sprintf("%s (%s:%d)", f, f.File.Path, line)
}

// describeInput says why a parameter or receiver of a function that nothing calls has no untrusted data.
func (e *explainer) describeInput(id ir.ID) string {
	f, v := e.prog.At(id)
	what := "a parameter"
	if v == ir.This {
		what = "the receiver"
	}
	if arg, ok := e.callers.handed[f]; ok {
		caller, at := e.prog.At(arg.call)
		return fmt.Sprintf("%s of a callback of %s, which no source matches", what, cmp.Or(e.scan.Matcher.Spell(caller, at), "a library"))
	}
	return fmt.Sprintf("%s of %s, to which no scanned code passes data and which no source matches", what, f)
}

// explainUncalled says how untrusted data might get into the function of a parameter or receiver,
// and reports whether it found a way.
func (e *explainer) explainUncalled(id ir.ID) bool {
	f, v := e.prog.At(id)
	in := &f.Instrs[v]
	if e.callers.called[f] || v != ir.This && in.Op != ir.OpParam {
		return false
	}
	if calls := e.missedCalls(f); len(calls) > 0 {
		e.line("    A call of that name did not resolve to %s: %s", declaredAt(f), e.cite(calls[0]))
		if inputs := coverage.TaintedInputs(e.scan, calls[0]); len(inputs) > 0 {
			e.line("    Untrusted data reaches its %s.", inputs[len(inputs)-1])
		}
		e.line("    %s", whyUnresolved(f.File.Language))
		return true
	}
	arg, handed := e.callers.handed[f]
	if !handed || v == ir.This {
		return false
	}
	caller, at := e.prog.At(arg.call)
	match := e.scan.Matcher.Spell(caller, at)
	if match == "" || len(e.lenient.Points.Callbacks(arg.call)) > 0 {
		return false
	}
	e.line("    The callback is no known entry point. If it gets untrusted data, add to spoor.toml:")
	e.line("      [[source]]")
	e.line("      language = %s", coverage.Quote(f.File.Language))
	e.line("      match = %s%s", coverage.Quote(match), breadthComment(f.File.Language, match))
	e.line(`      at = "arg[%d].param[%d]"`, arg.index, in.Index)
	return true
}
