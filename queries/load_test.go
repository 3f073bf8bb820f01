package queries

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/ir"
)

// parse loads text as the file "c.toml", after a first line that gives the version.
func parse(text string) (*Config, error) { return parseWhole("version = 1\n" + text) }

func parseWhole(text string) (*Config, error) {
	d, err := parseDocument("c.toml", text, false)
	if err != nil {
		return nil, err
	}
	return newConfig([]*document{d}, false)
}

func TestErrors(t *testing.T) {
	const sink = "language = 'java'\n[[sink]]\nmatch = 'a.B.c'\nat = 'arg[0]'\nrule = 'xss'\n" // lines 2 to 6
	const guard = "language = 'java'\n[[guard]]\nmatch = 'a.B.c'\nat = 'arg[0]'\n"
	for text, want := range map[string]string{
		"[[sinks]]":                                                                             `c.toml:2: unknown key "sinks" in the file; did you mean "sink"?`,
		guard + "shape = { chars = 'z-a' }":                                                     `c.toml:6: "z-a" is not a class of characters`,
		guard + "shape = { pattern = '(a' }":                                                    `c.toml:6: pattern "(a": `,
		guard + "shape = { is = 'txet' }":                                                       `c.toml:6: unknown is "txet"; did you mean "text"?`,
		guard + "shape = {}":                                                                    `c.toml:6: the shape is empty`,
		"x = ":                                                                                  `c.toml:2: `,
		"\n\n[scan\n":                                                                           `c.toml:4: `,
		sink + "[[sink]]\nmtach = 1":                                                            `c.toml:8: unknown key "mtach" in [[sink]]; did you mean "match"?`,
		sink + "[[sink]]\nmatch = 'f'\nat = 'this'":                                             `c.toml:7: [[sink]] needs the key "rule"`,
		strings.Replace(sink, "xss", "sql-injektion", 1):                                        `c.toml:6: unknown rule "sql-injektion"; did you mean "sql-injection"?`,
		strings.Replace(sink, "xss", "mine", 1):                                                 `c.toml:6: unknown rule "mine"; declare it in a [[rule]] table`,
		strings.Replace(sink, "arg[0]", "args[0]", 1):                                           `c.toml:5: unknown place "args[0]"; did you mean "arg[0]"?`,
		strings.Replace(sink, "arg[0]", "arg1", 1):                                              `c.toml:5: unknown place "arg1"; did you mean "arg[1]"?`,
		strings.Replace(sink, "arg[0]", "retrun", 1):                                            `c.toml:5: unknown place "retrun"; did you mean "return"?`,
		strings.Replace(sink, "arg[0]", "arg[x]", 1):                                            `c.toml:5: place "arg[x]": "x" is not a position`,
		strings.Replace(sink, "'arg[0]'", "[\n'this',\n'arg',]", 1):                             `c.toml:7: place "arg" needs a position`,
		strings.Replace(sink, "'arg[0]'", "0", 1):                                               `c.toml:5: "at" must be a string or a list of strings`,
		strings.Replace(sink, "'a.B.c'", "[]", 1):                                               `c.toml:4: "match" is empty`,
		strings.Replace(sink, "a.B.c", "a.B#c", 1):                                              `c.toml:4: match "a.B#c": write a Java member as`,
		strings.Replace(sink, "a.B.c", "a.B.c(List<T> x)", 1):                                   `c.toml:4: match "a.B.c(List<T> x)": "List<T> x" is not a parameter type`,
		strings.Replace(sink, "a.B.c", "a.B.{c,d", 1):                                           `c.toml:4: "a.B.{c,d" has unbalanced braces`,
		strings.Replace(sink, "a.B.c", strings.Repeat("{a,b}", 30), 1):                          `has more than 2000 alternatives`,
		strings.Replace(sink, "java", "javascript", 1):                                          `c.toml:4: match "a.B.c": a path starts with its module and a colon, such as "a:B.c"`,
		strings.Replace(sink, "java", "jaav", 1):                                                `c.toml:2: unknown language "jaav"; did you mean "java"?`,
		strings.Replace(sink, "language = 'java'", "", 1):                                       `c.toml:3: [[sink]] needs the key "language"`,
		sink + "if = [\n{ args = 1 },\n{ at = 'this', tpye = 'T' }]":                            `c.toml:9: unknown key "tpye" in a condition; did you mean "type"?`,
		sink + "if = { is = 1 }":                                                                `c.toml:7: the condition needs "at"`,
		sink + "unless = { at = 'this', matches = '(' }":                                        `c.toml:7: "matches": error parsing regexp`,
		sink + "severity = 'hihg'":                                                              `c.toml:7: unknown severity "hihg"; did you mean "high"?`,
		sink + "[[propagator]]\nmatch = 'f'\nfrom = 'param[0]'\nto = 'return'":                  `c.toml:9: [[propagator]] works at a call`,
		sink + "[[propagator]]\nmatch = 'f'\nfrom = 'arg[0]'\nto = 'this'\nposition = 'append'": `c.toml:11: position "append" needs a "to" such as this[]`,
		sink + "[[guard]]\nmatch = 'f'\nat = 'this'\ncheck = 'equals'":                          `c.toml:7: [[guard]] needs the key "other"`,
		sink + "[[type]]\nmatch = 'a.B'":                                                        `c.toml:8: a Java [[type]] takes either`,
		"[[rule]]\nid = 'xss'":                                                                  `c.toml:3: rule "xss" is built in`,
		"[[rule]]\nid = 'a'\n[[rule]]\nid = 'a'":                                                `c.toml:5: rule "a" is already declared at c.toml:2`,
		"[[rule]]\nid = 'a'\ncwe = '79'":                                                        `c.toml:4: "cwe" must be a whole number`,
		"[scan]\nthreat_model = ['remot']":                                                      `c.toml:3: unknown threat model "remot"; did you mean "remote"?`,
		"[scan]\nexclude = '[a'":                                                                `c.toml:3: "[a" is not a glob: it is empty, or has an unclosed [ or {`,
		"[severity]\nxs = 'low'":                                                                `c.toml:3: unknown rule "xs"; did you mean "xss"?`,
		"[[suppress]]\nrules = 'xss'":                                                           `c.toml:2: [[suppress]] needs the key "reason"`,
		"[[suppress]]\nreason = 'r'":                                                            `c.toml:2: [[suppress]] needs "paths", "rules" or both`,
		"x = " + strings.Repeat("[", 100000):                                                    `c.toml:2: values are nested too deeply`,
		strings.Repeat("a.", 100000) + "b = 1":                                                  `c.toml:2: the key has too many parts`,
		"[[rule]]\nid = 'a'\nhelp = '''\n[[rule]]\n'''\n[[rule]]\nidd = 'b'":                    `c.toml:8: unknown key "idd"`,
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want, "%.200s", text)
	}
	_, err := parseWhole("")
	assert.EqualError(t, err, "c.toml:1: the file must start with version = 1")
	_, err = parseWhole("\nversion = 2")
	assert.EqualError(t, err, "c.toml:2: this Spoor reads only version = 1")
}

