package declared

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// A subject is a value, and a path from it.
type subject struct {
	root values.Value
	path []step
}

func (s subject) then(path ...step) subject { return subject{s.root, slices.Concat(s.path, path)} }

// under returns the path that leads to a subject from another.
func (s subject) under(outer subject) ([]step, bool) {
	if s.root.Bare() != outer.root.Bare() || callOf(s.root) != callOf(outer.root) {
		return nil, false
	}
	return after(s.path, outer.path)
}

// callOf returns the call whose activation a value belongs to, if its frames say.
func callOf(v values.Value) values.Value {
	if call, ok := v.Caller(); ok {
		return call.Bare()
	}
	return values.Value{}
}

// subjectOf looks through reads of members, and into the helpers that validate and return one thing.
func (d *Declarations) subjectOf(v values.Value) subject {
	var path []step
	for range limits.Definitions {
		v = d.values.Local(v)
		if base, s, ok := d.member(v); ok {
			v, path = base, append(path, s)
		} else if next, ok := d.through(v); ok {
			v = next
		} else {
			break
		}
	}
	slices.Reverse(path)
	return subject{v, path}
}

// member returns what a load or a plain getter reads.
func (d *Declarations) member(v values.Value) (base values.Value, s step, ok bool) {
	in := v.Instr()
	if in.Op == ir.OpLoad {
		if s.name = in.Name; in.Field() != nil {
			s.annotations = in.Field().Annotations
		} else if in.Key() != ir.None && v.Frame != nil {
			if key, kind := d.values.Constant(v.With(in.Key())); kind == ir.String {
				s.name = key
			}
		}
		return v.Arg(0), s, true
	}
	if in.Op != ir.OpCall || len(in.Args) != ir.FirstArg || in.Call().Target == nil || len(d.values.Points.Targets(v.ID())) > 1 {
		return base, s, false
	}
	getter := in.Call().Target
	if results := values.Returned(getter); len(results) == 1 {
		if read := d.values.Local(results[0]).Instr(); read.Op == ir.OpLoad && read.Args[0] == ir.This && read.Field() != nil {
			return v.Arg(ir.ThisArg), step{read.Name, slices.Concat(read.Field().Annotations, getter.Annotations)}, in.Args[ir.ThisArg] != ir.None
		}
	}
	return base, s, false
}

func (d *Declarations) through(v values.Value) (values.Value, bool) {
	switch v.Instr().Op {
	case ir.OpParam:
		if call, ok := v.Caller(); ok {
			return call.Passed(v)
		}
	case ir.OpCall:
		if helper := d.helperAt(v); helper != nil && len(values.Returned(helper)) == 1 {
			return v.Enter(values.Returned(helper)[0]), true
		}
	default:
	}
	return v, false
}

// helperAt returns the one function that a call runs, if that validates something.
func (d *Declarations) helperAt(call values.Value) *ir.Func {
	if targets := d.values.Points.Targets(call.ID()); len(targets) == 1 && d.validating[targets[0]] && !call.Instr().Call().Construct {
		return targets[0]
	}
	return nil
}

// A fact says that a validator has passed.
type fact struct {
	since ir.Value // the instruction, in the function that was asked about, from which it holds
	call  values.Value
	model *queries.Model
}

// A point is the moment before an instruction, or the end of a block if V is that of the block's End.
type point struct {
	values.Value
	block int32
}

func before(at values.Value) point { return point{at, at.Instr().Block} }

func endOf(in values.Value, block int32) point { return point{in.With(in.F.Blocks[block].End), block} }

// follows reports whether an instruction has always run at a point.
func (p point) follows(v ir.Value) bool {
	return v < p.V && p.F.Dominates(p.F.Instrs[v].Block, p.block)
}

// factsAt returns those that hold at a point.
func (d *Declarations) factsAt(at point, depth int) (facts []fact) {
	f := at.F
	if !d.validating[f] || depth == 0 {
		return nil
	}
	for _, call := range d.validations[f] {
		if call = at.With(call.V); !returned(call, at) {
			continue
		}
		for _, m := range d.validators[call.ID()] {
			if m.When == queries.WhenReturns && (!m.Awaited || awaited(call)) {
				facts = append(facts, fact{call.V, call, m})
			}
		}
		for _, inner := range d.onReturn(call, depth/2) {
			facts = append(facts, fact{call.V, inner.call, inner.model})
		}
	}
	for b := at.block; b > 0; b = f.Blocks[b].Idom {
		if preds := f.Blocks[b].Preds; len(preds) == 1 {
			if condition, truthy := f.Taken(preds[0], b); condition != ir.None {
				facts = append(facts, d.given(at.With(condition), truthy)...)
			}
		}
	}
	return facts
}

