package shape

import (
	"regexp"
	"slices"
)

// Need is one thing that a value must be able to hold to break a rule. Needs are small, since
// two checks that each rule out a part of one do not add up.
type Need struct {
	// Examples are hostile inputs that meet the need.
	Examples []string

	texts Shape
}

// MetBy reports whether a text meets the need.
func (n *Need) MetBy(text string) bool { return n.texts.Admits(text) }

// is returns the need of the texts that an expression matches whole.
func is(source string, examples ...string) *Need { return &Need{examples, whole(source)} }

// has returns the need of the texts in which an expression is found.
func has(source string, examples ...string) *Need {
	return &Need{examples, Pattern{Source: source, Flags: "s"}.texts()}
}

// each returns a need for each of some characters.
func each(chars string) (needs []*Need) {
	for _, c := range chars {
		needs = append(needs, has(regexp.QuoteMeta(string(c)), "a"+string(c)+"b"))
	}
	return needs
}

// unescaped returns the need for a quote that no backslash escapes.
func unescaped(quote string, examples ...string) *Need {
	return is(`([^\\`+quote+`]|\\.)*`+quote+`.*`, examples...)
}

// unpaired returns the need for a quote that is neither escaped nor doubled.
func unpaired(quote string, examples ...string) *Need {
	return is(`([^\\`+quote+`]|\\[^`+quote+`]|`+quote+quote+`)*`+quote+`([^`+quote+`].*)?`, examples...)
}

// Every table has these. None is an attack until a Change decodes it.
var (
	percent = has(`%[0-9a-fA-F]{2}`, "%2e%2e%2f")
	entity  = has(`&#?\w+;`, "&lt;")
	letters = has(`[a-zA-Z0-9]`, "Li4v")
	// A decoder of hex stops or fails at the first other character.
	hexPair = is(`[0-9a-fA-F]{2}.*`, "2e2e2f")

	encoded = []*Need{percent, entity, letters, hexPair}
)

// object is the need to be no text at all.
var object = &Need{Examples: []string{`{"$ne": null}`}}

var (
	sqlSingle    = unpaired(`'`, "' OR '1'='1", "'||'")
	sqlDouble    = unpaired(`"`, `" OR "1"="1`)
	sqlBacktick  = unpaired("`", "a` OR `b")
	sqlWord      = has(`\s[a-zA-Z]`, "1 OR 1=1", "1 OR true", "1\tOR\ttrue")
	sqlCall      = has(`\(`, "(1)OR(1)")
	sqlStatement = has(`;`, "1;SHUTDOWN")
	sqlComment   = has(`/\*`, "1/**/OR/**/1")
)

var (
	htmlTag      = has(`<[a-zA-Z]`, "<script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<svg/onload=alert(1) ")
	htmlDouble   = has(`"`, `" onfocus="alert(1)`)
	htmlSingle   = has(`'`, `' onfocus='alert(1)`)
	htmlSpace    = has(`\s\w`, "x onfocus=alert(1)", "x autofocus")
	scriptScheme = is(`(?i)\s*javascript:.+`, "javascript:alert(1)", "JavaScript:alert(1)")
	scriptEnd    = has(`(?i)</script`, "</script><script>alert(1)//")
	scriptDouble = unescaped(`"`, `";alert(1)//`)
	scriptSingle = unescaped(`'`, `';alert(1)//`)
	scriptCall   = is(`([^"(]|"([^"\\]|\\.)*")*\(.*`, "alert(1)") // outside a string
)

var (
	shellSemicolon = has(`;`, "a;id")
	shellPipe      = has(`\|`, "a|id")
	shellAnd       = has(`&`, "a&&id")
	shellNewline   = has(`\n`, "a\nid")
	shellRedirect  = has(`>`, "a>b")
	shellBacktick  = has("`", "`id`")
	shellDollar    = has(`\$\(`, "$(id)")
	shellSingle    = is(`([^']|'\\''|'"'"')*'([^\\"].*)?`, "';id;'")
	shellDouble    = unescaped(`"`, `";id;"`)
	shellOption    = is(`-.+`, "--output=a")
	shellSpace     = has(`\s-`, "a --output=b")
	shellProgram   = is(`[a-z/][\w/]*`, "reboot", "/sbin/reboot")
)

// A check cannot list the domains that an attacker may own, so one word stands for them all.
const (
	hostileHost = `([^/?#\\]*evil[a-z0-9-]*\.[a-z]+|([^/?#\\]*@)?(localhost|127\.0\.0\.[12]))`
	afterHost   = `(:\d+)?([/?#\\].*)?`
)

var (
	urlAbsolute  = is(`(?i:https?)://`+hostileHost+afterHost, "https://evil.example/", "http://evil.example/")
	urlNetwork   = is(`//`+hostileHost+afterHost, "//evil.example/")
	urlBackslash = is(`/\\`+hostileHost+afterHost, `/\evil.example/`)
	urlHost      = is(hostileHost+`(:\d+)?`, "evil.example", "127.0.0.1", "localhost")
	urlSuffix    = is(`[^/?#\\]*[.@]`+hostileHost+afterHost, "@evil.example/", ".evil.example")
	urlLonger    = is(`[a-z]+`, "anic") // makes another top-level domain of "org"
	urlSlash     = is(`[/\\]`+hostileHost+afterHost, "/evil.example/")
)

