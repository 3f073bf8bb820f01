package declared

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/routing"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

type originKey struct {
	root      values.Value
	path      string
	confirmed bool
}

// origin returns the shape that a subject had when its root was made. Only an outermost answer is
// kept, since one further in depends on the budget that was left.
func (s *search) origin(sub subject, confirmed bool) shape.Shape {
	if s.nested || sub.root.Frame != nil || len(sub.path) == 0 {
		return s.made(sub, confirmed)
	}
	var path strings.Builder
	for _, step := range sub.path {
		path.WriteString(step.name + strings.Repeat("@", len(step.annotations)) + "\x00")
	}
	key := originKey{sub.root, path.String(), confirmed}
	found, ok := s.origins[key]
	if !ok {
		found = (&search{s.Declarations, limits.DeclarationSearch, true}).made(sub, confirmed)
		s.origins[key] = found
	}
	return found
}

// either returns what holds of each of some things, or anything if there are none.
func either[T any](list []T, of func(int, T) shape.Shape) shape.Shape {
	if len(list) == 0 {
		return shape.Any
	}
	found := shape.Constant
	for i := 0; i < len(list) && !found.IsAny(); i++ {
		found = found.Or(of(i, list[i]))
	}
	return found
}

func (s *search) made(sub subject, confirmed bool) shape.Shape {
	root, in := sub.root, sub.root.Instr()
	switch {
	case in.Op == ir.OpParam:
		return s.parameter(sub, confirmed)
	case in.Op == ir.OpCall:
		return s.result(sub, confirmed)
	case len(sub.path) == 0:
		// Its data was given its shape where it was last used.
	case root.V == ir.This && root.F.Traits().Classes:
		return s.arguments(sub, s.values.Callers(root.F), confirmed)
	case in.Op == ir.OpPhi:
		return either(in.Args, func(i int, v ir.Value) shape.Shape {
			return s.value(root.With(v), sub.path, endOf(root, root.F.Blocks[in.Block].Preds[i]), confirmed)
		})
	case in.Op == ir.OpCopy:
		return either(in.Args, func(_ int, v ir.Value) shape.Shape { return s.value(root.With(v), sub.path, before(root), confirmed) })
	case in.Op == ir.OpNew && s.copies(root):
		return either(s.values.Writes(root), func(_ int, w ir.Value) shape.Shape {
			switch write := root.With(w); {
			case write.Instr().Op == ir.OpSpread:
				return s.value(write.Arg(1), sub.path, before(write), confirmed)
			case write.Instr().Name == sub.path[0].name, write.Instr().Name == ir.Element, sub.path[0].name == ir.Element:
				return s.value(write.Arg(1), sub.path[1:], before(write), confirmed)
			}
			return shape.Constant
		})
	}
	return shape.Any
}

// copies reports whether another object is spread into a literal. In any other, the data of each
// field has its shape already.
func (s *search) copies(literal values.Value) bool {
	return slices.ContainsFunc(s.values.Writes(literal), func(w ir.Value) bool { return literal.F.Instrs[w].Op == ir.OpSpread })
}

func (s *search) result(sub subject, confirmed bool) shape.Shape {
	call, found := sub.root, shape.Any
	if models := s.validators[call.ID()]; models != nil {
		for _, m := range models {
			if m.When == queries.WhenReturns && m.At.Root == queries.RootReturn {
				found = found.And(s.says(fact{call: call, model: m}, sub))
			}
		}
		return found
	}
	targets := s.values.Points.Targets(call.ID())
	switch {
	case len(sub.path) == 0 && s.helperAt(call) == nil, call.Instr().Call().Construct:
		return found
	case len(targets) == 0:
		return s.propagated(call, sub.path, confirmed, func(to queries.Place) ([]queries.Step, bool) { return to.Steps, to.Root == queries.RootReturn })
	case s.values.Points.Open(call.ID()):
		return found
	}
	return either(targets, func(_ int, f *ir.Func) shape.Shape {
		entered := call.Enter(values.Value{F: f})
		return either(f.Blocks, func(b int, block ir.Block) shape.Shape {
			if last := entered.With(block.End - 1); f.Returns(int32(b)) && block.First < block.End && last.Instr().Op == ir.OpReturn && len(last.Instr().Args) > 0 {
				return s.value(last.Arg(0), sub.path, before(last), confirmed)
			}
			return shape.Constant
		})
	})
}

// propagated follows the models by which a library hands on an operand, or its elements, unchanged.
func (s *search) propagated(call values.Value, path []step, confirmed bool, leads func(queries.Place) ([]queries.Step, bool)) shape.Shape {
	models := slices.DeleteFunc(slices.Clone(s.values.Models(call)), func(m *queries.Model) bool {
		_, ok := leads(m.To)
		return !ok || m.Kind != queries.Propagator
	})
	return either(models, func(_ int, m *queries.Model) shape.Shape {
		if steps, _ := leads(m.To); len(steps) > 0 || m.Transfer == queries.Derived || m.From.Callback() >= 0 {
			return shape.Any
		}
		from := stepsOf(m.From.Steps)
		for i, next := range m.From.Steps {
			if key := ir.FirstArg + next.Index; next.Kind == queries.StepKeyed && key < len(call.Instr().Args) {
				if name, kind := s.values.Constant(call.Arg(key)); kind == ir.String {
					from[i].name = ir.KeyField(call.F.File.Language, name)
				}
			}
		}
		return either(m.From.Operands(call.F, call.V), func(_ int, v ir.Value) shape.Shape {
			return s.value(call.With(v), slices.Concat(from, path), before(call), confirmed)
		})
	})
}

