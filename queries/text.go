package queries

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/internal/suggest"
)

// textual is the part of an entry that says what a call does to text.
type textual struct {
	Joins   Joining         // Propagator and Sink: how the call puts its operands together
	Into    shape.Positions // Propagator and Sink: where the value lands
	Changes []shape.Change  // Propagator

	Replaces   Replacing // Propagator
	Find, With Place     // the operands of a replacement
	Syntax     Syntax    // how it reads them
}

// Joining says how a call makes one text of several.
type Joining uint8

// The values of "joins".
const (
	NoJoining Joining = iota
	// Concatenated puts the receiver and the arguments one after another.
	Concatenated
	// Appended puts the argument after what the receiver, or the object being made, was given before.
	Appended
	// Printf fills the first operand that is constant text with the later ones, at %s and %1$s.
	Printf
	// Braces does so at {0} and {}.
	Braces
	// Delimited puts the first argument between the others, or between the elements of a list.
	Delimited
	// Segments puts a slash between the arguments.
	Segments
	// Resolved does so too, but an absolute path replaces what came before it.
	Resolved
	// Words keeps them apart, as a program and its arguments.
	Words
)

// Replacing says which matches a call replaces.
type Replacing uint8

// The values of "replaces".
const (
	NoReplacing Replacing = iota
	ReplacesAll
	// ReplacesFirst replaces all if the pattern has the flag "g".
	ReplacesFirst
	// Splits returns the texts between the matches.
	Splits
)

// Syntax says how a replacement reads the text to find and the new text.
type Syntax uint8

// The values of "syntax".
const (
	// PlainText takes both as they are.
	PlainText Syntax = iota
	// JavaPattern takes text for a pattern, with $0 and backslashes in the new text.
	JavaPattern
	// ScriptPattern takes text as it is and a regular expression for one, with $& in the new text.
	ScriptPattern
)

var (
	joiningNames   = []string{"", "concat", "append", "printf", "braces", "delimited", "segments", "resolved", "words"}
	replacingNames = []string{"", "all", "first", "split"}
	syntaxNames    = []string{"text", "java", "javascript"}
	decodingNames  = []string{"", "percent", "entities", "any", "part", "spaces", "hex"}
	decodings      = [][]shape.Change{nil, {shape.PercentDecoding}, {shape.EntityDecoding}, {shape.Decoding}, {shape.Cutting}, {shape.Trimming}, {shape.HexDecoding}}
)

func (r *entryReader) text() {
	t, e := r.t, r.e
	e.Joins, e.Changes = Joining(t.Choice("joins", joiningNames)), decodings[t.Choice("decodes", decodingNames)]
	for _, name := range t.Strings("into") {
		names := shape.PositionNames()
		if p := slices.Index(names, name); p >= 0 {
			e.Into |= shape.At(shape.Position(p))
		} else {
			t.ItemErrorf("into", name, "unknown position %q%s", name, suggest.Hint(name, names))
		}
	}
	e.Replaces, e.Syntax = Replacing(t.Choice("replaces", replacingNames)), Syntax(t.Choice("syntax", syntaxNames))
	e.Find, e.With = r.operand("find"), r.operand("with")
	if t.Has("replaces") || t.Has("find") || t.Has("with") || t.Has("syntax") {
		t.Require("a replacement", "replaces", "find")
	}
}
