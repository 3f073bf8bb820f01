package pointsto

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// widening decides, between rounds, what the sets take of the objects that the rules offer
// them. It judges all that one set is offered in a round together, from that set alone.
//
// Functions, library values and instances are always taken. The rest are literals and
// containers, and most of those are plain data, which no call depends on. Too many of them
// are replaced by anyData. One becomes relevant when it comes to hold something that is, and
// is then offered again to the sets that replaced it.
type widening struct {
	dataLimit    int
	holdersLimit int
	basesLimit   int
	read         struct{ pts, offers, fieldOffers, accesses int } // the tuples seen so far

	deferred   []offer
	replaced   map[object][]slot   // where anyData stands for each object that is not relevant
	unread     map[object][]node   // the bases through which each such object was not read
	holders    map[object][]object // the objects that are not relevant and hold each one
	summaries  map[slot]object
	selections map[node]object
	widenings  int // the sets that replaced an object
}

// slot is the set of a field of an object, or of a node if the field is 0.
type slot struct {
	of    uint32
	field field
}

type offer struct {
	to slot
	h  object
}

// The ways in which a base is accessed, as Access numbers them.
const (
	namedWrite = iota
	computedWrite
	computedRead
	calledRead
	spreadRead
)

func newWidening(l limits.Set) widening {
	return widening{
		dataLimit: l.DataObjects, holdersLimit: l.Holders, basesLimit: l.Bases,
		replaced: map[object][]slot{}, unread: map[object][]node{}, holders: map[object][]object{}, summaries: map[slot]object{}, selections: map[node]object{},
	}
}

// fresh calls do with the tuples of a relation past the first n, and counts them into n.
func fresh(r *engine.Relation, n *int, do func(t []engine.Value)) {
	for end := r.Len(); *n < end; *n++ {
		do(r.At(*n))
	}
}

// keptOffers is the most room that one round leaves to the next. Few rounds need more.
const keptOffers = 1 << 20

// admit ends a round, and reports whether the rules have anything to go on from.
func (a *analysis) admit() bool {
	fresh(a.pts, &a.widening.read.pts, func(t []engine.Value) { a.record(t[0], t[1]) })
	a.checkBudget()
	read := &a.widening.read
	offers := slices.Grow(a.offers[:0], a.db.Relation("Offer").Len()-read.offers+a.db.Relation("FieldOffer").Len()-read.fieldOffers)
	fresh(a.db.Relation("Offer"), &read.offers, func(t []engine.Value) {
		offers = append(offers, offer{slot{t[0], 0}, t[1]})
	})
	fresh(a.db.Relation("FieldOffer"), &read.fieldOffers, func(t []engine.Value) {
		offers = a.noteHeld(t[0], t[2], append(offers, offer{slot{t[0], t[1]}, t[2]}))
	})
	if cap(offers) <= keptOffers {
		a.offers = offers
	}
	a.decideAll(offers, false)
	return len(offers) > 0
}

// admitDeferred takes the decisions that depend on whether a set is widened. They wait until
// the other objects have gone as far as they can.
func (a *analysis) admitDeferred() bool {
	offers := a.deferred
	a.deferred = nil
	a.decideAll(offers, true)
	more := len(offers) > 0
	fresh(a.db.Relation("Access"), &a.widening.read.accesses, func(t []engine.Value) {
		if a.overBudget(slot{t[0], 0}, len(a.sets.at(t[0]))) {
			a.objects[t[1]].covered = true
		} else if a.follows(t[0], t[1], t[2]) {
			a.followed.Append(t...)
		} else if t[2] == spreadRead {
			a.objects[t[1]].uncopied = a.objects[t[1]].kind != kindSummary
		} else if t[2] == computedRead && a.objects[t[1]].relevant {
			a.db.Relation("Withheld").Insert(t[0])
		} else if t[2] == computedRead {
			a.unread[t[1]] = append(a.unread[t[1]], t[0])
		}
		more = true
	})
	return more
}

