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
	// Cutting drops the start of a text, so that what stood later comes first.
	Cutting
	// Deleting takes characters out, so that their neighbours meet.
	Deleting
)

// These are attacks only once they are cut out, or once the characters in between are gone.
var (
	innerURL     = has(`//`+hostileHost, "/go/https://evil.example/")
	innerHost    = has(hostileHost, "/go/evil.example")
	spreadURL    = is(`/[^/\\][/\\].*evil.*`, "/_/evil.example/")
	spreadPath   = has(`\.[^./]\.[^./]?/`, "._./._./etc/passwd")
	spreadScheme = is(`(?i)java[^a-z]script:.+`, "java_script:alert(1)")
)

// dormant lists, by syntax, the needs that only a change wakes.
var dormant = map[syntaxKind][]*Need{
	urlSyntax: {innerURL, innerHost, spreadURL}, pathSyntax: {spreadPath}, htmlSyntax: {spreadScheme},
}

// wakes gives the needs that a change makes of one, which also stays.
var wakes = map[Change]map[*Need][]*Need{
	Cutting: {
		innerURL: append([]*Need{urlSlash}, anyHost...), innerHost: {urlHost, urlSuffix},
		pathInner: {pathLeading}, shellSpace: {shellOption},
	},
	Deleting: {spreadURL: {urlNetwork}, spreadPath: {pathLeading, pathInner}, spreadScheme: {scriptScheme}},
}

func (c Change) String() string {
	return [...]string{"percent-decoding", "entity-decoding", "decoding", "normalizing", "cutting", "deleting"}[c]
}

// Leads gives every need to what was encoded, and keeps the others.
func (c Change) Leads(t *Table, need int) Set {
	switch n := t.Needs[need]; {
	case c == PercentDecoding && n == percent, c == EntityDecoding && n == entity, c == Decoding && n == letters:
		return t.All() &^ t.set(object)
	case c == Normalizing && (n == pathInner || n == pathBackslash):
		return t.set(pathLeading, pathAbsolute)
	default:
		return 1<<need | t.set(wakes[c][n]...)
	}
}
