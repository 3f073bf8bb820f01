package fieldprop

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// frame holds what order and overwriting need to know of one function. It is made when
// data first reaches the function.
type frame struct {
	g     *Graph
	f     *ir.Func
	loops bool
	// The last instruction that writes each field name, and each variable.
	lastStore map[string]ir.Value
	lastSet   map[*ir.Var]ir.Value
	writes    []write // by key, and then as they were found

	search  uint32
	visited []uint32
	work    []point
	stops   []ir.Value
	fields  []Field
}

// overwrite says that an instruction replaces base.field.
type overwrite struct {
	at, base ir.Value
	field    Field
}

// write is an overwrite under the canonical name of its place.
type write struct {
	key    writeKey
	at     ir.Value
	fields []Field
}

// writeKey is the root and first field of a canonical name.
type writeKey uint64

func keyOf(root Var, first Field) writeKey { return writeKey(root)<<32 | writeKey(first) }

// writesFrom returns the writes from the first that has at least a key.
func (fr *frame) writesFrom(key writeKey) []write {
	i, _ := slices.BinarySearchFunc(fr.writes, key, func(w write, key writeKey) int { return cmp.Compare(w.key, key) })
	return fr.writes[i:]
}

// writesBelow reports whether some overwrite has the root of a value's canonical name.
func (fr *frame) writesBelow(v ir.Value) bool {
	if len(fr.writes) == 0 {
		return false
	}
	var root Var
	root, fr.fields = fr.canonical(v, fr.fields[:0])
	writes := fr.writesFrom(keyOf(root, 0))
	return len(writes) > 0 && Var(writes[0].key>>32) == root
}

// Overwrite records that an instruction replaces what the one field of path held in base.
func (g *Graph) Overwrite(f *ir.Func, at, base ir.Value, path Path) {
	if fields := g.Paths.lists[path]; len(fields) == 1 {
		g.overwrites[f] = append(g.overwrites[f], overwrite{at, base, fields[0]})
	}
}

func (g *Graph) frame(f *ir.Func) *frame {
	if fr := g.frames[f.ID]; fr != nil {
		return fr
	}
	fr := &frame{g: g, f: f, visited: make([]uint32, len(f.Blocks))}
	g.frames[f.ID] = fr
	for b := range f.Blocks {
		fr.loops = fr.loops || slices.ContainsFunc(f.Blocks[b].Succs, func(s int32) bool { return int(s) <= b })
	}
	all := g.overwritesIn(f, limits.SetterDepth)
	if len(all) == 0 {
		return fr
	}
	fr.lastStore, fr.lastSet, fr.writes = map[string]ir.Value{}, map[*ir.Var]ir.Value{}, make([]write, 0, len(all))
	for v := range f.Instrs {
		switch in := &f.Instrs[v]; in.Op {
		case ir.OpStore:
			fr.lastStore[in.Name] = ir.Value(v)
		case ir.OpSet:
			fr.lastSet[in.Var()] = ir.Value(v)
		default:
		}
	}
	for _, o := range all {
		if kind := g.Paths.kind(o.field); kind == named || kind == keyed || kind == cellField {
			root, fields := fr.canonical(o.base, nil)
			fields = append(fields, o.field)
			fr.writes = append(fr.writes, write{keyOf(root, fields[0]), o.at, fields})
		}
	}
	slices.SortStableFunc(fr.writes, func(a, b write) int { return cmp.Compare(a.key, b.key) })
	return fr
}

