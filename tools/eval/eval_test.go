package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		name = filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o755))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o755))
	}
	return root
}

// score runs the command on a suite, with a shell script in the place of Spoor. It returns
// the output with its spacing collapsed.
func score(t *testing.T, script string, files map[string]string, args ...string) (string, int) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for Spoor is a shell script")
	}
	files["spoor"] = "#!/bin/sh\n" + script + "\n"
	root := writeFiles(t, files)
	var out bytes.Buffer
	status := run(t.Context(), append([]string{"-suites", root, "-spoor", filepath.Join(root, "spoor")}, args...), &out, &out)
	return strings.Join(strings.Fields(out.String()), " "), status
}

func reporting(findings ...string) string {
	return `echo '{"findings":[` + strings.Join(findings, ",") + `]}'`
}

func tarball(t *testing.T, name, text string) string {
	t.Helper()
	var data bytes.Buffer
	compressed := gzip.NewWriter(&data)
	archive := tar.NewWriter(compressed)
	require.NoError(t, archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(text))}))
	_, err := archive.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	require.NoError(t, compressed.Close())
	return data.String()
}

func TestOWASPNeedsTheFileAndTheCWE(t *testing.T) {
	out, status := score(t, reporting(
		`{"cwe":89,"sink":{"file":"a/T1.java","line":3}}`,
		`{"cwe":79,"sink":{"file":"a/T2.java","line":3}}`,
		`{"cwe":89,"severity":"low","sink":{"file":"a/T2.java","line":3}}`,
		`{"cwe":79,"sink":{"file":"a/T3.java","line":4}}`,
	), map[string]string{
		"BenchmarkJava/expectedresults-1.2.csv": "# name,category,real,cwe\nT1,sqli,true,89\nT2,sqli,true,89\nT3,xss,false,79\nT4,hash,true,328\n",
	}, "-only", "owasp")
	assert.Equal(t, 1, status)
	assert.Contains(t, out, "missed T2 sqli false a/T3.java:4")
	assert.Contains(t, out, "real cases reported 1 of 2 (50.0%) >= 100% NOT MET")
	assert.Contains(t, out, "safe cases reported 1 of 1")
}

func TestSecuribenchScoresMarkedLines(t *testing.T) {
	out, status := score(t, reporting(`{"sink":{"file":"src/a/A.java","line":1,"endLine":2}}`), map[string]string{
		"securibench-micro/src/a/A.java": "f(\n x); /* BAD */\ng(); /* OK */\n",
	}, "-only", "securibench")
	assert.Equal(t, 0, status)
	assert.Contains(t, out, "BAD lines reported 1 of 1")
	assert.Contains(t, out, "OK lines reported 0 of 1")
}

func TestVulcanNeedsTheLineAndTheFamily(t *testing.T) {
	review := func(cwe, line string) string {
		return `{"correct_cwe":` + cwe + `,"vulnerability":{"vulnerability_location":[{"sink":{"file":"index.js","lineno":` + line + `}}]}}`
	}
	files := map[string]string{}
	for name, text := range map[string]string{
		"found": review(`["CWE-20","CWE-77"]`, "2"), "line": review(`"CWE-78"`, "3"),
		"family": review(`"CWE-023"`, "2"), "unscored": review(`"CWE-79"`, "2"),
	} {
		files["vulcan-dataset/packages/a/"+name+"/review.json"] = text
		files["vulcan-dataset/packages/a/"+name+"/p.tgz"] = tarball(t, "package/index.js", "")
	}
	out, _ := score(t, reporting(`{"cwe":78,"sink":{"file":"index.js","line":2}}`), files, "-only", "vulcan")
	assert.Contains(t, out, "advisories found 1 of 3")
	assert.Contains(t, out, "missed path a/family/p")
	assert.Contains(t, out, "missed command a/line/p")
}

func TestCVEsNeedATraceThroughTheFix(t *testing.T) {
	const source = "class A {\n void f(int a) {\n  g(\"}\"); // }\n }\n void g() {\n  f(1);\n }\n}\n"
	out, _ := score(t, reporting(`{"cwe":22,"sink":{"file":"B.java","line":9},"traces":[{"steps":[{"file":"A.java","line":4}]}]}`), map[string]string{
		"cwe-bench-java/data/project_info.csv":      ",,,,,,\n1,one,,CWE-022,,,spark\n2,two,,CWE-022,,,spark\n3,other,,CWE-022,,,other\n",
		"cwe-bench-java/data/fix_info.csv":          ",,,,,,,,,,\none,,,,,A.java,,,,f,7\ntwo,,,,,A.java,,,,g,2\n",
		"cwe-bench-java/project-sources/one/A.java": source,
		"cwe-bench-java/project-sources/two/A.java": source,
	}, "-only", "cves")
	assert.Contains(t, out, "by the same CWE 1 of 2")
	assert.Contains(t, out, "missed two CWE-22, 1 of the weakness, fix in [A.java:5]")
}

