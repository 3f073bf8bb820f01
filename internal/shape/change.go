package shape

// Change is a call that can make an attack of text that was none.
type Change uint8

// The changes.
const (
	// PercentDecoding undoes the encoding of a URL.
	PercentDecoding Change = iota
	// EntityDecoding undoes that of HTML or XML.
	EntityDecoding
	// Decoding makes any text from letters, as from Base64 or hex.
	Decoding
	// Normalizing resolves the ".." segments of a path, which may then lead anywhere without them.
	Normalizing
)

func (c Change) String() string {
	return [...]string{"percent-decoding", "entity-decoding", "decoding", "normalizing"}[c]
}

// Leads gives every need to what was encoded, and keeps the others.
func (c Change) Leads(t *Table, need int) Set {
	switch n := t.Needs[need]; {
	case c == PercentDecoding && n == percent, c == EntityDecoding && n == entity, c == Decoding && n == letters:
		return t.All() &^ t.set(object)
	case c == Normalizing && (n == pathInner || n == pathBackslash):
		return t.set(pathLeading, pathAbsolute)
	}
	return 1 << need
}
