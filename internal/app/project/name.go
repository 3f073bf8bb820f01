package project

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
)

var gradleName = regexp.MustCompile(`(?m)^\s*rootProject\.name\s*=\s*['"]([^'"$\n]+)['"]`)

// Name returns what the manifest at the root calls the project, or else the name of the root.
// A manifest that cannot be read is reported by the stage that needs it.
func (p *Project) Name() string {
	const longest = 100
	read := func(file string) string {
		data, _ := frontends.ReadSideFile(p.Root, file)
		return string(data)
	}
	var named struct {
		Name     string `xml:"-"`
		Artifact string `xml:"artifactId" json:"-"`
	}
	_ = json.Unmarshal([]byte(read("package.json")), &named)
	pom := xml.NewDecoder(strings.NewReader(read("pom.xml")))
	pom.Strict, pom.CharsetReader = false, func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	_ = pom.Decode(&named)
	gradle := append(gradleName.FindStringSubmatch(read("settings.gradle")+"\n"+read("settings.gradle.kts")), "", "")[1]
	if name := cmp.Or(strings.TrimSpace(named.Artifact), gradle, named.Name); name != "" && len(name) <= longest {
		return name
	}
	return filepath.Base(p.Root)
}
