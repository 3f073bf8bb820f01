package ir

import "slices"

// constants holds what folding one function may assume of the rest of the program.
type constants struct {
	vars    map[*Var]constant
	fields  map[*Field]constant
	results map[*Func]constant
	bodies  map[string]int // how many classes give each selector a body
}

// onlyTarget returns the one function that a call can run, where that is plain without
// points-to analysis.
func (c *constants) onlyTarget(f *Func, in *Instr) *Func {
	call := in.Call()
	switch {
	case call.Construct || call.Implicit:
		return nil
	case call.Kind == Dynamic:
		return f.Instrs[in.Args[CalleeArg]].Closure()
	case call.Kind == Virtual && c.bodies[call.Selector] != 1:
		return nil
	}
	return call.Target
}

// gatherConstants finds the variables and fields that are initialised to a constant and
// never reassigned, and, among the functions that fixed allows, those that always return
// the same constant.
func (p *Program) gatherConstants(fixed func(*Func) bool) *constants {
	c := &constants{vars: map[*Var]constant{}, fields: map[*Field]constant{}, results: map[*Func]constant{}, bodies: p.constants.bodies}
	stores := map[*Field]int{}
	for _, f := range p.Funcs {
		for i := range f.Instrs {
			switch in := &f.Instrs[i]; {
			case in.Op == OpSet:
				v, value := in.Var(), f.constant(in.Args[0])
				if value.known() && v.Owner != f && (v.Owner != nil || !f.Init || !f.Always(in.Block)) {
					value = constant{}
				}
				meetInto(c.vars, v, value)
			case in.Op == OpStore && in.Field() != nil:
				value := f.constant(in.Args[1])
				if value.known() && (f.Name != "new" || len(in.Field().Annotations) > 0 || !f.Always(in.Block)) {
					value = constant{}
				}
				stores[in.Field()]++
				meetInto(c.fields, in.Field(), value)
			}
		}
		if result := f.constantResult(); result.known() && fixed(f) {
			c.results[f] = result
		}
	}
	for field, value := range c.fields {
		if value.known() && field.Class != nil && stores[field] < initialisers(field.Class) {
			delete(c.fields, field)
		}
	}
	return c
}

func meetInto[K comparable](m map[K]constant, key K, value constant) {
	if old, ok := m[key]; ok {
		value = old.meet(value)
	}
	m[key] = value
}

// initialisers counts the constructors of a class that do not delegate to another of its own.
func initialisers(class *Class) int {
	n := 0
	for _, m := range class.Methods {
		if m.Name == "new" && !slices.ContainsFunc(m.Instrs, func(in Instr) bool {
			call := in.Call()
			return call != nil && !call.Construct && call.Name == "new" && call.Owner == class.Name
		}) {
			n++
		}
	}
	return n
}

func (f *Func) constant(v Value) constant {
	value, kind := f.Constant(v)
	return constant{kind, value}
}

func (f *Func) constantResult() constant {
	result := constant{kind: pending}
	for b := range f.Blocks {
		if !f.Returns(int32(b)) {
			continue
		}
		last := &f.Instrs[f.Blocks[b].End-1]
		if last.Op != OpReturn || last.Block != int32(b) || len(last.Args) == 0 {
			return constant{}
		}
		result = result.meet(f.constant(last.Args[0]))
	}
	// A null result is usually a placeholder that code without source overrides.
	if result.kind == Null || result.kind == Undefined {
		return constant{}
	}
	return result
}

// learns reports whether f reads something that is now known to be constant.
func (c *constants) learns(f *Func) bool {
	for i := range f.Instrs {
		switch in := &f.Instrs[i]; {
		case in.Kind != NotConst:
		case in.Op == OpGet && c.vars[in.Var()].known(),
			in.Op == OpLoad && in.Args[0] == This && c.fields[in.Field()].known(),
			in.Op == OpCall && len(c.results) > 0 && c.results[c.onlyTarget(f, in)].known():
			return true
		}
	}
	return false
}
