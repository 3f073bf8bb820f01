package queries

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// cameFrom reports whether r was obtained from a call that a condition names. Through a parameter,
// one caller is enough to turn a model on, and it takes all of them to turn one off.
func (h *history) cameFrom(r ref, c *condition) bool {
	named, params := h.origins(r, c)
	var all passing
	for _, param := range params {
		p := h.passed.get(question{param, c}, func() passing { return h.searchCallers(param, c) })
		all.some, all.every = all.some || p.some, all.every || p.every
	}
	return named || all.some && (!c.disables || all.every)
}

// origins reports whether a value has a call of its own that a condition names. If not, it returns the
// parameters with several arguments that the value comes from.
func (h *history) origins(r ref, c *condition) (named bool, params []ref) {
	for _, a := range h.ancestors(r, soleCaller) {
		if a.cell != nil {
			continue
		}
		switch in := a.instr(); {
		case in.Op == ir.OpParam && len(h.arguments(a.ref)) > 1:
			params = append(params, a.ref)
		case in.Op == ir.OpCall:
			if call := in.Call(); (globAny(c.from, call.Name) || globAny(c.from, call.Owner+"."+call.Name)) && h.isAsked(c, a.ref) {
				return true, nil
			}
		}
	}
	return false, params
}

// question is a condition, asked of a parameter.
type question struct {
	param ref
	*condition
}

// passing says whether some of the arguments of a parameter come from a call that a condition names,
// and whether all do that are not null. Round a cycle, some is false and every is true.
type passing struct{ some, every bool }

// passedParam is a parameter in a search of its callers.
type passedParam struct {
	ref
	passing
	users []*passedValue // the arguments that come from it
}

// passedValue is an argument that has no such call of its own.
type passedValue struct {
	to      *passedParam
	holding int // how many of the parameters that it comes from still have every
}

// searchCallers answers a question, and remembers the answers for all the parameters on the way. In a
// large library most lead to the same thousands of callers.
func (h *history) searchCallers(param ref, c *condition) passing {
	list := []*passedParam{{ref: param}}
	met := map[ref]*passedParam{param: list[0]}
	for i := 0; i < len(list); i++ {
		p, known := list[i], false
		if p.passing, known = h.passed.known(question{p.ref, c}); known {
			continue
		}
		p.every = true
		for _, argument := range h.arguments(p.ref) {
			if argument.v == ir.This || argument.instr().Kind == ir.Null {
				p.every = p.every && argument.v != ir.This
				continue
			}
			named, from := h.origins(argument, c)
			p.some, p.every = p.some || named, p.every && (named || len(from) > 0)
			value := &passedValue{p, len(from)}
			for _, earlier := range from {
				if met[earlier] == nil {
					met[earlier] = &passedParam{ref: earlier}
					list = append(list, met[earlier])
				}
				met[earlier].users = append(met[earlier].users, value)
			}
		}
	}
	spread(list, func(p *passedParam) bool { return p.some }, func(v *passedValue) { v.to.some = true })
	spread(list, func(p *passedParam) bool { return !p.every }, func(v *passedValue) {
		v.holding--
		v.to.every = v.to.every && v.holding > 0
	})
	for _, p := range list {
		h.passed.get(question{p.ref, c}, func() passing { return p.passing })
	}
	return list[0].passing
}

// spread tells the users of each parameter that has a property, once, and goes on with those that thereby get it.
func spread(list []*passedParam, has func(*passedParam) bool, tell func(*passedValue)) {
	work := slices.DeleteFunc(slices.Clone(list), func(p *passedParam) bool { return !has(p) })
	for i := 0; i < len(work); i++ {
		for _, v := range work[i].users {
			had := has(v.to)
			if tell(v); !had && has(v.to) {
				work = append(work, v.to)
			}
		}
	}
}
