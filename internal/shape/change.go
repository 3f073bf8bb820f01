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
	// Trimming drops the white space at the start of a text.
	Trimming
	// HexDecoding makes any text from pairs of digits.
	HexDecoding
)

// These are attacks only once they are cut out, or once the characters in between are gone.
var (
	innerURL     = has(`//`+hostileHost, "/go/https://evil.example/")
	innerHost    = has(hostileHost, "/go/evil.example")
	spreadURL    = is(`/[^/\\][/\\].*evil.*`, "/_/evil.example/")
	spreadPath   = has(`\.[^./]\.[^./]?/`, "._./._./etc/passwd")
	spreadParent = is(`[^./]?\.[^./]\.`, "._.")
	nestedPath   = has(`\.\.\.\.//|\.\.\./\./`, "....//....//etc/passwd")
	paddedPath   = is(`\s+(\.\.)?/.*`, " ../../etc/passwd")
	spreadScheme = is(`(?i)java[^a-z]script:.+`, "java_script:alert(1)")
)

// dormant lists, by syntax, the needs that only a change wakes.
var dormant = map[syntaxKind][]*Need{
	urlSyntax: {innerURL, innerHost, spreadURL}, pathSyntax: {spreadPath, spreadParent, nestedPath, paddedPath}, htmlSyntax: {spreadScheme},
}

// disguises are the needs that text meets although it leads to a fixed host or stays under a folder as it stands.
var disguises = append([]*Need{spreadPath, spreadParent, nestedPath, paddedPath}, encoded...)

// wakes gives the needs that a change makes of one, which also stays.
var wakes = map[Change]map[*Need][]*Need{
	Cutting: {
		innerURL: append([]*Need{urlSlash}, anyHost...), innerHost: {urlHost, urlEndedHost, urlSuffix},
		pathInner: {pathLeading, pathRooted}, pathRooted: {pathLeading, pathInner}, shellSpace: {shellOption},
	},
	Deleting: {spreadURL: {urlNetwork}, spreadPath: {pathLeading, pathInner}, spreadParent: {pathParent}, spreadScheme: {scriptScheme}},
	Trimming: {paddedPath: {pathLeading, pathAbsolute}},
}

func (c Change) String() string {
	return [...]string{"percent-decoding", "entity-decoding", "decoding", "normalizing", "cutting", "deleting", "trimming", "hex-decoding"}[c]
}

// Leads gives every need to what was encoded, and keeps the others.
func (c Change) Leads(t *Table, need int) Set {
	switch n := t.Needs[need]; {
	case c == PercentDecoding && n == percent, c == EntityDecoding && n == entity, c == Decoding && n == letters, c == HexDecoding && n == hexPair:
		return t.All() &^ t.set(object)
	case c == Normalizing && n == pathInner:
		// "a/../ ../b" becomes " ../b", which trimming turns into a way up.
		return t.set(pathLeading, pathAbsolute, paddedPath)
	case c == Normalizing && (n == pathRooted || n == pathBackslash || n == pathBackInner):
		return t.set(pathLeading, pathAbsolute)
	case c == Normalizing && n == paddedPath:
		return 0
	default:
		return 1<<need | t.set(wakes[c][n]...)
	}
}
