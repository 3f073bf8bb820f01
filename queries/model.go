// Package queries reads rules and library models from TOML and matches them to the IR.
//
// [Load] gives a [Config]: the rules, the scan settings and the user's entries.
// [Config.Bind] adds the built-in packs that a program needs and gives a [Matcher],
// which says what applies at each instruction. How data then flows is not decided here.
// docs/configuration.md describes the format.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package queries

import (
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
)

// Origin is where something was declared.
type Origin struct {
	File    string // as the user named it, or "packs/java/jdbc.toml"
	Line    int
	Builtin bool
}

func (o Origin) String() string { return fmt.Sprintf("%s:%d", o.File, o.Line) }

// Rule is a kind of finding.
type Rule struct {
	ID          string
	CWE         int    // 0 if it has none
	Severity    string // "critical", "high", "medium" or "low"
	Title       string
	Message     string // one line
	Description string
	Help        string // Markdown, with a flawed and a fixed example
	// Labels are the source labels that the rule reports. Without any it reports those
	// of the threat model.
	Labels []string
	// Identity says that the sink must get the very object that the source gave.
	Identity bool
	// Scalars says that numbers, booleans, enums, UUIDs and dates carry the flaw.
	Scalars bool
	// NotStored says that data which is read back from a database does not carry the flaw.
	NotStored bool
	// URL says that text after a constant prefix that fixes the host is harmless.
	URL    bool
	Origin Origin
}

// Kind says what a model does. Its text is the name of the TOML table.
type Kind string

// The kinds of model.
const (
	// Source puts Label on At.
	Source Kind = "source"
	// Sink reports data at At under Rule.
	Sink Kind = "sink"
	// Sanitizer cleans At for Rules. For other rules, data still passes from the call's
	// inputs to At: by its body or its propagators, and otherwise from every input.
	Sanitizer Kind = "sanitizer"
	// Usual says what At nearly always holds, so that a flow which needs more is lowered.
	Usual Kind = "usual"
	// Propagator moves data from From to To.
	Propagator Kind = "propagator"
	// Guard cleans At for Rules where the call's outcome is When and Check holds.
	Guard Kind = "guard"
	// Type says that the JavaScript value at At is also known by the path Is.
	Type Kind = "type"
	// View says how a result stands to the operand At, so that a check of one can speak of the other.
	View Kind = "view"
	// Neutral says that the call passes nothing.
	Neutral Kind = "neutral"
	// Header says that the call or store sets a header of the response that is its receiver.
	Header Kind = "header"
	// Route says that the call registers handlers with the router that is its receiver.
	Route Kind = "route"
	// Render says that the call or the function gives the model At to the template that it names.
	Render Kind = "render"
	// Admin says that only an administrator gets past the function.
	Admin Kind = "admin"
	// Constraint says that the call makes a schema, from its receiver's and its operands.
	Constraint Kind = "constraint"
	// Validator says that the call tests At against a schema, or gives At as the schema made it.
	Validator Kind = "validator"
	// Annotation says what an annotation or a decorator declares of its parameter or field.
	Annotation Kind = "annotation"
	// Binding says what a token of a dependency injector stands for, or that At gets that.
	Binding Kind = "binding"
	// Store says that the call writes rows to a table or reads them, or which table its result stands for.
	Store Kind = "store"
)

// Entry is one table of a TOML file. It gives a model for each of its matches and places.
type Entry struct {
	Kind     Kind
	Language ir.Language
	Origin   Origin
	Matches  []string // with braces expanded

	Label string // Source

	Rule     string // Sink
	Severity string // Sink: replaces the rule's severity unless empty
	// Intact says that a sink takes only what the source gave or a part of it, and nothing
	// computed from that.
	Intact bool
	// Leading says that a sink refuses a path with a ".." segment, so that only what
	// Matcher.Leading returns counts.
	Leading bool

	Rules []string    // Sanitizer and Guard: the rules that it cleans for; nil for all, unless it has a Shape
	Shape shape.Shape // Sanitizer and Guard: what At can hold afterwards

	Transfer   Transfer // Propagator
	Overwrite  bool     // Propagator: what To held before is gone
	Position   Position // Propagator
	Normalizes bool     // Propagator: To is a path without ".." segments
	Pattern    bool     // Propagator: To stands for the same regular expression as From
	KeyedBy    Keying   // Propagator
	Restores   []string // Propagator: the rules whose sanitizers it undoes
	Decides    []string // Propagator: the rules for which a check on To also holds for From

	When     When  // Guard
	Check    Check // Guard
	Other    Place // Guard: the operand that Check is about, unless that is Always
	Index    bool  // Guard: the result is an index; -1 counts as false and the rest as true
	Anchored bool  // Guard: the API matches the whole text without ^ and $

	As Aspect // View

	Is string // Type: a path for Matcher.Path
	// Names says that a type's At is a function or an object of the program, to which Is gives a name.
	Names bool

	framework
	binding
	rendering
	store
	access
	declared
	textual
	details
}

