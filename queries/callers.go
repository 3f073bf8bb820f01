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
	for _, positions := range params {
		every := true
		for _, at := range positions {
			p := h.passed.get(question{at, c}, func() passing { return h.searchCallers(at, c) })
			all.some, every = all.some || p.some, every && p.every
		}
		all.every = all.every || every
	}
	return named || all.some && (!c.disables || all.every)
}

// origins reports whether a value has a call of its own that a condition names. If not, it returns the
// positions of each parameter with several arguments that the value comes from.
func (h *history) origins(r ref, c *condition) (named bool, params [][]position) {
	for _, a := range h.ancestors(r, soleCaller) {
		if a.cell != nil {
			continue
		}
		if call := a.instr().Call(); call != nil {
			if (globAny(c.from, call.Name) || globAny(c.from, call.Owner+"."+call.Name)) && h.isAsked(c, a.ref) {
				return true, nil
			}
		} else if a.instr().Op == ir.OpParam {
			if positions, count := h.positions(a.ref); count > 1 {
				params = append(params, positions)
			}
		}
	}
	return false, params
}

// question is a condition, asked of a position.
type question struct {
	position
	*condition
}

// passing says whether some of the arguments in a position come from a call that a condition names,
// and whether all do that are not null. Round a cycle, some is false and every is true.
type passing struct{ some, every bool }

// asked is a position in a search of its callers.
type asked struct {
	position
	passing
	users []*through // the parameters that get its arguments
}

// through is a parameter from which an argument in another position comes.
type through struct {
	to      *asked
	failed  bool // one of its positions lacks every
	holding *int // how many of that argument's parameters have not failed
}

// searchCallers answers a question, and remembers the answers for all the positions on the way. In a
// large library most lead to the same thousands of callers.
func (h *history) searchCallers(start position, c *condition) passing {
	list := []*asked{{position: start}}
	met := map[position]*asked{start: list[0]}
	use := func(positions []position, user *through) {
		for _, at := range positions {
			if met[at] == nil {
				met[at] = &asked{position: at}
				list = append(list, met[at])
			}
			met[at].users = append(met[at].users, user)
		}
	}
	for i := 0; i < len(list); i++ {
		p := list[i]
		if answer, known := h.passed.known(question{p.position, c}); known {
			p.passing = answer
			continue
		}
		p.every = true
		for _, argument := range h.arguments(p.position) {
			if argument.v == ir.This || argument.instr().Kind == ir.Null {
				p.every = p.every && argument.v != ir.This
				continue
			}
			named, params := h.origins(argument, c)
			p.some, p.every = p.some || named, p.every && (named || len(params) > 0)
			holding := len(params)
			for _, positions := range params {
				use(positions, &through{to: p, holding: &holding})
			}
		}
	}
	spread(list, func(p *asked) bool { return p.some }, func(t *through) { t.to.some = true })
	spread(list, func(p *asked) bool { return !p.every }, func(t *through) {
		if !t.failed {
			t.failed = true
			*t.holding--
			t.to.every = t.to.every && *t.holding > 0
		}
	})
	for _, p := range list {
		h.passed.get(question{p.position, c}, func() passing { return p.passing })
	}
	return list[0].passing
}

// spread tells the users of each position that has a property, once, and goes on with those that thereby get it.
func spread(list []*asked, has func(*asked) bool, tell func(*through)) {
	work := slices.DeleteFunc(slices.Clone(list), func(p *asked) bool { return !has(p) })
	for i := 0; i < len(work); i++ {
		for _, v := range work[i].users {
			had := has(v.to)
			if tell(v); !had && has(v.to) {
				work = append(work, v.to)
			}
		}
	}
}
