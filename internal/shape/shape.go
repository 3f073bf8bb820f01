package shape

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// Shape is what a value can be. The zero Shape admits everything. Shapes are immutable, and
// cheap to make: the work is done when one is first asked about.
type Shape struct {
	facts facts
	name  string            // of texts; empty if any text is admitted
	texts func() *automaton // nil with name
}

// facts are what is known of a value besides its characters.
type facts uint8

const (
	isText facts = 1 << iota
	isUnderFolder
	hasFixedHost
	isInertMarkup
	isOwnKey
	isNumber
	isConstant
	isUnderIfAppended

	anyFolder = isUnderFolder | isUnderIfAppended
)

// The shapes that say what a value is, rather than which characters it has.
var (
	// Any admits everything.
	Any = Shape{}
	// Text is a string, and so no object with operators in it.
	Text = Shape{facts: isText}
	// UnderFolder is a path that leads to no file outside a folder of the program's choice.
	UnderFolder = Shape{facts: isUnderFolder}
	// UnderIfAppended is a path that stays under a folder after which it is put. It may be absolute.
	UnderIfAppended = Shape{facts: isUnderIfAppended}
	// FixedHost is a URL whose host the program chose.
	FixedHost = Shape{facts: hasFixedHost}
	// InertMarkup is HTML whose tags run no script. Its quotes and spaces are anyone's.
	InertMarkup = Shape{facts: isInertMarkup | isText}
	// OwnKey is a key that does not lead to an object's prototype.
	OwnKey = Shape{facts: isOwnKey}
	// Number is a number, a boolean, a UUID or a date.
	Number = Shape{facts: isNumber | isText | isUnderFolder | hasFixedHost | isOwnKey}
	// Constant is one of some values that the program chose.
	Constant = Shape{facts: isConstant | Number.facts}
	// Normalized is a path whose ".." segments, if it has any, all stand at its start.
	Normalized = whole(`(\.\./)*(\.\.|(([^./\\]|\.[^./\\]|\.\.[^/\\])[^/\\]*|[/\\])*|\.)`)
)

// built has the automata that have been asked about, by the names of their shapes. A program tests the same
// pattern in many places.
var (
	built      sync.Map
	builtCount atomic.Int64
)

// mostBuilt keeps a process that scans many programs from gathering automata without end.
const mostBuilt = 4096

// longestSpelling is the length past which a name is a digest. A name holds those of its operands, so it
// would double with each branch of a check that joins again.
const longestSpelling = 256

func language(name string, build func() *automaton) Shape {
	if len(name) > longestSpelling {
		name = fmt.Sprintf("#%x", sha256.Sum256([]byte(name)))
	}
	return Shape{name: name, texts: sync.OnceValue(func() *automaton {
		if known, ok := built.Load(name); ok {
			return known.(*automaton)
		}
		a := build()
		if builtCount.Add(1)%mostBuilt == 0 {
			built.Clear()
		}
		built.Store(name, a)
		return a
	})}
}

// whole returns the texts that one of this package's own expressions matches.
func whole(source string) Shape { return Pattern{Source: source, Flags: "s", Whole: true}.texts() }

// Chars returns the texts made of a class of characters, written as between the brackets
// of a pattern: "A-Za-z0-9_" or "^<>".
func Chars(class string) Shape { return charsPattern(class).Matching() }

// CheckChars says why [Chars] cannot read a class.
func CheckChars(class string) error { return charsPattern(class).Check() }

func charsPattern(class string) Pattern { return Pattern{Source: "[" + class + "]*", Whole: true} }

// OneOf returns the shape of just these texts. Where the program chose them, use [Constant].
func OneOf(texts ...string) Shape { return whole(alternatives(texts)) }

// NoneOf returns the shape of all other texts.
func NoneOf(texts ...string) Shape { return OneOf(texts...).not() }

// Containing returns the texts that hold one of some parts.
func Containing(parts ...string) Shape { return Literal(parts...).texts() }

// Without returns the texts that hold none of some parts.
func Without(parts ...string) Shape { return Containing(parts...).not() }

