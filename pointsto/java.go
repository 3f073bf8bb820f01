package pointsto

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
)

// java is the state that only Java needs.
type java struct {
	selectors map[string]bool // those that have a body somewhere
	named     map[string]bool // the names of the methods that some call may reach
	written   []bool          // by Var.ID
	lambdas   map[*hierarchy.Type][]*ir.Func
	instances map[*hierarchy.Type][]object
	byType    map[typeCall]*typeTargets

	injectedNames map[string]bool // of the fields that code without source may set
}

type typeCall struct {
	owner    *hierarchy.Type
	selector string
}

type typeTargets struct {
	funcs []*ir.Func
	open  bool
	many  bool // they were too many to guess
}

func newJava(prog *ir.Program) java {
	j := java{
		selectors: map[string]bool{}, named: map[string]bool{}, written: make([]bool, len(prog.Vars)),
		lambdas: map[*hierarchy.Type][]*ir.Func{}, instances: map[*hierarchy.Type][]object{},
		byType: map[typeCall]*typeTargets{}, injectedNames: map[string]bool{},
	}
	for _, c := range prog.Classes {
		for selector := range c.Dispatch {
			j.selectors[selector] = true
		}
	}
	return j
}

// injected reports whether a framework may set a field, whatever the program stores in it.
func injected(f *ir.Field) bool {
	return slices.ContainsFunc(f.Annotations, func(note ir.Annotation) bool {
		switch dotted.Last(note.Name) {
		case "Inject", "Autowired", "Resource", "EJB", "Reference", "Context":
			return true
		}
		return false
	})
}

// noteNamed records the name of a method that a call may reach through an object.
func (a *analysis) noteNamed(f *body, in *ir.Instr) {
	if call := in.Call(); f.Traits().Classes && in.Args[ir.ThisArg] != ir.None {
		a.named[call.Name] = true
	}
}

func (a *analysis) javaCall(p place) {
	f, in, i := p.f, p.instr(), p.node()
	call, receiver := in.Call(), p.operand(ir.ThisArg)
	if call.Construct {
		if receiver = i; tracked(f.Func, p.v) {
			a.alloc.Append(i, a.allocation(p), f.id)
		}
	}
	var s *site
	switch {
	case call.Kind == ir.Virtual:
		owner := a.types.Named(call.Owner, f.File)
		if call.Owner != "java.lang.String" && (a.selectors[call.Selector] || owner.LambdaAnswers(call.Name)) {
			s = a.newSite(p)
			s.owner = owner
			a.virtual.Append(i, receiver)
		}
	case call.Kind == ir.Dynamic:
		s = a.newSite(p)
		a.dynamic.Append(i, p.operand(ir.CalleeArg))
	case !hasBody(call.Target):
	case receiver == 0:
		s = a.newSite(p)
		a.static.Append(i, a.original(call.Target).id, f.id)
	default:
		s = a.newSite(p)
		a.special.Append(i, receiver, a.original(call.Target).id)
	}
	if s != nil && receiver != 0 {
		a.receiverCalls = append(a.receiverCalls, s)
	}
	// A model can only move an object if the call has two places for one.
	places := engine.Bool(tracked(f.Func, p.v))
	for _, v := range in.Args {
		places += engine.Bool(tracked(f.Func, v))
	}
	gives := places > 1 && a.applyAtCall(p, a.matcher.At(f.Func, p.v), 0)
	if s != nil {
		s.gives = gives
	} else if !gives {
		a.javaResult(p)
	}
}

// javaResult gives a call the objects that code without source may return.
func (a *analysis) javaResult(p place) {
	switch in := p.instr(); {
	case !tracked(p.f.Func, p.v) || in.Call().Construct:
	case strings.HasPrefix(in.Type, "java.util.") || strings.HasSuffix(in.Type, "[]") || a.options.Whole && len(a.prog.ClassesNamed(in.Type)) == 0:
		a.fresh(p, p.node(), kindOpaque)
	default:
		a.seedType(p.f, p.node(), in.Type)
	}
}

