package checks

import (
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
)

// Admits returns what a function's first argument may be if the function returns something truthy.
func (r *Reader) Admits(predicate *ir.Func) shape.Shape {
	if len(predicate.Params) == 0 {
		return shape.Any
	}
	sets := &shapes{
		all: []shape.Shape{None: shape.Constant, All: shape.Any},
		ids: map[string]Set{shape.Constant.String(): None, shape.Any.String(): All},
	}
	reader := r.reader(sets)
	s := reader.summarize(&frame{function: reader.outline(predicate)}, []binding{{predicate.Params[0].Value, nil, view{kind: itself}}})
	return sets.all[s.sets[truthy]]
}

// shapes are the Sets that are shapes themselves.
type shapes struct {
	all []shape.Shape
	ids map[string]Set
}

func (s *shapes) add(value shape.Shape) Set {
	name := value.String()
	id, known := s.ids[name]
	if !known {
		id = Set(len(s.all))
		s.all, s.ids[name] = append(s.all, value), id
	}
	return id
}

func (s *shapes) Of(t Test) Set {
	if t.Stated && (t.Model.Rules != nil || !t.Model.Shape.IsAny()) {
		return s.add(t.Shape.Or(t.Model.Shape))
	}
	return s.add(t.Shape)
}

func (s *shapes) Meet(a, b Set) Set { return s.add(s.all[a].And(s.all[b])) }

func (s *shapes) Join(a, b Set) Set { return s.add(s.all[a].Or(s.all[b])) }

func (s *shapes) After(set Set, _ shape.Effect) Set { return min(set, All) }
