package urls

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
)

// Route is a request that a function answers.
type Route struct {
	Method string // empty for any
	Path   string
}

var (
	methods    = []string{"GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS"}
	servedPage = regexp.MustCompile(`(?:^|/)(?:webapp|WebContent|WebRoot|web)(/.*\.jspx?)$`)
)

// Routes returns those that annotations, a descriptor or the place of a page give a function.
func (r *Rules) Routes(f *ir.Func) (routes []Route) {
	if m := servedPage.FindStringSubmatch(f.File.Path); m != nil && f.View != "" && !strings.HasPrefix(m[1], "/WEB-INF/") {
		return []Route{{Path: m[1]}}
	}
	if f.Class == nil || f.Name == "" {
		return nil
	}
	if verb := strings.ToUpper(strings.TrimPrefix(f.Name, "do")); f.Name == "service" || strings.HasPrefix(f.Name, "do") && slices.Contains(methods, verb) {
		for _, pattern := range r.served(f.Class) {
			routes = append(routes, Route{strings.TrimPrefix(verb, "SERVICE"), pattern})
		}
	}
	method, inner, mapped := mapping(f.Annotations)
	if !mapped {
		return routes
	}
	_, outer, _ := mapping(f.Class.Annotations)
	for _, o := range outer {
		for _, i := range inner {
			routes = append(routes, Route{method, path.Join("/", o, i)})
		}
	}
	return routes
}

// served returns the patterns of a servlet.
func (r *Rules) served(c *ir.Class) []string {
	patterns := annotatedPatterns(c, "WebServlet")
	for _, d := range r.Deployments {
		patterns = append(patterns, d.Servlets[c.Name]...)
	}
	return patterns
}

func annotatedPatterns(c *ir.Class, annotation string) (patterns []string) {
	for _, a := range c.Annotations {
		if given := cmp.Or(a.Args["value"], a.Args["urlPatterns"]); dotted.Last(a.Name) == annotation && given != "" {
			for pattern := range strings.SplitSeq(given, ",") {
				patterns = append(patterns, ir.ServletPattern(pattern))
			}
		}
	}
	return patterns
}

// mapping returns the method and at least one path that Spring's or JAX-RS's annotations give.
func mapping(annotations []ir.Annotation) (method string, paths []string, mapped bool) {
	paths = []string{""}
	for _, a := range annotations {
		name, spring := strings.CutSuffix(dotted.Last(a.Name), "Mapping")
		if name == "Path" || spring && (name == "Request" || slices.Contains(methods, strings.ToUpper(name))) {
			paths, mapped = strings.Split(cmp.Or(a.Args["value"], a.Args["path"]), ","), true
		}
		if spring {
			name = strings.ToUpper(name)
		}
		if given := a.Args["method"]; name == "REQUEST" && !strings.Contains(given, ",") {
			name = dotted.Last(given)
		}
		if slices.Contains(methods, name) {
			method, mapped = name, true
		}
	}
	return method, paths, mapped
}
