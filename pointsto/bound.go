package pointsto

import "slices"

// bound keeps sets small. An object that would overfill a set is replaced by the unknown
// object, on which calls resolve by the class hierarchy or by name.
//
// Most objects are plain data, which no call depends on, and a set takes few of those. An
// object turns hot when it comes to hold a hot one, and is then offered again to the sets
// that refused it.
type bound struct {
	limit     int // the most objects in a set
	dataLimit int // the size from which a set takes only hot objects
	budget    int // how many objects all the sets should hold
	allowance int // the total at which the limit is next lowered
	step      int // how much the allowance then grows
	lowered   bool
	widened   int // the sets that refused a hot object
	bounded   bool

	refused map[object][]slot
	warmed  []object // hot since readmit last ran
	full    map[slot]bool
	holders map[object][]object // the objects that are not hot and hold each one
}

// slot is the set of a field of an object, or of a node if the field is 0.
type slot struct {
	of    uint32
	field field
}

// libraryRoom is how many more objects a full set takes if they are library states, since
// to lose one of those is to lose a source or a sink.
const libraryRoom = 16

// put adds h to a list, or what stands for h if the list is full, and returns which.
func (a *analysis) put(at slot, list *[]object, h object) (kept object, added bool) {
	if n := len(*list); n >= a.dataLimit && h > crowd {
		if has(*list, h) {
			return h, false
		}
		h = a.substitute(at, n, h)
	}
	if added = a.sets.add(list, h); added && a.sets.total > a.allowance {
		a.limit, a.lowered = max(1, min(a.limit, 4*defaultLimit)/4), true
		a.dataLimit = min(a.dataLimit, dataLimit, a.limit/2+1)
		a.allowance += a.step
	}
	return h, added
}

// substitute returns what a set of n objects takes when it is offered h.
func (a *analysis) substitute(at slot, n int, h object) object {
	o := &a.objects[h]
	if o.hot && n < a.limit {
		return h
	}
	a.bounded = true
	if !o.hot && n < a.limit {
		if old := a.refused[h]; !slices.Contains(old[max(0, len(old)-4):], at) {
			a.refused[h] = append(old, at)
		}
	}
	if o.state != 0 && n < a.limit+libraryRoom {
		return a.library(o.state)
	}
	if o.hot && !a.full[at] {
		a.full[at] = true
		a.widened++
	}
	if o.data || o.typ != nil {
		return crowd
	}
	return unknown
}

func (a *analysis) admit(y node, h object) object {
	h, added := a.put(slot{y, 0}, a.sets.nodeList(y), h)
	if added && a.roles[y]&isWatched != 0 {
		if o := &a.objects[h]; o.kind.foreign() || o.state != 0 {
			a.arrivals = append(a.arrivals, arrival{y, h})
		}
	}
	return h
}

func (a *analysis) admitField(g object, f field, h object) object {
	h, added := a.put(slot{g, f}, a.sets.fieldList(g, f), h)
	if added && !a.objects[g].hot {
		if o := &a.objects[h]; h > crowd && o.hot || o.state != 0 && o.kind == kindOpaque {
			a.warm(g)
		} else if h > crowd {
			a.holders[h] = append(a.holders[h], g)
		}
	}
	return h
}

// warm makes an object hot, and all that hold it.
func (a *analysis) warm(g object) {
	for work := []object{g}; len(work) > 0; {
		g, work = work[len(work)-1], work[:len(work)-1]
		if !a.objects[g].hot {
			a.objects[g].hot = true
			a.warmed, work = append(a.warmed, g), append(work, a.holders[g]...)
			delete(a.holders, g)
		}
	}
}

// readmit offers the objects that have turned hot to the sets that refused them.
func (a *analysis) readmit() bool {
	pts, hpts := a.db.Relation("Pts"), a.db.Relation("Hpts")
	added := false
	for len(a.warmed) > 0 {
		h := a.warmed[0]
		a.warmed = a.warmed[1:]
		for _, at := range a.refused[h] {
			if at.field == 0 {
				added = pts.Insert(at.of, a.admit(at.of, h), 0) || added
			} else {
				added = hpts.Insert(at.of, at.field, a.admitField(at.of, at.field, h), 0) || added
			}
		}
		delete(a.refused, h)
	}
	return added
}

// apart returns what comes out of a set for h, where the set has many readers: a result, a
// field or a variable. What has been mixed with a crowd goes no further, or every reader
// would get what every writer put in.
func apart(list []object, h object) object {
	if h > crowd && crowded(list) {
		return crowd
	}
	return h
}

func (a *analysis) leave(cell node, h object) object { return apart(a.sets.at(cell), h) }

func (a *analysis) leaveField(g object, f field, h object) object {
	// A table of functions may hold data as well.
	if h <= crowd || !a.bounded || f == fieldAny && !a.objects[h].data {
		return h
	}
	return apart(a.sets.in(g, f), h)
}

// pass is apart for an argument or a result. An argument has few readers, so hot objects go
// on, unless they are Java's and so many that the class hierarchy knows as much.
func (a *analysis) pass(z node, h object) object {
	list := a.sets.at(z)
	if !crowded(list) {
		return h
	}
	if o := &a.objects[h]; o.hot && a.roles[z]&isResult == 0 && (o.typ == nil || len(list) < a.limit) {
		return h
	}
	return apart(list, h)
}

// follows reports whether to follow a read or write of g.f through the base z. Generic code
// would mix up the fields of all that it is given.
func (a *analysis) follows(z node, g object, f field, write bool) bool {
	o, computed := &a.objects[g], f == fieldAny || f == fieldElement
	switch {
	case o.kind == kindUnknown:
		return !write
	case !crowded(a.sets.at(z)):
		return true
	}
	return !computed && (!write || !o.data && o.kind != kindClosure)
}
