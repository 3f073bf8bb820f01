package checks

import (
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// function lists where one function tests what.
type function struct {
	*ir.Func
	subjects
	p     *program
	frame *frame // with nothing known of its operands
	// stops holds the answers of stopsIn.
	stops map[int32]bool
	// collectors holds the answer of collectorUses.
	collectors map[any]collectorUse

	// tests holds the instructions that may test a value. Its key leaves out versions, which
	// cost more to find than most questions are worth.
	tests map[spelling][]ir.Value
	// holders holds the calls that may test a member of an operand, by the operand's root.
	holders map[any][]ir.Value
	// members holds the answers of membersTested, which are complete for the roots in gathered.
	members  map[any]map[string]bool
	gathered map[any]bool
	calls    []ir.Value // those that may throw unless an argument is true
	loops    []loop
	steps    map[ir.Value][]step
	// reads holds a read of each variable of an enclosing function, and writes the assignments of its own.
	reads    []ir.Value
	writes   map[*ir.Var][]ir.Value
	closures map[*ir.Func]ir.Value // the answers of making
}

// spelling is the same for all values that may have one subject.
type spelling struct {
	root any
	last string
}

func spellingOf(f *ir.Func, v ir.Value, names []string) spelling {
	r := routeOf(f, v)
	if len(names) == 0 {
		names = r.names
	}
	if len(names) > 0 {
		return spelling{r.root, names[len(names)-1]}
	}
	if root, ok := r.root.(ir.Value); ok && f.Instrs[root].Op == ir.OpLoad && f.Instrs[root].Key() != ir.None {
		return spelling{routeOf(f, f.Instrs[root].Args[0]).root, ir.Element}
	}
	return spelling{root: r.root}
}

// outline returns a function without its tests.
func (p *program) outline(f *ir.Func) *function {
	fn := p.functions[f]
	if fn != nil {
		return fn
	}
	fn = &function{Func: f, p: p}
	fn.frame, p.functions[f] = &frame{function: fn}, fn
	for i := range f.Instrs {
		switch in := &f.Instrs[i]; {
		case in.Var() == nil || in.Var().Owner == nil || in.Var().Owner.Init:
		case in.Op == ir.OpSet:
			if fn.writes == nil {
				fn.writes = map[*ir.Var][]ir.Value{}
			}
			fn.writes[in.Var()] = append(fn.writes[in.Var()], ir.Value(i))
		case fn.readOf(in.Var()) == ir.None:
			fn.reads = append(fn.reads, ir.Value(i))
		}
	}
	return fn
}

func (p *program) function(f *ir.Func) *function {
	fn := p.outline(f)
	if fn.tests == nil {
		fn.tests, fn.holders = map[spelling][]ir.Value{}, map[any][]ir.Value{}
		for v := range f.Instrs {
			fn.list(ir.Value(v))
		}
		fn.findLoops()
	}
	return fn
}

// list records what an instruction may test.
func (f *function) list(at ir.Value) {
	for _, c := range f.p.Cleaned(f.IDOf(at)) {
		f.note(at, spellingOf(f.Func, at, c.Names))
	}
	switch in := &f.Instrs[at]; in.Op {
	case ir.OpBinary:
		if _, ok := ir.Equality(in.Name); ok || in.Name == "in" || orders[in.Name] != nil {
			for _, v := range in.Args {
				if typed := &f.Instrs[v]; typed.Op == ir.OpUnary && typed.Name == "typeof" {
					v = typed.Args[0]
				}
				f.mayTest(at, v, limits.GuardOrigin)
			}
		}
	case ir.OpUnary:
		if in.Name == "!" || in.Name == "nullish" {
			f.mayTest(at, in.Args[0], 1)
		}
	case ir.OpBranch:
		f.mayTest(at, in.Args[0], 1)
	case ir.OpLoad:
		if in.Key() != ir.None && f.p.constantTable(f.frame.term(in.Args[0])) {
			f.mayTest(at, in.Key(), limits.GuardOrigin)
		}
	case ir.OpCall:
		f.listCall(at)
	default:
	}
}

func (f *function) listCall(at ir.Value) {
	in, guards := &f.Instrs[at], f.p.Guards[f.IDOf(at)]
	called := f.entered(at)
	if len(guards)+len(called) == 0 {
		return
	}
	operands, holds := in.Args[ir.ThisArg:], len(called) > 0
	asserts := holds
	for _, m := range guards {
		holds, asserts = holds || len(m.At.Steps) > 0, asserts || m.Check == queries.Holds
		if m.Check == queries.MatchesPattern || m.At.Root == queries.RootReturn {
			f.note(at, spellingOf(f.Func, at, nil))
		}
	}
	for _, g := range called {
		for _, read := range f.p.outline(g).reads {
			operands = append(slices.Clip(operands), f.valueOf(g.Instrs[read].Var(), at))
		}
	}
	for _, v := range operands {
		if v == ir.None || f.Instrs[v].Op == ir.OpConst {
			continue
		}
		f.mayTest(at, v, limits.GuardOrigin)
		if root := routeOf(f.Func, v).root; holds {
			f.holders[root] = appendNew(f.holders[root], at)
		}
	}
	if asserts && len(in.Args) > ir.FirstArg {
		f.calls = append(f.calls, at)
	}
}

func appendNew(list []ir.Value, v ir.Value) []ir.Value {
	if len(list) > 0 && list[len(list)-1] == v {
		return list
	}
	return append(list, v)
}

func (f *function) note(at ir.Value, s spelling) { f.tests[s] = appendNew(f.tests[s], at) }

// mayTest records that an instruction tests a value, and so whatever that is a view of.
func (f *function) mayTest(at, v ir.Value, depth int) {
	if f.Instrs[v].Op == ir.OpConst {
		return
	}
	s := spellingOf(f.Func, v, nil)
	if f.note(at, s); depth == 0 {
		return
	}
	for _, step := range f.stepsTo(f.Unconverted(v)) {
		if known := f.tests[spellingOf(f.Func, step.from, nil)]; len(known) == 0 || known[len(known)-1] != at || step.as != byHelper {
			f.mayTest(at, step.from, depth-1)
		}
	}
}

func (f *function) unchecked() bool { return len(f.tests) == 0 }

// tested reports whether some instruction may test a value.
func (f *function) tested(s spelling) bool {
	return len(f.tests[s]) > 0 || s.last != "" && len(f.holders[s.root]) > 0 && f.membersTested(s.root)[s.last]
}

// membersTested returns the names of the members below a root that the function or its helpers may test.
func (f *function) membersTested(root any) map[string]bool {
	if f.members == nil {
		f.members = map[any]map[string]bool{}
		for s := range f.tests {
			if s.last != "" && f.members[s.root] == nil {
				f.members[s.root] = map[string]bool{}
			}
			if s.last != "" {
				f.members[s.root][s.last] = true
			}
		}
		f.gathered = map[any]bool{}
	}
	if f.gathered[root] || len(f.holders[root]) == 0 {
		return f.members[root]
	}
	if f.gathered[root] = true; f.members[root] == nil {
		f.members[root] = map[string]bool{}
	}
	names := f.members[root]
	for _, at := range f.holders[root] {
		for _, m := range f.p.Guards[f.IDOf(at)] {
			for _, s := range m.At.Steps {
				names[s.Field] = true
			}
		}
		for _, g := range f.entered(at) {
			callee := f.p.function(g)
			f.passes(callee, at, func(formal, v ir.Value) {
				if routeOf(f.Func, v).root == root {
					maps.Copy(names, callee.membersTested(routeOf(g, formal).root))
				}
			})
		}
	}
	return names
}

// entered returns the helpers of a call, and the callbacks that its guards run.
func (f *function) entered(at ir.Value) []*ir.Func {
	called := f.p.helpers(f.Func, at)
	for _, m := range f.p.Guards[f.IDOf(at)] {
		if g := f.callback(at, m); g != nil {
			called = append(called, g)
		}
	}
	return called
}

// passes visits each value of a callee with the one that a call gives it.
func (f *function) passes(callee *function, at ir.Value, visit func(formal, v ir.Value)) {
	args := f.Instrs[at].Args
	if slices.Contains(f.p.Points.Targets(f.IDOf(at)), callee.Func) {
		if args[ir.ThisArg] != ir.None {
			visit(ir.This, args[ir.ThisArg])
		}
		for _, p := range callee.Params {
			if k := operandOf(callee.Func, p.Value); k != NoOperand && k < len(args) && args[k] != ir.None {
				visit(p.Value, args[k])
			}
		}
	}
	for _, read := range callee.reads {
		if v := f.valueOf(callee.Instrs[read].Var(), at); v != ir.None {
			visit(read, v)
		}
	}
}

// target is a subject that a walk is about, and how it stands to the one that was asked about.
type target struct {
	subject // zero for any that has the spelling
	view
	spelling spelling
	route    route
}

// is reports whether the target is what v.names holds at a point.
func (f *function) is(t target, v ir.Value, names []string, at point) bool {
	return t.spelling == spellingOf(f.Func, v, names) && (t.subject == 0 || t.subject == f.member(v, names, at))
}

func (f *function) target(v ir.Value, names []string, at point, as view) target {
	t := target{f.member(v, names, at), as, spellingOf(f.Func, v, names), routeOf(f.Func, v)}
	t.route.names = append(t.route.names, names...)
	return t
}
