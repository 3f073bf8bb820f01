package advice

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

type kind uint8

const (
	other kind = iota
	joinPoint
	arguments
	argument // or a place below one
	yes
	no
)

// value is what is known of a value in advice, given that the arguments hold data and so are not null.
type value struct {
	kind   kind
	param  int
	fields []string
}

func truth(holds bool) value {
	if holds {
		return value{kind: yes}
	}
	return value{kind: no}
}

func (x value) field(name string) value {
	if x.kind != argument {
		return value{}
	}
	return value{argument, x.param, append(slices.Clip(x.fields), name)}
}

// frame is advice, or a function that it calls, as it runs for one advised method.
type frame struct {
	*Aspects
	method, f *ir.Func
	around    bool // the method runs at a call of proceed, not after the function
	depth     int
	known     map[ir.Value]value
	caller    *frame
	actuals   map[ir.Value]ir.Value // what the caller passes for each parameter
}

// origin returns a value, or for a parameter what was passed.
func (r *frame) origin(v ir.Value) ir.ID {
	if actual, ok := r.actuals[v]; ok {
		return r.caller.origin(actual)
	}
	return r.f.IDOf(v)
}

// foreign reports whether a value is seen to be made from the method's arguments or from a source.
func (r *frame) foreign(v ir.Value, seen map[ir.ID]bool) bool {
	id := r.f.IDOf(v)
	if actual, ok := r.actuals[v]; ok {
		return r.caller.foreign(actual, seen)
	}
	if v == ir.None || seen[id] {
		return false
	}
	seen[id] = true
	if kind := r.eval(v).kind; kind == argument || kind == arguments ||
		slices.ContainsFunc(r.points.Models(id), func(m *queries.Model) bool { return m.Kind == queries.Source }) {
		return true
	}
	inputs := slices.Clone(r.f.Instrs[v].Args)
	for i := range r.f.Instrs {
		// What is handed to an object, such as a builder, may come out of it.
		if in := &r.f.Instrs[i]; in.Op == ir.OpCall && in.Args[ir.ThisArg] == v && v != ir.This {
			inputs = append(inputs, ir.Value(i))
		}
	}
	if callee := r.enter(v); callee != nil && slices.ContainsFunc(callee.returned(), func(v ir.Value) bool { return callee.foreign(v, seen) }) {
		return true
	}
	return slices.ContainsFunc(inputs, func(v ir.Value) bool { return r.foreign(v, seen) })
}

func (r *frame) eval(v ir.Value) value {
	x, done := r.known[v]
	if !done {
		r.known[v] = value{} // a loop leads back here
		x = r.compute(v)
		r.known[v] = x
	}
	return x
}

func (r *frame) compute(v ir.Value) value {
	switch in := &r.f.Instrs[v]; in.Op {
	case ir.OpCopy, ir.OpPhi:
		return r.either(in.Args)
	case ir.OpLoad:
		return r.load(in)
	case ir.OpUnary:
		return r.unary(in)
	case ir.OpBinary:
		return r.comparison(in)
	case ir.OpCall:
		if in.Call().Name == "getArgs" && r.eval(in.Args[ir.ThisArg]).kind == joinPoint {
			return value{kind: arguments}
		}
		if callee := r.enter(v); callee != nil && len(callee.known) > 0 {
			return callee.either(callee.returned())
		}
	default:
	}
	return value{}
}

// either returns what all of some values are.
func (r *frame) either(values []ir.Value) (x value) {
	for i, v := range values {
		y := r.eval(v)
		if i > 0 && (x.kind != y.kind || x.param != y.param || !slices.Equal(x.fields, y.fields)) {
			return value{}
		}
		x = y
	}
	return x
}

func (r *frame) returned() (returned []ir.Value) {
	for i := range r.f.Instrs {
		if in := &r.f.Instrs[i]; in.Op == ir.OpReturn {
			returned = append(returned, in.Args...)
		}
	}
	return returned
}

func (r *frame) load(in *ir.Instr) value {
	base := r.eval(in.Args[0])
	if base.kind != arguments {
		return base.field(in.Name)
	}
	for i := range r.method.Params {
		if in.Name == ir.KeyField(r.f.File.Language, strconv.Itoa(i)) {
			return value{kind: argument, param: i}
		}
	}
	return value{}
}

func (r *frame) unary(in *ir.Instr) value {
	switch x := r.eval(in.Args[0]); {
	case in.Name == "!" && x.kind >= yes:
		return truth(x.kind == no)
	case in.Name == "instanceof" && x.kind == argument && x.fields == nil && r.extends(r.method.Params[x.param].Type, in.Type, 0):
		return truth(true)
	}
	return value{}
}

func (r *frame) extends(sub, super string, depth int) bool {
	return sub == super || depth < limits.AdviceSupertypes && slices.ContainsFunc(r.program.ClassesNamed(sub), func(c *ir.Class) bool {
		return slices.ContainsFunc(c.Supers, func(s string) bool { return r.extends(s, super, depth+1) })
	})
}

