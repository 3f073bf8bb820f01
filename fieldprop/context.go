package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// Context says how data came to be in a frame.
type Context uint32

const (
	// Inside is the context of data that arose in the frame or its callees. It returns to
	// every caller.
	Inside Context = iota
	// Outside is the context of data that code without source passed in. It does not return
	// to the scanned callers, who passed something else.
	Outside
	// Passed is the context of data that a caller passed in. It returns by summaries.
	Passed

	noContext = ^Context(0)
)

type context struct {
	passed  bool
	callers chain  // the calls that led here, kept only where they decide a target
	needs   demand // for data that came back from a callee, what a caller must have passed
}

// chain is an interned list of sites, innermost first. Zero is the empty list.
type chain uint32

type chainLink struct {
	site  uint32
	outer chain
	depth uint8
}

// demand says that the function in slot.path, when called at site, must be target.
type demand struct {
	target *ir.Func
	site   uint32
	slot   Slot
	path   Path
}

// A call through a parameter resolves per caller within these bounds, and for all callers
// together beyond them.
const (
	maxChainDepth    = 4
	maxChainsPerFunc = 128
	maxOriginFields  = 3
)

type contexts struct {
	all      []context
	ids      map[context]Context
	chains   []chainLink
	chainIDs map[chainLink]chain
	counts   map[*ir.Func]int
	deciding map[*ir.Func]uint64 // a bit for each slot that decides the target of some call
	resolved map[resolution][]*ir.Func
}

type resolution struct {
	v    Var
	path Path
	site uint32
}

func newContexts() contexts {
	return contexts{
		all: []context{Passed: {passed: true}}, ids: map[context]Context{{}: Inside, {passed: true}: Passed},
		chains: make([]chainLink, 1), chainIDs: map[chainLink]chain{}, counts: map[*ir.Func]int{},
		deciding: map[*ir.Func]uint64{}, resolved: map[resolution][]*ir.Func{},
	}
}

func (c *contexts) intern(x context) Context {
	id, ok := c.ids[x]
	if !ok {
		id = Context(len(c.all))
		c.all = append(c.all, x)
		c.ids[x] = id
	}
	return id
}

// descend returns the callee's context for data that goes through a site, or noContext if
// the callers that led to the site rule that callee out.
func (g *Graph) descend(e Context, site uint32, callee *ir.Func) Context {
	c := &g.contexts
	callers, s := c.all[e].callers, &g.Sites[site]
	if callers != 0 && len(s.Targets) > 1 {
		v, path := s.dispatchOn(), Empty
		for at := callers; at != 0; at = c.chains[at].outer {
			slot, from, ok := g.origin(v, path)
			if !ok {
				break
			}
			v, path = g.Sites[c.chains[at].site].input(slot), from
		}
		if !g.mayCall(v, path, site, callee) {
			return noContext
		}
	}
	return c.intern(context{passed: true, callers: g.extend(callers, site, callee)})
}

func (g *Graph) extend(outer chain, site uint32, callee *ir.Func) chain {
	c := &g.contexts
	slots := g.deciding(callee)
	if slots == 0 || g.options.Resolve == nil {
		return 0
	}
	if c.chains[outer].depth == maxChainDepth || g.forwarded(&g.Sites[site], slots) == 0 {
		outer = 0
	}
	link := chainLink{site, outer, c.chains[outer].depth + 1}
	id, ok := c.chainIDs[link]
	if !ok {
		if c.counts[callee] == maxChainsPerFunc {
			return 0
		}
		c.counts[callee]++
		id = chain(len(c.chains))
		c.chains = append(c.chains, link)
		c.chainIDs[link] = id
	}
	return id
}

// ascend returns the context, in the caller, for data that arose in a callee and leaves it
// through a slot at a site; or noContext if it does not return there.
func (g *Graph) ascend(e Context, site uint32, callee *ir.Func, slot Slot) Context {
	c, s := &g.contexts, &g.Sites[site]
	if c.all[e].passed || e == Outside && slot != EnvSlot {
		return noContext
	}
	if d := c.all[e].needs; d.target != nil {
		v := s.input(d.slot)
		if !g.mayCall(v, d.path, d.site, d.target) {
			return noContext
		}
		if from, path, ok := g.origin(v, d.path); ok {
			return c.intern(context{needs: demand{d.target, d.site, from, path}})
		}
	}
	if len(s.Targets) > 1 && g.options.Resolve != nil {
		if from, path, ok := g.origin(s.dispatchOn(), Empty); ok {
			return c.intern(context{needs: demand{callee, site, from, path}})
		}
	}
	return Inside
}

