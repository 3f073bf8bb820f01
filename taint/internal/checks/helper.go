package checks

import (
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/scc"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// summary is what a function says of a subject that it is handed.
type summary struct {
	sets    [returned + 1]Set // by outcome
	result  view
	telling bool
	// open says that it may say more once its other operands are known.
	open bool
}

var noSummary = &summary{sets: [...]Set{All, All, All, All}}

type summaryKey struct {
	f        *ir.Func
	bindings string
}

// binding says that a member of one of a callee's values is a view of the subject.
type binding struct {
	v     ir.Value
	names []string
	view
}

// callees returns the functions of a call, if all are known and they are few.
func (p *program) callees(f *ir.Func, v ir.Value) []*ir.Func {
	id := f.IDOf(v)
	call, targets := f.Instrs[v].Call(), p.Points.Targets(id)
	if len(targets) > limits.GuardTargets || call.Implicit || call.Spread && f.Traits().Properties || len(targets) > 1 && p.Points.Open(id) {
		return nil
	}
	return targets
}

// helpers returns the callees of a call, unless one leads back to the caller. So no summary
// depends on which was asked for first.
func (p *program) helpers(f *ir.Func, v ir.Value) []*ir.Func {
	targets := p.callees(f, v)
	if slices.ContainsFunc(targets, func(g *ir.Func) bool {
		return len(g.Instrs) > limits.GuardHelperSize || p.component(g) == p.component(f)
	}) {
		return nil
	}
	return slices.Clip(targets)
}

// component numbers the cycles of the calls that may be of helpers.
func (p *program) component(f *ir.Func) int32 {
	if p.components == nil {
		p.components, _ = p.cycles(limits.GuardTargets)
	}
	return p.components[f.ID]
}

// cycles returns the graph of the calls that have at most so many targets, and its components.
func (p *program) cycles(most int) (components []int32, callees [][]int32) {
	callees = make([][]int32, len(p.Program.Funcs))
	for _, f := range p.Program.Funcs {
		for v := range f.Instrs {
			if f.Instrs[v].Op != ir.OpCall {
				continue
			}
			if targets := p.Points.Targets(f.IDOf(ir.Value(v))); len(targets) <= most {
				for _, g := range targets {
					callees[f.ID] = append(callees[f.ID], g.ID)
				}
			}
		}
	}
	components, _ = scc.Components(callees)
	return components, callees
}

// Recursive reports whether calls that have one target lead from a function back to it.
func (r *Reader) Recursive(f *ir.Func) bool {
	if r.recursive == nil {
		components, callees := r.cycles(1)
		r.recursive = make([]bool, len(callees))
		for f := range callees {
			r.recursive[f] = slices.ContainsFunc(callees[f], func(g int32) bool { return components[g] == components[f] })
		}
	}
	return r.recursive[f.ID]
}

// called returns what a call of the program's own functions says of the subject.
func (w *walk) called(at ir.Value) *summary {
	targets := w.helpers(w.Func, at)
	if len(targets) == 0 {
		return noSummary
	}
	if s := w.calls[at]; s != nil {
		return s
	}
	all := &summary{}
	for i, g := range targets {
		callee := w.outline(g)
		s := w.enter(w.calling(callee, at), w.bindings(callee, at))
		for o := range all.sets {
			all.sets[o] = w.sets.Join(all.sets[o], s.sets[o])
		}
		w.telling = w.telling || s.telling
		if all.result = s.result; i > 0 {
			all.result = view{}
		}
	}
	if w.calls == nil {
		w.calls = map[ir.Value]*summary{}
	}
	w.calls[at] = all
	return all
}

// bind adds how a callee's value stands to the subject, if it is given v at a call.
func (w *walk) bind(bindings []binding, callee *function, formal, v, at ir.Value) []binding {
	if as := w.viewOf(v); as.kind != unrelated {
		return append(bindings, binding{formal, nil, as})
	}
	for _, t := range w.targets {
		if len(t.route.names) == 0 {
			continue
		}
		r := routeOf(w.Func, v)
		if !r.leadsTo(t.route) || !w.p.function(callee.Func).membersTested(routeOf(callee.Func, formal).root)[t.spelling.last] {
			continue
		}
		if rest := t.route.names[len(r.names):]; len(rest) > 0 && len(rest) <= limits.GuardMembers && w.is(t, v, rest, after(w.Func, at)) {
			bindings = append(bindings, binding{formal, rest, t.view})
		}
	}
	return bindings
}

func (w *walk) bindings(callee *function, at ir.Value) (bindings []binding) {
	w.passes(callee, at, func(formal, v ir.Value) { bindings = w.bind(bindings, callee, formal, v, at) })
	return bindings
}

// enter returns the summary of a frame. It is shared by all calls unless it depends on other operands.
func (w *walk) enter(fr *frame, bindings []binding) *summary {
	if len(bindings) == 0 {
		return noSummary
	}
	if w.entered[fr.Func] {
		w.consult()
		return noSummary
	}
	w.entered[fr.Func] = true
	defer delete(w.entered, fr.Func)
	key := summaryKey{fr.Func, fmt.Sprint(bindings)}
	s := w.summaries[key]
	if s == nil {
		unbound := &frame{function: fr.function}
		s = w.summarize(unbound, bindings)
		s.open, w.summaries[key] = unbound.consulted, s
	}
	if s.open && fr.depth <= limits.GuardBindings {
		return w.summarize(fr, bindings)
	}
	return s
}

func (r *Reader) summarize(fr *frame, bindings []binding) *summary {
	s, f := new(*noSummary), r.function(fr.Func)
	var targets []target
	for _, b := range bindings {
		if t, ok := f.targetOnReturn(b); ok {
			targets = append(targets, t)
		}
	}
	w := r.walk(fr, targets...)
	s.telling = w.telling
	for o := range s.sets {
		if !w.trivial() {
			s.sets[o] = w.onReturn(outcome(o))
		}
	}
	for i, v := range results(f.Func) {
		if as := w.viewOf(v); i == 0 || as == s.result {
			s.result = as
		} else {
			s.result = view{}
			break
		}
	}
	return s
}

// targetOnReturn returns what a binding holds when the function returns, if that is the same at every return.
func (f *function) targetOnReturn(b binding) (t target, ok bool) {
	for block := range int32(len(f.Blocks)) {
		if !f.Returns(block) {
			continue
		}
		here := f.target(b.v, b.names, endOf(f.Func, block), b.view)
		if len(b.names) == 0 || ok && here.subject != t.subject {
			return here, len(b.names) == 0
		}
		t, ok = here, true
	}
	return t, ok
}

// callback returns the one function that a quantifying guard is given, or nil.
func (f *function) callback(at ir.Value, m *queries.Model) *ir.Func {
	if others := m.Other.Operands(f.Func, at); len(others) == 1 && (m.Check == queries.Any || m.Check == queries.All) {
		if targets := f.p.Points.Functions(f.IDOf(others[0])); len(targets) == 1 && len(targets[0].Params) > 0 {
			return targets[0]
		}
	}
	return nil
}

// quantified returns what the subject may be if a callback holds of any or all of a collection, and if not.
func (w *walk) quantified(c claim) (yes, no Set) {
	g := w.callback(c.at, c.model)
	if g == nil {
		return All, All
	}
	callee, param := w.outline(g), g.Params[0].Value
	each := truth(c.model.Check == queries.All) // the outcome that all elements share, if they share one
	every, some := All, All
	if as := w.viewOf(c.v); as.kind != unrelated {
		every = w.elementwise(c.at, as, func(r *Reader, element view) Set {
			return (&walk{Reader: r, frame: w.frame}).enter(w.running(callee), []binding{{param, nil, element}}).sets[each]
		})
	} else if bindings := w.bindings(callee, c.at); len(bindings) > 0 {
		elements, complete := w.elements(w.term(c.v), limits.GuardOrigin)
		if some = None; !complete {
			elements = append(elements, w.term(c.v).anyElement())
		}
		for _, element := range elements {
			fr := w.running(callee)
			fr.values = map[ir.Value]term{param: element}
			s := w.enter(fr, bindings)
			if some = w.sets.Join(some, s.sets[falsy-each]); !element.element && w.surely(w.term(c.v)) {
				every = w.sets.Meet(every, s.sets[each])
			}
		}
	}
	if w.telling = w.telling || every != All || some != All; each == truthy {
		return every, some
	}
	return some, every
}

// assertions returns the calls that return only if an argument has an outcome.
func (w *walk) assertions() (calls []ir.Value) {
	for _, at := range w.function.calls {
		if v, _ := w.assertion(at); v != ir.None && !slices.Contains(w.throwing, at) {
			calls = append(calls, at)
		}
	}
	return calls
}

// asserted returns what the subject may be after a call, by what that asserts of an argument.
func (w *walk) asserted(at ir.Value) Set {
	if v, holds := w.assertion(at); v != ir.None && w.branches && !w.asserting {
		w.asserting = true
		defer func() { w.asserting = false }()
		return w.given(v, holds, limits.GuardCondition)
	}
	return All
}

// assertion returns the argument that must be truthy, or falsy, for a call to return.
func (f *function) assertion(at ir.Value) (v ir.Value, holds bool) {
	in := &f.Instrs[at]
	if in.Op != ir.OpCall {
		return ir.None, false
	}
	for _, m := range f.p.Guards[f.IDOf(at)] {
		if operands := m.At.Operands(f.Func, at); m.Check == queries.Holds && len(operands) > 0 {
			return operands[0], true
		}
	}
	targets := f.p.helpers(f.Func, at)
	if len(targets) != 1 {
		return ir.None, false
	}
	// An assertion branches on its parameter at once, and only one of the two ways returns.
	g := targets[0]
	if conditionOf(g, 0) == ir.None {
		return ir.None, false
	}
	for _, way := range g.Blocks[0].Succs[:2] {
		condition, held := g.Taken(0, way)
		if k := operandOf(g, condition); k >= ir.FirstArg && k < len(in.Args) && returnsOnlyBy(g, way) {
			return in.Args[k], held
		}
	}
	return ir.None, false
}

func returnsOnlyBy(f *ir.Func, way int32) bool {
	for b := range int32(len(f.Blocks)) {
		if f.Returns(b) && !f.Dominates(way, b) {
			return false
		}
	}
	return len(f.Blocks[way].Preds) == 1
}

// stopsIn reports whether a block has a call that never returns, as one that only throws does.
func (f *function) stopsIn(b int32) bool {
	stops, known := f.stops[b]
	if known {
		return stops
	}
	for v := f.Blocks[b].First; v < f.Blocks[b].End && !stops; v++ {
		if f.Instrs[v].Op != ir.OpCall {
			continue
		}
		targets := f.p.helpers(f.Func, v)
		stops = len(targets) == 1 && !f.p.Points.Guessed(f.IDOf(v)) && f.p.outline(targets[0]).neverReturns() ||
			slices.ContainsFunc(f.p.Models(f.Func, v), func(m *queries.Model) bool { return m.Kind == queries.View && m.As == queries.AsExit })
	}
	if f.stops == nil {
		f.stops = map[int32]bool{}
	}
	f.stops[b] = stops
	return stops
}

// neverReturns is false for a method that subclasses may give a body.
func (f *function) neverReturns() bool {
	if f.Abstract || len(f.Blocks) > limits.GuardTargets || f.Class != nil && !f.Static && f.Public {
		return false
	}
	for b := range int32(len(f.Blocks)) {
		if f.Returns(b) && !f.stopsIn(b) {
			return false
		}
	}
	return true
}