// comparison decides tests for null, and of the number of arguments.
func (r *frame) comparison(in *ir.Instr) value {
	left, right := in.Args[0], in.Args[1]
	equal := in.Name == "==" || in.Name == "is"
	if equal || in.Name == "!=" || in.Name == "isnot" {
		for _, pair := range [...][2]ir.Value{{left, right}, {right, left}} {
			if kind := r.eval(pair[0]).kind; (kind == argument || kind == arguments) && r.f.Instrs[pair[1]].Kind == ir.Null {
				return truth(!equal)
			}
		}
	}
	text, _ := r.f.Constant(right)
	bound, err := strconv.Atoi(text)
	if length := &r.f.Instrs[left]; err != nil || length.Name != "length" || len(length.Args) == 0 || r.eval(length.Args[0]).kind != arguments {
		return value{}
	}
	n := len(r.method.Params)
	holds, ok := map[string]bool{"==": n == bound, "!=": n != bound, "<": n < bound, "<=": n <= bound, ">": n > bound, ">=": n >= bound}[in.Name]
	if !ok {
		return value{}
	}
	return truth(holds)
}

// enter returns the frame of the one function that a call runs, or nil.
func (r *frame) enter(v ir.Value) *frame {
	in := &r.f.Instrs[v]
	targets := r.points.Targets(r.f.IDOf(v))
	if in.Op != ir.OpCall || len(targets) != 1 || r.depth == limits.AdviceDepth {
		return nil
	}
	callee := &frame{
		Aspects: r.Aspects, method: r.method, f: targets[0], depth: r.depth + 1,
		known: map[ir.Value]value{}, caller: r, actuals: map[ir.Value]ir.Value{},
	}
	pass := func(formal, actual ir.Value) {
		callee.actuals[formal] = actual
		if x := r.eval(actual); x.kind != other {
			callee.known[formal] = x
		}
	}
	pass(ir.This, in.Args[ir.ThisArg])
	for i, arg := range in.Args[ir.FirstArg:] {
		if i < len(callee.f.Params) {
			pass(callee.f.Params[i].Value, arg)
		}
	}
	return callee
}

// writes returns those of the function and its callees.
func (r *frame) writes() (all []Write) {
	var at []ir.Value
	for v := range r.f.Instrs {
		for _, w := range r.writesAt(ir.Value(v)) {
			all, at = append(all, w), append(at, ir.Value(v))
		}
	}
	sure := slices.Clone(all)
	for i := range all {
		var stops []ir.Value
		for j, w := range sure {
			if w.always && w.samePlace(&all[i]) {
				stops = append(stops, at[j])
			}
		}
		all[i].always = !r.avoids(0, stops, map[int32]bool{})
	}
	return all
}

func (r *frame) writesAt(v ir.Value) []Write {
	in := &r.f.Instrs[v]
	write := func(to value, written ir.Value) []Write {
		if to.kind != argument || to.fields[len(to.fields)-1] == ir.Element {
			return nil
		}
		return []Write{{Param: to.param, Fields: to.fields, Value: r.origin(written), always: true, foreign: r.foreign(written, map[ir.ID]bool{})}}
	}
	if in.Op == ir.OpStore {
		return write(r.eval(in.Args[0]).field(in.Name), in.Args[1])
	}
	if in.Op != ir.OpCall {
		return nil
	}
	if callee := r.enter(v); callee != nil && len(callee.known) > 0 {
		return callee.writes()
	}
	for _, m := range r.points.Models(r.f.IDOf(v)) {
		if !m.Overwrite || m.To.Root != queries.RootThis || len(m.To.Steps) != 1 || m.To.Steps[0].Kind != queries.StepKeyed {
			continue
		}
		written := ir.None
		if from := m.From.Operands(r.f, v); len(from) > 0 {
			written = from[0]
		}
		if key, kind := r.f.Constant(in.Args[ir.FirstArg+m.To.Steps[0].Index]); kind != ir.NotConst {
			return write(r.eval(in.Args[ir.ThisArg]).field(ir.KeyField(r.f.File.Language, key)), written)
		}
	}
	return nil
}

// avoids reports whether control can go from the start of a block to the advised method past none of the stops.
func (r *frame) avoids(b int32, stops []ir.Value, seen map[int32]bool) bool {
	if seen[b] {
		return false
	}
	seen[b] = true
	block := &r.f.Blocks[b]
	for v := block.First; v < block.End; v++ {
		if slices.Contains(stops, v) {
			return v == block.End-1 && block.Handler >= 0 && r.avoids(block.Handler, stops, seen)
		}
		if r.around && r.mayProceed(&r.f.Instrs[v]) {
			return true
		}
	}
	return !r.around && r.f.Returns(b) || slices.ContainsFunc(block.Succs, func(next int32) bool {
		condition, held := r.f.Taken(b, next)
		return (condition == ir.None || r.eval(condition).kind != truth(!held).kind) && r.avoids(next, stops, seen)
	})
}

// mayProceed reports whether an instruction runs the advised method, or hands on the means to.
func (r *frame) mayProceed(in *ir.Instr) bool {
	if in.Op == ir.OpCall && r.eval(in.Args[ir.ThisArg]).kind == joinPoint {
		return in.Call().Name == "proceed"
	}
	if call := in.Call(); call != nil && call.Target != nil &&
		!slices.ContainsFunc(call.Target.Params, func(p ir.Param) bool { return p.Type == proceeding }) {
		return false
	}
	return in.Op != ir.OpCopy && slices.ContainsFunc(in.Args, func(v ir.Value) bool { return r.eval(v).kind == joinPoint })
}
