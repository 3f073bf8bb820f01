package packcheck

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// A probed call is what testdata/declarations.js finds of one match.
type probed struct {
	Exists  bool
	Texts   []string // what came out for the probes that passed
	Objects bool     // an object came out
}

// TestDeclarationsAgainstPackages checks that each call that a constraint names exists, and that
// nothing which it lets through lies outside its shape.
func TestDeclarationsAgainstPackages(t *testing.T) {
	libraries := []string{"zod", "joi", "yup", "express-validator", "class-validator"}
	packs, err := queries.Packs()
	require.NoError(t, err)
	entries, matches := []*queries.Entry{}, []string{}
	for _, p := range packs {
		for _, e := range p.Entries {
			if e.Language == ir.JavaScript && (e.Kind == queries.Constraint || e.Kind == queries.Annotation) && slices.Contains(libraries, strings.Split(e.Matches[0], ":")[0]) {
				entries, matches = append(entries, e), append(matches, e.Matches...)
			}
		}
	}
	var found map[string]probed
	node(t, "declarations.js", matches, &found)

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
