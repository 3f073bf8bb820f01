package oracle

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
)

//go:embed features runtime
var files embed.FS

// A feature is one construct of a language, as a template that computes a
// string from two others. features/README.md describes the notation.
type feature struct {
	name string
	// statements stand where the feature is used; members stand at the top level of the
	// program; module is a file of its own, named moduleName.
	statements, members, module, moduleName string
}

func (f *feature) hasBody() bool { return strings.Contains(f.statements+f.members+f.module, "$body") }

// captures reports whether the feature's body sees the variables around the feature.
func (f *feature) captures() bool { return strings.Contains(f.statements, "$body") }

// awaits reports whether the feature can stand only in an async function.
func (f *feature) awaits() bool { return strings.Contains(f.statements, "await ") }

func readFeatures(language string) ([]*feature, error) {
	names, err := fs.Glob(files, "features/"+language+"/*.txt")
	if err != nil {
		return nil, err
	}
	var features []*feature
	for _, name := range names {
		data, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		for _, text := range strings.Split("\n"+string(data), "\n## ")[1:] {
			f := parseFeature(text)
			if !strings.Contains(f.statements, "$r") {
				return nil, fmt.Errorf("%s: %s does not define $r", name, f.name)
			}
			features = append(features, f)
		}
	}
	return features, nil
}

func parseFeature(text string) *feature {
	f := &feature{}
	f.name, text, _ = strings.Cut(text, "\n")
	text, module, _ := strings.Cut(text, "-- file ")
	f.moduleName, f.module, _ = strings.Cut(module, "\n")
	f.statements, f.members, _ = strings.Cut(text, "-- members\n")
	f.statements, f.members = strings.TrimSpace(f.statements), strings.TrimSpace(f.members)
	return f
}
