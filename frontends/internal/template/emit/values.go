package emit

import "github.com/spoor-sast/spoor/ir"

// This file spells the values of a language without types in Java and in JavaScript. The Java frontend
// knows the calls that start with Mark.

// Entry is a value with the name that it has in a map.
type Entry struct {
	Name  string
	Value Code
}

func (w *Writer) intrinsic(at Span, name string, args ...Code) Code {
	return At(at, Mark+name+"(", args, ")")
}

// String returns a constant.
func String(at Span, text string) Code { return At(at, Quote(text)) }

// Entry returns an entry of the model.
func (w *Writer) Entry(at Span, name string) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "entry", At(at, Model), String(at, name))
	}
	return w.Property(at, At(at, Model), name)
}

// Property returns a property of an object, or an entry of a map.
func (w *Writer) Property(at Span, object Code, name string) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "get", object, String(at, name))
	}
	return At(at, "(", object, ")["+Quote(name)+"]")
}

// Element returns the element under a computed key.
func (w *Writer) Element(at Span, object, key Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "at", object, key)
	}
	return At(at, "(", object, ")[", key, "]")
}

// Each returns any element of a list, or any value of a map.
func (w *Writer) Each(at Span, collection Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "each", collection)
	}
	return w.Element(at, collection, w.Unknown(at))
}

// Keys returns any key of a map.
func (w *Writer) Keys(at Span, collection Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "keys", collection)
	}
	return w.Each(at, At(at, "Object.keys(", collection, ")"))
}

// Method returns a call of an object's method.
func (w *Writer) Method(at Span, object Code, name string, args ...Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "call", append([]Code{object, String(at, name)}, args...)...)
	}
	return At(at, w.Property(at, object, name), "(", args, ")")
}

// Unknown returns a number of which nothing is known.
func (w *Writer) Unknown(at Span) Code { return w.Scalar(at) }

// Scalar returns a number or a boolean that is computed from some values.
func (w *Writer) Scalar(at Span, from ...Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "scalar", from...)
	}
	return At(at, "(", append(from[:len(from):len(from)], At(at, "-"+Engine)), ")")
}

// Any returns one of some values.
func (w *Writer) Any(at Span, values ...Code) Code {
	switch {
	case len(values) == 0:
		return w.Unknown(at)
	case len(values) == 1:
		return values[0]
	case w.Language == ir.Java:
		return w.intrinsic(at, "any", values...)
	}
	half := len(values) / 2
	return At(at, "(", w.Unknown(at), " ? ", w.Any(at, values[:half]...), " : ", w.Any(at, values[half:]...), ")")
}

// Join returns some values joined as text.
func (w *Writer) Join(at Span, parts ...Code) Code {
	code := At(at, `(""`)
	for _, part := range parts {
		code = append(code, At(at, " + (", part, ")")...)
	}
	return append(code, At(at, ")")...)
}

// List returns a list of some values.
func (w *Writer) List(at Span, items ...Code) Code {
	if w.Language == ir.Java {
		return w.intrinsic(at, "list", items...)
	}
	return At(at, "[", items, "]")
}

// With returns a map that has the entries of another, which may be nil, and then some more.
func (w *Writer) With(at Span, from Code, entries ...Entry) Code {
	if from != nil && len(entries) == 0 {
		return from
	}
	var parts []Code
	switch {
	case w.Language == ir.Java && from == nil:
		parts = append(parts, At(at, "null"))
	case w.Language == ir.Java:
		parts = append(parts, from)
	case from != nil:
		parts = append(parts, At(at, "...", from))
	}
	for _, e := range entries {
		if w.Language == ir.Java {
			parts = append(parts, String(at, e.Name), e.Value)
		} else {
			parts = append(parts, At(at, Quote(e.Name)+": ", e.Value))
		}
	}
	if w.Language == ir.Java {
		return w.intrinsic(at, "with", parts...)
	}
	return At(at, "({", parts, "})")
}

// Include appends the rendering of another template, or of a macro, with some models.
func (w *Writer) Include(at Span, name Code, models ...Code) {
	w.Run(at, "include", append([]Code{name}, models...)...)
}

// Loop starts a block that runs any number of times. Else may follow it.
func (w *Writer) Loop(at Span, name string) {
	w.OpenCode(at, name, "if (", w.Unknown(at), ") while (", w.Unknown(at), ") {")
}

// If starts a block that runs if a condition holds.
func (w *Writer) If(at Span, name string, condition Code) {
	w.OpenCode(at, name, "if (", condition, ") {")
}

// Else goes on with the other branch of the innermost If or Loop, under a condition unless that is nil.
func (w *Writer) Else(at Span, condition Code) {
	if w.Unscope(); condition == nil {
		// An "if" here too lets a further "else" follow in a template that has one too many.
		condition = At(at, "true")
	}
	w.Add(at, "} else if (", condition, ") {")
}

// Helper returns a call of a helper or a filter that the program gives the engine under a name.
func (w *Writer) Helper(at Span, name string, args ...Code) Code {
	return At(at, w.Property(at, At(at, Helpers), name), "(", args, ")")
}
