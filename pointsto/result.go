package pointsto

import (
	"encoding/binary"
	"slices"
	"sync"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
	"github.com/spoor-sast/spoor/queries"
)

// Result is the outcome of an analysis, without contexts. It is safe for concurrent use,
// and the slices that it returns must not be changed.
type Result struct {
	a    *analysis
	sets *sets
	db   *engine.Database

	flavour contexts.Flavour
	algebra contexts.Algebra
	elapsed time.Duration  // in the run that db holds
	graph   contexts.Graph // without contexts, if a flavour was asked for

	named    []bool     // by object: it, or one of its prototypes, has a state or a label
	readings sync.Map   // the answers of member
	mu       sync.Mutex // guards the class hierarchy, which fills in as it is asked
}

// Object is an abstract object. Objects compare with ==.
type Object struct {
	Site  ir.ID     // the instruction that makes it; 0 for a stand-in or a library value
	Class *ir.Class // its Java class, if that has source
	id    object
}

func newResult(a *analysis) *Result {
	r := &Result{a: a, sets: a.sets, db: a.db, algebra: contexts.None()}
	r.gatherTargets()
	return r
}

// gatherTargets reads the call graph from the last run. A scan keeps the earlier targets of
// a call that has lost them all, since they kept the defaults from giving it others.
func (r *Result) gatherTargets() {
	targets := map[*site][]*ir.Func{}
	calls := r.db.Relation("Call")
	for i := range calls.Len() {
		t := calls.At(i)
		s, q := r.a.sites[t[0]], r.a.bodies[t[1]].Func
		if old := targets[s]; hasBody(q) && r.algebra.Feasible(t[2]) && (old == nil || old[len(old)-1] != q) {
			targets[s] = append(old, q)
		}
	}
	for _, s := range r.a.sites {
		if s != nil && (targets[s] != nil || r.a.options.Whole) {
			s.targets = sortFuncs(targets[s])
		}
	}
}

// Matcher returns the one that the program was analysed with.
func (r *Result) Matcher() *queries.Matcher { return r.a.matcher }

// Database returns the relations of the last run of the rules.
func (r *Result) Database() *engine.Database { return r.db }

// Release frees the relations, which are most of a result's memory, and returns the work of
// each rule. Database then returns nil, and Stats must not be called.
func (r *Result) Release() []engine.RuleStats {
	stats, a := r.db.Stats(), r.a
	r.db, r.algebra, a.db, a.statements = nil, nil, nil, statements{}
	a.widening, a.pending, a.offers, a.carriers = widening{}, pending{}, nil, nil
	a.recovery = recovery{}
	a.callers, a.allocations, a.watched, a.contexts, a.asked, a.awaited = nil, nil, nil, nil, nil, nil
	return stats
}

// Targets returns the functions with a body that a call may run, sorted by ID.
func (r *Result) Targets(call ir.ID) []*ir.Func {
	if s := r.a.sites[call]; s != nil {
		return s.targets
	}
	return nil
}

// Open reports whether a call may run code without source.
func (r *Result) Open(call ir.ID) bool {
	s := r.a.sites[call]
	if s == nil {
		return !r.a.prog.Instr(call).Call().Implicit
	}
	switch c := s.instr().Call(); {
	case c.Implicit:
		return false
	case len(s.targets) == 0:
		return true
	case s.open:
		return c.Kind != ir.Virtual || r.extensible(s)
	case c.Kind == ir.Dynamic:
		return !r.a.surelyScanned(r.sets, place{s.f, s.v})
	case c.Kind == ir.Virtual:
		// Strings and boxed numbers have no objects, but they are of these types.
		return c.Owner == "java.lang.Object" || c.Owner == "java.lang.CharSequence" || c.Owner == "java.lang.Comparable"
	}
	return false
}

// extensible reports whether the declared type of a call's receiver leaves room for a body without source.
func (r *Result) extensible(s *site) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.a.targetsByType(s.owner, s.instr().Call()).open
}

// Models returns the models that apply at an instruction.
func (r *Result) Models(instr ir.ID) []*queries.Model {
	p := r.a.placeOf(instr)
	f, v := p.f.Func, p.v
	m, in := r.a.matcher, &f.Instrs[v]
	models := slices.Clip(m.At(f, v))
	add := func(more []*queries.Model) {
		for _, model := range more {
			if !slices.Contains(models, model) {
				models = append(models, model)
			}
		}
	}
	if in.Op == ir.OpCall {
		for _, target := range r.Targets(instr) {
			add(m.AtTarget(f, v, target))
		}
	}
	if !f.Traits().Properties || in.Op == ir.OpCall && in.Call().Implicit {
		return models
	}
	for _, s := range r.states(p) {
		add(m.AtState(f, v, s))
	}
	if in.Op == ir.OpLoad || in.Op == ir.OpStore {
		for _, h := range r.sets.at(p.operand(0)) {
			add(m.AtHolder(f, v, r.a.objects[h].state))
			for _, s := range r.a.labels[h] {
				add(m.AtHolder(f, v, s))
			}
		}
	}
	if named := m.AtName(f, v); len(named) > 0 &&
		(in.Op != ir.OpCall || !slices.ContainsFunc(models, (*queries.Model).Describes) && r.Open(instr)) {
		add(named)
	}
	return models
}

