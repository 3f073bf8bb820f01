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
			return engine.Value(ps.Truncate(ps.Join(fieldprop.Path(a[0]), fieldprop.Path(a[1]))))
		},
		"starred": func(a []engine.Value) engine.Value { return engine.Bool(ps.Starred(fieldprop.Path(a[0]))) },
		"covers": func(a []engine.Value) engine.Value {
			return engine.Bool(Covers(ps, fieldprop.Path(a[0]), fieldprop.Path(a[1])))
		},
		"yields": func(a []engine.Value) engine.Value {
			return engine.Bool(Yields(ps, fieldprop.Path(a[0]), fieldprop.Path(a[1])))
		},
		"whole": func(a []engine.Value) engine.Value {
			fields := ps.Fields(fieldprop.Path(a[0]))
			return engine.Bool(len(fields) > 0 && ps.Whole(fields[0]))
		},
		"below": func(a []engine.Value) engine.Value {
			return engine.Value(below(ps, fieldprop.Path(a[0]), fieldprop.Path(a[1])))
		},
	}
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

// Yields reports whether the path read, which goes into the star of held, may end at the data.
func Yields(ps *fieldprop.Paths, held, read fieldprop.Path) bool {
	if !Covers(ps, held, read) {
		return false
	}
	last := ps.Last(held)
	return last == 0 || slices.ContainsFunc(ps.Fields(read)[len(ps.Fields(held))-1:], func(f fieldprop.Field) bool { return ps.Selects(f, last) })
}

// below returns the star under the target of a read from held, or NoPath where a value
// that is tainted whole already says as much.
func below(ps *fieldprop.Paths, target, held fieldprop.Path) fieldprop.Path {
	fields := ps.Fields(held)
	if !ps.Starred(held) || ps.Whole(fields[0]) && ps.Last(held) == 0 {
		return fieldprop.NoPath
	}
	return ps.Truncate(ps.Join(target, ps.Of(fields[len(fields)-1])))
}