// seedType makes y any object of a declared type.
func (a *analysis) seedType(f *body, y node, typ string) {
	if !reference(typ) {
		return
	}
	for _, h := range a.instancesOf(a.types.Named(typ, f.File)) {
		a.seed.Append(y, h, f.id)
	}
}

// instancesOf returns a stand-in for each class that an object of type t may have, or the
// unknown object if they are many or not all in the source.
func (a *analysis) instancesOf(t *hierarchy.Type) []object {
	if t.Class == nil {
		return onlyUnknown
	}
	list, ok := a.instances[t]
	if ok {
		return list
	}
	var concrete []*hierarchy.Type
	open := false
	for _, d := range t.Descendants() {
		if open = open || len(a.lambdas[d]) > 0; !d.Class.Abstract {
			concrete = append(concrete, d)
		}
	}
	if len(concrete) > a.limits.StandIns {
		concrete = nil
	}
	for _, d := range concrete {
		list = append(list, a.standIn(d))
	}
	if open || len(list) == 0 {
		list = append(list, unknown)
	}
	a.instances[t] = list
	return list
}

var onlyUnknown = []object{unknown}

// seedSelf gives a method the receivers that code without source may call it on.
func (a *analysis) seedSelf(f *body) {
	if f.selfed || f.Class == nil || f.Static || f.Init || a.original(f.Func).closure != 0 {
		return
	}
	f.selfed = true
	t, this := a.types.Of(f.Class), f.node(ir.This)
	if t == nil {
		return
	}
	selector := ""
	for s, method := range f.Class.Dispatch {
		if method == f.Func && (selector == "" || s < selector) {
			selector = s
		}
	}
	own := true
	for _, h := range a.instancesOf(t) {
		if h == unknown || selector == "" || a.objects[h].typ.Lookup(selector) == f.Func {
			a.seed.Append(this, h, f.id)
			own = own && h == unknown
		}
	}
	if own {
		a.seed.Append(this, a.standIn(t), f.id)
	}
}

// bodyFor returns the function that a virtual call runs on h. ok is false if h cannot be
// its receiver at all.
func (a *analysis) bodyFor(s *site, h object) (target *ir.Func, ok bool) {
	o := &a.objects[h]
	if o.kind == kindSummary {
		return nil, false
	}
	if s.v == ir.None {
		if o.typ != nil {
			return o.typ.Functional(), true
		}
		return o.function(), true
	}
	switch call := s.instr().Call(); {
	case o.kind == kindClosure && hasBody(call.Target):
		return call.Target, true
	case o.kind == kindClosure:
		if s.owner.LambdaAnswers(call.Name) {
			return o.fn.Func, a.lambdaFits(o, s.owner)
		}
		return nil, true
	case o.typ != nil:
		return o.typ.Lookup(call.Selector), o.typ.MayBe(s.owner)
	}
	return nil, true
}

func (a *analysis) lambdaFits(o *objectInfo, owner *hierarchy.Type) bool {
	typ := a.prog.Instr(o.site).Type
	return typ == "" || a.types.Named(typ, o.fn.File).MayBe(owner)
}

// implements is the functor of that name.
func (a *analysis) implements(i node, h object) engine.Value {
	switch f, ok := a.bodyFor(a.sites[i], h); {
	case !ok || !hasBody(f):
		return noFunc
	case f == a.objects[h].function():
		return a.objects[h].fn.id
	default:
		return a.original(f).id
	}
}

// classUnknown reports whether h may be of any class that its declared type allows.
func (a *analysis) classUnknown(h object) bool {
	o := &a.objects[h]
	return o.kind.foreign() || o.kind == kindStandIn && o.typ != nil && o.typ.Class.Abstract
}

