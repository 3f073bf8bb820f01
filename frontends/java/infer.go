package java

// An inference finds the type arguments of one call. Each variable takes the first type
// that is offered for it, which is right for nearly all code that compiles.
type inference struct {
	world *world
	bindings
	fixed int // the bindings before this one come from the receiver
}

// infer starts an inference from the receiver, the arguments that have been lowered, and
// the type that the context expects.
func (w *world) infer(s *site, c choice) inference {
	in := inference{world: w}
	if len(c.class.params) == 0 && len(c.typeParams) == 0 {
		return in
	}
	in.bindings = make(bindings, 0, len(c.class.params)+len(c.typeParams))
	if s.diamond {
		in.open(c.class.params, nil)
	} else if !c.has(static) {
		in.bindings = in.bind(s.owner.as(c.class))
		in.fixed = len(in.bindings)
	}
	in.open(c.typeParams, s.typeArgs)
	if in.fixed == len(in.bindings) {
		return in
	}
	for i := range s.args {
		formal := c.param(i, c.expanded)
		in.unify(formal, s.args[i].t, formal.is(variableType), false)
	}
	if result := s.result(c); s.expected != nil && !s.expected.isObject() {
		if s.expected.is(classType) && result.is(classType) {
			result = result.as(s.expected.class)
		}
		in.unify(result, s.expected, false, true)
	}
	return in
}

func (in *inference) open(variables, explicit []*typ) {
	for i, v := range variables {
		b := binding{variable: v}
		if i < len(explicit) {
			b.value = explicit[i]
		}
		in.bindings = append(in.bindings, b)
	}
}

// unify binds the open variables in formal to the matching parts of actual. With widen, a
// variable that has a type already grows to take in the new one.
func (in *inference) unify(formal, actual *typ, widen, weak bool) {
	switch {
	case formal == nil || actual == nil || actual == null || actual == voidType:
	case formal.kind == variableType:
		switch b := in.bindings[in.fixed:].find(formal); {
		case b == nil:
		case b.value == nil || b.weak && !weak && (b.value.name != actual.name || actual.arg(0) != nil):
			b.value, b.weak = in.world.boxed(actual), weak
		case widen:
			b.value = in.world.common(b.value, in.world.boxed(actual))
		}
	case formal.kind == arrayType:
		in.unify(formal.elem, actual.elem, widen, weak)
	case len(formal.args) > 0:
		actual = in.world.boxed(actual).as(formal.class)
		for i, a := range formal.args {
			in.unify(a, actual.arg(i), false, weak)
		}
	}
}

// A shape is the signature of a function value. Any part of it may be unknown.
type shape struct {
	known  bool // the number of parameters is known
	params []*typ
	result *typ
}

// shapeOf returns the signature of a functional interface.
func shapeOf(t *typ) shape {
	function := t.classOf().function()
	for i := 1; function.method == nil && t != nil && i < len(t.bounds); i++ {
		function = t.bounds[i].classOf().function()
	}
	if function.method == nil {
		return shape{}
	}
	var room [4]binding
	bound := bindings(room[:0]).bind(t.as(function.class))
	s := shape{known: true, params: make([]*typ, len(function.params)), result: bound.apply(function.result)}
	for i, p := range function.params {
		s.params[i] = bound.apply(p)
	}
	return s
}

// learn binds variables from the signature that a function argument turned out to have.
func (in *inference) learn(formal *typ, actual shape) {
	if in.fixed == len(in.bindings) {
		return
	}
	wanted := shapeOf(formal)
	for i, p := range wanted.params[:min(len(wanted.params), len(actual.params))] {
		in.unify(p, actual.params[i], false, true)
	}
	in.unify(wanted.result, actual.result, false, false)
}
