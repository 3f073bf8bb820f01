package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/grow"
)

// sets holds what each value and field may be, without contexts.
type sets struct {
	ofNode  []int32          // index into lists; 0 is the empty set
	ofField map[uint64]int32 // by object and field
	fields  [][]field        // by object: those that have a set
	mayHold []uint64         // by object: a bit for each of its fields, modulo 64. Most lookups are for one that it lacks
	lists   [][]object       // each is sorted
	alone   []int32          // by object: the list of it alone
	spare   []object         // the rest of a block, from which small lists are cut
	total   int
}

func newSets(nodes int) *sets {
	return &sets{ofNode: make([]int32, nodes), ofField: map[uint64]int32{}, lists: [][]object{nil}}
}

func (s *sets) at(y node) []object {
	if int(y) >= len(s.ofNode) {
		return nil
	}
	return s.lists[s.ofNode[y]]
}

func (s *sets) in(g object, f field) []object {
	if int(g) >= len(s.mayHold) || s.mayHold[g]&(1<<(f%64)) == 0 {
		return nil
	}
	return s.lists[s.ofField[uint64(g)<<32|uint64(f)]]
}

// held returns the fields of an object that have a set, in the order in which they got one.
func (s *sets) held(g object) []field {
	if int(g) >= len(s.fields) {
		return nil
	}
	return s.fields[g]
}

func (s *sets) of(at slot) []object {
	if at.field == 0 {
		return s.at(at.of)
	}
	return s.in(at.of, at.field)
}

// heirs returns, for each object, those whose prototype it is.
func (s *sets) heirs() map[object][]object {
	heirs := map[object][]object{}
	for g := range object(len(s.mayHold)) {
		for _, prototype := range s.in(g, fieldLink) {
			heirs[prototype] = append(heirs[prototype], g)
		}
	}
	return heirs
}

// addAt reports whether h is new to a value's set.
func (s *sets) addAt(y node, h object) (added bool) {
	s.ofNode[y], added = s.add(s.ofNode[y], h)
	return added
}

// addIn reports whether h is new to a field's set.
func (s *sets) addIn(g object, f field, h object) bool {
	key := uint64(g)<<32 | uint64(f)
	old := s.ofField[key]
	if old == 0 {
		for int(g) >= len(s.mayHold) {
			s.mayHold, s.fields = grow.Append(s.mayHold, 0), grow.Append(s.fields, nil)
		}
		s.fields[g] = append(s.fields[g], f)
		s.mayHold[g] |= 1 << (f % 64)
	}
	list, added := s.add(old, h)
	if list != old {
		s.ofField[key] = list
	}
	return added
}

// add returns the index of a list with h in it. Most sets have one object, and share its list.
func (s *sets) add(list int32, h object) (int32, bool) {
	switch old := s.lists[list]; {
	case len(old) > 1:
		if !insert(&s.lists[list], h) {
			return list, false
		}
	case len(old) == 0:
		if s.alone = append(s.alone, make([]int32, max(0, int(h)+1-len(s.alone)))...); s.alone[h] == 0 {
			s.alone[h] = s.newList(h)
		}
		list = s.alone[h]
	case old[0] == h:
		return list, false
	default:
		list = s.newList(min(old[0], h), max(old[0], h))
	}
	s.total++
	return list, true
}

func (s *sets) newList(objects ...object) int32 {
	if len(s.spare) < len(objects) {
		s.spare = make([]object, 2048)
	}
	n := copy(s.spare, objects)
	s.lists, s.spare = grow.Append(s.lists, s.spare[:n:n]), s.spare[n:]
	return int32(len(s.lists) - 1)
}

// insert puts h in a sorted list, and reports whether it is new.
func insert(list *[]object, h object) bool {
	i, found := slices.BinarySearch(*list, h)
	if !found {
		*list = slices.Insert(*list, i, h)
	}
	return !found
}

func has(list []object, h object) bool {
	_, found := slices.BinarySearch(list, h)
	return found
}

// union returns the objects of two sorted lists. It changes neither, and may return one of them.
func union(a, b []object) []object {
	if len(a) < len(b) {
		a, b = b, a
	}
	i := 0
	for len(b) > 0 {
		n, found := slices.BinarySearch(a[i:], b[0])
		if i += n; !found {
			break
		}
		b = b[1:]
	}
	if len(b) == 0 {
		return a
	}
	both := append(make([]object, 0, len(a)+len(b)), a[:i]...)
	for a = a[i:]; len(a) > 0 && len(b) > 0; {
		least := min(a[0], b[0])
		both = append(both, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(both, a...), b...)
}
