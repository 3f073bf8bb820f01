package taint

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// protoKey is the property through which an object's prototype is reached.
const protoKey = "__proto__"

// of returns the checks of a function, with those in helpers up to depth calls away.
func (g *guards) of(f *ir.Func, depth int) *checks {
	if c := g.byFunc[depth][f]; c != nil {
		return c
	}
	if g.byFunc[depth] == nil {
		g.byFunc[depth] = map[*ir.Func]*checks{}
	}
	c := &checks{guards: g, subjects: subjects{f: f}}
	g.byFunc[depth][f] = c
	for i := range f.Instrs {
		switch v, in := ir.Value(i), &f.Instrs[i]; in.Op {
		case ir.OpBinary:
			c.comparison(v)
		case ir.OpLoad:
			// A table of constants that has the key is an allow-list, though "__proto__" is in every table.
			if in.Key() != ir.None && g.constantTable(operand{f, in.Args[0]}) {
				c.add(v, in.Key(), check{kept: g.masks.pollution})
			}
		case ir.OpCall:
			for _, m := range g.checking[f.IDOf(v)] {
				c.model(v, m)
			}
			if depth > 0 {
				c.helper(v, depth-1)
			}
		default:
		}
		// A sanitizer of a parameter says nothing of the caller's argument, so helpers leave it out.
		if depth == limits.GuardHelperDepth {
			c.sanitizedFields(ir.Value(i))
		}
	}
	return c
}

// keepsText lists the methods whose result stands for their receiver in a check.
var keepsText = []string{"toString", "toLowerCase", "toUpperCase", "trim", "strip", "valueOf", "String"}

// add records a check of a value, and of what the value is only another spelling of.
func (c *checks) add(at, v ir.Value, ch check) {
	if c.f.Instrs[v].Op == ir.OpConst {
		return
	}
	ch.subject = c.subjectOf(v)
	c.record(at, ch)
	in := &c.f.Instrs[unconverted(c.f, v)]
	if call := in.Call(); call != nil && slices.Contains(keepsText, call.Name) {
		if input := onlyInput(c.f, in); input != ir.None {
			c.add(at, input, ch)
		}
	} else if call != nil {
		c.addDeciding(at, unconverted(c.f, v), ch, nil)
	}
}

// addDeciding extends a check of a call's result to the input that the result decides, as
// the host does a URL, and to what that input was made from.
func (c *checks) addDeciding(at, call ir.Value, ch check, decided []string) {
	for _, m := range c.models(c.f, call) {
		rules := decided
		if rules == nil {
			rules = m.Decides
		}
		inputs := m.From.Operands(c.f, call)
		if m.Kind != queries.Propagator || len(rules) == 0 || len(inputs) != 1 || inputs[0] == call {
			continue
		}
		narrow := ch
		narrow.subject = c.subjectOf(inputs[0])
		narrow.kept = c.masks.join(ch.kept, c.masks.where(func(r *queries.Rule) bool { return !slices.Contains(rules, r.ID) }))
		c.record(at, narrow)
		if made := &c.f.Instrs[inputs[0]]; decided == nil && made.Op == ir.OpCall && len(made.Args) == ir.FirstArg+1 {
			c.addDeciding(at, inputs[0], ch, rules)
		}
	}
}

func (c *checks) record(at ir.Value, ch check) {
	if c.byValue == nil {
		c.byValue, c.entries = map[ir.Value][]check{}, map[subject][]kept{}
	}
	if i, known := slices.BinarySearch(c.ordered, at); !known {
		c.ordered = slices.Insert(c.ordered, i, at)
	}
	c.byValue[at], c.entries[ch.subject] = append(c.byValue[at], ch), nil
}

// onlyInput returns a method's receiver, or a function's one argument.
func onlyInput(f *ir.Func, in *ir.Instr) ir.Value {
	switch this := in.Args[ir.ThisArg]; {
	case this != ir.None && f.Instrs[this].Op != ir.OpExternal:
		return this
	case len(in.Args) == ir.FirstArg+1:
		return in.Args[ir.FirstArg]
	}
	return ir.None
}

