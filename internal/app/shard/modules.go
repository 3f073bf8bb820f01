package shard

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A manifest is what one build file says of the module in its folder. Names
// carry their ecosystem, so that an npm package and a jar never share one.
type manifest struct {
	names []string // by which others depend on it
	needs []string
	// parent is the name of a module whose needs are also this one's.
	parent string
	// passes lists needs that it gives to the modules in the folders below it.
	passes []string
}

var manifestReaders = map[string]func(dir string, data []byte) (manifest, error){
	"pom.xml":          readPOM,
	"build.gradle":     readGradle,
	"build.gradle.kts": readGradle,
	"package.json":     readPackage,
}

func readPOM(_ string, data []byte) (manifest, error) {
	type dependency struct {
		Artifact string `xml:"artifactId"`
		Scope    string `xml:"scope"`
	}
	var pom struct {
		Artifact string       `xml:"artifactId"`
		Parent   string       `xml:"parent>artifactId"`
		Direct   []dependency `xml:"dependencies>dependency"`
		Profiled []dependency `xml:"profiles>profile>dependencies>dependency"`
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.Strict = false
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(&pom); err != nil {
		return manifest{}, err
	}
	// A property stands for any text, which errs towards more dependencies.
	property := regexp.MustCompile(`\$\{[^}]*\}`)
	name := func(artifact string) string {
		return "jvm:" + property.ReplaceAllString(strings.TrimSpace(artifact), "*")
	}
	m := manifest{names: []string{name(pom.Artifact)}}
	if pom.Parent != "" {
		m.parent = name(pom.Parent)
	}
	for _, d := range slices.Concat(pom.Direct, pom.Profiled) {
		if strings.TrimSpace(d.Scope) != "test" {
			m.needs = append(m.needs, name(d.Artifact))
		}
	}
	return m, nil
}

var (
	gradleProject = regexp.MustCompile(`\bproject\s*\(((?:[^()]|\([^()]*\))+)\)|\bprojects((?:\.\w+)+)`)
	// gradlePath finds the path among the arguments of project: the first, or the one of that name.
	gradlePath = regexp.MustCompile(`(?:^|\bpath['"]?\s*(?:[:=]|to\b))\s*['"]([^'"$]+)['"]\s*(?:[,)\]]|$)`)
)

// readGradle reads a script without running it. A project goes by the last
// part of its path, in letters and digits alone, which is what project(':a:b-c'),
// projects.a.bC and the folder a/b-c have in common.
func readGradle(dir string, data []byte) (manifest, error) {
	name := func(project string) string {
		last := project[strings.LastIndexAny(project, ":./")+1:]
		return "gradle:" + strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(last))
	}
	m := manifest{names: []string{name(dir), "jvm:" + path.Base(dir)}}
	var script strings.Builder
	for line := range strings.Lines(string(data)) {
		if !strings.HasPrefix(strings.TrimSpace(line), "test") {
			script.WriteString(line)
		}
	}
	for _, match := range gradleProject.FindAllStringSubmatch(script.String(), -1) {
		project := match[2]
		if project == "" {
			// A path that is not written out stands for any.
			project = "*"
			if written := gradlePath.FindStringSubmatch(match[1]); written != nil {
				project = written[1]
			}
		}
		m.needs = append(m.needs, name(project))
	}
	// A script may configure the projects below it, and which ones is beyond reading.
	m.passes = m.needs
	return m, nil
}

func readPackage(_ string, data []byte) (manifest, error) {
	var pkg struct {
		Name                                                                  string
		Dependencies, DevDependencies, PeerDependencies, OptionalDependencies map[string]string
	}
	if err := json.Unmarshal(data, &pkg); err != nil {
		return manifest{}, err
	}
	m := manifest{names: []string{"npm:" + pkg.Name}}
	for _, dependencies := range []map[string]string{pkg.Dependencies, pkg.DevDependencies, pkg.PeerDependencies, pkg.OptionalDependencies} {
		for name := range dependencies {
			m.needs = append(m.needs, "npm:"+name)
		}
	}
	return m, nil
}
