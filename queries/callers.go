package queries

import (
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/ir"
)

// callerGraph holds where the arguments in each position come from. That is the same for every
// condition, and in a large library most positions lead to the same thousands of others.
type callerGraph struct {
	mu      sync.Mutex
	inlets  map[position]*inlet
	callees map[[2]string]*callee // by owner and name
	answers map[*condition]*answers
}

// An inlet is a position in that graph.
type inlet struct {
	number int
	read   func() passed
}

// passed is what the calls of a method pass in one position, other than null.
type passed struct {
	origins []origin
	this    bool // one passes its own receiver
}

// origin is what a value comes from.
type origin struct {
	calls  []madeBy
	params [][]*inlet // the positions of each parameter with several arguments
}

type madeBy struct {
	call ref
	*callee
}

// callee is a name that calls have.
type callee struct {
	number          int
	name, qualified string
}

// answers is what is known of one condition, by the numbers of inlets.
type answers struct {
	mu    sync.Mutex
	known []passing
}

// passing says whether some of the arguments in a position come from a call that a condition names,
// and whether all do that are not null. Round a cycle, some is false and every is true.
type passing struct{ known, some, every bool }

// cameFrom reports whether r was obtained from a call that a condition names. Through a parameter,
// one caller is enough to turn a model on, and it takes all of them to turn one off.
func (h *history) cameFrom(r ref, c *condition) bool {
	o := h.originOf(r)
	if slices.ContainsFunc(o.calls, func(m madeBy) bool { return m.namedBy(c) && h.isAsked(c, m.call) }) {
		return true
	}
	var all passing
	for _, inlets := range o.params {
		every := true
		for _, in := range inlets {
			p := h.passing(in, c)
			all.some, every = all.some || p.some, every && p.every
		}
		all.every = all.every || every
	}
	return all.some && (!c.disables || all.every)
}

func (n *callee) namedBy(c *condition) bool {
	return globAny(c.from, n.name) || globAny(c.from, n.qualified)
}

func (h *history) originOf(r ref) (o origin) {
	g := &h.callers
	for _, a := range h.ancestors(r, soleCaller) {
		if a.cell != nil {
			continue
		}
		if call := a.instr().Call(); call != nil {
			o.calls = append(o.calls, madeBy{a.ref, intern(&g.mu, &g.callees, [2]string{call.Owner, call.Name}, func(n int) *callee {
				return &callee{n, call.Name, call.Owner + "." + call.Name}
			})})
		} else if a.instr().Op == ir.OpParam {
			if positions, count := h.positions(a.ref); count > 1 {
				inlets := make([]*inlet, len(positions))
				for i, at := range positions {
					inlets[i] = h.inletAt(at)
				}
				o.params = append(o.params, inlets)
			}
		}
	}
	return o
}

func (h *history) inletAt(at position) *inlet {
	return intern(&h.callers.mu, &h.callers.inlets, at, func(n int) *inlet {
		return &inlet{n, sync.OnceValue(func() (p passed) {
			for _, argument := range h.arguments(at) {
				if argument.v == ir.This {
					p.this = true
				} else if argument.instr().Kind != ir.Null {
					p.origins = append(p.origins, h.originOf(argument))
				}
			}
			return p
		})}
	})
}

// intern returns the entry for a key. A new one is made from the number of those before it.
func intern[K comparable, V any](mu *sync.Mutex, table *map[K]*V, key K, build func(int) *V) *V {
	mu.Lock()
	defer mu.Unlock()
	if *table == nil {
		*table = map[K]*V{}
	}
	v := (*table)[key]
	if v == nil {
		v = build(len(*table))
		(*table)[key] = v
	}
	return v
}

// element returns the place of an index in a list that grows as needed.
func element[T any](list *[]T, i int) *T {
	if i >= len(*list) {
		*list = append(*list, make([]T, i+1-len(*list))...)
	}
	return &(*list)[i]
}

func (a *answers) at(in *inlet) (p passing) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if in.number < len(a.known) {
		p = a.known[in.number]
	}
	return p
}

