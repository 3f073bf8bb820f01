package vetted

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

var (
	accepts = regexp.MustCompile(`^(is|check|validate|verify)\w*(Safe|Valid|Allowed|Legal|Good|Trusted|Inside|Within|Descendant)|^(check|validate|verify)[A-Z]`)
	refuses = regexp.MustCompile(`^(is|has|contains)\w*(Unsafe|Invalid|Illegal|Dangerous|Malicious|Traversal|Injection|Xss|XSS)`)
	demands = regexp.MustCompile(`^(check|validate|verify|assert|ensure)([A-Z]|$)`)
	judges  = regexp.MustCompile(`^(do)?([Cc]heck|[Vv]alidate|[Vv]erify)`)
	cleans  = regexp.MustCompile(`(?i)^(sanitiz|sanitis|escape|clean|purif)|(Escape|Sanitize)$`)
)

// passes reports whether a test of some name lets a value pass by an outcome.
func passes(name string, held bool) bool {
	if refuses.MatchString(name) {
		return !held
	}
	return held && accepts.MatchString(name)
}

// throwsInstead reports whether a call is named as a check is, and gives no verdict that its caller could ignore.
func (r *Reader) throwsInstead(call values.Value) bool {
	in := call.Instr()
	if !demands.MatchString(in.Call().Name) {
		return false
	}
	targets := r.Points.Targets(call.ID())
	return len(targets) == 0 && !in.Scalar || slices.ContainsFunc(targets, func(f *ir.Func) bool {
		return f.Result == "void" || slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
			return in.Op == ir.OpThrow && f.Instrs[in.Args[0]].Op == ir.OpCall
		})
	})
}

// verdictOf returns the call of a check of whose result a condition tests a member, as in check(name).kind != OK, or ir.None.
func verdictOf(c values.Value, depth int) ir.Value {
	in := c.Instr()
	switch {
	case depth == 0:
	case in.Op == ir.OpBinary, in.Op == ir.OpLoad:
		return verdictOf(c.Arg(0), depth-1)
	case in.Op != ir.OpCall:
	case judges.MatchString(in.Call().Name) && !in.Scalar && len(arguments(c)) > 0:
		return c.V
	case in.Args[ir.ThisArg] != ir.None:
		return verdictOf(c.Arg(ir.ThisArg), depth-1)
	}
	return ir.None
}

// otherwiseThrows reports whether the other way from a branch runs straight into a throw.
func otherwiseThrows(f *ir.Func, from, taken int32) bool {
	b := f.Blocks[from].Succs[0]
	if b == taken {
		b = f.Blocks[from].Succs[1]
	}
	block := &f.Blocks[b]
	return block.First < block.End && f.Instrs[block.End-1].Op == ir.OpThrow
}

// Escapes reports whether a call has the program's own function put an entity for "<", or runs a function with such a call.
func (r *Reader) Escapes(call values.Value, target *ir.Func) bool {
	return r.givesEntity(call) || slices.ContainsFunc(r.calls(target), r.givesEntity)
}

func (r *Reader) calls(f *ir.Func) (calls []values.Value) {
	for v := range f.Instrs {
		if f.Instrs[v].Op == ir.OpCall {
			calls = append(calls, values.Value{F: f, V: ir.Value(v)})
		}
	}
	return calls
}

func (r *Reader) givesEntity(call values.Value) bool {
	given := func(text string) bool {
		return slices.ContainsFunc(arguments(call), func(v ir.Value) bool { constant, _ := call.F.Constant(v); return constant == text })
	}
	return call.Instr().Op == ir.OpCall && given("<") && given("&lt;") && len(r.Points.Targets(call.ID())) > 0
}

// A topic is what shows that a check is about a weakness: its name, or the constants with which it compares.
type topic struct{ name, constant *regexp.Regexp }

var topics = map[int]topic{
	22:  {regexp.MustCompile(`(?i)file_?name|traversal|safe_?path`), regexp.MustCompile(`^\.\.$|\\\.\\\.`)},
	79:  {regexp.MustCompile(`(?i)html|xss`), regexp.MustCompile(`(?i)^<$|<script`)},
	89:  {regexp.MustCompile(`(?i)sql(inj|ident|safe)|identifier`), regexp.MustCompile(`^\^\[[\w\\-]+\]`)},
	601: {regexp.MustCompile(`(?i)redirect|local_?url`), regexp.MustCompile(`^//$`)},
}

type reading struct {
	f          *ir.Func
	cwe, depth int
	cyclic     bool // only a function in a cycle of calls counts
}

// Cleans reports whether a call without a body or a model is named as a sanitizer for a weakness is.
func Cleans(call *ir.Call, cwe int) bool {
	t, known := topics[cwe]
	return known && call != nil && cleans.MatchString(call.Name) && t.name.MatchString(call.Owner+"."+call.Name)
}

// checks reports whether a call is about a weakness. That of a library must have no model, which would say what it does.
func (r *Reader) checks(call values.Value, cwe int) bool {
	t, known := topics[cwe]
	targets := r.Points.Targets(call.ID())
	if !known || len(targets) > limits.GuardTargets {
		return false
	}
	if c := call.Instr().Call(); len(targets) == 0 {
		return len(r.Models(call)) == 0 && t.name.MatchString(c.Owner+"."+c.Name)
	}
	return slices.ContainsFunc(targets, func(f *ir.Func) bool { return r.mentions(reading{f, cwe, limits.ScreenCalls, false}) })
}

// mentions reports whether a function, or one that it calls, has a constant of a topic.
func (r *Reader) mentions(q reading) bool {
	found, known := r.topical[q]
	if q.cyclic && len(q.f.Params) != 1 {
		return false // it may check another of its parameters
	}
	if !known && q.cyclic && r.recursive(q.f) {
		found = r.mentions(reading{q.f, q.cwe, 1, false})
	}
	for i := 0; !known && !found && i < len(q.f.Instrs); i++ {
		v := values.Value{F: q.f, V: ir.Value(i)}
		if text, kind := r.constant(v); kind != ir.NotConst {
			found = !q.cyclic && topics[q.cwe].constant.MatchString(text)
		} else if targets := r.Points.Targets(v.ID()); q.depth > 0 && len(targets) <= limits.GuardTargets {
			found = slices.ContainsFunc(targets, func(f *ir.Func) bool { return r.mentions(reading{f, q.cwe, q.depth - 1, q.cyclic}) })
		}
	}
	r.topical[q] = found
	return found
}

// constant returns a constant, or that of which a field's pattern was compiled.
func (r *Reader) constant(v values.Value) (string, ir.ConstKind) {
	if v.Instr().Op == ir.OpGet {
		if v = r.Local(v); v.Instr().Op == ir.OpCall && v.Instr().Call().Name == "compile" && len(arguments(v)) > 0 {
			v = v.Arg(ir.FirstArg)
		}
	}
	return v.F.Constant(v.V)
}

// Hides reports whether a function has a check against a weakness in a cycle of calls, where checks are not read.
func (r *Reader) Hides(f *ir.Func, cwe int) bool {
	_, known := topics[cwe]
	return known && r.mentions(reading{f, cwe, limits.ScreenCalls, true})
}

// recursive reports whether a function calls itself, or calls one that calls it.
func (r *Reader) recursive(f *ir.Func) bool {
	return slices.ContainsFunc(r.Callers(f), func(call values.Value) bool {
		return call.F == f || slices.ContainsFunc(r.Callers(call.F), func(outer values.Value) bool { return outer.F == f })
	})
}
