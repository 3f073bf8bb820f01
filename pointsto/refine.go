package pointsto

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto/internal/contexts"
)

// refine runs the rules again with contexts, under cheaper flavours until one fits the budget.
func (r *Result) refine(ctx context.Context, flavour contexts.Flavour) error {
	if flavour.Kind == contexts.Insensitive {
		return nil
	}
	a := r.a
	r.graph = make(contexts.Graph, len(a.bodies))
	for i, calls := 0, a.db.Relation("Call"); i < calls.Len(); i++ {
		s, q := a.sites[calls.At(i)[0]], a.bodies[calls.At(i)[1]]
		if hasBody(q.Func) {
			r.graph[s.f.id] = append(r.graph[s.f.id], int32(q.id))
		}
	}
	budget := min(limits.WholeBudget, limits.ContextBudgetFactor*a.total)
	if a.options.MaxTuples > 0 {
		budget = a.options.MaxTuples
	}
	if a.options.MaxMemory > 0 {
		budget = min(budget, 1+int(a.options.MaxMemory/limits.ContextMemoryShare/limits.BytesPerFact))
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
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/limits.ContextTimeShare)
		defer cancel()
	}
	component, count := r.graph.Components()
	algebra := a.algebra(flavour, component)
	db, err := a.newDatabase(algebra, budget, nil)
	if err != nil {
		return err
	}
	a.copyStatements(db)
	db.Relation("Decided").Insert()
	if flavour.Kind == contexts.Clone {
		for _, s := range a.sites {
			if s != nil && len(s.targets) == 1 && a.senses[s.targets[0].ID] == 0 && !a.withinPicked(s.targets[0]) && (s.v == ir.None || !r.Open(ir.ID(s.id))) {
				db.Relation("Certain").Append(s.id, a.original(s.targets[0]).id)
			}
		}
	}
	start := time.Now()
	pts, reach, entry := db.Relation("Pts"), db.Relation("Reach"), db.Relation("Entry")
	reached, seen := make([]bool, len(a.bodies)), 0
	for more := true; more; {
		if err := db.Run(ctx); err != nil {
			return err
		}
		if more = algebra.Release(func(y, h, t uint32) { pts.Insert(y, a.cover(slot{y, 0}, h), t) }); more {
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
		for _, f := range a.bodies {
			if hasBody(f.Func) && !reached[f.id] && !waits[component[f.id]] {
				more = entry.Insert(f.id) || more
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
		return contexts.NewClone(func(i, q uint32) bool { return component[a.sites[i].f.id] <= component[q] })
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
	return 3*uint32(f.ID) + 2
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
			case name == "Special" && !a.sites[t[0]].f.Traits().Classes: // the rules derive these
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
			s.addAt(t[0], t[1])
		}
	}
	for i := range hpts.Len() {
		if t := hpts.At(i); r.algebra.Feasible(t[3]) {
			s.addIn(t[0], t[1], t[2])
		}
	}
	r.sets = s
	r.gatherTargets()
}
