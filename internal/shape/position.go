package shape

import "slices"

// Position is what surrounds a value in a longer text. It affects only the rules whose sinks
// read its syntax, so one join may be given a position in each.
type Position uint8

// The positions. In each syntax the first is that of a value that stands alone.
const (
	SQLBare Position = iota
	SQLSingleQuoted
	SQLDoubleQuoted
	SQLIdentifier // between backticks or double quotes

	HTMLText
	HTMLDoubleQuoted // an attribute's value
	HTMLSingleQuoted
	HTMLUnquoted
	HTMLURL // the start of a URL attribute; give the position of its quotes too
	HTMLScript
	HTMLScriptDoubleQuoted
	HTMLScriptSingleQuoted

	ShellLine
	ShellDoubleQuoted
	ShellSingleQuoted
	ShellProgram  // the first word
	ShellArgument // among words that are split but that no shell reads
	ShellOption   // one whole argument

	URLScheme    // the very start
	URLHost      // after "//"
	URLAfterHost // right after a host that nothing has ended
	URLRoot      // after a first "/"
	URLPath
	URLQuery

	PathResolved // against a folder, which an absolute path replaces
	PathJoined   // after a folder
	PathFolder   // a whole segment, with more after it
)

var shellLine = []*Need{shellSemicolon, shellPipe, shellAnd, shellNewline, shellRedirect, shellBacktick, shellDollar}

var positions = [...]struct {
	name   string
	syntax syntaxKind
	needs  []*Need // those that break out of it
}{
	SQLBare:         {"sql-bare", sqlSyntax, []*Need{sqlSingle, sqlWord, sqlCall, sqlStatement, sqlComment, sqlDouble, sqlBacktick}},
	SQLSingleQuoted: {"sql-single-quoted", sqlSyntax, []*Need{sqlSingle}},
	SQLDoubleQuoted: {"sql-double-quoted", sqlSyntax, []*Need{sqlDouble}},
	SQLIdentifier:   {"sql-identifier", sqlSyntax, []*Need{sqlDouble, sqlBacktick}},

	HTMLText:               {"html-text", htmlSyntax, []*Need{htmlTag}},
	HTMLDoubleQuoted:       {"html-double-quoted", htmlSyntax, []*Need{htmlDouble}},
	HTMLSingleQuoted:       {"html-single-quoted", htmlSyntax, []*Need{htmlSingle}},
	HTMLUnquoted:           {"html-unquoted", htmlSyntax, []*Need{htmlSpace, htmlTag}},
	HTMLURL:                {"html-url", htmlSyntax, []*Need{scriptScheme}},
	HTMLScript:             {"html-script", htmlSyntax, []*Need{scriptCall, scriptEnd}},
	HTMLScriptDoubleQuoted: {"html-script-double-quoted", htmlSyntax, []*Need{scriptDouble, scriptEnd}},
	HTMLScriptSingleQuoted: {"html-script-single-quoted", htmlSyntax, []*Need{scriptSingle, scriptEnd}},

	ShellLine:         {"shell-line", shellSyntax, shellLine},
	ShellDoubleQuoted: {"shell-double-quoted", shellSyntax, []*Need{shellDouble, shellBacktick, shellDollar}},
	ShellSingleQuoted: {"shell-single-quoted", shellSyntax, []*Need{shellSingle}},
	ShellProgram:      {"shell-program", shellSyntax, append([]*Need{shellProgram}, shellLine...)},
	ShellArgument:     {"shell-argument", shellSyntax, []*Need{shellOption, shellSpace}},
	ShellOption:       {"shell-option", shellSyntax, []*Need{shellOption}},

	URLScheme:    {"url-scheme", urlSyntax, []*Need{urlAbsolute, urlNetwork, urlBackslash, scriptScheme}},
	URLHost:      {"url-host", urlSyntax, []*Need{urlHost}},
	URLAfterHost: {"url-after-host", urlSyntax, []*Need{urlSuffix}},
	URLRoot:      {"url-root", urlSyntax, []*Need{urlSlash}},
	URLPath:      {"url-path", urlSyntax, nil},
	URLQuery:     {"url-query", urlSyntax, nil},

	PathResolved: {"path-resolved", pathSyntax, []*Need{pathLeading, pathInner, pathAbsolute, pathBackslash}},
	PathJoined:   {"path-joined", pathSyntax, []*Need{pathLeading, pathInner, pathBackslash}},
	PathFolder:   {"path-folder", pathSyntax, []*Need{pathLeading, pathInner, pathBackslash, pathParent}},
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

// Leads makes a need that breaks out of the position a direct need of the whole text. Where a
// value stands as if alone, nothing changes, since the text may yet be put somewhere else.
func (p Position) Leads(t *Table, need int) Set {
	n, same := t.Needs[need], Set(1)<<need
	switch {
	case positions[p].syntax != t.syntax, p == 0 || positions[p-1].syntax != t.syntax:
		return same
	case n == percent || n == entity:
		if len(p.needs()) > 0 {
			return same
		}
		return 0
	case !slices.Contains(p.needs(), n):
		return 0
	case n == pathLeading, n == pathParent:
		return t.set(pathInner)
	case n == urlSlash:
		return t.set(urlNetwork)
	case t.Direct.Has(need):
		return same
	}
	return 1 // the first direct need stands for the rest
}