// comparison finds the checks that the languages' own operators make.
func (c *checks) comparison(at ir.Value) {
	f, m := c.f, c.masks
	in := &f.Instrs[at]
	v, other := in.Args[0], in.Args[1]
	if in.Name == "in" && c.constantTable(operand{f, other}) {
		c.add(at, v, check{kept: m.pollution})
	}
	equal, ok := ir.Equality(in.Name)
	if f.Instrs[other].Kind == ir.NotConst {
		v, other = other, v
	}
	text, kind := f.Constant(other)
	if !ok || kind == ir.NotConst || kind == ir.Null || kind == ir.Undefined {
		return
	}
	switch tested := &f.Instrs[v]; {
	case tested.Op == ir.OpUnary && tested.Name == "typeof":
		switch text {
		case "string":
			c.add(at, tested.Args[0], check{when: whenIs(equal), kept: m.text})
		case "number", "boolean", "bigint":
			c.add(at, tested.Args[0], check{when: whenIs(equal), kept: m.scalar})
		}
	case text == protoKey:
		c.add(at, v, check{when: whenIs(!equal), kept: m.safeKey})
	case strings.HasPrefix(text, "[object "):
		// This tests an object's class, whatever the object holds.
	case !tested.Scalar && kind != ir.Bool:
		c.add(at, v, check{when: whenIs(equal), kept: keepsNothing})
	}
}

// samePath extends a prefix check to its usual companion, which admits the root itself:
// "path === root || path.startsWith(root + sep)".
func (c *checks) samePath(chain []ir.Value, k kept) {
	for i := range c.f.Instrs {
		in := &c.f.Instrs[i]
		if in.Op != ir.OpBinary || in.Args[0] != chain[0] || slices.Contains(chain, in.Args[1]) {
			continue
		}
		if equal, ok := ir.Equality(in.Name); ok {
			for _, link := range chain {
				c.add(ir.Value(i), link, check{when: whenIs(equal), kept: k})
			}
		}
	}
}

func (c *checks) model(at ir.Value, m *queries.Model) {
	ch := check{when: m.When, model: m}
	if m.Kind == queries.Sanitizer {
		ch.when = queries.WhenReturns
	}
	if ch.kept = c.masks.entry(m.Entry); m.Index {
		ch.result = indexResult
	}
	var names []string
	for _, s := range m.At.Steps {
		if s.Kind != queries.StepStar {
			names = append(names, s.Field)
		}
	}
	others := m.Other.Operands(c.f, at)
	for _, v := range m.At.Operands(c.f, at) {
		if m.Check == queries.Always {
			c.addMember(at, v, names, ch)
		} else if len(others) > 0 {
			c.conditional(at, v, operand{c.f, others[0]}, ch)
		}
	}
}

// addMember records a check of what v.names holds once the instruction at has run.
func (c *checks) addMember(at, v ir.Value, names []string, ch check) {
	if len(names) == 0 {
		c.add(at, v, ch)
		return
	}
	ch.subject = c.member(v, names, after(c.f, at))
	c.record(at, ch)
}

// conditional records a guard that cleans v only if something holds of another operand.
func (c *checks) conditional(at, v ir.Value, other operand, ch check) {
	opposite := ch
	opposite.when, opposite.kept = whenIs(ch.when != queries.WhenTrue), c.masks.safeKey
	switch text, kind := other.f.Constant(other.v); ch.model.Check {
	case queries.Equals:
		if kind != ir.NotConst && kind != ir.Null {
			c.add(at, v, ch)
		}
	case queries.NoDotDot:
		if text == ".." || text == "." {
			c.add(at, v, ch)
		}
	case queries.Member:
		if c.mentions(other, protoKey) {
			c.add(at, v, opposite)
		} else if kind != ir.String && c.trusted(other, limits.GuardOrigin) && !c.fromSource(other) {
			c.add(at, v, ch)
		}
	case queries.MatchesPattern:
		c.pattern(at, v, other, ch, opposite)
	case queries.Prefix:
		if ch.model.Index {
			ch.result = startResult
		}
		if chain := c.normalised(v, limits.GuardOrigin); c.subjectOf(v) != c.subjectOf(other.v) && len(chain) > 0 {
			for _, link := range chain {
				c.add(at, link, ch)
			}
			c.samePath(chain, ch.kept)
		}
	default:
	}
}