func (s *search) parameter(sub subject, confirmed bool) shape.Shape {
	f, index := sub.root.F, int(sub.root.Instr().Index)
	callers, ways := s.routes.Callers(f), s.routes.Ways(f)
	if own := s.annotated(f, index, sub.path, confirmed); !own.IsAny() {
		// Only a framework validates, and only one that stands in for the object sees the program's own calls.
		direct := slices.DeleteFunc(slices.Clone(callers), func(call values.Value) bool { return call.F.Class != f.Class && s.intercepted(f) })
		if len(direct) == 0 {
			return own
		}
		return own.Or(s.arguments(sub, direct, confirmed))
	}
	switch handers := s.values.Handers(f); {
	case len(sub.path) == 0:
		return shape.Any
	case len(ways) > 0 && index == 0:
		found := either(ways, func(_ int, way routing.Way) shape.Shape { return s.request(way, sub.path, confirmed) })
		if len(callers) == 0 || found.IsAny() {
			return found
		}
		return found.Or(s.arguments(sub, callers, confirmed))
	case len(handers) == 0:
		return s.arguments(sub, callers, confirmed)
	case len(callers) == 0:
		return either(handers, func(_ int, call values.Value) shape.Shape {
			return s.propagated(call, sub.path, confirmed, func(to queries.Place) ([]queries.Step, bool) {
				i := to.Callback()
				return to.Steps[i+1:], i >= 0 && to.Steps[i].Kind == queries.StepParam && to.Steps[i].Index == index
			})
		})
	}
	return shape.Any
}

func (s *search) arguments(sub subject, calls []values.Value, confirmed bool) shape.Shape {
	return either(calls, func(_ int, call values.Value) shape.Shape {
		if arg, ok := call.Passed(sub.root); ok {
			return s.value(arg, sub.path, before(call), confirmed)
		}
		return shape.Any
	})
}

// request returns the shape of a path from the request once it has come one way.
func (s *search) request(way routing.Way, path []step, confirmed bool) shape.Shape {
	type stage struct {
		done      int
		confirmed bool
	}
	known := map[stage]shape.Shape{}
	var after func(done int, confirmed bool) shape.Shape
	after = func(done int, confirmed bool) shape.Shape {
		found, ok := known[stage{done, confirmed}]
		if !ok && done == 0 {
			found = s.routed(way.Route, path)
		} else if !ok {
			found = s.middleware(way.Before[done-1], path, confirmed, func(confirmed bool) shape.Shape { return after(done-1, confirmed) })
		}
		known[stage{done, confirmed}] = found
		return found
	}
	return after(len(way.Before), confirmed)
}

func (s *search) middleware(m values.Value, path []step, confirmed bool, earlier func(bool) shape.Shape) shape.Shape {
	if f, exits := s.routes.Onward(m); len(exits) > 0 {
		request := values.Value{F: f, V: f.Params[0].Value, Frame: m.Frame}
		return either(exits, func(_ int, exit values.Value) shape.Shape {
			return s.within(subject{request, path}, before(exit), before(exit), confirmed, earlier)
		})
	}
	schema := s.schemaOf(m)
	if schema == nil {
		return earlier(confirmed)
	}
	switch rest, ok := schema.below(path); {
	case !ok:
		return earlier(confirmed)
	case schema.fills:
		return shape.Any
	case schema.enforced || confirmed:
		return earlier(confirmed).And(schema.at(rest, reading{view: output}))
	default:
		return earlier(confirmed).And(schema.at(rest, reading{view: unchecked}))
	}
}

// routed returns what a route itself declares of a path from the request.
func (s *search) routed(r *routing.Route, path []step) shape.Shape {
	m, found := r.Model, shape.Any
	for _, v := range s.values.At(r.Call, m.Schema) {
		if len(m.Parts) == 0 {
			// The schema is that of one member of the first parameter, or of all of it.
			if len(m.Under) == 0 {
				return s.schemaOf(v).at(path, reading{view: output})
			} else if slices.Contains(m.Under, path[0].name) {
				return s.schemaOf(v).at(path[1:], reading{view: output})
			}
			return found
		}
		parts, ok := s.schemas[r.Call]
		if budget := limits.SchemaParts; !ok {
			parts = (&builder{s.Declarations, &budget}).parts(v, m, limits.DeclarationDepth)
			s.schemas[r.Call] = parts
		}
		found = parts.at(path, reading{view: output})
	}
	if m.Placeholder != nil && len(path) == 2 && slices.Contains(m.Under, path[0].name) {
		found = found.And(placeholders(m.Placeholder, r.Path, path[1].name))
	}
	return found
}
