package shape

import (
	"slices"
	"strconv"
)

// Position is what surrounds a value in a longer text. It affects only the rules whose sinks
// read its syntax, so one join may be given a position in each.
type Position uint8

// The positions. In each syntax the first is that of a value that stands alone.
const (
	SQLBare Position = iota
	SQLSingleQuoted
	SQLDoubleQuoted
	SQLIdentifier // between backticks
	SQLOrder      // all of an ORDER BY clause, in which words only sort

	HTMLText
	HTMLLaterText    // after other text
	HTMLFragment     // in what looks like an attribute, but of no tag; give the position of its quotes too
	HTMLDoubleQuoted // an attribute's value
	HTMLSingleQuoted
	HTMLUnquoted
	HTMLURL     // the start of a URL attribute; give the position of its quotes too
	HTMLHandler // an attribute that is decoded and then run; give its other positions too
	HTMLScript
	HTMLScriptDoubleQuoted
	HTMLScriptSingleQuoted

	ShellLine
	ShellLaterWord // after other text, and outside quotes
	ShellDoubleQuoted
	ShellSingleQuoted
	ShellQuotedStart // after nothing but a quote; give the position of that too
	ShellProgram     // the first word
	ShellArgument    // among words that are split but that no shell reads
	ShellOption      // one whole argument
	ShellData        // an argument that is neither run nor read for options

	URLScheme    // the very start
	URLHost      // after "//"
	URLSubdomain // before the rest of a host
	URLAfterHost // right after a host that nothing has ended
	URLAfterBase // right after text that is not known
	URLRoot      // after a first "/"
	URLPath
	URLQuery

	PathResolved // against a folder, which an absolute path replaces
	PathJoined   // after a folder
	PathName     // beside other text in one segment
	PathFolder   // a whole segment, with more after it
	PathQuery    // after the "?" of a URL that a server looks up as a path

	positionCount
)

// rest says what a position does with the needs that do not break out of it.
type rest uint8

const (
	endsRest     rest = iota
	keepsRest         // the whole text may yet be put somewhere else
	keepsButHead      // the same, but the value no longer starts the text
)

var (
	shellLine = []*Need{shellSemicolon, shellPipe, shellAnd, shellNewline, shellRedirect, shellBacktick, shellDollar}

	urlUser      = is(`[^/?#\\]*@`+hostileHost+afterHost, "@evil.example/")
	urlEndedHost = is(hostileHost+`(:\d+)?[/?#\\].*`, "evil.example/", "evil.example#")
	// anyHost are the needs of a URL in which the host is anyone's.
	anyHost = []*Need{urlAbsolute, urlNetwork, urlHost, urlEndedHost, urlSuffix, urlUser}
	// heads are the needs outside URLs and paths that only the start of a text can meet.
	heads = []*Need{scriptScheme, spreadScheme, shellOption, shellProgram}
)

var positions = [positionCount]struct {
	name   string
	syntax syntaxKind
	rest   rest
	needs  []*Need // those that break out of it
}{
	SQLBare:         {"sql-bare", sqlSyntax, keepsRest, []*Need{sqlSingle, sqlWord, sqlCall, sqlStatement, sqlComment, sqlDouble, sqlBacktick}},
	SQLSingleQuoted: {"sql-single-quoted", sqlSyntax, endsRest, []*Need{sqlSingle}},
	SQLDoubleQuoted: {"sql-double-quoted", sqlSyntax, endsRest, []*Need{sqlDouble}},
	SQLIdentifier:   {"sql-identifier", sqlSyntax, endsRest, []*Need{sqlBacktick}},
	SQLOrder:        {"sql-order", sqlSyntax, endsRest, []*Need{sqlSingle, sqlCall, sqlStatement, sqlComment, sqlDouble}},

	HTMLText:               {"html-text", htmlSyntax, keepsRest, []*Need{htmlTag}},
	HTMLLaterText:          {"html-later-text", htmlSyntax, keepsButHead, []*Need{htmlTag}},
	HTMLFragment:           {"html-fragment", htmlSyntax, endsRest, []*Need{htmlTag}},
	HTMLDoubleQuoted:       {"html-double-quoted", htmlSyntax, endsRest, []*Need{htmlDouble}},
	HTMLSingleQuoted:       {"html-single-quoted", htmlSyntax, endsRest, []*Need{htmlSingle}},
	HTMLUnquoted:           {"html-unquoted", htmlSyntax, endsRest, []*Need{htmlSpace, htmlTag, htmlSingle, htmlDouble}},
	HTMLURL:                {"html-url", htmlSyntax, endsRest, []*Need{scriptScheme}},
	HTMLHandler:            {"html-handler", htmlSyntax, endsRest, []*Need{quoteEntity}},
	HTMLScript:             {"html-script", htmlSyntax, endsRest, []*Need{scriptCall, scriptEnd}},
	HTMLScriptDoubleQuoted: {"html-script-double-quoted", htmlSyntax, endsRest, []*Need{scriptDouble, scriptEnd}},
	HTMLScriptSingleQuoted: {"html-script-single-quoted", htmlSyntax, endsRest, []*Need{scriptSingle, scriptEnd}},

	ShellLine:         {"shell-line", shellSyntax, keepsRest, shellLine},
	ShellLaterWord:    {"shell-later-word", shellSyntax, keepsButHead, shellLine},
	ShellDoubleQuoted: {"shell-double-quoted", shellSyntax, endsRest, []*Need{shellDouble, shellBacktick, shellDollar}},
	ShellSingleQuoted: {"shell-single-quoted", shellSyntax, endsRest, []*Need{shellSingle}},
	ShellQuotedStart:  {"shell-quoted-start", shellSyntax, endsRest, nil},
	ShellProgram:      {"shell-program", shellSyntax, keepsButHead, append([]*Need{shellProgram}, shellLine...)},
	ShellArgument:     {"shell-argument", shellSyntax, endsRest, []*Need{shellOption, shellSpace}},
	ShellOption:       {"shell-option", shellSyntax, endsRest, []*Need{shellOption}},
	ShellData:         {"shell-data", shellSyntax, endsRest, nil},

	URLScheme:    {"url-scheme", urlSyntax, keepsRest, []*Need{urlAbsolute, urlNetwork, urlBackslash, scriptScheme}},
	URLHost:      {"url-host", urlSyntax, endsRest, []*Need{urlHost, urlEndedHost}},
	URLSubdomain: {"url-subdomain", urlSyntax, endsRest, []*Need{urlEndedHost}},
	URLAfterHost: {"url-after-host", urlSyntax, endsRest, []*Need{urlSuffix, urlLonger}},
	URLAfterBase: {"url-after-base", urlSyntax, endsRest, []*Need{urlUser, urlAbsolute}},
	URLRoot:      {"url-root", urlSyntax, endsRest, []*Need{urlSlash}},
	URLPath:      {"url-path", urlSyntax, endsRest, nil},
	URLQuery:     {"url-query", urlSyntax, endsRest, nil},

	PathResolved: {"path-resolved", pathSyntax, keepsRest, []*Need{pathLeading, pathInner, pathRooted, pathAbsolute, pathBackslash, pathBackInner}},
	PathJoined:   {"path-joined", pathSyntax, endsRest, []*Need{pathLeading, pathInner, pathRooted, pathBackslash, pathBackInner}},
	PathName:     {"path-name", pathSyntax, endsRest, []*Need{pathLeading, pathInner, pathRooted, pathBackslash, pathBackInner}},
	PathFolder:   {"path-folder", pathSyntax, endsRest, []*Need{pathLeading, pathInner, pathRooted, pathBackslash, pathBackInner, pathParent}},
	PathQuery:    {"path-query", pathSyntax, endsRest, nil},
}