var (
	pathLeading   = is(`\.\./.*`, "../../etc/passwd")
	pathInner     = &Need{[]string{"a/../../../etc/passwd"}, Containing("/../").And(NotStarting("../", "/"))}
	pathRooted    = is(`/(.*/)?\.\./.*`, "/../../etc/passwd")
	pathBackslash = is(`\.\.\\.*`, `..\..\secret`)
	pathBackInner = is(`.*[/\\]\.\.\\.*`, `a\..\..\secret`)
	pathAbsolute  = is(`/+(etc/|evil).*`, "/etc/passwd")
	pathParent    = is(`\.\.`, "..")
)

// Set is a set of the needs of one table, by index.
type Set uint32

// MaxNeeds is the most needs in a table. It leaves the highest bit of a Set to the caller.
const MaxNeeds = 31

// Has reports whether the set has a need.
func (s Set) Has(need int) bool { return s&(1<<need) != 0 }

// Table is the needs of one rule.
type Table struct {
	Needs []*Need
	// Direct are those that make a value an attack as it stands.
	Direct Set

	syntax    syntaxKind
	settledBy facts // those that leave no need
	scalars   bool
}

// syntaxKind is the language that a rule's sinks read.
type syntaxKind uint8

const (
	otherSyntax syntaxKind = iota
	sqlSyntax
	htmlSyntax
	shellSyntax
	urlSyntax
	pathSyntax
)

// Rule is what a table depends on.
type Rule struct {
	CWE     int
	URL     bool // its sinks take a URL, whatever the weakness
	Scalars bool // numbers carry the flaw too
}

// For returns the table of a rule.
func For(r Rule) *Table {
	t := &Table{scalars: r.Scalars}
	var direct []*Need
	switch {
	case r.CWE == 601:
		t.syntax, direct = urlSyntax, []*Need{urlAbsolute, urlNetwork, urlBackslash, scriptScheme}
	case r.CWE == 918, r.URL:
		t.syntax, direct = urlSyntax, []*Need{urlAbsolute, urlNetwork}
	case r.CWE == 22:
		t.syntax, direct = pathSyntax, PathResolved.needs()
	case r.CWE == 78:
		t.syntax, direct = shellSyntax, ShellLine.needs()
	case r.CWE == 79:
		t.syntax, direct = htmlSyntax, HTMLText.needs()
	case r.CWE == 89:
		t.syntax, direct = sqlSyntax, SQLBare.needs()
	default:
		direct = plainNeeds(r.CWE)
	}
	// Code is also injected by loading a module by its path.
	t.settledBy = map[syntaxKind]facts{urlSyntax: hasFixedHost, pathSyntax: anyFolder}[t.syntax] | map[int]facts{94: anyFolder, 1321: isOwnKey}[r.CWE]
	t.Needs, t.Direct = slices.Clone(direct), 1<<len(direct)-1
	for _, p := range positions {
		for _, n := range p.needs {
			if p.syntax == t.syntax && !slices.Contains(t.Needs, n) {
				t.Needs = append(t.Needs, n)
			}
		}
	}
	t.Needs = slices.Concat(t.Needs, dormant[t.syntax], encoded)
	return t
}

var (
	lineBreaks  = []*Need{has(`\n`, "a\r\nSet-Cookie: b=c", "a\nb"), has(`\r`, "a\rb")}
	ldapFilter  = []*Need{has(`\*`, "*"), has(`\)`, "a)(uid=*"), has(`\(`, "(uid=a")}
	className   = []*Need{has(`\.`, "java.lang.ProcessBuilder")}
	jndiName    = []*Need{has(`:`, "ldap://evil.example/a")}
	prototype   = []*Need{has(`__proto__`, "__proto__")}
	repetition  = []*Need{unescaped(`\+`, "(a+)+$"), unescaped(`\*`, "(a*)*$"), unescaped(`\{`, "(a{1,99}){1,99}$")}
	xpathQuery  = []*Need{has(`'`, "' or '1'='1"), has(`"`, `" or "1"="1`), has(`[(\[|]`, "1]|//*[1")}
	markup      = []*Need{has(`<`, `<!DOCTYPE a SYSTEM "file:///etc/passwd">`), has(`&`, "&secret;")}
	punctuation = each("'\"`\\;|&$<>(){}[]#%")
)

// plainNeeds returns the needs of a weakness that has no positions.
func plainNeeds(cwe int) []*Need {
	switch cwe {
	case 74:
		return jndiName
	case 90:
		return ldapFilter
	case 113, 117:
		return lineBreaks
	case 470, 502:
		return className
	case 611:
		return markup
	case 643:
		return xpathQuery
	case 943:
		return append([]*Need{object}, punctuation...)
	case 1321:
		return prototype
	case 1333:
		return repetition
	}
	return punctuation
}

// All returns every need of the table.
func (t *Table) All() Set { return 1<<len(t.Needs) - 1 }

// Intact returns the needs of which a value must meet one to be an attack just as its source gave it.
func (t *Table) Intact() Set {
	if objects := t.set(object); objects != 0 {
		return objects
	}
	return t.Direct
}

func (t *Table) set(needs ...*Need) (s Set) {
	for i, n := range t.Needs {
		if slices.Contains(needs, n) {
			s |= 1 << i
		}
	}
	return s
}

// Effect is what a check, a join or a call does to the needs that data can meet.
type Effect interface {
	// Leads returns the needs that the result can meet because the input can meet this one.
	Leads(t *Table, need int) Set
	// String is the same for two effects only if they are equal.
	String() string
}