// overwritesIn lists the overwrites of a function, with those that its callees always make.
func (g *Graph) overwritesIn(f *ir.Func, depth int) []overwrite {
	all := slices.Clone(g.overwrites[f])
	for v := range f.Instrs {
		switch in := &f.Instrs[v]; {
		case in.Op == ir.OpStore:
			all = append(all, overwrite{ir.Value(v), in.Args[0], g.Paths.Field(g.options.Dialect(f), in.Name)})
		case in.Op == ir.OpSet && !in.Var().Shared:
			all = append(all, overwrite{ir.Value(v), ir.Env, g.Paths.cell(in.Var())})
		}
	}
	for _, s := range g.sitesIn(f) {
		callee := s.Targets[0]
		if depth == 0 || s.Callback || s.Deferred || len(s.Targets) > 1 || len(callee.Instrs) > limits.SetterSize {
			continue
		}
		for _, set := range g.settingsOf(callee, depth-1) {
			if base := s.input(set.slot); base != 0 && g.extra(base) == nil {
				all = append(all, overwrite{ir.Value(s.At - f.Base), ir.Value(ir.ID(base) - f.Base), set.field})
			}
		}
	}
	return all
}

// setting says that a function always replaces a field of what it gets in a slot.
type setting struct {
	slot  Slot
	field Field
}

// settingsOf returns those of a function, and of its callees down to a depth.
func (g *Graph) settingsOf(f *ir.Func, depth int) []setting {
	key := [2]int32{f.ID, int32(depth)}
	settings, known := g.settings[key]
	if !known {
		for _, o := range g.overwritesIn(f, depth) {
			if slot, ok := formalSlot(f, o.base); ok && slot != EnvSlot && f.Always(f.Instrs[o.at].Block) {
				settings = append(settings, setting{slot, o.field})
			}
		}
		g.settings[key] = settings
	}
	return settings
}

func (g *Graph) sitesIn(f *ir.Func) []Site { return g.Sites[g.sitesOf[f.ID][0]:g.sitesOf[f.ID][1]] }

func formalSlot(f *ir.Func, v ir.Value) (Slot, bool) {
	switch in := &f.Instrs[v]; {
	case v == ir.Env:
		return EnvSlot, true
	case v == ir.This:
		return ThisSlot, true
	case in.Op == ir.OpParam:
		return FirstArg + Slot(in.Index), true
	}
	return 0, false
}

// canonical names a value by the loads that lead to it, so that two reads of a.b are known
// to be one object. It stops at a load whose field the function writes afterwards.
func (fr *frame) canonical(v ir.Value, fields []Field) (Var, []Field) {
	g, f := fr.g, fr.f
	for range limits.Canonical {
		in := &f.Instrs[v]
		switch {
		case in.Op == ir.OpCopy && len(in.Args) == 1:
			v = in.Args[0]
		case in.Op == ir.OpLoad && in.Name != ir.Element && fr.lastStore[in.Name] < v:
			fields = slices.Insert(fields, 0, g.Paths.Field(g.options.Dialect(f), in.Name))
			v = in.Args[0]
		case in.Op == ir.OpGet && fr.lastSet[in.Var()] < v:
			if in.Var().Shared {
				return g.Cell(in.Var(), in.Var().Name), fields
			}
			return Var(f.IDOf(ir.Env)), slices.Insert(fields, 0, g.Paths.cell(in.Var()))
		default:
			return Var(f.IDOf(v)), fields
		}
	}
	return Var(f.IDOf(v)), fields
}

// overwriting returns the instructions that replace v.path or a field on the way to it,
// in a buffer that the next call reuses.
func (fr *frame) overwriting(v ir.Value, path []Field) []ir.Value {
	fr.stops = fr.stops[:0]
	if len(fr.writes) == 0 || len(path) == 0 {
		return fr.stops
	}
	root, fields := fr.canonical(v, fr.fields[:0])
	own := len(fields)
	fields = append(fields, path...)
	fr.fields = fields
	key := keyOf(root, fields[0])
	for _, w := range fr.writesFrom(key) {
		if w.key != key {
			break
		}
		if n := len(w.fields); own < n && n <= len(fr.fields) && slices.Equal(w.fields, fr.fields[:n]) {
			fr.stops = append(fr.stops, w.at)
		}
	}
	return fr.stops
}
