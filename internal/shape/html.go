package shape

import (
	"slices"
	"strings"
)

type htmlState uint8

const (
	inText htmlState = iota
	inTagName
	inTag // between attributes, or in the name of one
	beforeValue
	inValue
	inScript
)

type htmlContext struct {
	state     htmlState
	tag, name string // name is the attribute's; in text, the last word; in a script, as much of "</script" as has come
	quote     byte   // of the value
	started   bool   // the value is not empty
	script    quoting
	// fragment says that no tag has been opened: the text may be attributes to be put in one, or may be no markup.
	fragment bool
}

const (
	scriptClose = "</script"
	// longestName bounds the contexts. No name that matters is longer.
	longestName = len("formaction") + 1
)

func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

func extended(name string, b byte) string {
	if len(name) >= longestName {
		return name
	}
	return name + strings.ToLower(string(rune(b)))
}

func (c htmlContext) after(b byte) htmlContext {
	switch c.state {
	case inText:
		return c.afterText(b)
	case inScript:
		return c.afterScript(b)
	case inValue:
		return c.afterValue(b)
	default:
		return c.afterTag(b)
	}
}

func (c htmlContext) afterText(b byte) htmlContext {
	switch {
	case b == '<':
		return htmlContext{state: inTagName}
	case b == '=' && c.name != "" && c.tag == "":
		return htmlContext{state: beforeValue, name: c.name, fragment: true}
	case c.tag == "" && (b == Unknown[0] || b == '-' || 'a' <= b|' ' && b|' ' <= 'z'):
		return htmlContext{name: extended(c.name, b)}
	}
	return htmlContext{tag: c.tag}
}

func (c htmlContext) afterTag(b byte) htmlContext {
	quote := b == '"' || b == '\''
	switch {
	case c.fragment && !quote:
		return htmlContext{}.after(b)
	case b == '>' && c.tag == "script":
		return htmlContext{state: inScript}
	case b == '>', c.state == inTagName && c.tag == "" && (isSpace(b) || b == '=' || b == '!'):
		return htmlContext{tag: ">"}
	case c.state == inTagName && !isSpace(b):
		c.tag = extended(c.tag, b)
	case c.state == beforeValue && quote:
		c.state, c.quote = inValue, b
	case c.state == beforeValue && !isSpace(b):
		c.state, c.started = inValue, true
	case c.state == beforeValue:
	case isSpace(b):
		c.state, c.name = inTag, ""
	case b == '=':
		c.state = beforeValue
	default:
		c.name = extended(c.name, b)
	}
	return c
}

func (c htmlContext) afterValue(b byte) htmlContext {
	switch {
	case c.fragment && (b == c.quote || b == '<'):
		return htmlContext{}.after(b)
	case c.quote == 0 && (isSpace(b) || b == '>'):
		return htmlContext{state: inTag, tag: c.tag}.after(b)
	case c.quote != 0 && b == c.quote:
		return htmlContext{state: inTag, tag: c.tag}
	}
	c.started, c.script = c.started || !isSpace(b), c.script.after(b)
	return c
}

func (c htmlContext) afterScript(b byte) htmlContext {
	if c.name = extended(c.name, b); c.name == scriptClose {
		return htmlContext{state: inTagName, tag: scriptClose[1:]}
	} else if !strings.HasPrefix(scriptClose, c.name) {
		c.name = ""
	}
	// No string holds a line break, so an apostrophe in a comment ends with its line.
	if c.script = c.script.after(b); b == '\n' {
		c.script = quoting{}
	}
	return c
}

// isURL reports whether a browser runs a "javascript:" URL in the attribute.
func (c htmlContext) isURL() bool {
	switch c.name {
	case "href", "xlink:href":
		return slices.Contains([]string{"a", "area", "base", "", Unknown}, c.tag)
	case "src":
		return slices.Contains([]string{"iframe", "frame", "embed", "script"}, c.tag)
	}
	return c.name == "action" || c.name == "formaction"
}

func (c htmlContext) positions() (ps Positions) {
	switch {
	case c.state == inText, c.fragment && c.quote == 0:
		return At(HTMLLaterText)
	case c.state == inScript:
		return At(c.script.inScript())
	case c.quote == '"':
		ps = At(HTMLDoubleQuoted)
	case c.quote == '\'':
		ps = At(HTMLSingleQuoted)
	default:
		ps = At(HTMLUnquoted)
	}
	switch {
	case c.state < beforeValue:
	case c.isURL() && !c.started:
		ps |= At(HTMLURL)
	case strings.HasPrefix(c.name, "on"):
		ps |= At(HTMLHandler, c.script.inScript())
	}
	if c.fragment {
		ps |= At(HTMLFragment)
	}
	return ps
}

func (q quoting) inScript() Position {
	switch q.quote {
	case '"':
		return HTMLScriptDoubleQuoted
	case '\'':
		return HTMLScriptSingleQuoted
	}
	return HTMLScript
}