var quoteEntity = has(`&(#0*3[49]|#[xX]0*2[27]|quot|apos);`, "&#39;);alert(1)//")

// PositionNames lists the names of the positions, by value.
func PositionNames() (names []string) {
	for _, p := range positions {
		names = append(names, p.name)
	}
	return names
}

func (p Position) needs() []*Need { return positions[p].needs }

func (p Position) String() string { return positions[p].name }

// Needs returns those of a table that break out of the position.
func (p Position) Needs(t *Table) Set {
	if positions[p].syntax != t.syntax {
		return t.Direct
	}
	return t.set(p.needs()...)
}

// Leads makes a need that breaks out of the position a direct need of the whole text.
func (p Position) Leads(t *Table, need int) Set {
	n, same, at := t.Needs[need], Set(1)<<need, positions[p]
	breaks := slices.Contains(at.needs, n)
	switch {
	case at.syntax != t.syntax, at.rest == keepsRest, at.rest == keepsButHead && !slices.Contains(heads, n):
		return same
	case breaks:
		return p.escaped(t, n)
	case p == ShellQuotedStart && n == shellProgram:
		return same
	case p == ShellSingleQuoted && (n == shellBacktick || n == shellDollar):
		return t.set(shellSingle, shellDouble)
	case p == ShellSingleQuoted && slices.Contains(shellLine, n):
		// Quoted once more, the text is outside quotes again.
		return t.set(shellSingle)
	case p == PathQuery:
		return 0
	case p == PathFolder && n == spreadParent:
		return t.set(spreadPath)
	case len(at.needs) > 0 && slices.Contains(encoded, n), (n == pathParent || n == spreadParent) && p != PathName, n == spreadPath, n == nestedPath:
		return same
	}
	return 0
}

// escaped returns the needs of a text in which a value has broken out of the position.
func (p Position) escaped(t *Table, n *Need) Set {
	switch {
	case p == URLRoot:
		return t.set(urlNetwork)
	case t.syntax == urlSyntax:
		return t.set(anyHost...)
	case n == pathBackslash, n == pathBackInner:
		return t.set(pathBackInner)
	case t.syntax == pathSyntax:
		return t.set(pathInner, pathRooted)
	}
	// What follows the break is free, so the text breaks out of any position that it is put in next.
	return t.All() &^ t.set(heads...) &^ t.set(encoded...)
}

// Positions is a choice of positions. A syntax of which it has none is not affected.
type Positions uint64

// At returns the choice of some positions.
func At(list ...Position) (ps Positions) {
	for _, p := range list {
		ps |= 1 << p
	}
	return ps
}

// Leads returns what any of the positions in the table's syntax leads to.
func (ps Positions) Leads(t *Table, need int) (to Set) {
	affected := false
	for p := range positionCount {
		if ps&At(p) != 0 && positions[p].syntax == t.syntax {
			to, affected = to|p.Leads(t, need), true
		}
	}
	if !affected {
		return 1 << need
	}
	return to
}

func (ps Positions) String() string {
	return "positions " + strconv.FormatUint(uint64(ps), 16)
}

// Anywhere is the effect of a join at a position that is not known, or of normalising a path.
var Anywhere Effect = anywhere{}

type anywhere struct{}

func (anywhere) String() string { return "anywhere" }

func (anywhere) Leads(t *Table, need int) Set {
	to := Set(1)<<need | Normalizing.Leads(t, need)
	for p := range positionCount {
		to |= p.Leads(t, need)
	}
	return to
}