// Starting returns the texts that start with one of some prefixes.
func Starting(prefixes ...string) Shape { return whole(alternatives(prefixes) + ".*") }

// NotStarting returns the texts that start with none of some prefixes.
func NotStarting(prefixes ...string) Shape { return Starting(prefixes...).not() }

// Ending returns the texts that end with one of some suffixes.
func Ending(suffixes ...string) Shape { return whole(".*" + alternatives(suffixes)) }

// NotEnding returns the texts that end with none of some suffixes.
func NotEnding(suffixes ...string) Shape { return Ending(suffixes...).not() }

func alternatives(texts []string) string {
	if len(texts) == 0 {
		return `[^\s\S]`
	}
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = regexp.QuoteMeta(strings.ToValidUTF8(text, string(foreign)))
	}
	return "(?:" + strings.Join(quoted, "|") + ")"
}

// not returns the other texts. It is right only for a shape that admits no more than it should.
func (s Shape) not() Shape {
	if s.texts == nil {
		return Any
	}
	return language("not "+s.name, func() *automaton { return s.texts().complement() })
}

// And returns what has both shapes.
func (s Shape) And(t Shape) Shape {
	both := s
	if s.texts == nil {
		both = t
	} else if t.texts != nil && s.name != t.name {
		both = language("("+s.name+" and "+t.name+")", func() *automaton {
			if p := product(s.automaton(), t.automaton(), func(x, y bool) bool { return x && y }); p != nil {
				return p
			}
			return s.texts()
		})
	}
	both.facts = s.facts | t.facts
	return both
}

// Or returns what has either shape.
func (s Shape) Or(t Shape) Shape {
	var either Shape
	switch {
	case s.facts&isNumber != 0:
		either = t
	case t.facts&isNumber != 0, s.name == t.name:
		either = s
	case s.texts != nil && t.texts != nil:
		either = language("("+s.name+" or "+t.name+")", func() *automaton {
			return product(s.texts(), t.texts(), func(x, y bool) bool { return x || y })
		})
	}
	either.facts = s.facts & t.facts
	return either
}

func (s Shape) automaton() *automaton {
	if s.texts == nil || s.texts() == nil {
		return everything
	}
	return s.texts()
}

// IsAny reports whether a shape plainly says nothing.
func (s Shape) IsAny() bool { return s.facts == 0 && s.texts == nil }

// IsConstant reports whether the program chose every value of the shape.
func (s Shape) IsConstant() bool { return s.facts&isConstant != 0 }

// Admits reports whether a text has the characters that the shape asks for.
func (s Shape) Admits(text string) bool { return s.automaton().admits(text) }

// MayHold reports whether some text of the shape has a part.
func (s Shape) MayHold(part string) bool {
	_, ok := common(s.automaton(), Containing(part).automaton())
	return ok
}

// String is the same for two shapes only if they are equal.
func (s Shape) String() string { return fmt.Sprintf("shape %d %s", s.facts, s.name) }

// Leads keeps a need that some value of the shape meets.
func (s Shape) Leads(t *Table, need int) Set {
	if s.meets(t, t.Needs[need]) {
		return 1 << need
	}
	return 0
}

func (s Shape) meets(t *Table, n *Need) bool {
	switch {
	case s.facts&isConstant != 0:
		return false
	case s.facts&isNumber != 0:
		return t.scalars
	case s.settles(t, n), s.facts&isInertMarkup != 0 && (n == htmlTag || n == scriptEnd):
		return false
	case n == object:
		// A pattern sees an object as this text.
		return s.facts&isText == 0 && s.Admits("[object Object]")
	case s.texts == nil:
		return true
	}
	return s.automaton().meets(n.texts.automaton())
}

// settles reports whether a fact of the shape rules a need out, whatever the characters.
func (s Shape) settles(t *Table, n *Need) bool {
	known := s.facts & t.settledBy
	if n == pathAbsolute {
		known &^= isUnderIfAppended
	}
	return known != 0 && (known&isOwnKey != 0 || !slices.Contains(disguises, n))
}
