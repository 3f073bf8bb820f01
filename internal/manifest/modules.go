package manifest

import (
	"encoding/json"
	"path"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
)

// ModuleLists are the files in which a folder declares the modules below it.
var ModuleLists = []string{pomFile, "settings.gradle", "settings.gradle.kts", packageFile, "pnpm-workspace.yaml", "lerna.json"}

var moduleSyntax = sync.OnceValue(func() (s struct{ xmlComment, module, include, quoted *regexp.Regexp }) {
	s.xmlComment = regexp.MustCompile(`(?s)<!--.*?-->`)
	s.module = regexp.MustCompile(`<(?:module|subproject)>\s*([^<]+?)\s*</`)
	s.include = regexp.MustCompile(`(?m)^\s*(?:include(?:Build)?|.*\.projectDir\s*=.*?[fF]ile)[\s(]+(?:\w+\s*,\s*)?((?:["'][^"'\n]+["'][\s,]*)+)`)
	s.quoted = regexp.MustCompile(`["']([^"'\n]+)["']`)
	return s
})

// Modules returns the folders, or globs of folders, that one of the ModuleLists declares. They are
// relative to its own. A file that is malformed declares none.
func Modules(name string, text []byte) (modules []string) {
	switch syntax := moduleSyntax(); name {
	case pomFile:
		for _, m := range syntax.module.FindAllSubmatch(syntax.xmlComment.ReplaceAll(text, nil), -1) {
			modules = append(modules, strings.TrimSuffix(string(m[1]), "/"+pomFile))
		}
	case "settings.gradle", "settings.gradle.kts":
		for _, list := range syntax.include.FindAllSubmatch(text, -1) {
			for _, m := range syntax.quoted.FindAllSubmatch(list[1], -1) {
				modules = append(modules, strings.ReplaceAll(strings.TrimPrefix(string(m[1]), ":"), ":", "/"))
			}
		}
	case "pnpm-workspace.yaml":
		var file struct{ Packages []string }
		_ = yaml.Unmarshal(text, &file)
		modules = file.Packages
	default:
		var file struct {
			Workspaces json.RawMessage
			Packages   []string
		}
		_ = json.Unmarshal(text, &file)
		if json.Unmarshal(file.Workspaces, &file.Packages) != nil {
			_ = json.Unmarshal(file.Workspaces, &file)
		}
		modules = file.Packages
	}
	for i, module := range modules {
		modules[i] = path.Clean(module)
	}
	return modules
}
