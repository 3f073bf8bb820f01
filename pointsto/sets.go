package pointsto

import "slices"

// sets holds what each value and field may be, without contexts.
type sets struct {
	ofNode  []int32          // index into lists; 0 is the empty set
	ofField map[uint64]int32 // by object and field
	held    map[object][]field
	lists   [][]object // each is sorted
	spare   []object   // the rest of a block, from which small lists are cut
	total   int
}

func newSets(nodes int) *sets {
	return &sets{ofNode: make([]int32, nodes), ofField: map[uint64]int32{}, held: map[object][]field{}, lists: [][]object{nil}}
}

func (s *sets) at(y node) []object {
	if int(y) >= len(s.ofNode) {
		return nil
	}
	return s.lists[s.ofNode[y]]
}

func (s *sets) in(g object, f field) []object { return s.lists[s.ofField[uint64(g)<<32|uint64(f)]] }

func (s *sets) newList() int32 {
	if len(s.spare) == 0 {
		s.spare = make([]object, 2048)
	}
	s.lists, s.spare = append(s.lists, s.spare[:0:2]), s.spare[2:]
	return int32(len(s.lists) - 1)
}

// nodeList returns the place of a value's set, which is valid until another is made.
func (s *sets) nodeList(y node) *[]object {
	if s.ofNode[y] == 0 {
		s.ofNode[y] = s.newList()
	}
	return &s.lists[s.ofNode[y]]
}

func (s *sets) fieldList(g object, f field) *[]object {
	key := uint64(g)<<32 | uint64(f)
	i := s.ofField[key]
	if i == 0 {
		i = s.newList()
		s.ofField[key] = i
		s.held[g] = append(s.held[g], f)
	}
	return &s.lists[i]
}

// add reports whether h is new to the list.
func (s *sets) add(list *[]object, h object) bool {
	i, found := slices.BinarySearch(*list, h)
	if !found {
		*list = slices.Insert(*list, i, h)
		s.total++
	}
	return !found
}

func has(list []object, h object) bool {
	_, found := slices.BinarySearch(list, h)
	return found
}

// bound keeps sets small. An object that would overfill a set is replaced by the unknown
// object, on which calls resolve by the class hierarchy or by name.
type bound struct {
	limit     int // the most objects in a set
	allowance int // the total at which the limit is next lowered
	step      int // how much the allowance then grows
	lowered   bool
	widened   int // sets that were given the unknown object for being full
}

// libraryRoom is how many more objects a full set takes if models know them, since to
// lose one of those is to lose a source or a sink.
const libraryRoom = 32

// put adds h to a list, or the unknown object if it is full, and returns which.
func (a *analysis) put(list *[]object, h object) (kept object, added bool) {
	if n := len(*list); n >= a.limit && h != unknown && !has(*list, h) && (a.objects[h].state == 0 || n >= a.limit+libraryRoom) {
		if h = unknown; n == 0 || (*list)[0] != unknown {
			a.widened++
		}
	}
	if added = a.sets.add(list, h); added && a.sets.total > a.allowance {
		a.limit, a.lowered = max(1, min(a.limit, defaultLimit)/4), true
		a.allowance += a.step
	}
	return h, added
}

func (a *analysis) admit(y node, h object) object {
	h, added := a.put(a.sets.nodeList(y), h)
	if added && a.watched[y] {
		if o := &a.objects[h]; o.kind.foreign() || o.state != 0 {
			a.arrivals = append(a.arrivals, arrival{y, h})
		}
	}
	return h
}

func (a *analysis) admitField(g object, f field, h object) object {
	h, _ = a.put(a.sets.fieldList(g, f), h)
	return h
}
