package packcheck

import (
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/javalib/classfile"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

var encoderJars = strings.Fields(`
	cn.hutool:hutool-core:5.8.32 cn.hutool:hutool-http:5.8.32 com.google.code.gson:gson:2.11.0 com.google.guava:guava:33.3.1-jre
	com.googlecode.owasp-java-html-sanitizer:owasp-java-html-sanitizer:20240325.1
	com.googlecode.owasp-java-html-sanitizer:java8-shim:20240325.1 com.googlecode.owasp-java-html-sanitizer:java10-shim:20240325.1
	com.unboundid:unboundid-ldapsdk:7.0.1 commons-codec:commons-codec:1.17.1 commons-io:commons-io:2.17.0 commons-lang:commons-lang:2.6
	commons-logging:commons-logging:1.2 org.apache.commons:commons-lang3:3.17.0 org.apache.commons:commons-text:1.12.0
	io.jsonwebtoken:jjwt-api:0.12.6 io.jsonwebtoken:jjwt-impl:0.12.6 io.jsonwebtoken:jjwt-gson:0.12.6
	org.jsoup:jsoup:1.18.1 org.owasp.encoder:encoder:1.3.1 org.owasp.esapi:esapi:2.5.5.0 org.slf4j:slf4j-api:2.0.16
	org.springframework:spring-core:6.1.14 org.springframework:spring-web:6.1.14 org.springframework.ldap:spring-ldap-core:3.2.7`)

// unprobed finds the matches of sanitizers that state characters but that no call of a library can try:
// the program's own methods, the parts of a request, and what templates do, which has tests of its own.
var unprobed = regexp.MustCompile(`^replace|^(express|koa|hono|vue-router|@sveltejs/kit|\$app/\w+|next/\w+):|^spoor.template|` +
	`IncomingRequest|(Servlet|Stapler)Request|location\.pathname|^path:parse$`)

// A probe is a call on a text.
type probe struct {
	call   string
	native bool // it knows only the separators of the platform that runs it
}

var choice = regexp.MustCompile(`\{[\w.-]*(\|[\w.-]*)+\}`)

func readProbes(t *testing.T, language ir.Language) (probes []probe) {
	data, err := os.ReadFile(fmt.Sprintf("testdata/sanitizers-%s.txt", language))
	require.NoError(t, err)
	for lines := strings.Split(strings.TrimSpace(string(data)), "\n")[1:]; len(lines) > 0; lines = lines[1:] {
		if found := choice.FindString(lines[0]); found != "" {
			for one := range strings.SplitSeq(found[1:len(found)-1], "|") {
				lines = append(lines, strings.Replace(lines[0], found, one, 1))
			}
		} else {
			call, native := strings.CutPrefix(lines[0], "native ")
			probes = append(probes, probe{call, native})
		}
	}
	return probes
}

// probeTexts has each ASCII character, and the examples of what attacks need.
func probeTexts() []string {
	texts := []string{"é\u2028\U0001F600", strings.Repeat("ab?>", 40), "a.b/c.d", `a.b\c`, "]]><img src=x onerror=f()>", `<a href="javascript:f()">a</a>`}
	for c := range rune(128) {
		texts = append(texts, string(c), "a."+string(c)+string(c)+"b")
	}
	for _, cwe := range []int{22, 78, 79, 89, 90, 601} {
		for _, need := range shape.For(shape.Rule{CWE: cwe}).Needs {
			texts = append(texts, need.Examples...)
		}
	}
	return texts
}

func TestSanitizersOfJava(t *testing.T) {
	folder := os.Getenv("SPOOR_JARS")
	if folder == "" {
		t.Skip("needs Maven and a JDK: run make check-sanitizers")
	}
	jars, err := classfile.Fetch(t.Context(), folder, encoderJars)
	require.NoError(t, err)
	probes, texts, dir := readProbes(t, ir.Java), probeTexts(), t.TempDir()
	source, input := "import com.google.common.xml.XmlEscapers; public class Probes {\n", ""
	for i, p := range probes {
		source += fmt.Sprintf("public static Object p%d(String s) throws Exception { return %s; }\n", i, p.call)
	}
	for _, text := range texts {
		input += hex.EncodeToString([]byte(text)) + "\n"
	}
	write(t, dir, map[string]string{"Probes.java": source + "}\n", "texts": input})
	testdata, err := filepath.Abs("testdata")
	require.NoError(t, err)
	path := strings.Join(append(jars, dir, testdata), string(filepath.ListSeparator))
	command(t, dir, "javac", "-nowarn", "-proc:none", "-cp", path, "-d", dir, "Probes.java", filepath.Join(testdata, "Encode.java"))
	var results [][]*string
	for line := range strings.Lines(command(t, dir, "java", "-cp", path, "Encode", strconv.Itoa(len(probes)))) {
		if list, ok := strings.CutPrefix(strings.TrimSpace(line), "results "); ok {
			var row []*string
			for item := range strings.SplitSeq(list, ",") {
				data, err := hex.DecodeString(item)
				if result := string(data); err == nil {
					row = append(row, &result)
				} else {
					row = append(row, nil)
				}
			}
			results = append(results, row)
		}
	}
	compare(t, ir.Java, dir, probes, results)
}

func TestSanitizersOfJavaScript(t *testing.T) {
	probes, dir := readProbes(t, ir.JavaScript), t.TempDir()
	var calls []string
	source := ""
	for i, p := range probes {
		calls, source = append(calls, p.call), source+fmt.Sprintf("function p%d(s) { return %s; }\n", i, p.call)
	}
	var results [][]*string
	node(t, "encode.js", map[string]any{"calls": calls, "texts": probeTexts()}, &results)
	write(t, dir, map[string]string{"probes.js": source})
	compare(t, ir.JavaScript, dir, probes, results)
}

// sanitizersIn returns, by the name of a function in a folder, the sanitizers of the call that it returns.
func sanitizersIn(t *testing.T, dir string) map[string][]*queries.Model {
	p, err := project.Open(project.Options{Paths: []string{dir}})
	require.NoError(t, err)
	require.NoError(t, p.Load(t.Context()))
	r, err := p.Analyze(t.Context())
	require.NoError(t, err)
	found := map[string][]*queries.Model{}
	for _, f := range r.Program.Funcs {
		for _, in := range f.Instrs {
			if in.Op == ir.OpReturn && len(in.Args) > 0 {
				found[f.Name] = slices.DeleteFunc(slices.Clone(r.Points.Models(f.IDOf(in.Args[0]))), func(m *queries.Model) bool { return m.Kind != queries.Sanitizer })
			}
		}
	}
	return found
}

// compare wants each result to be as the models of its call say, and each stated shape to be tried.
func compare(t *testing.T, language ir.Language, dir string, probes []probe, results [][]*string) {
	require.Len(t, results, len(probes))
	models, texts, tried, compared := sanitizersIn(t, dir), probeTexts(), map[queries.Origin]bool{}, 0
	for i, p := range probes {
		own := models["p"+strconv.Itoa(i)]
		assert.NotEmpty(t, own, "%s has no sanitizer", p.call)
		assert.True(t, slices.ContainsFunc(results[i], func(r *string) bool { return r != nil }), "%s refuses every text", p.call)
		for _, m := range own {
			tried[m.Origin] = true
			var wrong []string
			for j, result := range results[i] {
				if result == nil || p.native && strings.Contains(texts[j], `\`) {
					continue
				}
				if compared++; !holds(m, *result) {
					wrong = append(wrong, fmt.Sprintf("%q gives %.90q", texts[j], *result))
				}
			}
			if wrong != nil {
				t.Errorf("%s: %s: %s", m.Origin, p.call, strings.Join(wrong[:min(len(wrong), 6)], ", "))
			}
		}
	}
	packs, err := queries.Packs()
	require.NoError(t, err)
	for _, pack := range packs {
		for _, e := range pack.Entries {
			if e.Kind == queries.Sanitizer && e.Language == language && !tried[e.Origin] && !unprobed.MatchString(e.Matches[0]) &&
				slices.ContainsFunc(texts, func(text string) bool { return !e.Shape.Admits(text) }) {
				t.Errorf("%s: no probe tries the shape of %s", e.Origin, e.Matches[0])
			}
		}
	}
	t.Logf("%d calls, %d entries, %d results compared", len(probes), len(tried), compared)
}

var (
	activeMarkup = regexp.MustCompile(`(?i)<script|<[a-z]([^<>"]|"[^"]*")*\s(on\w+=|href="javascript:)`)
	characters   = regexp.MustCompile(`(?s)<!\[CDATA\[.*?\]\]>`)
	// cleanFor has, for the rules that a sanitizer cleans for outright, the results that are harmless.
	cleanFor = map[string]*regexp.Regexp{
		"sql-injection":     regexp.MustCompile(`(?s)^( ?E?'([^'\\]|''|\\.)*'|'([^']|'')*'|"([^"]|"")*"|(` + "`[^`]*`" + `\.?)+|[\w$]+|\*)$`),
		"command-injection": regexp.MustCompile(`(?s)^([^\s;|&<>()$'"\\` + "`" + `]|[\v\f\r]|\\.|'[^']*'|"([^"$\\` + "`" + `]|\\.)*")*$`),
		"ldap-injection":    regexp.MustCompile(`^([^*()]*|\([^*()]*\))$`),
		"log-injection":     regexp.MustCompile(`^[^\r\n]*$`),
	}
)

// holds reports whether a result is as a model says.
func holds(m *queries.Model, result string) bool {
	switch {
	case (m.Cleans("xss") || m.Shape.String() == shape.InertMarkup.String()) && activeMarkup.MatchString(characters.ReplaceAllString(result, "")):
		return false
	case m.Shape.String() == shape.UnderFolder.String():
		return strings.HasPrefix(filepath.Clean(result)+"/", "/srv/")
	}
	return m.Shape.Admits(result) && !slices.ContainsFunc(m.Rules, func(rule string) bool { return cleanFor[rule] != nil && !cleanFor[rule].MatchString(result) })
}
