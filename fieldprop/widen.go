package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A place is widened in three ways, each of which covers the place that it replaces. A path that is
// too long ends in a star. One of too many changes to a place loses its time. And one of too many
// paths loses the path (merge.go). rounds.go says when there are too many.

// Widened reports whether a node stands for more places than the data is known to reach.
func (g *Graph) Widened(n Node) bool {
	p := g.places[n]
	return p.Since == anytime || g.Paths.wide[p.Path]
}

// Wide reports whether a path stands for others too, so that what holds of one of them need not hold of it.
func (ps *Paths) Wide(p Path) bool { return ps.wide[p] }

// closed reports whether a path ends in a star that hides a captured variable.
func (ps *Paths) closed(p Path) bool {
	fields := ps.lists[p]
	return len(fields) > 0 && ps.fields[fields[len(fields)-1]].closed
}

// Widens reports whether a step leads from a place to a wider one, and so belongs to no instruction.
func (s *Step) Widens() bool { return s.At == 0 }

// wideningStep is the index of that step in every graph.
const wideningStep = 0

// Truncate returns the path with these fields if it can be represented, and otherwise its
// longest prefix that can, followed by a star.
//
// Where values are tainted whole, a plain star would taint every field of every object
// below the prefix. There the star keeps the last named field that it replaces.
func (ps *Paths) Truncate(fields []Field) Path {
	n := len(fields)
	for !ps.Representable(fields[:n]) {
		n--
	}
	return ps.cut(fields, n)
}

// shorten stars all but the first field of the long path of an exception.
func (ps *Paths) shorten(p Path) Path {
	if fields := ps.lists[p]; len(fields) > limits.ThrownPath && ps.Whole(fields[0]) && ps.Data(p) {
		return ps.cut(fields, 1)
	}
	return p
}

// cut returns the first n fields, and a star in place of any others.
func (ps *Paths) cut(fields []Field, n int) Path {
	if n == len(fields) {
		return ps.Of(fields...)
	}
	star := fieldInfo{name: ir.Star, dialect: ps.fields[fields[n]].dialect, kind: starField}
	star.wide = star.dialect.Whole
	for _, f := range fields[n:] {
		star.closed = star.closed || ps.isCell(f) || ps.fields[f].closed
		if star.dialect.Whole && ps.distinct(f) {
			star.last = f
		} else if ps.fields[f].last != 0 {
			star.last = ps.fields[f].last
		}
	}
	return ps.Of(append(slices.Clone(fields[:n]), ps.intern(star))...)
}

// distinct reports whether a field must not be lost in a plain star, which would spread its data
// to its siblings. The names of an object's properties are apart from their values in this way.
func (ps *Paths) distinct(f Field) bool {
	kind := ps.kind(f)
	return kind == named || kind >= cellField || kind == anyKey && ps.fields[f].dialect.Properties
}
