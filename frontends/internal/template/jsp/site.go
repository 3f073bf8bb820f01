package jsp

import (
	"bytes"
	"encoding/xml"
	"io"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Site is what each page must know of the others. Translate only reads it.
type Site struct {
	api      string // "javax" or "jakarta"
	pages    map[string]*outline
	prefixes map[string]library // as any page declares them, since web.xml may add a page to every other
	tags     map[string]*tagLibrary
	// passed has the names of the parameters that pages give to the one that they include, by its name.
	passed map[string][]string
	// readers has the simple names of the classes that read the body of their tag.
	readers map[string]bool
}

// A library is where the tags of a prefix come from.
type library struct{ uri, folder string }

// An outline is what the directives and the scriptlets of a page say.
type outline struct {
	imports             []string
	prefixes            map[string]library
	includes, includers []string
	variables           []variable // that the outermost block of its scriptlets declares
	code                string     // of its scriptlets and expressions
}

type variable struct{ typ, name string }

var (
	comment   = regexp.MustCompile(`(?s)<%--.*?--%>`)
	directive = regexp.MustCompile(`(?s)<%@\s*(\w+)(.*?)%>|<jsp:directive\.(\w+)([^>]*)>`)
	setting   = regexp.MustCompile(`([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')`)
	namespace = regexp.MustCompile(`\sxmlns:([\w.-]+)\s*=\s*["']((?:http://(?:java\.sun\.com|xmlns\.jcp\.org)/js[pt]|urn:jsp|jakarta\.tags|http://www\.springframework\.org/tags)[^"']*)`)
	scriptlet = regexp.MustCompile(`(?s)<%([^@!].*?)%>`)
	inclusion = regexp.MustCompile(`(?s)<(?:jsp:include|jsp:forward|\w+:import)\s[^>]*?(?:page|url)\s*=\s*["']([^"'?]+)[^>]*?[^/]>(.*?)</(?:jsp:include|jsp:forward|\w+:import)`)
	parameter = regexp.MustCompile(`<\w+:param\s[^>]*?name\s*=\s*["']([^"']+)`)
)

func settings(text string) map[string]string {
	found := map[string]string{}
	for _, match := range setting.FindAllStringSubmatch(text, -1) {
		if value := match[2] + match[3]; match[1] == "import" && found["import"] != "" {
			found["import"] += "," + value
		} else {
			found[match[1]] = value
		}
	}
	return found
}

// NewSite reads the pages, the tag library descriptors and the Java files of a scan, each by its path.
func NewSite(pages map[string]string, descriptors, classes map[string][]byte) *Site {
	s := &Site{api: "javax", pages: map[string]*outline{}, prefixes: map[string]library{}, tags: map[string]*tagLibrary{}, passed: map[string][]string{}}
	s.readers = map[string]bool{}
	for file, text := range classes {
		if bytes.Contains(text, []byte("jakarta.servlet")) {
			s.api = "jakarta"
		}
		if len(descriptors) > 0 && bytes.Contains(text, []byte("odyContent")) && bytes.Contains(text, []byte(".getString()")) {
			s.readers[strings.TrimSuffix(path.Base(file), ".java")] = true
		}
	}
	paths := slices.Sorted(maps.Keys(pages))
	for _, file := range paths {
		s.pages[file] = &outline{prefixes: map[string]library{}}
	}
	for _, file := range paths {
		s.read(file, comment.ReplaceAllString(pages[file], ""))
	}
	for _, file := range slices.Sorted(maps.Keys(descriptors)) {
		decoder, l := xml.NewDecoder(bytes.NewReader(descriptors[file])), &tagLibrary{}
		decoder.Strict, decoder.CharsetReader = false, func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
		// The tags of a descriptor that cannot be read are those of an unknown library.
		if decoder.Decode(l) == nil {
			s.tags[strings.TrimSpace(l.URI)], s.tags[path.Base(file)] = l, l
		}
	}
	return s
}

func (s *Site) read(file, text string) {
	o := s.pages[file]
	for _, match := range directive.FindAllStringSubmatch(text, -1) {
		switch given := settings(match[2] + match[4]); match[1] + match[3] {
		case "page", "tag":
			o.imports = append(o.imports, strings.FieldsFunc(given["import"], func(r rune) bool { return r == ',' || r == ';' })...)
		case "taglib":
			o.prefixes[given["prefix"]] = library{given["uri"], given["tagdir"]}
		case "include":
			if other := s.resolve(file, given["file"]); other != "" {
				o.includes, s.pages[other].includers = append(o.includes, other), append(s.pages[other].includers, file)
			}
		}
	}
	for _, match := range namespace.FindAllStringSubmatch(text, -1) {
		if folder, ok := strings.CutPrefix(match[2], "urn:jsptagdir:"); ok {
			o.prefixes[match[1]] = library{folder: folder}
		} else {
			o.prefixes[match[1]] = library{uri: strings.TrimPrefix(match[2], "urn:jsptld:")}
		}
	}
	maps.Copy(s.prefixes, o.prefixes)
	var statements, all strings.Builder
	for _, match := range scriptlet.FindAllStringSubmatch(text, -1) {
		if all.WriteString(match[1] + "\n"); match[1][0] != '=' {
			statements.WriteString(match[1] + "\n")
		}
	}
	o.code, o.variables = all.String(), outermostVariables(statements.String())
	for _, match := range inclusion.FindAllStringSubmatch(text, -1) {
		for _, name := range parameter.FindAllStringSubmatch(match[2], -1) {
			s.passed[path.Base(match[1])] = append(s.passed[path.Base(match[1])], name[1])
		}
	}
}

// resolve returns the page that a directive names, or "". The application's root is any folder above.
func (s *Site) resolve(from, name string) string {
	for dir := path.Dir(from); ; dir = path.Dir(dir) {
		if file := path.Join(dir, name); s.pages[file] != nil && file != from {
			return file
		} else if dir == "." || dir == "/" || !strings.HasPrefix(name, "/") {
			return ""
		}
	}
}

// reach returns a page and those that one kind of link leads to from it.
func (s *Site) reach(from []string, links func(*outline) []string) []string {
	found := slices.Clone(from)
	for i := 0; i < len(found); i++ {
		for _, next := range links(s.pages[found[i]]) {
			if !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

func (s *Site) below(files ...string) []string {
	return s.reach(files, func(o *outline) []string { return o.includes })
}

// joined returns the pages that the server may compile into one class with a page, that one first.
func (s *Site) joined(file string) []string {
	return s.below(s.reach([]string{file}, func(o *outline) []string { return o.includers })...)
}

// shared returns the variables of some pages that the code of others names.
func (s *Site) shared(declaring, reading []string) (found []variable) {
	for _, file := range declaring {
		for _, v := range s.pages[file].variables {
			named := func(other string) bool { return other != file && hasWord(s.pages[other].code, v.name) }
			if !slices.ContainsFunc(found, func(known variable) bool { return known.name == v.name }) && slices.ContainsFunc(reading, named) {
				found = append(found, v)
			}
		}
	}
	return found
}

// inputs returns the variables that a page has from those that include it.
func (s *Site) inputs(file string) []variable {
	own := s.below(file)
	others := slices.DeleteFunc(s.joined(file), func(other string) bool { return slices.Contains(own, other) })
	return slices.DeleteFunc(s.shared(others, own), func(v variable) bool {
		return slices.ContainsFunc(own, func(other string) bool {
			return slices.ContainsFunc(s.pages[other].variables, func(mine variable) bool { return mine.name == v.name })
		})
	})
}

// outputs returns the variables that a page leaves to those that include it.
func (s *Site) outputs(file string) []variable {
	if len(s.pages[file].includers) == 0 {
		return nil
	}
	return s.shared(s.below(file), s.joined(file))
}

// A tagLibrary is a descriptor.
type tagLibrary struct {
	URI  string `xml:"uri"`
	Tags []struct {
		Name     string `xml:"name"`
		Class    string `xml:"tag-class"`
		OldClass string `xml:"tagclass"`
	} `xml:"tag"`
	Files []struct {
		Name string `xml:"name"`
		Path string `xml:"path"`
	} `xml:"tag-file"`
	Functions []struct {
		Name      string `xml:"name"`
		Class     string `xml:"function-class"`
		Signature string `xml:"function-signature"`
	} `xml:"function"`
}

func (s *Site) descriptor(l library) *tagLibrary {
	if found := s.tags[l.uri]; found != nil && l.uri != "" {
		return found
	} else if found := s.tags[path.Base(l.uri)]; found != nil {
		return found
	}
	return &tagLibrary{}
}
