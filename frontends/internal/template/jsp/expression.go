package jsp

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/expr"
)

var (
	function    = regexp.MustCompile(`^([A-Za-z_]\w*:[A-Za-z_]\w*)\s*\(`)
	staticOwner = regexp.MustCompile(`^[A-Z]+[a-z]\w*$`)
	methodName  = regexp.MustCompile(`(\w+)\s*\(`)
)

var dialect = &expr.Dialect{Ternary: true, Primary: func(p *expr.Parser) *expr.Node {
	start, match := p.Offset, function.FindStringSubmatch(p.Text[p.Offset:p.End])
	if match == nil {
		return nil
	}
	p.Offset += len(match[0])
	return p.Node(expr.Special, start, match[1], p.Items(")")...)
}}

func (t *translator) own(n *expr.Node) emit.Code {
	switch _, bound := t.Variable(n.Name); {
	case n.Kind == expr.Special:
		return t.function(n)
	case n.Is(expr.Name, "param", "paramValues", "header", "headerValues", "cookie") && !bound:
		return emit.At(n.At, "request."+map[byte]string{'p': "getParameterMap()", 'h': `getHeader("")`, 'c': "getCookies()"}[n.Name[0]])
	case n.Is(expr.Name, "requestScope"):
		return emit.At(n.At, emit.Model)
	case n.Kind == expr.Name && n.Name != "pageContext":
		return t.attribute(n.At, n.Name)
	case n.Kind == expr.Member && n.Args[0].Kind == expr.Name:
		return t.scoped(n.At, n.Args[0].Name, n.Name)
	case n.Kind == expr.Index && n.Args[0].Kind == expr.Name && n.Args[1].Kind == expr.Text:
		return t.scoped(n.At, n.Args[0].Name, n.Args[1].Name)
	}
	return nil
}

// attribute returns the value of a name in the nearest scope that has it.
func (t *translator) attribute(at emit.Span, name string) emit.Code {
	found := t.Call(at, "attribute", emit.String(at, name), emit.At(at, "request"), emit.At(at, "pageContext"))
	if _, bound := t.Variable(name); !bound && t.setsAttributes {
		return found
	}
	// One variable for all the reads lets a test of one hold for the next.
	return emit.At(at, t.Hoist(at, name, found))
}

var scopes = map[string]string{"request": "request", "session": "request.getSession()", "application": "request.getServletContext()"}

// scoped translates an entry of one of the implicit maps.
func (t *translator) scoped(at emit.Span, scope, key string) emit.Code {
	call := func(method string) emit.Code { return emit.At(at, method+"("+emit.Quote(key)+")") }
	switch scope {
	case "param":
		// No request comes straight to such a page, and what its includer gives hides the request's own.
		if strings.Contains(t.Path, "WEB-INF/") && slices.Contains(t.site.passed[path.Base(t.Path)], key) {
			return t.Entry(at, "?"+key)
		}
		return call("request.getParameter")
	case "paramValues":
		return call("request.getParameterValues")
	case "header":
		return call("request.getHeader")
	case "initParam":
		return call("request.getServletContext().getInitParameter")
	case "pageScope":
		return t.attribute(at, key)
	case "requestScope", "sessionScope", "applicationScope":
		return call(scopes[strings.TrimSuffix(scope, "Scope")] + ".getAttribute")
	}
	return nil
}

func (t *translator) typed(n *expr.Node) emit.Code {
	switch {
	case n.Is(expr.Name, "pageContext"):
		return emit.At(n.At, "pageContext")
	case n.Is(expr.Member, "request") && n.Args[0].Is(expr.Name, "pageContext"):
		return emit.At(n.At, "request")
	case n.Kind == expr.Call && n.Args[0].Kind == expr.Member && n.Args[0].Args[0].Kind == expr.Name:
		// A capital and then a small letter start the name of a class that the page imports.
		class := n.Args[0].Args[0].Name
		if _, bound := t.Variable(class); !bound && staticOwner.MatchString(class) {
			return emit.At(n.At, class+"."+expr.JavaName(n.Args[0].Name)+"(", t.Values(n.Args[1:]), ")")
		}
	}
	return nil
}

// function translates prefix:name(arguments).
func (t *translator) function(n *expr.Node) emit.Code {
	prefix, name, _ := strings.Cut(n.Name, ":")
	args := t.Values(n.Args)
	for _, f := range t.site.descriptor(t.prefixes[prefix]).Functions {
		if method := methodName.FindStringSubmatch(f.Signature); strings.TrimSpace(f.Name) == name && method != nil && t.family(prefix) == "" {
			return emit.At(n.At, expr.JavaName(strings.TrimSpace(f.Class)+"."+method[1])+"(", args, ")")
		}
	}
	switch family := t.family(prefix); {
	case family == "encoder":
		return emit.At(n.At, "org.owasp.encoder.Encode."+expr.JavaName(name)+"(", args, ")")
	case family != "functions" || len(args) == 0:
		return t.Call(n.At, "function_"+name, args...)
	case name == "escapeXml":
		return t.Call(n.At, name, args...)
	case name == "length", name == "containsIgnoreCase":
		return t.Scalar(n.At, args...)
	case name == "join", strings.HasPrefix(name, "substring") && name != "substring":
		return t.Call(n.At, name, args[0])
	}
	return t.Method(n.At, args[0], name, args[1:]...)
}

// families are the libraries that are known, by a part of their URI, with the prefix that each usually has.
var families = [...]struct {
	name, prefix string
	uri          *regexp.Regexp
}{
	{"core", "c", regexp.MustCompile(`(jstl/|jakarta\.tags\.)core|(^|/)c(-rt)?\.tld$`)},
	{"functions", "fn", regexp.MustCompile(`(jstl/|jakarta\.tags\.)functions|(^|/)fn\.tld$`)},
	{"format", "fmt", regexp.MustCompile(`(jstl/|jakarta\.tags\.)fmt|(^|/)fmt(-rt)?\.tld$`)},
	{"sql", "sql", regexp.MustCompile(`(jstl/|jakarta\.tags\.)sql|(^|/)sql(-rt)?\.tld$`)},
	{"form", "form", regexp.MustCompile(`springframework\.org/tags/form|spring-form\.tld$`)},
	{"spring", "spring", regexp.MustCompile(`springframework\.org/tags$|spring\.tld$`)},
	{"struts", "s", regexp.MustCompile(`struts-tags`)},
	{"bean", "bean", regexp.MustCompile(`tags-bean|struts-bean`)},
	{"encoder", "e", regexp.MustCompile(`(?i)owasp.*encoder`)},
	{"jsp", "jsp", regexp.MustCompile(`/JSP/Page$`)},
}

// family names the known library of a prefix, or gives "".
func (t *translator) family(prefix string) string {
	l, declared := t.prefixes[prefix]
	for _, f := range families {
		if declared && f.uri.MatchString(l.uri) || !declared && f.prefix == prefix {
			return f.name
		}
	}
	return ""
}
