package vetted

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Repositories and services declare nothing, so these go by names.
var (
	finder   = regexp.MustCompile(`^((find|get|load|select|fetch|query|read|exists)\w*By[A-Z]\w*|find(One|Unique|First)(OrThrow|OrFail)?)$`)
	getter   = regexp.MustCompile(`^(get|find|load|fetch|lookup|match)([A-Z]|$)`)
	resource = regexp.MustCompile(`(?i)file|path|dir|folder|resource|ur[li]|stream|create|default`)
	// single matches the calls that end a query with one row, and matches those that say which, by equality.
	single  = regexp.MustCompile(`^(first|limit|get|getOne|executeTakeFirst)(OrThrow|OrFail)?$`)
	matches = regexp.MustCompile(`^(where|andWhere|eq|and)$`)
	insists = regexp.MustCompile(`Or(Throw|Fail)$`)
	// ifFound matches the methods of an Optional or a Mono that run a function only if there is a value, and narrows those that give no other.
	ifFound  = regexp.MustCompile(`^(map|flatMap|ifPresent|ifPresentOrElse)$`)
	narrows  = regexp.MustCompile(`^(map|flatMap|filter)$`)
	advances = regexp.MustCompile(`^(next|read|poll|pop|shift|take|remove)`)
)

// knownIf returns the values that are among the program's own if a condition has an outcome.
func (r *Reader) knownIf(c values.Value, held bool) []ir.Value {
	in := c.Instr()
	if equal, ok := ir.Equality(in.Name); ok && in.Op == ir.OpBinary {
		for i := range 2 {
			if c.Arg(i).Absent() && equal != held {
				return r.keys(c.Arg(1 - i))
			}
		}
		if equal == held {
			return r.equal(c.Arg(0), c.Arg(1))
		}
		return nil
	}
	if in.Op == ir.OpCall && len(in.Args) == ir.FirstArg && in.Args[ir.ThisArg] != ir.None {
		if name := in.Call().Name; name == "isPresent" && held || name == "isEmpty" && !held {
			return r.keys(c.Arg(ir.ThisArg))
		}
	}
	if !held {
		return nil
	}
	for _, m := range r.Models(c) {
		subjects, others := m.At.Operands(c.F, c.V), m.Other.Operands(c.F, c.V)
		switch {
		case m.Kind != queries.Guard || m.When != queries.WhenTrue || m.Index || len(subjects) != 1 || len(others) != 1:
		case m.Check == queries.Equals:
			return r.equal(c.With(subjects[0]), c.With(others[0]))
		case m.Check == queries.Member && r.saved(c.With(others[0]), limits.GuardOrigin):
			return subjects
		}
	}
	return r.keys(c)
}

// demanded returns the values for which a call throws unless they name something.
func (r *Reader) demanded(call values.Value) []ir.Value {
	switch name := call.Instr().Call().Name; {
	case name == "orElseThrow" && call.Instr().Args[ir.ThisArg] != ir.None:
		return r.keys(call.Arg(ir.ThisArg))
	case insists.MatchString(name):
		return r.keys(call)
	}
	return nil
}

func (r *Reader) equal(a, b values.Value) []ir.Value {
	switch {
	case r.saved(b, limits.GuardOrigin):
		return []ir.Value{a.V}
	case r.saved(a, limits.GuardOrigin):
		return []ir.Value{b.V}
	}
	return nil
}

// settingHolder names the objects whose members the program fills.
var settingHolder = regexp.MustCompile(`(?i)^(session|env|config|configuration|settings)(\.json)?$`)

// saved reports whether a value is configured, is a part of a row, or names a member of a class.
func (r *Reader) saved(v values.Value, depth int) bool {
	if v.V == ir.None || depth == 0 {
		return false
	}
	if field := v.Instr().Field(); field != nil && slices.ContainsFunc(field.Annotations, func(a ir.Annotation) bool { return configures.MatchString(a.Name) }) {
		return true
	}
	if r.sent(v) {
		return false
	}
	if in := v.Instr(); in.Op == ir.OpGet && settingHolder.MatchString(in.Var().Name) {
		return true
	}
	switch v = r.Local(v); {
	case v.Instr().Op == ir.OpLoad:
		return settingHolder.MatchString(v.Instr().Name) || r.saved(v.Arg(0), depth-1)
	case v.Instr().Op == ir.OpCall:
		call := v.Instr().Call()
		return finder.MatchString(call.Name) || r.getsOwnObject(v) || call.Name == "getName" && strings.HasPrefix(call.Owner, "java.lang.reflect.") ||
			len(arguments(v)) == 0 && r.saved(v.Arg(ir.ThisArg), depth-1)
	}
	return false
}

