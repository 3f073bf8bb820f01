package taint

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/queries"
)

// A channel is a way in which data can still break a rule. A rule has one for each of its needs,
// which data that derives from the source can keep, and one that only the very value does.

// kept is an interned relation: for each channel, those of the same rule to which a step leads it.
// Most steps only take channels away. Such a relation is also a set, as data carries one.
//
// Its high bits are the Marks of the way that the data came. A set with fewer marks keeps more.
type kept uint32

const (
	keepsNothing kept = iota
	keepsAll
)

// Marks says what a flow rests on, other than steps that the program shows.
type Marks uint8

// The marks, the least doubtful first.
const (
	// Assumed is a call without a body or a model, which is taken to pass its input on.
	Assumed Marks = 1 << iota
	// Guessed is a call whose targets were found by name, or through a widened set of objects.
	Guessed
	// Widened is a place or a context that stands for others too.
	Widened
	// LookedUp comes with Assumed, where the input is more likely a key or a request than part of the result.
	LookedUp
	// Merged is data that lost its path, and is taken to reach whatever its variable leads to.
	Merged

	allMarks  = Merged<<1 - 1
	markShift = 26
)

func (k kept) marks() Marks { return Marks(k >> markShift) }

func (k kept) unmarked() kept { return k & (1<<markShift - 1) }

func (k kept) with(m Marks) kept {
	if k == keepsNothing {
		return k
	}
	return k | kept(m)<<markShift
}

// ruleChannels are the channels of one rule: its needs by index, and then the intact one.
type ruleChannels struct {
	*queries.Rule
	table *shape.Table
	first int // the index of its first row in a relation
}

func (r *ruleChannels) intact() shape.Set { return r.table.All() + 1 }

func (r *ruleChannels) all() shape.Set { return r.table.All() | r.intact() }

// sink returns the channels that a sink of the rule looks at.
func (r *ruleChannels) sink(intact bool) shape.Set {
	if intact || r.Identity {
		return r.intact()
	}
	return r.table.Direct
}

// image returns the channels to which a relation leads some others.
func (r *ruleChannels) image(relation []shape.Set, from shape.Set) (to shape.Set) {
	for ; from != 0; from &= from - 1 {
		to |= relation[r.first+bits.TrailingZeros32(uint32(from))]
	}
	return to
}

type keptSets struct {
	rules     []*ruleChannels
	size      int // the rows of a relation
	relations [][]shape.Set
	outlines  [][4]uint64 // by relation: a bit for each row that is not empty, which settles most calls of within
	ids       map[string]kept
	// The answers of the methods of these names.
	composed, joined, carried, needed, contained answers
}

func newKeptSets(rules []*queries.Rule) *keptSets {
	k := &keptSets{ids: map[string]kept{}}
	for _, r := range rules {
		table := shape.For(shape.Rule{CWE: r.CWE, URL: r.URL, Scalars: r.Scalars})
		k.rules, k.size = append(k.rules, &ruleChannels{r, table, k.size}), k.size+len(table.Needs)+1
	}
	k.where(func(*queries.Rule) bool { return false })
	if k.where(func(*queries.Rule) bool { return true }) != keepsAll {
		// Without rules, "all" is still not "nothing".
		k.relations, k.outlines = append(k.relations, nil), append(k.outlines, [4]uint64{1})
	}
	return k
}

// relation returns the one that leads each channel where leads says.
func (k *keptSets) relation(leads func(r *ruleChannels, channel int) shape.Set) kept {
	var room struct {
		rows [512]shape.Set
		key  [2048]byte
	}
	rows, key := room.rows[:0], room.key[:0]
	for _, r := range k.rules {
		for c := range len(r.table.Needs) + 1 {
			to := leads(r, c)
			rows, key = append(rows, to), binary.LittleEndian.AppendUint32(key, uint32(to))
		}
	}
	id, ok := k.ids[string(key)]
	if !ok {
		id = kept(len(k.relations))
		k.relations, k.ids[string(key)] = append(k.relations, slices.Clone(rows)), id
		var outline [4]uint64
		for i, row := range rows {
			outline[i/64%len(outline)] |= uint64(min(row, 1)) << (i % 64)
		}
		k.outlines = append(k.outlines, outline)
	}
	return id
}

