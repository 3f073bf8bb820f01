package engine

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/store"
)

// tables is a set of relations, by their tables.
type tables map[*store.Table]bool

func (d *Database) tablesOf(names []string) tables {
	set := tables{}
	for _, name := range names {
		if r := d.byName[name]; r != nil {
			set[r.table] = true
		}
	}
	return set
}

// add adds what the rules of a stratum read and derive.
func (set tables) add(stratum []*rule) {
	for _, r := range stratum {
		set[r.head] = true
		for _, a := range slices.Concat(r.atoms, r.closed) {
			set[a.table] = true
		}
	}
}

// postpone sets aside the strata on which Options.First does not depend.
func (d *Database) postpone() {
	all, needed := d.strata, d.tablesOf(d.options.First)
	for _, stratum := range slices.Backward(all) {
		if slices.ContainsFunc(stratum, func(r *rule) bool { return needed[r.head] }) {
			needed.add(stratum)
		}
	}
	d.strata = nil
	for _, stratum := range all {
		if needed[stratum[0].head] {
			d.strata = append(d.strata, stratum)
		} else {
			d.later = append(d.later, stratum)
		}
	}
}

// Finish is the last run of a database. It evaluates the rules that Options.First left, once and with
// a budget of their own, on what Run has derived, even if that was stopped. It frees each relation
// but the named ones as soon as no rule is left to read it. Its errors are those of Run.
func (d *Database) Finish(ctx context.Context, keep ...string) (err error) {
	defer func() {
		err = errorOf(recover())
		d.retire(d.later, nil, keep)
		d.later = nil
	}()
	d.derived, d.workers[0].cancelled = 0, ctx.Err
	d.retire(d.strata, d.later, keep)
	d.strata = nil
	d.settle()
	for i, stratum := range d.later {
		d.workers[0].poll()
		d.saturate(stratum)
		d.retire(d.later[i:i+1], d.later[i+1:], keep)
	}
	return nil
}

// retire frees some strata, and the relations that neither the remaining ones nor the caller needs.
func (d *Database) retire(done, remaining [][]*rule, keep []string) {
	for _, r := range slices.Concat(done...) {
		// The relations point into its atoms.
		clear(r.atoms)
		*r = rule{Rule: r.Rule, time: r.time, tuples: r.tuples}
	}
	needed := d.tablesOf(keep)
	for _, stratum := range remaining {
		needed.add(stratum)
	}
	for _, r := range d.relations {
		if !needed[r.table] && d.byName[r.decl.Name] != nil {
			*r = Relation{db: d, decl: r.decl, table: store.NewTable(r.table.Width())}
			delete(d.byName, r.decl.Name)
		}
	}
}
