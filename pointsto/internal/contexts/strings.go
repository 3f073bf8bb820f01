package contexts

// word is a string of context elements, the most recent first. 0 is the empty one.
type word = uint32

// entryElement marks the bottom of the stack. No call, object or class has this number.
const entryElement = ^uint32(0)

// words interns strings as linked lists.
type words struct {
	cells []cell
	ids   map[uint64]word
}

type cell struct {
	head   uint32
	tail   word
	length int32
	front  word // the word without its last element
}

func newWords() words { return words{cells: make([]cell, 1), ids: map[uint64]word{}} }

func pack(a, b uint32) uint64 { return uint64(a)<<32 | uint64(b) }

func (w *words) cons(head uint32, tail word) word {
	id, ok := w.ids[pack(head, tail)]
	if !ok {
		c := cell{head: head, tail: tail, length: w.cells[tail].length + 1}
		if tail != 0 {
			c.front = w.cons(head, w.cells[tail].front)
		}
		id = word(len(w.cells))
		w.cells, w.ids[pack(head, tail)] = append(w.cells, c), id
	}
	return id
}

func (w *words) length(s word) int { return int(w.cells[s].length) }

func (w *words) prefix(s word, n int) word {
	for w.length(s) > n {
		s = w.cells[s].front
	}
	return s
}

func (w *words) drop(s word, n int) word {
	for ; n > 0; n-- {
		s = w.cells[s].tail
	}
	return s
}

func (w *words) concat(s, t word) word {
	if s == 0 || t == 0 {
		return s + t
	}
	return w.cons(w.cells[s].head, w.concat(w.cells[s].tail, t))
}

// form is a transformation: it takes exits off a context and puts entries on. If it is
// wild, what lay beneath the exits is replaced by anything.
type form struct {
	exits, entries word
	wild           bool
}

// table is what the two encodings of bounded contexts share.
type table struct {
	Flavour
	words
	element func(h uint32) uint32 // what an object contributes to a context

	forms    []form
	formIDs  map[uint64]uint32
	inverses []uint32 // 0 until known
}

func newTable(f Flavour, classOf func(h uint32) uint32) table {
	t := table{Flavour: f, words: newWords(), element: classOf, formIDs: map[uint64]uint32{}}
	if f.Kind != Type {
		t.element = func(h uint32) uint32 { return h }
	}
	t.intern(form{})
	return t
}

func (f form) key() uint64 {
	if f.wild {
		return pack(f.exits, f.entries) | 1<<63
	}
	return pack(f.exits, f.entries)
}

func (t *table) intern(f form) uint32 {
	id, ok := t.formIDs[f.key()]
	if !ok {
		id = uint32(len(t.forms))
		t.forms, t.inverses, t.formIDs[f.key()] = append(t.forms, f), append(t.inverses, 0), id
	}
	return id
}

// widthBits is how many low bits of a key hold its width, which is at most maxDepth.
const widthBits = 5

func (t *table) Entry() uint32          { return t.cons(entryElement, 0) }
func (t *table) Target(c uint32) uint32 { return t.forms[c].entries }
func (t *table) Width(k uint32) uint32  { return k & (1<<widthBits - 1) }
func (t *table) Feasible(uint32) bool   { return true }

func (t *table) Inv(c uint32) uint32 {
	if f := t.forms[c]; t.inverses[c] == 0 {
		inverse := t.intern(form{f.entries, f.exits, f.wild})
		t.inverses[c] = inverse
	}
	return t.inverses[c]
}
