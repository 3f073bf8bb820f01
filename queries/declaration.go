package queries

import (
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// declared is the part of an entry that says how a program declares the shapes of its input.
type declared struct {
	// Constraint: the operands that it makes a schema from.
	Regex, OneOf, Fields, Picks, Omits, Maps, Satisfies Place
	Elements, Either, Also                              []Place

	Others   Others // Constraint
	Converts bool   // Constraint: Shape is made and not tested, so the input may be anything
	Negates  bool   // Constraint: the next one is turned round
	Strips   string // Constraint and Validator: it removes the fields whose names start so, and Shape holds of all that is left

	Under    []string // Constraint: the members of the request that it is middleware for. Route: those with its placeholders
	Enforced bool     // Constraint and Annotation: nothing else needs to switch it on
	Fills    bool     // Constraint: it replaces the members with what the client sent

	Schema Place             // Validator, Route and Constraint
	Parts  map[string]string // Route and Constraint: the member of the request that each key of Schema is about

	Outcome  Place // Validator: the part of the result that When is about
	Awaited  bool  // Validator: it counts only if it is awaited
	Open     bool  // Validator: objects may have other fields, whatever the schema says
	Confirms bool  // Validator: the checks that the framework only records have passed

	Enables       Enables        // Annotation, and a Validator that does so for every handler
	RegexArgument string         // Annotation
	Given         string         // Annotation: an argument that it needs
	NotGiven      []string       // Annotation: arguments that it must not have
	Beside        []string       // Annotation: one of these must be there too; with Placeholder, on the parameter
	DeferredBy    []string       // Annotation: the types of a next parameter that gets the errors
	Placeholder   *regexp.Regexp // Route and Annotation: finds the start of one in a path, and its name
}

// Others says what a schema does with the fields of an object that it does not name.
type Others uint8

// The values of a constraint's "others".
const (
	OthersUnchanged Others = iota
	OthersKept
	OthersDropped
	OthersRefused
)

// Enables is what an annotation switches on.
type Enables uint8

// The values of "enables".
const (
	EnablesNone       Enables = iota
	EnablesFields             // the constraints on the fields of an object
	EnablesParameters         // the constraints on parameters
	EnablesTypes              // conversion of parameters to their declared types
	EnablesNothing            // it switches off the constraints beside it
)

var (
	othersNames  = []string{"", "kept", "dropped", "refused"}
	enablesNames = []string{"", "fields", "parameters", "types", "nothing"}
)

func (r *entryReader) constraint() []Model {
	t, e := r.t, r.e
	r.shape()
	e.Regex, e.OneOf, e.Fields = r.operand("pattern"), r.operand("one_of"), r.operand("fields")
	e.Picks, e.Omits, e.Maps = r.operand("picks"), r.operand("omits"), r.operand("maps")
	e.Satisfies = r.operand("satisfies")
	e.Elements, e.Either, e.Also = r.operands("elements"), r.operands("either"), r.operands("also")
	e.Others = Others(t.Choice("others", othersNames))
	e.Converts, e.Negates, e.Strips = t.Bool("converts"), t.Bool("negates"), t.String("strips")
	e.Under, e.Name, e.Enforced, e.Fills = t.Strings("under"), r.operand("name"), t.Bool("enforced"), t.Bool("fills")
	if t.Has("name") || t.Has("enforced") || t.Has("fills") {
		t.Require("a [[constraint]] that is middleware", "under")
	}
	r.parts()
	return []Model{{}}
}

func (r *entryReader) parts() {
	if r.e.Schema = r.operand("schema"); r.t.Has("schema") && r.e.Kind != Route {
		r.t.Require(r.where+` with "schema"`, "parts")
	}
	r.e.Parts = map[string]string{}
	for _, part := range r.t.Strings("parts") {
		key, member, renamed := strings.Cut(part, "=")
		if !renamed {
			member = key
		}
		r.e.Parts[key] = member
	}
}

func (r *entryReader) pathPlaceholder() {
	if !r.t.Has("placeholder") {
		return
	}
	if r.e.Placeholder = compile(r.t, "placeholder", r.t.String("placeholder"), "%s"); r.e.Placeholder != nil && r.e.Placeholder.NumSubexp() == 0 {
		r.t.Errorf("placeholder", `"placeholder" needs a group for the name`)
	}
}

func (r *entryReader) validator() (shapes []Model) {
	t, e := r.t, r.e
	e.Schema, e.Outcome, e.When = r.operand("schema"), r.operand("outcome"), WhenReturns
	if t.Has("when") {
		e.When = When(t.Choice("when", whenNames))
	}
	if t.Has("outcome") && (e.When == WhenReturns || e.Outcome.Root != RootReturn) {
		t.Errorf("outcome", `"outcome" takes a part of the result, such as return.ok, and needs when = true or false`)
	}
	r.shape()
	e.Strips = t.String("strips")
	e.Awaited, e.Open, e.Confirms = t.Bool("awaited"), t.Bool("open"), t.Bool("confirms")
	if e.Enables = Enables(t.Choice("enables", enablesNames)); e.Confirms || t.Has("enables") {
		return []Model{{}}
	}
	t.Require(r.where, "at")
	for _, at := range r.operands("at") {
		shapes = append(shapes, Model{At: at})
	}
	return shapes
}

// annotation reads an entry that has no models, since it matches no instruction.
func (r *entryReader) annotation() {
	t, e := r.t, r.e
	r.shape()
	r.pathPlaceholder()
	e.Matches, e.Beside, e.DeferredBy = expanded(t, "match"), expanded(t, "beside"), expanded(t, "deferred_by")
	e.RegexArgument, e.Anchored, e.Enforced = t.String("pattern"), t.Bool("anchored"), t.Bool("enforced")
	e.Given, e.NotGiven, e.Enables = t.String("given"), t.Strings("not_given"), Enables(t.Choice("enables", enablesNames))
	if t.Has("placeholder") {
		t.Require(`an [[annotation]] with "placeholder"`, "beside")
	}
	for _, key := range []string{"if", "unless"} {
		if t.Has(key) {
			t.Errorf(key, `an [[annotation]] takes "given", "not_given" and "beside" in place of conditions`)
		}
	}
}

// AnnotationEntries returns the entries of kind Annotation that are loaded.
func (m *Matcher) AnnotationEntries() []*Entry { return m.annotations }

// Annotations returns those of a function, its class and each parameter, with what they inherit.
func (m *Matcher) Annotations(f *ir.Func) (function, class []ir.Annotation, params [][]ir.Annotation) {
	d := m.types.declaration(f)
	return d.function, d.class, d.params
}
