package taint

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Programs test roles in their own code, so these go by its names and constants.
var (
	adminFlag  = regexp.MustCompile(`(?i)^(get)?(is_?)?(super|site|system|global|instance|server)?_?admin(istrator)?(OrUp|OrAbove|User)?$`)
	adminRole  = regexp.MustCompile(`(?i)^(role_|super_?)?admin(istrator|ister)?$`)
	roleDemand = regexp.MustCompile(`^(check|require|ensure|assert)`)
	// As a method's or an annotation's name.
	adminDemand = regexp.MustCompile(`(?i)^((check|requires?|ensure|assert|verify|needs?|only)(is)?(super|system)?admin(istrator)?(role|access|permissions?|privileges?)?|(super|system)?admin(istrator)?(only|required))$`)
	roleHolder  = regexp.MustCompile(`(?i)role|type$|authorit|permission|privilege`)
)

// annotatedForAdmins reports whether a method, or else its class, has one of the program's own annotations that
// asks for an administrator: @AdminOnly, or @RequiresRole(Role.ADMIN).
func (a *access) annotatedForAdmins(f *ir.Func) bool {
	if f.Class == nil {
		return false
	}
	for _, annotation := range slices.Concat(f.Annotations, f.Class.Annotations) {
		name := dotted.Last(annotation.Name)
		if len(a.program.ClassesNamed(annotation.Name)) == 0 {
			continue
		} else if adminDemand.MatchString(name) {
			return true
		} else if roleHolder.MatchString(name) {
			roles := strings.Split(cmp.Or(annotation.Args["value"], annotation.Args["roles"], annotation.Args["role"]), ",")
			return !slices.ContainsFunc(roles, func(role string) bool { return !adminRole.MatchString(dotted.Last(role)) })
		}
	}
	return false
}

// behindAdminTest reports whether a function lets only an administrator get to a block:
//
//	if (!req.user.isAdmin) return res.sendStatus(403);
func (a *access) behindAdminTest(f *ir.Func, block int32) bool {
	behind, known := a.tested[f]
	if !known {
		behind = make([]bool, len(f.Blocks))
		for b := int32(1); int(b) < len(behind); b++ {
			behind[b] = behind[f.Blocks[b].Idom] || !slices.ContainsFunc(f.Blocks[b].Preds, func(from int32) bool {
				condition, held := f.Taken(from, b)
				return condition == ir.None || !a.saysAdmin(values.Value{F: f, V: condition}, held)
			})
		}
		a.tested[f] = behind
	}
	return behind[block]
}

// saysAdmin reports whether an outcome of a value means that the user is an administrator.
func (a *access) saysAdmin(v values.Value, held bool) bool {
	v = a.framework.values.Local(v)
	switch in := v.Instr(); {
	case in.Op == ir.OpBinary:
		equal, ok := ir.Equality(in.Name)
		return ok && equal == held && (a.isAdminsRole(v.Arg(0), v.Arg(1)) || a.isAdminsRole(v.Arg(1), v.Arg(0)))
	case !held:
	case in.Op == ir.OpPhi:
		// As in user?.isAdmin.
		given := slices.DeleteFunc(slices.Clone(in.Args), func(arg ir.Value) bool { return v.With(arg).Absent() })
		return len(given) == 1 && given[0] < v.V && a.saysAdmin(v.With(given[0]), true)
	case a.callChecksAdmin(v, queries.AdminTest):
		return true
	case adminFlag.MatchString(nameOf(v)):
		return !a.sentByClient(v, limits.AdminTestDepth)
	case in.Op == ir.OpCall && len(in.Args) > ir.FirstArg:
		// As in hasRole("admin") and user.roles.includes("admin").
		role, receiver := v.Arg(len(in.Args)-1), v.Arg(ir.ThisArg)
		return a.isAdminsRole(v, role) || receiver.V != ir.None && (a.isAdminsRole(receiver, role) || a.isAdminsRole(role, receiver))
	}
	return false
}

// isAdminsRole reports whether one value is named as a user's role is, and another is an administrator's.
func (a *access) isAdminsRole(holder, role values.Value) bool {
	holder = a.framework.values.Local(holder)
	if in := holder.Instr(); in.Op == ir.OpPhi && len(in.Args) == 2 {
		holder = holder.Arg(max(0, slices.IndexFunc(in.Args, func(arg ir.Value) bool { return !holder.With(arg).Absent() })))
	}
	if !roleHolder.MatchString(nameOf(holder)) {
		return false
	}
	roles := a.appendRoles(nil, role, 0)
	return len(roles) == 1 && adminRole.MatchString(roles[0]) && !a.sentByClient(holder, limits.AdminTestDepth)
}

// nameOf returns the name of the member that a value is read from, or of the function that returns it.
func nameOf(v values.Value) string {
	switch in := v.Instr(); in.Op {
	case ir.OpCall:
		return in.Call().Name
	case ir.OpLoad:
		return in.Name
	default:
		return ""
	}
}

// sentByClient reports whether a value is read from a source, in which anyone can claim a role.
func (a *access) sentByClient(v values.Value, depth int) bool {
	v = a.framework.values.Local(v)
	if slices.ContainsFunc(a.framework.values.Models(v), func(m *queries.Model) bool { return m.Kind == queries.Source }) {
		return true
	}
	switch in := v.Instr(); {
	case in.Op == ir.OpParam:
		return slices.ContainsFunc(a.points.Inside(v.F), func(s queries.Site) bool { return s.Value == v.V && s.Model.Kind == queries.Source })
	case depth == 0:
	case in.Op == ir.OpLoad:
		return a.sentByClient(v.Arg(0), depth-1)
	case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None:
		return a.sentByClient(v.Arg(ir.ThisArg), depth-1)
	}
	return false
}

// returnsOnlyToAdmins reports whether a function throws for anyone else.
func (a *access) returnsOnlyToAdmins(f *ir.Func) bool {
	returns := false
	for b := range int32(len(f.Blocks)) {
		if f.Returns(b) {
			if returns = true; !a.behindAdminTest(f, b) {
				return false
			}
		}
	}
	return returns
}