func (c *checks) pattern(at, v ir.Value, other operand, ch, opposite check) {
	source, flags, ok := c.regex(other, limits.GuardOrigin)
	if !ok {
		return
	}
	if v == other.v {
		// A matcher stands for both the pattern and the text.
		if v = c.matched(v); v == ir.None {
			return
		}
	}
	p := parsePattern(source, flags, ch.model.Anchored)
	clean := func(harmless func(cwe int) bool) kept {
		return c.masks.join(ch.kept, c.masks.where(func(r *queries.Rule) bool { return !harmless(r.CWE) }))
	}
	if ch.when != queries.WhenReturns {
		if opposite.kept = clean(p.harmlessWithout); opposite.kept != keepsAll {
			c.add(at, v, opposite)
		}
	}
	// What a search returns is the part that matched, whatever the anchors.
	found := check{when: queries.WhenReturns, model: ch.model, subject: c.subjectOf(at), kept: clean(pattern{p.tree, true}.harmless)}
	if found.kept != keepsAll && c.f.Traits().Properties {
		c.record(at, found)
	}
	if ch.kept = clean(p.harmless); ch.kept != keepsAll {
		c.add(at, v, ch)
	}
}

// matched returns the text that a matcher was made for.
func (c *checks) matched(matcher ir.Value) ir.Value {
	if c.f.Instrs[matcher].Op == ir.OpCall {
		for _, m := range c.models(c.f, matcher) {
			if inputs := m.From.Operands(c.f, matcher); m.Kind == queries.Propagator && !m.Pattern && len(inputs) > 0 && m.From.Root == queries.RootArg {
				return inputs[0]
			}
		}
	}
	return ir.None
}

// normalised returns v and the values that name the same file, if v is a path without ".." segments.
func (c *checks) normalised(v ir.Value, depth int) []ir.Value {
	v = unconverted(c.f, v)
	in := &c.f.Instrs[v]
	switch {
	case depth == 0:
		return nil
	case in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+":
		return c.normalised(in.Args[0], depth-1)
	case in.Op != ir.OpCall:
		return nil
	}
	if c.normalises(c.f, v, limits.GuardHelperDepth) {
		chain := []ir.Value{v}
		if c.f.Traits().Properties && len(in.Args) > ir.FirstArg {
			// In path.resolve(root, name) the receiver is only the module.
			return append(chain, in.Args[len(in.Args)-1])
		}
		for input := onlyInput(c.f, in); input != ir.None; input = onlyInput(c.f, in) {
			chain, in = append(chain, input), &c.f.Instrs[input]
			if in.Op != ir.OpCall || !converts(in.Call().Name) {
				break
			}
		}
		return chain
	}
	if input := onlyInput(c.f, in); input != ir.None && converts(in.Call().Name) {
		if chain := c.normalised(input, depth-1); chain != nil {
			return append(chain, v)
		}
	}
	return nil
}

// converts reports whether a method gives the same path in another form.
func converts(name string) bool {
	return strings.HasPrefix(name, "to") || name == "getPath" || strings.HasPrefix(name, "getAbsolute")
}

// normalises reports whether a call returns a normalised path, by a model or as a helper.
func (g *guards) normalises(f *ir.Func, v ir.Value, depth int) bool {
	in := &f.Instrs[v]
	if in.Op != ir.OpCall {
		return false
	}
	if slices.ContainsFunc(g.models(f, v), func(m *queries.Model) bool { return m.Normalizes }) {
		return true
	}
	if converts(in.Call().Name) && in.Args[ir.ThisArg] != ir.None && depth < limits.GuardHelperDepth {
		return g.normalises(f, in.Args[ir.ThisArg], depth)
	}
	targets := g.points.Targets(f.IDOf(v))
	return depth > 0 && len(targets) == 1 && slices.ContainsFunc(targets[0].Instrs, func(in ir.Instr) bool {
		return in.Op == ir.OpReturn && len(in.Args) > 0 && g.normalises(targets[0], in.Args[0], depth-1)
	})
}
