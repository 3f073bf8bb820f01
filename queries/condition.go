package queries

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// A condition is one table of an "if" or "unless". It holds when each part that is set does.
type condition struct {
	negated bool // it is an "unless"
	// disables says that its entry is the less likely to apply if it holds, which nesting may reverse.
	disables bool

	nested  []*condition // its own "if" and "unless"
	meets   []*condition // of which one must hold
	where   []*condition // on the call that called or from finds
	library *requirement

	always, anywhere bool
	before           []string
	methods, gives   []string
	firstParam       []string

	at                         Place
	is, types                  []string
	matches, starts            []*regexp.Regexp
	constant                   *bool
	called, from               []string
	reads                      []string
	with                       []*regexp.Regexp // a nil item takes anything
	args, inside               []string
	directives, fileDirectives []string

	functionAnnotation, classAnnotation, paramAnnotation []string
	fieldAnnotation                                      []string
	paramType, paramHolds, takes, returns                []string
	public                                               *bool
}

var conditionKeys = []string{"at", "is", "matches", "starts", "reads", "constant", "type", "called", "from", "with", "args", "inside", "directive", "file_directive",
	"function_annotation", "class_annotation", "param_annotation", "field_annotation", "param_type", "param_holds", "takes", "returns", "public",
	"library", "version", "if", "unless", "meets", "where", "always", "before", "anywhere", "method", "gives", "first_param"}

// A nesting is what a condition takes from those around it.
type nesting struct {
	at       Place
	disables bool
	inWhere  bool
	names    []string // the named conditions that are being read
}

// conditions reads the "if" and "unless" of an entry or of a condition.
func (r *entryReader) conditions(t *tomlfile.Table, n nesting) []*condition {
	list := r.conditionsUnder(t, "if", n)
	n.disables = !n.disables
	unless := r.conditionsUnder(t, "unless", n)
	for _, c := range unless {
		c.negated = true
	}
	return append(list, unless...)
}

func (r *entryReader) conditionsUnder(parent *tomlfile.Table, key string, n nesting) (list []*condition) {
	for _, t := range parent.Tables(key) {
		if len(t.Keys()) == 0 {
			parent.Errorf(key, "the condition is empty")
		} else if !r.hasRoom() {
			break
		}
		list = append(list, r.condition(t, n))
	}
	return list
}

func (r *entryReader) condition(t *tomlfile.Table, n nesting) *condition {
	t.Allow("a condition", conditionKeys)
	c := &condition{
		disables: n.disables, is: t.Scalars("is"), types: expanded(t, "type"), args: t.Scalars("args"),
		inside: expanded(t, "inside"), directives: t.Strings("directive"), fileDirectives: t.Strings("file_directive"), reads: expanded(t, "reads"),
		matches: compileAll(t, "matches", "%s"), starts: compileAll(t, "starts", "^(?:%s)"),
		constant: t.OptionalBool("constant"), public: t.OptionalBool("public"),
		called: expanded(t, "called"), from: expanded(t, "from"), with: compileAll(t, "with", "^(?:%s)$"),
		functionAnnotation: expanded(t, "function_annotation"), classAnnotation: expanded(t, "class_annotation"),
		paramAnnotation: expanded(t, "param_annotation"), paramType: expanded(t, "param_type"), paramHolds: expanded(t, "param_holds"),
		fieldAnnotation: expanded(t, "field_annotation"), takes: expanded(t, "takes"), returns: expanded(t, "returns"),
		library: readRequirement(t, r.e.Language), always: t.Bool("always"), anywhere: t.Bool("anywhere"),
		before: expanded(t, "before"), methods: expanded(t, "method"), gives: t.Scalars("gives"),
		firstParam: expanded(t, "first_param"),
	}
	r.e.everyCondition = append(r.e.everyCondition, c)
	c.readOperand(t, r.e.Language, n.at)
	for _, n := range c.args {
		if _, err := strconv.ParseUint(n, 10, 16); err != nil {
			t.Errorf("args", `"args" must be a count or a list of counts`)
		}
	}
	t.Require("a condition", slices.DeleteFunc(t.Keys(), func(key string) bool { return key == "is" })...)
	switch {
	case c.with != nil && c.called == nil && c.from == nil && !c.annotated() && c.fieldAnnotation == nil:
		t.Errorf("with", `"with" needs "called", "from" or an annotation whose arguments it tests`)
	case t.Has("where") && c.called == nil && c.from == nil:
		t.Errorf("where", `"where" needs "called" or "from", whose call it tests`)
	case c.called == nil && (c.before != nil || c.anywhere || c.always && c.gives == nil):
		t.Errorf(t.Keys()[0], `"before" and "anywhere" need "called", and "always" needs that or "gives"`)
	case c.library != nil && n.inWhere:
		t.Errorf("library", `a version cannot be tested inside "where"`)
	}
	c.where = r.conditionsUnder(t, "where", nesting{disables: n.disables, inWhere: true, names: n.names})
	if t.Has("at") {
		n.at = c.at
	}
	c.nested = r.conditions(t, n)
	for _, name := range t.Strings("meets") {
		switch {
		case !r.named.Has(name):
			t.ItemErrorf("meets", name, "no condition %q in this file's [conditions]%s", name, suggest.Hint(name, r.named.Keys()))
		case slices.Contains(n.names, name):
			t.ItemErrorf("meets", name, "the condition %q depends on itself", name)
		default:
			c.meets = append(c.meets, r.namedConditions(name, n)...)
		}
	}
	return c
}

// namedTable is a file's [conditions]. Uses of a name in the same surroundings share what is
// read, and with that what is found out about the program.
type namedTable struct {
	*tomlfile.Table
	read map[namedUse]namedList
}

type namedUse struct {
	name, at          string
	language          ir.Language
	disables, inWhere bool
}

type namedList struct{ top, all []*condition }

func (r *entryReader) namedConditions(name string, n nesting) []*condition {
	use := namedUse{name, n.at.String(), r.e.Language, n.disables, n.inWhere}
	list, known := r.named.read[use]
	if !known {
		before := len(r.e.everyCondition)
		n.names = append(slices.Clip(n.names), name)
		list.top = r.conditionsUnder(r.named.Table, name, n)
		list.all = slices.Clone(r.e.everyCondition[before:])
		r.named.read[use] = list
	} else if r.hasRoom() {
		r.e.everyCondition = append(r.e.everyCondition, list.all...)
	}
	return list.top
}

func (r *entryReader) hasRoom() bool {
	if len(r.e.everyCondition) >= limits.Conditions {
		r.t.Errorf("match", "the entry has more than %d conditions", limits.Conditions)
		return false
	}
	return true
}

func (c *condition) readOperand(t *tomlfile.Table, language ir.Language, outer Place) {
	if !t.Has("at") {
		tests := c.is != nil || c.matches != nil || c.starts != nil || c.reads != nil || c.constant != nil || c.types != nil ||
			c.methods != nil || c.gives != nil || c.firstParam != nil
		switch {
		case c.anywhere, !tests && c.called == nil && c.from == nil:
		case outer.Root != NoRoot:
			c.at = outer
		case c.called != nil || c.from != nil:
			c.at.Root = RootThis
		default:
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
