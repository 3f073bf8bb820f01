package contexts

// explicit is Figure 3.5 of the thesis: a transformation is the pair of the context that
// it leaves and the one that it arrives in. Objects made by no instruction have the empty
// heap context.
type explicit struct {
	table
	keepAll
}

// NewExplicit returns the algebra of explicit context strings. classOf numbers the class
// in which an object is allocated.
func NewExplicit(f Flavour, classOf func(h uint32) uint32) Algebra {
	return &explicit{table: newTable(f, classOf)}
}

func (e *explicit) pair(from, to word) uint32 { return e.intern(form{exits: from, entries: to}) }

func (e *explicit) Record(m uint32) uint32      { return e.pair(e.prefix(m, e.Heap), m) }
func (e *explicit) Comp(b, c uint32) uint32     { return e.pair(e.forms[b].exits, e.forms[c].entries) }
func (e *explicit) CompHeap(b, c uint32) uint32 { return e.Comp(b, c) }
func (e *explicit) Forget(b uint32) uint32      { return e.pair(e.forms[b].exits, 0) }
func (e *explicit) Any(b, m uint32) uint32      { return e.pair(e.forms[b].exits, m) }
func (e *explicit) Shared(c uint32) uint32      { return e.pair(0, e.forms[c].entries) }

func (e *explicit) Merge(h, i, q, b uint32) uint32 {
	f := e.forms[b]
	if e.Kind == CallSite {
		return e.MergeStatic(i, q, f.entries)
	}
	return e.pair(f.entries, e.cons(e.element(h), e.prefix(f.exits, e.Method-1)))
}

func (e *explicit) MergeStatic(i, _, m uint32) uint32 {
	if e.Kind == CallSite {
		return e.pair(m, e.cons(i, e.prefix(m, e.Method-1)))
	}
	return e.pair(m, m)
}

func (e *explicit) Keys() int { return 1 }

func (e *explicit) Key(c, _ uint32) uint32 {
	if from := e.forms[c].exits; from != 0 {
		return from<<widthBits | 1
	}
	return 0
}

func (e *explicit) Cut(b, _ uint32) uint32 { return e.forms[b].entries<<widthBits | 1 }