func TestWhatCannotBeScoredIsAnError(t *testing.T) {
	for want, args := range map[string][]string{
		"over the time limit": {"-only", "petclinic", "-timeout", "10ms"},
		"is not checked out":  {"-only", "dvna"},
		`unknown suite "x"`:   {"-only", "x"},
	} {
		out, status := score(t, "exec sleep 60", map[string]string{"spring-petclinic/A.java": ""}, args...)
		assert.Equal(t, 2, status, want)
		assert.Contains(t, out, want)
	}
}

func TestUnpackStaysInItsFolder(t *testing.T) {
	root := writeFiles(t, map[string]string{"good.tgz": tarball(t, "package/lib/a.js", "text"), "bad.tgz": tarball(t, "../../a.js", "text")})
	require.NoError(t, unpack(filepath.Join(root, "good.tgz"), filepath.Join(root, "good")))
	assert.FileExists(t, filepath.Join(root, "good", "lib", "a.js"))
	require.ErrorContains(t, unpack(filepath.Join(root, "bad.tgz"), filepath.Join(root, "bad")), "leaves the archive")
	assert.NoFileExists(t, filepath.Join(root, "a.js"))
}

func TestEveryApplicationHasItsLines(t *testing.T) {
	for _, folder := range []string{"WebGoat", "java-sec-code", "NodeGoat", "dvna", "juice-shop"} {
		flaws, err := flawsOf(folder)
		require.NoError(t, err)
		assert.NotEmpty(t, flaws, folder)
	}
}

func TestMedian(t *testing.T) {
	assert.InDelta(t, 2, median([]int{9, 1, 2}), 0)
	assert.InDelta(t, 2.5, median([]int{9, 1, 2, 3}), 0)
}

func TestPlantingNeedsAFindingAboveLowOnTheLine(t *testing.T) {
	injection := func(severity, line string) string {
		return `{"rule":"command-injection","severity":"` + severity + `","sink":{"file":"a.js","line":` + line + `}}`
	}
	out, status := score(t, reporting(injection("high", "1"), injection("low", "2")), map[string]string{
		"Flowise/a.js": strings.Repeat("app.get('/', (req, res) => {});\n", 3),
	}, "-only", "planting", "-cases", "Flowise")
	assert.Equal(t, 1, status)
	assert.Contains(t, out, "missed a.js:2 (no name): reported as low missed a.js:3")
	assert.Contains(t, out, "Flowise: found in handlers 1 of 3")
}

func TestStabilityExcusesOnlyAnIncompleteAnalysis(t *testing.T) {
	out, status := score(t, `for dir; do :; done
case "$*" in
*"--jobs 1"*) level=low kind=syntax ;;
*--max-memory*) level=low kind=budget ;;
*) level=high kind=syntax ;;
esac
cd "$dir"
printf '{"findings":[{"rule":"r","severity":"%s","sink":{"file":"%s","line":1}}],"notices":[{"kind":"%s","incomplete":true}],"summary":{"scanned":%d}}' \
  $level */*one.js $kind $(find . -type f | wc -l)`, map[string]string{"Flowise/a/one.js": "", "Flowise/b/two.js": ""}, "-only", "stability")
	assert.Equal(t, 1, status)
	assert.Contains(t, out, "differs --jobs 1: a/one.js:1 r was [high], is [low]")
	assert.Contains(t, out, "files reversed (100% of pairs) 0 differ, of 1 0, or incomplete met")
	assert.Contains(t, out, "more functions 0 differ")
	assert.Contains(t, out, "--jobs 1 1 differ, of 1 0, or incomplete NOT MET")
	assert.Contains(t, out, "1 differ, of 1; incomplete [budget] 0, or incomplete met")
}

func TestChangedLines(t *testing.T) {
	assert.Equal(t, []location{{"a.js", 2, 4}, {"a.js", 9, 10}, {"b.js", 5, 5}},
		changedLines("--- a.js\n+++ a.js\n@@ -1,0 +2,3 @@ f\n+x\n@@ -7,2 +9,0 @@\n--- b.js\n+++ b.js\n@@ -5 +5 @@\n"))
}

func TestAnOldSourcesTraceDoesNotExplainANewFinding(t *testing.T) {
	old, fresh, edit := location{File: "a.js", Line: 1}, location{File: "a.js", Line: 2}, location{File: "a.js", Line: 3}
	changed := func(l location) bool { return l == edit }
	f := finding{Sources: []origin{{old, false}, {fresh, true}}, Traces: []trace{{[]step{{location: old}, {location: edit}}}}}
	assert.False(t, f.newThrough(changed))
	f.Traces[0].Steps[0].location = fresh
	assert.True(t, f.newThrough(changed))
}
