package queries

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
)

func TestErrorsInDeclarations(t *testing.T) {
	entry := func(kind, keys string) string {
		return "language = 'javascript'\n[[" + kind + "]]\nmatch = 'a:b'\n" + keys
	}
	for text, want := range map[string]string{
		entry("header", ""):                                        `c.toml:4: a [[header]] takes either "at" or "to"`,
		entry("header", "to = 'x'"):                                `needs the key "sets"`,
		entry("route", "handlers = 'param[0]'"):                    `c.toml:5: "handlers" takes this, return or arg[…]`,
		entry("route", "handlers = 'arg[0]'\nplaceholder = ':'"):   `c.toml:6: "placeholder" needs a group`,
		entry("constraint", "others = 'keep'"):                     `c.toml:5: unknown others "keep"`,
		entry("constraint", "enforced = true"):                     `needs the key "under"`,
		entry("validator", "schema = 'this'"):                      `needs the key "at"`,
		entry("validator", "at = 'arg[0]'\noutcome = 'return.ok'"): `c.toml:6: "outcome" takes a part of the result`,
		entry("annotation", "if = { args = 1 }"):                   `c.toml:5: an [[annotation]] takes "given"`,
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want)
	}
}

// A probed call is what testdata/declarations.js finds of one match.
type probed struct {
	Exists  bool
	Texts   []string // what came out for the probes that passed
	Objects bool     // an object came out
}

// TestDeclarationsAgainstPackages checks that each call that a constraint names exists, and that
// nothing which it lets through lies outside its shape.
func TestDeclarationsAgainstPackages(t *testing.T) {
	dir := os.Getenv("SPOOR_NPM")
	if dir == "" {
		t.Skip("needs npm: run make check-packs")
	}
	libraries := []string{"zod", "joi", "yup", "express-validator", "class-validator"}
	dir = filepath.Join(dir, "declarations")
	require.NoError(t, os.MkdirAll(dir, 0o755))
	install := exec.CommandContext(t.Context(), "npm", slices.Concat([]string{"install", "--ignore-scripts", "--prefix", dir, "zod3@npm:zod@3"}, libraries)...)
	out, err := install.CombinedOutput()
	require.NoError(t, err, "%s", out)

	packs, err := Packs()
	require.NoError(t, err)
	entries, matches := []*Entry{}, []string{}
	for _, p := range packs {
		for _, e := range p.Entries {
			if e.Language == ir.JavaScript && (e.Kind == Constraint || e.Kind == Annotation) && slices.Contains(libraries, libraryOf(e.Matches[0])) {
				entries, matches = append(entries, e), append(matches, e.Matches...)
			}
		}
	}
	asked, err := json.Marshal(matches)
	require.NoError(t, err)
	node := exec.CommandContext(t.Context(), "node", "testdata/declarations.js")
	node.Env, node.Stdin, node.Stderr = append(os.Environ(), "NODE_PATH="+filepath.Join(dir, "node_modules")), bytes.NewReader(asked), os.Stderr
	out, err = node.Output()
	require.NoError(t, err)
	var found map[string]probed
	require.NoError(t, json.Unmarshal(out, &found))

	// A number, a date or a UUID, perhaps in brackets.
	numeric := regexp.MustCompile(`^[\[({]?[\w.,:+ -]*[\])}]?$`)
	passed := 0
	for _, e := range entries {
		for _, match := range e.Matches {
			p := found[match]
			assert.True(t, p.Exists, "%s: no %s", e.Origin, match)
			if e.Shape.IsAny() || e.Shape.String() == shape.Constant.String() {
				continue
			}
			assert.False(t, p.Objects, "%s: %s lets an object through", e.Origin, match)
			for _, text := range p.Texts {
				fits := e.Shape.Admits(text)
				if e.Shape.String() == shape.Number.String() {
					fits = numeric.MatchString(strings.TrimSpace(text))
				}
				assert.True(t, fits, "%s: %s lets %q through", e.Origin, match, text)
				passed++
			}
		}
	}
	assert.NotZero(t, passed)
	t.Logf("%d calls, %d values that passed", len(matches), passed)
}
