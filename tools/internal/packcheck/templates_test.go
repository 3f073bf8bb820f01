package packcheck

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/javalib/classfile"
)

// Each spelling writes the value v, in a template with that extension.
var (
	scriptSpellings = map[string][]string{
		"ejs":      {"<%= v %>", "<%- v %>"},
		"pug":      {"#{v}", "!{v}"},
		"hbs":      {"{{v}}", "{{{v}}}", "{{&v}}"},
		"mustache": {"{{v}}", "{{{v}}}", "{{&v}}"},
		"njk": {
			"{{ v }}", "{{ v | safe }}", "{{ v | e | safe }}", "{{ v | safe | trim }}", "{{ v | safe | lower }}", "{{ v | urlencode | safe }}",
			"{% set w = v | safe %}{{ w }}", "{{ v | safe if v else 1 }}", "{% filter trim %}{{ v }}{% endfilter %}",
		},
	}
	javaSpellings = map[string][]string{
		"ftl": {
			"${v}", "${v?html}", "${v?xhtml}", "${v?xml}", "${v?js_string}", "${v?json_string}", "${v?j_string}", "${v?url('UTF-8')}",
			"${v?url_path('UTF-8')}", "<#escape x as x?html>${v}</#escape>", "<#outputformat 'HTML'>${v}</#outputformat>",
		},
		"ftlh": {"${v}", "${v?no_esc}", "${v?esc}", "<#noautoesc>${v}</#noautoesc>", "<#assign w>${v}</#assign>${w}"},
		"html": {
			"[[${v}]]", "[(${v})]", "[(${#strings.escapeXml(v)})]", "[(${#strings.escapeJavaScript(v)})]", "[(${#strings.escapeJava(v)})]",
			"[(${#uris.escapeQueryParam(v)})]",
		},
	}
)

// A place has the text around a spelling, and what shows that a value has broken out of it.
var places = []struct {
	around, pug string
	broken      *regexp.Regexp
}{
	{"<p>%s</p>", "p %s", regexp.MustCompile(`<img`)},
	{`<script>f("%s")</script>`, "script.\n  f(\"%s\")", regexp.MustCompile(`(?i)[^\\]"x|</script>x`)},
	{`<script>f('%s')</script>`, "script.\n  f('%s')", regexp.MustCompile(`(?i)[^\\]'x|</script>x`)},
}

const hostile = `a"x'x<img></script>x`

// views returns a template for each spelling in each place, by a name that starts with the number of the place.
func views(spellings map[string][]string) map[string]string {
	files := map[string]string{}
	for extension, list := range spellings {
		for i, spelling := range list {
			for j, place := range places {
				around := place.around
				if extension == "pug" {
					around = place.pug
				}
				files[fmt.Sprintf("%d-%d.%s", j, i, extension)] = fmt.Sprintf(around, spelling)
			}
		}
	}
	return files
}

// compareViews wants a finding in exactly the templates in which the real engine lets the value break out.
func compareViews(t *testing.T, project string, files, rendered map[string]string) {
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}, OnlyRules: []string{"xss"}})
	require.NoError(t, err)
	found := map[string]bool{}
	for _, f := range r.Findings {
		found[f.Sink.File] = true
	}
	require.Len(t, rendered, len(files))
	for name, page := range rendered {
		assert.Equal(t, places[name[0]-'0'].broken.MatchString(page), found[name], "%s gives %s", files[name], page)
	}
	t.Logf("%d templates, of which %d have a finding", len(files), len(found))
}

func TestEscapingAgainstScriptEngines(t *testing.T) {
	files, project, rendered := views(scriptSpellings), t.TempDir(), map[string]string{}
	node(t, "render.js", map[string]any{"files": files, "v": hostile}, &rendered)
	app := "const app = require('express')();\n"
	for name := range files {
		app += fmt.Sprintf("app.get('/', (req, res) => res.render(%q, { v: req.query.v }));\n", name)
	}
	write(t, project, files)
	write(t, project, map[string]string{"app.js": app})
	compareViews(t, project, files, rendered)
}

func TestEscapingAgainstJavaEngines(t *testing.T) {
	dir := os.Getenv("SPOOR_JARS")
	if dir == "" {
		t.Skip("needs Maven and a JDK: run make check-packs")
	}
	jars, err := classfile.Fetch(t.Context(), dir, strings.Fields(`org.freemarker:freemarker:2.3.33 org.thymeleaf:thymeleaf:3.1.2.RELEASE
		org.attoparser:attoparser:2.0.7.RELEASE org.unbescape:unbescape:1.1.6.RELEASE ognl:ognl:3.3.5 org.javassist:javassist:3.29.0-GA
		org.slf4j:slf4j-api:2.0.16`))
	require.NoError(t, err)
	runner, err := filepath.Abs("testdata/Render.java")
	require.NoError(t, err)
	files, project, rendered := views(javaSpellings), t.TempDir(), map[string]string{}
	write(t, project, files)
	printed := command(t, project, "java", "-cp", strings.Join(jars, string(os.PathListSeparator)), runner, hostile)
	require.NoError(t, json.Unmarshal([]byte(printed), &rendered))
	app := "import org.springframework.web.bind.annotation.*; class App {\n"
	for name := range files {
		app += fmt.Sprintf("@GetMapping String f%x(String v, org.springframework.ui.Model m) { m.addAttribute(\"v\", v); return %[1]q; }\n", name)
	}
	write(t, project, map[string]string{"App.java": app + "}"})
	compareViews(t, project, files, rendered)
}
