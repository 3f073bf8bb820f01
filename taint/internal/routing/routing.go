// Package routing says which middleware runs before a handler.
package routing

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Route is a call that registers handlers.
type Route struct {
	Call  values.Value
	Model *queries.Model
	Path  string // empty if it has none, or one that is not constant

	anyPath  bool           // it is given no path
	handlers []values.Value // their definitions
	router   values.Value
	// passed holds the calls by which the router came to the function of Call, and Call itself.
	passed []values.Value
}

// Way is one way in which a request gets to a handler.
type Way struct {
	Route  *Route
	Before []values.Value // the middleware that has run, in order
}

// Table holds the routes of a program.
type Table struct {
	values *values.Program
	routes []*Route

	slots   map[*ir.Func][]slot
	mounted map[values.Value][]slot   // by the router that is mounted
	shared  map[values.Value][]*Route // by router, those that add middleware to it
	ways    map[*ir.Func][]Way
	onward  map[*ir.Func][]values.Value // by middleware, without frames
}

// A slot is a position among the handlers of a route.
type slot struct {
	route *Route
	index int
}

// NewTable returns a table without routes.
func NewTable(v *values.Program) *Table {
	return &Table{values: v, onward: map[*ir.Func][]values.Value{}}
}

// Add records a call with a route model. It must come before any question.
func (t *Table) Add(call values.Value, m *queries.Model) {
	// A call that matches by its path and by its name is one route, and the first model says more.
	if n := len(t.routes); n == 0 || t.routes[n-1].Call != call {
		t.routes = append(t.routes, &Route{Call: call, Model: m})
	}
}

func (t *Table) read() {
	t.slots, t.mounted = map[*ir.Func][]slot{}, map[values.Value][]slot{}
	t.shared, t.ways = map[values.Value][]*Route{}, map[*ir.Func][]Way{}
	for _, r := range t.routes {
		t.findRouter(r)
		t.readOperands(r)
		if r.Model.Mounts {
			t.shared[r.router] = append(t.shared[r.router], r)
		}
		for i, h := range r.handlers {
			for _, f := range t.functions(h, limits.DeclarationDepth) {
				t.slots[f] = append(t.slots[f], slot{r, i})
			}
			if r.Model.Mounts {
				t.mounted[h.Bare()] = append(t.mounted[h.Bare()], slot{r, i})
			}
		}
	}
}

func (t *Table) readOperands(r *Route) {
	r.anyPath = true
	var path values.Value
	for _, v := range t.values.At(r.Call, r.Model.Path) {
		if text, kind := t.values.Constant(v); kind == ir.String {
			r.Path, r.anyPath, path = text, false, v
		} else if !t.isHandler(v) {
			r.anyPath, path = false, v
		}
	}
	for _, place := range r.Model.Handlers {
		for _, v := range t.values.At(r.Call, place) {
			if v != path {
				r.handlers = t.flatten(r.handlers, v, limits.DeclarationDepth)
			}
		}
	}
}

// isHandler tells a first argument that is middleware from one that is a computed path.
func (t *Table) isHandler(v values.Value) bool {
	first := t.flatten(nil, v, limits.DeclarationDepth)
	return len(first) > 0 && (first[0].Instr().Op == ir.OpCall || len(t.values.Points.Functions(first[0].ID())) > 0)
}

func (t *Table) flatten(list []values.Value, v values.Value, depth int) []values.Value {
	if v = t.values.Definition(v); v.Instr().Op != ir.OpNew || v.Instr().Type != "Array" || depth == 0 {
		return append(list, v)
	}
	entries, _ := t.values.Entries(v)
	for _, e := range entries {
		list = t.flatten(list, e.Value, depth-1)
	}
	return list
}

// functions returns those that a handler is, and those that were wrapped to make it.
func (t *Table) functions(h values.Value, depth int) []*ir.Func {
	found := slices.Clip(t.values.Points.Functions(h.ID()))
	wrapper := h
	if h.Frame != nil && h.Instr().Op == ir.OpClosure && h.Frame.Func == h.F {
		wrapper = h.Frame.Call
	}
	if in := wrapper.Instr(); in.Op == ir.OpCall && depth > 0 {
		for _, arg := range in.Args[ir.FirstArg:] {
			for _, f := range t.functions(t.values.Definition(wrapper.With(arg)), depth-1) {
				if !slices.Contains(found, f) {
					found = append(found, f)
				}
			}
		}
	}
	return found
}

