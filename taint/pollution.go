package taint

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A read under a tainted key may yield a prototype, and is marked. A write to a marked
// object under a tainted key is prototype pollution.

// protoKey is the property through which an object's prototype is reached.
const protoKey = "__proto__"

func (e *expander) pollutes() bool {
	return e.masks.pollution != keepsNothing && e.f.Traits().Properties
}

// computedKey adds the facts of a load or a store whose key is not constant.
func (e *expander) computedKey(v ir.Value) {
	in, at := &e.f.Instrs[v], e.f.IDOf(v)
	if in.Key() == ir.None || in.Name != ir.Element || !e.pollutes() {
		return
	}
	key, base := e.value(in.Key()), e.value(in.Args[0])
	if key == 0 || base == 0 || padded(e.f, in.Key()) || e.ownKey(values.Value{F: e.f, V: v}) {
		return
	}
	switch {
	case in.Op == ir.OpLoad && (e.bare(ir.ID(base)) || e.owned(v)):
	case in.Op == ir.OpLoad:
		e.Graph.Add(fieldprop.Step{To: e.value(v), ToPath: e.chosen, From: key, At: at, Transfer: fieldprop.Computed, Tag: e.tag(tag{kept: e.masks.pollution})})
	case e.f.Rewraps(in):
	case !fresh(e.f, in.Args[0]):
		e.pollution(at, ref{v: key}, base)
	case e.rebuilds(in):
		// The key "__proto__" replaces the prototype of this one object.
		sink := e.keySink(at, ref{v: key})
		sink.Severity = "low"
		e.addSink(sink)
	}
}

// ownKey reports whether a load or a store goes by a key that its object has already, as in a
// loop over that object's keys. It then neither leads to a prototype nor adds a property.
func (e *expander) ownKey(access values.Value) bool {
	known := e.framework.values
	listed := func(list values.Value, by string) (values.Value, bool) {
		list = known.Local(list)
		if in := list.Instr(); in.Op == ir.OpCall && in.Call().Name == by && len(in.Args) == ir.FirstArg+1 {
			return list.Arg(ir.FirstArg), true
		}
		return list, false
	}
	key, by := known.Local(access.With(access.Instr().Key())), "keys"
	if in := key.Instr(); in.Op == ir.OpLoad && in.Name == "0" {
		key, by = known.Local(key.Arg(0)), "entries"
	}
	var owner values.Value
	ok := false
	switch in := key.Instr(); {
	case in.Op == ir.OpKeys:
		owner, ok = key.Arg(0), by == "keys"
	case in.Op == ir.OpLoad && in.Name == ir.Element:
		owner, ok = listed(key.Arg(0), by)
	case in.Op == ir.OpParam && in.Index == 0 && len(known.Handers(key.F)) == 1 && len(known.Callers(key.F)) == 0:
		if call := known.Handers(key.F)[0]; call.Instr().Args[ir.ThisArg] != ir.None && call.Instr().Call().Name != "reduce" {
			owner, ok = listed(call.Arg(ir.ThisArg), by)
		}
	}
	return ok && known.Local(owner) == known.Local(access.Arg(0))
}

// copiedKeys adds the facts of a copy of all properties, which writes under each of their keys.
func (e *expander) copiedKeys(v ir.Value) {
	in := &e.f.Instrs[v]
	base, from := e.value(in.Args[0]), e.value(in.Args[1])
	if base != 0 && from != 0 && e.pollutes() && !fresh(e.f, in.Args[0]) {
		e.pollution(e.f.IDOf(v), ref{from, e.Graph.Field(e.f, ir.Key)}, base)
	}
}

func (e *expander) keySink(at ir.ID, r ref) Sink {
	return Sink{At: at, Rule: e.masks.rulesOf(e.masks.pollution)[0], ref: r, channel: e.masks.pollution}
}

