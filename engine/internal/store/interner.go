package store

// Interner numbers tuples of one width from 1, in the order that it first sees them.
type Interner struct{ table Table }

// NewInterner makes an interner for tuples of width values, at least one.
func NewInterner(width int) *Interner {
	in := &Interner{Table{width: width, set: set{mode: numbered}}}
	in.table.set.rehash(0)
	return in
}

// Intern returns the number of a tuple.
func (in *Interner) Intern(tuple []uint32) uint32 {
	t := &in.table
	if t.count >= t.set.room {
		t.set.rehash(t.count + 1)
	}
	key, _ := t.set.key(tuple)
	slot := t.set.findNumbered(t, key, tuple)
	if *slot == 0 {
		t.Append(tuple)
		*slot = key | uint64(t.count)
	}
	return uint32(*slot)
}

// Tuple returns the tuple with a number, or nil if there is none.
func (in *Interner) Tuple(id uint32) []uint32 {
	if id == 0 || int(id) > in.table.count {
		return nil
	}
	return in.table.Rows(int(id)-1, int(id))
}
