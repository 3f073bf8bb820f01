package report

import (
	"errors"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGoldenFormats(t *testing.T) {
	for _, format := range []string{"text", "json", "sarif", "gitlab", "github", "markdown"} {
		t.Run(format, func(t *testing.T) {
			assertGolden(t, format+".golden", render(t, sample(), format, Options{}))
		})
	}
}

func TestGoldenSummary(t *testing.T) {
	var out strings.Builder
	require.NoError(t, sample().WriteNotices(&out, Options{}))
	require.NoError(t, sample().WriteSummary(&out, Options{}))
	assertGolden(t, "summary.golden", out.String())
}

func TestHiddenFindingsAppearOnlyWhenAskedFor(t *testing.T) {
	r := sample()
	r.Code = nil
	for _, format := range Formats() {
		assert.NotContains(t, render(t, r, format, Options{}), "sandboxed", format)
		assert.Contains(t, render(t, r, format, Options{All: true}), "sandboxed", format)
	}
}

func TestColor(t *testing.T) {
	assert.Contains(t, render(t, sample(), "text", Options{Color: true}), "\x1b[1;31mhigh:")
}

func TestTextNamesFilesFromTheReadersFolder(t *testing.T) {
	r := sample()
	r.Root = "/repo"
	text := render(t, r, "text", Options{Dir: "/repo/src"})
	assert.True(t, strings.HasPrefix(text, "Store.java:21:13: high"), text)
}

func TestLongLineIsCutAroundTheRange(t *testing.T) {
	r := &Report{Code: map[string]map[int]string{"a": {1: strings.Repeat("x", 500) + "eval(y)" + strings.Repeat("z", 500)}}}
	e, ok := r.excerpt(span("a", 1, 501, 507))
	require.True(t, ok)
	assert.Equal(t, "eval(y", string([]rune(e.text)[e.indent:e.indent+e.width]))
	assert.Len(t, []rune(e.text), excerptLength+2)

	_, ok = r.excerpt(span("a", 1, 5000, 5001))
	assert.False(t, ok)

	e, ok = r.excerpt(Location{File: "a", Line: 1, Column: 1008})
	require.True(t, ok, "just past the end")
	assert.Len(t, []rune(e.text), e.indent)
}

func TestSinkOfSeveralLinesIsShown(t *testing.T) {
	r := &Report{
		Findings: []Finding{{Sink: Endpoint{Location: Location{"a", 1, 5, 2, 12}}}},
		Code:     map[string]map[int]string{"a": {1: "    run(", 2: "      input);", 3: "    other();"}},
	}
	assert.Contains(t, render(t, r, "text", Options{}), "     1 | run(\n       | ^^^^ sink\n     2 |   input);\n\n")
}

func TestTextStaysText(t *testing.T) {
	r := hostile("::error::a\n::stop-commands::b\r\x1b[2J\u202e ##[group]c")
	var notices strings.Builder
	require.NoError(t, r.WriteNotices(&notices, Options{}))
	for _, out := range []string{render(t, r, "text", Options{}), notices.String()} {
		assert.NotRegexp(t, `(?m)^\s*::|[\r\x1b\x{202e}]|##\[`, out)
	}
}

func TestAnnotationsStayText(t *testing.T) {
	out := render(t, hostile("a,line=9::b%0A\n::error::c"), "github", Options{})
	assert.Equal(t, 2, strings.Count(out, "\n"))
	assert.Contains(t, out, "::error file=a%2Cline=9%3A%3Ab%250A␊%3A%3Aerror%3A%3Ac,line=1,")
	assert.Contains(t, out, "title=rule (high)::a,line=9::b%250A␊::error::c.")
}

func TestMarkdownStaysText(t *testing.T) {
	assert.Equal(t, "\\<img\\> \\!\\[a\\](http\\://b) www\\.c @&#8288;d \\#1 \\`e\\`␊", markdownText("<img> ![a](http://b) www.c @d #1 `e`\n"))
	assert.Equal(t, "``` `a``␊<b> ```", markdownCode("`a``\n<b>"))
}

func TestMarkdownFitsInAComment(t *testing.T) {
	r := sample()
	for range 2000 {
		f := r.Findings[0]
		r.Findings = append(r.Findings, f, Finding{Rule: strconv.Itoa(len(r.Findings)), Severity: Low})
		r.Notices = append(r.Notices, Notice{Location: Location{File: strings.Repeat("`", 300)}, Message: strings.Repeat("*", 1000)})
	}
	out := render(t, r, "markdown", Options{})
	assert.Less(t, len(out), 65_536)
	assert.Regexp(t, `Left out for length: \d+ more findings`, out)
}

func TestSARIFMessagesStayText(t *testing.T) {
	assert.Equal(t, `\[a\](1) {{0}} \\␊`, sarifEscape("[a](1) {0} \\\n"))
	assert.Equal(t, "c%3A/a%20b%23%25%3F/%C3%A9.js", relativeURI("c:/a b#%?/é.js"))
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorsAreReturned(t *testing.T) {
	for _, format := range Formats() {
		require.ErrorIs(t, sample().Write(fullDisk{}, format, Options{}), errFull, format)
	}
	require.ErrorContains(t, sample().Write(fullDisk{}, "xml", Options{}), `unknown format "xml"`)
}

func TestSchemas(t *testing.T) {
	shard := sample()
	shard.Shard = &Shard{Index: 1, Count: 1}
	for format, variable := range map[string]string{"sarif": "SPOOR_SARIF_SCHEMA", "gitlab": "SPOOR_GITLAB_SCHEMA"} {
		t.Run(format, func(t *testing.T) {
			file := os.Getenv(variable)
			if file == "" {
				t.Skipf("the schema is not ours to ship: set %s to its path", variable)
			}
			compiler := jsonschema.NewCompiler()
			compiler.AssertFormat()
			schema, err := compiler.Compile(file)
			require.NoError(t, err)
			for _, r := range []*Report{sample(), shard, hostile("a b\n{0}\\ \xff"), {Version: "1.2.3"}} {
				for _, o := range []Options{{}, {All: true, Category: "api"}} {
					document, err := jsonschema.UnmarshalJSON(strings.NewReader(render(t, r, format, o)))
					require.NoError(t, err)
					require.NoError(t, schema.Validate(document))
				}
			}
		})
	}
}
