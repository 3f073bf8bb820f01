package lang

import (
	"fmt"
	"strings"

	"github.com/spoor-sast/spoor/engine/internal/syntax"
)

// signature spells the parameters and then the result of a built-in: n is a number, s a symbol,
// ? anything, and a + repeats the last parameter. It is empty for an unknown name.
func signature(op string) string {
	switch op {
	case "+", "-", "*", "/", "%", "^", "band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor":
		return "nn n"
	case "bnot", "lnot":
		return "n n"
	case "min", "max":
		return "nn+ n"
	case "cat":
		return "s+ s"
	case "strlen", "to_number":
		return "s n"
	case "substr":
		return "snn s"
	case "to_string":
		return "n s"
	case "ord":
		return "? n"
	case "as":
		return "? ?"
	}
	return ""
}

// inference spreads types from columns, constants and signatures to the variables of one rule.
type inference struct {
	*compiler
	rule    *Rule
	changed bool
}

func (c *compiler) inferTypes(r *Rule) {
	in := inference{compiler: c, rule: r, changed: true}
	for in.changed {
		in.changed = false
		Walk(r.Body, func(l *Literal, _ bool) { in.literal(l) })
		in.literal(&r.Head)
	}
	Walk(r.Body, func(l *Literal, _ bool) {
		if l.Form == Pack && r.Vars[l.Out].Type == nil {
			r.fail(l.Pos, "nothing tells the type of this record")
		}
	})
}

// require gives t the type that its place, which the message calls role, needs.
func (in *inference) require(t Term, want *Type, pos syntax.Pos, role func() string) {
	if t == Any || want == nil {
		return
	}
	v := &in.rule.Vars[t]
	if v.Type == want {
		return
	}
	if v.Name == "" && v.Const {
		pos = v.Pos
	}
	switch {
	case v.Type != nil && v.Name != "":
		in.rule.fail(pos, "%s is a %s, but %s is a %s", v.Name, v.Type.Name, role(), want.Name)
	case v.Type != nil:
		in.rule.fail(pos, "found a %s, but %s is a %s", v.Type.Name, role(), want.Name)
	case v.Const && want.Kind != Record:
		in.rule.fail(pos, "nil is a record, but %s is a %s", role(), want.Name)
	}
	v.Type, in.changed = want, true
}

func (in *inference) literal(l *Literal) {
	switch l.Form {
	case Atom:
		for i, col := range l.Relation.Columns {
			in.require(l.Args[i], col.Type, l.Pos, func() string { return "column " + col.Name + " of " + l.Relation.Name })
		}
	case Compare:
		in.comparison(l)
	case Builtin:
		in.builtin(l)
	case Call:
		in.apply(l, "@"+l.Functor.Name, l.Functor.Params, l.Functor.Result)
	case Pack:
		in.record(l)
	case Aggregate:
		in.require(l.Target, in.number, l.Pos, func() string { return "the operand of " + l.Op })
		in.require(l.Out, in.number, l.Pos, func() string { return "the result of " + l.Op })
	}
}

func (in *inference) apply(l *Literal, name string, params []*Type, result *Type) {
	if len(l.Args) != len(params) {
		in.rule.fail(l.Pos, "%s takes %d arguments, not %d", name, len(params), len(l.Args))
	}
	for i, param := range params {
		in.require(l.Args[i], param, l.Pos, func() string { return fmt.Sprintf("argument %d of %s", i+1, name) })
	}
	in.require(l.Out, result, l.Pos, func() string { return "the result of " + name })
}

func (in *inference) comparison(l *Literal) {
	if l.Op == "match" || l.Op == "contains" {
		in.apply(l, l.Op, []*Type{in.symbol, in.symbol}, nil)
		return
	}
	role := func() string { return "the other side" }
	in.require(l.Args[0], in.rule.Vars[l.Args[1]].Type, l.Pos, role)
	t := in.rule.Vars[l.Args[0]].Type
	in.require(l.Args[1], t, l.Pos, role)
	if l.Op != "=" && t != nil && t.Kind == Record {
		in.rule.fail(l.Pos, "records have no order")
	}
}

func (in *inference) builtin(l *Literal) {
	letters, result, known := strings.Cut(signature(l.Op), " ")
	if !known {
		if in.functors[l.Op] != nil {
			in.rule.fail(l.Pos, "a functor is called as @%s", l.Op)
		}
		in.rule.fail(l.Pos, "there is no built-in function %s", l.Op)
	}
	letters, variadic := strings.CutSuffix(letters, "+")
	var params []*Type
	for i := 0; i < len(letters) || variadic && i < len(l.Args); i++ {
		params = append(params, in.lettered(letters[min(i, len(letters)-1)]))
	}
	in.apply(l, l.Op, params, in.lettered(result[0]))
}

func (in *inference) lettered(letter byte) *Type {
	switch letter {
	case 'n':
		return in.number
	case 's':
		return in.symbol
	}
	return nil
}

func (in *inference) record(l *Literal) {
	switch t := in.rule.Vars[l.Out].Type; {
	case t == nil:
	case t.Kind != Record:
		in.rule.fail(l.Pos, "found a record where a %s belongs", t.Name)
	case len(t.Fields) != len(l.Args):
		in.rule.fail(l.Pos, "record %s has %d fields, not %d", t.Name, len(t.Fields), len(l.Args))
	default:
		for i, field := range t.Fields {
			in.require(l.Args[i], field, l.Pos, func() string { return fmt.Sprintf("field %d of %s", i+1, t.Name) })
		}
	}
}
