package java

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// takes reports whether the method can be called with that many arguments.
func (m *method) takes(arity int) bool {
	return len(m.params) == arity || m.has(varargs) && arity >= len(m.params)-1
}

// param returns the type of the i-th argument of a call that may list its varargs.
func (m *method) param(i int, expanded bool) *typ {
	if last := len(m.params) - 1; expanded && i >= last {
		return m.params[last].element()
	}
	return m.params[i]
}

// A choice is an overload that a call may mean.
type choice struct {
	candidate
	expanded bool // the call lists the variable arguments
	fit      fit
}

// The phases of overload resolution, as in section 15.12.2 of the language specification.
const (
	strictPhase = iota
	boxingPhase
	varargsPhase
	phases
)

// choose appends the overloads that the call may mean, the most likely first. There is
// more than one only where the type of an argument is not known.
func (w *world) choose(chosen []choice, s *site) []choice {
	for phase := range phases {
		for _, m := range s.candidates {
			c := choice{candidate: m, expanded: phase == varargsPhase}
			if !s.admits(m) || c.expanded && !m.has(varargs) || !c.expanded && len(m.params) != len(s.args) {
				continue
			}
			if c.fit = w.applicable(c, s.args, phase); c.fit != no {
				chosen = append(chosen, c)
			}
		}
		if len(chosen) > 0 {
			return mostSpecific(chosen, s.args)
		}
	}
	// The code compiles, so unless there are unseen overloads a type was inferred wrongly.
	if c := s.owner.classOf(); c != nil && !c.lineage().opaque {
		for _, m := range s.candidates {
			if s.admits(m) && (m.fn != nil || len(chosen) == 0) {
				chosen = append(chosen, choice{m, m.has(varargs), maybe})
			}
		}
	}
	return chosen
}

func (w *world) applicable(c choice, args []argument, phase int) fit {
	result := yes
	for i := range args {
		switch a, formal := &args[i], c.param(i, c.expanded); {
		case a.pending():
			result = min(result, a.fitsFunction(formal))
		case a.t == nil && !c.expanded && c.has(varargs) && i == len(args)-1:
			return no // a value of unknown type is far more often one element than an array
		case a.t == nil && formal.isObject():
		case phase == strictPhase:
			result = min(result, subtype(a.t, formal))
		default:
			result = min(result, w.convertible(a.t, formal))
		}
	}
	return result
}

// fitsFunction matches the shape of a lambda or method reference against a type.
func (a *argument) fitsFunction(formal *typ) fit {
	n, c := a.node, formal.classOf()
	if c == nil {
		return no
	}
	function := c.function()
	switch {
	case function.method == nil && (c.lineage().opaque || formal.kind == variableType):
		return maybe
	case function.method == nil:
		return no
	case n.Kind() != "lambda_expression":
		return min(maybe, certain(a.arities == 0 || a.arities&(1<<len(function.params)) != 0))
	}
	arity := 1
	if parameters := n.Field("parameters"); parameters.ChildCount() > 0 {
		arity = parameters.NamedChildCount()
	}
	body, void := n.Field("body"), function.result == voidType
	switch kind := body.Kind(); {
	case arity != len(function.params):
		return no
	case kind == "block":
		valued := returnsValue(body)
		return certain(valued != void || !valued && body.Child(body.ChildCount()-2).Kind() == "throw_statement")
	case kind == "method_invocation":
		return maybe
	default:
		return certain(!void || kind == "assignment_expression" || kind == "update_expression" || kind == "object_creation_expression")
	}
}

func returnsValue(n syntax.Node) bool {
	switch n.Kind() {
	case "return_statement":
		return n.NamedChild(0).Valid()
	case "expression_statement", "local_variable_declaration", "parenthesized_expression", "class_body", "lambda_expression":
		return false
	}
	for c := range n.NamedChildren() {
		if returnsValue(c) {
			return true
		}
	}
	return false
}

// mostSpecific drops each overload that loses to one which surely applies.
func mostSpecific(chosen []choice, args []argument) []choice {
	for i, c := range chosen {
		if !c.expanded && slices.EqualFunc(c.params, args, func(p *typ, a argument) bool { return a.t != nil && p.erased() == a.t.name }) {
			return chosen[i : i+1]
		}
	}
	for i := 0; i < len(chosen) && len(chosen) > 1; i++ {
		for j, rival := range chosen {
			if j != i && rival.fit == yes && rival.asSpecific(chosen[i], args) && (j < i || !chosen[i].asSpecific(rival, args)) {
				chosen = slices.Delete(chosen, i, i+1)
				i--
				break
			}
		}
	}
	if len(chosen) > 1 {
		slices.SortStableFunc(chosen, func(a, b choice) int { return b.likelihood(args) - a.likelihood(args) })
	}
	return chosen
}

func (c choice) asSpecific(d choice, args []argument) bool {
	count := len(args)
	if c.expanded {
		count = max(count, len(c.params), len(d.params))
	}
	for i := range count {
		mine, theirs := c.param(i, c.expanded), d.param(i, d.expanded)
		if i < len(args) && args[i].pending() && mine.erased() != theirs.erased() && returns(mine) && !returns(theirs) {
			continue
		}
		if subtype(mine, theirs) != yes {
			return false
		}
	}
	return true
}

// returns reports whether a functional interface has a result.
func returns(t *typ) bool {
	function := t.classOf().function()
	return function.method != nil && function.result != voidType
}

// likelihood ranks the overloads that remain when types are missing. A value that the
// analysis cares about is most often text.
func (c choice) likelihood(args []argument) (score int) {
	for i := range args {
		switch formal := c.param(i, c.expanded); {
		case args[i].pending():
			if returns(formal) {
				score++
			}
		case args[i].t != nil:
			if subtype(args[i].t, formal) == yes {
				score += 4
			}
		case formal.isString():
			score += 3
		case formal.isObject():
			score += 2
		case !formal.is(primitiveType):
			score++
		}
	}
	return score
}