func (r *Result) findNamed() {
	a := r.a
	r.named = make([]bool, len(a.objects))
	var work []object
	for g := range a.objects {
		if a.objects[g].state != 0 || len(a.labels[object(g)]) > 0 {
			work = append(work, object(g))
		}
	}
	for heirs := r.sets.heirs(); len(work) > 0; {
		g := work[len(work)-1]
		if work = work[:len(work)-1]; !r.named[g] {
			r.named[g], work = true, append(work, heirs[g]...)
		}
	}
}

// states returns those of a call's callee, of the property that is read or written, or of a value.
func (r *Result) states(p place) (states []queries.State) {
	a, in := r.a, p.instr()
	add := func(s queries.State) {
		if s != 0 && !slices.Contains(states, s) {
			states = append(states, s)
		}
	}
	each := func(h object, do func(queries.State)) {
		if s := a.objects[h].state; s != 0 {
			do(s)
		}
		for _, s := range a.labels[h] {
			do(s)
		}
	}
	switch in.Op {
	case ir.OpCall:
		for _, h := range r.sets.at(p.operand(ir.CalleeArg)) {
			each(h, add)
		}
	case ir.OpLoad, ir.OpStore:
		for _, name := range p.f.Fields(p.v) {
			for _, g := range r.sets.at(p.operand(0)) {
				if !r.named[g] {
					continue
				}
				a.chain(r.sets, g, max(fieldAny, a.fieldIDs[fieldKey{name, nil, true}]), func(holder object) {
					each(holder, func(s queries.State) { add(a.matcher.Member(s, name)) })
				})
			}
		}
	case ir.OpExternal:
		add(a.matcher.Module(in.Name))
	case ir.OpParam, ir.OpCopy:
		if in.Type != "" {
			add(a.matcher.Path(in.Type))
		}
	}
	return states
}