// returned reports whether a call has always returned, and not thrown, when an instruction runs.
func returned(call values.Value, at point) bool {
	f, block := call.F, &call.F.Blocks[call.Instr().Block]
	if !at.follows(call.V) {
		return false
	}
	if block.Handler < 0 || call.V != block.End-1 {
		return true
	}
	next := block.Succs[0]
	return next != block.Handler && len(f.Blocks[next].Preds) == 1 && f.Dominates(next, at.block)
}

// awaited reports whether a call is awaited or returned. The IR takes a promise for its value, so
// only the source can tell.
func awaited(call values.Value) bool {
	before := strings.TrimRight(string(call.F.File.Text[max(int(call.Instr().Span.Start)-len("return")*4, 0):call.Instr().Span.Start]), " \t\r\n(")
	return strings.HasSuffix(before, "await") || strings.HasSuffix(before, "return") || strings.HasSuffix(before, "=>")
}

// onReturn returns the facts that hold wherever the helper that a call runs returns.
func (d *Declarations) onReturn(call values.Value, depth int) (facts []fact) {
	helper, first := d.helperAt(call), true
	if helper == nil {
		return nil
	}
	entered := call.Enter(values.Value{F: helper})
	for b := range helper.Blocks {
		if !helper.Returns(int32(b)) {
			continue
		}
		here := d.factsAt(endOf(entered, int32(b)), depth)
		if first {
			facts, first = here, false
		}
		facts = slices.DeleteFunc(facts, func(x fact) bool {
			return !slices.ContainsFunc(here, func(y fact) bool { return x.call.Bare() == y.call.Bare() && x.model == y.model })
		})
	}
	return facts
}

// given returns the facts that hold if a value is truthy, or falsy.
func (d *Declarations) given(v values.Value, truthy bool) (facts []fact) {
	since := v.V
	var outcome []step
	for range limits.Definitions {
		s := d.subjectOf(v)
		v, outcome = s.root, slices.Concat(s.path, outcome)
		in := v.Instr()
		if in.Op == ir.OpCall && len(in.Args) == ir.FirstArg && in.Args[ir.ThisArg] != ir.None && d.validators[v.ID()] == nil {
			v, outcome = v.Arg(ir.ThisArg), slices.Concat([]step{{name: in.Call().Name}}, outcome)
			continue
		}
		tested, same, ok := testOf(v)
		if !ok || outcome != nil {
			break
		}
		v, truthy = tested, truthy == same
	}
	for _, m := range d.validators[v.ID()] {
		if rest, ok := after(outcome, stepsOf(m.Outcome.Steps)); ok && len(rest) == 0 &&
			m.When != queries.WhenReturns && truthy == (m.When == queries.WhenTrue) && (!m.Awaited || awaited(v)) {
			facts = append(facts, fact{since, v, m})
		}
	}
	return facts
}

// testOf returns the value that a negation or a comparison with true, false, null or a count of
// zero tests, and whether both are truthy together.
func testOf(v values.Value) (tested values.Value, same, ok bool) {
	in := v.Instr()
	if in.Op == ir.OpUnary {
		return v.Arg(0), false, in.Name == "!" || in.Name == "nullish"
	}
	if in.Op != ir.OpBinary {
		return tested, false, false
	}
	equal, isEquality := ir.Equality(in.Name)
	for i, operand := range in.Args {
		text, kind := v.F.Constant(operand)
		zero := text == "0" && kind != ir.String
		if isEquality && (zero || kind == ir.Bool || kind == ir.Null || kind == ir.Undefined) {
			return v.Arg(1 - i), (text == "true") == equal, true
		}
		if zero && i == 1 && in.Name == ">" {
			return v.Arg(0), true, true
		}
	}
	return tested, false, false
}