// dispatchOn returns the variable whose value picks the target.
func (s *Site) dispatchOn() Var {
	if s.Callee != 0 {
		return s.Callee
	}
	return s.This
}

// deciding returns the slots of a function that pick the target of a call in it or below it.
func (g *Graph) deciding(f *ir.Func) uint64 {
	slots, ok := g.contexts.deciding[f]
	if ok {
		return slots
	}
	g.contexts.deciding[f] = 0
	sites := g.sitesIn(f)
	for i := range sites {
		if s := &sites[i]; len(s.Targets) > 1 {
			if slot, _, ok := g.origin(s.dispatchOn(), Empty); ok {
				slots |= 1 << slot
			}
		}
	}
	g.contexts.deciding[f] = slots
	for i := range sites {
		if s := &sites[i]; len(s.Targets) == 1 && g.forwarded(s, ^uint64(0)) != 0 {
			slots |= g.forwarded(s, g.deciding(s.Targets[0]))
		}
	}
	g.contexts.deciding[f] = slots
	return slots
}

// forwarded returns the slots of the caller that a site passes on in the given slots.
func (g *Graph) forwarded(s *Site, slots uint64) uint64 {
	var own uint64
	for slot := range FirstArg + Slot(len(s.Args)) {
		v := s.input(slot)
		if slots&(1<<slot) == 0 || v == 0 {
			continue
		}
		if from, _, ok := g.origin(v, Empty); ok {
			own |= 1 << from
		} else if closure := g.Program.Instr(g.Home(v)).Func(); closure != nil {
			for _, x := range closure.Captures {
				if from, _, ok := g.origin(v, g.Paths.Of(g.Paths.cell(x))); ok {
					own |= 1 << from
				}
			}
		}
	}
	return own
}

// origin reports whether v.path is always a formal's value followed by a path.
func (g *Graph) origin(v Var, path Path) (Slot, Path, bool) {
	ps := g.Paths
	for v != 0 && len(ps.lists[path]) <= maxOriginFields {
		if e := g.extra(v); e != nil {
			v, path = e.base, ps.Of(ps.Join(e.field, path)...)
			continue
		}
		f, value := g.Program.At(ir.ID(v))
		in, cell := &f.Instrs[value], ps.fields[ps.head(path)].cell
		switch slot, formal := formalSlot(f, value); {
		case value == ir.Env && cell != nil && cell.Owner == f:
			v, path = g.onlyValue(cell), ps.tails[path]
		case formal:
			return slot, path, true
		case in.Op == ir.OpCopy && len(in.Args) == 1:
			v = g.Value(f, in.Args[0])
		case in.Op == ir.OpLoad:
			v, path = g.Value(f, in.Args[0]), ps.Of(ps.Join(g.Field(f, in.Name), path)...)
		case in.Op == ir.OpGet && !in.Var().Shared && in.Var().Closure() == nil:
			v, path = g.Value(f, ir.Env), ps.Of(ps.Join(ps.Of(ps.cell(in.Var())), path)...)
		case in.Op == ir.OpClosure && cell != nil:
			v = g.Value(f, ir.Env)
		default:
			v = 0
		}
	}
	return 0, Empty, false
}

// onlyValue returns the parameter that a captured variable always holds, or zero.
func (g *Graph) onlyValue(x *ir.Var) Var {
	if f := x.Owner; x.Final() {
		for _, p := range f.Params {
			if slices.Contains(f.Names, ir.Named{Name: x.Name, Value: p.Value}) {
				return g.Value(f, p.Value)
			}
		}
	}
	return 0
}

// mayCall reports whether a site could run target if it dispatched on v.path.
func (g *Graph) mayCall(v Var, path Path, site uint32, target *ir.Func) bool {
	ps := g.Paths
	for v != 0 && g.extra(v) != nil {
		e := g.extra(v)
		v, path = e.base, ps.Of(ps.Join(e.field, path)...)
	}
	if v == 0 || !ps.Data(path) {
		return true
	}
	key := resolution{v, path, site}
	targets, ok := g.contexts.resolved[key]
	if !ok {
		var names []string
		for _, f := range ps.lists[path] {
			names = append(names, ps.Name(f))
		}
		call := g.Sites[site].At
		if g.Sites[site].Callback {
			call = 0
		}
		if found, known := g.options.Resolve(ir.ID(v), names, call); known {
			targets = found
		}
		g.contexts.resolved[key] = targets
	}
	return len(targets) == 0 || slices.Contains(targets, target)
}
