package queries

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
)

// A ref is a value of some function.
type ref struct {
	f *ir.Func
	v ir.Value
}

func (r ref) instr() *ir.Instr { return &r.f.Instrs[r.v] }

// A scene is where conditions are tested.
type scene struct {
	ref             // the call, access, parameter or return
	callee *ir.Func // the function that is called, or that the place is inside; may be nil
}

// allHold reports whether an entry applies. Where that rests on an unknown version, it takes
// the answer that can give a finding.
func (m *Matcher) allHold(e *Entry, s scene) bool {
	answer, unknown := m.testAll(e.conditions, s)
	if answer == manifest.Unknown {
		m.assume(e, s.ref, unknown)
		return !e.protects()
	}
	return answer == manifest.Yes
}

// testAll tells whether every "if" holds and no "unless" does. It names the libraries whose
// versions leave that unknown.
func (m *Matcher) testAll(list []*condition, s scene) (all manifest.Answer, unknown []string) {
	all = manifest.Yes
	for _, c := range list {
		answer, libraries := m.test(c, s)
		if c.negated {
			answer = manifest.Yes - answer
		}
		if all = min(all, answer); all == manifest.No {
			return all, nil
		}
		unknown = append(unknown, libraries...)
	}
	return all, unknown
}

func (m *Matcher) test(c *condition, s scene) (manifest.Answer, []string) {
	if !m.holds(c, s) {
		return manifest.No, nil
	}
	answer, unknown := m.testAll(c.nested, s)
	if c.meets != nil && answer != manifest.No {
		best, open := manifest.No, []string(nil)
		for _, alternative := range c.meets {
			one, libraries := m.test(alternative, s)
			if best, open = max(best, one), append(open, libraries...); best == manifest.Yes {
				open = nil
				break
			}
		}
		answer, unknown = min(answer, best), append(unknown, open...)
	}
	if c.library != nil && answer != manifest.No {
		within, name := c.library.test(m.types.prog, s.f.File)
		if answer = min(answer, within); within == manifest.Unknown {
			unknown = append(unknown, name)
		}
	}
	if answer != manifest.Unknown {
		unknown = nil
	}
	return answer, unknown
}

// isAsked reports whether a call or store that a condition names also has its "with" and "where".
func (m *Matcher) isAsked(c *condition, r ref) bool {
	if !m.history.argumentsMatch(r, c.with) {
		return false
	}
	s := scene{ref: r}
	if call := r.instr().Call(); call != nil {
		s.callee = call.Target
	}
	answer, _ := m.testAll(c.where, s)
	return answer == manifest.Yes
}

// arity returns the number of a call's arguments, or at a parameter that of its function's.
func (s scene) arity() string {
	switch in := s.instr(); in.Op {
	case ir.OpParam:
		return strconv.Itoa(len(s.f.Params))
	case ir.OpCall:
		return strconv.Itoa(len(in.Args) - ir.FirstArg)
	default:
		return ""
	}
}

// holds tests the keys that are about the code.
func (m *Matcher) holds(c *condition, s scene) bool {
	if c.args != nil && !slices.Contains(c.args, s.arity()) {
		return false
	}
	if c.inside != nil && !globAny(c.inside, s.f.Outermost().Name) || !m.declarationHolds(c, s) {
		return false
	}
	if c.directives != nil && !beginsWith(s.f, c.directives) || c.fileDirectives != nil && !beginsWith(s.f.File.Funcs[0], c.fileDirectives) {
		return false
	}
	if c.anywhere {
		return len(m.history.settingsOf(c)) > 0
	}
	return c.at.Root == NoRoot ||
		slices.ContainsFunc(m.operands(c.at, s), func(r ref) bool { return m.operandHolds(c, r, s.ref) })
}

func beginsWith(f *ir.Func, directives []string) bool {
	return slices.ContainsFunc(f.Directives, func(d string) bool { return slices.Contains(directives, d) })
}

