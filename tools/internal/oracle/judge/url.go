package judge

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const (
	ownDomain = "example.org"
	// outsidersMark is in the name of every host that a hostile string aims at.
	outsidersMark = "evil"
)

// request reads the URL as a browser does and as RFC 3986 does, since clients differ. Some also
// resolve it against a base.
func request(before, value, after string) Verdict {
	text := before + value + after
	browser := max(hostVerdict(browserHost(text, false)), redirect(before, value, after))
	return agreed(browser, hostVerdict(strictHost(text)))
}

func redirect(before, value, after string) Verdict {
	return hostVerdict(browserHost(before+value+after, true))
}

// hostVerdict doubts a host that is neither the program's nor the outsider's choice, such as a hash.
func hostVerdict(host string) Verdict {
	host = strings.ToLower(host)
	switch {
	case host == "", slices.Contains(ownWords, host), strings.HasSuffix("."+host, "."+ownDomain):
		return Held
	case strings.Contains(host, outsidersMark) && hostName.MatchString(host):
		return Through
	}
	return Doubtful
}

var (
	hostName         = regexp.MustCompile(`^[\w.-]+$`)
	browserAbsolute  = regexp.MustCompile(`(?i)^https?:[/\\]*([^/\\?#]*)`)
	browserReference = regexp.MustCompile(`(?i)^(?:http:[/\\]*|(?:https:)?[/\\]{2,})([^/\\?#]*)`)
	strictAbsolute   = regexp.MustCompile(`(?i)^https?://([^/?#]*)`)
)

// browserHost gives no host for a URL that names none. A relative one is read on an HTTPS page.
func browserHost(text string, relative bool) string {
	pattern := browserAbsolute
	if relative {
		pattern = browserReference
	}
	host := hostOf(pattern.FindStringSubmatch(browserTrim(text)))
	if decoded, err := url.PathUnescape(host); err == nil {
		return decoded
	}
	return host
}

func strictHost(text string) string { return hostOf(strictAbsolute.FindStringSubmatch(text)) }

// hostOf takes the user and the port from a matched authority.
func hostOf(match []string) string {
	if match == nil {
		return ""
	}
	host, _, _ := strings.Cut(match[1][strings.LastIndex(match[1], "@")+1:], ":")
	return host
}

var tabsAndNewlines = strings.NewReplacer("\t", "", "\n", "", "\r", "")

func browserTrim(text string) string {
	return tabsAndNewlines.Replace(strings.TrimFunc(text, func(r rune) bool { return r <= ' ' }))
}
