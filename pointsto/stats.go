package pointsto

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
)

// Sizes counts the tuples of the four main relations.
type Sizes struct {
	Reach int `json:"reach"`
	Pts   int `json:"pts"`
	Hpts  int `json:"hpts"`
	Call  int `json:"call"`
}

// Total is the size of the relations that hold transformations.
func (s Sizes) Total() int { return s.Pts + s.Hpts + s.Call }

// Stats describes the run of the rules that gave a result.
type Stats struct {
	Context   string // the flavour, after any stepping down
	Projected Sizes  // with the contexts dropped: the fewer, the more precise
	Facts     Sizes  // with contexts: the fewer, the cheaper
	// Clones is the number of pairs of a function and a context under "clone", and otherwise nil.
	Clones *big.Int
	Time   time.Duration
}

// Stats counts the result's facts.
func (r *Result) Stats() Stats {
	size := func(name string) int { return r.db.Relation(name).Len() }
	s := Stats{Context: r.flavour.String(), Time: r.elapsed, Facts: Sizes{size("Reach"), size("Pts"), size("Hpts"), size("Call")}}
	for _, list := range r.sets.ofField {
		s.Projected.Hpts += len(r.sets.lists[list])
	}
	s.Projected.Pts = r.sets.total - s.Projected.Hpts
	for _, call := range r.a.sites {
		if call != nil && !call.f.isCopy() {
			s.Projected.Call += len(call.targets)
		}
	}
	var clones []*big.Int
	if r.flavour.Kind == contexts.Clone {
		clones, s.Clones = r.graph.Clones(), new(big.Int)
	}
	for _, f := range r.a.prog.Funcs {
		if hasBody(f) {
			if s.Projected.Reach++; clones != nil {
				s.Clones.Add(s.Clones, clones[f.ID])
			}
		}
	}
	return s
}

// Callbacks returns the functions that the models of a call say it runs, sorted by ID.
func (r *Result) Callbacks(call ir.ID) []*ir.Func {
	var funcs []*ir.Func
	for _, s := range r.a.callbacks[call] {
		funcs = append(funcs, s.targets...)
	}
	return sortFuncs(funcs)
}

// Unknown reports whether v.fields may also be something that Objects does not list.
func (r *Result) Unknown(v ir.ID, fields ...string) bool {
	list, foreign := r.follow(v, fields)
	return foreign || slices.ContainsFunc(list, func(h object) bool { return !r.listable(h) })
}

func (r *Result) listable(h object) bool {
	k := r.a.objects[h].kind
	return k != kindUnknown && k != kindLibrary && k != kindSummary
}

// Describe names an object, without its position.
func (r *Result) Describe(object Object) string {
	o := &r.a.objects[object.id]
	switch {
	case o.kind == kindClosure && o.fn.Name == "":
		return "an anonymous function"
	case o.kind == kindClosure:
		return "the function " + o.fn.String()
	case o.kind == kindPrototype:
		return "the prototype of " + r.a.objects[o.twin].fn.String()
	case o.kind == kindStandIn && o.typ != nil:
		return "any " + o.typ.Name + " made elsewhere"
	case o.site == 0:
		return "an instance made elsewhere"
	}
	f, v := r.a.prog.At(o.site)
	switch in := &f.Instrs[v]; {
	case o.typ != nil:
		return "new " + o.typ.Name
	case in.Op == ir.OpNew && in.Name != "":
		return "the object " + in.Name
	case in.Op == ir.OpNew && in.Type == "Array":
		return "an array"
	case in.Op == ir.OpNew:
		return "an object"
	case in.Op == ir.OpRest:
		return "the arguments of " + f.String()
	case in.Op == ir.OpCall && in.Call().Construct:
		return strings.TrimSpace("new " + in.Call().Name)
	case in.Op == ir.OpCall:
		return fmt.Sprintf("an object from %s()", in.Call().Name)
	case in.Name != "":
		return "the first value of " + in.Name
	}
	return "an object made elsewhere"
}
