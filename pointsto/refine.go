package pointsto

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
)

// contextBudget is how many tuples a scan's run with contexts may derive for each unit of
// the budget of the run without.
const contextBudget = 8

// A run with contexts may take one part in these of the memory, and of the time that is left.
// The rest is for the cheaper flavours and the taint stage.
const (
	memoryShare  = 3
	timeShare    = 4
	bytesPerFact = 40
)

// refine runs the rules again with contexts, under cheaper flavours until one fits the budget.
func (r *Result) refine(ctx context.Context, flavour contexts.Flavour) error {
	if flavour.Kind == contexts.Insensitive {
		return nil
	}
	a := r.a
	r.graph = make(contexts.Graph, len(a.prog.Funcs))
	for _, s := range a.sites {
		if s != nil {
			for _, q := range s.targets {
				r.graph[s.f.ID] = append(r.graph[s.f.ID], q.ID)
			}
		}
	}
	budget := min(wholeBudget, contextBudget*a.budget)
	if a.options.MaxTuples > 0 {
		budget = a.options.MaxTuples
	}
	if a.options.MaxMemory > 0 {
		budget = min(budget, 1+int(a.options.MaxMemory/memoryShare/bytesPerFact))
	}
	for ; flavour.Kind != contexts.Insensitive; flavour = flavour.Cheaper() {
		spent := fmt.Sprintf("budget of %d facts", budget)
		switch err := r.runWith(ctx, flavour, budget); {
		case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
			spent = "share of the time limit"
		case !errors.Is(err, engine.ErrBudget):
			return err
		}
		a.prog.Report(ir.Diagnostic{Cause: "budget", Message: fmt.Sprintf(
			"points-to analysis under %s outgrew its %s, and stepped down to %s", flavour, spent, flavour.Cheaper())})
	}
	return nil
}

func (r *Result) runWith(ctx context.Context, flavour contexts.Flavour, budget int) error {
	a := r.a
	if deadline := a.options.Deadline; !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/timeShare)
		defer cancel()
	}
	component, count := r.graph.Components()
	algebra := a.algebra(flavour, component)
	db, err := a.newDatabase(algebra, within{a}, budget)
	if err != nil {
		return err
	}
	a.copyStatements(db)
	if flavour.Kind == contexts.Clone {
		for _, s := range a.sites {
			if s != nil && len(s.targets) == 1 && (s.v == ir.None || !r.Open(ir.ID(s.id))) {
				db.Relation("Certain").Append(s.id, funcOf(s.targets[0]))
			}
		}
	}
	start := time.Now()
	pts, reach, entry := db.Relation("Pts"), db.Relation("Reach"), db.Relation("Entry")
	reached, seen := make([]bool, len(a.prog.Funcs)), 0
	for more := true; more; {
		if err := db.Run(ctx); err != nil {
			return err
		}
		if more = algebra.Release(func(y, h, t uint32) { pts.Insert(y, within{a}.admit(y, h), t) }); more {
			continue
		}
		for ; seen < reach.Len(); seen++ {
			reached[reach.At(seen)[0]] = true
		}
		// Every function is analysed. The entries are those that no unreached function could call.
		waits := make([]bool, count)
		for f, targets := range r.graph {
			for _, q := range targets {
				waits[component[q]] = waits[component[q]] || !reached[f] && component[q] != component[f]
			}
		}
		for _, f := range a.prog.Funcs {
			if hasBody(f) && !reached[f.ID] && !waits[component[f.ID]] {
				more = entry.Insert(funcOf(f)) || more
			}
		}
	}
	r.db, r.flavour, r.algebra, r.elapsed = db, flavour, algebra, time.Since(start)
	r.project()
	return nil
}

func (a *analysis) algebra(flavour contexts.Flavour, component []int32) contexts.Algebra {
	switch {
	case flavour.Kind == contexts.Clone:
		return contexts.NewClone(func(i, q uint32) bool { return component[a.sites[i].f.ID] <= component[q] })
	case a.options.Encoding == "explicit":
		return contexts.NewExplicit(flavour, a.classOf)
	}
	return contexts.NewTransformer(flavour, a.classOf, !a.options.KeepSubsumed)
}

// classOf numbers the class that holds an allocation. Outside Java, the outermost function
// takes its place. An object that no instruction makes is a class of its own.
func (a *analysis) classOf(h object) uint32 {
	o := &a.objects[h]
	if o.site == 0 {
		return 3 * h
	}
	f, _ := a.prog.At(o.site)
	for f.Class == nil && f.Parent != nil && !f.Parent.Init {
		f = f.Parent
	}
	if t := a.types.Of(f.Class); t != nil {
		return 3*t.ID + 1
	}
	return 3*funcOf(f) + 2
}

// copyStatements gives db the statements of the run without contexts, with all that models
// and defaults added.
func (a *analysis) copyStatements(db *engine.Database) {
	// An object that a default hands out has no heap context there, so it can have none anywhere.
	seeded := map[object]bool{}
	for i := range a.seed.Len() {
		seeded[a.seed.At(i)[1]] = true
	}
	for _, name := range statementNames {
		from, to := a.db.Relation(name), db.Relation(name)
		for i := range from.Len() {
			switch t := from.At(i); {
			case name == "Alloc" && (seeded[t[1]] || a.objects[t[1]].twin != 0):
				db.Relation("Seed").Append(t...)
			case name == "Special" && a.sites[t[0]].f.File.Language != ir.Java: // the rules derive these
			default:
				to.Append(t...)
			}
		}
	}
}

// project drops the contexts from the last run's facts.
func (r *Result) project() {
	s := newSets(len(r.a.sites))
	pts, hpts := r.db.Relation("Pts"), r.db.Relation("Hpts")
	for i := range pts.Len() {
		if t := pts.At(i); r.algebra.Feasible(t[2]) {
			s.add(s.nodeList(t[0]), t[1])
		}
	}
	for i := range hpts.Len() {
		if t := hpts.At(i); r.algebra.Feasible(t[3]) {
			s.add(s.fieldList(t[0], t[1]), t[2])
		}
	}
	r.sets = s
	r.gatherTargets()
}

// within bounds a run with contexts by the sets of the run without.
type within struct{ *analysis }

func (w within) among(list []object, h object) object {
	switch state := w.objects[h].state; {
	case has(list, h):
		return h
	case state != 0 && has(list, w.states[state]):
		return w.states[state]
	case crowded(list):
		return crowd
	}
	return unknown
}

func (w within) admit(y node, h object) object {
	if !w.bounded {
		return h
	}
	return w.among(w.sets.at(y), h)
}

func (w within) admitField(g object, f field, h object) object {
	if !w.bounded {
		return h
	}
	return w.among(w.sets.in(g, f), h)
}

func (w within) pass(_ node, h object) object                  { return h }
func (w within) leave(_ node, h object) object                 { return h }
func (w within) leaveField(_ object, _ field, h object) object { return h }

func (w within) implements(i node, h object) engine.Value {
	if body, ok := w.bodyFor(w.sites[i], h); ok && hasBody(body) {
		return funcOf(body)
	}
	return noFunc
}