func TestPlacesRoundTrip(t *testing.T) {
	for _, text := range []string{
		"return", "this[]", "arg[-1]", "arg[1..]", "arg[*].*", "param[name].a.b", "result[key]", "value",
		"this[arg[0]][]", "arg[0].success.param[0].body", "arg[1].this", "arg[0].return[]", "this['a.b']",
	} {
		for _, language := range []ir.Language{ir.Java, ir.JavaScript} {
			p, err := parsePlace(text, language)
			require.NoError(t, err)
			assert.Equal(t, text, p.String())
		}
	}
}

func TestExpand(t *testing.T) {
	texts, err := expand("{a,b{,c}}.{f(x,y),g({p,q},..)}")
	require.NoError(t, err)
	assert.Equal(t, []string{
		"a.f(x,y)", "a.g(p,..)", "a.g(q,..)", "b.f(x,y)", "b.g(p,..)", "b.g(q,..)", "bc.f(x,y)", "bc.g(p,..)", "bc.g(q,..)",
	}, texts)
}

func TestGlobAgreesWithRegexp(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 4; i++ {
		words = append(words, words[i]+"a", words[i]+"b", words[i]+"*")
	}
	for _, pattern := range words {
		re := regexp.MustCompile("^" + strings.ReplaceAll(pattern, "*", ".*") + "$")
		for _, text := range words {
			require.Equal(t, re.MatchString(text), glob(pattern, text), "%q %q", pattern, text)
		}
	}
}

