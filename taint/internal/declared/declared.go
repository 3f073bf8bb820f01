// Package declared gives values the shapes that a program declares for them: with schemas,
// annotations, patterns in routes and middleware.
//
// A question is about a path from a value, at a point. The search goes back to where the value came
// from, through reads, merges, calls and callers, and collects the validators that have passed on
// each way. Whatever it cannot follow admits everything. It is unsound in one way: it sees a field
// change after validation only where the functions on the way, or their near helpers, write it.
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

// Declarations answers for one program. It is not safe for concurrent use.
type Declarations struct {
	values     *values.Program
	routes     *routing.Table
	admits     func(predicate *ir.Func) shape.Shape
	predicates map[*ir.Func]shape.Shape // its answers

	constraints map[ir.ID][]*queries.Model
	validators  map[ir.ID][]*queries.Model
	annotations map[string][]*queries.Entry
	everywhere  []queries.Enables // what validators switch on for every handler
	some        bool              // the program declares something

	// validating holds the functions that call a validator, and their near callers. validations
	// holds the calls that make them so.
	validating  map[*ir.Func]bool
	validations map[*ir.Func][]values.Value
	classes     map[string]*ir.Func // constructors by ir.Param.Class

	schemas map[values.Value]*schema
	writes  map[writesKey][]write
	origins map[originKey]shape.Shape
}

// New returns the declarations of a program. Every call with a model must be added before any question.
func New(v *values.Program, routes *routing.Table, annotations []*queries.Entry, admits func(predicate *ir.Func) shape.Shape) *Declarations {
	d := &Declarations{
		values: v, routes: routes, admits: admits, predicates: map[*ir.Func]shape.Shape{}, annotations: map[string][]*queries.Entry{},
		constraints: map[ir.ID][]*queries.Model{}, validators: map[ir.ID][]*queries.Model{},
		validations: map[*ir.Func][]values.Value{}, schemas: map[values.Value]*schema{},
		writes: map[writesKey][]write{}, origins: map[originKey]shape.Shape{},
	}
	for _, e := range annotations {
		for _, name := range e.Matches {
			d.annotations[name], d.some = append(d.annotations[name], e), true
		}
	}
	return d
}

// Add records a call with a model of a constraint, a validator or a route.
func (d *Declarations) Add(call values.Value, m *queries.Model) {
	switch {
	case m.Kind == queries.Route:
		d.some = d.some || len(d.values.At(call, m.Schema)) > 0 || slices.ContainsFunc(m.Path.Operands(call.F, call.V), func(v ir.Value) bool {
			path, kind := call.F.Constant(v)
			return kind == ir.String && strings.Contains(path, "(")
		})
	case m.Kind == queries.Constraint:
		d.constraints[call.ID()] = append(d.constraints[call.ID()], m)
		d.some = d.some || !m.Fills
	case m.Enables != queries.EnablesNone:
		d.everywhere = append(d.everywhere, m.Enables)
	default:
		d.validators[call.ID()] = append(d.validators[call.ID()], m)
		d.addValidation(call)
		d.some = true
	}
}

func (d *Declarations) addValidation(call values.Value) {
	if !slices.Contains(d.validations[call.F], call) {
		d.validations[call.F] = append(d.validations[call.F], call)
	}
}

func (d *Declarations) findHelpers() {
	d.validating = map[*ir.Func]bool{}
	var level []*ir.Func
	for _, f := range d.values.Funcs {
		if d.validations[f] != nil {
			level, d.validating[f] = append(level, f), true
		}
	}
	for range limits.ValidationHelpers {
		var next []*ir.Func
		for _, f := range level {
			for _, call := range d.values.Callers(f) {
				if d.helperAt(call) == nil {
					continue
				}
				if d.addValidation(call); !d.validating[call.F] {
					next, d.validating[call.F] = append(next, call.F), true
				}
			}
		}
		level = next
	}
}

// Of returns the shape of what some fields lead to from a value, when an instruction of its function
// uses it. from is the block that a phi takes it from, and otherwise negative.
func (d *Declarations) Of(v values.Value, fields []string, use ir.Value, from int32) shape.Shape {
	if !d.some {
		return shape.Any
	}
	if d.validating == nil {
		d.findHelpers()
	}
	var path []step
	for _, name := range fields {
		path = append(path, step{name: name})
	}
	at := before(v.With(use))
	if from >= 0 {
		at = endOf(v, from)
	}
	s := search{Declarations: d, budget: limits.DeclarationSearch}
	return s.value(v, path, at, false)
}

