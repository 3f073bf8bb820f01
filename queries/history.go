package queries

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// history answers what conditions ask of a value, from the instructions around it. It runs
// before there is a call graph, so it follows only what the IR names outright: copies,
// variables, declared fields and the targets of calls.
type history struct {
	types    *hierarchy
	calls    func() *callIndex
	isAsked  func(*condition, ref) bool
	files    memo[*ir.File, *fileIndex]
	lineage  memo[lineageKey, []ancestor]
	callers  callerGraph
	given    memo[position, []ref]
	settings memo[*condition, map[ancestor][]setting]
}

// callIndex lists the calls of the whole program that a condition may ask about.
type callIndex struct {
	byTarget map[*ir.Func][]ref // those that have arguments
	byName   map[string][]ref   // the methods that some "called" names, and JavaScript's stores to such properties
}

// fileIndex lists the writes of one file.
type fileIndex struct {
	cells  map[any][]ref // the values written to each *ir.Var and *ir.Field
	stores map[ref][]ref // the OpStore and OpSpread instructions on each object
}

type lineageKey struct {
	ref
	far reach
}

// An ancestor is a value, or a variable or field, that an object may have come from.
type ancestor struct {
	ref
	cell any
}

func newHistory(types *hierarchy, models []*Model, isAsked func(*condition, ref) bool) *history {
	return &history{types: types, isAsked: isAsked, calls: sync.OnceValue(func() *callIndex { return indexCalls(types.prog, models) })}
}

func indexCalls(prog *ir.Program, models []*Model) *callIndex {
	var called nameIndex
	for i, m := range models {
		if i > 0 && m.Entry == models[i-1].Entry {
			continue
		}
		for _, c := range m.everyCondition {
			for _, name := range c.called {
				called.add(name, m)
			}
		}
	}
	x := &callIndex{map[*ir.Func][]ref{}, map[string][]ref{}}
	for _, f := range prog.Funcs {
		for v := range f.Instrs {
			in, r, name := &f.Instrs[v], ref{f, ir.Value(v)}, ""
			if in.Op == ir.OpCall {
				if target := in.Call().Target; target != nil && len(in.Args) > ir.FirstArg {
					x.byTarget[target] = append(x.byTarget[target], r)
				}
				if in.Args[ir.ThisArg] != ir.None || in.Call().Owner != "" && !in.Call().Construct && len(in.Args) > ir.FirstArg {
					name = in.Call().Name
				}
			} else if in.Op == ir.OpStore && f.File.Language == ir.JavaScript {
				name = in.Name
			}
			if name != "" && called.find(name) != nil {
				x.byName[name] = append(x.byName[name], r)
			}
		}
	}
	return x
}

func (h *history) index(file *ir.File) *fileIndex {
	return h.files.get(file, func() *fileIndex {
		x := &fileIndex{map[any][]ref{}, map[ref][]ref{}}
		for _, f := range file.Funcs {
			for v := range f.Instrs {
				x.add(ref{f, ir.Value(v)})
			}
		}
		return x
	})
}

func (x *fileIndex) add(r ref) {
	switch in := r.instr(); in.Op {
	case ir.OpSet:
		x.cells[in.Var()] = append(x.cells[in.Var()], r.arg(0))
	case ir.OpStore, ir.OpSpread:
		x.stores[r.arg(0)] = append(x.stores[r.arg(0)], r)
		if field := in.Field(); field != nil {
			x.cells[field] = append(x.cells[field], r.arg(1))
		}
	}
}

func (r ref) arg(i int) ref { return ref{r.f, r.instr().Args[i]} }

// cell returns the variable or field that r reads, or nil, and what is written to it in
// the file that declares it.
func (h *history) cell(r ref) (cell any, values []ref) {
	switch in := r.instr(); {
	case in.Op == ir.OpGet:
		return in.Var(), h.index(r.f.File).cells[in.Var()]
	case in.Op == ir.OpLoad && in.Field() != nil:
		return in.Field(), h.index(in.Field().Class.File).cells[in.Field()]
	}
	return nil, nil
}

// definition looks through copies, and through variables and fields that have one value.
func (h *history) definition(r ref) ref {
	for range limits.Definitions {
		if in := r.instr(); in.Kind != ir.NotConst {
			break
		} else if in.Op == ir.OpCopy && len(in.Args) == 1 {
			r = r.arg(0)
		} else if _, values := h.cell(r); len(values) == 1 {
			r = values[0]
		} else {
			break
		}
	}
	return r
}

