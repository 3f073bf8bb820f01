package coverage

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/report"
	"github.com/spoor-sast/spoor/taint"
)

// Routes and checks are read by the names that most frameworks share. They only describe an entry
// point, and no finding depends on them.

var verbs = []string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "ALL"}

var accessName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)auth|log(ged)?_?in|role|permi|privile|guard|admin|jwt|secured|protect|api_?key|token|anonymous|denyall`)
})

func (s *survey) entryPoints() (entries []report.EntryPoint) {
	// The answer is the same for every function with the annotation.
	modelled := map[string]bool{}
	declares := func(f *ir.Func) bool {
		return slices.ContainsFunc(f.Annotations, func(a ir.Annotation) bool {
			is, asked := modelled[a.Name]
			if !asked {
				is = verbOf(a) != "" && s.covers(f.File.Language, a.Name)
				modelled[a.Name] = is
			}
			return is
		}) && (!f.Abstract || f.Class == nil || !slices.ContainsFunc(f.Class.Annotations, isClient))
	}
	for _, e := range s.result.Taint.EntryPoints(declares) {
		entry := report.EntryPoint{Location: s.locate(e.Func.File, e.Func.Span), Function: nameOf(e.Func), Callers: "anyone", Checks: s.checks(e)}
		switch {
		case e.AdminOnly:
			entry.Callers = "administrator"
		case e.Source != nil && e.Source.Label != "remote":
			entry.Callers = e.Source.Label
		}
		for _, entry.Route = range s.routes(e) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// isClient reports whether an annotation makes an interface's routes those of another server.
func isClient(a ir.Annotation) bool { return strings.HasSuffix(a.Name, "Client") }

func nameOf(f *ir.Func) string {
	if f.Class != nil && f.Name != "" {
		return simple(f.Class.Name) + "." + f.Name
	}
	return f.Name
}

func simple(name string) string { return name[strings.LastIndexAny(name, ".:")+1:] }

// verbOf returns the HTTP method that an annotation routes, "ALL" for any, or "".
func verbOf(a ir.Annotation) string {
	name, mapping := strings.CutSuffix(simple(a.Name), "Mapping")
	switch verb := strings.ToUpper(name); {
	case mapping && name == "Request":
		return cmp.Or(simple(a.Args["method"]), "ALL")
	case slices.Contains(verbs, verb) && !strings.Contains(a.Name, ".ibatis."):
		return verb
	}
	return ""
}

func annotationsOf(f *ir.Func) []ir.Annotation {
	if f.Class == nil {
		return f.Annotations
	}
	return slices.Concat(f.Class.Annotations, f.Annotations)
}

// routes returns at least one text, which is empty if nothing is known.
func (s *survey) routes(e taint.EntryPoint) (routes []string) {
	for _, p := range e.Paths {
		switch verb := s.verbOfCall(e.Registered); {
		case verb != "":
			routes = append(routes, verb+" "+cmp.Or(p, "/*"))
		case strings.HasPrefix(p, "/"):
			routes = append(routes, "ALL "+p)
		}
	}
	if routes == nil {
		return []string{cmp.Or(annotatedRoute(e.Func), fileRoute(e.Func), s.registration(e))}
	}
	return routes
}

var methodOption = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\bmethod\s*:\s*\[?\s*["'](\w+)`) })

// verbOfCall returns the HTTP method that a call is named for or is given as an option, or "".
func (s *survey) verbOfCall(id ir.ID) string {
	f, v := s.result.Program.At(id)
	call := f.Instrs[v].Call()
	if call == nil {
		return ""
	}
	name := call.Name
	if name == "route" && len(call.ArgSpans) == 1 {
		if m := methodOption().FindStringSubmatch(f.File.Source(call.ArgSpans[0])); m != nil {
			name = m[1]
		}
	}
	return verbOf(ir.Annotation{Name: name})
}