// A search answers one question.
type search struct {
	*Declarations
	budget int
	nested bool
}

// value returns the shape of a path from a value. confirmed says that the program has since found
// that the checks which the framework only records have passed.
func (s *search) value(v values.Value, path []step, at point, confirmed bool) shape.Shape {
	if v.Instr().Kind != ir.NotConst {
		return shape.Constant
	}
	sub := s.subjectOf(v).then(path...)
	if s.budget--; s.budget < 0 || len(sub.path) > limits.DeclarationDepth {
		return shape.Any
	}
	// A member that was read holds what it did then.
	read := at
	for local := s.values.Local(v); local.F == at.F; {
		base, _, ok := s.member(local)
		if !ok {
			break
		}
		read, local = before(local), s.values.Local(base)
	}
	return s.within(sub, at, read, confirmed, func(confirmed bool) shape.Shape { return s.origin(sub, confirmed) })
}

// within returns the shape of a subject, given the one that it had before the function of a point,
// and those around it, did anything.
func (s *search) within(sub subject, at, read point, confirmed bool, earlier func(confirmed bool) shape.Shape) shape.Shape {
	facts, own := s.factsAt(at, limits.DeclarationDepth), shape.Any
	since := ir.None
	for _, f := range facts {
		confirmed = confirmed || f.model.Confirms
		if says := s.says(f, sub); !says.IsAny() {
			own, since = own.And(says), max(since, f.since)
		}
	}
	var found shape.Shape
	if made, ok := s.values.Closure(at.F); ok && at.F != sub.root.F && values.Inside(at.F, sub.root.F) {
		made.Frame = at.Frame
		found = s.within(sub, before(made), before(made), confirmed, earlier)
	} else {
		found = earlier(confirmed)
	}
	if found = found.And(own); len(sub.path) == 0 || found.IsAny() && !s.validating[at.F] {
		return found
	}
	for _, w := range s.writesIn(at.F, limits.ValidationHelpers) {
		rest, exact, ok := w.changes(sub)
		if !ok || w.at.V >= at.V && !repeats(at) && sub.root.F == at.F && at.Instr().Op != ir.OpClosure {
			continue
		}
		written := shape.Any
		if w.value.F != nil {
			written = s.value(at.With(w.value.V), rest, before(at.With(w.at.V)), false)
		}
		if w.at.V < since && !repeats(at) {
			written = written.And(own)
		}
		if exact && w.value.F != nil && read.F == at.F && read.follows(w.at.V) {
			found = written
		} else {
			found = found.Or(written)
		}
	}
	return found
}

// repeats reports whether a point may be in a loop.
func repeats(at point) bool {
	for b := int(at.block); b < len(at.F.Blocks); b++ {
		if slices.ContainsFunc(at.F.Blocks[b].Succs, func(to int32) bool { return to <= at.block }) {
			return true
		}
	}
	return false
}

// says returns what a validator that has passed says of a subject.
func (s *search) says(f fact, sub subject) shape.Shape {
	m, found := f.model, shape.Any
	if m.At.Root == queries.RootReturn {
		if rest, ok := sub.under(subject{f.call, stepsOf(m.At.Steps)}); ok {
			return s.applied(f.call, m, rest, output)
		}
		return found
	}
	for _, v := range s.values.At(f.call, m.At) {
		if rest, ok := sub.under(s.subjectOf(v)); ok {
			found = found.And(s.applied(f.call, m, rest, input))
		}
		// schema.validate({ id, name })
		if literal := s.subjectOf(v); len(literal.path) == 0 && literal.root.Instr().Op == ir.OpNew {
			entries, _ := s.values.Entries(literal.root)
			for _, e := range entries {
				if rest, ok := sub.under(s.subjectOf(e.Value)); ok && e.Name != ir.Element {
					found = found.And(s.applied(f.call, m, slices.Concat([]step{{name: e.Name}}, rest), input))
				}
			}
		}
	}
	return found
}

// applied returns what the schema of a validator says of a path. Without one, its own shape says it, or
// else annotations do.
func (s *search) applied(call values.Value, m *queries.Model, path []step, v view) shape.Shape {
	if !m.Shape.IsAny() {
		own := &schema{strips: m.Strips}
		own.restrict(m.Shape)
		return own.at(path, reading{view: v})
	}
	if m.Schema.Root == queries.NoRoot {
		return s.annotatedPath(path, "", false)
	}
	for _, schema := range s.values.At(call, m.Schema) {
		return s.schemaOf(schema).at(path, reading{v, m.Open})
	}
	return shape.Any
}