// answerMisses follows up the virtual calls that met an object without the method.
func (a *analysis) answerMisses() (added bool) {
	fresh(a.db.Relation("Missed"), &a.misses, func(t []engine.Value) {
		s := a.sites[t[0]]
		if _, ok := a.bodyFor(s, t[1]); !ok || s.v == ir.None {
			return
		}
		if added = true; a.classUnknown(t[1]) {
			a.fallBack(s)
		} else {
			s.open = true
		}
		a.leaveSource(s)
	})
	return added
}

func (a *analysis) leaveSource(s *site) {
	if s.open && !s.gives {
		s.gives = true
		a.javaResult(place{s.f, s.v})
	}
}

// resolveByType resolves the Java calls whose receiver has no object that fits.
func (a *analysis) resolveByType() bool {
	return sift(&a.receiverCalls, func(s *site) (done, added bool) {
		call, receivers := s.instr().Call(), a.sets.at(s.receiver())
		switch {
		case call.Kind == ir.Virtual:
			if slices.ContainsFunc(receivers, func(h object) bool { _, ok := a.bodyFor(s, h); return ok }) {
				return true, false
			}
			a.fallBack(s)
			a.leaveSource(s)
		case len(receivers) > 0 || call.Construct && tracked(s.f.Func, s.v) || call.Target == nil:
			return true, false
		default:
			a.callOnAny(s, call.Target)
		}
		return true, true
	})
}

// fallBack gives a call the targets that the declared type of its receiver allows.
func (a *analysis) fallBack(s *site) {
	if s.fellBack {
		return
	}
	s.fellBack = true
	a.roles[s.id] &^= isIdle
	targets := a.targetsByType(s.owner, s.instr().Call())
	if s.open = s.open || targets.open; targets.many {
		a.unguessed[s.at] = true
	}
	if len(targets.funcs) > limits.GuessesPastBudget && a.pastLargeBudget() {
		s.open = true
		a.lose(slot{s.id, 0})
		return
	}
	for _, q := range targets.funcs {
		s.guessed = true
		a.callOnAny(s, q)
	}
}

// callOnAny lets a call reach a method on any object, or a lambda in any context.
func (a *analysis) callOnAny(s *site, q *ir.Func) {
	if a.withinPicked(q) {
		a.anyCallers[q] = append(a.anyCallers[q], s)
		for _, b := range a.versions[q] {
			a.static.Append(s.id, b.id, s.f.id)
		}
		return
	}
	b := a.original(q)
	if a.static.Append(s.id, b.id, s.f.id); !a.picked(b) {
		a.seedSelf(b)
	}
}

func (a *analysis) targetsByType(owner *hierarchy.Type, call *ir.Call) *typeTargets {
	key := typeCall{owner, call.Selector}
	if t := a.byType[key]; t != nil {
		return t
	}
	t := &typeTargets{open: owner.Class == nil}
	a.byType[key] = t
	if owner.Name == "java.lang.Object" || owner.Class == nil && everywhere(owner.Name) {
		t.open = true
		return t
	}
	for _, d := range owner.Descendants() {
		if body := d.Lookup(call.Selector); hasBody(body) {
			t.funcs = append(t.funcs, body)
		} else if !d.Class.Abstract {
			t.open = true
		}
		if len(a.lambdas[d]) > 0 && !hasBody(call.Target) && d.LambdaAnswers(call.Name) {
			t.funcs = append(t.funcs, a.lambdas[d]...)
		}
	}
	if t.funcs = sortFuncs(t.funcs); owner.Class == nil && strings.HasPrefix(owner.Name, "java.") && len(t.funcs) > limits.PlatformOverrides {
		t.funcs, t.many = nil, true
	}
	t.open = t.open || len(t.funcs) == 0
	return t
}

// everywhere reports whether a library type is so common that an unknown object of it is
// hardly ever one of the program's own.
func everywhere(name string) bool {
	return strings.HasPrefix(name, "java.lang.") || strings.HasPrefix(name, "java.util.")
}

func sortFuncs(funcs []*ir.Func) []*ir.Func {
	slices.SortFunc(funcs, func(a, b *ir.Func) int { return int(a.ID - b.ID) })
	return slices.Compact(funcs)
}