// channels returns the set that has, of each rule, the channels that keep returns.
func (k *keptSets) channels(keep func(*ruleChannels) shape.Set) kept {
	var set shape.Set
	return k.relation(func(r *ruleChannels, c int) shape.Set {
		if c == 0 {
			set = keep(r)
		}
		return set & (1 << c)
	})
}

// where returns the channels of the rules for which keep is true.
func (k *keptSets) where(keep func(*queries.Rule) bool) kept {
	return k.channels(func(r *ruleChannels) shape.Set {
		if keep(r.Rule) {
			return r.all()
		}
		return 0
	})
}

// answers remembers those of a function of two relations.
type answers struct {
	all map[[2]kept]kept
	// recent is in front of all. A search asks a few questions millions of times.
	recent [1024]struct {
		question [2]kept
		answer   kept
	}
}

func (m *answers) to(a, b kept, answer func() kept) kept {
	question := [2]kept{a, b}
	last := &m.recent[(a*61+b)%kept(len(m.recent))]
	if last.question == question && a != 0 {
		return last.answer
	}
	id, ok := m.all[question]
	if !ok {
		if id = answer(); m.all == nil {
			m.all = map[[2]kept]kept{}
		}
		m.all[question] = id
	}
	last.question, last.answer = question, id
	return id
}

// meet returns what a and then b keep. For two sets it is their intersection, in either order.
func (k *keptSets) meet(a, b kept) kept {
	return k.compose(a.unmarked(), b.unmarked()).with((a | b).marks())
}

func (k *keptSets) compose(a, b kept) kept {
	switch {
	case b == keepsAll, a == keepsNothing:
		return a
	case a == keepsAll, b == keepsNothing:
		return b
	}
	return k.composed.to(a, b, func() kept {
		return k.relation(func(r *ruleChannels, c int) shape.Set { return r.image(k.relations[b], k.relations[a][r.first+c]) })
	})
}

// carry returns the set that data has after a step.
func (k *keptSets) carry(set, step kept) kept {
	a, b := set.unmarked(), step.unmarked()
	if b != keepsAll {
		a = k.carried.to(a, b, func() kept {
			both := k.compose(a, b)
			return k.channels(func(r *ruleChannels) shape.Set { return r.image(k.relations[both], r.all()) })
		})
	}
	return a.with((set | step).marks())
}

// needs returns the channels that a step leads into a set, without marks.
func (k *keptSets) needs(step, set kept) kept {
	a, b := step.unmarked(), set.unmarked()
	if a == keepsAll {
		return b
	}
	return k.needed.to(a, b, func() kept {
		both := k.compose(a, b)
		return k.relation(func(r *ruleChannels, c int) shape.Set { return min(k.relations[both][r.first+c], 1) << c })
	})
}

// join returns what either keeps, without marks.
func (k *keptSets) join(a, b kept) kept {
	a, b = a.unmarked(), b.unmarked()
	switch {
	case a == b, b == keepsNothing:
		return a
	case a == keepsNothing:
		return b
	}
	return k.joined.to(a, b, func() kept {
		return k.relation(func(r *ruleChannels, c int) shape.Set { return k.relations[a][r.first+c] | k.relations[b][r.first+c] })
	})
}

// either joins two ways that have the same marks. Kept apart, the ways through n checks would be 2^n tuples.
func (k *keptSets) either(x, y engine.Value) (engine.Value, bool) {
	a, b := kept(x), kept(y)
	if a.marks() != b.marks() {
		return 0, false
	}
	return engine.Value(k.join(a, b).with(a.marks())), true
}

// within reports whether b keeps all that a does, with no more marks.
func (k *keptSets) within(a, b kept) bool {
	if b.marks()&^a.marks() != 0 {
		return false
	}
	a, b = a.unmarked(), b.unmarked()
	for i, word := range k.outlines[a] {
		if word&^k.outlines[b][i] != 0 {
			return false
		}
	}
	return a == b || k.contained.to(a, b, func() kept {
		for i, row := range k.relations[a] {
			if row&^k.relations[b][i] != 0 {
				return keepsNothing
			}
		}
		return keepsAll
	}) == keepsAll
}

// rulesOf returns the rules whose sinks look at a channel that is kept.
func (k *keptSets) rulesOf(set kept) []*queries.Rule {
	var rules []*queries.Rule
	for _, r := range k.rules {
		if r.image(k.relations[set.unmarked()], r.all())&(r.table.Direct|r.intact()) != 0 {
			rules = append(rules, r.Rule)
		}
	}
	return rules
}