func (t *Table) findRouter(r *Route) {
	r.router, r.passed = r.Call, []values.Value{r.Call}
	for range limits.Definitions {
		var next values.Value
		switch in := r.router.Instr(); {
		case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None && t.values.Definition(r.router.Arg(ir.ThisArg)).Instr().Op != ir.OpExternal:
			next = r.router.Arg(ir.ThisArg)
		case in.Op == ir.OpParam && len(t.values.Callers(r.router.F)) == 1:
			call := t.values.Callers(r.router.F)[0]
			next, _ = call.Passed(r.router)
			r.passed = append(r.passed, call)
		}
		if next.F == nil {
			return
		}
		r.router = t.values.Definition(next).Bare()
	}
}

// Ways returns the ways to a function, or nil if no route is known to have it.
func (t *Table) Ways(f *ir.Func) []Way {
	if t.slots == nil {
		t.read()
	}
	ways, ok := t.ways[f]
	if !ok {
		for _, s := range t.slots[f] {
			for _, before := range t.before(s, s.route.Path, limits.DeclarationDepth) {
				ways = append(ways, Way{s.route, before})
			}
		}
		t.ways[f] = ways
	}
	return ways
}

// before returns each list of middleware that may have run when a request for a path gets to a slot.
func (t *Table) before(s slot, path string, depth int) (lists [][]values.Value) {
	var own []values.Value
	for _, r := range t.shared[s.route.router] {
		if r.covers(path) && slices.ContainsFunc(s.route.passed, func(at values.Value) bool { return r.precedes(at) }) {
			own = append(own, r.handlers...)
		}
	}
	own = append(own, s.route.handlers[:s.index]...)
	mounts := t.mounted[s.route.router]
	if len(mounts) == 0 || len(mounts) > limits.DeclarationDepth || depth == 0 {
		return [][]values.Value{own}
	}
	for _, mount := range mounts {
		for _, outer := range t.before(mount, strings.TrimSuffix(mount.route.Path, "/")+path, (depth-1)/len(mounts)) {
			lists = append(lists, slices.Concat(outer, own))
		}
	}
	return lists
}

func (r *Route) covers(path string) bool {
	return r.anyPath || r.Path != "" && strings.HasPrefix(path+"/", strings.TrimSuffix(r.Path, "/")+"/")
}

// precedes reports whether a route has always been registered when an instruction runs.
func (r *Route) precedes(at values.Value) bool {
	for _, own := range r.passed {
		if own.F == at.F {
			return own.Precedes(at.V)
		}
		if !own.F.Always(own.Instr().Block) {
			return false
		}
	}
	// A module has run before those that import its router.
	return r.Call.F.Init && r.router.F == r.Call.F && at.F.File != r.Call.F.File
}

// Callers returns the calls of a function, without those by which a wrapper runs it for a route.
func (t *Table) Callers(f *ir.Func) []values.Value {
	callers := t.values.Callers(f)
	if len(t.Ways(f)) == 0 {
		return callers
	}
	return slices.DeleteFunc(slices.Clone(callers), func(call values.Value) bool {
		return call.Instr().Args[ir.CalleeArg] != ir.None && t.values.Local(call.Arg(ir.CalleeArg)).Instr().Op == ir.OpParam
	})
}

// Onward returns the function of a middleware, and the instructions by which it lets a request go on:
// the calls of its last parameter that report no error, or hand that parameter to something else.
func (t *Table) Onward(middleware values.Value) (f *ir.Func, exits []values.Value) {
	if f = middleware.Instr().Closure(); f == nil || len(f.Params) < 2 {
		return nil, nil
	}
	exits, known := t.onward[f]
	if !known {
		exits = t.callsOfNext(f)
		t.onward[f] = exits
	}
	exits = slices.Clone(exits)
	for i := range exits {
		exits[i].Frame = middleware.Frame
	}
	return f, exits
}

func (t *Table) callsOfNext(f *ir.Func) (exits []values.Value) {
	next := values.Value{F: f, V: f.Params[len(f.Params)-1].Value}
	for _, g := range f.File.Funcs {
		if !values.Inside(g, f) {
			continue
		}
		for i := range g.Instrs {
			call := values.Value{F: g, V: ir.Value(i)}
			if in := call.Instr(); in.Op == ir.OpCall && slices.ContainsFunc(in.Args, func(a ir.Value) bool {
				return a != ir.None && t.values.Local(call.With(a)) == next &&
					(a == in.Args[ir.CalleeArg] && len(in.Args) == ir.FirstArg || a != in.Args[ir.CalleeArg] && in.Call().Name != "catch")
			}) {
				exits = append(exits, call)
			}
		}
	}
	return exits
}
