package shape

import (
	"regexp"
	"strings"
)

// Unknown stands, in the text around a value, for a part that is not constant. It is taken to
// be a word that leaves quotes and tags as they were.
const Unknown = "\x00"

// Context is what the text so far means in each syntax. The zero Context is the start of a text.
// Contexts are comparable, and few texts have different ones.
type Context struct {
	last  byte // of the text, as classed by kindOf; zero at the start
	sql   sqlContext
	html  htmlContext
	shell shellContext
	url   string // the text, until it has settled whether the host is fixed
}

// kindOf returns a character that is as good as c as the last one of a text.
func kindOf(c byte) byte {
	switch c {
	case '/', '\\':
		return '/'
	case ':':
		return c
	case Unknown[0]:
		return '?'
	}
	return 'a'
}

// After returns the context that follows some more text.
func (c Context) After(text string) Context {
	for i := range len(text) {
		b := text[i]
		c.last, c.sql, c.html, c.shell = kindOf(b), c.sql.after(b), c.html.after(b), c.shell.after(b)
	}
	c.url = urlAfter(c.url, text)
	return c
}

// Positions returns those of a value that comes next, and before a text that starts with following.
func (c Context) Positions(following string) Positions {
	ps := At(c.sql.position(), urlPosition(c.url, following))
	next := kindOf((following + Unknown)[0])
	switch {
	case c.url == inQuery:
		ps |= At(PathQuery)
	case c.last == 0, c.last == ':':
		ps |= At(PathResolved)
	case c.last == 'a', next == 'a':
		ps |= At(PathName)
	default:
		ps |= At(PathJoined)
	}
	if next == '/' && c.last != 'a' && c.url != inQuery {
		ps |= At(PathFolder)
	}
	if c.last == 0 {
		return ps | At(HTMLText, ShellLine)
	}
	if !c.shell.begun {
		ps |= At(ShellQuotedStart)
	}
	return ps | c.html.positions() | At(c.shell.position())
}

type sqlContext struct {
	quote byte
	// A fragment such as "' and b = " starts inside a literal. Its first quote is doubtful until the
	// next character shows that.
	begun, doubtful bool
}

func (c sqlContext) after(b byte) sqlContext {
	next := sqlContext{quote: c.quote, begun: c.begun || b != Unknown[0] && b != '%'}
	switch {
	case b == c.quote, c.doubtful && strings.IndexByte(" ),", b) >= 0:
		next.quote = 0
	case c.quote == 0 && strings.IndexByte("'\"`", b) >= 0:
		next.quote, next.doubtful = b, !c.begun
	}
	return next
}

func (c sqlContext) position() Position {
	switch c.quote {
	case '\'':
		return SQLSingleQuoted
	case '"':
		return SQLDoubleQuoted
	case '`':
		return SQLIdentifier
	}
	return SQLBare
}

// quoting follows the quotes of a language in which a backslash escapes.
type quoting struct {
	quote   byte
	escaped bool
}

func (q quoting) after(b byte) quoting {
	switch {
	case q.escaped, b == '\\':
		q.escaped = !q.escaped
	case q.quote == 0 && (b == '\'' || b == '"'):
		q.quote = b
	case b == q.quote:
		q.quote = 0
	}
	return q
}

type shellContext struct {
	quoting
	command bool // an operator has ended a command, and no word has begun the next
	begun   bool // the text is more than quotes
}

func (c shellContext) after(b byte) shellContext {
	if c.quote == '\'' && b == '\\' {
		return c
	}
	operator := c.quoting == quoting{} && strings.IndexByte(";|&", b) >= 0
	return shellContext{c.quoting.after(b), operator || c.command && b == ' ', c.begun || b != '\'' && b != '"'}
}

func (c shellContext) position() Position {
	switch {
	case c.quote == '\'':
		return ShellSingleQuoted
	case c.quote == '"':
		return ShellDoubleQuoted
	case c.command:
		return ShellProgram
	}
	return ShellLaterWord
}

// The texts that stand for all those after which a URL's host is fixed, or which are no URL.
const (
	inPath  = "/a"
	inQuery = "?"
	noURL   = " "
)

var (
	urlStart   = regexp.MustCompile(`^([\w+.\x00-]+:)*(/|//[^/?#\\\s]*)?$`)
	urlSettled = regexp.MustCompile(`^([\w+.\x00-]+:)*(//[^/?#\\]*[/?#]|/[^/\\])|^[\w.:@\x00-]*[?#]|^[\w.:@\x00-]*[\w.\x00-]/`)
	domainRest = regexp.MustCompile(`^[\w-]*\.[\w-]+\.[a-zA-Z]|^\.\x00`)
)

func urlAfter(url, text string) string {
	if text == "" || text == Unknown && strings.HasSuffix(url, Unknown) {
		return url
	}
	switch url += text; {
	case isAuthority(url), urlStart.MatchString(url):
		return url
	case strings.HasPrefix(url, Unknown+"&"):
		return inQuery // a base that parameters are added to has some already
	case !urlSettled.MatchString(url):
		return noURL
	case strings.ContainsAny(url, "?#"):
		return inQuery
	}
	return inPath
}

// isAuthority reports whether a text could be a host with its user and port. A long run of appends
// often is, and a pattern would take far longer to say so after each.
func isAuthority(text string) bool {
	for i := range len(text) {
		switch c := text[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9':
		case c != Unknown[0] && c != '_' && c != '.' && c != ':' && c != '@' && c != '-':
			return false
		}
	}
	return true
}

func urlPosition(url, following string) Position {
	_, host, hasHost := strings.Cut(url, "//")
	switch {
	case url == inPath:
		return URLPath
	case url == inQuery:
		return URLQuery
	case hasHost && domainRest.MatchString(following):
		return URLSubdomain
	case hasHost && (host == "" || strings.ContainsAny(host[len(host)-1:], ".-@")):
		return URLHost
	case strings.HasSuffix(url, Unknown):
		return URLAfterBase
	case hasHost:
		return URLAfterHost
	case strings.HasSuffix(url, "/"):
		return URLRoot
	}
	return URLScheme
}
