package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// adminOnly reports whether the code says that only an administrator can make an instruction run.
func (t *tracer) adminOnly(at ir.ID) bool {
	only, known := t.admins[at]
	if !known {
		f, v := t.program.At(at)
		only = t.afterAdminCheck(values.Value{F: f, V: v}, limits.AdminCallers)
		t.admins[at] = only
	}
	return only
}

// chosenByAdmins reports whether a rule is about a destination or a path, which administrators set by design.
func chosenByAdmins(r *queries.Rule) bool { return r.URL || r.CWE == cwePath }

func (a *Analysis) afterAdminCheck(at values.Value, depth int) bool {
	if a.checksAdmin(at.F) {
		return true
	}
	// A parameter is there from the start, so for it a check that always runs will do.
	for v := range at.F.Instrs {
		call := at.With(ir.Value(v))
		if in := call.Instr(); in.Op == ir.OpCall && a.callChecksAdmin(call, queries.AdminCall) &&
			(call.Precedes(at.V) || at.Instr().Op == ir.OpParam && at.F.Always(in.Block)) {
			return true
		}
	}
	routes := a.framework.routes
	ways, callers := routes.Ways(at.F), routes.Callers(at.F)
	if len(ways)+len(callers) == 0 && at.F.Parent != nil && !at.F.Parent.Init {
		callers = []values.Value{{F: at.F.Parent, V: ir.Env}}
	}
	if len(ways)+len(callers) == 0 || len(callers) > 0 && depth == 0 {
		return false
	}
	for _, way := range ways {
		if !slices.ContainsFunc(way.Before, a.admitsOnlyAdmins) {
			return false
		}
	}
	return !slices.ContainsFunc(callers, func(call values.Value) bool { return !a.afterAdminCheck(call, (depth-1)/len(callers)) })
}

func (a *Analysis) checksAdmin(f *ir.Func) bool {
	return slices.ContainsFunc(a.points.Inside(f), func(s queries.Site) bool { return s.Model.Kind == queries.Admin })
}

// admitsOnlyAdmins reports whether middleware is a check for an administrator, or was made by one.
func (a *Analysis) admitsOnlyAdmins(middleware values.Value) bool {
	if middleware.Frame != nil && a.callChecksAdmin(middleware.Frame.Call, queries.AdminMaker) || a.callChecksAdmin(middleware, queries.AdminMaker) {
		return true
	}
	functions := a.points.Functions(middleware.ID())
	return len(functions) > 0 && !slices.ContainsFunc(functions, func(f *ir.Func) bool { return !a.checksAdmin(f) })
}

func (a *Analysis) callChecksAdmin(call values.Value, form queries.AdminForm) bool {
	in := call.Instr()
	return in.Op == ir.OpCall && slices.ContainsFunc(a.points.Models(call.ID()), func(m *queries.Model) bool {
		if m.Kind != queries.Admin || m.Form != form {
			return false
		}
		var roles []string
		for _, arg := range in.Args[ir.FirstArg:] {
			roles = a.appendRoles(roles, call.With(arg), limits.AdminRoleDepth)
		}
		return m.Roles == nil || len(roles) > 0 && !slices.ContainsFunc(roles, func(role string) bool { return !m.Roles.MatchString(role) })
	})
}

// appendRoles appends the texts and names of constants that an argument gives, itself or in a literal.
func (a *Analysis) appendRoles(roles []string, v values.Value, depth int) []string {
	known := a.framework.values
	if text, kind := known.Constant(v); kind == ir.String || kind == ir.Symbol {
		return append(roles, text)
	}
	if in := v.Instr(); in.Op == ir.OpLoad {
		return append(roles, in.Name)
	} else if in.Op == ir.OpGet {
		return append(roles, in.Var().Name)
	}
	if v.Instr().Op == ir.OpNew && depth > 0 {
		entries, _ := known.Entries(v)
		for _, e := range entries {
			roles = a.appendRoles(roles, e.Value, depth-1)
		}
	}
	return roles
}
