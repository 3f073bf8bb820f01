// Package star keeps the flows that field propagation would lose.
//
// Field propagation works with a finite set of access paths. Where a path falls outside
// it, the rules here use its longest prefix inside the set followed by a star, which
// stands for any path that is not empty. A path has one star at most, at its end, so the
// set at most doubles.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package star

import (
	_ "embed"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
)

//go:embed star.dl
var rules string

// Rules returns the star rules, which extend those of fieldprop.
func Rules() engine.Source { return engine.Source{Name: "star/star.dl", Text: rules} }

// Functors returns the functors that the rules call.
func Functors(ps *fieldprop.Paths) map[string]engine.Functor {
	return map[string]engine.Functor{
		"cover": func(a []engine.Value) engine.Value {
			return engine.Value(Cover(ps, ps.Join(fieldprop.Path(a[0]), fieldprop.Path(a[1]))))
		},
		"starred": func(a []engine.Value) engine.Value { return engine.Bool(ps.Starred(fieldprop.Path(a[0]))) },
		"covers": func(a []engine.Value) engine.Value {
			return engine.Bool(Covers(ps, fieldprop.Path(a[0]), fieldprop.Path(a[1])))
		},
		"below": func(a []engine.Value) engine.Value {
			return engine.Value(below(ps, fieldprop.Path(a[0]), fieldprop.Path(a[1])))
		},
	}
}

// Cover returns the path with these fields if it can be represented, and otherwise the
// closest star that covers it.
func Cover(ps *fieldprop.Paths, fields []fieldprop.Field) fieldprop.Path {
	n := len(fields)
	for !ps.Representable(fields[:n]) {
		n--
	}
	if n == len(fields) {
		return ps.Of(fields...)
	}
	return ps.Of(append(slices.Clone(fields[:n]), ps.StarAfter(fields[n]))...)
}

// Covers reports whether held ends in a star that stands for the path read.
func Covers(ps *fieldprop.Paths, held, read fieldprop.Path) bool {
	if !ps.Starred(held) {
		return false
	}
	h, r := ps.Fields(held), ps.Fields(read)
	n := len(h) - 1
	return len(r) > n && slices.EqualFunc(r[:n], h[:n], ps.Selects)
}

// below returns the star under the target of a read from held, or NoPath where a value
// that is tainted whole already says as much.
func below(ps *fieldprop.Paths, target, held fieldprop.Path) fieldprop.Path {
	fields := ps.Fields(held)
	if len(fields) == 0 || ps.Whole(fields[0]) {
		return fieldprop.NoPath
	}
	return Cover(ps, ps.Join(target, ps.Of(ps.StarAfter(fields[0]))))
}
