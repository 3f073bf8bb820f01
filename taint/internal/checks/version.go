package checks

import (
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A check of a field or a variable holds until something may write it. So a subject carries a
// version, as a value in SSA does, and only reads of one version have one subject.

// version names what a field or a variable holds at a point: the write that came last, the
// negated block at which several meet, or ir.None for what it held on entry.
type version = ir.Value

// route is how a value is reached: by members from a variable, a library's name or another value.
type route struct {
	root  any
	names []string
}

func routeOf(f *ir.Func, v ir.Value) route {
	var names []string
	for {
		v = f.Unconverted(v)
		base, name, ok := memberRead(f, v)
		if !ok {
			break
		}
		v, names = base, append(names, name)
	}
	slices.Reverse(names)
	switch in := &f.Instrs[v]; in.Op {
	case ir.OpGet:
		return route{in.Var(), names}
	case ir.OpExternal:
		return route{in.Name, names}
	default:
		return route{v, names}
	}
}

func (r route) leadsTo(other route) bool {
	return r.root == other.root && len(r.names) <= len(other.names) && slices.Equal(r.names, other.names[:len(r.names)])
}

// versionAt returns the version, just before the point at, of a variable or of a member of the
// object base.below.
func (f *function) versionAt(name any, base ir.Value, below []string, at point) version {
	all := f.p.writesIn(f.Func, name)
	if text, ok := name.(string); ok && anyEntry(text) != text {
		all = slices.Concat(all, f.p.writesIn(f.Func, anyEntry(text)))
	}
	if len(all) == 0 {
		return ir.None
	}
	object := routeOf(f.Func, base)
	object.names = append(object.names, below...)
	var writes []ir.Value
	for _, w := range all {
		// A store names its field outright, which is reason enough to distrust any other of that name.
		named := f.Instrs[w.at].Op == ir.OpStore && f.Instrs[w.at].Name != ir.Element
		if named || w.object == ir.None || routeOf(f.Func, w.object).leadsTo(object) || f.p.Points.MayAlias(f.IDOf(w.object), f.IDOf(base)) {
			writes = append(writes, w.at)
		}
	}
	if len(writes) == 0 {
		return ir.None
	}
	slices.Sort(writes)
	if last := lastWrite(f.Func, writes, at); last != ir.None {
		return last
	}
	return f.entryVersions(writes)[at.block]
}

func (f *function) entryVersions(writes []ir.Value) []version {
	key := fmt.Sprint(writes)
	if f.versions == nil {
		f.versions = map[string][]version{}
	}
	if f.versions[key] == nil {
		f.versions[key] = entryVersions(f.Func, writes)
	}
	return f.versions[key]
}

// point is the moment just before an instruction of a block, or the block's end.
type point struct {
	block int32
	index ir.Value
}

func before(f *ir.Func, v ir.Value) point { return point{f.Instrs[v].Block, v} }

func after(f *ir.Func, v ir.Value) point { return point{f.Instrs[v].Block, v + 1} }

func endOf(f *ir.Func, block int32) point { return point{block, f.Blocks[block].End} }

// lastWrite returns the last of the sorted writes that lies before a point in its block, or ir.None.
func lastWrite(f *ir.Func, writes []ir.Value, at point) version {
	if i, _ := slices.BinarySearch(writes, at.index); i > 0 && writes[i-1] >= f.Blocks[at.block].First {
		return writes[i-1]
	}
	return ir.None
}

// entryVersions returns the version on entry to each block. Blocks are in reverse postorder, so
// the first pass leaves out only back edges, and a block where versions have met stays one.
func entryVersions(f *ir.Func, writes []ir.Value) []version {
	entries := make([]version, len(f.Blocks))
	for pass, changed := 0, true; changed; pass++ {
		changed = pass == 0
		for b := int32(1); int(b) < len(entries); b++ {
			met, entry, known := version(-b), entries[b], false
			if entry == met {
				continue
			}
			for _, p := range f.Blocks[b].Preds {
				if pass == 0 && p >= b {
					continue
				}
				left := lastWrite(f, writes, endOf(f, p))
				if left == ir.None {
					left = entries[p]
				}
				if known && left != entry {
					left = met
				}
				entry, known = left, true
			}
			changed, entries[b] = changed || entry != entries[b], entry
		}
	}
	return entries
}