// passing answers a condition for a position, and remembers the answers for all those on the way.
func (h *history) passing(start *inlet, c *condition) passing {
	a := intern(&h.callers.mu, &h.callers.answers, c, func(int) *answers { return &answers{} })
	if p := a.at(start); p.known {
		return p
	}
	s := searches.Get().(*callerSearch)
	defer s.release()
	s.meet(start)
	for i := int32(0); int(i) < len(s.list); i++ {
		if s.list[i].passing = a.at(s.list[i].inlet); !s.list[i].known {
			s.read(h, i, c)
		}
	}
	s.spread(func(p *asked) bool { return p.some }, func(t *through) { s.list[t.to].some = true })
	s.spread(func(p *asked) bool { return !p.every }, func(t *through) {
		if !t.failed {
			t.failed = true
			s.holding[t.argument]--
			s.list[t.to].every = s.list[t.to].every && s.holding[t.argument] > 0
		}
	})
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, p := range s.list {
		*element(&a.known, p.number) = p.passing
	}
	return s.list[0].passing
}

// callerSearch is the state of one such search. Its parts refer to each other by index.
type callerSearch struct {
	list     []asked
	throughs []through
	uses     []inletUse
	holding  []int32 // by argument: how many of its parameters have not failed
	met      []int32 // by inlet: one more than its index in list
	names    []int8  // by callee: 1 if the condition names it, -1 if not
	tested   []int   // the callees that have an entry there
}

var searches = sync.Pool{New: func() any { return &callerSearch{} }}

// asked is a position in a search of its callers.
type asked struct {
	*inlet
	passing
	lastUse int32 // one more than an index in uses
}

// through is a parameter from which an argument in another position comes.
type through struct {
	to, argument int32
	failed       bool // one of its positions lacks every
}

// inletUse is a link in the list of the parameters that get a position's arguments.
type inletUse struct{ through, previous int32 }

func (s *callerSearch) release() {
	for _, p := range s.list {
		s.met[p.number] = 0
	}
	for _, n := range s.tested {
		s.names[n] = 0
	}
	clear(s.list)
	s.list, s.throughs, s.uses, s.holding, s.tested = s.list[:0], s.throughs[:0], s.uses[:0], s.holding[:0], s.tested[:0]
	searches.Put(s)
}

func (s *callerSearch) meet(in *inlet) *asked {
	at := element(&s.met, in.number)
	if *at == 0 {
		s.list = append(s.list, asked{inlet: in})
		*at = int32(len(s.list))
	}
	return &s.list[*at-1]
}

func (s *callerSearch) isNamed(n *callee, c *condition) bool {
	answer := element(&s.names, n.number)
	if *answer == 0 {
		if *answer, s.tested = -1, append(s.tested, n.number); n.namedBy(c) {
			*answer = 1
		}
	}
	return *answer > 0
}

// read gives a position the answer that its own arguments allow, and adds those that they come from.
func (s *callerSearch) read(h *history, i int32, c *condition) {
	given := s.list[i].read()
	p := passing{known: true, every: !given.this}
	for _, o := range given.origins {
		if slices.ContainsFunc(o.calls, func(m madeBy) bool { return s.isNamed(m.callee, c) && h.isAsked(c, m.call) }) {
			p.some = true
			continue
		}
		if len(o.params) == 0 {
			p.every = false
			continue
		}
		for _, inlets := range o.params {
			for _, in := range inlets {
				from := s.meet(in)
				s.uses = append(s.uses, inletUse{int32(len(s.throughs)), from.lastUse})
				from.lastUse = int32(len(s.uses))
			}
			s.throughs = append(s.throughs, through{to: i, argument: int32(len(s.holding))})
		}
		s.holding = append(s.holding, int32(len(o.params)))
	}
	s.list[i].passing = p
}

// spread tells the users of each position that has a property, once, and goes on with those that thereby get it.
func (s *callerSearch) spread(has func(*asked) bool, tell func(*through)) {
	var work []int32
	for i := range s.list {
		if has(&s.list[i]) {
			work = append(work, int32(i))
		}
	}
	for i := 0; i < len(work); i++ {
		for u := s.list[work[i]].lastUse; u != 0; u = s.uses[u-1].previous {
			t := &s.throughs[s.uses[u-1].through]
			had := has(&s.list[t.to])
			if tell(t); !had && has(&s.list[t.to]) {
				work = append(work, t.to)
			}
		}
	}
}
