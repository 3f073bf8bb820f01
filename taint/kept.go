package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/queries"
)

// kept is an interned set of channels: the ways in which data can still break a rule.
// Rule i has two. Channel 2i is kept by any data that derives from the source, and
// channel 2i+1 only by the very value.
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
	// Guessed is a call whose targets were found by name, or through a widened set of objects.
	Guessed Marks = 1 << iota
	// Widened is a place or a context that stands for others too.
	Widened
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

type keptSets struct {
	rules []*queries.Rule
	sets  []string // bitsets
	ids   map[string]kept
	meets map[[2]kept]kept
}

func newKeptSets(rules []*queries.Rule) *keptSets {
	k := &keptSets{rules: rules, ids: map[string]kept{}, meets: map[[2]kept]kept{}}
	k.channels(func(*queries.Rule, bool) bool { return false })
	k.channels(func(*queries.Rule, bool) bool { return true })
	return k
}

func (k *keptSets) intern(bits []byte) kept {
	id, ok := k.ids[string(bits)]
	if !ok {
		id = kept(len(k.sets))
		k.sets = append(k.sets, string(bits))
		k.ids[k.sets[id]] = id
	}
	return id
}

// channels returns the set of those for which keep is true.
func (k *keptSets) channels(keep func(rule *queries.Rule, intact bool) bool) kept {
	// The last bit belongs to no rule. It keeps "all" and "nothing" apart when there are none.
	n := 2 * len(k.rules)
	bits := make([]byte, n/8+1)
	all := true
	for c := range n {
		if keep(k.rules[c/2], c%2 == 1) {
			bits[c/8] |= 1 << (c % 8)
		} else {
			all = false
		}
	}
	if all && len(k.sets) > 0 {
		bits[n/8] |= 1 << (n % 8)
	}
	return k.intern(bits)
}

// where returns the channels of the rules for which keep is true.
func (k *keptSets) where(keep func(*queries.Rule) bool) kept {
	return k.channels(func(r *queries.Rule, _ bool) bool { return keep(r) })
}

func (k *keptSets) meet(a, b kept) kept {
	return k.common(a.unmarked(), b.unmarked()).with((a | b).marks())
}

func (k *keptSets) common(a, b kept) kept {
	switch {
	case a == b, b == keepsAll, a == keepsNothing:
		return a
	case a == keepsAll, b == keepsNothing:
		return b
	}
	key := [2]kept{min(a, b), max(a, b)}
	id, ok := k.meets[key]
	if !ok {
		bits := []byte(k.sets[a])
		for i := range bits {
			bits[i] &= k.sets[b][i]
		}
		id = k.intern(bits)
		k.meets[key] = id
	}
	return id
}

// join returns the channels of either set, without marks.
func (k *keptSets) join(a, b kept) kept {
	a, b = a.unmarked(), b.unmarked()
	switch {
	case a == b, a == keepsAll, b == keepsNothing:
		return a
	case b == keepsAll, a == keepsNothing:
		return b
	}
	bits := []byte(k.sets[a])
	for i := range bits {
		bits[i] |= k.sets[b][i]
	}
	return k.intern(bits)
}

// rulesOf returns the rules that have a channel in the set.
func (k *keptSets) rulesOf(set kept) []*queries.Rule {
	var rules []*queries.Rule
	for i, r := range k.rules {
		if k.sets[set.unmarked()][i/4]&(3<<(i%4*2)) != 0 {
			rules = append(rules, r)
		}
	}
	return rules
}

// masks are the sets that the analysis itself applies.
type masks struct {
	*keptSets
	derived    kept // what a computed value keeps
	scalar     kept // what a number keeps
	text       kept // what a value that is known to be a string keeps
	fixedHost  kept // what the tail of a URL keeps
	safeKey    kept // what a key that is not __proto__ keeps
	chosenFile kept // what a file that a library's caller hands it keeps
	pollution  kept // the channel of prototype pollution

	byLabel map[string]kept
	byEntry map[*queries.Entry]kept
}

// The weaknesses about which the analysis itself knows something.
const (
	cwePath      = 22
	cweNoSQL     = 943
	cwePollution = 1321
)

func newMasks(rules []*queries.Rule) *masks {
	k := newKeptSets(rules)
	return &masks{
		keptSets:   k,
		derived:    k.channels(func(_ *queries.Rule, intact bool) bool { return !intact }),
		scalar:     k.where(func(r *queries.Rule) bool { return r.Scalars }),
		text:       k.channels(func(r *queries.Rule, intact bool) bool { return r.CWE != cweNoSQL || !intact }),
		fixedHost:  k.where(func(r *queries.Rule) bool { return !r.URL }),
		safeKey:    k.where(func(r *queries.Rule) bool { return r.CWE != cwePollution }),
		chosenFile: k.where(func(r *queries.Rule) bool { return r.CWE != cwePath }),
		pollution:  k.channels(func(r *queries.Rule, intact bool) bool { return r.CWE == cwePollution && r.Origin.Builtin && !intact }),
		byLabel:    map[string]kept{}, byEntry: map[*queries.Entry]kept{},
	}
}

// builtinLabels are on only if the threat model names them.
var builtinLabels = []string{"remote", "local", "library"}

// label returns what data with a label starts with.
func (m *masks) label(label string, threats []string) kept {
	set, ok := m.byLabel[label]
	if !ok {
		on := slices.Contains(threats, label) || !slices.Contains(builtinLabels, label)
		set = m.where(func(r *queries.Rule) bool {
			if len(r.Labels) > 0 {
				return slices.Contains(r.Labels, label) && (on || label != "library")
			}
			return on
		})
		m.byLabel[label] = set
	}
	return set
}

// entry returns what survives a sanitizer or guard, or the channel that a sink looks at.
func (m *masks) entry(e *queries.Entry) kept {
	set, ok := m.byEntry[e]
	if !ok {
		set = m.channels(func(r *queries.Rule, intact bool) bool {
			if e.Kind == queries.Sink {
				return r.ID == e.Rule && intact == (r.Identity || e.Intact)
			}
			return !e.Cleans(r.ID)
		})
		m.byEntry[e] = set
	}
	return set
}
