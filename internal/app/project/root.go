package project

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/gitbase"
)

const configName = "spoor.toml"

// projectFiles mark the folder of a project.
var projectFiles = []string{
	configName, "package.json", "tsconfig.json", "jsconfig.json", "tsconfig.base.json", "pnpm-workspace.yaml",
	"pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts",
}

// findRoot settles Root and Repository. Unless it is given, the root is that of the project around the paths.
func (p *Project) findRoot() error {
	named := p.Root != ""
	p.Include, p.Exclude = withSlashes(p.Include), withSlashes(p.Exclude)
	common, err := frontends.FindRoot(p.Root, p.Paths)
	if err != nil {
		return err
	}
	repository, versioned := gitbase.Root(common)
	if p.Root = common; !named {
		p.Root = projectAround(common, repository)
	}
	if p.Repository = p.Root; versioned {
		p.Repository = repository
	}
	if below, err := filepath.Rel(p.Root, common); err == nil && below != "." {
		if len(p.Paths) == 0 {
			p.Paths = []string{"."}
		}
		p.Include, p.Exclude = alsoFrom(below, p.Include), alsoFrom(below, p.Exclude)
	}
	return nil
}

// projectAround returns the nearest folder with a spoor.toml, or else the outermost project, from
// dir up to top. Where top is "", it goes up to the current folder, or else to the nearest project.
func projectAround(dir, top string) string {
	if here, err := frontends.FindRoot(".", nil); top == "" && err == nil && holds(here, dir) && here != dir {
		top = here
	}
	root := dir
	for at := dir; top != "" || at == dir || !shared(at); at = filepath.Dir(at) {
		has := func(name string) bool {
			info, err := os.Stat(filepath.Join(at, name))
			return err == nil && !info.IsDir()
		}
		if slices.ContainsFunc(projectFiles, has) {
			if root = at; top == "" || has(configName) {
				break
			}
		}
		if at == top || at == filepath.Dir(at) {
			break
		}
	}
	return root
}

func holds(dir, path string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}

// shared reports whether a folder holds unrelated things, so that a file in it says nothing of those below.
func shared(dir string) bool {
	info, err := os.Stat(dir)
	if err != nil || dir == filepath.Dir(dir) || runtime.GOOS != "windows" && info.Mode().Perm()&0o002 != 0 {
		return true
	}
	home, _ := os.UserHomeDir()
	return slices.ContainsFunc([]string{home, os.TempDir()}, func(name string) bool {
		other, _ := os.Stat(name)
		return os.SameFile(info, other)
	})
}

// withSlashes reads a backslash in the caller's globs as Windows does. Elsewhere it stays an escape.
func withSlashes(globs []string) []string {
	globs = slices.Clone(globs)
	for i, glob := range globs {
		globs[i] = filepath.ToSlash(glob)
	}
	return globs
}

// alsoFrom lets the caller's globs start at the folder that was named, as well as at the root above it.
func alsoFrom(folder string, globs []string) []string {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`, ",", `\,`)
	globs = slices.Clone(globs)
	for i, glob := range globs {
		if strings.Contains(strings.TrimSuffix(glob, "/"), "/") && !strings.HasPrefix(glob, "**/") {
			globs[i] = "{," + escape.Replace(filepath.ToSlash(folder)) + "/}" + strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/")
		}
	}
	return globs
}
