package fieldprop

import (
	"math/bits"

	"github.com/spoor-sast/spoor/internal/grow"
)

// placeTable finds the node of a place. A map would take twice the memory, and hash each field apart.
type placeTable struct {
	whole []Node   // by variable: one more than the node of the place without a path or a time
	slots []uint64 // for the others: half of a hash, and one more than the node
	used  int
}

func (p Place) hash() uint64 {
	const golden = 0x9e3779b97f4a7c15
	h := (uint64(p.Var)<<32 | uint64(p.Path)) * golden
	h = (h ^ h>>32 ^ uint64(p.Since)<<32 ^ uint64(p.levels)) * golden
	h = (h ^ h>>32 ^ uint64(p.until)<<32 ^ uint64(p.through)<<8 ^ uint64(p.below)) * golden
	return h &^ (1<<32 - 1)
}

// Node interns a place.
func (g *Graph) Node(p Place) Node {
	t := &g.placeIDs
	if p == (Place{Var: p.Var}) {
		if int(p.Var) >= len(t.whole) {
			t.whole = append(t.whole, make([]Node, g.Program.Size()+len(g.extras)+1-len(t.whole))...)
		}
		if t.whole[p.Var] == 0 {
			g.places = grow.Append(g.places, p)
			t.whole[p.Var] = Node(len(g.places))
		}
		return t.whole[p.Var] - 1
	}
	if 3*t.used >= 2*len(t.slots) {
		t.grow()
	}
	hash := p.hash()
	for i := t.home(hash); ; i = (i + 1) & (len(t.slots) - 1) {
		switch slot := t.slots[i]; {
		case slot == 0:
			g.places = grow.Append(g.places, p)
			t.slots[i] = hash | uint64(len(g.places))
			t.used++
			return Node(len(g.places) - 1)
		case (slot^hash)>>32 == 0 && g.places[Node(slot)-1] == p:
			return Node(slot) - 1
		}
	}
}

func (t *placeTable) home(hash uint64) int { return int(hash >> (65 - bits.Len(uint(len(t.slots))))) }

func (t *placeTable) grow() {
	old := t.slots
	t.slots = make([]uint64, max(2*len(old), 64))
	for _, slot := range old {
		if slot != 0 {
			i := t.home(slot)
			for t.slots[i] != 0 {
				i = (i + 1) & (len(t.slots) - 1)
			}
			t.slots[i] = slot
		}
	}
}
