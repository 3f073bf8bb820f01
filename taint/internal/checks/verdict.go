package checks

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A validator need not return a boolean or throw. It may give a verdict: a message or null, a list of
// complaints, or an object that says how it went.
//
//	if (!name.matches("\\w+")) errors.add("bad name");
//	if (errors.isEmpty()) open(name);
//
// The subject is then what it may be on the ways that make no complaint. Nothing declares which
// objects are verdicts, so all but collections go by their names.
var (
	approval  = regexp.MustCompile(`(?i)^(is|get)?_?(ok|valid|success(ful)?|succeeded|passed|allowed|accepted)$`)
	objection = regexp.MustCompile(`(?i)^(is|has)(action|field|global)?(errors?|failed|failures?|invalid|problems?|violations?|present)$`)
	rejection = regexp.MustCompile(`(?i)^(of|create|new|build)?(error|fail|failed|failure|invalid|reject|rejected|deny|denied)(With\w+|Result)?$`)
	refusal   = regexp.MustCompile(`^(ERROR|FAIL|FAILED|FAILURE|INVALID|REJECTED|DENIED|BAD)(_\w+)?$`)
	wording   = regexp.MustCompile(`^(format|get\w*(Message|LocalizedString|Text)|translate)$`)
	complaint = regexp.MustCompile(`^(add|put|push|append|reject(Value)?|add\w*(Error|Violation|Problem))$`)
	remark    = regexp.MustCompile(`(?i)^(get)?_?(errors?|problems|violations|kind|status|code|type)$`)
)

// anyOperand is the collector that stands for all that a helper is handed.
type anyOperand struct{}

// verdictOf returns the verdict of which an outcome of a value says that it has no complaint.
func (f *function) verdictOf(v ir.Value, holds bool) (verdict ir.Value, ok bool) {
	if list, ok := f.sized(v); ok {
		return list, !holds
	}
	object, name := f.asked(v)
	if object == ir.None {
		return ir.None, false
	}
	return object, holds && (name == "isEmpty" || approval.MatchString(name)) || !holds && objection.MatchString(name)
}

// asked returns the object and the name of a field, or of a method without arguments, that gives a value.
func (f *function) asked(v ir.Value) (object ir.Value, name string) {
	switch in := &f.Instrs[f.Unconverted(v)]; {
	case in.Op == ir.OpLoad:
		return in.Args[0], in.Name
	case in.Op == ir.OpCall && len(in.Args) == ir.FirstArg:
		return in.Args[ir.ThisArg], in.Call().Name
	}
	return ir.None, ""
}

// sized returns the collection of which a value is the size.
func (f *function) sized(v ir.Value) (list ir.Value, ok bool) {
	object, name := f.asked(v)
	return object, object != ir.None && (name == "size" || name == "length")
}

// holderOf returns the verdict of which a value is the status or the complaints, or else the value.
func (f *function) holderOf(v ir.Value) ir.Value {
	if object, name := f.asked(v); object != ir.None && object != ir.This && remark.MatchString(name) {
		return object
	}
	return v
}

// labelOf returns the name of the constant that a value is, without its class.
func (f *function) labelOf(v ir.Value) string {
	name, in := "", &f.Instrs[v]
	if text, kind := f.Constant(v); kind == ir.Symbol {
		name = text
	} else if in.Op == ir.OpExternal {
		name = in.Name
	} else if in.Op == ir.OpGet && in.Var().Owner == nil {
		name = in.Var().Name
	}
	return dotted.Last(name)
}

func (f *function) approves(v ir.Value) bool { return approval.MatchString(f.labelOf(v)) }

// rejects reports whether a value is made as a verdict that has a complaint, and nothing changes it.
func (f *function) rejects(v ir.Value) bool {
	in := &f.Instrs[v]
	call := in.Call()
	switch {
	case call == nil:
		return refusal.MatchString(f.labelOf(v))
	case call.Kind != ir.Static:
		return false
	case call.Construct:
		if len(in.Args) == ir.FirstArg || call.Target == nil || len(call.Target.Params) == 0 || !approval.MatchString(call.Target.Params[0].Name) {
			return false
		}
		text, kind := f.Constant(in.Args[ir.FirstArg])
		return kind == ir.Bool && text == "false" && !f.changes(v)
	case call.Target == nil && (call.Name == "of" || call.Name == "singletonList") && len(in.Args) > ir.FirstArg:
		first := in.Args[ir.FirstArg]
		return f.Instrs[first].Kind == ir.String || f.isMessage(first) || strings.HasSuffix(call.Owner, "Optional")
	}
	return rejection.MatchString(call.Name) && !f.changes(v)
}

// changes reports whether the function writes to an object, or hands something to one of its methods.
func (f *function) changes(object ir.Value) bool {
	return slices.ContainsFunc(f.Instrs[object:], func(in ir.Instr) bool {
		return in.Op == ir.OpStore && in.Args[0] == object || in.Op == ir.OpCall && in.Args[ir.ThisArg] == object && len(in.Args) > ir.FirstArg
	})
}