func write(t *testing.T, path, text string) string {
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestLoadJoinsFiles(t *testing.T) {
	dir := t.TempDir()
	root := write(t, filepath.Join(dir, "spoor.toml"), `version = 1
[scan]
exclude = "a/**"
fail_on = "low"
gitignore = false
[severity]
mine = "low"
[[suppress]]
rules = "mine"
reason = "known"
expires = 2027-01-31
`)
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune("version = 1\r\n[scan]\r\nexclude = 'b'\r\nfail_on = 'none'\r\n[[rule]]\r\nid = 'mine'\r\n")) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	other := write(t, filepath.Join(dir, "other.toml"), string(wide))

	c, err := Load(Options{Root: dir, Files: []string{root, other}})
	require.NoError(t, err)
	assert.Equal(t, []string{root, other}, c.Files)
	assert.Equal(t, Settings{Exclude: []string{"a/**", "b"}, FailOn: "none", Gitignore: new(false)}, c.Scan)
	assert.Equal(t, &Rule{
		ID: "mine", Severity: "low", Title: "mine", Message: "mine", Description: "mine", Help: "mine",
		Scalars: true, Origin: Origin{File: other, Line: 5},
	}, c.Rule("mine"))
	assert.Equal(t, []Suppression{{
		Rules: []string{"mine"}, Reason: "known", Expires: time.Date(2027, 1, 31, 0, 0, 0, 0, time.UTC), Origin: Origin{File: root, Line: 8},
	}}, c.Suppressions)

	c, err = Load(Options{Root: dir, NoRootConfig: true})
	require.NoError(t, err)
	assert.Empty(t, c.Files)
}

func TestSeverityDoesNotLeakBetweenLoads(t *testing.T) {
	_, err := parse("[severity]\nxss = 'low'")
	require.NoError(t, err)
	c, err := parse("")
	require.NoError(t, err)
	assert.Equal(t, "high", c.Rule("xss").Severity)
}

func TestRootConfigStaysInside(t *testing.T) {
	root := t.TempDir()
	require.NoError(t, os.Symlink(write(t, filepath.Join(t.TempDir(), "x.toml"), "version = 1"), filepath.Join(root, "spoor.toml")))
	_, err := Load(Options{Root: root})
	assert.ErrorContains(t, err, "leaves the scan root")

	root = t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(root, "spoor.toml"), 0o700))
	_, err = Load(Options{Root: root})
	assert.ErrorContains(t, err, "not a regular file")
}

// documentedExamples returns the TOML blocks of the reference, each as a whole file.
func documentedExamples(t testing.TB) (examples []string) {
	page, err := os.ReadFile("../docs/configuration.md")
	require.NoError(t, err)
	for _, block := range regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		if !strings.HasPrefix(block[1], "version") {
			block[1] = "version = 1\nlanguage = 'java'\n" + block[1]
		}
		examples = append(examples, block[1])
	}
	return examples
}

func TestDocumentedExamplesLoad(t *testing.T) {
	examples := documentedExamples(t)
	require.NotEmpty(t, examples)
	for _, text := range examples {
		_, err := parseWhole(text)
		assert.NoError(t, err, text)
	}
}

func FuzzLoad(f *testing.F) {
	for _, text := range documentedExamples(f) {
		f.Add(text)
	}
	located := regexp.MustCompile(`^c\.toml:\d+: `)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parseWhole(text)
		if err != nil {
			require.Regexp(t, located, err.Error())
			return
		}
		c.noBuiltin = true
		m, err := c.Bind(&ir.Program{})
		require.NoError(t, err)
		m.File("lib/db.js")
		for _, model := range m.models {
			m.Result(m.Member(m.Path(model.Match), "x"))
			if model.At.Root != NoRoot {
				_, err := parsePlace(model.At.String(), model.Language)
				require.NoError(t, err)
			}
		}
	})
}
