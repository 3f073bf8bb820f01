package manifest

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

const pomFile = "pom.xml"

type coordinates struct {
	Group    string `xml:"groupId"`
	Artifact string `xml:"artifactId"`
	Version  string `xml:"version"`
}

type pomDependency struct {
	coordinates
	Scope string `xml:"scope"`
}

// A section is what a project and each of its profiles may hold.
type section struct {
	Properties struct {
		List []struct {
			XMLName xml.Name
			Value   string `xml:",chardata"`
		} `xml:",any"`
	} `xml:"properties"`
	Dependencies []pomDependency `xml:"dependencies>dependency"`
	Managed      []pomDependency `xml:"dependencyManagement>dependencies>dependency"`
	Modules      []string        `xml:"modules>module"`
}

type pom struct {
	XMLName xml.Name `xml:"project"`
	coordinates
	section
	Parent struct {
		coordinates
		Path *string `xml:"relativePath"`
	} `xml:"parent"`
	Profiles []section `xml:"profiles>profile"`

	file string
}

func (s *Set) pomAt(file string) *pom {
	return load(s, file, func(data []byte) (*pom, error) {
		p := &pom{file: file}
		decoder := xml.NewDecoder(bytes.NewReader(data))
		decoder.Entity = xml.HTMLEntity
		// The text is UTF-8 by now, whatever its declaration says.
		decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
		err := decoder.Decode(p)
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, &syntaxError{syntax.Line, syntax.Msg}
		} else if errors.Is(err, io.EOF) {
			return nil, errors.New("it has no <project>")
		}
		p.Artifact, p.Parent.Artifact = strings.TrimSpace(p.Artifact), strings.TrimSpace(p.Parent.Artifact)
		p.Parent.Group = strings.TrimSpace(p.Parent.Group)
		p.Group, p.Version = cmp.Or(strings.TrimSpace(p.Group), p.Parent.Group), cmp.Or(p.Version, p.Parent.Version)
		return p, err
	})
}

