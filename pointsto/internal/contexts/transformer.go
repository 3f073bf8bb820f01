package contexts

// transformer is Figure 3.6 of the thesis: a transformation says only what it takes off a
// context and what it puts on, so one fact can stand for many pairs of contexts.
type transformer struct {
	table
	subsume bool

	recent  []composed // by a hash of the operands
	general []fact     // by a hash: some of the facts that may subsume others
	evicted int        // from general, since it last grew
	used    []bool     // by transformation: some fact in general has had it
	wider   [][]uint32 // the transformations that subsume each one; nil until known
}

type composed struct{ b, c, depth, result uint32 }

type fact struct{ y, f, h, a uint32 }

const (
	recentBits = 14
	golden     = 0x9e3779b97f4a7c15 // spreads keys over a table
)

// NewTransformer returns the algebra of transformer strings. classOf numbers the class in
// which an object is allocated. With subsume, a fact that a known one implies is dropped.
func NewTransformer(f Flavour, classOf func(h uint32) uint32, subsume bool) Algebra {
	return &transformer{
		table: newTable(f, classOf), subsume: subsume,
		recent: make([]composed, 1<<recentBits), general: make([]fact, 1<<10),
	}
}

// trunc keeps at most i exits and j entries.
func (t *transformer) trunc(f form, i, j int) uint32 {
	if t.length(f.exits) > i || t.length(f.entries) > j {
		f = form{t.prefix(f.exits, i), t.prefix(f.entries, j), true}
	}
	return t.intern(f)
}

// match cancels the entries of b against the exits of c. The shorter is a prefix of the longer.
func (t *transformer) match(b, c form) form {
	f := form{b.exits, c.entries, b.wild || c.wild}
	switch in, out := t.length(b.entries), t.length(c.exits); {
	case out > in && !b.wild:
		f.exits = t.concat(b.exits, t.drop(c.exits, in))
	case in > out && !c.wild:
		f.entries = t.concat(c.entries, t.drop(b.entries, out))
	}
	return f
}

func (t *transformer) compose(b, c uint32, depth int) uint32 {
	// An untouched slot says that the identity composed with itself is the identity, which is true.
	r := &t.recent[(pack(b, c)+uint64(depth))*golden>>(64-recentBits)]
	if r.b != b || r.c != c || r.depth != uint32(depth) {
		*r = composed{b, c, uint32(depth), t.trunc(t.match(t.forms[b], t.forms[c]), t.Heap, depth)}
	}
	return r.result
}

func (t *transformer) Record(uint32) uint32        { return 0 }
func (t *transformer) Comp(b, c uint32) uint32     { return t.compose(b, c, t.Method) }
func (t *transformer) CompHeap(b, c uint32) uint32 { return t.compose(b, c, t.Heap) }
func (t *transformer) Forget(b uint32) uint32      { return t.intern(form{t.forms[b].exits, 0, true}) }
func (t *transformer) Any(b, _ uint32) uint32      { return b }
func (t *transformer) Shared(c uint32) uint32      { return t.intern(form{0, t.forms[c].entries, true}) }

func (t *transformer) Merge(h, i, _, b uint32) uint32 {
	f := t.forms[b]
	if t.Kind == CallSite {
		return t.trunc(form{f.entries, t.cons(i, f.entries), false}, t.Method, t.Method)
	}
	return t.trunc(form{f.entries, t.cons(t.element(h), f.exits), f.wild}, t.Method, t.Method)
}

func (t *transformer) MergeStatic(i, _, m uint32) uint32 {
	if t.Kind == CallSite {
		return t.intern(form{entries: t.cons(i, 0)})
	}
	return t.intern(form{m, m, false})
}

func (t *transformer) Keys() int { return t.Method + 1 }

// Key files c under each prefix of its exits, because the entries that it meets may be shorter.
func (t *transformer) Key(c, j uint32) uint32 {
	exits := t.forms[c].exits
	if n := t.length(exits); int(j) <= n {
		return t.prefix(exits, int(j))<<widthBits | uint32(n)
	}
	return NoKey
}

func (t *transformer) Cut(b, n uint32) uint32 {
	return t.prefix(t.forms[b].entries, int(n))<<widthBits | n
}

func (t *transformer) Keep(y, f, h, a uint32) uint32 {
	if !t.subsume {
		return a
	}
	for _, g := range t.subsuming(a) {
		if k := (fact{y, f, h, g}); int(g) < len(t.used) && t.used[g] && *t.place(k) == k {
			return g
		}
	}
	depth := t.Method
	if f != 0 {
		depth = t.Heap
	}
	if x := t.forms[a]; x.wild || t.length(x.exits) < t.Heap && t.length(x.entries) < depth {
		t.used = append(t.used, make([]bool, max(0, int(a)+1-len(t.used)))...)
		t.used[a] = true
		t.remember(fact{y, f, h, a})
	}
	return a
}

// place returns where general holds a fact, if it does. The facts of one pair lie together,
// so that all the lookups of Keep cost one cache miss or two.
func (t *transformer) place(k fact) *fact {
	const together = 8
	pair := (pack(k.y, k.h) + uint64(k.f)<<16) * golden >> 32
	return &t.general[(pair*together+uint64(k.a)*golden>>61)&uint64(len(t.general)-1)]
}

// remember may forget another fact, which only means that less is dropped.
func (t *transformer) remember(k fact) {
	const most = 1 << 20
	p := t.place(k)
	if p.y != 0 && *p != k {
		t.evicted++
	}
	if *p = k; t.evicted > len(t.general)/4 && len(t.general) < most {
		old := t.general
		t.general, t.evicted = make([]fact, 4*len(old)), 0
		for _, k := range old {
			*t.place(k) = k
		}
	}
}

// subsuming returns the other transformations that allow all that a does.
func (t *transformer) subsuming(a uint32) []uint32 {
	if int(a) < len(t.wider) && t.wider[a] != nil {
		return t.wider[a]
	}
	list := []uint32{}
	f := t.forms[a]
	for i := range t.length(f.exits) + 1 {
		for j := range t.length(f.entries) + 1 {
			exits, entries := t.prefix(f.exits, i), t.prefix(f.entries, j)
			if g := t.intern(form{exits, entries, true}); g != a {
				list = append(list, g)
			}
			// Taking off and putting back the same elements only narrows a transformation.
			if rest := t.drop(f.exits, i); !f.wild && rest != 0 && rest == t.drop(f.entries, j) {
				list = append(list, t.intern(form{exits, entries, false}))
			}
		}
	}
	t.wider = append(t.wider, make([][]uint32, max(0, int(a)+1-len(t.wider)))...)
	t.wider[a] = list
	return list
}

func (t *transformer) Release(func(y, h, a uint32)) bool { return false }