func (a *analysis) decideAll(offers []offer, last bool) {
	slices.SortFunc(offers, func(x, y offer) int {
		return cmp.Compare(uint64(x.to.of)<<32|uint64(x.to.field), uint64(y.to.of)<<32|uint64(y.to.field))
	})
	a.chargeLarge(offers)
	for at, group := range bySet(offers) {
		a.decide(at, group, last)
	}
}

// bySet yields each set with its part of a sorted list of offers.
func bySet(offers []offer) iter.Seq2[slot, []offer] {
	return func(yield func(slot, []offer) bool) {
		for rest := offers; len(rest) > 0; {
			n := 1
			for n < len(rest) && rest[n].to == rest[0].to {
				n++
			}
			if !yield(rest[0].to, rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// record copies a tuple of Pts to the sets.
func (a *analysis) record(y node, h object) {
	if !a.sets.addAt(y, h) {
		return
	}
	if a.roles[y]&isAwaited != 0 {
		a.roles[y] &^= isAwaited
		a.wake(slot{y, 0})
	}
	if a.roles[y]&isWatched != 0 {
		if o := &a.objects[h]; o.kind.foreign() || o.state != 0 {
			a.arrivals = append(a.arrivals, arrival{y, h})
		}
	}
}

// noteHeld records that g holds h, and adds new offers of the objects that this makes relevant.
func (a *analysis) noteHeld(g, h object, offers []offer) []offer {
	switch o := &a.objects[h]; {
	case a.objects[g].relevant || h <= anyData:
	case !o.relevant && (o.state == 0 || o.kind != kindOpaque):
		a.holders[h] = append(a.holders[h], g)
	default:
		for work := []object{g}; len(work) > 0; {
			g, work = work[len(work)-1], work[:len(work)-1]
			a.objects[g].relevant = true
			a.wake(slot{g, fieldAny})
			for _, at := range a.replaced[g] {
				offers = append(offers, offer{at, g})
			}
			for _, base := range a.unread[g] {
				a.db.Relation("Withheld").Insert(base)
			}
			work = append(work, a.holders[g]...)
			delete(a.unread, g)
			delete(a.replaced, g)
			delete(a.holders, g)
		}
	}
	return offers
}

// decide gives a set what it is offered in one round, or objects that cover that.
func (a *analysis) decide(at slot, offers []offer, last bool) {
	list := a.sets.of(at)
	offers = slices.DeleteFunc(offers, func(o offer) bool { return has(list, o.h) })
	if len(offers) == 0 || a.overBudget(at, len(list)+len(offers)) {
		return
	}
	wide, full := widened(list) || slices.ContainsFunc(offers, func(o offer) bool { return o.h == anyData }), false
	// Each reader of a result, a variable or a field would get what every writer put in, and
	// one cache or event bus would connect the whole heap.
	shared := a.shared(at)
	if !wide && len(offers)+len(list) > a.dataLimit {
		var count [3]int
		for _, o := range offers {
			count[a.weight(o.h)]++
		}
		if count[plainData]+count[relevantData] > 0 {
			for _, h := range list {
				count[a.weight(h)]++
			}
		}
		wide, full = count[plainData] > a.dataLimit, shared && count[relevantData] > a.holdersLimit
	}
	// A few summaries may pass through generic code. Each is opened anew for every field that is read.
	summaries := 0
	if wide && !shared && slices.ContainsFunc(offers, func(o offer) bool { return a.summarises(o.h) }) {
		for _, o := range offers {
			summaries += int(engine.Bool(a.summarises(o.h)))
		}
		for _, h := range list {
			summaries += int(engine.Bool(a.summarises(h)))
		}
	}
	for _, o := range offers {
		switch info := &a.objects[o.h]; {
		case info.data && info.relevant && shared && !wide && !last:
			a.deferred = append(a.deferred, o)
			continue
		case info.data && info.relevant && shared && (wide || full):
			a.put(at, a.summarise(at, o.h))
		case !wide || !info.data || info.relevant || a.summarises(o.h) && !shared && summaries <= limits.Summaries:
			a.put(at, o.h)
			continue
		default:
			a.replaced[o.h] = append(a.replaced[o.h], at)
		}
		a.widenings++
		if a.objects[o.h].covered = true; wide || a.objects[o.h].state != 0 {
			a.put(at, a.coverOf(o.h))
		}
	}
}

// summarises reports whether h is the summary of a set.
func (a *analysis) summarises(h object) bool {
	return a.objects[h].kind == kindSummary && !a.objects[h].selection
}

func (a *analysis) shared(at slot) bool { return at.field != 0 || a.roles[at.of]&isShared != 0 }

// The ways in which an object counts towards the limits of a set.
const (
	notData      = iota
	plainData    // no call depends on it, as far as is known
	relevantData // it holds something that a call depends on
)

func (a *analysis) weight(h object) uint32 {
	o := &a.objects[h]
	return engine.Bool(o.data) + engine.Bool(o.data && o.relevant)
}

// coverOf returns what stands for an object that a set does not take.
func (a *analysis) coverOf(h object) object {
	if state := a.objects[h].state; state != 0 {
		return a.library(state)
	}
	return anyData
}

// cover returns what a set took for h, once all is decided.
func (a *analysis) cover(at slot, h object) object {
	list := a.sets.of(at)
	switch {
	case a.widenings == 0 || has(list, h):
		return h
	case a.objects[h].relevant && a.summaries[at] != 0:
		return a.summaries[at]
	}
	return a.coverOf(h)
}

func (a *analysis) put(at slot, h object) {
	if at.field == 0 {
		a.pts.Insert(at.of, h, 0)
	} else if a.sets.addIn(at.of, at.field, h) {
		a.hpts.Insert(at.of, at.field, h, 0)
	}
}

// summarise adds h to the summary of a set, and returns that.
func (a *analysis) summarise(at slot, h object) object {
	if a.summaries[at] == 0 {
		a.summaries[at] = a.newSummary(false)
	}
	a.seed.Append(a.objects[a.summaries[at]].members, h, a.anyFunc)
	return a.summaries[at]
}

func (a *analysis) newSummary(selection bool) object {
	members := a.temp()
	a.roles[members] |= isCalled
	return a.newObject(objectInfo{kind: kindSummary, selection: selection, members: members})
}

// selection returns the summary of what a read gives.
func (a *analysis) selection(y node) object {
	if a.selections[y] == 0 {
		a.selections[y] = a.newSummary(true)
	}
	return a.selections[y]
}

// open returns the node for a field of a summary's members, or 0 if the budget has no room for another.
func (a *analysis) open(summary object, f field) node {
	members := a.objects[summary].members
	if a.spent && a.carriers[[2]uint32{members, f}] == 0 {
		return 0
	}
	y := a.carrier(members, f)
	a.roles[y] |= isCalled
	return y
}

// follows reports whether to follow an access to g through the base z. Code that is given
// anyData is generic, and would mix up the fields of all that it is given.
func (a *analysis) follows(z node, g object, way uint32) bool {
	o, bases := &a.objects[g], a.sets.at(z)
	switch {
	case o.kind == kindSummary:
		return way == calledRead || way <= computedWrite && !o.selection && !widened(bases)
	case way == calledRead:
		return true
	case widened(bases):
		return way == namedWrite && !o.data && o.kind != kindClosure && o.kind != kindLibrary
	case way == computedRead && a.basesLimit < math.MaxInt32:
		// Most that an instance has are methods, and few reads are after those.
		return len(bases) <= a.basesLimit && !a.instance(g)
	}
	return true
}

// instance reports whether a constructor with source makes an object.
func (a *analysis) instance(g object) bool {
	o := &a.objects[g]
	return o.typ == nil && (o.kind == kindStandIn || o.kind == kindAllocated && !o.data && a.prog.Instr(o.site).Op == ir.OpCall)
}
