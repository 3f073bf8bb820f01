// Package urls says who may request a handler, by the rules that a program states for patterns of URLs.
package urls

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Audience is those who get in. A greater one is a part of a lesser.
type Audience uint8

// The audiences.
const (
	Anyone Audience = iota
	Users           // who have signed in
	Administrators
)

type rule struct {
	pattern string
	methods []string
	admits  Audience
}

// A chain is a list of rules, of which the first that matches counts.
type chain struct {
	rules   []rule
	applies func(*ir.File) bool
	// rival says that a request goes through only one of the chains that have it set, which is not known.
	rival bool
	scope []string // the patterns of the requests that it is for, if not all
	// unread says that some rule so far has patterns that could not be read.
	unread bool
}

// Rules holds those of one program.
type Rules struct {
	*values.Program
	chains []chain
}

// Read returns the rules of a program.
func Read(v *values.Program) *Rules {
	r := &Rules{Program: v}
	for _, d := range v.Deployments {
		r.addDeployment(d)
	}
	r.readCode()
	return r
}

func (r *Rules) addDeployment(d *ir.Deployment) {
	applies := func(f *ir.File) bool { return strings.HasPrefix(f.Path, d.Folder) }
	var rules []rule
	for _, given := range d.Rules {
		if given.Filter != "" {
			r.addFilter(given.Filter, []string{given.Pattern}, nil, applies)
		} else {
			rules = append(rules, rule{given.Pattern, given.Methods, holders(given.Roles)})
		}
	}
	if !d.Ordered {
		slices.SortStableFunc(rules, func(a, b rule) int {
			return cmp.Or(len(strings.TrimSuffix(b.pattern, "/**"))-len(strings.TrimSuffix(a.pattern, "/**")), int(a.admits)-int(b.admits))
		})
	}
	r.chains = append(r.chains, chain{rules: rules, applies: applies})
}

// Nothing declares what a role or a filter is for, so these go by names.
var (
	adminRole    = regexp.MustCompile(`(?i)(admin(istrator)?s?|super_?(user|role)(_name)?|^(role_)?root)$`)
	adminFilter  = regexp.MustCompile(`Admin`)
	signInFilter = regexp.MustCompile(`Auth($|[^o]|ori[sz])|Log[io]n|SignIn|Jwt|JWT|Permission`)
)

// holders returns the audience of those who have any of some roles.
func holders(roles []string) Audience {
	switch {
	case len(roles) == 0:
		return Anyone
	case slices.ContainsFunc(roles, func(role string) bool { return !adminRole.MatchString(role) }):
		return Users
	}
	return Administrators
}

// addFilter adds a class that sees requests before their handlers do. One that sees them all chooses for
// itself which are an administrator's.
func (r *Rules) addFilter(class string, patterns, except []string, applies func(*ir.File) bool) {
	name, c := dotted.Last(class), chain{applies: applies}
	for _, pattern := range except {
		c.rules = append(c.rules, rule{pattern: pattern})
	}
	for _, pattern := range patterns {
		if adminFilter.MatchString(name) && !strings.HasPrefix(pattern, everything) {
			c.rules = append(c.rules, rule{pattern: pattern, admits: Administrators})
		} else if signInFilter.MatchString(name) {
			c.rules = append(c.rules, rule{pattern: pattern, admits: Users})
		}
	}
	r.chains = append(r.chains, c)
}

const everything = "/**"

// Admitted returns who may request a function. ok is false if it has no known URL.
func (r *Rules) Admitted(f *ir.Func) (who Audience, ok bool) {
	routes := r.Routes(f)
	who = Administrators
	for _, route := range routes {
		who = min(who, r.admitted(route, f.File))
	}
	return who, len(routes) > 0
}

func (r *Rules) admitted(route Route, file *ir.File) (who Audience) {
	var scoped, others []Audience
	for _, c := range r.chains {
		switch {
		case !c.applies(file):
		case !c.rival:
			who = max(who, c.admitted(route))
		case c.scope == nil:
			others = append(others, c.admitted(route))
		case slices.ContainsFunc(c.scope, route.matches):
			scoped = append(scoped, c.admitted(route))
		}
	}
	if scoped == nil {
		scoped = others
	}
	if scoped == nil {
		return who
	}
	return max(who, slices.Min(scoped))
}

func (c chain) admitted(route Route) Audience {
	who := Administrators
	for _, rule := range c.rules {
		switch {
		case !route.matches(rule.pattern):
		case len(rule.methods) == 0, slices.Contains(rule.methods, route.Method):
			return min(who, rule.admits)
		case route.Method == "":
			who = min(who, rule.admits) // the other methods go on to later rules
		}
	}
	return Anyone
}

func (route Route) matches(pattern string) bool {
	return matches(segments(pattern), segments(route.Path))
}

func segments(url string) []string {
	return strings.FieldsFunc(url, func(c rune) bool { return c == '/' })
}

func matches(pattern, url []string) bool {
	switch {
	case len(pattern) == 0:
		return len(url) == 0
	case pattern[0] == "**":
		return matches(pattern[1:], url) || len(url) > 0 && matches(pattern, url[1:])
	case len(url) == 0:
		return false
	}
	fits, _ := path.Match(pattern[0], url[0])
	return (fits || pattern[0][0] == '{') && matches(pattern[1:], url[1:])
}
