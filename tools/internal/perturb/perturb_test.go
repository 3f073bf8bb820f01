package perturb

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

func TestReverseRewritesImports(t *testing.T) {
	v := Reverse(source.Tree{
		"src/a.js":       `require("./b/c"); import d from "@/d.js"; require("d"); f("d");`,
		"src/b/c.js":     "import('../a');",
		"src/b/index.js": "",
		"src/b/x.js":     "require('./');",
		"package.json":   "",
		"src/d.ts":       "",
		"tsconfig.json":  `{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}`,
	})
	delete(v.Tree, "tsconfig.json")
	delete(v.Tree, "package.json")
	assert.Equal(t, source.Tree{
		"src/00001d.ts":          "",
		"src/00002b/00001x.js":   "require('./');",
		"src/00002b/index.js":    "",
		"src/00002b/zz00003c.js": "import('../00003a');",
		"src/00003a.js":          `require("./00002b/zz00003c"); import d from "@/00001d.js"; require("d"); f("d");`,
	}, v.Tree)
	assert.Equal(t, "src/b/c.js", v.Origin("src/00002b/zz00003c.js"))
	assert.InDelta(t, 1, v.Inverted(), 0)
}

func TestReverseKeepsJavaPackages(t *testing.T) {
	assert.Equal(t, source.Tree{
		"zz00003a/main/00002/p/A.java":    "package p;",
		"zz00003a/main/00001/p/q/B.java":  "package p.q;",
		"zz00002b/main/test/00001/C.java": "",
		"pom.xml":                         "<module>zz00003a</module>",
	}, Reverse(source.Tree{
		"a/main/p/A.java": "package p;", "a/main/p/q/B.java": "package p.q;", "b/main/test/C.java": "", "pom.xml": "<module>a</module>",
	}).Tree)
}

func TestReverseRewritesManifests(t *testing.T) {
	assert.Equal(t, source.Tree{
		"package.json":                   `{"name": "all", "workspaces": ["zz00002all/*"], "all": 1}`,
		"zz00002all/00001b/package.json": `{"name": "b", "main": "./zz00002b.js"}`,
		"zz00002all/00001b/zz00002b.js":  "",
		"zz00002all/00002a.js":           "require('b'); require('b/zz00002b');",
	}, Reverse(source.Tree{
		"package.json":       `{"name": "all", "workspaces": ["all/*"], "all": 1}`,
		"all/b/package.json": `{"name": "b", "main": "./b.js"}`,
		"all/b/b.js":         "",
		"all/a.js":           "require('b'); require('b/b');",
	}).Tree)
}

func TestNamesThatMatterStay(t *testing.T) {
	tree := source.Tree{
		"package.json":      `{"main": "dist/start.js"}`,
		"start.js":          "require(`./libs/${name}`); require('unknown/deep'); require(path.join(__dirname, 'joined'));",
		"libs/one/index.js": "", "deep.js": "", "joined.js": "", "vendor/index.js": "", "app/[id]/route.ts": "",
	}
	assert.Equal(t, tree, Reverse(tree).Tree)
	assert.Equal(t, tree, RenameFolders(tree).Tree)
}

func TestRenameFoldersKeepsTheFilesNames(t *testing.T) {
	v := RenameFolders(source.Tree{"a.js": "require('./users/b')", "users/b.js": ""})
	moved := v.Names()[1]
	assert.Regexp(t, `^\w_users/b.js$`, moved)
	assert.Equal(t, "require('./"+strings.TrimSuffix(moved, ".js")+"')", v.Tree["a.js"])
}

func TestPadAddsFunctionsInEachLanguage(t *testing.T) {
	functions := map[bool]int{}
	for name, text := range Pad(source.Tree{"a.js": "", "A.java": ""}, 1700).Tree {
		functions[source.IsJava(name)] += len(source.Outline(name, text).Functions)
	}
	assert.Equal(t, map[bool]int{true: 1000, false: 700}, functions)
}

func TestDifferencesFollowMovedFiles(t *testing.T) {
	v := Variant{origin: map[string]string{"b": "a"}}
	before := []Finding{{"a", 1, "r", "high"}, {"a", 1, "r", "low"}, {"a", 2, "r", "high"}, {"a", 3, "r", "low"}}
	after := []Finding{{"b", 1, "r", "low"}, {"b", 1, "r", "high"}, {"b", 2, "r", "low"}, {"c", 3, "r", "low"}}
	assert.Equal(t, []string{"a:2 r was [high], is [low]", "a:3 r was [low], is []", "c:3 r was [], is [low]"}, Differences(before, after, v))
}
