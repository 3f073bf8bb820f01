package minitest

import "math/rand/v2"

// A flow is a source whose value reached a sink, each by its line.
type flow struct{ source, sink int }

// An object is any run-time value. A variable is the field "*" of its address.
type object struct {
	fields   map[string]*object
	source   *statement // that labelled it
	function *function
}

// get creates a fresh object in a field that has not been written.
func (o *object) get(field string) *object {
	if o.fields[field] == nil {
		o.set(field, &object{})
	}
	return o.fields[field]
}

func (o *object) set(field string, value *object) {
	if o.fields == nil {
		o.fields = map[string]*object{}
	}
	o.fields[field] = value
}

// below adds the objects at the end of every non-empty path from o.
func (o *object) below(found map[*object]bool) {
	for _, next := range o.fields {
		if !found[next] {
			found[next] = true
			next.below(found)
		}
	}
}

// A machine runs a program once, tossing a coin at each condition.
type machine struct {
	functions []*function
	coin      *rand.Rand
	globals   *object
	fuel      int // statements left; at 0 the run stops
	depth     int
	flows     map[flow]bool
}

// observe returns the flows of many runs of a printed program.
func (p *program) observe() map[flow]bool {
	const runs, fuel = 20, 200
	flows := map[flow]bool{}
	for run := range uint64(runs) {
		m := &machine{functions: p.functions, coin: rand.New(rand.NewPCG(run, 1)), globals: &object{}, fuel: fuel, flows: flows}
		for _, name := range p.globals {
			m.globals.get(name)
		}
		m.call(p.functions[len(p.functions)-1], nil)
	}
	return flows
}

func (m *machine) call(f *function, arguments []*object) *object {
	const maxDepth = 8
	if m.depth++; f == nil || m.depth > maxDepth {
		m.fuel = 0
		return &object{}
	}
	frame := &object{}
	for _, g := range m.functions {
		frame.get(g.name).set("*", &object{function: g})
	}
	for i, name := range f.parameters {
		frame.get(name).set("*", arguments[i])
	}
	result := m.run(frame, f.body)
	m.depth--
	if result == nil {
		return &object{}
	}
	return result
}

func (m *machine) address(frame *object, name string) *object {
	if global := m.globals.fields[name]; global != nil {
		return global
	}
	return frame.get(name)
}

// locate returns the object and field that a place stands for.
func (m *machine) locate(frame *object, p place) (*object, string) {
	holder, field := m.address(frame, p.name), "*"
	for _, next := range p.fields {
		holder, field = holder.get(field), next
	}
	for range p.stars {
		holder, field = holder.get(field), "*"
	}
	return holder, field
}

func (m *machine) read(frame *object, p place) *object {
	holder, field := m.locate(frame, p)
	return holder.get(field)
}

// run returns the value of a return statement, or nil if it meets none.
func (m *machine) run(frame *object, body []*statement) *object {
	for _, s := range body {
		if m.fuel <= 0 {
			return nil
		}
		if s.removed {
			continue
		}
		m.fuel--
		switch s.kind {
		case returns:
			return m.read(frame, s.from)
		case branches:
			if m.coin.IntN(2) == 0 {
				m.run(frame, s.body)
			} else {
				m.run(frame, s.otherwise)
			}
		case loops:
			for m.coin.IntN(3) > 0 {
				m.run(frame, s.body)
			}
		case sinks:
			m.sink(frame, s)
		default:
			value := m.evaluate(frame, s)
			holder, field := m.locate(frame, s.to)
			holder.set(field, value)
		}
	}
	return nil
}

func (m *machine) evaluate(frame *object, s *statement) *object {
	switch s.kind {
	case copies:
		return m.read(frame, s.from)
	case addresses:
		return m.address(frame, s.from.name)
	case sources:
		return &object{source: s}
	case sanitizes:
		if source := m.read(frame, s.from).source; source != nil && source.label != s.label {
			return &object{source: source}
		}
	case calls:
		return m.call(m.read(frame, s.from).function, []*object{m.read(frame, s.arguments[0]), m.read(frame, s.arguments[1])})
	}
	return &object{}
}

func (m *machine) sink(frame *object, s *statement) {
	values := map[*object]bool{}
	if holder, field := m.locate(frame, s.from); field == ".*" {
		holder.below(values)
	} else {
		values[holder.get(field)] = true
	}
	for v := range values {
		if v.source != nil && v.source.label == s.label {
			m.flows[flow{v.source.line, s.line}] = true
		}
	}
}