// Inside returns the models that apply to the parameters and results of a function.
func (r *Result) Inside(f *ir.Func) []queries.Site {
	sites := slices.Clip(r.a.matcher.Inside(f))
	for _, s := range r.a.labels[r.a.original(f).closure] {
		for _, site := range r.a.matcher.InsideState(f, s) {
			if !slices.Contains(sites, site) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

// follow returns what v.fields may be, and whether it may also be what a library put there.
func (r *Result) follow(v ir.ID, fields []string) (list []object, foreign bool) {
	f, _ := r.a.prog.At(v)
	list = r.sets.at(node(v))
	for _, name := range fields {
		next := r.member(r.expand(list), name, f.Traits())
		list, foreign = next.objects, foreign || next.foreign
	}
	return list, foreign
}

// reading is what a field of some objects may be.
type reading struct {
	objects []object
	foreign bool // it may also be what a library put there
}

// member is read, remembered for sets that are not small. Many values of generic code have the same set.
func (r *Result) member(list []object, name string, traits *ir.Traits) reading {
	const small = 4
	if len(list) <= small {
		return r.read(list, name, traits)
	}
	key := append(make([]byte, 0, 4*len(list)+len(name)+3), name...)
	key = append(key, 0, byte(engine.Bool(traits.Properties)), byte(engine.Bool(traits.Classes)))
	for _, g := range list {
		key = binary.LittleEndian.AppendUint32(key, g)
	}
	known, ok := r.readings.Load(string(key))
	if !ok {
		known, _ = r.readings.LoadOrStore(string(key), r.read(list, name, traits))
	}
	return known.(reading)
}

func (r *Result) read(list []object, name string, traits *ir.Traits) (found reading) {
	a := r.a
	named, known := a.fieldIDs[fieldKey{name, nil, traits.Properties}]
	add := func(hs []object) { found.objects = union(found.objects, hs) }
	for _, g := range list {
		found.foreign = found.foreign || a.objects[g].kind.foreign()
		if known {
			a.lookup(r.sets, g, named, add)
		}
		if a.madeByModel(g) {
			add(r.sets.in(g, fieldElement))
		}
		if !traits.Classes || name == ir.Element {
			continue
		}
		declared := false
		for _, held := range r.sets.held(g) {
			if a.fields[held].name == name {
				add(r.sets.in(g, held))
				declared = true
			}
		}
		found.foreign = found.foreign || a.objects[g].kind == kindStandIn && (!declared || a.injectedNames[name])
	}
	return found
}

// expand adds to a set the objects that its summaries stand for.
func (r *Result) expand(list []object) []object {
	isSummary := func(h object) bool { return r.a.objects[h].members != 0 }
	if !slices.ContainsFunc(list, isSummary) {
		return list
	}
	all, seen := slices.Clone(list), map[object]bool{}
	for i := 0; i < len(all); i++ {
		if h := all[i]; isSummary(h) && !seen[h] {
			all, seen[h] = append(all, r.sets.at(r.a.objects[h].members)...), true
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// madeByModel reports whether g is a JavaScript library's container, whose entries may have any name.
func (a *analysis) madeByModel(g object) bool {
	o := &a.objects[g]
	if o.kind != kindAllocated || o.typ != nil {
		return false
	}
	call := a.prog.Instr(o.site).Call()
	return call != nil && call.Kind == ir.Dynamic && !call.Construct
}

// Functions returns what v.fields may run when it is used as a callback, sorted by ID.
func (r *Result) Functions(v ir.ID, fields ...string) []*ir.Func {
	list, _ := r.follow(v, fields)
	return sortFuncs(r.appendFunctions(nil, r.expand(list)))
}

func (r *Result) appendFunctions(funcs []*ir.Func, list []object) []*ir.Func {
	for _, h := range list {
		f := r.a.objects[h].function()
		if t := r.a.objects[h].typ; t != nil && t.Class != nil {
			f = t.Functional()
		}
		if hasBody(f) {
			funcs = append(funcs, f)
		}
	}
	return funcs
}

// Dispatch returns the targets of a call if its callee (Dynamic) or its receiver (Virtual)
// were v.fields. known is false if that may be something whose code is not known.
func (r *Result) Dispatch(v ir.ID, fields []string, call ir.ID) (targets []*ir.Func, known bool) {
	s := r.a.sites[call]
	if s == nil {
		return nil, false
	}
	list, foreign := r.follow(v, fields)
	targets, known = r.dispatch(s, list)
	return targets, known && !foreign
}

// dispatch is Dispatch for some objects.
func (r *Result) dispatch(s *site, list []object) (targets []*ir.Func, known bool) {
	known = true
	if s.owner != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
	}
	for _, h := range r.expand(list) {
		body, fits := r.a.objects[h].function(), r.a.objects[h].kind == kindClosure || r.a.objects[h].kind.foreign()
		if s.owner != nil {
			body, fits = r.a.bodyFor(s, h)
		}
		switch {
		case !fits:
		case hasBody(body) && !r.a.classUnknown(h):
			targets = append(targets, body)
		default:
			known = false
		}
	}
	return sortFuncs(targets), known && len(targets) > 0
}

// MayAlias reports whether two values may be one object that the scanned code makes or gets
// from one call. Stand-ins and library states do not count.
func (r *Result) MayAlias(a, b ir.ID) bool {
	x, y := r.sets.at(node(a)), r.sets.at(node(b))
	if len(x) > len(y) {
		x, y = y, x
	}
	return slices.ContainsFunc(x, func(h object) bool { return r.a.objects[h].site != 0 && has(y, h) })
}

// Objects returns what v.fields may be, leaving out unknown values and library states.
func (r *Result) Objects(v ir.ID, fields ...string) []Object {
	list, _ := r.follow(v, fields)
	var objects []Object
	for _, h := range list {
		if r.listable(h) {
			objects = append(objects, r.object(h))
		}
	}
	return objects
}

// Properties returns the names of the properties that the program gives to what v.fields may be.
// Only a property that holds no constant counts.
func (r *Result) Properties(v ir.ID, fields ...string) (names []string) {
	list, _ := r.follow(v, fields)
	for _, g := range r.expand(list) {
		for _, f := range r.sets.held(g) {
			if info := r.a.fields[f]; f > fieldConstructor && info.listed && !info.index && r.a.objects[g].kind != kindLibrary {
				names = append(names, info.name)
			}
		}
	}
	return names
}

func (r *Result) object(h object) Object {
	o := Object{Site: r.a.objects[h].site, id: h}
	if t := r.a.objects[h].typ; t != nil {
		o.Class = t.Class
	}
	return o
}

// Instances returns what the receiver of a function may be.
func (r *Result) Instances(f *ir.Func) []Object {
	if !hasBody(f) {
		return nil
	}
	return r.Objects(f.IDOf(ir.This))
}

// Guessed reports whether some target of a call was found by the declared type of its receiver,
// by its name, among entries with unknown keys or through a widened set, and not by following an object to it.
func (r *Result) Guessed(call ir.ID) bool {
	s := r.a.sites[call]
	return s != nil && s.guessed && len(s.targets) > 0
}
