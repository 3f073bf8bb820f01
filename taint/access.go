package taint

import (
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/urls"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// access reads who can reach the program's instructions.
type access struct {
	*Analysis
	// anyUser makes everyone who has signed in count as an administrator.
	anyUser     bool
	admins      map[ir.ID]bool          // the answers of adminOnly
	tested      map[*ir.Func][]bool     // the answers of behindAdminTest, by block
	adminChecks map[*ir.Func][]ir.Value // the calls that return only to an administrator
	admitting   map[values.Value]bool   // the answers of admitsOnlyAdmins
	hasAdmins   func() bool
	urls        func() *urls.Rules
}

func newAccess(analysis *Analysis, anyUser bool) *access {
	a := &access{Analysis: analysis, anyUser: anyUser, admins: map[ir.ID]bool{}, tested: map[*ir.Func][]bool{}, adminChecks: map[*ir.Func][]ir.Value{}}
	a.admitting = map[values.Value]bool{}
	a.hasAdmins = sync.OnceValue(a.findAdmins)
	a.urls = sync.OnceValue(func() *urls.Rules { return urls.Read(a.framework.values) })
	return a
}

// adminOnly reports whether the code says that only an administrator can make an instruction run.
func (a *access) adminOnly(at ir.ID) bool {
	only, known := a.admins[at]
	if !known {
		f, v := a.program.At(at)
		only = a.afterAdminCheck(values.Value{F: f, V: v}, limits.AdminCallers)
		a.admins[at] = only
	}
	return only
}

// configurable are the weaknesses, beside those of URLs, that are about what administrators set by design: a path,
// a name in a directory, a class, an expression, a pattern or a template.
var configurable = []int{cwePath, 74, cweReflection, 917, cwePattern, 1336}

func chosenByAdmins(r *queries.Rule) bool { return r.URL || slices.Contains(configurable, r.CWE) }

// consoles are the weaknesses of the statements that an administrator may be meant to write whole: SQL and scripts.
var consoles = []int{89, cweCode}

// byDesign reports whether an administrator is meant to decide what a way gives a sink. One who is
// shown their own request is a victim like any other.
func (l *leg) byDesign(r *queries.Rule) bool {
	if r.CWE == cweScripting {
		return l.shown
	}
	return chosenByAdmins(r) || r.CWE == cweCode || !l.joined
}

func (a *access) afterAdminCheck(at values.Value, depth int) bool {
	if a.checksAdmin(at.F) || a.checkedHere(at) {
		return true
	}
	routes := a.framework.routes
	ways, callers := routes.Ways(at.F), routes.Callers(at.F)
	if who, mapped := a.urls().Admitted(at.F); mapped && (who == urls.Administrators || who == urls.Users && a.anyUser) {
		return !slices.ContainsFunc(callers, func(call values.Value) bool {
			return call.F != at.F && !a.points.Guessed(call.ID()) && (depth == 0 || !a.afterAdminCheck(call, (depth-1)/len(callers)))
		})
	} else if mapped && at.F.View == "" {
		return false
	}
	if len(ways) > 0 {
		callers = slices.DeleteFunc(slices.Clone(callers), func(call values.Value) bool { return a.points.Guessed(call.ID()) })
	}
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

// checkedHere reports whether an instruction's own function has kept all but administrators out by then.
func (a *access) checkedHere(at values.Value) bool {
	checks, known := a.adminChecks[at.F]
	if !known {
		for v := range at.F.Instrs {
			if call := at.With(ir.Value(v)); call.Instr().Op == ir.OpCall && a.throwsForOthers(call) {
				checks = append(checks, call.V)
			}
		}
		a.adminChecks[at.F] = checks
	}
	// A parameter is there from the start, so for it a check that always runs will do.
	return a.behindAdminTest(at.F, at.Instr().Block) || slices.ContainsFunc(checks, func(call ir.Value) bool {
		return at.With(call).Precedes(at.V) || at.Instr().Op == ir.OpParam && at.F.Always(at.F.Instrs[call].Block)
	})
}

func (a *access) throwsForOthers(call values.Value) bool {
	in, targets := call.Instr(), a.points.Targets(call.ID())
	return a.callChecksAdmin(call, queries.AdminCall) || a.anyUser && signInCheck.MatchString(in.Call().Name) ||
		len(targets) != 1 && adminDemand.MatchString(in.Call().Name) ||
		len(in.Args) > ir.FirstArg && roleDemand.MatchString(in.Call().Name) && a.isAdminsRole(call, call.Arg(len(in.Args)-1)) ||
		len(targets) == 1 && a.returnsOnlyToAdmins(targets[0])
}

func (a *access) checksAdmin(f *ir.Func) bool {
	return slices.ContainsFunc(a.points.Inside(f), func(s queries.Site) bool { return s.Model.Kind == queries.Admin }) || a.annotatedForAdmins(f)
}

// admitsOnlyAdmins reports whether middleware is a check for an administrator, or was made by one.
// Each middleware is asked about for every route after it.
func (a *access) admitsOnlyAdmins(middleware values.Value) bool {
	only, known := a.admitting[middleware]
	if !known {
		only = a.turnsOthersAway(middleware)
		a.admitting[middleware] = only
	}
	return only
}

func (a *access) turnsOthersAway(middleware values.Value) bool {
	if middleware.Frame != nil && a.callChecksAdmin(middleware.Frame.Call, queries.AdminMaker) || a.callChecksAdmin(middleware, queries.AdminMaker) {
		return true
	}
	if _, exits := a.framework.routes.Onward(middleware); len(exits) > 0 && !slices.ContainsFunc(exits, func(exit values.Value) bool { return !a.checkedHere(exit) }) {
		return true
	}
	functions := a.points.Functions(middleware.ID())
	return len(functions) > 0 && !slices.ContainsFunc(functions, func(f *ir.Func) bool { return !a.checksAdmin(f) && (!a.anyUser || !asksForSignIn(f)) })
}

func (a *access) callChecksAdmin(call values.Value, form queries.AdminForm) bool {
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
func (a *access) appendRoles(roles []string, v values.Value, depth int) []string {
	known := a.framework.values
	if text, kind := known.Constant(v); kind == ir.String || kind == ir.Symbol {
		return append(roles, dotted.Last(text))
	}
	if in := v.Instr(); in.Op == ir.OpLoad || in.Op == ir.OpExternal {
		return append(roles, dotted.Last(in.Name))
	} else if in.Op == ir.OpGet {
		return append(roles, dotted.Last(in.Var().Name))
	}
	if v.Instr().Op == ir.OpNew && depth > 0 {
		entries, _ := known.Entries(v)
		for _, e := range entries {
			roles = a.appendRoles(roles, e.Value, depth-1)
		}
	}
	return roles
}
