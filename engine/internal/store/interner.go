package store

// Interner numbers tuples of one width from 1, in the order that it first sees them.
type Interner struct{ table Table }

// NewInterner makes an interner for tuples of width values, at least one.
func NewInterner(width int) *Interner { return &Interner{Table{width: width}} }

// Intern returns the number of a tuple.
func (in *Interner) Intern(tuple []uint32) uint32 {
	t, s := &in.table, &in.table.set
	if t.count == s.room {
		s.slots = newSlots(2 * t.count)
		s.admit(s.room)
		t.refill()
	}
	key := hash(tuple)
	slot := t.find(key, tuple)
	if *slot == 0 {
		*slot = s.word(key, t.count)
		t.push(tuple)
		t.checked++
	}
	return *slot & s.rows
}

// Tuple returns the tuple with a number, or nil if there is none.
func (in *Interner) Tuple(id uint32) []uint32 {
	if id == 0 || int(id) > in.table.count {
		return nil
	}
	return in.table.Row(int(id) - 1)
}