// Cleans reports whether a sanitizer or guard cleans for a rule, whatever its shape.
func (e *Entry) Cleans(rule string) bool {
	return e.Rules == nil && e.Shape.IsAny() || slices.Contains(e.Rules, rule)
}

// Model is an entry for one match and one place. Models are shared and read-only.
type Model struct {
	*Entry
	Match    string
	At       Place // all kinds but Propagator and Neutral
	From, To Place // Propagator; From has no root if it only overwrites
	// Placeholders are where a template in another file names the place of a sink.
	Placeholders []ir.Excerpt

	pattern *pattern
}

// Describes reports whether the model says how data passes through a call, so that no
// flow is to be assumed there.
func (m *Model) Describes() bool {
	return m.Kind == Source || m.Kind == Sanitizer || m.Kind == Propagator || m.Kind == Guard || m.Kind == Neutral ||
		m.Kind == Binding && m.At.Root != NoRoot
}

// Transfer says how much of its input a propagator keeps.
type Transfer uint8

// The values of a propagator's "kind".
const (
	// Derived, "taint", says that To is computed from From.
	Derived Transfer = iota
	// Same, "value", says that To is From: access paths carry over and aliasing holds.
	Same
	// Copied, "copy", says that To is another object with the contents of From.
	Copied
)

// Position says where in a list a propagator reads or writes. The list is the place
// before the last element step: of To for Append, Prepend and Insert, of From for the
// removals, First and Last, and for AtIndex of whichever has a StepKeyed. That step's
// argument is the index for Insert, AtIndex and RemoveIndex.
type Position uint8

// The values of a propagator's "position".
const (
	Anywhere Position = iota
	Append
	Prepend
	Insert
	AtIndex
	First
	Last
	RemoveIndex
	RemoveFirst
	RemoveLast
)

// When is the outcome of a call on which a guard cleans.
type When uint8

// The values of a guard's "when".
const (
	WhenTrue    When = iota // the result is truthy
	WhenFalse               // the result is falsy
	WhenReturns             // the call does not throw
)

// Check is what else must hold for a guard to clean.
type Check uint8

// The values of a guard's "check".
const (
	// Always needs nothing else.
	Always Check = iota
	// Equals needs Other to be constant.
	Equals
	// Member needs Other to be a collection that holds nothing tainted.
	Member
	// MatchesPattern needs Other to be a constant regular expression, which gives At its
	// shape. Either operand may have come through propagators:
	// with matcher.matches(), At and Other are both the receiver.
	MatchesPattern
	// Prefix needs At to come from a propagator that Normalizes, and Other to be untainted.
	Prefix
	// NoDotDot needs Other to be the constant "..".
	NoDotDot
	// Contains, Starts and Ends say that the call seeks Other in At. Both outcomes give a shape.
	Contains
	Starts
	Ends
	// Any and All say that the callback Other holds of some or of every element of At.
	Any
	All
	// Holds says that the call returns only if At is truthy.
	Holds
)

// Aspect says what a view's result is of its operand.
type Aspect uint8

// The values of a view's "as". docs/configuration.md says what each means.
const (
	AsSame Aspect = iota
	AsFolded
	AsPath
	AsJoined
	AsParent
	AsRelative
	AsURL
	AsHost
	AsOrigin
	AsScheme
	AsCharacters
	AsCharacter
	AsPieces
	AsElements
	AsLength
	AsNumber
	AsMatcher
	AsSeparator
	AsAddress
	AsExit
	AsProtocol
	AsSlashed

	// AsLast is the greatest.
	AsLast = AsSlashed
)

// Site is a model that applies inside a function.
type Site struct {
	Model *Model
	// Value is what the root of the model's place stands for: the parameter's value for
	// RootParam, and for RootResult the OpReturn instruction, whose operand is returned.
	Value ir.Value
}

// Models returns the models of an entry. The slice must not be changed.
func (e *Entry) Models() []*Model { return e.models }
