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
	r := New(root, files, slices.Sorted(maps.Keys(manifests)), func(path, message string) { reports = append(reports, path+": "+message) })
	return r, reports
}

func assertResolves(t *testing.T, r *Resolver, from string, want map[string]string) {
	t.Helper()
	for specifier, file := range want {
		assert.Equal(t, file, r.Resolve(from, specifier, Declaration).File, specifier)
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
	assertResolves(t, r, "app/src/app.ts", map[string]string{"@/a": "app/src/a.ts", "@/special/b": "shared/b.ts", "here/a": "app/src/a.ts", "lib/c": ""})
	assertResolves(t, r, "old/app.js", map[string]string{"lib/c": "old/lib/c.js", "fs": "", "@/a": ""})
	assertResolves(t, r, "web/app.ts", map[string]string{"~": "web/main.ts"})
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
	assert.ElementsMatch(t, []string{
		"a/package.json: not used to resolve imports: line 2: invalid character 'o' looking for beginning of value",
		`b/other.json: "extends" leads back to b/tsconfig.json; the cycle is not followed`,
		`e/package.json: a workspace is left out: "` + endless + `" has braces that give more than 1000 alternatives`,
	}, reports)
	assertResolves(t, r, "b/app.ts", map[string]string{"x": "b/x.ts", "../c": "c/x.js"})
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

func TestExtensionsDependOnTheImporter(t *testing.T) {
	r, _ := project(t, nil, "app.ts", "app2.js", "a.js", "a.ts", "b.ts", "b.mts", "b.cts", "c.js", "c.tsx", "d/index.js", "d/index.ts")
	assertResolves(t, r, "app.ts", map[string]string{
		"./a": "a.ts", "./a.js": "a.ts", "./a.ts": "a.ts", "./b.mjs": "b.mts", "./b.cjs": "b.cts", "./b.js": "b.ts", "./c.jsx": "c.tsx", "./d": "d/index.ts",
	})
	assertResolves(t, r, "app2.js", map[string]string{"./a": "a.js", "./a.js": "a.js", "./b.cjs": "b.cts", "./c": "c.js", "./d": "d/index.js"})
}

func TestConditions(t *testing.T) {
	r, _ := project(t, map[string]string{
		"package.json": `{"workspaces": ["*"]}`,
		"b/package.json": `{"name": "b", "exports": {
			".": {"browser": "./web.js", "node": {"require": "./c.js", "import": "./e.js"}, "default": "./web.js"},
			"./first": {"default": "./web.js", "import": "./e.js"},
			"./own": {"dev": "./c.js", "default": "./e.js"},
			"./typed": {"types": "./e.d.ts", "default": "./bundle/x1.js"},
			"./list": [{"worker": "./web.js"}, "./c.js"]}}`,
		"old/tsconfig.json":  `{"compilerOptions": {"module": "CommonJS", "customConditions": ["dev"]}}`,
		"next/tsconfig.json": `{"compilerOptions": {"module": "NodeNext"}}`,
		"esm/tsconfig.json":  `{"extends": "../next"}`,
		"esm/package.json":   `{"type": "module"}`,
	}, "a.js", "b/web.js", "b/c.js", "b/e.js", "old/a.ts", "old/a.mts", "next/a.ts", "esm/a.ts", "esm/a.cts")
	assertResolves(t, r, "a.js", map[string]string{"b": "b/e.js", "b/first": "b/web.js", "b/own": "b/e.js", "b/typed": "b/e.js", "b/list": "b/c.js"})
	assertResolves(t, r, "old/a.ts", map[string]string{"b/own": "b/c.js"})
	assert.Equal(t, "b/c.js", r.Resolve("a.js", "b", Require).File)
	assert.Equal(t, "b/e.js", r.Resolve("old/a.ts", "b", Import).File)
	for from, want := range map[string]string{"old/a.ts": "b/c.js", "old/a.mts": "b/e.js", "next/a.ts": "b/c.js", "esm/a.ts": "b/e.js", "esm/a.cts": "b/c.js"} {
		assertResolves(t, r, from, map[string]string{"b": want})
	}
}

func TestLibraries(t *testing.T) {
	r, _ := project(t, map[string]string{
		"package.json": `{"dependencies": {"knex": "3", "redux": "5", "sql": "npm:@acme/pg@^8"},
			"imports": {"#db": {"browser": "./stub.js", "node": "pg"}, "#lo/*": "lodash/*.js", "#cp": "node:child_process"}}`,
		"jsconfig.json": `{"compilerOptions": {"baseUrl": ".", "paths": {"orm": ["node_modules/sequelize"], "*": ["*"]}}}`,
	}, "app.js", "knex.js", "mysql.js", "stub.js", "redux/actions.js")
	for specifier, want := range map[string]string{
		"knex": "knex", "#db": "pg", "#lo/merge": "lodash/merge", "#cp": "child_process", "orm": "sequelize", "sql/lib/index.js": "@acme/pg/lib",
		"highlight.js": "highlight.js", "mysql2/promise.js": "mysql2/promise", "./node_modules/pg/index.js": "pg", "./gone": "./gone",
	} {
		assert.Equal(t, Target{Library: want}, r.Resolve("app.js", specifier, Require), specifier)
	}
	assertResolves(t, r, "app.js", map[string]string{"redux/actions": "redux/actions.js", "mysql": "mysql.js"})
	assertResolves(t, r, "mysql.js", map[string]string{"mysql": ""})
}

func TestCompilerFolders(t *testing.T) {
	r, reports := project(t, map[string]string{
		"package.json":            `{"workspaces": ["p/*"]}`,
		"p/cfg/package.json":      `{"name": "@x/cfg", "exports": {"./node": "./presets/node.json"}}`,
		"p/cfg/presets/node.json": `{"compilerOptions": {"rootDir": "${configDir}/code", "outDir": "${configDir}/bin/js"}}`,
		"p/a/package.json":        `{"name": "a", "main": "bin/js/main.js"}`,
		"p/a/tsconfig.json":       `{"extends": "@x/cfg/node"}`,
		"p/b/package.json":        `{"name": "b", "exports": {"./*": "./made/*.js"}, "dependencies": {"also": "workspace:a@*"}}`,
		"p/b/tsconfig.build.json": `{"include": ["ts/**/*"], "compilerOptions": {"outDir": "made"}}`,
		"p/b/tsconfig.json":       `{"compilerOptions": {"rootDirs": ["ts", "extra/ts"]}}`,
		"p/c/tsconfig.json":       `{"files": [], "references": [{"path": "./tsconfig.a.json"}, {"path": "./tsconfig.b.json"}]}`,
		"p/c/tsconfig.a.json":     `{"include": ["a"], "compilerOptions": {"paths": {"own": ["a/x"]}}}`,
		"p/c/tsconfig.b.json":     `{"include": ["b/**/*"], "compilerOptions": {"paths": {"own": ["b/x"]}}}`,
		"template/package.json":   `{{ not yet }}`,
	}, "p/a/code/main.ts", "p/b/ts/sub/one.ts", "p/b/extra/ts/sub/two.ts", "p/c/a/x.ts", "p/c/b/x.ts", "p/c/b/y.ts")
	assert.Empty(t, reports)
	assertResolves(t, r, "p/b/ts/sub/one.ts", map[string]string{
		"a": "p/a/code/main.ts", "also": "p/a/code/main.ts", "../../../a/bin/js/main": "p/a/code/main.ts", "./two": "p/b/extra/ts/sub/two.ts",
	})
	assertResolves(t, r, "p/a/code/main.ts", map[string]string{"b/sub/one": "p/b/ts/sub/one.ts"})
	assertResolves(t, r, "p/c/b/y.ts", map[string]string{"own": "p/c/b/x.ts"})
}

func TestAliasesWithoutConfiguration(t *testing.T) {
	r, _ := project(t, map[string]string{"package.json": `{"_moduleAliases": {"@models": "server/models"}}`},
		"src/lib/db.ts", "src/ui/page.js", "src/ui/util.js", "server/models/user.js")
	assertResolves(t, r, "src/ui/page.js", map[string]string{
		"$lib/db": "src/lib/db.ts", "@/lib/db": "src/lib/db.ts", "@/util": "src/ui/util.js", "~~/server/models/user": "server/models/user.js",
		"@models/user": "server/models/user.js", "@other/user": "",
	})
}
