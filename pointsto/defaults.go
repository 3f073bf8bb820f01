package pointsto

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// pending holds what may yet need a default. Each default reports whether it added statements.
type pending struct {
	uncalled      []*body
	receivers     []*body        // JavaScript functions that use this
	receiverCalls []*site        // Java calls that have a receiver
	namedCalls    []*site        // calls of a method that both the program and a ".name" model define
	methodCalls   []*site        // calls of a method that no ".name" model defines
	openCalls     []*site        // Dynamic calls whose result can be an object
	namedLoads    []access       // JavaScript
	fieldLoads    []access       // Java and the mini-language
	stores        []place        // JavaScript
	unguessed     map[ir.ID]bool // the calls that had too many candidates for a guess
	namedModules  []namedModule
	namedValues   []namedValue
	bindings      []*tie
	tokens        map[token]node
	labellings    map[[2]uint32]*labelling // by object and state
	labelledAt    int                      // the size of the sets when exports were last labelled
}

// namedModule is a scanned module that some model names.
type namedModule struct {
	body  *body
	state queries.State
}

// namedValue holds functions or objects of the program to which a model gives a name.
type namedValue struct {
	at    node
	state queries.State
}

type access struct {
	place
	field    field
	base, to node  // those of the instruction, which every pass over the list needs
	seen     int32 // the size of the base's set when seedFields last examined it
}

func accessAt(p place, f field) access {
	return access{place: p, field: f, base: p.operand(0), to: p.node()}
}

// applyNamedModels applies ".name" models where a receiver lacks a method of its own.
func (a *analysis) applyNamedModels() bool {
	return sift(&a.namedCalls, func(s *site) (done, added bool) {
		n := len(a.sets.at(s.receiver()))
		if n == s.seen {
			return false, false
		}
		if s.seen = n; a.surelyScanned(a.sets, place{s.f, s.v}) {
			return false, false
		}
		if !s.described && !slices.ContainsFunc(s.expanded, isType) {
			a.applyOnce(s, a.matcher.AtName(s.f.Func, s.v), 0)
		}
		return true, true
	})
}

// passThroughUnmodelled lets a library function without a model return a function that it
// is given, as wrappers such as debounce and promisify in effect do.
func (a *analysis) passThroughUnmodelled() bool {
	return sift(&a.openCalls, func(s *site) (done, added bool) {
		if s.described {
			return true, false
		}
		if len(s.states) == 0 {
			return false, false
		}
		if a.surelyScanned(a.sets, place{s.f, s.v}) {
			return true, false
		}
		args := s.instr().Args[ir.FirstArg:]
		for _, v := range args {
			if tracked(s.f.Func, v) {
				a.cast.Append(s.id, s.f.node(v), typeClosure)
				if added = true; len(args) == 1 {
					a.cast.Append(s.id, s.f.node(v), typeModelled)
				}
			}
		}
		return true, added
	})
}

// readComputedStores lets a property that nothing defines be one that was stored under a computed key.
func (a *analysis) readComputedStores() bool {
	keyed := make([]int32, len(a.objects)) // one more than the entries of each object, once they are counted
	return sift(&a.namedLoads, func(l access) (done, added bool) {
		bases := a.sets.at(l.base)
		if !vague(a.sets.at(l.to)) || widened(bases) {
			return true, false
		}
		entries := 0
		for _, g := range bases {
			if keyed[g] == 0 {
				keyed[g] = 1
				a.chain(a.sets, g, fieldAny, func(holder object) {
					if list := a.sets.in(holder, fieldElement); !vague(list) && a.keyedObject(holder) {
						keyed[g] += int32(len(list))
					}
				})
			}
			entries = max(entries, int(keyed[g])-1)
		}
		added = entries > 0
		// So many entries are a table only in a plain object that is called into. Elsewhere they are copied data.
		if entries > a.basesLimit && (a.roles[l.to]&(isCalled|isReceiver) == 0 || slices.ContainsFunc(bases, a.instance)) {
			return true, false
		}
		if added && a.callsBuiltIn(l.place) {
			return true, false
		}
		if added {
			// An entry that was itself read under any key would make this a guess upon a guess.
			entry := a.temp()
			a.roles[entry] = a.roles[l.to] & isCalled
			a.load.Append(entry, l.base, fieldElement)
			a.cast.Append(l.to, entry, typeDefinite)
			for _, s := range a.callers[l.to] {
				s.guessed = true
				a.dynamic.Append(s.id, l.to)
				a.bindReceiver(place{s.f, s.v})
			}
		}
		return added, added
	})
}

