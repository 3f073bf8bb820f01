package engine

import (
	"fmt"
	"iter"
	"slices"

	"github.com/spoor-sast/spoor/engine/internal/lang"
	"github.com/spoor-sast/spoor/engine/internal/store"
)

// Relation is a set of tuples in order of insertion. Giving a method the wrong number of values is a panic.
//
// Reading finishes the work that Append puts off. After one call of Len, any number of goroutines
// may call Len, At and Contains until the next change.
type Relation struct {
	db      *Database
	decl    *lang.Relation
	table   *store.Table
	cursors []*int // the counts of rows that rules have seen
	sieve   *sieve // nil without subsumptions
	loose   bool   // there may be duplicates
	bag     bool   // the rules append to it, see Options.Bags
}

// row returns a tuple as stored: that of a relation without columns is a single 0.
func (r *Relation) row(values []Value) []Value {
	if len(values) != len(r.decl.Columns) {
		panic(fmt.Sprintf("engine: %s has %d columns, not %d", r.decl.Name, len(r.decl.Columns), len(values)))
	}
	if len(values) == 0 {
		return []Value{0}
	}
	return values
}

// Insert adds a tuple and reports whether it is new.
func (r *Relation) Insert(values ...Value) bool { return r.table.Insert(r.row(values)) }

// Append adds one tuple, or many laid end to end, for the cost of copying them. Duplicates are removed
// only when something could tell: a relation that rules merely join on is never searched for them.
func (r *Relation) Append(values ...Value) {
	if n := len(r.decl.Columns); n == 0 || len(values) != n && len(values)%n != 0 {
		values = r.row(values)
	}
	r.table.Append(values)
	r.loose = true
}

// settle removes the duplicates that Append left.
func (r *Relation) settle() {
	if !r.loose {
		return
	}
	r.loose = false
	gone := r.table.Compact()
	for _, seen := range r.cursors {
		before, _ := slices.BinarySearch(gone, *seen)
		*seen -= before
	}
}

// Len is the number of tuples.
func (r *Relation) Len() int {
	r.settle()
	return r.table.Len()
}

// At returns the i'th tuple in order of insertion. The caller must not change it.
func (r *Relation) At(i int) []Value {
	r.settle()
	return r.table.Row(i)[:len(r.decl.Columns)]
}

// Contains reports whether the relation holds a tuple.
func (r *Relation) Contains(values ...Value) bool {
	r.settle()
	return r.table.Contains(r.row(values))
}

// Index finds the tuples of a relation by the values of some columns. It follows later changes.
// While the relation stays as it was at the last call of Relation.Index, lookups may be concurrent.
type Index struct {
	relation *Relation
	index    *store.Index
	columns  int
}

// Index returns an index on the given columns, which count from 0. The rules share it.
func (r *Relation) Index(columns ...int) *Index {
	for _, c := range columns {
		if c < 0 || c >= len(r.decl.Columns) {
			panic(fmt.Sprintf("engine: %s has no column %d", r.decl.Name, c))
		}
	}
	r.settle()
	x := &Index{r, r.table.Index(columns), len(columns)}
	x.index.Update()
	return x
}

// Lookup yields, in order of insertion, the tuples that have the key in the index's columns.
// The caller must not change them.
func (x *Index) Lookup(key ...Value) iter.Seq[[]Value] {
	return func(yield func([]Value) bool) { x.each(key, yield) }
}

// each is apart from Lookup so that the compiler can inline that, and a lookup allocates nothing.
func (x *Index) each(key []Value, yield func([]Value) bool) {
	r := x.relation
	if len(key) != x.columns {
		panic(fmt.Sprintf("engine: this index of %s has %d columns, not %d", r.decl.Name, x.columns, len(key)))
	}
	r.settle()
	x.index.Update()
	var room [32]Value
	for _, row := range x.index.AppendRows(room[:0], key) {
		if (!r.sieve.skips() || r.sieve.current(int(row))) && !yield(r.At(int(row))) {
			return
		}
	}
}
