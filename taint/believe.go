package taint

import "github.com/spoor-sast/spoor/engine"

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

// A belief is a search for a way without doubts. An application's alarms share most of their ways, so
// it heads for the nearest source, and leaves out what an earlier one has searched in vain.
type belief struct {
	*doubter
	*question
	moves   []move
	vain    map[leg]reach
	seen    map[lead]reach
	waiting [][]waiter // by the fewest steps that a whole way through each can have
	first   int
}

type waiter struct {
	lead
	reach
	move int32 // the index of the one that led here
}

// believed searches for a way without doubts to the sinks of some rows of Alarm.
func (d *doubter) believed(hits [][]engine.Value, q *question) (s found, moves []move, ok bool) {
	d.allowed = allMarks &^ (Merged | LookedUp)
	if d.vain[*q] == nil {
		d.vain[*q] = map[leg]reach{}
	}
	b := belief{doubter: d, question: q, vain: d.vain[*q], seen: map[lead]reach{}}
	for _, row := range hits {
		m := d.startOf(row)
		if start, doubts := d.first(m, q); doubts == 0 {
			b.add(lead{start, m.wanted}, 0, m)
		}
	}
	for here, ok := b.next(); ok; here, ok = b.next() {
		if source := b.arrival(here, &d.Sinks[hits[0][0]]); source != nil {
			return found{source, int(here.move)}, b.moves, true
		}
		b.expand(here)
	}
	return found{}, nil, false
}

// covers reports whether all that can be reached with one reach can be with another.
func (b *belief) covers(more, less reach) bool {
	return (!b.asks(Distant) || more.steps <= less.steps) && b.masks.within(less.wanted, more.wanted)
}

func (b *belief) add(l lead, steps int32, m move) {
	w := waiter{l, reach{m.wanted, steps}, int32(len(b.moves))}
	rest, ok := b.ancestry.distance(stage{w.vertex, w.channel})
	whole := int(w.steps + rest)
	if !ok || w.distant(whole) || b.covers(b.vain[w.leg], w.reach) || b.unusual(w.leg, w.wanted, b.question) != nil {
		return
	}
	b.moves = append(b.moves, m)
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

// arrival returns a source at which a way ends without a doubt, or nil.
func (b *belief) arrival(here waiter, sink *Sink) *Source {
	for _, id := range b.vertices[here.vertex].sources {
		if s := &b.Sources[id]; b.masks.meet(s.kept, here.wanted) != keepsNothing && b.together(s.At, sink.At) &&
			(b.only == nil || b.only(s)) && b.last(here.leg, s, b.question) == 0 {
			return s
		}
	}
	return nil
}

func (b *belief) expand(here waiter) {
	for i, last := b.before(here.vertex); i < last; i++ {
		a := b.arcs[i]
		wanted := b.open(&a, here.wanted)
		if wanted == keepsNothing {
			continue
		}
		// Most arcs lead too far, and that is quicker to see than what else they do.
		if rest, _ := b.ancestry.distance(stage{a.from, here.channel}); here.distant(int(here.steps + 1 + rest)) {
			continue
		}
		if l, doubts := b.back(here.leg, &a, b.question); doubts == 0 {
			b.add(lead{l, here.channel}, here.steps+1, move{a.from, i, here.move, b.moves[here.move].marks | a.kept.marks(), wanted})
		}
	}
}
