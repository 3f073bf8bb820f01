package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// A function that is handed many different paths, as a plugin hook is, mostly carries them
// through without looking at them. All the paths whose first field it never names enter
// it as one opaque field, and get their own names back when they return.

// maxSearched is how many functions are searched for the fields that a callee names.
const maxSearched = 48

// Observe records that something other than the IR, such as a sink, looks at a path.
func (g *Graph) Observe(path Path) {
	for _, f := range g.Paths.lists[path] {
		g.observed[f] = true
	}
}

// entering returns the path under which a formal gets data.
func (g *Graph) entering(formal Var, path Path) Path {
	ps := g.Paths
	head := ps.head(path)
	if !g.crowded(formal, g.options.Crowd/2) || path == Empty || ps.kind(head) != named || !ps.Whole(head) || !ps.Data(path) {
		return path
	}
	if g.observed[head] || g.namedBy(g.frameOf(formal))[ps.Name(head)] {
		return path
	}
	d := ps.fields[head].dialect
	if ps.tails[path] == Empty {
		return ps.Of(ps.Field(d, opaqueHead))
	}
	return ps.Of(ps.Field(d, opaqueHead), ps.intern(fieldInfo{name: opaqueTail, dialect: d, kind: tailField}))
}

// The opaque field, and what follows it. A computed key may select the first only.
const (
	opaqueHead = "<field>"
	opaqueTail = "<rest>"
)

func (ps *Paths) opaque(f Field) bool { return ps.kind(f) == tailField || ps.Name(f) == opaqueHead }

// restore puts the path that entered a callee in place of the opaque fields of an exit.
func (g *Graph) restore(exit, entered, original Path) Path {
	ps := g.Paths
	fields := ps.lists[exit]
	n := slices.IndexFunc(fields, ps.opaque)
	if n < 0 || entered == original || entered == Empty || !ps.opaque(ps.head(entered)) {
		return exit
	}
	if ps.kind(fields[n]) == tailField {
		original = ps.tails[original]
	}
	return ps.Truncate(ps.Join(ps.Of(fields[:n]...), original))
}

// namedBy returns the fields that a function and its nearest callees read or write by name.
func (g *Graph) namedBy(f *ir.Func) map[string]bool {
	names, ok := g.named[f]
	if ok {
		return names
	}
	names = map[string]bool{}
	queue, seen := []*ir.Func{f}, map[*ir.Func]bool{f: true}
	for i := 0; i < len(queue); i++ {
		for v := range queue[i].Instrs {
			switch in := &queue[i].Instrs[v]; in.Op {
			case ir.OpLoad, ir.OpStore:
				names[in.Name] = true
			case ir.OpSpread:
				for _, excepted := range in.Args[2:] {
					names[queue[i].Instrs[excepted].Name] = true
				}
			}
		}
		for _, s := range g.sitesIn(queue[i]) {
			for _, callee := range s.Targets {
				if !seen[callee] && len(queue) < maxSearched {
					seen[callee], queue = true, append(queue, callee)
				}
			}
		}
	}
	g.named[f] = names
	return names
}
