package resolve

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
)

// project writes the manifests and returns a resolver of the files, with what it reported.
func project(t *testing.T, manifests map[string]string, files ...string) (*Resolver, []string) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range manifests {
		require.NoError(t, os.MkdirAll(filepath.Join(dir, path.Dir(name)), 0o750))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	root, err := sidefile.Open(dir)
	require.NoError(t, err)
	var reports []string
	r := New(root, files, func(path, message string) { reports = append(reports, path+": "+message) })
	return r, reports
}

func assertResolves(t *testing.T, r *Resolver, from string, want map[string]string) {
	t.Helper()
	for specifier, file := range want {
		assert.Equal(t, file, r.Resolve(from, specifier), specifier)
	}
}

func TestRelative(t *testing.T) {
	r, _ := project(t, map[string]string{"src/pkg/package.json": `{"main": "lib/start"}`},
		"index.js", "src/a.js", "src/b.ts", "src/both.js", "src/both/index.js", "src/c.service.tsx", "src/pkg/lib/start.js")
	assertResolves(t, r, "src/a.js", map[string]string{
		"./b": "src/b.ts", "./b.js": "src/b.ts", "./both": "src/both.js", "./both/": "src/both/index.js", "..": "index.js",
		"./c.service": "src/c.service.tsx", "./pkg": "src/pkg/lib/start.js", "./b?raw": "src/b.ts",
		"./missing": "", "../../outside": "", "b": "", "": "",
	})
	assert.Equal(t, []string{"src/b.ts", "src/both.js"}, r.Matching("src/a.js", "./b", ""))
}

func TestCompilerPaths(t *testing.T) {
	r, reports := project(t, map[string]string{
		"config/base.json": "\ufeff" + `{ /* a "comment" */ "compilerOptions": {
			"paths": {"@/*": ["../missing/*", "../app/src/*"], "@/special/*": ["../shared/*"], "here/*": ["${configDir}/src/*"],}, // more
		}, "url": "http://x/*"}`,
		"app/tsconfig.json":     `{"extends": ["@scope/not-installed", "../config/base"]}`,
		"old/jsconfig.json":     `{"compilerOptions": {"baseUrl": "."}}`,
		"web/tsconfig.json":     `{"references": [{"path": "./tsconfig.app.json"}]}`,
		"web/tsconfig.app.json": `{"compilerOptions": {"paths": {"~": ["./main"]}}}`,
	}, "app/src/a.ts", "shared/b.ts", "old/lib/c.js", "old/fs.js", "web/main.ts")
	assert.Empty(t, reports)
	assertResolves(t, r, "app/src/a.ts", map[string]string{"@/a": "app/src/a.ts", "@/special/b": "shared/b.ts", "here/a": "app/src/a.ts", "lib/c": ""})
	assertResolves(t, r, "old/lib/c.js", map[string]string{"lib/c": "old/lib/c.js", "fs": "", "@/a": ""})
	assertResolves(t, r, "web/main.ts", map[string]string{"~": "web/main.ts"})
}

func TestBadManifestsAreReported(t *testing.T) {
	endless := strings.Repeat("{,}", 60)
	r, reports := project(t, map[string]string{
		"a/package.json":   "{\n\"main\": oops}",
		"b/tsconfig.json":  `{"extends": "./other.json", "compilerOptions": {"baseUrl": "."}}`,
		"b/other.json":     `{"extends": "./tsconfig.json"}`,
		"c/package.json":   `{"name": 1, "main": "x.js", "dependencies": []}`,
		"d/tsconfig.json":  `{"extends": "../../outside.json"}`,
		"e/package.json":   `{"workspaces": ["` + endless + `"]}`,
		"e/f/package.json": `{"name": "f"}`,
	}, "a/x.js", "b/x.ts", "c/x.js", "d/x.ts", "e/f/x.js")
	assert.Equal(t, []string{
		"a/package.json: not used to resolve imports: line 2: invalid character 'o' looking for beginning of value",
		`b/other.json: "extends" leads back to b/tsconfig.json; the cycle is not followed`,
		`e/package.json: a workspace is left out: "` + endless + `" has braces that give more than 1000 alternatives`,
	}, reports)
	assertResolves(t, r, "b/x.ts", map[string]string{"x": "b/x.ts", "../c": "c/x.js"})
}

func TestPackages(t *testing.T) {
	r, _ := project(t, map[string]string{
		"package.json":               `{"workspaces": ["packages/*"]}`,
		"packages/app/package.json":  `{"name": "app", "exports": "./main.js", "imports": {"#own/*": "./own/*.js"}, "dependencies": {"local": "file:../../local"}}`,
		"packages/db/package.json":   `{"name": "@acme/db", "exports": {".": {"types": "./x.d.ts", "import": "./dist/esm/index.js"}, "./sql/*": "./dist/sql/*.js"}}`,
		"packages/util/package.json": `{"name": "util-kit", "main": "lib/kit.js"}`,
		"local/package.json":         `{"name": "other-name"}`,
		"fixture/package.json":       `{"name": "express"}`,
	}, "packages/app/main.js", "packages/app/own/a.js", "packages/db/src/index.ts", "packages/db/src/sql/raw.ts",
		"packages/util/lib/kit.js", "local/index.js", "fixture/index.js")
	assertResolves(t, r, "packages/app/own/a.js", map[string]string{
		"@acme/db": "packages/db/src/index.ts", "@acme/db/sql/raw": "packages/db/src/sql/raw.ts", "util-kit": "packages/util/lib/kit.js",
		"util-kit/lib/kit": "packages/util/lib/kit.js", "local": "local/index.js", "app": "packages/app/main.js",
		"#own/a": "packages/app/own/a.js", "express": "", "@acme": "",
	})
}

func TestEntries(t *testing.T) {
	r, _ := project(t, map[string]string{
		"sealed/package.json": `{"exports": {".": "./main.js", "./tools/*": "./tools/*.js"}, "bin": {"run": "cli.js"}}`,
		"open/package.json":   `{"main": "./lib/main"}`,
	}, "sealed/main.js", "sealed/cli.js", "sealed/tools/a.js", "sealed/private.js", "open/lib/main.js", "open/lib/used.js",
		"open/extra.js", "index.js", "used.js")
	entries := r.Entries(func(p string) bool { return path.Base(p) != "extra.js" && path.Base(p) != "private.js" })
	maps.DeleteFunc(entries, func(_ string, entry bool) bool { return !entry })
	assert.Equal(t, []string{"index.js", "open/extra.js", "open/lib/main.js", "sealed/cli.js", "sealed/main.js", "sealed/tools/a.js"},
		slices.Sorted(maps.Keys(entries)))
}
