// Package shape describes text by what it can hold, and attacks by what they need.
//
// A [Need] is one thing that a value must be able to hold to break a rule, such as a quote that
// nothing escapes. Each rule has a small [Table] of them. Data starts with all of its rule's
// needs, and each [Effect] on the way says what becomes of each:
//
//   - A [Shape] is a set of texts. It takes away the needs that none of them meets. Checks,
//     encoders and declarations give shapes: [Chars], [OneOf], [Without], [Starting],
//     [Pattern.Matching], and the facts [Text], [Number], [Constant], [UnderFolder] and [FixedHost].
//     [Shape.And] and [Shape.Or] combine them.
//   - A [Position] is where a join puts a value in a longer text. The needs that break out of it
//     become needs of the whole text, and the others end.
//   - A [Change] turns some needs into others, as decoding turns "%27" into a quote.
//
// A sink takes the needs in [Table.Direct]: those that make the value an attack as it stands.
// The others count only once a position or a change has made them direct:
//
//	v = escapeHtml(input)          // a shape: no tag is left, but "javascript:" is
//	write(v)                       // harmless
//	write("<a href='" + v + "'>")  // HTMLURL: the scheme now makes the whole an attack
//
// Shapes and needs are regular languages, so "can hold" is decided exactly, by intersection.
// A pattern that cannot be read or is too large is taken to admit everything.
// Characters beyond ASCII count as one letter.
//
// In package taint, masks.of(effect) gives an effect as the value that steps and checks carry.
// In TOML, a sanitizer or a guard states a shape with the key "shape".
package shape
