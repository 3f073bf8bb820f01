package shard

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type repository map[string]string

func (r repository) divide(index, count int) (Part, error) {
	var sources, others []string
	for _, file := range slices.Sorted(maps.Keys(r)) {
		if manifestReaders[path.Base(file)] == nil {
			sources = append(sources, file)
		} else {
			others = append(others, file)
		}
	}
	return Divide(sources, others, func(file string) ([]byte, error) { return []byte(r[file]), nil }, index, count)
}

func (r repository) plan(t *testing.T, count int) []string {
	t.Helper()
	var plan []string
	for index := 1; index <= count; index++ {
		part, err := r.divide(index, count)
		require.NoError(t, err)
		plan = append(plan, strings.Join(part.Files, " "))
	}
	return plan
}

func pom(artifact, rest string, needs ...string) string {
	text := `<?xml version="1.0" encoding="ISO-8859-1"?><project xmlns="http://maven.apache.org/POM/4.0.0"><artifactId>` + artifact + "</artifactId>" + rest + "<dependencies>"
	for _, need := range needs {
		artifact, scope, _ := strings.Cut(need, " ")
		text += "<dependency><artifactId>" + artifact + "</artifactId><scope>" + scope + "</scope></dependency>"
	}
	return text + "</dependencies></project>"
}

func TestMaven(t *testing.T) {
	r := repository{
		"pom.xml":          pom("all", "<dependencyManagement><dependencies><dependency><artifactId>shop</artifactId></dependency></dependencies></dependencyManagement>", "log"),
		"log/pom.xml":      pom("log", ""),
		"core/pom.xml":     pom("core_${scala}", ""),
		"shop/pom.xml":     pom("shop", "", "core_2", "admin test"),
		"admin/pom.xml":    pom("admin", "<parent><artifactId>all</artifactId></parent>", "${prefix}_${scala}"),
		"assembly/pom.xml": pom("assembly", "", "shop", "admin"),
		"log/L.java":       "", "core/C.java": "", "shop/S.java": "", "admin/A.java": "",
	}
	assert.Equal(t, []string{"admin/A.java core/C.java log/L.java", "core/C.java shop/S.java", ""}, r.plan(t, 3))
}

func TestGradle(t *testing.T) {
	r := repository{
		"libs/data-store/build.gradle": "",
		"a/build.gradle":               "dependencies {\n implementation project(path: ':libs:data-store')\n testImplementation project(':b')\n}",
		"b/build.gradle.kts":           "dependencies { api(projects.libs.dataStore) }",
		"libs/data-store/D.java":       "", "a/A.java": "", "b/B.java": "",
	}
	assert.Equal(t, []string{"a/A.java libs/data-store/D.java", "b/B.java libs/data-store/D.java"}, r.plan(t, 2))
}

func TestGradleProjectArguments(t *testing.T) {
	for _, arguments := range []string{
		`configuration: 'default', path: ':a'`, "\n  configuration = \"x\",\n  path = \":a\",\n", `['configuration': 'x', 'path': ':a']`,
		`mapOf("configuration" to "x", "path" to ":a")`, `":a", "x"`, `":$name"`, `name`,
	} {
		r := repository{"a/build.gradle": "", "b/build.gradle": "dependencies { implementation project(" + arguments + ") }", "a/A.java": "", "b/B.java": ""}
		assert.Contains(t, r.plan(t, 2), "a/A.java b/B.java", arguments)
	}
}

func TestNPMWithACycleAndLooseFiles(t *testing.T) {
	r := repository{
		"a/package.json":     `{"name": "@x/a", "dependencies": {"@x/b": "*", "express": "4"}}`,
		"b/package.json":     `{"name": "@x/b", "peerDependencies": {"@x/a": "*"}}`,
		"b/esm/package.json": `{"type": "module"}`,
		"a/a.js":             "", "b/esm/b.js": "", "tool.js": "",
	}
	assert.Equal(t, []string{"a/a.js b/esm/b.js", "tool.js"}, r.plan(t, 2))
}

func TestBrokenBuildFileIsNamed(t *testing.T) {
	_, err := repository{"a/package.json": "{", "a/a.js": ""}.divide(1, 2)
	require.ErrorContains(t, err, "a/package.json: cannot tell what this module depends on")
}

func TestEveryFileHasOneOwnerAndItsDependencies(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		r, needs, count := repository{}, map[string]string{}, 1+random.IntN(5)
		const modules = 12
		for i := range modules {
			need := random.IntN(2 * modules)
			r[fmt.Sprintf("m%d/package.json", i)] = fmt.Sprintf(`{"name": "m%d", "dependencies": {"m%d": "*"}}`, i, need)
			r[fmt.Sprintf("m%d/a.js", i)] = ""
			if need < modules {
				needs[fmt.Sprintf("m%d/a.js", i)] = fmt.Sprintf("m%d/a.js", need)
			}
		}
		owners := map[string]int{}
		for index := 1; index <= count; index++ {
			part, err := r.divide(index, count)
			require.NoError(t, err)
			for _, file := range part.Files {
				if part.Own[file] {
					owners[file]++
				}
				if need := needs[file]; need != "" {
					assert.Contains(t, part.Files, need, "seed %d", seed)
				}
			}
		}
		assert.Equal(t, slices.Repeat([]int{1}, modules), slices.Collect(maps.Values(owners)), "seed %d", seed)
	}
}