// isMessage reports whether a value is text that is joined, or made from a constant template or key. It is never null.
func (f *function) isMessage(v ir.Value) bool {
	in := &f.Instrs[v]
	if f.Traits().Properties || in.Op != ir.OpCall || len(in.Args) == ir.FirstArg {
		return !f.Traits().Properties && in.Op == ir.OpConcat
	}
	_, kind := f.Constant(in.Args[ir.FirstArg])
	return kind == ir.String && wording.MatchString(in.Call().Name)
}

// contented returns what the subject may be if a verdict has no complaint at a point.
func (w *walk) contented(v ir.Value, at point, depth int) Set {
	v = w.Unconverted(w.holderOf(v))
	if w.rejects(v) {
		return None
	}
	k := w.outcome(v, content)
	if in := &w.Instrs[v]; in.Op == ir.OpPhi && depth > 0 && w.Blocks[in.Block].Preds[len(in.Args)-1] < in.Block {
		either := None
		for i, operand := range in.Args {
			from := w.Blocks[in.Block].Preds[i]
			either = w.sets.Join(either, w.sets.Meet(w.along(from, in.Block, depth-1), w.contented(operand, endOf(w.Func, from), depth-1)))
		}
		k = w.sets.Meet(k, either)
	}
	return w.sets.Meet(k, w.without(w.collectorOf(v), at))
}

// contentedAt returns what the subject may be if a block returns without a complaint, in its result or in an operand.
func (w *walk) contentedAt(b int32) Set {
	if result := resultOf(w.Func, b); result != ir.None && (!w.Instrs[result].Scalar || w.labelOf(result) != "") {
		return w.contented(result, endOf(w.Func, b), limits.GuardCondition)
	}
	return w.without(anyOperand{}, endOf(w.Func, b))
}

func (f *function) collectorOf(v ir.Value) any {
	r := routeOf(f.Func, v)
	return spelling{r.root, strings.Join(r.names, ".")}
}

// without returns what the subject may be at a point, on the ways that add nothing to a collector.
func (w *walk) without(collector any, at point) Set {
	if w.collector != nil {
		return All
	}
	q, known := w.quiet[collector]
	if !known {
		if w.quiet == nil {
			w.quiet = map[any]*walk{}
		}
		if w.collects(collector) {
			q = new(*w)
			q.collector, q.entries, q.solving = collector, nil, false
		}
		w.quiet[collector] = q
	}
	if q == nil {
		return All
	}
	return q.before(at)
}

// collects reports whether the function, or a helper, may add to a collector, and nothing takes from it.
func (w *walk) collects(collector any) bool {
	if use := w.collectorUses()[collector]; use != 0 {
		return use == addedTo
	}
	for at := range w.outcomes {
		if w.Instrs[at].Op == ir.OpCall && w.onceCalled(at, collector) != All {
			return true
		}
	}
	return false
}

// A collectorUse says what a function's own calls do to a collector.
type collectorUse uint8

const (
	addedTo collectorUse = 1 << iota
	takenFrom
)

func (f *function) collectorUses() map[any]collectorUse {
	if f.collectors != nil {
		return f.collectors
	}
	f.collectors = map[any]collectorUse{}
	for v := range f.Instrs {
		in := &f.Instrs[v]
		if in.Op != ir.OpCall || in.Args[ir.ThisArg] == ir.None {
			continue
		}
		var use collectorUse
		switch name := in.Call().Name; {
		case name == "clear" || name == "pop" || strings.HasPrefix(name, "remove"):
			use = takenFrom
		case complains(in):
			use = addedTo
		default:
			continue
		}
		f.collectors[f.collectorOf(in.Args[ir.ThisArg])] |= use
		if operandOf(f.Func, f.Unconverted(in.Args[ir.ThisArg])) != NoOperand {
			f.collectors[anyOperand{}] |= use
		}
	}
	return f.collectors
}

func complains(call *ir.Instr) bool {
	return len(call.Args) > ir.FirstArg && complaint.MatchString(call.Call().Name)
}

func (w *walk) isCollector(v ir.Value, collector any) bool {
	if v == ir.None {
		return false
	}
	if collector == (anyOperand{}) {
		return operandOf(w.Func, w.Unconverted(v)) != NoOperand
	}
	return w.collectorOf(v) == collector
}

// onceCalled returns what the subject may be after a call that has added nothing to a collector.
func (w *walk) onceCalled(at ir.Value, collector any) Set {
	in := &w.Instrs[at]
	if w.isCollector(in.Args[ir.ThisArg], collector) && complains(in) {
		return None
	}
	if k := w.outcome(at, content); k != All && slices.ContainsFunc(in.Args[ir.ThisArg:], func(v ir.Value) bool { return w.isCollector(v, collector) }) {
		return k
	}
	return All
}

// uncomplaining returns what the calls of a block before a point say, if they have added nothing to the walk's collector.
func (w *walk) uncomplaining(at point) Set {
	k := All
	for v := w.Blocks[at.block].First; v < at.index && k != None; v++ {
		if w.Instrs[v].Op == ir.OpCall {
			k = w.sets.Meet(k, w.onceCalled(v, w.collector))
		}
	}
	return k
}