// pomFrom follows a <module> or a <relativePath>, which names a file or its folder.
func (s *Set) pomFrom(p *pom, relative string) *pom {
	file := path.Join(path.Dir(p.file), strings.ReplaceAll(strings.TrimSpace(relative), `\`, "/"))
	if path.Ext(file) != ".xml" {
		file = path.Join(file, pomFile)
	}
	return s.pomAt(file)
}

// sibling finds a module by its name among those that are built together with p.
func (s *Set) sibling(p *pom, name string) *pom {
	for _, dir := range upwards(path.Dir(p.file)) {
		if found := s.reactor(dir)[name]; found != nil {
			return found
		}
	}
	return nil
}

// reactor returns the project in a folder and its modules at any depth, by name.
func (s *Set) reactor(dir string) map[string]*pom {
	if known, ok := s.reactors[dir]; ok {
		return known
	}
	modules, seen := map[string]*pom{}, map[*pom]bool{nil: true}
	for queue := []*pom{s.pomAt(path.Join(dir, pomFile))}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if seen[p] {
			continue
		}
		seen[p], modules[p.Group+":"+p.Artifact] = true, p
		for _, part := range append([]section{p.section}, p.Profiles...) {
			for _, module := range part.Modules {
				queue = append(queue, s.pomFrom(p, module))
			}
		}
	}
	s.reactors[dir] = modules
	return modules
}

// lineage returns a project and those of its parents that are in the repository.
func (s *Set) lineage(p *pom) (line []*pom) {
	for p != nil && !slices.Contains(line, p) {
		if line = append(line, p); p.Parent.Artifact == "" {
			break
		}
		relative := ".."
		if p.Parent.Path != nil {
			relative = *p.Parent.Path
		}
		parent := s.pomFrom(p, relative)
		if parent == nil || parent == p || parent.Artifact != p.Parent.Artifact || parent.Group != p.Parent.Group {
			parent = s.sibling(p, p.Parent.Group+":"+p.Parent.Artifact)
		}
		p = parent
	}
	return line
}

// A build is a project with what it inherits, and with at most one profile switched on.
type build struct {
	project  *pom
	sections []*section // the one that overrides the others comes first
}

// builds returns the build without a profile, and then one for each profile that could matter.
func (s *Set) builds(p *pom) []build {
	line := s.lineage(p)
	plain := build{project: p}
	for _, p := range line {
		plain.sections = append(plain.sections, &p.section)
	}
	all := []build{plain}
	for i, owner := range line {
		for j := range owner.Profiles {
			if profile := &owner.Profiles[j]; len(profile.Properties.List)+len(profile.Dependencies)+len(profile.Managed) > 0 {
				all = append(all, build{p, slices.Insert(slices.Clone(plain.sections), i, profile)})
			}
		}
	}
	return all
}

var pomProperty = regexp.MustCompile(`\$\{[^${}]*\}`)

// fill replaces the properties in a text. It gives "" if one has no value.
func (b build) fill(text string) string {
	for range limits.Substitutions {
		at := pomProperty.FindStringIndex(text)
		if at == nil {
			return strings.TrimSpace(text)
		}
		value, ok := b.property(text[at[0]+2 : at[1]-1])
		if !ok || len(value) > limits.VersionBytes {
			break
		}
		text = text[:at[0]] + strings.TrimSpace(value) + text[at[1]:]
	}
	return ""
}

func (b build) property(name string) (string, bool) {
	switch p := b.project; name {
	case "project.groupId", "pom.groupId":
		return p.Group, true
	case "project.artifactId", "pom.artifactId":
		return p.Artifact, true
	case "project.version", "pom.version":
		return p.Version, true
	case "project.parent.groupId", "parent.groupId":
		return p.Parent.Group, true
	case "project.parent.version", "parent.version":
		return p.Parent.Version, true
	}
	for _, part := range b.sections {
		for _, p := range slices.Backward(part.Properties.List) {
			if p.XMLName.Local == name {
				return p.Value, true
			}
		}
	}
	return "", false
}

func (b build) name(d pomDependency) string { return b.fill(d.Group) + ":" + b.fill(d.Artifact) }

// declared returns the version that a build gives a dependency of its own, and whether it has one.
func (s *Set) declared(b build, library string) (version string, found bool) {
	for _, part := range b.sections {
		for _, d := range slices.Backward(part.Dependencies) {
			if b.name(d) != library {
				continue
			}
			if found = true; strings.TrimSpace(d.Version) != "" {
				return b.fill(d.Version), true
			}
		}
	}
	version, managed := s.managed(b, library, map[*pom]bool{})
	return version, found || managed
}

// managed looks in <dependencyManagement>, and then in the bills of materials that this imports.
func (s *Set) managed(b build, library string, seen map[*pom]bool) (string, bool) {
	seen[b.project] = true
	var imports []string
	for _, part := range b.sections {
		for _, d := range part.Managed {
			if name := b.name(d); name == library && strings.TrimSpace(d.Version) != "" {
				return b.fill(d.Version), true
			} else if strings.TrimSpace(d.Scope) == "import" {
				imports = append(imports, name)
			}
		}
	}
	for _, name := range imports {
		if bom := s.sibling(b.project, name); bom != nil && !seen[bom] {
			if version, ok := s.managed(s.builds(bom)[0], library, seen); ok {
				return version, true
			}
		}
	}
	return "", false
}

// pomVersions takes the nearest declarations, as Maven does: the module's own, or else those of
// the modules that it depends on.
func (s *Set) pomVersions(dir, library string) (versions Versions) {
	first := s.pomAt(path.Join(dir, pomFile))
	if first == nil {
		return nil
	}
	seen := map[*pom]bool{first: true, nil: true}
	for level := []*pom{first}; len(level) > 0 && versions == nil; {
		var next []*pom
		for _, p := range level {
			builds := s.builds(p)
			versions = append(versions, s.acrossProfiles(builds, library)...)
			for _, part := range builds[0].sections {
				for _, d := range part.Dependencies {
					if other := s.sibling(p, builds[0].name(d)); !seen[other] && !d.forTests() {
						next, seen[other] = append(next, other), true
					}
				}
			}
		}
		level = next
	}
	return versions
}

func (s *Set) acrossProfiles(builds []build, library string) (versions Versions) {
	var texts []string
	for _, b := range builds {
		if version, ok := s.declared(b, library); ok && !slices.Contains(texts, version) {
			texts = append(texts, version)
		}
	}
	for i, text := range texts {
		// A build that lacks the version without a profile must have one switched on.
		if text != "" || i > 0 || len(texts) == 1 {
			versions = append(versions, jvmRange(text))
		}
	}
	return versions
}

func (d pomDependency) forTests() bool { return strings.TrimSpace(d.Scope) == "test" }

func (s *Set) pomDependencies(dir string) (list []Dependency) {
	p := s.pomAt(path.Join(dir, pomFile))
	if p == nil {
		return nil
	}
	seen := map[*section]bool{}
	for _, b := range s.builds(p) {
		for _, part := range b.sections {
			if seen[part] {
				continue
			}
			seen[part] = true
			for _, d := range part.Dependencies {
				version, _ := s.declared(b, b.name(d))
				list = append(list, Dependency{Maven, b.name(d), version, p.file, d.forTests()})
			}
		}
	}
	return list
}
