package java

import (
	"bytes"
	"encoding/xml"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// A descriptor is a web.xml, or a file of Spring Security's.
type descriptor struct {
	Servlets    []component `xml:"servlet"`
	Served      []component `xml:"servlet-mapping"`
	Filters     []component `xml:"filter"`
	Filtered    []component `xml:"filter-mapping"`
	Constraints []struct {
		Resources []component `xml:"web-resource-collection"`
		Roles     []string    `xml:"auth-constraint>role-name"`
	} `xml:"security-constraint"`
	Intercepted []struct {
		Pattern string `xml:"pattern,attr"`
		Method  string `xml:"method,attr"`
		Access  string `xml:"access,attr"`
	} `xml:"http>intercept-url"`
}

type component struct {
	Servlet      string   `xml:"servlet-name"`
	ServletClass string   `xml:"servlet-class"`
	Filter       string   `xml:"filter-name"`
	FilterClass  string   `xml:"filter-class"`
	Patterns     []string `xml:"url-pattern"`
	Methods      []string `xml:"http-method"`
}

// readDescriptors records who may request which URLs. A file that cannot be read restricts nobody.
func (w *world) readDescriptors(opts batch.Options) {
	for _, file := range opts.Others {
		if name := path.Base(file); name != "web.xml" && (path.Ext(name) != ".xml" || !strings.Contains(strings.ToLower(name), "security")) {
			continue
		}
		text, err := opts.Root.Read(file)
		decoder, d := xml.NewDecoder(bytes.NewReader(text)), &descriptor{}
		decoder.Strict, decoder.CharsetReader = false, func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
		if err == nil && decoder.Decode(d) == nil {
			w.prog.Deployments = append(w.prog.Deployments, d.deployment(file))
		}
	}
}

var moduleFolder = regexp.MustCompile(`^(.*?)(?:src/main/|(?:[^/]+/)?WEB-INF/|[^/]+$)`)

func (d *descriptor) deployment(file string) *ir.Deployment {
	made := &ir.Deployment{Folder: moduleFolder.FindStringSubmatch(file)[1], Ordered: len(d.Intercepted) > 0, Servlets: map[string][]string{}}
	classes := map[[2]string]string{}
	for _, c := range append(d.Servlets, d.Filters...) {
		classes[c.name()] = strings.TrimSpace(c.ServletClass + c.FilterClass)
	}
	for _, m := range d.Served {
		made.Servlets[classes[m.name()]] = append(made.Servlets[classes[m.name()]], m.patterns()...)
	}
	for _, m := range d.Filtered {
		for _, pattern := range m.patterns() {
			if class := classes[[2]string{1: m.name()[1]}]; class != "" {
				made.Rules = append(made.Rules, ir.URLRule{Pattern: pattern, Filter: class})
			}
		}
	}
	for _, c := range d.Constraints {
		for _, r := range c.Resources {
			for _, pattern := range r.patterns() {
				made.Rules = append(made.Rules, ir.URLRule{Pattern: pattern, Methods: trimmed(r.Methods), Roles: trimmed(c.Roles)})
			}
		}
	}
	for _, i := range d.Intercepted {
		made.Rules = append(made.Rules, ir.URLRule{Pattern: i.Pattern, Methods: strings.Fields(i.Method), Roles: rolesIn(i.Access)})
	}
	return made
}

func (c component) name() [2]string {
	return [2]string{strings.TrimSpace(c.Servlet), strings.TrimSpace(c.Filter)}
}

func (c component) patterns() []string {
	patterns := trimmed(c.Patterns)
	for i, pattern := range patterns {
		patterns[i] = ir.ServletPattern(pattern)
	}
	return patterns
}

func trimmed(texts []string) []string { return strings.Fields(strings.Join(texts, " ")) }

var (
	roleTest   = regexp.MustCompile(`^has(?:Any)?(?:Role|Authority)\(([^()]*)\)$|^([\w:, -]+)$`)
	openAccess = regexp.MustCompile(`(?i)permitAll|anonymous`)
)

// rolesIn returns those that an "access" attribute admits.
func rolesIn(access string) []string {
	if openAccess.MatchString(access) {
		return nil
	}
	if m := roleTest.FindStringSubmatch(strings.TrimSpace(access)); m != nil {
		return strings.FieldsFunc(m[1]+m[2], func(c rune) bool { return strings.ContainsRune(`', `, c) })
	}
	return []string{"*"}
}
