// Package source holds programs as text, and finds their functions and calls
// without Spoor's frontends, so that a score does not depend on what it measures.
package source

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Tree gives the text of each file by its slash-separated path.
type Tree map[string]string

var (
	scriptName   = regexp.MustCompile(`\.[cm]?[jt]sx?$`)
	manifestName = regexp.MustCompile(`(^|/)(lombok\.config|pnpm-workspace\.yaml|(package|lerna|rush|[jt]sconfig[^/]*)\.json)$|\.(xml|gradle|kts|toml)$`)
	javaTest     = regexp.MustCompile(`(^|/)src/(test|it)/`)
	scriptTest   = regexp.MustCompile(`(^|/)(tests?|__tests__|__mocks__|e2e|cypress)/|\.(test|spec|min|d)\.\w+$`)
)

// IsJava reports whether the file is Java source.
func IsJava(name string) bool { return path.Ext(name) == ".java" }

// IsScript reports whether the file is JavaScript or TypeScript.
func IsScript(name string) bool { return scriptName.MatchString(name) }

// Runs reports whether the file is code of the application itself, and not a test.
func Runs(name string) bool {
	return IsJava(name) && !javaTest.MatchString(name) || IsScript(name) && !scriptTest.MatchString(name)
}

// Read returns the source files, scripts and manifests under a folder. It leaves out
// .gitignore files, which in a copy without git's index would hide tracked files.
func Read(dir string) (Tree, error) {
	tree := Tree{}
	root := os.DirFS(dir)
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		named := IsJava(name) || IsScript(name) || manifestName.MatchString(name)
		if !entry.Type().IsRegular() || !named && path.Ext(name) != "" {
			return nil
		}
		data, err := fs.ReadFile(root, name)
		if text := string(data); named || strings.HasPrefix(text, "#!") {
			tree[name] = text
		}
		return err
	})
	return tree, err
}

// Write creates the files under a folder.
func (t Tree) Write(dir string) error {
	for name, text := range t {
		name = filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// Names returns the paths in order.
func (t Tree) Names() []string { return slices.Sorted(maps.Keys(t)) }
