package judge

import (
	"html"
	"regexp"
	"strings"
)

var tagOpen = regexp.MustCompile(`<[A-Za-z]`)

func htmlText(_, value, _ string) Verdict {
	switch {
	case tagOpen.MatchString(value):
		return Through
	case strings.Contains(value, "<"):
		return Doubtful
	}
	return Held
}

// htmlAttribute takes the quote, if there is one, from the text before the value.
func htmlAttribute(before, value, _ string) Verdict {
	if quote := before[len(before)-1:]; quote == `"` || quote == "'" {
		if strings.Contains(value, quote) {
			return Through
		}
		return Held
	}
	value = strings.TrimLeft(value, htmlSpace)
	switch {
	case strings.HasPrefix(value, `"`), strings.HasPrefix(value, "'"):
		if end := strings.Index(value[1:], value[:1]); end >= 0 && end+2 < len(value) {
			return Through
		}
		return Doubtful
	case strings.ContainsAny(strings.TrimRight(value, htmlSpace), htmlSpace+">"):
		return Through
	}
	return Held
}

const htmlSpace = " \t\n\f\r"

func htmlLink(before, value, after string) Verdict {
	if strings.HasPrefix(strings.ToLower(browserTrim(html.UnescapeString(value))), "javascript:") {
		return Through
	}
	return htmlAttribute(before, value, after)
}

var scriptEnd = regexp.MustCompile(`(?i)</script[\s/>]`)

// htmlScript reads a string literal in a script element, which the HTML parser can end too.
func htmlScript(before, value, _ string) Verdict {
	if scriptEnd.MatchString(value) {
		return Through
	}
	for i := 0; i < len(value); i++ {
		switch value[i] {
		case before[len(before)-1]:
			return Through
		case '\n', '\r':
			return Doubtful
		case '\\':
			if i++; i == len(value) {
				return Doubtful
			}
		}
	}
	return Held
}
