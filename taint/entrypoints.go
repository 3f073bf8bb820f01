package taint

import (
	"cmp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/routing"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// EntryPoint is a function through which outside data comes in.
type EntryPoint struct {
	Func *ir.Func
	// Source is the first in the function, or in those that it hands its request to. It may be nil.
	Source *Source
	// Registered is the call that makes it a handler or hands it to a library, or zero.
	Registered ir.ID
	// Paths and Middleware are set for a route. Middleware runs on every way to it.
	Paths      []string
	Middleware []ir.ID
	AdminOnly  bool
}

// EntryPoints returns the handlers of routes, the functions that declare themselves handlers, and those
// that have a source and that none of the others calls.
func (a *Analysis) EntryPoints(declares func(*ir.Func) bool) []EntryPoint {
	s := entrySearch{access: newAccess(a, false), first: map[*ir.Func]*Source{}, served: map[*ir.Func]bool{}}
	for i := range a.Sources {
		for _, f := range s.receivers(&a.Sources[i]) {
			s.first[f] = cmp.Or(s.first[f], &a.Sources[i])
		}
	}
	for _, e := range a.framework.routes.Endpoints() {
		s.addRoute(e)
	}
	for _, f := range a.program.Funcs {
		if len(a.framework.routes.Ways(f)) == 0 && declares(f) {
			s.add(EntryPoint{Func: f, Source: s.first[f]})
			s.served[f] = true
		}
	}
	s.spread()
	listed := map[*ir.Func]bool{}
	for _, f := range a.program.Funcs {
		if source := s.first[f]; source != nil && (!s.served[f] || source.Label == libraryLabel) {
			s.addReceivers(f, source, listed)
		}
	}
	return s.found
}

type entrySearch struct {
	*access
	first  map[*ir.Func]*Source
	served map[*ir.Func]bool // it is a handler, or one calls it
	found  []EntryPoint
}

// receivers returns the function that holds a source, or the callbacks whose parameter it is.
func (a *Analysis) receivers(source *Source) (funcs []*ir.Func) {
	f, v := a.program.At(source.At)
	if source.Model != nil && f.Instrs[v].Op != ir.OpParam {
		place := source.Model.At
		if i := slices.IndexFunc(place.Steps, func(step queries.Step) bool { return step.Kind >= queries.StepParam }); i >= 0 {
			place.Steps = place.Steps[:i]
			for _, callback := range a.framework.values.At(values.Value{F: f, V: v}, place) {
				funcs = append(funcs, a.points.Functions(callback.ID())...)
			}
		}
	}
	if funcs == nil {
		return []*ir.Func{f}
	}
	return funcs
}

func (s *entrySearch) add(e EntryPoint) {
	start := values.Value{F: e.Func, V: ir.This}
	if e.Source != nil {
		if f, v := s.program.At(e.Source.At); f == e.Func {
			start.V = v
		}
	}
	e.AdminOnly = e.AdminOnly || len(e.Func.Instrs) > 0 && s.afterAdminCheck(start, limits.AdminCallers)
	s.found = append(s.found, e)
}

func (s *entrySearch) addRoute(route routing.Endpoint) {
	e := EntryPoint{Func: route.Funcs[len(route.Funcs)-1], Registered: route.Route.Call.ID(), Paths: route.Paths}
	e.Source = s.first[e.Func]
	// Middleware, and a route that is known by its look alone, count only for the data that they read.
	if model := route.Route.Model; e.Source == nil && (model.Mounts || model.Match[0] == '.') {
		return
	}
	e.AdminOnly = !slices.ContainsFunc(route.Before, func(before []values.Value) bool { return !slices.ContainsFunc(before, s.admitsOnlyAdmins) })
	for _, m := range route.Before[0] {
		if !slices.ContainsFunc(route.Before[1:], func(before []values.Value) bool { return !slices.Contains(before, m) }) {
			if m.Frame != nil {
				m = m.Frame.Call
			}
			e.Middleware = append(e.Middleware, m.ID())
		}
	}
	s.add(e)
}

// spread marks as served the handlers of routes, and all that a served function calls or holds.
func (s *entrySearch) spread() {
	below := map[*ir.Func][]*ir.Func{}
	var work []*ir.Func
	for _, f := range s.program.Funcs {
		for _, call := range s.framework.values.Callers(f) {
			below[call.F] = append(below[call.F], f)
		}
		if f.Parent != nil {
			below[f.Parent] = append(below[f.Parent], f)
		}
		if s.served[f] || len(s.framework.routes.Ways(f)) > 0 {
			s.served[f], work = true, append(work, f)
		}
	}
	for i := 0; i < len(work); i++ {
		for _, f := range below[work[i]] {
			if !s.served[f] {
				s.served[f], work = true, append(work, f)
			}
		}
	}
}

// addReceivers adds the outermost functions that hand a parameter of theirs down to one with a source.
func (s *entrySearch) addReceivers(f *ir.Func, source *Source, seen map[*ir.Func]bool) {
	if seen[f] {
		return
	}
	seen[f] = true
	known, outermost := s.framework.values, true
	for _, call := range known.Callers(f) {
		if source.Label != libraryLabel && call.F != f && slices.ContainsFunc(call.Instr().Args[ir.FirstArg:], func(arg ir.Value) bool {
			return arg != ir.None && known.Local(call.With(arg)).Instr().Op == ir.OpParam
		}) {
			outermost = false
			s.addReceivers(call.F, source, seen)
		}
	}
	if !outermost {
		return
	}
	s.add(EntryPoint{Func: f, Source: cmp.Or(s.first[f], source), Registered: s.handedTo(f)})
}

// handedTo returns the call in whose arguments a function is written, or zero.
func (s *entrySearch) handedTo(f *ir.Func) ir.ID {
	if made, ok := s.framework.values.Closure(f); ok {
		for v := made.V; int(v) < len(made.F.Instrs); v++ {
			if in := &made.F.Instrs[v]; slices.Contains(in.Args, made.V) {
				if in.Op != ir.OpCall {
					break
				}
				return made.F.IDOf(v)
			}
		}
	}
	return 0
}