// annotatedRoute joins the paths that the annotations of a class and its method give.
func annotatedRoute(f *ir.Func) string {
	verb, outer, inner := "", "", ""
	for _, a := range annotationsOf(f) {
		// Of several paths, the first will do.
		p, _, _ := strings.Cut(cmp.Or(a.Args["value"], a.Args["path"], a.Args["urlPatterns"], a.Args["uri"]), ",")
		switch name := simple(a.Name); {
		case name == "Controller" && !strings.Contains(a.Name, ".stereotype."):
			outer = p
		case name == "WebServlet":
			verb, outer = cmp.Or(verbOf(ir.Annotation{Name: strings.TrimPrefix(f.Name, "do")}), "ALL"), p
		case name == "Path", verbOf(a) != "":
			verb, inner = cmp.Or(verbOf(a), verb), inner+"/"+p
		}
	}
	// A class's path alone routes none of its methods.
	if verb == "" || outer == "" && !slices.ContainsFunc(f.Annotations, func(a ir.Annotation) bool { return verbOf(a) != "" }) {
		return ""
	}
	return verb + " " + path.Join("/", outer, inner)
}

var routedFile = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:^|/)(?:pages(/.*?)(?:/index)?|app(/.*?|)/(?:route|page)|routes(/.*?|)/\+[\w.]+?|server(/api/.*?)(?:/index)?|app/routes(/.*?)(?:/route)?)\.\w+$`)
})

// fileRoute returns the route that the place of a file gives the functions at its top.
func fileRoute(f *ir.Func) string {
	if f.Parent == nil || !f.Parent.Init {
		return ""
	}
	m := routedFile().FindStringSubmatch(f.File.Path)
	if m == nil {
		return ""
	}
	// A folder in parentheses only groups routes.
	segments := slices.DeleteFunc(strings.Split(strings.Join(m[1:], ""), "/"), func(name string) bool {
		return strings.HasPrefix(name, "(") && strings.HasSuffix(name, ")")
	})
	route := cmp.Or(strings.Join(segments, "/"), "/")
	if ext := path.Ext(route); verbOf(ir.Annotation{Name: ext}) != "" {
		return verbOf(ir.Annotation{Name: ext}) + " " + strings.TrimSuffix(route, ext)
	}
	return cmp.Or(verbOf(ir.Annotation{Name: f.Name}), "ALL") + " " + route
}

// registration names the annotation or the call that hands a function to a library.
func (s *survey) registration(e taint.EntryPoint) string {
	for _, a := range slices.Backward(annotationsOf(e.Func)) {
		if s.covers(e.Func.File.Language, a.Name) && !strings.HasPrefix(a.Name, "java.") && !accessName().MatchString(simple(a.Name)) {
			return spell(a)
		}
	}
	if e.Registered == 0 {
		return ""
	}
	f, v := s.result.Program.At(e.Registered)
	call := f.Instrs[v].Call()
	if call == nil || call.Name == "" {
		return ""
	}
	if len(call.ArgSpans) > 1 {
		if first := f.File.Source(call.ArgSpans[0]); !strings.ContainsAny(first, "\n({") {
			return call.Name + "(" + clip(first) + ")"
		}
	}
	return call.Name + "()"
}

func spell(a ir.Annotation) string {
	if value := a.Args["value"]; value != "" {
		return "@" + simple(a.Name) + "(" + clip(value) + ")"
	}
	return "@" + simple(a.Name)
}

func clip(text string) string {
	const width = 60
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > width {
		return string(runes[:width]) + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}

func (s *survey) checks(e taint.EntryPoint) (checks []string) {
	for _, a := range annotationsOf(e.Func) {
		if name := simple(a.Name); accessName().MatchString(name) && !strings.HasPrefix(name, "Api") {
			checks = append(checks, spell(a))
		}
	}
	for _, id := range e.Middleware {
		f, v := s.result.Program.At(id)
		text := f.File.Source(f.Instrs[v].Span)
		if made := f.Instrs[v].Closure(); made != nil {
			text = made.Name
		}
		if name, _, _ := strings.Cut(text, "("); accessName().MatchString(name) && !slices.Contains(checks, clip(text)) {
			checks = append(checks, clip(text))
		}
	}
	return checks
}