func (e *expander) pollution(at ir.ID, key ref, base fieldprop.Var) {
	// No property keeps the mark, so what is read from one by name is never chosen.
	if in := e.program.Instr(ir.ID(base)); in.Op == ir.OpLoad && !e.Graph.Paths.Elements(e.Graph.Field(e.f, in.Name)) {
		return
	}
	id := engine.Value(len(e.Sinks))
	e.Sinks = append(e.Sinks, e.keySink(at, key), e.keySink(at, ref{base, e.chosen}))
	e.needs = append(e.needs, id, id+1)
}

// bare reports whether a value is always an object without a prototype, to which no key leads from it.
func (e *expander) bare(v ir.ID) bool {
	f, value := e.program.At(v)
	switch in := &f.Instrs[f.Unconverted(value)]; {
	case in.Op == ir.OpGet && in.Var().Final():
		return slices.ContainsFunc(f.File.Funcs, func(g *ir.Func) bool {
			return (g == in.Var().Owner || g.Init) && slices.ContainsFunc(g.Instrs, func(set ir.Instr) bool {
				return set.Op == ir.OpSet && set.Var() == in.Var() && madeBare(g, set.Args[0])
			})
		})
	case in.Op == ir.OpLoad && in.Args[0] == ir.This:
		stores, bare := 0, 0
		for _, g := range f.File.Funcs {
			for i := range g.Instrs {
				if store := &g.Instrs[i]; store.Op == ir.OpStore && store.Name == in.Name {
					if stores++; madeBare(g, store.Args[1]) {
						bare++
					}
				}
			}
		}
		return stores > 0 && bare == stores
	}
	return madeBare(f, value)
}

func madeBare(f *ir.Func, v ir.Value) bool {
	v = f.Unconverted(v)
	return f.Instrs[v].Op == ir.OpNew && slices.ContainsFunc(f.Instrs[v:], func(in ir.Instr) bool {
		return in.Op == ir.OpInherit && in.Args[0] == v && f.Instrs[in.Args[1]].Kind == ir.Null
	})
}

// fresh reports whether a value is a literal of the function's own, and so no prototype.
func fresh(f *ir.Func, v ir.Value) bool { return f.Instrs[f.Unconverted(v)].Op == ir.OpNew }

// rebuilds reports whether a store fills a plain object in a recursive function, as those
// of deep copies and parsers do. Their keys and their values both come from the input.
func (e *expander) rebuilds(store *ir.Instr) bool {
	f, object := e.f, e.f.Unconverted(store.Args[0])
	if op := f.Instrs[store.Args[1]].Op; f.Instrs[object].Type != "Object" || op != ir.OpCall && op != ir.OpLoad {
		return false
	}
	if slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool { return in.Op == ir.OpInherit && in.Args[0] == object }) {
		return false
	}
	return e.checks.Recursive(f)
}

// padded reports whether a key is joined from constant text that "__proto__" does not contain.
func padded(f *ir.Func, key ir.Value) bool {
	in := &f.Instrs[f.Unconverted(key)]
	return (in.Op == ir.OpConcat || in.Op == ir.OpBinary) && slices.ContainsFunc(in.Args, func(part ir.Value) bool {
		text, kind := f.Constant(part)
		return kind != ir.NotConst && !strings.Contains(protoKey, text)
	})
}

// labelled reports whether text is joined to a constant such as "user:" or "_id". It is then a
// key of its own, which cannot be "__proto__", rather than a path or a document that holds keys.
func labelled(f *ir.Func, text ir.Value) bool {
	label := false
	for _, part := range f.Instrs[text].Args {
		if constant, kind := f.Constant(part); kind == ir.String {
			if !keyLabel.MatchString(constant) {
				return false
			}
			label = label || !strings.Contains(protoKey, constant) && strings.Trim(constant, ":-_") != ""
		}
	}
	return label
}

var keyLabel = regexp.MustCompile(`^[\w:-]*$`)