// constant returns the text of a constant, or the name of a library's static field.
func (h *history) constant(r ref) (string, bool) {
	r = h.definition(r)
	if in := r.instr(); in.Op == ir.OpExternal && r.f.File.Language == ir.Java {
		if truth, ok := strings.CutPrefix(in.Name, "java.lang.Boolean."); ok {
			return strings.ToLower(truth), true
		}
		return in.Name, true
	}
	text, kind := r.f.Constant(r.v)
	return text, kind != ir.NotConst
}

// choices returns the values that r is one of, looking through merges.
func (h *history) choices(r ref) []ref {
	found := []ref{h.definition(r)}
	seen := map[ref]bool{found[0]: true}
	for i := 0; i < len(found); i++ {
		if in := found[i].instr(); in.Op == ir.OpPhi || in.Op == ir.OpCopy {
			for j := range in.Args {
				if choice := h.definition(found[i].arg(j)); !seen[choice] {
					found, seen[choice] = append(found, choice), true
				}
			}
		}
	}
	return found
}

// beginning returns the constant text that a value starts with.
func (h *history) beginning(r ref) string {
	budget := limits.Definitions
	var b strings.Builder
	var walk func(r ref) (whole bool)
	walk = func(r ref) bool {
		r = h.definition(r)
		if text, kind := r.f.Constant(r.v); kind != ir.NotConst {
			b.WriteString(text)
			return true
		}
		budget--
		in := r.instr()
		return budget > 0 && joinsText(in) && !slices.ContainsFunc(in.Args, func(v ir.Value) bool { return !walk(ref{r.f, v}) })
	}
	walk(r)
	return b.String()
}

// firstRead returns the last two names of the property that a value is read from, or that the
// text which it joins begins with, as in "location.href". It is "" for any other value.
func (h *history) firstRead(r ref) string {
	for range limits.Definitions {
		r = h.definition(r)
		switch in := r.instr(); {
		case in.Op == ir.OpLoad && in.Name == "0" && calls(r.arg(0), "split"):
			r = r.arg(0).arg(ir.ThisArg)
		case in.Op == ir.OpLoad:
			return h.definition(ref{r.f, in.Args[0]}).instr().Name + "." + in.Name
		case joinsText(in), in.Op == ir.OpCopy && len(in.Args) == 1:
			r.v = in.Args[0]
		case takesStart(r):
			r.v = in.Args[ir.ThisArg]
		default:
			return ""
		}
	}
	return ""
}

// calls reports whether a value is the result of a method with one of some names.
func calls(r ref, names ...string) bool {
	in := r.instr()
	return in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None && slices.Contains(names, in.Call().Name)
}

// takesStart reports whether a call returns the start of its receiver's text.
func takesStart(r ref) bool {
	if !calls(r, "substring", "substr", "slice") || len(r.instr().Args) == ir.FirstArg {
		return false
	}
	from, _ := r.f.Constant(r.instr().Args[ir.FirstArg])
	return from == "0"
}

func joinsText(in *ir.Instr) bool {
	return in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+"
}

// typeOf returns a value's static type, or what its expression shows of it, or "".
func (h *history) typeOf(r ref) string {
	java := r.f.File.Language == ir.Java
	if t := r.instr().Type; t != "" && (java || r.instr().Op == ir.OpCopy) {
		return t
	}
	in := h.definition(r).instr()
	switch text := in.Kind == ir.String || joinsText(in) && !in.Scalar; {
	case text && java:
		return "java.lang.String"
	case text:
		return "string"
	case in.Op == ir.OpClosure:
		return "function"
	case java && in.Kind == ir.Int:
		return "int"
	case java && in.Kind == ir.Bool:
		return "boolean"
	}
	return in.Type
}

// stored returns the values that are written to a field of an object where it is made.
func (h *history) stored(object ref, field string) []ref {
	var values []ref
	objects := []ref{h.definition(object)}
	if items := listItems(objects[0]); items != nil {
		for i, item := range items {
			if field == ir.Element || field == ir.KeyField(ir.Java, strconv.Itoa(i)) {
				values = append(values, ref{objects[0].f, item})
			}
		}
	}
	for i := 0; i < len(objects); i++ {
		for _, store := range h.index(objects[i].f.File).stores[objects[i]] {
			if in := store.instr(); in.Op == ir.OpSpread {
				if spread := h.definition(store.arg(1)); !slices.Contains(objects, spread) {
					objects = append(objects, spread)
				}
			} else if in.Name == field || field == ir.Element {
				values = append(values, store.arg(1))
			}
		}
	}
	return values
}

// listItems returns the operands of what serves Java as a list literal, or nil.
func listItems(r ref) []ir.Value {
	if c := r.instr().Call(); c != nil &&
		((c.Owner == "java.util.List" || c.Owner == "java.util.Set") && c.Name == "of" || c.Owner == "java.util.Arrays" && c.Name == "asList") {
		return r.instr().Args[ir.FirstArg:]
	}
	return nil
}
