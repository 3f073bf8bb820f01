package queries

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// A condition is one table of an "if" or "unless". It holds when each part that is set does.
type condition struct {
	negated bool

	at              Place
	is, types       []string
	matches, starts []*regexp.Regexp
	constant        *bool
	called, from    []string
	reads           []string
	with            []*regexp.Regexp // a nil item takes anything
	args, inside    []string

	functionAnnotation, classAnnotation, paramAnnotation []string
	fieldAnnotation                                      []string
	paramType, takes, returns                            []string
	public                                               *bool
}

var conditionKeys = []string{"at", "is", "matches", "starts", "reads", "constant", "type", "called", "from", "with", "args", "inside",
	"function_annotation", "class_annotation", "param_annotation", "field_annotation", "param_type", "takes", "returns", "public"}

func (r *entryReader) conditions(key string) []*condition {
	var list []*condition
	for _, t := range r.t.Tables(key) {
		t.Allow("a condition", conditionKeys)
		c := &condition{
			negated: key == "unless", is: t.Scalars("is"), types: expanded(t, "type"), args: t.Scalars("args"),
			inside: expanded(t, "inside"), reads: expanded(t, "reads"),
			matches: compileAll(t, "matches", "%s"), starts: compileAll(t, "starts", "^(?:%s)"),
			constant: t.OptionalBool("constant"), public: t.OptionalBool("public"),
			called: expanded(t, "called"), from: expanded(t, "from"), with: compileAll(t, "with", "^(?:%s)$"),
			functionAnnotation: expanded(t, "function_annotation"), classAnnotation: expanded(t, "class_annotation"),
			paramAnnotation: expanded(t, "param_annotation"), paramType: expanded(t, "param_type"),
			fieldAnnotation: expanded(t, "field_annotation"), takes: expanded(t, "takes"), returns: expanded(t, "returns"),
		}
		c.readOperand(t, r.e.Language)
		for _, n := range c.args {
			if _, err := strconv.ParseUint(n, 10, 16); err != nil {
				t.Errorf("args", `"args" must be a count or a list of counts`)
			}
		}
		t.Require("a condition", slices.DeleteFunc(t.Keys(), func(key string) bool { return key == "is" })...)
		switch {
		case len(t.Keys()) == 0:
			r.t.Errorf(key, "the condition is empty")
		case c.with != nil && c.called == nil && c.from == nil && !c.annotated() && c.fieldAnnotation == nil:
			t.Errorf("with", `"with" needs "called", "from" or an annotation whose arguments it tests`)
		}
		list = append(list, c)
	}
	return list
}

func (c *condition) readOperand(t *tomlfile.Table, language ir.Language) {
	if !t.Has("at") {
		if c.called != nil || c.from != nil {
			c.at.Root = RootThis
		} else if c.is != nil || c.matches != nil || c.starts != nil || c.reads != nil || c.constant != nil || c.types != nil {
			t.Errorf(t.Keys()[0], `the condition needs "at" to say which operand it tests`)
		}
		return
	}
	var err error
	if c.at, err = parsePlace(t.String("at"), language); err != nil {
		t.Errorf("at", "%v", err)
	} else if c.at.Root == RootParam || c.at.Root == RootShared || slices.ContainsFunc(c.at.Steps, func(s Step) bool { return s.Kind > StepElement }) {
		t.Errorf("at", "a condition cannot test %q; it takes this, return, arg[…], result or value, then fields and elements", c.at)
	}
}

func (c *condition) annotated() bool {
	return c.functionAnnotation != nil || c.classAnnotation != nil || c.paramAnnotation != nil
}

func compileAll(t *tomlfile.Table, key, frame string) []*regexp.Regexp {
	var list []*regexp.Regexp
	for _, expr := range t.Scalars(key) {
		if key == "with" && expr == "*" {
			list = append(list, nil)
		} else {
			list = append(list, compile(t, key, expr, frame))
		}
	}
	return list
}

// compile compiles a regular expression inside a frame that may anchor it.
func compile(t *tomlfile.Table, key, expr, frame string) *regexp.Regexp {
	re, err := regexp.Compile(fmt.Sprintf(frame, expr))
	if err != nil {
		if _, own := regexp.Compile(expr); own != nil {
			err = own
		}
		t.ItemErrorf(key, expr, "%q: %v", key, err)
	}
	return re
}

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

func (m *Matcher) allHold(e *Entry, s scene) bool {
	for _, c := range e.conditions {
		if m.holds(c, s) == c.negated {
			return false
		}
	}
	return true
}

func (m *Matcher) holds(c *condition, s scene) bool {
	if in := s.instr(); c.args != nil &&
		(in.Op != ir.OpCall || !slices.Contains(c.args, strconv.Itoa(len(in.Args)-ir.FirstArg))) {
		return false
	}
	if c.inside != nil && !globAny(c.inside, s.f.Outermost().Name) || !m.declarationHolds(c, s) {
		return false
	}
	return c.at.Root == NoRoot ||
		slices.ContainsFunc(m.operands(c.at, s), func(r ref) bool { return m.operandHolds(c, r, s.ref) })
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
	if !c.annotated() && c.paramType == nil && c.takes == nil && c.returns == nil && c.public == nil {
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
	if c.paramAnnotation == nil && c.paramType == nil {
		return true
	}
	in := s.instr()
	if in.Op != ir.OpParam || int(in.Index) >= len(d.params) {
		return false
	}
	return c.finds(c.paramAnnotation, d.params[in.Index]) &&
		(c.paramType == nil || m.types.isAny(f.Params[in.Index].Type, c.paramType))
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