var configures = regexp.MustCompile(`\.(Value|ConfigProperty)$`)

// keys returns the values under which a result was looked up, so that it is missing for any other.
func (r *Reader) keys(result values.Value) []ir.Value {
	found := r.Local(result)
	in := found.Instr()
	switch {
	case found.F != result.F:
	case in.Op == ir.OpLoad && in.Key() != ir.None && r.saved(found.Arg(0), limits.GuardOrigin):
		return []ir.Value{in.Key()}
	case in.Op == ir.OpLoad && in.Name == "0":
		return r.selected(found.Arg(0))
	case in.Op != ir.OpCall || in.Call().Construct:
	case in.Call().Name == "orElse" && len(arguments(found)) == 1 && found.Arg(ir.FirstArg).Absent() && in.Args[ir.ThisArg] != ir.None:
		return r.keys(found.Arg(ir.ThisArg))
	case narrows.MatchString(in.Call().Name) && in.Args[ir.ThisArg] != ir.None && found.F.Traits().Classes:
		return r.keys(found.Arg(ir.ThisArg))
	case finder.MatchString(in.Call().Name), r.getsOwnObject(found), r.searchesSaved(found):
		return r.appendLeaves(nil, found, arguments(found), limits.DeclarationDepth)
	case single.MatchString(in.Call().Name):
		return r.selected(found)
	}
	return nil
}

// selected returns the values that a chain of calls asks a row to have, as in table.where("id", id).first().
func (r *Reader) selected(query values.Value) (keys []ir.Value) {
	for ; query.V != ir.None && query.Instr().Op == ir.OpCall; query = query.Arg(ir.ThisArg) {
		if strings.HasPrefix(query.Instr().Call().Name, "or") && !strings.HasPrefix(query.Instr().Call().Name, "order") {
			return nil
		}
		keys = r.appendLeaves(keys, query, equated(query), limits.DeclarationDepth)
	}
	return keys
}

// equated returns the operands of a call that narrows a query by equality.
func equated(call values.Value) []ir.Value {
	if call.Instr().Op != ir.OpCall || !matches.MatchString(call.Instr().Call().Name) {
		return nil
	}
	operands := arguments(call)
	if len(operands) == 3 {
		if operator, kind := call.F.Constant(operands[1]); kind == ir.String && operator != "=" {
			return nil
		}
	}
	return operands
}

// getsOwnObject reports whether a call such as users.get(name) gives an object of one of the program's classes, and makes none.
func (r *Reader) getsOwnObject(call values.Value) bool {
	in := call.Instr()
	if !getter.MatchString(in.Call().Name) || resource.MatchString(in.Call().Name) || len(r.ClassesNamed(in.Type))+len(r.ClassesNamed(in.Call().Holds)) == 0 {
		return false
	}
	return !slices.ContainsFunc(r.Points.Targets(call.ID()), func(f *ir.Func) bool {
		return slices.ContainsFunc(values.Returned(f), func(v values.Value) bool { return v.Instr().Op == ir.OpCall && v.Instr().Call().Construct })
	})
}

// searchesSaved reports whether a call is as in config.list.find(x => x.key === name), or find(config.list, {key: name}).
func (r *Reader) searchesSaved(call values.Value) bool {
	name := call.Instr().Call().Name
	return (name == "find" || name == "some") && slices.ContainsFunc(call.Instr().Args[ir.ThisArg:], func(v ir.Value) bool {
		return r.saved(call.With(v), limits.GuardOrigin)
	})
}

// appendLeaves appends some operands, or for a literal such as {where: {id}} what it holds.
func (r *Reader) appendLeaves(leaves []ir.Value, at values.Value, operands []ir.Value, depth int) []ir.Value {
	for _, v := range operands {
		if inner := equated(at.With(v)); inner != nil && depth > 0 {
			leaves = r.appendLeaves(leaves, at, inner, depth-1)
			continue
		}
		if at.F.Instrs[v].Op != ir.OpNew || depth == 0 {
			leaves = append(leaves, v)
			continue
		}
		for _, w := range r.Writes(at.With(v)) {
			if store := &at.F.Instrs[w]; store.Op == ir.OpStore && !inexact.MatchString(store.Name) {
				leaves = r.appendLeaves(leaves, at, store.Args[1:2], depth-1)
			}
		}
	}
	return leaves
}

// inexact matches the operators of a query that a row can meet without having the value.
var inexact = regexp.MustCompile(`(?i)^\$?(or|not|ne|nin|notIn|[gl]te?|regex|like|\[\])$`)
