package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// This file says what one arc of a way is, as far as its doubts depend on that.

func (d *doubter) isLoose(to int32, a *arc) bool {
	if a.kept.marks()&Assumed != 0 {
		return true
	}
	if a.kind == Moved {
		return !a.local
	}
	return a.kind != Called && d.Graph.Sites[a.via].Thrown == d.placeAt(to).Var
}

// fileOf returns a file if all of an arc is in it, and otherwise nil.
func (d *doubter) fileOf(a *arc, file *ir.File) *ir.File {
	var at ir.ID
	switch {
	case file == nil, a.kind == Through && d.passed(a).File != file:
		return nil
	case a.kind != Moved:
		at = d.Graph.Sites[a.via].At
	case d.Graph.Steps[a.via].Widens():
		return file
	default:
		at = d.Graph.Steps[a.via].At
	}
	if d.valueAt(at).F.File != file {
		return nil
	}
	return file
}

// passed returns the function that an arc goes through.
func (d *doubter) passed(a *arc) *ir.Func {
	return d.frameOf(d.Graph.Place(fieldprop.Node(d.inside(a).formal)))
}

func (d *doubter) savedWhole(a *arc) bool {
	if a.kind != Moved || a.kept.marks()&Assumed == 0 {
		return false
	}
	m := d.tags[d.Graph.Steps[a.via].Tag].model
	return m != nil && m.Kind == queries.Store
}

// miscalled reports whether an arc guesses that data which a library made is one of the program's own objects.
func (d *doubter) miscalled(a *arc) bool {
	if a.kind != Called && a.kind != Through {
		return false
	}
	site, from := &d.Graph.Sites[a.via], d.placeAt(a.from)
	call := d.program.Instr(site.At).Call()
	return site.Guessed && from.Var == site.This && from.Path == fieldprop.Empty && call != nil && len(d.program.ClassesNamed(call.Owner)) == 0
}

// dispatched reports whether a site is a call such as users[action](id), whose targets take different numbers of
// parameters and are mostly called by their names elsewhere. The name is then one of a few that are not known.
func (d *doubter) dispatched(site *fieldprop.Site) bool {
	if site.Callback || len(site.Targets) == 1 || !d.computesName(d.valueAt(site.At)) {
		return false
	}
	answer, known := d.dispatches[site.At]
	if !known {
		named, unlike := 0, false
		for _, f := range site.Targets {
			unlike = unlike || len(f.Params) != len(site.Targets[0].Params)
			if slices.ContainsFunc(d.framework.values.Callers(f), func(call values.Value) bool { return call.Instr().Call().Method && !d.computesName(call) }) {
				named++
			}
		}
		answer = unlike && 2*named >= len(site.Targets)
		d.dispatches[site.At] = answer
	}
	return answer
}

func (d *doubter) computesName(call values.Value) bool {
	if in := call.Instr(); in.Op != ir.OpCall || in.Args[ir.CalleeArg] == ir.None {
		return false
	}
	callee := d.framework.values.Local(call.Arg(ir.CalleeArg))
	return callee.Instr().Op == ir.OpLoad && slices.Contains(callee.F.Fields(callee.V), ir.Element)
}

// sinksAt reports whether a call of the program's own function is also a library's sink of a rule, as it is when
// the program replaces a method of a library's object.
func (d *doubter) sinksAt(site *fieldprop.Site, rule *queries.Rule) bool {
	return !site.Callback && slices.ContainsFunc(d.framework.values.Models(d.valueAt(site.At)), func(m *queries.Model) bool {
		return m.Kind == queries.Sink && m.Rule == rule.ID && m.Origin.Builtin && m.Response.Root != queries.NoRoot
	})
}

// memberBefore reports whether the way from an arc on reads a member of the value that comes to it, given whether
// the way after it does. text says that the arc makes a text of which the way then reads one.
func (d *doubter) memberBefore(after bool, a *arc) (member, text bool) {
	if a.kind != Moved {
		return after && a.kind != Through, false
	}
	step := &d.Graph.Steps[a.via]
	if step.Widens() {
		return false, false
	}
	in := d.program.Instr(step.At)
	if step.Transfer >= fieldprop.Computed {
		return false, after && step.ToPath == fieldprop.Empty && step.To == fieldprop.Var(step.At) && d.framework.values.IsText(d.valueAt(step.At))
	}
	whole := d.placeAt(a.from).Path == fieldprop.Empty
	return after || whole && step.Tag == 0 && in.Op == ir.OpLoad && values.ReadsField(in), false
}

// unshown reports whether a sink answers only requests that are not navigations, so that no browser shows the
// answer or goes where it points.
func (d *doubter) unshown(sink *Sink) bool {
	answers := sink.Rule.CWE == cweRedirect || sink.Rule.CWE == cweScripting && sink.Model != nil &&
		(sink.Model.Response.Root != queries.NoRoot || sink.Model.At.Root == queries.RootResult)
	return answers && !d.framework.routes.Navigable(d.valueAt(sink.At).F)
}
