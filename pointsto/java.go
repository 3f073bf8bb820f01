package pointsto

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/hierarchy"
)

const (
	// maxStandIns is the most classes that a declared type is spelt out into.
	maxStandIns = 8
	// A call on an object of unknown class has at most maxTargets targets, or
	// maxLibraryTargets if it is declared as a library type.
	maxTargets        = 256
	maxLibraryTargets = 8
)

// java is the state that only Java needs.
type java struct {
	selectors map[string]bool // those that have a body somewhere
	named     map[string]bool // the names of the methods that some call may reach
	written   []bool          // by Var.ID
	lambdas   map[*hierarchy.Type][]*ir.Func
	instances map[*hierarchy.Type][]object
	byType    map[typeCall]*typeTargets
	selfed    []bool // by Func.ID: its receiver has its stand-ins
	tooWide   int

	injectedNames map[string]bool // of the fields that code without source may set
}

type typeCall struct {
	owner    *hierarchy.Type
	selector string
}

type typeTargets struct {
	funcs         []*ir.Func
	open, tooWide bool
}

func newJava(prog *ir.Program) java {
	j := java{
		selectors: map[string]bool{}, named: map[string]bool{}, written: make([]bool, len(prog.Vars)),
		lambdas: map[*hierarchy.Type][]*ir.Func{}, instances: map[*hierarchy.Type][]object{},
		byType: map[typeCall]*typeTargets{}, selfed: make([]bool, len(prog.Funcs)), injectedNames: map[string]bool{},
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
		switch note.Name[strings.LastIndexByte(note.Name, '.')+1:] {
		case "Inject", "Autowired", "Resource", "EJB", "Reference", "Context":
			return true
		}
		return false
	})
}

func (a *analysis) javaCall(p place) {
	f, in, i := p.f, p.instr(), p.node()
	call, receiver := in.Call(), p.operand(ir.ThisArg)
	if call.Construct {
		if receiver = i; tracked(f, p.v) {
			a.alloc.Append(i, a.allocation(p), funcOf(f))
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
		a.static.Append(i, funcOf(call.Target), funcOf(f))
	default:
		s = a.newSite(p)
		a.special.Append(i, receiver, funcOf(call.Target))
	}
	if s != nil && receiver != 0 {
		a.named[call.Name] = true
		a.receiverCalls = append(a.receiverCalls, s)
	}
	// A model can only move an object if the call has two places for one.
	places := bit(tracked(f, p.v))
	for _, v := range in.Args {
		places += bit(tracked(f, v))
	}
	gives := places > 1 && a.applyAtCall(p, a.matcher.At(f, p.v), 0)
	if s != nil {
		s.gives = gives
	} else if !gives {
		a.javaResult(p)
	}
}

// javaResult gives a call the objects that code without source may return.
func (a *analysis) javaResult(p place) {
	switch in := p.instr(); {
	case !tracked(p.f, p.v) || in.Call().Construct:
	case strings.HasPrefix(in.Type, "java.util.") || strings.HasSuffix(in.Type, "[]") || a.options.Whole && len(a.prog.ClassesNamed(in.Type)) == 0:
		a.fresh(p, p.node(), kindOpaque)
	default:
		a.seedType(p.f, p.node(), in.Type)
	}
}

// seedType makes y any object of a declared type.
func (a *analysis) seedType(f *ir.Func, y node, typ string) {
	if !reference(typ) {
		return
	}
	for _, h := range a.instancesOf(a.types.Named(typ, f.File)) {
		a.seed.Append(y, h, funcOf(f))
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
	if len(concrete) > maxStandIns {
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
func (a *analysis) seedSelf(f *ir.Func) {
	if a.selfed[f.ID] || f.Class == nil || f.Static || f.Init || a.closures[f.ID] != 0 {
		return
	}
	a.selfed[f.ID] = true
	t, this := a.types.Of(f.Class), nodeOf(f, ir.This)
	if t == nil {
		return
	}
	selector := ""
	for s, body := range f.Class.Dispatch {
		if body == f && (selector == "" || s < selector) {
			selector = s
		}
	}
	own := true
	for _, h := range a.instancesOf(t) {
		if h == unknown || selector == "" || a.objects[h].typ.Lookup(selector) == f {
			a.seed.Append(this, h, funcOf(f))
			own = own && h == unknown
		}
	}
	if own {
		a.seed.Append(this, a.standIn(t), funcOf(f))
	}
}

// bodyFor returns the function that a virtual call runs on h. ok is false if h cannot be
// its receiver at all.
func (a *analysis) bodyFor(s *site, h object) (body *ir.Func, ok bool) {
	o := &a.objects[h]
	if s.v == ir.None {
		if o.typ != nil {
			return o.typ.Functional(), true
		}
		return o.fn, true
	}
	switch call := s.instr().Call(); {
	case o.kind == kindClosure && hasBody(call.Target):
		return call.Target, true
	case o.kind == kindClosure:
		if s.owner.LambdaAnswers(call.Name) {
			return o.fn, a.lambdaFits(o, s.owner)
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

// implements is the functor of that name. It also notes the calls that leave the source.
func (a *analysis) implements(i node, h object) engine.Value {
	s := a.sites[i]
	body, ok := a.bodyFor(s, h)
	if ok && hasBody(body) {
		return funcOf(body)
	}
	if ok && s.v != ir.None {
		unsure := a.classUnknown(h)
		if unsure && !s.unsure || !unsure && !s.open {
			a.missed = append(a.missed, s)
		}
		s.unsure, s.open = s.unsure || unsure, s.open || !unsure
	}
	return noFunc
}

// classUnknown reports whether h may be of any class that its declared type allows.
func (a *analysis) classUnknown(h object) bool {
	o := &a.objects[h]
	return o.kind.foreign() || o.kind == kindStandIn && o.typ != nil && o.typ.Class.Abstract
}

// answerMisses follows up the virtual calls that met an object without the method.
func (a *analysis) answerMisses() bool {
	return sift(&a.missed, func(s *site) (done, added bool) {
		if s.unsure {
			a.fallBack(s)
		}
		a.leaveSource(s)
		return true, true
	})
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
		call, receivers := s.instr().Call(), a.sets.at(s.operand(ir.ThisArg))
		switch {
		case call.Kind == ir.Virtual:
			if slices.ContainsFunc(receivers, func(h object) bool { _, ok := a.bodyFor(s, h); return ok }) {
				return true, false
			}
			a.fallBack(s)
			a.leaveSource(s)
		case len(receivers) > 0 || call.Construct && tracked(s.f, s.v) || call.Target == nil:
			return true, false
		default:
			a.static.Append(s.id, funcOf(call.Target), funcOf(s.f))
			a.seedSelf(call.Target)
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
	targets := a.targetsByType(s.owner, s.instr().Call())
	s.open = s.open || targets.open
	a.tooWide += int(bit(targets.tooWide))
	for _, q := range targets.funcs {
		a.static.Append(s.id, funcOf(q), funcOf(s.f))
		a.seedSelf(q)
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
	t.funcs = sortFuncs(t.funcs)
	t.tooWide = owner.Class != nil && (len(t.funcs) > maxTargets || everywhere(owner.Name) && len(t.funcs) > maxLibraryTargets)
	if t.tooWide || owner.Class == nil && len(t.funcs) > maxLibraryTargets {
		t.funcs = nil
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