// callsBuiltIn reports whether a load is the callee of a call that a ".name" model describes.
func (a *analysis) callsBuiltIn(p place) bool {
	return slices.ContainsFunc(a.callers[p.node()], func(s *site) bool { return s.described })
}

// keyedObject reports whether the elements of g may have names, as those of an array have not.
func (a *analysis) keyedObject(g object) bool {
	o := &a.objects[g]
	if o.kind == kindAllocated {
		in := a.prog.Instr(o.site)
		return o.keyed || a.literal(g) || in.Op == ir.OpCall && in.Call().Construct && o.state == 0
	}
	return o.kind != kindOpaque && o.kind != kindLibrary
}

// seedUnnamed is seedUncalled for the Java methods that no call can reach. The calls that
// they make often spare the others a default.
func (a *analysis) seedUnnamed() bool {
	return sift(&a.uncalled, func(f *body) (done, added bool) {
		if f.called {
			return true, false
		}
		if !f.Traits().Classes || a.original(f.Func).closure != 0 || a.named[f.Name] && !f.Static && f.Name != "new" {
			return false, false
		}
		a.seedParameters(f)
		return true, true
	})
}

// seedUncalled gives stand-ins to the functions that no call reaches. That covers the
// closures that only a library without a model calls.
func (a *analysis) seedUncalled() bool {
	return sift(&a.uncalled, func(f *body) (done, added bool) {
		if !f.called {
			a.seedParameters(f)
		}
		return true, !f.called
	})
}

func (a *analysis) seedParameters(f *body) {
	for _, p := range f.Params {
		switch y := f.node(p.Value); {
		case !tracked(f.Func, p.Value):
		case f.Traits().Classes:
			a.seedType(f, y, p.Type)
		case !f.Traits().Libraries:
			a.fresh(place{f, p.Value}, y, kindAllocated)
		default:
			a.seed.Append(y, unknown, f.id)
		}
	}
	if f.Traits().Classes {
		a.seedSelf(f)
	}
}

// seedFields fills the fields that are read but hold nothing: in Java those of stand-ins,
// whose constructors may not have run on them, and in the mini-language all.
func (a *analysis) seedFields() bool {
	filled := map[[2]uint32]bool{}
	// Fields only fill, so a load needs another look only if its base has gained an object.
	return siftInPlace(&a.fieldLoads, func(l *access) (done, added bool) {
		bases := a.sets.at(l.base)
		if len(bases) == int(l.seen) {
			return false, false
		}
		l.seen = int32(len(bases))
		for _, g := range bases {
			key := [2]uint32{g, l.field}
			switch {
			case len(a.sets.in(g, l.field)) > 0 || filled[key]:
			case l.f.Traits().Classes && a.objects[g].kind == kindStandIn:
				a.seedType(l.f, l.to, l.instr().Field().Type)
				return true, true
			case !l.f.Traits().Libraries && g > anyData:
				filled[key], added = true, true
			}
		}
		if added {
			initial := a.temp()
			a.fresh(l.place, initial, kindAllocated)
			a.store.Append(l.base, l.field, initial)
		}
		return added, added
	})
}

// seedStoreBases gives an object to an unknown JavaScript value that is stored into, so
// that what is stored can be read back.
func (a *analysis) seedStoreBases() bool {
	seeded := map[slot]object{}
	return sift(&a.stores, func(p place) (done, added bool) {
		base := origin(p.f, p.instr().Args[0])
		if list := a.sets.at(p.operand(0)); !vague(list) || widened(list) {
			return true, false
		}
		// The value stands for its variable, or for its property of the global object.
		in, home := base.instr(), slot{base.node(), 0}
		global := in.Op == ir.OpLoad && in.Name != ir.Element && isGlobal(origin(p.f, in.Args[0]).instr())
		if global {
			home = slot{0, a.fieldOf(p.f, in)}
		} else if in.Op == ir.OpGet {
			home.of = a.cell(p.f, in.Var())
		}
		if seeded[home] == 0 {
			seeded[home] = a.newObject(objectInfo{kind: kindOpaque, site: base.id(), depth: p.f.depth})
		}
		a.seed.Append(base.node(), seeded[home], p.f.id)
		if global {
			a.store.Append(base.operand(0), home.field, base.node())
		} else if in.Op == ir.OpGet {
			a.storeStatic.Append(home.of, base.node())
		}
		return true, true
	})
}

func isGlobal(in *ir.Instr) bool { return in.Op == ir.OpExternal && in.Name == "global" }
