package emit

import (
	"slices"
	"strings"
)

type state uint8

const (
	inText state = iota
	inComment
	inRawText // of an element such as textarea, or of a script that is data
	inScript
	inTagName
	inTag
	beforeValue
	inValue
)

// A position is how far a browser has come in the text of a page. It can give a short text that leads
// to the same place, so that each value is judged without all of the page before it.
type position struct {
	state     state
	tag, name string
	quote     byte
	value     string // the start of the attribute's
	data      bool   // the tag has a type that is not a script's
	script    scriptPosition
}

const (
	longestName  = 32
	scriptScheme = "javascript:"
)

var rawTextElements = []string{"textarea", "title", "style", "xmp"}

// IsScriptType reports whether a browser runs a script element with this type.
func IsScriptType(typ string) bool {
	typ = strings.ToLower(strings.TrimSpace(typ))
	return typ == "" || typ == "module" || strings.Contains(typ, "javascript") || strings.Contains(typ, "ecmascript") || strings.HasSuffix(typ, "/babel")
}

func extended(name string, c byte) string {
	if 'A' <= c && c <= 'Z' {
		c |= 0x20
	}
	if len(name) >= longestName || c >= 0x80 {
		return name
	}
	return name + string(rune(c))
}

func (p *position) pass(text string) {
	for i := 0; i < len(text); i++ {
		switch c, rest := text[i], text[i:]; p.state {
		case inText:
			if strings.HasPrefix(rest, "<!--") {
				p.state = inComment
			} else if c == '<' && len(rest) > 1 && 'a' <= rest[1]|0x20 && rest[1]|0x20 <= 'z' {
				*p = position{state: inTagName}
			}
		case inComment:
			if strings.HasPrefix(rest, "-->") {
				p.state = inText
			}
		case inRawText, inScript:
			if end := len("</") + len(p.tag); c == '<' && len(rest) >= end && strings.EqualFold(rest[:end], "</"+p.tag) {
				*p = position{}
			} else {
				p.script.pass(c)
			}
		case inValue:
			p.passValue(c)
		default:
			p.passTag(c)
		}
	}
}

func (p *position) passTag(c byte) {
	switch space := c <= ' '; {
	case c == '>':
		p.endTag()
	case p.state == inTagName && !space && c != '/':
		p.tag = extended(p.tag, c)
	case p.state == inTagName:
		p.state = inTag
	case p.state == beforeValue && !space:
		p.state, p.quote, p.value, p.script = inValue, 0, "", scriptPosition{}
		if c == '"' || c == '\'' {
			p.quote = c
		} else {
			p.passValue(c)
		}
	case p.state == beforeValue:
	case c == '=':
		p.state = beforeValue
	case space:
		p.quote = ' '
	case p.quote != 0:
		p.name, p.quote = extended("", c), 0
	default:
		p.name = extended(p.name, c)
	}
}

func (p *position) passValue(c byte) {
	if p.quote != 0 && c != p.quote || p.quote == 0 && c > ' ' && c != '>' {
		if c > ' ' {
			p.value = extended(p.value, c)
		}
		p.script.pass(c)
		return
	}
	if p.name == "type" {
		p.data = !IsScriptType(p.value)
	}
	if p.state, p.name, p.quote = inTag, "", 0; c == '>' {
		p.endTag()
	}
}

func (p *position) endTag() {
	switch {
	case p.tag == "script" && !p.data:
		*p = position{state: inScript, tag: p.tag}
	case p.tag == "script", slices.Contains(rawTextElements, p.tag):
		*p = position{state: inRawText, tag: p.tag}
	default:
		*p = position{}
	}
}

// before returns a text after which a value stands as it does here. literal says that the value is
// written as one of a script's, with quotes of its own, so that only a tag can break out of it.
func (p *position) before(literal bool) string {
	switch p.state {
	case inScript:
		if p.script.comment != 0 || literal && p.script.quote == 0 {
			return ""
		}
		return "<script>" + p.script.opening()
	case inTagName, inTag:
		return "<" + p.tag + " "
	case beforeValue:
		return "<" + p.tag + " " + p.name + "="
	case inValue:
		name, value := p.name, p.value[:min(len(p.value), 1)]
		if strings.HasPrefix(name, "on") || strings.HasPrefix(p.value, scriptScheme) && name == "href" {
			if name, value = "onclick", "f("+p.script.opening(); literal && p.script.quote == 0 {
				name = "title"
			}
		}
		if p.quote != 0 {
			value = string(rune(p.quote)) + value
		}
		return "<" + p.tag + " " + name + "=" + value
	default:
		return ""
	}
}

// A scriptPosition follows the strings and comments of a script.
type scriptPosition struct {
	quote, last byte
	comment     byte // the character after the slash that opened it
}

func (s *scriptPosition) pass(c byte) {
	last := s.last
	switch s.last = c; {
	case s.comment == '/' && c == '\n', s.comment == '*' && last == '*' && c == '/':
		*s = scriptPosition{}
	case s.comment != 0:
	case last == '\\':
		s.last = 0
	case s.quote != 0 && c == s.quote, c == '\n' && s.quote != '`':
		// No string holds a line break, so a quote in a pattern misleads for one line at most.
		s.quote = 0
	case s.quote != 0:
	case c == '"' || c == '\'' || c == '`':
		s.quote = c
	case last == '/' && (c == '/' || c == '*'):
		*s = scriptPosition{comment: c}
	}
}

// opening returns the quote of the string that is open. Between backticks a value can run code without one.
func (s *scriptPosition) opening() string {
	if s.quote == '"' || s.quote == '\'' {
		return string(rune(s.quote))
	}
	return ""
}