// operands returns the values that a condition's place stands for.
func (m *Matcher) operands(p Place, s scene) []ref {
	var values []ir.Value
	switch in := s.instr(); {
	case in.Op == ir.OpCall:
		values = p.Operands(s.f, s.v)
	case p.Root == RootResult && in.Op == ir.OpReturn, p.Root == RootValue && in.Op == ir.OpSet:
		values = in.Args
	case p.Root == RootValue && in.Op == ir.OpStore:
		values = in.Args[1:2]
	case p.Root == RootThis && (in.Op == ir.OpStore || in.Op == ir.OpLoad):
		values = in.Args[:1]
	}
	refs := make([]ref, len(values))
	for i, v := range values {
		refs[i] = ref{s.f, v}
	}
	for _, step := range p.Steps {
		var next []ref
		for _, r := range refs {
			next = append(next, m.history.stored(r, step.Field)...)
		}
		refs = next
	}
	return refs
}

func (m *Matcher) operandHolds(c *condition, r, use ref) bool {
	text, constant := m.history.constant(r)
	switch {
	case c.constant != nil && *c.constant != constant,
		c.is != nil && (!constant || !slices.Contains(c.is, text)),
		c.matches != nil && (!constant || !matchAny(c.matches, text)),
		c.starts != nil && !slices.ContainsFunc(m.history.choices(r), func(r ref) bool { return matchAny(c.starts, m.history.beginning(r)) }),
		c.reads != nil && !globAny(c.reads, m.history.firstRead(r)),
		c.types != nil && !m.types.isAny(m.history.typeOf(r), c.types):
		return false
	}
	if c.firstParam != nil && !slices.ContainsFunc(m.history.bodies(r, nil), func(f *ir.Func) bool {
		return len(f.Params) > 0 && globAny(c.firstParam, f.Params[0].Name)
	}) {
		return false
	}
	if c.methods != nil || c.gives != nil {
		if bodies := m.history.bodies(r, c.methods); bodies == nil || c.gives != nil && !m.history.gives(bodies, c) {
			return false
		}
	}
	return (c.from == nil || m.history.cameFrom(r, c)) &&
		(c.called == nil || m.history.wasSet(r, use, c))
}

func matchAny(list []*regexp.Regexp, text string) bool {
	return slices.ContainsFunc(list, func(re *regexp.Regexp) bool { return re.MatchString(text) })
}

// declarationHolds tests the parts of a condition that are about a function's declaration.
func (m *Matcher) declarationHolds(c *condition, s scene) bool {
	if field := s.instr().Field(); c.fieldAnnotation != nil && (field == nil || !c.finds(c.fieldAnnotation, field.Annotations)) {
		return false
	}
	if !c.annotated() && c.paramType == nil && c.paramHolds == nil && c.takes == nil && c.returns == nil && c.public == nil {
		return true
	}
	f := s.callee
	if f == nil || c.public != nil && *c.public != f.Public || c.returns != nil && !m.types.isAny(f.Result, c.returns) {
		return false
	}
	if c.takes != nil && !slices.ContainsFunc(f.Params, func(p ir.Param) bool { return m.types.isAny(p.Type, c.takes) }) {
		return false
	}
	d := m.types.declaration(f)
	if !c.finds(c.functionAnnotation, d.function) || !c.finds(c.classAnnotation, d.class) {
		return false
	}
	if c.paramAnnotation == nil && c.paramType == nil && c.paramHolds == nil {
		return true
	}
	in := s.instr()
	if in.Op != ir.OpParam || int(in.Index) >= len(d.params) {
		return false
	}
	return c.finds(c.paramAnnotation, d.params[in.Index]) &&
		(c.paramType == nil || m.types.isAny(f.Params[in.Index].Type, c.paramType)) &&
		(c.paramHolds == nil || m.types.isAny(f.Params[in.Index].Holds, c.paramHolds))
}

// finds reports whether names is unset, or one of them is among the annotations with the
// arguments that the condition asks for.
func (c *condition) finds(names []string, annotations []ir.Annotation) bool {
	return names == nil || slices.ContainsFunc(annotations, func(a ir.Annotation) bool {
		return globAny(names, a.Name) && !slices.ContainsFunc(c.with, func(re *regexp.Regexp) bool { return !hasArgument(a, re) })
	})
}

func hasArgument(a ir.Annotation, re *regexp.Regexp) bool {
	for name, value := range a.Args {
		if re == nil || re.MatchString(name+"="+strings.TrimSpace(value)) {
			return true
		}
	}
	return re == nil
}
