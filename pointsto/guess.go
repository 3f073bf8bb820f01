package pointsto

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/ir"
)

// guess gives a call a target that no object led it to.
func (a *analysis) guess(s *site, q *body) {
	s.guessed = true
	a.static.Append(s.id, q.id, s.f.id)
}

// resolveByName lets a method call on an unknown JavaScript object reach the methods of
// that name in the program's classes, and those that it added to a library's objects.
func (a *analysis) resolveByName() bool {
	if len(a.methodCalls) == 0 {
		return false
	}
	methods, statics, owners := map[field][]*body{}, map[field][]*body{}, map[field][]object{}
	for g := range a.objects {
		if a.objects[g].kind == kindPrototype {
			a.eachFunction(object(g), func(f field, h object) {
				methods[f], owners[f] = append(methods[f], a.objects[h].fn), append(owners[f], object(g))
			})
			a.eachFunction(a.objects[g].twin, func(f field, h object) { statics[f] = append(statics[f], a.objects[h].fn) })
		}
	}
	extensions := a.extensions()
	return sift(&a.methodCalls, func(s *site) (done, added bool) {
		if s.described || s.resolved {
			return true, false
		}
		name, receivers := a.field(s.f.File.Language, s.instr().Call().Name, nil), a.sets.at(s.receiver())
		var bodies []*body
		switch {
		case !slices.ContainsFunc(receivers, a.identified):
			bodies = slices.Concat(methods[name], extensions[name])
			// A class that a loader has put in a registry. Its name alone is evidence only if that is more than one word.
			if text := s.instr().Call().Name; len(bodies) == 0 && strings.ToLower(text) != text {
				bodies = statics[name]
			}
		case !slices.ContainsFunc(receivers, func(h object) bool { return !a.extensible(h) && h > anyData }):
			bodies = slices.Clone(extensions[name])
			for i, prototype := range owners[name] {
				if a.extendsAny(prototype, receivers) {
					bodies = append(bodies, methods[name][i])
				}
			}
		}
		if distinct(bodies) > limits.MethodsByName {
			a.unguessed[s.at] = true
			return true, false
		}
		for _, q := range bodies {
			a.guess(s, q)
		}
		return true, len(bodies) > 0
	})
}

// extendsAny reports whether a class extends that of one of a library's objects. The library may have
// made an instance of it, as one for a database does of a model.
func (a *analysis) extendsAny(prototype object, instances []object) (extends bool) {
	a.chain(a.sets, prototype, fieldAny, func(base object) {
		extends = extends || slices.ContainsFunc(instances, func(h object) bool { return a.matcher.Overlap(a.objects[base].state, a.objects[h].state) })
	})
	return extends
}

// extensions returns by name the functions that the program has put on a library's objects, alone or
// in a literal. The library shows them on others:
//
//	schema.statics.byName = byName; model("User", schema).byName(text)
func (a *analysis) extensions() map[field][]*body {
	found := map[field][]*body{}
	add := func(f field, h object) { found[f] = append(found[f], a.objects[h].fn) }
	for g := range object(len(a.objects)) {
		if !a.extensible(g) {
			continue
		}
		a.eachFunction(g, add)
		for _, f := range a.sets.held(g) {
			for _, h := range a.sets.in(g, f) {
				if f > fieldConstructor && !a.fields[f].contents() && a.literal(h) {
					a.eachFunction(h, add)
				}
			}
		}
	}
	return found
}

// extensible reports whether an object is a library's. What is put on the global object is found there.
func (a *analysis) extensible(g object) bool {
	o := &a.objects[g]
	return (o.kind == kindOpaque || o.kind == kindLibrary || o.state != 0) && g != a.module("global")
}

// distinct counts the functions that some bodies belong to.
func distinct(bodies []*body) int {
	funcs := map[*ir.Func]bool{}
	for _, b := range bodies {
		funcs[b.Func] = true
	}
	return len(funcs)
}

// eachFunction calls visit with the functions that an object has under a name.
func (a *analysis) eachFunction(g object, visit func(f field, h object)) {
	for _, f := range a.sets.held(g) {
		for _, h := range a.sets.in(g, f) {
			if a.objects[h].runnable() && f > fieldConstructor {
				visit(f, h)
			}
		}
	}
}

// identified reports whether an object tells what kind of value it is. One that an unknown
// value got because it is stored, or stored into, says no more than that value.
func (a *analysis) identified(h object) bool {
	o := &a.objects[h]
	if o.kind == kindOpaque && o.state == 0 {
		call := a.prog.Instr(o.site).Call()
		return call != nil && call.Construct
	}
	// What a library makes, such as a row, may be of one of the program's classes.
	return h > anyData && o.kind != kindSummary && (o.state == 0 || !a.madeByModel(h))
}

// reportUnguessed names the calls that had too many candidates for a guess, the commonest first.
func (a *analysis) reportUnguessed() {
	if len(a.unguessed) == 0 {
		return
	}
	calls := map[string][]ir.ID{}
	for _, id := range slices.Sorted(maps.Keys(a.unguessed)) {
		name := a.prog.Instr(id).Call().Name
		calls[name] = append(calls[name], id)
	}
	names := slices.SortedFunc(maps.Keys(calls), func(x, y string) int { return cmp.Or(len(calls[y])-len(calls[x]), cmp.Compare(x, y)) })
	var examples []string
	for _, name := range names[:min(len(names), limits.NamedCalls)] {
		f, v := a.prog.At(calls[name][0])
		line, _ := f.File.Position(f.Instrs[v].Span.Start)
		examples = append(examples, fmt.Sprintf("%s at %s:%d", name, f.File.Path, line))
	}
	a.prog.Report(ir.Diagnostic{Cause: "widened", Message: fmt.Sprintf(
		"%s on an unknown object, such as %s, may run a method that too many classes define, and Spoor followed none of those",
		plural.Count(len(a.unguessed), "call"), strings.Join(examples, ", "))})
}
