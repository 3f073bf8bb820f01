// Package response says whether a browser may run what is written to an HTTP response, from the
// headers that are set on the paths that reach the write.
//
// The search goes backwards from the write. Where a path sets no type, it goes on to the callers,
// to where a closure was handed on, to where the response was put away, and to the middleware.
// It is unsound in one way: a write that runs later is taken to run after the function that handed
// the response on has returned.
package response

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/routing"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Responses judges the writes of one program.
type Responses struct {
	values *values.Program
	routes *routing.Table

	headers map[ir.ID][]*queries.Model
	setting map[*ir.Func]bool // the answer of setters
	flows   map[flowKey]*flow
	stores  map[values.Value][]values.Value
	added   map[*ir.File]map[object][]handover
}

// New returns the responses of a program.
func New(v *values.Program, routes *routing.Table) *Responses {
	return &Responses{
		values: v, routes: routes, headers: map[ir.ID][]*queries.Model{}, flows: map[flowKey]*flow{},
		stores: map[values.Value][]values.Value{}, added: map[*ir.File]map[object][]handover{},
	}
}

// Add records an instruction with a header model. It must come before any question.
func (r *Responses) Add(at values.Value, m *queries.Model) {
	r.headers[at.ID()] = append(r.headers[at.ID()], m)
}

// Rendered reports whether the response of a sink may be markup when the sink writes to it.
func (r *Responses) Rendered(at values.Value, m *queries.Model) bool {
	harmful := markup
	if !m.InertUntyped {
		harmful |= untouched | unknown
	}
	if len(r.headers) == 0 {
		return !m.InertUntyped
	}
	// A body that is stored or returned is sent once the handler is done.
	late := m.Buffered || at.Instr().Op == ir.OpStore || m.Response.Root == queries.RootReturn
	s := search{r, map[question]bool{}, 0}
	for _, v := range r.values.At(at, m.Response) {
		s.visit(question{at, r.objectOf(v), late})
	}
	if s.found == 0 {
		s.found = untouched
	}
	return s.found&harmful != 0
}

// A question asks for the states of an object at an instruction, or if late, for those that it is
// left in afterwards.
type question struct {
	at values.Value
	object
	late bool
}

type search struct {
	*Responses
	seen  map[question]bool
	found states
}

func (s *search) visit(q question) {
	if s.seen[q] {
		return
	}
	s.seen[q] = true
	fl := s.flow(q.at.F, q.object, limits.DeclarationDepth)
	here := fl.before(q.at.V)
	if q.late {
		here = here.then(fl.after(q.at.V))
	}
	if s.found |= here &^ untouched; here&untouched != 0 && !s.enter(q) {
		s.found |= untouched
	}
}

// enter goes on to what ran before the function of a question, and reports whether it knows of any.
func (s *search) enter(q question) bool {
	f := q.at.F
	switch {
	case q.kept != nil || isContainer(q.Value):
		return s.fromStorage(q)
	case q.F != f:
		return s.fromOuter(q)
	case q.Instr().Op != ir.OpParam:
		return false
	}
	ways, callers := s.routes.Ways(f), s.routes.Callers(f)
	for _, way := range ways {
		s.found |= s.afterMiddleware(way, int(q.Instr().Index))
	}
	for _, call := range callers {
		if arg, ok := call.Passed(q.Value); !ok && call.Instr().Call().Spread {
			s.found |= untouched
		} else if ok && !arg.Absent() {
			s.visit(question{call, s.objectOf(arg), q.late})
		}
	}
	if len(ways) > 0 {
		return true
	}
	for _, call := range s.values.Handers(f) {
		// clients.forEach(client => …)
		if call.Instr().Args[ir.ThisArg] == ir.None || !slices.ContainsFunc(s.values.Models(call), passesElements) {
			return false
		}
		s.visit(question{call, s.objectOf(call.Arg(ir.ThisArg)), false})
	}
	return len(callers)+len(s.values.Handers(f)) > 0
}

func passesElements(m *queries.Model) bool {
	return m.Transfer == queries.Same && m.From.Root == queries.RootThis && m.To.Callback() >= 0
}

func (s *search) afterMiddleware(way routing.Way, parameter int) states {
	state := untouched
	for _, middleware := range way.Before {
		f, exits := s.routes.Onward(middleware)
		if len(exits) == 0 || parameter >= len(f.Params) {
			continue
		}
		fl := s.flow(f, object{Value: values.Value{F: f, V: f.Params[parameter].Value}}, limits.DeclarationDepth)
		var effect states
		for _, exit := range exits {
			if exit.F == f {
				effect |= fl.before(exit.V)
			} else {
				effect |= fl.whole
			}
		}
		state = state.then(effect)
	}
	return state
}

// fromStorage goes on to where an object was put away, or else to the methods that call this one.
func (s *search) fromStorage(q question) bool {
	stored := search{s.Responses, s.seen, 0}
	handovers := s.handovers(q.object, q.at.F)
	for _, h := range handovers {
		if o := s.objectOf(h.value); o != q.object {
			stored.visit(question{h.at, o, true})
		}
	}
	if s.found |= stored.found &^ untouched; len(handovers) > 0 && stored.found&untouched == 0 {
		return true
	}
	callers := s.values.Callers(q.at.F)
	if len(callers) == 0 || slices.ContainsFunc(callers, func(call values.Value) bool { return call.F.File != q.at.F.File }) {
		return false
	}
	// What was put away has been seen, and may be untyped: only a type that a caller sets counts.
	for _, call := range callers {
		s.found |= s.flow(call.F, q.object, limits.DeclarationDepth).before(call.V)
	}
	return true
}

// fromOuter goes on to where a closure that captures the object is called or handed on.
func (s *search) fromOuter(q question) bool {
	f := q.at.F
	made, ok := s.values.Closure(f)
	if !ok || !values.Inside(f, q.F) {
		return false
	}
	used := false
	for _, call := range s.values.Callers(f) {
		if values.Inside(call.F, q.F) {
			used = true
			s.visit(question{call, q.object, q.late})
		}
	}
	for _, g := range f.File.Funcs {
		if !values.Inside(g, made.F) {
			continue
		}
		for i := range g.Instrs {
			at := values.Value{F: g, V: ir.Value(i)}
			if in := at.Instr(); in.Op == ir.OpCall && slices.ContainsFunc(in.Args[ir.FirstArg:], func(a ir.Value) bool { return s.values.Local(at.With(a)) == made }) {
				used = true
				s.visit(question{at, q.object, true})
			}
		}
	}
	if !used {
		s.visit(question{made, q.object, true})
	}
	return true
}
