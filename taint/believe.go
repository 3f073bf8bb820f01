package taint

import (
	"fmt"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/flags"
)

// A leg is the state of a search on its way back.
type leg struct {
	vertex   int32
	outcomes flags.Outcomes // of the tests of the vertex's function
	loose    bool
	// The request that takes the way from here is an administrator's, or that of someone who has signed in.
	admin, user bool
	setting     bool // the way from here goes through the program's settings
}

// A lead is a leg on the way to the sinks that look at some channels.
type lead struct {
	leg
	channel kept
}

// reach says which channels get from a leg to the sink, and in how many steps.
type reach struct {
	wanted kept
	steps  int32
}

// A question is all that decides which ways a search believes.
type question struct {
	doubts   Doubts
	rule     *queries.Rule
	programs string // of the sink
}

// A belief is a search for a way without doubts. An application's alarms share most of their ways, so
// it heads for the nearest source, and leaves out what an earlier one has searched in vain.
type belief struct {
	*doubter
	doubts  Doubts
	vain    map[leg]reach
	seen    map[lead]reach
	waiting [][]waiter // by the fewest steps that a whole way through each can have
	first   int
}

type waiter struct {
	lead
	reach
}

// believes reports whether some way to the sinks of some rows of Alarm has none of some doubts.
func (d *doubter) believes(hits [][]engine.Value, doubts Doubts) bool {
	d.allowed = allMarks &^ Merged
	sink := &d.Sinks[hits[0][0]]
	at := d.valueAt(sink.At)
	q := question{doubts, sink.Rule, fmt.Sprint(at.F.File.Programs)}
	if d.vain[q] == nil {
		d.vain[q] = map[leg]reach{}
	}
	b := belief{doubter: d, doubts: doubts, vain: d.vain[q], seen: map[lead]reach{}}
	for _, row := range hits {
		if data := d.Sinks[row[0]].Operand; doubts&Screened != 0 && (d.screens.before(at, data) || d.screens.equips(at, data)) {
			continue
		}
		m := d.startOf(row)
		start := leg{vertex: m.vertex, admin: doubts&Administered != 0 && d.access.checkedHere(at), user: doubts&Setting != 0 && d.users.checkedHere(at)}
		if doubts&RuledOut != 0 && d.frameAt(m.vertex) == at.F {
			start.outcomes = d.flags.In(at.F, at.Instr().Block)
		}
		b.add(waiter{lead{start, m.wanted}, reach{m.wanted, 0}})
	}
	for here, ok := b.next(); ok; here, ok = b.next() {
		if b.arrives(here, sink) {
			return true
		}
		b.expand(here)
	}
	return false
}

// covers reports whether all that can be reached with one reach can be with another.
func (b *belief) covers(more, less reach) bool {
	return (b.doubts&Distant == 0 || more.steps <= less.steps) && b.masks.within(less.wanted, more.wanted)
}

func (b *belief) add(w waiter) {
	rest, ok := b.ancestry.distance(stage{w.vertex, w.channel})
	whole := int(w.steps + rest)
	if !ok || !w.outcomes.Possible() || w.loose && whole > limits.LooseSteps || b.covers(b.vain[w.leg], w.reach) {
		return
	}
	for len(b.waiting) <= whole {
		b.waiting = append(b.waiting, nil)
	}
	b.waiting[whole], b.first = append(b.waiting[whole], w), min(b.first, whole)
}

// next returns the waiter on the shortest way that adds to what has been seen. Those of one lead come
// in the order of their steps. When none is left, all was in vain.
func (b *belief) next() (waiter, bool) {
	for b.first < len(b.waiting) {
		list := b.waiting[b.first]
		if len(list) == 0 {
			b.first++
			continue
		}
		w := list[len(list)-1]
		b.waiting[b.first] = list[:len(list)-1]
		if old := b.seen[w.lead]; !b.masks.within(w.wanted, old.wanted) {
			b.seen[w.lead] = reach{b.masks.join(old.wanted, w.wanted), w.steps}
			return w, true
		}
	}
	for l, r := range b.seen {
		if old := b.vain[l.leg]; !b.covers(old, r) {
			if !b.covers(r, old) {
				r = reach{b.masks.join(old.wanted, r.wanted), max(old.steps, r.steps)}
			}
			b.vain[l.leg] = r
		}
	}
	return waiter{}, false
}

func (b *belief) arrives(here waiter, sink *Sink) bool {
	for _, id := range b.vertices[here.vertex].sources {
		if s := &b.Sources[id]; b.masks.meet(s.kept, here.wanted) != keepsNothing && b.together(s.At, sink.At) &&
			(b.only == nil || b.only(s)) && !b.entitled(here.leg, s, sink, b.doubts) {
			return true
		}
	}
	return false
}

func (b *belief) expand(here waiter) {
	for i, last := b.before(here.vertex); i < last; i++ {
		a := b.arcs[i]
		wanted := b.open(&a, here.wanted)
		if wanted == keepsNothing {
			continue
		}
		// Most arcs lead too far, and that is quicker to see than what else they do.
		if rest, _ := b.ancestry.distance(stage{a.from, here.channel}); here.loose && int(here.steps+1+rest) > limits.LooseSteps {
			continue
		}
		if l, ok := b.back(here.leg, &a, b.doubts); ok {
			b.add(waiter{lead{l, here.channel}, reach{wanted, here.steps + 1}})
		}
	}
}
