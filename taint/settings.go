package taint

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Whoever may change a program's settings operates it. Nothing declares either, so these go by names.
var (
	signInCheck    = regexp.MustCompile(`(?i)^(check|requires?|ensure|verify|assert|valid|validate)_?(login|logged_?in|signed_?in|auth|authenticated|authentication|api_?key)$|^authenticate$`)
	settingsObject = regexp.MustCompile(`(?i)^(env|config|configuration|settings|properties|props)$`)
	settingsForm   = regexp.MustCompile(`\btest[A-Z]|[Ss]ettings|[Cc]onfig`)
)

const unauthorized = "401"

// asksForSignIn reports whether middleware is named as a check for a signed-in user is, or answers 401.
func asksForSignIn(f *ir.Func) bool {
	return signInCheck.MatchString(f.Name) || slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
		return in.Op == ir.OpConst && in.Name == unauthorized
	})
}

// isSetting reports whether a shared place is a member of the program's environment or configuration.
func (a *Analysis) isSetting(p fieldprop.Place) bool {
	names := append(strings.Split(a.Graph.CellName(p.Var), "."), a.names(p.Path)...)
	return slices.ContainsFunc(names[:len(names)-1], settingsObject.MatchString)
}

// setsUp reports whether a source is the input of a route or an event that saves or tries out settings,
// in a program whose users are all alike.
func (a *access) setsUp(source values.Value) bool {
	var names []string
	for _, way := range a.framework.routes.Ways(source.F) {
		names = append(names, way.Route.Path)
	}
	for _, route := range a.urls().Routes(source.F) {
		names = append(names, route.Path)
	}
	if in := source.Instr(); in.Op == ir.OpCall && len(in.Args) > ir.FirstArg+1 {
		event, _ := source.F.Constant(in.Args[ir.FirstArg])
		names = append(names, event)
	}
	return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !settingsForm.MatchString(name) }) && !a.hasAdmins()
}

// findAdmins reports whether the program tells administrators from other users anywhere.
func (a *access) findAdmins() bool {
	return slices.ContainsFunc(a.program.Funcs, func(f *ir.Func) bool {
		for i := range f.Instrs {
			v := values.Value{F: f, V: ir.Value(i)}
			if a.saysAdmin(v, true) || a.saysAdmin(v, false) || a.callChecksAdmin(v, queries.AdminMaker) || a.callChecksAdmin(v, queries.AdminCall) {
				return true
			}
		}
		return a.checksAdmin(f)
	})
}
