package ir

// Traits are the facts about a language that the analyses need. They ask for these, never for
// the language itself.
type Traits struct {
	// Classes says that values have static types, that classes declare fields, and that the
	// class of a receiver selects a method.
	Classes bool
	// Properties says that an object is a table with a prototype: a method is a function in a
	// field, and a computed key may select any field.
	Properties bool
	// Libraries says that programs call code without source, so a value may be unknown.
	Libraries bool
	// Whole says that what holds of a value holds of every field read from it.
	Whole bool
	// Written limits access paths to those in Func.Paths, instead of by length.
	Written bool
	// Text is the static type of strings, if there is one.
	Text string
}

var (
	javaTraits       = Traits{Classes: true, Libraries: true, Whole: true, Text: "java.lang.String"}
	javaScriptTraits = Traits{Properties: true, Libraries: true, Whole: true}
	miniTraits       = Traits{Written: true}
)

// Traits returns those of the language. The caller must not change them.
func (l Language) Traits() *Traits {
	switch l {
	case JavaScript:
		return &javaScriptTraits
	case Mini:
		return &miniTraits
	default:
		return &javaTraits
	}
}

// Traits returns those of the function's language.
func (f *Func) Traits() *Traits { return f.File.Language.Traits() }
